//! Tests of the extra runs that `grade` makes to explain a failure.
//!
//! `grade` shrinks a failing input to the smallest one that it can find. It also runs experiments,
//! which change one thing about the input to see whether the failure goes away. Names such as
//! `first-line` are bugs that `support/student.c` can be told to have.

use crate::support::buggy_student::*;
use crate::support::*;

#[test]
fn experiments_find_the_condition_that_triggers_a_bug() {
    let student = BuggyStudent::new(CODES);
    student.assert_reports("first-line", "when the letters are on one line");
    student.assert_reports(
        "thousand",
        "when there are 1,000 letters, and fails at 1,001.",
    );
    student.assert_reports(
        "crash-on-long",
        "when there are 200 letters, and fails at 201.",
    );
    student.assert_reports(
        "signed-byte",
        "when one letter occurs 127 times, and fails at 128.",
    );
    let other = student.grade("--dir cases", "weights colon").out;
    assert!(
        other.contains("solves another version of the lab: it reads six numbers and prints codes"),
        "{other}"
    );
    let constant_output = student.assert_reports("deaf", "It prints the same for every input");
    assert!(
        !constant_output.contains("this bug") && !constant_output.contains("It passes"),
        "{constant_output}"
    );
    let random = student.assert_reports("random byte", "not deterministic");
    assert!(
        !random.contains("wrap") && random.contains("-fsanitize=address,undefined"),
        "{random}"
    );
    BuggyStudent::new(SIX_WEIGHTS).assert_reports("unsorted", "when it is sorted");
    BuggyStudent::new(SIX_WEIGHTS)
        .assert_reports("byte", "when the largest weight is 255, and fails at 256.");
}

#[test]
fn the_shrunk_input_is_small_has_no_tie_and_reproduces_the_failure() {
    let student = BuggyStudent::new(CODES);
    for (bug, max_bytes) in [
        ("double-a", 70),
        ("first-line", 70),
        ("thousand", 1200),
        ("byte", 300),
    ] {
        let report = student
            .grade(&format!("--dir cases --feedback {bug}"), bug)
            .out;
        let input = student.scratch.sh(&format!("cat {bug}/sol.in")).assert_ok();
        assert!(
            input.len() <= max_bytes && !huffman("steps", &input).assert_ok().contains("tie"),
            "{input}"
        );
        let feedback = student
            .scratch
            .sh(&format!("cat {bug}/sol.txt"))
            .assert_ok();
        // The feedback file must match the report, apart from the first line and the rerun command.
        let body =
            |text: &str| text[text.find('\n').unwrap()..text.find("To run it").unwrap()].to_owned();
        assert_eq!(body(&feedback), body(&report));
        let line = report
            .split("To run it again:\n")
            .nth(1)
            .unwrap()
            .lines()
            .next()
            .unwrap();
        assert_eq!(
            // The rerun command must supply the shrunk input, and the program must fail on it
            // again.
            student
                .scratch
                .sh(&line.replace("./sol", "cat"))
                .assert_ok(),
            input
        );
        let rerun = student
            .scratch
            .sh(&format!("export SWITCHES='codes {bug}'; {line}"));
        assert_ne!(rerun.assert_ok(), huffman("codes", &input).assert_ok());
    }
    student
        .grade("--dir cases --feedback byte", "")
        .assert_fails("already exists");
}

#[test]
fn shrinking_stops_at_its_time_budget_and_says_so() {
    // Shrinking may take five time limits in total. This untidy input gives it seven things to try,
    // and the program uses a whole limit on each, so time runs out on a machine of any speed.
    let untidy =
        "a a a a a a a c c b b b e e e d f f f f\nf f f f f f f a a a a a a a a e b e Z abc\n";
    let scratch = Scratch::new();
    scratch.write("1.in", untidy).write("1.out", HANDOUT_CODES);
    let run = scratch.sh("huffman grade --dir . --timeout 0.05 'sleep 600'");
    assert!(
        run.out.contains("0/1") && run.out.contains("stopped early"),
        "{run:?}"
    );
}

#[test]
fn a_nondeterministic_failure_is_shrunk_too() {
    let student = BuggyStudent::new(COUNTED);
    let report = student.grade("", "overflow").out;
    let numbers = String::from_iter((64..128).map(|number| format!("{number}\\n")));
    assert_fits_a_screen(&report);
    for expected in [
        "when the number of weights is 63, and fails at 64.",
        "-fsanitize=address,undefined",
        &format!("printf '64\\n{numbers}' | ./sol\n"),
    ] {
        assert!(report.contains(expected), "{report}");
    }
}

#[test]
fn a_timeout_is_reported_with_the_configured_limit() {
    let student = BuggyStudent::new(CODES);
    let report = student
        .grade("--dir cases --case 1 --timeout 0.7", "hang")
        .out;
    assert!(
        report.contains("smaller input") && report.contains("still running after 0.7 s"),
        "{report}"
    );
}

#[test]
fn the_rerun_command_regenerates_an_input_that_is_too_long_to_print() {
    let student = BuggyStudent::new(COUNTED);
    student
        .scratch
        .sh("huffman generate --thorough --input counted --dir thorough")
        .assert_ok();
    // The script fails only on one long built-in case, so no smaller failing input exists.
    let script =
        r#"cat >in; cmp -s in "${0%/*}/thorough/4.in" || "${0%/*}"/sol counted codes bare <in"#;
    let report = student
        .scratch
        .write("s", script)
        .sh("huffman grade 'sh ./s'")
        .out;
    assert_fits_a_screen(&report);
    let command = report
        .lines()
        .last()
        .unwrap()
        .replace("sh ./s", "cmp thorough/4.in");
    assert!(command.contains("huffman generate"), "{report}");
    student
        .scratch
        .sh(&format!(
            "export TMPDIR=$PWD; d=made; {}",
            command.replace("d=$(mktemp -d);", "")
        ))
        .assert_ok();
}

/// Only the given case has an expected standard error. Any input that `grade` makes up would pass,
/// so an experiment would wrongly suggest that the input matters.
#[test]
fn a_wrong_standard_error_is_not_explained_by_experiments() {
    let scratch = Scratch::new();
    scratch
        .write("1.in", "AABBBCDDDDEF\n")
        .write("1.err", "no Z\n");
    let run = scratch.sh("huffman <1.in >1.out 2>log; huffman grade --exact --dir . huffman");
    assert!(run.out.contains("standard error is not"), "{}", run.out);
    assert!(!run.out.contains("It passes"), "{}", run.out);
}
