//! The slips that students make, and how to make each on purpose.
//!
//! An output shows how a program behaves, and not what its source says. So slips that give the
//! same output are one entry, which names each place that can cause it.

use std::cmp::Reverse;

use super::replay::{Queue, Step};
use crate::lab::tree::Weight;

/// One way to go wrong.
pub struct Slip {
    /// What a program that makes it seems to do, as it follows the words "as if".
    pub behaviour: &'static str,
    /// The places that can cause that, as they follow the words "Look at".
    pub places: &'static str,
    /// Each of these makes it.
    pub ways: &'static [Step],
}

const fn slip(behaviour: &'static str, places: &'static str, ways: &'static [Step]) -> Slip {
    Slip {
        behaviour,
        places,
        ways,
    }
}

const MERGED_WEIGHT: &str = "the weight that a merged tree gets (the sum of both children's), and how it is put back in order";
const COUNTER: &str = "the type of the counters, and of a node's weight";

/// Every slip. Of several that give an answer, the first leads.
#[rustfmt::skip]
pub const SLIPS: &[Slip] = &[
    slip("the codes were printed in tree order, and not in alphabet order",
        "when the codes are printed: keep them during the walk, and print them after it",
        &[Step::Listing(|rows| rows.codes = rows.frequencies.clone())]),
    slip("the frequencies were sorted by letter, and not printed in tree order",
        "when they are printed: print each leaf as the walk comes to it",
        &[Step::Listing(|rows| rows.frequencies = rows.codes.clone())]),
    slip("the rows were sorted by weight", "the list that the rows are printed from", &[
        Step::Listing(|rows| rows.frequencies.sort_by_key(|row| row.weight)),
        Step::Listing(|rows| rows.frequencies.sort_by_key(|row| Reverse(row.weight))),
        Step::Listing(|rows| rows.codes.sort_by_key(|row| row.weight)),
        Step::Listing(|rows| rows.codes.sort_by_key(|row| Reverse(row.weight))),
    ]),
    slip("the codes were printed in reverse alphabet order", "the loop that prints them",
        &[Step::Listing(|rows| rows.codes.reverse())]),
    slip("each code were written backwards", "the end at which a bit is added: a code reads from the root down",
        &[Step::Spelling(|code| code.chars().rev().collect())]),
    slip("every code had a bit for the root", "the code that the walk begins with, and when the merging stops",
        &[Step::Spelling(|code| format!("0{code}")), Step::Spelling(|code| format!("1{code}"))]),
    slip("each code had lost its leading zeros", "the type that holds a code: a number drops them, and a string does not",
        &[Step::Spelling(|code| code[code.find('1').unwrap_or(code.len() - 1)..].into())]),
    slip("the inner nodes were printed too", "the test for a leaf in the walk",
        &[Step::Branches]),
    slip("the counts wrapped around at 256", COUNTER,
        &[Step::Counting(|weights, _| weights.iter_mut().for_each(|it| it.0 %= 1 << 8))]),
    slip("the counts wrapped around at 65,536", COUNTER,
        &[Step::Counting(|weights, _| weights.iter_mut().for_each(|it| it.0 %= 1 << 16))]),
    slip("the tree had one leaf too many, of weight 1", "whether the Z or a line end is counted, and how many leaves are made",
        &[Step::Counting(|weights, _| weights.push(Weight(1)))]),
    slip("the counts were wrong, and the rest right for those counts", "the reading, the counting, and the weight that a leaf gets",
        &[Step::Counting(|weights, answer| answer.put_weights(weights))]),
    slip("the two heaviest trees were taken each time", "the comparison that orders the queue, and the end that is taken from",
        &[Step::Merging(Queue { leaf: |weight| -weight, merged: |first, second| first + second })]),
    slip("a merged tree always went to the end of the queue", MERGED_WEIGHT,
        &[Step::Merging(Queue { leaf: |weight| weight, merged: |_, _| i128::MAX })]),
    slip("a merged tree were always the lightest in the queue", MERGED_WEIGHT,
        &[Step::Merging(Queue { leaf: |weight| weight, merged: |_, _| -1 })]),
    slip("a merged tree weighed twice one of its children", MERGED_WEIGHT, &[
        Step::Merging(Queue { leaf: |weight| weight, merged: |first, _| first.saturating_mul(2) }),
        Step::Merging(Queue { leaf: |weight| weight, merged: |_, second| second.saturating_mul(2) }),
    ]),
];
