//! A textual input held whole, for readers that must look ahead and back.

use super::source::Source;
use super::text::Text;
use crate::error::{Error, Place, Position, Result};
use crate::problem::escape::quote;

/// The longest a list of weights, a table or an answer may be.
const MAX_BYTES: usize = 1 << 30;

/// The start of an input, or all of it, with every line end as `\n`.
pub struct Document {
    /// What messages call it.
    pub name: String,
    /// Its characters.
    pub text: String,
}

impl Document {
    /// Reads all of `source`. At a keyboard, it first asks for `what`.
    pub fn read(source: Source, what: &str) -> Result<Self> {
        source.prompt_for(what);
        let mut text = Text::new(source)?;
        let mut document = Self::of(&text);
        while document.read_on(&mut text, is_plain)? {}
        Ok(document)
    }

    /// An empty document, to be filled from the start of `text`.
    pub fn of(text: &Text) -> Self {
        Self {
            name: text.name().to_owned(),
            text: String::new(),
        }
    }

    /// Appends the next line of `text`. Returns whether it had a line end.
    pub fn read_line(&mut self, text: &mut Text) -> Result<bool> {
        self.read_on(text, |byte| is_plain(byte) && byte != b'\n')
    }

    /// Appends up to a line end that is not `in_bulk`. Returns whether there was one.
    fn read_on(&mut self, text: &mut Text, in_bulk: impl Fn(u8) -> bool) -> Result<bool> {
        loop {
            text.finish_line_end()?;
            let bytes = text.fill(1)?;
            let length = bytes.iter().take_while(|&&byte| in_bulk(byte)).count();
            let plain = std::str::from_utf8(&bytes[..length]).expect("plain bytes are ASCII");
            let line_ends = plain.bytes().filter(|&byte| byte == b'\n').count();
            self.text.push_str(plain);
            text.skip_ascii(length, line_ends as u64);

            let Some(c) = text.next_char()? else {
                return Ok(false);
            };
            if c == '\0' {
                return Err(text
                    .place()
                    .error("a zero byte, as in a binary file", "text"));
            } else if self.text.len() >= MAX_BYTES {
                return Err(text
                    .place()
                    .error("more than 1 GiB of text", "at most that"));
            }
            self.text.push(c);
            if c == '\n' {
                return Ok(true);
            }
        }
    }

    /// Where `part`, a slice of this document's text, begins. Takes time linear in the text.
    pub fn place_of(&self, part: &str) -> Place {
        Place::at(&self.name, self.locator()(part))
    }

    /// Finds where slices of this document's text begin, in one pass if they come in order.
    pub fn locator(&self) -> impl FnMut(&str) -> Position + '_ {
        let (mut reached, mut position) = (0, Position::START);
        move |part| {
            let offset = part.as_ptr() as usize - self.text.as_ptr() as usize;
            if offset < reached {
                (reached, position) = (0, Position::START);
            }
            self.text[reached..offset]
                .chars()
                .for_each(|c| position.advance(c == '\n'));
            reached = offset;
            position
        }
    }

    /// The error for finding `part`, a slice of this document's text, where `expected` belongs.
    pub fn unexpected(&self, part: &str, expected: impl ToString) -> Error {
        self.place_of(part).error(quote(part), expected)
    }

    /// The error for a document that ends before `expected`.
    pub fn ends_early(&self, found: impl ToString, expected: impl ToString) -> Error {
        let end = self.text.trim_end().len();
        self.place_of(&self.text[end..]).error(found, expected)
    }
}

/// Whether `byte` is a character that needs no decoding and no check.
fn is_plain(byte: u8) -> bool {
    !matches!(byte, 0 | b'\r' | 0x80..)
}
