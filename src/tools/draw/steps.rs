//! The merges as a teacher writes them on the board.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::columns;
use crate::lab::tree::NodeId;
use crate::lab::tree::Weight;
use crate::tools::coding::convention::{Convention, Order, Radix, Rank, Ranking, Ties, Zero};
use crate::tools::coding::tree::CodeTree;
use crate::tools::print::Output;
use crate::tools::problem::Problem;
use crate::tools::spelling::{counted, tree_name, LEAVES_SHOWN};

/// Up to this many symbols, every forest is written out. Beyond it only the lightest trees
/// are, so that the output stays linear.
pub const SMALL_ALPHABET: usize = 40;
const LIGHTEST_SHOWN: usize = 5;

const LINE_WIDTH: usize = 80;
const INDENT: &str = "          ";
const PADDING: &str = "∅";

/// A tree that waits in the forest.
struct NamedTree {
    weight: Weight,
    rank: Rank,
    first_leaves: Vec<NodeId>,
    leaf_count: usize,
    /// The leaf of the lowest rank.
    earliest: (Rank, NodeId),
    /// The number of the merge that made it; a leaf has none.
    made_in: Option<usize>,
}

struct Board<'a> {
    problem: &'a Problem,
    tree: &'a CodeTree,
    ranking: &'a Ranking,
    /// In the order in which the trees will be taken.
    forest: BTreeMap<(Weight, Rank), NamedTree>,
}

/// Replays the building of `tree`, which was built under `ranking`.
pub fn print_steps(
    out: &mut Output,
    problem: &Problem,
    tree: &CodeTree,
    ranking: &Ranking,
) -> io::Result<()> {
    let forest = BTreeMap::new();
    let mut board = Board {
        problem,
        tree,
        ranking,
        forest,
    };
    for (id, rank) in (0..ranking.leaf_count).map(|place| ranking.leaf(place)) {
        board.put(NamedTree {
            weight: tree.weight(id),
            rank,
            first_leaves: vec![id],
            leaf_count: 1,
            earliest: (rank, id),
            made_in: None,
        });
    }
    let Convention { radix, zero, .. } = ranking.convention;
    writeln!(
        out,
        "Start with {}, lightest first.",
        counted(ranking.leaf_count, "tree")
    )?;
    if ranking.leaf_count > tree.symbol_count {
        writeln!(
            out,
            "{PADDING} is weightless padding, so that every merge can take {}.",
            radix.0
        )?;
    }
    board.print_forest(out)?;
    for (branch, number) in tree.branches().rev().zip(1..) {
        board.merge(out, branch, number)?;
        board.print_forest(out)?;
    }
    let last = radix.0 - 1;
    let ending = match (radix, zero) {
        _ if tree.symbol_count == 1 => {
            "There is nothing to merge. A lone symbol gets the code 0.".to_owned()
        }
        (Radix::BINARY, Zero::Lighter) => {
            "Done. In each merge the first tree went left (0), the second right (1).".to_owned()
        }
        (_, Zero::Lighter) => {
            format!("Done. In each merge the trees got the digits 0 to {last}, lightest first.")
        }
        (_, Zero::Heavier) => format!(
            "Done. In each merge the tree taken last went left (0), the first right ({last})."
        ),
    };
    writeln!(out, "\n{ending}")
}

