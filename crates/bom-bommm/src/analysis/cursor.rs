//! What can be typed at a place, judged from the tokens before it, since the statement is seldom whole yet.

use std::ops::Range;

use super::{File, spelling::Form};
use crate::{
    lexer::{self, Token},
    lower::attributes::Place,
    parse::unquoted,
};

pub(super) struct Cursor {
    pub(super) expected: Expected,
    /// What is typed of the word so far, and the rest of it after the cursor.
    pub(super) replaced: Range<usize>,
    pub(super) form: Form,
    /// Whether it is in a string that lacks its closing quote.
    pub(super) is_unclosed: bool,
}

pub(super) enum Expected {
    /// These keywords, or one that begins a statement.
    Keyword(&'static [&'static str]),
    Declaration,
    Feature,
    Article,
    Pick,
    Tag,
    Formula,
    Alias,
    /// An item of the source that these aliases lead to.
    Item(Vec<String>),
    /// An item or a designation, after `from` and this alias.
    Origin(String),
    /// A name in the folder that has been typed.
    Path(String),
    Attribute(Holder),
    /// The value of the attribute of this name.
    Value(Holder, String),
}

/// What an attribute stands on.
pub(super) enum Holder {
    Place(Place),
    Parameter,
    Configuration,
    PriceList,
    Use { alias: String },
    StandardPart { alias: String, designation: String },
}

impl Cursor {
    /// Nothing within a comment, or where any text can stand.
    pub(super) fn new(file: &File, offset: usize) -> Option<Self> {
        let text = file.source.text();
        let starts = file.statements().map(|(_, outline)| outline.span.range().start);
        let start = starts.take_while(|&start| start < offset).last().unwrap_or(0);
        let tokens = lexer::statement_tokens(&text[start..]).map(|token| Token { start: start + token.start, ..token });
        let mut before: Vec<_> = tokens.take_while(|token| token.start < offset).collect();

        let (mut replaced, mut form, mut is_unclosed) = (offset..offset, Form::Token, false);
        if let Some(last) = before.last().copied().filter(|last| offset <= last.end()) {
            match last.kind {
                lexer::Kind::Sign => {}
                lexer::Kind::Word => replaced = last.start..last.end(),
                lexer::Kind::Quoted if offset < last.end() => {
                    replaced = last.start + 1..last.end() - 1;
                    form = Form::InString;
                }
                lexer::Kind::Unclosed if last.text.starts_with('"') => {
                    (replaced, form, is_unclosed) = (last.start + 1..offset, Form::InString, true);
                }
                _ => return None,
            }
            before.pop_if(|last| last.kind != lexer::Kind::Sign);
        }
        before.retain(|token| token.kind != lexer::Kind::Comment);

        let mut expected = Statement::read(&before).expected(&before)?;
        match &mut expected {
            Expected::Path(folder) if form == Form::InString => {
                let typed = &text[replaced.start..offset];
                *folder = typed[..typed.rfind('/').map_or(0, |at| at + 1)].into();
                replaced.start += folder.len();
            }
            Expected::Attribute(_) if form == Form::Token => {
                // The parameter `long:width` is one key.
                let key = before.iter().rev().take_while(|token| token.text != "[").last();
                replaced.start = key.map_or(replaced.start, |key| key.start);
                (!text[replaced.clone()].contains(char::is_whitespace)).then_some(())?;
            }
            _ => {}
        }
        Some(Self { expected, replaced, form, is_unclosed })
    }
}

/// The shape of a statement so far.
#[derive(Default)]
struct Statement<'a> {
    /// The tokens outside all brackets.
    words: Vec<&'a str>,
    /// The position of a `[` or `{` that is still open.
    open: Option<usize>,
    open_parentheses: usize,
}

