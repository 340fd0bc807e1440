//! The limits on symbols and weights, and the arithmetic that the lab does not need.

use std::iter::Sum;
use std::ops::{Add, Sub};

use crate::lab::tree::{NodeId, Symbol, Weight};

/// The most symbols an alphabet may have.
pub const MAX_SYMBOLS: usize = 1 << 24;

impl Symbol {
    /// The first `count` symbols, in alphabet order.
    pub fn first(count: usize) -> impl Iterator<Item = Self> + Clone {
        (0..count).map(Self::at)
    }
}

impl NodeId {
    /// The node's place in a list that has one entry for each node.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl From<u64> for Weight {
    fn from(count: u64) -> Self {
        Self(count.into())
    }
}

impl Weight {
    /// The weight of a symbol that never occurs.
    pub const ZERO: Self = Self(0);

    /// The heaviest a symbol may be. It is below 2^90, so that 2^24 such symbols with
    /// codewords of 2^12 bits cost less than 2^128 and no sum overflows.
    pub const MAX: Self = Self(10u128.pow(27));

    /// What a symbol of this weight costs with a codeword of `length` bits.
    pub fn times(self, length: usize) -> Self {
        Self(self.0 * length as u128)
    }
}

impl Sub for Weight {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Sum for Weight {
    fn sum<I: Iterator<Item = Self>>(weights: I) -> Self {
        weights.fold(Self::ZERO, Add::add)
    }
}
