//! Tests that a report names the line at which a program stopped or hung, in every language.
//!
//! The programs are the right solutions in `support/solutions/`, each with one change.

use crate::random::Random;
use crate::support::*;

/// Each language's solution, the tool that it needs, and the command that builds and runs it.
const LANGUAGES: [(&str, &str, &str); 5] = [
    ("sol.py", "python3", "python3 sol.py"),
    ("Main.java", "javac", "java Main.java"),
    ("sol.rs", "rustc", "rustc --edition=2021 sol.rs && ./sol"),
    ("sol.c", "cc", "cc -w -o sol sol.c && ./sol"),
    ("sol.cpp", "c++", "c++ -w -o sol sol.cpp && ./sol"),
];

/// Changes of an operator, an index or a bound. An empty second text drops the whole line.
#[rustfmt::skip]
const MUTATIONS: [(&str, &str); 16] = [
    (" < ", " <= "), (" < ", " > "), (" > ", " >= "), (" + ", " - "), (" - ", " + "), (" += ", " -= "),
    (" == ", " != "), (" >= ", " < "), ("[0]", "[1]"), ("[1]", "[2]"), ("[i]", "[i + 1]"), ("6", "5"),
    ("6", "7"), ("(0", "(1"), (" = ", ""), ("return", ""),
];

fn solution(file: &str) -> String {
    std::fs::read_to_string(format!("{ROOT}/testcases/rust/support/solutions/{file}")).unwrap()
}

/// Returns `source` with one random mutation.
fn mutate(random: &mut Random, source: &str) -> String {
    let mut lines = Vec::from_iter(source.lines().map(str::to_owned));
    loop {
        let (old, new) = MUTATIONS[random.below(MUTATIONS.len())];
        let index = random.below(lines.len());
        if lines[index].contains(old) {
            lines[index] = if new.is_empty() {
                String::new()
            } else {
                lines[index].replacen(old, new, 1)
            };
            return lines.join("\n") + "\n";
        }
    }
}

/// Returns the innermost line of `file` that a program's own `error` names.
fn innermost_line(file: &str, error: &str) -> Option<usize> {
    let (_, rest) = match file {
        "sol.py" => error.rsplit_once("sol.py\", line ")?,
        _ => error.split_once(&format!("{file}:"))?,
    };
    rest.split(|c: char| !c.is_ascii_digit())
        .next()?
        .parse()
        .ok()
}

/// Grades seeded mutants of the solution in `LANGUAGES[language]`. Set `HUFFMAN_MUTANTS` to try
/// that many; by default it stops at the first one that names a line.
fn assert_mutants_are_located(language: usize) {
    let (file, tool, command) = LANGUAGES[language];
    if any_tool_missing(&[tool, "timeout"]) {
        return;
    }
    let count = std::env::var("HUFFMAN_MUTANTS").map_or(1, |count| count.parse().unwrap());
    let mut random = Random::new(3);
    let (mut built, mut located) = (0, 0);
    while built < count || located == 0 {
        let (scratch, source) = (Scratch::new(), mutate(&mut random, &solution(file)));
        let report = scratch
            .write(file, &source)
            .sh(&format!("huffman grade --timeout 2 --case 1 {file}"))
            .out;
        if report.contains("does not build") {
            continue;
        }
        built += 1;
        assert!(
            report.contains("reads letters A-F") && report.lines().count() <= 32,
            "{source}{report}"
        );
        // The suggested command runs the student's own build on the input that the report shows.
        let last = report.lines().last().unwrap();
        let plain = if last.starts_with("  ") {
            last.to_owned()
        } else {
            format!("echo {} | ({command})", HANDOUT.trim())
        };
        if !report.contains("still running") && !report.contains("printing too much") {
            let error = scratch
                .write(
                    "plain",
                    plain
                        .replace("-Wall -Wempty-body", "-w")
                        .replace("rustc ", "rustc -A warnings "),
                )
                .sh("ASAN_OPTIONS=detect_leaks=0 timeout 20 sh plain >/dev/null")
                .err;
            if let Some(line) = innermost_line(file, &error) {
                let text = source.lines().nth(line - 1).unwrap().trim();
                assert!(
                    report.contains(&format!("\n{file}:{line}: ")) && report.contains(text),
                    "{source}{error}{report}"
                );
                located += 1;
            }
        }
    }
    println!("{file}: {built} mutants, of which {located} name a line");
}

