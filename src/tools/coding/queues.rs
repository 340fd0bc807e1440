//! Three priority queues from which Huffman's algorithm can take the lightest tree.
//!
//! `--method` chooses among them. They all return trees in the same order: by weight, and then by
//! [`Rank`], the key that breaks ties. They differ only in speed.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::convention::{Rank, Ranking};
use crate::lab::tree::{NodeId, Weight};

/// Which priority queue is used to build a tree. All three give the identical tree.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Method {
    /// See [`TwoQueues`].
    #[default]
    Queues,
    /// See [`Heap`].
    Heap,
    /// See [`Scan`].
    Scan,
}

/// A tree that is waiting to be merged. The derived ordering compares the fields from top to
/// bottom, so the smallest value is the tree to take next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct QueuedTree {
    /// The weight of the whole tree.
    pub weight: Weight,
    /// Breaks a tie in weight.
    pub rank: Rank,
    /// The tree's root.
    pub id: NodeId,
}

/// A priority queue of trees.
pub trait Queue<'a> {
    /// Creates a queue with a one-leaf tree for each leaf of `ranking`. `weights` has one entry for
    /// each of those leaves.
    fn from_leaves(weights: &[Weight], ranking: &'a Ranking) -> Self;
    /// Removes and returns the lightest tree, with ties going to the lowest rank.
    fn take_lightest(&mut self) -> Option<QueuedTree>;
    /// Adds the tree that was made by merging the trees most recently taken.
    fn add(&mut self, merged: QueuedTree);
}

/// Returns a one-leaf tree for each leaf, in order of rank.
fn leaves<'a>(
    weights: &'a [Weight],
    ranking: &'a Ranking,
) -> impl Iterator<Item = QueuedTree> + 'a {
    (0..weights.len()).map(|index| {
        let (id, rank) = ranking.leaf_at(index);
        let weight = weights[id.index()];
        QueuedTree { weight, rank, id }
    })
}

/// The two-queue method: the leaves are sorted once, merged trees go into a FIFO queue, and the
/// lightest tree is at the front of one of the two. Each merge takes amortised constant time.
///
/// The merged trees need no sorting. Their weights never decrease, and merged trees of equal weight
/// are made from equally heavy trees that were taken in rank order, so their ranks are in order
/// too. Trees of weight zero do not break this: either each zero-weight merge is consumed by the
/// next one, or the rule ranks trees by age.
///
/// The exception is a rule such as `newest`, under which a run of equally heavy merged trees is
/// queued in descending rank order. The whole run has been queued by the time its first tree is
/// needed, and it is reversed at that point.
pub struct TwoQueues<'a> {
    ranking: &'a Ranking,
    /// The remaining leaves, sorted. Each key has the leaf's index in `ranking` in its low
    /// [`LEAF_INDEX_BITS`] bits, and the leaf's weight above them. One integer sorts faster than a
    /// pair.
    leaves: std::vec::IntoIter<u128>,
    /// The merged trees, in order of weight.
    merged: VecDeque<QueuedTree>,
    /// How many trees at the front of `merged` are known to be in rank order as well.
    ordered_count: usize,
}

/// Enough bits for the index of any leaf: an alphabet has up to 2^24 symbols, plus a few dummy
/// leaves when the radix is above 2.
const LEAF_INDEX_BITS: u32 = 25;

impl<'a> Queue<'a> for TwoQueues<'a> {
    fn from_leaves(weights: &[Weight], ranking: &'a Ranking) -> Self {
        let indexed_leaves = leaves(weights, ranking).zip(0..);
        let keys = indexed_leaves.map(|(leaf, index)| leaf.weight.0 << LEAF_INDEX_BITS | index);
        let mut keys = Vec::from_iter(keys);
        keys.sort_unstable();
        Self {
            ranking,
            leaves: keys.into_iter(),
            merged: VecDeque::with_capacity(weights.len() / 2),
            ordered_count: 0,
        }
    }

    #[inline]
    fn take_lightest(&mut self) -> Option<QueuedTree> {
        let leaf = self.leaves.as_slice().first().map(|key| {
            let (id, rank) = self.ranking.leaf_at(*key as usize % (1 << LEAF_INDEX_BITS));
            let weight = Weight(key >> LEAF_INDEX_BITS);
            QueuedTree { weight, rank, id }
        });
        match (leaf, self.merged.front()) {
            (Some(leaf), Some(&merged)) if merged < leaf => self.take_merged(merged.weight),
            (None, Some(merged)) => self.take_merged(merged.weight),
            _ => self.leaves.next().and(leaf),
        }
    }

    fn add(&mut self, merged: QueuedTree) {
        self.merged.push_back(merged);
    }
}

impl TwoQueues<'_> {
    /// Removes the next merged tree, whose weight is `lightest`. On reaching a new run of trees of
    /// equal weight, it first reverses the run if the ranks are in descending order.
    #[inline]
    fn take_merged(&mut self, lightest: Weight) -> Option<QueuedTree> {
        if self.ordered_count == 0 {
            let run = self
                .merged
                .iter()
                .take_while(|tree| tree.weight == lightest);
            self.ordered_count = run.count();
            let last = self.ordered_count - 1;
            if self.merged[0].rank > self.merged[last].rank {
                for front in 0..self.ordered_count / 2 {
                    self.merged.swap(front, last - front);
                }
            }
        }
        self.ordered_count -= 1;
        self.merged.pop_front()
    }
}

/// A binary min-heap. Each merge takes logarithmic time.
pub struct Heap(BinaryHeap<Reverse<QueuedTree>>);

impl Queue<'_> for Heap {
    fn from_leaves(weights: &[Weight], ranking: &Ranking) -> Self {
        Self(leaves(weights, ranking).map(Reverse).collect())
    }

    fn take_lightest(&mut self) -> Option<QueuedTree> {
        self.0.pop().map(|Reverse(tree)| tree)
    }

    fn add(&mut self, merged: QueuedTree) {
        self.0.push(Reverse(merged));
    }
}

/// An unsorted list that is searched in full for each tree taken. Each merge takes linear time.
pub struct Scan(Vec<QueuedTree>);

impl Queue<'_> for Scan {
    fn from_leaves(weights: &[Weight], ranking: &Ranking) -> Self {
        Self(leaves(weights, ranking).collect())
    }

    fn take_lightest(&mut self) -> Option<QueuedTree> {
        let (lightest, _) = self.0.iter().enumerate().min_by_key(|&(_, tree)| tree)?;
        Some(self.0.swap_remove(lightest))
    }

    fn add(&mut self, merged: QueuedTree) {
        self.0.push(merged);
    }
}
