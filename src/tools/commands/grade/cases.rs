//! Chooses the test cases for `grade`: those in `--dir` or the built-in ones, filtered by `--case`.

use std::path::{Path, MAIN_SEPARATOR};

use super::flags::ReportFormat;
use super::options::GradeOptions;
use crate::lab::Part;
use crate::tools::console::{self, report_warnings};
use crate::tools::error::{Error, Location, Result};
use crate::tools::grade::cases::audit::find_wrong_lines;
use crate::tools::grade::cases::builtin::{is_handout_case, BuiltinSuite};
use crate::tools::grade::cases::find::find_cases;
use crate::tools::grade::cases::Case;
use crate::tools::grade::judge::points::{count_asking_for, graded_part, Points};
use crate::tools::grade::run::detect::detect_target;
use crate::tools::grade::run::runner::Runner;
use crate::tools::grade::run::target::GradingTarget;
use crate::tools::phrasing::{format_count, quote};
use crate::tools::read::input::InputKind;
use crate::tools::submissions::build::shell::{check_command, passes_arguments};
use crate::tools::submissions::workspace::BuildConfig;
use crate::tools::system::jobs::Jobs;

/// Loads the cases in `folder`, applies `--case` and `--input`, and checks that the cases are
/// right and suit `--points` and `--any-optimal`.
pub fn load_cases(folder: &Path, options: &GradeOptions) -> Result<Vec<Case>> {
    let mut cases = select_cases(report_warnings(find_cases(folder)?), options)?;
    if let Some(kind) = options.input {
        cases
            .iter_mut()
            .try_for_each(|case| case.set_input_kind(kind))?;
    }
    audit_cases(folder, &mut cases, options.format)?;
    if let Some(Points::PerPart { freqs, codes }) = options.points {
        check_parts(
            &cases,
            [("freqs", Part::Freqs, freqs), ("codes", Part::Codes, codes)],
        )?;
    }
    if options.rule.accepts_any_optimal {
        warn_of_cases_without_checker(folder, &cases);
    }
    Ok(cases)
}

/// Records and reports the first wrong line of each of the `cases` in `folder` that has one. For
/// Gradescope that is an error, because it publishes the marks with no review.
fn audit_cases(folder: &Path, cases: &mut [Case], format: ReportFormat) -> Result<()> {
    let wrong_lines = find_wrong_lines(cases);
    for (case, wrong_line) in cases.iter_mut().zip(wrong_lines) {
        if let Some(wrong) = &wrong_line {
            let problem = format!(
                "the expected output of case {} is wrong: {}",
                quote(&case.name),
                wrong.describe()
            );
            if format == ReportFormat::Gradescope {
                let error = Error::rejected(format!("{}: {problem}", folder.display()));
                return Err(error.with_hint(
                    "correct or remove that case, since nobody reviews Gradescope's marks",
                ));
            }
            console::report(Location::whole(folder.display()).warning(format!(
                "{problem}. The marks still follow the case, but whoever fails it is flagged for review"
            )));
        }
        case.wrong_line = wrong_line;
    }
    Ok(())
}

/// Checks that points can be given by part: every case must ask for the frequencies, the codes or
/// both, and every part that is worth points must have a case. Each of `parts` holds the part's
/// name in `--points`, the part itself, and its points.
fn check_parts(cases: &[Case], parts: [(&str, Part, f64); 2]) -> Result<()> {
    let hint = "use --points N instead, which shares N points among all the cases";
    if let Some(case) = cases.iter().find(|case| graded_part(case).is_none()) {
        let reason = format!(
            "--points cannot tell whether case {} asks for frequencies or codes",
            quote(&case.name)
        );
        return Err(Error::rejected(reason).with_hint(hint));
    }
    for (name, part, points) in parts {
        if points > 0.0 && count_asking_for(cases, part) == 0 {
            let reason = format!("--points has {name}={points}, but no case asks for that part");
            return Err(Error::rejected(reason).with_hint(hint));
        }
    }
    Ok(())
}

