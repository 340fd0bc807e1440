//! What `grade` says of programs with the mistakes that students make, and what it must not say.

use crate::random::Random;
use crate::support::*;

/// Each edition's options for `generate`, and the arguments that make `student.c` solve it.
const FREQS: [&str; 2] = ["--part freqs", "freqs"];
const CODES: [&str; 2] = ["--part codes", "codes"];
const BOTH: [&str; 2] = ["--part both", ""];
const SIX: [&str; 2] = [
    "--input weights --part codes --format colon",
    "weights codes colon",
];
const COUNTED: [&str; 2] = [
    "--input counted --part codes --format bare",
    "counted codes bare",
];

/// Words with which a report would blame the merging.
const MERGING: [&str; 4] = ["merge", "join", "queue", "heaviest"];

/// The compiled student, and twelve varied cases of an edition.
struct Lab(Scratch, &'static str);

impl Lab {
    fn new([options, arguments]: [&'static str; 2]) -> Self {
        let scratch = Scratch::new();
        std::os::unix::fs::symlink(student(), scratch.0.join("student")).unwrap();
        let generate =
            format!("huffman generate --seed 7 --varied --count 12 {options} --dir cases");
        scratch.sh(&generate).ok();
        Self(scratch, arguments)
    }

    /// The report on the student with `faults`, under a name that gives none of them away.
    fn grade(&self, options: &str, faults: &str) -> Run {
        self.0.write(
            "s",
            format!("exec \"${{0%/*}}\"/student {} {faults}", self.1),
        );
        self.0.sh(&format!("huffman grade {options} 'sh ./s'"))
    }

    /// Asserts that the report holds `words`, and blames the merging only if they do.
    #[track_caller]
    fn tells(&self, faults: &str, words: &str) -> String {
        let run = self.grade("--dir cases", faults);
        assert_eq!(
            (run.status, &*run.err),
            (Some(1), ""),
            "{faults}: {}",
            run.out
        );
        assert!(
            run.out.contains(words),
            "{faults}: no {words:?} in: {}",
            run.out
        );
        assert_eq!(
            blames_merging(&run.out),
            blames_merging(words),
            "{faults}: {}",
            run.out
        );
        run.out
    }
}

fn blames_merging(report: &str) -> bool {
    MERGING.iter().any(|word| report.contains(word))
}

#[test]
fn a_slip_is_named_where_it_replays() {
    for edition in [FREQS, CODES, BOTH] {
        let lab = Lab::new(edition);
        lab.tells("inner", "inner nodes are printed");
        lab.tells("count-z", "one leaf too many");
        lab.tells("byte", "wrap around at 256");
        // Its leaves then stand heaviest first, as a right tree's do when they are sorted.
        lab.tells(
            "heaviest",
            if edition == FREQS {
                "cannot tell which"
            } else {
                "the two heaviest trees"
            },
        );
        lab.tells("at-back", "goes to the end of the queue");
        lab.tells("swapped", "0 and 1 swapped");
    }
    let (freqs, codes) = (Lab::new(FREQS), Lab::new(CODES));
    freqs.tells("by-letter", "sorted by letter");
    freqs.tells("by-weight", "sorted by weight");
    freqs.tells("plus-one", "Mend the counting");
    codes.tells("root-bit", "a bit for the root");
    codes.tells("backwards", "backwards");
    codes.tells("tree-order", "codes are right, but in tree order");
    Lab::new(COUNTED).tells("tree-order", "codes are right, but in tree order");
}

#[test]
fn faults_of_printing_are_told_as_they_are() {
    for edition in [FREQS, CODES, BOTH] {
        let lab = Lab::new(edition);
        for (fault, words) in [
            ("line-end", "a seventh symbol, a line end or a blank"),
            ("colour", "holds colour codes"),
            ("no-gap", "gap between each symbol and its value is missing"),
        ] {
            assert!(!lab.tells(fault, words).contains("inner nodes"));
        }
    }
}

#[test]
fn experiments_show_when_a_fault_comes() {
    let lab = Lab::new(CODES);
    lab.tells("first-line", "when the letters are on one line");
    lab.tells(
        "thousand",
        "when there are 1,000 letters, and fails at 1,001.",
    );
    lab.tells(
        "crash-on-long",
        "when there are 200 letters, and fails at 201.",
    );
    lab.tells(
        "signed-byte",
        "when one letter occurs 127 times, and fails at 128.",
    );
    lab.tells(
        "weights colon",
        "passes another edition of the lab: six numbers in; codes out",
    );
    let deaf = lab.tells("deaf", "It prints the same for every input");
    assert!(
        !deaf.contains("on purpose") && !deaf.contains("It passes"),
        "{deaf}"
    );
    let random = lab.tells("random byte", "not deterministic");
    assert!(
        !random.contains("wrap") && !random.contains("smallest"),
        "{random}"
    );
    Lab::new(SIX).tells("unsorted", "when it is sorted");
    Lab::new(SIX).tells("byte", "when the largest weight is 255, and fails at 256.");
}

#[test]
fn with_no_proof_there_are_only_facts() {
    let report = Lab::new(CODES)
        .grade("--dir cases --any-optimal", "skip-one")
        .out;
    assert!(
        report.contains("above the optimum") && !blames_merging(&report),
        "{report}"
    );
    assert!(
        report.contains("expected   got") && report.contains("  <\n"),
        "{report}"
    );
    assert!(!report.contains("on purpose"), "{report}");
}

#[test]
fn a_slip_that_fits_only_some_cases_is_not_named() {
    let lab = Lab::new(CODES);
    let script = "in=$(cat); echo \"$in\" | \"${0%/*}\"/student codes $([ ${#in} -gt 500 ] || echo heaviest)";
    lab.0.write("s", script);
    for format in ["plain", "csv"] {
        let run = lab.0.sh(&format!(
            "huffman grade --dir cases --format {format} 'sh ./s'"
        ));
        assert!(
            run.status == Some(1) && !blames_merging(&run.out),
            "{run:?}"
        );
    }
}

#[test]
fn a_crash_has_its_signal_and_its_telling_lines() {
    let lab = Lab::new(CODES);
    lab.tells("bus", "SIGBUS");
    assert!(!lab
        .tells("free", "free(): invalid pointer")
        .contains("exception"));
    let sanitized = "{ echo ====; echo ==1==ERROR: AddressSanitizer: heap-use-after-free; seq 60; } >&2; exit 1";
    let run = lab
        .0
        .write("s", sanitized)
        .sh("huffman grade --dir cases 'sh s'");
    assert!(
        run.out
            .contains("says:\n    ==1==ERROR: AddressSanitizer: heap-use"),
        "{run:?}"
    );
}

#[test]
fn a_program_that_merges_rightly_is_never_told_that_it_does_not() {
    let reading = [
        "",
        "first-line",
        "thousand",
        "deaf",
        "lose-last",
        "double-a",
        "line-end",
        "count-z",
        "byte",
        "signed-byte",
        "plus-one",
    ];
    let printing = [
        "",
        "",
        "",
        "tree-order",
        "by-letter",
        "by-weight",
        "shifted",
        "lose-row",
        "inner",
        "backwards",
        "root-bit",
        "colour",
        "no-gap",
        "prompt",
    ];
    let (mut random, mut failed) = (Random::new(16), 0);
    for edition in [FREQS, CODES, BOTH, SIX, COUNTED] {
        let lab = Lab::new(edition);
        for _ in 0..16 {
            let faults = [&reading[..], &printing]
                .map(|all| all[random.below(all.len())])
                .join(" ");
            let case = format!("--format tap --case {}", 1 + random.below(12));
            let run = lab.grade(
                &format!("--dir cases {}", ["", &case][random.below(2)]),
                &faults,
            );
            assert!(
                !blames_merging(&run.out) && run.err.is_empty(),
                "{faults}: {run:?}"
            );
            failed += usize::from(run.status == Some(1));
        }
    }
    assert!(failed > 50, "{failed}");
}

#[test]
fn the_smallest_input_is_small_has_no_tie_and_fails_again() {
    let lab = Lab::new(CODES);
    for (fault, most_bytes) in [
        ("double-a", 70),
        ("first-line", 70),
        ("thousand", 1200),
        ("byte", 300),
    ] {
        let report = lab
            .grade(&format!("--dir cases --feedback {fault}"), fault)
            .out;
        let input = lab.0.sh(&format!("cat {fault}/sh_s.in")).ok();
        assert!(
            input.len() <= most_bytes && !huffman("steps", &input).ok().contains("tie"),
            "{input}"
        );
        assert_eq!(lab.0.sh(&format!("cat {fault}/sh_s.txt")).ok(), report);
        let line = report
            .split("To run it again:\n")
            .nth(1)
            .unwrap()
            .lines()
            .next()
            .unwrap();
        assert_eq!(lab.0.sh(&line.replace("sh ./s", "cat")).ok(), input);
        assert_ne!(lab.0.sh(line).ok(), huffman("codes", &input).ok());
    }
    lab.grade("--dir cases --feedback byte", "")
        .fails("already exists");
}

#[test]
fn the_search_is_bounded_and_says_so() {
    let lab = Lab::new(CODES);
    let run = lab
        .0
        .write("s", "sleep 1; echo A 0")
        .sh("huffman grade --dir cases --case 1 'sh s'");
    assert!(
        run.out.starts_with("sh s  0/1") && run.out.contains("stopped early"),
        "{run:?}"
    );
}

#[test]
fn a_student_needs_no_cases() {
    for (edition, words) in [
        (FREQS, "letters A-F up to Z in; frequencies out"),
        (CODES, "letters A-F up to Z in; codes out"),
        (BOTH, "frequencies and then codes out"),
        (SIX, "six numbers in; codes out, in rows such as 'A:0'"),
        (
            COUNTED,
            "N and N numbers in; codes out, in rows such as '0'",
        ),
    ] {
        let lab = Lab::new(edition);
        let right = lab.grade("", "").ok();
        assert!(
            right.starts_with("sh ./s  24/24") && right.contains(words),
            "{right}"
        );
        assert!(lab.grade("", "short").out.contains("wrap around at 65,536"));
        let wrong = lab.grade("--format csv", "heaviest").out;
        assert!(
            wrong.contains("fits no edition") && wrong.contains(words),
            "{wrong}"
        );
    }
    let report = Lab::new(COUNTED).grade("", "char-index").out;
    assert!(
        report.contains("when N is 63, and fails at 64."),
        "{report}"
    );
}

#[test]
fn nothing_is_said_of_the_edition_of_a_program_that_never_ran() {
    let report = huffman("grade ./not-there", "").out;
    assert!(
        report.contains("cannot be started") && !report.contains("edition"),
        "{report}"
    );
}

#[test]
fn ignore_extra_forgives_chatter_and_nothing_else() {
    for edition in [FREQS, CODES, BOTH, COUNTED] {
        let lab = Lab::new(edition);
        for options in ["--ignore-extra", "--any-optimal"] {
            lab.grade(&format!("--dir cases {options}"), "prompt footer")
                .ok();
        }
        lab.grade("--dir cases --ignore-extra", "colour").ok();
        for fault in ["swapped", "inner", "lose-row by-weight"] {
            let run = lab.grade(
                "--dir cases --ignore-extra --format csv",
                &format!("prompt {fault}"),
            );
            assert_eq!(run.status, Some(1), "{fault}");
        }
        lab.tells("prompt footer", "With --ignore-extra it passes.");
    }
}
