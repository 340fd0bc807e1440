//! A text input held entirely in memory, for parsers that need to look ahead and back.
//!
//! Parsers work on slices of the text, and [`Document`] turns any such slice into a line and column
//! for an error or a warning.

use std::fmt::Display;
use std::io::Read;

use super::slices::offset_in;
use super::source::Source;
use super::text::{decode, encoding_error};
use crate::lab::error::Position;
use crate::tools::error::{Error, Location, Result, Warning};
use crate::tools::phrasing::quote;

/// The size limit for a list of weights, a table or an answer: 1 GiB. It stops an endless input
/// from using up all memory.
pub const MAX_BYTES: usize = 1 << 30;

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
    /// Whether some bytes were not text, and have become U+FFFD. They do no harm in a title or a
    /// header, so it is for the parser to call [`Self::reject_invalid_bytes`] on what it uses.
    pub has_invalid_bytes: bool,
}

impl Document {
    /// Creates a document from text that is already decoded.
    pub fn new(name: String, text: String) -> Self {
        Self {
            name,
            text,
            original_text: None,
            has_invalid_bytes: false,
        }
    }

    /// Reads and decodes all of `source`. At a terminal, first prompts the user to type `what`.
    pub fn read(mut source: Source, what: &str) -> Result<Self> {
        source.prompt_for(what);
        let mut bytes = Vec::new();
        let read = source
            .by_ref()
            .take(MAX_BYTES as u64 + 1)
            .read_to_end(&mut bytes);
        read.map_err(|cause| Error::io(&source.name, cause))?;
        Self::decode(source.name, bytes)
    }

    /// Decodes the `bytes` of the input with this `name`.
    pub fn decode(name: String, bytes: Vec<u8>) -> Result<Self> {
        if bytes.len() > MAX_BYTES {
            return Err(Location::whole(&name).error("more than 1 GiB of text", "at most that"));
        }
        let (mut text, has_invalid_bytes) = decode(bytes);
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        Ok(Self {
            has_invalid_bytes,
            ..Self::new(name, text)
        })
    }

    /// Decodes `bytes` into an unnamed document, in which U+FFFD is a character like any other.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Ok(Self::new(
            String::new(),
            Self::decode(String::new(), bytes.to_vec())?.text,
        ))
    }

    /// Returns an error if `part`, a slice of `self.text`, was not valid text.
    pub fn reject_invalid_bytes(&self, part: &str) -> Result<()> {
        match part.find(char::REPLACEMENT_CHARACTER) {
            Some(offset) if self.has_invalid_bytes => {
                Err(encoding_error(self.location_of(&part[offset..])))
            }
            _ => Ok(()),
        }
    }

    /// Returns an error if the text contains a zero byte. Decoding does not check this, because the
    /// output of a buggy student program may contain one and must still be read.
    pub fn reject_binary(&self) -> Result<()> {
        match self.text.find('\0') {
            Some(zero) => Err(encoding_error(self.location_of(&self.text[zero..]))),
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
        let error = || self.location_of(part).error(quote(part), expected);
        self.reject_invalid_bytes(part).err().unwrap_or_else(error)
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
