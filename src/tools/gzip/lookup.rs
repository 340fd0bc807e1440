//! Decoding by table: the next few bits of the stream are an index.

use super::error::Corruption;
use super::format::LONGEST_CODEWORD;

/// The most symbols that a code has.
pub const MOST_SYMBOLS: usize = 288;

/// Room for the second level: 143 tables of 16 for literals, or 16 of 128 for distances.
const SECOND_LEVEL: usize = 2304;

/// What a codeword means, in one word. From the low end: a byte for the bits that it takes
/// with its extra bits, four bits for its own length, four flags, and its least value.
#[derive(Clone, Copy)]
pub struct TableEntry(u32);

impl TableEntry {
    const LITERAL: u32 = 1 << 15;
    const LINK: u32 = 1 << 14;
    const ENDS: u32 = 1 << 13;
    const FAILS: u32 = 1 << 12;

    /// The end of the block.
    pub const END: Self = Self(Self::ENDS);
    /// No codeword, or that of a symbol with no meaning.
    pub const INVALID: Self = Self(Self::FAILS);

    /// A byte of data.
    pub fn literal(byte: usize) -> Self {
        Self((byte as u32) << 16 | Self::LITERAL)
    }

    /// A number: `least`, plus what the `extra_bits` after the codeword say.
    pub fn number(least: usize, extra_bits: usize) -> Self {
        Self((least << 16 | extra_bits) as u32)
    }

    fn with_codeword(self, length: usize) -> Self {
        Self(self.0 + (length << 8 | length) as u32)
    }

    /// Whether it is a byte of data.
    pub fn is_literal(self) -> bool {
        self.0 & Self::LITERAL != 0
    }

    /// Whether it is a number.
    pub fn is_number(self) -> bool {
        self.0 & (Self::LITERAL | Self::LINK | Self::ENDS | Self::FAILS) == 0
    }

    /// Whether it is the end of the block.
    pub fn is_end(self) -> bool {
        self.0 & Self::ENDS != 0
    }

    /// How many bits of the stream it takes.
    pub fn width(self) -> u32 {
        self.0 & 63
    }

    /// The byte of a literal.
    pub fn byte(self) -> u8 {
        (self.0 >> 16) as u8
    }

    /// The value of a number whose codeword begins `next`.
    pub fn value(self, next: u64) -> usize {
        let taken = next & ((1 << self.width()) - 1);
        (self.0 >> 16) as usize + (taken >> (self.0 >> 8 & 63)) as usize
    }
}

/// One code of a block. The first level has `SIZE` entries, a power of two. Longer codewords
/// are found through a link to a second.
pub struct LookupTable<const SIZE: usize> {
    first: [TableEntry; SIZE],
    second: Vec<TableEntry>,
}

impl<const SIZE: usize> LookupTable<SIZE> {
    const BITS: usize = SIZE.ilog2() as usize;

    /// A code with no codewords.
    pub fn new() -> Self {
        Self {
            first: [TableEntry::INVALID; SIZE],
            second: Vec::with_capacity(SECOND_LEVEL),
        }
    }

    /// Becomes the code with these `lengths`, whose symbols have this `meaning`. It must be
    /// complete, but RFC 1951 allows a code with one codeword of one bit, and a code with none.
    ///
    /// A file may bring a new code every few bytes, so the work is in step with the symbols.
    pub fn rebuild(
        &mut self,
        lengths: &[u8],
        meaning: impl Fn(usize) -> TableEntry,
    ) -> Result<(), Corruption> {
        let used = || (0u16..).zip(lengths).filter(|&(_, &length)| length > 0);
        let mut counts = [0; LONGEST_CODEWORD + 1];
        used().for_each(|(_, &length)| counts[usize::from(length)] += 1);
        let filled = counts.iter().fold(0, |filled, count| 2 * filled + count);
        let longest = counts.iter().rposition(|&count| count > 0).unwrap_or(0);
        if filled != 1 << LONGEST_CODEWORD && (longest > 1 || counts[1] > 1) {
            return Err(Corruption::CodeLengths);
        }

        let mut places = [0; LONGEST_CODEWORD + 1];
        (1..LONGEST_CODEWORD)
            .for_each(|length| places[length + 1] = places[length] + counts[length]);
        let mut by_length = [0; MOST_SYMBOLS];
        for (symbol, &length) in used() {
            by_length[places[usize::from(length)]] = symbol;
            places[usize::from(length)] += 1;
        }

        self.first[0] = TableEntry::INVALID;
        self.second.clear();
        let mut symbols = by_length.iter();
        let mut codeword = 0u32;
        for (length, &count) in (1..=longest.max(Self::BITS)).zip(&counts[1..]) {
            if length <= Self::BITS {
                // To the shorter codewords, one more bit of index makes no difference.
                self.first
                    .copy_within(..1 << (length - 1), 1 << (length - 1));
            }
            for &symbol in symbols.by_ref().take(count) {
                let index = (codeword.reverse_bits() >> (32 - length)) as usize;
                let entry = meaning(symbol.into()).with_codeword(length);
                if length <= Self::BITS {
                    self.first[index] = entry;
                } else {
                    self.add_long(index, length, longest, entry);
                }
                codeword += 1;
            }
            codeword *= 2;
        }
        Ok(())
    }

    /// Of the codewords that begin alike, the one that goes on with zeros comes first.
    fn add_long(&mut self, index: usize, length: usize, longest: usize, entry: TableEntry) {
        let size = 1 << (longest - Self::BITS);
        let rest = index / SIZE;
        if rest == 0 {
            let link = TableEntry::number(self.second.len(), longest - Self::BITS)
                .with_codeword(Self::BITS);
            self.first[index] = TableEntry(link.0 | TableEntry::LINK);
            self.second
                .resize(self.second.len() + size, TableEntry::INVALID);
        }
        let start = self.second.len() - size + rest;
        let slots = self.second[start..]
            .iter_mut()
            .step_by(1 << (length - Self::BITS));
        slots.for_each(|slot| *slot = entry);
    }

    /// The entry for the codeword that begins `next`, unless that is a long one.
    #[inline(always)]
    pub fn first_level(&self, next: u64) -> TableEntry {
        self.first[next as usize % SIZE]
    }

    /// The entry for the codeword that begins `next`.
    #[inline(always)]
    pub fn find(&self, next: u64) -> TableEntry {
        match self.first_level(next) {
            link if link.0 & TableEntry::LINK != 0 => self.second[link.value(next)],
            entry => entry,
        }
    }
}
