//! `grade`.

use std::path::PathBuf;
use std::time::Duration;
use std::{env, thread};

use super::reading::noted;
use crate::tools::cli::command::{Command, Outcome};
use crate::tools::cli::flag::{path, Arguments, Flag, Number, OneOf, Other, Switch};
use crate::tools::error::{Error, Result};
use crate::tools::grade::cases::find_cases;
use crate::tools::grade::judge::Rule;
use crate::tools::grade::program::Program;
use crate::tools::grade::report::{self, Printer, Row};
use crate::tools::grade::runs::Plan;
use crate::tools::print::Output;

const DEFAULT_LIMIT: Duration = Duration::from_secs(10);

const DIR: Flag<Other<PathBuf>> = Flag::new("--dir", "the folder of cases (required)", path("D"));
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
.excluding(&[ANY_OPTIMAL.name]);
const TIMEOUT: Flag<Other<Duration>> = Flag::new(
    "--timeout",
    "seconds for one run (default 10)",
    Other("S", "a number of seconds above 0", |text| {
        let limit = Duration::try_from_secs_f64(text.to_str()?.parse().ok()?).ok();
        limit.filter(|limit| !limit.is_zero())
    }),
);
const JOBS: Flag<Number> = Flag::new(
    "--jobs",
    "runs at a time (default: one for each core)",
    Number("N", 1..=1024),
);

/// Each printer, and whether it can hold more than one program.
const FORMAT: Flag<OneOf<(Printer, bool)>> = Flag::new(
    "--format",
    "how to print the results",
    OneOf(
        "FORMAT",
        &[
            (
                "plain",
                "a line for each program, then first failures (default)",
                (report::plain, true),
            ),
            (
                "csv",
                "a header, then a row for each program",
                (report::csv, true),
            ),
            (
                "tap",
                "TAP 14, with a test for each run",
                (report::tap, true),
            ),
            (
                "gradescope",
                "results.json for one program, a point for each case",
                (report::gradescope, false),
            ),
        ],
    ),
);

/// `huffman grade`
pub static GRADE: Command = Command {
    name: "grade",
    summary: "Run programs on a folder of cases, and say why each fails",
    details: include_str!("help/grade.txt"),
    operands: &["PROGRAM..."],
    options: &[(
        "Options",
        &[&DIR, &ANY_OPTIMAL, &EXACT, &FORMAT, &TIMEOUT, &JOBS],
    )],
    run: grade,
};

fn grade(arguments: &Arguments, out: &mut Output) -> Result<Outcome> {
    let (print, holds_many) = arguments.get(&FORMAT).unwrap_or((report::plain, true));
    if arguments.operands.len() > 1 && !holds_many {
        let error = Error::refused("--format gradescope takes one PROGRAM");
        return Err(error.hint("quote a command line as one word: 'python3 sol.py'"));
    }
    let no_folder = || {
        Error::refused("grade needs --dir D")
            .hint("huffman generate --help shows how to make cases")
    };
    let cases = noted(find_cases(&arguments.get(&DIR).ok_or_else(no_folder)?)?);
    let here = env::current_dir().map_err(|cause| Error::io(".", cause))?;
    let programs = arguments
        .operands
        .iter()
        .map(|given| Program::new(given, &here));
    let programs = programs.collect::<Result<Vec<_>>>()?;
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let plan = Plan {
        rule: match (arguments.has(&EXACT), arguments.has(&ANY_OPTIMAL)) {
            (true, _) => Rule::Exact,
            (_, true) => Rule::AnyOptimal,
            _ => Rule::SameLines,
        },
        limit: arguments.get(&TIMEOUT).unwrap_or(DEFAULT_LIMIT),
        jobs: arguments.get(&JOBS).map_or(cores, |jobs| jobs as usize),
    };
    let verdicts = plan.grade(&programs, &cases)?;
    let rows = programs.iter().zip(verdicts.chunks(cases.len()));
    let cases = &cases;
    let rows = Vec::from_iter(rows.map(|(program, verdicts)| Row {
        program,
        cases,
        verdicts,
    }));
    Outcome::of_verdict(verdicts.iter().all(|verdict| verdict.is_ok())).after(print(out, &rows))
}
