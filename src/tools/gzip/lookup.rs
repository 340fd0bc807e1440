//! Decoding by table: the next few bits of the stream are an index.

use super::bit_reader::{bits_at, BitReader};
use super::format::{codewords, Bits, END_OF_BLOCK};
use super::trouble::{Damage, Result};
use crate::tools::coding::checks::Fill;

/// A symbol and the length of its codeword; length 0 where the table cannot tell.
#[derive(Clone, Copy, Default)]
struct Entry {
    symbol: u16,
    length: u16,
}

/// One code of a block, in a table of `SIZE` entries, a power of two.
pub struct Lookup<const SIZE: usize> {
    table: [Entry; SIZE],
    /// The codewords too long for the table, shortest first. They are rare, and searched.
    long: Vec<(Bits, usize)>,
}

impl<const SIZE: usize> Lookup<SIZE> {
    /// The code with these `lengths`. It must be complete, but RFC 1951 allows a code with
    /// one codeword of one bit, and a code with none.
    pub fn new(lengths: &[usize]) -> std::result::Result<Self, Damage> {
        if Fill::of(lengths) != Fill::Complete && lengths.iter().sum::<usize>() > 1 {
            return Err(Damage::CodeLengths);
        }
        let (mut table, mut long) = ([Entry::default(); SIZE], Vec::new());
        for (symbol, bits) in codewords(lengths).into_iter().enumerate() {
            if bits.length > SIZE.ilog2() {
                long.push((bits, symbol));
            } else if bits.length > 0 {
                let entries = table[bits.value as usize..]
                    .iter_mut()
                    .step_by(1 << bits.length);
                entries.for_each(|entry| {
                    *entry = Entry {
                        symbol: symbol as u16,
                        length: bits.length as u16,
                    }
                });
            }
        }
        long.sort_by_key(|(bits, _)| bits.length);
        Ok(Self { table, long })
    }

    /// Takes one codeword from `input`.
    #[inline]
    pub fn read(&self, input: &mut BitReader) -> Result<usize> {
        let next = input.peek()?;
        let entry = self.table[next as usize % SIZE];
        let (symbol, length) = match entry.length {
            0 => self
                .search(next)
                .ok_or_else(|| input.damaged(Damage::Codeword))?,
            length => (entry.symbol.into(), length.into()),
        };
        input.skip(length)?;
        Ok(symbol)
    }

    fn search(&self, next: u64) -> Option<(usize, usize)> {
        let begins_next = |(bits, _): &&(Bits, _)| next % (1 << bits.length) == bits.value.into();
        self.long
            .iter()
            .find(begins_next)
            .map(|&(bits, symbol)| (symbol, bits.length as usize))
    }
}

/// The size of the tables for literals: 12 bits hold two or three letters of English.
pub const LITERAL_TABLE: usize = 1 << 12;

/// For each value of the next 12 bits, the literals that lie wholly within them: in the low six
/// bits their length in the stream, in the next two their number, and then up to three bytes.
pub struct LiteralRuns([u32; LITERAL_TABLE]);

impl LiteralRuns {
    /// How many lookups one load of 57 bits can feed, and the room that they need.
    const LOOKUPS: usize = 4;
    const ROOM: usize = 16;

    /// The runs under `code`.
    pub fn new(code: &Lookup<LITERAL_TABLE>) -> Self {
        Self(std::array::from_fn(|next| {
            let (mut used, mut count, mut bytes) = (0, 0, 0);
            while count < 3 {
                let Entry { symbol, length } = code.table[next >> used];
                let length = u32::from(length);
                if length == 0
                    || usize::from(symbol) >= END_OF_BLOCK
                    || used + length > LITERAL_TABLE.ilog2()
                {
                    break;
                }
                bytes |= u32::from(symbol) << (8 * count);
                (used, count) = (used + length, count + 1);
            }
            bytes << 8 | count << 6 | used
        }))
    }

    /// Decodes literals into `room` until something else comes, or the room or the bytes at
    /// hand run low. Returns how many. Decompressing Huffman-only data spends its time here.
    #[inline]
    pub fn read(&self, input: &mut BitReader, room: &mut [u8]) -> Result<usize> {
        let (bytes, start) = input.at_hand();
        let (mut position, mut written) = (start, 0);
        while let (Some(mut next), Some(room)) = (
            bits_at(bytes, position),
            room.get_mut(written..written + Self::ROOM),
        ) {
            if self.0[next as usize % LITERAL_TABLE] == 0 {
                break;
            }
            // An empty run moves nothing, so it is safe to go on looking it up.
            let mut filled = 0;
            for _ in 0..Self::LOOKUPS {
                let run = self.0[next as usize % LITERAL_TABLE];
                room[filled..][..4].copy_from_slice(&(run >> 8).to_le_bytes());
                filled += (run >> 6 & 3) as usize;
                position += (run & 63) as usize;
                next >>= run & 63;
            }
            written += filled;
        }
        input.skip(position - start)?;
        Ok(written)
    }
}
