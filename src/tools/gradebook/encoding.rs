//! Converts an export to bytes in which ASCII characters stand for themselves, and back again.
//!
//! Only UTF-16 needs converting. UTF-8 and Windows-1252 are edited as they are, because
//! delimiters, quotes and marks are all ASCII.

use crate::tools::error::{Location, Result};
use crate::tools::read::text;

/// The first bytes of a zip archive (`.xlsx`, `.ods`) and of an Excel 97 workbook (`.xls`).
const WORKBOOK_SIGNATURES: [&[u8]; 2] = [b"PK\x03\x04", b"\xD0\xCF\x11\xE0"];

/// The Windows-1252 characters for the bytes 0x80 to 0x9F, with U+FFFD for unassigned bytes. Every
/// other byte equals its Unicode code point.
const WINDOWS_1252: &str = "€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";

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
    let encoding = match bytes[..] {
        [0xFF, 0xFE, ..] => FileEncoding::Utf16Le,
        [0xFE, 0xFF, ..] => FileEncoding::Utf16Be,
        _ if bytes.contains(&0) => return Err(not_text("binary data")),
        _ => return Ok((FileEncoding::AsciiCompatible, bytes)),
    };
    match text::decode(bytes) {
        (text, false) if !text.contains('\0') => Ok((encoding, format!("\u{feff}{text}").into())),
        _ => Err(not_text("damaged UTF-16")),
    }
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

/// Reads the bytes of one cell as UTF-8, or as Windows-1252 if they are not valid UTF-8. That is what
/// Excel's plain CSV is.
pub fn cell_text(bytes: &[u8]) -> String {
    let from_windows_1252 = |&byte: &u8| {
        WINDOWS_1252
            .chars()
            .nth(usize::from(byte.wrapping_sub(0x80)))
            .unwrap_or(byte.into())
    };
    String::from_utf8(bytes.to_vec())
        .unwrap_or_else(|_| bytes.iter().map(from_windows_1252).collect())
}
