//! The words that can be typed at a place.

use std::{ops::Range, path::Path};

use bom_core::{FileKind, Files, Value, formula::Function, text::natural_cmp};

use super::{
    File, Kind, Names, Used,
    cursor::{Cursor, Expected, Holder},
    scope::{Fact, Scope},
    spelling::{Form, string},
};
use crate::{
    lexer::{FORMULA_WORDS, STARTERS},
    lower::attributes::{Place, meaningful},
    syntax::Statement,
};

const UNITS: [&str; 38] = [
    "µm", "mm", "cm", "dm", "m", "km", "thou", "in", "ft", "yd", "mi", "mg", "g", "kg", "t", "oz", "lb", "mm2", "cm2",
    "dm2", "m2", "in2", "ft2", "yd2", "ml", "cl", "dl", "l", "mm3", "cm3", "m3", "in3", "ft3", "yd3", "floz", "pt",
    "qt", "gal",
];
const SHEET_SETTINGS: [&str; 3] = ["sheet", "decimal", "encoding"];
const OTHER_USE_SETTINGS: [&str; 3] = ["partial", "as-of", "default-manufacturer"];

pub struct Completion {
    pub replaced: Range<usize>,
    /// In natural order.
    pub candidates: Vec<Candidate>,
}

pub struct Candidate {
    pub label: String,
    pub sort: Sort,
    /// A few words to show beside it.
    pub detail: Option<String>,
    /// What to type, with any quotes.
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Name(Kind),
    Keyword,
    Function,
    Attribute,
    Unit,
    /// Text, which needs quotes.
    Text,
    /// A number or a truth value.
    Constant,
    File,
    Folder,
}

/// What completion needs to know of a source of another format.
#[derive(Clone, Copy)]
pub enum Question<'a> {
    Items,
    /// What can follow `from`: the designations of a library, and the items of any other source.
    Origins,
    /// The free parameters of a standard part.
    Parameters {
        designation: &'a str,
    },
    /// The values of one of them.
    Keys {
        designation: &'a str,
        parameter: &'a str,
    },
}

impl Candidate {
    pub fn new(label: impl Into<String>, sort: Sort, detail: Option<String>) -> Self {
        Self { label: label.into(), sort, detail, text: String::new() }
    }

    fn spelled(&self, cursor: &Cursor) -> String {
        let label = &self.label;
        match self.sort {
            Sort::Folder if cursor.form == Form::InString => Form::InString.spell(label),
            _ if cursor.is_unclosed => Form::InString.spell(label) + "\"",
            _ if cursor.form == Form::InString => Form::InString.spell(label),
            Sort::Unit | Sort::Text | Sort::File | Sort::Folder => string(label),
            Sort::Name(Kind::Parameter) | Sort::Keyword | Sort::Function | Sort::Constant => label.clone(),
            Sort::Name(_) | Sort::Attribute => Form::Token.spell(label),
        }
    }
}

fn all<'w>(words: impl IntoIterator<Item = &'w str>, sort: Sort) -> Vec<Candidate> {
    words.into_iter().map(|word| Candidate::new(word, sort, None)).collect()
}

fn named(scope: &Scope, kinds: &[Kind]) -> Vec<Candidate> {
    kinds.iter().flat_map(|&kind| all(scope.all(Fact::Is(kind)), Sort::Name(kind))).collect()
}

impl Names<'_> {
    /// What can be typed at an offset of a file, as a part of `main`. `ask` answers for sources of other formats.
    pub fn complete(
        &self,
        (main, file): (&Path, &File),
        offset: usize,
        files: &dyn Files,
        ask: &dyn Fn(&Used, Question) -> Vec<Candidate>,
    ) -> Option<Completion> {
        let cursor = Cursor::new(file, offset)?;
        let completer = Completer { names: self, scope: self.scope(main)?, file, files, ask };
        let mut candidates = completer.candidates(&cursor.expected);
        // A name that is half typed is not thereby one to offer.
        let typed = &file.source.text()[cursor.replaced.clone()];
        let is_only_here = || completer.mentions_of(typed) == 1 && file.mention_at(cursor.replaced.start).is_some();
        if !matches!(cursor.expected, Expected::Item(_) | Expected::Origin(_) | Expected::Path(_)) && is_only_here() {
            candidates.retain(|candidate| candidate.label != typed || !matches!(candidate.sort, Sort::Name(_)));
        }
        candidates.retain(|candidate| cursor.form != Form::InString || candidate.sort != Sort::Keyword);
        candidates.sort_by(|a, b| natural_cmp(&a.label, &b.label));
        candidates.dedup_by(|a, b| a.label == b.label);
        candidates.iter_mut().for_each(|candidate| candidate.text = candidate.spelled(&cursor));
        Some(Completion { replaced: cursor.replaced, candidates })
    }
}