/// Warns, once for all the `cases` of `folder`, if `--any-optimal` cannot judge some of them. It
/// judges an output with `huffman check`, which is "the checker" of a case only if it accepts that
/// case's own expected output.
fn warn_of_cases_without_checker(folder: &Path, cases: &[Case]) {
    let without_checker = Vec::from_iter(
        cases
            .iter()
            .filter(|case| !case.has_checker() && case.wrong_line.is_none()),
    );
    if let Some(first) = without_checker.first() {
        console::report(Location::whole(folder.display()).warning(format!(
            "--any-optimal cannot judge {} of the {}, such as {}, because the expected output is \
             not recognised as a Huffman code for the input. A program that fails such a case is \
             flagged for review",
            without_checker.len(),
            format_count(cases.len(), "case"),
            quote(&first.name)
        )));
    }
}

/// Chooses the built-in cases for `target`. It runs the program on a few short inputs to detect
/// which variant of the lab the program solves, among those that the options allow.
pub fn builtin_suite(
    target: &GradingTarget,
    runner: &Runner,
    options: &GradeOptions,
) -> Result<BuiltinSuite> {
    let asked_case = options.case.clone();
    let mut input = options.input;
    // The handout's cases exist only for the variant that reads letters.
    if asked_case.as_deref().is_some_and(is_handout_case) {
        input = input.or(Some(InputKind::Letters));
    }
    // Every kind of input is tried, unless the options have settled it.
    let is_possible = |kind| input.is_none() || input == Some(kind);
    // Run the detection as a job, so that a terminal shows a progress line while it lasts.
    let single_job = Jobs {
        count: 1,
        progress_label: Some("first tries of the program"),
    };
    let mut detections = single_job.run_all(1, |_| detect_target(runner, target, is_possible));
    Ok(BuiltinSuite {
        detection: detections
            .remove(0)
            .map_err(|cause| Error::io(target.name(), cause))?,
        is_input_fixed: input.is_some(),
        asked_part: options.part,
        asked_case,
    })
}

/// Keeps only the cases that `--case` selects, or all of them if it was not given. An exact name
/// takes priority over a case number, except that `14` also selects the built-in `handout-14`.
/// `cases` must not be empty.
pub fn select_cases(mut cases: Vec<Case>, options: &GradeOptions) -> Result<Vec<Case>> {
    let Some(name) = options.case.as_deref() else {
        return Ok(cases);
    };
    let range = format!(
        "the cases run from {} to {}",
        quote(&cases[0].name),
        quote(&cases[cases.len() - 1].name)
    );
    let has_exact = cases.iter().any(|case| case.name == name);
    // Built-in cases have no file path.
    let is_handouts = |case: &Case| case.path.is_none() && is_handout_case(&case.name);
    cases.retain(|case| {
        case.name == name || (case.matches_name(name) && (!has_exact || is_handouts(case)))
    });
    if cases.is_empty() {
        return Err(Error::rejected(format!("there is no case {}", quote(name))).with_hint(range));
    }
    Ok(cases)
}

/// Checks that `line`, the shell command of `--run`, can run on this machine, and that it passes
/// arguments on to the program if any of the `cases` has them.
pub fn check_run_command(line: &str, cases: &[Case], config: BuildConfig) -> Result<()> {
    if let Err(error) = check_command(line, config) {
        let reason = format!("--run: {}", error.statement().to_single_line());
        return Err(Error::rejected(reason).with_hint(format!(
            "a program in the student's folder needs .{MAIN_SEPARATOR} before its name"
        )));
    }
    match cases.iter().find(|case| !case.arguments.is_empty()) {
        Some(case) if !passes_arguments(line) => {
            let reason = format!(
                "case {} has arguments, and --run does not show where they go",
                quote(&case.name)
            );
            Err(Error::rejected(reason).with_hint("write \"$@\" after the student's program"))
        }
        _ => Ok(()),
    }
}
