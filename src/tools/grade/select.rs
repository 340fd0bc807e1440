//! Which of a student's programs is graded.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::cases::Case;
use super::judge::CaseResult;
use crate::lab::Part;
use crate::tools::print::excerpt::lines;
use crate::tools::system::program::Program;

/// A program that has been run.
pub struct Candidate {
    /// The program. If it was built, its files may be gone.
    pub program: Program,
    /// One for each case.
    pub outcomes: Vec<CaseResult>,
    /// Whether the student's own Makefile or `Cargo.toml` built it.
    pub is_from_manifest: bool,
    /// Whether the student's manifest, `--build` or `--run` says that it is meant to be graded.
    pub is_designated: bool,
}

/// How a program does on the cases of one part. The greater is the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PartScore {
    passed: usize,
    answers: bool,
}

impl Candidate {
    /// Whether it prints an answer to any of `cases`, right or wrong.
    pub fn answers(&self, cases: &[Case]) -> bool {
        cases.iter().zip(&self.outcomes).any(is_answer)
    }

    /// How many cases it passes.
    pub fn passed(&self) -> usize {
        self.outcomes.iter().filter(|it| it.passes()).count()
    }

    fn merit(&self, cases: &[Case], part: Option<Part>) -> PartScore {
        let runs = cases.iter().zip(&self.outcomes);
        let of_part = runs.filter(|(case, _)| case.part() == part);
        let finished = of_part
            .clone()
            .filter(|(case, outcome)| outcome.output(case).is_some());
        let answers = of_part.clone().filter(|&run| is_answer(run)).count();
        PartScore {
            passed: of_part.filter(|(_, outcome)| outcome.passes()).count(),
            // One case is not enough: frequencies that are all 0 or 1 look like codes.
            answers: answers > 0 && 4 * answers >= finished.count(),
        }
    }
}

/// Whether an outcome holds a list that its case asks for. Of an unknown edition, any text may.
fn is_answer((case, outcome): (&Case, &CaseResult)) -> bool {
    let output = outcome.output(case).unwrap_or_default();
    if outcome.passes() {
        return true;
    }
    match case.part() {
        Some(asked) => {
            let shape = case.verdict_on(output).and_then(|verdict| verdict.shape);
            shape.is_some_and(|it| it == asked || it == Part::Both || asked == Part::Both)
        }
        None => lines(output).next().is_some(),
    }
}

/// Which program is graded on each case.
#[derive(Default)]
pub struct Selection {
    /// For each case, a place among the candidates; or nothing at all, if there are none.
    pub chosen: Vec<usize>,
    /// The indices of the candidates that answer some part of the lab, but pass fewer of its cases
    /// than the one that is graded on it.
    pub outscored: Vec<usize>,
}

impl Selection {
    /// For each part of the lab, the first of `candidates` that passes most of its `cases`.
    pub fn among(candidates: &[Candidate], cases: &[Case]) -> Self {
        let mut selection = Self::default();
        if candidates.is_empty() {
            return selection;
        }
        selection.chosen = vec![0; cases.len()];
        // To work out the cases' parts takes time, which one program does not need.
        if candidates.len() == 1 {
            return selection;
        }
        for part in [Some(Part::Freqs), Some(Part::Codes), Some(Part::Both), None] {
            let merits = candidates.iter().map(|it| it.merit(cases, part));
            let mut ranking: Vec<(usize, PartScore)> = merits.enumerate().collect();
            ranking.sort_by_key(|&(_, merit)| Reverse(merit));
            let (best, most) = ranking[0];
            for (chosen, case) in selection.chosen.iter_mut().zip(cases) {
                if case.part() == part {
                    *chosen = best;
                }
            }
            for (index, merit) in ranking {
                if merit.answers && merit.passed < most.passed {
                    selection.outscored.push(index);
                }
            }
        }
        selection
    }

    /// The indices of the candidates that are graded on some case, in order.
    pub fn graded(&self) -> Vec<usize> {
        BTreeSet::from_iter(self.chosen.iter().copied())
            .into_iter()
            .collect()
    }
}
