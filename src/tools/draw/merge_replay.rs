//! The merges of a tree made again, one at a time, as a teacher makes them on the board.

use std::collections::BTreeMap;

use crate::lab::tree::{NodeId, Weight};
use crate::tools::coding::convention::{Convention, Rank, Ranking, SymbolOrder, ZeroSide};
use crate::tools::coding::tree::CodeTree;
use crate::tools::phrasing::{tree_name, LEAVES_SHOWN};
use crate::tools::problem::Problem;

/// What a weightless leaf of padding is called.
pub const PADDING: &str = "∅";

/// A tree that waits in the forest.
pub struct NamedTree {
    /// Its top node.
    pub id: NodeId,
    rank: Rank,
    first_leaves: Vec<NodeId>,
    leaf_count: usize,
    /// The number of the merge that made it, from 1; 0 for a leaf.
    made_in: usize,
}

/// A merge that has been made.
pub struct Merge {
    /// The trees that it joined, from left to right.
    pub children: Vec<NamedTree>,
    /// Each tie that it met, as two lines: what weighs the same, and why one came first.
    pub ties: Vec<[String; 2]>,
    /// The key of its tree in the forest.
    pub key: (Weight, Rank),
}

/// The forest, between two merges.
pub struct MergeReplay<'a> {
    /// Names and notation.
    pub problem: &'a Problem,
    /// The finished tree.
    pub tree: &'a CodeTree,
    /// The convention that it was built under.
    pub ranking: Ranking,
    /// In the order in which the trees will be taken.
    pub forest: BTreeMap<(Weight, Rank), NamedTree>,
    /// How many merges have been made.
    pub merges: usize,
}

impl<'a> MergeReplay<'a> {
    /// The leaves of `tree`, which was built for `problem` under `convention`.
    pub fn new(problem: &'a Problem, tree: &'a CodeTree, convention: Convention) -> Self {
        let ranking = problem.ranking(convention);
        let mut forest = BTreeMap::new();
        for place in 0..ranking.leaf_count {
            let (id, rank) = ranking.leaf(place);
            let leaf = NamedTree {
                id,
                rank,
                first_leaves: vec![id],
                leaf_count: 1,
                made_in: 0,
            };
            forest.insert((tree.weight(id), rank), leaf);
        }
        Self {
            problem,
            tree,
            ranking,
            forest,
            merges: 0,
        }
    }

    /// Replaces the lightest trees with `branch`, which is the next that the tree made.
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
        let prize = match zero {
            ZeroSide::Lighter => "goes left",
            ZeroSide::Heavier => "goes right",
        };
        let mut ties = Vec::new();
        for pair in children.windows(2) {
            ties.extend(self.tie(&pair[0], &pair[1], prize));
        }
        if let Some(next) = self.forest.values().next() {
            ties.extend(self.tie(&children[radix.0 - 1], next, "is taken"));
        }
        if zero == ZeroSide::Heavier {
            children.reverse();
        }

        self.merges += 1;
        let ranks: Vec<Rank> = children.iter().map(|child| child.rank).collect();
        let leaves = children.iter().flat_map(|child| &child.first_leaves);
        let merged = NamedTree {
            id: branch,
            rank: (rule.rank)(branch, &ranks),
            first_leaves: leaves.copied().take(LEAVES_SHOWN).collect(),
            leaf_count: children.iter().map(|child| child.leaf_count).sum(),
            made_in: self.merges,
        };
        let key = (self.tree.weight(branch), merged.rank);
        self.forest.insert(key, merged);
        Merge {
            children,
            ties,
            key,
        }
    }

    /// `Merge 2: {D C}:3 + B:4`, for the `merge` that was made last.
    pub fn sum(&self, merge: &Merge) -> String {
        let terms: Vec<_> = merge
            .children
            .iter()
            .map(|it| self.with_weight(it))
            .collect();
        format!("Merge {}: {}", self.merges, terms.join(" + "))
    }

    /// Why `winner` came before `loser`, if their weights do not say.
    fn tie(&self, winner: &NamedTree, loser: &NamedTree, prize: &str) -> Option<[String; 2]> {
        let weight = self.tree.weight(winner.id);
        let is_padding = |it: &NamedTree| it.made_in == 0 && self.tree.symbol(it.id).is_none();
        if weight != self.tree.weight(loser.id) || (is_padding(winner) && is_padding(loser)) {
            return None;
        }
        let rule = self.ranking.convention.ties;
        let merge = winner.made_in;
        let reason = match [winner, loser].map(|it| self.ranking.leaf_of(it.rank)) {
            [Some(first), Some(second)] if merge + loser.made_in == 0 => {
                self.precedes(first, second)
            }
            [Some(first), Some(second)] => {
                format!(
                    "of their {}, {}",
                    rule.compares,
                    self.precedes(first, second)
                )
            }
            [Some(_), None] => "a leaf is older than any merged tree".to_owned(),
            _ if merge < loser.made_in => format!("it was made first, in merge {merge}"),
            [None, Some(_)] => "a merged tree is newer than any leaf".to_owned(),
            _ => format!("it was made later, in merge {merge}"),
        };
        let name = self.name(winner);
        let weight = self.problem.notation.show(weight);
        Some([
            format!(
                "{name} and {} both weigh {weight}. By the rule '{}',",
                self.name(loser),
                rule.name
            ),
            format!("{name} {prize}: {reason}."),
        ])
    }

    /// `a comes before c`, for two leaves.
    fn precedes(&self, first: NodeId, second: NodeId) -> String {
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

    fn label(&self, leaf: NodeId) -> String {
        match self.tree.symbol(leaf) {
            Some(symbol) => self.problem.alphabet.label(symbol),
            None => PADDING.to_owned(),
        }
    }

    fn name(&self, tree: &NamedTree) -> String {
        let labels = tree.first_leaves.iter().map(|&leaf| self.label(leaf));
        tree_name(labels, tree.leaf_count)
    }

    /// `{D C}:3`
    pub fn with_weight(&self, tree: &NamedTree) -> String {
        let weight = self.problem.notation.show(self.tree.weight(tree.id));
        format!("{}:{weight}", self.name(tree))
    }
}
