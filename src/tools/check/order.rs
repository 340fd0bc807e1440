//! Judging the order of the frequencies: is it that of the leaves of a Huffman tree?

use super::report::{Findings, Section};
use super::standard::Standard;
use crate::lab::weights::{Symbol, Weight};
use crate::tools::coding::tree::CodeTree;
use crate::tools::draw::steps::tree_name;

/// How many weights the search for a tree may look at. Only alphabets of many thousands need more.
const SEARCH_BUDGET: usize = 200_000_000;

/// How a list's order departs from the lab's.
pub struct Departure {
    /// What happened.
    pub cause: Section,
    /// Whether it is the order of some Huffman tree all the same.
    pub is_huffman: bool,
}

impl Standard {
    /// How `order`, which may lack the unused symbols, departs from the lab's, if it does.
    pub fn check_order(&self, order: &[Symbol]) -> Option<Departure> {
        let is_whole = order.len() == self.problem.weights.len();
        let listed = |tree: &CodeTree| {
            Vec::from_iter(
                tree.leaves()
                    .into_iter()
                    .filter(|&leaf| is_whole || self.is_used(leaf)),
            )
        };
        let labs = listed(&self.tree);
        if order == labs {
            return None;
        }
        let weights = Vec::from_iter(order.iter().map(|&symbol| self.problem.weight(symbol)));
        let backwards = Vec::from_iter(order.iter().rev().copied());
        let mut relatives = self.recipe.relatives(&self.problem).into_iter();
        let walk = "Walk the tree from left to right, and print each leaf as you come to it.";
        let (cause, is_huffman) = if backwards == labs {
            ("the children are the wrong way round in every merge, so the leaves stand in reverse.".to_owned(), true)
        } else if let Some(recipe) =
            relatives.find(|recipe| listed(&recipe.tree(&self.problem)) == order)
        {
            (
                format!(
                    "the frequencies stand in the order that huffman freqs prints {}.",
                    recipe.with_options()
                ),
                true,
            )
        } else if order.windows(2).all(|pair| pair[0] < pair[1]) {
            (
                format!("the frequencies are sorted by letter, not in tree order. {walk}"),
                false,
            )
        } else if weights.windows(2).all(|pair| pair[0] <= pair[1])
            || weights.windows(2).all(|pair| pair[0] >= pair[1])
        {
            let or_heaviest = match weights.first() > weights.last() {
                true => " Merging the two heaviest trees each time gives this order too.",
                false => "",
            };
            (
                format!(
                    "the frequencies are sorted by weight, not in tree order. {walk}{or_heaviest}"
                ),
                false,
            )
        } else if is_huffman_order(weights) {
            let cause = self.turned_merge(order).map_or(
                "the frequencies stand in the order of a tree whose ties are broken another way."
                    .to_owned(),
                |merge| {
                    format!("the children are the wrong way round in the merge that makes {merge}.")
                },
            );
            (cause, true)
        } else {
            let slip = self.merging_slip(|tree| listed(tree) == order || listed(tree) == backwards);
            (
                slip.unwrap_or("the frequencies do not stand in the leaf order of a Huffman tree.")
                    .to_owned(),
                false,
            )
        };
        let name = |symbols: &[Symbol]| {
            tree_name(
                symbols.iter().map(|&symbol| self.label(symbol)),
                symbols.len(),
            )
        };
        let mut findings = Findings::default();
        findings.add(|| {
            format!(
                "The order is {}; the lab's is {}.",
                name(order),
                name(&labs)
            )
        });
        Some(Departure {
            cause: Section {
                heading: cause,
                findings,
            },
            is_huffman,
        })
    }

    /// The first merge of the lab's tree whose children `order` has the other way round, if it
    /// keeps every subtree together.
    fn turned_merge(&self, order: &[Symbol]) -> Option<String> {
        let mut spans = vec![0..0; self.tree.size()];
        order
            .iter()
            .enumerate()
            .for_each(|(place, leaf)| spans[leaf.index()] = place..place + 1);
        let mut turned = None;
        for branch in self.tree.branches().rev() {
            let children = self.tree.children(branch);
            let [left, right] = [0, 1].map(|side| spans[children[side].1.index()].clone());
            spans[branch.index()] = match () {
                _ if left.end == right.start => left.start..right.end,
                _ if right.end == left.start => {
                    turned = turned.or(Some(right.start..left.end));
                    right.start..left.end
                }
                _ => return None,
            };
        }
        let leaves = &order[turned?];
        Some(tree_name(
            leaves.iter().map(|&leaf| self.label(leaf)),
            leaves.len(),
        ))
    }
}

