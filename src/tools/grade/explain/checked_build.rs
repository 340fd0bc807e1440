//! Finds the line of a memory error in a C or C++ program, by building it again with checks.
//!
//! The checked build has sanitizers and warnings, and fills uninitialised variables with a pattern.
//! It is run on a few inputs, and `diagnostics` reads what it reports. It never changes a mark.

use std::path::Path;
use std::time::Duration;

use super::diagnostics::{find_sanitizer_report, find_warning, Diagnostic, Severity};
use super::ExplainedRow;
use crate::tools::grade::cases::Case;
use crate::tools::grade::judge::compare::PassRule;
use crate::tools::grade::judge::{CaseResult, Failure};
use crate::tools::grade::run::runner::Runner;
use crate::tools::grade::run::select::Candidate;
use crate::tools::grade::run::target::GradingTarget;
use crate::tools::submissions::toolchains::{BuildMethod, Toolchain};
use crate::tools::system::program::Program;

/// The options of a checked build. `_GLIBCXX_ASSERTIONS` checks indices into a `std::vector`.
pub const ALL_CHECKS: &str =
    "-g -Wall -fsanitize=address,undefined -ftrivial-auto-var-init=pattern -D_GLIBCXX_ASSERTIONS";

/// The options to try on a compiler that rejects [`ALL_CHECKS`], each with what it cannot check.
/// GCC has had the pattern since version 12, and MinGW has no sanitizers.
#[rustfmt::skip]
const FEWER_CHECKS: [(&str, &str); 3] = [
    ("-g -Wall -fsanitize=address,undefined -D_GLIBCXX_ASSERTIONS", "uninitialised variables"),
    ("-g -Wall -ftrivial-auto-var-init=pattern", "array indices and pointers"),
    ("-g -Wall", "array indices, pointers and uninitialised variables"),
];

/// Leaks do no harm in this lab. The other settings stop at the first error, with a stack trace,
/// and stand in for the usual limit on memory.
const SANITIZER_SETTINGS: &[(&str, &str)] = &[
    (
        "ASAN_OPTIONS",
        "detect_leaks=0:handle_abort=1:hard_rss_limit_mb=1536",
    ),
    ("UBSAN_OPTIONS", "halt_on_error=1:print_stacktrace=1"),
];

/// The time that a checked run gets, on top of ten times the time of the ordinary run.
const EXTRA_TIME: Duration = Duration::from_secs(1);

/// What the checked build of a program showed.
#[derive(Default)]
pub struct CheckedBuild {
    /// The first error that was found.
    pub error: Option<SourceError>,
    /// What this machine's compiler could not check, as a plural noun phrase.
    pub unchecked: Option<&'static str>,
}

/// An error that a checked build found, and what is needed to see it again.
pub struct SourceError {
    /// What the error is, and where.
    pub diagnostic: Diagnostic,
    /// The checked program, for the build and run commands that a report suggests. Its files may have
    /// been deleted.
    pub program: Program,
    /// The index of the case that shows the error, or `None` for the smallest failing input.
    pub case_index: Option<usize>,
}

/// Makes the checked build for one student's program, and runs it.
pub struct Checker<'a> {
    /// Runs the checked program.
    pub runner: &'a Runner<'a>,
    /// The cases that the row was graded on.
    pub cases: &'a [Case],
    /// Which outputs pass a case.
    pub rule: PassRule,
    /// The row's results, and its smallest failing input if it has one.
    pub explained: &'a ExplainedRow,
}

