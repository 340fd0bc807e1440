//! Packs bits into bytes in DEFLATE's order, starting with the least significant bit of each byte.
//!
//! This is the compressor's inner loop. For speed, it combines several codewords in a 64-bit word
//! and writes them with a single store.

use std::array;
use std::io::Write;
use std::iter::once;
use std::mem;

use super::error::{GzipError, Result};
use super::format::Bits;

/// The most bits that one store can write. The lowest 4 bits of the 64-bit word are unusable,
/// because the lengths in [`PackedBits`] are ORed into them.
const MAX_BITS_PER_STORE: u32 = 60;

/// Up to 15 bits of output in the top of a word, with their count in the lowest 4 bits. A single
/// load thus gives the inner loop both the bits to append and the amount to shift by.
#[derive(Clone, Copy)]
struct PackedBits(u64);

impl From<Bits> for PackedBits {
    fn from(Bits { value, length }: Bits) -> Self {
        Self(u64::from(value).rotate_right(length) | u64::from(length))
    }
}

/// The write position in the output buffer. It is `Copy` so that a loop can keep it in registers.
#[derive(Clone, Copy, Default)]
struct WriteCursor {
    /// The number of complete bytes in the buffer.
    whole_bytes: usize,
    /// The most recently written bits, with the newest at the top of the word.
    latest: u64,
    /// How many of the top bits of `latest` do not yet form a complete byte; always below 8.
    count: u32,
}

impl WriteCursor {
    /// Appends all of `entries` with a single store and returns `true`. If they do not fit in one
    /// word, returns `false` and leaves the cursor unchanged.
    #[inline]
    fn put(&mut self, buffer: &mut [u8], entries: impl Iterator<Item = PackedBits>) -> bool {
        let mut joined = 0u64;
        let mut length = 0;
        for PackedBits(entry) in entries {
            joined = joined.wrapping_shr(entry as u32) | entry;
            length += entry as u32;
        }
        let latest = self.latest.wrapping_shr(length) | joined;
        let count = self.count + length;
        let unwritten = latest.wrapping_shr(count.wrapping_neg());
        buffer[self.whole_bytes..self.whole_bytes + 8].copy_from_slice(&unwritten.to_le_bytes());
        let fits = count <= MAX_BITS_PER_STORE;
        if fits {
            self.whole_bytes += count as usize / 8;
            (self.latest, self.count) = (latest, count % 8);
        }
        fits
    }

    /// Appends the codewords of `bytes`, `GROUP` at a time, and returns the advanced cursor. A
    /// group that does not fit in one word is written one codeword at a time, as are leftover
    /// bytes.
    fn put_groups<const GROUP: usize>(
        mut self,
        buffer: &mut [u8],
        bytes: &[u8],
        code: &[PackedBits; 256],
    ) -> Self {
        let mut groups = bytes.chunks_exact(GROUP);
        loop {
            let oversized_group = groups
                .find(|group| !self.put(buffer, group.iter().map(|&byte| code[usize::from(byte)])));
            for &byte in oversized_group.unwrap_or(groups.remainder()) {
                self.put(buffer, once(code[usize::from(byte)]));
            }
            if oversized_group.is_none() {
                return self;
            }
        }
    }
}

/// Collects bits in a buffer of fixed size until they are flushed to an output stream.
pub struct BitWriter {
    buffer: Vec<u8>,
    cursor: WriteCursor,
}

impl BitWriter {
    /// Creates a writer that can hold `capacity` bytes between calls to [`Self::flush_to`].
    pub fn new(capacity: usize) -> Self {
        Self {
            // Every store writes a whole 8-byte word, even at the end of the data.
            buffer: vec![0; capacity + 8],
            cursor: WriteCursor::default(),
        }
    }

    /// Appends `bits`, which must be at most 15 bits long.
    pub fn put(&mut self, bits: Bits) {
        self.cursor.put(&mut self.buffer, once(bits.into()));
    }

    /// Appends the codeword `code[byte]` for each of `bytes`. Compression spends most of its time
    /// here. `total_bits` is the approximate size of the result, and affects only speed.
    pub fn put_coded(&mut self, bytes: &[u8], code: &[Bits], total_bits: usize) {
        let code = &array::from_fn(|byte| code[byte].into());
        // Choose a group size that nearly always fits in one word: 8 codewords if they average
        // under 5 bits, and otherwise 5.
        self.cursor = if total_bits < 5 * bytes.len() {
            self.cursor.put_groups::<8>(&mut self.buffer, bytes, code)
        } else {
            self.cursor.put_groups::<5>(&mut self.buffer, bytes, code)
        };
    }

    /// Pads the output with zero bits to a byte boundary, and then appends `bytes` unchanged.
    pub fn put_aligned(&mut self, bytes: &[u8]) {
        self.put(Bits::number(0, (8 - self.cursor.count) % 8));
        self.buffer[self.cursor.whole_bytes..][..bytes.len()].copy_from_slice(bytes);
        self.cursor.whole_bytes += bytes.len();
    }

    /// Writes the complete bytes to `output` and empties the buffer. The bits of an incomplete last
    /// byte are kept for the next write.
    pub fn flush_to(&mut self, output: &mut dyn Write) -> Result<()> {
        let length = mem::take(&mut self.cursor.whole_bytes);
        output
            .write_all(&self.buffer[..length])
            .map_err(GzipError::Write)
    }
}
