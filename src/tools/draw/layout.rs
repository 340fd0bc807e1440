//! Computes the horizontal position of each node in a picture of a tree.
//!
//! The method follows Reingold and Tilford's "tidy" layout: sibling subtrees are pushed as close
//! together as their outlines allow, and each parent is centred between its first and last child.
//! The *outline* of a subtree is its left and right edge at each of its levels.

use std::mem;

use crate::lab::tree::NodeId;
use crate::tools::coding::tree::CodeTree;

/// The left and right edges of one level of a subtree, relative to the centre of the subtree's
/// root.
#[derive(Clone, Copy)]
struct LevelBounds {
    low: i64,
    high: i64,
}

impl LevelBounds {
    /// Returns the bounds shifted to the right by `distance`.
    fn shifted_by(self, distance: i64) -> Self {
        Self {
            low: self.low + distance,
            high: self.high + distance,
        }
    }
}

/// Lays out the subtrees at `roots` side by side. Returns the x coordinate of each node's centre,
/// indexed by node id, and the total width.
///
/// `half_width` returns how far a node extends to each side of its centre, including its margin.
pub fn lay_out(
    tree: &CodeTree,
    roots: &[NodeId],
    half_width: impl Fn(NodeId) -> i64,
) -> (Vec<i64>, i64) {
    // Each outline lists its deepest level first, so that a parent's level is added with `push`.
    let mut outlines = vec![Vec::<LevelBounds>::new(); tree.node_count()];
    // Each centre is relative to the node's parent until the last loop makes it absolute.
    let mut centres = vec![0; tree.node_count()];
    let nodes: Vec<NodeId> = roots
        .iter()
        .flat_map(|&root| tree.walk(root))
        .map(|visit| visit.id)
        .collect();
    // Reversed pre-order visits children before their parent.
    for &id in nodes.iter().rev() {
        let children = tree.children(id);
        let mut outline = Vec::new();
        let mut last = 0;
        for (_, child) in &children {
            (outline, last) = join_outlines(outline, mem::take(&mut outlines[child.index()]));
            centres[child.index()] = last;
        }
        // The offsets so far are relative to the first child. Make them relative to the parent,
        // which is midway between the first child and the last.
        for (_, child) in &children {
            centres[child.index()] -= last / 2;
        }
        for extent in &mut outline {
            *extent = extent.shifted_by(-last / 2);
        }
        outline.push(LevelBounds {
            low: -half_width(id),
            high: half_width(id),
        });
        outlines[id.index()] = outline;
    }

    // Place the whole trees from left to right, without letting their bounding boxes overlap.
    let mut total_width = 0;
    for root in roots {
        let whole = &outlines[root.index()];
        centres[root.index()] =
            total_width - whole.iter().map(|extent| extent.low).min().unwrap_or(0);
        total_width =
            centres[root.index()] + whole.iter().map(|extent| extent.high).max().unwrap_or(0);
    }
    for parent in nodes {
        for (_, child) in tree.children(parent) {
            centres[child.index()] += centres[parent.index()];
        }
    }
    (centres, total_width)
}

/// Places the outline `right` as close beside `left` as possible without overlap. Returns the
/// combined outline, and how far `right` was shifted.
fn join_outlines(left: Vec<LevelBounds>, right: Vec<LevelBounds>) -> (Vec<LevelBounds>, i64) {
    let facing = left.iter().rev().zip(right.iter().rev());
    let gap = facing
        .map(|(left, right)| left.high - right.low)
        .max()
        .unwrap_or(0);
    // Round up to an even distance, so that the parent's centre is a whole number.
    let distance = gap + gap % 2;
    let mut joined = Vec::new();
    let mut left = left.into_iter().rev();
    let mut right = right
        .into_iter()
        .rev()
        .map(|extent| extent.shifted_by(distance));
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
