use std::{
    fmt,
    ops::Range,
    path::Path,
    sync::{Arc, OnceLock},
};

/// The decoded text of one file. Clones share it.
#[derive(Clone)]
pub struct Source(Arc<Text>);

struct Text {
    name: Box<str>,
    /// The path, if the name cannot spell it.
    exact_path: Option<Box<Path>>,
    text: Box<str>,
    line_starts: OnceLock<Box<[u32]>>,
    /// The number of characters before each block, so that a column on one huge line is quick to find.
    block_starts: OnceLock<Box<[usize]>>,
}

const BLOCK: usize = 1024;

fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
}

/// A stretch of a [`Source`]. It prints as `file:line:column`.
#[derive(Clone)]
pub struct Span {
    source: Source,
    start: u32,
    end: u32,
}

impl Source {
    /// Text that is already decoded, under the name that diagnostics will show.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self::at_path(Path::new(&name.into()), text.into())
    }

    pub(crate) fn at_path(path: &Path, text: String) -> Self {
        Self(Arc::new(Text {
            name: path.to_string_lossy().into(),
            exact_path: path.to_str().is_none().then(|| path.into()),
            text: text.into(),
            line_starts: OnceLock::new(),
            block_starts: OnceLock::new(),
        }))
    }

    /// The path, as diagnostics show it.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The path, to find files with. Unlike the name, it keeps bytes that are not UTF-8.
    #[doc(hidden)]
    pub fn path(&self) -> &Path {
        self.0.exact_path.as_deref().unwrap_or(Path::new(self.name()))
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The span of a byte range, moved inside the text and onto character boundaries if need be.
    pub fn span(&self, range: Range<usize>) -> Span {
        let clamp = |offset: usize| self.text().floor_char_boundary(offset.min(u32::MAX as usize)) as u32;
        Span { source: self.clone(), start: clamp(range.start), end: clamp(range.end.max(range.start)) }
    }

    /// The line and column, both from 1, of a character boundary.
    pub(crate) fn position(&self, offset: usize) -> (usize, usize) {
        let starts = self.0.line_starts.get_or_init(|| {
            std::iter::once(0).chain(self.text().match_indices('\n').map(|(at, _)| at as u32 + 1)).collect()
        });
        let line = starts.partition_point(|&start| start as usize <= offset);
        (line, self.characters_before(offset) - self.characters_before(starts[line - 1] as usize) + 1)
    }

    fn characters_before(&self, offset: usize) -> usize {
        let bytes = self.text().as_bytes();
        let add = |sum: &mut usize, block| Some(std::mem::replace(sum, *sum + characters(block)));
        let starts = self.0.block_starts.get_or_init(|| bytes.chunks(BLOCK).chain([&[][..]]).scan(0, add).collect());
        starts[offset / BLOCK] + characters(&bytes[offset - offset % BLOCK..offset])
    }
}

impl Span {
    /// The file that it is in.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Its bytes within the source's text.
    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The text that it covers.
    pub fn text(&self) -> &str {
        &self.source.text()[self.range()]
    }

    /// Its first line, from 1.
    pub fn line(&self) -> usize {
        self.source.position(self.start as usize).0
    }

    /// Its first column, in characters from 1.
    pub fn column(&self) -> usize {
        self.source.position(self.start as usize).1
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.source.position(self.start as usize);
        write!(f, "{}:{line}:{column}", self.source.name())
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Source").field(&self.name()).finish()
    }
}
