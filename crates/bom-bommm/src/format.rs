//! The formatter. It changes only the white space between tokens, and moves separators past comments.

mod pieces;

use bom_core::{Diagnostics, Source};

use self::pieces::{Piece, Role, is_spaced, pieces};
use crate::{lexer, parse::parse};

const WIDTH: usize = 100;
const INDENT: &str = "    ";
/// For the later lines of a formula, which are set off from the entries.
const FORMULA_INDENT: &str = "      ";

/// The text of a file in the standard layout, with every comment kept. Fails if a statement is broken.
pub fn format(source: &Source) -> Result<String, Diagnostics> {
    let faults: Diagnostics =
        parse(source).into_iter().filter_map(|parsed| parsed.damage).flat_map(|damage| damage.faults).collect();
    if !faults.is_empty() {
        return Err(faults);
    }
    let (text, mut out, mut position) = (source.text(), String::new(), 0);
    for range in lexer::statements(text) {
        let blank_line = between(&text[position..range.start], &mut out);
        start_line(&mut out, blank_line);
        statement(&text[range.clone()], &mut out);
        position = range.end;
    }
    between(&text[position..], &mut out);
    start_line(&mut out, false);
    Ok(out)
}

fn start_line(out: &mut String, blank_line: bool) {
    if !out.is_empty() {
        out.push_str(if blank_line { "\n\n" } else { "\n" });
    }
}

/// Writes the comments between two statements, and says whether a blank line follows them.
fn between(text: &str, out: &mut String) -> bool {
    let breaks = |gap: &str| gap.matches('\n').count();
    let mut position = 0;
    for comment in lexer::tokens(text) {
        match breaks(&text[position..comment.start]) {
            0 if !out.is_empty() => out.push(' '),
            breaks => start_line(out, breaks > 1),
        }
        out.push_str(comment.text.trim_end());
        position = comment.end();
    }
    breaks(&text[position..]) > 1
}

/// A body stays on one line if it was written on one and fits; otherwise each entry has its own.
fn statement(text: &str, out: &mut String) {
    let pieces = pieces(text);
    let line = lay_out(&pieces, false);
    let is_list = pieces.iter().any(|piece| piece.role == Role::Separator);
    let was_broken = pieces.iter().skip_while(|piece| piece.role != Role::Opener).skip(1).any(|piece| piece.fresh);
    let keeps_line = !line.contains('\n') && !(is_list && (was_broken || line.chars().count() > WIDTH));
    out.push_str(&if keeps_line { line } else { lay_out(&pieces, true) });
}

fn lay_out(pieces: &[Piece], broken: bool) -> String {
    let (mut out, mut previous, mut must_break) = (String::new(), None::<&Piece>, false);
    // What begins the next entry. It waits for any comments, which belong to the entry before.
    let (mut lead, mut separator_was_fresh) = (None, false);
    for piece in pieces {
        let text = piece.token.text.trim_end();
        let indent = if piece.in_formula { FORMULA_INDENT } else { INDENT };
        match piece.role {
            Role::Separator if broken => {
                lead = Some(format!("\n  {text} "));
                separator_was_fresh = piece.fresh;
                continue;
            }
            Role::Comment if piece.fresh || must_break || std::mem::take(&mut separator_was_fresh) => {
                out.extend(["\n", indent])
            }
            Role::Comment => out.push(' '),
            _ if lead.is_some() => out.extend(lead.take()),
            // Only its author knows where a long formula is best broken.
            _ if must_break || (piece.in_formula && piece.fresh && text != ")") => out.extend(["\n", indent]),
            _ if previous.is_some_and(|previous| is_spaced(previous, piece)) => out.push(' '),
            _ => {}
        }
        out.push_str(text);
        if broken && piece.role == Role::Opener {
            lead = Some(format!("\n{INDENT}"));
        }
        (previous, must_break, separator_was_fresh) =
            (Some(piece), piece.role == Role::Comment && text.starts_with("//"), false);
    }
    out
}
