//! Unit tests of the constants that the generated and built-in cases rely on. The tests that run
//! programs are in `testcases/rust/`.

use super::builtin::AFTER_Z;
use super::generate::{is_free_of_ties, MIN_LENGTH};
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
