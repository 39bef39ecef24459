//! From text to statements, one at a time, so that a broken one hides no other.

mod formula;
mod plain;
mod tree;

use std::{borrow::Cow, ops::Range};

use bom_core::{Diagnostic, Diagnostics, Source, Span, codes::INVALID_NUMBER, text::quoted};
use compact_str::CompactString;
use pest::Parser;
use rayon::prelude::*;
use unicode_normalization::UnicodeNormalization;

use self::tree::Reader;
use crate::{
    codes,
    grammar::{Grammar, Rule},
    lexer::{self, Kind, Token},
    syntax::{Damage, Parsed, Statement},
    syntax_error,
};

const MOST_STATEMENTS: usize = 1_000_000;
const MOST_ENTRIES: usize = 10_000_000;

/// Every statement of a file, in written order.
pub(crate) fn parse(source: &Source) -> Vec<Parsed> {
    let ranges = lexer::statements(source.text());
    let entries = || source.text().bytes().filter(|byte| matches!(byte, b',' | b'|' | b'[')).count();
    if ranges.len() > MOST_STATEMENTS || (source.text().len() > MOST_ENTRIES && entries() > MOST_ENTRIES) {
        let message =
            format!("this file has over {MOST_STATEMENTS} statements, or over {MOST_ENTRIES} entries and attributes");
        let fault = bom_core::codes::LIMIT_EXCEEDED.says(message).at(&source.span(0..0));
        return vec![unread(0..0, fault.with_help("split it, and `include` the pieces"))];
    }
    ranges.into_par_iter().map(|range| statement(source, range)).collect()
}

fn unread(range: Range<usize>, fault: Diagnostic) -> Parsed {
    Parsed { range, statement: None, damage: Some(Box::new(Damage { faults: fault.into(), parameters: Vec::new() })) }
}

fn statement(source: &Source, range: Range<usize>) -> Parsed {
    if let Some(feature) = plain::list(source, range.clone()) {
        return Parsed { range, statement: Some(Statement::Feature(feature)), damage: None };
    }
    let whole = source.span(range.clone());
    if let Err(fault) = formula::check_nesting(&whole) {
        return unread(range, fault);
    }
    let text = without_comments(whole.text());
    let (matched, syntax_fault) = match Grammar::parse(Rule::statement, &text) {
        Ok(pairs) => (Some(pairs), None),
        Err(error) => (Grammar::parse(Rule::remains, &text).ok(), Some(syntax_error::describe(&whole, &error))),
    };
    let mut reader = Reader::new(source, range.start);
    let statement = matched.and_then(|mut pairs| reader.statement(pairs.next()?));
    // Any other fault in the remains may only follow from the break.
    let faults = syntax_fault.map_or(reader.faults, Diagnostics::from);
    let damage = (!faults.is_empty()).then(|| Box::new(Damage { faults, parameters: reader.stray_parameters }));
    Parsed { range, statement, damage }
}

/// Spaces take the place of comments, so that offsets stay true.
fn without_comments(text: &str) -> Cow<'_, str> {
    let mut blanked = Cow::Borrowed(text);
    if text.contains('/') {
        for token in lexer::tokens(text) {
            let comment = match token {
                Token { kind: Kind::Comment, .. } => token.start..token.end(),
                // The `/*` of one that is not closed stays, so that the grammar fails.
                Token { kind: Kind::Unclosed, text, .. } if text.starts_with("/*") => token.start + 2..token.end(),
                _ => continue,
            };
            blanked.to_mut().replace_range(comment.clone(), &" ".repeat(comment.len()));
        }
    }
    blanked
}

/// The text of a name, reference or string, without its quotes and escapes.
pub(crate) fn unquoted(written: &str) -> CompactString {
    if written.is_ascii() && !written.contains('"') {
        return written.into();
    }
    let inside = written.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    if let Some(plain) = inside.filter(|inside| !inside.contains(['"', '\\'])) {
        return plain.into();
    }
    let mut characters = written.chars();
    let plain = std::iter::from_fn(|| match characters.find(|&c| c != '"')? {
        '\\' => characters.next().map(|escaped| if escaped == 'n' { '\n' } else { escaped }),
        other => Some(other),
    });
    plain.collect()
}

/// An accent can be typed in two ways that look alike.
pub(crate) fn normalized(name: CompactString) -> CompactString {
    if name.is_ascii() { name } else { name.nfc().collect() }
}

fn inexact(number: &Span) -> Diagnostic {
    let fault = INVALID_NUMBER.says(format!("{} cannot be held exactly", quoted(number.text())));
    fault.at(number).with_help("a number has at most 36 digits, and does not divide by 0")
}

pub(crate) fn mixed_body(feature: &str, here: &Span, other: &Span) -> Diagnostic {
    let fault = codes::MIXED_BODY.says(format!("{} is both a list, with `,`, and a choice, with `|`", quoted(feature)));
    fault
        .at(here)
        .also(other, "the other kind")
        .with_help("name a sub-feature for the choice, and put that in the list")
}
