//! Rebuilds the tree that a given binary code describes, in which each codeword is the path from
//! the root to its symbol's leaf.

use super::code::Code;
use super::tree::CodeTree;
use crate::lab::tree::{NodeId, Symbol, Weight};

/// What hangs on one side of a branch.
#[derive(Clone, Copy)]
enum Child {
    /// No codeword goes this way.
    Missing,
    Leaf(Symbol),
    /// The branch with this index.
    Branch(usize),
}

/// Returns the tree of `code`, with `weights` on its leaves. The code must be binary and
/// prefix-free, and must have a codeword for each of at least one symbol.
///
/// The result need not be a Huffman tree. A branch that has only one child gets a padding leaf in
/// place of the other, which [`CodeTree::children`] leaves out.
pub fn tree_of_code(code: &Code, weights: &[Weight]) -> CodeTree {
    // The root comes first, and every other branch comes after its parent.
    let mut branches = vec![[Child::Missing; 2]];
    // In tree order, each path is mostly the previous one, which is still in the processor's cache.
    for symbol in code.tree_order() {
        let codeword = code.codeword(symbol);
        let (path, last_bit) = codeword.split_at(codeword.len() - 1);
        let mut branch = 0;
        for bit in path.chars() {
            let side = usize::from(bit == '1');
            if let Child::Branch(child) = branches[branch][side] {
                branch = child;
            } else {
                branches[branch][side] = Child::Branch(branches.len());
                branch = branches.len();
                branches.push([Child::Missing; 2]);
            }
        }
        branches[branch][usize::from(last_bit == "1")] = Child::Leaf(symbol);
    }

    // A binary tree has one more leaf than it has branches, counting the padding. The branches are
    // joined in reverse order, so the root gets the highest id.
    let mut padded = weights.to_vec();
    padded.resize(branches.len() + 1, Weight::ZERO);
    let root = 2 * branches.len();
    let mut next_padding = weights.len();
    let mut node_id = |child| {
        NodeId(match child {
            Child::Leaf(symbol) => symbol.index(),
            Child::Branch(index) => root - index,
            Child::Missing => {
                next_padding += 1;
                next_padding - 1
            }
        } as u32)
    };
    let mut pairs = Vec::new();
    for &[left, right] in branches.iter().rev() {
        pairs.push((node_id(left), node_id(right)));
    }
    CodeTree {
        symbol_count: weights.len(),
        ..CodeTree::from_merges(&padded, pairs)
    }
}
