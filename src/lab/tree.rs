//! The Huffman tree: one `Vec` of nodes, linked by index.

use std::ops::Index;

use super::weights::{Symbol, Weight};

/// A node's place in its tree's arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeId(pub u32);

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
    /// Two trees that were merged. The bit 0 leads left and 1 right.
    Branch { left: NodeId, right: NodeId },
}

/// One node of the arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    /// The sum of the weights of the leaves at or below it.
    pub weight: Weight,
    /// The earliest of those leaves in the alphabet.
    pub earliest: Symbol,
    /// A leaf's symbol or a branch's children.
    pub kind: Kind,
}

/// The trees that wait to be merged: a priority queue.
pub trait Forest {
    /// Adds the tree whose top is `node`. Every leaf is added before any tree is taken.
    fn add(&mut self, id: NodeId, node: &Node);

    /// Takes the next two trees to merge, left one first, unless only one is left.
    fn take_two(&mut self) -> Option<(NodeId, NodeId)>;
}

/// A Huffman tree.
#[derive(Debug, PartialEq, Eq)]
pub struct Tree {
    /// The leaves in alphabet order, then the branches as they were made.
    /// So children stand before their parent, and the root is last.
    nodes: Vec<Node>,
}

impl Tree {
    /// Huffman's algorithm: begin with a one-leaf tree for each weight, and merge the two
    /// lightest trees until only one is left.
    pub fn build(weights: &[Weight], forest: &mut impl Forest) -> Self {
        let nodes = Vec::with_capacity(2 * weights.len());
        let mut tree = Self { nodes };

        for (index, &weight) in weights.iter().enumerate() {
            let symbol = Symbol::at(index);
            let leaf = Node {
                weight,
                earliest: symbol,
                kind: Kind::Leaf(symbol),
            };
            forest.add(tree.push(leaf), &leaf);
        }
        while let Some((left, right)) = forest.take_two() {
            let branch = Node {
                weight: tree[left].weight + tree[right].weight,
                earliest: tree[left].earliest.min(tree[right].earliest),
                kind: Kind::Branch { left, right },
            };
            forest.add(tree.push(branch), &branch);
        }
        tree
    }

    fn push(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// Every node from the root down, each parent before its children.
    pub fn top_down(&self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator {
        (0..self.nodes.len() as u32).rev().map(NodeId)
    }

    /// The symbols in tree order: the leaves from left to right.
    pub fn leaves(&self) -> Vec<Symbol> {
        let mut leaves = Vec::new();
        let root = self.top_down().next();
        let mut to_visit = Vec::from_iter(root);
        while let Some(id) = to_visit.pop() {
            match self[id].kind {
                Kind::Leaf(symbol) => leaves.push(symbol),
                // The last one pushed is the first one visited.
                Kind::Branch { left, right } => to_visit.extend([right, left]),
            }
        }
        leaves
    }
}

impl Index<NodeId> for Tree {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}
