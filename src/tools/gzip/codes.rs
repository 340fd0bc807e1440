//! Builds the decoding tables for the two Huffman codes of a DEFLATE block (RFC 1951).
//!
//! The literal/length code covers single bytes (literals), the end of the block, and the lengths of
//! matches (repeats of earlier output). The distance code says how far back a match starts. A fixed
//! block uses predefined codes, and a dynamic block describes its own in its header.

use super::bit_reader::BitReader;
use super::error::{Corruption, Result};
use super::format::*;
use super::lookup::{LookupTable, TableEntry, MAX_ALPHABET_SIZE};

/// The size of the literal/length alphabet: 256 literals, the end of the block, and 29 lengths.
const MAX_LITERAL_LENGTH_CODES: usize = 286;

/// Returns the meaning of a literal/length symbol.
///
/// This computes the first table of RFC 1951, section 3.2.5. The first eight length symbols stand
/// for the lengths 3 to 10. After those, each group of four takes one more extra bit than the group
/// before, and the last symbol stands for 258.
fn literal_or_length_entry(symbol: usize) -> TableEntry {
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

/// Returns the meaning of a distance symbol.
///
/// This computes the second table of RFC 1951, section 3.2.5. The first four symbols stand for the
/// distances 1 to 4. After those, each pair takes one more extra bit than the pair before.
fn distance_entry(symbol: usize) -> TableEntry {
    match symbol {
        0..=3 => TableEntry::number(1 + symbol, 0),
        4..=29 => TableEntry::number(1 + ((2 + symbol % 2) << (symbol / 2 - 1)), symbol / 2 - 1),
        _ => TableEntry::INVALID,
    }
}

/// The decoding tables of the current block.
pub struct BlockCodes {
    /// The literal/length code. Codewords of up to 11 bits take a single lookup.
    pub literals: LookupTable<2048>,
    /// The distance code. Codewords of up to 8 bits take a single lookup.
    pub distances: LookupTable<256>,
    /// Whether any match length has a codeword. If not, the block contains only literals.
    pub has_matches: bool,
    /// The code in which a dynamic header lists the codeword lengths of the other two codes. Its
    /// own codewords have at most 7 bits, so they all take a single lookup.
    lengths: LookupTable<128>,
}

impl BlockCodes {
    /// Builds the tables for the predefined codes (RFC 1951, section 3.2.6).
    pub fn fixed() -> Box<Self> {
        let mut codes = Box::new(Self {
            literals: LookupTable::new(),
            distances: LookupTable::new(),
            has_matches: true,
            lengths: LookupTable::new(),
        });
        let lengths = fixed_lengths().map(|length| length as u8);
        let distance_lengths = [5; 32];
        codes
            .rebuild(&lengths, &distance_lengths)
            .expect("the fixed codes are complete");
        codes
    }

    /// Replaces both codes, given the codeword length of each of their symbols.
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
        self.literals.rebuild(literals, literal_or_length_entry)?;
        self.distances.rebuild(distances, distance_entry)
    }

    /// Reads the header of a dynamic block (RFC 1951, section 3.2.7), and replaces the tables with
    /// the codes that it describes.
    pub fn read_dynamic_header(&mut self, input: &mut BitReader) -> Result<()> {
        let literal_count = 257 + input.read_bits(5)?; // HLIT
        let total = literal_count + 1 + input.read_bits(5)?; // HDIST
        let listed = 4 + input.read_bits(4)?; // HCLEN
        if literal_count > MAX_LITERAL_LENGTH_CODES {
            return Err(input.corruption_error(Corruption::TooManyCodes(literal_count)));
        }
        let mut code_length_lengths = [0; CODE_LENGTH_ORDER.len()];
        for &symbol in &CODE_LENGTH_ORDER[..listed] {
            code_length_lengths[symbol] = input.read_bits(3)? as u8;
        }
        let built = self
            .lengths
            .rebuild(&code_length_lengths, TableEntry::literal);
        built.map_err(|corruption| input.corruption_error(corruption))?;

        // The lengths of both codes are read as one list, because a run may continue from the
        // literal/length code into the distance code, which has up to 32 symbols.
        let mut lengths = [0; MAX_ALPHABET_SIZE + 32];
        let mut count = 0;
        while count < total {
            let entry = self.lengths.first_level(input.peek()?);
            if !entry.is_literal() {
                return Err(input.corruption_error(Corruption::Codeword));
            }
            input.skip(entry.width() as usize)?;
            let has_this_symbol = |repeat: &&Repeat| repeat.symbol == entry.byte().into();
            let Some(repeat) = REPEATS.iter().find(has_this_symbol) else {
                lengths[count] = entry.byte();
                count += 1;
                continue;
            };
            let end = count + repeat.run_lengths.start() + input.read_bits(repeat.extra_bits)?;
            match lengths[..count].last() {
                // `lengths` starts out as zeros, so a run of zeros needs no writing.
                _ if end <= total && repeat.of_zeros => {}
                Some(&length) if end <= total => lengths[count..end].fill(length),
                _ => return Err(input.corruption_error(Corruption::Repeat)),
            }
            count = end;
        }
        let (literals, distances) = lengths[..total].split_at(literal_count);
        self.rebuild(literals, distances)
            .map_err(|corruption| input.corruption_error(corruption))
    }
}
