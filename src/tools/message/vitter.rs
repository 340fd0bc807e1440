//! The tree of Vitter's Algorithm Λ (Journal of the ACM 34(4), 1987), without links.
//!
//! Number the nodes from the root down, and each level from right to left. Vitter's invariant
//! is that weights then never rise, and that branches come before leaves of the same weight.
//! So the nodes are the merge of two sorted lists, leaves and branches, and branch `k` has its
//! children at places `2k + 1` and `2k + 2`. A node slides past others just by gaining weight.

use std::cell::Cell;
use std::ops::Range;

use super::bit::Bit;
use crate::tools::problem::unit::{Unit, UnitMap};

/// A node's number in the order above.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeIndex(usize);

impl NodeIndex {
    /// Where every codeword begins.
    pub const ROOT: Self = Self(0);

    fn parent(self) -> Option<BranchId> {
        self.0.checked_sub(1).map(|before| BranchId(before / 2))
    }

    fn edge(self) -> Bit {
        [Bit::Zero, Bit::One][self.0 % 2]
    }
}

/// A branch's place among the branches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BranchId(usize);

impl BranchId {
    /// Where `bit` leads.
    pub fn child(self, bit: Bit) -> NodeIndex {
        NodeIndex(2 * self.0 + 2 - bit as usize)
    }
}

/// A leaf's place among the leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct LeafId(usize);

/// What stands at a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    /// Two subtrees.
    Branch(BranchId),
    /// A symbol that has occurred.
    Leaf(Unit),
    /// The leaf of weight zero, which stands for every symbol that has not.
    Escape,
}

/// The last answer of a search, which is nearly always the next one too.
#[derive(Default)]
struct CachedIndex(Cell<usize>);

impl CachedIndex {
    /// The first of `range` that fails `holds`, which holds for a leading part of it.
    fn boundary(&self, range: Range<usize>, holds: impl Fn(usize) -> bool) -> usize {
        let Range { mut start, mut end } = range;
        let guess = self.0.get().clamp(start, end);
        if (guess == start || holds(guess - 1)) && (guess == end || !holds(guess)) {
            return guess;
        }
        while start < end {
            let middle = (start + end) / 2;
            if holds(middle) {
                start = middle + 1;
            } else {
                end = middle;
            }
        }
        self.0.set(start);
        start
    }
}

#[derive(Default)]
struct ListedNode {
    weight: u64,
    /// How many nodes of the other list come before it.
    others_before: CachedIndex,
}

/// A Huffman tree for the symbols counted so far.
pub struct VitterTree {
    /// Heaviest first; the escape leaf is last.
    leaves: Vec<ListedNode>,
    /// Heaviest first; the root is first.
    branches: Vec<ListedNode>,
    /// The symbol at each leaf but the escape, and the way back.
    units: Vec<Unit>,
    leaf_of: UnitMap<Option<LeafId>>,
    /// For each place, how many branches come before it.
    branches_before: Vec<CachedIndex>,
}

impl VitterTree {
    /// The tree that is only the escape leaf.
    pub fn new() -> Self {
        Self {
            leaves: vec![ListedNode::default()],
            branches: Vec::new(),
            units: Vec::new(),
            leaf_of: UnitMap::default(),
            branches_before: vec![CachedIndex::default()],
        }
    }

    /// Whether `unit` has been counted.
    pub fn has(&self, unit: Unit) -> bool {
        self.leaf_of.get(unit).is_some()
    }

    /// The bits from the leaf of `unit`, or else from the escape leaf, up to the root.
    pub fn climb(&self, unit: Unit) -> impl Iterator<Item = Bit> + '_ {
        let leaf = self.leaf_of.get(unit).unwrap_or(LeafId(self.units.len()));
        self.climb_from(self.place_of_leaf(leaf))
    }

    /// The bits from `place` up to the root.
    pub fn climb_from(&self, mut place: NodeIndex) -> impl Iterator<Item = Bit> + '_ {
        std::iter::from_fn(move || {
            let edge = place.edge();
            place = self.place_of_branch(place.parent()?);
            Some(edge)
        })
    }

    /// What stands at `place`, which is the root or a branch's child.
    pub fn node_at(&self, NodeIndex(place): NodeIndex) -> Node {
        let precedes =
            |branch: usize, leaf: usize| self.branches[branch].weight >= self.leaves[leaf].weight;
        let possible =
            (place + 1).saturating_sub(self.leaves.len())..place.min(self.branches.len());
        let branch = self.branches_before[place]
            .boundary(possible, |branch| precedes(branch, place - 1 - branch));
        let leaf = place - branch;
        if branch < self.branches.len() && precedes(branch, leaf) {
            Node::Branch(BranchId(branch))
        } else {
            self.units
                .get(leaf)
                .map_or(Node::Escape, |&unit| Node::Leaf(unit))
        }
    }

    /// How many of the symbols counted are at or below `node`.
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

    /// Counts one more occurrence of `unit`.
    pub fn count(&mut self, unit: Unit) {
        let leaf = match self.leaf_of.get(unit) {
            Some(leaf) => self.promote(leaf),
            None => self.split_escape(unit),
        };
        if leaf.0 + 1 == self.units.len() {
            // The escape's sibling weighs as much as its parent, and must not slide past it.
            self.increment_from(Some(BranchId(self.branches.len() - 1)));
            self.leaves[leaf.0].weight += 1;
        } else {
            self.leaves[leaf.0].weight += 1;
            self.increment_from(self.place_of_leaf(leaf).parent());
        }
    }

    /// A branch passes its gain on to the parent that it had before it slid.
    fn increment_from(&mut self, mut next: Option<BranchId>) {
        while let Some(branch) = next {
            next = self.place_of_branch(branch).parent();
            self.branches[branch.0].weight += 1;
        }
    }

    /// Swaps the symbol at `leaf` with that of the first leaf of the same weight.
    fn promote(&mut self, LeafId(leaf): LeafId) -> LeafId {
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

    /// Turns the escape leaf into a branch over a new escape and a leaf for `unit`.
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

    fn place_of_leaf(&self, LeafId(leaf): LeafId) -> NodeIndex {
        let ListedNode {
            weight,
            others_before,
        } = &self.leaves[leaf];
        let precedes = |branch: usize| self.branches[branch].weight >= *weight;
        NodeIndex(leaf + others_before.boundary(0..self.branches.len(), precedes))
    }

    fn place_of_branch(&self, BranchId(branch): BranchId) -> NodeIndex {
        let ListedNode {
            weight,
            others_before,
        } = &self.branches[branch];
        let precedes = |leaf: usize| self.leaves[leaf].weight > *weight;
        NodeIndex(branch + others_before.boundary(0..self.leaves.len(), precedes))
    }
}
