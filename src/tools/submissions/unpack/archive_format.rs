//! Recognises archives by their contents, and removes extra layers of gzip, such as the one that a
//! browser may add to `lab.zip` or `lab.tar.gz`.

use std::fs::File;
use std::io;
use std::path::Path;

use crate::tools::gzip::error::GzipError;
use crate::tools::gzip::member::{decompress, MAGIC};
use crate::tools::submissions::error::{BuildError, StudentError};
use crate::tools::system::folders::{
    first_bytes, has_archive_name, has_extension, SIGNATURE_BYTES,
};
use crate::tools::system::limited_writer::LimitedWriter;

/// The offset of the signature `ustar` in a tar archive.
const USTAR_OFFSET: usize = 257;

/// The offset of the first member's name in a zip archive.
const ZIP_NAME_OFFSET: usize = 30;

/// The extensions of documents and libraries that use the zip format, but must not be extracted.
const ZIP_DOCUMENTS: [&str; 20] = [
    "docx", "docm", "dotx", "xlsx", "xlsm", "pptx", "ppsx", "vsdx", "odt", "ods", "odp", "odg",
    "pages", "numbers", "key", "jar", "war", "whl", "egg", "npz",
];

/// How the first member's name starts in such a document or library. This identifies the file even
/// if it has another extension.
const DOCUMENT_MEMBERS: [&[u8]; 4] = [b"[Content_Types].xml", b"_rels/", b"mimetype", b"META-INF/"];

/// The outermost format of an archive.
#[derive(Clone, Copy, PartialEq)]
pub enum ArchiveFormat {
    Zip,
    Tar,
    Gzip,
    Bzip2,
    Xz,
}

impl ArchiveFormat {
    /// Detects the format from the first bytes of a file. Returns `None` if no signature matches.
    pub fn detect(start: &[u8]) -> Option<Self> {
        match start {
            // The second signature is that of an empty zip.
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some(Self::Zip),
            // A zip that was written in split mode has a four-byte marker before its first member.
            [b'P', b'K', _, _, b'P', b'K', 3, 4, ..] => Some(Self::Zip),
            _ if start.starts_with(&MAGIC) => Some(Self::Gzip),
            // `1AY&SY` is the magic number that begins a block of bzip2.
            _ if start.starts_with(b"BZh") && has_at(start, 4, b"1AY&SY") => Some(Self::Bzip2),
            _ if start.starts_with(b"\xfd7zXZ") => Some(Self::Xz),
            // The byte before `ustar` ends a header field, so it is zero. Requiring it rules out a
            // text file that happens to contain the word.
            _ if has_at(start, USTAR_OFFSET - 1, b"\0ustar") => Some(Self::Tar),
            _ => None,
        }
    }
}

/// Checks whether `file` should be extracted. A file that is only named like an archive counts too,
/// so that the student is told that it is damaged.
pub fn is_archive(file: &Path) -> io::Result<bool> {
    if has_archive_name(file) {
        return Ok(true);
    }
    let start = first_bytes(file)?;
    Ok(match ArchiveFormat::detect(&start) {
        Some(ArchiveFormat::Zip) => {
            let is_first_member = |name: &&[u8]| has_at(&start, ZIP_NAME_OFFSET, name);
            !has_extension(file, &ZIP_DOCUMENTS) && !DOCUMENT_MEMBERS.iter().any(is_first_member)
        }
        // A gzip file that holds no archive, such as a program's test input, is left as it is.
        Some(ArchiveFormat::Gzip) => format_inside_gzip(file)?.is_some(),
        Some(_) => true,
        None => false,
    })
}

/// Checks whether `file` is a gzip file that contains a zip or another compressed file. `tar`
/// cannot read such a file until the outer layer is removed.
pub fn has_extra_gzip_layer(file: &Path) -> io::Result<bool> {
    Ok(!matches!(
        format_inside_gzip(file)?,
        None | Some(ArchiveFormat::Tar)
    ))
}

/// Decompresses `file` into the new file `out`, which may have at most `limit` bytes. `name` is
/// what error messages call the archive.
pub fn remove_gzip_layer(
    file: &Path,
    out: &Path,
    limit: u64,
    name: &str,
) -> Result<(), BuildError> {
    let mut output = LimitedWriter {
        inner: File::create(out)?,
        remaining: limit,
    };
    match decompress(&mut File::open(file)?, &mut output) {
        Ok(()) => Ok(()),
        Err(GzipError::Write(_)) if output.remaining == 0 => Err(StudentError::TooLarge.into()),
        Err(GzipError::Read(cause) | GzipError::Write(cause)) => Err(cause.into()),
        Err(GzipError::Corrupt { .. }) => {
            let message = vec!["Its gzip data is damaged or cut short.".to_owned()];
            Err(StudentError::Unpacking(name.to_owned(), message).into())
        }
    }
}

/// Detects the format of the data inside the gzip file `file`. Returns `None` if `file` is not a
/// gzip file, or if its data is in no known format.
fn format_inside_gzip(file: &Path) -> io::Result<Option<ArchiveFormat>> {
    let mut start = [0; SIGNATURE_BYTES];
    // The decoder stops with an error as soon as `start` is full.
    match decompress(&mut File::open(file)?, &mut &mut start[..]) {
        Err(GzipError::Read(cause)) => Err(cause),
        _ => Ok(ArchiveFormat::detect(&start)),
    }
}

/// Checks whether `bytes` contains `expected` at `offset`.
fn has_at(bytes: &[u8], offset: usize, expected: &[u8]) -> bool {
    bytes
        .get(offset..)
        .is_some_and(|rest| rest.starts_with(expected))
}

/// Folders that tools generate, and that hold none of the student's own work. They can be large, so
/// they are neither extracted nor copied.
pub const TOOL_FOLDERS: [&str; 8] = [
    ".git",
    "__MACOSX",
    "__pycache__",
    "site-packages",
    "node_modules",
    "CMakeFiles",
    "target/debug",
    "target/release",
];