/// Whether Huffman's algorithm can run on `weights` by merging only neighbours.
///
/// The lightest trees must pair up with each other. If they are odd in number, one is left to
/// join a neighbour of the next weight, and only that is a choice.
fn is_huffman_order(mut weights: Vec<Weight>) -> bool {
    // Trees of weight zero merge into one before anything else happens.
    weights.dedup_by(|a, b| *a == Weight::ZERO && *b == Weight::ZERO);
    if weights
        .iter()
        .filter(|&&weight| weight == Weight::ZERO)
        .count()
        > 1
    {
        return false;
    }
    // Each forest waits with the place of the lightest tree that is to be left over, if any.
    let (mut pending, mut budget) = (vec![(weights, None)], SEARCH_BUDGET);
    while let Some((trees, left_over)) = pending.pop() {
        budget = budget.saturating_sub(trees.len());
        let Some(&lightest) = trees.iter().min().filter(|_| trees.len() > 2 && budget > 0) else {
            return budget > 0;
        };
        let places = Vec::from_iter((0..trees.len()).filter(|&place| trees[place] == lightest));
        let left_over = match left_over {
            _ if places.len() % 2 == 0 => None,
            chosen => {
                let ordinal = chosen.unwrap_or(0);
                pending.extend(
                    (ordinal + 2 < places.len()).then(|| (trees.clone(), Some(ordinal + 2))),
                );
                Some(ordinal)
            }
        };
        let paired = Vec::from_iter(
            (0..places.len())
                .filter(|&ordinal| Some(ordinal) != left_over)
                .map(|ordinal| places[ordinal]),
        );
        if paired.chunks(2).any(|pair| pair[0] + 1 != pair[1]) {
            continue;
        }
        let mut merged = Vec::with_capacity(trees.len());
        let (mut place, mut firsts) = (0, paired.iter().step_by(2).peekable());
        while place < trees.len() {
            let count = 1 + usize::from(firsts.next_if_eq(&&place).is_some());
            merged.push(trees[place].times(count));
            place += count;
        }
        let Some(ordinal) = left_over else {
            pending.push((merged, None));
            continue;
        };
        let place = places[ordinal] - ordinal / 2;
        merged.remove(place);
        let next = merged.iter().min().copied();
        for neighbour in [place.wrapping_sub(1), place]
            .into_iter()
            .filter(|&at| merged.get(at).copied() == next)
        {
            let mut joined = merged.clone();
            joined[neighbour] = joined[neighbour] + lightest;
            pending.push((joined, None));
        }
    }
    false
}

#[test]
fn the_search_agrees_with_trying_every_merge() {
    fn by_trial(trees: &[Weight]) -> bool {
        let mut sorted = trees.to_vec();
        sorted.sort();
        let works = |at: usize| {
            let merged = [&trees[..at], &[trees[at] + trees[at + 1]], &trees[at + 2..]].concat();
            [trees[at].min(trees[at + 1]), trees[at].max(trees[at + 1])] == sorted[..2]
                && by_trial(&merged)
        };
        trees.len() < 2 || (0..trees.len() - 1).any(works)
    }
    let (mut random, mut found) = (crate::tools::random::Random::new(14), 0);
    for round in 0..20_000 {
        let weights = Vec::from_iter(
            (0..=round % 9)
                .map(|_| Weight(random.below(2 + round % 5) as u128 + (round % 2) as u128)),
        );
        assert_eq!(
            is_huffman_order(weights.clone()),
            by_trial(&weights),
            "{weights:?}"
        );
        found += usize::from(by_trial(&weights));
    }
    assert!((5_000..15_000).contains(&found), "{found}");
}
