//! The lab's tree under any convention: a forest to hand to its builder, and a view of the result.
//!
//! The arena stays binary. A merge of more than two trees is a chain of branches, each the left
//! child of the next, and only the last of them counts as a node here.

use std::borrow::Cow;

use super::convention::{Convention, Radix, Rank, Ranking, Ties, Zero};
use super::queues::{Heap, Method, Queue, Scan, TwoQueues, Waiting};
use crate::lab::tree::{Forest, Kind, Node, NodeId, Tree};
use crate::lab::weights::{Symbol, Weight};

/// A queue, taken from as a convention says.
struct Merger<'a, Q> {
    queue: Q,
    ranking: &'a Ranking,
    /// The trees that the current merge has yet to join, from right to left.
    unjoined: Vec<Waiting>,
    /// The node made last.
    latest: NodeId,
    /// The rank that the current merge will have.
    rank: Rank,
}

impl<'a, Q: Queue<'a>> Merger<'a, Q> {
    fn build(weights: &[Weight], ranking: &'a Ranking) -> Tree {
        let mut merger = Self {
            queue: Q::plant(weights, ranking),
            ranking,
            unjoined: Vec::new(),
            latest: NodeId(0),
            rank: Rank::default(),
        };
        Tree::build(weights, &mut merger)
    }
}

impl<'a, Q: Queue<'a>> Forest for Merger<'a, Q> {
    fn add(&mut self, id: NodeId, &Node { weight, kind, .. }: &Node) {
        self.latest = id;
        // The leaves are planted already.
        if self.unjoined.is_empty() && matches!(kind, Kind::Branch { .. }) {
            let rank = self.rank;
            self.queue.add(Waiting { weight, rank, id });
        }
    }

    fn take_two(&mut self) -> Option<(NodeId, NodeId)> {
        if let Some(next) = self.unjoined.pop() {
            return Some((self.latest, next.id));
        }
        let Convention { radix, zero, .. } = self.ranking.convention;
        for _ in 0..radix.0 {
            self.unjoined.push(self.queue.take_lightest()?);
        }
        if zero == Zero::Lighter {
            self.unjoined.reverse();
        }
        let branch = NodeId(self.latest.0 + radix.0 as u32 - 1);
        let ranks = self.unjoined.iter().rev().map(|tree| tree.rank);
        self.rank = self.ranking.of_branch(branch, ranks);
        Some((self.unjoined.pop()?.id, self.unjoined.pop()?.id))
    }
}

/// The label of an edge: its place among its siblings, from the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digit(pub u8);

impl Digit {
    /// The digit as it is written.
    pub fn character(self) -> char {
        char::from(b'0' + self.0)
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

/// A Huffman tree of any radix.
#[derive(Debug, PartialEq, Eq)]
pub struct CodeTree {
    /// The symbols' leaves, the padding, and the branches.
    pub arena: Tree,
    /// How many children a branch has, with the padding.
    pub radix: Radix,
    /// How many leaves are not padding.
    pub symbol_count: usize,
}

impl CodeTree {
    /// Builds the tree for `weights`. The method changes only how long that takes.
    pub fn build(weights: &[Weight], ranking: &Ranking, method: Method) -> Self {
        let mut padded = Cow::Borrowed(weights);
        if ranking.leaf_count() > weights.len() {
            padded.to_mut().resize(ranking.leaf_count(), Weight::ZERO);
        }
        let arena = match method {
            Method::Queues => Merger::<TwoQueues>::build(&padded, ranking),
            Method::Heap => Merger::<Heap>::build(&padded, ranking),
            Method::Scan => Merger::<Scan>::build(&padded, ranking),
        };
        Self {
            arena,
            radix: ranking.convention.radix,
            symbol_count: weights.len(),
        }
    }

    /// The tree that departs from the lab's in its tie rule at most.
    pub fn with_ties(weights: &[Weight], ties: Ties) -> Self {
        let convention = Convention {
            ties,
            ..Convention::default()
        };
        let ranking = Ranking::new(convention, weights.len(), &[]);
        Self::build(weights, &ranking, Method::Queues)
    }

    /// The binary tree that `forest` makes of `weights`, whether or not it is Huffman's.
    pub fn from_forest(weights: &[Weight], forest: &mut impl Forest) -> Self {
        Self {
            arena: Tree::build(weights, forest),
            radix: Radix::BINARY,
            symbol_count: weights.len(),
        }
    }

    /// The length of a list that has an entry for every [`NodeId`].
    pub fn size(&self) -> usize {
        self.arena.top_down().len()
    }

    /// The branches, each before its children: the merges from last to first.
    pub fn branches(&self) -> impl DoubleEndedIterator<Item = NodeId> {
        let leaf_count = self.size().div_ceil(2);
        let chained = self.arena.top_down().take(self.size() - leaf_count);
        chained.step_by(self.radix.0 - 1)
    }

    /// The symbol at `id`, unless that is a branch or padding.
    pub fn symbol(&self, id: NodeId) -> Option<Symbol> {
        (id.index() < self.symbol_count).then(|| Symbol::at(id.index()))
    }

    /// The children of a branch from right to left, padding included; none for a leaf.
    pub fn children_from_right(&self, id: NodeId) -> impl Iterator<Item = (Digit, NodeId)> + '_ {
        let mut rest = id;
        (0..self.radix.0 as u8).rev().map_while(move |digit| {
            if digit == 0 {
                return Some((Digit(0), rest));
            }
            let Kind::Branch { left, right } = self.arena[rest].kind else {
                return None;
            };
            rest = left;
            Some((Digit(digit), right))
        })
    }

    /// The children of a branch from left to right, without the padding; none for a leaf.
    pub fn children(&self, id: NodeId) -> Vec<(Digit, NodeId)> {
        let padding = self.symbol_count..self.size().div_ceil(2);
        let all = self.children_from_right(id);
        let mut children = Vec::from_iter(all.filter(|(_, id)| !padding.contains(&id.index())));
        children.reverse();
        children
    }

    /// Every node but the padding, from the root down: a branch, then its subtrees from the left.
    pub fn walk(&self) -> impl Iterator<Item = Visit> + '_ {
        // A stack of our own, because a chain can be as deep as the alphabet is large.
        let root = self.arena.top_down().next();
        let mut pending = Vec::from_iter(root.map(|id| Visit { id, depth: 0 }));
        std::iter::from_fn(move || {
            let here = pending.pop()?;
            let (children, depth) = (self.children(here.id), here.depth + 1);
            pending.extend(children.iter().rev().map(|&(_, id)| Visit { id, depth }));
            Some(here)
        })
    }

    /// The symbols in tree order: the leaves from left to right.
    pub fn leaves(&self) -> Vec<Symbol> {
        let mut leaves = self.arena.leaves();
        leaves.retain(|leaf| leaf.index() < self.symbol_count);
        leaves
    }

    /// The length of each symbol's codeword: its leaf's depth, or 1 for a lone symbol.
    pub fn code_lengths(&self) -> Vec<usize> {
        let mut depths = vec![0u32; self.size()];
        for parent in self.branches() {
            for (_, child) in self.children_from_right(parent) {
                depths[child.index()] = depths[parent.index()] + 1;
            }
        }
        let leaves = &depths[..self.symbol_count];
        leaves.iter().map(|&depth| depth.max(1) as usize).collect()
    }
}
