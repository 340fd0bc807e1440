//! Runs a program again in ways that reveal the line of a memory error or of a hang. These runs never
//! change a mark.
//!
//! A C or C++ program is built again with sanitizers and warnings, and with a pattern in its
//! uninitialised variables, and is run on a few inputs. A program that hangs is made to print its
//! stack.

use std::path::Path;
use std::time::Duration;

use super::warnings::{find_warning, UNSET_VARIABLE};
use super::ExplainedRow;
use crate::tools::grade::cases::Case;
use crate::tools::grade::diagnostic::Diagnostic;
use crate::tools::grade::judge::{CaseResult, Failure};
use crate::tools::grade::run::runner::Runner;
use crate::tools::grade::run::select::Candidate;
use crate::tools::grade::run::target::GradingTarget;
use crate::tools::submissions::toolchains::{BuildMethod, Toolchain};
use crate::tools::system::program::Program;

/// The options of a checked build. `_GLIBCXX_ASSERTIONS` checks indices into a `std::vector`.
pub const ALL_CHECKS: &str =
    "-g -Wall -Wempty-body -fsanitize=address,undefined -ftrivial-auto-var-init=pattern -D_GLIBCXX_ASSERTIONS";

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

/// Fills new variables with a pattern, and changes nothing else.
const PATTERN_ALONE: &str = "-ftrivial-auto-var-init=pattern";

/// Makes the GNU C library fill new memory on the heap with a pattern too.
const HEAP_PATTERN: &[(&str, &str)] = &[("MALLOC_PERTURB_", "65")];

/// The time that a checked run gets, on top of ten times the time of the ordinary run. A program
/// that hangs gets only this.
const EXTRA_TIME: Duration = Duration::from_secs(1);

/// What the checked build of a program showed.
#[derive(Default)]
pub struct CheckedBuild {
    /// The first error that was found.
    pub error: Option<SourceError>,
    /// The line at which the program hangs.
    pub hang: Option<Diagnostic>,
    /// A warning that nearly always means a bug, unless `error` already says the same.
    pub warning: Option<Diagnostic>,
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
            let error = self.find_error(target, program.clone(), chosen);
            let repeats_error = |warning: &Diagnostic| {
                warning.message.contains(UNSET_VARIABLE)
                    && error
                        .as_ref()
                        .is_some_and(|error| error.diagnostic.message.contains(UNSET_VARIABLE))
            };
            let warning = find_warning(&program, self.explained.explanation.is_some())
                .filter(|warning| !repeats_error(warning));
            let hang = if error.is_none() {
                self.find_hang(&program)
            } else {
                None
            };
            Some(CheckedBuild {
                error,
                hang,
                warning,
                unchecked,
            })
        };
        check_with(target, None).or_else(|| {
            let mut options = FEWER_CHECKS.into_iter();
            options.find_map(|(checks, unchecked)| {
                check_with(&target.with_checks(checks)?, Some(unchecked))
            })
        })
    }

    /// Looks for a hang in the graded program of `target` itself, for a language with no checked build.
    pub fn check_for_hang(&self, target: &GradingTarget) -> Option<CheckedBuild> {
        self.case_that_hangs()?;
        let index = self.explained.explanation.as_ref()?.case_index;
        let program = target.program(self.explained.row.selection.chosen[index])?;
        Some(CheckedBuild {
            hang: self.find_hang(&program),
            ..CheckedBuild::default()
        })
    }

    /// Returns the smallest failing input, if the program did not finish on it.
    fn case_that_hangs(&self) -> Option<&Case> {
        let explanation = self.explained.explanation.as_ref()?;
        let (case, result) = explanation.smallest_failure(&self.explained.row, self.cases);
        // An endless loop that allocates is stopped by the limit on memory.
        let lacks_memory = result.run.error_text().contains("bad_alloc");
        (result.has_timed_out() || lacks_memory).then_some(case)
    }

    /// Runs `program` briefly on an input on which it hangs, and makes it print its stack.
    fn find_hang(&self, program: &Program) -> Option<Diagnostic> {
        let runner = Runner {
            asks_for_stack: true,
            ..*self.runner
        };
        let run = runner
            .run(program, self.case_that_hangs()?, EXTRA_TIME)
            .ok()?;
        // Java prints its stack on standard output.
        Diagnostic::of_hang(program, &[run.error, run.output].concat())
            .filter(|_| run.time > EXTRA_TIME)
    }

    /// Runs the checked `program` until it shows an error.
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
            if row.selection.chosen[index] == chosen && !row.result(index).has_timed_out() {
                runs.push((Some(index), (&self.cases[index], row.result(index))));
            }
        }
        let (diagnostic, case_index) = runs.into_iter().find_map(|(index, (case, ordinary))| {
            Some((self.find_error_on(target, &program, case, ordinary)?, index))
        })?;
        Some(SourceError {
            diagnostic,
            program,
            case_index,
        })
    }

    /// Runs the checked `program` on `case`, on which the graded one gave the `ordinary` result.
    fn find_error_on(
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
        let run = |program| {
            self.runner
                .judge(program, case, time.min(self.runner.timeout))
                .ok()
        };
        let checked = run(program)?;
        let usual_answer = ordinary.printed_answer(case);
        let has_other_wrong_answer = |result: &CaseResult| {
            result.failure == Some(Failure::WrongOutput)
                && result.printed_answer(case) != usual_answer
        };
        // A report that names no line of the student's may only mean that the sanitizer could not
        // start.
        if checked.stop.is_some() || !has_other_wrong_answer(&checked) {
            return checked.stop.filter(|stop| stop.place.is_some());
        }
        // No sanitizer sees an uninitialised value. The checked build has another allocator too, so
        // only a build with nothing but the pattern shows that the pattern changed the answer. Its
        // second run rules out a program that is simply random.
        let build_with = |checks| {
            let other = target.with_checks(checks)?;
            let same = other
                .plans()
                .flat_map(|plan| plan.programs)
                .find(|other| other.name == program.name)?;
            Some((
                other,
                Program {
                    environment: HEAP_PATTERN,
                    ..same
                },
            ))
        };
        // The program's files exist only as long as its target does.
        let (_target, filled) = build_with(PATTERN_ALONE)?;
        let [first, second] = [run(&filled)?, run(&filled)?];
        if !has_other_wrong_answer(&first)
            || first.printed_answer(case) != second.printed_answer(case)
        {
            return None;
        }
        // GCC's static analyser can often name the line. It is too slow to run on every program.
        let analysed = build_with("-fanalyzer");
        let warning = find_warning(
            analysed.as_ref().map_or(program, |(_, program)| program),
            /* has_failed */ true,
        );
        let place = warning
            .filter(|warning| warning.message.contains(UNSET_VARIABLE))
            .and_then(|warning| warning.place);
        Some(Diagnostic::new(format!("{UNSET_VARIABLE}: the answer changes when new variables are filled with a pattern."), place))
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
