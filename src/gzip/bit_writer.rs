//! Packing bits into bytes, lowest first.

use std::io::Write;

use super::format::Bits;
use super::trouble::{Result, Trouble};

/// The most bits that one store can add to a byte that is partly filled.
const MOST_AT_ONCE: u32 = 56;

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

    /// Appends the codeword of each of `bytes`. Compression spends most of its time here.
    pub fn put_coded(&mut self, bytes: &[u8], code: &[Bits; 256]) {
        let (buffer, mut cursor) = (&mut self.buffer[..], self.cursor);
        let codeword = |&byte: &u8| code[usize::from(byte)];
        let put_singly = |cursor: &mut Cursor, buffer: &mut [u8], bytes: &[u8]| {
            for bits in bytes.iter().map(codeword) {
                cursor.put(buffer, bits.value.into(), bits.length);
            }
        };
        let groups = bytes.chunks_exact(GROUP);
        let rest = groups.remainder();
        for group in groups {
            let (value, length) =
                group
                    .iter()
                    .rev()
                    .map(codeword)
                    .fold((0, 0), |(value, length), bits| {
                        (
                            value << bits.length | u64::from(bits.value),
                            length + bits.length,
                        )
                    });
            match length <= MOST_AT_ONCE {
                true => cursor.put(buffer, value, length),
                false => put_singly(&mut cursor, buffer, group),
            }
        }
        put_singly(&mut cursor, buffer, rest);
        self.cursor = cursor;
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

/// How many codewords are joined for one store. So many rarely pass [`MOST_AT_ONCE`].
const GROUP: usize = 6;
