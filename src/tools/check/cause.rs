//! Finds the likely causes of an answer that differs from the expected one, and words them for a
//! report.
//!
//! A cause is either a known bug or another textbook's convention, such as a different rule for
//! ties. It is named only if solving the problem with that bug or convention reproduces the answer.

use super::known_bugs::{KnownBug, KNOWN_BUGS};
use super::simulate::with_swapped_sides;
use super::simulate::{BugStep, PrintedAnswer};
use super::solved_problem::SolvedProblem;
use super::wrong_merge::first_wrong_merge;
use crate::lab::tree::Weight;
use crate::tools::coding::convention::Convention;
use crate::tools::coding::convention::{Radix, ZeroSide};
use crate::tools::print::statement::Statement;
use crate::tools::problem::code_options::CodeOptions;

/// The smallest alphabet for which a bug in the merging is named. With fewer symbols there are so
/// few possible trees that such a bug could match the answer by chance.
const MIN_SYMBOLS_FOR_MERGE_BUGS: usize = 5;

/// The most causes that are named for one answer, so that the report fits on a screen.
const MAX_CAUSES_NAMED: usize = 3;

/// A possible reason why an answer differs from the expected one.
#[derive(Clone, Copy)]
pub enum Cause {
    /// A known bug, with the particular simulation of it that is meant.
    Bug(&'static KnownBug, &'static BugStep),
    /// A correct solution under these code options, which are not the requested ones.
    Convention(CodeOptions),
}

impl Cause {
    /// Finds every cause that explains `answer`. Conventions come before known bugs, and are sorted
    /// by how few command-line flags they need.
    pub fn find_all(solved: &SolvedProblem, answer: &PrintedAnswer) -> Vec<Self> {
        let mut conventions = candidate_options(solved);
        conventions.retain(|&code_options| answer.matches_convention(code_options, solved));
        // If a correct solution under some convention has these values, then the only bugs worth
        // trying are those that reorder the rows.
        let has_right_values = !conventions.is_empty();
        let mut causes = Vec::new();
        if !conventions.contains(&solved.code_options) {
            causes.extend(conventions.into_iter().map(Self::Convention));
        }
        for bug in KNOWN_BUGS {
            for step in bug.simulations {
                let cause = Self::Bug(bug, step);
                let is_possible = match step {
                    BugStep::ReorderRows(_) => true,
                    BugStep::Merging(_) | BugStep::SwapSides(_)
                        if solved.problem.symbol_count() < MIN_SYMBOLS_FOR_MERGE_BUGS =>
                    {
                        false
                    }
                    _ => !has_right_values,
                };
                if is_possible && cause.explains(solved, answer) {
                    causes.push(cause);
                }
            }
        }
        causes
    }

    /// Checks whether solving the problem with this bug or convention reproduces `answer`.
    pub fn reproduces(self, solved: &SolvedProblem, answer: &PrintedAnswer) -> bool {
        match self {
            Self::Bug(_, step) => answer.matches_bug(step, solved),
            Self::Convention(code_options) => answer.matches_convention(code_options, solved),
        }
    }

    /// Checks whether this cause reproduces `answer` and a correct solution does not. A bug that
    /// makes no difference on this input explains nothing.
    pub fn explains(self, solved: &SolvedProblem, answer: &PrintedAnswer) -> bool {
        if let (Self::Bug(_, BugStep::SwapSides(swaps)), Radix::BINARY) = (self, solved.radix()) {
            // Swapping two equally heavy trees is only another way to break a tie.
            let tree = with_swapped_sides(solved, *swaps);
            if first_wrong_merge(&tree, Some(ZeroSide::Lighter)).is_none() {
                return false;
            }
        }
        // A step that changes nothing simulates the correct solution. It must be a `ReorderRows`
        // step if the bug is one, because only those steps compare the order of named codes.
        let no_bug = match self {
            Self::Bug(_, BugStep::ReorderRows(_)) => BugStep::ReorderRows(|_| {}),
            _ => BugStep::ChangeCodewords(str::to_owned),
        };
        !answer.matches_bug(&no_bug, solved) && self.reproduces(solved, answer)
    }

    /// Checks whether this cause lies in how the tree is built. Otherwise the printed codes do not
    /// show the program's own tree, or that tree only follows from wrong counts.
    pub fn changes_tree(self) -> bool {
        matches!(
            self,
            Self::Convention(_) | Self::Bug(_, BugStep::Merging(_) | BugStep::SwapSides(_))
        )
    }

    /// Checks whether this cause is a bug in counting the symbols.
    pub fn is_miscount(self) -> bool {
        matches!(self, Self::Bug(_, BugStep::Counting(_)))
    }

