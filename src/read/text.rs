//! Text as a stream of characters. Encodings, line ends and positions are settled here,
//! once, for every reader.

use std::io::{self, Cursor, Read};
use std::mem;

use super::source::{Source, BUFFER_SIZE};
use super::utf16::Utf16;
use crate::error::{Error, Place, Position, Result};

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    Utf8,
    Utf16,
    /// Has no byte-order mark, but the zero bytes of UTF-16 or UTF-32.
    Unmarked,
}

/// Starts on a cache line, which speeds both the system's copy and the fast loop's loads.
#[repr(align(64))]
struct Aligned([u8; BUFFER_SIZE]);

/// UTF-8 or marked UTF-16, with every line end read as `\n`. It never waits for input
/// beyond the character it is asked for.
pub struct Text {
    source: Source,
    encoding: Encoding,
    /// `buffer[start..end]` has been read from the source and not yet handed out.
    buffer: Box<Aligned>,
    start: usize,
    end: usize,
    /// A terminal can be read again after its end, so the end is remembered.
    exhausted: bool,
    /// The last byte was CR, so an LF now belongs to the same line end.
    after_cr: bool,
    last: Position,
    next: Position,
}

impl Text {
    /// Starts reading `source`, past its byte-order mark if it has one.
    pub fn new(source: Source) -> Result<Self> {
        let mut text = Self {
            source,
            encoding: Encoding::Utf8,
            buffer: Box::new(Aligned([0; BUFFER_SIZE])),
            start: 0,
            end: 0,
            exhausted: false,
            after_cr: false,
            last: Position::START,
            next: Position::START,
        };
        if text.skip_mark(b"\xFF\xFE\0\0")? || text.skip_mark(b"\0\0\xFE\xFF")? {
            return Err(text.encoding_error("UTF-32"));
        } else if text.skip_mark(b"\xFF\xFE")? {
            text.switch_to_utf16(u16::from_le_bytes);
        } else if text.skip_mark(b"\xFE\xFF")? {
            text.switch_to_utf16(u16::from_be_bytes);
        } else if !text.skip_mark(b"\xEF\xBB\xBF")? {
            if let [1..=255, 0, _, 0, ..] | [0, _, 0, 1..=255, ..] = text.buffered() {
                text.encoding = Encoding::Unmarked;
            }
        }
        Ok(text)
    }

    fn skip_mark(&mut self, mark: &[u8]) -> Result<bool> {
        for length in 1..=mark.len() {
            if !self.fill(length)?.starts_with(&mark[..length]) {
                return Ok(false);
            }
        }
        self.start += mark.len();
        Ok(true)
    }

    fn switch_to_utf16(&mut self, code_unit: fn([u8; 2]) -> u16) {
        let unread = mem::replace(&mut self.source.reader, Box::new(io::empty()));
        let all = Cursor::new(self.buffered().to_vec()).chain(unread);
        self.source.reader = Box::new(Utf16::new(all, code_unit));
        (self.start, self.end, self.exhausted) = (0, 0, false);
        self.encoding = Encoding::Utf16;
    }

    /// The bytes at hand, after waiting for `wanted` of them or for the end of the input.
    /// `wanted` is at most [`BUFFER_SIZE`].
    #[inline]
    pub fn fill(&mut self, wanted: usize) -> Result<&[u8]> {
        while self.end - self.start < wanted && !self.exhausted {
            self.read_more()?;
        }
        Ok(self.buffered())
    }

    #[cold]
    fn read_more(&mut self) -> Result<()> {
        self.buffer.0.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        let length = self.source.read(&mut self.buffer.0[self.end..])?;
        self.end += length;
        self.exhausted = length == 0;
        Ok(())
    }

    fn buffered(&self) -> &[u8] {
        &self.buffer.0[self.start..self.end]
    }

    /// The last piece read from the source: a sample of the input that costs no waiting.
    pub fn sample(&self) -> &[u8] {
        &self.buffer.0[..self.end]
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
                self.start += 1;
                continue;
            }
            self.next.advance(is_line_end(byte));
            if !matches!(byte, 1..=0x7F) {
                return self.decode_unusual(byte).map(Some);
            }
            self.start += 1;
            return Ok(Some(if byte == b'\r' { '\n' } else { byte.into() }));
        }
    }

    fn decode_unusual(&mut self, first: u8) -> Result<char> {
        let length = first.leading_ones().clamp(1, 4) as usize;
        let bytes = self.fill(length)?.get(..length);
        let decoded = bytes.and_then(|bytes| std::str::from_utf8(bytes).ok()?.chars().next());
        self.start += decoded.map_or(1, char::len_utf8);
        let found = match (decoded, self.encoding) {
            (Some('\0') | None, Encoding::Unmarked) => {
                "the zero bytes of UTF-16 or UTF-32 without a byte-order mark".to_owned()
            }
            (Some(c), _) => return Ok(c),
            (None, Encoding::Utf16) => "half a UTF-16 character".to_owned(),
            (None, Encoding::Utf8) => {
                format!("the byte 0x{first:02X} of binary data or another encoding, such as Windows-1252")
            }
        };
        Err(self.encoding_error(&found))
    }

    fn encoding_error(&self, found: &str) -> Error {
        self.place()
            .error(found, "UTF-8, or UTF-16 with a byte-order mark")
            .hint("save the file as UTF-8; to code its bytes as they are, use --input bytes")
    }

    /// Passes over the next `length` bytes at hand, for a caller that has dealt with them in
    /// bulk. They are ASCII, and on their own hold `line_ends` line ends.
    pub fn skip_ascii(&mut self, length: usize, line_ends: u64) {
        let skipped = &self.buffer.0[self.start..][..length];
        let (Some(&first), Some(&last)) = (skipped.first(), skipped.last()) else {
            return;
        };
        if line_ends == 0 {
            self.next.column += length as u64;
        } else {
            let last_line = skipped.iter().rev().take_while(|&&byte| !is_line_end(byte));
            self.next.column = 1 + last_line.count() as u64;
            self.next.line += line_ends - u64::from(self.after_cr && first == b'\n');
        }
        self.after_cr = last == b'\r';
        self.start += length;
    }

    /// Passes over the LF of a CRLF whose CR has been handed out, so that the bytes at hand
    /// begin a line.
    pub fn finish_line_end(&mut self) -> Result<()> {
        if self.after_cr && self.fill(1)?.first() == Some(&b'\n') {
            self.start += 1;
        }
        self.after_cr = false;
        Ok(())
    }

    /// Discards the rest of the line, whatever it holds.
    pub fn skip_line(&mut self) -> Result<()> {
        while self
            .fill(1)?
            .first()
            .is_some_and(|&byte| !is_line_end(byte))
        {
            self.start += 1;
        }
        self.next_char().map(drop)
    }

    /// What messages call the input.
    pub fn name(&self) -> &str {
        &self.source.name
    }

    /// The position of the character last handed out, or of the end once that is reached.
    pub fn position(&self) -> Position {
        self.last
    }

    /// That position with the input's name.
    pub fn place(&self) -> Place {
        Place::at(self.name(), self.last)
    }
}

/// Whether `byte` is LF or CR.
pub fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}
