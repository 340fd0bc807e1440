//! Finds the cheapest binary prefix code in which no codeword is longer than a given limit.
//!
//! This serves `--max-length` and the gzip writer, whose format limits codewords to 15 bits.

use super::code::CodeError;
use super::convention::{Radix, TieRule};
use super::tree::CodeTree;
use crate::lab::tree::{Symbol, Weight};

/// Returns the optimal codeword length for each symbol, given that none may exceed `limit`. Fails
/// if `limit` bits are too few to give every symbol its own codeword.
pub fn limited_lengths(weights: &[Weight], limit: usize) -> Result<Vec<usize>, CodeError> {
    let symbols = weights.len();
    let min_length = Radix::BINARY.fixed_length(symbols);
    if limit < min_length {
        return Err(CodeError::TooShort {
            limit,
            symbols,
            min_length,
        });
    }
    // Breaking ties in favour of the oldest tree gives the shallowest Huffman tree. If that tree is
    // within the limit, the slower package-merge algorithm is not needed.
    let lengths = CodeTree::with_ties(weights, TieRule::OLDEST).code_lengths();
    if lengths.iter().all(|&length| length <= limit) {
        Ok(lengths)
    } else {
        Ok(package_merge(weights, limit))
    }
}

/// Computes the codeword lengths with the package-merge algorithm of Larmore and Hirschberg.
///
/// Each level of the tree has a list of items, sorted by weight. The list holds every symbol, and
/// one "package" for each consecutive pair of items in the level below. For n symbols, the
/// algorithm selects the 2n − 2 lightest items of the top level, and selecting a package selects
/// both items in it. A symbol's codeword length is the number of levels at which it is selected.
fn package_merge(weights: &[Weight], limit: usize) -> Vec<usize> {
    let mut symbols = Vec::from_iter(Symbol::first(weights.len()));
    symbols.sort_by_key(|symbol| weights[symbol.index()]);
    let sorted = Vec::from_iter(symbols.iter().map(|symbol| weights[symbol.index()]));

    let mut items = Vec::new();
    let mut levels = Vec::new();
    for _ in 0..limit {
        let (merged, is_symbol) = merge_with_packages(&sorted, &items);
        items = merged;
        levels.push(is_symbol);
    }

    let mut lengths = vec![0; weights.len()];
    let mut taken = 2 * weights.len() - 2;
    for is_symbol in levels.iter().rev() {
        let lightest = is_symbol[..taken]
            .iter()
            .filter(|&&is_symbol| is_symbol)
            .count();
        for symbol in &symbols[..lightest] {
            lengths[symbol.index()] += 1;
        }
        taken = 2 * (taken - lightest);
    }
    lengths
}

/// Builds one level's list by merging the sorted `symbols` with the packages made from the level
/// `below`. Returns the items' weights in ascending order, and whether each item is a symbol.
///
/// A symbol goes before a package of equal weight. This ensures that a symbol selected at one level
/// is also selected at every level above.
fn merge_with_packages(symbols: &[Weight], below: &[Weight]) -> (Vec<Weight>, Vec<bool>) {
    // This sentinel ends both lists, so the loop needs no hard-to-predict branch for an empty list.
    const END: Weight = Weight(u128::MAX);
    let packages = Vec::from_iter(
        below
            .chunks_exact(2)
            .map(|pair| pair[0] + pair[1])
            .chain([END]),
    );
    let mut symbol = 0;
    let mut package = 0;
    let count = symbols.len() + below.len() / 2;
    let mut items = vec![Weight::ZERO; count];
    let mut is_symbol = vec![false; count];
    for index in 0..count {
        let weight = symbols.get(symbol).copied().unwrap_or(END);
        is_symbol[index] = weight <= packages[package];
        items[index] = weight.min(packages[package]);
        symbol += usize::from(is_symbol[index]);
        package += usize::from(!is_symbol[index]);
    }
    (items, is_symbol)
}