impl Checker<'_> {
    /// Checks the graded program. `target` must have been made with [`ALL_CHECKS`]. Returns `None`
    /// if the program is not in C or C++, or cannot be built from its sources alone.
    pub fn check(&self, target: &GradingTarget) -> Option<CheckedBuild> {
        let row = &self.explained.row;
        let case_index = self
            .explained
            .explanation
            .as_ref()
            .map_or(0, |found| found.case_index);
        let chosen = *row.selection.chosen.get(case_index)?;
        let graded = &row.candidates[chosen];
        let toolchain = Toolchain::for_file(Path::new(&graded.program.name));
        if !graded.is_from_manifest && toolchain?.method != BuildMethod::Objects {
            return None;
        }
        let check_with = |target: &GradingTarget, unchecked| {
            let program = find_same_program(target, graded)?;
            let error = self.find_error(target, program, chosen);
            Some(CheckedBuild { error, unchecked })
        };
        check_with(target, None).or_else(|| {
            let mut options = FEWER_CHECKS.into_iter();
            options.find_map(|(checks, unchecked)| {
                check_with(&target.with_checks(checks)?, Some(unchecked))
            })
        })
    }

    /// Runs the checked `program` until it shows an error, and otherwise looks at its warnings.
    /// `chosen` is the index of the graded program among the row's candidates.
    fn find_error(
        &self,
        target: &GradingTarget,
        program: Program,
        chosen: usize,
    ) -> Option<SourceError> {
        let ExplainedRow {
            row, explanation, ..
        } = self.explained;
        let mut runs = Vec::new();
        if let Some(explanation) = explanation {
            runs.push((None, explanation.smallest_failure(row, self.cases)));
        }
        for index in sample_of(self.cases) {
            if row.selection.chosen[index] == chosen
                && row.result(index).failure != Some(Failure::TimedOut)
            {
                runs.push((Some(index), (&self.cases[index], row.result(index))));
            }
        }
        let first_input = runs.first()?.0;
        let mut found = runs.into_iter().find_map(|(index, (case, ordinary))| {
            Some((self.run_once(target, &program, case, ordinary)?, index))
        });
        if found.is_none() {
            // A warning can be a false alarm, so most count only if the program does fail.
            let least = if explanation.is_some() {
                Severity::Likely
            } else {
                Severity::Certain
            };
            found = find_warning(&program, least).map(|warning| (warning, first_input));
        }
        let (diagnostic, case_index) = found?;
        Some(SourceError {
            diagnostic,
            program,
            case_index,
        })
    }

    /// Runs the checked `program` on `case`, on which the graded one gave the `ordinary` result.
    fn run_once(
        &self,
        target: &GradingTarget,
        program: &Program,
        case: &Case,
        ordinary: &CaseResult,
    ) -> Option<Diagnostic> {
        let time = match ordinary.failure {
            Some(Failure::NotRun) => return None,
            Some(Failure::TimedOut) => EXTRA_TIME,
            _ => EXTRA_TIME + 10 * ordinary.run.time,
        };
        let run = || {
            let run = self
                .runner
                .run(program, case, time.min(self.runner.timeout))
                .ok()?;
            Some(CaseResult::from_run(run, case, self.rule))
        };
        let checked = run()?;
        if let Some(report) = find_sanitizer_report(program, &checked.run.error) {
            return Some(report);
        }
        // No sanitizer sees an uninitialised value, but the pattern changes the answer. The second
        // run rules out a program that is simply random.
        let answer = checked.printed_answer(case);
        let is_changed = checked.failure == Some(Failure::WrongOutput)
            && checked.run.exit_status() == Some(case.status)
            && answer != ordinary.printed_answer(case)
            && answer == run()?.printed_answer(case);
        if !is_changed {
            return None;
        }
        // GCC's static analyser can often name the line. It is too slow to run on every program.
        let analysed = target.with_checks("-fanalyzer")?;
        let mut programs = analysed.plans().flat_map(|plan| plan.programs);
        let warned = programs.find(|other| other.name == program.name);
        Some(Diagnostic::uninitialised(
            warned.as_ref().unwrap_or(program),
        ))
    }
}

/// Returns the program of the checked `target` that corresponds to the `graded` one. A Makefile
/// chooses its own names, so its program is matched by its stem, or by being the only one.
fn find_same_program(target: &GradingTarget, graded: &Candidate) -> Option<Program> {
    let mut programs = Vec::from_iter(target.plans().flat_map(|plan| plan.programs));
    let graded_name = Path::new(&graded.program.name);
    if !graded.is_from_manifest {
        programs.retain(|program| program.name == graded.program.name);
    } else if programs.len() > 1 {
        programs.retain(|program| Path::new(&program.name).file_stem() == graded_name.file_stem());
    }
    Some(Program {
        environment: SANITIZER_SETTINGS,
        // Skip the kernel's limit on memory, because the sanitizer reserves terabytes of address space.
        limits_own_memory: true,
        ..programs.into_iter().next()?
    })
}

/// Returns the indices of a few `cases`, the shortest first. Among the built-in cases, these are
/// a very long input, one with line breaks, one with an unused letter, and the handout's example.
fn sample_of(cases: &[Case]) -> Vec<usize> {
    let last = cases.len() - 1;
    let mut indices = Vec::from([1, 2, cases.len() * 3 / 4, last].map(|index| index.min(last)));
    indices.sort_by_key(|&index| (cases[index].input.len(), index));
    indices.dedup();
    indices
}
