//! Judging the order of the frequencies: is it that of the leaves of a Huffman tree?

use super::neighbours::is_huffman_order;
use super::report::{Findings, Section};
use super::standard::Standard;
use crate::lab::tree::{Symbol, Weight};
use crate::tools::coding::tree::CodeTree;
use crate::tools::spelling::tree_name;

const REVERSED: &str =
    "the children are the wrong way round in every merge, so the leaves stand in reverse.";
const OTHER_TIES: &str =
    "the frequencies stand in the order of a tree whose ties are broken another way.";
const NO_TREE: &str = "the frequencies do not stand in the leaf order of a Huffman tree.";
const WALK: &str =
    "not in tree order. Walk the tree from left to right, and print each leaf as you come to it.";
const OR_HEAVIEST: &str = "Merging the two heaviest trees each time gives this order too.";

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
        let labs = self.listed(&self.tree, order);
        if order == labs {
            return None;
        }
        let (cause, is_huffman) = self.cause_of_order(order);
        let mut findings = Findings::default();
        let (own, labs) = (self.name(order), self.name(&labs));
        findings.add(|| format!("The order is {own}; the lab's is {labs}."));
        let cause = Section::new(cause, findings);
        Some(Departure { cause, is_huffman })
    }

    /// Why `order` is not the lab's, and whether it is some Huffman tree's.
    fn cause_of_order(&self, order: &[Symbol]) -> (String, bool) {
        let is_listed = |tree: &CodeTree| self.listed(tree, order) == order;
        let is_reversed = |tree: &CodeTree| self.listed(tree, order).iter().rev().eq(order);
        let weights = Vec::from_iter(order.iter().map(|&symbol| self.problem.weight(symbol)));
        let mut relatives = self.recipe.relatives(&self.problem).into_iter();
        if is_reversed(&self.tree) {
            (REVERSED.to_owned(), true)
        } else if let Some(recipe) = relatives.find(|it| is_listed(&it.tree(&self.problem))) {
            let lead = "the frequencies stand in the order that huffman freqs prints";
            (format!("{lead} {}.", recipe.with_options()), true)
        } else if let Some(cause) = sorting(order, &weights) {
            (cause, false)
        } else if is_huffman_order(weights) {
            let turned = "the children are the wrong way round in the merge that makes";
            let cause = self
                .turned_merge(order)
                .map(|merge| format!("{turned} {merge}."));
            (cause.unwrap_or(OTHER_TIES.to_owned()), true)
        } else {
            let slip = self.merging_slip(|tree| is_listed(tree) || is_reversed(tree));
            (slip.unwrap_or(NO_TREE).to_owned(), false)
        }
    }

    /// The leaves of `tree`, without the unused ones if `order` lacks any.
    fn listed(&self, tree: &CodeTree, order: &[Symbol]) -> Vec<Symbol> {
        let mut leaves = tree.leaves();
        leaves.retain(|&leaf| order.len() == self.problem.weights.len() || self.is_used(leaf));
        leaves
    }

    /// `{D C B}`
    fn name(&self, leaves: &[Symbol]) -> String {
        tree_name(leaves.iter().map(|&leaf| self.label(leaf)), leaves.len())
    }

    /// The first merge of the lab's tree whose children `order` has the other way round, if it
    /// keeps every subtree together.
    fn turned_merge(&self, order: &[Symbol]) -> Option<String> {
        let mut spans = vec![0..0; self.tree.size()];
        for (place, leaf) in order.iter().enumerate() {
            spans[leaf.index()] = place..place + 1;
        }
        let mut turned = None;
        for branch in self.tree.branches().rev() {
            let children = self.tree.children(branch);
            let [left, right] = [0, 1].map(|side| spans[children[side].1.index()].clone());
            if left.end == right.start {
                spans[branch.index()] = left.start..right.end;
            } else if right.end == left.start {
                spans[branch.index()] = right.start..left.end;
                turned = turned.or(Some(right.start..left.end));
            } else {
                return None;
            }
        }
        Some(self.name(&order[turned?]))
    }
}

/// What `order` is sorted by, if it is, as a sentence.
fn sorting(order: &[Symbol], weights: &[Weight]) -> Option<String> {
    let sorted_by = |key| format!("the frequencies are sorted by {key}, {WALK}");
    if order.windows(2).all(|pair| pair[0] < pair[1]) {
        Some(sorted_by("letter"))
    } else if weights.windows(2).all(|pair| pair[0] <= pair[1]) {
        Some(sorted_by("weight"))
    } else {
        let falls = weights.windows(2).all(|pair| pair[0] >= pair[1]);
        falls.then(|| format!("{} {OR_HEAVIEST}", sorted_by("weight")))
    }
}
