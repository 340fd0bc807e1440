//! Tests of a student checking a solution with one command: `grade` on a source file, a folder or
//! an archive.
//!
//! Without `--dir`, `grade` uses its built-in cases: 48 for a program that prints both frequencies
//! and codes, and 47 for one that prints only one of the two. They include the handout's case 14
//! (frequencies) and case 15 (codes).

use crate::support::buggy_student::*;
use crate::support::*;

/// What the report says when both of the handout's cases pass.
const BOTH_PASSED: &str = "(frequencies): passed. Handout case 15 (codes, the bonus): passed.";

/// Returns the source of `student.c` with `bugs` always switched on. `bugs` may also hold an
/// argument such as `codes`, which selects the variant of the lab.
fn student_source(bugs: &str) -> String {
    let literals = Vec::from_iter(bugs.split_whitespace().map(|word| format!("\"{word}\", ")));
    let planted = format!("faults = (char *[]){{{}0}};", literals.concat());
    include_str!("support/student.c").replace("faults = argv + (argc > 0);", &planted)
}

/// Runs `script`, and asserts that it neither creates nor removes a file in `scratch`.
fn run_leaving_no_files(scratch: &Scratch, script: &str) -> CommandOutput {
    let before = scratch.sh("find . | sort").assert_ok();
    let run = scratch.sh(script);
    assert_eq!(scratch.sh("find . | sort").assert_ok(), before);
    run
}

#[test]
fn a_source_a_folder_and_an_archive_are_built() {
    let scratch = Scratch::new();
    scratch.write("lab/sol.c", student_source(""));
    // Every file is executable on a Windows drive under WSL.
    scratch
        .sh("tar -czf netid.tar.gz lab; chmod +x lab/sol.c")
        .assert_ok();
    for script in [
        "huffman grade lab/sol.c",
        "huffman grade lab",
        "cd lab && huffman grade .",
        "huffman grade netid.tar.gz",
    ] {
        let report = run_leaving_no_files(&scratch, script).assert_ok();
        assert!(
            report.contains("  48/48\n") && report.contains(BOTH_PASSED),
            "{report}"
        );
    }
}

#[test]
fn a_named_source_is_linked_with_its_helpers_and_other_programs_are_ignored() {
    let scratch = Scratch::new();
    scratch
        .write(
            "solve.c",
            student_source("codes").replace("int main(", "int solve("),
        )
        .write("solve.h", "int solve(int, char **);")
        .write(
            "main.c",
            "#include \"solve.h\"\nint main(int n, char **v) { return solve(n, v); }",
        )
        .write("other.c", student_source("freqs"))
        .write("draft.c", "to do");
    let report = scratch.sh("huffman grade main.c").assert_ok();
    assert!(
        report.starts_with("main.c  47/47\n") && report.contains("codes,"),
        "{report}"
    );
    assert!(!report.contains("draft.c"), "{report}");
}

#[test]
fn a_folder_may_have_one_program_for_each_part() {
    let scratch = Scratch::new();
    scratch
        .write("first.c", student_source("freqs"))
        .write("second.c", student_source("codes"));
    let report = scratch.sh("huffman grade .").assert_ok();
    assert!(
        report.starts_with(".  94/94\n") && report.contains(BOTH_PASSED),
        "{report}"
    );
    assert!(!report.contains("To grade one of its files"), "{report}");
    scratch.write("second.c", student_source("codes backwards"));
    let report = scratch.sh("huffman grade .").out;
    assert!(
        report.contains("passed. Handout case 15 (codes, the bonus): failed."),
        "{report}"
    );
}

#[test]
fn a_build_failure_shows_the_compilers_message_with_the_students_names() {
    let scratch = Scratch::new();
    let run = scratch
        .write("my lab.c", "int main(void) { return oops; }")
        .sh("huffman grade 'my lab.c'");
    assert!(
        run.status == Some(1) && run.out.contains("my lab.c:1:25: error:"),
        "{run:?}"
    );
    assert!(!run.out.contains("target/package"), "{run:?}");
}

