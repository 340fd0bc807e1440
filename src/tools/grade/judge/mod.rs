//! Decides whether a run of a program passes its case, and if not, in what way it fails.
//!
//! `split` divides the output into frequencies, codes and extra text, and `compare` matches those
//! against the expected output. This file turns that comparison into a [`CaseResult`], and `points`
//! says what the result is worth.

pub mod compare;
pub mod points;
pub mod split;

#[cfg(test)]
mod tests;

use std::time::Duration;

use self::compare::{decode_bom, Comparison, PassRule, LISTS};
use super::cases::Case;
use super::diagnostic::Diagnostic;
use crate::lab::Part;
use crate::tools::check::simulate::PrintedAnswer;
use crate::tools::lines::lines;
use crate::tools::system::supervise::{FinishedRun, Termination};

/// The number of bytes of standard error that are kept for a report. Of standard output, this much
/// is kept beyond twice the expected size. The limit keeps a whole class's results small.
const KEPT_BYTES: usize = 16 << 10;

/// The ways to fail a case.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Failure {
    /// A wrong or unreadable answer.
    WrongOutput,
    /// An optimal answer, but not the expected one.
    OtherAnswer,
    /// The expected answer, but not printed as expected.
    OtherLayout,
    /// The expected lines, with text around them that `--ignore-extra` forgives.
    ExtraText,
    /// One list is right, and this other one is not printed at all.
    MissingList(Part),
    /// Nothing but white space on standard output.
    NoOutput,
    /// Under `--exact`: the expected lines, but not the expected bytes.
    WrongWhiteSpace,
    /// Under `--exact`: the expected output, but another exit status.
    WrongStatus,
    /// Under `--exact`: the expected output, but another standard error.
    WrongStandardError,
    Crashed,
    TimedOut,
    /// The program was stopped for printing too much.
    TooMuchOutput,
    CannotStart,
    /// The case was skipped, because the program had timed out too often or there was no program.
    NotRun,
}

impl Failure {
    /// Returns whether the program printed the right values, and fails only because of their
    /// layout, its exit status or its standard error.
    pub fn has_right_values(self) -> bool {
        matches!(
            self,
            Self::OtherLayout
                | Self::ExtraText
                | Self::WrongWhiteSpace
                | Self::WrongStatus
                | Self::WrongStandardError
        )
    }
}

/// The result of one run. Long output is truncated, so that a whole class's results fit in memory.
pub struct CaseResult {
    /// How the run fails, or `None` if it passes.
    pub failure: Option<Failure>,
    /// How the output compares with the expected one. Nothing agrees if the program did not exit by
    /// itself.
    pub comparison: Comparison,
    /// The lists that earn their own points although the run may fail the case as a whole.
    pub right_lists: Vec<Part>,
    /// The run. Only the start of a long output, and both ends of a long standard error, are kept.
    /// An output that equals the expected one is dropped, so use [`Self::output`] to read it.
    pub run: FinishedRun,
    /// The size of standard output in bytes, before truncation.
    pub output_size: usize,
    /// Where the language says that the program stopped, whether or not the run passes.
    pub stop: Option<Diagnostic>,
}

impl CaseResult {
    /// Returns the result of a case that was skipped.
    pub fn not_run() -> Self {
        Self {
            failure: Some(Failure::NotRun),
            comparison: Comparison::default(),
            right_lists: Vec::new(),
            run: FinishedRun {
                termination: Termination::Exited(0),
                output: Vec::new(),
                error: Vec::new(),
                time: Duration::ZERO,
            },
            output_size: 0,
            stop: None,
        }
    }

    /// Judges `run` against `case`, and keeps only as much of its output as a report needs.
    pub fn from_run(mut run: FinishedRun, case: &Case, rule: PassRule) -> Self {
        let comparison = match run.termination {
            Termination::Exited(_) => Comparison::new(&run.output, case),
            _ => Comparison::default(),
        };
        let failure = find_failure(&run, &comparison, case, rule);
        let ends_well = find_wrong_ending(&run, case, rule).is_none();
        let mut right_lists = LISTS.to_vec();
        right_lists.retain(|&list| ends_well && comparison.passes_list(list, case, rule));
        let output_size = run.output.len();
        run.output.truncate(2 * case.output.len() + KEPT_BYTES);
        if failure.is_none() && run.output == case.output {
            run.output.clear();
        }
        if run.error.len() > KEPT_BYTES {
            run.error
                .drain(KEPT_BYTES / 2..run.error.len() - KEPT_BYTES / 2);
        }
        run.output.shrink_to_fit();
        run.error.shrink_to_fit();
        Self {
            failure,
            comparison,
            right_lists,
            run,
            output_size,
            stop: None,
        }
    }

