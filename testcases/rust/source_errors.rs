//! Tests of the reports that name a line of the student's source: memory errors that a checked
//! build finds, and files that do not compile. Also tests the commands that those reports suggest.

use crate::support::*;

/// A C program that counts the letters, and lets `solver` solve the lab for those counts.
const SOLUTION: &str = r#"#include <stdio.h>
#include <stdlib.h>
struct Node { struct Node *next; };
int main(void) {
    int counts[6] = {0}, c;
    struct Node *node = calloc(1, sizeof *node);
    while ((c = getchar()) != 'Z' && c != EOF) if (c >= 'A') counts[c - 'A']++;
    if (node->next) node = node->next->next;
    char line[200];
    sprintf(line, "solver --input weights --text '%d %d %d %d %d %d'",
        counts[0], counts[1], counts[2], counts[3], counts[4], counts[5]);
    return system(line);
}
"#;

/// Runs the command on the last line of `report` in `folder`.
fn run_suggested(scratch: &Scratch, folder: &str, report: &str) -> CommandOutput {
    scratch.sh(&format!(
        "cd {folder} && {}",
        report.lines().last().unwrap()
    ))
}

#[test]
#[cfg(target_os = "linux")]
fn a_memory_error_is_reported_with_its_line_and_changes_no_mark() {
    let scratch = Scratch::new();
    let grade = |source: String, options: &str| {
        scratch
            .write("my sol.c", source)
            .sh(&format!("huffman grade {options} 'my sol.c'"))
    };
    let right = grade(SOLUTION.to_owned(), "").assert_ok();
    assert_eq!(right.lines().count(), 4, "{right}");

    for (old, new, expected) in [
        (
            "if (c >= 'A') ",
            "",
            "my sol.c:7: an index is outside its array (index -55 ",
        ),
        (
            "calloc(1, ",
            "malloc(",
            "my sol.c:8: a pointer is used that was never given a value.\n  if (node->next)",
        ),
    ] {
        let source = SOLUTION.replace(old, new);
        let run = grade(source.clone(), "");
        assert!(
            run.out.split_once("\n\n").unwrap().1.starts_with(expected),
            "{run:?}"
        );
        assert!(run_suggested(&scratch, ".", &run.out)
            .err
            .contains("runtime error"));
        assert_eq!(run.status, grade(source, "--format csv").status);
    }
}

/// The ordinary build reads whatever the stack holds, so only the pattern changes the count.
#[test]
#[cfg(target_os = "linux")]
fn an_uninitialised_array_is_found_by_its_pattern() {
    let scratch = Scratch::new();
    let source = SOLUTION
        .replace("= {0}, c;", "= {0}, c, unset[9];")
        .replace(
            "counts[0],",
            "counts[0] + (unset[counts[1] % 9] == (int)0xfefefefe),",
        );
    let report = scratch
        .write("sol.c", source)
        .sh("huffman grade sol.c")
        .assert_ok();
    assert!(
        report.contains("is used before it has been given a value"),
        "{report}"
    );
}

#[test]
fn a_compiler_without_sanitizers_is_mentioned_in_one_line() {
    let scratch = Scratch::new();
    let compiler = scratch.sh("command -v cc").assert_ok();
    let wrapper = format!(
        "#!/bin/sh\ncase $* in *sanitize*) exit 1;; esac; exec {} \"$@\"",
        compiler.trim()
    );
    scratch.write("bin/gcc", wrapper).write("sol.c", SOLUTION);
    let report = scratch
        .sh("chmod +x bin/gcc; PATH=$PWD/bin:$PATH huffman grade --case handout-14 sol.c")
        .assert_ok();
    assert_eq!(
        report.matches("cannot check array indices").count(),
        1,
        "{report}"
    );
}

#[test]
#[cfg(target_os = "linux")]
fn feedback_on_a_crash_names_the_line() {
    let scratch = Scratch::new();
    scratch
        .write(
            "in/ann.c",
            SOLUTION.replace(
                "if (node->next) node",
                "counts[0] = !node->next->next; node",
            ),
        )
        .write("in/bo.c", SOLUTION);
    scratch.sh("huffman generate --seed 1 --count 2 --dir cases; huffman grade --dir cases --submissions in --feedback notes");
    let notes = scratch.sh("cat notes/ann.txt notes/bo.txt").assert_ok();
    assert!(
        notes.contains("ann.c:8: a null pointer") && notes.ends_with("bo  2/2\n"),
        "{notes}"
    );
}

#[test]
fn build_errors_come_first_and_show_the_compilers_first_error() {
    if any_tool_missing(&["make"]) {
        return;
    }
    let scratch = Scratch::new();
    scratch
        .write("lab/Makefile", "all:\n    cc lab9.c\n")
        .write("lab/lab9.c", "int main(void) { return oops; }")
        .write(
            "lab/old.c",
            SOLUTION.replace("solver", "solver --zero heavier"),
        );
    let report = scratch.sh("huffman grade lab").out;
    let position = |text| {
        report
            .find(text)
            .unwrap_or_else(|| panic!("no {text} in {report}"))
    };
    assert_eq!(report.lines().nth(2), Some("Makefile does not build."));
    assert!(position("lab9.c:1:25: error") < position("looks as if"));
}

#[test]
fn an_answer_on_standard_error_is_recognised() {
    let run = Scratch::new()
        .write("s", "huffman freqs >&2")
        .sh("huffman grade 'sh s'");
    assert!(
        run.out.contains("the right answer, but on standard error") && !run.out.contains("guess"),
        "{run:?}"
    );
}

#[test]
fn the_command_for_java_in_a_package_works_where_the_report_says() {
    if any_tool_missing(&["javac"]) {
        return;
    }
    let scratch = Scratch::new();
    scratch
        .write("lab/src/pkg/Main.java", "package pkg; class Main { public static void main(String[] a) { System.out.print(Node.TEXT); } }")
        .write("lab/src/pkg/Node.java", "package pkg; class Node { static String TEXT = \"two\"; }")
        .write("cases/1.in", "in")
        .write("cases/1.out", "one");
    for (program, entry, folder) in [
        ("lab", "src", "lab"),
        ("lab/src/pkg/Main.java", "Main.java", "lab/src/pkg"),
    ] {
        let report = scratch
            .sh(&format!("huffman grade --dir cases {program}"))
            .out;
        assert!(
            report.contains(&format!("the folder that holds {entry}:")),
            "{report}"
        );
        assert_eq!(run_suggested(&scratch, folder, &report).assert_ok(), "two");
    }
}
