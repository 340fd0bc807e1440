//! Checks on codes and trees: Kraft's inequality, prefix-freeness, unused branches, ties and cost.

use std::cmp::Ordering;

use super::code::Code;
use crate::lab::tree::{NodeId, Symbol, Tree, Weight};

/// How the Kraft sum of a binary code, the sum of 2^−length over its codewords, compares with 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum KraftSum {
    /// The sum is below 1, as for lengths 1 and 2. Some bit strings cannot be decoded.
    Incomplete,
    /// The sum is exactly 1, as for lengths 1, 2 and 2. Every branch of the tree has two children.
    Complete,
    /// The sum is above 1, as for lengths 1, 1 and 2. No prefix-free code has such lengths.
    Overfull,
}

impl KraftSum {
    /// Classifies the codeword `lengths`, using exact integer arithmetic. A length of 0 means that
    /// the symbol has no codeword.
    pub fn classify(lengths: &[usize]) -> Self {
        let mut leaves_at = vec![0; lengths.iter().max().map_or(1, |longest| longest + 1)];
        for &length in lengths {
            leaves_at[length] += 1;
        }
        // Pair up the nodes of each level, from the deepest up. An odd count leaves a node without
        // a sibling, and more than one node at the top means that the codewords do not fit in one
        // tree.
        let mut nodes = 0usize;
        let mut has_gap = false;
        for leaves in leaves_at[1..].iter().rev() {
            nodes += leaves;
            has_gap |= nodes % 2 == 1;
            nodes = nodes.div_ceil(2);
        }
        match nodes.cmp(&1) {
            Ordering::Greater => Self::Overfull,
            Ordering::Equal if !has_gap => Self::Complete,
            _ => Self::Incomplete,
        }
    }
}

/// Two symbols that make a code not prefix-free, such as those with codewords `01` and `011`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PrefixClash {
    /// The symbol whose codeword is a prefix of the other's, or equal to it.
    pub prefix: Symbol,
    /// The other symbol.
    pub longer: Symbol,
}

/// Finds every codeword that starts with another codeword, and pairs it with the shortest such
/// prefix. The result is empty if the code is prefix-free.
pub fn find_prefix_clashes(code: &Code) -> Vec<PrefixClash> {
    let mut found = Vec::new();
    let mut last_unprefixed: Option<Symbol> = None;
    for symbol in code.tree_order() {
        match last_unprefixed {
            Some(prefix) if code.common_prefix_length(prefix, symbol) == code.length(prefix) => {
                found.push(PrefixClash {
                    prefix,
                    longer: symbol,
                })
            }
            _ => last_unprefixed = Some(symbol),
        }
    }
    found
}

/// Finds a branch with only one child in the tree of a prefix-free binary code. Returns a symbol
/// below that branch, and the path to the missing child. For the codewords `0` and `10`, that is
/// the second symbol and `11`.
///
/// Returns `None` if the tree is full, or if the code has fewer than two codewords.
pub fn find_unused_branch(code: &Code) -> Option<(Symbol, String)> {
    let order = code.tree_order();
    if order.len() < 2 {
        return None;
    }
    for (index, &symbol) in order.iter().enumerate() {
        let codeword = code.codeword(symbol);
        // Below the point where this codeword diverges from its left neighbour, it is the leftmost
        // leaf, so any further 1 means that the 0 side is unused. Likewise, any 0 after it diverges
        // from its right neighbour means that the 1 side is unused.
        for (neighbour, wrong, other) in [(index.wrapping_sub(1), '1', '0'), (index + 1, '0', '1')]
        {
            let diverged_at = order
                .get(neighbour)
                .map(|&adjacent| code.common_prefix_length(symbol, adjacent) + 1);
            let start = diverged_at.unwrap_or(0);
            if let Some(offset) = codeword[start..].find(wrong) {
                return Some((symbol, format!("{}{other}", &codeword[..start + offset])));
            }
        }
    }
    None
}

/// Checks whether any two nodes of `tree` have the same weight, in which case a tie rule may have
/// affected the tree. A leaf of weight 0 counts, because its sibling weighs as much as its parent.
pub fn has_ties(tree: &Tree) -> bool {
    let mut weights = Vec::from_iter((0..=tree.root().0).map(|id| tree.node(NodeId(id)).weight));
    weights.sort_unstable();
    weights.windows(2).any(|pair| pair[0] == pair[1])
}

/// Returns the length of the encoded message: the sum of weight × codeword length.
pub fn cost(weights: &[Weight], lengths: &[usize]) -> Weight {
    let costs = weights.iter().zip(lengths);
    costs.map(|(weight, &length)| weight.times(length)).sum()
}