#[test]
fn python_mutants_are_located() {
    assert_mutants_are_located(0);
}

#[test]
fn java_mutants_are_located() {
    assert_mutants_are_located(1);
}

#[test]
fn rust_mutants_are_located() {
    assert_mutants_are_located(2);
}

#[test]
#[cfg(target_os = "linux")]
fn c_mutants_are_located() {
    assert_mutants_are_located(3);
}

#[test]
#[cfg(target_os = "linux")]
fn cpp_mutants_are_located() {
    assert_mutants_are_located(4);
}

/// Grades the solution in `file`, with `old` replaced by `new`, on one case.
fn grade_changed(file: &str, old: &str, new: &str, options: &str) -> CommandOutput {
    assert!(solution(file).contains(old));
    Scratch::new()
        .write(file, solution(file).replacen(old, new, 1))
        .sh(&format!("huffman grade {options} {file}"))
}

#[test]
#[cfg(target_os = "linux")]
fn a_hang_has_a_line() {
    for (file, tool, old, new, line) in [
        (
            "sol.py",
            "python3",
            "codes = {}",
            "while forest: __import__('time').sleep(1)",
            30,
        ),
        (
            "Main.java",
            "javac",
            "walk(10, \"\");",
            "while (weight[10] > 0) java.util.concurrent.locks.LockSupport.park();",
            35,
        ),
        (
            "sol.c",
            "cc",
            "walk(forest[0], 0);",
            "while (size > 0) path[0] = 0;",
            49,
        ),
    ] {
        if !any_tool_missing(&[tool]) {
            let report = grade_changed(file, old, new, "--timeout 0.5 --case handout-14").out;
            assert!(
                report.contains(&format!("\n\n{file}:{line}: the program was here when")),
                "{report}"
            );
        }
    }
}

#[test]
fn an_error_after_the_frequencies_is_shown_and_changes_no_mark() {
    if any_tool_missing(&["python3"]) {
        return;
    }
    let run = grade_changed(
        "sol.py",
        "codes[letter])",
        "codes[letter.lower()])",
        "--case 1",
    );
    let expected = "\n\nsol.py:33: KeyError: 'a'\n  print(letter, codes[letter.lower()])\n";
    assert!(
        run.out.contains(expected) && !run.out.contains("not attempted"),
        "{run:?}"
    );
    assert_eq!(run.status, Some(0));
}

#[test]
#[cfg(target_os = "linux")]
fn c_errors_name_the_other_line_that_matters() {
    for (old, new, expected) in [
        (
            "return tree;",
            "free(tree); return tree;",
            "freed or moved at sol.c:18:  free(tree);",
        ),
        (
            "calloc(1, sizeof(Node))",
            "calloc(1, sizeof(Node *))",
            "allocated at sol.c:35:",
        ),
        (
            "node->left == NULL",
            "node->left = NULL",
            "sol.c:22: the compiler warns that an assignment",
        ),
    ] {
        let report = grade_changed("sol.c", old, new, "--case handout-14").out;
        assert!(report.contains(expected), "{report}");
    }
    // The same warning is no alarm in a program that passes.
    let report = grade_changed(
        "sol.c",
        "if (c >= 'A')",
        "if (path[7] = 0); else if (c >= 'A')",
        "--case handout-14",
    )
    .assert_ok();
    assert!(!report.contains("sol.c:"), "{report}");
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn comparing_pointers_is_not_taken_for_an_uninitialised_variable() {
    let report = grade_changed(
        "sol.c",
        "forest[i]->weight < forest[best]->weight",
        "forest[i] < forest[best]",
        "--case handout-15",
    )
    .out;
    assert!(
        report.contains("compares pointers") && !report.contains("given a value"),
        "{report}"
    );
}

#[test]
fn wrong_rows_in_the_place_of_a_list_are_an_attempt_at_it() {
    let scratch = Scratch::new();
    for script in [
        "seq 101 106; huffman codes",
        "echo '* 27'; huffman codes",
        "huffman freqs; echo 'A null'",
    ] {
        let report = scratch
            .write("s", script)
            .sh("huffman grade --case 1 'sh s'")
            .out;
        assert!(
            report.contains("frequencies and then codes") && !report.contains("not attempted"),
            "{report}"
        );
    }
}
