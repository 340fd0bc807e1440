//! `huffman grade`: runs programs on test cases and reports their marks.
//!
//! This file validates the options, sets up the grader from `tools::grade`, and writes the results.
//! A grading target is one program or one student's submission, and a row is the result for one
//! target. The options are declared in `grade_options.rs`, and the cases are chosen in
//! `grade_cases.rs`.

use std::env;
use std::io::{self, Write};
use std::path::Path;
use std::sync::OnceLock;
use std::thread;
use std::time::Duration;

use super::feedback::Feedback;
use super::grade_cases::{builtin_suite, load_cases, select_cases};
use super::grade_options::*;
use super::gradebook;
use crate::tools::cli::arguments::Arguments;
use crate::tools::cli::command::{Command, CommandStatus};
use crate::tools::console::{self};
use crate::tools::error::{io_error_message, Error, Location, Result};
use crate::tools::grade::cases::Case;
use crate::tools::grade::explain::checked_build::ALL_CHECKS;
use crate::tools::grade::explain::ExplainedRow;
use crate::tools::grade::judge::compare::PassRule;
use crate::tools::grade::judge::points::{Points, Scorer};
use crate::tools::grade::mode::Mode;
use crate::tools::grade::pipeline::Grader;
use crate::tools::grade::report::class::class_warnings;
use crate::tools::grade::report::formats;
use crate::tools::grade::report::ClassReport;
use crate::tools::grade::run::row::GradeStatus;
use crate::tools::grade::run::runner::Runner;
use crate::tools::grade::run::target::GradingTarget;
use crate::tools::gradebook::Gradebook;
use crate::tools::phrasing::{format_count, printable};
use crate::tools::print::Output;
use crate::tools::submissions::download::operand::{folder_submission, submission_at};
use crate::tools::submissions::download::Download;
use crate::tools::submissions::error::{BuildError, EnvironmentError};
use crate::tools::submissions::workspace::BuildConfig;
use crate::tools::system::program::Program;
use crate::tools::system::scratch::ScratchSpace;

/// The time limit for one run when `--timeout` is not given. The option's help repeats this value.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// `huffman grade`
pub static GRADE: Command = Command {
    name: "grade",
    summary: "Test a program or a class, and show the smallest input that fails",
    details: include_str!("help/grade.txt"),
    operands: &["[PROGRAM...]"],
    options: &[
        ("Cases", &[&DIR, &CASE, &CASE_INPUT, &PART]),
        ("Submissions", &[&SUBMISSIONS, &FROM, &BUILD, &RUN]),
        ("What passes", &[&IGNORE_EXTRA, &ANY_OPTIMAL, &EXACT]),
        ("Output", &[&FORMAT, &FEEDBACK, &POINTS, &VISIBILITY]),
        ("Gradebook", &[&GRADEBOOK, &COLUMN]),
        ("Limits", &[&TIMEOUT, &MEMORY, &JOBS]),
    ],
    run: grade,
};

/// Runs the command. The options, the cases of `--dir` and the output files are validated before
/// any student's program runs, so that a mistake does not waste a long grading run.
fn grade(arguments: &Arguments, out: &mut Output) -> Result<CommandStatus> {
    let scratch = &ScratchSpace::new()?;
    let time = arguments.get(&TIMEOUT).unwrap_or(DEFAULT_TIMEOUT);
    let memory = arguments.get(&MEMORY).map(|mebibytes| mebibytes << 20);
    let runner = &Runner {
        scratch,
        timeout: time,
        memory_limit: memory,
        hash_seed: 0,
    };
    let build = arguments.get(&BUILD);
    let run = arguments.get(&RUN);
    let config = BuildConfig {
        scratch,
        time,
        memory,
        build: build.as_deref(),
        run: run.as_deref(),
        checks: "",
    };

    let mut targets = operand_targets(arguments, config)?;
    let submissions_path = arguments.get(&SUBMISSIONS);
    // Dropping the download deletes its unpacked files, so it must live until grading ends.
    let _download = match &submissions_path {
        Some(path) => Some(add_submissions(&mut targets, path, arguments, config)?),
        None => None,
    };
    check_option_combinations(arguments, &targets)?;
    let cases = match arguments.get(&DIR) {
        Some(folder) => load_cases(&folder, arguments)?,
        None => Vec::new(),
    };
    if let Some(line) = config.run {
        check_run_command(line, &cases, config)?;
    }
    let gradebook = gradebook::open(arguments, cases.len())?;
    let feedback = match arguments.get(&FEEDBACK) {
        Some(folder) => Some(Feedback::new(
            folder,
            &targets,
            submissions_path.as_deref(),
        )?),
        None => None,
    };
    let checked_copy = match (&targets[..], report_format(arguments)) {
        ([target], ReportFormat::Plain) => target.with_checks(ALL_CHECKS),
        _ => None,
    };
    let files = OutputFiles {
        feedback,
        gradebook,
    };
    thread::scope(|scope| {
        // Compile the checked copy meanwhile, so that a student hardly waits longer for it.
        if let (Some(copy), 2..) = (&checked_copy, job_count(arguments)) {
            let _ = thread::Builder::new().spawn_scoped(scope, || copy.program(0));
        }
        run_grader(
            out,
            (&targets, checked_copy.as_ref()),
            cases,
            (runner, config),
            files,
            arguments,
        )
    })
}

