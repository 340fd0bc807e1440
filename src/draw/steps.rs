//! The merges as a teacher writes them on the board.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::columns;
use crate::coding::ties::{Rank, Ties};
use crate::coding::tree::{Kind, Node, Tree};
use crate::coding::weights::{Symbol, Weight};
use crate::print::{counted, Output};
use crate::problem::Problem;

/// Up to this many symbols, every forest is written out. Beyond it only the lightest trees
/// are, so that the output stays linear.
const SMALL_ALPHABET: usize = 40;
const LIGHTEST_SHOWN: usize = 5;

/// A tree is named by its leaves from left to right, up to this many.
const LEAVES_SHOWN: usize = 8;

const LINE_WIDTH: usize = 80;
const INDENT: &str = "          ";

/// A tree that waits in the forest.
struct Waiting {
    weight: Weight,
    first_leaves: Vec<Symbol>,
    leaf_count: usize,
    earliest: Symbol,
    /// The number of the merge that made it; a leaf has none.
    made_in: Option<usize>,
}

struct Board<'a> {
    problem: &'a Problem,
    ties: Ties,
    /// In the order in which the trees will be taken.
    forest: BTreeMap<(Weight, Rank), Waiting>,
}

/// Replays the building of `tree`, which was built under `ties`.
pub fn print_steps(out: &mut Output, problem: &Problem, tree: &Tree, ties: Ties) -> io::Result<()> {
    let mut board = Board {
        problem,
        ties,
        forest: BTreeMap::new(),
    };
    let symbol_count = tree.symbol_count();
    for id in tree.ids() {
        let Node { weight, rank, kind } = tree[id];
        let waiting = match kind {
            Kind::Leaf(symbol) => Waiting {
                weight,
                first_leaves: vec![symbol],
                leaf_count: 1,
                earliest: symbol,
                made_in: None,
            },
            Kind::Branch { .. } => board.merge(out, id.index() + 1 - symbol_count)?,
        };
        board.forest.insert((weight, rank), waiting);
        if id.index() + 1 == symbol_count {
            writeln!(
                out,
                "Start with {}, lightest first.",
                counted(symbol_count, "tree")
            )?;
        }
        if id.index() + 1 >= symbol_count {
            board.print_forest(out)?;
        }
    }
    match symbol_count {
        1 => writeln!(
            out,
            "\nThere is nothing to merge. A lone symbol gets the code 0."
        ),
        _ => writeln!(
            out,
            "\nDone. In each merge the first tree went left (0), the second right (1)."
        ),
    }
}

impl Board<'_> {
    /// Takes the two lightest trees off the board, explains that, and returns their merge.
    fn merge(&mut self, out: &mut Output, number: usize) -> io::Result<Waiting> {
        let mut take = || {
            self.forest
                .pop_first()
                .expect("a branch has two trees to merge")
                .1
        };
        let (left, right) = (take(), take());
        let leaves = left.first_leaves.iter().chain(&right.first_leaves);
        let merged = Waiting {
            weight: left.weight + right.weight,
            first_leaves: leaves.copied().take(LEAVES_SHOWN).collect(),
            leaf_count: left.leaf_count + right.leaf_count,
            earliest: left.earliest.min(right.earliest),
            made_in: Some(number),
        };
        let [first, second, sum] = [&left, &right, &merged].map(|tree| self.with_weight(tree));
        writeln!(out, "\nMerge {number}: {first} + {second} = {sum}")?;
        self.print_tie(out, &left, &right, "goes left")?;
        if let Some(next) = self.forest.values().next() {
            self.print_tie(out, &right, next, "is taken")?;
        }
        Ok(merged)
    }

    /// Says why `winner` came before `loser`, if their weights do not.
    fn print_tie(
        &self,
        out: &mut Output,
        winner: &Waiting,
        loser: &Waiting,
        prize: &str,
    ) -> io::Result<()> {
        if winner.weight != loser.weight {
            return Ok(());
        }
        let label = |symbol| self.problem.alphabet.label(symbol);
        let order = |first, second| format!("{} comes before {}", label(first), label(second));
        let reason = match (self.ties, winner.made_in, loser.made_in) {
            (_, None, None) => order(winner.earliest, loser.earliest),
            (Ties::Earliest, ..) => format!(
                "of their earliest symbols, {}",
                order(winner.earliest, loser.earliest)
            ),
            (Ties::Leftmost, ..) => format!(
                "of their leftmost leaves, {}",
                order(winner.first_leaves[0], loser.first_leaves[0])
            ),
            (Ties::Oldest, None, _) => "a leaf is older than any merged tree".to_owned(),
            (Ties::Oldest, Some(merge), _) => format!("it was made first, in merge {merge}"),
        };
        let (name, other) = (self.name(winner), self.name(loser));
        let weight = self.problem.notation.show(winner.weight);
        writeln!(
            out,
            "  tie     {name} and {other} both weigh {weight}. By the rule '{}',",
            self.ties.name()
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

    /// `A`, `{D C B}`, or `{A B C D E F G H … 12 more}`.
    fn name(&self, tree: &Waiting) -> String {
        let labels = tree
            .first_leaves
            .iter()
            .map(|&symbol| self.problem.alphabet.label(symbol));
        let leaves = Vec::from_iter(labels).join(" ");
        match tree.leaf_count {
            1 => leaves,
            count if count <= LEAVES_SHOWN => format!("{{{leaves}}}"),
            count => format!("{{{leaves} … {} more}}", count - LEAVES_SHOWN),
        }
    }

    fn with_weight(&self, tree: &Waiting) -> String {
        format!(
            "{}:{}",
            self.name(tree),
            self.problem.notation.show(tree.weight)
        )
    }
}
