//! What each token of a file is, for colouring.

use std::ops::Range;

use bom_core::formula::Function;

use super::{File, Kind, Names};
use crate::{
    lexer::{self, FORMULA_WORDS, Token, is_reserved},
    outline::Role,
};

/// The words that are keywords only where no name stands.
const SOFT_KEYWORDS: [&str; 7] = ["parameter", "from", "as", "requires", "excludes", "procures", "supplies"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Name { kind: Kind, is_declaration: bool },
    Attribute,
    Keyword,
    Function,
    Number,
    String,
    Comment,
}

impl Names<'_> {
    /// The tokens of a file that have a class, in written order.
    pub fn highlights(&self, main: &std::path::Path, file: &File) -> Vec<(Range<usize>, Class)> {
        let (text, mut position, mut stretches) = (file.source.text(), 0, Vec::new());
        for (_, outline) in file.statements() {
            let range = outline.span.range();
            stretches.extend([position..range.start, range.clone()]);
            position = range.end;
        }
        stretches.push(position..text.len());

        let scope = self.scope(main);
        let class = |token: Token, start: usize| {
            let Some(mention) = file.mention_at(start).filter(|_| token.is_name()) else { return unnamed(token) };
            let is = |kind| scope.is_some_and(|scope| scope.is(&mention.text, kind));
            let kind = match mention.role {
                Role::Path => return Some(Class::String),
                Role::Attribute => return Some(Class::Attribute),
                Role::ForeignParameter => Kind::Parameter,
                Role::Article if is(Kind::Procurable) => Kind::Procurable,
                Role::Pick if is(Kind::Configuration) => Kind::Configuration,
                Role::Pick if is(Kind::Tag) => Kind::Tag,
                role => Kind::of(role).unwrap_or(Kind::Feature),
            };
            Some(Class::Name { kind, is_declaration: mention.is_declaration })
        };
        let mut highlights = Vec::new();
        for stretch in stretches {
            for token in lexer::statement_tokens(&text[stretch.clone()]) {
                let range = stretch.start + token.start..stretch.start + token.end();
                highlights.extend(class(token, range.start).map(|class| (range, class)));
            }
        }
        highlights
    }
}

fn unnamed(token: Token) -> Option<Class> {
    let word = token.text;
    Some(match token.kind {
        lexer::Kind::Sign => return None,
        lexer::Kind::Comment => Class::Comment,
        lexer::Kind::Unclosed if word.starts_with("/*") => Class::Comment,
        lexer::Kind::Quoted | lexer::Kind::Unclosed => Class::String,
        _ if is_reserved(word) || SOFT_KEYWORDS.contains(&word) || FORMULA_WORDS.contains(&word) => Class::Keyword,
        _ if Function::ALL.map(Function::name).contains(&word) => Class::Function,
        _ if word.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit()) => Class::Number,
        _ => return None,
    })
}
