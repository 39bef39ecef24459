//! Turns the "did you mean" of a diagnostic into edits.

use bom_core::{Diagnostic, text::quoted};

use super::{
    Edit, File,
    spelling::{Form, string},
};
use crate::{
    codes,
    lexer::{self, Token},
    outline::Role,
    parse::unquoted,
};

/// A syntax error may show only at the token after a misspelt keyword, which is within this many edits of the right one.
const MOST_SLIPS: usize = 2;

impl File {
    /// For each name that a diagnostic of this file suggests, that name and the edit which puts it in place.
    pub fn fixes<'d>(&self, fault: &'d Diagnostic) -> Vec<(&'d str, Edit)> {
        let suggestions = fault.help().map(suggestions).unwrap_or_default();
        suggestions.into_iter().filter_map(|meant| Some((meant, self.fix(fault, meant)?))).collect()
    }

    /// A fault is placed at an entry, an attribute, a formula or a whole statement. The wrong word is the one there
    /// that the message quotes or, failing that, the one most like the suggestion.
    fn fix(&self, fault: &Diagnostic, meant: &str) -> Option<Edit> {
        let place = fault.span()?.range();
        let statement = &self.statement_at(place.start)?.1.span;
        let offset = statement.range().start;
        let tokens: Vec<_> = lexer::statement_tokens(statement.text()).collect();
        let rank = |(position, token): (usize, &Token)| {
            let (start, text) = (offset + token.start, unquoted(token.text));
            let is_declared = self.mention_at(start).is_some_and(|mention| mention.is_declaration);
            let is_inside = place.contains(&start);
            let is_quoted = fault.message().contains(&quoted(&text));
            let distance = strsim::osa_distance(&text.to_lowercase(), &meant.to_lowercase());
            let is_slip = fault.code() == &codes::SYNTAX && distance <= MOST_SLIPS;
            let may_be_wrong = token.is_name() && !is_declared && text != meant && (is_inside || is_quoted || is_slip);
            may_be_wrong.then_some((!is_slip, !is_quoted, !is_inside, distance, position))
        };
        let (.., position) = tokens.iter().enumerate().filter_map(rank).min()?;
        let (token, before) = (tokens[position], &tokens[..position]);

        let mention = self.mention_at(offset + token.start);
        let is_in_formula = before.iter().fold(0, |depth, token| token.depth_after(depth)) > 0;
        let is_value = mention.is_none() && before.last().is_some_and(|previous| previous.text == "=");
        let text = match mention.map(|mention| mention.role) {
            Some(Role::Path) => {
                let path = unquoted(token.text);
                string(&[&path[..path.rfind(['/', '\\']).map_or(0, |at| at + 1)], meant].concat())
            }
            // Such a suggestion is a pattern, as `column-ROLE` is.
            Some(Role::Attribute) if meant.contains('"') || meant.ends_with("ROLE") => return None,
            _ if token.kind == lexer::Kind::Quoted || is_value => string(meant),
            _ if is_in_formula || fault.code() == &codes::SYNTAX => meant.into(),
            _ => Form::Token.spell(meant),
        };
        Some(Edit { span: self.source.span(offset + token.start..offset + token.end()), text })
    }
}

/// The names in "did you mean `a` or `b`? …", less those that were cut short.
fn suggestions(help: &str) -> Vec<&str> {
    let Some((_, rest)) = help.split_once("did you mean ") else { return Vec::new() };
    let pieces: Vec<_> = rest.split('`').collect();
    let in_question = pieces.as_chunks::<2>().0.iter().take_while(|pair| !pair[0].contains('?'));
    in_question.map(|pair| pair[1]).filter(|name| !name.ends_with('…')).collect()
}
