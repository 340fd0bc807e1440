//! Text by the character or in bulk, for readers that look ahead. All of it becomes UTF-8.

use std::collections::VecDeque;
use std::io::{self, Cursor, Read};
use std::mem;

use super::extent::{is_line_end, TextExtent};
use super::source::Source;
use crate::lab;
use crate::lab::error::Position;
use crate::tools::error::{Error, ErrorCause, Location, Result};

/// Large enough to make system calls rare, small enough to stay in the processor's cache.
pub const BUFFER_SIZE: usize = 128 * 1024;

/// The byte-order mark, as UTF-8 has it.
pub const UTF8_MARK: &[u8] = "\u{feff}".as_bytes();

/// The advice for a file in any other encoding.
const SAVE_AS_UTF8: &str = "save the file as UTF-8";

/// What the first bytes of a text say of the rest.
#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    /// With or without a byte-order mark.
    Utf8,
    /// With a byte-order mark.
    Utf16,
    /// Has no byte-order mark, but the zero bytes of UTF-16 or UTF-32.
    Unmarked,
}

/// UTF-8 or marked UTF-16, with every line end read as `\n`. It never waits for input
/// beyond the character that it is asked for.
pub struct TextReader {
    /// Where the bytes come from.
    pub source: Source,
    /// How they were saved. In the buffer, UTF-16 has already become UTF-8.
    pub encoding: Encoding,
    /// The position of the character last handed out, or of the end once that is reached.
    pub last: Position,
    /// The position of the next character.
    pub next: Position,
    /// The last byte was CR, so an LF now belongs to the same line end.
    after_cr: bool,
    /// `buffer[start..end]` has been read from the source and not yet handed out.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    exhausted: bool,
}

impl TextReader {
    /// Starts reading `source`, past its byte-order mark if it has one.
    pub fn new(source: Source) -> Result<Self> {
        let mut text = Self {
            source,
            encoding: Encoding::Utf8,
            last: Position::START,
            next: Position::START,
            after_cr: false,
            buffer: vec![0; BUFFER_SIZE],
            start: 0,
            end: 0,
            exhausted: false,
        };
        if text.begins_with(b"\xFF\xFE\0\0")? || text.begins_with(b"\0\0\xFE\xFF")? {
            return Err(not_text(text.place(), "UTF-32"));
        } else if text.begins_with(b"\xFF\xFE")? || text.begins_with(b"\xFE\xFF")? {
            text.switch_to_utf16();
        } else if text.begins_with(UTF8_MARK)? {
            text.consume(UTF8_MARK.len());
        } else if let [1..=255, 0, _, 0, ..] | [0, _, 0, 1..=255, ..] = text.at_hand() {
            text.encoding = Encoding::Unmarked;
        }
        Ok(text)
    }

