//! The stages of grading, in order: unpack and build each entrant, run it on the cases, classify
//! its mark, and explain its failures. No row depends on any other.

use std::io;
use std::sync::OnceLock;

use super::builtin_cases::BuiltinSuite;
use super::cases::Case;
use super::classify::Classifier;
use super::cross_checks::{other_variant, waits_for_end_of_input};
use super::explain::{ExplainedRow, Explanation};
use super::fresh_input::{failed_fresh_case, fresh_cases, FreshCase};
use super::judge::{CaseResult, Failure, PassRule};
use super::repeat::{repeat_failures, RepeatResult};
use super::row::{GradeRow, GradeStatus, ReviewReason};
use super::runner::{limit_for, Runner};
use super::select::{Candidate, Selection};
use super::target::GradingTarget;
use crate::tools::submissions::error::{BuildError, EnvironmentError, StudentError};
use crate::tools::submissions::samples::Samples;
use crate::tools::submissions::workspace::BuildConfig;
use crate::tools::system::jobs::Jobs;
use crate::tools::system::program::Program;

/// After this many time-outs and no pass, the remaining cases are not run.
const MOST_TIME_OUTS: usize = 3;

const ALONE: Jobs = Jobs {
    count: 1,
    shown_as: None,
};

/// How a class is graded.
pub struct Grader<'a> {
    /// Runs the programs.
    pub runner: &'a Runner<'a>,
    /// Builds the submissions.
    pub config: BuildConfig<'a>,
    /// What they are run on.
    pub cases: &'a [Case],
    /// Whether a program that passes all the `cases` is also run on a fresh input.
    pub tries_fresh_input: bool,
    /// The fresh inputs, which are made when the first program needs them.
    pub fresh_cases: OnceLock<Vec<FreshCase>>,
    /// What passes.
    pub rule: PassRule,
    /// How many builds and runs there are at a time.
    pub jobs: usize,
    /// How the cases were chosen, if they are the built-in ones. That means that a student is
    /// testing a program, and that no grader will review the mark.
    pub builtin: Option<&'a BuiltinSuite>,
}

