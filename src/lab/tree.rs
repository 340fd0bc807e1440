//! The Huffman tree: one `Vec` of nodes, linked by index.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Add;

/// A letter by its place in the alphabet: A is 0, B is 1, and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Symbol(u32);

impl Symbol {
    /// The symbol at `index` in the alphabet.
    pub fn at(index: usize) -> Self {
        Self(index as u32)
    }

    /// This symbol's place in a list that is in alphabet order.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How often the symbols of a tree occur. It is wider than a count, so no sum overflows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Weight(pub u128);

impl Add for Weight {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

/// A node's index in the arena, the `Vec` that holds all the nodes of a [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeId(pub u32);

/// One node of the arena.
#[derive(Debug, PartialEq, Eq)]
pub struct Node {
    /// The sum of the weights of the leaves at or below it.
    pub weight: Weight,
    /// Whether the node is a leaf or a branch, with its symbol or its children.
    pub kind: Kind,
}

/// A leaf's symbol, or a branch's children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Leaf(Symbol),
    Branch { left: NodeId, right: NodeId },
}

/// A tree's priority in the queue. Keys compare field by field: the lighter tree comes first, and
/// of two equally heavy ones, the one that holds the earlier letter.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    weight: Weight,
    earliest: Symbol,
}

/// The arena. Children stand before their parent, so the root is last.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Tree {
    nodes: Vec<Node>,
}

impl Tree {
    /// Huffman's algorithm. `weights` has one weight for each symbol, and is not empty.
    pub fn build(weights: &[Weight]) -> Self {
        let mut tree = Self::default();
        // A `BinaryHeap` pops its greatest item; `Reverse` makes that the lightest tree.
        let mut queue = BinaryHeap::new();
        for (index, &weight) in weights.iter().enumerate() {
            let earliest = Symbol::at(index);
            let leaf = tree.add_leaf(earliest, weight);
            queue.push(Reverse((Key { weight, earliest }, leaf)));
        }
        // Take the two lightest trees and put back their merge, until there are no two.
        while let (Some(Reverse((first, left))), Some(Reverse((second, right)))) =
            (queue.pop(), queue.pop())
        {
            let weight = first.weight + second.weight;
            let earliest = first.earliest.min(second.earliest);
            queue.push(Reverse((Key { weight, earliest }, tree.join(left, right))));
        }
        tree
    }

    /// Adds a tree of one leaf.
    pub fn add_leaf(&mut self, symbol: Symbol, weight: Weight) -> NodeId {
        self.add(weight, Kind::Leaf(symbol))
    }

    /// Adds a branch over two trees.
    pub fn join(&mut self, left: NodeId, right: NodeId) -> NodeId {
        let weight = self.node(left).weight + self.node(right).weight;
        self.add(weight, Kind::Branch { left, right })
    }

    fn add(&mut self, weight: Weight, kind: Kind) -> NodeId {
        self.nodes.push(Node { weight, kind });
        self.root()
    }

    /// The node that was added last.
    pub fn root(&self) -> NodeId {
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// The node at `id`.
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }

    /// The leaves from left to right. Each comes with its code: the path to it from the root,
    /// with 0 for a step to the left and 1 for a step to the right.
    pub fn leaves_with_codes(&self) -> Vec<(Symbol, String)> {
        let mut leaves = Vec::new();
        self.walk(self.root(), String::new(), &mut leaves);
        leaves
    }

    fn walk(&self, id: NodeId, path: String, leaves: &mut Vec<(Symbol, String)>) {
        match self.node(id).kind {
            Kind::Leaf(symbol) => leaves.push((symbol, path)),
            Kind::Branch { left, right } => {
                self.walk(left, format!("{path}0"), leaves);
                self.walk(right, format!("{path}1"), leaves);
            }
        }
    }
}
