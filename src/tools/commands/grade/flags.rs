//! Declares the command-line options of `huffman grade`. `options.rs` gathers their values.

use std::path::PathBuf;
use std::time::Duration;

use crate::lab::Part;
use crate::tools::cli::flag::{
    path_value, text_value, CustomValue, Flag, IntegerValue, OneOf, Switch,
};
use crate::tools::commands::freqs_and_codes::PARTS;
use crate::tools::commands::input_options::INPUT_KINDS;
use crate::tools::grade::judge::points::Points;
use crate::tools::read::input::InputKind;
use crate::tools::submissions::download::sites::{Site, SITES};

pub const DIR: Flag<CustomValue<PathBuf>> = Flag::new(
    "--dir",
    "the folder of test cases (default: built-in cases)",
    path_value("D"),
);
pub const CASE: Flag<CustomValue<String>> = Flag::new(
    "--case",
    "run only the case of this name or number",
    text_value("NAME"),
);
pub const CASE_INPUT: Flag<OneOf<InputKind>> = Flag::new(
    "--input",
    "what each case's input holds (default: detected)",
    OneOf("KIND", INPUT_KINDS.split_at(INPUT_KINDS.len() - 1).0),
);
pub const PART: Flag<OneOf<Part>> = Flag::new(
    "--part",
    "with no --dir: what the program is to print",
    PARTS,
)
.conflicts_with(&[DIR.name]);
pub const SUBMISSIONS: Flag<CustomValue<PathBuf>> = Flag::new(
    "--submissions",
    "build and grade each entry of the folder or zip D",
    path_value("D"),
);
pub const FROM: Flag<OneOf<Site>> = Flag::new(
    "--from",
    "the site --submissions came from; groups files by student",
    OneOf("SITE", SITES),
);
pub const BUILD: Flag<CustomValue<String>> = Flag::new(
    "--build",
    "build each submission with this shell command",
    text_value("CMD"),
);
pub const RUN: Flag<CustomValue<String>> = Flag::new(
    "--run",
    "run each submission with this shell command",
    text_value("CMD"),
);
pub const IGNORE_EXTRA: Flag<Switch> = Flag::new(
    "--ignore-extra",
    "forgive prompts, headings, blank lines and colour",
    Switch,
);
pub const ANY_OPTIMAL: Flag<Switch> = Flag::new(
    "--any-optimal",
    "forgive other tie-breaking, swapped bits and row order",
    Switch,
);
pub const EXACT: Flag<Switch> = Flag::new(
    "--exact",
    "compare exact bytes, the exit status, and any .err file",
    Switch,
)
.conflicts_with(&[ANY_OPTIMAL.name, IGNORE_EXTRA.name]);
pub const TIMEOUT: Flag<CustomValue<Duration>> = Flag::new(
    "--timeout",
    "time limit for one run, in seconds (default 10)",
    CustomValue("S", "a number of seconds above 0", |text| {
        let limit = Duration::try_from_secs_f64(text.to_str()?.parse().ok()?).ok();
        limit.filter(|limit| !limit.is_zero())
    }),
);
pub const MEMORY: Flag<IntegerValue> = Flag::new(
    "--memory",
    "MiB of address space for one run (Linux only)",
    IntegerValue("MIB", 1..=1 << 24),
);
pub const ALLOW: Flag<CustomValue<PathBuf>> = Flag::new(
    "--allow",
    "let builds and programs read PATH too (may be repeated)",
    path_value("PATH"),
)
.repeatable();
pub const NO_SANDBOX: Flag<Switch> = Flag::new(
    "--no-sandbox",
    "let builds and programs do anything that you can",
    Switch,
)
.conflicts_with(&[ALLOW.name]);
pub const JOBS: Flag<IntegerValue> = Flag::new(
    "--jobs",
    "builds or runs at a time (default: one for each core)",
    IntegerValue("N", 1..=1024),
);
pub const FEEDBACK: Flag<CustomValue<PathBuf>> = Flag::new(
    "--feedback",
    "write each program's report and failing input to folder D",
    path_value("D"),
);
pub const OUT: Flag<CustomValue<PathBuf>> = Flag::new(
    "--out",
    "keep a class's marks, decisions and feedback in folder D",
    path_value("D"),
)
.conflicts_with(&[FEEDBACK.name]);
pub const STUDENT: Flag<CustomValue<String>> = Flag::new(
    "--student",
    "grade only this student of --submissions, in full",
    text_value("NAME"),
)
.conflicts_with(&[OUT.name]);
pub const HELP_CLASS: Flag<Switch> = Flag::new("--help-class", "print this page", Switch);
pub const GRADEBOOK: Flag<CustomValue<PathBuf>> = Flag::new(
    "--gradebook",
    "copy the site's exported gradebook, with the marks in it",
    path_value("FILE"),
);
pub const COLUMN: Flag<CustomValue<String>> = Flag::new(
    "--column",
    "the gradebook column to fill (its name, or a prefix)",
    text_value("NAME"),
);
pub const POINTS: Flag<CustomValue<Points>> = Flag::new(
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
pub enum ReportFormat {
    Plain,
    Csv,
    Tap,
    Gradescope,
}

#[rustfmt::skip]
pub const FORMAT: Flag<OneOf<ReportFormat>> = Flag::new("--format", "how to print the results", OneOf("FORMAT", &[
    ("plain", "a line for each program, then first failures (default)", ReportFormat::Plain),
    ("csv", "a header, then a row for each program", ReportFormat::Csv),
    ("tap", "TAP 13, with a test for each run", ReportFormat::Tap),
    ("gradescope", "results.json for one program", ReportFormat::Gradescope),
]));

#[rustfmt::skip]
pub const VISIBILITY: Flag<OneOf<&str>> = Flag::new("--visibility", "when Gradescope shows the cases and their inputs", OneOf("WHEN", &[
    ("visible", "at once (its default)", "visible"),
    ("after_due_date", "after the due date", "after_due_date"),
    ("after_published", "once the grades are published", "after_published"),
    ("hidden", "never", "hidden"),
]));
