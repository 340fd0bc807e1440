//! Unit tests of the constants that the generated and built-in cases rely on, and of the search
//! for wrong cases. The tests that run programs are in `testcases/rust/`.

use super::audit::find_wrong_lines;
use super::builtin::AFTER_Z;
use super::generate::{is_free_of_ties, MIN_LENGTH};
use super::Case;
use crate::lab::letters::LETTERS;

#[test]
fn no_shorter_input_is_free_of_ties() {
    // Counts without ties are positive and distinct. If six such counts add up to at most 26, each
    // is at most 11. So it is enough to try every six-element subset of 1..=11, as a bit mask.
    let sets = (0u32..1 << 11).filter(|set| set.count_ones() == 6);
    let counts =
        sets.map(|set| Vec::from_iter((1..=11).filter(|count| set >> (count - 1) & 1 == 1)));
    let free = counts.filter(|counts| is_free_of_ties(counts));
    assert_eq!(
        free.map(|counts| counts.iter().sum()).min(),
        Some(MIN_LENGTH)
    );
}

#[test]
fn the_inputs_with_letters_after_the_z_have_no_ties() {
    for input in AFTER_Z {
        let (letters, _) = input.split_once('Z').unwrap();
        let counts = LETTERS.map(|letter| letters.matches(letter).count());
        assert!(is_free_of_ties(&counts), "{input}");
    }
}

/// Returns the description of the first wrong line of each case, or an empty string if there is none.
fn audit(cases: &[(&str, &str)]) -> Vec<String> {
    let cases = Vec::from_iter(cases.iter().map(|&(input, output)| Case {
        input: input.into(),
        output: output.into(),
        ..Case::default()
    }));
    let wrong_lines = find_wrong_lines(&cases).into_iter();
    wrong_lines
        .map(|wrong| wrong.map_or(String::new(), |wrong| wrong.describe()))
        .collect()
}

#[test]
fn a_wrong_case_is_found_with_its_first_wrong_line() {
    // The weights 1, 2, 4 and 8 give the codes 000, 001, 01 and 1.
    #[rustfmt::skip]
    let table = [
        ("A 000\nB 001\nC 01\nD 1\n", ""),
        ("A 111\nB 110\nC 10\nD 0\n", ""),
        ("A 001\nB 000\nC 01\nD 1\n", ""),
        ("A 000\nB 001\nC 011\nD 1\n", "line 3 is 'C 011', where a right answer has 'C 01'"),
        ("Codes\nA: 111\nB: 1100\nC: 10\nD: 0\n", "line 3 is 'B: 1100', where a right answer has 'B 110'"),
        ("A 000\nB 001\nC 01\n", "line 4 is missing, where a right answer has 'D 1'"),
        // Code lengths, a cost, and a fixed-length code are other assignments.
        ("A 3\nB 3\nC 2\nD 1\n", ""),
        ("25\n", ""),
        ("A 00\nB 01\nC 10\nD 11\n", ""),
    ];
    for (output, expected) in table {
        assert_eq!(audit(&[("1 2 4 8", output)]), [expected], "{output}");
    }
}

#[test]
fn a_right_case_shows_what_its_neighbours_are_meant_to_be() {
    let cases = [
        ("1 2 4", "A 00\nB 01\nC 1\n"),
        ("1 2 4 8", "A 00\nB 01\nC 10\nD 11\n"),
    ];
    assert_eq!(
        audit(&cases),
        ["", "line 1 is 'A 00', where a right answer has 'A 000'"]
    );
}
