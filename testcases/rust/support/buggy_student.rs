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
pub struct BuggyStudent(pub Scratch, &'static str);

impl BuggyStudent {
    pub fn new([options, arguments]: [&'static str; 2]) -> Self {
        let scratch = Scratch::new();
        std::os::unix::fs::symlink(student(), scratch.0.join("student")).unwrap();
        let generate =
            format!("huffman generate --seed 7 --varied --count 12 {options} --dir cases");
        scratch.sh(&generate).ok();
        Self(scratch, arguments)
    }

    /// The report on the student with `faults`, under a name that gives none of them away.
    pub fn grade(&self, options: &str, faults: &str) -> CommandOutput {
        self.0.write(
            "s",
            format!("exec \"${{0%/*}}\"/student {} {faults}", self.1),
        );
        self.0.sh(&format!("huffman grade {options} 'sh ./s'"))
    }

    /// Asserts that `grade`, with its built-in cases, gives `behaviour` as a cause of every failure
    /// that it replayed.
    #[track_caller]
    pub fn proves(&self, faults: &str, behaviour: &str) -> String {
        let run = self.grade("", faults);
        let is_named = run.out.contains(&format!("as if {behaviour}"));
        assert!(
            run.status == Some(1) && is_named && run.out.contains("in all "),
            "{} {faults}: {run:?}",
            self.1
        );
        assert_fits_a_screen(&run.out);
        run.out
    }

    /// Asserts that the report holds `words`, and blames the merging only if they do.
    #[track_caller]
    pub fn tells(&self, faults: &str, words: &str) -> String {
        let run = self.grade("--dir cases", faults);
        assert_eq!(
            (run.status, &*run.err_but_for_review()),
            (Some(1), ""),
            "{faults}: {}",
            run.out
        );
        assert!(
            run.out.contains(words),
            "{faults}: no {words:?} in: {}",
            run.out
        );
        assert_fits_a_screen(&run.out);
        // Where an output has several causes, each is named; this is about the one that leads.
        let lead = run.out.split("Or, for the output").next().unwrap();
        assert_eq!(
            blames_merging(lead),
            blames_merging(words),
            "{faults}: {}",
            run.out
        );
        run.out
    }
}

pub fn blames_merging(report: &str) -> bool {
    MERGING.iter().any(|word| report.contains(word))
}
