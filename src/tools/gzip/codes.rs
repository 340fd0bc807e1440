//! The two codes of a block, fixed or read from its header.

use super::bit_reader::BitReader;
use super::error::{Corruption, Result};
use super::format::*;
use super::lookup::{LookupTable, TableEntry, MOST_SYMBOLS};

/// The symbols for literals, the end of the block, and the match lengths.
const MOST_LITERAL_LENGTH_CODES: usize = 286;

/// The first table of RFC 1951, 3.2.5, as a formula: every four lengths take one more bit.
fn literal_or_length(symbol: usize) -> TableEntry {
    match symbol.checked_sub(END_OF_BLOCK + 1) {
        None if symbol == END_OF_BLOCK => TableEntry::END,
        None => TableEntry::literal(symbol),
        Some(index @ 0..=7) => TableEntry::number(3 + index, 0),
        Some(index @ 8..=27) => {
            TableEntry::number(3 + ((4 + index % 4) << (index / 4 - 1)), index / 4 - 1)
        }
        Some(28) => TableEntry::number(258, 0),
        Some(_) => TableEntry::INVALID,
    }
}

/// The second table: every two distances take one more bit.
fn distance(symbol: usize) -> TableEntry {
    match symbol {
        0..=3 => TableEntry::number(1 + symbol, 0),
        4..=29 => TableEntry::number(1 + ((2 + symbol % 2) << (symbol / 2 - 1)), symbol / 2 - 1),
        _ => TableEntry::INVALID,
    }
}

/// The codes of one block at a time.
pub struct BlockCodes {
    /// For literals, the end of the block, and the match lengths.
    pub literals: LookupTable<2048>,
    /// For the match distances.
    pub distances: LookupTable<256>,
    /// Whether any match length has a codeword.
    pub has_matches: bool,
    /// For the lengths of the codewords of the other two.
    lengths: LookupTable<128>,
}

impl BlockCodes {
    /// The codes of a fixed block.
    pub fn fixed() -> Box<Self> {
        let mut codes = Box::new(Self {
            literals: LookupTable::new(),
            distances: LookupTable::new(),
            has_matches: true,
            lengths: LookupTable::new(),
        });
        let lengths = fixed_lengths().map(|length| length as u8);
        codes
            .rebuild(&lengths, &[5; 32])
            .expect("the fixed codes are complete");
        codes
    }

    fn rebuild(
        &mut self,
        literals: &[u8],
        distances: &[u8],
    ) -> std::result::Result<(), Corruption> {
        if literals[END_OF_BLOCK] == 0 {
            return Err(Corruption::NoEndOfBlock);
        }
        self.has_matches = literals[END_OF_BLOCK + 1..]
            .iter()
            .any(|&length| length > 0);
        self.literals.rebuild(literals, literal_or_length)?;
        self.distances.rebuild(distances, distance)
    }

    /// Becomes the codes at the header of a dynamic block. Its two lists of lengths are one
    /// sequence, which a run may cross.
    pub fn read(&mut self, input: &mut BitReader) -> Result<()> {
        let literal_count = 257 + input.number(5)?; // HLIT
        let total = literal_count + 1 + input.number(5)?; // HDIST
        let listed = 4 + input.number(4)?; // HCLEN
        if literal_count > MOST_LITERAL_LENGTH_CODES {
            return Err(input.damaged(Corruption::TooManyCodes(literal_count)));
        }
        let mut code_length_lengths = [0; CODE_LENGTH_ORDER.len()];
        for &symbol in &CODE_LENGTH_ORDER[..listed] {
            code_length_lengths[symbol] = input.number(3)? as u8;
        }
        let built = self
            .lengths
            .rebuild(&code_length_lengths, TableEntry::literal);
        built.map_err(|damage| input.damaged(damage))?;

        let mut lengths = [0; MOST_SYMBOLS + 32];
        let mut count = 0;
        while count < total {
            let entry = self.lengths.first_level(input.peek()?);
            if !entry.is_literal() {
                return Err(input.damaged(Corruption::Codeword));
            }
            input.skip(entry.width() as usize)?;
            let is_its = |repeat: &&Repeat| repeat.symbol == entry.byte().into();
            let Some(repeat) = REPEATS.iter().find(is_its) else {
                lengths[count] = entry.byte();
                count += 1;
                continue;
            };
            let end = count + repeat.times.start() + input.number(repeat.extra_bits)?;
            match lengths[..count].last() {
                _ if end <= total && repeat.of_zeros => {}
                Some(&length) if end <= total => lengths[count..end].fill(length),
                _ => return Err(input.damaged(Corruption::Repeat)),
            }
            count = end;
        }
        let (literals, distances) = lengths[..total].split_at(literal_count);
        self.rebuild(literals, distances)
            .map_err(|damage| input.damaged(damage))
    }
}
