//! The inner loops that decode a Huffman-coded DEFLATE block. Decompression spends its time here.
//!
//! A block consists of literals, which are single bytes, and matches, which are
//! `<length, distance>` pairs that repeat earlier output. [`decode`] handles any block, and
//! [`LiteralRuns`] is faster for a long block without matches.
//!
//! The loops do no I/O. They work on buffers that have spare room at the end, check their limits
//! once per iteration, and return when the caller must refill the input or flush the output.

use super::codes::BlockCodes;
use super::error::Corruption;
use super::window::{copy_match, Buffer, FLUSH_THRESHOLD};
use std::array;

/// The input and output positions of a decoding loop, and the limits at which it must return.
pub struct DecodeCursor {
    /// The position in the input buffer, in bits.
    pub position: usize,
    /// The offset of the last input byte at which an iteration may start.
    pub last_start: usize,
    /// The position in the output buffer, in bytes.
    pub end: usize,
    /// The loop returns once `end` exceeds this limit.
    pub output_limit: usize,
}

/// Why a loop returned: `Ok(true)` at the end of the block, `Ok(false)` if it reached the input or
/// output limit, and `Err` for corrupt data.
pub type StopReason = Result<bool, Corruption>;

/// A reader that keeps the upcoming input bits in a 64-bit register.
struct BitBuffer<'a> {
    bytes: &'a [u8],
    /// The offset of the first input byte whose bits are not included in `count`.
    bytes_loaded: usize,
    /// The upcoming bits, with the first in the least significant position.
    next: u64,
    /// How many bits of `next` may be consumed before the next refill.
    count: u32,
}

impl<'a> BitBuffer<'a> {
    /// Creates a full buffer that starts at the bit offset `position` in `bytes`.
    #[inline(always)]
    fn starting_at(bytes: &'a [u8], position: usize) -> Self {
        let mut bits = Self {
            bytes,
            bytes_loaded: position / 8,
            next: 0,
            count: 0,
        };
        bits.refill();
        bits.skip(position as u32 % 8);
        bits.refill();
        bits
    }

    /// Raises `count` to at least 56, without branching. Afterwards all 64 bits of `next` hold
    /// input, so the bits beyond `count` can be used for a lookup, though not consumed.
    #[inline(always)]
    fn refill(&mut self) {
        let word = self.bytes[self.bytes_loaded..self.bytes_loaded + 8]
            .try_into()
            .expect("eight bytes");
        self.next |= u64::from_le_bytes(word) << self.count;
        self.bytes_loaded += 7 - self.count as usize / 8;
        self.count |= 56;
    }

    #[inline(always)]
    fn skip(&mut self, width: u32) {
        self.next >>= width;
        self.count -= width;
    }

    /// Returns the offset in bits of the first bit that has not been consumed.
    fn position(&self) -> usize {
        8 * self.bytes_loaded - self.count as usize
    }
}

/// Decodes literals and matches from `bytes` into `out`, and advances `cursor` past them. Uses a
/// copy of the loop that is compiled with BMI2's faster shifts if the processor has them.
#[allow(unsafe_code)]
pub fn decode(
    codes: &BlockCodes,
    bytes: &[u8],
    out: &mut Buffer,
    cursor: &mut DecodeCursor,
) -> StopReason {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("bmi2") {
        #[target_feature(enable = "bmi2")]
        unsafe fn with_bmi2(
            codes: &BlockCodes,
            bytes: &[u8],
            out: &mut Buffer,
            cursor: &mut DecodeCursor,
        ) -> StopReason {
            decode_portably(codes, bytes, out, cursor)
        }
        // SAFETY: `with_bmi2` requires only BMI2, which was detected above.
        return unsafe { with_bmi2(codes, bytes, out, cursor) };
    }
    decode_portably(codes, bytes, out, cursor)
}

