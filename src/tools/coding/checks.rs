//! Properties of a code, named once for the product and its tests.

use std::cmp::Ordering;

use super::code::Code;
use crate::lab::tree::{Symbol, Weight};

/// How a set of codeword lengths fills a binary tree: Kraft's sum of 2^−length, against 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fill {
    /// Some string of bits begins with no codeword.
    Incomplete,
    /// Every branch has two children.
    Complete,
    /// No prefix-free code has these lengths.
    Overfull,
}

impl Fill {
    /// Classifies `lengths`, exactly. A length of 0 stands for no codeword.
    pub fn of(lengths: &[usize]) -> Self {
        let mut leaves_at = vec![0; lengths.iter().max().map_or(1, |longest| longest + 1)];
        for &length in lengths {
            leaves_at[length] += 1;
        }
        let (mut nodes, mut has_gap) = (0usize, false);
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
pub struct Clash {
    /// The symbol whose codeword begins, or equals, the other's.
    pub prefix: Symbol,
    /// The other symbol.
    pub longer: Symbol,
}

/// Every codeword that starts with another one. There is none if the code is prefix-free.
pub fn clashes(code: &Code) -> Vec<Clash> {
    let mut found = Vec::new();
    let mut last_clean: Option<Symbol> = None;
    for symbol in code.tree_order() {
        match last_clean {
            Some(prefix) if code.shared_length(prefix, symbol) == code.length(prefix) => found
                .push(Clash {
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
    for (place, &symbol) in order.iter().enumerate().filter(|_| order.len() > 1) {
        let codeword = code.codeword(symbol);
        // Past where it parts from its left neighbour it must go left, and from its right one right.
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

/// The bits a message takes: the sum of weight × length.
pub fn cost(weights: &[Weight], lengths: &[usize]) -> Weight {
    let costs = weights.iter().zip(lengths);
    costs.map(|(weight, &length)| weight.times(length)).sum()
}
