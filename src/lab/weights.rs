//! Symbols and their weights: all that the tree knows of the input.

use std::ops::Add;

/// A place in the alphabet, from 0. Lists of weights and of codewords are in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

impl Symbol {
    /// The symbol at `index` in the alphabet.
    pub fn at(index: usize) -> Self {
        Self(index as u32)
    }

    /// This symbol's place in a list that is in alphabet order.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How often a symbol occurs, or all the symbols of a tree. No sum of counts overflows it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Weight(pub u128);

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
