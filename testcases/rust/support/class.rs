//! Sets up and grades a class of students, for the tests of `grade --submissions`.
//!
//! Each entry of the folder `in` is one student's submission. The class has a single test case,
//! which expects the output `one`, so a correct submission can be a one-line program.

use crate::support::*;

/// A C program that passes the case.
pub const CORRECT_C: &str = "#include <stdio.h>\nint main(void) { puts(\"one\"); return 0; }\n";
/// A C++ program that passes the case.
pub const CORRECT_CPP: &str = "#include <iostream>\nint main() { std::cout << \"one\\n\"; }\n";

/// Creates a scratch folder with the case in `cases`, empty folders `in` and `tmp`, and a correct
/// `work/main.c` that tests can copy or archive.
pub fn class() -> Scratch {
    let scratch = Scratch::new();
    scratch
        .sh("mkdir cases in tmp work; echo in >cases/1.in; echo one >cases/1.out")
        .assert_ok();
    scratch.write("work/main.c", CORRECT_C);
    scratch
}

/// Creates a [`class`] with `files` in its folder `in`. Each file is a relative path and its text.
pub fn class_with(files: &[(&str, &str)]) -> Scratch {
    let scratch = class();
    for (name, text) in files {
        scratch.write(&format!("in/{name}"), text);
    }
    scratch
}

/// Grades the submissions in `in`. Asserts that grading neither changes them nor leaves temporary
/// files behind.
pub fn grade(scratch: &Scratch, options: &str) -> CommandOutput {
    let listing = || {
        scratch
            .sh("find in -type f -exec cksum {} + | sort; find in tmp | sort")
            .assert_ok()
    };
    let before = listing();
    let run = scratch.sh(&format!(
        "TMPDIR=tmp huffman grade --dir cases --submissions in {options}"
    ));
    assert_eq!(listing(), before);
    run
}

/// Asserts that a CSV report has exactly these rows below its header. Each row is given as a prefix
/// and a text that it must contain.
///
/// A row begins with the student and the number of cases passed, as in `ann,1,`.
#[track_caller]
pub fn assert_rows(run: &CommandOutput, rows: &[(&str, &str)]) {
    assert_eq!(run.out.lines().count(), rows.len() + 1, "{run:?}");
    for (line, (prefix, expected)) in run.out.lines().skip(1).zip(rows) {
        assert!(
            line.starts_with(prefix) && line.contains(expected),
            "{line}"
        );
    }
}
