//! Solving a question with a slip in one step, to see whether that gives an answer.

use std::cmp::Ordering;

use super::buggy_trees::{build_tree, is_correct_tree, LeftChild, Pairing};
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

/// Each replay builds a tree, and a faulty queue takes quadratic time.
const LARGEST_ALPHABET: usize = 10_000;

/// The step that a slip is made in, and what it does there.
pub enum BugStep {
    /// Changes the weights, and may add leaves after them. It is shown the answer.
    Counting(fn(&mut Vec<Weight>, &PrintedAnswer)),
    /// Orders the queue wrongly.
    Merging(BuggyQueue),
    /// Builds a binary tree by these rules, and walks it correctly.
    Building(Pairing, LeftChild),
    /// Walks the correct binary tree by these rules.
    Walking(WalkStart, Backtracking),
    /// Changes each codeword.
    Spelling(fn(&str) -> String),
    /// Prints the branches too, in either list or in both.
    Branches,
    /// Changes only the order of the rows.
    Listing(fn(&mut SimulatedOutput)),
}

impl BugStep {
    /// Whether this step builds a tree for `question` that a correct program could build too, by
    /// breaking ties in its own way. Matching such a tree is no evidence of the bug.
    pub fn builds_correct_tree(&self, question: &SolvedProblem) -> bool {
        match *self {
            Self::Building(pairing, left_child) if question.radix() == Radix::BINARY => {
                let weights = &question.problem.weights;
                is_correct_tree(&build_tree(weights, &question.tree, pairing, left_child))
            }
            _ => false,
        }
    }
}

/// A queue that gives the tree with the least key, and of equal ones the oldest.
pub struct BuggyQueue {
    /// The key of a leaf, from its weight.
    pub leaf: fn(i128) -> i128,
    /// The key of a merged tree, from the keys of the two trees in the order taken.
    pub merged: fn(i128, i128) -> i128,
}

/// A node as a program prints it. Only the problem's own leaves have a symbol.
#[derive(Clone)]
pub struct PrintedNode {
    symbol: Option<Symbol>,
    /// The node's weight.
    pub weight: Weight,
    code: String,
}

impl PrintedNode {
    /// The number of edges between the root and the node.
    pub fn depth(&self) -> usize {
        self.code.len()
    }
}

/// Both lists of a solution.
pub struct SimulatedOutput {
    /// In tree order.
    pub frequencies: Vec<PrintedNode>,
    /// In alphabet order.
    pub codes: Vec<PrintedNode>,
}

