//! Tests of `grade` without `--dir`: it detects which variant of the lab a program solves, and
//! grades the program on built-in cases.
//!
//! A variant is a choice of input (letters, six numbers, or N and then N numbers) and output
//! (frequencies, codes or both). Strings such as `"heaviest"` are bugs of `support/student.c`.

use crate::support::buggy_student::*;
use crate::support::*;

#[test]
fn each_variant_is_detected_and_graded_on_built_in_cases() {
    for (variant, expected) in [
        (FREQS, "reads letters A-F until a Z and prints frequencies,"),
        (CODES, "reads letters A-F until a Z and prints codes,"),
        (BOTH, "frequencies and then codes,"),
        (
            SIX_WEIGHTS,
            "reads six numbers and prints codes, like 'A:0'",
        ),
        (
            COUNTED,
            "reads N and then N numbers and prints codes, like '0'",
        ),
    ] {
        let student = BuggyStudent::new(variant);
        // There are 43 built-in cases for six weights, and 4 more with other alphabet sizes for
        // `COUNTED`. Letters add 3 cases with text after the `Z`, and a handout case for each list.
        let count = match variant {
            SIX_WEIGHTS => 43,
            BOTH => 48,
            _ => 47,
        };
        let right = student.grade("", "").assert_ok();
        assert!(
            right.starts_with(&format!("./sol  {count}/{count}")) && right.contains(expected),
            "{right}"
        );
        assert!(student
            .grade("", "short")
            .out
            .contains("wrapped around at 65,536"));
        let wrong = student.grade("--format csv", "heaviest").out;
        assert!(
            !wrong.contains("another version") && wrong.contains(expected),
            "{wrong}"
        );
    }
    let report = BuggyStudent::new(COUNTED).grade("", "char-index").out;
    assert!(
        report.contains("when the number of weights is 63, and fails at 64."),
        "{report}"
    );
}

#[test]
fn no_variant_is_reported_for_a_program_that_cannot_start() {
    let report = huffman("grade ./not-there", "").out;
    assert!(
        report.contains("cannot be started") && !report.contains("another version"),
        "{report}"
    );
}

#[test]
fn input_and_part_set_the_variant_and_are_suggested_if_detection_fails() {
    let student = BuggyStudent::new(BOTH);
    let constant_output = student.grade("", "deaf").out;
    assert!(
        constant_output.contains("--input and --part"),
        "{constant_output}"
    );
    let codes = student.grade("--input letters --part codes", "").out;
    assert!(
        codes.contains("prints codes,") && !codes.contains("47/47"),
        "{codes}"
    );
    student
        .grade("--input text", "")
        .assert_fails("letters, weights or counted");
    student
        .grade("--dir cases --part codes", "")
        .assert_fails("cannot be used with --dir");
    let unrelated = huffman("grade pwd", "").out;
    assert!(
        unrelated.contains("does not look like any version")
            && unrelated.contains("printed\n  F 5        /"),
        "{unrelated}"
    );
}

/// The `by-value` bug looks a leaf up by its weight, so it goes wrong only on equal weights.
#[test]
fn a_bug_that_appears_only_with_ties_is_reported_as_such() {
    let report = BuggyStudent::new(COUNTED).grade("", "by-value").out;
    for expected in [
        "fails only on small inputs",
        "promises that weights never tie",
        "\n  4 3 5 5 9\n",
    ] {
        assert!(report.contains(expected), "{report}");
    }
}

#[test]
fn any_optimal_is_suggested_only_for_ties_and_only_if_it_would_pass() {
    let student = BuggyStudent::new(SIX_WEIGHTS);
    let suggestion = "if you add --any-optimal";
    assert!(!student.grade("", "swapped").out.contains(suggestion));
    student.scratch.write("tied/1.in", "1\n1\n1\n1\n2\n2\n");
    student
        .scratch
        .sh("huffman codes --input weights --format colon tied/1.in >tied/1.out")
        .assert_ok();
    assert!(student
        .grade("--dir tied", "ties-newest")
        .out
        .contains(suggestion));
    assert!(!student
        .grade("--dir tied", "heaviest")
        .out
        .contains(suggestion));
    assert_eq!(student.grade("--any-optimal", "twice-left").status, Some(1));
}
