//! The limits on alphabet size and weight, and extra methods for the types of `lab/tree.rs`.
//!
//! The methods are defined here so that `src/lab/` contains only what the lab's solution needs.

use std::iter::Sum;
use std::ops::{Add, Sub};

use crate::lab::tree::{NodeId, Symbol, Weight};

/// The most symbols an alphabet may have.
pub const MAX_SYMBOLS: usize = 1 << 24;

impl Symbol {
    /// Returns the first `count` symbols, in alphabet order.
    pub fn first(count: usize) -> impl Iterator<Item = Self> + Clone {
        (0..count).map(Self::at)
    }
}

impl NodeId {
    /// Returns the id as an index into a list that has one entry for each node.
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

    /// The largest weight that one symbol may have. It is below 2^90, so even 2^24 such symbols
    /// ([`MAX_SYMBOLS`]) with codewords of 2^12 bits (`MAX_CODE_LENGTH`) have a total cost that
    /// fits in a `u128`.
    pub const MAX: Self = Self(10u128.pow(27));

    /// Returns weight × `length`: the cost of a symbol with a codeword of `length` digits.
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
