//! Implements `huffman check --any-weights`: could a given binary code be the Huffman code of some
//! set of weights?
//!
//! It could exactly when the code is prefix-free and every inner node of its tree has two children.
//! This file either explains why a code fails that test, or constructs weights that produce the
//! code.

use crate::lab::tree::{Symbol, Weight};
use crate::tools::coding::code::Code;
use crate::tools::coding::properties::{find_prefix_clashes, find_unused_branch};
use crate::tools::print::statement::Statement;
use crate::tools::problem::alphabet::Alphabet;
use std::mem;

/// Explains why `code` is not the Huffman code of any weights. Returns `None` if it is a possible
/// Huffman code.
pub fn explain_if_impossible(alphabet: &Alphabet, code: &Code) -> Option<Statement> {
    let reason = if let Some(&clash) = find_prefix_clashes(code).first() {
        alphabet.describe_clash(clash, code)
    } else if let Some((symbol, unused)) = find_unused_branch(code) {
        let mut node = alphabet.describe_codeword(symbol, code);
        if unused.len() < code.length(symbol) {
            node = format!("the {} in {node}", &code.codeword(symbol)[..unused.len()]);
        }
        format!("{node} has no sibling in the tree, since no code begins with {unused}")
    } else if matches!(code.lengths()[..], [length] if length > 1) {
        let node = alphabet.describe_codeword(Symbol::at(0), code);
        format!("{node} has no sibling in the tree, and a single symbol needs only one bit")
    } else {
        return None;
    };
    Some(Statement::new(format!(
        "Wrong: this is not the Huffman code of any weights: {reason}."
    )))
}

/// Returns the report for a possible Huffman code: the verdict, followed by example weights if they
/// fit within `Weight::MAX`. `code` must have passed `explain_if_impossible`.
pub fn report_example_weights(alphabet: &Alphabet, code: &Code) -> Vec<String> {
    let lengths = code.lengths();
    let weights: Vec<String> = if let Some(weights) = find_tie_free_weights(code) {
        weights.iter().map(u128::to_string).collect()
    } else if lengths
        .iter()
        .all(|&length| length <= Weight::MAX.0.ilog2() as usize)
    {
        // The weights 2^-length always have this as a Huffman code, though every merge is a tie.
        lengths
            .iter()
            .map(|length| format!("2^-{length}"))
            .collect()
    } else {
        return vec!["Right: this is a Huffman code, for example if each symbol has the weight 2^-(its code's length). As whole numbers those weights are past the limit of 10^27, so they are not listed.".to_owned()];
    };
    let mut lines =
        vec!["Right: this is a Huffman code, for example for these weights:".to_owned()];
    for (symbol, weight) in code.symbols().zip(weights) {
        lines.push(format!("{} {weight}", alphabet.label(symbol)));
    }
    lines
}

/// A node on one level of the tree. The first field is the left-to-right index of its leftmost
/// leaf, which sorts the level. The second is its symbol, or `None` for an inner node.
type LevelNode = (usize, Option<Symbol>);

/// Finds integer weights for which Huffman's algorithm meets no tie and builds exactly the tree of
/// `code`, with the lighter child on the left. Returns `None` if a weight would exceed
/// `Weight::MAX`.
///
/// The algorithm builds that tree if the weights increase from left to right along each level, and
/// from each level to the one above it. The levels are therefore filled from the bottom up. When a
/// leaf does not fit between its neighbours, as between inner nodes of weights 7 and 8, all the
/// weights on the lower levels are doubled to make room.
fn find_tie_free_weights(code: &Code) -> Option<Vec<u128>> {
    let order = code.tree_order();
    let mut levels: Vec<Vec<LevelNode>> = vec![Vec::new(); code.lengths().into_iter().max()? + 1];
    for (index, &symbol) in order.iter().enumerate() {
        levels[code.length(symbol)].push((index, Some(symbol)));
    }
    let mut weights = vec![0; order.len()];
    let mut below = Vec::new();
    for depth in (1..levels.len()).rev() {
        let mut level = mem::take(&mut levels[depth]);
        level.sort_unstable();
        below = loop {
            let mut row = candidate_weights(&level, &below);
            let last = row[level.len()];
            let is_increasing = row.windows(2).all(|two| two[0] < two[1]);
            // The lightest parent must outweigh the whole level, so that it is merged later.
            let parents_are_heavier = || level.len() < 2 || last < row[1] + row[2];
            if last > Weight::MAX.0 {
                return None;
            } else if is_increasing && parents_are_heavier() {
                break row.split_off(1);
            }
            for weight in weights.iter_mut().chain(&mut below) {
                *weight *= 2;
            }
        };
        for (&(_, leaf), &weight) in level.iter().zip(&below) {
            if let Some(symbol) = leaf {
                weights[symbol.index()] = weight;
            }
        }
        levels[depth - 1].extend(level.chunks(2).map(|children| (children[0].0, None)));
    }
    Some(weights)
}

/// Returns a lower bound for the weights of `level`, followed by a candidate weight for each of its
/// nodes. `below` holds the weights of the next level down.
///
/// An inner node weighs the sum of its two children, and a leaf weighs one more than the node to
/// its left. The bound is the heaviest weight in `below`. On the deepest level, it is just large
/// enough that the first two leaves together outweigh the last.
fn candidate_weights(level: &[LevelNode], below: &[u128]) -> Vec<u128> {
    let mut sums = below.chunks(2).map(|children| children.iter().sum());
    let mut weight = below
        .last()
        .copied()
        .unwrap_or(level.len().saturating_sub(2) as u128);
    let mut row = vec![weight];
    for (_, leaf) in level {
        weight = match leaf {
            Some(_) => weight + 1,
            None => sums.next().unwrap_or_default(),
        };
        row.push(weight);
    }
    row
}
