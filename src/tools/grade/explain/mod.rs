//! Finds the cause of a program's failure, where one can be proved.
//!
//! In go a graded row and its cases. Out comes an [`Explanation`], which never changes the mark.
//! Students change whatever a report blames, so a cause is named only with one of three proofs:
//!
//! - Simulation: a solution with a known bug, or with another convention such as another rule for
//!   ties, prints the same answers as the program. This file does that, and is the one to read
//!   first.
//! - Experiment: the program is run on new inputs, and one change makes the failure come or go.
//!   `shrink` chooses these inputs, and `trials` runs them within a budget.
//! - The language: a sanitizer, the stack of a program that hangs, or the compiler names a line.
//!   `checked_build` makes those runs, and `warnings` reads the compiler's warnings.
//!
//! `symptoms` describes a single failed run, whether or not its cause is known.

pub mod checked_build;
mod shrink;
pub mod symptoms;
pub mod trials;
mod warnings;

use self::checked_build::CheckedBuild;
use self::shrink::Shrinker;
use self::trials::{Finding, Trials};
use super::run::row::GradeRow;
use super::run::runner::Runner;
use crate::lab::Part;
use crate::tools::check::cause::Cause;
use crate::tools::check::simulate::PrintedAnswer;
use crate::tools::check::solved_problem::SolvedProblem;
use crate::tools::grade::cases::Case;
use crate::tools::grade::judge::{CaseResult, Failure};
use crate::tools::system::program::Program;

/// The number of failed runs from which candidate causes are collected. Collecting them simulates
/// every known bug, so it is done only for the first few. Each candidate is then tested on all the
/// runs.
const FAILURES_SAMPLED: usize = 3;

/// A case, and a program's result on it.
type Evidence<'a> = (&'a Case, &'a CaseResult);

/// A classified row, with the explanation of its failure.
pub struct ExplainedRow {
    /// The results and their status.
    pub row: GradeRow,
    /// This is `None` if the row fails no case, has no program, or has no mark.
    pub explanation: Option<Explanation>,
    /// What a checked build showed. It is empty if none was made.
    pub checked: CheckedBuild,
}

/// What is known of why a program fails.
#[derive(Default)]
pub struct Explanation {
    /// The index of the case to report: the first failed case that `simulation` explains, or else
    /// the first failed case.
    pub case_index: usize,
    /// The causes whose simulation reproduces the program's output, if there are any.
    pub simulation: Option<Simulation>,
    /// Other facts that the runs have shown, such as the size at which the program starts to fail.
    pub findings: Vec<Finding>,
    /// The extra inputs that were tried, with the program's results on them.
    pub trials: Vec<(Case, CaseResult)>,
    /// The index in `trials` of the smallest failing input, if that is no larger than the case's.
    pub smallest: Option<usize>,
}

/// Causes whose simulation reproduces a program's answer on every run that it passes, and on most
/// runs that it fails.
pub struct Simulation {
    /// The causes, of which there is at least one. They explain equally many failures.
    pub causes: Vec<Cause>,
    /// The number of failed cases that the first cause explains.
    pub explained: usize,
    /// The number of failed cases on which the cause could be simulated.
    pub failed: usize,
}

impl Explanation {
    /// Explains the failure of `row` from its existing results, without running the program again.
    /// Returns `None` if the row has no mark, or fails no case that is right.
    pub fn by_simulation(row: &GradeRow, cases: &[Case]) -> Option<Self> {
        if !row.has_mark() {
            return None;
        }
        // A student must not be told to print the output of a case that is itself wrong.
        let mut runs = row.runs(cases);
        let mut explanation = Self {
            case_index: runs
                .position(|(case, result)| !result.passes() && case.wrong_line.is_none())?,
            ..Self::default()
        };
        explanation.find_cause(row, cases);
        Some(explanation)
    }

    /// Explains why `program` fails `cases[index]`, by running it on further inputs. Returns `None`
    /// if that case does not allow such trials.
    pub fn by_experiment(
        row: &GradeRow,
        cases: &[Case],
        index: usize,
        runner: &Runner,
        program: &Program,
    ) -> Option<Self> {
        let evidence = collect_evidence(row, cases, index);
        let trials = Trials::new(
            runner,
            program,
            (&cases[index], row.result(index)),
            &evidence,
        )?;
        let Trials {
            findings,
            runs: made,
            smallest,
            ..
        } = Shrinker::search(trials, &evidence);
        let mut explanation = Self {
            case_index: index,
            simulation: None,
            findings,
            trials: made,
            smallest,
        };
        if !explanation.findings.contains(&Finding::Varies) {
            explanation.find_cause(row, cases);
        }
        Some(explanation)
    }

    /// Looks for a cause in the results of the cases and the trials together, and records it. If
    /// one is found, the reported case and input are changed to ones that the cause explains.
    fn find_cause(&mut self, row: &GradeRow, cases: &[Case]) {
        let case_runs = collect_evidence(row, cases, self.case_index);
        let mut all = case_runs.clone();
        all.extend(self.trials.iter().map(|(case, result)| (case, result)));
        if has_constant_output(&all) {
            self.findings = vec![Finding::SameOutput];
            return;
        }
        let causes = best_causes(&all);
        let is_explained = |run: Evidence| {
            !run.1.passes()
                && causes
                    .first()
                    .is_some_and(|&cause| explains_run(cause, run))
        };
        // A cause that fits only the extra inputs does not explain the marks that were lost.
        let explained = case_runs.iter().filter(|&&run| is_explained(run)).count();
        if explained == 0 {
            let mut failed = all.iter().filter(|(_, result)| !result.passes());
            if failed.all(|(case, _)| case.has_ties())
                && all.iter().any(|(case, _)| !case.has_ties())
            {
                self.findings.push(Finding::OnlyWithTies);
            }
            return;
        }
        let failed = case_runs
            .iter()
            .filter(|(case, result)| !result.passes() && can_simulate(case));
        self.simulation = Some(Simulation {
            causes: causes.clone(),
            explained,
            failed: failed.count(),
        });
        // The input that is shown must be one that the cause explains.
        if let Some(index) =
            (0..cases.len()).find(|&index| is_explained((&cases[index], row.result(index))))
        {
            self.case_index = index;
        }
        if self
            .smallest
            .is_some_and(|trial| !is_explained(all[case_runs.len() + trial]))
        {
            self.smallest = None;
        }
    }

