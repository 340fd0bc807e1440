//! The constants and canonical codes of DEFLATE (RFC 1951), shared by the writer and the reader.
//!
//! A block's main alphabet has the 256 literal bytes, an end-of-block symbol, and the lengths of
//! matches (repeats of earlier output). A dynamic block describes its codes by listing their
//! codeword lengths. That list is itself Huffman coded, in the 19-symbol "code length alphabet": 0
//! to 15 are lengths, and 16 to 18 stand for runs of lengths.

use std::array;
use std::ops::RangeInclusive;

/// The values of BTYPE, the two-bit field that says how a block is encoded.
pub mod block_type {
    /// The block holds uncompressed bytes.
    pub const STORED: usize = 0;
    /// The block uses the predefined code of [`fixed_lengths`](super::fixed_lengths).
    pub const FIXED: usize = 1;
    /// The block uses its own codes, which are described in its header.
    pub const DYNAMIC: usize = 2;
}

/// The symbol that ends a block. Lower symbols are literals, and higher ones are match lengths.
pub const END_OF_BLOCK: usize = 256;

/// The maximum length in bits of the codeword for a literal, a match length or a distance.
pub const MAX_CODEWORD_LENGTH: usize = 15;

/// The order in which a dynamic block's header lists the codeword lengths of the code length
/// alphabet (RFC 1951, section 3.2.7).
pub const CODE_LENGTH_ORDER: [usize; 19] = [
    16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15,
];

/// A symbol of the code length alphabet that stands for a run of equal lengths.
pub struct Repeat {
    /// The symbol's number: 16, 17 or 18.
    pub symbol: usize,
    /// Whether the run consists of zeros. If not, it repeats the previous length.
    pub of_zeros: bool,
    /// The run lengths that the symbol can express.
    pub run_lengths: RangeInclusive<usize>,
    /// The width of the field after the symbol, which holds the run's length minus the minimum.
    pub extra_bits: u32,
}

/// The three run symbols. The writer uses the first that applies, so the longest runs come first.
pub const REPEATS: [Repeat; 3] = [
    Repeat {
        symbol: 18,
        of_zeros: true,
        run_lengths: 11..=138,
        extra_bits: 7,
    },
    Repeat {
        symbol: 17,
        of_zeros: true,
        run_lengths: 3..=10,
        extra_bits: 3,
    },
    Repeat {
        symbol: 16,
        of_zeros: false,
        run_lengths: 3..=6,
        extra_bits: 2,
    },
];

/// Returns the codeword lengths of the main alphabet in a fixed block (RFC 1951, section 3.2.6).
pub fn fixed_lengths() -> [usize; 288] {
    array::from_fn(|symbol| match symbol {
        144..=255 => 9,
        256..=279 => 7,
        _ => 8,
    })
}

/// A short sequence of bits in stream order: the least significant bit is written first.
#[derive(Clone, Copy, Default)]
pub struct Bits {
    /// The bits. All bits above the lowest `length` are zero.
    pub value: u32,
    /// The number of bits.
    pub length: u32,
}

impl Bits {
    /// Creates a field of `length` bits that holds `value`.
    pub fn number(value: usize, length: u32) -> Self {
        Self {
            value: value as u32,
            length,
        }
    }
}

/// Returns the canonical codeword for each of `lengths` (RFC 1951, section 3.2.2). Each is
/// bit-reversed, because DEFLATE writes a codeword starting with its most significant bit.
///
/// A length of 0 gives an empty codeword. The lengths must satisfy Kraft's inequality.
pub fn codewords(lengths: &[usize]) -> Vec<Bits> {
    // `next[n]` is the next unused codeword of n bits. As in the RFC, it starts at 2 × (the first
    // codeword of n − 1 bits + the number of codewords of n − 1 bits).
    let mut next = [0u32; MAX_CODEWORD_LENGTH + 2];
    for &length in lengths.iter().filter(|&&length| length > 0) {
        next[length + 1] += 2;
    }
    for length in 1..=MAX_CODEWORD_LENGTH {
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
