//! The lab's priority queue, and with it the lab's rule for ties.

use std::collections::VecDeque;

use super::tree::{Forest, Node, NodeId};
use super::weights::{Symbol, Weight};

/// Trees compare field by field: the lighter comes first, and of two equally heavy ones, the
/// one that holds the earlier letter. No two trees hold the same letter, so that settles it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    weight: Weight,
    earliest: Symbol,
    id: NodeId,
}

/// The waiting trees, lightest first. For six letters nothing cleverer pays.
#[derive(Default)]
pub struct SortedList(VecDeque<Waiting>);

impl Forest for SortedList {
    fn add(&mut self, id: NodeId, node: &Node) {
        let tree = Waiting {
            weight: node.weight,
            earliest: node.earliest,
            id,
        };
        let place = self.0.partition_point(|other| *other < tree);
        self.0.insert(place, tree);
    }

    /// The lightest tree goes left, and the next lightest right.
    fn take_two(&mut self) -> Option<(NodeId, NodeId)> {
        Some((self.0.pop_front()?.id, self.0.pop_front()?.id))
    }
}