    /// Checks whether this cause and `other` are too similar to be worth naming both: two
    /// conventions, two simulations of one bug, or two counting bugs.
    fn is_similar_to(self, other: Self) -> bool {
        match (self, other) {
            (Self::Convention(_), Self::Convention(_)) => true,
            (Self::Bug(one, _), Self::Bug(another, _)) if std::ptr::eq(one, another) => true,
            _ => self.is_miscount() && other.is_miscount(),
        }
    }

    /// Describes the first few `causes`, skipping any that is similar to an earlier one. All of
    /// them must reproduce the same answer. `requested` holds the code options that the answer was
    /// supposed to follow.
    pub fn describe_all(causes: &[Self], requested: CodeOptions) -> Vec<Statement> {
        let mut statements = Vec::new();
        let mut lead = "The answer looks as if";
        for (index, cause) in causes.iter().enumerate() {
            let is_repeat = causes[..index]
                .iter()
                .any(|earlier| earlier.is_similar_to(*cause));
            if statements.len() < MAX_CAUSES_NAMED && !is_repeat {
                statements.push(cause.describe(lead, requested));
                lead = "It could equally be that";
            }
        }
        statements
    }

    /// Describes this cause in a sentence that begins with `lead`, and adds where to look for it. A
    /// convention that differs from `requested` in several ways is described by only one of them.
    fn describe(self, lead: &str, requested: CodeOptions) -> Statement {
        let (behaviour, where_to_look) = match self {
            Self::Bug(bug, _) => (bug.behaviour, bug.where_to_look),
            Self::Convention(code_options) if code_options.skip_unused != requested.skip_unused => (
                "the unused letters were dropped, but they should stay in the tree with weight 0",
                "which letters get a leaf",
            ),
            Self::Convention(code_options) if code_options.convention.zero != requested.convention.zero => (
                "left and right were the other way round, with 0 and 1 swapped",
                "which tree becomes the left child, which side adds a 0, and which side the walk takes first",
            ),
            Self::Convention(code_options) if code_options.canonical != requested.canonical => (
                "the codes have the right lengths, but their bits were assigned by another rule",
                "how a code is read off the tree",
            ),
            Self::Convention(_) => (
                "ties between equal weights were broken by another rule",
                "which of two equally heavy trees is taken first",
            ),
        };
        let mut details = vec![format!("Look at {where_to_look}.")];
        if let Self::Convention(code_options) = self {
            details.push(describe_flags(code_options));
        }
        Statement::new(format!("{lead} {behaviour}.")).with_details(details)
    }
}

/// Lists the code options that an answer may have followed: every convention, with and without
/// canonical codes and unused symbols. Those that need the fewest flags come first.
fn candidate_options(solved: &SolvedProblem) -> Vec<CodeOptions> {
    let mut all = solved.code_options.with_each_convention(&solved.problem);
    if solved.problem.weights.contains(&Weight::ZERO) {
        for code_options in all.clone() {
            all.push(CodeOptions {
                skip_unused: true,
                ..code_options
            });
        }
    }
    for code_options in all.clone() {
        all.push(CodeOptions {
            canonical: !code_options.canonical,
            ..code_options
        });
    }
    all.sort_by_cached_key(|&code_options| command_line_flags(code_options).len());
    all
}

/// Returns the command-line flags that select `code_options`, such as `--ties oldest`. Defaults are
/// left out, and so are `--method` and `--max-length`.
pub fn command_line_flags(code_options: CodeOptions) -> Vec<String> {
    let convention = code_options.convention;
    let default = Convention::default();
    let mut all = vec![
        (
            convention.radix != default.radix,
            format!("--radix {}", convention.radix.0),
        ),
        (
            convention.zero != default.zero,
            format!("--zero {}", convention.zero.name()),
        ),
        (
            convention.order != default.order,
            format!("--order {}", convention.order.name()),
        ),
        (
            convention.ties != default.ties,
            format!("--ties {}", convention.ties.name),
        ),
        (code_options.skip_unused, "--skip-unused".to_owned()),
        (code_options.canonical, "--canonical".to_owned()),
    ];
    all.retain(|(is_needed, _)| *is_needed);
    all.into_iter().map(|(_, option)| option).collect()
}

/// Returns a sentence that names the flags with which `huffman` itself prints the answer.
pub fn describe_flags(code_options: CodeOptions) -> String {
    match &command_line_flags(code_options)[..] {
        [] => "The answer matches what huffman prints by default.".to_owned(),
        options => format!(
            "The answer matches what huffman prints with {}.",
            options.join(" ")
        ),
    }
}
