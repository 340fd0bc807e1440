//! A textual input held whole, for readers that must look ahead and back.

use std::fmt::Display;
use std::io::Read;

use super::slices::offset_in;
use super::source::Source;
use super::text::{Encoding, TextReader};
use crate::lab::error::Position;
use crate::tools::error::WithWarnings;
use crate::tools::error::{Error, Location, Result, Warning};
use crate::tools::phrasing::quote;

/// The longest a list of weights, a table or an answer may be.
pub const MAX_BYTES: usize = 1 << 30;

/// What Windows-1252 has at 0x80 to 0x9F, with U+FFFD where it has nothing. Above, it is Unicode.
const WINDOWS_1252: &str = "€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";

/// The start of an input, or all of it, with every line end as `\n`.
#[derive(Clone)]
pub struct Document {
    /// What messages call it.
    pub name: String,
    /// Its characters.
    pub text: String,
    /// The text before its wrappers came off, if any did. Positions are those in it.
    pub as_written: Option<String>,
}

impl Document {
    /// The document called `name` that holds `text`.
    pub fn new(name: String, text: String) -> Self {
        Self {
            name,
            text,
            as_written: None,
        }
    }

    /// Reads all of `source`. At a keyboard, it first asks for `what`.
    pub fn read(source: Source, what: &str) -> Result<WithWarnings<Self>> {
        source.prompt_for(what);
        let mut text = TextReader::new(source)?;
        let mut bytes = text.fill(1)?.to_vec();
        // A binary file is known by its start, and need not be read to its end.
        let is_binary = bytes.contains(&0)
            && std::str::from_utf8(&bytes).is_err_and(|it| it.error_len().is_some());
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

    /// The text that `bytes` are, with no name and no warnings.
    pub fn of_bytes(bytes: &[u8]) -> Result<Self> {
        let (document, _) = Self::read(Source::of_bytes("", bytes), "")?;
        Ok(document)
    }

    /// The document that `bytes` make, which were taken from the start of `text`.
    pub fn decode(text: &TextReader, mut bytes: Vec<u8>) -> Result<WithWarnings<Self>> {
        let name = text.source.name.clone();
        if bytes.len() > MAX_BYTES {
            return Err(Location::whole(&name).error("more than 1 GiB of text", "at most that"));
        }
        if bytes.contains(&b'\r') {
            unify_line_ends(&mut bytes);
        }
        let (bytes, valid) = match String::from_utf8(bytes) {
            Ok(all) if text.encoding != Encoding::Unmarked => {
                return Ok((Self::new(name, all), Vec::new()))
            }
            Ok(all) => {
                let first_zero = all.find('\0').unwrap_or(0);
                (all.into_bytes(), first_zero)
            }
            Err(fault) => {
                let valid = fault.utf8_error().valid_up_to();
                (fault.into_bytes(), valid)
            }
        };
        let start = Self::new(name, String::from_utf8_lossy(&bytes[..valid]).into_owned());
        let place = start.place_of(&start.text[valid..]);
        // UTF-8 with a broken byte is not Windows-1252 either.
        if text.encoding != Encoding::Utf8 || !start.text.is_ascii() || bytes.contains(&0) {
            return Err(text
                .encoding
                .bad_byte(bytes.get(valid).copied().unwrap_or(0), place));
        }
        let document = Self::new(
            start.name,
            bytes.into_iter().map(from_windows_1252).collect(),
        );
        Ok((
            document,
            vec![place.warning("this is not UTF-8, and is read as Windows-1252")],
        ))
    }

    /// An error, if the text holds a zero byte. Only a faulty program's output may.
    pub fn refuse_binary(&self) -> Result<()> {
        match self.text.find('\0') {
            Some(zero) => Err(self
                .place_of(&self.text[zero..])
                .error("a zero byte, as in a binary file", "text")),
            None => Ok(()),
        }
    }

    /// How many bytes come before `part`, a slice of this document's text.
    pub fn offset_of(&self, part: &str) -> usize {
        offset_in(&self.text, part)
    }

    /// Where `part`, a slice of this document's text, begins. Takes time linear in the text.
    pub fn position_of(&self, part: &str) -> Position {
        let before = &self.text[..self.offset_of(part)];
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        let lines_above = before.matches('\n').count();
        let mut column = before[line_start..].chars().count();
        if let Some(line) = self
            .as_written
            .as_ref()
            .and_then(|it| it.lines().nth(lines_above))
        {
            // Characters have only been taken out of the line, so the rest are found in turn.
            let mut written = line.chars().enumerate();
            for kept in self.text[line_start..].chars().take(column + 1) {
                column = written
                    .find(|&(_, c)| c == kept)
                    .map_or(column, |(at, _)| at);
            }
        }
        Position {
            line: 1 + lines_above as u64,
            column: 1 + column as u64,
        }
    }

    /// That position with the document's name.
    pub fn place_of(&self, part: &str) -> Location {
        Location::at(&self.name, self.position_of(part))
    }

    /// The error for finding `part`, a slice of this document's text, where `expected` belongs.
    pub fn unexpected(&self, part: &str, expected: impl Display) -> Error {
        self.place_of(part).error(quote(part), expected)
    }

    /// The warning that `part`, a slice of this document's text, `is` something.
    pub fn remark(&self, part: &str, is: &str) -> Warning {
        self.place_of(part).warning(format!("{} {is}", quote(part)))
    }

    /// The error for a document that ends before `expected`.
    pub fn ends_early(&self, found: impl Display, expected: impl Display) -> Error {
        let end = self.text.trim_end().len();
        self.place_of(&self.text[end..]).error(found, expected)
    }
}

/// Makes LF of each CRLF and each CR.
fn unify_line_ends(bytes: &mut Vec<u8>) {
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
