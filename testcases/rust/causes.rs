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

fn blames_merging(report: &str) -> bool {
    MERGING.iter().any(|word| report.contains(word))
}

#[test]
fn a_slip_is_named_where_it_replays() {
    for edition in [FREQS, CODES, BOTH] {
        let lab = Lab::new(edition);
        lab.tells("inner", "inner nodes were printed");
        lab.tells("count-z", "one leaf too many");
        lab.tells("byte", "wrapped around at 256");
        // Its leaves then stand heaviest first, as a right tree's do when they are sorted.
        lab.tells(
            "heaviest",
            if edition == FREQS {
                "cannot tell which"
            } else {
                "the two heaviest trees"
            },
        );
        lab.tells("at-back", "went to the end of the queue");
        lab.tells("swapped", "0 and 1 swapped");
    }
    let (freqs, codes) = (Lab::new(FREQS), Lab::new(CODES));
    freqs.tells("by-letter", "sorted by letter");
    freqs.tells("by-weight", "sorted by weight");
    freqs.tells("plus-one", "Look at the reading, the counting");
    codes.tells("root-bit", "a bit for the root");
    codes.tells("backwards", "backwards");
    codes.tells("tree-order", "codes were printed in tree order");
    Lab::new(COUNTED).tells("tree-order", "codes were printed in tree order");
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
    let other = lab.grade("--dir cases", "weights colon").out;
    assert!(
        other.contains("passes another edition: six numbers in; codes out"),
        "{other}"
    );
    let deaf = lab.tells("deaf", "It prints the same for every input");
    assert!(
        !deaf.contains("on purpose") && !deaf.contains("It passes"),
        "{deaf}"
    );
    let random = lab.tells("random byte", "not deterministic");
    assert!(
        !random.contains("wrap") && random.contains("-fsanitize=address,undefined"),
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
            .contains("says:\n  ==1==ERROR: AddressSanitizer: heap-use"),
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
            let is_quiet = ["", "huffman: 1 row to review: sh ./s\n"].contains(&&*run.err);
            assert!(!blames_merging(&run.out) && is_quiet, "{faults}: {run:?}");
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
        .write("s", "sleep 0.2; huffman codes | head -n 5")
        .sh("huffman grade --dir cases --case 1 --timeout 0.4 'sh s'");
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
        let count = if edition == COUNTED { 47 } else { 43 };
        let right = lab.grade("", "").ok();
        assert!(
            right.starts_with(&format!("sh ./s  {count}/{count}")) && right.contains(words),
            "{right}"
        );
        assert!(lab
            .grade("", "short")
            .out
            .contains("wrapped around at 65,536"));
        let wrong = lab.grade("--format csv", "heaviest").out;
        assert!(
            !wrong.contains("edition") && wrong.contains(words),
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

#[test]
fn a_replay_names_each_place_that_can_cause_it() {
    let lab = Lab::new(SIX);
    for fault in ["right-weight", "left-weight", "twice-left"] {
        let report = lab.tells(fault, "Look at the weight that a merged tree gets");
        assert!(
            report.contains("as if") && report.contains("put back in order"),
            "{report}"
        );
    }
    let report = Lab::new(FREQS).tells("right-weight", "sorted by weight");
    assert!(
        report.contains("the weight that a merged tree gets"),
        "{report}"
    );
    Lab::new(BOTH).tells("inner-freqs", "inner nodes were printed");
    Lab::new(COUNTED).tells("inner", "inner nodes were printed");
}

#[test]
fn one_unrelated_failure_does_not_veto_a_replay() {
    let lab = Lab::new(CODES);
    lab.0
        .sh("huffman generate --thorough --part codes --dir thorough")
        .ok();
    // Two of the cases have a count above 65,535.
    let report = lab.grade("--dir thorough", "tree-order short").out;
    assert!(
        report.contains("as if the codes were printed in tree order"),
        "{report}"
    );
    assert!(
        report.contains("in 21 of 23 replayed failures; the rest fail for another reason"),
        "{report}"
    );
}

#[test]
fn what_follows_from_a_miscount_is_left_out() {
    let report = Lab::new(BOTH).tells("byte", "the frequency of A is 256, not '0'");
    assert!(!report.contains("optimum"), "{report}");
    assert!(!Lab::new(CODES).tells("byte", "wrapped").contains("optimum"));
}

#[test]
fn any_optimal_is_offered_only_if_every_case_then_passes() {
    let lab = Lab::new(SIX);
    let offer = "With --any-optimal it passes.";
    assert!(lab.grade("", "swapped").out.contains(offer));
    assert!(!lab.grade("", "twice-left").out.contains(offer));
    assert_eq!(lab.grade("--any-optimal", "twice-left").status, Some(1));
}

#[test]
fn a_fault_that_only_ties_show_is_called_so() {
    let report = Lab::new(COUNTED).grade("", "by-value").out;
    for words in [
        "fails only the small cases",
        "promises no ties",
        "\n  4 3 5 5 9\n",
    ] {
        assert!(report.contains(words), "{report}");
    }
}

#[test]
fn a_result_that_varies_is_shrunk_too() {
    let lab = Lab::new(COUNTED);
    let report = lab.grade("", "overflow").out;
    assert_fits_a_screen(&report);
    for words in [
        "when N is 63, and fails at 64.",
        "-fsanitize=address,undefined",
        "{ echo 64; seq 64 127; } | sh ./s\n",
    ] {
        assert!(report.contains(words), "{report}");
    }
}

#[test]
fn a_time_out_is_told_with_the_limit_that_was_set() {
    let lab = Lab::new(CODES);
    let report = lab.grade("--dir cases --case 1 --timeout 0.7", "hang").out;
    assert!(
        report.contains("smallest input") && report.contains("still running after 0.7 s"),
        "{report}"
    );
}

#[test]
fn a_long_case_is_made_again_by_generate() {
    let lab = Lab::new(COUNTED);
    // It is right but for this one input, so nothing smaller fails.
    lab.0
        .sh("huffman generate --thorough --input counted --dir thorough")
        .ok();
    let script =
        r#"cat >in; cmp -s in "${0%/*}/thorough/4.in" || "${0%/*}"/student counted codes bare <in"#;
    let report = lab.0.write("s", script).sh("huffman grade 'sh ./s'").out;
    assert_fits_a_screen(&report);
    let command = report
        .lines()
        .last()
        .unwrap()
        .replace("sh ./s", "cmp thorough/4.in");
    assert!(command.contains("huffman generate"), "{report}");
    lab.0
        .sh(&format!(
            "export TMPDIR=$PWD; d=made; {}",
            command.replace("d=$(mktemp -d);", "")
        ))
        .ok();
}

#[test]
fn the_edition_can_be_said_and_is_asked_for_where_it_is_unsure() {
    let lab = Lab::new(BOTH);
    let deaf = lab.grade("", "deaf").out;
    assert!(deaf.contains("--input and --part"), "{deaf}");
    let codes = lab.grade("--input letters --part codes", "").out;
    assert!(
        codes.contains("in; codes out") && !codes.contains("43/43"),
        "{codes}"
    );
    lab.grade("--input text", "")
        .fails("letters, weights or counted");
    lab.grade("--dir cases --part codes", "")
        .fails("cannot be used with --dir");
    let chatter = huffman("grade pwd", "").out;
    assert!(
        chatter.contains("fits no edition") && chatter.contains("got\n  F 5        /"),
        "{chatter}"
    );
}

#[test]
fn a_command_finds_the_files_of_its_folder() {
    let scratch = Scratch::new();
    scratch
        .write("1.in", "")
        .write("1.out", "one\n")
        .write("body", "echo one\n");
    assert_eq!(
        scratch
            .sh("cp body bare; chmod +x bare; huffman grade --dir . ./bare")
            .ok(),
        "./bare  1/1\n"
    );
    if !lacks(&["javac"]) {
        let source =
            r#"class Main { public static void main(String[] a) { System.out.println("one"); } }"#;
        let run = scratch
            .write("Main.java", source)
            .sh("javac Main.java && huffman grade --dir . 'java Main'");
        assert_eq!(run.ok(), "java Main  1/1\n");
    }
}

#[test]
fn a_wrong_standard_error_gets_no_cause_from_inputs_that_expect_none() {
    let scratch = Scratch::new();
    scratch
        .write("1.in", "AABBBCDDDDEF\n")
        .write("1.err", "no Z\n");
    let run = scratch.sh("huffman <1.in >1.out 2>log; huffman grade --exact --dir . huffman");
    assert!(run.out.contains("standard error is not"), "{}", run.out);
    assert!(!run.out.contains("It passes"), "{}", run.out);
}
