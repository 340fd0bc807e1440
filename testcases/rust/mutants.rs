//! Mutation tests of `grade`'s built-in cases.
//!
//! Each bug that is switched on in `support/student.c` must fail at least one case, without
//! changing which variant of the lab `grade` detects. Correct programs must pass, however they
//! break ties.

use crate::support::*;

/// The bugs in the weights, the tree and the codes that apply to every variant of the lab.
const BUGS: &str = "byte signed-byte short signed-short plus-one zero-ends set one-step unsorted \
    left-weight right-weight twice-left twice-right sum-plus-one sum-less-one mean bitwise-or \
    heaviest at-back skip-one swapped zero-is-null inner left-only by-value as-number root-bit \
    backwards tree-order shifted lose-row edges-swapped appending leaf-left chain";

/// Arguments for `student.c` that keep it correct: it breaks ties differently or omits unused
/// letters.
const CORRECT_OPTIONS: [&str; 4] = ["", "ties-newest", "ties-mixed", "ties-newest drop-unused"];

/// Checks whether `student.c` with `arguments` passes all the built-in cases. Asserts that `grade`
/// detects `variant`, given in the report's words, without having to guess.
fn passes(arguments: &str, variant: &str) -> bool {
    let program = format!("'{}' {arguments}", compiled_student().display());
    let mut command = std::process::Command::new(HUFFMAN);
    let run = run(command.args(["grade", "--format", "csv", &program]), b"");
    assert!(
        run.out
            .contains(&format!("graded as a program that {variant}"))
            && run.err.is_empty(),
        "{run:?}"
    );
    assert!(!run.out.contains("--input and --part"), "{run:?}");
    run.status == Some(0)
}

/// Asserts that the correct forms of a variant pass, and that each of [`BUGS`] and `more_bugs`
/// fails. `arguments` make `student.c` solve that variant.
fn assert_only_bugs_fail(arguments: &str, variant: &str, more_bugs: &str) {
    for correct_options in CORRECT_OPTIONS {
        assert!(
            passes(&format!("{arguments} {correct_options}"), variant),
            "{correct_options}"
        );
    }
    for bug in BUGS.split(' ').chain(more_bugs.split(' ')) {
        assert!(!passes(&format!("{arguments} {bug}"), variant), "{bug}");
    }
}

#[test]
fn bugs_are_caught_in_programs_that_read_letters() {
    let more_bugs = "first-line thousand lose-last double-a count-z line-end";
    assert_only_bugs_fail(
        "codes",
        "reads letters A-F until a Z and prints codes,",
        more_bugs,
    );
}

#[test]
fn bugs_are_caught_in_programs_that_read_six_numbers() {
    assert_only_bugs_fail(
        "weights codes colon",
        "reads six numbers and prints codes,",
        "short-sum",
    );
}

#[test]
fn bugs_are_caught_in_programs_that_read_n_numbers() {
    let more_bugs = "short-sum code-buffer char-index overflow";
    assert_only_bugs_fail(
        "counted codes bare",
        "reads N and then N numbers and prints codes,",
        more_bugs,
    );
}

#[test]
fn the_order_of_frequencies_may_follow_any_tie_rule() {
    for correct_options in CORRECT_OPTIONS {
        assert!(passes(
            &format!("freqs {correct_options}"),
            "reads letters A-F until a Z and prints frequencies,"
        ));
        assert!(passes(
            correct_options,
            "reads letters A-F until a Z and prints frequencies and then codes,"
        ));
    }
}
