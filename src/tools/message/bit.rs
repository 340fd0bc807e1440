//! A single bit of an encoded message.

/// A bit, which is also the label of an edge in a binary code tree.
#[derive(Clone, Copy)]
pub enum Bit {
    /// Leads to the left child.
    Zero,
    /// Leads to the right child.
    One,
}

impl Bit {
    /// Returns the bit as an ASCII digit, `b'0'` or `b'1'`.
    pub fn digit(self) -> u8 {
        b'0' + self as u8
    }
}
