//! `grade`.

use std::io;
use std::path::PathBuf;
use std::time::Duration;
use std::{env, thread};

use super::feedback::Feedback;
use super::reading::{noted, INPUT};
use crate::tools::cli::command::{Command, Outcome};
use crate::tools::cli::flag::{path, text, Arguments, Flag, Number, OneOf, Other, Switch};
use crate::tools::console;
use crate::tools::error::{Error, Result};
use crate::tools::grade::cases::{find_cases, Case};
use crate::tools::grade::class::{Entrant, Grader, Obstacle};
use crate::tools::grade::detect::{nearest_edition, thorough_cases, TRIED};
use crate::tools::grade::formats;
use crate::tools::grade::judge::Rule;
use crate::tools::grade::program::Program;
use crate::tools::grade::report::Marks;
use crate::tools::grade::runs::Runner;
use crate::tools::print::Output;
use crate::tools::read::input::Input;
use crate::tools::spelling::{printable, quote};
use crate::tools::submissions::{find_submissions, Overrides};
use crate::tools::system::folders::is_on_path;
use crate::tools::system::supervise::Ending;

const DEFAULT_LIMIT: Duration = Duration::from_secs(10);

/// A program that is given the wrong kind of input may wait for ever.
const PROBE_LIMIT: Duration = Duration::from_secs(3);

const DIR: Flag<Other<PathBuf>> = Flag::new(
    "--dir",
    "the folder of cases (default: cases of its own)",
    path("D"),
);
const CASE: Flag<Other<String>> = Flag::new(
    "--case",
    "run only the case of this name or number",
    text("NAME"),
);
const CASE_INPUT: Flag<OneOf<Input>> = Flag::new(
    "--input",
    "what the cases hold (default: worked out)",
    INPUT.value,
);
const SUBMISSIONS: Flag<Other<PathBuf>> = Flag::new(
    "--submissions",
    "unpack, build and grade each entry of D",
    path("D"),
);
const BUILD: Flag<Other<String>> = Flag::new(
    "--build",
    "build each submission with this shell command",
    text("CMD"),
);
const RUN: Flag<Other<String>> = Flag::new(
    "--run",
    "run each submission with this shell command",
    text("CMD"),
);
const IGNORE_EXTRA: Flag<Switch> = Flag::new(
    "--ignore-extra",
    "forgive prompts, headings, footers and colour",
    Switch,
);
const ANY_OPTIMAL: Flag<Switch> = Flag::new(
    "--any-optimal",
    "pass whatever huffman check accepts",
    Switch,
);
const EXACT: Flag<Switch> = Flag::new(
    "--exact",
    "compare bytes, the exit status, and any .err",
    Switch,
)
.excluding(&[ANY_OPTIMAL.name, IGNORE_EXTRA.name]);
const TIMEOUT: Flag<Other<Duration>> = Flag::new(
    "--timeout",
    "seconds for one run (default 10)",
    Other("S", "a number of seconds above 0", |text| {
        let limit = Duration::try_from_secs_f64(text.to_str()?.parse().ok()?).ok();
        limit.filter(|limit| !limit.is_zero())
    }),
);
const MEMORY: Flag<Number> = Flag::new(
    "--memory",
    "MiB of address space for one run (Linux only)",
    Number("MIB", 1..=1 << 24),
);
const JOBS: Flag<Number> = Flag::new(
    "--jobs",
    "builds or runs at a time (default: one for each core)",
    Number("N", 1..=1024),
);
const FEEDBACK: Flag<Other<PathBuf>> = Flag::new(
    "--feedback",
    "write NAME.txt and NAME.in for each program in D",
    path("D"),
);
const POINTS: Flag<Other<f64>> = Flag::new(
    "--points",
    "scale the marks, so that all the cases are worth N",
    Other("N", "a number above 0", |text| {
        text.to_str()?
            .parse()
            .ok()
            .filter(|&points| points > 0.0 && points < 1e9)
    }),
);

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Plain,
    Csv,
    Tap,
    Gradescope,
}

#[rustfmt::skip]
const FORMAT: Flag<OneOf<Format>> = Flag::new("--format", "how to print the results", OneOf("FORMAT", &[
    ("plain", "a line for each program, then first failures (default)", Format::Plain),
    ("csv", "a header, then a row for each program", Format::Csv),
    ("tap", "TAP 13, with a test for each run", Format::Tap),
    ("gradescope", "results.json for one program", Format::Gradescope),
]));

