//! Simulates a solution that has a known bug, to see whether it prints a given answer.
//!
//! A solution counts the symbols, merges trees, walks the final tree, and prints two lists: the
//! frequencies and the codes. A `BugStep` replaces one of those steps with a buggy version. The
//! result is a `SimulatedOutput`, which is compared with the student's `PrintedAnswer`. Start at
//! `PrintedAnswer::matches_bug`.

use std::cmp::Ordering;

use super::buggy_walks::{walk_tree, Backtracking, WalkStart};
use super::rows::AnswerLists;
use super::solved_problem::SolvedProblem;
use crate::lab::tree::{NodeId, Symbol, Weight};
use crate::tools::coding::code::Code;
use crate::tools::coding::convention::{Radix, ZeroSide};
use crate::tools::coding::tree::CodeTree;
use crate::tools::problem::code_options::CodeOptions;
use crate::tools::problem::Problem;
use crate::tools::read::answer::{AnswerEntry, EntryOwner};

/// The largest alphabet for which bugs are simulated. Many simulations build a tree of their own,
/// and `BuggyQueue` takes quadratic time to do so.
const MAX_SIMULATED_SYMBOLS: usize = 10_000;

/// An answer with more rows than this for each symbol cannot match a simulation. Even two lists
/// that include the inner nodes have only about four rows for each symbol.
const MAX_ROWS_PER_SYMBOL: usize = 6;

/// Whether two lists must have their named rows in the same order to match.
#[derive(Clone, Copy, PartialEq)]
enum RowOrder {
    Significant,
    Ignored,
}

/// The step of a solution in which a bug occurs, and what the bug does there.
pub enum BugStep {
    /// Changes the weights, and may append weights for extra leaves. The function also receives the
    /// answer, so that it can adopt the frequencies stated there.
    Counting(fn(&mut Vec<Weight>, &PrintedAnswer)),
    /// Builds the tree with a priority queue that is ordered wrongly.
    Merging(BuggyQueue),
    /// Merges the right trees, but swaps the two if this function returns true. It is told whether
    /// the first and the second tree are leaves.
    SwapSides(fn(bool, bool) -> bool),
    /// Walks the correct binary tree by these rules.
    Walking(WalkStart, Backtracking),
    /// Applies this function to each correct codeword.
    ChangeCodewords(fn(&str) -> String),
    /// Prints the inner nodes as well as the leaves, in either list or in both.
    PrintInnerNodes,
    /// Changes only the order of the rows.
    ReorderRows(fn(&mut SimulatedOutput)),
}

/// A priority queue whose keys may differ from the true weights. It yields the tree with the
/// smallest key first, and the oldest tree among equal keys.
pub struct BuggyQueue {
    /// Computes the key of a leaf from its weight.
    pub leaf_key: fn(i128) -> i128,
    /// Computes the key of a merged tree from the keys of its two parts, in the order taken.
    pub merged_key: fn(i128, i128) -> i128,
}

/// A tree node that a simulated program prints as one row.
#[derive(Clone)]
pub struct PrintedNode {
    /// This is `None` for an inner node, and for an extra leaf that a counting bug added.
    symbol: Option<Symbol>,
    /// The node's weight.
    pub weight: Weight,
    code: String,
}

impl PrintedNode {
    /// Returns the number of edges between the root and the node.
    pub fn depth(&self) -> usize {
        self.code.len()
    }
}

/// The two lists that a simulated program prints.
pub struct SimulatedOutput {
    /// The rows of the frequency list. A correct program prints the leaves from left to right.
    pub frequencies: Vec<PrintedNode>,
    /// The rows of the code list. A correct program prints them in alphabet order.
    pub codes: Vec<PrintedNode>,
}

impl SimulatedOutput {
    /// Builds the lists for `tree` and its `code`. Leaf number `i` stands for `symbols[i]`, and any
    /// further leaves have no symbol.
    fn from_tree(tree: &CodeTree, code: &Code, symbols: &[Symbol]) -> Self {
        let row = |leaf: Symbol| PrintedNode {
            symbol: symbols.get(leaf.index()).copied(),
            weight: tree.weight(NodeId(leaf.index() as u32)),
            code: code.codeword(leaf),
        };
        Self {
            frequencies: tree.leaves().into_iter().map(row).collect(),
            codes: code.symbols().map(row).collect(),
        }
    }

