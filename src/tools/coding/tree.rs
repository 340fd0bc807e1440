//! The lab's tree under any convention: which trees to join, and walks that suit any depth.
//!
//! The arena stays binary. A merge of more than two trees is a chain of branches, each the left
//! child of the next, and only the last of them counts as a node here.

use std::borrow::Cow;

use super::convention::{Convention, Radix, Ranking, TieRule, ZeroSide};
use super::queues::{Heap, Method, Queue, QueuedTree, Scan, TwoQueues};
use crate::lab::tree::{Kind, NodeId, Symbol, Tree, Weight};

/// The pairs to join, in order, when `Q` is taken from as the convention says.
///
/// They are all chosen before the arena is touched. Its leaves lie far apart in memory, and the
/// processor can fetch many at once only if no choice waits for them.
fn plan<'a, Q: Queue<'a>>(weights: &[Weight], ranking: &'a Ranking) -> Vec<(NodeId, NodeId)> {
    let Convention {
        radix, zero, ties, ..
    } = ranking.convention;
    let mut queue = Q::plant(weights, ranking);
    let mut pairs = Vec::with_capacity(weights.len());
    let mut taken = Vec::with_capacity(radix.0);
    let mut ranks = Vec::with_capacity(radix.0);
    loop {
        taken.clear();
        for _ in 0..radix.0 {
            match queue.take_lightest() {
                Some(tree) => taken.push(tree),
                None => return pairs,
            }
        }
        if zero == ZeroSide::Heavier {
            taken.reverse();
        }
        let mut id = taken[0].id;
        for next in &taken[1..] {
            pairs.push((id, next.id));
            id = NodeId((weights.len() + pairs.len() - 1) as u32);
        }
        ranks.clear();
        ranks.extend(taken.iter().map(|tree| tree.rank));
        queue.add(QueuedTree {
            weight: taken.iter().map(|tree| tree.weight).sum(),
            rank: (ties.rank)(id, &ranks),
            id,
        });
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
    /// The number of edges between it and where the walk began.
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
    /// Builds the tree for `weights`, which are not empty. The method changes only how long that takes.
    pub fn build(weights: &[Weight], ranking: &Ranking, method: Method) -> Self {
        let mut padded = Cow::Borrowed(weights);
        if ranking.leaf_count > weights.len() {
            padded.to_mut().resize(ranking.leaf_count, Weight::ZERO);
        }
        let pairs = match method {
            Method::Queues => plan::<TwoQueues>(&padded, ranking),
            Method::Heap => plan::<Heap>(&padded, ranking),
            Method::Scan => plan::<Scan>(&padded, ranking),
        };
        Self {
            radix: ranking.convention.radix,
            symbol_count: weights.len(),
            ..Self::joining(&padded, pairs)
        }
    }

    /// The tree that departs from the lab's in its tie rule at most.
    pub fn with_ties(weights: &[Weight], ties: TieRule) -> Self {
        let convention = Convention {
            ties,
            ..Convention::default()
        };
        let ranking = Ranking::new(convention, weights.len(), &[]);
        Self::build(weights, &ranking, Method::Queues)
    }

    /// The binary tree in which these `pairs` are joined in turn, whether or not it is Huffman's.
    /// Nodes are numbered as they are made, the leaves first.
    pub fn joining(weights: &[Weight], pairs: Vec<(NodeId, NodeId)>) -> Self {
        let mut arena = Tree::default();
        for (index, &weight) in weights.iter().enumerate() {
            arena.add_leaf(Symbol::at(index), weight);
        }
        for (left, right) in pairs {
            arena.join(left, right);
        }
        Self {
            arena,
            radix: Radix::BINARY,
            symbol_count: weights.len(),
        }
    }

    /// The length of a list that has an entry for every [`NodeId`].
    pub fn size(&self) -> usize {
        self.arena.root().index() + 1
    }

    /// The branches, each before its children: the merges from last to first.
    pub fn branches(&self) -> impl DoubleEndedIterator<Item = NodeId> {
        let leaf_count = self.size().div_ceil(2);
        let chained = (leaf_count as u32..self.size() as u32).rev().map(NodeId);
        chained.step_by(self.radix.0 - 1)
    }

    /// The weight at `id`.
    pub fn weight(&self, id: NodeId) -> Weight {
        self.arena.node(id).weight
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
            let Kind::Branch { left, right } = self.arena.node(rest).kind else {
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

    /// Every node but the padding, from `top` down: a branch, then its subtrees from the left.
    pub fn walk(&self, top: NodeId) -> impl Iterator<Item = Visit> + '_ {
        // A stack of our own, because a chain can be as deep as the alphabet is large.
        let mut pending = vec![Visit { id: top, depth: 0 }];
        std::iter::from_fn(move || {
            let here = pending.pop()?;
            let children = self.children(here.id);
            let depth = here.depth + 1;
            pending.extend(children.iter().rev().map(|&(_, id)| Visit { id, depth }));
            Some(here)
        })
    }

    /// The symbols in tree order: the leaves from left to right.
    pub fn leaves(&self) -> Vec<Symbol> {
        let mut leaves = Vec::new();
        let mut pending = vec![self.arena.root()];
        while let Some(id) = pending.pop() {
            match self.arena.node(id).kind {
                Kind::Leaf(_) => leaves.extend(self.symbol(id)),
                Kind::Branch { left, right } => pending.extend([right, left]),
            }
        }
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
