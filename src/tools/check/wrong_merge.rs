//! Finds the first merge of Huffman's algorithm that an answer's tree lacks.
//!
//! The algorithm is replayed on the answer's own tree. Where trees weigh the same, the replay
//! follows whichever choice the answer made, so another rule for ties is never called wrong. The
//! result is a fact about the answer, and not about the program: a miscount can give the same tree.

use std::collections::{BTreeMap, BTreeSet};

use crate::lab::tree::{NodeId, Symbol, Weight};
use crate::tools::coding::convention::ZeroSide;
use crate::tools::coding::tree::CodeTree;

/// [`first_merge_apart`] gives up on more leaves than this, or if ties allow more different forests
/// than this after one merge. That keeps it instant.
const MAX_LEAVES: usize = 500;
const MAX_FORESTS: usize = 500;

/// A tree of the forest, given by its leaves from left to right.
pub type Leaves = Vec<Symbol>;

/// A merge that an answer lacks.
pub struct WrongMerge {
    /// The number of the merge, counting from 1.
    pub number: usize,
    /// The two trees that the merge should join, the lighter one first.
    pub lightest: [Leaves; 2],
    /// Whether another pair of trees with the same weights would do as well.
    pub has_choice: bool,
    /// What the answer has in its place.
    pub instead: Instead,
}

/// What an answer has in place of a right merge.
#[derive(Debug, PartialEq)]
pub enum Instead {
    /// The lightest tree is joined with this other tree.
    JoinedWith(Leaves),
    /// The right two trees are joined, but each is on the other's side.
    SidesSwapped,
    /// This tree is its parent's only child.
    OnlyChild(Leaves),
    /// In a list of frequencies, the two trees are not next to each other in the right order.
    NotAdjacent,
}

/// Returns the first merge that the binary `tree` lacks, or `None` if Huffman's algorithm can build
/// it. `left` says which tree of a merge must go on the left, if that matters.
pub fn first_wrong_merge(tree: &CodeTree, left: Option<ZeroSide>) -> Option<WrongMerge> {
    let mut parents = vec![None; tree.node_count()];
    for branch in tree.branches() {
        for (_, child) in tree.children(branch) {
            parents[child.index()] = Some(branch);
        }
    }
    let leaves = |root| Vec::from_iter(tree.walk(root).filter_map(|visit| tree.symbol(visit.id)));
    let key = |node| (tree.weight(node), node);
    let mut forest = BTreeSet::new();
    // The branches of `tree` whose two children are both in the forest, by the children's weights.
    let mut ready = BTreeMap::<[Weight; 2], Vec<NodeId>>::new();
    let mut new_trees = Vec::from_iter((0..tree.symbol_count as u32).rev().map(NodeId));
    // In order of weight, the sets below are used almost in sequence, which is much faster.
    new_trees.sort_by_cached_key(|&leaf| tree.weight(leaf));
    let mut number = 0;
    loop {
        for node in new_trees.drain(..) {
            forest.insert(key(node));
            let parent = parents[node.index()]?;
            if let [(_, one), (_, other)] = tree.children(parent)[..] {
                if forest.contains(&key(one)) && forest.contains(&key(other)) {
                    let mut weights = [one, other].map(|child| tree.weight(child));
                    weights.sort_unstable();
                    ready.entry(weights).or_default().push(parent);
                }
            }
        }
        number += 1;
        let lightest = Vec::from_iter(forest.iter().copied().take(3));
        let (first, second) = (lightest[0], *lightest.get(1).unwrap_or(&lightest[0]));
        let wrong_merge = |pair: [NodeId; 2], instead| WrongMerge {
            number,
            lightest: pair.map(leaves),
            has_choice: lightest.get(2).is_some_and(|third| third.0 == second.0),
            instead,
        };
        let Some(branch) = ready.get_mut(&[first.0, second.0]).and_then(Vec::pop) else {
            let mut family = tree.children(parents[first.1.index()]?).into_iter();
            let instead = match family.find(|&(_, child)| child != first.1) {
                None if tree.symbol_count == 1 => return None,
                None => Instead::OnlyChild(leaves(first.1)),
                Some((_, sibling)) => {
                    // The sibling may be the right tree below a needless parent.
                    match tree.children(sibling)[..] {
                        [(_, only)] => Instead::OnlyChild(leaves(only)),
                        _ => Instead::JoinedWith(leaves(sibling)),
                    }
                }
            };
            return Some(wrong_merge([first.1, second.1], instead));
        };
        let children = tree.children(branch);
        let mut pair = [children[0].1, children[1].1];
        if left == Some(ZeroSide::Heavier) {
            pair.reverse();
        }
        if left.is_some() && tree.weight(pair[0]) > tree.weight(pair[1]) {
            return Some(wrong_merge([pair[1], pair[0]], Instead::SidesSwapped));
        }
        for child in pair {
            forest.remove(&key(child));
        }
        new_trees.push(branch);
    }
}

/// Returns the first merge whose two trees are not next to each other in `order`, which lists the
/// leaves of a tree. `left` says which of the two must come first, if that matters.
///
/// Under ties, every choice is followed, and the result is the first merge that no choice allows.
/// Returns `None` if `order` is that of a Huffman tree, or if the search would take too long.
pub fn first_merge_apart(
    order: &[Symbol],
    weights: &[Weight],
    left: Option<ZeroSide>,
) -> Option<WrongMerge> {
    if order.len() > MAX_LEAVES {
        return None;
    }
    // A forest lists its trees from left to right, each as its weight and its range in `order`.
    let leaf = |(index, symbol): (usize, &Symbol)| (weights[symbol.index()], index, index + 1);
    let mut forests = BTreeSet::from([Vec::from_iter(order.iter().enumerate().map(leaf))]);
    for number in 1..order.len() {
        // All the forests have the same weights, in different orders.
        let mut sorted = forests.first()?.clone();
        sorted.sort_unstable();
        let (light, heavy) = (sorted[0].0, sorted[1].0);
        let is_right = |pair| match left {
            Some(ZeroSide::Lighter) => pair == (light, heavy),
            Some(ZeroSide::Heavier) => pair == (heavy, light),
            None => pair == (light, heavy) || pair == (heavy, light),
        };
        let mut merged = BTreeSet::new();
        for forest in &forests {
            for (index, pair) in forest.windows(2).enumerate() {
                if is_right((pair[0].0, pair[1].0)) && merged.len() <= MAX_FORESTS {
                    let joined = [(light + heavy, pair[0].1, pair[1].2)];
                    merged.insert([&forest[..index], &joined, &forest[index + 2..]].concat());
                }
            }
        }
        if merged.len() > MAX_FORESTS {
            return None;
        } else if merged.is_empty() {
            return Some(WrongMerge {
                number,
                lightest: [sorted[0], sorted[1]].map(|(_, start, end)| order[start..end].to_vec()),
                has_choice: sorted.get(2).is_some_and(|third| third.0 == heavy),
                instead: Instead::NotAdjacent,
            });
        }
        forests = merged;
    }
    None
}
