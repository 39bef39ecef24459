//! The fields of symbols as KiCad shows them: with `${NAME}` replaced.

use bom_core::{Diagnostics, codes::LIMIT_EXCEEDED, text::quoted};
use foldhash::{HashMap, HashSet};

use crate::{
    codes,
    hierarchy::{Design, Placed},
    project::Project,
    schematic::{Fields, Fitting, field},
};

/// KiCad gives up at the same depth, which is how it ends a variable that is defined by itself.
const DEEPEST_VARIABLE: usize = 10;
/// The bytes of all fields, counted each time that a variable or another use of a sheet repeats them.
const MOST_TEXT: usize = 128 << 20;

/// KiCad's own bookkeeping, and the settings of its simulator.
const NOT_ABOUT_THE_PART: [&str; 3] = ["ki_", "Sim.", "Spice_"];

/// How KiCad writes the characters that would upset its older formats.
#[rustfmt::skip]
const ESCAPES: [(&str, &str); 14] = [
    ("{dblquote}", "\""), ("{quote}", "'"), ("{lt}", "<"), ("{gt}", ">"), ("{backslash}", "\\"), ("{slash}", "/"),
    ("{bar}", "|"), ("{comma}", ","), ("{colon}", ":"), ("{space}", " "), ("{dollar}", "$"), ("{tab}", "\t"),
    ("{return}", "\n"), ("{brace}", "{"),
];

/// Where the variables of a text are looked up first.
#[derive(Clone, Copy)]
enum Scope {
    /// By its position among the placed ones.
    Symbol(usize),
    Page(usize),
}

struct TooMuchText;

struct Expansion<'a> {
    design: &'a Design,
    project: &'a Project,
    symbols: &'a [Placed<'a>],
    /// By designator and by UUID, for `${R1:VALUE}`.
    by_name: HashMap<&'a str, usize>,
    /// By the path of its page and its uuid, which the uses of one sheet share.
    by_path: HashMap<(&'a str, &'a str), usize>,
    room: usize,
    /// The first variable without a value since this was last taken.
    unknown: Option<(String, Lack)>,
}

/// Why a variable stays as it is written.
#[derive(Clone, Copy)]
enum Lack {
    NoValue,
    TooDeep,
}

/// For each symbol, its filled fields without the designator.
pub(crate) fn expand(
    design: &Design,
    project: &Project,
    symbols: &[Placed],
    faults: &mut Diagnostics,
) -> Option<Vec<Fields>> {
    let names = symbols.iter().enumerate().rev().flat_map(|(at, own)| [(own.designator, at), (&*own.symbol.uuid, at)]);
    let paths =
        symbols.iter().enumerate().rev().map(|(at, own)| ((&*design.pages[own.page].path, &*own.symbol.uuid), at));
    let mut expansion = Expansion {
        design,
        project,
        symbols,
        by_name: names.collect(),
        by_path: paths.collect(),
        room: MOST_TEXT,
        unknown: None,
    };
    let (mut all, mut reported) = (Vec::with_capacity(symbols.len()), HashSet::default());
    for (at, placed) in symbols.iter().enumerate() {
        let mut fields = Fields::new();
        for (name, written) in placed.fields().filter(|(name, _)| is_about_the_part(name)) {
            let Ok(text) = expansion.shown(name, written, at) else {
                let problem = format!("with their variables, the fields take over {} MiB", MOST_TEXT >> 20);
                let help = "look for a very long field, or a text variable that repeats others many times";
                faults.push(LIMIT_EXCEEDED.says(problem).at(&placed.symbol.span).with_help(help));
                return None;
            };
            if let Some((variable, lack)) = expansion.unknown.take()
                && placed.fitting == Fitting::Fitted
                && reported.insert(variable.clone())
            {
                let (name, variable) = (quoted(name), quoted(&format!("${{{variable}}}")));
                let (why, help) = match lack {
                    Lack::NoValue => (
                        "has no value".into(),
                        "define it among the project's text variables, and keep the `.kicad_pro` file beside the schematic",
                    ),
                    Lack::TooDeep => (
                        format!("is over {DEEPEST_VARIABLE} variables deep"),
                        "look for variables that are defined by each other",
                    ),
                };
                let problem = format!("the field {name} of {} has {variable}, which {why}", quoted(placed.designator));
                faults.push(codes::VARIABLE.says(problem).at(&placed.symbol.span).with_help(help));
            }
            fields.extend((!text.is_empty()).then(|| (name.into(), text)));
        }
        all.push(fields);
    }
    Some(all)
}

/// A field whose name is a variable, such as `${DNP}`, only shows something else.
fn is_about_the_part(name: &str) -> bool {
    name != "Reference" && !name.starts_with("${") && !NOT_ABOUT_THE_PART.iter().any(|start| name.starts_with(start))
}

pub(crate) fn unescaped(text: String) -> String {
    if !text.contains('{') {
        return text;
    }
    ESCAPES.iter().fold(text, |text, (escape, plain)| text.replace(escape, plain))
}