#[test]
fn the_rerun_command_works_in_the_students_folder() {
    let student = BuggyStudent::new(CODES);
    student
        .scratch
        .write(
            "class/ann/lab 9/src/solve.c",
            student_source("codes backwards").replace("int main(", "int solve("),
        )
        .write(
            "class/ann/lab 9/include/solve.h",
            "int solve(int, char **);",
        )
        .write(
            "class/ann/lab 9/main.c",
            "#include \"solve.h\"\nint main(int n, char **v) { return solve(n, v); }",
        );
    let report = student
        .scratch
        .sh("huffman grade --dir cases --case 4 class/ann")
        .out;
    assert!(
        report.contains("fails case 4, whose input is:\n"),
        "{report}"
    );
    assert!(
        report.contains("It also fails on this smaller input:"),
        "{report}"
    );
    let command = report.lines().last().unwrap();
    let again = student
        .scratch
        .sh(&format!("cd class/ann && {command}"))
        .out;
    assert_eq!(
        again,
        student
            .scratch
            .sh("./sol codes backwards <cases/4.in")
            .assert_ok(),
        "{command}"
    );
}

#[test]
fn the_gradescope_script_in_the_help_works() {
    if any_tool_missing(&["python3"]) {
        return;
    }
    let help = huffman("grade --help-class", "").assert_ok();
    let lines = help.lines().skip_while(|line| !line.contains("#!/bin/sh"));
    let script = Vec::from_iter(lines.map_while(|line| line.strip_prefix("    "))).join("\n");
    let scratch = Scratch::new();
    scratch.write("run_autograder", script.replace("/autograder", "."));
    scratch
        .write("submission/README", "")
        .write("submission/main.c", "#include \"sol.h\"");
    let setup =
        "mkdir source results; cp \"$(command -v huffman)\" source; chmod +x run_autograder; \
                 huffman generate --seed 1 --count 2 --dir source/cases";
    scratch.sh(setup).assert_ok();
    let score = "./run_autograder 2>/dev/null && python3 -c \"import json; print(json.load(open('results/results.json'))['score'])\"";
    for (bugs, expected) in [("", "10\n"), ("backwards", "0\n")] {
        scratch.write("submission/sol.h", student_source(bugs));
        assert_eq!(scratch.sh(score).assert_ok(), expected);
    }
    let grade = "huffman grade --dir source/cases --format gradescope";
    scratch
        .sh(&format!("{grade} --submissions submission"))
        .assert_fails("takes one student");
    scratch.write("source/cases/3.in", HANDOUT).write(
        "source/cases/3.out",
        format!("{HANDOUT_FREQS}{}", HANDOUT_CODES.replace("F 10", "F 11")),
    );
    scratch
        .sh(&format!("{grade} submission"))
        .assert_fails("nobody reviews");
}

#[test]
fn a_part_that_is_not_printed_counts_only_when_it_is_asked_for() {
    let student = BuggyStudent::new(FREQS);
    let skipped = "(codes, the bonus): not attempted.";
    assert!(student.grade("", "").assert_ok().contains(skipped));
    for options in ["--case handout-15", "--case 15", "--part both"] {
        let run = student.grade(options, "");
        assert!(
            run.status == Some(1) && run.out.contains(skipped),
            "{run:?}"
        );
    }
    assert!(student
        .grade("--case handout-14", "")
        .assert_ok()
        .starts_with("./sol  1/1\n"));
}

#[test]
fn right_frequencies_and_broken_codes_pass_case_14() {
    let scratch = Scratch::new();
    for codes in ["", "2", "null"] {
        scratch.write(
            "s",
            format!("huffman freqs; for c in A B C D E F; do echo $c {codes}; done"),
        );
        let report = scratch.sh("huffman grade 'sh s'").out;
        for expected in [
            "frequencies and then codes,",
            "passed. Handout case 15 (codes, the bonus): failed.",
        ] {
            assert!(report.contains(expected), "{report}");
        }
    }
}

/// The script moves the `Z` to the end of its input. Three built-in cases have letters after the
/// `Z`.
#[test]
fn counting_letters_after_the_z_fails_and_is_explained() {
    let scratch = Scratch::new();
    scratch.write("s", "{ tr -d Z; echo Z; } | huffman codes");
    let run = scratch.sh("huffman grade 'sh s'");
    assert!(run.out.starts_with("sh s  44/47"), "{run:?}");
    assert!(run.out.contains("when no letters follow the Z"), "{run:?}");
}