    /// Builds the lists for a walk that reached these `leaves`, in this order and with these codes.
    /// A leaf that has an empty code, because the walk started at it, gets `lone_code`.
    fn from_walk(problem: &Problem, leaves: &[(Symbol, String)], lone_code: &str) -> Self {
        let mut frequencies = Vec::new();
        for (symbol, code) in leaves {
            let code = if code.is_empty() { lone_code } else { code };
            frequencies.push(PrintedNode {
                symbol: Some(*symbol),
                weight: problem.weight(*symbol),
                code: code.to_owned(),
            });
        }
        let mut codes = frequencies.clone();
        codes.sort_by_key(|row| row.symbol);
        Self { frequencies, codes }
    }
}

/// One list of an answer. Each row has its symbol, if it names one of the problem's, and a value.
type PrintedList<Value> = Vec<(Option<Symbol>, Value)>;

/// A student's answer, reduced to what a simulation must reproduce. Either list may be empty.
#[derive(Clone, PartialEq)]
pub struct PrintedAnswer {
    /// The stated frequencies. A value is `None` if it cannot be read as a weight of this problem.
    pub frequencies: PrintedList<Option<Weight>>,
    codes: PrintedList<String>,
    /// Whether any row has a name, as in `A 0`, rather than just a value.
    has_names: bool,
    /// Whether the order of the frequencies is significant.
    frequency_order: RowOrder,
}

impl PrintedAnswer {
    /// Extracts the answer from `lists`. Returns `None` if it is empty, or if it or the alphabet is
    /// too large to simulate.
    pub fn from_lists(solved: &SolvedProblem, lists: AnswerLists) -> Option<Self> {
        let mut all = lists.frequencies.iter().chain(lists.codes);
        let symbols = solved.problem.symbol_count();
        let row_counts = 1..=MAX_ROWS_PER_SYMBOL * symbols;
        if symbols > MAX_SIMULATED_SYMBOLS || !row_counts.contains(&all.clone().count()) {
            return None;
        }
        let frequency = |entry: &AnswerEntry| (entry.symbol(), solved.stated_weight(entry));
        // A program that prints inner nodes gives the root an empty code, and such a row may or may
        // not have been read. Drop it here; the simulation leaves it out too.
        let is_not_root =
            |entry: &&AnswerEntry| entry.symbol().is_some() || !entry.value.is_empty();
        let codes = lists.codes.iter().filter(is_not_root);
        Some(Self {
            frequencies: lists.frequencies.iter().map(frequency).collect(),
            codes: codes
                .map(|entry| (entry.symbol(), entry.value.to_owned()))
                .collect(),
            has_names: all.any(|entry| entry.owner != EntryOwner::Unnamed),
            frequency_order: if lists.has_order {
                RowOrder::Significant
            } else {
                RowOrder::Ignored
            },
        })
    }

    /// Returns the number of rows in both lists together.
    pub fn row_count(&self) -> usize {
        self.frequencies.len() + self.codes.len()
    }

    /// Overwrites `weights` with the frequencies that this answer states. If the answer names its
    /// rows, a row for an unknown symbol is appended as an extra leaf.
    pub fn copy_weights_into(&self, weights: &mut Vec<Weight>) {
        for &row in &self.frequencies {
            match row {
                (Some(symbol), Some(weight)) => weights[symbol.index()] = weight,
                (None, Some(weight)) if self.has_names => weights.push(weight),
                _ => {}
            }
        }
    }

    /// Checks whether this answer matches the simulated `rows`. Codes that are labelled with their
    /// symbols may be in any order, unless `row_order` is `Significant`.
    fn matches_output(&self, rows: &SimulatedOutput, row_order: RowOrder) -> bool {
        let frequencies = rows
            .frequencies
            .iter()
            .map(|row| (row.symbol, Some(row.weight)));
        let codes = rows.codes.iter().map(|row| (row.symbol, row.code.clone()));
        self.matches_list(
            self.frequencies.clone(),
            frequencies.collect(),
            self.frequency_order,
        ) && self.matches_list(self.codes.clone(), codes.collect(), row_order)
    }

