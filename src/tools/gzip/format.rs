//! What RFC 1951 fixes, for the writer and the reader alike.

use std::ops::RangeInclusive;

/// The two bits that say how a block is written.
pub mod block_type {
    /// Bytes as they are.
    pub const STORED: usize = 0;
    /// Under the code of [`fixed_lengths`](super::fixed_lengths).
    pub const FIXED: usize = 1;
    /// Under a code whose lengths the block begins with.
    pub const DYNAMIC: usize = 2;
}

/// The symbol after the 256 literals; the match lengths follow it.
pub const END_OF_BLOCK: usize = 256;

/// The longest codeword of a literal, a length or a distance.
pub const LONGEST_CODEWORD: usize = 15;

/// The order in which a dynamic block gives the lengths of the code for its code lengths.
pub const CODE_LENGTH_ORDER: [usize; 19] = [
    16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15,
];

/// A symbol that stands for a run of code lengths.
pub struct Repeat {
    /// Its place in the code length alphabet.
    pub symbol: usize,
    /// Whether the run is of zeros, or else of the length before.
    pub of_zeros: bool,
    /// How long the run may be. The bits after the symbol count from the shortest.
    pub times: RangeInclusive<usize>,
    /// How many bits those are.
    pub extra_bits: u32,
}

/// The three kinds of run, longest first.
pub const REPEATS: [Repeat; 3] = [
    Repeat {
        symbol: 18,
        of_zeros: true,
        times: 11..=138,
        extra_bits: 7,
    },
    Repeat {
        symbol: 17,
        of_zeros: true,
        times: 3..=10,
        extra_bits: 3,
    },
    Repeat {
        symbol: 16,
        of_zeros: false,
        times: 3..=6,
        extra_bits: 2,
    },
];

/// The code lengths of literals and match lengths in a fixed block.
pub fn fixed_lengths() -> [usize; 288] {
    std::array::from_fn(|symbol| match symbol {
        144..=255 => 9,
        256..=279 => 7,
        _ => 8,
    })
}

/// Some bits as they stand in the stream: the first is the lowest.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bits {
    /// Zero above `length`.
    pub value: u32,
    /// How many there are.
    pub length: u32,
}

impl Bits {
    /// A number in a field of `length` bits.
    pub fn number(value: usize, length: u32) -> Self {
        Self {
            value: value as u32,
            length,
        }
    }
}

/// The canonical codeword for each of `lengths`, which are not overfull; 0 gives no bits.
pub fn codewords(lengths: &[usize]) -> Vec<Bits> {
    // The next codeword of each length. The first comes after all the shorter ones.
    let mut next = [0u32; LONGEST_CODEWORD + 2];
    for &length in lengths.iter().filter(|&&length| length > 0) {
        next[length + 1] += 2;
    }
    for length in 1..=LONGEST_CODEWORD {
        next[length] += 2 * next[length - 1];
    }
    let mut code = Vec::with_capacity(lengths.len());
    for &length in lengths {
        let reversed = next[length].reverse_bits().checked_shr(32 - length as u32);
        code.push(Bits::number(reversed.unwrap_or(0) as usize, length as u32));
        next[length] += 1;
    }
    code
}
