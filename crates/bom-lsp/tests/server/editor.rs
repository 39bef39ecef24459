//! An editor that talks to the server over pipes, in a folder of its own.

use std::{
    collections::HashMap,
    fs,
    io::{self, BufReader, PipeReader, PipeWriter, Write},
    thread,
};

use lsp_server::Message;
use serde_json::{Value, json};
use url::Url;

pub(crate) struct Editor {
    folder: tempfile::TempDir,
    input: PipeWriter,
    output: BufReader<PipeReader>,
    requests: i32,
    texts: HashMap<String, String>,
    published: HashMap<String, Value>,
    pub(crate) warnings: Vec<String>,
}

impl Editor {
    /// Saves the files, and opens the first.
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        Self::declaring(&json!({}), files)
    }

    pub(crate) fn declaring(capabilities: &Value, files: &[(&str, &str)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in files {
            fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
            fs::write(folder.path().join(name), text).unwrap();
        }
        let ((from_editor, input), (output, to_editor)) = (io::pipe().unwrap(), io::pipe().unwrap());
        thread::spawn(|| bom_lsp::serve(from_editor, to_editor));
        let texts = files.iter().map(|&(name, text)| (name.into(), text.into())).collect();
        let (output, published) = (BufReader::new(output), HashMap::new());
        let mut editor = Self { folder, input, output, requests: 0, texts, published, warnings: Vec::new() };
        editor.ask("initialize", json!({"capabilities": capabilities, "rootUri": editor.uri("")}));
        editor.open(files[0].0);
        editor
    }

    pub(crate) fn uri(&self, name: &str) -> String {
        Url::from_file_path(self.folder.path().canonicalize().unwrap().join(name)).unwrap().into()
    }

    pub(crate) fn send_bytes(&mut self, body: &str) {
        write!(self.input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    pub(crate) fn tell(&mut self, method: &str, params: Value) {
        self.send_bytes(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    pub(crate) fn open(&mut self, name: &str) {
        let document = json!({"uri": self.uri(name), "languageId": "bommm", "version": 0, "text": self.texts[name]});
        self.tell("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// Changes the text without saving it.
    pub(crate) fn edit(&mut self, name: &str, text: &str) {
        self.texts.insert(name.into(), text.into());
        let document = json!({"uri": self.uri(name), "version": self.requests});
        self.tell("textDocument/didChange", json!({"textDocument": document, "contentChanges": [{"text": text}]}));
    }

    /// The whole response.
    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        self.requests += 1;
        self.send_bytes(
            &json!({"jsonrpc": "2.0", "id": self.requests, "method": method, "params": params}).to_string(),
        );
        loop {
            match Message::read(&mut self.output) {
                Ok(Some(Message::Response(response))) => return serde_json::to_value(response).unwrap(),
                Ok(Some(Message::Notification(note))) => match note.params["uri"].as_str() {
                    Some(uri) => drop(self.published.insert(uri.into(), note.params["diagnostics"].clone())),
                    None => self.warnings.push(note.params["message"].to_string()),
                },
                Ok(None) => panic!("the server ended"),
                // The library cannot read the refusal of a message that had no id.
                Ok(Some(Message::Request(_))) | Err(_) => {}
            }
        }
    }

    #[track_caller]
    pub(crate) fn ask(&mut self, method: &str, params: Value) -> Value {
        let response = self.request(method, params);
        assert!(response["error"].is_null(), "{response}");
        response["result"].clone()
    }

    /// The parameters of a request at the `‸` of `marked`, which is a piece of the file.
    pub(crate) fn place(&self, name: &str, marked: &str) -> Value {
        let text = &self.texts[name];
        let before = &text[..text.find(&marked.replace('‸', "")).unwrap() + marked.find('‸').unwrap()];
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({"line": before.matches('\n').count(), "character": character});
        json!({
            "textDocument": {"uri": self.uri(name)}, "position": position,
            "range": {"start": position, "end": position},
            "context": {"includeDeclaration": true, "diagnostics": [], "triggerKind": 1},
            "options": {"tabSize": 4, "insertSpaces": true},
        })
    }

    #[track_caller]
    pub(crate) fn at(&mut self, method: &str, name: &str, marked: &str) -> Value {
        self.ask(&format!("textDocument/{method}"), self.place(name, marked))
    }

    pub(crate) fn hover(&mut self, name: &str, marked: &str) -> String {
        self.at("hover", name, marked)["contents"]["value"].as_str().unwrap().into()
    }

    /// Each as its code and the text that it marks.
    pub(crate) fn diagnostics(&mut self, name: &str) -> Vec<String> {
        self.ask("workspace/symbol", json!({"query": ""}));
        let all = self.published.get(&self.uri(name)).and_then(Value::as_array).into_iter().flatten();
        let marked = |fault: &Value| &self.texts[name][bytes(&self.texts[name], &fault["range"])];
        all.map(|fault| format!("{} {}", fault["code"].as_str().unwrap(), marked(fault))).collect()
    }

    /// The text of a file after some edits.
    pub(crate) fn edited(&self, name: &str, edits: &Value) -> String {
        let mut text = self.texts[name].clone();
        let edits = edits.as_array().unwrap().iter();
        let mut edits: Vec<_> = edits.map(|edit| (bytes(&text, &edit["range"]), &edit["newText"])).collect();
        edits.sort_by_key(|(range, _)| range.start);
        edits.into_iter().rev().for_each(|(range, new)| text.replace_range(range, new.as_str().unwrap()));
        text
    }
}

fn bytes(text: &str, range: &Value) -> std::ops::Range<usize> {
    let offset = |position: &Value| {
        let number = |key: &str| position[key].as_u64().unwrap() as usize;
        let start: usize = text.split_inclusive('\n').take(number("line")).map(str::len).sum();
        let units: Vec<_> = text[start..].encode_utf16().take(number("character")).collect();
        start + String::from_utf16(&units).unwrap().len()
    };
    offset(&range["start"])..offset(&range["end"])
}
