//! Table-driven Huffman decoding for DEFLATE.
//!
//! Instead of walking a tree bit by bit, the decoder uses the next few bits of the input as an
//! index into a table. The entry there says what the codeword means and how many bits to consume.

use super::error::Corruption;
use super::format::MAX_CODEWORD_LENGTH;

/// The size of the largest alphabet, that of the literal/length code in a fixed block.
pub const MAX_ALPHABET_SIZE: usize = 288;

/// Enough entries for all second-level tables of one code. Each table serves at least two
/// codewords, so the literal/length code needs at most 143 tables of 16 entries, and the distance
/// code at most 16 tables of 128.
const SECOND_LEVEL_CAPACITY: usize = 2304;

/// The meaning of a codeword, packed into 32 bits.
///
/// An entry is a literal byte, the end of the block, an invalid codeword, a link to a second-level
/// table, or a "number". A number is a match length or a distance: a base value plus the value of
/// some extra bits that follow the codeword.
///
/// - Bits 0 to 7: how many input bits to consume, for the codeword and its extra bits together.
/// - Bits 8 to 11: the length of the codeword alone.
/// - Bits 12 to 15: flags for the kind of entry. A number has none set.
/// - Bits 16 to 31: the literal byte, the base value, or the offset of the second-level table.
#[derive(Clone, Copy)]
pub struct TableEntry(u32);

impl TableEntry {
    const LITERAL_FLAG: u32 = 1 << 15;
    const LINK_FLAG: u32 = 1 << 14;
    const END_FLAG: u32 = 1 << 13;
    const INVALID_FLAG: u32 = 1 << 12;

    /// The entry for the end-of-block symbol.
    pub const END: Self = Self(Self::END_FLAG);
    /// The entry for bits that match no codeword, or for a symbol that DEFLATE leaves undefined.
    pub const INVALID: Self = Self(Self::INVALID_FLAG);

    /// Creates the entry for a literal byte.
    pub fn literal(byte: usize) -> Self {
        Self((byte as u32) << 16 | Self::LITERAL_FLAG)
    }

    /// Creates the entry for a number that is `base` plus the value of the next `extra_bits` bits.
    pub fn number(base: usize, extra_bits: usize) -> Self {
        Self((base << 16 | extra_bits) as u32)
    }

    /// Returns the entry with its codeword's `length` recorded and added to the bits to consume.
    fn with_codeword(self, length: usize) -> Self {
        Self(self.0 + (length << 8 | length) as u32)
    }

    /// Checks whether the entry is a literal byte.
    pub fn is_literal(self) -> bool {
        self.0 & Self::LITERAL_FLAG != 0
    }

    /// Checks whether the entry is a match length or a distance.
    pub fn is_number(self) -> bool {
        self.0 & (Self::LITERAL_FLAG | Self::LINK_FLAG | Self::END_FLAG | Self::INVALID_FLAG) == 0
    }

    /// Checks whether the entry is the end-of-block symbol.
    pub fn is_end(self) -> bool {
        self.0 & Self::END_FLAG != 0
    }

    /// Returns how many input bits the codeword and its extra bits occupy.
    pub fn width(self) -> u32 {
        self.0 & 63
    }

    /// Returns the byte of a literal entry.
    pub fn byte(self) -> u8 {
        (self.0 >> 16) as u8
    }

    /// Returns the base value plus the value of the extra bits. `next` holds the upcoming input
    /// bits, starting with this entry's codeword. For a link, the result is a second-level index.
    pub fn value(self, next: u64) -> usize {
        let taken = next & ((1 << self.width()) - 1);
        (self.0 >> 16) as usize + (taken >> (self.0 >> 8 & 63)) as usize
    }
}

/// A two-level decoding table for one Huffman code.
///
/// The first level has `SIZE` entries, and is indexed by the next log2(`SIZE`) input bits; `SIZE`
/// must be a power of two. For a longer codeword, the entry there links to a second-level table,
/// which is indexed by the bits that follow.
pub struct LookupTable<const SIZE: usize> {
    first: [TableEntry; SIZE],
    /// All the second-level tables, one after another.
    second: Vec<TableEntry>,
}

impl<const SIZE: usize> LookupTable<SIZE> {
    /// How many input bits index the first level.
    const BITS: usize = SIZE.ilog2() as usize;

    /// Creates a table in which every entry is invalid.
    pub fn new() -> Self {
        Self {
            first: [TableEntry::INVALID; SIZE],
            second: Vec::with_capacity(SECOND_LEVEL_CAPACITY),
        }
    }

