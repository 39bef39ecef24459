//! The conversation: which message goes where, and when diagnostics are sent.

use std::{
    io::{self, Write},
    panic::{AssertUnwindSafe, catch_unwind},
    sync::mpsc::Receiver,
};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::{
    self as lsp,
    notification::{self as told, Notification as _},
    request::{self as asked, Request as _},
};
use serde_json::{Value, from_value, json};

use crate::{
    client::Client, completion, diagnostics::Published, edits, hints, hover, navigation, state::State, tokens,
    transport,
};

type Answer = Result<Value, (ErrorCode, String)>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

pub(crate) struct Server<'o> {
    output: &'o mut dyn Write,
    phase: Phase,
    state: State,
    published: Published,
    /// How many requests have been sent to the editor.
    requests: i32,
}

impl<'o> Server<'o> {
    pub(crate) fn new(output: &'o mut dyn Write) -> Self {
        Self { output, phase: Phase::Starting, state: State::default(), published: Published::default(), requests: 0 }
    }

    pub(crate) fn run(mut self, messages: &Receiver<serde_json::Result<Message>>) -> io::Result<bool> {
        loop {
            // A burst of edits is checked once, when no more are waiting.
            let waiting = messages.try_recv().ok();
            if waiting.is_none() {
                self.catch_up()?;
            }
            match waiting.or_else(|| messages.recv().ok()) {
                None => break,
                Some(Ok(Message::Notification(note))) if note.method == told::Exit::METHOD => break,
                Some(Ok(Message::Notification(note))) => self.notification(note)?,
                Some(Ok(Message::Request(request))) => self.request(request)?,
                Some(Ok(Message::Response(_))) => {}
                Some(Err(error)) => transport::refuse(self.output, &error)?,
            }
        }
        Ok(self.phase == Phase::ShutDown)
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }

    fn ask(&mut self, method: &str, params: Value) -> io::Result<()> {
        self.requests += 1;
        self.send(Request::new(self.requests.into(), method.into(), params))
    }

    fn warn(&mut self, message: String) -> io::Result<()> {
        let params = lsp::ShowMessageParams { typ: lsp::MessageType::WARNING, message };
        self.send(Notification::new(told::ShowMessage::METHOD.into(), params))
    }

    /// Checks what has changed, and sends its diagnostics.
    fn catch_up(&mut self) -> io::Result<()> {
        if self.phase != Phase::Serving || !self.state.has_changes() {
            return Ok(());
        }
        let news = guarded(|| {
            let edited = self.state.refresh();
            self.published.news(&self.state, &edited)
        });
        match news {
            Ok(news) => news
                .into_iter()
                .try_for_each(|params| self.send(Notification::new(told::PublishDiagnostics::METHOD.into(), params)))?,
            Err(message) => self.warn(message)?,
        }
        std::mem::take(&mut self.state.warnings).into_iter().try_for_each(|message| self.warn(message))?;
        if self.state.client.can_refresh_hints {
            self.ask(asked::InlayHintRefreshRequest::METHOD, Value::Null)
        } else {
            Ok(())
        }
    }

    fn notification(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        if self.phase != Phase::Serving {
            return Ok(());
        }
        let state = &mut self.state;
        let outcome = match method.as_str() {
            told::Initialized::METHOD if state.client.can_watch_files => {
                let options = json!({"watchers": [{"globPattern": watched()}]});
                let method = told::DidChangeWatchedFiles::METHOD;
                let registration = json!({"id": "sources", "method": method, "registerOptions": options});
                return self.ask(asked::RegisterCapability::METHOD, json!({"registrations": [registration]}));
            }
            told::DidOpenTextDocument::METHOD => from_value(params).map(|params| state.open(params)),
            told::DidChangeTextDocument::METHOD => from_value(params).map(|params| state.edit(params)),
            told::DidCloseTextDocument::METHOD => from_value(params).map(|params| state.close(&params)),
            told::DidChangeWorkspaceFolders::METHOD => from_value(params).map(|params| state.change_folders(&params)),
            told::DidChangeConfiguration::METHOD => state.configure(&params["settings"]),
            told::DidSaveTextDocument::METHOD | told::DidChangeWatchedFiles::METHOD => {
                state.distrust_disk();
                Ok(())
            }
            _ => Ok(()),
        };
        outcome.or_else(|error| self.warn(format!("bommm cannot follow `{method}`: {error}")))
    }

