//! Chooses which of a student's programs is graded on each case.
//!
//! A submission may build into several programs, called candidates. The choice is made separately
//! for each part of the lab, because one program may print the frequencies and another the codes.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use crate::lab::Part;
use crate::tools::grade::cases::Case;
use crate::tools::grade::judge::{CaseResult, Failure};
use crate::tools::system::program::Program;

/// One of a student's programs, with its results on the cases.
pub struct Candidate {
    /// The program. If it was built from a submission, its files may have been deleted by now.
    pub program: Program,
    /// The program's result on each case, in the order of the cases.
    pub results: Vec<CaseResult>,
    /// Whether the student's own Makefile or `Cargo.toml` built the program.
    pub is_from_manifest: bool,
    /// Whether the student's Makefile or `Cargo.toml`, or the grader's `--build` or `--run`, says
    /// that this program is meant to be graded.
    pub is_designated: bool,
}

/// How well a program does on the cases of one part. A greater score is better, and the fields are
/// compared in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PartScore {
    /// The number of the part's cases that the program passes.
    passed: usize,
    /// Whether the program attempts the part: at least a quarter of its finished runs print an
    /// answer, right or wrong.
    attempts_part: bool,
}

impl Candidate {
    /// Returns whether the program prints an answer, right or wrong, to any of `cases`.
    pub fn prints_answer(&self, cases: &[Case]) -> bool {
        cases.iter().zip(&self.results).any(is_answer)
    }

    /// Counts the cases that the program passes.
    pub fn passed(&self) -> usize {
        self.results.iter().filter(|result| result.passes()).count()
    }

    /// Scores the program on the cases that ask for `part`. `None` selects the cases whose part is
    /// unknown.
    fn score_on_part(&self, cases: &[Case], part: Option<Part>) -> PartScore {
        let runs = cases.iter().zip(&self.results);
        let of_part = runs.filter(|(case, _)| case.part() == part);
        let finished = of_part
            .clone()
            .filter(|(case, result)| result.output(case).is_some());
        let answers = of_part.clone().filter(|&run| is_answer(run)).count();
        PartScore {
            passed: of_part.filter(|(_, result)| result.passes()).count(),
            // A stray answer is not enough, because frequencies that happen to be written with only
            // the digits 0 and 1 look like codes.
            attempts_part: answers > 0 && 4 * answers >= finished.count(),
        }
    }
}

/// Returns whether the output holds a list (frequencies or codes) that the case asks for, right or
/// wrong. If the case's variant of the lab is unknown, any output counts.
fn is_answer((case, result): (&Case, &CaseResult)) -> bool {
    match (case.part(), result.comparison.printed_part()) {
        _ if result.passes() || result.comparison.whole.has_same_rows => true,
        (Some(asked), Some(printed)) => printed == asked || [printed, asked].contains(&Part::Both),
        (Some(_), None) => false,
        (None, _) => {
            result.output(case).is_some()
                && result.failure != Some(Failure::NoOutput)
                && result.output_size > 0
        }
    }
}

/// Which program is graded on each case.
#[derive(Default)]
pub struct Selection {
    /// For each case, the index of the candidate that is graded on it. This is empty if there are
    /// no candidates.
    pub chosen: Vec<usize>,
    /// The indices of the candidates that attempt some part of the lab, but pass fewer of its cases
    /// than the candidate that was chosen for it.
    pub outscored: Vec<usize>,
}

impl Selection {
    /// Chooses, for each part of the lab, the candidate with the best score on that part's cases.
    /// Among equal scores, the first candidate wins.
    pub fn choose_among(candidates: &[Candidate], cases: &[Case]) -> Self {
        let mut selection = Self::default();
        if candidates.is_empty() {
            return selection;
        }
        selection.chosen = vec![0; cases.len()];
        // Inferring the part of each case is slow, and is needless when there is no choice.
        if candidates.len() == 1 {
            return selection;
        }
        for part in [Some(Part::Freqs), Some(Part::Codes), Some(Part::Both), None] {
            let scores = candidates
                .iter()
                .map(|candidate| candidate.score_on_part(cases, part));
            let mut ranking: Vec<(usize, PartScore)> = scores.enumerate().collect();
            ranking.sort_by_key(|&(_, score)| Reverse(score));
            let (best, best_score) = ranking[0];
            for (chosen, case) in selection.chosen.iter_mut().zip(cases) {
                if case.part() == part {
                    *chosen = best;
                }
            }
            for (index, score) in ranking {
                if score.attempts_part && score.passed < best_score.passed {
                    selection.outscored.push(index);
                }
            }
        }
        selection
    }

    /// Returns the indices of the candidates that are graded on some case, in ascending order.
    pub fn graded_indices(&self) -> Vec<usize> {
        BTreeSet::from_iter(self.chosen.iter().copied())
            .into_iter()
            .collect()
    }
}
