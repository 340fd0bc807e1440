//! Turns bytes into text: a whole file with [`decode`], or a stream with a [`TextReader`], which also
//! tracks line and column. Both take UTF-8, or UTF-16 with a byte-order mark, and guess nothing.
//!
//! Callers can take one character at a time with [`TextReader::next_char`]. For speed or to look
//! ahead, they can inspect the buffer with [`TextReader::fill`] and then call
//! [`TextReader::advance`].

use std::collections::VecDeque;
use std::io::{self, Cursor, Read};
use std::mem;

use super::extent::{is_line_end, TextExtent};
use super::source::Source;
use crate::lab;
use crate::lab::error::Position;
use crate::tools::error::{Error, ErrorCause, Location, Result};

/// The size of a read buffer: large enough to make system calls rare, and small enough to stay in
/// the processor's cache.
pub const BUFFER_SIZE: usize = 128 * 1024;

/// The byte-order mark (BOM), encoded as UTF-8.
pub const UTF8_BOM: &[u8] = "\u{feff}".as_bytes();

/// The hint for a file in an unsupported encoding.
const SAVE_AS_UTF8: &str = "save the file as UTF-8";

/// Decodes a whole file, which is UTF-8, or UTF-16 with a byte-order mark. The mark is dropped. Each
/// invalid sequence becomes U+FFFD, and the second result says whether there was one.
pub fn decode(bytes: Vec<u8>) -> (String, bool) {
    let read_unit = match bytes[..] {
        [0xFF, 0xFE, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] => u16::from_be_bytes,
        [0xEF, 0xBB, 0xBF, ..] => return decode_utf8(bytes[UTF8_BOM.len()..].to_vec()),
        _ => return decode_utf8(bytes),
    };
    // A final odd byte becomes a lone surrogate, which is invalid.
    let units = Vec::from_iter(
        bytes[2..]
            .chunks(2)
            .map(|pair| pair.try_into().map_or(0xDC00, read_unit)),
    );
    (
        String::from_utf16_lossy(&units),
        String::from_utf16(&units).is_err(),
    )
}

fn decode_utf8(bytes: Vec<u8>) -> (String, bool) {
    match String::from_utf8(bytes) {
        Ok(text) => (text, false),
        Err(error) => (String::from_utf8_lossy(error.as_bytes()).into_owned(), true),
    }
}

/// Reads UTF-8, or UTF-16 with a byte-order mark, and returns each LF, CR or CRLF as `\n`. On UTF-8
/// it never waits for more input than it was asked for, so it can be used at a terminal.
pub struct TextReader {
    /// Where the bytes come from.
    pub source: Source,
    /// The position of the character last returned, or of the end of the input once that is
    /// reached.
    pub last_position: Position,
    /// The position of the next character.
    pub next_position: Position,
    /// Whether the last byte was CR, so that an LF next would belong to the same line end.
    after_cr: bool,
    /// `buffer[start..end]` has been read from the source and not yet consumed.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// Whether the source has reached its end. The buffer may still hold bytes.
    exhausted: bool,
}

impl TextReader {
    /// Starts reading `source`, past its byte-order mark if it has one.
    pub fn new(source: Source) -> Result<Self> {
        let mut text = Self {
            source,

            last_position: Position::START,
            next_position: Position::START,
            after_cr: false,
            buffer: vec![0; BUFFER_SIZE],
            start: 0,
            end: 0,
            exhausted: false,
        };
        if text.begins_with(b"\xFF\xFE")? || text.begins_with(b"\xFE\xFF")? {
            text.switch_to_utf16();
        } else if text.begins_with(UTF8_BOM)? {
            text.consume(UTF8_BOM.len());
        }
        Ok(text)
    }

