//! Tests of the causes that `grade` names for a real program's failure, and of those it must not name.
//!
//! Each known bug has a unit test in `src/tools/commands/grade/known_bug_tests.rs`. The tests here
//! need a process. Strings such as `"heaviest"` are bugs of `support/student.c`.

use crate::support::buggy_student::*;

#[test]
fn a_known_bug_is_named() {
    BuggyStudent::new(BOTH).assert_reports("heaviest", "the two heaviest trees");
}

/// The script has the `heaviest` bug only on inputs of up to 500 characters.
#[test]
fn a_known_bug_that_fits_only_some_cases_is_not_named() {
    let student = BuggyStudent::new(CODES);
    let script =
        "in=$(cat); echo \"$in\" | \"${0%/*}\"/sol codes $([ ${#in} -gt 500 ] || echo heaviest)";
    student.scratch.write("s", script);
    for format in ["plain", "csv"] {
        let run = student.scratch.sh(&format!(
            "huffman grade --dir cases --format {format} 'sh ./s'"
        ));
        assert!(
            run.status == Some(1) && !blames_merging(&run.out),
            "{run:?}"
        );
    }
}

#[test]
fn a_crash_report_shows_the_signal_and_the_key_lines_of_stderr() {
    let student = BuggyStudent::new(CODES);
    student.assert_reports("bus", "SIGBUS");
    assert!(!student
        .assert_reports("free", "free(): invalid pointer")
        .contains("exception"));
    let sanitized = "{ echo ====; echo ==1==ERROR: AddressSanitizer: heap-use-after-free; seq 60; } >&2; exit 1";
    let run = student
        .scratch
        .write("s", sanitized)
        .sh("huffman grade --dir cases 'sh s'");
    assert!(
        run.out
            .contains("\nMemory is used after it was freed or moved.\n"),
        "{run:?}"
    );
}
