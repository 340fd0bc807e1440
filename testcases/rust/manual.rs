//! Checks the README and `--help` against the program, since together they are the whole manual.

use crate::support::*;

const README: &str = include_str!("../../README.md");

/// Returns the names of the commands that `huffman --help` lists.
fn commands() -> Vec<String> {
    let help = huffman("--help", "").assert_ok();
    let list = help
        .lines()
        .skip_while(|line| !line.starts_with("Commands"))
        .skip(1);
    list.map_while(|line| line.split_whitespace().next())
        .map(str::to_owned)
        .collect()
}

/// In a `console` block, a line that starts with `$ ` is a command, and the lines below it are its
/// output.
#[test]
fn readme_examples_print_what_they_show_and_cover_every_command() {
    let scratch = Scratch::new();
    std::os::unix::fs::symlink(format!("{ROOT}/testcases"), scratch.path.join("testcases"))
        .unwrap();
    let mut executed_lines = String::new();
    for block in README.split("```console").skip(1) {
        let (transcript, _) = block.split_once("\n```").unwrap();
        for example in transcript.split("\n$ ").skip(1) {
            let (line, expected) = example.split_once('\n').unwrap_or((example, ""));
            let run = scratch.sh(line);
            assert_eq!((run.out.trim_end(), &*run.err), (expected, ""), "{line}");
            executed_lines += line;
        }
    }
    // If the list could not be parsed from the help, the loop below would check nothing.
    assert_eq!(commands().len(), 12);
    for command in commands() {
        assert!(
            executed_lines.contains(&format!("huffman {command} ")),
            "{command}"
        );
    }
}

#[test]
fn help_fits_in_80_columns_and_short_help_in_31_lines() {
    // The empty command stands for `huffman --help` itself.
    for command in commands().into_iter().chain([String::new()]) {
        let help = huffman(&format!("{command} --help"), "").assert_ok();
        assert!(help.contains(&format!("Usage: huffman {command}")));
        let summary = huffman(&format!("{command} -h"), "").assert_ok();
        assert!(summary.lines().count() <= 31, "{summary}");
        assert_eq!(
            (help + &summary)
                .lines()
                .find(|line| line.chars().count() > 80),
            None
        );
    }
}

#[test]
fn students_and_graders_each_have_a_page_on_grade() {
    let students = huffman("grade --help", "").assert_ok();
    assert!(
        students.lines().count() <= 100 && students.contains("grade --help-class"),
        "{students}"
    );
    let graders = huffman("grade --help-class", "").assert_ok();
    assert!(
        graders.contains("GRADESCOPE") && graders.contains("--column NAME"),
        "{graders}"
    );
    assert_eq!(graders.lines().find(|line| line.chars().count() > 80), None);
}