impl Board<'_> {
    fn put(&mut self, tree: NamedTree) {
        self.forest.insert((tree.weight, tree.rank), tree);
    }

    /// Replaces the lightest trees on the board with their merge, and explains that.
    fn merge(&mut self, out: &mut Output, branch: NodeId, number: usize) -> io::Result<()> {
        let Convention { radix, zero, .. } = self.ranking.convention;
        let taken = Vec::from_iter((0..radix.0).filter_map(|_| Some(self.forest.pop_first()?.1)));
        let mut children = Vec::from_iter(&taken);
        if zero == Zero::Heavier {
            children.reverse();
        }
        let leaves = children.iter().flat_map(|child| &child.first_leaves);
        let merged = NamedTree {
            weight: self.tree.weight(branch),
            rank: self
                .ranking
                .of_branch(branch, children.iter().map(|child| child.rank)),
            first_leaves: leaves.copied().take(LEAVES_SHOWN).collect(),
            leaf_count: children.iter().map(|child| child.leaf_count).sum(),
            earliest: children.iter().fold(taken[0].earliest, |earliest, child| {
                earliest.min(child.earliest)
            }),
            made_in: Some(number),
        };
        let terms = Vec::from_iter(children.iter().map(|child| self.with_weight(child)));
        writeln!(
            out,
            "\nMerge {number}: {} = {}",
            terms.join(" + "),
            self.with_weight(&merged)
        )?;
        let prize = if zero == Zero::Lighter {
            "goes left"
        } else {
            "goes right"
        };
        for pair in taken.windows(2) {
            self.print_tie(out, &pair[0], &pair[1], prize)?;
        }
        if let Some(next) = self.forest.values().next() {
            self.print_tie(out, &taken[radix.0 - 1], next, "is taken")?;
        }
        self.put(merged);
        Ok(())
    }

    /// Says why `winner` came before `loser`, if their weights do not.
    fn print_tie(
        &self,
        out: &mut Output,
        winner: &NamedTree,
        loser: &NamedTree,
        prize: &str,
    ) -> io::Result<()> {
        let is_padding = |tree: &NamedTree| self.tree.symbol(tree.earliest.1).is_none();
        if winner.weight != loser.weight || (is_padding(winner) && is_padding(loser)) {
            return Ok(());
        }
        let Convention { ties, order, .. } = self.ranking.convention;
        let precedes = |first, second| {
            let relation = match (self.tree.symbol(second), order) {
                (None, _) | (_, Order::Given) => "comes before",
                (_, Order::Reversed) => "comes, in reversed order, before",
                (_, Order::Seen) if self.tree.weight(second) == Weight::ZERO => {
                    "comes before the unused"
                }
                (_, Order::Seen) => "is seen before",
            };
            format!("{} {relation} {}", self.label(first), self.label(second))
        };
        let earliest = || precedes(winner.earliest.1, loser.earliest.1);
        let reason = match (ties, winner.made_in, loser.made_in) {
            (_, None, None) => earliest(),
            (Ties::Earliest, ..) => format!("of their earliest symbols, {}", earliest()),
            (Ties::Leftmost, ..) => format!(
                "of their leftmost leaves, {}",
                precedes(winner.first_leaves[0], loser.first_leaves[0])
            ),
            (Ties::Oldest, None, _) => "a leaf is older than any merged tree".to_owned(),
            (Ties::Oldest, Some(merge), _) => format!("it was made first, in merge {merge}"),
            (Ties::Newest, Some(merge), Some(_)) => format!("it was made later, in merge {merge}"),
            (Ties::Newest, ..) => "a merged tree is newer than any leaf".to_owned(),
        };
        let (name, other) = (self.name(winner), self.name(loser));
        let weight = self.problem.notation.show(winner.weight);
        writeln!(
            out,
            "  tie     {name} and {other} both weigh {weight}. By the rule '{}',",
            ties.name()
        )?;
        writeln!(out, "{INDENT}{name} {prize}: {reason}.")
    }

    fn print_forest(&self, out: &mut Output) -> io::Result<()> {
        let is_small = self.problem.weights.len() <= SMALL_ALPHABET;
        let shown = if is_small {
            SMALL_ALPHABET
        } else {
            LIGHTEST_SHOWN
        };
        let trees = self
            .forest
            .values()
            .take(shown)
            .map(|tree| self.with_weight(tree));
        let rest = (self.forest.len() > shown)
            .then(|| format!("… and {} more", self.forest.len() - shown));

        write!(out, "  forest")?;
        let margin = INDENT.len() - 2;
        let mut column = margin;
        for entry in trees.chain(rest) {
            let width = 2 + columns(&entry);
            if column > margin && column + width > LINE_WIDTH {
                write!(out, "\n{:margin$}", "")?;
                column = margin;
            }
            write!(out, "  {entry}")?;
            column += width;
        }
        writeln!(out)
    }

    fn label(&self, leaf: NodeId) -> String {
        let symbol = self.tree.symbol(leaf);
        symbol.map_or(PADDING.to_owned(), |symbol| {
            self.problem.alphabet.label(symbol)
        })
    }

    fn name(&self, tree: &NamedTree) -> String {
        tree_name(
            tree.first_leaves.iter().map(|&leaf| self.label(leaf)),
            tree.leaf_count,
        )
    }

    fn with_weight(&self, tree: &NamedTree) -> String {
        format!(
            "{}:{}",
            self.name(tree),
            self.problem.notation.show(tree.weight)
        )
    }
}