struct Completer<'c, 'a> {
    names: &'c Names<'a>,
    scope: &'c Scope<'a>,
    file: &'c File,
    files: &'c dyn Files,
    ask: &'c dyn Fn(&Used, Question) -> Vec<Candidate>,
}

impl<'a> Completer<'_, 'a> {
    fn candidates(&self, expected: &Expected) -> Vec<Candidate> {
        let scope = self.scope;
        let groups = match expected {
            Expected::Keyword(words) => {
                vec![all(words.iter().copied().chain(STARTERS).chain(["parameter"]), Sort::Keyword)]
            }
            Expected::Declaration => {
                let leaves = scope.all(Fact::Is(Kind::Feature)).filter(|name| !scope.has(name, Fact::DeclaredFeature));
                vec![all(leaves, Sort::Name(Kind::Feature))]
            }
            Expected::Feature => vec![named(scope, &[Kind::Feature, Kind::Alias]), all(["empty"], Sort::Keyword)],
            Expected::Article => vec![named(scope, &[Kind::Procurable, Kind::Feature, Kind::Alias])],
            Expected::Pick => {
                let alternatives = scope.all(Fact::Alternative).filter(|name| scope.is(name, Kind::Feature));
                let words = named(scope, &[Kind::Configuration, Kind::Tag, Kind::Alias]);
                vec![words, all(alternatives, Sort::Name(Kind::Feature))]
            }
            Expected::Tag => vec![all(["default"], Sort::Keyword), named(scope, &[Kind::Tag])],
            Expected::Formula => {
                vec![
                    self.parameters(),
                    all(Function::ALL.map(Function::name), Sort::Function),
                    all(FORMULA_WORDS, Sort::Keyword),
                ]
            }
            Expected::Alias => vec![named(scope, &[Kind::Alias])],
            Expected::Item(aliases) => vec![self.items(aliases, Question::Items).unwrap_or_default()],
            Expected::Origin(alias) => {
                vec![self.items(std::slice::from_ref(alias), Question::Origins).unwrap_or_default()]
            }
            Expected::Path(folder) => vec![self.paths(folder)],
            Expected::Attribute(holder) => vec![self.attributes(holder)],
            Expected::Value(holder, key) => vec![self.values(holder, key)],
        };
        groups.into_iter().flatten().collect()
    }

    fn mentions_of(&self, name: &str) -> usize {
        let outlines = self.scope.files.iter().flat_map(|file| file.statements()).map(|(_, outline)| outline);
        outlines.flat_map(|outline| &outline.mentions).filter(|mention| mention.text == name).count()
    }

    /// The names of the bommm file that has this alias.
    fn used_scope(&self, alias: &str) -> Option<&Scope<'a>> {
        self.names.scope(&self.scope.uses.get(alias)?.path)
    }

    fn asked(&self, alias: &str, question: Question) -> Vec<Candidate> {
        self.scope.uses.get(alias).map(|used| (self.ask)(used, question)).unwrap_or_default()
    }

    /// Those of these files, and as `alias:name` those of the files that they use.
    fn parameters(&self) -> Vec<Candidate> {
        let mut parameters = named(self.scope, &[Kind::Parameter]);
        for alias in self.scope.uses.keys() {
            let names = self.used_scope(alias).into_iter().flat_map(|used| used.all(Fact::Is(Kind::Parameter)));
            let qualified = |name| Candidate::new(format!("{alias}:{name}"), Sort::Name(Kind::Parameter), None);
            parameters.extend(names.map(qualified));
        }
        parameters
    }

    fn items(&self, aliases: &[String], question: Question) -> Option<Vec<Candidate>> {
        let (last, outer) = aliases.split_last()?;
        let enter = |scope: &Scope<'a>, alias: &String| self.names.scope(&scope.uses.get(alias.as_str())?.path);
        let mut scope = self.scope;
        for alias in outer {
            scope = enter(scope, alias)?;
        }
        Some(match enter(scope, last) {
            Some(scope) => named(scope, &[Kind::Feature, Kind::Procurable, Kind::Configuration, Kind::Alias]),
            None => (self.ask)(scope.uses.get(last.as_str())?, question),
        })
    }

    fn paths(&self, typed: &str) -> Vec<Candidate> {
        let folder = self.file.path().with_file_name("").join(typed);
        let candidate = |(name, kind): (std::ffi::OsString, FileKind)| {
            let name = name.into_string().ok().filter(|name| !name.starts_with('.'))?;
            let sort = if kind == FileKind::Folder { Sort::Folder } else { Sort::File };
            (folder.join(&name) != self.file.path()).then(|| Candidate::new(name, sort, None))
        };
        self.files.list(&folder).unwrap_or_default().into_iter().filter_map(candidate).collect()
    }

    fn attributes(&self, holder: &Holder) -> Vec<Candidate> {
        match holder {
            Holder::Place(place) => {
                let usual: &[&str] = match place {
                    Place::Feature => &["name", "manufacturer", "mpn", "url", "datasheet", "price", "have-count"],
                    Place::Offer | Place::ShortOffer => &["sku", "url", "per"],
                    Place::Procurable => &["name", "per"],
                    Place::Supplier => &["name", "url"],
                    Place::Arc => &[],
                };
                // Those that the user has made up, such as `mass-g`, belong on parts.
                let is_part = matches!(place, Place::Feature | Place::Arc);
                let is_made_up = |name: &&str| is_part && !meaningful(None).any(|known| known == *name);
                let own = self.scope.all(Fact::Attribute).filter(is_made_up);
                let mut names: Vec<&str> = meaningful(Some(*place)).collect();
                names.extend(usual.iter().copied().chain(own));
                all(names, Sort::Attribute)
            }
            Holder::Parameter => all(["name", "min", "max"], Sort::Attribute),
            Holder::Configuration => self.parameters(),
            Holder::PriceList => all(SHEET_SETTINGS, Sort::Attribute),
            Holder::Use { alias } => match self.used_scope(alias) {
                Some(used) => named(used, &[Kind::Parameter]),
                None => all(SHEET_SETTINGS.into_iter().chain(OTHER_USE_SETTINGS), Sort::Attribute),
            },
            Holder::StandardPart { alias, designation } => self.asked(alias, Question::Parameters { designation }),
        }
    }

    fn values(&self, holder: &Holder, key: &str) -> Vec<Candidate> {
        match (holder, key) {
            (Holder::StandardPart { alias, designation }, parameter) => {
                self.asked(alias, Question::Keys { designation, parameter })
            }
            (Holder::Place(_), "unit" | "per") => all(UNITS, Sort::Unit),
            (Holder::Place(_), "diy") => all(["true", "false"], Sort::Constant),
            (Holder::Use { .. } | Holder::PriceList, "decimal") => all(["comma", "point"], Sort::Text),
            (Holder::Use { alias }, _) => self.used_scope(alias).map(|used| listed(used, key)).unwrap_or_default(),
            (Holder::Configuration, _) => match key.split_once(':') {
                Some((alias, key)) => self.used_scope(alias).map(|used| listed(used, key)).unwrap_or_default(),
                None => listed(self.scope, key),
            },
            _ => Vec::new(),
        }
    }
}

/// The values that are written for a parameter.
fn listed(scope: &Scope, name: &str) -> Vec<Candidate> {
    let statements = scope.files.iter().flat_map(|file| file.statements());
    let values = statements.flat_map(|(statement, _)| match statement {
        Some(Statement::Parameter(parameter)) if parameter.name.text == name => &parameter.values[..],
        _ => &[],
    });
    let sort = |value: &Value| if value.as_text().is_some() { Sort::Text } else { Sort::Constant };
    values.map(|listed| Candidate::new(listed.value.to_string(), sort(&listed.value), None)).collect()
}