    /// Checks whether the answer's list `given` matches the `simulated` one. An empty `given`
    /// matches anything, because an answer need not contain both lists.
    fn matches_list<V: Ord>(
        &self,
        mut given: PrintedList<V>,
        mut simulated: PrintedList<V>,
        row_order: RowOrder,
    ) -> bool {
        // A program may have inner nodes or extra leaves without printing them in this list.
        if given.len() < simulated.len() {
            simulated.retain(|(symbol, _)| symbol.is_some());
        }
        // Rows without a symbol may appear anywhere, so sorting moves them to the front. If the
        // answer has no names, those rows cannot be told from the rest, and only the sorted values
        // are compared.
        let has_non_symbols = simulated.iter().any(|(symbol, _)| symbol.is_none());
        for list in [&mut given, &mut simulated] {
            if !self.has_names {
                list.iter_mut().for_each(|row| row.0 = None);
            }
            if self.has_names || has_non_symbols {
                list.sort_by(|a, b| match (a.0, b.0) {
                    (Some(_), Some(_)) if row_order == RowOrder::Significant => Ordering::Equal,
                    _ => a.cmp(b),
                });
            }
        }
        given.is_empty() || given == simulated
    }

    /// Checks whether this answer is what a correct solution prints under `code_options`.
    pub fn matches_convention(&self, code_options: CodeOptions, solved: &SolvedProblem) -> bool {
        let mut symbols: Vec<Symbol> = solved.problem.symbols().collect();
        symbols.retain(|&symbol| !code_options.skip_unused || solved.is_used(symbol));
        let problem = code_options.prune(solved.problem.clone());
        !symbols.is_empty() && self.matches_solution(code_options, &problem, &symbols)
    }

    /// Checks whether this answer is the correct solution of `problem` under `code_options`.
    /// `problem` may be an altered copy of the original, so `symbols` maps its leaves back to the
    /// original symbols.
    fn matches_solution(
        &self,
        code_options: CodeOptions,
        problem: &Problem,
        symbols: &[Symbol],
    ) -> bool {
        let solved = code_options.solve(problem);
        solved.is_ok_and(|(tree, code)| {
            self.matches_output(
                &SimulatedOutput::from_tree(&tree, &code, symbols),
                RowOrder::Ignored,
            )
        })
    }

    /// Checks whether this answer lists the leaves and the codes of `tree`, which has a leaf for
    /// each of `symbols`.
    fn matches_tree(&self, tree: &CodeTree, symbols: &[Symbol]) -> bool {
        Code::from_tree(tree).is_ok_and(|code| {
            self.matches_output(
                &SimulatedOutput::from_tree(tree, &code, symbols),
                RowOrder::Ignored,
            )
        })
    }

    /// Checks whether this answer is what a program prints after a walk that reached `leaves`.
    ///
    /// A program that prints its codes from an array has an empty code for each symbol that the
    /// walk missed, and one that uses a map has no row, so empty codes are not compared. A tree
    /// that is a single leaf gets the empty code from some programs, and `0` from others.
    fn matches_walk(&self, problem: &Problem, leaves: &[(Symbol, String)]) -> bool {
        let mut answer = self.clone();
        answer.codes.retain(|(_, code)| !code.is_empty());
        for lone_code in ["", "0"] {
            let mut rows = SimulatedOutput::from_walk(problem, leaves, lone_code);
            rows.codes.retain(|row| !row.code.is_empty());
            // `matches_output` treats an empty list as one that was not printed. A list that is
            // empty only because its empty codes were dropped must not match in that way.
            let has_every_code = self.codes.is_empty() || answer.codes.len() == rows.codes.len();
            if has_every_code && answer.matches_output(&rows, RowOrder::Ignored) {
                return true;
            }
        }
        false
    }

