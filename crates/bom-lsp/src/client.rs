//! What the editor says that it can do. Of a feature that it does not mention at all, it gets the full answer.

use lsp_types::{self as lsp, CompletionItemKind, SymbolKind};
use serde_json::Value;

use crate::markdown;

#[derive(Default)]
pub(crate) struct Client {
    pub(crate) can_watch_files: bool,
    pub(crate) can_refresh_hints: bool,
    lacks_markdown: bool,
    pub(crate) lacks_nested_symbols: bool,
    /// Whether it only runs commands, and so cannot apply the edit of a quick fix.
    pub(crate) lacks_code_actions: bool,
    /// Whether it only knows the kinds of the protocol's first version.
    lacks_later_symbol_kinds: bool,
    lacks_later_completion_kinds: bool,
}

impl Client {
    /// Takes only what it needs, so that an editor's unusual capabilities cannot stop it.
    pub(crate) fn new(capabilities: &Value) -> Self {
        let (workspace, document) = (&capabilities["workspace"], &capabilities["textDocument"]);
        let lacks = |feature: &Value, ability: &str| {
            feature.is_object() && matches!(feature[ability], Value::Null | Value::Bool(false))
        };
        let formats = document["hover"]["contentFormat"].as_array();
        Self {
            can_watch_files: workspace["didChangeWatchedFiles"]["dynamicRegistration"] == true,
            can_refresh_hints: workspace["inlayHint"]["refreshSupport"] == true,
            lacks_markdown: formats.is_some_and(|formats| formats.iter().all(|format| format != "markdown")),
            lacks_nested_symbols: lacks(&document["documentSymbol"], "hierarchicalDocumentSymbolSupport"),
            lacks_code_actions: lacks(&document["codeAction"], "codeActionLiteralSupport"),
            lacks_later_symbol_kinds: lacks(&document["documentSymbol"], "symbolKind")
                || lacks(&workspace["symbol"], "symbolKind"),
            lacks_later_completion_kinds: lacks(&document["completion"], "completionItemKind"),
        }
    }

    pub(crate) fn markup(&self, value: String) -> lsp::MarkupContent {
        if self.lacks_markdown {
            lsp::MarkupContent { kind: lsp::MarkupKind::PlainText, value: markdown::to_plain(&value) }
        } else {
            lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value }
        }
    }

    pub(crate) fn symbol_kind(&self, kind: SymbolKind) -> SymbolKind {
        match kind {
            SymbolKind::STRUCT if self.lacks_later_symbol_kinds => SymbolKind::CLASS,
            SymbolKind::ENUM_MEMBER if self.lacks_later_symbol_kinds => SymbolKind::CONSTANT,
            _ => kind,
        }
    }

    pub(crate) fn completion_kind(&self, kind: CompletionItemKind) -> CompletionItemKind {
        match kind {
            CompletionItemKind::STRUCT if self.lacks_later_completion_kinds => CompletionItemKind::CLASS,
            CompletionItemKind::ENUM_MEMBER if self.lacks_later_completion_kinds => CompletionItemKind::VALUE,
            CompletionItemKind::FOLDER if self.lacks_later_completion_kinds => CompletionItemKind::FILE,
            _ => kind,
        }
    }
}
