//! The cheapest code whose codewords stay within a limit.

use super::convention::{Radix, Ties};
use super::tree::CodeTree;
use crate::lab::tree::{Symbol, Weight};

/// The length of each symbol's codeword, unless `limit` bits are too few to tell them apart.
pub fn limited_lengths(weights: &[Weight], limit: usize) -> Option<Vec<usize>> {
    if limit < Radix::BINARY.fixed_length(weights.len()) {
        return None;
    }
    // No Huffman tree is shallower than this one, so it often fits as it is.
    let lengths = CodeTree::with_ties(weights, Ties::Oldest).code_lengths();
    match lengths.iter().all(|&length| length <= limit) {
        true => Some(lengths),
        false => Some(package_merge(weights, limit)),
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
        let is_symbol;
        (items, is_symbol) = merge_with_packages(&sorted, &items);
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
    let (mut symbol, mut package) = (0, 0);
    let next = |_| {
        let weight = symbols.get(symbol).copied().unwrap_or(END);
        let is_symbol = weight <= packages[package];
        let item = (weight.min(packages[package]), is_symbol);
        symbol += usize::from(is_symbol);
        package += usize::from(!is_symbol);
        item
    };
    (0..symbols.len() + below.len() / 2).map(next).unzip()
}
