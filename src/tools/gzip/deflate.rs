//! Writes one DEFLATE block (RFC 1951), choosing the smallest of the three block types.
//!
//! A *stored* block is uncompressed, a *fixed* block uses a predefined Huffman code, and a
//! *dynamic* block has its own code in its header. Every byte is written as a literal: this
//! compressor never refers back to earlier data.

use super::bit_writer::BitWriter;
use super::block_split::Block;
use super::format::*;
use crate::lab::tree::Weight;
use crate::tools::coding::length_limited::limited_lengths;
use crate::tools::coding::properties::cost;

/// The most bytes that a stored block can hold, because its length field has 16 bits.
const MAX_STORED_LENGTH: usize = u16::MAX as usize;

/// The largest size of a stored block's header: 3 bits for the last-block flag and the type, up to
/// 7 to reach a byte boundary, and 32 for the length and its complement.
const STORED_HEADER_BITS: usize = 3 + 7 + 32;

/// The maximum codeword length in the code that encodes a dynamic header's list of lengths. The
/// header gives each of these codeword lengths in 3 bits.
const MAX_HEADER_CODEWORD_LENGTH: usize = 7;

/// The codeword lengths of the distance code. This compressor writes no distances, but some
/// decompressors reject an incomplete code, so it declares the smallest complete one.
const DISTANCE_LENGTHS: [usize; 2] = [1, 1];

/// Writes `block` as whichever block type takes the fewest bits. `is_last` says whether it is the
/// final block of the DEFLATE stream.
pub fn write_block(out: &mut BitWriter, block: &Block, is_last: bool) {
    // The end-of-block symbol follows the 256 byte values, and occurs once.
    let counts = block.counts.iter().chain(&[1]);
    let counts = Vec::from_iter(counts.map(|&count| Weight(count.into())));
    let cost_in_bits = |lengths: &[usize]| cost(&counts, lengths).0 as usize;
    let dynamic_lengths = lengths_for(&counts, MAX_CODEWORD_LENGTH);
    let fixed = fixed_lengths();
    let header = dynamic_header(&dynamic_lengths);

    let header_bits: usize = header.iter().map(|bits| bits.length as usize).sum();
    let dynamic_bits = header_bits + cost_in_bits(&dynamic_lengths);
    let fixed_bits = cost_in_bits(&fixed);
    let stored_bits =
        8 * block.bytes.len() + STORED_HEADER_BITS * (1 + block.bytes.len() / MAX_STORED_LENGTH);
    if stored_bits < dynamic_bits.min(fixed_bits) {
        write_stored(out, block.bytes, is_last);
    } else if dynamic_bits < fixed_bits {
        write_block_start(out, block_type::DYNAMIC, is_last);
        header.into_iter().for_each(|bits| out.put(bits));
        write_literals(out, block.bytes, &dynamic_lengths, dynamic_bits);
    } else {
        write_block_start(out, block_type::FIXED, is_last);
        write_literals(out, block.bytes, &fixed, fixed_bits);
    }
}

/// Writes the three bits that start every block: the last-block flag and the block type.
fn write_block_start(out: &mut BitWriter, block_type: usize, is_last: bool) {
    out.put(Bits::number(is_last.into(), 1));
    out.put(Bits::number(block_type, 2));
}

/// Writes `bytes` uncompressed, in as many stored blocks as they need.
fn write_stored(out: &mut BitWriter, bytes: &[u8], is_last: bool) {
    let mut parts = bytes.chunks(MAX_STORED_LENGTH).peekable();
    while let Some(part) = parts.next() {
        write_block_start(out, block_type::STORED, is_last && parts.peek().is_none());
        let length = part.len() as u16;
        out.put_aligned(&length.to_le_bytes());
        out.put_aligned(&(!length).to_le_bytes());
        out.put_aligned(part);
    }
}

/// Writes `bytes` and the end-of-block symbol in the canonical code with the given `lengths`.
/// `total_bits` is the approximate size of the result, and affects only speed.
fn write_literals(out: &mut BitWriter, bytes: &[u8], lengths: &[usize], total_bits: usize) {
    let code = codewords(lengths);
    out.put_coded(bytes, &code, total_bits);
    out.put(code[END_OF_BLOCK]);
}

/// Returns optimal codeword lengths of at most `limit` bits. A symbol whose count is 0 gets length
/// 0.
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

/// Builds the header of a dynamic block (RFC 1951, section 3.2.7). It lists the codeword lengths of
/// the block's codes, run-length encoded and then Huffman coded.
fn dynamic_header(literal_lengths: &[usize]) -> Vec<Bits> {
    let runs = run_length_encode(&[literal_lengths, &DISTANCE_LENGTHS].concat());
    let mut counts = [Weight::ZERO; CODE_LENGTH_ORDER.len()];
    runs.iter().for_each(|&(symbol, _)| counts[symbol].0 += 1);
    let lengths = lengths_for(&counts, MAX_HEADER_CODEWORD_LENGTH);
    // The header may omit trailing zero lengths, but must list at least four lengths.
    let unused = CODE_LENGTH_ORDER[4..]
        .iter()
        .rev()
        .take_while(|&&symbol| lengths[symbol] == 0)
        .count();
    let listed = &CODE_LENGTH_ORDER[..CODE_LENGTH_ORDER.len() - unused];

    // The fields HLIT, HDIST and HCLEN: the sizes of the three lists, each minus its minimum.
    let mut header = vec![
        Bits::number(literal_lengths.len() - 257, 5),
        Bits::number(DISTANCE_LENGTHS.len() - 1, 5),
        Bits::number(listed.len() - 4, 4),
    ];
    header.extend(
        listed
            .iter()
            .map(|&symbol| Bits::number(lengths[symbol], 3)),
    );
    let code = codewords(&lengths);
    header.extend(
        runs.into_iter()
            .flat_map(|(symbol, extra)| [code[symbol], extra]),
    );
    header
}

/// Run-length encodes a list of codeword lengths. Returns symbols of the RFC's code length
/// alphabet, each with the extra bits that follow it. For example, twelve zeros become the symbol
/// 18 ("11 or more zeros") with the extra value 1.
fn run_length_encode(lengths: &[usize]) -> Vec<(usize, Bits)> {
    let mut symbols = Vec::new();
    let mut done = 0;
    while let Some(&length) = lengths.get(done) {
        let run = lengths[done..]
            .iter()
            .take_while(|&&other| other == length)
            .count();
        let repeats_previous = lengths[..done].last() == Some(&length);
        let applies = |repeat: &Repeat| {
            if repeat.of_zeros {
                length == 0
            } else {
                repeats_previous
            }
        };
        if let Some(repeat) = REPEATS
            .iter()
            .find(|repeat| applies(repeat) && run >= *repeat.run_lengths.start())
        {
            let taken = run.min(*repeat.run_lengths.end());
            let extra = Bits::number(taken - repeat.run_lengths.start(), repeat.extra_bits);
            symbols.push((repeat.symbol, extra));
            done += taken;
        } else {
            symbols.push((length, Bits::default()));
            done += 1;
        }
    }
    symbols
}
