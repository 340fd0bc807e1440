//! Reads a stream bit by bit in DEFLATE's order: the least significant bit of each byte first.

use std::io::{ErrorKind, Read};

use super::error::{Corruption, GzipError, Result};

/// How many bytes of input are buffered.
const CAPACITY: usize = 128 * 1024;

/// How many bytes must be readable beyond the point where an iteration of a loop in
/// `decode_loops.rs` starts. This covers the 8 bytes that the loop has already loaded, and the two
/// 8-byte refills that one iteration can make.
pub const LOOK_AHEAD: usize = 32;

/// A buffered reader whose position is counted in bits.
pub struct BitReader<'a> {
    input: &'a mut dyn Read,
    /// `buffer[..end]` holds input. It is followed by [`LOOK_AHEAD`] zero bytes, so that a whole
    /// word can be loaded even at the end of the input.
    buffer: Vec<u8>,
    end: usize,
    /// Whether `input` has reached its end. The buffer may still hold unread bits.
    has_ended: bool,
    /// The offset in bits of the next unread bit in `buffer`; at most `8 * end`.
    position: usize,
    /// How many bytes of input have been discarded from the front of `buffer`.
    bytes_discarded: u64,
}

/// Reads into `buffer` until it holds at least `wanted` bytes or the input ends. Returns the number
/// of bytes read.
pub fn read_at_least(input: &mut dyn Read, buffer: &mut [u8], wanted: usize) -> Result<usize> {
    let mut filled = 0;
    while filled < wanted {
        match input.read(&mut buffer[filled..]) {
            Ok(0) => break,
            Ok(length) => filled += length,
            Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
            Err(cause) => return Err(GzipError::Read(cause)),
        }
    }
    Ok(filled)
}

impl<'a> BitReader<'a> {
    /// Creates a reader at the start of `input`.
    pub fn new(input: &'a mut dyn Read) -> Self {
        Self {
            input,
            buffer: vec![0; CAPACITY + LOOK_AHEAD],
            end: 0,
            has_ended: false,
            position: 0,
            bytes_discarded: 0,
        }
    }

    /// Returns at least the next 57 bits without consuming them. Bits past the end of the input
    /// read as zeros.
    #[inline]
    pub fn peek(&mut self) -> Result<u64> {
        if self.position / 8 + 8 > self.end {
            self.refill()?;
        }
        let word = self.buffer[self.position / 8..][..8]
            .try_into()
            .expect("eight bytes");
        Ok(u64::from_le_bytes(word) >> (self.position % 8))
    }

    /// Moves the unread bytes to the front of the buffer, and reads more input after them.
    #[cold]
    fn refill(&mut self) -> Result<()> {
        let used = self.position / 8;
        self.buffer.copy_within(used..self.end, 0);
        self.end -= used;
        self.position %= 8;
        self.bytes_discarded += used as u64;
        if !self.has_ended {
            let length =
                read_at_least(self.input, &mut self.buffer[self.end..CAPACITY], LOOK_AHEAD)?;
            self.end += length;
            self.has_ended = length < LOOK_AHEAD;
        }
        self.buffer[self.end..][..LOOK_AHEAD].fill(0);
        Ok(())
    }

    /// Consumes `length` bits that the caller has already examined, through [`Self::peek`] or
    /// [`Self::fill_buffer`]. Fails if that passes the end of the input.
    #[inline]
    pub fn skip(&mut self, length: usize) -> Result<()> {
        if self.position + length > 8 * self.end {
            self.position = 8 * self.end;
            return Err(self.corruption_error(Corruption::Truncated));
        }
        self.position += length;
        Ok(())
    }

    /// Reads an unsigned number of `length` bits. `length` must be at most 32.
    #[inline]
    pub fn read_bits(&mut self, length: u32) -> Result<usize> {
        let value = self.peek()? & ((1 << length) - 1);
        self.skip(length as usize)?;
        Ok(value as usize)
    }

    /// Skips to the next byte boundary, unless the position is already at one.
    pub fn align(&mut self) {
        self.position = self.position.next_multiple_of(8);
    }

    /// Checks whether all of the input has been consumed.
    pub fn is_at_end(&mut self) -> Result<bool> {
        self.peek()?;
        Ok(self.position == 8 * self.end)
    }

    /// Reads between 1 and `max_length` bytes, depending on how many are buffered. The position
    /// must be at a byte boundary. Fails at the end of the input.
    pub fn read_bytes(&mut self, max_length: usize) -> Result<&[u8]> {
        if self.is_at_end()? {
            return Err(self.corruption_error(Corruption::Truncated));
        }
        let start = self.position / 8;
        let length = max_length.min(self.end - start);
        self.position += 8 * length;
        Ok(&self.buffer[start..][..length])
    }

    /// Gives a decoding loop direct access to the buffer, refilling it first if necessary. The
    /// caller reports the bits that it consumed by calling [`Self::skip`].
    ///
    /// Returns the buffer, the current offset in bits, and the offset of the last byte at which the
    /// loop may start an iteration. The current offset is never beyond that byte.
    pub fn fill_buffer(&mut self) -> Result<(&[u8], usize, usize)> {
        if self.position / 8 + LOOK_AHEAD > self.end {
            self.refill()?;
        }
        let last_start = self.end - if self.has_ended { 0 } else { LOOK_AHEAD };
        Ok((&self.buffer, self.position, last_start))
    }

    /// Creates the error for `corruption` that was found at the current position.
    #[cold]
    pub fn corruption_error(&self, corruption: Corruption) -> GzipError {
        GzipError::Corrupt {
            offset: self.bytes_discarded + self.position as u64 / 8,
            damage: corruption,
        }
    }
}