impl<'a> Statement<'a> {
    fn read(tokens: &[Token<'a>]) -> Self {
        let mut statement = Self::default();
        for (position, token) in tokens.iter().enumerate() {
            let was_in_formula = statement.open_parentheses > 0;
            statement.open_parentheses = token.depth_after(statement.open_parentheses);
            match token.text {
                "]" | "}" => statement.open = None,
                _ if was_in_formula => {}
                "[" | "{" => statement.open = Some(position),
                word if statement.open.is_none() => statement.words.push(word),
                _ => {}
            }
        }
        statement
    }

    fn expected(&self, tokens: &[Token]) -> Option<Expected> {
        if self.open_parentheses > 0 {
            return Some(Expected::Formula);
        }
        let Some(open) = self.open else { return self.outside_brackets() };
        let inside = &tokens[open + 1..];
        match (tokens[open].text, inside.iter().position(|token| token.text == "=")) {
            ("{", _) => Some(Expected::Tag),
            (_, None) => Some(Expected::Attribute(self.holder())),
            (_, Some(equals)) if equals + 1 == inside.len() => {
                Some(Expected::Value(self.holder(), inside[..equals].iter().map(|key| unquoted(key.text)).collect()))
            }
            _ => None,
        }
    }

    fn outside_brackets(&self) -> Option<Expected> {
        Some(match self.words[..] {
            [] => Expected::Keyword(&[]),
            ["include" | "use"] | ["supplier", _, "from"] => Expected::Path(String::new()),
            ["feature"] => Expected::Declaration,
            ["extend"] => Expected::Keyword(&["feature"]),
            ["extend", "feature"] | ["constraint"] => Expected::Feature,
            ["parameter" | "configuration" | "procurable" | "supplier"] | ["use", _, "as"] => return None,
            ["feature", _] => Expected::Keyword(&["is", "from"]),
            ["parameter" | "configuration", _] | ["extend", "feature", _] => Expected::Keyword(&["is"]),
            ["use", _] => Expected::Keyword(&["as"]),
            ["procurable", _] => Expected::Keyword(&["procures"]),
            ["supplier", _] | ["supplier", _, "from", _] => Expected::Keyword(&["supplies", "from"]),
            ["feature", _, "from"] => Expected::Alias,
            ["feature", _, "from", alias] => Expected::Origin(unquoted(alias).into()),
            [.., ":"] => {
                let pairs = self.words.rchunks_exact(2).take_while(|pair| pair[1] == ":");
                let mut aliases: Vec<_> = pairs.map(|pair| unquoted(pair[0]).into()).collect();
                aliases.reverse();
                Expected::Item(aliases)
            }
            [first, .., "is" | "=" | "," | "|" | "*" | "requires" | "excludes" | "procures" | "supplies"] => {
                match first {
                    "parameter" => return None,
                    "configuration" => Expected::Pick,
                    "supplier" => Expected::Article,
                    _ => Expected::Feature,
                }
            }
            ["constraint", ..] => Expected::Keyword(&["requires", "excludes"]),
            ["feature" | "extend", ..] | [_, "=", ..] => Expected::Keyword(&["if"]),
            _ => Expected::Keyword(&[]),
        })
    }

    fn holder(&self) -> Holder {
        match self.words[..] {
            ["feature", _, "from", alias, designation] => {
                Holder::StandardPart { alias: unquoted(alias).into(), designation: unquoted(designation).into() }
            }
            ["feature", _] => Holder::Place(Place::Feature),
            ["extend", ..] if !self.words.contains(&"is") => Holder::Place(Place::Feature),
            ["parameter", _, ..] if self.words[1] != "=" => Holder::Parameter,
            ["configuration", ..] => Holder::Configuration,
            ["use", .., alias] => Holder::Use { alias: unquoted(alias).into() },
            ["procurable", _] => Holder::Place(Place::Procurable),
            ["supplier", _] => Holder::Place(Place::Supplier),
            ["supplier", _, "from", _] => Holder::PriceList,
            ["supplier", ..] => Holder::Place(Place::ShortOffer),
            _ => Holder::Place(Place::Arc),
        }
    }
}
