//! The Huffman tree: one `Vec` of nodes, linked by index.

use std::ops::Index;

use super::forest::{Forest, Heap, Method, Queues, Root, Scan};
use super::ties::{Rank, Ties};
use super::weights::{Symbol, Weight};

/// A node's place in its tree's arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeId(u32);

impl NodeId {
    /// The node's place in a list that has one entry for each node.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What hangs at a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A symbol of the alphabet.
    Leaf(Symbol),
    /// A merge: `left` (bit 0) was the lightest tree, `right` (bit 1) the next lightest.
    Branch { left: NodeId, right: NodeId },
}

/// One node of the arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    /// For a branch, the sum of its children's weights.
    pub weight: Weight,
    /// Decides between this node's tree and another of the same weight.
    pub rank: Rank,
    /// A leaf's symbol or a branch's children.
    pub kind: Kind,
}

/// The label of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bit {
    /// To the left child.
    Zero,
    /// To the right child.
    One,
}

impl Bit {
    /// The bit as it is written.
    pub fn digit(self) -> char {
        match self {
            Self::Zero => '0',
            Self::One => '1',
        }
    }
}

/// A stop on a walk down the tree.
#[derive(Clone, Copy, Debug)]
pub struct Visit {
    /// The node reached.
    pub id: NodeId,
    /// The number of edges between it and the root.
    pub depth: usize,
}

/// A Huffman tree over any number of symbols.
#[derive(Debug, PartialEq, Eq)]
pub struct Tree {
    /// The leaves in alphabet order, then the branches as they were made.
    /// So children stand before their parent, and the root is last.
    nodes: Vec<Node>,
}

impl Tree {
    /// Builds the tree for `weights`. The method changes only how long that takes.
    pub fn build(weights: &[Weight], ties: Ties, method: Method) -> Self {
        match method {
            Method::Queues => Self::build_with::<Queues>(weights, ties),
            Method::Heap => Self::build_with::<Heap>(weights, ties),
            Method::Scan => Self::build_with::<Scan>(weights, ties),
        }
    }

    /// Huffman's algorithm: merge the two lightest trees until only one is left.
    fn build_with<F: Forest>(weights: &[Weight], ties: Ties) -> Self {
        let nodes = Vec::with_capacity(2 * weights.len());
        let mut tree = Self { nodes };

        let leaves = Symbol::first(weights.len())
            .zip(weights)
            .map(|(symbol, &weight)| tree.push(weight, Rank::of_leaf(symbol), Kind::Leaf(symbol)));
        let mut forest = F::plant(leaves.collect());

        while let (Some(left), Some(right)) = (forest.take_lightest(), forest.take_lightest()) {
            let rank = ties.rank_of_merge(left.rank, right.rank, tree.nodes.len());
            let branch = Kind::Branch {
                left: left.id,
                right: right.id,
            };
            forest.add(tree.push(left.weight + right.weight, rank, branch));
        }
        tree
    }

    fn push(&mut self, weight: Weight, rank: Rank, kind: Kind) -> Root {
        let id = NodeId(self.nodes.len() as u32);
        self.nodes.push(Node { weight, rank, kind });
        Root { weight, rank, id }
    }

    /// The number of leaves.
    pub fn symbol_count(&self) -> usize {
        self.nodes.len().div_ceil(2)
    }

    /// Every node, in the order it was made: children before parents, the root last.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    /// Every node from the root down: a branch, then its left subtree, then its right.
    pub fn walk(&self) -> impl Iterator<Item = Visit> + '_ {
        // A stack of our own, because a chain can be as deep as the alphabet is large.
        let mut pending = Vec::from_iter(self.ids().next_back().map(|id| Visit { id, depth: 0 }));
        std::iter::from_fn(move || {
            let here = pending.pop()?;
            if let Kind::Branch { left, right } = self[here.id].kind {
                let depth = here.depth + 1;
                pending.extend([right, left].map(|id| Visit { id, depth }));
            }
            Some(here)
        })
    }

    /// The symbols in tree order: the leaves from left to right.
    pub fn leaves(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.walk().filter_map(|visit| match self[visit.id].kind {
            Kind::Leaf(symbol) => Some(symbol),
            Kind::Branch { .. } => None,
        })
    }

    /// The length of each symbol's codeword: its leaf's depth, or 1 for a lone symbol.
    pub fn code_lengths(&self) -> Vec<usize> {
        let mut depths = vec![0; self.nodes.len()];
        for id in self.ids().rev() {
            if let Kind::Branch { left, right } = self[id].kind {
                let below = depths[id.index()] + 1;
                depths[left.index()] = below;
                depths[right.index()] = below;
            }
        }
        let leaves = &depths[..self.symbol_count()];
        leaves.iter().map(|&depth| depth.max(1)).collect()
    }
}

impl Index<NodeId> for Tree {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}