impl SimulatedOutput {
    /// The lists for `tree`, whose first leaves stand for `symbols`.
    fn of(tree: &CodeTree, code: &Code, symbols: &[Symbol]) -> Self {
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

    /// The lists for a walk that reached these `leaves`, in this order and with these codes.
    /// A leaf that has an empty code, because the walk started at it, gets `lone_code`.
    fn of_walk(problem: &Problem, leaves: &[(Symbol, String)], lone_code: &str) -> Self {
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

/// One list of an answer: each row's symbol if it names one, and its value.
type PrintedList<Value> = Vec<(Option<Symbol>, Value)>;

/// An answer as a replay must give it. Either list may be empty.
#[derive(Clone, PartialEq)]
pub struct PrintedAnswer {
    /// A value that is no number on the problem's scale has no weight.
    pub frequencies: PrintedList<Option<Weight>>,
    codes: PrintedList<String>,
    has_names: bool,
    has_order: bool,
}

impl PrintedAnswer {
    /// The answer that `lists` make, unless it is empty or too large to replay.
    pub fn of(question: &SolvedProblem, lists: AnswerLists) -> Option<Self> {
        let mut all = lists.frequencies.iter().chain(lists.codes);
        let symbols = question.problem.weights.len();
        if symbols > LARGEST_ALPHABET || !(1..=6 * symbols).contains(&all.clone().count()) {
            return None;
        }
        let frequency = |entry: &AnswerEntry| (entry.symbol(), question.stated_weight(entry));
        // The root's code is empty, so its row may not be seen.
        let is_seen = |entry: &&AnswerEntry| entry.symbol().is_some() || !entry.value.is_empty();
        let codes = lists.codes.iter().filter(is_seen);
        Some(Self {
            frequencies: lists.frequencies.iter().map(frequency).collect(),
            codes: codes.map(|it| (it.symbol(), it.value.to_owned())).collect(),
            has_names: all.any(|entry| entry.owner != EntryOwner::Unnamed),
            has_order: lists.has_order,
        })
    }

    /// Puts the frequencies that it states in place of `weights`.
    pub fn put_weights(&self, weights: &mut Vec<Weight>) {
        for &row in &self.frequencies {
            match row {
                (Some(symbol), Some(weight)) => weights[symbol.index()] = weight,
                (None, Some(weight)) if self.has_names => weights.push(weight),
                _ => {}
            }
        }
    }

    /// Whether it is `rows`. Named codes may stand in any order, unless `minds_order`.
    fn is(&self, rows: &SimulatedOutput, minds_order: bool) -> bool {
        let frequencies = rows
            .frequencies
            .iter()
            .map(|it| (it.symbol, Some(it.weight)));
        let codes = rows.codes.iter().map(|it| (it.symbol, it.code.clone()));
        self.agree(
            self.frequencies.clone(),
            frequencies.collect(),
            self.has_order,
        ) && self.agree(self.codes.clone(), codes.collect(), minds_order)
    }

    /// Whether a list that is `given` is the one that was `made`, or is not printed at all.
    fn agree<V: Ord>(
        &self,
        mut given: PrintedList<V>,
        mut made: PrintedList<V>,
        minds_order: bool,
    ) -> bool {
        // A node that is no symbol need not be printed.
        if given.len() < made.len() {
            made.retain(|(symbol, _)| symbol.is_some());
        }
        // Rows for no symbol may stand anywhere. Without names, no row's place can then be told.
        let has_others = made.iter().any(|(symbol, _)| symbol.is_none());
        for list in [&mut given, &mut made] {
            if !self.has_names {
                list.iter_mut().for_each(|row| row.0 = None);
            }
            if self.has_names || has_others {
                list.sort_by(|a, b| match (a.0, b.0) {
                    (Some(_), Some(_)) if minds_order => Ordering::Equal,
                    _ => a.cmp(b),
                });
            }
        }
        given.is_empty() || given == made
    }

    /// Whether it is what `recipe` makes of `question`, with no slip.
    pub fn follows(&self, recipe: CodeOptions, question: &SolvedProblem) -> bool {
        let mut symbols: Vec<Symbol> = question.problem.symbols().collect();
        symbols.retain(|&symbol| !recipe.skip_unused || question.is_used(symbol));
        let problem = recipe.pruned(question.problem.clone());
        !symbols.is_empty() && self.solves(recipe, &problem, &symbols)
    }

    fn solves(&self, recipe: CodeOptions, problem: &Problem, symbols: &[Symbol]) -> bool {
        let solved = recipe.solve(problem);
        solved.is_ok_and(|(tree, code)| self.is(&SimulatedOutput::of(&tree, &code, symbols), false))
    }

    /// Whether this answer lists the leaves and the codes of `tree`, which has a leaf for each of `symbols`.
    fn matches_tree(&self, tree: &CodeTree, symbols: &[Symbol]) -> bool {
        match Code::from_tree(tree) {
            Ok(code) => self.is(&SimulatedOutput::of(tree, &code, symbols), false),
            Err(_) => false,
        }
    }

    /// Whether this answer is what a program prints after a walk that reached these `leaves`.
    ///
    /// A program that prints its codes from an array has an empty code for each symbol that the
    /// walk missed, and one that uses a map has no row, so empty codes are not compared. A tree
    /// that is a single leaf gets the empty code from some programs, and `0` from others.
    fn matches_walk(&self, problem: &Problem, leaves: &[(Symbol, String)]) -> bool {
        let mut answer = self.clone();
        answer.codes.retain(|(_, code)| !code.is_empty());
        for lone_code in ["", "0"] {
            let mut rows = SimulatedOutput::of_walk(problem, leaves, lone_code);
            rows.codes.retain(|row| !row.code.is_empty());
            // `is` takes an empty list for one that is not printed, but these codes were printed.
            let has_every_code = self.codes.is_empty() || answer.codes.len() == rows.codes.len();
            if has_every_code && answer.is(&rows, false) {
                return true;
            }
        }
        false
    }

    /// Whether it is what comes of `question` with a slip in this `step`.
    pub fn comes_of(&self, step: &BugStep, question: &SolvedProblem) -> bool {
        let symbols: Vec<Symbol> = question.problem.symbols().collect();
        let mut rows = SimulatedOutput::of(&question.tree, &question.code, &symbols);
        match step {
            BugStep::Counting(miscount) => {
                let mut problem = question.problem.clone();
                miscount(&mut problem.weights, self);
                // A miscount can make ties where the problem has none, and any rule may break them.
                let mut recipes = question.recipe.relatives(&problem);
                recipes.retain(|it| it.convention.zero == question.recipe.convention.zero);
                return recipes
                    .iter()
                    .any(|&it| self.solves(it, &problem, &symbols));
            }
            BugStep::Merging(queue) => {
                return ZeroSide::ALL.into_iter().any(|zero| {
                    let tree = queue.tree(&question.problem.weights, zero);
                    self.matches_tree(&tree, &symbols)
                })
            }
            BugStep::Building(..) | BugStep::Walking(..) if question.radix() != Radix::BINARY => {
                return false;
            }
            BugStep::Building(pairing, left_child) => {
                let weights = &question.problem.weights;
                let tree = build_tree(weights, &question.tree, *pairing, *left_child);
                return self.matches_tree(&tree, &symbols);
            }
            BugStep::Walking(start, backtracking) => {
                return match walk_tree(&question.tree, *start, *backtracking) {
                    Some(leaves) => self.matches_walk(&question.problem, &leaves),
                    None => false,
                };
            }
            BugStep::Spelling(change) => rows
                .codes
                .iter_mut()
                .for_each(|it| it.code = change(&it.code)),
            BugStep::Branches => {
                let branches = branch_rows(&question.tree);
                rows.codes.extend_from_slice(&branches[1..]);
                // A walk may begin below the root.
                let has_root = self.frequencies.len() == symbols.len() + branches.len();
                rows.frequencies
                    .extend_from_slice(&branches[usize::from(!has_root)..]);
            }
            BugStep::Listing(reorder) => reorder(&mut rows),
        }
        self.is(&rows, matches!(step, BugStep::Listing(_)))
    }
}

/// A row for the root of `tree`, and then for each other branch.
fn branch_rows(tree: &CodeTree) -> Vec<PrintedNode> {
    let row = |id, code| PrintedNode {
        symbol: None,
        weight: tree.weight(id),
        code,
    };
    let mut paths = vec![String::new(); tree.size()];
    let mut rows = vec![row(tree.arena.root(), String::new())];
    for branch in tree.branches() {
        for (digit, child) in tree.children(branch) {
            paths[child.index()] = format!("{}{}", paths[branch.index()], digit.character());
            if tree.symbol(child).is_none() {
                rows.push(row(child, paths[child.index()].clone()));
            }
        }
    }
    rows
}

impl BuggyQueue {
    /// The tree that it makes of `weights`. `zero` says which of the two trees taken goes left.
    fn tree(&self, weights: &[Weight], zero: ZeroSide) -> CodeTree {
        let keys = weights.iter().map(|weight| (self.leaf)(weight.0 as i128));
        let mut waiting: Vec<(i128, NodeId)> = keys.zip((0..).map(NodeId)).collect();
        waiting.sort();
        let mut pairs = Vec::new();
        while let [(first_key, first), (second_key, second), ..] = waiting[..] {
            waiting.drain(..2);
            let id = NodeId((weights.len() + pairs.len()) as u32);
            let merged = ((self.merged)(first_key, second_key), id);
            waiting.insert(waiting.partition_point(|&other| other < merged), merged);
            pairs.push(match zero {
                ZeroSide::Lighter => (first, second),
                ZeroSide::Heavier => (second, first),
            });
        }
        CodeTree::joining(weights, pairs)
    }
}
