//! The stages of grading, in order: unpack and build each entrant, run it on the cases, classify
//! its mark, and explain its failures. No row depends on any other.

use std::io;
use std::sync::OnceLock;

use super::builtin_cases::BuiltinSuite;
use super::cases::Case;
use super::classify::Classifier;
use super::cross_checks::{other_variant, waits_for_end_of_input};
use super::entrant::Entrant;
use super::explain::{ExplainedRow, Explanation};
use super::judge::{Failure, Outcome, PassRule};
use super::row::{GradeRow, GradeStatus, ReviewReason};
use super::runs::{limit_for, Runner};
use super::select::{Candidate, Selection};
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
    pub fn grade(&self, entrants: &[Entrant]) -> Vec<ExplainedRow> {
        let mut rows = self.run_entrants(entrants);
        let mut classifier = Classifier {
            cases: self.cases,
            config: self.config,
            samples: Samples::default(),
            has_reviewer: self.builtin.is_none(),
        };
        for row in &mut rows {
            classifier.classify(row);
        }
        let explanations = self.all_jobs("explanations").each(rows.len(), |index| {
            Explanation::by_replay(&rows[index], self.cases)
        });
        let pairs = rows.into_iter().zip(explanations);
        pairs
            .map(|(row, explanation)| ExplainedRow { row, explanation })
            .collect()
    }

    /// Builds and runs all the `entrants` in parallel. An entrant whose failure the others may
    /// have caused is then built and run again with nothing else running.
    fn run_entrants(&self, entrants: &[Entrant]) -> Vec<GradeRow> {
        // Builds write large files, so the limit on file size is only shared if there are none.
        let _limit = (!entrants.iter().any(Entrant::is_submission)).then(|| limit_for(self.cases));
        let is_parallel = self.jobs > 1 && entrants.len() * self.cases.len() > 1;
        let (outer, inner) = self.share_jobs(entrants.len());
        let attempts = outer.each(entrants.len(), |index| {
            let times_full = self.runner.scratch.times_full();
            let row = self.run_entrant(&entrants[index], inner, is_parallel);
            let disk_was_full = self.runner.scratch.times_full() > times_full;
            // A lone entrant keeps its build for the experiments. A class would fill the disk.
            if entrants.len() > 1 || disk_was_full {
                entrants[index].discard_build();
            }
            (row, disk_was_full)
        });

        let mut rows = Vec::new();
        for (entrant, (mut row, disk_was_full)) in entrants.iter().zip(attempts) {
            let is_failing = row.passed() < self.cases.len();
            if is_parallel && (self.may_be_from_load(&row) || (is_failing && disk_was_full)) {
                row = self.run_entrant(entrant, ALONE, false);
                if entrants.len() > 1 || disk_was_full {
                    entrant.discard_build();
                }
            }
            rows.push(row);
        }
        rows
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
    fn run_entrant(&self, entrant: &Entrant, jobs: Jobs, is_parallel: bool) -> GradeRow {
        let mut row = GradeRow {
            name: entrant.name().to_owned(),
            ..GradeRow::default()
        };
        if let Err(cause) = self.run_plans(entrant, &mut row, jobs, is_parallel) {
            row.errors.push(cause.into());
        }
        if self.builtin.is_some() {
            // This is only a remark, so a machine that fails to make the run costs nothing.
            let waits = waits_for_end_of_input(self.runner, &row, self.cases);
            row.waits_for_end_of_input = waits.unwrap_or(false);
        } else {
            row.other_variant = other_variant(self.runner, &row, self.cases);
        }
        row
    }

    /// Adds the programs of each build plan to `row`, with their outcomes. It stops early when the
    /// student's own Makefile or `Cargo.toml` has built something that passes every case.
    fn run_plans(
        &self,
        entrant: &Entrant,
        row: &mut GradeRow,
        jobs: Jobs,
        is_parallel: bool,
    ) -> io::Result<()> {
        let mut manifest_answers = false;
        for mut plan in entrant.plans() {
            if manifest_answers {
                // Sources that build with their Makefile often do not build without it.
                plan.errors.retain(|error| !is_compile_error(error));
            }
            row.errors.append(&mut plan.errors);
            row.toolchains.append(&mut plan.toolchains);
            for program in plan.programs {
                let outcomes =
                    self.run_all(&program, jobs, is_parallel, self.most_time_outs(entrant))?;
                let candidate = Candidate { program, outcomes };
                manifest_answers |= plan.is_from_manifest && candidate.answers(self.cases);
                row.candidates.push(candidate);
            }
            row.selection = Selection::among(&row.candidates, self.cases);
            if plan.is_from_manifest && row.passed() == self.cases.len() {
                break;
            }
        }
        Ok(())
    }

    /// How many time-outs with no pass end the run of one of the programs of `entrant`.
    fn most_time_outs(&self, entrant: &Entrant) -> usize {
        match self.builtin {
            // It has timed out on three probes already, which only had a shorter limit.
            Some(suite) if suite.detection.hangs => 1,
            None if !entrant.is_submission() => usize::MAX,
            _ => MOST_TIME_OUTS,
        }
    }

    /// The outcome of `program` on each case. They do not depend on how many run at a time.
    fn run_all(
        &self,
        program: &Program,
        jobs: Jobs,
        is_parallel: bool,
        most_time_outs: usize,
    ) -> io::Result<Vec<Outcome>> {
        let slots: Vec<OnceLock<Outcome>> = self.cases.iter().map(|_| OnceLock::new()).collect();
        let results = jobs.each(slots.len(), |index| {
            if index
                < self.cases_to_run(
                    slots.iter().map_while(OnceLock::get),
                    is_parallel,
                    most_time_outs,
                )
            {
                let case = &self.cases[index];
                let run = self.runner.run(program, case, self.runner.time)?;
                slots[index].get_or_init(|| Outcome::of(run, case, self.rule));
            }
            Ok(())
        });
        results.into_iter().collect::<io::Result<()>>()?;
        let mut outcomes: Vec<Outcome> =
            slots.into_iter().map_while(OnceLock::into_inner).collect();
        outcomes.truncate(self.cases_to_run(outcomes.iter(), is_parallel, most_time_outs));
        outcomes.resize_with(self.cases.len(), || Outcome::NOT_RUN);
        Ok(outcomes)
    }

    /// How many cases a program gets, if these are the outcomes of its `first` ones. One that is
    /// going to be run again alone gets no more for now.
    fn cases_to_run<'o>(
        &self,
        first: impl Iterator<Item = &'o Outcome>,
        is_parallel: bool,
        most_time_outs: usize,
    ) -> usize {
        let mut time_outs = 0;
        let mut has_passed = false;
        for (outcome, count) in first.zip(1..) {
            has_passed |= outcome.passes();
            time_outs += usize::from(outcome.failure == Some(Failure::TimedOut));
            let is_hopeless = !has_passed && time_outs == most_time_outs;
            if is_hopeless || (is_parallel && suffers_from_load(outcome)) {
                return count;
            }
        }
        usize::MAX
    }

    /// Whether the other builds and runs may have caused a failure in `row`. A compiler does not
    /// say that it ran out of memory, so every failed build counts unless some program answers.
    fn may_be_from_load(&self, row: &GradeRow) -> bool {
        let mut outcomes = row.candidates.iter().flat_map(|it| &it.outcomes);
        let is_suspect = |error: &BuildError| match error {
            BuildError::Student(
                StudentError::SourceFailed(..)
                | StudentError::BuildFailed(..)
                | StudentError::Unpacking(..),
            ) => !row.has_answer(self.cases),
            _ => matches!(error, BuildError::Environment(EnvironmentError::Io(_))),
        };
        outcomes.any(suffers_from_load) || row.errors.iter().any(is_suspect)
    }

    /// Improves the explanation of each failing row by running its program on more inputs.
    pub fn investigate(&self, entrants: &[Entrant], rows: &mut [ExplainedRow]) {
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
    fn experiment(&self, entrant: &Entrant, explained: &ExplainedRow) -> Option<Explanation> {
        let row = &explained.row;
        let (GradeStatus::Graded
        | GradeStatus::ToReview(ReviewReason::ProgramsDisagree | ReviewReason::Untried)) =
            row.status
        else {
            return None;
        };
        // If it hangs on every probe, waiting for it on more inputs would show nothing new.
        if self.builtin.is_some_and(|suite| suite.detection.hangs) && row.passed() == 0 {
            return None;
        }
        let index = explained.explanation.as_ref()?.index;
        let mut programs = entrant.plans().flat_map(|plan| plan.programs);
        let program = programs.nth(row.selection.chosen[index])?;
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

fn suffers_from_load(outcome: &Outcome) -> bool {
    !outcome.passes() && outcome.run.termination.may_be_from_load()
}
