//! From the bytes of a file to a source.

use std::{io, path::Path};

use encoding_rs::Encoding;

use crate::{Diagnostic, Files, Source, codes, encoding, lfs};

impl Source {
    /// Decodes UTF-8, UTF-16, UTF-32 or a legacy code page. The text has no byte-order mark, and `\n` ends its lines.
    pub fn decode(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self, Diagnostic> {
        Self::decode_at_path(Path::new(&name.into()), bytes)
    }

    fn decode_at_path(path: &Path, bytes: Vec<u8>) -> Result<Self, Diagnostic> {
        lfs::refuse_pointer(&bytes).map_err(|error| Self::unreadable(path, &error))?;
        Self::if_text(path, encoding::decode(bytes))
    }

    /// As [`Source::decode`], in the encoding that the user has named.
    #[doc(hidden)]
    pub fn decode_as(name: &str, bytes: &[u8], given: &'static Encoding) -> Result<Self, Diagnostic> {
        let path = Path::new(name);
        lfs::refuse_pointer(bytes).map_err(|error| Self::unreadable(path, &error))?;
        if let Some(marked) = encoding::marked(bytes).filter(|&marked| marked != given.name()) {
            return Err(codes::NOT_TEXT
                .says(format!("`{name}` is not in {}: its byte-order mark says {marked}", given.name()))
                .at(&Self::new(name, "").span(0..0))
                .with_help("name no encoding for this file"));
        }
        let text = encoding::decode_as(bytes, given).map_err(|valid| {
            let shown = Self::new(name, encoding::tidy(valid + "\u{fffd}").unwrap_or_default());
            let end = shown.text().len();
            codes::NOT_TEXT
                .says(format!("`{name}` has bytes here that are not valid in {}", given.name()))
                .at(&shown.span(end.saturating_sub(1)..end))
                .with_help("name the encoding that it was saved in, or save it as UTF-8 text")
        })?;
        Self::if_text(path, encoding::tidy(text))
    }

    /// The legacy code page that [`Source::decode`] guesses for the bytes, unless they are Unicode.
    #[doc(hidden)]
    pub fn guess_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
        encoding::legacy(bytes)
    }

    fn if_text(path: &Path, text: Option<String>) -> Result<Self, Diagnostic> {
        match text {
            Some(text) => Ok(Self::at_path(path, text)),
            None => Err(codes::NOT_TEXT
                .says(format!("`{}` is not a text file, or is damaged", path.display()))
                .at(&Self::at_path(path, String::new()).span(0..0))
                .with_help("save it as UTF-8 text")),
        }
    }

    /// Reads and decodes a file.
    pub fn read(files: &dyn Files, path: &Path) -> Result<Self, Diagnostic> {
        let bytes = files.read(path).map_err(|error| Self::unreadable(path, &error))?;
        Self::decode_at_path(path, bytes)
    }

    /// The fault of a file that cannot be read.
    #[doc(hidden)]
    pub fn unreadable(path: &Path, error: &io::Error) -> Diagnostic {
        let too_large = error.kind() == io::ErrorKind::FileTooLarge;
        let code = if too_large { &codes::LIMIT_EXCEEDED } else { &codes::UNREADABLE_FILE };
        let start = Self::at_path(path, String::new()).span(0..0);
        code.says(format!("cannot read `{}`: {error}", path.display())).at(&start)
    }
}