/// The portable implementation of [`decode`].
#[inline(always)]
pub fn decode_portably(
    codes: &BlockCodes,
    bytes: &[u8],
    out: &mut Buffer,
    cursor: &mut DecodeCursor,
) -> StopReason {
    let (mut bits, mut end) = (BitBuffer::starting_at(bytes, cursor.position), cursor.end);
    let (last_taken, full) = (
        cursor.last_start + 8,
        cursor.output_limit.min(FLUSH_THRESHOLD),
    );
    // Each entry is looked up ahead of its use, so that the load overlaps with the work before it.
    let mut entry = codes.literals.first_level(bits.next);
    let stop = loop {
        if end > full || bits.bytes_loaded > last_taken {
            break Ok(false);
        }
        bits.refill();
        if entry.is_literal() {
            // Decode up to three literals without another refill.
            for _ in 0..3 {
                out[end] = entry.byte();
                end += 1;
                bits.skip(entry.width());
                entry = codes.literals.first_level(bits.next);
                if !entry.is_literal() {
                    break;
                }
            }
            if entry.is_literal() {
                continue;
            }
            bits.refill();
        }
        // The rare cases: a codeword too long for the first level, the end of the block, or an
        // error.
        if !entry.is_number() {
            entry = codes.literals.find(bits.next);
            if !entry.is_number() {
                bits.skip(entry.width());
                if !entry.is_literal() {
                    break entry.is_end().then_some(true).ok_or(Corruption::Codeword);
                }
                out[end] = entry.byte();
                end += 1;
                entry = codes.literals.first_level(bits.next);
                continue;
            }
        }
        // A length and a distance take at most 48 bits together. The refill loaded 64, so enough
        // remain to look up the next entry without another refill.
        let length = entry.value(bits.next);
        bits.skip(entry.width());
        let mut distance_entry = codes.distances.first_level(bits.next);
        if !distance_entry.is_number() {
            distance_entry = codes.distances.find(bits.next);
            if !distance_entry.is_number() {
                bits.skip(distance_entry.width());
                break Err(Corruption::Codeword);
            }
        }
        let distance = distance_entry.value(bits.next);
        bits.skip(distance_entry.width());
        entry = codes.literals.first_level(bits.next);
        if distance > end {
            break Err(Corruption::Distance(distance));
        }
        copy_match(out, end, distance, length);
        end += length;
    };
    (cursor.position, cursor.end) = (bits.position(), end);
    stop
}

/// A table that decodes up to three literals in one lookup; for English text, usually two or three.
///
/// It is indexed by the next 12 input bits. Each entry describes the literals whose codewords lie
/// entirely within those bits, and is 0 if there are none:
/// - Bits 0 to 5: the total length of their codewords.
/// - Bits 6 and 7: the number of literals.
/// - Bits 8 to 31: the literal bytes, with the first in the lowest position.
pub struct LiteralRuns([u32; 1 << Self::BITS]);

impl LiteralRuns {
    /// How many input bits index the table. Four lookups then consume at most 48 bits, which one
    /// refill provides.
    const BITS: u32 = 12;

    /// Builds the table for the literal/length code in `codes`.
    pub fn new(codes: &BlockCodes) -> Self {
        Self(array::from_fn(|next| {
            let (mut used, mut count, mut bytes) = (0, 0, 0);
            while count < 3 {
                let entry = codes.literals.find(next as u64 >> used);
                if !entry.is_literal() || used + entry.width() > Self::BITS {
                    break;
                }
                bytes |= u32::from(entry.byte()) << (8 * count);
                (used, count) = (used + entry.width(), count + 1);
            }
            bytes << 8 | count << 6 | used
        }))
    }

    /// Decodes like [`decode`], but only for a block without matches. The output limit is always
    /// [`FLUSH_THRESHOLD`], whatever limit `cursor` has.
    pub fn decode(
        &self,
        codes: &BlockCodes,
        bytes: &[u8],
        out: &mut Buffer,
        cursor: &mut DecodeCursor,
    ) -> StopReason {
        let (mut bits, mut end) = (BitBuffer::starting_at(bytes, cursor.position), cursor.end);
        let run_at = |next: u64| self.0[next as usize % self.0.len()];
        let mut stop = Ok(false);
        while end <= FLUSH_THRESHOLD && bits.bytes_loaded <= cursor.last_start + 8 {
            // At least 12 bits remain from the previous refill, so this lookup need not wait for
            // the next one.
            let mut run = run_at(bits.next);
            bits.refill();
            // The next symbol is not a literal, or its codeword is longer than 12 bits.
            if run == 0 {
                let entry = codes.literals.find(bits.next);
                bits.skip(entry.width());
                if !entry.is_literal() {
                    stop = entry.is_end().then_some(true).ok_or(Corruption::Codeword);
                    break;
                }
                out[end] = entry.byte();
                end += 1;
                continue;
            }
            // An entry of 0 advances neither the input nor the output, so these four steps need no
            // check for one. The next iteration handles it.
            for _ in 0..4 {
                out[end..end + 4].copy_from_slice(&(run >> 8).to_le_bytes());
                end += (run >> 6 & 3) as usize;
                bits.skip(run & 63);
                run = run_at(bits.next);
            }
        }
        (cursor.position, cursor.end) = (bits.position(), end);
        stop
    }
}
