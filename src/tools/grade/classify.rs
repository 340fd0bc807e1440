//! Decides whether a row's mark stands, needs a review, or is withheld.
//!
//! This is the only place that decides whether the student or the grading machine is to blame.

use super::cases::Case;
use super::row::{GradeRow, GradeStatus, ReviewReason};
use crate::tools::submissions::error::{BuildError, EnvironmentError, StudentError};
use crate::tools::submissions::samples::Samples;
use crate::tools::submissions::workspace::BuildConfig;

/// Classifies the rows of one class. It must be used while nothing else is being built or run.
pub struct Classifier<'a> {
    /// The cases that the rows were graded on.
    pub cases: &'a [Case],
    /// How the known-good samples are built.
    pub config: BuildConfig<'a>,
    /// The results of the samples so far.
    pub samples: Samples,
    /// Whether a grader will read the marks. A student who tests a program is never asked to
    /// review it.
    pub has_reviewer: bool,
}

impl Classifier<'_> {
    /// Sets the status of `row`.
    pub fn classify(&mut self, row: &mut GradeRow) {
        row.status = match (self.check_environment(row), self.review_reason(row)) {
            (Err(error), _) => GradeStatus::NotGraded(error),
            (Ok(()), Some(reason)) if self.has_reviewer => GradeStatus::ToReview(reason),
            (Ok(()), _) => GradeStatus::Graded,
        };
    }

    /// Why someone should look at the mark of `row`, if there is a reason.
    fn review_reason(&self, row: &GradeRow) -> Option<ReviewReason> {
        let is_untried =
            |error: &BuildError| matches!(error, BuildError::Student(StudentError::TooMany));
        if !row.has_run() {
            Some(ReviewReason::NothingRan)
        } else if let Some(variant) = row.other_variant {
            Some(ReviewReason::OtherVariant(variant))
        } else if !row.selection.disagreeing.is_empty() {
            Some(ReviewReason::ProgramsDisagree)
        } else if row.errors.iter().any(is_untried) {
            Some(ReviewReason::Untried)
        } else if !row.errors.is_empty() && !row.has_answer(self.cases) {
            Some(ReviewReason::NoAnswer)
        } else {
            None
        }
    }

    /// Checks that lost marks are not the grading machine's fault, by building a known-good
    /// sample with each toolchain that the student used.
    fn check_environment(&mut self, row: &mut GradeRow) -> Result<(), EnvironmentError> {
        if row.passed() == self.cases.len() {
            return Ok(());
        }
        for error in &mut row.errors {
            if let BuildError::Environment(cause) = error {
                // A disk that has room again once the student's files are gone was filled by them.
                if !cause.is_lack_of_space() || self.config.scratch.is_full() {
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
