//! A problem as readers make it and printers show it: named symbols with exact weights.
//!
//! Weights are whole numbers on one scale, and every name is printed so that it reads back.

pub mod alphabet;
pub mod blocks;
pub mod code_options;
pub mod escape;
pub mod notation;
pub mod unit;

#[cfg(test)]
mod tests;

use crate::lab::tree::{Symbol, Weight};
use crate::tools::coding::convention::{Convention, Ranking};
use crate::tools::error::{Location, Result};
use alphabet::Alphabet;
use notation::Notation;

/// The symbols to be coded.
#[derive(Clone, Debug)]
pub struct Problem {
    /// What the symbols are called.
    pub alphabet: Alphabet,
    /// One weight for each symbol, in alphabet order.
    pub weights: Vec<Weight>,
    /// How to write those weights, and sums of them, for the user.
    pub notation: Notation,
    /// The symbols in the order in which they first appear, if they come from a message.
    pub first_seen: Vec<Symbol>,
}

impl Problem {
    /// A problem that comes from no message.
    pub fn new(alphabet: Alphabet, weights: Vec<Weight>, notation: Notation) -> Self {
        Self {
            alphabet,
            weights,
            notation,
            first_seen: Vec::new(),
        }
    }

    /// A problem whose weights are plain counts.
    pub fn from_counts(alphabet: Alphabet, counts: &[u64], first_seen: Vec<Symbol>) -> Self {
        let weights = counts.iter().map(|&count| count.into()).collect();
        Self {
            first_seen,
            ..Self::new(alphabet, weights, Notation::WHOLE)
        }
    }

    /// How the symbols rank under `convention`.
    pub fn ranking(&self, convention: Convention) -> Ranking {
        Ranking::new(convention, self.weights.len(), &self.first_seen)
    }

    /// The symbols in alphabet order.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + Clone {
        Symbol::first(self.weights.len())
    }

    /// The weight of `symbol`.
    pub fn weight(&self, symbol: Symbol) -> Weight {
        self.weights[symbol.index()]
    }

    /// The problem with only the symbols that pass `keep`. They keep their names and order.
    pub fn keeping(&self, keep: impl Fn(Symbol) -> bool) -> Self {
        let kept = Vec::from_iter(self.symbols().filter(|&symbol| keep(symbol)));
        let renumbered = |symbol| kept.binary_search(symbol).ok().map(Symbol::at);
        Self {
            alphabet: kept
                .iter()
                .map(|&symbol| self.alphabet.name(symbol))
                .collect(),
            weights: kept.iter().map(|&symbol| self.weight(symbol)).collect(),
            notation: self.notation,
            first_seen: self.first_seen.iter().filter_map(renumbered).collect(),
        }
    }

    /// An error at `place`, if there is nothing to build a tree from.
    pub fn require_symbols(&self, place: Location) -> Result<()> {
        if self.weights.is_empty() {
            return Err(place.error("no symbol that is used", "at least one"));
        }
        Ok(())
    }

    /// The problem without its symbols of weight zero.
    pub fn without_unused(&self) -> Self {
        self.keeping(|symbol| self.weight(symbol) > Weight::ZERO)
    }
}
