//! Definitions, references and lists of symbols.

use bom_bommm::analysis::{Kind, Occurrence};
use bom_core::{FileKind, Files, Span};
use lsp_types::{self as lsp, GotoDefinitionResponse, Location, SymbolKind};

use crate::state::State;

pub(crate) fn definition(state: &State, params: &lsp::TextDocumentPositionParams) -> Option<GotoDefinitionResponse> {
    let view = state.view(&params.text_document.uri)?;
    if let Some(path) = view.file.path_at(view.lines.offset(params.position)) {
        let uri = state.documents.uri(&path).filter(|_| matches!(state.documents.kind(&path), Ok(FileKind::File)))?;
        return Some(vec![Location::new(uri, lsp::Range::default())].into());
    }
    let found = view.name_at(params.position)?;
    let spans = match found.foreign {
        Some(_) => Vec::from_iter(in_another_format(state, &found)),
        None => view.names.definitions(&found.symbol),
    };
    let mut locator = state.documents.locator();
    let locations: Vec<_> = spans.iter().filter_map(|span| locator.locate(span)).collect();
    (!locations.is_empty()).then(|| locations.into())
}

/// The row of a sheet, the file of a part, or the class of a standard part.
fn in_another_format(state: &State, found: &Occurrence) -> Option<Span> {
    let (source, name) = (state.open_used(found.foreign?)?, found.symbol.name.as_str());
    let bom = source.bom();
    if found.symbol.kind == Kind::Parameter {
        return bom.parameter(name)?.span.clone();
    }
    let class = source.bolts().and_then(|library| library.find(name).ok());
    match class.map_or_else(|| bom.find(name).ok(), |(class, _)| bom.get(&class.id)) {
        Some(item) => item.span().cloned(),
        None => bom.procurables().iter().find(|pack| pack.id == name)?.span.clone(),
    }
}

pub(crate) fn references(state: &State, params: &lsp::ReferenceParams) -> Option<Vec<Location>> {
    let view = state.view(&params.text_document_position.text_document.uri)?;
    let mut places = view.names.references(&view.name_at(params.text_document_position.position)?.symbol);
    places.retain(|place| params.context.include_declaration || !place.is_declaration);
    let mut locator = state.documents.locator();
    Some(places.iter().filter_map(|place| locator.locate(&place.span)).collect())
}

fn symbol_kind(kind: Kind) -> SymbolKind {
    match kind {
        Kind::Feature => SymbolKind::STRUCT,
        Kind::Parameter => SymbolKind::VARIABLE,
        Kind::Configuration => SymbolKind::ENUM,
        Kind::Procurable => SymbolKind::PACKAGE,
        Kind::Supplier => SymbolKind::INTERFACE,
        Kind::Alias => SymbolKind::NAMESPACE,
        Kind::Tag => SymbolKind::ENUM_MEMBER,
    }
}

#[expect(deprecated, reason = "the field `deprecated` must be given")]
pub(crate) fn document_symbols(
    state: &State,
    document: &lsp::TextDocumentIdentifier,
) -> Option<lsp::DocumentSymbolResponse> {
    let view = state.view(&document.uri)?;
    // An editor refuses the whole list if one name in it is blank.
    let declarations = view.file.declarations().filter(|declared| !declared.name.trim().is_empty());
    let symbols = declarations.map(|declared| lsp::DocumentSymbol {
        name: declared.name.into(),
        detail: Some(declared.kind.noun().into()),
        kind: state.client.symbol_kind(symbol_kind(declared.kind)),
        range: view.lines.range(declared.statement.range()),
        selection_range: view.lines.range(declared.at.range()),
        tags: None,
        deprecated: None,
        children: None,
    });
    let flat = |symbol: lsp::DocumentSymbol| lsp::SymbolInformation {
        name: symbol.name,
        kind: symbol.kind,
        location: lsp::Location::new(document.uri.clone(), symbol.range),
        container_name: None,
        tags: None,
        deprecated: None,
    };
    Some(if state.client.lacks_nested_symbols {
        lsp::DocumentSymbolResponse::Flat(symbols.map(flat).collect())
    } else {
        lsp::DocumentSymbolResponse::Nested(symbols.collect())
    })
}

/// The declarations whose names have the letters of `query`, in that order and in any case.
#[expect(deprecated, reason = "the field `deprecated` must be given")]
pub(crate) fn workspace_symbols(state: &State, query: &str) -> lsp::WorkspaceSymbolResponse {
    let (query, mut locator) = (query.to_lowercase(), state.documents.locator());
    let matches = |name: &str| {
        let mut letters = name.chars().flat_map(char::to_lowercase);
        query.chars().all(|wanted| letters.any(|letter| letter == wanted))
    };
    let declarations = state.workspace.files().flat_map(|file| file.declarations());
    let symbols = declarations.filter(|declared| matches(declared.name)).filter_map(|declared| {
        Some(lsp::SymbolInformation {
            name: declared.name.into(),
            kind: state.client.symbol_kind(symbol_kind(declared.kind)),
            location: locator.locate(declared.at)?,
            container_name: None,
            tags: None,
            deprecated: None,
        })
    });
    lsp::WorkspaceSymbolResponse::Flat(symbols.collect())
}
