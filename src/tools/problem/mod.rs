//! A coding problem: a list of named symbols, each with an exact weight.
//!
//! The parsers in `tools::read` produce a [`Problem`], `code_options.rs` turns it into a tree and a
//! code, and the printers use its names and notation to show the result. Read this file first.
//!
//! Weights are integers on a common scale (0.25 and 0.5 may be stored as 25 and 50), so ties are
//! exact; `notation.rs` converts them back. Names are printed with escapes (`escape.rs`), so that
//! any printed table can be read in again.

pub mod alphabet;
pub mod blocks;
pub mod code_options;
pub mod escape;
pub mod notation;
pub mod unit;

#[cfg(test)]
mod tests;

use self::notation::NumberStyle;
use crate::lab::tree::{Symbol, Weight};
use crate::tools::coding::convention::{Convention, Ranking};
use crate::tools::error::{Location, Result};
use alphabet::Alphabet;
use notation::Notation;

/// The symbols to be coded, with their weights.
#[derive(Clone, Debug)]
pub struct Problem {
    /// The names of the symbols.
    pub alphabet: Alphabet,
    /// One weight for each symbol, in alphabet order.
    pub weights: Vec<Weight>,
    /// The notation in which weights and their sums are printed.
    pub notation: Notation,
    /// The symbols in order of first appearance, if they were counted in a message (letters, text
    /// or bytes). It is empty if the input was a list of weights.
    pub first_seen: Vec<Symbol>,
}

impl Problem {
    /// Creates a problem from a list of weights, with no order of first appearance.
    pub fn new(alphabet: Alphabet, weights: Vec<Weight>, notation: Notation) -> Self {
        Self {
            alphabet,
            weights,
            notation,
            first_seen: Vec::new(),
        }
    }

    /// Creates a problem whose weights are whole-number counts.
    pub fn from_counts(alphabet: Alphabet, counts: &[u64], first_seen: Vec<Symbol>) -> Self {
        let weights = counts.iter().map(|&count| count.into()).collect();
        Self {
            first_seen,
            ..Self::new(alphabet, weights, Notation::WHOLE)
        }
    }

    /// Returns the ranking that breaks ties between equal weights under `convention`.
    pub fn ranking(&self, convention: Convention) -> Ranking {
        Ranking::new(convention, self.weights.len(), &self.first_seen)
    }

    /// Returns the number of symbols, used or not.
    pub fn symbol_count(&self) -> usize {
        self.weights.len()
    }

    /// Returns the symbols in alphabet order.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + Clone {
        Symbol::first(self.weights.len())
    }

    /// Returns the weight of `symbol`.
    pub fn weight(&self, symbol: Symbol) -> Weight {
        self.weights[symbol.index()]
    }

    /// Returns a copy with only the symbols for which `keep` is true. They are renumbered, but keep
    /// their names and their order.
    pub fn filter_symbols(&self, keep: impl Fn(Symbol) -> bool) -> Self {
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

    /// Returns an error at `location` if the problem has no symbols to build a tree from.
    pub fn require_symbols(&self, location: Location) -> Result<()> {
        if self.weights.is_empty() {
            return Err(location.error("no symbol with a weight above zero", "at least one"));
        }
        Ok(())
    }

    /// Returns the sum of the weights as text, if they look like probabilities but miss 1 by more
    /// than rounding can explain. Fractions are exact, and a decimal may be off by half a unit in
    /// the last place, so three weights of `0.33` add up.
    pub fn wrong_probability_sum(&self) -> Option<String> {
        let one = self.notation.scale;
        let sum: Weight = self.weights.iter().copied().sum();
        let units_of_leeway = match self.notation.style {
            NumberStyle::Fraction { .. } => 0,
            _ => self.weights.len() as u128,
        };
        let are_probabilities =
            self.weights.iter().all(|weight| weight.0 < one) && sum > Weight::ZERO;
        let is_wrong = 2 * sum.0.abs_diff(one) > units_of_leeway;
        (are_probabilities && is_wrong).then(|| self.notation.format(sum))
    }

    /// Returns a copy without the symbols of weight zero.
    pub fn without_unused(&self) -> Self {
        self.filter_symbols(|symbol| self.weight(symbol) > Weight::ZERO)
    }
}
