//! The adaptive Huffman tree of Vitter's Algorithm Λ (Journal of the ACM 34(4), 1987).
//!
//! The tree has a leaf for each symbol seen so far, weighted by its count, and an *escape* leaf of
//! weight zero that stands for all unseen symbols. A symbol is a [`Unit`]: a character or a raw
//! byte. Internal nodes are called branches.
//!
//! The tree is stored without parent or child pointers. Its nodes are numbered level by level from
//! the root, and from right to left within a level. Vitter's invariant is that weights never
//! increase in this order, and that branches come before leaves of the same weight. The order can
//! therefore be recovered by merging two lists that are sorted by weight, one of leaves and one of
//! branches, and the children of branch `k` are the nodes `2k + 1` (right) and `2k + 2` (left).
//!
//! Where the paper "slides" a node past others, this code only increments the node's weight, which
//! changes its position in the merged order.

use std::cell::Cell;
use std::iter;
use std::ops::Range;

use super::bit::Bit;
use crate::tools::problem::unit::{Unit, UnitMap};

/// A position in the tree, numbered level by level from the root and from right to left.
#[derive(Clone, Copy)]
pub struct NodeIndex(usize);

impl NodeIndex {
    /// The position of the root, where every codeword begins.
    pub const ROOT: Self = Self(0);

    /// Returns the branch above this position, or `None` for the root.
    fn parent(self) -> Option<BranchId> {
        self.0.checked_sub(1).map(|before| BranchId(before / 2))
    }

    /// Returns the label of the edge from the parent. Right children have odd indices.
    fn edge(self) -> Bit {
        [Bit::Zero, Bit::One][self.0 % 2]
    }
}

/// An index into the list of branches, which is sorted heaviest first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BranchId(usize);

impl BranchId {
    /// Returns the position of the child that `bit` leads to.
    pub fn child(self, bit: Bit) -> NodeIndex {
        NodeIndex(2 * self.0 + 2 - bit as usize)
    }
}

/// An index into the list of leaves, which is sorted heaviest first.
#[derive(Clone, Copy)]
struct LeafId(usize);

/// The node at some position in the tree.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node {
    /// An internal node, which has two children.
    Branch(BranchId),
    /// The leaf of a symbol that has occurred.
    Leaf(Unit),
    /// The leaf of weight zero that stands for every symbol that has not occurred yet.
    Escape,
}

/// The previous result of a binary search. The tree changes little from one symbol to the next, so
/// that result is nearly always still correct.
#[derive(Default)]
struct CachedIndex(Cell<usize>);

impl CachedIndex {
    /// Returns the first index in `range` for which `predicate` is false, or the end of the range
    /// if there is none. As for `slice::partition_point`, `predicate` must be true for a prefix of
    /// the range and false for the rest. The cached result is tried before searching.
    fn partition_point(&self, range: Range<usize>, predicate: impl Fn(usize) -> bool) -> usize {
        let Range { mut start, mut end } = range;
        let guess = self.0.get().clamp(start, end);
        // The guess is right if the predicate is true just before it and false at it.
        if (guess == start || predicate(guess - 1)) && (guess == end || !predicate(guess)) {
            return guess;
        }
        while start < end {
            let middle = (start + end) / 2;
            if predicate(middle) {
                start = middle + 1;
            } else {
                end = middle;
            }
        }
        self.0.set(start);
        start
    }
}

/// An entry in the list of leaves or in the list of branches.
#[derive(Default)]
struct ListedNode {
    weight: u64,
    /// How many nodes of the other list precede this node in the merged order.
    others_before: CachedIndex,
}

/// A Huffman tree for the symbols counted so far.
pub struct VitterTree {
    /// The leaves, heaviest first. The escape leaf is last.
    leaves: Vec<ListedNode>,
    /// The branches, heaviest first. The root is first.
    branches: Vec<ListedNode>,
    /// The symbol of each entry of `leaves`, except for the escape leaf.
    units: Vec<Unit>,
    /// The leaf of each symbol that has occurred: the inverse of `units`.
    leaf_of: UnitMap<Option<LeafId>>,
    /// For each [`NodeIndex`], how many branches precede it in the merged order.
    branches_before: Vec<CachedIndex>,
}

impl VitterTree {
    /// Creates a tree that consists of the escape leaf alone.
    pub fn new() -> Self {
        Self {
            leaves: vec![ListedNode::default()],
            branches: Vec::new(),
            units: Vec::new(),
            leaf_of: UnitMap::default(),
            branches_before: vec![CachedIndex::default()],
        }
    }

    /// Checks whether `unit` has occurred, and so has a leaf of its own.
    pub fn contains(&self, unit: Unit) -> bool {
        self.leaf_of.get(unit).is_some()
    }