#[rustfmt::skip]
const VISIBILITY: Flag<OneOf<&str>> = Flag::new("--visibility", "when Gradescope shows the cases and their inputs", OneOf("WHEN", &[
    ("visible", "at once (its default)", "visible"),
    ("after_due_date", "after the due date", "after_due_date"),
    ("after_published", "once the grades are published", "after_published"),
    ("hidden", "never", "hidden"),
]));

/// `huffman grade`
pub static GRADE: Command = Command {
    name: "grade",
    summary: "Test a program or a class, and show the smallest input that fails",
    details: include_str!("help/grade.txt"),
    operands: &["[PROGRAM...]"],
    options: &[
        ("Cases", &[&DIR, &CASE, &CASE_INPUT]),
        ("Submissions", &[&SUBMISSIONS, &BUILD, &RUN]),
        ("What passes", &[&IGNORE_EXTRA, &ANY_OPTIMAL, &EXACT]),
        ("Output", &[&FORMAT, &FEEDBACK, &POINTS, &VISIBILITY]),
        ("Limits", &[&TIMEOUT, &MEMORY, &JOBS]),
    ],
    run: grade,
};

fn grade(arguments: &Arguments, out: &mut Output) -> Result<Outcome> {
    let format = arguments.get(&FORMAT).unwrap_or(Format::Plain);
    let overrides = Overrides {
        build: arguments.get(&BUILD),
        run: arguments.get(&RUN),
    };
    let handed_in = arguments.get(&SUBMISSIONS);
    let submissions = handed_in
        .as_deref()
        .map(find_submissions)
        .transpose()?
        .unwrap_or_default();
    let mut entrants = programs(arguments)?;
    let names = entrants
        .iter()
        .map(|it| &*it.name)
        .chain(submissions.iter().map(|it| &*it.name));
    let names: Vec<&str> = names.collect();
    refuse_idle_options(arguments, format, names.len())?;
    let given_cases = arguments
        .get(&DIR)
        .map(|it| find_cases(&it))
        .transpose()?
        .map(noted);
    let feedback = arguments
        .get(&FEEDBACK)
        .map(|it| Feedback::new(it, &names, handed_in.as_deref()));
    let feedback = feedback.transpose()?;

    let cores = thread::available_parallelism().map_or(1, usize::from);
    let runner = &Runner::new(
        arguments.get(&TIMEOUT).unwrap_or(DEFAULT_LIMIT),
        arguments.get(&MEMORY).map(|mebibytes| mebibytes << 20),
        arguments.get(&JOBS).map_or(cores, |jobs| jobs as usize),
    )?;
    let cases = match given_cases {
        Some(cases) => cases,
        None => own_cases(runner, &mut entrants[0])?,
    };
    let cases = &narrowed(cases, arguments)?;
    let prepare = |place: usize| Ok(submissions[place].prepare(runner, &overrides));
    entrants.extend(runner.each(submissions.len(), "builds", prepare)?);
    let grader = Grader {
        runner,
        cases,
        rule: Rule {
            is_exact: arguments.has(&EXACT),
            ignores_extra: arguments.has(&IGNORE_EXTRA),
            takes_any_optimal: arguments.has(&ANY_OPTIMAL),
        },
        is_impatient: handed_in.is_some() || !arguments.has(&DIR),
        experiments: feedback.is_some() || (format == Format::Plain && entrants.len() == 1),
    };
    let rows = &grader.grade(entrants)?;

    let (points, visibility) = (arguments.get(&POINTS), arguments.get(&VISIBILITY));
    let marks = Marks {
        cases,
        rows,
        points,
        visibility,
    };
    let mut outcome = Outcome::of_verdict(rows.iter().all(|row| row.first_failure().is_none()));
    for entrant in rows.iter().map(|row| &row.entrant) {
        if let Some(Obstacle::Graders(reason)) = &entrant.obstacle {
            console::report(format!(
                "{} is not graded. {}",
                printable(&entrant.name),
                reason.trim_end()
            ));
            outcome = Outcome::Trouble;
        }
    }
    // The marks are printed even if the feedback cannot be written.
    if let Some(Err(error)) = feedback.map(|feedback| feedback.write(&marks)) {
        console::report(error);
        outcome = Outcome::Trouble;
    }
    outcome.after(match format {
        Format::Plain => marks.plain(out),
        Format::Csv => formats::csv(&marks, out),
        Format::Tap => formats::tap(&marks, out),
        Format::Gradescope => formats::gradescope(&marks, out),
    })
}