    /// Compares byte by byte, so as not to wait for more than a short input has.
    fn begins_with(&mut self, mark: &[u8]) -> Result<bool> {
        for length in 1..=mark.len() {
            if !self.fill(length)?.starts_with(&mark[..length]) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn switch_to_utf16(&mut self) {
        let name = self.source.name.clone();
        let unread = mem::replace(&mut self.source, Source::of_bytes(&name, b""));
        let all = Cursor::new(self.at_hand().to_vec()).chain(unread);
        let decoder = Utf16(lab::text::Text::new(all), VecDeque::new());
        self.source = Source::new(name, false, decoder);
        self.start = 0;
        self.end = 0;
        self.exhausted = false;
        self.encoding = Encoding::Utf16;
    }

    /// The next character, or `None` at the end. After an error it goes on past the bad byte.
    #[inline]
    pub fn next_char(&mut self) -> Result<Option<char>> {
        loop {
            self.last = self.next;
            let Some(&byte) = self.fill(1)?.first() else {
                return Ok(None);
            };
            let after_cr = mem::replace(&mut self.after_cr, byte == b'\r');
            if after_cr && byte == b'\n' {
                self.consume(1);
                continue;
            }
            self.next.advance(is_line_end(byte));
            if !matches!(byte, 1..=0x7F) {
                return self.decode_unusual(byte).map(Some);
            }
            self.consume(1);
            return Ok(Some(if byte == b'\r' { '\n' } else { byte.into() }));
        }
    }

    /// In UTF-8, the leading ones of a character's first byte count its bytes.
    fn decode_unusual(&mut self, first: u8) -> Result<char> {
        let length = first.leading_ones().clamp(1, 4) as usize;
        let bytes = self.fill(length)?.get(..length);
        let decoded = bytes.and_then(|bytes| std::str::from_utf8(bytes).ok()?.chars().next());
        self.consume(decoded.map_or(1, char::len_utf8));
        match decoded {
            Some(c) if c != '\0' || self.encoding != Encoding::Unmarked => Ok(c),
            _ => Err(self.encoding.bad_byte(first, self.place())),
        }
    }

    /// Discards the rest of the line, whatever it holds.
    pub fn skip_line(&mut self) -> Result<()> {
        while self
            .fill(1)?
            .first()
            .is_some_and(|&byte| !is_line_end(byte))
        {
            self.consume(1);
        }
        self.next_char().map(drop)
    }

    /// The input's name, and the position of the character last handed out.
    pub fn place(&self) -> Location {
        Location::at(&self.source.name, self.last)
    }

    /// The bytes that can be looked at without waiting.
    fn at_hand(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// The bytes at hand, after waiting for `wanted` of them or for the end of the input.
    /// `wanted` is at most [`BUFFER_SIZE`].
    #[inline]
    pub fn fill(&mut self, wanted: usize) -> Result<&[u8]> {
        while self.end - self.start < wanted && !self.exhausted {
            self.read_more()?;
        }
        Ok(self.at_hand())
    }

    /// Drops `length` of the bytes at hand. The position is the caller's to move.
    pub fn consume(&mut self, length: usize) {
        self.start += length;
    }

    /// Drops the bytes of `extent`, which are at hand, and moves the position past them.
    pub fn pass(&mut self, extent: TextExtent) {
        let all = TextExtent::up_to(self.next, self.after_cr).then(extent);
        self.next = all.end();
        self.after_cr = all.ends_with_cr;
        self.consume(extent.length as usize);
    }

    /// Passes over the LF of a CRLF whose CR has been handed out, so that the bytes at hand
    /// begin a line.
    pub fn finish_line_end(&mut self) -> Result<()> {
        if self.after_cr && self.fill(1)?.first() == Some(&b'\n') {
            self.consume(1);
        }
        self.after_cr = false;
        Ok(())
    }

    #[cold]
    fn read_more(&mut self) -> Result<()> {
        self.buffer.copy_within(self.start..self.end, 0);
        self.end -= self.start;
        self.start = 0;
        let read = self.source.read(&mut self.buffer[self.end..]);
        let length = read.map_err(|cause| Error::io(&self.source.name, cause))?;
        self.end += length;
        self.exhausted = length == 0;
        Ok(())
    }
}

impl Encoding {
    /// The error for a `byte` that makes no character, by its likeliest cause.
    pub fn bad_byte(self, byte: u8, place: Location) -> Error {
        let found = match self {
            Self::Utf8 => format!(
                "the byte 0x{byte:02X} of binary data or another encoding, such as Windows-1252"
            ),
            Self::Utf16 => "half a UTF-16 character".to_owned(),
            Self::Unmarked => {
                "the zero bytes of UTF-16 or UTF-32 without a byte-order mark".to_owned()
            }
        };
        not_text(place, &found)
    }
}

/// The error for a text in which this was `found` at `place`.
pub fn not_text(place: Location, found: &str) -> Error {
    Error::from(ErrorCause::Encoding(place, found.to_owned())).hint(SAVE_AS_UTF8)
}

/// For an error in reading FILE: if the encoding is to blame, there is one more way out.
pub fn or_as_bytes(error: Error) -> Error {
    match *error.fault {
        ErrorCause::Encoding(..) => error.hint(format!(
            "{SAVE_AS_UTF8}; to code its bytes as they are, use --input bytes"
        )),
        _ => error,
    }
}

/// UTF-16 as the lab decodes it, and the UTF-8 that is not yet handed on.
struct Utf16<R>(lab::text::Text<R>, VecDeque<u8>);

impl<R: Read> Read for Utf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Self(text, decoded) = self;
        while decoded.len() < buffer.len() {
            match text.next_char() {
                Ok(Some(c)) => decoded.extend(c.encode_utf8(&mut [0; 4]).bytes()),
                Ok(None) => break,
                Err(lab::error::Error::Io(cause)) => return Err(cause),
                // This is not UTF-8 either, so the fault is reported at its place.
                Err(_) => decoded.push_back(0xFF),
            }
        }
        decoded.read(buffer)
    }
}
