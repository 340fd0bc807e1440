//! What needs no program to run.

use super::generate::{is_free_of_ties, SHORTEST};

#[test]
fn no_shorter_input_is_free_of_ties() {
    // Six different positive counts with a sum of at most 26 are each at most 11.
    let sets = (0u32..1 << 11).filter(|set| set.count_ones() == 6);
    let counts =
        sets.map(|set| Vec::from_iter((1..=11).filter(|count| set >> (count - 1) & 1 == 1)));
    let free = counts.filter(|counts| is_free_of_ties(counts));
    assert_eq!(free.map(|counts| counts.iter().sum()).min(), Some(SHORTEST));
}
