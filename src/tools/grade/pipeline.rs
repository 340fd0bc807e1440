//! Drives the stages of grading in order: unpack and build each target, run it on the cases,
//! classify its mark, and explain its failures.
//!
//! A target is one program or one student's submission, and its results are a row. No row may
//! depend on another. Targets are graded in parallel for speed, so a failure that the load on the
//! machine may have caused is checked again with nothing else running.

use std::io;
use std::sync::OnceLock;

use super::cases::Case;
use super::classify::Classifier;
use super::explain::checked_build::{CheckedBuild, Checker, ALL_CHECKS};
use super::explain::{ExplainedRow, Explanation};
use super::judge::CaseResult;
use super::mode::Mode;
use super::run::cross_checks::{find_other_variant, waits_for_end_of_input};
use super::run::fresh_input::{find_failed_fresh_case, generate_fresh_cases, FreshCase};
use super::run::repeat::{repeat_failures, RepeatResult};
use super::run::row::{GradeRow, GradeStatus, ReviewReason};
use super::run::runner::Runner;
use super::run::select::{Candidate, Selection};
use super::run::target::GradingTarget;
use crate::tools::submissions::build::samples::Samples;
use crate::tools::submissions::error::{BuildError, EnvironmentError, StudentError};
use crate::tools::submissions::workspace::BuildConfig;
use crate::tools::system::jobs::Jobs;
use crate::tools::system::program::Program;

/// After this many time-outs and no pass, a program's remaining cases are not run. This keeps a
/// program that always hangs from using the whole time limit on every case.
const MAX_TIMEOUTS: usize = 3;

/// Runs one job at a time, and shows no progress.
const SEQUENTIAL: Jobs = Jobs {
    count: 1,
    progress_label: None,
};

/// The cases and the settings with which a set of targets is graded.
pub struct Grader<'a> {
    /// Runs the programs.
    pub runner: &'a Runner<'a>,
    /// The settings for building submissions.
    pub config: BuildConfig<'a>,
    /// The cases that every program is run on.
    pub cases: &'a [Case],
    /// Whether a program that passes all the `cases` is also run on a newly generated input, to
    /// catch memorised answers.
    pub tries_fresh_input: bool,
    /// The newly generated inputs, which are made when the first program needs them.
    pub fresh_cases: OnceLock<Vec<FreshCase>>,
    /// Whether `--points` gives each list its own points, so that a program may leave one out.
    pub prices_each_list: bool,
    /// The maximum number of builds and runs at a time.
    pub jobs: usize,

    /// Whether a student is testing their own program, or a grader is marking.
    pub mode: Mode<'a>,
}

