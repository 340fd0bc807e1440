//! Defines a row, which holds the results of one grading target (a program or a student's
//! submission), and the status that says whether the row's mark can be trusted.

use std::sync::OnceLock;

use super::select::{Candidate, Selection};
use crate::lab::Part;
use crate::tools::grade::assignment::rule::Outcome;
use crate::tools::grade::cases::variant::LabVariant;
use crate::tools::grade::cases::Case;
use crate::tools::grade::judge::compare::LISTS;
use crate::tools::grade::judge::{CaseResult, Failure};
use crate::tools::submissions::download::SiteRecord;
use crate::tools::submissions::error::{BuildError, EnvironmentError};
use crate::tools::submissions::toolchains::Toolchain;
use crate::tools::system::program::Program;

/// Whether a row's mark can be used as it is.
#[derive(Default)]
pub enum GradeStatus {
    /// A program ran, and there is no reason to doubt its mark.
    #[default]
    Graded,
    /// The row has a mark, but the grader should look at it.
    ToReview(ReviewReason),
    /// The row has no mark, because the grading machine had this error.
    NotGraded(EnvironmentError),
}

/// Why the grader should look at a mark.
pub enum ReviewReason {
    /// The target's crate needs other crates, which cannot be downloaded in the sandbox.
    NeedsDownload,
    /// The target fails a case, perhaps because the sandbox keeps it from using `/tmp`.
    NamesForbiddenFolder,
    /// No program could be built or started.
    NothingRan,
    /// The target passes no case, but solves this other variant or part of the lab.
    OtherVariant(LabVariant),
    /// The target fails the case with this index, whose expected output is wrong.
    FailsWrongCase(usize),
    /// The student may have meant `file` to be graded instead of the program that was chosen, and
    /// `file` has this `problem`.
    Rival { file: String, problem: RivalProblem },
    /// The target passes a case in one run and fails it in another, with nothing else running.
    Nondeterministic,
    /// The target passes no case, and its output is not simply a wrong answer in the right format.
    NoWellFormedAnswer,
    /// The target passes every case, but fails an input that the student cannot have seen.
    FailsFreshInput,
    /// The target fails only cases whose letters span several lines, which the handout never shows.
    ReadsOneLine,
    /// The target fails only cases that nobody in the class passes.
    FailsWithWholeClass,
    /// Some of the submission's files were not built or run.
    PartlyUntried,
    /// The target fails the case with this index, which `--any-optimal` cannot judge.
    CannotJudge(usize),
}

/// What is wrong with a file that the student may have meant to be graded, but that was not chosen.
pub enum RivalProblem {
    DoesNotCompile,
    Crashes,
    Hangs,
    /// The file's program prints answers, but passes only this many cases.
    Passes(usize),
}

/// The results of one grading target.
#[derive(Default)]
pub struct GradeRow {
    /// The name of the program or the student.
    pub name: String,
    /// Whether the mark can be used as it is.
    pub status: GradeStatus,
    /// The final mark, or why there is none. It is set after grading, and before any output.
    pub outcome: Outcome,
    /// A checksum of the files that were handed in, or an empty string for a ready program.
    pub fingerprint: String,
    /// The programs that were run. A submission may yield any number of them.
    pub candidates: Vec<Candidate>,
    /// Which candidate is graded on each case.
    pub selection: Selection,
    /// The errors that occurred while the target was unpacked, built and run.
    pub errors: Vec<BuildError>,
    /// The toolchains (compilers or interpreters) that the target has source files for.
    pub toolchains: Vec<&'static Toolchain>,
    /// Whether a source names `/tmp`, which the sandbox keeps it from using.
    pub names_forbidden_folder: bool,
    /// Another variant of the lab that the target solves, if it passes none of the cases.
    pub other_variant: Option<LabVariant>,
    /// A newly generated case that the target fails, although it passes all the given ones.
    pub failed_fresh_case: Option<Case>,
    /// Whether a case failed in one run and passed in another, with nothing else running.
    pub is_nondeterministic: bool,
    /// What the course site's download says about the student.
    pub site_record: SiteRecord,
    /// Whether the program answers only after its input is closed, and so would hang at a keyboard.
    pub waits_for_end_of_input: bool,
}

impl GradeRow {
    /// Returns the result of the program that is graded on the case at `index`.
    pub fn result(&self, index: usize) -> &CaseResult {
        static NOT_RUN: OnceLock<CaseResult> = OnceLock::new();
        match self.selection.chosen.get(index) {
            Some(&chosen) => &self.candidates[chosen].results[index],
            None => NOT_RUN.get_or_init(CaseResult::not_run),
        }
    }

    /// Yields the graded result of each case in order, or nothing if there is no program.
    pub fn results(&self) -> impl Iterator<Item = &CaseResult> + Clone {
        (0..self.selection.chosen.len()).map(|index| self.result(index))
    }

    /// Pairs each of the `cases` with its result.
    pub fn runs<'a>(
        &'a self,
        cases: &'a [Case],
    ) -> impl Iterator<Item = (&'a Case, &'a CaseResult)> + Clone {
        cases.iter().zip(self.results())
    }

    /// Returns the program that is graded on the case at `index`. Panics if there is no program.
    pub fn program(&self, index: usize) -> &Program {
        &self.candidates[self.selection.chosen[index]].program
    }

    /// Returns whether the row has a mark, even one that needs a review.
    pub fn has_mark(&self) -> bool {
        !matches!(self.status, GradeStatus::NotGraded(_))
    }

    /// Returns whether any candidate prints an answer, right or wrong, to any of `cases`.
    pub fn has_answer(&self, cases: &[Case]) -> bool {
        self.candidates
            .iter()
            .any(|candidate| candidate.prints_answer(cases))
    }

    /// Returns whether a graded program could be started on any case.
    pub fn has_run(&self) -> bool {
        self.results()
            .any(|result| result.failure != Some(Failure::CannotStart))
    }

    /// Returns whether any candidate, graded or not, fails a case.
    pub fn has_any_failure(&self) -> bool {
        let mut results = self
            .candidates
            .iter()
            .flat_map(|candidate| &candidate.results);
        results.any(|result| !result.passes())
    }

    /// Returns the list that the program does not attempt: on most cases it leaves that list out
    /// and gets the other one right.
    pub fn missing_list(&self) -> Option<Part> {
        LISTS.into_iter().find(|&list| {
            let lacks_list =
                |result: &&CaseResult| result.failure == Some(Failure::MissingList(list));
            2 * self.results().filter(lacks_list).count() > self.results().count()
        })
    }

    /// Counts the cases that pass.
    pub fn passed(&self) -> usize {
        self.results().filter(|result| result.passes()).count()
    }

    /// Returns the index of the first case that the graded program fails.
    pub fn first_failure(&self) -> Option<usize> {
        self.results().position(|result| !result.passes())
    }
}