    /// Refills the table for the canonical code with the given codeword `lengths`, where 0 marks an
    /// unused symbol. `meaning` gives the entry for each symbol.
    ///
    /// Fails unless the code is complete, with two exceptions that RFC 1951 allows: a code with no
    /// codewords, and a code with a single codeword of one bit.
    ///
    /// A file may start a new code every few bytes, so this must be cheap. Each codeword is written
    /// to the first level once, and its duplicates are made by bulk copies.
    pub fn rebuild(
        &mut self,
        lengths: &[u8],
        meaning: impl Fn(usize) -> TableEntry,
    ) -> Result<(), Corruption> {
        let used = || (0u16..).zip(lengths).filter(|&(_, &length)| length > 0);
        let mut counts = [0; MAX_CODEWORD_LENGTH + 1];
        used().for_each(|(_, &length)| counts[usize::from(length)] += 1);
        // The Kraft sum (of 2^−length over all codewords), scaled by 2^15.
        let kraft_sum = counts
            .iter()
            .fold(0, |kraft_sum, count| 2 * kraft_sum + count);
        let longest = counts.iter().rposition(|&count| count > 0).unwrap_or(0);
        let is_complete = kraft_sum == 1 << MAX_CODEWORD_LENGTH;
        let is_empty_or_single_bit = longest <= 1 && counts[1] <= 1;
        if !is_complete && !is_empty_or_single_bit {
            return Err(Corruption::CodeLengths);
        }

        // Sort the symbols by codeword length with a counting sort, which gives the canonical
        // order.
        let mut offsets = [0; MAX_CODEWORD_LENGTH + 1];
        (1..MAX_CODEWORD_LENGTH)
            .for_each(|length| offsets[length + 1] = offsets[length] + counts[length]);
        let mut by_length = [0; MAX_ALPHABET_SIZE];
        for (symbol, &length) in used() {
            by_length[offsets[usize::from(length)]] = symbol;
            offsets[usize::from(length)] += 1;
        }

        self.first[0] = TableEntry::INVALID;
        self.second.clear();
        let mut symbols = by_length.iter();
        let mut codeword = 0u32;
        for (length, &count) in (1..=longest.max(Self::BITS)).zip(&counts[1..]) {
            if length <= Self::BITS {
                // Double the filled part of the table. A shorter codeword's entry is the same
                // whatever the additional index bit is.
                self.first
                    .copy_within(..1 << (length - 1), 1 << (length - 1));
            }
            for &symbol in symbols.by_ref().take(count) {
                let index = (codeword.reverse_bits() >> (32 - length)) as usize;
                let entry = meaning(symbol.into()).with_codeword(length);
                if length <= Self::BITS {
                    self.first[index] = entry;
                } else {
                    self.add_long_codeword(index, length, longest, entry);
                }
                codeword += 1;
            }
            codeword *= 2;
        }
        Ok(())
    }

    /// Stores the `entry` of a codeword that is too long for the first level. `index` is the
    /// codeword in input bit order, and `longest` is the greatest length in the code.
    ///
    /// Codewords that share a first-level slot arrive consecutively, starting with the one whose
    /// remaining bits are all zero. That codeword therefore allocates their second-level table.
    fn add_long_codeword(
        &mut self,
        index: usize,
        length: usize,
        longest: usize,
        entry: TableEntry,
    ) {
        let size = 1 << (longest - Self::BITS);
        let rest = index / SIZE;
        if rest == 0 {
            let link = TableEntry::number(self.second.len(), longest - Self::BITS)
                .with_codeword(Self::BITS);
            self.first[index] = TableEntry(link.0 | TableEntry::LINK_FLAG);
            self.second
                .resize(self.second.len() + size, TableEntry::INVALID);
        }
        let start = self.second.len() - size + rest;
        let slots = self.second[start..]
            .iter_mut()
            .step_by(1 << (length - Self::BITS));
        slots.for_each(|slot| *slot = entry);
    }

    /// Looks up the input bits `next` in the first level only. A long codeword gives a link entry.
    #[inline(always)]
    pub fn first_level(&self, next: u64) -> TableEntry {
        self.first[next as usize % SIZE]
    }

    /// Returns the entry for the codeword at the start of the input bits `next`, following any
    /// link.
    #[inline(always)]
    pub fn find(&self, next: u64) -> TableEntry {
        match self.first_level(next) {
            link if link.0 & TableEntry::LINK_FLAG != 0 => self.second[link.value(next)],
            entry => entry,
        }
    }
}
