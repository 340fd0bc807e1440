//! The trees that wait to be merged, and three ways to find the lightest.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::ties::Rank;
use super::tree::NodeId;
use super::weights::Weight;

/// How the lightest tree is found. All three give the identical tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// See [`Queues`].
    #[default]
    Queues,
    /// See [`Heap`].
    Heap,
    /// See [`Scan`].
    Scan,
}

/// A waiting tree. The order of the fields is the order of merging: by weight, then by rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Root {
    /// The weight of the whole tree.
    pub weight: Weight,
    /// Breaks a tie in weight.
    pub rank: Rank,
    /// The tree's top node.
    pub id: NodeId,
}

/// A priority queue of trees.
pub trait Forest {
    /// A forest of one-leaf trees.
    fn plant(leaves: Vec<Root>) -> Self;
    /// Removes the least tree, if any is left.
    fn take_lightest(&mut self) -> Option<Root>;
    /// Adds the merge of the last two trees taken.
    fn add(&mut self, merged: Root);
}

/// One sort, then constant time for each merge.
///
/// Merged trees queue up in order by themselves, under every tie rule. Their weights never
/// fall, and two of equal weight come from four equal trees that were taken in rank order.
/// A tree of weight zero could upset that, but it is either alone in its queue (zeros form
/// one chain) or ranked by its age.
pub struct Queues {
    leaves: VecDeque<Root>,
    merged: VecDeque<Root>,
}

impl Forest for Queues {
    fn plant(mut leaves: Vec<Root>) -> Self {
        // Leaves rank as they stand, so weight and place make one key, which compares without a branch.
        leaves.sort_unstable_by_key(|leaf| leaf.weight.0 << 32 | leaf.id.index() as u128);
        Self {
            merged: VecDeque::with_capacity(leaves.len() / 2),
            leaves: leaves.into(),
        }
    }

    fn take_lightest(&mut self) -> Option<Root> {
        match (self.leaves.front(), self.merged.front()) {
            (Some(leaf), Some(merged)) if leaf < merged => self.leaves.pop_front(),
            (_, Some(_)) => self.merged.pop_front(),
            (_, None) => self.leaves.pop_front(),
        }
    }

    fn add(&mut self, merged: Root) {
        self.merged.push_back(merged);
    }
}

/// A binary heap: logarithmic time for each merge.
pub struct Heap(BinaryHeap<Reverse<Root>>);

impl Forest for Heap {
    fn plant(leaves: Vec<Root>) -> Self {
        Self(leaves.into_iter().map(Reverse).collect())
    }

    fn take_lightest(&mut self) -> Option<Root> {
        self.0.pop().map(|Reverse(root)| root)
    }

    fn add(&mut self, merged: Root) {
        self.0.push(Reverse(merged));
    }
}

/// An unordered list, searched from end to end for each tree taken.
pub struct Scan(Vec<Root>);

impl Forest for Scan {
    fn plant(leaves: Vec<Root>) -> Self {
        Self(leaves)
    }

    fn take_lightest(&mut self) -> Option<Root> {
        let (lightest, _) = self.0.iter().enumerate().min_by_key(|&(_, root)| root)?;
        Some(self.0.swap_remove(lightest))
    }

    fn add(&mut self, merged: Root) {
        self.0.push(merged);
    }
}
