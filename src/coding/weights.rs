//! Symbols and their weights: all that the core knows of a problem.

use std::iter::Sum;
use std::ops::{Add, Sub};

/// The most symbols an alphabet may have.
pub const MAX_SYMBOLS: usize = 1 << 24;

/// A place in the alphabet, from 0. Lists of weights and of codewords are in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

impl Symbol {
    /// The symbol at `index`, which is below [`MAX_SYMBOLS`].
    pub fn at(index: usize) -> Self {
        debug_assert!(index < MAX_SYMBOLS);
        Self(index as u32)
    }

    /// The first `count` symbols, in alphabet order.
    pub fn first(count: usize) -> impl Iterator<Item = Self> + Clone {
        (0..count).map(Self::at)
    }

    /// This symbol's place in a list that is in alphabet order.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An exact weight. Decimals and fractions are put on a common scale before they get here.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Weight(pub u128);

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

impl From<u64> for Weight {
    fn from(count: u64) -> Self {
        Self(count.into())
    }
}

impl Add for Weight {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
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
