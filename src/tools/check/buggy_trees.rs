//! Builds the trees that a student's program would build if it had a known bug in its merging: it
//! merges the wrong two trees, or puts them on the wrong sides.
//!
//! `known_bugs.rs` describes each such bug as a `Pairing` and a `LeftChild`.

use crate::lab::tree::{Kind, NodeId, Weight};
use crate::tools::coding::tree::CodeTree;

/// Which two trees each merge takes.
#[derive(Clone, Copy)]
pub enum Pairing {
    /// The same two, in the same order, as in the expected tree.
    Correct,
    /// The result of the last merge, and then the lightest leaf that is left.
    ChainByWeight,
    /// The result of the last merge, and then the next leaf in alphabet order.
    ChainByAlphabet,
}

/// Which of the two trees that a merge takes becomes the left child.
#[derive(Clone, Copy)]
pub enum LeftChild {
    /// The tree that is taken first.
    First,
    /// The tree that is taken second.
    Second,
    /// The lighter tree, or the first if they weigh the same.
    Lighter,
    /// The leaf if only one of the two is a leaf, and otherwise the first.
    OnlyLeaf,
    /// The first if it is a leaf, and otherwise the second. This also swaps two merged trees.
    FirstIfLeaf,
    /// The second if it is a leaf, and otherwise the first. This also swaps two leaves.
    SecondIfLeaf,
}

/// Builds the tree that `pairing` and `left_child` make of `weights`. `expected` is the correct
/// tree for those weights, and must be binary.
pub fn build_tree(
    weights: &[Weight],
    expected: &CodeTree,
    pairing: Pairing,
    left_child: LeftChild,
) -> CodeTree {
    let mut leaves = Vec::from_iter((0..weights.len() as u32).map(NodeId));
    let mut pairs = match pairing {
        Pairing::Correct => merges_of(expected),
        Pairing::ChainByAlphabet => chain_merges(&leaves),
        Pairing::ChainByWeight => {
            leaves.sort_by_key(|leaf| weights[leaf.index()]);
            chain_merges(&leaves)
        }
    };
    let unswapped = CodeTree::from_merges(weights, pairs.clone());
    for (first, second) in &mut pairs {
        if left_child.puts_second_on_left(&unswapped, *first, *second) {
            std::mem::swap(first, second);
        }
    }
    CodeTree::from_merges(weights, pairs)
}

/// Checks whether a correct program, with some rule for ties, could build the binary `tree`. It
/// could if the merges can be ordered so that each takes the two lightest trees and puts the
/// lighter one on the left.
pub fn is_correct_tree(tree: &CodeTree) -> bool {
    let mut merges = Vec::new();
    for (left, right) in merges_of(tree) {
        merges.push([tree.weight(left), tree.weight(right)]);
    }
    merges.sort_unstable();
    merges.concat().windows(2).all(|two| two[0] <= two[1])
}

/// Returns the left and right child of each inner node of the binary `tree`, from the first merge
/// to the last.
fn merges_of(tree: &CodeTree) -> Vec<(NodeId, NodeId)> {
    let mut pairs = Vec::new();
    for branch in tree.branches().rev() {
        if let Kind::Branch { left, right } = tree.arena.node(branch).kind {
            pairs.push((left, right));
        }
    }
    pairs
}

/// Returns the merges that add `leaves` one at a time to a single growing tree. `leaves` must not
/// be empty.
fn chain_merges(leaves: &[NodeId]) -> Vec<(NodeId, NodeId)> {
    let mut pairs = Vec::new();
    let mut last_result = leaves[0];
    for &leaf in &leaves[1..] {
        pairs.push((last_result, leaf));
        // Nodes are numbered in order of creation, and the leaves come first.
        last_result = NodeId((leaves.len() + pairs.len() - 1) as u32);
    }
    pairs
}

impl LeftChild {
    /// Checks whether `second` goes on the left when it is merged with `first`. Both are nodes of
    /// `tree`.
    fn puts_second_on_left(self, tree: &CodeTree, first: NodeId, second: NodeId) -> bool {
        let is_leaf = |node| tree.symbol(node).is_some();
        match self {
            Self::First => false,
            Self::Second => true,
            Self::Lighter => tree.weight(second) < tree.weight(first),
            Self::OnlyLeaf => is_leaf(second) && !is_leaf(first),
            Self::FirstIfLeaf => !is_leaf(first),
            Self::SecondIfLeaf => is_leaf(second),
        }
    }
}