    /// Checks whether this answer is what a solution prints if it has the bug in `step`.
    pub fn matches_bug(&self, step: &BugStep, solved: &SolvedProblem) -> bool {
        let symbols: Vec<Symbol> = solved.problem.symbols().collect();
        let mut rows = SimulatedOutput::from_tree(&solved.tree, &solved.code, &symbols);
        match step {
            BugStep::Counting(miscount) => {
                let mut problem = solved.problem.clone();
                miscount(&mut problem.weights, self);
                // A miscount can make ties where the problem has none, and any rule may break them.
                let mut tie_rules = solved.code_options.with_each_convention(&problem);
                tie_rules.retain(|options| {
                    options.convention.zero == solved.code_options.convention.zero
                });
                return tie_rules
                    .iter()
                    .any(|&options| self.matches_solution(options, &problem, &symbols));
            }
            BugStep::Merging(queue) => {
                return ZeroSide::ALL.into_iter().any(|zero| {
                    let tree = queue.build_tree(&solved.problem.weights, zero);
                    self.matches_tree(&tree, &symbols)
                })
            }
            BugStep::SwapSides(_) | BugStep::Walking(..) if solved.radix() != Radix::BINARY => {
                return false;
            }
            BugStep::SwapSides(swaps) => {
                return self.matches_tree(&with_swapped_sides(solved, *swaps), &symbols);
            }
            BugStep::Walking(start, backtracking) => {
                return match walk_tree(&solved.tree, *start, *backtracking) {
                    Some(leaves) => self.matches_walk(&solved.problem, &leaves),
                    None => false,
                };
            }
            BugStep::ChangeCodewords(change) => rows
                .codes
                .iter_mut()
                .for_each(|row| row.code = change(&row.code)),
            BugStep::PrintInnerNodes => {
                let branches = inner_node_rows(&solved.tree);
                rows.codes.extend_from_slice(&branches[1..]);
                // The root has no code to print. Its frequency is absent too if the program's walk
                // begins below the root.
                let has_root = self.frequencies.len() == symbols.len() + branches.len();
                rows.frequencies
                    .extend_from_slice(&branches[usize::from(!has_root)..]);
            }
            BugStep::ReorderRows(reorder) => reorder(&mut rows),
        }
        let row_order = match step {
            BugStep::ReorderRows(_) => RowOrder::Significant,
            _ => RowOrder::Ignored,
        };
        self.matches_output(&rows, row_order)
    }
}

/// Returns the expected binary tree of `solved`, with the children of each branch exchanged where
/// `swaps` says so. See [`BugStep::SwapSides`].
pub fn with_swapped_sides(solved: &SolvedProblem, swaps: fn(bool, bool) -> bool) -> CodeTree {
    let tree = &solved.tree;
    let is_leaf = |node| tree.symbol(node).is_some();
    let mut pairs = Vec::new();
    for branch in tree.branches().rev() {
        if let [(_, left), (_, right)] = tree.children(branch)[..] {
            pairs.push(if swaps(is_leaf(left), is_leaf(right)) {
                (right, left)
            } else {
                (left, right)
            });
        }
    }
    CodeTree::from_merges(&solved.problem.weights, pairs)
}

/// Returns a row for each inner node of `tree`, with the root first.
fn inner_node_rows(tree: &CodeTree) -> Vec<PrintedNode> {
    let row = |id, code| PrintedNode {
        symbol: None,
        weight: tree.weight(id),
        code,
    };
    let mut paths = vec![String::new(); tree.node_count()];
    let mut rows = vec![row(tree.arena.root(), String::new())];
    for branch in tree.branches() {
        for (digit, child) in tree.children(branch) {
            paths[child.index()] = format!("{}{}", paths[branch.index()], digit.to_char());
            if tree.symbol(child).is_none() {
                rows.push(row(child, paths[child.index()].clone()));
            }
        }
    }
    rows
}

impl BuggyQueue {
    /// Builds a tree from `weights` with this queue. `zero` says which of the two trees taken in
    /// each merge goes on the left.
    fn build_tree(&self, weights: &[Weight], zero: ZeroSide) -> CodeTree {
        let keys = weights
            .iter()
            .map(|weight| (self.leaf_key)(weight.0 as i128));
        let mut waiting: Vec<(i128, NodeId)> = keys.zip((0..).map(NodeId)).collect();
        waiting.sort();
        let mut pairs = Vec::new();
        while let [(first_key, first), (second_key, second), ..] = waiting[..] {
            waiting.drain(..2);
            let id = NodeId((weights.len() + pairs.len()) as u32);
            let merged = ((self.merged_key)(first_key, second_key), id);
            waiting.insert(waiting.partition_point(|&other| other < merged), merged);
            pairs.push(match zero {
                ZeroSide::Lighter => (first, second),
                ZeroSide::Heavier => (second, first),
            });
        }
        CodeTree::from_merges(weights, pairs)
    }
}
