//! A tidy layout, after Reingold and Tilford: subtrees are pushed as close together as their
//! outlines allow, and each parent stands midway between its outer children.

use std::mem;

use crate::lab::tree::NodeId;
use crate::tools::coding::tree::CodeTree;

/// The room that one level of a subtree takes, measured from the subtree's top node.
#[derive(Clone, Copy)]
struct LevelBounds {
    low: i64,
    high: i64,
}

impl LevelBounds {
    fn moved(self, distance: i64) -> Self {
        Self {
            low: self.low + distance,
            high: self.high + distance,
        }
    }
}

/// Each node's centre along its level, by index, and the breadth of the whole, for the trees at
/// `tops` side by side. `reach` says how far a node extends to each side of its centre, margin included.
pub fn spread(tree: &CodeTree, tops: &[NodeId], reach: impl Fn(NodeId) -> i64) -> (Vec<i64>, i64) {
    // Outlines list the deepest level first, so that a parent is a push.
    let mut outlines = vec![Vec::<LevelBounds>::new(); tree.size()];
    // Each node's distance from its parent, until it becomes that from the picture's edge.
    let mut centres = vec![0; tree.size()];
    let nodes: Vec<NodeId> = tops
        .iter()
        .flat_map(|&top| tree.walk(top))
        .map(|it| it.id)
        .collect();
    for &id in nodes.iter().rev() {
        let children = tree.children(id);
        let mut outline = Vec::new();
        let mut last = 0;
        for (_, child) in &children {
            (outline, last) = join(outline, mem::take(&mut outlines[child.index()]));
            centres[child.index()] = last;
        }
        // So far, distances are from the first child. The parent stands midway to the last.
        for (_, child) in &children {
            centres[child.index()] -= last / 2;
        }
        for extent in &mut outline {
            *extent = extent.moved(-last / 2);
        }
        outline.push(LevelBounds {
            low: -reach(id),
            high: reach(id),
        });
        outlines[id.index()] = outline;
    }

    let mut breadth = 0;
    for top in tops {
        let whole = &outlines[top.index()];
        centres[top.index()] = breadth - whole.iter().map(|extent| extent.low).min().unwrap_or(0);
        breadth = centres[top.index()] + whole.iter().map(|extent| extent.high).max().unwrap_or(0);
    }
    for parent in nodes {
        for (_, child) in tree.children(parent) {
            centres[child.index()] += centres[parent.index()];
        }
    }
    (centres, breadth)
}

/// The outline of `left` with `right` beside it, and how far `right` was moved for that.
fn join(left: Vec<LevelBounds>, right: Vec<LevelBounds>) -> (Vec<LevelBounds>, i64) {
    let facing = left.iter().rev().zip(right.iter().rev());
    let gap = facing
        .map(|(left, right)| left.high - right.low)
        .max()
        .unwrap_or(0);
    // An even distance has a middle.
    let distance = gap + gap % 2;
    let mut joined = Vec::new();
    let mut left = left.into_iter().rev();
    let mut right = right.into_iter().rev().map(|extent| extent.moved(distance));
    loop {
        match (left.next(), right.next()) {
            (Some(LevelBounds { low, .. }), Some(LevelBounds { high, .. })) => {
                joined.push(LevelBounds { low, high })
            }
            (Some(only), None) | (None, Some(only)) => joined.push(only),
            (None, None) => break,
        }
    }
    joined.reverse();
    (joined, distance)
}
