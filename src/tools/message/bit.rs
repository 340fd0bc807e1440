//! One digit of a message.

/// The label of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bit {
    /// To the left child.
    Zero,
    /// To the right child.
    One,
}

impl Bit {
    /// The bit as it is written.
    pub fn digit(self) -> u8 {
        b'0' + self as u8
    }
}
