//! `student.c` with faults planted in it, for the tests of what `grade` says.

use crate::support::*;

/// Each edition's options for `generate`, and the arguments that make `student.c` solve it.
pub const FREQS: [&str; 2] = ["--part freqs", "freqs"];
pub const CODES: [&str; 2] = ["--part codes", "codes"];
pub const BOTH: [&str; 2] = ["--part both", ""];
pub const SIX: [&str; 2] = [
    "--input weights --part codes --format colon",
    "weights codes colon",
];
pub const COUNTED: [&str; 2] = [
    "--input counted --part codes --format bare",
    "counted codes bare",
];

/// Words with which a report would blame the merging.
const MERGING: [&str; 4] = ["merge", "join", "queue", "heaviest"];

/// The compiled student, and twelve varied cases of an edition.
pub struct BuggyStudent {
    pub scratch: Scratch,
    variant_arguments: &'static str,
}

impl BuggyStudent {
    pub fn new([options, variant_arguments]: [&'static str; 2]) -> Self {
        let scratch = Scratch::new();
        std::os::unix::fs::symlink(student(), scratch.path.join("student")).unwrap();
        let generate =
            format!("huffman generate --seed 7 --varied --count 12 {options} --dir cases");
        scratch.sh(&generate).ok();
        Self {
            scratch,
            variant_arguments,
        }
    }

    /// The report on the student with `faults`, under a name that gives none of them away.
    pub fn grade(&self, options: &str, bugs: &str) -> CommandOutput {
        self.scratch.write(
            "s",
            format!(
                "exec \"${{0%/*}}\"/student {} {bugs}",
                self.variant_arguments
            ),
        );
        self.scratch
            .sh(&format!("huffman grade {options} 'sh ./s'"))
    }

    /// Asserts that `grade`, with its built-in cases, gives `behaviour` as a cause of every failure
    /// that it replayed.
    #[track_caller]
    pub fn proves(&self, bugs: &str, behaviour: &str) -> String {
        let run = self.grade("", bugs);
        let is_named = run.out.contains(&format!("as if {behaviour}"));
        assert!(
            run.status == Some(1) && is_named && run.out.contains("in all "),
            "{} {bugs}: {run:?}",
            self.variant_arguments
        );
        assert_fits_a_screen(&run.out);
        run.out
    }

    /// Asserts that the report holds `words`, and blames the merging only if they do.
    #[track_caller]
    pub fn tells(&self, bugs: &str, expected: &str) -> String {
        let run = self.grade("--dir cases", bugs);
        assert_eq!(
            (run.status, &*run.err_but_for_review()),
            (Some(1), ""),
            "{bugs}: {}",
            run.out
        );
        assert!(
            run.out.contains(expected),
            "{bugs}: no {expected:?} in: {}",
            run.out
        );
        assert_fits_a_screen(&run.out);
        // Where an output has several causes, each is named; this is about the one that leads.
        let first_cause = run.out.split("Or, for the output").next().unwrap();
        assert_eq!(
            blames_merging(first_cause),
            blames_merging(expected),
            "{bugs}: {}",
            run.out
        );
        run.out
    }
}

pub fn blames_merging(report: &str) -> bool {
    MERGING.iter().any(|word| report.contains(word))
}
