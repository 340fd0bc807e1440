//! Converts an export to bytes in which ASCII characters stand for themselves, and back again.
//!
//! Only UTF-16 needs converting. UTF-8 and Windows-1252 are edited as they are, because
//! delimiters, quotes and marks are all ASCII.

use crate::tools::error::{Location, Result};
use crate::tools::read::document::Document;

/// The first bytes of a zip archive (`.xlsx`, `.ods`) and of an Excel 97 workbook (`.xls`).
const WORKBOOK_SIGNATURES: [&[u8]; 2] = [b"PK\x03\x04", b"\xD0\xCF\x11\xE0"];

/// How the characters of an export are stored.
#[derive(Clone, Copy)]
pub enum FileEncoding {
    /// UTF-8, or a code page such as Windows-1252.
    AsciiCompatible,
    Utf16Le,
    Utf16Be,
}

/// Detects the encoding of `bytes`, and converts UTF-16 to UTF-8. A byte-order mark is kept.
pub fn decode(bytes: Vec<u8>, file_name: &str) -> Result<(FileEncoding, Vec<u8>)> {
    let not_text = |found| {
        Location::whole(file_name)
            .error(found, "a CSV or tab-separated text file")
            .with_hint("use the file as the site exported it, or save it as 'CSV UTF-8'")
    };
    if WORKBOOK_SIGNATURES
        .iter()
        .any(|start| bytes.starts_with(start))
    {
        return Err(not_text("a spreadsheet workbook or a zip archive"));
    }
    // UTF-16 is recognised by its byte-order mark, or by the zero byte in an ASCII first character.
    let (encoding, text) = match bytes[..] {
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => (
            FileEncoding::Utf16Le,
            from_utf16(&bytes, u16::from_le_bytes),
        ),
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => (
            FileEncoding::Utf16Be,
            from_utf16(&bytes, u16::from_be_bytes),
        ),
        _ => (FileEncoding::AsciiCompatible, Some(bytes)),
    };
    match text {
        Some(text) if !text.contains(&0) => Ok((encoding, text)),
        _ => Err(not_text("binary data, damaged UTF-16 or UTF-32")),
    }
}

/// Converts UTF-16 to UTF-8, or returns `None` if `bytes` are not valid UTF-16.
fn from_utf16(bytes: &[u8], read_unit: fn([u8; 2]) -> u16) -> Option<Vec<u8>> {
    let mut units = Vec::new();
    for pair in bytes.chunks(2) {
        units.push(read_unit(pair.try_into().ok()?));
    }
    Some(String::from_utf16(&units).ok()?.into_bytes())
}

impl FileEncoding {
    /// Reverses [`decode`].
    pub fn encode(self, text: Vec<u8>) -> Vec<u8> {
        let write_unit = match self {
            Self::AsciiCompatible => return text,
            Self::Utf16Le => u16::to_le_bytes,
            Self::Utf16Be => u16::to_be_bytes,
        };
        let text = String::from_utf8_lossy(&text);
        text.encode_utf16().flat_map(write_unit).collect()
    }
}

/// Reads the bytes of one cell as UTF-8, or as Windows-1252 if they are not valid UTF-8.
pub fn cell_text(bytes: &[u8]) -> String {
    if std::str::from_utf8(bytes).is_err() {
        if let Ok(document) = Document::from_bytes(bytes) {
            return document.text;
        }
    }
    String::from_utf8_lossy(bytes).into_owned()
}
