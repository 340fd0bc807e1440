//! Encodes messages as strings of 0s and 1s and decodes them, for `huffman encode` and `decode`.
//!
//! An encoder takes one character or byte (a `Unit`) at a time and returns its bits. A [`Decoder`]
//! takes one bit at a time and appends the decoded bytes to a buffer.
//!
//! Read `fixed.rs` first: it uses a given code table for the whole message. `adaptive.rs` needs no
//! table, because it updates its tree after every symbol; that tree is in `vitter.rs`.
//!
//! Users save encoded messages, so the bits that a message encodes to must never change.

pub mod adaptive;
pub mod bit;
pub mod fixed;
pub mod vitter;

#[cfg(test)]
mod tests;

use std::ops::Range;

use bit::Bit;

/// The outcome of giving one bit to a [`Decoder`].
#[derive(Clone, Copy)]
pub enum DecodeStep {
    /// The decoder needs more bits to complete the current symbol.
    Incomplete,
    /// A symbol was appended to the message.
    Complete,
    /// The bits since the last complete symbol are invalid. The text says what was expected
    /// instead, for use in an error message.
    Invalid(&'static str),
}

/// Turns bits into a message, one bit at a time.
pub trait Decoder {
    /// Consumes one bit. If the bit completes a symbol, appends that symbol to `message`.
    fn push_bit(&mut self, bit: Bit, message: &mut Vec<u8>) -> DecodeStep;

    /// Consumes `digits`, each an ASCII `0` or `1`, and appends the decoded symbols to `message`.
    /// Stops early at invalid bits. Returns the digits read since the last complete symbol.
    fn push_digits(&mut self, digits: &[u8], message: &mut Vec<u8>) -> PendingDigits {
        let mut start = 0;
        for (end, &digit) in (1..).zip(digits) {
            match self.push_bit(if digit == b'1' { Bit::One } else { Bit::Zero }, message) {
                DecodeStep::Incomplete => {}
                DecodeStep::Complete => start = end,
                DecodeStep::Invalid(expected) => {
                    return PendingDigits {
                        digits: start..end,
                        expected: Some(expected),
                    }
                }
            }
        }
        PendingDigits {
            digits: start..digits.len(),
            expected: None,
        }
    }
}

/// The digits that a decoder consumed after its last complete symbol.
pub struct PendingDigits {
    /// Their range in the slice given to [`Decoder::push_digits`]; empty if no digits are left
    /// over.
    pub digits: Range<usize>,
    /// What was expected instead, if the digits are invalid. `None` if they are merely incomplete.
    pub expected: Option<&'static str>,
}
