//! The inner loops of reading a block, where decompressing spends its time.

use super::codes::BlockCodes;
use super::error::Corruption;
use super::window::{copy_match, Buffer, FULL};

/// How far a loop has come, and how far it may go.
pub struct DecodeCursor {
    /// In the input, in bits.
    pub position: usize,
    /// The last byte at which a round may start.
    pub last_start: usize,
    /// In the output.
    pub end: usize,
    /// No round starts with more output than this.
    pub full: usize,
}

/// Whether the block has ended. If not, the input or the room has run low.
pub type StopReason = Result<bool, Corruption>;

/// The next bits of the stream, in a register.
struct BitBuffer<'a> {
    bytes: &'a [u8],
    /// The first byte that is not counted in `next`.
    taken: usize,
    next: u64,
    count: u32,
}

impl<'a> BitBuffer<'a> {
    #[inline(always)]
    fn at(bytes: &'a [u8], position: usize) -> Self {
        let mut bits = Self {
            bytes,
            taken: position / 8,
            next: 0,
            count: 0,
        };
        bits.refill();
        bits.skip(position as u32 % 8);
        bits.refill();
        bits
    }

    /// Tops the register up to 56 bits or more, with no branch.
    #[inline(always)]
    fn refill(&mut self) {
        let word = self.bytes[self.taken..self.taken + 8]
            .try_into()
            .expect("eight bytes");
        self.next |= u64::from_le_bytes(word) << self.count;
        self.taken += 7 - self.count as usize / 8;
        self.count |= 56;
    }

    #[inline(always)]
    fn skip(&mut self, width: u32) {
        self.next >>= width;
        self.count -= width;
    }

    fn position(&self) -> usize {
        8 * self.taken - self.count as usize
    }
}

/// Decodes literals and <length, distance> pairs from `bytes` into `out`.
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
            at: &mut DecodeCursor,
        ) -> StopReason {
            decode_portably(codes, bytes, out, at)
        }
        // SAFETY: the processor has BMI2, whose shifts are all that this copy of the loop adds.
        return unsafe { with_bmi2(codes, bytes, out, cursor) };
    }
    decode_portably(codes, bytes, out, cursor)
}

/// [`decode`] for any processor.
#[inline(always)]
pub fn decode_portably(
    codes: &BlockCodes,
    bytes: &[u8],
    out: &mut Buffer,
    cursor: &mut DecodeCursor,
) -> StopReason {
    let (mut bits, mut end) = (BitBuffer::at(bytes, cursor.position), cursor.end);
    let (last_taken, full) = (cursor.last_start + 8, cursor.full.min(FULL));
    // Each entry is looked up early, so that it is there when the branch before it is settled.
    let mut entry = codes.literals.first_level(bits.next);
    let stop = loop {
        if end > full || bits.taken > last_taken {
            break Ok(false);
        }
        bits.refill();
        if entry.is_literal() {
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
        // A match takes at most 48 bits. A refill loads all 64, which leaves enough for a look-up.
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

/// For each value of the next 12 bits, the literals that lie wholly within them: in the low six
/// bits their length in the stream, in the next two their number, and then up to three bytes.
/// That is two or three letters of English in one look-up.
pub struct LiteralRuns([u32; 1 << Self::BITS]);

impl LiteralRuns {
    const BITS: u32 = 12;

    /// The runs under `codes`.
    pub fn new(codes: &BlockCodes) -> Self {
        Self(std::array::from_fn(|next| {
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

    /// Like [`decode`], for a block with no matches.
    pub fn decode(
        &self,
        codes: &BlockCodes,
        bytes: &[u8],
        out: &mut Buffer,
        cursor: &mut DecodeCursor,
    ) -> StopReason {
        let (mut bits, mut end) = (BitBuffer::at(bytes, cursor.position), cursor.end);
        let run_at = |next: u64| self.0[next as usize % self.0.len()];
        let mut stop = Ok(false);
        while end <= FULL && bits.taken <= cursor.last_start + 8 {
            // The last refill left enough for this, so it need not wait for the next.
            let mut run = run_at(bits.next);
            bits.refill();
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
            // An empty run moves nothing, so it is safe to go on looking it up.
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
