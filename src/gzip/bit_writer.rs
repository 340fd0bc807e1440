//! Packing bits into bytes, lowest first.

use std::io::Write;

use super::format::Bits;
use super::trouble::{Result, Trouble};

/// The most bits that one store can add to a byte that is partly filled.
const MOST_AT_ONCE: u32 = 56;

/// How many codewords are joined for one store. So many rarely pass [`MOST_AT_ONCE`].
const GROUP: usize = 6;

/// The end of what has been written. A small `Copy` type, so that a loop keeps it in registers.
#[derive(Clone, Copy, Default)]
struct Cursor {
    whole_bytes: usize,
    /// The `count` bits, fewer than 8, that do not yet make a byte.
    pending: u64,
    count: u32,
}

impl Cursor {
    /// Always stores eight bytes, and then moves past those that are whole.
    #[inline]
    fn put(&mut self, buffer: &mut [u8], value: u64, length: u32) {
        let (bits, count) = (self.pending | value << self.count, self.count + length);
        buffer[self.whole_bytes..][..8].copy_from_slice(&bits.to_le_bytes());
        self.whole_bytes += count as usize / 8;
        (self.pending, self.count) = (bits >> (count & !7), count % 8);
    }

/// The slow way, a store for each codeword.
#[cold]
#[inline(never)]
fn after_each(mut self, buffer: &mut [u8], bytes: &[u8], code: &[Bits]) -> Self {
for bits in bytes.iter().map(|&byte| code[usize::from(byte)]) {
self.put(buffer, bits.value.into(), bits.length);
}
self
}
}

/// A buffer of bits.
pub struct BitWriter {
    buffer: Vec<u8>,
    cursor: Cursor,
}

impl BitWriter {
    /// A writer for at most `capacity` bytes between drains.
    pub fn new(capacity: usize) -> Self {
        Self {
            buffer: vec![0; capacity + 8],
            cursor: Cursor::default(),
        }
    }

    /// Appends `bits`.
    pub fn put(&mut self, bits: Bits) {
        self.cursor
            .put(&mut self.buffer, bits.value.into(), bits.length);
    }

    /// Appends the codeword in `code` of each of `bytes`. Compression spends its time here.
    pub fn put_coded(&mut self, bytes: &[u8], code: &[Bits]) {
        // With a codeword in the top bits of its entry and its length in the low byte, one
        // load serves the shift, the join and the sum.
        let entries: [u64; 256] = std::array::from_fn(|byte| {
            let Bits { value, length } = code[byte];
            u64::from(value).rotate_right(length) | u64::from(length)
        });
        let (buffer, mut cursor) = (&mut self.buffer[..], self.cursor);
        let groups = bytes.chunks_exact(GROUP);
        let rest = groups.remainder();
        for group in groups {
            let (mut joined, mut sum) = (0u64, 0u32);
            for entry in group.iter().map(|&byte| entries[usize::from(byte)]) {
                joined = joined.wrapping_shr(entry as u32) | entry;
                sum += entry as u32;
            }
            match sum {
                1..=MOST_AT_ONCE => cursor.put(buffer, joined >> (u64::BITS - sum), sum),
                _ => cursor = cursor.after_each(buffer, group, code),
            }
        }
        self.cursor = cursor.after_each(buffer, rest, code);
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
            .map_err(Trouble::Write)
    }
}
