//! Huffman's algorithm for any [`Convention`], and traversals that work on trees of any depth.
//!
//! A convention fixes the tie rule, which child gets the digit 0, and the radix. With a radix above
//! 2, dummy leaves of weight zero ("padding") are added so that every merge joins `radix` trees.
//!
//! Nodes are stored in the lab's binary [`Tree`], called the arena: first the symbols' leaves, then
//! the padding, then the branches (internal nodes) in order of creation. A merge of more than two
//! trees is stored as a chain of binary branches, each the left child of the next. [`CodeTree`]
//! presents such a chain as one branch, which has the id of the top of the chain.

use std::borrow::Cow;
use std::iter;

use super::convention::{Convention, Radix, Ranking, TieRule, ZeroSide};
use super::queues::{Heap, Method, Queue, QueuedTree, Scan, TwoQueues};
use crate::lab::tree::{Kind, NodeId, Symbol, Tree, Weight};

/// Runs Huffman's algorithm with the priority queue `Q`. Returns the (left, right) pairs of nodes
/// to join, in order.
///
/// Choosing all the pairs before building the arena is faster than interleaving the two. The leaves
/// to be joined lie far apart in memory, and the processor can overlap those cache misses only if
/// the next choice does not depend on them.
fn plan_merges<'a, Q: Queue<'a>>(
    weights: &[Weight],
    ranking: &'a Ranking,
) -> Vec<(NodeId, NodeId)> {
    let Convention {
        radix, zero, ties, ..
    } = ranking.convention;
    let mut queue = Q::from_leaves(weights, ranking);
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

/// The label of an edge: the index of the child among its siblings, counted from the left.
#[derive(Clone, Copy)]
pub struct Digit(pub u8);

impl Digit {
    /// Returns the digit as an ASCII character.
    pub fn to_char(self) -> char {
        char::from(b'0' + self.0)
    }
}

/// A node that [`CodeTree::walk`] has reached, with its depth.
#[derive(Clone, Copy)]
pub struct Visit {
    /// The node reached.
    pub id: NodeId,
    /// The number of edges between the node and the start of the walk.
    pub depth: usize,
}

/// A Huffman tree of any radix.
#[derive(Debug, PartialEq)]
pub struct CodeTree {
    /// All the nodes: the symbols' leaves, then the padding, then the branches.
    pub arena: Tree,
    /// How many children each branch has, counting padding leaves.
    pub radix: Radix,
    /// How many leaves are not padding.
    pub symbol_count: usize,
}

impl CodeTree {
    /// Builds the Huffman tree for `weights`, which must not be empty. `ranking` supplies the
    /// convention. `method` affects only the running time, not the result.
    pub fn build(weights: &[Weight], ranking: &Ranking, method: Method) -> Self {
        let mut padded = Cow::Borrowed(weights);
        if ranking.leaf_count > weights.len() {
            padded.to_mut().resize(ranking.leaf_count, Weight::ZERO);
        }
        let pairs = match method {
            Method::Queues => plan_merges::<TwoQueues>(&padded, ranking),
            Method::Heap => plan_merges::<Heap>(&padded, ranking),
            Method::Scan => plan_merges::<Scan>(&padded, ranking),
        };
        Self {
            radix: ranking.convention.radix,
            symbol_count: weights.len(),
            ..Self::from_merges(&padded, pairs)
        }
    }

    /// Builds the Huffman tree with the tie rule `ties`, and otherwise under the lab's convention.
    pub fn with_ties(weights: &[Weight], ties: TieRule) -> Self {
        let convention = Convention {
            ties,
            ..Convention::default()
        };
        let ranking = Ranking::new(convention, weights.len(), &[]);
        Self::build(weights, &ranking, Method::Queues)
    }

    /// Builds a binary tree by joining the (left, right) `pairs` in order. The result need not be a
    /// Huffman tree. Leaves have the ids from 0 up, and each join takes the next free id.
    pub fn from_merges(weights: &[Weight], pairs: Vec<(NodeId, NodeId)>) -> Self {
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

    /// Returns the number of nodes in the arena. Every [`NodeId`] is below this number.
    pub fn node_count(&self) -> usize {
        self.arena.root().index() + 1
    }

    /// Returns the branches from the last merge to the first, so each comes before its children.
    pub fn branches(&self) -> impl DoubleEndedIterator<Item = NodeId> {
        let leaf_count = self.node_count().div_ceil(2);
        let chained = (leaf_count as u32..self.node_count() as u32)
            .rev()
            .map(NodeId);
        chained.step_by(self.radix.0 - 1)
    }

    /// Returns the weight of the node `id`.
    pub fn weight(&self, id: NodeId) -> Weight {
        self.arena.node(id).weight
    }

    /// Returns the symbol of the leaf `id`, or `None` if the node is a branch or padding.
    pub fn symbol(&self, id: NodeId) -> Option<Symbol> {
        (id.index() < self.symbol_count).then(|| Symbol::at(id.index()))
    }

    /// Returns the children of `id` from right to left, including padding. A leaf has none.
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

    /// Returns the children of `id` from left to right, without padding. A leaf has none.
    pub fn children(&self, id: NodeId) -> Vec<(Digit, NodeId)> {
        let padding = self.symbol_count..self.node_count().div_ceil(2);
        let all = self.children_from_right(id);
        let mut children = Vec::from_iter(all.filter(|(_, id)| !padding.contains(&id.index())));
        children.reverse();
        children
    }

    /// Visits the subtree rooted at `root` in pre-order, from left to right, skipping the padding.
    pub fn walk(&self, root: NodeId) -> impl Iterator<Item = Visit> + '_ {
        // Recursion could overflow the call stack: a tree can be as deep as its alphabet is large.
        let mut pending = vec![Visit { id: root, depth: 0 }];
        iter::from_fn(move || {
            let visit = pending.pop()?;
            let children = self.children(visit.id);
            let depth = visit.depth + 1;
            pending.extend(children.iter().rev().map(|&(_, id)| Visit { id, depth }));
            Some(visit)
        })
    }

    /// Returns the symbols in the order of their leaves, from left to right.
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

    /// Returns each symbol's codeword length: the depth of its leaf, or 1 if it is the only symbol.
    pub fn code_lengths(&self) -> Vec<usize> {
        let mut depths = vec![0u32; self.node_count()];
        for parent in self.branches() {
            for (_, child) in self.children_from_right(parent) {
                depths[child.index()] = depths[parent.index()] + 1;
            }
        }
        let leaves = &depths[..self.symbol_count];
        leaves.iter().map(|&depth| depth.max(1) as usize).collect()
    }
}
