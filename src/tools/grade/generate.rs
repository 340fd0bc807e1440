//! Lab inputs with no tie at any merge, so that every right program prints the same.
//!
//! Graders keep seeds: what a seed gives must never change.

use std::io::{self, Write};

use crate::lab::forest::SortedList;
use crate::lab::letters::LETTERS;
use crate::lab::tree::Tree;
use crate::lab::weights::Weight;
use crate::tools::random::Random;

/// The fewest letters that can avoid every tie, with counts such as 1, 2, 4, 5, 6 and 8.
pub const SHORTEST: usize = 26;

type Counts = [usize; LETTERS.len()];

/// Writes `length` letters, at least [`SHORTEST`], and then `Z` and a line end.
pub fn write_input(out: &mut impl Write, random: &mut Random, length: usize) -> io::Result<()> {
    // Even at the shortest length, about one draw in a hundred will do.
    let mut counts = draw_counts(random, length);
    while !is_free_of_ties(&counts) {
        counts = draw_counts(random, length);
    }
    for left in (1..=length).rev() {
        let (mut pick, mut letter) = (random.below(left), 0);
        while pick >= counts[letter] {
            pick -= counts[letter];
            letter += 1;
        }
        counts[letter] -= 1;
        out.write_all(&[LETTERS[letter] as u8])?;
    }
    out.write_all(b"Z\n")
}

/// Cuts `length` at five random places.
fn draw_counts(random: &mut Random, length: usize) -> Counts {
    let mut ends: Counts = [length; LETTERS.len()];
    ends[1..].fill_with(|| random.below(length));
    ends.sort_unstable();
    std::array::from_fn(|letter| {
        ends[letter] - letter.checked_sub(1).map_or(0, |before| ends[before])
    })
}

/// Two nodes of one weight would meet in the forest; and a count of 0 makes two such nodes.
fn is_free_of_ties(counts: &Counts) -> bool {
    let weights = counts.map(|count| Weight(count as u128));
    let tree = Tree::build(&weights, &mut SortedList::default());
    let mut all = Vec::from_iter(tree.top_down().map(|id| tree[id].weight));
    all.sort_unstable();
    all.windows(2).all(|pair| pair[0] != pair[1])
}

#[test]
fn no_shorter_input_is_free_of_ties() {
    // Six different positive counts with a sum of at most 26 are each at most 11.
    let sets = (0u32..1 << 11).filter(|set| set.count_ones() == 6);
    let counts =
        sets.map(|set| Vec::from_iter((1..=11).filter(|count| set >> (count - 1) & 1 == 1)));
    let free = counts.filter(|counts| is_free_of_ties(&counts[..].try_into().unwrap()));
    assert_eq!(free.map(|counts| counts.iter().sum()).min(), Some(SHORTEST));
}
