//! Steps through the merges of a finished Huffman tree, so that each one can be shown and
//! explained.
//!
//! A finished tree does not record the *forest* (the trees that were waiting to be merged) at each
//! step, or which ties were broken. [`MergeReplay`] reconstructs both, for the text and the SVG
//! output of `huffman steps`. Trees are taken in order of weight and then of [`Rank`], the key that
//! breaks ties.

use std::collections::BTreeMap;

use crate::lab::tree::{NodeId, Weight};
use crate::tools::coding::convention::{Convention, Rank, Ranking, SymbolOrder, ZeroSide};
use crate::tools::coding::tree::CodeTree;
use crate::tools::phrasing::{tree_name, MAX_LEAVES_SHOWN};
use crate::tools::problem::Problem;

/// The name shown for a padding leaf: a dummy leaf of weight zero, added when the radix is above 2
/// so that every merge has enough trees.
pub const PADDING: &str = "∅";

/// A tree in the forest, with what is needed to name it by its leaves, as in `{D C}`.
pub struct NamedTree {
    /// The tree's root.
    pub id: NodeId,
    rank: Rank,
    /// The leftmost leaves, up to the [`MAX_LEAVES_SHOWN`] that appear in the tree's name.
    first_leaves: Vec<NodeId>,
    leaf_count: usize,
    /// The number of the merge that made the tree, counted from 1, or 0 for a single leaf.
    merge_number: usize,
}

/// The record of one merge.
pub struct Merge {
    /// The trees that were joined, from left to right.
    pub children: Vec<NamedTree>,
    /// Two lines of text for each tie: which trees weigh the same, and why one was taken first.
    pub ties: Vec<[String; 2]>,
    /// The key of the merged tree in [`MergeReplay::forest`].
    pub key: (Weight, Rank),
}

/// The state of Huffman's algorithm between two merges.
pub struct MergeReplay<'a> {
    /// Supplies the symbols' names and the notation for weights.
    pub problem: &'a Problem,
    /// The finished tree.
    pub tree: &'a CodeTree,
    /// The convention under which the tree was built, and the resulting ranks of the leaves.
    pub ranking: Ranking,
    /// The trees that remain to be merged, in the order in which they will be taken.
    pub forest: BTreeMap<(Weight, Rank), NamedTree>,
    /// How many merges have been made.
    pub merge_count: usize,
}

impl<'a> MergeReplay<'a> {
    /// Starts before the first merge, with every leaf as a separate tree. `tree` must have been
    /// built for `problem` under `convention`.
    pub fn new(problem: &'a Problem, tree: &'a CodeTree, convention: Convention) -> Self {
        let ranking = problem.ranking(convention);
        let mut forest = BTreeMap::new();
        for index in 0..ranking.leaf_count {
            let (id, rank) = ranking.leaf_at(index);
            let leaf = NamedTree {
                id,
                rank,
                first_leaves: vec![id],
                leaf_count: 1,
                merge_number: 0,
            };
            forest.insert((tree.weight(id), rank), leaf);
        }
        Self {
            problem,
            tree,
            ranking,
            forest,
            merge_count: 0,
        }
    }

    /// Performs the next merge, which replaces the lightest trees in the forest with `branch`. The
    /// caller must pass the tree's branches in the order in which they were created.
    pub fn merge(&mut self, branch: NodeId) -> Merge {
        let Convention {
            radix,
            zero,
            ties: rule,
            ..
        } = self.ranking.convention;
        let mut children = Vec::new();
        for _ in 0..radix.0 {
            children.extend(self.forest.pop_first().map(|(_, tree)| tree));
        }
        let outcome = match zero {
            ZeroSide::Lighter => "goes left",
            ZeroSide::Heavier => "goes right",
        };
        // A tie can decide the order of two merged trees, or which tree is merged and which waits.
        let mut ties = Vec::new();
        for pair in children.windows(2) {
            ties.extend(self.explain_tie(&pair[0], &pair[1], outcome));
        }
        if let Some(next) = self.forest.values().next() {
            ties.extend(self.explain_tie(&children[radix.0 - 1], next, "is taken"));
        }
        if zero == ZeroSide::Heavier {
            children.reverse();
        }

        self.merge_count += 1;
        let ranks: Vec<Rank> = children.iter().map(|child| child.rank).collect();
        let leaves = children.iter().flat_map(|child| &child.first_leaves);
        let merged = NamedTree {
            id: branch,
            rank: (rule.rank)(branch, &ranks),
            first_leaves: leaves.copied().take(MAX_LEAVES_SHOWN).collect(),
            leaf_count: children.iter().map(|child| child.leaf_count).sum(),
            merge_number: self.merge_count,
        };
        let key = (self.tree.weight(branch), merged.rank);
        self.forest.insert(key, merged);
        Merge {
            children,
            ties,
            key,
        }
    }

