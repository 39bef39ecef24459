//! Completion, with the items and standard parts of sources in other formats.

use bom_bommm::analysis::{Candidate, Kind, Question, Sort, Used};
use bom_project::{
    Project,
    bolts::{self, Library},
};
use lsp_types::{self as lsp, CompletionItem, CompletionItemKind};

use crate::state::State;

pub(crate) fn complete(state: &State, params: &lsp::TextDocumentPositionParams) -> Option<lsp::CompletionResponse> {
    let view = state.view(&params.text_document.uri)?;
    let ask = |used: &Used, question: Question| {
        state.open_used(used).and_then(|source| answer(&source, question)).unwrap_or_default()
    };
    let offset = view.lines.offset(params.position);
    let Some(completion) = view.names.complete((view.main, view.file), offset, &state.documents, &ask) else {
        return Some(Vec::new().into());
    };
    let range = view.lines.range(completion.replaced);
    let item = |(position, candidate): (usize, Candidate)| CompletionItem {
        kind: Some(state.client.completion_kind(item_kind(candidate.sort))),
        // Editors sort by text, which would put M10 before M3.
        sort_text: Some(format!("{position:07}")),
        filter_text: Some(candidate.label.clone()),
        label: candidate.label,
        detail: candidate.detail,
        text_edit: Some(lsp::TextEdit::new(range, candidate.text).into()),
        ..Default::default()
    };
    Some(completion.candidates.into_iter().enumerate().map(item).collect::<Vec<_>>().into())
}

fn answer(source: &Project, question: Question) -> Option<Vec<Candidate>> {
    Some(match (question, source.bolts()) {
        (Question::Origins, Some(library)) => designations(library),
        (Question::Origins | Question::Items, _) => items(source),
        (Question::Parameters { designation }, library) => {
            let free = library?.find(designation).ok()?.0.parameters.free();
            free.map(|free| Candidate::new(&free.name, Sort::Attribute, free.description.clone())).collect()
        }
        (Question::Keys { designation, parameter }, library) => {
            let parameter = library?.find(designation).ok()?.0.parameters.get(parameter)?;
            match parameter.kind {
                bolts::Kind::Bool => ["true", "false"].map(|word| Candidate::new(word, Sort::Constant, None)).into(),
                _ => parameter.choices.iter().flatten().map(|key| Candidate::new(key, Sort::Text, None)).collect(),
            }
        }
    })
}

/// Each by its id, and a part with versions also by the id that stands for the current one.
fn items(source: &Project) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for item in source.bom().items() {
        let family = item.version().filter(|version| version.current).map(|version| version.family.as_str());
        let name = (item.name() != item.id()).then(|| item.name().to_owned());
        let ids = family.into_iter().chain([item.id()]);
        candidates.extend(ids.map(|id| Candidate::new(id, Sort::Name(Kind::Feature), name.clone())));
    }
    candidates
}

fn designations(library: &Library) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for class in library.classes() {
        for designation in &class.designations {
            let is_clear = library.find(&designation.name).is_ok_and(|(found, _)| found.id == class.id);
            let name = if is_clear { designation.name.clone() } else { library.unambiguous(class, designation) };
            candidates.push(Candidate::new(name, Sort::Text, designation.description.clone()));
        }
    }
    candidates
}

fn item_kind(sort: Sort) -> CompletionItemKind {
    match sort {
        Sort::Name(Kind::Feature) => CompletionItemKind::STRUCT,
        Sort::Name(Kind::Parameter) => CompletionItemKind::VARIABLE,
        Sort::Name(Kind::Configuration) => CompletionItemKind::ENUM,
        Sort::Name(Kind::Procurable) => CompletionItemKind::CLASS,
        Sort::Name(Kind::Supplier) => CompletionItemKind::INTERFACE,
        Sort::Name(Kind::Alias) => CompletionItemKind::MODULE,
        Sort::Name(Kind::Tag) => CompletionItemKind::ENUM_MEMBER,
        Sort::Keyword => CompletionItemKind::KEYWORD,
        Sort::Function => CompletionItemKind::FUNCTION,
        Sort::Attribute => CompletionItemKind::PROPERTY,
        Sort::Unit => CompletionItemKind::UNIT,
        Sort::Text | Sort::Constant => CompletionItemKind::VALUE,
        Sort::File => CompletionItemKind::FILE,
        Sort::Folder => CompletionItemKind::FOLDER,
    }
}
