//! Decodes bytes into characters. The input is UTF-8, or UTF-16 with a byte-order mark, which is
//! what PowerShell's `>` writes.

use std::io::{self, BufRead, BufReader, Read};

use super::error::{Error, Position};

/// Turns two bytes of UTF-16 into one code unit, in one of the two byte orders.
type ByteOrder = fn([u8; 2]) -> u16;

/// Reads text one character at a time, and never waits for input beyond that character.
pub struct Text<R> {
    input: BufReader<R>,
    utf16: Option<ByteOrder>,
    previous: Option<char>,
    /// Where the character last read stands.
    pub position: Position,
}

impl<R: Read> Text<R> {
    /// The text of `input`, none of which is read yet.
    pub fn new(input: R) -> Self {
        Self {
            input: BufReader::new(input),
            utf16: None,
            previous: None,
            position: Position { line: 1, column: 0 },
        }
    }

    /// The next character, or `None` at the end. LF, CRLF and CR are all read as `\n`.
    pub fn next_char(&mut self) -> Result<Option<char>, Error> {
        // If decoding fails below, the invalid bytes count as a space when the next call resumes.
        let previous = self.previous.replace(' ');
        if let Some('\r' | '\n') = previous {
            self.position.line += 1;
            self.position.column = 0;
        }
        self.position.column += 1;
        let mut next = self.decode(previous.is_none())?;
        // Neither a byte-order mark nor the second half of a CRLF is a character of its own.
        if let (None, Some('\u{feff}')) | (Some('\r'), Some('\n')) = (previous, next) {
            next = self.decode(false)?;
        }
        self.previous = next;
        Ok(next.map(|c| if c == '\r' { '\n' } else { c }))
    }

    /// The next character, if all of it has already arrived.
    pub fn peek(&self) -> Option<char> {
        let mut arrived = Text::new(self.input.buffer());
        arrived.utf16 = self.utf16;
        arrived.decode(false).ok()?
    }

    fn decode(&mut self, is_first: bool) -> Result<Option<char>, Error> {
        let Some(byte) = self.next_byte_if(|_| true)? else {
            return Ok(None);
        };
        let decoded = match (self.utf16, byte) {
            (Some(order), _) => self.decode_utf16(byte, order)?,
            (None, 0x00..=0x7F) => Some(char::from(byte)),
            // 0xFF and 0xFE never occur in UTF-8. As a pair, they are UTF-16's byte-order mark.
            (None, 0xFF) if is_first => self.begin_utf16(0xFE, u16::from_le_bytes)?,
            (None, 0xFE) if is_first => self.begin_utf16(0xFF, u16::from_be_bytes)?,
            (None, _) => self.decode_utf8(byte)?,
        };
        decoded.map(Some).ok_or(Error::NotText(self.position))
    }

    /// Switches to UTF-16 and returns the byte-order mark, if the mark's `second` byte comes next.
    fn begin_utf16(&mut self, second: u8, order: ByteOrder) -> io::Result<Option<char>> {
        self.utf16 = self.next_byte_if(|byte| byte == second)?.map(|_| order);
        Ok(self.utf16.map(|_| '\u{feff}'))
    }

    /// Decodes a multi-byte UTF-8 character. The number of leading ones in its `first` byte is its
    /// length in bytes, and each remaining byte has the form `10xxxxxx`.
    fn decode_utf8(&mut self, first: u8) -> io::Result<Option<char>> {
        let mut bytes = vec![first];
        for _ in 1..first.leading_ones() {
            bytes.extend(self.next_byte_if(|byte| byte >> 6 == 0b10)?);
        }
        Ok(String::from_utf8(bytes).ok().and_then(|mut c| c.pop()))
    }

    /// A character is two bytes, or four if the first two are a surrogate.
    fn decode_utf16(&mut self, first: u8, order: ByteOrder) -> io::Result<Option<char>> {
        let mut bytes = vec![first];
        while let Some(byte) = self.next_byte_if(|_| true)? {
            bytes.push(byte);
            let units = bytes.chunks_exact(2).map(|two| order([two[0], two[1]]));
            let decoded = char::decode_utf16(units).next().and_then(Result::ok);
            if decoded.is_some() || bytes.len() == 4 {
                return Ok(decoded);
            }
        }
        Ok(None)
    }

    fn next_byte_if(&mut self, is_wanted: impl Fn(u8) -> bool) -> io::Result<Option<u8>> {
        let next = self.input.fill_buf()?.first().copied();
        let wanted = next.filter(|&byte| is_wanted(byte));
        self.input.consume(usize::from(wanted.is_some()));
        Ok(wanted)
    }
}