fn programs(arguments: &Arguments) -> Result<Vec<Entrant>> {
    let here = env::current_dir().map_err(|cause| Error::io(".", cause))?;
    let entrant = |given: &std::ffi::OsString| {
        let (name, programs) = (
            given.to_string_lossy().into_owned(),
            vec![Program::new(given, &here)?],
        );
        Ok(Entrant {
            name,
            programs,
            ..Entrant::default()
        })
    };
    arguments.operands.iter().map(entrant).collect()
}

/// An error for the first option that could not be honoured with `count` entrants.
fn refuse_idle_options(arguments: &Arguments, format: Format, count: usize) -> Result<()> {
    let (has_class, has_cases) = (arguments.has(&SUBMISSIONS), arguments.has(&DIR));
    let run = arguments.get(&RUN).unwrap_or_default();
    let runner = run
        .split_whitespace()
        .next()
        .filter(|word| word.chars().all(char::is_alphanumeric));
    let lacks_runner = runner.is_some_and(|word| {
        !is_on_path(word) && !["cd", "exec", "for", "if", "ulimit"].contains(&word)
    });
    #[rustfmt::skip]
    let refusals = [
        (count == 0, "PROGRAM is missing: name one, or give --submissions D"),
        (has_class && !arguments.operands.is_empty(), "--submissions stands in for the PROGRAMs"),
        (!has_cases && (has_class || count > 1), "a class needs --dir D: huffman generate --help shows how to make cases"),
        (!has_cases && arguments.has(&CASE_INPUT), "--input says what the cases of --dir hold"),
        (!has_class && (arguments.has(&BUILD) || arguments.has(&RUN)), "--build and --run go with --submissions D"),
        (lacks_runner, "--run begins with a command that is not installed here; a program of the submission's needs ./"),
        (format == Format::Gradescope && count > 1, "--format gradescope takes one PROGRAM, in quotes if it is a command line, or one submission"),
        (format != Format::Gradescope && arguments.has(&VISIBILITY), "--visibility goes with --format gradescope"),
        (format == Format::Tap && arguments.has(&POINTS), "--format tap has no place for --points"),
        (!cfg!(target_os = "linux") && arguments.has(&MEMORY), "this system cannot hold a program to --memory"),
    ];
    match refusals.iter().find(|(applies, _)| *applies) {
        Some((_, reason)) => Err(Error::refused(reason)),
        None => Ok(()),
    }
}

/// The thorough cases of the edition that the program of `entrant` is nearest to.
fn own_cases(runner: &Runner, entrant: &mut Entrant) -> Result<Vec<Case>> {
    let (program, mut failure) = (&entrant.programs[0], None);
    let mut has_started = false;
    let run = |probe: Case| {
        let run = runner.run(program, &probe, runner.time.min(PROBE_LIMIT));
        let run = run.map_err(|it| failure = Some(it)).ok()?;
        has_started |= !matches!(run.ending, Ending::NotStarted(_));
        Some(run)
    };
    let nearest = nearest_edition(run);
    let nearest = nearest.ok_or_else(|| failure.unwrap_or(io::Error::other("no run").into()))?;
    let edition = nearest.edition.describe();
    let note = if nearest.passes_some {
        format!("Its edition of the lab is taken to be: {edition}.\n")
    } else {
        let which = if nearest.is_near {
            "the nearest"
        } else {
            "the usual one"
        };
        format!("It fits no edition of the lab, and is graded on {which}: {edition}.\nTried: {TRIED}.\n")
    };
    // Nothing is known of a program that never ran.
    entrant.notes.extend(has_started.then_some(note));
    Ok(thorough_cases(nearest.edition))
}

/// `cases` after `--case` and `--input`.
fn narrowed(mut cases: Vec<Case>, arguments: &Arguments) -> Result<Vec<Case>> {
    if let Some(name) = arguments.get(&CASE) {
        let (first, last) = (quote(&cases[0].name), quote(&cases[cases.len() - 1].name));
        let is_named = cases.iter().any(|case| case.name == name);
        cases.retain(|case| {
            if is_named {
                case.name == name
            } else {
                case.is_called(&name)
            }
        });
        if cases.is_empty() {
            let error = Error::refused(format!("there is no case {}", quote(&name)));
            return Err(error.hint(format!("the cases run from {first} to {last}")));
        }
    }
    if let Some(kind) = arguments.get(&CASE_INPUT) {
        cases.iter_mut().try_for_each(|case| case.read_as(kind))?;
    }
    Ok(cases)
}
