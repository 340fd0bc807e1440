//! Cutting data into blocks where its bytes change character enough to pay for a new code.

use crate::tools::coding::histogram::{count_bytes, ByteCounts};

/// Blocks begin and end on multiples of this.
const STEP: usize = 16 * 1024;

/// About what it takes to describe a block's code, in bits: overall, and for each byte value used.
const HEADER_BITS: f64 = 100.0;
const HEADER_BITS_PER_VALUE: f64 = 3.0;

/// A new code takes time to build and to read, so it must save more than this share of the
/// block that it would end, or than this many bits.
const LEAST_SAVING: f64 = 0.003;
const AMPLE_SAVING_BITS: f64 = 900.0;

/// Bytes that will share one code.
pub struct Block<'a> {
    /// The bytes.
    pub bytes: &'a [u8],
    /// How often each value occurs among them.
    pub counts: ByteCounts,
}

/// Each step joins the block before it if that looks cheaper than starting another.
/// There is always at least one block.
pub fn split(data: &[u8]) -> Vec<Block<'_>> {
    let mut blocks = Vec::new();
    let mut start = 0;
    let mut end = data.len().min(STEP);
    let mut counts = count_bytes(&data[..end]);
    let mut cost = estimate(&counts);
    for step in data[end..].chunks(STEP) {
        let alone = count_bytes(step);
        let joined = std::array::from_fn(|value| counts[value] + alone[value]);
        let cost_alone = estimate(&alone);
        let cost_joined = estimate(&joined);
        let saving = cost_joined - (cost + cost_alone);
        if saving <= (LEAST_SAVING * cost).min(AMPLE_SAVING_BITS) {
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
        end += step.len();
    }
    blocks.push(Block {
        bytes: &data[start..],
        counts,
    });
    blocks
}

/// The bits of a block, by its entropy; but no codeword is shorter than one bit.
fn estimate(counts: &ByteCounts) -> f64 {
    let whole = f64::from(counts.iter().sum::<u32>()).log2();
    let used = counts
        .iter()
        .filter(|&&count| count > 0)
        .map(|&count| f64::from(count));
    let costs = used.map(|count| count * (whole - count.log2()).max(1.0) + HEADER_BITS_PER_VALUE);
    HEADER_BITS + costs.sum::<f64>()
}
