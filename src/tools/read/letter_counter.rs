//! The vectorised inner loop that counts the lab's letters, a block of bytes at a time.
//!
//! It handles only plain input, which consists of the bytes in [`PLAIN_BYTES`]. It stops before the
//! first block that contains any other byte, so it never has to report an error.

use crate::lab::letters::Counts;

/// The bytes that the loop accepts: the six letters in either case, separators and line ends.
pub const PLAIN_BYTES: &[u8] = b"ABCDEFabcdef \t,;\r\n";

/// The number of bytes checked and counted together. This is eight AVX2 vectors, few enough that
/// the four-bit counters of the AVX2 loop cannot overflow.
pub const BLOCK_SIZE: usize = 256;

/// The size of the prefix of the input that was counted.
#[derive(Debug, Default, PartialEq)]
pub struct CountedPrefix {
    /// The length in bytes, a multiple of [`BLOCK_SIZE`].
    pub length: usize,
    /// The number of line ends. A CRLF counts as one.
    pub line_ends: u64,
}

/// Adds the letters in the leading plain blocks of `bytes` to `counts`, and returns how much was
/// counted.
#[allow(unsafe_code)]
pub fn count_blocks(bytes: &[u8], counts: &mut Counts) -> CountedPrefix {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2, as just checked.
        return unsafe { count_blocks_avx2(bytes, counts) };
    }
    count_blocks_portable(bytes, counts)
}

/// Implements [`count_blocks`] for any processor. The loops only compare and add bytes, so that the
/// compiler can vectorise them.
pub fn count_blocks_portable(bytes: &[u8], counts: &mut Counts) -> CountedPrefix {
    fn count_matching(block: &[u8], test: impl Fn(u8) -> bool) -> u64 {
        // The count for half a block is at most 128, so it fits in a `u8`.
        let count = |half: &[u8]| half.iter().map(|&byte| u8::from(test(byte))).sum::<u8>();
        block
            .chunks_exact(BLOCK_SIZE / 2)
            .map(count)
            .map(u64::from)
            .sum()
    }
    let mut plain = CountedPrefix::default();
    let mut after_cr = false;
    for block in bytes.chunks_exact(BLOCK_SIZE) {
        // Setting bit 0x20 converts an ASCII letter to lower case.
        let letters = b"abcdef".map(|letter| count_matching(block, |byte| byte | 0x20 == letter));
        let breaks = count_matching(block, |byte| (byte == b'\r') | (byte == b'\n'));
        let mut known = letters.iter().sum::<u64>() + breaks;
        if known < BLOCK_SIZE as u64 {
            known += b" \t,;"
                .map(|separator| count_matching(block, |byte| byte == separator))
                .iter()
                .sum::<u64>();
        }
        if known < BLOCK_SIZE as u64 {
            break;
        }
        let pairs = block.iter().zip(&block[1..]);
        let crlfs: u8 = pairs
            .map(|(&a, &b)| u8::from((a == b'\r') & (b == b'\n')))
            .sum();
        plain.line_ends += breaks - u64::from(crlfs) - u64::from(after_cr && block[0] == b'\n');
        plain.length += BLOCK_SIZE;
        after_cr = block[BLOCK_SIZE - 1] == b'\r';
        counts
            .iter_mut()
            .zip(letters)
            .for_each(|(count, more)| *count += more);
    }
    plain
}

