//! `huffman grade`: runs programs on test cases and reports their marks.
//!
//! This file validates the request and sets up the grader from `tools::grade`. A grading target is
//! one program or one student's submission, and a row is the result for one target.
//!
//! - Before grading: `flags` declares the options and `options` gathers them. `targets`, `cases`,
//!   `sandbox` and `roster` find what is graded, on what, where, and whose it is.
//! - After grading: `marks` decides each final mark, and `results` delivers them, with the help of
//!   `gradebook`, `out_folder` and `feedback`.

mod cases;
mod feedback;
mod flags;
mod gradebook;
mod marks;
mod options;
mod out_folder;
mod results;
mod roster;
mod sandbox;
mod targets;

#[cfg(test)]
mod known_bug_tests;
#[cfg(test)]
mod mutant_tests;
#[cfg(test)]
mod support_for_tests;

use std::io::Write;
use std::sync::{Arc, OnceLock};
use std::thread;

use self::cases::{builtin_suite, check_run_command, load_cases, select_cases};
use self::feedback::Feedback;
use self::flags::*;
use self::options::GradeOptions;
use self::results::{grade_and_report, OutputFiles};
use self::sandbox::open_sandbox;
use self::targets::{add_submissions, operand_targets};
use crate::tools::grade::assignment::decisions::DecisionsFile;
use crate::tools::grade::assignment::history::Fact;
use crate::tools::gradebook::Gradebook;
use crate::tools::system::sandbox::Sandbox;

use self::out_folder::OutFolder;
use self::roster::Roster;
use crate::tools::cli::arguments::Arguments;
use crate::tools::cli::command::{Command, CommandStatus};
use crate::tools::cli::flag::Flag;
use crate::tools::cli::help::{long_help, OTHER_PAGE_HEADING};
use crate::tools::console::{self};
use crate::tools::error::Result;
use crate::tools::grade::cases::Case;
use crate::tools::grade::explain::checked_build::ALL_CHECKS;
use crate::tools::grade::judge::points::{Points, Scorer};
use crate::tools::grade::mode::Mode;
use crate::tools::grade::pipeline::Grader;
use crate::tools::grade::report::ClassReport;
use crate::tools::grade::run::runner::Runner;
use crate::tools::grade::run::target::GradingTarget;
use crate::tools::phrasing::printable;
use crate::tools::print::Output;
use crate::tools::submissions::workspace::BuildConfig;
use crate::tools::system::scratch::ScratchSpace;

/// `huffman grade`
pub static GRADE: Command = Command {
    name: "grade",
    summary: "Test a program or a class, and show the smallest input that fails",
    details: include_str!("../help/grade.txt"),
    operands: &["[PROGRAM...]"],
    options: &[
        ("Cases", &[&DIR, &CASE, &CASE_INPUT, &PART]),
        ("What passes", &[&IGNORE_EXTRA, &ANY_OPTIMAL, &EXACT]),
        ("Limits", &[&TIMEOUT, &MEMORY, &JOBS]),
        (OTHER_PAGE_HEADING, CLASS_FLAGS),
    ],
    run: grade,
};

/// The options that `huffman grade --help-class` explains.
#[rustfmt::skip]
const CLASS_FLAGS: &[&Flag] = &[
    &SUBMISSIONS, &FROM, &STUDENT, &BUILD, &RUN, &POINTS, &OUT, &GRADEBOOK, &COLUMN, &FEEDBACK,
    &FORMAT, &VISIBILITY, &ALLOW, &NO_SANDBOX, &HELP_CLASS,
];

/// The graders' page of the manual.
static CLASS_PAGE: Command = Command {
    summary: "Grade a class, and put the marks in the course site's gradebook",
    details: include_str!("../help/grade_class.txt"),
    options: &[("Options for graders", CLASS_FLAGS)],
    ..GRADE
};

/// Runs the command. The options, the cases of `--dir` and the output files are validated before
/// any student's program runs, so that a mistake does not waste a long grading run.
fn grade(arguments: &Arguments, out: &mut Output) -> Result<CommandStatus> {
    if arguments.has(&HELP_CLASS) {
        return CommandStatus::Done
            .after_writing(out.write_all(long_help(&[], &CLASS_PAGE).as_bytes()));
    }
    let mut options = GradeOptions::parse(arguments)?;
    let gradebook = gradebook::open(&options)?;
    if let Some(book) = &gradebook {
        options.points = Some(gradebook::points_for(book, options.points)?);
    }
    let options = &options;
    let scratch = &ScratchSpace::new()?;
    let sandbox = open_sandbox(options, scratch)?;
    let config = build_config(options, scratch, sandbox.as_ref());
    let mut targets = operand_targets(options, config)?;
    // Dropping the download deletes its unpacked files, so it must live until grading ends.
    let _download = match &options.submissions {
        Some(path) => Some(add_submissions(
            &mut targets,
            path,
            options,
            config,
            gradebook.as_ref(),
        )?),
        None => None,
    };
    grade_targets(out, &targets, gradebook, config, options)
}

