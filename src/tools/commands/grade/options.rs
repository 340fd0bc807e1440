//! The options of `huffman grade`, and the checks for combinations that make no sense.

use std::path::{PathBuf, MAIN_SEPARATOR};
use std::thread;
use std::time::Duration;

use crate::lab::Part;
use crate::tools::cli::arguments::Arguments;
use crate::tools::cli::flag::{
    path_value, text_value, CustomValue, Flag, IntegerValue, OneOf, Switch,
};
use crate::tools::commands::freqs_and_codes::PARTS;
use crate::tools::commands::input_options::INPUT_KINDS;
use crate::tools::error::{Error, Result};
use crate::tools::grade::cases::Case;
use crate::tools::grade::judge::points::Points;
use crate::tools::grade::run::target::GradingTarget;
use crate::tools::phrasing::quote;
use crate::tools::read::input::InputKind;
use crate::tools::submissions::build::shell::{check_command, passes_arguments};
use crate::tools::submissions::download::sites::{Site, SITES};
use crate::tools::submissions::workspace::BuildConfig;
use crate::tools::system::calls::max_open_files;

/// The most files that one parallel job has open at a time. Twice this number is reserved for the
/// rest of the program.
const FILES_PER_JOB: usize = 8;

pub(super) const DIR: Flag<CustomValue<PathBuf>> = Flag::new(
    "--dir",
    "the folder of test cases (default: built-in cases)",
    path_value("D"),
);
pub(super) const CASE: Flag<CustomValue<String>> = Flag::new(
    "--case",
    "run only the case of this name or number",
    text_value("NAME"),
);
pub(super) const CASE_INPUT: Flag<OneOf<InputKind>> = Flag::new(
    "--input",
    "what each case's input holds (default: detected)",
    OneOf("KIND", INPUT_KINDS.split_at(INPUT_KINDS.len() - 1).0),
);
pub(super) const PART: Flag<OneOf<Part>> = Flag::new(
    "--part",
    "with no --dir: what the program is to print",
    PARTS,
)
.conflicts_with(&[DIR.name]);
pub(super) const SUBMISSIONS: Flag<CustomValue<PathBuf>> = Flag::new(
    "--submissions",
    "build and grade each entry of the folder or zip D",
    path_value("D"),
);
pub(super) const FROM: Flag<OneOf<Site>> = Flag::new(
    "--from",
    "the site --submissions came from; groups files by student",
    OneOf("SITE", SITES),
);
pub(super) const BUILD: Flag<CustomValue<String>> = Flag::new(
    "--build",
    "build each submission with this shell command",
    text_value("CMD"),
);
pub(super) const RUN: Flag<CustomValue<String>> = Flag::new(
    "--run",
    "run each submission with this shell command",
    text_value("CMD"),
);
pub(super) const IGNORE_EXTRA: Flag<Switch> = Flag::new(
    "--ignore-extra",
    "forgive prompts, headings, blank lines and colour",
    Switch,
);
pub(super) const ANY_OPTIMAL: Flag<Switch> = Flag::new(
    "--any-optimal",
    "forgive other tie-breaking, swapped bits and row order",
    Switch,
);
pub(super) const EXACT: Flag<Switch> = Flag::new(
    "--exact",
    "compare exact bytes, the exit status, and any .err file",
    Switch,
)
.conflicts_with(&[ANY_OPTIMAL.name, IGNORE_EXTRA.name]);
pub(super) const TIMEOUT: Flag<CustomValue<Duration>> = Flag::new(
    "--timeout",
    "time limit for one run, in seconds (default 10)",
    CustomValue("S", "a number of seconds above 0", |text| {
        let limit = Duration::try_from_secs_f64(text.to_str()?.parse().ok()?).ok();
        limit.filter(|limit| !limit.is_zero())
    }),
);
pub(super) const MEMORY: Flag<IntegerValue> = Flag::new(
    "--memory",
    "MiB of address space for one run (Linux only)",
    IntegerValue("MIB", 1..=1 << 24),
);
pub(super) const ALLOW: Flag<CustomValue<PathBuf>> = Flag::new(
    "--allow",
    "let builds and programs read PATH too (may be repeated)",
    path_value("PATH"),
)
.repeatable();
pub(super) const NO_SANDBOX: Flag<Switch> = Flag::new(
    "--no-sandbox",
    "let builds and programs do anything that you can",
    Switch,
)
.conflicts_with(&[ALLOW.name]);
pub(super) const JOBS: Flag<IntegerValue> = Flag::new(
    "--jobs",
    "builds or runs at a time (default: one for each core)",
    IntegerValue("N", 1..=1024),
);
pub(super) const FEEDBACK: Flag<CustomValue<PathBuf>> = Flag::new(
    "--feedback",
    "write each program's report and failing input to folder D",
    path_value("D"),
);
pub(super) const OUT: Flag<CustomValue<PathBuf>> = Flag::new(
    "--out",
    "keep a class's marks, decisions and feedback in folder D",
    path_value("D"),
)
.conflicts_with(&[FEEDBACK.name]);
pub(super) const STUDENT: Flag<CustomValue<String>> = Flag::new(
    "--student",
    "grade only this student of --submissions, in full",
    text_value("NAME"),
)
.conflicts_with(&[OUT.name]);
pub(super) const HELP_CLASS: Flag<Switch> = Flag::new("--help-class", "print this page", Switch);
pub(super) const GRADEBOOK: Flag<CustomValue<PathBuf>> = Flag::new(
    "--gradebook",
    "copy the site's exported gradebook, with the marks in it",
    path_value("FILE"),
);
pub(super) const COLUMN: Flag<CustomValue<String>> = Flag::new(
    "--column",
    "the gradebook column to fill (its name, or a prefix)",
    text_value("NAME"),
);
pub(super) const POINTS: Flag<CustomValue<Points>> = Flag::new(
    "--points",
    "total points for all cases, or by part: freqs=8,codes=2",
    CustomValue(
        "N",
        "a number above 0, or one for each part, as in freqs=8,codes=2",
        |text| Points::parse(text.to_str()?),
    ),
);