/// Sets up the grader for the `targets` and runs it. If there are no `cases`, it uses built-in ones.
fn run_grader(
    out: &mut Output,
    (targets, checked_copy): (&[GradingTarget], Option<&GradingTarget>),
    mut cases: Vec<Case>,
    (runner, config): (&Runner, BuildConfig),
    files: OutputFiles,
    arguments: &Arguments,
) -> Result<CommandStatus> {
    // Without `--dir` there is exactly one target, and the built-in cases are chosen to suit it.
    let mut builtin = None;
    if cases.is_empty() {
        let suite = builtin_suite(&targets[0], runner, arguments)?;
        cases = select_cases(suite.cases()?, arguments)?;
        builtin = Some(suite);
    }
    let mode = builtin.as_ref().map_or(Mode::Marking, Mode::SelfTest);
    let hangs = mode.is_known_to_hang();
    if hangs {
        console::report(format!(
            "{} did not finish on any of three short inputs. Waiting up to {} s on one case, to see if it is only slow.",
            printable(targets[0].name()),
            runner.timeout.as_secs_f32()
        ));
    }

    let rule = PassRule {
        is_exact: arguments.has(&EXACT),
        ignores_extra: arguments.has(&IGNORE_EXTRA),
        accepts_any_optimal: arguments.has(&ANY_OPTIMAL),
    };
    let cases = &cases;
    let grader = Grader {
        runner,
        config,
        cases,
        // `--case` asks for that one case and nothing else.
        tries_fresh_input: !arguments.has(&CASE),
        fresh_cases: OnceLock::new(),
        rule,
        prices_each_list: matches!(arguments.get(&POINTS), Some(Points::PerPart { .. })),
        jobs: if hangs { 1 } else { job_count(arguments) },
        mode,
    };
    let report = ClassReport {
        cases,
        rule,
        mode,
        is_case_named: arguments.has(&CASE),
        points: arguments.get(&POINTS),
        scorer: Scorer::new(cases, arguments.get(&POINTS)),
    };
    grade_and_report(
        out,
        &grader,
        (targets, checked_copy),
        &report,
        files,
        arguments,
    )
}

/// The files to write besides standard output. They have been checked, but not yet written.
struct OutputFiles {
    feedback: Option<Feedback>,
    gradebook: Option<Gradebook>,
}

/// Grades all the `targets`, prints the marks and explanations, and writes the output files.
fn grade_and_report(
    out: &mut Output,
    grader: &Grader,
    (targets, checked_copy): (&[GradingTarget], Option<&GradingTarget>),
    report: &ClassReport,
    OutputFiles {
        feedback,
        gradebook,
    }: OutputFiles,
    arguments: &Arguments,
) -> Result<CommandStatus> {
    let mut rows = grader.grade(targets);

    // Print the marks before the slow search for explanations, so that Ctrl-C cannot lose them.
    let mut written = print_marks(out, report, &rows, arguments).and_then(|()| out.flush());
    let filled = gradebook.map(|book| gradebook::fill(&book, report, &rows));
    let is_plain = report_format(arguments) == ReportFormat::Plain;
    // Investigating runs the programs again, so do it only for feedback files or a single report.
    if feedback.is_some() || (is_plain && rows.len() == 1) {
        grader.investigate(targets, &mut rows, checked_copy);
    }
    if is_plain && written.is_ok() {
        written = report
            .print_student_reports(out, &rows)
            .and_then(|()| out.flush());
    }
    let mut status = CommandStatus::from_verdict(
        rows.iter()
            .all(|explained| explained.row.passed() == report.cases.len()),
    );
    if let Some(Err(error)) = feedback.map(|feedback| feedback.write(report, &rows)) {
        console::report(error);
        status = CommandStatus::Failed;
    }
    if arguments.has(&SUBMISSIONS) {
        for warning in class_warnings(report.cases, report.rule, &rows) {
            console::report(format!("warning: {warning}"));
        }
    }
    if report_statuses(&rows) {
        status = CommandStatus::Failed;
    }
    match filled {
        Some(Ok(lines)) => console::report(lines.join("\n")),
        Some(Err(error)) => {
            console::report(error);
            status = CommandStatus::Failed;
        }
        None => {}
    }
    status.after_writing(written)
}

