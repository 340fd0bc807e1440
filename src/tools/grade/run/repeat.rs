//! Repeats a few failed cases with nothing else running, to see whether their results change.
//!
//! Programs that run at the same time can make each other fail: they may use up the processes or
//! the memory, or share a scratch file. The exit status does not show this, but a repeat does.

use std::io;

use super::row::GradeRow;
use super::runner::Runner;
use super::target::GradingTarget;
use crate::tools::grade::cases::Case;
use crate::tools::grade::judge::{CaseResult, Failure};

/// The maximum number of cases that are repeated for one program. One case is repeated for each
/// kind of failure, and few programs fail in more ways than this.
const MAX_REPEATS: usize = 3;

/// What repeating the failed cases showed, from the least change to the most.
#[derive(Clone, PartialEq, Eq)]
pub enum RepeatResult {
    /// Every repeated case failed exactly as before.
    SameFailure,
    /// A case failed again, but with different output or in another way.
    OtherFailure,
    /// A case that had failed now passed.
    NowPasses,
}

/// Runs some failed cases of each program in `row` again. Nothing else may be running.
///
/// Repeating a time-out is slow. It is done only if the first runs `were_parallel`, and the program
/// got so little processor time that the other runs may have held it up.
pub fn repeat_failures(
    runner: &Runner,
    (target, row): (&GradingTarget, &GradeRow),
    cases: &[Case],
    were_parallel: bool,
) -> io::Result<RepeatResult> {
    let runner = Runner {
        hash_seed: 1,
        ..*runner
    };
    let mut change = RepeatResult::SameFailure;
    for (program_index, candidate) in row.candidates.iter().enumerate() {
        for index in cases_to_repeat(&candidate.results, cases, were_parallel) {
            let Some(program) = target.program(program_index) else {
                // A second build did not give this program, so the build itself is not repeatable.
                return Ok(RepeatResult::OtherFailure);
            };
            let again = runner.judge(&program, &cases[index], runner.timeout)?;
            if again.passes() {
                return Ok(RepeatResult::NowPasses);
            } else if !is_same_failure(&candidate.results[index], &again) {
                change = RepeatResult::OtherFailure;
            }
        }
    }
    Ok(change)
}

/// Picks one failed case for each combination of failure and exit status in `results`, and returns
/// their indices. It picks the case with the smallest input, which is the likeliest to pass.
fn cases_to_repeat(results: &[CaseResult], cases: &[Case], were_parallel: bool) -> Vec<usize> {
    let mut indices = Vec::from_iter(0..cases.len());
    indices.sort_by_key(|&index| cases[index].input.len());
    let mut seen = Vec::new();
    indices.retain(|&index| {
        let CaseResult { failure, run, .. } = &results[index];
        let needs_repeat = match failure {
            None | Some(Failure::NotRun) => false,
            Some(Failure::TimedOut) => were_parallel && !run.termination.is_cpu_bound_timeout(),
            Some(_) => true,
        };
        let failure_kind = (*failure, run.exit_status());
        let is_new = needs_repeat && !seen.contains(&failure_kind);
        if is_new {
            seen.push(failure_kind);
        }
        is_new
    });
    indices.truncate(MAX_REPEATS);
    indices
}

/// Returns whether two runs of a case failed in the same way, with the same exit status and output.
fn is_same_failure(first: &CaseResult, again: &CaseResult) -> bool {
    let status = first.run.exit_status();
    // How much a program printed before it was stopped is a matter of chance.
    let has_same_output = status.is_none() || first.run.output == again.run.output;
    first.failure == again.failure && status == again.run.exit_status() && has_same_output
}