/// Returns the settings for building submissions.
fn build_config<'a>(
    options: &'a GradeOptions,
    scratch: &'a ScratchSpace,
    sandbox: Option<&'a Arc<Sandbox>>,
) -> BuildConfig<'a> {
    BuildConfig {
        scratch,
        sandbox,
        time: options.timeout,
        memory: options.memory,
        build: options.build.as_deref(),
        run: options.run.as_deref(),
        checks: "",
    }
}

/// Loads the cases, prepares the output files, and then grades the `targets`.
fn grade_targets(
    out: &mut Output,
    targets: &[GradingTarget],
    gradebook: Option<Gradebook>,
    config: BuildConfig,
    options: &GradeOptions,
) -> Result<CommandStatus> {
    let cases = match &options.dir {
        Some(folder) => load_cases(folder, options)?,
        None => Vec::new(),
    };
    if let Some(line) = config.run {
        check_run_command(line, &cases, config)?;
    }
    let roster = Roster::new(targets, gradebook)?;
    let mut folder = None;
    if let (Some(path), Some(submissions)) = (&options.out, &options.submissions) {
        let opened = folder.insert(OutFolder::open(path, submissions, roster.book.as_ref())?);
        roster.read_decisions(&DecisionsFile::read(path)?, &mut opened.history)?;
        if let (Some(_), Some(points)) = (&roster.book, options.points) {
            opened
                .history
                .observe(Fact::Column, "points", &points.total().to_string());
        }
    }
    let feedback = match &options.feedback {
        Some(folder) => Some(Feedback::new(
            folder.clone(),
            targets,
            options.submissions.as_deref(),
        )?),
        None => None,
    };
    let checked_copy = match (targets, options.format) {
        ([target], ReportFormat::Plain) => target.with_checks(ALL_CHECKS),
        _ => None,
    };
    let files = OutputFiles {
        feedback,
        roster,
        folder,
    };
    thread::scope(|scope| {
        // Compile the checked copy meanwhile, so that a student hardly waits longer for it.
        if let (Some(copy), 2..) = (&checked_copy, options.jobs) {
            let _ = thread::Builder::new().spawn_scoped(scope, || copy.program(0));
        }
        run_grader(
            out,
            (targets, checked_copy.as_ref()),
            cases,
            config,
            files,
            options,
        )
    })
}

/// Sets up the grader for the `targets` and runs it. If there are no `cases`, it uses built-in ones.
fn run_grader(
    out: &mut Output,
    (targets, checked_copy): (&[GradingTarget], Option<&GradingTarget>),
    mut cases: Vec<Case>,
    config: BuildConfig,
    files: OutputFiles,
    options: &GradeOptions,
) -> Result<CommandStatus> {
    let runner = &Runner {
        scratch: config.scratch,
        timeout: options.timeout,
        memory_limit: options.memory,
        rule: options.rule,
        asks_for_stack: false,
        hash_seed: 0,
    };
    // Without `--dir` there is exactly one target, and the built-in cases are chosen to suit it.
    let mut builtin = None;
    if cases.is_empty() {
        let suite = builtin_suite(&targets[0], runner, options)?;
        cases = select_cases(suite.cases()?, options)?;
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

    let cases = &cases;
    let grader = Grader {
        runner,
        config,
        cases,
        // `--case` asks for that one case and nothing else.
        tries_fresh_input: options.case.is_none(),
        fresh_cases: OnceLock::new(),
        prices_each_list: matches!(options.points, Some(Points::PerPart { .. })),
        jobs: if hangs { 1 } else { options.jobs },
        mode,
    };
    // With `--out` there are always points, because a decision is given in points. A run without the
    // gradebook keeps the full marks that it had, and by default each case is worth 1.
    let default_points = files.folder.as_ref().map(|folder| {
        Points::parse(folder.history.value(Fact::Column, "points"))
            .unwrap_or(Points::Total(cases.len() as f64))
    });
    let points = options.points.or(default_points);
    let report = ClassReport {
        cases,
        rule: options.rule,
        mode,
        is_case_named: options.case.is_some(),
        points,
        scorer: Scorer::new(cases, points),
    };
    grade_and_report(
        out,
        &grader,
        (targets, checked_copy),
        &report,
        files,
        options,
    )
}
