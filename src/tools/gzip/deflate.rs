//! Writing one DEFLATE block of literals, in whichever of the three forms is smallest.

use super::bit_writer::BitWriter;
use super::block_split::Block;
use super::format::*;
use crate::lab::tree::Weight;
use crate::tools::coding::length_limited::limited_lengths;
use crate::tools::coding::properties::cost;

const LONGEST_STORED: usize = u16::MAX as usize;

/// A stored block's type, padding, length and complement, at most.
const STORED_HEADER_BITS: usize = 3 + 7 + 32;

/// The longest codeword in the code length alphabet.
const LONGEST_CODE_LENGTH_CODE: usize = 7;

/// No distance is ever used, but some readers insist on a complete code for them.
const DISTANCE_LENGTHS: [usize; 2] = [1, 1];

/// Writes `block`, in no more bits than storing it would take.
pub fn write_block(out: &mut BitWriter, block: &Block, is_last: bool) {
    let counts = block.counts.iter().chain(&[1]);
    let counts = Vec::from_iter(counts.map(|&count| Weight(count.into())));
    let price = |lengths: &[usize]| cost(&counts, lengths).0 as usize;
    let own = lengths_for(&counts, LONGEST_CODEWORD);
    let fixed = fixed_lengths();
    let header = dynamic_header(&own);

    let header_bits: usize = header.iter().map(|bits| bits.length as usize).sum();
    let dynamic_bits = header_bits + price(&own);
    let fixed_bits = price(&fixed);
    let stored_bits =
        8 * block.bytes.len() + STORED_HEADER_BITS * (1 + block.bytes.len() / LONGEST_STORED);
    if stored_bits < dynamic_bits.min(fixed_bits) {
        write_stored(out, block.bytes, is_last);
    } else if dynamic_bits < fixed_bits {
        begin(out, block_type::DYNAMIC, is_last);
        header.into_iter().for_each(|bits| out.put(bits));
        write_literals(out, block.bytes, &own, dynamic_bits);
    } else {
        begin(out, block_type::FIXED, is_last);
        write_literals(out, block.bytes, &fixed, fixed_bits);
    }
}

fn begin(out: &mut BitWriter, block_type: usize, is_last: bool) {
    out.put(Bits::number(is_last.into(), 1));
    out.put(Bits::number(block_type, 2));
}

fn write_stored(out: &mut BitWriter, bytes: &[u8], is_last: bool) {
    let mut parts = bytes.chunks(LONGEST_STORED).peekable();
    while let Some(part) = parts.next() {
        begin(out, block_type::STORED, is_last && parts.peek().is_none());
        let length = part.len() as u16;
        out.put_aligned(&length.to_le_bytes());
        out.put_aligned(&(!length).to_le_bytes());
        out.put_aligned(part);
    }
}

fn write_literals(out: &mut BitWriter, bytes: &[u8], lengths: &[usize], total_bits: usize) {
    let code = codewords(lengths);
    out.put_coded(bytes, &code, total_bits);
    out.put(code[END_OF_BLOCK]);
}

/// The optimal code lengths within `limit`; 0 for a symbol that does not occur.
fn lengths_for(counts: &[Weight], limit: usize) -> Vec<usize> {
    let occurs = |count: &Weight| *count > Weight::ZERO;
    let weights = Vec::from_iter(counts.iter().copied().filter(occurs));
    let mut lengths = limited_lengths(&weights, limit)
        .expect("DEFLATE's alphabets fit its limits")
        .into_iter();
    let length = |count| if occurs(count) { lengths.next() } else { None };
    counts
        .iter()
        .map(length)
        .map(Option::unwrap_or_default)
        .collect()
}

/// The header of a dynamic block: its code lengths, run-length coded and then Huffman coded.
fn dynamic_header(literal_lengths: &[usize]) -> Vec<Bits> {
    let runs = run_length_code(&[literal_lengths, &DISTANCE_LENGTHS].concat());
    let mut counts = [Weight::ZERO; CODE_LENGTH_ORDER.len()];
    runs.iter().for_each(|&(symbol, _)| counts[symbol].0 += 1);
    let lengths = lengths_for(&counts, LONGEST_CODE_LENGTH_CODE);
    let unused = CODE_LENGTH_ORDER[4..]
        .iter()
        .rev()
        .take_while(|&&symbol| lengths[symbol] == 0)
        .count();
    let listed = &CODE_LENGTH_ORDER[..CODE_LENGTH_ORDER.len() - unused];

    let mut head = vec![
        Bits::number(literal_lengths.len() - 257, 5),
        Bits::number(DISTANCE_LENGTHS.len() - 1, 5),
        Bits::number(listed.len() - 4, 4),
    ];
    head.extend(
        listed
            .iter()
            .map(|&symbol| Bits::number(lengths[symbol], 3)),
    );
    let code = codewords(&lengths);
    head.extend(
        runs.into_iter()
            .flat_map(|(symbol, extra)| [code[symbol], extra]),
    );
    head
}

/// The symbols that spell `lengths`, each with the bits that follow it.
fn run_length_code(lengths: &[usize]) -> Vec<(usize, Bits)> {
    let mut symbols = Vec::new();
    let mut done = 0;
    while let Some(&length) = lengths.get(done) {
        let run = lengths[done..]
            .iter()
            .take_while(|&&other| other == length)
            .count();
        let is_again = lengths[..done].last() == Some(&length);
        let applies = |repeat: &Repeat| {
            if repeat.of_zeros {
                length == 0
            } else {
                is_again
            }
        };
        if let Some(repeat) = REPEATS
            .iter()
            .find(|it| applies(it) && run >= *it.times.start())
        {
            let taken = run.min(*repeat.times.end());
            let extra = Bits::number(taken - repeat.times.start(), repeat.extra_bits);
            symbols.push((repeat.symbol, extra));
            done += taken;
        } else {
            symbols.push((length, Bits::default()));
            done += 1;
        }
    }
    symbols
}
