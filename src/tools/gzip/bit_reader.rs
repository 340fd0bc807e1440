//! Reading a stream by bits, lowest first.

use std::io::{ErrorKind, Read};

use super::error::{Corruption, GzipError, Result};

const CAPACITY: usize = 128 * 1024;

/// How many bytes a loop may look at, from the last at which a round may start: 8 that are
/// already loaded, and two refills.
pub const LOOK_AHEAD: usize = 32;

/// A buffered stream with a position in bits.
pub struct BitReader<'a> {
    input: &'a mut dyn Read,
    /// `buffer[..end]` has been read. Once the input has ended, zeros follow it.
    buffer: Vec<u8>,
    end: usize,
    has_ended: bool,
    /// Counted from the start of `buffer`; never past `end`.
    position: usize,
    /// How many bytes came before `buffer`.
    passed: u64,
}

/// Reads into `buffer` until it holds `wanted` bytes or the input ends. Returns how many it holds.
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
    /// A reader at the start of `input`.
    pub fn new(input: &'a mut dyn Read) -> Self {
        Self {
            input,
            buffer: vec![0; CAPACITY + LOOK_AHEAD],
            end: 0,
            has_ended: false,
            position: 0,
            passed: 0,
        }
    }

    /// The next 57 bits or more, without taking them; zeros past the end of the input.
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

    #[cold]
    fn refill(&mut self) -> Result<()> {
        let used = self.position / 8;
        self.buffer.copy_within(used..self.end, 0);
        self.end -= used;
        self.position %= 8;
        self.passed += used as u64;
        if !self.has_ended {
            let length =
                read_at_least(self.input, &mut self.buffer[self.end..CAPACITY], LOOK_AHEAD)?;
            self.end += length;
            self.has_ended = length < LOOK_AHEAD;
        }
        self.buffer[self.end..][..LOOK_AHEAD].fill(0);
        Ok(())
    }

    /// Takes `length` of the bits that have been looked at.
    #[inline]
    pub fn skip(&mut self, length: usize) -> Result<()> {
        if self.position + length > 8 * self.end {
            self.position = 8 * self.end;
            return Err(self.damaged(Corruption::Cut));
        }
        self.position += length;
        Ok(())
    }

    /// Takes a number of `length` bits, at most 32.
    #[inline]
    pub fn number(&mut self, length: u32) -> Result<usize> {
        let value = self.peek()? & ((1 << length) - 1);
        self.skip(length as usize)?;
        Ok(value as usize)
    }

    /// Drops what is left of the current byte.
    pub fn align(&mut self) {
        self.position = self.position.next_multiple_of(8);
    }

    /// Whether the input has no more bits.
    pub fn is_at_end(&mut self) -> Result<bool> {
        self.peek()?;
        Ok(self.position == 8 * self.end)
    }

    /// Takes between one and `most` bytes, from a position that is aligned.
    pub fn bytes(&mut self, most: usize) -> Result<&[u8]> {
        if self.is_at_end()? {
            return Err(self.damaged(Corruption::Cut));
        }
        let start = self.position / 8;
        let length = most.min(self.end - start);
        self.position += 8 * length;
        Ok(&self.buffer[start..][..length])
    }

    /// For a loop that then calls [`Self::skip`]: the buffer, the position in it, and the last
    /// byte at which a round may start, which is not before that position.
    pub fn at_hand(&mut self) -> Result<(&[u8], usize, usize)> {
        if self.position / 8 + LOOK_AHEAD > self.end {
            self.refill()?;
        }
        let last_start = self.end - if self.has_ended { 0 } else { LOOK_AHEAD };
        Ok((&self.buffer, self.position, last_start))
    }

    /// The error for `damage` found here.
    #[cold]
    pub fn damaged(&self, damage: Corruption) -> GzipError {
        GzipError::Damaged {
            offset: self.passed + self.position as u64 / 8,
            damage,
        }
    }
}
