//! Properties of a code, named once for the product and its tests.

use std::cmp::Ordering;

use super::code::Code;
use crate::lab::tree::{NodeId, Symbol, Tree, Weight};

/// How a set of codeword lengths fills a binary tree: Kraft's sum of 2^−length, against 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KraftSum {
    /// Some string of bits begins with no codeword.
    Incomplete,
    /// Every branch has two children.
    Complete,
    /// No prefix-free code has these lengths.
    Overfull,
}

impl KraftSum {
    /// Classifies `lengths`, exactly. A length of 0 stands for no codeword.
    pub fn of(lengths: &[usize]) -> Self {
        let mut leaves_at = vec![0; lengths.iter().max().map_or(1, |longest| longest + 1)];
        for &length in lengths {
            leaves_at[length] += 1;
        }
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

/// Two symbols that a decoder could not tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrefixClash {
    /// The symbol whose codeword begins, or equals, the other's.
    pub prefix: Symbol,
    /// The other symbol.
    pub longer: Symbol,
}

/// Every codeword that starts with another one. There is none if the code is prefix-free.
pub fn clashes(code: &Code) -> Vec<PrefixClash> {
    let mut found = Vec::new();
    let mut last_clean: Option<Symbol> = None;
    for symbol in code.tree_order() {
        match last_clean {
            Some(prefix) if code.shared_length(prefix, symbol) == code.length(prefix) => found
                .push(PrefixClash {
                    prefix,
                    longer: symbol,
                }),
            _ => last_clean = Some(symbol),
        }
    }
    found
}

/// The first branch of a prefix-free code that has only one child: a symbol below it, and the
/// bits that lead where the other child would be. A lone symbol's `0` is not counted as one.
pub fn unused_branch(code: &Code) -> Option<(Symbol, String)> {
    let order = code.tree_order();
    if order.len() < 2 {
        return None;
    }
    for (place, &symbol) in order.iter().enumerate() {
        let codeword = code.codeword(symbol);
        // Once a codeword has parted from the one to its left, each further 1 leaves a 0 unused.
        // On the right it is the other way round.
        for (neighbour, wrong, other) in [(place.wrapping_sub(1), '1', '0'), (place + 1, '0', '1')]
        {
            let parted = order
                .get(neighbour)
                .map(|&it| code.shared_length(symbol, it) + 1);
            let start = parted.unwrap_or(0);
            if let Some(offset) = codeword[start..].find(wrong) {
                return Some((symbol, format!("{}{other}", &codeword[..start + offset])));
            }
        }
    }
    None
}

/// Whether two nodes of `tree` weigh the same, and so met in the forest. A weight of 0 makes two.
pub fn has_ties(tree: &Tree) -> bool {
    let mut weights = Vec::from_iter((0..=tree.root().0).map(|id| tree.node(NodeId(id)).weight));
    weights.sort_unstable();
    weights.windows(2).any(|two| two[0] == two[1])
}

/// The bits a message takes: the sum of weight × length.
pub fn cost(weights: &[Weight], lengths: &[usize]) -> Weight {
    let costs = weights.iter().zip(lengths);
    costs.map(|(weight, &length)| weight.times(length)).sum()
}
