//! Packing bits into bytes, lowest first.

use std::io::Write;
use std::iter::once;

use super::error::{GzipError, Result};
use super::format::Bits;

/// The most bits that can be stored at once: a word, less the low four that hold a length.
const MOST_AT_ONCE: u32 = 60;

/// Some bits at the top of a word, with their number in its lowest bits. One load of it then
/// serves a shift, a join and a sum.
#[derive(Clone, Copy)]
struct PackedBits(u64);

impl From<Bits> for PackedBits {
    fn from(Bits { value, length }: Bits) -> Self {
        Self(u64::from(value).rotate_right(length) | u64::from(length))
    }
}

/// The end of what has been written. It is `Copy`, so that a loop keeps it in registers.
#[derive(Clone, Copy, Default)]
struct WriteCursor {
    whole_bytes: usize,
    /// The latest bits, of which the top `count`, fewer than 8, do not yet make a byte.
    latest: u64,
    count: u32,
}

impl WriteCursor {
    /// Stores `entries` in one word if they fit, and says whether they did.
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
        let fits = count <= MOST_AT_ONCE;
        if fits {
            self.whole_bytes += count as usize / 8;
            (self.latest, self.count) = (latest, count % 8);
        }
        fits
    }

    /// Appends the codewords of `bytes`, with one store for each `GROUP` of them that fits.
    fn after_groups<const GROUP: usize>(
        mut self,
        buffer: &mut [u8],
        bytes: &[u8],
        code: &[PackedBits; 256],
    ) -> Self {
        let mut groups = bytes.chunks_exact(GROUP);
        loop {
            let misfit = groups
                .find(|group| !self.put(buffer, group.iter().map(|&byte| code[usize::from(byte)])));
            for &byte in misfit.unwrap_or(groups.remainder()) {
                self.put(buffer, once(code[usize::from(byte)]));
            }
            if misfit.is_none() {
                return self;
            }
        }
    }
}

/// A buffer of bits.
pub struct BitWriter {
    buffer: Vec<u8>,
    cursor: WriteCursor,
}

impl BitWriter {
    /// A writer for at most `capacity` bytes between drains.
    pub fn new(capacity: usize) -> Self {
        Self {
            buffer: vec![0; capacity + 8],
            cursor: WriteCursor::default(),
        }
    }

    /// Appends `bits`, at most 15.
    pub fn put(&mut self, bits: Bits) {
        self.cursor.put(&mut self.buffer, once(bits.into()));
    }

    /// Appends the codeword in `code` of each of `bytes`, about `total_bits` in all.
    /// Compression spends its time here.
    pub fn put_coded(&mut self, bytes: &[u8], code: &[Bits], total_bits: usize) {
        let code = &std::array::from_fn(|byte| code[byte].into());
        // As many at a time as will nearly always fit.
        self.cursor = if total_bits < 5 * bytes.len() {
            self.cursor.after_groups::<8>(&mut self.buffer, bytes, code)
        } else {
            self.cursor.after_groups::<5>(&mut self.buffer, bytes, code)
        };
    }

    /// Fills the last byte with zeros, and appends `bytes` as they are.
    pub fn put_aligned(&mut self, bytes: &[u8]) {
        self.put(Bits::number(0, (8 - self.cursor.count) % 8));
        self.buffer[self.cursor.whole_bytes..][..bytes.len()].copy_from_slice(bytes);
        self.cursor.whole_bytes += bytes.len();
    }

    /// Hands the whole bytes to `output`.
    pub fn drain(&mut self, output: &mut dyn Write) -> Result<()> {
        let length = std::mem::take(&mut self.cursor.whole_bytes);
        output
            .write_all(&self.buffer[..length])
            .map_err(GzipError::Write)
    }
}
