//! Mutation tests of `grade`'s built-in cases.
//!
//! Each bug that is switched on in the simulated student must fail at least one case, without
//! changing which variant of the lab `grade` detects. Correct programs must pass, however they
//! break ties.

use super::support_for_tests::*;

/// The bugs in the weights, the tree and the codes that apply to every variant of the lab.
const BUGS: &str = "byte signed-byte short signed-short plus-one zero-ends set one-step unsorted \
    left-weight right-weight twice-left twice-right sum-plus-one sum-less-one mean bitwise-or \
    heaviest at-back skip-one swapped zero-is-null inner left-only by-value as-number root-bit \
    backwards tree-order shifted lose-row edges-swapped appending leaf-left chain";

/// Switches of the student that keep it correct: it breaks ties differently or omits unused
/// letters.
const CORRECT_OPTIONS: [&str; 4] = ["", "ties-newest", "ties-mixed", "ties-newest drop-unused"];

/// Grades the student with `arguments` on the built-in cases. Asserts that `grade` does not have to
/// guess the variant, in which case it would suggest options. Returns whether the program passes,
/// and the part of the summary that describes the variant.
fn grade(student: &BuggyStudent, arguments: &str) -> (bool, String) {
    let run = student.grade("--format csv", arguments);
    assert!(
        run.err.is_empty() && !run.out.contains("--input"),
        "{run:?}"
    );
    // The description is the only part that quotes a sample row, such as 'A 0'.
    let mut parts = run.out.split([';', '"', '\n']);
    let description = parts
        .find(|part| part.contains(", like '"))
        .expect(&run.out);
    (run.status == 0, description.trim().to_owned())
}

/// Asserts that the correct forms of a variant pass, and returns the description of the variant.
/// `arguments` make the student solve that variant.
fn assert_correct_forms_pass(arguments: &str) -> String {
    let student = BuggyStudent::new(BOTH);
    let results = CORRECT_OPTIONS.map(|options| grade(&student, &format!("{arguments} {options}")));
    let variant = results[0].1.clone();
    assert_eq!(results, CORRECT_OPTIONS.map(|_| (true, variant.clone())));
    variant
}

/// Asserts that each of [`BUGS`] and `more_bugs` fails, and is graded as the same variant as the
/// correct program.
fn assert_only_bugs_fail(arguments: &str, more_bugs: &str) {
    let variant = assert_correct_forms_pass(arguments);
    let student = BuggyStudent::new(BOTH);
    for bug in BUGS.split(' ').chain(more_bugs.split(' ')) {
        assert_eq!(
            grade(&student, &format!("{arguments} {bug}")),
            (false, variant.clone()),
            "{bug}"
        );
    }
}

#[test]
fn bugs_are_caught_in_programs_that_read_letters() {
    assert_only_bugs_fail(
        "codes",
        "first-line thousand lose-last double-a count-z line-end",
    );
}

#[test]
fn bugs_are_caught_in_programs_that_read_six_numbers() {
    assert_only_bugs_fail("weights codes colon", "short-sum");
}

#[test]
fn bugs_are_caught_in_programs_that_read_n_numbers() {
    assert_only_bugs_fail(
        "counted codes bare",
        "short-sum code-buffer char-index overflow",
    );
}

#[test]
fn the_order_of_frequencies_may_follow_any_tie_rule() {
    assert_ne!(
        assert_correct_forms_pass("freqs"),
        assert_correct_forms_pass("")
    );
}
