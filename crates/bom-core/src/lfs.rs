//! Git LFS pointers: the few lines that git holds in place of a large file.

use std::{fmt, io};

use sha2::{Digest, Sha256};

/// The first lines that Git LFS accepts. The last two are from before its first release.
const VERSIONS: [&str; 3] = [
    "version https://git-lfs.github.com/spec/v1",
    "version https://hawser.github.com/spec/v1",
    "version http://git-media.io/v/2",
];

/// Git LFS takes no longer file for a pointer.
const LONGEST_POINTER: usize = 1024;

const SHA256_DIGITS: usize = 64;

/// Names the contents of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pointer {
    /// Their SHA-256: 64 hexadecimal digits in lower case, and so safe to use in a path.
    pub id: String,
    /// Their length in bytes.
    pub size: u64,
}

/// The cause of an [`io::Error`] about a pointer whose contents are not at hand.
#[derive(Debug)]
struct Absent {
    pointer: Pointer,
    reason: String,
}

impl Pointer {
    /// The pointer that `bytes` are, if they are one. Fails for a pointer that cannot be followed.
    pub fn parse(bytes: &[u8]) -> io::Result<Option<Self>> {
        if bytes.len() > LONGEST_POINTER {
            return Ok(None);
        }
        let Ok(text) = str::from_utf8(bytes) else { return Ok(None) };
        let lines = || text.trim_start_matches('\u{feff}').trim().lines().map(str::trim_end);
        if !lines().next().is_some_and(|first| VERSIONS.contains(&first)) {
            return Ok(None);
        }
        let refuse = |what: &str| Err(io::Error::new(io::ErrorKind::InvalidData, format!("it is {what}")));
        // The stored object is then the extension's output, such as the file encrypted.
        if lines().any(|line| line.starts_with("ext-")) {
            return refuse("a Git LFS pointer that needs an LFS extension; check the file out with Git LFS");
        }
        // A merge conflict leaves two values.
        let only_value = |key: &str| {
            let mut values = lines().filter_map(|line| line.strip_prefix(key));
            values.next().filter(|_| values.next().is_none())
        };
        let is_sha256 = |id: &&str| id.len() == SHA256_DIGITS && id.bytes().all(|digit| digit.is_ascii_hexdigit());
        let id = only_value("oid sha256:").filter(is_sha256);
        let size = only_value("size ").and_then(|size| size.parse().ok());
        match id.zip(size) {
            Some((id, size)) => Ok(Some(Self { id: id.to_ascii_lowercase(), size })),
            None => refuse("a damaged Git LFS pointer, without exactly one valid `oid` and `size`"),
        }
    }

    /// Whether these are the contents that it names.
    pub fn names(&self, contents: &[u8]) -> bool {
        contents.len() as u64 == self.size && base16ct::lower::encode_string(&Sha256::digest(contents)) == self.id
    }

    /// The error of a read that found only this pointer.
    pub fn into_error(self, reason: String) -> io::Error {
        io::Error::new(io::ErrorKind::InvalidData, Absent { pointer: self, reason })
    }

    fn behind(error: &io::Error) -> Option<&Self> {
        Some(&error.get_ref()?.downcast_ref::<Absent>()?.pointer)
    }
}

/// Whether two reads are of the same contents, if one or both found only a pointer. A pointer is enough to tell.
pub fn same_contents(first: &io::Result<Vec<u8>>, second: &io::Result<Vec<u8>>) -> Option<bool> {
    match (first, second) {
        (Ok(_), Ok(_)) => None,
        (Ok(contents), Err(error)) | (Err(error), Ok(contents)) => Some(Pointer::behind(error)?.names(contents)),
        (Err(first), Err(second)) => match (Pointer::behind(first), Pointer::behind(second)) {
            (None, None) => None,
            (first, second) => Some(first == second),
        },
    }
}

/// Fails if `bytes` are a pointer, which no reader may take for the file.
pub(crate) fn refuse_pointer(bytes: &[u8]) -> io::Result<()> {
    let reason = "it is a Git LFS pointer, not the file itself; `git lfs pull` gets the file";
    Pointer::parse(bytes)?.map_or(Ok(()), |pointer| Err(pointer.into_error(reason.into())))
}

impl fmt::Display for Absent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reason)
    }
}

impl std::error::Error for Absent {}
