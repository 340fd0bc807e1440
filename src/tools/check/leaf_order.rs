//! Decides whether a list of weights could be the leaves of some Huffman tree, read from left to
//! right. This lets an answer list its frequencies in the order of any correct tree.
//!
//! For example, `1 2 4` could be, but `1 4 2` could not: 1 and 2 must be merged first, so they must
//! be neighbours.

use crate::lab::tree::Weight;

/// How many weights the search may examine before it gives up, which bounds its running time. Only
/// alphabets of many thousands of symbols need more.
const SEARCH_BUDGET: usize = 200_000_000;

/// The side on which a merge may put the lighter of its two trees.
#[derive(Clone, Copy)]
pub enum LighterSide {
    LighterLeft,
    LighterRight,
    Either,
}

/// Checks whether Huffman's algorithm can reduce `weights` to one tree by merging only neighbours,
/// with the lighter tree of each merge where `sides` allows. Also returns `false` if the search
/// exceeds `SEARCH_BUDGET`.
///
/// In each round, the trees of the smallest weight must pair up with each other. If their number is
/// odd, one is left over and must join a neighbour of the next smallest weight. The only choices
/// are which tree is left over and which neighbour it joins, and a depth-first search tries them
/// all.
pub fn is_huffman_order(mut weights: Vec<Weight>, sides: LighterSide) -> bool {
    // Trees of weight zero merge into one before anything else happens, so they must be adjacent.
    weights.dedup_by(|a, b| *a == Weight::ZERO && *b == Weight::ZERO);
    let mut zeros = weights.iter().filter(|&&weight| weight == Weight::ZERO);
    if zeros.nth(1).is_some() {
        return false;
    }
    // Each item is a forest still to try, as the weights of its trees, and `spare`: the index,
    // among its lightest trees, of the one to leave over if their number is odd.
    let mut pending = vec![(weights, 0)];
    let mut budget = SEARCH_BUDGET;
    while let Some((trees, spare)) = pending.pop() {
        budget = budget.saturating_sub(trees.len());
        if trees.len() < 2 || budget == 0 {
            return budget > 0;
        }
        let lightest = trees.iter().copied().fold(trees[0], Weight::min);
        let mut indices =
            Vec::from_iter((0..trees.len()).filter(|&index| trees[index] == lightest));
        let left_over = (indices.len() % 2 == 1).then(|| indices.remove(spare));
        if left_over.is_some() && spare < indices.len() {
            // Try the next choice later. `spare` stays even, so that the trees before it pair up.
            pending.push((trees.clone(), spare + 2));
        }
        let forests = match (merge_pairs(&trees, &indices), left_over) {
            (None, _) => Vec::new(),
            (Some(merged), None) => vec![merged],
            // Each of the `spare / 2` pairs before the leftover tree has moved it one step left.
            (Some(merged), Some(index)) => merge_with_neighbour(merged, index - spare / 2, sides),
        };
        pending.extend(forests.into_iter().map(|forest| (forest, 0)));
    }
    false
}

/// Merges the equally heavy trees at `indices` two by two, and returns the new forest. Returns
/// `None` if the two trees of some pair are not neighbours.
fn merge_pairs(trees: &[Weight], indices: &[usize]) -> Option<Vec<Weight>> {
    let mut merged = Vec::with_capacity(trees.len());
    let mut done = 0;
    for pair in indices.chunks(2) {
        if pair[0] + 1 != pair[1] {
            return None;
        }
        merged.extend(&trees[done..pair[0]]);
        merged.push(trees[pair[0]].times(2));
        done = pair[1] + 1;
    }
    merged.extend(&trees[done..]);
    Some(merged)
}

/// Returns each forest that results from merging the tree at `index` with a neighbour. The
/// neighbour must be a lightest one of the other trees, and on a side that `sides` allows.
fn merge_with_neighbour(
    mut trees: Vec<Weight>,
    index: usize,
    sides: LighterSide,
) -> Vec<Vec<Weight>> {
    let lightest = trees.remove(index);
    let is_next = |&index: &usize| trees.get(index) == trees.iter().min();
    let join = |index: usize| {
        [
            &trees[..index],
            &[trees[index] + lightest],
            &trees[index + 1..],
        ]
        .concat()
    };
    // After the removal, the right neighbour is at `index` and the left one at `index - 1`.
    let neighbours = match sides {
        LighterSide::LighterLeft => index..index + 1,
        LighterSide::LighterRight => index.saturating_sub(1)..index,
        LighterSide::Either => index.saturating_sub(1)..index + 1,
    };
    neighbours.filter(is_next).map(join).collect()
}
