//! Tests of `grade --build` and `--run`, the shell commands with which a grader overrides how
//! submissions are built and run.
//!
//! The class has a single case, which expects the output `one`.

use crate::support::class::*;

#[test]
fn a_build_command_that_is_not_installed_leaves_the_student_ungraded() {
    let scratch = class_with(&[("s/main.c", CORRECT_C)]);
    for line in ["clang-99 -o prog ./main.c", "cd . && clang-99 main.c"] {
        let run = grade(&scratch, &format!("--format csv --build '{line}'"));
        assert_eq!(run.status, Some(2), "{run:?}");
        assert!(run.err.contains("clang-99 is not installed"), "{run:?}");
        assert_rows(&run, &[("s,,1,", "not graded")]);
    }
}

#[test]
fn a_missing_build_script_counts_as_the_students_build_failure() {
    let scratch = class_with(&[
        ("a/main.c", CORRECT_C),
        ("a/build.sh", "cc main.c"),
        ("b/main.c", CORRECT_C),
    ]);
    scratch.sh("chmod +x in/a/build.sh").assert_ok();
    for line in ["./build.sh", "sh build.sh", "bash build.sh"] {
        let run = grade(&scratch, &format!("--format csv --build '{line}'"));
        assert_rows(&run, &[("a,1,", ""), ("b,0,", "does not build")]);
    }
}

/// The script prints `o` and then its argument, so it prints `one` only if it is given `ne`.
#[test]
fn run_passes_the_cases_arguments_despite_an_unrelated_broken_source() {
    let scratch = class_with(&[("s/sol.sh", "echo o$1"), ("s/draft.c", "int main( {")]);
    scratch.write("cases/1.args", "ne");
    for line in [
        "sh sol.sh 2>&1",
        "true; sh sol.sh",
        "sh sol.sh \"$@\" | cat",
    ] {
        let run = grade(&scratch, &format!("--format csv --run '{line}'"));
        assert_rows(&run, &[("s,1,", "")]);
    }
}

/// The build makes 17 copies of a script that adds one line to the log whenever it runs.
#[test]
fn at_most_sixteen_programs_from_a_build_are_run() {
    let scratch = class();
    scratch.write(
        "in/s/sol",
        format!(
            "#!/bin/sh\necho one; echo >>'{}/log'",
            scratch.path.display()
        ),
    );
    let build = "for n in $(seq 17); do cp sol p$n; chmod +x p$n; done";
    let run = scratch.sh(&format!(
        "huffman grade --no-sandbox --dir cases --submissions in --build '{build}'"
    ));
    assert!(run.out.contains("too many programs"), "{run:?}");
    assert_eq!(scratch.sh("grep -c '' log").assert_ok(), "16\n");
}
