//! A text input held entirely in memory, for parsers that need to look ahead and back.
//!
//! Parsers work on slices of the text, and [`Document`] turns any such slice into a line and column
//! for an error or a warning.

use std::fmt::Display;
use std::io::Read;

use super::slices::offset_in;
use super::source::Source;
use super::text::{Encoding, TextReader};
use crate::lab::error::Position;
use crate::tools::error::WithWarnings;
use crate::tools::error::{Error, Location, Result, Warning};
use crate::tools::phrasing::quote;

/// The size limit for a list of weights, a table or an answer: 1 GiB. It stops an endless input
/// from using up all memory.
pub const MAX_BYTES: usize = 1 << 30;

/// The Windows-1252 characters for the bytes 0x80 to 0x9F, with U+FFFD for unassigned bytes. Every
/// other byte equals its Unicode code point.
const WINDOWS_1252: &str = "€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";

/// The decoded text of an input, or of its first part, with every line end converted to `\n`.
#[derive(Clone)]
pub struct Document {
    /// The name of the input in messages, such as its path.
    pub name: String,
    /// The text to parse.
    pub text: String,
    /// The original text, if markup such as `**` has been stripped from `text` (see `unwrap.rs`).
    /// Reported positions refer to the original.
    pub original_text: Option<String>,
}

impl Document {
    /// Creates a document from text that is already decoded.
    pub fn new(name: String, text: String) -> Self {
        Self {
            name,
            text,
            original_text: None,
        }
    }

    /// Reads and decodes all of `source`. At a terminal, first prompts the user to type `what`.
    pub fn read(source: Source, what: &str) -> Result<WithWarnings<Self>> {
        source.prompt_for(what);
        let mut text = TextReader::new(source)?;
        let mut bytes = text.fill(1)?.to_vec();
        // A zero byte and invalid UTF-8 in the first read indicate a binary file. Decoding will
        // reject it, so the rest need not be read.
        let is_binary = bytes.contains(&0)
            && std::str::from_utf8(&bytes).is_err_and(|error| error.error_len().is_some());
        if !bytes.is_empty() && !is_binary {
            let rest = text
                .source
                .by_ref()
                .take(MAX_BYTES as u64)
                .read_to_end(&mut bytes);
            rest.map_err(|cause| Error::io(&text.source.name, cause))?;
        }
        Self::decode(&text, bytes)
    }

    /// Decodes `bytes` into an unnamed document, discarding any warnings.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let (document, _) = Self::read(Source::from_bytes("", bytes), "")?;
        Ok(document)
    }

    /// Decodes `bytes`, which were read from the start of `text`, as UTF-8. Falls back to
    /// Windows-1252 with a warning, and returns an error if that is implausible too.
    pub fn decode(text: &TextReader, mut bytes: Vec<u8>) -> Result<WithWarnings<Self>> {
        let name = text.source.name.clone();
        if bytes.len() > MAX_BYTES {
            return Err(Location::whole(&name).error("more than 1 GiB of text", "at most that"));
        }
        if bytes.contains(&b'\r') {
            normalise_line_ends(&mut bytes);
        }
        // Return at once if the text is valid. Otherwise find the offset of the first bad byte.
        let (bytes, valid_length) = match String::from_utf8(bytes) {
            Ok(all) if text.encoding != Encoding::WideWithoutBom => {
                return Ok((Self::new(name, all), Vec::new()))
            }
            Ok(all) => {
                let first_zero = all.find('\0').unwrap_or(0);
                (all.into_bytes(), first_zero)
            }
            Err(error) => {
                let valid_length = error.utf8_error().valid_up_to();
                (error.into_bytes(), valid_length)
            }
        };
        let start = Self::new(
            name,
            String::from_utf8_lossy(&bytes[..valid_length]).into_owned(),
        );
        let location = start.location_of(&start.text[valid_length..]);
        // A valid non-ASCII character before the bad byte indicates damaged UTF-8, and a zero byte
        // indicates binary data.
        let may_be_windows_1252 =
            text.encoding == Encoding::Utf8 && start.text.is_ascii() && !bytes.contains(&0);
        if !may_be_windows_1252 {
            return Err(text
                .encoding
                .decoding_error(bytes.get(valid_length).copied().unwrap_or(0), location));
        }
        let document = Self::new(
            start.name,
            bytes.into_iter().map(from_windows_1252).collect(),
        );
        Ok((
            document,
            vec![location.warning("this is not UTF-8, and is read as Windows-1252")],
        ))
    }

    /// Returns an error if the text contains a zero byte. Decoding does not check this, because the
    /// output of a buggy student program may contain one and must still be read.
    pub fn reject_binary(&self) -> Result<()> {
        match self.text.find('\0') {
            Some(zero) => Err(self
                .location_of(&self.text[zero..])
                .error("a zero byte, as in a binary file", "text")),
            None => Ok(()),
        }
    }

    /// Returns the byte offset of `part`, which must be a slice of `self.text`.
    pub fn offset_of(&self, part: &str) -> usize {
        offset_in(&self.text, part)
    }

    /// Returns the line and column at which `part`, a slice of `self.text`, begins. Takes time
    /// linear in the length of the text.
    pub fn position_of(&self, part: &str) -> Position {
        let before = &self.text[..self.offset_of(part)];
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        let lines_above = before.matches('\n').count();
        let mut column = before[line_start..].chars().count();
        if let Some(line) = self
            .original_text
            .as_ref()
            .and_then(|original| original.lines().nth(lines_above))
        {
            // Stripping markup only removes characters, so matching the remaining ones in order
            // against the original line finds the original column.
            let mut written = line.chars().enumerate();
            for kept in self.text[line_start..].chars().take(column + 1) {
                column = written
                    .find(|&(_, c)| c == kept)
                    .map_or(column, |(index, _)| index);
            }
        }
        Position {
            line: 1 + lines_above as u64,
            column: 1 + column as u64,
        }
    }

    /// Returns the file name, line and column at which `part`, a slice of `self.text`, begins.
    pub fn location_of(&self, part: &str) -> Location {
        Location::at(&self.name, self.position_of(part))
    }

    /// Builds the error `found 'PART', expected EXPECTED`, located at `part`, a slice of
    /// `self.text`.
    pub fn unexpected_error(&self, part: &str, expected: impl Display) -> Error {
        self.location_of(part).error(quote(part), expected)
    }

    /// Builds a warning that quotes `part`, a slice of `self.text`, and continues with `predicate`,
    /// as in `'0,5' is read as two weights`.
    pub fn warning_about(&self, part: &str, predicate: &str) -> Warning {
        self.location_of(part)
            .warning(format!("{} {predicate}", quote(part)))
    }

    /// Builds the error `found FOUND, expected EXPECTED`, located at the end of the text.
    pub fn error_at_end(&self, found: impl Display, expected: impl Display) -> Error {
        let end = self.text.trim_end().len();
        self.location_of(&self.text[end..]).error(found, expected)
    }
}

/// Replaces each CRLF and each lone CR with LF.
fn normalise_line_ends(bytes: &mut Vec<u8>) {
    bytes.dedup_by(|next, previous| {
        let is_crlf = (*previous, *next) == (b'\r', b'\n');
        if is_crlf {
            *previous = b'\n';
        }
        is_crlf
    });
    for byte in bytes.iter_mut().filter(|byte| **byte == b'\r') {
        *byte = b'\n';
    }
}

fn from_windows_1252(byte: u8) -> char {
    match byte {
        0x80..=0x9F => WINDOWS_1252
            .chars()
            .nth(usize::from(byte - 0x80))
            .unwrap_or_default(),
        _ => byte.into(),
    }
}