impl<'a> Expansion<'a> {
    fn shown(&mut self, name: &str, written: &'a str, symbol: usize) -> Result<String, TooMuchText> {
        self.room = self.room.checked_sub(name.len()).ok_or(TooMuchText)?;
        let mut text = String::new();
        self.append(written, Scope::Symbol(symbol), 0, &mut text)?;
        Ok(unescaped(text).trim().into())
    }

    fn append(&mut self, written: &'a str, scope: Scope, depth: usize, text: &mut String) -> Result<(), TooMuchText> {
        self.room = self.room.checked_sub(written.len()).ok_or(TooMuchText)?;
        let mut rest = written;
        while let Some((before, after)) = rest.split_once("${")
            && let Some((name, after)) = after.split_once('}')
        {
            text.push_str(before);
            match self.value(name, scope).filter(|_| depth < DEEPEST_VARIABLE) {
                Some((value, scope)) => self.append(value, scope, depth + 1, text)?,
                None => {
                    text.extend(["${", name, "}"]);
                    // A folder, as in `${KIPRJMOD}/relay.pdf`, is each computer's own.
                    if !after.starts_with(['/', '\\']) {
                        let lack = if self.value(name, scope).is_some() { Lack::TooDeep } else { Lack::NoValue };
                        self.unknown.get_or_insert_with(|| (name.into(), lack));
                    }
                }
            }
            rest = after;
        }
        text.push_str(rest);
        Ok(())
    }

    /// The text of a variable as it is written, and the scope of the variables in that.
    fn value(&self, name: &str, scope: Scope) -> Option<(&'a str, Scope)> {
        if let Some((owner, name)) = name.split_once(':') {
            let other = self.symbol_called(owner, scope)?;
            return self.of_symbol(name, other).map(|text| (text, Scope::Symbol(other)));
        }
        match scope {
            Scope::Symbol(at) => {
                let own = self.of_symbol(name, at).map(|text| (text, scope));
                own.or_else(|| self.of_page(name, self.symbols[at].page))
            }
            Scope::Page(page) => self.of_page(name, page),
        }
    }

    /// A file holds the path of another symbol, where the editor shows its designator.
    fn symbol_called(&self, owner: &str, scope: Scope) -> Option<usize> {
        let (path, last) = owner.rsplit_once('/').unwrap_or(("", owner));
        // The path may start with the uuid of the top page.
        let below_top = path.get(1..).and_then(|rest| rest.find('/')).map_or("", |at| &path[at + 1..]);
        let page = match scope {
            Scope::Symbol(at) => self.symbols[at].page,
            Scope::Page(page) => page,
        };
        let mut paths = [path, below_top, &self.design.pages[page].path].into_iter();
        paths.find_map(|path| self.by_path.get(&(path, last)).copied()).or_else(|| self.by_name.get(last).copied())
    }

    fn of_symbol(&self, name: &str, at: usize) -> Option<&'a str> {
        let placed = &self.symbols[at];
        let own = |name: &str| placed.fields().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, text)| text);
        let halves = |id: &'a str| id.split_once(':').unwrap_or(("", id));
        let if_it_is = |fitting, text| if placed.fitting == fitting { text } else { "" };
        match name {
            "REFERENCE" | "SHORT_REFERENCE" => Some(placed.designator),
            "FOOTPRINT_LIBRARY" => Some(halves(own("Footprint")?).0),
            "FOOTPRINT_NAME" => Some(halves(own("Footprint")?).1),
            "SYMBOL_LIBRARY" => Some(halves(&placed.symbol.library_id).0),
            "SYMBOL_NAME" => Some(halves(&placed.symbol.library_id).1),
            "SYMBOL_DESCRIPTION" => Some(&placed.symbol.library_description),
            "DNP" if own(name).is_none() => Some(if_it_is(Fitting::NotFitted, "DNP")),
            "EXCLUDE_FROM_BOM" => Some(if_it_is(Fitting::NoPart, "Excluded from BOM")),
            // A field that only names itself stands for the variable of its sheet or project.
            _ => own(name).filter(|text| !text.eq_ignore_ascii_case(&format!("${{{name}}}"))),
        }
    }

    /// From the sheets that a page is within, the nearest first, and then from the project.
    fn of_page(&self, name: &str, page: usize) -> Option<(&'a str, Scope)> {
        let names_itself = |text: &&str| text.eq_ignore_ascii_case(&format!("${{{name}}}"));
        let of_sheets = self.design.upwards(page).find_map(|(page, sheet)| {
            // Unlike a symbol's, a sheet's fields answer only in their own letter case.
            let own = sheet.and_then(|sheet| match name {
                "SHEETNAME" => Some(&*sheet.name),
                _ => sheet.fields.iter().find(|(own, _)| own == name).map(|(_, text)| text.as_str()),
            });
            own.into_iter().chain(field(&page.schematic.title_block, name)).find(|text| !names_itself(text))
        });
        let of_project = || match name {
            "PROJECTNAME" => Some(&*self.project.name),
            _ => self.project.variables.iter().find(|(own, _)| own == name).map(|(_, text)| text.as_str()),
        };
        Some((of_sheets.or_else(of_project)?, Scope::Page(page)))
    }
}