    fn request(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        if method == asked::Rename::METHOD {
            // Not every editor reports changes on disk, and a rename must miss no file.
            self.state.distrust_disk();
        }
        self.catch_up()?;
        let answer = guarded(|| self.answer(&method, params));
        self.send(match answer.unwrap_or_else(|message| Err((ErrorCode::InternalError, message))) {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        })
    }

    fn answer(&mut self, method: &str, params: Value) -> Answer {
        match (self.phase, method) {
            (Phase::Starting, asked::Initialize::METHOD) => Ok(self.initialize(&params)),
            (Phase::Starting, _) => Err((ErrorCode::ServerNotInitialized, "`initialize` comes first".into())),
            (Phase::ShutDown, _) => Err((ErrorCode::InvalidRequest, "the server is shut down".into())),
            (_, asked::Initialize::METHOD) => Err((ErrorCode::InvalidRequest, "the server is already running".into())),
            (_, asked::Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            _ => query(&self.state, method, params),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.state.client = Client::new(&params["capabilities"]);
        let folders = params["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
        for uri in folders.chain([&params["rootUri"]]).filter_map(Value::as_str) {
            self.state.add_folder(uri);
        }
        if let Err(error) = self.state.configure(&params["initializationOptions"]) {
            self.state.warnings.push(format!("bommm cannot follow its settings: {error}"));
        }
        self.phase = Phase::Serving;
        json!({"capabilities": capabilities(), "serverInfo": {"name": "bommm", "version": env!("CARGO_PKG_VERSION")}})
    }
}

/// Every kind of file that can be a source or a part of one.
fn watched() -> String {
    format!("**/*.{{bommm,blt,base,json,kicad_pro,kicad_sch,{}}}", bom_project::SHEET_EXTENSIONS.join(","))
}

fn capabilities() -> Value {
    json!({
        "textDocumentSync": {"openClose": true, "change": lsp::TextDocumentSyncKind::FULL, "save": true},
        "hoverProvider": true,
        "inlayHintProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "completionProvider": {"triggerCharacters": [":", "[", "{", "(", "\"", "/"]},
        "renameProvider": {"prepareProvider": true},
        "documentFormattingProvider": true,
        "codeActionProvider": {"codeActionKinds": [lsp::CodeActionKind::QUICKFIX]},
        "semanticTokensProvider": {"legend": tokens::legend(), "full": true},
        "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
    })
}

fn query(state: &State, method: &str, params: Value) -> Answer {
    /// Answers a request of the type before the arrow, with a result or a reason for refusing.
    macro_rules! route {
        ($($request:ident => $handler:expr,)*) => {
            match method {
                $(asked::$request::METHOD => handle::<asked::$request>(params, $handler),)*
                _ => Err((ErrorCode::MethodNotFound, format!("bommm does not answer `{method}`"))),
            }
        };
    }
    route! {
        HoverRequest => |params| Ok(hover::hover(state, &params.text_document_position_params)),
        InlayHintRequest => |params| Ok(hints::hints(state, &params)),
        GotoDefinition => |params| Ok(navigation::definition(state, &params.text_document_position_params)),
        References => |params| Ok(navigation::references(state, &params)),
        DocumentSymbolRequest => |params| Ok(navigation::document_symbols(state, &params.text_document)),
        WorkspaceSymbolRequest => |params| Ok(Some(navigation::workspace_symbols(state, &params.query))),
        Completion => |params| Ok(completion::complete(state, &params.text_document_position)),
        PrepareRenameRequest => |params| edits::prepare_rename(state, &params),
        Rename => |params| edits::rename(state, &params),
        Formatting => |params| Ok(edits::format(state, &params.text_document)),
        CodeActionRequest => |params| Ok(edits::quick_fixes(state, &params)),
        SemanticTokensFullRequest => |params| Ok(tokens::tokens(state, &params.text_document)),
    }
}

fn handle<R: asked::Request>(params: Value, handler: impl FnOnce(R::Params) -> Result<R::Result, String>) -> Answer {
    let params = from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))?;
    let result = handler(params).map_err(|reason| (ErrorCode::RequestFailed, reason))?;
    serde_json::to_value(result).map_err(|error| (ErrorCode::InternalError, error.to_string()))
}

/// A bug in one answer must not end the editor's session.
fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|_| "bommm met a bug of its own; its log has the details".into())
}
