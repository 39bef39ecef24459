//! The requests that change text: rename, formatting and quick fixes.

use std::collections::{HashMap, HashSet};

use bom_bommm::analysis::Edit;
use bom_core::text::quoted;
use lsp_types::{self as lsp, TextEdit, WorkspaceEdit};

use crate::{
    diagnostics::converted,
    documents::{Locator, path_of},
    positions::Lines,
    state::State,
};

pub(crate) fn prepare_rename(
    state: &State,
    params: &lsp::TextDocumentPositionParams,
) -> Result<Option<lsp::PrepareRenameResponse>, String> {
    let Some(view) = state.view(&params.text_document.uri) else { return Ok(None) };
    let Some(found) = view.name_at(params.position) else { return Ok(None) };
    view.names.require_renamable(&found)?;
    let range = view.lines.range(found.span.range());
    Ok(Some(lsp::PrepareRenameResponse::RangeWithPlaceholder { range, placeholder: found.symbol.name }))
}

pub(crate) fn rename(state: &State, params: &lsp::RenameParams) -> Result<Option<WorkspaceEdit>, String> {
    let place = &params.text_document_position;
    let Some(view) = state.view(&place.text_document.uri) else { return Ok(None) };
    let found = view.name_at(place.position).ok_or("there is no name here")?;
    let edits = view.names.rename(&found, &params.new_name)?;
    workspace_edit(edits, &mut state.documents.locator()).map(Some)
}

/// All the edits, or none.
fn workspace_edit(edits: Vec<Edit>, locator: &mut Locator) -> Result<WorkspaceEdit, String> {
    let mut changes = HashMap::<_, Vec<_>>::new();
    for Edit { span, text } in edits {
        let place = locator.locate(&span).ok_or_else(|| format!("`{}` cannot be edited", span.source().name()))?;
        changes.entry(place.uri).or_default().push(TextEdit::new(place.range, text));
    }
    Ok(WorkspaceEdit::new(changes))
}

/// As `bommm fmt`, but a broken statement does not keep the others from being formatted.
pub(crate) fn format(state: &State, document: &lsp::TextDocumentIdentifier) -> Option<Vec<TextEdit>> {
    let path = path_of(document.uri.as_str());
    let (file, open) = (state.workspace.file(&path)?, state.documents.0.get(&path)?);
    // Text with a zero byte cannot be read at all, and must not be taken for an empty file.
    let formatted = file.formatted().filter(|_| !open.text.contains('\0'))?;
    if formatted == open.text {
        return Some(Vec::new());
    }
    // Only the lines that differ are replaced, so that the cursor stays where it is.
    let (old, new) = (open.text.split_inclusive('\n'), formatted.split_inclusive('\n'));
    let head = common_length(old.clone().zip(new.clone()));
    let (old_rest, new_rest) = (&open.text[head..], &formatted[head..]);
    let tail = common_length(old_rest.split_inclusive('\n').rev().zip(new_rest.split_inclusive('\n').rev()));
    let text = new_rest[..new_rest.len() - tail].replace('\n', if open.has_crlf { "\r\n" } else { "\n" });
    Some(vec![TextEdit::new(Lines::new(&open.text).range(head..open.text.len() - tail), text)])
}

/// The bytes of the lines before the first pair that differs.
fn common_length<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> usize {
    pairs.take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum()
}

pub(crate) fn quick_fixes(state: &State, params: &lsp::CodeActionParams) -> Option<lsp::CodeActionResponse> {
    let view = state.view(&params.text_document.uri)?;
    let is_wanted = |kind: &lsp::CodeActionKind| lsp::CodeActionKind::QUICKFIX.as_str().starts_with(kind.as_str());
    if state.client.lacks_code_actions || params.context.only.as_ref().is_some_and(|kinds| !kinds.iter().any(is_wanted))
    {
        return Some(Vec::new());
    }
    let (mut actions, mut seen, mut locator) = (Vec::new(), HashSet::new(), state.documents.locator());
    for fault in state.machines.values().flat_map(|machine| &machine.faults) {
        let Some(span) = fault.span().filter(|span| span.source().text() == view.file.source.text()) else { continue };
        let Some(place) = locator.locate(span) else { continue };
        let is_on_those_lines =
            place.range.start.line <= params.range.end.line && params.range.start.line <= place.range.end.line;
        if !is_on_those_lines || place.uri != params.text_document.uri {
            continue;
        }
        let fixes = view.file.fixes(fault);
        let is_only = fixes.len() == 1;
        for (meant, edit) in fixes.into_iter().filter(|(meant, edit)| seen.insert((*meant, edit.span.range()))) {
            actions.push(lsp::CodeActionOrCommand::CodeAction(lsp::CodeAction {
                title: format!("Change to {}", quoted(meant)),
                kind: Some(lsp::CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![converted(fault, place.range, &mut locator)]),
                edit: workspace_edit(vec![edit], &mut locator).ok(),
                is_preferred: Some(is_only),
                ..Default::default()
            }));
        }
    }
    Some(actions)
}