impl Grader<'_> {
    /// Grades `targets`, and returns a row for each. The explanations use only the outputs on the
    /// cases. [`Self::investigate`] can improve them with further runs.
    pub fn grade(&self, targets: &[GradingTarget]) -> Vec<ExplainedRow> {
        let mut rows = self.run_targets(targets);
        let mut classifier = Classifier {
            cases: self.cases,
            rule: self.runner.rule,
            prices_each_list: self.prices_each_list,
            config: self.config,
            samples: Samples::default(),
            has_reviewer: !self.mode.is_self_test(),
        };
        classifier.classify_all(&mut rows);
        let explanations = self.all_jobs("explanations").run_all(rows.len(), |index| {
            Explanation::by_simulation(&rows[index], self.cases)
        });
        let pairs = rows.into_iter().zip(explanations);
        pairs
            .map(|(row, explanation)| ExplainedRow {
                row,
                explanation,
                checked: CheckedBuild::default(),
            })
            .collect()
    }

    /// Builds and runs all the `targets` in parallel. Then, with nothing else running, it checks
    /// that each failure is the target's own and was not caused by the other runs.
    fn run_targets(&self, targets: &[GradingTarget]) -> Vec<GradeRow> {
        let is_parallel = self.jobs > 1 && targets.len() * self.cases.len() > 1;
        let (outer, inner) = self.split_jobs(targets.len());
        let first_runs = outer.run_all(targets.len(), |index| {
            let times_full = self.runner.scratch.poll_full_count();
            let row = self.run_target(&targets[index], inner);
            let disk_was_full = self.runner.scratch.poll_full_count() > times_full;
            // Keep a build only if its failures may have to be repeated, because the builds of a
            // whole class could fill the disk.
            if disk_was_full || !row.has_any_failure() {
                targets[index].discard_build();
            }
            (row, disk_was_full)
        });
        if first_runs.iter().any(|&(_, disk_was_full)| disk_was_full) {
            targets.iter().for_each(GradingTarget::discard_build);
        }

        let mut rows = Vec::new();
        for (target, (row, disk_was_full)) in targets.iter().zip(first_runs) {
            let lacked_space = disk_was_full && row.passed() < self.cases.len();
            rows.push(if !is_parallel {
                self.check_repeatability(target, row)
            } else if lacked_space || self.may_be_from_load(target, &row) {
                target.discard_build();
                self.check_repeatability(target, self.run_target(target, SEQUENTIAL))
            } else {
                row
            });
            // A single target keeps its build, which `investigate` would otherwise have to redo.
            if targets.len() > 1 || disk_was_full {
                target.discard_build();
            }
        }
        rows
    }

    /// Returns whether the load from other builds and runs may have caused a failure in `row`.
    ///
    /// Failed cases are repeated to find out. A failed build can only be checked by building again,
    /// so a build error that may have affected the result is always suspect.
    fn may_be_from_load(&self, target: &GradingTarget, row: &GradeRow) -> bool {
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
        let were_parallel = true;
        let change = repeat_failures(self.runner, (target, row), self.cases, were_parallel);
        !matches!(change, Ok(RepeatResult::SameFailure))
    }

    /// Repeats some failed cases of a `row` that was run with nothing else running. If one of them
    /// now passes, the row is marked as nondeterministic.
    fn check_repeatability(&self, target: &GradingTarget, mut row: GradeRow) -> GradeRow {
        let were_parallel = false;
        match repeat_failures(self.runner, (target, &row), self.cases, were_parallel) {
            Ok(change) => row.is_nondeterministic = change == RepeatResult::NowPasses,
            Err(cause) => row.errors.push(cause.into()),
        }
        row
    }

    /// Splits the available jobs between two levels. Returns the jobs for working through the
    /// targets, and the jobs for running the cases of each target.
    fn split_jobs(&self, targets: usize) -> (Jobs, Jobs) {
        if targets == 1 {
            return (SEQUENTIAL, self.all_jobs("runs"));
        }
        let count = (self.jobs / targets).max(1);
        (
            self.all_jobs("rows"),
            Jobs {
                count,
                ..SEQUENTIAL
            },
        )
    }

    /// Returns all the available jobs, with `progress_label` as the label of the progress display.
    fn all_jobs(&self, progress_label: &'static str) -> Jobs {
        Jobs {
            count: self.jobs,
            progress_label: Some(progress_label),
        }
    }

    /// Builds `target` and runs its programs. The row that is returned is not classified yet.
    fn run_target(&self, target: &GradingTarget, jobs: Jobs) -> GradeRow {
        let mut row = GradeRow {
            name: target.name().to_owned(),
            site_record: target.site_record(),
            ..GradeRow::default()
        };
        let result = self.run_plans(target, &mut row, jobs);
        if let Err(cause) = result.and_then(|()| self.cross_check(&mut row)) {
            row.errors.push(cause.into());
        }
        row
    }

    /// Adds the programs of each build plan (one way to build the submission) to `row`, with their
    /// results. It stops early once every case passes after a designated plan: the student's own
    /// Makefile or `Cargo.toml`, or the grader's `--build` or `--run`.
    fn run_plans(&self, target: &GradingTarget, row: &mut GradeRow, jobs: Jobs) -> io::Result<()> {
        for mut plan in target.plans() {
            let answers =
                |other: &Candidate| other.is_designated && other.prints_answer(self.cases);
            if plan.errors.iter().any(BuildError::is_compile_error)
                && row.candidates.iter().any(answers)
            {
                // Sources that build with their Makefile often do not build without it.
                plan.errors.retain(|error| !error.is_compile_error());
            }
            row.errors.append(&mut plan.errors);
            row.toolchains.append(&mut plan.toolchains);
            row.fingerprint += &plan.fingerprint;
            row.names_forbidden_folder |= plan.names_forbidden_folder;
            for program in plan.programs {
                row.candidates.push(Candidate {
                    results: self.run_all_cases(&program, jobs, self.timeout_allowance(target))?,
                    program,
                    is_from_manifest: plan.is_from_manifest,
                    is_designated: plan.is_designated,
                });
            }
            row.selection = Selection::choose_among(&row.candidates, self.cases);
            if plan.is_designated && row.passed() == self.cases.len() {
                break;
            }
        }
        Ok(())
    }

    /// Makes the extra runs that look for problems that the cases cannot show, and records the
    /// results in `row`. These runs never change the mark.
    fn cross_check(&self, row: &mut GradeRow) -> io::Result<()> {
        if self.mode.is_self_test() {
            // The result only leads to a remark, so an I/O error here is ignored.
            let waits = waits_for_end_of_input(self.runner, row, self.cases);
            row.waits_for_end_of_input = waits.unwrap_or(false);
        } else if row.passed() == self.cases.len() && self.tries_fresh_input {
            let fresh = self
                .fresh_cases
                .get_or_init(|| generate_fresh_cases(self.cases));
            row.failed_fresh_case = find_failed_fresh_case(self.runner, row, self.cases, fresh)?;
        } else if !(self.prices_each_list && row.missing_list().is_some()) {
            row.other_variant = find_other_variant(self.runner, row, self.cases)?;
        }
        Ok(())
    }

    /// Returns how many time-outs without a pass a program of `target` is allowed before its
    /// remaining cases are skipped.
    fn timeout_allowance(&self, target: &GradingTarget) -> usize {
        match self.mode {
            // The program already timed out on all three inputs that were used to detect its
            // variant. Those had a shorter time limit, so it gets one chance with the full limit.
            mode if mode.is_known_to_hang() => 1,
            // A ready program that is graded on the user's own cases is run on all of them.
            Mode::Marking if !target.is_submission() => usize::MAX,
            _ => MAX_TIMEOUTS,
        }
    }

    /// Runs `program` on each case, and returns the results in the order of the cases. Which cases
    /// are skipped after too many time-outs does not depend on the number of parallel jobs.
    fn run_all_cases(
        &self,
        program: &Program,
        jobs: Jobs,
        max_timeouts: usize,
    ) -> io::Result<Vec<CaseResult>> {
        let slots: Vec<OnceLock<CaseResult>> = self.cases.iter().map(|_| OnceLock::new()).collect();
        let runs = jobs.run_all(slots.len(), |index| {
            if index < cases_to_run(slots.iter().map_while(OnceLock::get), max_timeouts) {
                let case = &self.cases[index];
                let result = self.runner.judge(program, case, self.runner.timeout)?;
                slots[index].get_or_init(|| result);
            }
            Ok(())
        });
        runs.into_iter().collect::<io::Result<()>>()?;
        let mut results: Vec<CaseResult> =
            slots.into_iter().map_while(OnceLock::into_inner).collect();
        // Parallel jobs may have run cases beyond the cut-off. Drop those results.
        results.truncate(cases_to_run(results.iter(), max_timeouts));
        results.resize_with(self.cases.len(), CaseResult::not_run);
        Ok(results)
    }

    /// Improves the explanation of each failing row by running its program on more inputs. A failing
    /// program also gets a checked build, and so does a single target that comes with
    /// its `checked_copy`.
    pub fn investigate(
        &self,
        targets: &[GradingTarget],
        rows: &mut [ExplainedRow],
        checked_copy: Option<&GradingTarget>,
    ) {
        let explanations = self.all_jobs("explanations").run_all(rows.len(), |index| {
            let explanation = self.explain_by_experiment(&targets[index], &rows[index]);
            targets[index].discard_build();
            explanation
        });
        for (row, explanation) in rows.iter_mut().zip(explanations) {
            if explanation.is_some() {
                row.explanation = explanation;
            }
        }
        let checks = self
            .all_jobs("checked builds")
            .run_all(rows.len(), |index| {
                let checker = Checker {
                    runner: self.runner,
                    cases: self.cases,
                    explained: &rows[index],
                };
                let has_failed =
                    rows[index].explanation.is_some() || rows[index].row.is_nondeterministic;
                let mut checked = match checked_copy {
                    Some(copy) => checker.check(copy),
                    None if has_failed => targets[index]
                        .with_checks(ALL_CHECKS)
                        .and_then(|copy| checker.check(&copy)),
                    None => None,
                };
                if checked.is_none() {
                    checked = checker.check_for_hang(&targets[index]);
                    targets[index].discard_build();
                }
                checked
            });
        for (row, checked) in rows.iter_mut().zip(checks) {
            row.checked = checked.unwrap_or_default();
        }
    }

    /// Explains a failing row by running its program on new inputs. Returns `None` if that is not
    /// possible or would show nothing.
    fn explain_by_experiment(
        &self,
        target: &GradingTarget,
        explained: &ExplainedRow,
    ) -> Option<Explanation> {
        let row = &explained.row;
        if let GradeStatus::ToReview(ReviewReason::NothingRan | ReviewReason::OtherVariant(_)) =
            row.status
        {
            return None;
        }
        // A program that timed out on every input during detection, and passes no case, would only
        // time out again.
        if self.mode.is_known_to_hang() && row.passed() == 0 {
            return None;
        }
        let index = explained.explanation.as_ref()?.case_index;
        let program = target.program(row.selection.chosen[index])?;
        Explanation::by_experiment(row, self.cases, index, self.runner, &program)
    }
}

/// Returns how many cases a program should be run on, given its results on the `first` cases.
///
/// If it reaches `max_timeouts` time-outs before its first pass, the count ends at that case.
/// Otherwise there is no limit, and the result is `usize::MAX`.
fn cases_to_run<'o>(first: impl Iterator<Item = &'o CaseResult>, max_timeouts: usize) -> usize {
    let mut timeouts = 0;
    for (result, count) in first.zip(1..) {
        timeouts += usize::from(result.has_timed_out());
        if result.passes() {
            break;
        } else if timeouts == max_timeouts {
            return count;
        }
    }
    usize::MAX
}