impl Grader<'_> {
    /// Returns a row for each of `entrants`, with the causes that its outputs already prove.
    pub fn grade(&self, entrants: &[GradingTarget]) -> Vec<ExplainedRow> {
        let mut rows = self.run_entrants(entrants);
        let mut classifier = Classifier {
            cases: self.cases,
            rule: self.rule,
            config: self.config,
            samples: Samples::default(),
            has_reviewer: self.builtin.is_none(),
        };
        for row in &mut rows {
            row.status = classifier.status(row);
        }
        let explanations = self.all_jobs("explanations").each(rows.len(), |index| {
            Explanation::by_replay(&rows[index], self.cases)
        });
        let pairs = rows.into_iter().zip(explanations);
        pairs
            .map(|(row, explanation)| ExplainedRow { row, explanation })
            .collect()
    }

    /// Builds and runs all the `entrants` in parallel. Then, with nothing else running, it checks
    /// that each failure is the entrant's own.
    fn run_entrants(&self, entrants: &[GradingTarget]) -> Vec<GradeRow> {
        // Builds write large files, so the limit on file size is only shared if there are none.
        let _limit =
            (!entrants.iter().any(GradingTarget::is_submission)).then(|| limit_for(self.cases));
        let is_parallel = self.jobs > 1 && entrants.len() * self.cases.len() > 1;
        let (outer, inner) = self.share_jobs(entrants.len());
        let first_runs = outer.each(entrants.len(), |index| {
            let times_full = self.runner.scratch.times_full();
            let row = self.run_entrant(&entrants[index], inner);
            let disk_was_full = self.runner.scratch.times_full() > times_full;
            // A build is kept only for repeating its failures. A whole class could fill the disk.
            if disk_was_full || !row.has_any_failure() {
                entrants[index].discard_build();
            }
            (row, disk_was_full)
        });
        if first_runs.iter().any(|&(_, disk_was_full)| disk_was_full) {
            entrants.iter().for_each(GradingTarget::discard_build);
        }

        let mut rows = Vec::new();
        for (entrant, (row, disk_was_full)) in entrants.iter().zip(first_runs) {
            let lacked_space = disk_was_full && row.passed() < self.cases.len();
            rows.push(if !is_parallel {
                self.with_repeat(entrant, row)
            } else if lacked_space || self.may_be_from_load(entrant, &row) {
                entrant.discard_build();
                self.with_repeat(entrant, self.run_entrant(entrant, ALONE))
            } else {
                row
            });
            // A lone entrant keeps its build for the experiments.
            if entrants.len() > 1 || disk_was_full {
                entrant.discard_build();
            }
        }
        rows
    }

    /// Whether the other builds and runs may have caused a failure in `row`. A failed case is
    /// repeated to find out. A failed build can only be checked by building again.
    fn may_be_from_load(&self, entrant: &GradingTarget, row: &GradeRow) -> bool {
        let has_answer = row.has_answer(self.cases);
        let is_suspect = |error: &BuildError| match error {
            BuildError::Student(StudentError::SourceFailed(..)) => true,
            BuildError::Student(StudentError::BuildFailed(..) | StudentError::Unpacking(..)) => {
                !has_answer
            }
            _ => matches!(error, BuildError::Environment(EnvironmentError::Io(_))),
        };
        if row.errors.iter().any(is_suspect) || row.failed_fresh_case.is_some() {
            return true;
        }
        let change = repeat_failures(self.runner, (entrant, row), self.cases, self.rule, true);
        !matches!(change, Ok(RepeatResult::None))
    }

    /// Repeats failed cases of a `row` that was run alone, and records whether one then passes.
    fn with_repeat(&self, entrant: &GradingTarget, mut row: GradeRow) -> GradeRow {
        match repeat_failures(self.runner, (entrant, &row), self.cases, self.rule, false) {
            Ok(change) => row.is_erratic = change == RepeatResult::NowPasses,
            Err(cause) => row.errors.push(cause.into()),
        }
        row
    }

    /// The jobs for so many entrants, and those for the cases of each.
    fn share_jobs(&self, entrants: usize) -> (Jobs, Jobs) {
        if entrants == 1 {
            return (ALONE, self.all_jobs("runs"));
        }
        let count = (self.jobs / entrants).max(1);
        (self.all_jobs("rows"), Jobs { count, ..ALONE })
    }

    fn all_jobs(&self, shown_as: &'static str) -> Jobs {
        Jobs {
            count: self.jobs,
            shown_as: Some(shown_as),
        }
    }

    /// Builds `entrant` and runs its programs. The row that is returned is not classified yet.
    fn run_entrant(&self, entrant: &GradingTarget, jobs: Jobs) -> GradeRow {
        let mut row = GradeRow {
            name: entrant.name().to_owned(),
            site_record: entrant.site_record(),
            ..GradeRow::default()
        };
        let result = self.run_plans(entrant, &mut row, jobs);
        if let Err(cause) = result.and_then(|()| self.cross_check(&mut row)) {
            row.errors.push(cause.into());
        }
        row
    }

    /// Adds the programs of each build plan to `row`, with their outcomes. It stops early when the
    /// student's own Makefile or `Cargo.toml` has built something that passes every case.
    fn run_plans(&self, entrant: &GradingTarget, row: &mut GradeRow, jobs: Jobs) -> io::Result<()> {
        for mut plan in entrant.plans() {
            let answers = |other: &Candidate| other.is_designated && other.answers(self.cases);
            if plan.errors.iter().any(is_compile_error) && row.candidates.iter().any(answers) {
                // Sources that build with their Makefile often do not build without it.
                plan.errors.retain(|error| !is_compile_error(error));
            }
            row.errors.append(&mut plan.errors);
            row.toolchains.append(&mut plan.toolchains);
            for program in plan.programs {
                row.candidates.push(Candidate {
                    outcomes: self.run_all(&program, jobs, self.most_time_outs(entrant))?,
                    program,
                    is_from_manifest: plan.is_from_manifest,
                    is_designated: plan.is_designated,
                });
            }
            row.selection = Selection::among(&row.candidates, self.cases);
            if plan.is_designated && row.passed() == self.cases.len() {
                break;
            }
        }
        Ok(())
    }

    /// Makes the extra runs that look for what the cases cannot show, and adds their results to
    /// `row`. They never change its mark.
    fn cross_check(&self, row: &mut GradeRow) -> io::Result<()> {
        if self.builtin.is_some() {
            // This is only a remark, so a machine that fails to make the run costs nothing.
            let waits = waits_for_end_of_input(self.runner, row, self.cases);
            row.waits_for_end_of_input = waits.unwrap_or(false);
        } else if row.passed() == self.cases.len() && self.tries_fresh_input {
            let fresh = self.fresh_cases.get_or_init(|| fresh_cases(self.cases));
            row.failed_fresh_case =
                failed_fresh_case(self.runner, row, self.cases, fresh, self.rule)?;
        } else {
            row.other_variant = other_variant(self.runner, row, self.cases)?;
        }
        Ok(())
    }

    /// How many time-outs with no pass end the run of one of the programs of `entrant`.
    fn most_time_outs(&self, entrant: &GradingTarget) -> usize {
        match self.builtin {
            // It has timed out on three probes already, which only had a shorter limit.
            Some(suite) if suite.detection.hangs => 1,
            None if !entrant.is_submission() => usize::MAX,
            _ => MOST_TIME_OUTS,
        }
    }

    /// The outcome of `program` on each case. Which cases are left out after too many time-outs
    /// does not depend on how many run at a time.
    fn run_all(
        &self,
        program: &Program,
        jobs: Jobs,
        most_time_outs: usize,
    ) -> io::Result<Vec<CaseResult>> {
        let slots: Vec<OnceLock<CaseResult>> = self.cases.iter().map(|_| OnceLock::new()).collect();
        let results = jobs.each(slots.len(), |index| {
            if index < cases_to_run(slots.iter().map_while(OnceLock::get), most_time_outs) {
                let case = &self.cases[index];
                let run = self.runner.run(program, case, self.runner.time)?;
                slots[index].get_or_init(|| CaseResult::of(run, case, self.rule));
            }
            Ok(())
        });
        results.into_iter().collect::<io::Result<()>>()?;
        let mut outcomes: Vec<CaseResult> =
            slots.into_iter().map_while(OnceLock::into_inner).collect();
        outcomes.truncate(cases_to_run(outcomes.iter(), most_time_outs));
        outcomes.resize_with(self.cases.len(), || CaseResult::NOT_RUN);
        Ok(outcomes)
    }

    /// Improves the explanation of each failing row by running its program on more inputs.
    pub fn investigate(&self, entrants: &[GradingTarget], rows: &mut [ExplainedRow]) {
        let explanations = self.all_jobs("explanations").each(rows.len(), |index| {
            let explanation = self.experiment(&entrants[index], &rows[index]);
            entrants[index].discard_build();
            explanation
        });
        for (row, explanation) in rows.iter_mut().zip(explanations) {
            if explanation.is_some() {
                row.explanation = explanation;
            }
        }
    }

    /// Explains a failing row by experiments, if those are possible and would be of use.
    fn experiment(&self, entrant: &GradingTarget, explained: &ExplainedRow) -> Option<Explanation> {
        let row = &explained.row;
        if let GradeStatus::ToReview(ReviewReason::NothingRan | ReviewReason::OtherVariant(_)) =
            row.status
        {
            return None;
        }
        // If it hangs on every probe, waiting for it on more inputs would show nothing new.
        if self.builtin.is_some_and(|suite| suite.detection.hangs) && row.passed() == 0 {
            return None;
        }
        let index = explained.explanation.as_ref()?.index;
        let program = entrant.program(row.selection.chosen[index])?;
        Explanation::by_experiment(row, self.cases, index, self.runner, &program, self.rule)
    }
}

fn is_compile_error(error: &BuildError) -> bool {
    matches!(
        error,
        BuildError::Student(
            StudentError::SourceFailed(..)
                | StudentError::BuildFailed(..)
                | StudentError::MadeNothing(_)
        )
    )
}

/// How many cases a program gets, if these are the outcomes of its `first` ones. There is no
/// limit until it has timed out `most_time_outs` times without passing any.
fn cases_to_run<'o>(first: impl Iterator<Item = &'o CaseResult>, most_time_outs: usize) -> usize {
    let mut time_outs = 0;
    for (outcome, count) in first.zip(1..) {
        time_outs += usize::from(outcome.failure == Some(Failure::TimedOut));
        if outcome.passes() {
            break;
        } else if time_outs == most_time_outs {
            return count;
        }
    }
    usize::MAX
}