    /// Returns whether a cause was proved, by simulation or by experiment.
    pub fn has_cause(&self) -> bool {
        let is_cause =
            |finding: &Finding| !matches!(finding, Finding::StoppedEarly | Finding::OnlyWithTies);
        self.simulation.is_some() || self.findings.iter().any(is_cause)
    }

    /// Returns whether the failed `result` on `case` describes a wrong tree that may be the fault
    /// itself, and does not merely follow from a proved cause elsewhere in the program.
    pub fn may_be_in_tree(&self, case: &Case, result: &CaseResult) -> bool {
        let (Some(verdict), Some(spec)) = (&result.comparison.verdict, case.spec()) else {
            return false;
        };
        if verdict.other_code.is_none() {
            return verdict.other_order.is_some();
        } else if let Some(simulation) = &self.simulation {
            return simulation.causes[0].changes_tree();
        }
        // If the layout or the length of the letters matters, they were probably miscounted, which
        // a program that prints only codes does not show.
        let hides_counts =
            spec.variant.part == Part::Codes && spec.variant.input.message_kind().is_some();
        !(hides_counts && self.has_cause())
    }

    /// Returns the smallest known failing input of `row`, with the program's result on it.
    pub fn smallest_failure<'a>(&'a self, row: &'a GradeRow, cases: &'a [Case]) -> Evidence<'a> {
        match self.smallest {
            Some(index) => (&self.trials[index].0, &self.trials[index].1),
            None => (&cases[self.case_index], row.result(self.case_index)),
        }
    }
}

/// Returns all the graded runs of the program that is graded on the case at `index`.
fn collect_evidence<'a>(row: &'a GradeRow, cases: &'a [Case], index: usize) -> Vec<Evidence<'a>> {
    let chosen = &row.selection.chosen;
    let mut evidence = Vec::new();
    for (other, result) in row.results().enumerate() {
        let is_usable =
            result.failure != Some(Failure::NotRun) && cases[other].wrong_line.is_none();
        if chosen[other] == chosen[index] && is_usable {
            evidence.push((&cases[other], result));
        }
    }
    evidence
}

/// Returns whether every run printed the same non-empty output, although the cases have different
/// inputs and expect different outputs.
fn has_constant_output(evidence: &[Evidence]) -> bool {
    let (first_case, first) = evidence[0];
    let output = first.output(first_case);
    let is_always_same = first.stop.is_none()
        && output.is_some_and(|bytes| !bytes.is_empty())
        && evidence
            .iter()
            .all(|(case, result)| result.output(case) == output);
    let cases_differ = evidence
        .iter()
        .any(|(case, _)| case.output != first_case.output && case.input != first_case.input);
    is_always_same && cases_differ && first_case.spec().is_some()
}

/// Returns whether causes can be simulated on `case`. Its problem must be known. A case that has
/// ties and accepts any optimal answer is excluded, because the program may break those ties in any
/// way.
fn can_simulate(case: &Case) -> bool {
    case.spec().is_some() && !(case.accepts_any_optimal && case.has_ties())
}

/// Returns the solved problem of a run and the answer that the program printed, if the two can be
/// compared with a simulation.
fn parsed_answer<'a>((case, result): Evidence<'a>) -> Option<(&'a SolvedProblem, PrintedAnswer)> {
    if !can_simulate(case) || result.has_stopped_halfway(case) {
        return None;
    }
    Some((&case.spec()?.solved, result.printed_answer(case)?))
}

/// Returns whether simulating `cause` reproduces the answer of `run`, while a solution without it
/// does not.
fn explains_run(cause: Cause, run: Evidence) -> bool {
    parsed_answer(run).is_some_and(|(solved, printed)| cause.explains(solved, &printed))
}

/// Returns the causes that explain the most failures. A cause must reproduce the answer of every
/// run that passes, and of at least three quarters of the failed runs that finished with some
/// output.
fn best_causes(evidence: &[Evidence]) -> Vec<Cause> {
    let mut passed = Vec::new();
    let mut failed = Vec::new();
    let mut failure_count = 0;
    for &(case, result) in evidence {
        if result.passes() {
            passed.extend(parsed_answer((case, result)));
        } else if can_simulate(case) && result.output(case).is_some_and(|output| !output.is_empty())
        {
            failed.extend(parsed_answer((case, result)));
            failure_count += 1;
        }
    }
    let mut best = Vec::new();
    let mut most_explained = usize::div_ceil(3 * failure_count, 4);
    for (solved, printed) in failed.iter().take(FAILURES_SAMPLED) {
        for cause in Cause::find_all(solved, printed) {
            let explained = failed
                .iter()
                .filter(|(solved, answer)| cause.explains(solved, answer))
                .count();
            let fits_passed_runs = || {
                passed
                    .iter()
                    .all(|(solved, answer)| cause.reproduces(solved, answer))
            };
            if explained < most_explained || !fits_passed_runs() {
                continue;
            } else if explained > most_explained {
                best.clear();
                most_explained = explained;
            }
            best.push(cause);
        }
    }
    best
}
