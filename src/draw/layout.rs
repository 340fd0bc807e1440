//! A tidy layout, after Reingold and Tilford: subtrees are pushed as close together as their
//! outlines allow, and each parent stands midway between its children.

use std::mem;

use crate::coding::tree::{Kind, NodeId, Tree};

/// The room that one level of a subtree takes, measured from the subtree's top node.
#[derive(Clone, Copy)]
struct Extent {
    low: i64,
    high: i64,
}

/// Each node's centre along its level, by index, and the breadth of the whole.
/// `reach` says how far a node extends to each side of its centre, margin included.
pub fn spread(tree: &Tree, reach: impl Fn(NodeId) -> i64) -> (Vec<i64>, i64) {
    // Outlines list the deepest level first, so that a parent is a push.
    let mut outlines = vec![Vec::<Extent>::new(); tree.ids().len()];
    let mut half_gaps = vec![0; tree.ids().len()];
    for id in tree.ids() {
        let mut outline = Vec::new();
        if let Kind::Branch { left, right } = tree[id].kind {
            let [left, right] = [left, right].map(|child| mem::take(&mut outlines[child.index()]));
            (outline, half_gaps[id.index()]) = join(left, right);
        }
        outline.push(Extent {
            low: -reach(id),
            high: reach(id),
        });
        outlines[id.index()] = outline;
    }

    let whole = outlines.pop().unwrap_or_default();
    let low = whole.iter().map(|extent| extent.low).min().unwrap_or(0);
    let high = whole.iter().map(|extent| extent.high).max().unwrap_or(0);
    let mut centres = vec![-low; tree.ids().len()];
    for id in tree.ids().rev() {
        if let Kind::Branch { left, right } = tree[id].kind {
            centres[left.index()] = centres[id.index()] - half_gaps[id.index()];
            centres[right.index()] = centres[id.index()] + half_gaps[id.index()];
        }
    }
    (centres, high - low)
}

/// The outline of two subtrees side by side, and how far each is moved from the middle.
fn join(left: Vec<Extent>, right: Vec<Extent>) -> (Vec<Extent>, i64) {
    let facing = left.iter().rev().zip(right.iter().rev());
    let gap = facing
        .map(|(left, right)| left.high - right.low)
        .max()
        .unwrap_or(0);
    let half_gap = (gap + 1) / 2;
    let level = |outline: &[Extent], depth: usize, shift: i64| {
        let extent = outline.iter().rev().nth(depth)?;
        Some(Extent {
            low: extent.low + shift,
            high: extent.high + shift,
        })
    };
    let joined = (0..left.len().max(right.len())).rev().filter_map(|depth| {
        match (
            level(&left, depth, -half_gap),
            level(&right, depth, half_gap),
        ) {
            (Some(left), Some(right)) => Some(Extent {
                low: left.low,
                high: right.high,
            }),
            (left, right) => left.or(right),
        }
    });
    (joined.collect(), half_gap)
}

#[test]
fn nodes_of_a_level_keep_their_order_and_never_overlap() {
    use crate::coding::weights::Weight;
    let mut random = crate::random::Random::new(5);
    for round in 0..200 {
        let weights = Vec::from_iter((0..=round % 60).map(|_| Weight((1 << random.below(12)) - 1)));
        let tree = Tree::build(&weights, Default::default(), Default::default());
        let reach = |id: NodeId| 5 + (id.index() * 37 % 50) as i64;
        let (centres, breadth) = spread(&tree, reach);
        let mut taken_up_to = vec![0; weights.len()];
        for visit in tree.walk() {
            let (centre, reach) = (centres[visit.id.index()], reach(visit.id));
            assert!(taken_up_to[visit.depth] <= centre - reach && centre + reach <= breadth);
            taken_up_to[visit.depth] = centre + reach;
        }
    }
}
