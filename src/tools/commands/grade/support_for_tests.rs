//! Grades the simulated student with chosen bugs switched on, as `huffman grade` would a program.
//!
//! Courses set different variants of the lab, which differ in what the program reads and prints.
//! Each constant here describes one variant as a pair: the options with which `huffman generate`
//! makes its cases, and the switches with which the student solves it.

use std::ffi::OsString;
use std::io::BufWriter;

use super::*;
use crate::tools::cli::parse::{parse, Action};
use crate::tools::commands::{dispatch, COMMANDS};
use crate::tools::console::SHOWN;
use crate::tools::grade::run::student_for_tests::simulated_program;

/// Reads letters, and prints their frequencies.
pub const FREQS: [&str; 2] = ["--part freqs", "freqs"];
/// Reads letters, and prints their codes.
pub const CODES: [&str; 2] = ["--part codes", "codes"];
/// Reads letters, and prints their frequencies and then their codes.
pub const BOTH: [&str; 2] = ["--part both", ""];
/// Reads six weights, and prints codes in rows such as `A:0`.
pub const SIX_WEIGHTS: [&str; 2] = [
    "--input weights --part codes --format colon",
    "weights codes colon",
];
/// Reads N and then N weights, and prints codes without symbols.
pub const COUNTED: [&str; 2] = [
    "--input counted --part codes --format bare",
    "counted codes bare",
];

/// The notice that the student's row needs a review.
pub const REVIEW_NOTICE: &str = "huffman: 1 row to review: ./sol\n";

/// Words that show that a report blames the way in which trees are merged.
const MERGING_WORDS: [&str; 4] = ["merge", "join", "queue", "heaviest"];

/// The bugs that get a review, because the program prints rows of an unexpected form.
#[rustfmt::skip]
const FLAGGED_BUGS: [&str; 7] = [
    "inner", "inner-freqs", "count-z", "colour", "no-gap", "tree-order", "line-end",
];

/// The exit status, standard output and standard error that `huffman grade` would have had.
#[derive(Debug)]
pub struct Graded {
    pub status: u8,
    pub out: String,
    pub err: String,
}

/// The simulated student, set up to solve one variant of the lab.
pub struct BuggyStudent {
    /// Holds the folders of cases.
    scratch: ScratchSpace,
    /// The switches that make the student solve the variant.
    variant: &'static str,
}

impl BuggyStudent {
    /// Sets up the student for a variant such as [`CODES`], with twelve cases in the folder `cases`.
    pub fn new([options, variant]: [&'static str; 2]) -> Self {
        let scratch = ScratchSpace::new().unwrap();
        let student = Self { scratch, variant };
        student.generate(&format!(
            "--seed 7 --varied --count 12 {options} --dir cases"
        ));
        student
    }

    /// Splits a command line, and puts the folder that follows `--dir` in the scratch space.
    fn words(&self, line: &str) -> Vec<OsString> {
        let mut words = Vec::from_iter(line.split_whitespace().map(OsString::from));
        if let Some(index) = words.iter().position(|word| word == "--dir") {
            words[index + 1] = self.scratch.path().join(&words[index + 1]).into();
        }
        words
    }

    /// Runs `huffman generate` with `options`.
    pub fn generate(&self, options: &str) {
        let words = self.words(&format!("generate {options}"));
        dispatch(words, &mut BufWriter::new(&mut Vec::new())).unwrap();
    }

    /// Grades the student with `bugs`, a space-separated list. `options` are those of `grade`.
    pub fn grade(&self, options: &str, bugs: &str) -> Graded {
        let words = self.words(&format!("grade --jobs 1 {options} ./sol"));
        let Ok(Action::Run(_, arguments)) = parse(COMMANDS, words) else {
            panic!("{options}");
        };
        let options = GradeOptions::parse(&arguments).unwrap();
        let program = simulated_program(&format!("{} {bugs}", self.variant));
        let targets = vec![GradingTarget::Program(program)];
        let mut printed = Vec::new();
        SHOWN.take();
        let status = {
            let config = build_config(&options, &self.scratch, None);
            let out = &mut Output::new(&mut printed);
            grade_targets(out, &targets, None, config, &options).unwrap()
        };
        Graded {
            status: status as u8,
            out: String::from_utf8(printed).unwrap(),
            err: SHOWN.take(),
        }
    }

    /// Grades the program with `bugs` on the built-in cases, and returns the report. Asserts that
    /// the report says that the program acts "as if `behaviour`" in all the failures simulated.
    #[track_caller]
    pub fn assert_proves_cause(&self, bugs: &str, behaviour: &str) -> String {
        let run = self.grade("", bugs);
        let is_named = run.out.contains(&format!("as if {behaviour}"))
            || run.out.contains(&format!("equally be that {behaviour}"));
        assert!(
            run.status == 1 && is_named && run.out.contains("in all "),
            "{} {bugs}: {run:?}",
            self.variant
        );
        assert_fits_a_screen(&run.out);
        run.out
    }

    /// Grades the program with `bugs` on the generated cases, and returns the report. Asserts that
    /// the report contains `expected`, and that it blames the merging only if `expected` does.
    #[track_caller]
    pub fn assert_reports(&self, bugs: &str, expected: &str) -> String {
        let run = self.grade("--dir cases", bugs);
        assert_eq!(run.status, 1, "{bugs}: {run:?}");
        // Rows without symbols keep their form if they are reordered or more are added.
        let keeps_form = self.variant == COUNTED[1] && ["tree-order", "inner"].contains(&bugs);
        let is_flagged = FLAGGED_BUGS.contains(&bugs) && !keeps_form;
        assert_eq!(
            run.err,
            if is_flagged { REVIEW_NOTICE } else { "" },
            "{bugs}"
        );
        assert!(
            run.out.contains(expected),
            "{bugs}: no {expected:?} in: {}",
            run.out
        );
        assert_fits_a_screen(&run.out);
        // A report lists every bug that gives the same output. Only the first is checked here.
        let first_cause = run.out.split("It could equally be that").next().unwrap();
        assert_eq!(
            blames_merging(first_cause),
            mentions_merging(expected),
            "{bugs}: {}",
            run.out
        );
        run.out
    }
}

/// Checks whether a cause that `report` names, or the advice below it, blames the way in which trees
/// are merged. The first wrong merge is only a fact about the output, and does not count.
pub fn blames_merging(report: &str) -> bool {
    let mut lines = report.lines();
    while let Some(line) = lines.next() {
        let is_cause = line.contains("looks as if") || line.contains("equally be that");
        if is_cause && mentions_merging(&(line.to_owned() + lines.next().unwrap_or(""))) {
            return true;
        }
    }
    false
}

fn mentions_merging(text: &str) -> bool {
    MERGING_WORDS.iter().any(|word| text.contains(word))
}

/// Asserts that a report has at most 31 lines of 120 characters, and names the program at most twice.
/// Only a command or the summary of a review may be wider, because each stays on one line.
#[track_caller]
pub fn assert_fits_a_screen(report: &str) {
    let fits = |line: &str| {
        line.chars().count() <= 120 || line.contains("printf '") || line.contains("  review: ")
    };
    assert!(report.lines().all(fits), "{report}");
    assert!(
        report.lines().count() <= 31 && report.matches("./sol").count() <= 2,
        "{report}"
    );
}