/// How the marks are printed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ReportFormat {
    Plain,
    Csv,
    Tap,
    Gradescope,
}

#[rustfmt::skip]
pub(super) const FORMAT: Flag<OneOf<ReportFormat>> = Flag::new("--format", "how to print the results", OneOf("FORMAT", &[
    ("plain", "a line for each program, then first failures (default)", ReportFormat::Plain),
    ("csv", "a header, then a row for each program", ReportFormat::Csv),
    ("tap", "TAP 13, with a test for each run", ReportFormat::Tap),
    ("gradescope", "results.json for one program", ReportFormat::Gradescope),
]));

#[rustfmt::skip]
pub(super) const VISIBILITY: Flag<OneOf<&str>> = Flag::new("--visibility", "when Gradescope shows the cases and their inputs", OneOf("WHEN", &[
    ("visible", "at once (its default)", "visible"),
    ("after_due_date", "after the due date", "after_due_date"),
    ("after_published", "once the grades are published", "after_published"),
    ("hidden", "never", "hidden"),
]));

/// Returns the value of `--format`, or its default.
pub(super) fn report_format(arguments: &Arguments) -> ReportFormat {
    arguments.get(&FORMAT).unwrap_or(ReportFormat::Plain)
}

/// Returns the number of parallel jobs: `--jobs` or else the number of cores, reduced if the limit
/// on open files is too low for that many.
pub(super) fn job_count(arguments: &Arguments) -> usize {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let wanted = arguments.get(&JOBS).map_or(cores, |jobs| jobs as usize);
    // Reserve two jobs' worth of files for the rest of the program, but always allow one job.
    wanted.min((max_open_files() / FILES_PER_JOB).max(3) - 2)
}

/// Checks that the options make sense together and for these `targets`, the programs or submissions
/// to grade. An option that would have no effect is an error.
pub(super) fn check_option_combinations(
    arguments: &Arguments,
    targets: &[GradingTarget],
) -> Result<()> {
    let count = targets.len();
    let format = report_format(arguments);
    let has_class = arguments.has(&SUBMISSIONS);
    let has_cases = arguments.has(&DIR);
    let builds = arguments.has(&BUILD) || arguments.has(&RUN) || arguments.has(&ALLOW);
    // Gradescope grades one student at a time, so there the built-in cases will do.
    let needs_cases = count > 1 || (has_class && format != ReportFormat::Gradescope);
    let is_labs_input = arguments.get(&CASE_INPUT).unwrap_or_default().is_lettered();
    // Each entry is a condition and the error message to give if it holds. The first match wins.
    #[rustfmt::skip]
    let checks = [
        (count == 0, "PROGRAM is missing: name one, or give --submissions D"),
        (has_class && !arguments.line.operands.is_empty(), "give either --submissions or PROGRAM, not both"),
        (!has_cases && needs_cases, "a class needs --dir D: huffman generate --help shows how to make cases. For one solution in several files, name only the file with main, or the folder"),
        (!has_cases && !is_labs_input, "with no --dir, --input can be letters, weights or counted"),
        (!has_class && arguments.has(&FROM), "--from goes with --submissions D"),
        (!has_class && arguments.has(&STUDENT), "--student goes with --submissions D"),
        (!(has_class && has_cases) && arguments.has(&OUT), "--out goes with --submissions D and --dir D"),
        (arguments.has(&GRADEBOOK) && !arguments.has(&FROM), "--gradebook needs --submissions D and --from SITE, which say whose each mark is"),
        (arguments.has(&GRADEBOOK) != arguments.has(&COLUMN), "--gradebook FILE and --column NAME go together"),
        (arguments.has(&GRADEBOOK) && !has_cases, "--gradebook needs --dir D"),
        (builds && !targets.iter().any(GradingTarget::is_submission), "--build, --run and --allow go with --submissions D, or with a PROGRAM that is a source, a folder or an archive"),
        (format == ReportFormat::Gradescope && count > 1, "--format gradescope takes one PROGRAM: a command line in quotes, or the folder of a student's files"),
        (format != ReportFormat::Gradescope && arguments.has(&VISIBILITY), "--visibility goes with --format gradescope"),
        (format == ReportFormat::Tap && arguments.has(&POINTS), "--format tap has no place for --points"),
        (!cfg!(target_os = "linux") && arguments.has(&MEMORY), "--memory works only on Linux"),
    ];
    match checks.iter().find(|(applies, _)| *applies) {
        Some((_, reason)) => Err(Error::rejected(reason)),
        None => Ok(()),
    }
}

/// Checks that `line`, the shell command of `--run`, can run on this machine, and that it passes
/// arguments on to the program if any of the `cases` has them.
pub(super) fn check_run_command(line: &str, cases: &[Case], config: BuildConfig) -> Result<()> {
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

/// Returns the value of `--points`. With `--out` there are always points, one for each of the
/// `case_count` cases by default, because a decision is given in points.
pub(super) fn points(arguments: &Arguments, case_count: usize) -> Option<Points> {
    let default = arguments
        .has(&OUT)
        .then_some(Points::Total(case_count as f64));
    arguments.get(&POINTS).or(default)
}
