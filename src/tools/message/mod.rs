//! Messages as bits and back: under a fixed code, or under one that adapts as it goes.
//!
//! Users keep these bits, so what a message encodes to must never change.

pub mod adaptive;
pub mod bit;
pub mod fixed;
pub mod vitter;

#[cfg(test)]
mod tests;

use std::ops::Range;

use bit::Bit;

/// Where a decoder stands after a bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecodeStep {
    /// More bits are needed.
    Inside,
    /// A symbol was appended to the message.
    Complete,
    /// The bits since the last symbol lead nowhere; this is what belongs there.
    Stuck(&'static str),
}

/// Turns bits into a message, one bit at a time.
pub trait Decoder {
    /// Takes the next bit, and appends to `message` the symbol that it completes.
    fn take(&mut self, bit: Bit, message: &mut Vec<u8>) -> DecodeStep;

    /// Takes `digits`, each `0` or `1`, unless it gets stuck among them.
    fn take_all(&mut self, digits: &[u8], message: &mut Vec<u8>) -> PendingDigits {
        let mut start = 0;
        for (end, &digit) in (1..).zip(digits) {
            match self.take(if digit == b'1' { Bit::One } else { Bit::Zero }, message) {
                DecodeStep::Inside => {}
                DecodeStep::Complete => start = end,
                DecodeStep::Stuck(expected) => {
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

/// The digits that were taken after the last whole symbol.
pub struct PendingDigits {
    /// Where they lie among those offered.
    pub digits: Range<usize>,
    /// What belongs there, if they lead nowhere.
    pub expected: Option<&'static str>,
}
