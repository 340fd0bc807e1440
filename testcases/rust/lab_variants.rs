//! `grade` with no cases: the edition that it finds, and what its own cases then show.

use crate::support::buggy_student::*;
use crate::support::*;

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
        let lab = BuggyStudent::new(edition);
        let count = match edition {
            SIX => 43,
            BOTH => 48,
            _ => 47,
        };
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
    let report = BuggyStudent::new(COUNTED).grade("", "char-index").out;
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
fn the_edition_can_be_said_and_is_asked_for_where_it_is_unsure() {
    let lab = BuggyStudent::new(BOTH);
    let deaf = lab.grade("", "deaf").out;
    assert!(deaf.contains("--input and --part"), "{deaf}");
    let codes = lab.grade("--input letters --part codes", "").out;
    assert!(
        codes.contains("in; codes out") && !codes.contains("47/47"),
        "{codes}"
    );
    lab.grade("--input text", "")
        .fails("letters, weights or counted");
    lab.grade("--dir cases --part codes", "")
        .fails("cannot be used with --dir");
    let chatter = huffman("grade pwd", "").out;
    assert!(
        chatter.contains("does not look like any version")
            && chatter.contains("got\n  F 5        /"),
        "{chatter}"
    );
}

#[test]
fn a_fault_that_only_ties_show_is_called_so() {
    let report = BuggyStudent::new(COUNTED).grade("", "by-value").out;
    for words in [
        "fails only the small cases",
        "promises no ties",
        "\n  4 3 5 5 9\n",
    ] {
        assert!(report.contains(words), "{report}");
    }
}

#[test]
fn any_optimal_is_offered_only_for_a_tie_and_only_if_every_case_then_passes() {
    let lab = BuggyStudent::new(SIX);
    let offer = "With --any-optimal it passes.";
    assert!(!lab.grade("", "swapped").out.contains(offer));
    lab.0.write("tied/1.in", "1\n1\n1\n1\n2\n2\n");
    lab.0
        .sh("huffman codes --input weights --format colon tied/1.in >tied/1.out")
        .ok();
    assert!(lab.grade("--dir tied", "ties-newest").out.contains(offer));
    assert!(!lab.grade("--dir tied", "heaviest").out.contains(offer));
    assert_eq!(lab.grade("--any-optimal", "twice-left").status, Some(1));
}
