//! The language server for bommm: errors, totals and costs as one types, in any editor.
//!
//! `bom-bommm` analyses the text, and this crate speaks the Language Server Protocol.
//!
//! ```
//! let frame = |json: &str| format!("Content-Length: {}\r\n\r\n{json}", json.len());
//! let input = frame(r#"{"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}}"#);
//! let mut output = Vec::new();
//! bom_lsp::serve(std::io::Cursor::new(input), &mut output)?;
//! assert!(String::from_utf8_lossy(&output).contains("hoverProvider"));
//! # Ok::<(), std::io::Error>(())
//! ```

mod client;
mod completion;
mod diagnostics;
mod documents;
mod edits;
mod figures;
mod folders;
mod hints;
mod hover;
mod machine;
mod markdown;
mod navigation;
mod positions;
mod server;
mod state;
mod tokens;
mod transport;

use std::io::{self, Read, Write};

/// Serves one editor until it says `exit` or closes `input`. Gives whether it asked for a shutdown first.
pub fn serve(input: impl Read + Send + 'static, mut output: impl Write) -> io::Result<bool> {
    server::Server::new(&mut output).run(&transport::listen(input))
}