/// Creates a grading target for each PROGRAM operand. A source file, folder or archive becomes a
/// submission to build. Anything else is run as an executable or a command line.
fn operand_targets<'a>(
    arguments: &Arguments,
    config: BuildConfig<'a>,
) -> Result<Vec<GradingTarget<'a>>> {
    let here = env::current_dir().map_err(|cause| Error::io(".", cause))?;
    let mut targets = Vec::new();
    for given in &arguments.line.operands {
        targets.push(match submission_at(given.as_ref()) {
            Some(submission) => GradingTarget::from_submission(submission, config),
            None => GradingTarget::Program(Program::new(given, &here)?),
        });
    }
    Ok(targets)
}

/// Adds a target for each submission in the folder or archive at `path`, and fails if there is
/// none. Warns if the file names suggest that `--from`, which names the course site that they were
/// downloaded from, is missing or wrong. The caller must keep the result alive while grading.
fn add_submissions<'a>(
    targets: &mut Vec<GradingTarget<'a>>,
    path: &Path,
    arguments: &Arguments,
    config: BuildConfig<'a>,
) -> Result<Download<'a>> {
    let site = arguments.get(&FROM);
    let failed = |error| open_error(path, error);
    let download = Download::open(path, config).map_err(failed)?;
    let mut submissions = download
        .submissions(site)
        .map_err(|cause| failed(cause.into()))?;
    let is_one_gradescope_student = site.is_none()
        && submissions.len() > 1
        && report_format(arguments) == ReportFormat::Gradescope
        && path.is_dir();
    if submissions.is_empty() {
        return Err(Error::rejected(format!(
            "{} holds no submission",
            path.display()
        )));
    } else if is_one_gradescope_student {
        let notice = "Gradescope grades one student at a time, so all these files are taken as one submission";
        console::report(Location::whole(&path.to_string_lossy()).warning(notice));
        submissions = vec![folder_submission(path, path.display().to_string())];
    } else if let (None, Some(name)) = (site, download.likely_site()) {
        let warning = format!("each entry is graded as one student; to gather a download's files by student, add --from {name}");
        console::report(Location::whole(&path.to_string_lossy()).warning(warning));
    } else if site.is_some_and(|site| download.count_matching(site) == 0) {
        let mut warning = "no file name matches the site given in --from, so each file or folder is graded as one student".to_owned();
        if let Some(name) = download.likely_site() {
            warning += &format!("; they fit --from {name}");
        }
        console::report(Location::whole(&path.to_string_lossy()).warning(warning));
    }
    targets.extend(
        submissions
            .into_iter()
            .map(|submission| GradingTarget::from_submission(submission, config)),
    );
    Ok(download)
}

/// Converts an `error` from opening the submissions at `path` into an error for the user.
fn open_error(path: &Path, error: BuildError) -> Error {
    match error {
        BuildError::Environment(EnvironmentError::Io(cause)) => {
            Error::rejected(format!("{}: {}", path.display(), io_error_message(&cause)))
        }
        _ => Error::rejected(format!(
            "{}: {}",
            path.display(),
            error.statement().to_single_line()
        )),
    }
}

/// Prints the marks in the format that `--format` selects.
fn print_marks(
    out: &mut Output,
    report: &ClassReport,
    rows: &[ExplainedRow],
    arguments: &Arguments,
) -> io::Result<()> {
    match report_format(arguments) {
        ReportFormat::Plain => report.print_marks(out, rows),
        ReportFormat::Csv => formats::write_csv(out, report, rows),
        ReportFormat::Tap => formats::write_tap(out, report, rows),
        ReportFormat::Gradescope => {
            formats::write_gradescope(out, report, &rows[0], arguments.get(&VISIBILITY))
        }
    }
}

/// Reports on standard error each row that could not be graded, and then the rows that need a
/// person's review. Returns whether any row could not be graded.
fn report_statuses(rows: &[ExplainedRow]) -> bool {
    let mut has_ungraded = false;
    let mut to_review = Vec::new();
    for ExplainedRow { row, .. } in rows {
        let name = printable(&row.name);
        match &row.status {
            GradeStatus::Graded => {}
            GradeStatus::ToReview(_) => to_review.push(name),
            GradeStatus::NotGraded(error) => {
                console::report(format!(
                    "{name} is not graded. {}",
                    error.statement().lines().join("\n")
                ));
                has_ungraded = true;
            }
        }
    }
    if !to_review.is_empty() {
        console::report(format!(
            "{} to review: {}",
            format_count(to_review.len(), "row"),
            to_review.join(", ")
        ));
    }
    has_ungraded
}
