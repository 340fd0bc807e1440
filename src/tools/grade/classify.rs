//! Decides whether a row's mark stands, needs a review, or is withheld. A row holds the results of
//! one program or one student's submission.
//!
//! This is the only place that decides whether the student or the grading machine is to blame.
//! [`Classifier::classify`] implements the table of outcomes that `huffman grade --help-class` prints.

use super::cases::Case;
use super::judge::compare::PassRule;
use super::judge::{CaseResult, Failure};
use super::run::row::{GradeRow, GradeStatus, ReviewReason, RivalProblem};
use super::run::select::Candidate;
use crate::tools::submissions::build::samples::Samples;
use crate::tools::submissions::error::{BuildError, EnvironmentError, StudentError};
use crate::tools::submissions::workspace::BuildConfig;

/// Classifies the rows of one class. It must be used while nothing else is being built or run.
pub struct Classifier<'a> {
    /// The cases that the rows were graded on.
    pub cases: &'a [Case],
    /// Which outputs pass a case.
    pub rule: PassRule,
    /// Whether `--points` gives each list its own points, so that a program may leave one out.
    pub prices_each_list: bool,
    /// How the known-good samples are built.
    pub config: BuildConfig<'a>,
    /// The cached results of building the known-good samples, which are small programs that test
    /// whether a toolchain works on this machine.
    pub samples: Samples,
    /// Whether a grader will read the marks. A student who tests a program is never asked to
    /// review it.
    pub has_reviewer: bool,
}