    /// Formats the most recent `merge`, as in `Merge 2: {D C}:3 + B:4`.
    pub fn format_merge(&self, merge: &Merge) -> String {
        let terms: Vec<_> = merge
            .children
            .iter()
            .map(|tree| self.name_with_weight(tree))
            .collect();
        format!("Merge {}: {}", self.merge_count, terms.join(" + "))
    }

    /// Explains in two lines why `winner` was taken before `loser`. `outcome` says what happened to
    /// the winner, such as "goes left". Returns `None` if their weights differ or both are padding.
    fn explain_tie(
        &self,
        winner: &NamedTree,
        loser: &NamedTree,
        outcome: &str,
    ) -> Option<[String; 2]> {
        let weight = self.tree.weight(winner.id);
        let is_padding =
            |tree: &NamedTree| tree.merge_number == 0 && self.tree.symbol(tree.id).is_none();
        let are_both_padding = is_padding(winner) && is_padding(loser);
        if weight != self.tree.weight(loser.id) || are_both_padding {
            return None;
        }
        let rule = self.ranking.convention.ties;
        let merge = winner.merge_number;
        let are_both_leaves = winner.merge_number == 0 && loser.merge_number == 0;
        // A rank normally identifies a leaf. The exception is a merged tree under the `oldest` or
        // `newest` rule, whose rank comes from its age; that gives `None` here.
        let reason = match [winner, loser].map(|tree| self.ranking.leaf_with_rank(tree.rank)) {
            [Some(first), Some(second)] if are_both_leaves => self.explain_order(first, second),
            [Some(first), Some(second)] => {
                format!(
                    "of their {}, {}",
                    rule.criterion,
                    self.explain_order(first, second)
                )
            }
            [Some(_), None] => "a leaf is older than any merged tree".to_owned(),
            _ if merge < loser.merge_number => format!("it was made first, in merge {merge}"),
            [None, Some(_)] => "a merged tree is newer than any leaf".to_owned(),
            _ => format!("it was made later, in merge {merge}"),
        };
        let name = self.name(winner);
        let weight = self.problem.notation.format(weight);
        Some([
            format!(
                "{name} and {} both weigh {weight}. By the rule '{}',",
                self.name(loser),
                rule.name
            ),
            format!("{name} {outcome}: {reason}."),
        ])
    }

    /// Says why the leaf `first` is earlier than the leaf `second`, as in `a comes before c`.
    fn explain_order(&self, first: NodeId, second: NodeId) -> String {
        let relation = match (self.tree.symbol(second), self.ranking.convention.order) {
            (None, _) | (_, SymbolOrder::Given) => "comes before",
            (_, SymbolOrder::Reversed) => "comes, in reversed order, before",
            (_, SymbolOrder::Seen) if self.tree.weight(second) == Weight::ZERO => {
                "comes before the unused"
            }
            (_, SymbolOrder::Seen) => "is seen before",
        };
        format!("{} {relation} {}", self.label(first), self.label(second))
    }

    /// Returns the name of a leaf's symbol, or [`PADDING`] for a padding leaf.
    fn label(&self, leaf: NodeId) -> String {
        match self.tree.symbol(leaf) {
            Some(symbol) => self.problem.alphabet.label(symbol),
            None => PADDING.to_owned(),
        }
    }

    /// Names a tree by its leaves, as in `B` or `{D C}`.
    fn name(&self, tree: &NamedTree) -> String {
        let labels = tree.first_leaves.iter().map(|&leaf| self.label(leaf));
        tree_name(labels, tree.leaf_count)
    }

    /// Formats a tree's name and weight, as in `{D C}:3`.
    pub fn name_with_weight(&self, tree: &NamedTree) -> String {
        let weight = self.problem.notation.format(self.tree.weight(tree.id));
        format!("{}:{weight}", self.name(tree))
    }
}
