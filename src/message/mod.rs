//! Messages as bits and back: under a fixed code, or under one that adapts as it goes.

pub mod adaptive;
pub mod fixed;
mod vitter;

use crate::coding::tree::Bit;

/// Where a decoder stands after a bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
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
    fn take(&mut self, bit: Bit, message: &mut Vec<u8>) -> Progress;

    /// Takes `digits`, each `0` or `1`. Returns where the last whole symbol ends among them, and,
    /// if the decoder got stuck, after how many and what belongs there.
    fn take_all(
        &mut self,
        digits: &[u8],
        message: &mut Vec<u8>,
    ) -> (usize, Option<(usize, &'static str)>) {
        let mut decoded = 0;
        for (taken, &digit) in (1..).zip(digits) {
            match self.take(if digit == b'1' { Bit::One } else { Bit::Zero }, message) {
                Progress::Inside => {}
                Progress::Complete => decoded = taken,
                Progress::Stuck(expected) => return (decoded, Some((taken, expected))),
            }
        }
        (decoded, None)
    }
}