    /// Returns the edge labels from the leaf of `unit` up to the root: its codeword in reverse. If
    /// `unit` has not occurred, the path starts at the escape leaf.
    pub fn path_to_root(&self, unit: Unit) -> impl Iterator<Item = Bit> + '_ {
        let leaf = self.leaf_of.get(unit).unwrap_or(LeafId(self.units.len()));
        self.path_to_root_from(self.index_of_leaf(leaf))
    }

    /// Returns the edge labels from the node at `index` up to the root.
    pub fn path_to_root_from(&self, mut index: NodeIndex) -> impl Iterator<Item = Bit> + '_ {
        iter::from_fn(move || {
            let edge = index.edge();
            index = self.index_of_branch(index.parent()?);
            Some(edge)
        })
    }

    /// Returns the node at `index`, which must be the root or the child of a branch.
    pub fn node_at(&self, NodeIndex(index): NodeIndex) -> Node {
        let branch_precedes_leaf =
            |branch: usize, leaf: usize| self.branches[branch].weight >= self.leaves[leaf].weight;
        // Find how many of the first `index` nodes in the merged order are branches. The node at
        // `index` is then either the next branch or the next leaf, whichever comes first.
        let possible_branch_counts =
            (index + 1).saturating_sub(self.leaves.len())..index.min(self.branches.len());
        let branch = self.branches_before[index]
            .partition_point(possible_branch_counts, |branch| {
                branch_precedes_leaf(branch, index - 1 - branch)
            });
        let leaf = index - branch;
        if branch < self.branches.len() && branch_precedes_leaf(branch, leaf) {
            Node::Branch(BranchId(branch))
        } else {
            self.units
                .get(leaf)
                .map_or(Node::Escape, |&unit| Node::Leaf(unit))
        }
    }

    /// Returns the weight of `node`: the total count of the symbols in its subtree.
    pub fn weight(&self, node: Node) -> u64 {
        match node {
            Node::Branch(branch) => self.branches[branch.0].weight,
            Node::Leaf(unit) => self
                .leaf_of
                .get(unit)
                .map_or(0, |leaf| self.leaves[leaf.0].weight),
            Node::Escape => 0,
        }
    }

    /// Records one more occurrence of `unit`, and updates the tree so that the invariant holds.
    pub fn increment(&mut self, unit: Unit) {
        let leaf = match self.leaf_of.get(unit) {
            Some(leaf) => self.swap_with_leader(leaf),
            None => self.split_escape(unit),
        };
        if leaf.0 + 1 == self.units.len() {
            // This leaf is the escape leaf's sibling, so it weighs as much as its parent. Increment
            // its ancestors first, or the leaf would move ahead of its own parent.
            self.increment_from(Some(BranchId(self.branches.len() - 1)));
            self.leaves[leaf.0].weight += 1;
        } else {
            self.leaves[leaf.0].weight += 1;
            self.increment_from(self.index_of_leaf(leaf).parent());
        }
    }

    /// Adds 1 to the weight of the branch `next` and of each of its ancestors. An increment can
    /// move a branch, and the algorithm continues with the parent that it had before the move.
    /// A leaf, by contrast, continues with its new parent. In both cases, that is the parent whose
    /// weight has grown.
    fn increment_from(&mut self, mut next: Option<BranchId>) {
        while let Some(branch) = next {
            next = self.index_of_branch(branch).parent();
            self.branches[branch.0].weight += 1;
        }
    }

    /// Swaps the symbol at `leaf` with that of the first leaf of the same weight, and returns that
    /// first leaf. Its weight can then be incremented without unsorting the list.
    fn swap_with_leader(&mut self, LeafId(leaf): LeafId) -> LeafId {
        let weight = self.leaves[leaf].weight;
        if leaf == 0 || self.leaves[leaf - 1].weight > weight {
            return LeafId(leaf);
        }
        let leader = self.leaves[..leaf].partition_point(|other| other.weight > weight);
        self.units.swap(leaf, leader);
        for moved in [leaf, leader] {
            *self.leaf_of.entry(self.units[moved]) = Some(LeafId(moved));
        }
        LeafId(leader)
    }

    /// Replaces the escape leaf with a branch whose children are a new escape leaf and a leaf for
    /// `unit`. Returns the leaf for `unit`, which still has weight zero.
    fn split_escape(&mut self, unit: Unit) -> LeafId {
        let leaf = LeafId(self.units.len());
        self.units.push(unit);
        *self.leaf_of.entry(unit) = Some(leaf);
        self.leaves.push(ListedNode::default());
        self.branches.push(ListedNode::default());
        self.branches_before
            .extend([CachedIndex::default(), CachedIndex::default()]);
        leaf
    }

    /// Returns a leaf's position in the tree, by counting the leaves and branches that precede it.
    fn index_of_leaf(&self, LeafId(leaf): LeafId) -> NodeIndex {
        let ListedNode {
            weight,
            others_before,
        } = &self.leaves[leaf];
        let precedes = |branch: usize| self.branches[branch].weight >= *weight;
        NodeIndex(leaf + others_before.partition_point(0..self.branches.len(), precedes))
    }

    /// Returns a branch's position in the tree, by counting the branches and leaves that precede
    /// it.
    fn index_of_branch(&self, BranchId(branch): BranchId) -> NodeIndex {
        let ListedNode {
            weight,
            others_before,
        } = &self.branches[branch];
        let precedes = |leaf: usize| self.leaves[leaf].weight > *weight;
        NodeIndex(branch + others_before.partition_point(0..self.leaves.len(), precedes))
    }
}
