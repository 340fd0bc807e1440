//! Tests of the adaptive Huffman tree, on random messages from a fixed seed.
//!
//! They check two results of Vitter's paper: the ordering invariant described in `vitter.rs`, and
//! the bound of less than one extra bit per symbol compared with a static Huffman code.

use super::bit::Bit;
use super::vitter::{Node, NodeIndex, VitterTree};
use crate::lab::tree::Weight;
use crate::tools::coding::properties::cost;
use crate::tools::coding::tree::CodeTree;
use crate::tools::random::Random;

/// Generates messages of 400 bytes over alphabets of 1 to 40 symbols. For each size, one message is
/// uniformly random, one is heavily skewed, and one cycles through the symbols in order.
fn messages() -> impl Iterator<Item = Vec<u8>> {
    let mut random = Random::new(1987);
    (0..120).map(move |round| {
        let symbols = 1 + round / 3;
        let draw = |index| match round % 3 {
            0 => random.below(symbols),
            1 => random.next_u64().trailing_zeros() as usize % symbols,
            _ => index % symbols,
        };
        (0..400).map(draw).map(|symbol| symbol as u8).collect()
    })
}

/// Asserts that, in level order from right to left, weights never increase and branches precede
/// leaves of equal weight. Weights are recomputed from `counts` instead of being read from `tree`.
fn assert_invariant(tree: &VitterTree, counts: &[u64; 256]) {
    let mut nodes = vec![tree.node_at(NodeIndex::ROOT)];
    let mut first_child = Vec::new();
    while let Some(&node) = nodes.get(first_child.len()) {
        first_child.push(nodes.len());
        if let Node::Branch(branch) = node {
            nodes.extend([Bit::One, Bit::Zero].map(|bit| tree.node_at(branch.child(bit))));
        }
    }
    // Each key is (weight, is a branch), so the invariant says that the keys never increase.
    let mut keys = vec![(0, false); nodes.len()];
    for (index, node) in nodes.iter().enumerate().rev() {
        let child = first_child[index];
        keys[index] = match node {
            Node::Branch(_) => (keys[child].0 + keys[child + 1].0, true),
            Node::Leaf(unit) => (counts[usize::from(unit.as_byte().unwrap())], false),
            Node::Escape => (0, false),
        };
    }
    assert!(keys.windows(2).all(|pair| pair[0] >= pair[1]), "{keys:?}");
    assert_eq!(keys[0].0, counts.iter().sum());
    assert_eq!(nodes.last(), Some(&Node::Escape));
}

#[test]
fn the_invariant_holds_after_every_update() {
    for message in messages() {
        let (mut tree, mut counts) = (VitterTree::new(), [0; 256]);
        for byte in message {
            tree.increment(byte.into());
            counts[usize::from(byte)] += 1;
            assert_invariant(&tree, &counts);
        }
    }
}

#[test]
fn paths_cost_under_a_bit_a_symbol_more_than_the_static_code() {
    for message in messages() {
        let (mut tree, mut counts, mut adaptive) = (VitterTree::new(), [Weight::ZERO; 256], 0);
        for &byte in &message {
            adaptive += tree.path_to_root(byte.into()).count();
            tree.increment(byte.into());
            counts[usize::from(byte)].0 += 1;
        }
        let weights = Vec::from_iter(counts.into_iter().filter(|count| count.0 > 0));
        let lengths = CodeTree::with_ties(&weights, Default::default()).code_lengths();
        let fixed = cost(&weights, &lengths).0 as usize;
        assert!(
            adaptive < fixed + message.len(),
            "{adaptive} against {fixed}"
        );
    }
}
