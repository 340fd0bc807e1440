//! The two codes of a block, fixed or read from its head.

use super::bit_reader::BitReader;
use super::format::*;
use super::lookup::{Entry, Lookup, MOST_SYMBOLS};
use super::trouble::{Damage, Result};

/// The symbols for literals, the end of the block, and the lengths of copies.
const MOST_LITERAL_CODES: usize = 286;

/// The first table of RFC 1951, 3.2.5, as a formula: every four lengths take one more bit.
fn literal_or_length(symbol: usize) -> Entry {
    match symbol.checked_sub(END_OF_BLOCK + 1) {
        None if symbol == END_OF_BLOCK => Entry::END,
        None => Entry::literal(symbol),
        Some(index @ 0..=7) => Entry::number(3 + index, 0),
        Some(index @ 8..=27) => {
            Entry::number(3 + ((4 + index % 4) << (index / 4 - 1)), index / 4 - 1)
        }
        Some(28) => Entry::number(258, 0),
        Some(_) => Entry::INVALID,
    }
}

/// The second table: every two distances take one more bit.
fn distance(symbol: usize) -> Entry {
    match symbol {
        0..=3 => Entry::number(1 + symbol, 0),
        4..=29 => Entry::number(1 + ((2 + symbol % 2) << (symbol / 2 - 1)), symbol / 2 - 1),
        _ => Entry::INVALID,
    }
}

/// The codes of one block at a time.
pub struct Codes {
    /// For literals, the end of the block, and the lengths of copies.
    pub literals: Lookup<2048>,
    /// For the distances of copies.
    pub distances: Lookup<256>,
    /// Whether any length of a copy has a codeword.
    pub has_copies: bool,
    /// For the lengths of the codewords of the other two.
    lengths: Lookup<128>,
}

impl Codes {
    /// The codes of a fixed block.
    pub fn fixed() -> Box<Self> {
        let mut codes = Box::new(Self {
            literals: Lookup::new(),
            distances: Lookup::new(),
            has_copies: true,
            lengths: Lookup::new(),
        });
        let lengths = fixed_lengths().map(|length| length as u8);
        codes
            .rebuild(&lengths, &[5; 32])
            .expect("the fixed codes are complete");
        codes
    }

    fn rebuild(&mut self, literals: &[u8], distances: &[u8]) -> std::result::Result<(), Damage> {
        if literals[END_OF_BLOCK] == 0 {
            return Err(Damage::NoEndOfBlock);
        }
        self.has_copies = literals[END_OF_BLOCK + 1..]
            .iter()
            .any(|&length| length > 0);
        self.literals.rebuild(literals, literal_or_length)?;
        self.distances.rebuild(distances, distance)
    }

    /// Becomes the codes at the head of a dynamic block. Its two lists of lengths are one
    /// sequence, which a run may cross.
    pub fn read(&mut self, input: &mut BitReader) -> Result<()> {
        let literal_count = 257 + input.number(5)?;
        let total = literal_count + 1 + input.number(5)?;
        let listed = 4 + input.number(4)?;
        if literal_count > MOST_LITERAL_CODES {
            return Err(input.damaged(Damage::TooManyCodes(literal_count)));
        }
        let mut length_lengths = [0; LENGTH_ORDER.len()];
        for &symbol in &LENGTH_ORDER[..listed] {
            length_lengths[symbol] = input.number(3)? as u8;
        }
        let built = self.lengths.rebuild(&length_lengths, Entry::literal);
        built.map_err(|damage| input.damaged(damage))?;

        let (mut lengths, mut count) = ([0; MOST_SYMBOLS + 32], 0);
        while count < total {
            let entry = self.lengths.glance(input.peek()?);
            if !entry.is_literal() {
                return Err(input.damaged(Damage::Codeword));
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
                _ => return Err(input.damaged(Damage::Repeat)),
            }
            count = end;
        }
        let (literals, distances) = lengths[..total].split_at(literal_count);
        self.rebuild(literals, distances)
            .map_err(|damage| input.damaged(damage))
    }
}