    /// Returns whether the run passes its case.
    pub fn passes(&self) -> bool {
        self.failure.is_none()
    }

    /// Checks whether the run was stopped at its time limit.
    pub fn has_timed_out(&self) -> bool {
        self.failure == Some(Failure::TimedOut)
    }

    /// Returns whether an error stopped the program before it had printed all the lines of `case`.
    pub fn has_stopped_halfway(&self, case: &Case) -> bool {
        self.stop.is_some()
            && !self.passes()
            && lines(&self.run.output).count() < lines(&case.output).count()
    }

    /// Returns whether the run would pass `case` under `rule`, which must be at least as forgiving
    /// as the rule that it was judged by.
    pub fn would_pass(&self, case: &Case, rule: PassRule) -> bool {
        self.passes() || (!rule.is_exact && self.comparison.passes(case, rule))
    }

    /// Returns the frequencies and codes that the program printed on `case`, if they can be read.
    pub fn printed_answer(&self, case: &Case) -> Option<PrintedAnswer> {
        if self.comparison.whole.has_same_lines {
            return case.spec()?.judge(&case.output)?.printed;
        }
        self.comparison.verdict.as_ref()?.printed.clone()
    }

    /// Returns the program's complete output on `case`, or `None` if the program did not exit by
    /// itself or the output was truncated.
    pub fn output<'a>(&'a self, case: &'a Case) -> Option<&'a [u8]> {
        match self.run.termination {
            Termination::Exited(_) if self.passes() && self.run.output.is_empty() => {
                Some(&case.output)
            }
            Termination::Exited(_) if self.run.output.len() == self.output_size => {
                Some(&self.run.output)
            }
            _ => None,
        }
    }
}

/// Returns the way in which `run` fails `case` under `rule`, or `None` if it passes. `comparison`
/// describes the run's output.
fn find_failure(
    run: &FinishedRun,
    comparison: &Comparison,
    case: &Case,
    rule: PassRule,
) -> Option<Failure> {
    match run.termination {
        Termination::Exited(_) => {}
        Termination::Crashed(_) => return Some(Failure::Crashed),
        Termination::TimedOut { .. } => return Some(Failure::TimedOut),
        Termination::OutputLimitExceeded => return Some(Failure::TooMuchOutput),
        Termination::NotStarted(_) => return Some(Failure::CannotStart),
    }
    if comparison.passes(case, rule) {
        return find_wrong_ending(run, case, rule);
    }
    // Python and Java report an uncaught exception like this, and it may have cut the output short.
    let has_thrown = run.exit_status() != Some(case.status) && !run.error.is_empty();
    Some(
        match (comparison.missing_list(case, rule), &comparison.verdict) {
            _ if comparison.whole.has_same_lines => Failure::WrongWhiteSpace,
            _ if lines(&decode_bom(&run.output)).next().is_none() => Failure::NoOutput,
            _ if comparison.whole.has_same_rows => Failure::ExtraText,
            (Some(list), _) if !has_thrown => Failure::MissingList(list),
            (_, Some(verdict)) if verdict.is_right() => Failure::OtherLayout,
            (_, Some(verdict)) if verdict.is_optimal() => Failure::OtherAnswer,
            _ => Failure::WrongOutput,
        },
    )
}

/// Under `--exact`, compares the exit status and standard error of `run` with those of `case`.
fn find_wrong_ending(run: &FinishedRun, case: &Case, rule: PassRule) -> Option<Failure> {
    match &case.expected_stderr {
        _ if !rule.is_exact => None,
        _ if run.exit_status() != Some(case.status) => Some(Failure::WrongStatus),
        Some(expected) if *expected != run.error => Some(Failure::WrongStandardError),
        _ => None,
    }
}
