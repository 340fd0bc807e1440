//! A problem as readers make it and printers show it: named symbols with exact weights.

pub mod alphabet;
pub mod escape;
pub mod notation;
pub mod unit;

use crate::coding::weights::{Symbol, Weight};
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
}

impl Problem {
    /// A problem whose weights are plain counts.
    pub fn from_counts(alphabet: Alphabet, counts: &[u64]) -> Self {
        Self {
            alphabet,
            weights: counts.iter().map(|&count| count.into()).collect(),
            notation: Notation::WHOLE,
        }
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
        let kept = || self.symbols().filter(|&symbol| keep(symbol));
        Self {
            alphabet: kept().map(|symbol| self.alphabet.name(symbol)).collect(),
            weights: kept().map(|symbol| self.weight(symbol)).collect(),
            notation: self.notation,
        }
    }

    /// The problem without its symbols of weight zero.
    pub fn without_unused(&self) -> Self {
        self.keeping(|symbol| self.weight(symbol) > Weight::ZERO)
    }
}
