//! One entrant's results, and whether they can stand as a mark.

use super::cases::Case;
use super::judge::{CaseResult, Failure};
use super::select::{Candidate, Selection};
use super::variant::LabVariant;
use crate::tools::submissions::download::SiteRecord;
use crate::tools::submissions::error::{BuildError, EnvironmentError};
use crate::tools::submissions::toolchains::Toolchain;
use crate::tools::system::program::Program;

static NOT_RUN: CaseResult = CaseResult::NOT_RUN;

/// What a row's mark is worth.
#[derive(Default)]
pub enum GradeStatus {
    /// A program ran, and the mark is its own.
    #[default]
    Graded,
    /// The mark stands, but someone should look at it.
    ToReview(ReviewReason),
    /// There is no mark, through this fault of the machine.
    NotGraded(EnvironmentError),
}

/// Why the grader should look at a mark.
pub enum ReviewReason {
    /// No program could be built or started.
    NothingRan,
    /// It passes no case, but it solves this other variant or part of the lab.
    OtherVariant(LabVariant),
    /// The student may have meant this other `file`, and not the one that is graded.
    Rival { file: String, problem: RivalProblem },
    /// It passes a case in one run and fails it in another, with nothing else running.
    Erratic,
    /// It passes no case, and what it prints is not simply a wrong answer.
    NoWellFormedAnswer,
    /// It passes every case, but fails an input that the student cannot have seen.
    FailsFreshInput,
    /// Some of its files were not built or run.
    Untried,
    /// It fails the case with this index, which `--any-optimal` cannot judge.
    CannotJudge(usize),
}

/// What is wrong with a file that was not graded.
pub enum RivalProblem {
    DoesNotCompile,
    Crashes,
    Hangs,
    /// It prints answers, but passes only this many cases.
    Passes(usize),
}

/// An entrant's results.
#[derive(Default)]
pub struct GradeRow {
    /// What the row is called.
    pub name: String,
    /// What its mark is worth.
    pub status: GradeStatus,
    /// The programs that were run.
    pub candidates: Vec<Candidate>,
    /// Which of them count.
    pub selection: Selection,
    /// What went wrong while the entrant was unpacked, built and run.
    pub errors: Vec<BuildError>,
    /// The toolchains that the entrant has files for.
    pub toolchains: Vec<&'static Toolchain>,
    /// Another variant of the lab that it solves, if it passes none of the cases.
    pub other_variant: Option<LabVariant>,
    /// The fresh case that it fails, if it passes all the given ones.
    pub failed_fresh_case: Option<Case>,
    /// Whether it passed a case in one run and failed it in another, with nothing else running.
    pub is_erratic: bool,
    /// What the course site's download says about the student.
    pub site_record: SiteRecord,
    /// Whether it answers only once its input is closed.
    pub waits_for_end_of_input: bool,
}

impl GradeRow {
    /// The outcome that counts for the case at `index`.
    pub fn outcome(&self, index: usize) -> &CaseResult {
        match self.selection.chosen.get(index) {
            Some(&chosen) => &self.candidates[chosen].outcomes[index],
            None => &NOT_RUN,
        }
    }

    /// The outcomes that count, case by case; none if no program was run.
    pub fn outcomes(&self) -> impl Iterator<Item = &CaseResult> + Clone {
        (0..self.selection.chosen.len()).map(|index| self.outcome(index))
    }

    /// The program that counts for the case at `index`, where one was run.
    pub fn program(&self, index: usize) -> &Program {
        &self.candidates[self.selection.chosen[index]].program
    }

    /// Whether it has a mark at all, even one to review.
    pub fn has_mark(&self) -> bool {
        !matches!(self.status, GradeStatus::NotGraded(_))
    }

    /// Whether any of its programs prints an answer to any of `cases`, right or wrong.
    pub fn has_answer(&self, cases: &[Case]) -> bool {
        self.candidates
            .iter()
            .any(|candidate| candidate.answers(cases))
    }

    /// Whether a program was started on any case.
    pub fn has_run(&self) -> bool {
        self.outcomes()
            .any(|outcome| outcome.failure != Some(Failure::CannotStart))
    }

    /// Whether any of its programs, graded or not, fails a case.
    pub fn has_any_failure(&self) -> bool {
        let mut outcomes = self
            .candidates
            .iter()
            .flat_map(|candidate| &candidate.outcomes);
        outcomes.any(|outcome| !outcome.passes())
    }

    /// How many cases pass.
    pub fn passed(&self) -> usize {
        self.outcomes().filter(|it| it.passes()).count()
    }

    /// The place of the first case that a program fails.
    pub fn first_failure(&self) -> Option<usize> {
        self.outcomes().position(|it| !it.passes())
    }
}