    /// Checks whether the input begins with `mark`. Compares one byte at a time, so as not to block
    /// on a typed line that is shorter than the mark.
    fn begins_with(&mut self, mark: &[u8]) -> Result<bool> {
        for length in 1..=mark.len() {
            if !self.fill(length)?.starts_with(&mark[..length]) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Replaces the source with one that converts the input, including the bytes already buffered,
    /// from UTF-16 to UTF-8.
    fn switch_to_utf16(&mut self) {
        let name = self.source.name.clone();
        let unread = mem::replace(&mut self.source, Source::from_bytes(&name, b""));
        let all = Cursor::new(self.buffered().to_vec()).chain(unread);
        let decoder = Utf16Decoder(lab::text::Text::new(all), VecDeque::new());
        self.source = Source::new(name, /* is_terminal */ false, decoder);
        self.start = 0;
        self.end = 0;
        self.exhausted = false;
    }

    /// Returns the next character, or `None` at the end. After a decoding error, the next call
    /// continues past the bad byte.
    #[inline]
    pub fn next_char(&mut self) -> Result<Option<char>> {
        loop {
            self.last_position = self.next_position;
            let Some(&byte) = self.fill(1)?.first() else {
                return Ok(None);
            };
            let after_cr = mem::replace(&mut self.after_cr, byte == b'\r');
            if after_cr && byte == b'\n' {
                self.consume(1);
                continue;
            }
            self.next_position.advance(is_line_end(byte));
            if !matches!(byte, 1..=0x7F) {
                return self.decode_multibyte_or_nul(byte).map(Some);
            }
            self.consume(1);
            return Ok(Some(if byte == b'\r' { '\n' } else { byte.into() }));
        }
    }

    /// Decodes and consumes the character whose `first` byte is zero or not ASCII. No text has a zero
    /// byte, so that is an error too: it is a sign of binary data, or of UTF-16 without its mark.
    fn decode_multibyte_or_nul(&mut self, first: u8) -> Result<char> {
        // In UTF-8, the number of leading ones in the first byte is the length of the character.
        let length = first.leading_ones().clamp(1, 4) as usize;
        let bytes = self.fill(length)?.get(..length);
        let decoded = bytes.and_then(|bytes| std::str::from_utf8(bytes).ok()?.chars().next());
        self.consume(decoded.map_or(1, char::len_utf8));
        match decoded {
            Some(c) if c != '\0' => Ok(c),
            _ => Err(encoding_error(self.location())),
        }
    }

    /// Discards the rest of the line and its line end, without checking the encoding.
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

    /// Returns the file name, line and column of the character last returned.
    pub fn location(&self) -> Location {
        Location::at(&self.source.name, self.last_position)
    }

    /// Returns the bytes that are buffered and not yet consumed.
    fn buffered(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Reads until `wanted` bytes are buffered or the input ends, and returns all the buffered
    /// bytes. `wanted` must be at most [`BUFFER_SIZE`].
    #[inline]
    pub fn fill(&mut self, wanted: usize) -> Result<&[u8]> {
        while self.end - self.start < wanted && !self.exhausted {
            self.read_more()?;
        }
        Ok(self.buffered())
    }

    /// Discards `length` buffered bytes without updating the line and column.
    pub fn consume(&mut self, length: usize) {
        self.start += length;
    }

    /// Discards the buffered bytes that `extent` measures, and moves the line and column past them.
    pub fn advance(&mut self, extent: TextExtent) {
        let all = TextExtent::up_to(self.next_position, self.after_cr).followed_by(extent);
        self.next_position = all.end();
        self.after_cr = all.ends_with_cr;
        self.consume(extent.length as usize);
    }

    /// Skips the LF of a CRLF whose CR has already been returned, so that the buffered bytes begin
    /// with the next line.
    pub fn finish_line_end(&mut self) -> Result<()> {
        if self.after_cr && self.fill(1)?.first() == Some(&b'\n') {
            self.consume(1);
        }
        self.after_cr = false;
        Ok(())
    }

    /// Moves the unconsumed bytes to the front of the buffer, and reads once from the source.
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

/// Builds the error for bytes that are not text.
pub fn encoding_error(location: Location) -> Error {
    Error::from(ErrorCause::Encoding(location)).with_hint(SAVE_AS_UTF8)
}

/// Extends the hint of an encoding error to suggest `--input bytes`, and returns other errors
/// unchanged. Meant for errors in a command's FILE, the only input that the option applies to.
pub fn suggest_input_bytes(error: Error) -> Error {
    match *error.cause {
        ErrorCause::Encoding(..) => error.with_hint(format!(
            "{SAVE_AS_UTF8}; to code its bytes as they are, use --input bytes"
        )),
        _ => error,
    }
}

/// An adapter that converts UTF-16 to UTF-8. It holds the lab's decoder, and the converted bytes
/// that have not been read yet.
struct Utf16Decoder<R>(lab::text::Text<R>, VecDeque<u8>);

impl<R: Read> Read for Utf16Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Self(text, decoded) = self;
        while decoded.len() < buffer.len() {
            match text.next_char() {
                Ok(Some(c)) => decoded.extend(c.encode_utf8(&mut [0; 4]).bytes()),
                Ok(None) => break,
                Err(lab::error::Error::Io(cause)) => return Err(cause),
                // 0xFF is never valid in UTF-8, so `TextReader` will report an error at this
                // position.
                Err(_) => decoded.push_back(0xFF),
            }
        }
        decoded.read(buffer)
    }
}
