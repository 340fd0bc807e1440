//! The CRC-32 of RFC 1952. Its bits run backwards: the top bit of a remainder is x^0.

const POLYNOMIAL: u32 = 0xEDB8_8320;

/// The checksum and the length of the bytes so far, as a gzip trailer states them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Digest {
    /// The CRC-32.
    pub crc: u32,
    /// The length, modulo 2^32.
    pub length: u32,
}

impl Digest {
    /// Takes in more bytes.
    pub fn update(&mut self, bytes: &[u8]) {
        self.crc = !divide(!self.crc, bytes);
        self.length = self.length.wrapping_add(bytes.len() as u32);
    }
}

/// `remainder` times x^`power`, modulo the polynomial.
pub const fn shifted(mut remainder: u32, mut power: usize) -> u32 {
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
        tables[zeros][byte] = shifted(byte as u32, 8 * (zeros + 1));
        index += 1;
    }
    tables
};

/// The remainder after `bytes`, by the fastest way that the processor has.
#[allow(unsafe_code)]
pub fn divide(remainder: u32, bytes: &[u8]) -> u32 {
    #[cfg(target_arch = "x86_64")]
    if bytes.len() >= 2 * folding::STRIDE && is_x86_feature_detected!("pclmulqdq") {
        let (whole, rest) = bytes.split_at(bytes.len() - bytes.len() % folding::STRIDE);
        // SAFETY: the processor has PCLMULQDQ, which is all that the kernel asks.
        let folded = unsafe { folding::fold(remainder, whole) };
        return divide_by_table(divide_by_table(0, &folded), rest);
    }
    divide_by_table(remainder, bytes)
}

/// [`divide`] for any processor.
pub fn divide_by_table(mut remainder: u32, bytes: &[u8]) -> u32 {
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

/// Carry-less multiplication moves 16 bytes along the message without changing its remainder.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod folding {
    use std::arch::x86_64::*;

    const LANES: usize = 8;
    pub const STRIDE: usize = 16 * LANES;

    /// What moves the low and the high half of a lane ahead by one stride.
    const FACTORS: [i64; 2] = [factor(8 * STRIDE + 32), factor(8 * STRIDE - 32)];

    const fn factor(power: usize) -> i64 {
        (super::shifted(1 << 31, power) as i64) << 1
    }

    /// One stride of bytes that leaves the same remainder as `remainder` followed by `bytes`,
    /// which are one or more whole strides.
    ///
    /// # Safety
    ///
    /// The processor must have PCLMULQDQ.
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
