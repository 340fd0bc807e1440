//! The CRC-32 checksum that gzip uses (RFC 1952, section 8).
//!
//! A CRC treats the data as a polynomial over GF(2), and is the remainder of dividing it by a fixed
//! polynomial. This CRC is bit-reflected: the most significant bit of a remainder is the
//! coefficient of x^0. It is computed with lookup tables, or with carry-less multiplication on
//! x86-64 processors that support it.

/// The CRC-32 generator polynomial, bit-reflected and without its x^32 term.
const POLYNOMIAL: u32 = 0xEDB8_8320;

/// The running checksum and length of a stream: the two values in a gzip trailer.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Digest {
    /// The CRC-32.
    pub crc: u32,
    /// The length, modulo 2^32.
    pub length: u32,
}

impl Digest {
    /// Adds `bytes` to the checksum and the length.
    pub fn update(&mut self, bytes: &[u8]) {
        self.crc = !update_remainder(!self.crc, bytes);
        self.length = self.length.wrapping_add(bytes.len() as u32);
    }
}

/// Returns the CRC-32 and the length of `bytes` as text, for telling whether they have changed.
pub fn checksum(bytes: &[u8]) -> String {
    let mut digest = Digest::default();
    digest.update(bytes);
    format!("{:08x}/{}", digest.crc, digest.length)
}

/// Multiplies `remainder` by x^`power`, modulo the polynomial, one bit at a time.
pub const fn multiply_by_x_power(mut remainder: u32, mut power: usize) -> u32 {
    while power > 0 {
        remainder = (remainder >> 1) ^ ((remainder & 1) * POLYNOMIAL);
        power -= 1;
    }
    remainder
}

/// `TABLES[k][byte]` is the remainder of `byte` followed by `k` zero bytes.
static TABLES: [[u32; 256]; 8] = {
    let mut tables = [[0; 256]; 8];
    let mut index = 0;
    while index < 8 * 256 {
        let zeros = index / 256;
        let byte = index % 256;
        tables[zeros][byte] = multiply_by_x_power(byte as u32, 8 * (zeros + 1));
        index += 1;
    }
    tables
};

/// Continues the polynomial division from `remainder` through `bytes`, and returns the new
/// remainder. Uses the fastest implementation that the processor supports.
#[allow(unsafe_code)]
pub fn update_remainder(remainder: u32, bytes: &[u8]) -> u32 {
    #[cfg(target_arch = "x86_64")]
    if bytes.len() >= 2 * folding::STRIDE && is_x86_feature_detected!("pclmulqdq") {
        let (whole, rest) = bytes.split_at(bytes.len() - bytes.len() % folding::STRIDE);
        // SAFETY: `fold` requires only PCLMULQDQ, which was detected above.
        let folded = unsafe { folding::fold(remainder, whole) };
        return update_remainder_by_table(update_remainder_by_table(0, &folded), rest);
    }
    update_remainder_by_table(remainder, bytes)
}

/// The portable implementation of [`update_remainder`]. It processes eight bytes at a time with one
/// table for each, a method known as slicing-by-8.
pub fn update_remainder_by_table(mut remainder: u32, bytes: &[u8]) -> u32 {
    let words = bytes.chunks_exact(8);
    let rest = words.remainder();
    for word in words {
        let word = u64::from_le_bytes(word.try_into().expect("eight bytes")) ^ u64::from(remainder);
        let parts = TABLES.iter().zip(word.to_be_bytes());
        remainder = parts.fold(0, |sum, (table, byte)| sum ^ table[usize::from(byte)]);
    }
    for &byte in rest {
        remainder = (remainder >> 8) ^ TABLES[0][usize::from(remainder as u8 ^ byte)];
    }
    remainder
}

/// Shortens a long input by "folding", without changing its remainder. A carry-less multiplication
/// turns 16 bytes into an equivalent value further along the input, which is XORed into the data
/// there.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod folding {
    use std::arch::x86_64::*;

    /// How many 16-byte registers are folded independently, so that their multiplications overlap.
    const LANES: usize = 8;
    /// How many bytes each iteration consumes.
    pub const STRIDE: usize = 16 * LANES;

    /// The multipliers that move the low and the high 64 bits of a lane forward by one stride.
    const FACTORS: [i64; 2] = [factor(8 * STRIDE + 32), factor(8 * STRIDE - 32)];

    /// Returns x^`power` modulo the polynomial, shifted left by one bit, as the carry-less
    /// multiplication of bit-reflected values requires.
    const fn factor(power: usize) -> i64 {
        (super::multiply_by_x_power(1 << 31, power) as i64) << 1
    }

    /// Folds `bytes` into a single stride. Dividing the result, starting from 0, gives the same
    /// remainder as dividing `bytes`, starting from `remainder`. The length of `bytes` must be a
    /// non-zero multiple of [`STRIDE`].
    ///
    /// # Safety
    ///
    /// The processor must support PCLMULQDQ.
    #[target_feature(enable = "pclmulqdq")]
    pub unsafe fn fold(remainder: u32, bytes: &[u8]) -> [u8; STRIDE] {
        // Each load and store goes through a slice that is checked to hold its 16 bytes.
        let load =
            |stride: &[u8], lane: usize| _mm_loadu_si128(stride[16 * lane..][..16].as_ptr().cast());
        let factors = _mm_set_epi64x(FACTORS[1], FACTORS[0]);
        let mut lanes: [__m128i; LANES] = std::array::from_fn(|lane| load(bytes, lane));
        lanes[0] = _mm_xor_si128(lanes[0], _mm_cvtsi32_si128(remainder as i32));
        for stride in bytes[STRIDE..].chunks_exact(STRIDE) {
            for (index, lane) in lanes.iter_mut().enumerate() {
                let low = _mm_clmulepi64_si128(*lane, factors, 0x00);
                let high = _mm_clmulepi64_si128(*lane, factors, 0x11);
                *lane = _mm_xor_si128(_mm_xor_si128(low, high), load(stride, index));
            }
        }
        let mut folded = [0; STRIDE];
        for (part, lane) in folded.chunks_exact_mut(16).zip(lanes) {
            _mm_storeu_si128(part.as_mut_ptr().cast(), lane);
        }
        folded
    }
}