/// Implements [`count_blocks`] with AVX2.
///
/// Apart from case, each plain byte has a different low nibble. A byte shuffle indexed by that
/// nibble therefore serves as a 16-entry lookup table, both to validate a byte and to count it. Two
/// letters share each counter byte, with one nibble each.
///
/// # Safety
/// The processor must have AVX2.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
#[allow(unsafe_code)]
unsafe fn count_blocks_avx2(bytes: &[u8], counts: &mut Counts) -> CountedPrefix {
    use std::arch::x86_64::*;

    // Builds a lookup table whose entry i is byte i of `entries`, counting from the low end.
    let lookup =
        |entries: u128| _mm256_broadcastsi128_si256(_mm_loadu_si128([entries].as_ptr().cast()));
    // The plain byte, in lower case, that has each low nibble.
    let plain_byte = lookup(u128::from_le_bytes(*b" abcdef\0\0\t\n;,\r\0\0"));
    // The bit that converts to lower case, for the nibbles 1 to 6 of the letters A to F.
    let case_bit = lookup(0x20_20_20_20_20_20 << 8);
    // One table for each of the pairs A/B, C/D and E/F. The first letter adds 0x01, the second
    // 0x10.
    let increments = [1, 3, 5].map(|nibble| lookup(0x10_01 << (8 * nibble)));
    // Maps LF to −1, CR to −2 and the rest to 0. A byte ends a line if its value is less than
    // `after_cr`, which is −1 after a CR and 0 elsewhere. So the LF of a CRLF is not counted.
    let line_end = lookup(0xFF << (8 * b'\n') | 0xFE << (8 * b'\r'));
    let (zero, low_nibble) = (_mm256_setzero_si256(), _mm256_set1_epi8(0x0F));
    let add_bytes = |sums, bytes| _mm256_add_epi64(sums, _mm256_sad_epu8(bytes, zero));

    let (mut length, mut previous_crs) = (0, zero);
    let (mut low_sums, mut whole_sums, mut line_end_sums) = ([zero; 3], [zero; 3], zero);
    for block in bytes.chunks_exact(BLOCK_SIZE) {
        let (mut invalid_bits, mut pairs, mut line_ends) = (zero, [zero; 3], zero);
        for lane in block.chunks_exact(32) {
            // SAFETY: `lane` is 32 bytes long, and this load needs no alignment.
            let v = _mm256_loadu_si256(lane.as_ptr().cast());
            let folded = _mm256_or_si256(v, _mm256_shuffle_epi8(case_bit, v));
            let difference = _mm256_xor_si256(folded, _mm256_shuffle_epi8(plain_byte, v));
            invalid_bits = _mm256_or_si256(invalid_bits, difference);
            for (pair, increment) in pairs.iter_mut().zip(increments) {
                *pair = _mm256_add_epi8(*pair, _mm256_shuffle_epi8(increment, v));
            }
            let crs = _mm256_cmpeq_epi8(v, _mm256_set1_epi8(b'\r' as i8));
            // Shift the CR mask by one byte, carrying in the last byte of the previous vector.
            let after_cr =
                _mm256_alignr_epi8(crs, _mm256_permute2x128_si256(previous_crs, crs, 0x21), 15);
            let ends_line = _mm256_cmpgt_epi8(after_cr, _mm256_shuffle_epi8(line_end, v));
            line_ends = _mm256_sub_epi8(line_ends, ends_line);
            previous_crs = crs;
        }
        if _mm256_testz_si256(invalid_bits, invalid_bits) == 0 {
            break;
        }
        for (index, pair) in pairs.into_iter().enumerate() {
            low_sums[index] = add_bytes(low_sums[index], _mm256_and_si256(pair, low_nibble));
            whole_sums[index] = add_bytes(whole_sums[index], pair);
        }
        line_end_sums = add_bytes(line_end_sums, line_ends);
        length += BLOCK_SIZE;
    }
    // SAFETY: a vector is four 64-bit integers, and any bits are valid in either type.
    let total = |sums| {
        std::mem::transmute::<__m256i, [u64; 4]>(sums)
            .iter()
            .sum::<u64>()
    };
    // Each whole sum is the first letter's count plus 16 times the second letter's.
    for (index, pair) in counts.chunks_exact_mut(2).enumerate() {
        let low = total(low_sums[index]);
        pair[0] += low;
        pair[1] += (total(whole_sums[index]) - low) / 16;
    }
    let line_ends = total(line_end_sums);
    CountedPrefix { length, line_ends }
}