impl Classifier<'_> {
    /// Sets the status of each of `rows`.
    pub fn classify_all(&mut self, rows: &mut [GradeRow]) {
        // One student's failure says nothing about a case.
        let mut unpassed = Vec::new();
        if rows.iter().filter(|row| row.has_run()).count() > 1 {
            unpassed.extend(
                (0..self.cases.len())
                    .filter(|&index| rows.iter().all(|row| self.fails(row, index))),
            );
        }
        for row in rows {
            row.status = self.classify(row, &unpassed);
        }
    }

    /// Returns whether `row` fails the case at `index`. Leaving out a list that has its own points is
    /// the student's choice, and no failure.
    fn fails(&self, row: &GradeRow, index: usize) -> bool {
        match row.result(index).failure {
            Some(Failure::MissingList(_)) => !self.prices_each_list,
            failure => failure.is_some(),
        }
    }

    /// Returns whether `row` fails some cases, and `is_suspect` is true of the index of each.
    fn fails_only(&self, row: &GradeRow, is_suspect: impl Fn(usize) -> bool) -> bool {
        let mut failed = (0..self.cases.len())
            .filter(|&index| self.fails(row, index))
            .peekable();
        failed.peek().is_some() && failed.all(is_suspect)
    }

    /// Returns the status of `row`, given the indices of the cases that are `unpassed` by the whole
    /// class. If there are several reasons for a review, the first one is given.
    fn classify(&mut self, row: &mut GradeRow, unpassed: &[usize]) -> GradeStatus {
        if let Err(error) = self.check_environment(row) {
            return GradeStatus::NotGraded(error);
        } else if !self.has_reviewer {
            return GradeStatus::Graded;
        }
        let needs_download = |error: &BuildError| {
            matches!(error, BuildError::Student(StudentError::NeedsDownload(_)))
        };
        let has_failed = row.passed() < self.cases.len();
        let reason = if has_failed && row.errors.iter().any(needs_download) {
            ReviewReason::NeedsDownload
        } else if has_failed && row.names_forbidden_folder {
            ReviewReason::NamesForbiddenFolder
        } else if !row.has_run() {
            ReviewReason::NothingRan
        } else if let Some(variant) = row.other_variant {
            ReviewReason::OtherVariant(variant)
        } else if let Some(index) = self.find_failed(row, |case| case.wrong_line.is_some()) {
            ReviewReason::FailsWrongCase(index)
        } else if let Some((file, problem)) = self.find_rival(row) {
            ReviewReason::Rival { file, problem }
        } else if row.is_nondeterministic {
            ReviewReason::Nondeterministic
        } else if row.passed() == 0 && !self.has_well_formed_wrong_answer(row) {
            ReviewReason::NoWellFormedAnswer
        } else if row.failed_fresh_case.is_some() {
            ReviewReason::FailsFreshInput
        } else if !row.errors.iter().all(BuildError::is_compile_error) {
            ReviewReason::PartlyUntried
        } else if let Some(index) = self.failed_case_without_checker(row) {
            ReviewReason::CannotJudge(index)
        } else if self.fails_only(row, |index| {
            self.cases[index].has_letters_on_several_lines()
        }) {
            ReviewReason::ReadsOneLine
        } else if self.fails_only(row, |index| unpassed.contains(&index)) {
            ReviewReason::FailsWithWholeClass
        } else {
            return GradeStatus::Graded;
        };
        GradeStatus::ToReview(reason)
    }

    /// Looks for a rival: another file of the submission that the student may have meant to be
    /// graded instead of the chosen one. Returns the file's name and what is wrong with it.
    fn find_rival(&self, row: &GradeRow) -> Option<(String, RivalProblem)> {
        let graded = row.selection.graded_indices();
        // The student's Makefile, or the grader's `--build` or `--run`, may have chosen the graded
        // program. Files that it did not choose are then no rivals.
        let is_designated = graded
            .iter()
            .all(|&index| row.candidates[index].is_designated);
        for (index, other) in row.candidates.iter().enumerate() {
            if graded.contains(&index) || (is_designated && !other.is_designated) {
                continue;
            }
            let name = other.program.name.clone();
            if row.selection.outscored.contains(&index) {
                return Some((name, RivalProblem::Passes(other.passed())));
            }
            // A crash means nothing if the file is only a module that we tried to run on its own,
            // or a test program that the student's Makefile built beside the solution.
            let is_excused =
                other.program.is_speculative || (is_designated && other.is_from_manifest);
            if !is_excused && !other.prints_answer(self.cases) {
                if let Some(problem) = self.find_crash_or_hang(other) {
                    return Some((name, problem));
                }
            }
        }
        if is_designated {
            return None;
        }
        for error in &row.errors {
            let file = match error {
                BuildError::Student(StudentError::SourceFailed(name, _)) => name,
                // If `--build` failed and there is still a program, it is from an earlier upload.
                BuildError::Student(StudentError::BuildFailed(..))
                    if self.config.build.is_some() =>
                {
                    "the latest upload"
                }
                _ => continue,
            };
            return Some((file.to_owned(), RivalProblem::DoesNotCompile));
        }
        None
    }

    /// Returns whether `candidate` crashes or hangs on some case, and which of the two comes first.
    /// A helper module that does nothing and exits normally gives `None`.
    fn find_crash_or_hang(&self, candidate: &Candidate) -> Option<RivalProblem> {
        for (case, result) in self.cases.iter().zip(&candidate.results) {
            match result.failure {
                None | Some(Failure::NotRun) => {}
                Some(Failure::TimedOut | Failure::TooMuchOutput) => {
                    return Some(RivalProblem::Hangs)
                }
                // Python and Java report an uncaught exception by their exit status alone.
                _ if result.run.exit_status() != Some(case.status) => {
                    return Some(RivalProblem::Crashes)
                }
                _ => {}
            }
        }
        None
    }

    /// Returns whether a row that passes no case has clearly earned its mark: on most cases it
    /// prints an answer in the expected form with wrong values, and it never prints the right
    /// values in another form. If each list has its own points, a single list is such an answer.
    fn has_well_formed_wrong_answer(&self, row: &GradeRow) -> bool {
        let mut well_formed = 0;
        for CaseResult {
            failure,
            comparison,
            ..
        } in row.results()
        {
            let is_well_formed = match failure {
                Some(Failure::MissingList(_)) => self.prices_each_list,
                Some(Failure::WrongOutput | Failure::OtherAnswer) => {
                    comparison.is_well_formed
                        || (self.prices_each_list && comparison.is_single_list)
                }
                Some(failure) if failure.has_right_values() => return false,
                _ => false,
            };
            well_formed += usize::from(is_well_formed);
        }
        2 * well_formed > self.cases.len()
    }

    /// Under `--any-optimal`, returns the index of a case that `row` fails and that the option
    /// cannot judge, because `huffman check` does not accept the case's own expected output.
    fn failed_case_without_checker(&self, row: &GradeRow) -> Option<usize> {
        if !self.rule.accepts_any_optimal {
            return None;
        }
        self.find_failed(row, |case| !case.has_checker())
    }

    /// Returns the index of the first case that `row` fails and for which `is_wanted` is true.
    fn find_failed(&self, row: &GradeRow, is_wanted: fn(&Case) -> bool) -> Option<usize> {
        let mut runs = row.runs(self.cases);
        runs.position(|(case, result)| !result.passes() && is_wanted(case))
    }

    /// Checks that lost marks are not the grading machine's fault, by building a known-good
    /// sample with each toolchain that the student used. An error of `row` that turns out to be
    /// the student's own is changed to say so.
    fn check_environment(&mut self, row: &mut GradeRow) -> Result<(), EnvironmentError> {
        if row.passed() == self.cases.len() {
            return Ok(());
        }
        for error in &mut row.errors {
            if let BuildError::Environment(cause) = error {
                // The student's files have been deleted by now. If the disk is still full, that is
                // the machine's fault. If it has room again, it was the student who filled it.
                if !cause.is_disk_full() || self.config.scratch.is_full() {
                    return Err(cause.clone());
                }
                *error = StudentError::FillsDisk.into();
            }
        }
        if !row.errors.is_empty() || !row.has_answer(self.cases) {
            for toolchain in &row.toolchains {
                self.samples.check(toolchain, self.config)?;
            }
        }
        Ok(())
    }
}
