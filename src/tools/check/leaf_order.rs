//! Whether weights, as they stand, are the leaves of some Huffman tree.

use crate::lab::tree::Weight;

/// How many weights the search for a tree may look at. Only alphabets of many thousands need more.
const SEARCH_BUDGET: usize = 200_000_000;

/// Where the lighter of two merged trees may stand.
#[derive(Clone, Copy)]
pub enum LighterSide {
    LighterLeft,
    LighterRight,
    Either,
}

/// Whether Huffman's algorithm can run on `weights` by merging only neighbours.
///
/// The lightest trees must pair up with each other. If they are odd in number, one is left to
/// join a neighbour of the next weight, and only that is a choice.
pub fn is_huffman_order(mut weights: Vec<Weight>, sides: LighterSide) -> bool {
    // Trees of weight zero merge into one before anything else happens.
    weights.dedup_by(|a, b| *a == Weight::ZERO && *b == Weight::ZERO);
    let mut zeros = weights.iter().filter(|&&weight| weight == Weight::ZERO);
    if zeros.nth(1).is_some() {
        return false;
    }
    // Each forest waits with which of its lightest trees is to be left over, if one must be.
    let mut pending = vec![(weights, 0)];
    let mut budget = SEARCH_BUDGET;
    while let Some((trees, spare)) = pending.pop() {
        budget = budget.saturating_sub(trees.len());
        if trees.len() < 2 || budget == 0 {
            return budget > 0;
        }
        let lightest = trees.iter().copied().fold(trees[0], Weight::min);
        let mut places = Vec::from_iter((0..trees.len()).filter(|&at| trees[at] == lightest));
        let left_over = (places.len() % 2 == 1).then(|| places.remove(spare));
        if left_over.is_some() && spare < places.len() {
            pending.push((trees.clone(), spare + 2));
        }
        let forests = match (paired(&trees, &places), left_over) {
            (None, _) => Vec::new(),
            (Some(merged), None) => vec![merged],
            (Some(merged), Some(place)) => joined(merged, place - spare / 2, sides),
        };
        pending.extend(forests.into_iter().map(|forest| (forest, 0)));
    }
    false
}

/// `trees` with the equal ones at `places` merged two by two, if each two are neighbours.
fn paired(trees: &[Weight], places: &[usize]) -> Option<Vec<Weight>> {
    let mut merged = Vec::with_capacity(trees.len());
    let mut done = 0;
    for pair in places.chunks(2) {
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

/// Each forest in which the tree at `place` has joined a neighbour that is the next lightest.
fn joined(mut trees: Vec<Weight>, place: usize, sides: LighterSide) -> Vec<Vec<Weight>> {
    let lightest = trees.remove(place);
    let is_next = |&at: &usize| trees.get(at) == trees.iter().min();
    let join = |at: usize| [&trees[..at], &[trees[at] + lightest], &trees[at + 1..]].concat();
    let neighbours = match sides {
        LighterSide::LighterLeft => place..place + 1,
        LighterSide::LighterRight => place.saturating_sub(1)..place,
        LighterSide::Either => place.saturating_sub(1)..place + 1,
    };
    neighbours.filter(is_next).map(join).collect()
}