#[test]
fn waiting_for_end_of_input_gets_a_remark_but_costs_no_marks() {
    let scratch = Scratch::new();
    let report = scratch
        .write("s", "cat >in; huffman <in")
        .sh("huffman grade 'sh s'")
        .assert_ok();
    assert!(
        report.contains("48/48") && report.contains("wait forever"),
        "{report}"
    );
    assert!(!huffman(&format!("grade {HUFFMAN}"), "")
        .out
        .contains("wait forever"));
}

/// The `awk` command prints the prompt once for each input character, and `sed G` adds blank lines.
#[test]
fn ignore_extra_allows_repeated_prompts_and_blank_lines() {
    let scratch = Scratch::new();
    // The largest cases get a great many prompts, so only the shortest prompt is tried on them all.
    for (prompt, cases, result) in [
        ("Enter a letter: ", "--case 9", "1,1"),
        ("Next letter, please:\\n", "--case 9", "1,1"),
        ("> ", "", "48,48"),
    ] {
        let prompts = format!("awk '{{ for (i = 0; i < length; i++) printf \"{prompt}\" }}' in");
        scratch.write(
            "s",
            format!("cat >in; {prompts}; huffman --ties newest <in | sed G"),
        );
        let report = scratch
            .sh(&format!(
                "huffman grade --format csv --ignore-extra {cases} 'sh s'"
            ))
            .assert_ok();
        assert!(report.contains(&format!("sh s,{result},")), "{report}");
    }
    let report = scratch.sh("huffman grade --case 2 'sh s'").out;
    assert!(
        report.contains("It passes if you add --ignore-extra"),
        "{report}"
    );
}

/// `grade` does not recognise the `skip-one` bug, but does recognise `backwards`.
#[test]
fn the_report_suggests_huffman_steps_only_if_no_cause_is_found() {
    let student = BuggyStudent::new(CODES);
    let report = student.grade("--dir cases --case 1", "skip-one").out;
    let command = report
        .lines()
        .find(|line| line.contains("huffman steps"))
        .unwrap();
    let merges = |script: &str| {
        student
            .scratch
            .sh(&format!("{script} | grep ^Merge"))
            .assert_ok()
    };
    assert_eq!(merges(command), merges("huffman steps cases/1.in"));
    assert!(!student
        .grade("--dir cases", "backwards")
        .out
        .contains("huffman steps"));
}

#[test]
fn equal_output_on_equal_inputs_is_not_blamed_on_ignoring_the_input() {
    let scratch = Scratch::new();
    scratch
        .write("14.in", HANDOUT)
        .write("14.out", HANDOUT_FREQS);
    scratch
        .write("15.in", HANDOUT)
        .write("15.out", HANDOUT_CODES);
    let report = scratch
        .sh("huffman grade --dir . --format csv 'huffman freqs'")
        .out;
    assert!(report.contains("codes are missing"), "{report}");
}

#[test]
fn a_program_that_always_hangs_is_run_on_only_one_case() {
    let run = Scratch::new().sh("huffman grade --timeout 0.2 'sleep 60'");
    assert!(
        run.out.contains("not run in 47 cases, timed out in 1 case"),
        "{run:?}"
    );
    assert!(run.err.contains("Waiting up to 0.2 s"), "{run:?}");
}

#[test]
fn run_tests_finds_a_python_module_in_the_current_folder() {
    if any_tool_missing(&["python3"]) {
        return;
    }
    let scratch = Scratch::new();
    scratch.write("sol.py", "import os\nos.execvp('huffman', ['huffman'])");
    let report = scratch
        .sh("run_tests.sh --solution 'python3 -m sol' 14")
        .assert_ok();
    assert!(report.ends_with("1 passed, 0 failed\n"), "{report}");
    scratch
        .sh("run_tests.sh --solution python3 sol.py")
        .assert_fails("needs quotes: --solution \"python3 sol.py\"");
}

#[test]
fn asking_for_case_14_or_15_includes_the_handouts_case() {
    let scratch = Scratch::new();
    let report = scratch.sh("huffman grade --case 14 huffman").assert_ok();
    assert!(
        report.contains("2/2") && report.contains("case 14 (frequencies): passed"),
        "{report}"
    );
    let run = scratch.sh("huffman grade --case 15 'huffman freqs'");
    assert!(run.status == Some(1) && run.out.contains("1/2"), "{run:?}");
}
