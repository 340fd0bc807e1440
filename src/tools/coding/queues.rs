//! Three ways to find the lightest tree.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::convention::{Rank, Ranking};
use crate::lab::tree::{NodeId, Weight};

/// How the lightest tree is found. All three give the identical tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// See [`TwoQueues`].
    #[default]
    Queues,
    /// See [`Heap`].
    Heap,
    /// See [`Scan`].
    Scan,
}

/// A waiting tree. The order of the fields is the order of merging: by weight, then by rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct QueuedTree {
    /// The weight of the whole tree.
    pub weight: Weight,
    /// Breaks a tie in weight.
    pub rank: Rank,
    /// The tree's top node.
    pub id: NodeId,
}

/// A priority queue of trees.
pub trait Queue<'a> {
    /// A queue of one-leaf trees. `weights` has one for each leaf of `ranking`.
    fn plant(weights: &[Weight], ranking: &'a Ranking) -> Self;
    /// Removes the least tree, if any is left.
    fn take_lightest(&mut self) -> Option<QueuedTree>;
    /// Adds the merge of the last trees taken.
    fn add(&mut self, merged: QueuedTree);
}

/// The one-leaf trees, earliest first.
fn leaves<'a>(
    weights: &'a [Weight],
    ranking: &'a Ranking,
) -> impl Iterator<Item = QueuedTree> + 'a {
    (0..weights.len()).map(|place| {
        let (id, rank) = ranking.leaf(place);
        let weight = weights[id.index()];
        QueuedTree { weight, rank, id }
    })
}

/// One sort, then constant time for each merge.
///
/// Merged trees queue up in order by themselves. Their weights never fall, and those of equal
/// weight come from equal trees that were taken in rank order. Trees of weight zero could upset
/// that, but they form one chain or are ranked by age. Under a rule such as `newest`, a run
/// of equal trees stands backwards; it is complete, and is turned, when its first is due.
pub struct TwoQueues<'a> {
    ranking: &'a Ranking,
    /// The leaves' keys, in order: a weight, and in the low bits a place in the ranking.
    leaves: std::vec::IntoIter<u128>,
    merged: VecDeque<QueuedTree>,
    /// How many trees at the front of `merged` are known to stand in order.
    in_order: usize,
}

/// Enough bits to number every leaf, padding included. One integer sorts faster than a pair.
const LEAF_INDEX_BITS: u32 = 25;

impl<'a> Queue<'a> for TwoQueues<'a> {
    fn plant(weights: &[Weight], ranking: &'a Ranking) -> Self {
        let places = leaves(weights, ranking).zip(0..);
        let keys = places.map(|(leaf, place)| leaf.weight.0 << LEAF_INDEX_BITS | place);
        let mut keys = Vec::from_iter(keys);
        keys.sort_unstable();
        Self {
            ranking,
            leaves: keys.into_iter(),
            merged: VecDeque::with_capacity(weights.len() / 2),
            in_order: 0,
        }
    }

    #[inline]
    fn take_lightest(&mut self) -> Option<QueuedTree> {
        let leaf = self.leaves.as_slice().first().map(|key| {
            let (id, rank) = self.ranking.leaf(*key as usize % (1 << LEAF_INDEX_BITS));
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
    #[inline]
    fn take_merged(&mut self, lightest: Weight) -> Option<QueuedTree> {
        if self.in_order == 0 {
            let run = self.merged.iter().take_while(|it| it.weight == lightest);
            self.in_order = run.count();
            let last = self.in_order - 1;
            if self.merged[0].rank > self.merged[last].rank {
                for front in 0..self.in_order / 2 {
                    self.merged.swap(front, last - front);
                }
            }
        }
        self.in_order -= 1;
        self.merged.pop_front()
    }
}

/// A binary heap: logarithmic time for each merge.
pub struct Heap(BinaryHeap<Reverse<QueuedTree>>);

impl Queue<'_> for Heap {
    fn plant(weights: &[Weight], ranking: &Ranking) -> Self {
        Self(leaves(weights, ranking).map(Reverse).collect())
    }

    fn take_lightest(&mut self) -> Option<QueuedTree> {
        self.0.pop().map(|Reverse(tree)| tree)
    }

    fn add(&mut self, merged: QueuedTree) {
        self.0.push(Reverse(merged));
    }
}

/// An unordered list, searched from end to end for each tree taken.
pub struct Scan(Vec<QueuedTree>);

impl Queue<'_> for Scan {
    fn plant(weights: &[Weight], ranking: &Ranking) -> Self {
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
