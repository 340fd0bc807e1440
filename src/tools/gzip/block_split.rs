//! Decides where the compressor starts a new DEFLATE block.
//!
//! Each block has its own Huffman code, which costs a header. A new block is worthwhile where the
//! byte frequencies change enough to pay for that header, as when English text is followed by a
//! table of numbers.

use crate::tools::coding::histogram::{count_bytes, ByteCounts};
use std::array;

/// The size of the chunks that are compared. A block can start only at a multiple of this size.
const CHUNK_SIZE: usize = 16 * 1024;

/// The estimated size in bits of the fixed part of a block's header.
const HEADER_BITS: f64 = 100.0;
/// The estimated number of bits that a block's header needs for each distinct byte value.
const HEADER_BITS_PER_VALUE: f64 = 3.0;

/// A new block is started if that saves more than this fraction of the current block's size.
/// Smaller savings are not worth the time that another code takes to build and to read.
const MIN_SAVING_FRACTION: f64 = 0.003;
/// A saving of more than this many bits starts a new block, however large the current one is.
const SUFFICIENT_SAVING_BITS: f64 = 900.0;

/// A range of the input that is encoded with one Huffman code.
pub struct Block<'a> {
    /// The uncompressed data.
    pub bytes: &'a [u8],
    /// How often each byte value occurs in `bytes`.
    pub counts: ByteCounts,
}

/// Splits `data` into blocks, greedily: each chunk is added to the current block unless starting a
/// new block is estimated to save enough. Returns at least one block, even for empty data.
pub fn split(data: &[u8]) -> Vec<Block<'_>> {
    let mut blocks = Vec::new();
    let mut start = 0;
    let mut end = data.len().min(CHUNK_SIZE);
    let mut counts = count_bytes(&data[..end]);
    let mut cost = estimate_bits(&counts);
    for chunk in data[end..].chunks(CHUNK_SIZE) {
        let alone = count_bytes(chunk);
        let joined = array::from_fn(|value| counts[value] + alone[value]);
        let cost_alone = estimate_bits(&alone);
        let cost_joined = estimate_bits(&joined);
        let saving = cost_joined - (cost + cost_alone);
        if saving <= (MIN_SAVING_FRACTION * cost).min(SUFFICIENT_SAVING_BITS) {
            counts = joined;
            cost = cost_joined;
        } else {
            blocks.push(Block {
                bytes: &data[start..end],
                counts,
            });
            start = end;
            counts = alone;
            cost = cost_alone;
        }
        end += chunk.len();
    }
    blocks.push(Block {
        bytes: &data[start..],
        counts,
    });
    blocks
}

/// Estimates the size in bits of a block with these byte `counts`, including its header. Each byte
/// is assumed to cost −log2 of its probability, but at least one bit, as any codeword does.
fn estimate_bits(counts: &ByteCounts) -> f64 {
    let log_total = f64::from(counts.iter().sum::<u32>()).log2();
    let used = counts
        .iter()
        .filter(|&&count| count > 0)
        .map(|&count| f64::from(count));
    let costs =
        used.map(|count| count * (log_total - count.log2()).max(1.0) + HEADER_BITS_PER_VALUE);
    HEADER_BITS + costs.sum::<f64>()
}
