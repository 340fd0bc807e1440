//! The cheapest code whose codewords stay within a limit.

use super::code::CodeError;
use super::convention::{Radix, TieRule};
use super::tree::CodeTree;
use crate::lab::tree::{Symbol, Weight};

/// The length of each symbol's codeword, unless `limit` bits are too few to tell them apart.
pub fn limited_lengths(weights: &[Weight], limit: usize) -> Result<Vec<usize>, CodeError> {
    let symbols = weights.len();
    let least = Radix::BINARY.fixed_length(symbols);
    if limit < least {
        return Err(CodeError::TooShort {
            limit,
            symbols,
            least,
        });
    }
    // No Huffman tree is shallower than this one, so it often fits as it is.
    let lengths = CodeTree::with_ties(weights, TieRule::OLDEST).code_lengths();
    if lengths.iter().all(|&length| length <= limit) {
        Ok(lengths)
    } else {
        Ok(package_merge(weights, limit))
    }
}

/// The algorithm of Larmore and Hirschberg. Each level of the tree offers a list of items: the
/// symbols, merged with the items of the level below packaged in pairs. The 2n − 2 cheapest
/// items of the top level, unpacked, hold each symbol once for each bit that it gets.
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

/// One level's items in order of weight, and which of them are symbols. A symbol wins a tie,
/// so that none is taken at one level without being taken at those above.
fn merge_with_packages(symbols: &[Weight], below: &[Weight]) -> (Vec<Weight>, Vec<bool>) {
    // Neither list runs out, so the loop has no branch to mispredict.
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
    for at in 0..count {
        let weight = symbols.get(symbol).copied().unwrap_or(END);
        is_symbol[at] = weight <= packages[package];
        items[at] = weight.min(packages[package]);
        symbol += usize::from(is_symbol[at]);
        package += usize::from(!is_symbol[at]);
    }
    (items, is_symbol)
}
