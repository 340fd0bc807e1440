//! Grades `student.c` with chosen bugs switched on, for the tests of how `grade` explains failures.
//!
//! Courses set different variants of the lab, which differ in what the program reads and prints.
//! Each constant here describes one variant as a pair: the options with which `huffman generate`
//! makes its cases, and the arguments with which `student.c` solves it.

use crate::support::*;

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

/// Words that show that a report blames the way in which trees are merged.
const MERGING_WORDS: [&str; 4] = ["merge", "join", "queue", "heaviest"];

/// The bugs that get a review, because the program crashes or prints rows of an unexpected form, or
/// because it fails only inputs of several lines.
const FLAGGED_BUGS: [&str; 4] = ["prompt footer", "bus", "free", "first-line"];

/// The compiled `student.c`, set up to solve one variant of the lab.
pub struct BuggyStudent {
    /// Holds the program as `sol`, and twelve generated cases in `cases`.
    pub scratch: Scratch,
    /// The arguments that make the program solve the variant.
    variant_arguments: &'static str,
}

impl BuggyStudent {
    /// Sets up the program and its cases for a variant such as [`CODES`].
    pub fn new([options, variant_arguments]: [&'static str; 2]) -> Self {
        let scratch = Scratch::new();
        std::os::unix::fs::symlink(compiled_student(), scratch.path.join("sol")).unwrap();
        let generate =
            format!("huffman generate --seed 7 --varied --count 12 {options} --dir cases");
        scratch.sh(&generate).assert_ok();
        Self {
            scratch,
            variant_arguments,
        }
    }

    /// Runs `huffman grade` with `options` on the program with `bugs`, a space-separated list.
    ///
    /// The bugs are passed in the environment. The report repeats the graded command, so their
    /// names could otherwise match text that a test looks for.
    pub fn grade(&self, options: &str, bugs: &str) -> CommandOutput {
        self.scratch.sh(&format!(
            "SWITCHES='{} {bugs}' huffman grade {options} ./sol",
            self.variant_arguments
        ))
    }

    /// Grades the program with `bugs` on the generated cases, and returns the report. Asserts that
    /// the report contains `expected`, and that it blames the merging only if `expected` does.
    #[track_caller]
    pub fn assert_reports(&self, bugs: &str, expected: &str) -> String {
        let run = self.grade("--dir cases", bugs);
        assert_eq!(run.status, Some(1), "{bugs}: {run:?}");
        let is_flagged = FLAGGED_BUGS.contains(&bugs);
        assert_eq!(run.rows_to_review(), usize::from(is_flagged), "{bugs}");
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
