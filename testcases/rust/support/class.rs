//! A folder of submissions with one case, for the tests of `grade --submissions`.

use crate::support::*;

/// Programs that solve the one case, which expects `one`.
pub const C: &str = "#include <stdio.h>\nint main(void) { puts(\"one\"); return 0; }\n";
pub const CPP: &str = "#include <iostream>\nint main() { std::cout << \"one\\n\"; }\n";

/// The folders `cases`, `in`, `tmp`, and `work` with a right `main.c`.
pub fn class() -> Scratch {
    let scratch = Scratch::new();
    scratch
        .sh("mkdir cases in tmp work; echo in >cases/1.in; echo one >cases/1.out")
        .ok();
    scratch.write("work/main.c", C);
    scratch
}

/// Like [`class`], with these `files` in the folder `in`. Each is a path and its text.
pub fn class_with(files: &[(&str, &str)]) -> Scratch {
    let scratch = class();
    for (name, text) in files {
        scratch.write(&format!("in/{name}"), text);
    }
    scratch
}

/// Grades the folder `in`, which must not change, and leaves no scratch space.
pub fn grade(scratch: &Scratch, options: &str) -> CommandOutput {
    let listing = || {
        scratch
            .sh("find in -type f -exec cksum {} + | sort; find in tmp | sort")
            .ok()
    };
    let before = listing();
    let run = scratch.sh(&format!(
        "TMPDIR=tmp huffman grade --dir cases --submissions in {options}"
    ));
    assert_eq!(listing(), before);
    run
}

/// Asserts that the CSV has just these rows, each beginning with one text and holding the other.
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
