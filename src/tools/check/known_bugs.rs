//! The table of bugs that students commonly write in this lab, each with its description and the
//! ways to simulate it. A report names a bug only if a simulation reproduces the student's output.
//!
//! An output shows how a program behaves, not what its source says. Mistakes that produce the same
//! output therefore share one entry, whose hint names each part of the program that could be
//! responsible. A bug in the merging has an entry only if that says more than the first wrong merge
//! does (see `wrong_merge.rs`).

use std::cmp::Reverse;

use super::buggy_walks::{Backtracking, WalkStart};
use super::simulate::{BugStep, BuggyQueue, PrintedNode, SimulatedOutput};
use crate::lab::tree::Weight;

/// A bug that can be recognised from a program's output.
pub struct KnownBug {
    /// What a program with this bug appears to do, as a clause in lower case without a full stop.
    pub behaviour: &'static str,
    /// The parts of a program that can cause the bug, worded to follow "Look at".
    pub where_to_look: &'static str,
    /// The alternative simulations of the bug. An answer needs to match only one of them.
    pub simulations: &'static [BugStep],
}

/// Builds a `KnownBug`. This is shorter than a struct literal in the table below.
const fn bug(
    behaviour: &'static str,
    where_to_look: &'static str,
    simulations: &'static [BugStep],
) -> KnownBug {
    KnownBug {
        behaviour,
        where_to_look,
        simulations,
    }
}

/// Returns `code` with every 0 changed to 1, and every 1 to 0.
fn swap_bits(code: &str) -> String {
    let swap = |digit| match digit {
        '0' => '1',
        '1' => '0',
        other => other,
    };
    code.chars().map(swap).collect()
}

/// Puts the frequencies in breadth-first order. The sort is stable, so the leaves of each level
/// stay in order from left to right.
fn list_frequencies_by_level(rows: &mut SimulatedOutput) {
    rows.frequencies.sort_by_key(PrintedNode::depth);
}

/// Puts both lists in breadth-first order, as a program does that prints its codes during the walk.
fn list_both_by_level(rows: &mut SimulatedOutput) {
    list_frequencies_by_level(rows);
    rows.codes = rows.frequencies.clone();
}

/// The hint shared by the bugs that put a merged tree at the wrong position in the queue.
const MERGED_WEIGHT_HINT: &str = "the weight that a merged tree gets (the sum of both children's), and how it is put back in order";
/// The hint shared by the bugs in which a counter overflows.
const COUNTER_HINT: &str = "the type of the counters, and of a node's weight";

/// Every known bug. If several reproduce an answer, the report names them in this order.
#[rustfmt::skip]
pub const KNOWN_BUGS: &[KnownBug] = &[
    bug("the codes were printed in tree order (leaves from left to right), not in alphabet order",
        "when the codes are printed: store them while walking the tree, and print them afterwards",
        &[BugStep::ReorderRows(|rows| rows.codes = rows.frequencies.clone())]),
    bug("the frequencies were sorted by letter, not printed in tree order (leaves from left to right)",
        "when the frequencies are printed: print each leaf as the tree walk reaches it",
        &[BugStep::ReorderRows(|rows| rows.frequencies = rows.codes.clone())]),
    bug("the output lines were sorted by weight", "the list that the lines are printed from", &[
        BugStep::ReorderRows(|rows| rows.frequencies.sort_by_key(|row| row.weight)),
        BugStep::ReorderRows(|rows| rows.frequencies.sort_by_key(|row| Reverse(row.weight))),
        BugStep::ReorderRows(|rows| rows.codes.sort_by_key(|row| row.weight)),
        BugStep::ReorderRows(|rows| rows.codes.sort_by_key(|row| Reverse(row.weight))),
    ]),
    bug("the codes were printed in reverse alphabet order", "the loop that prints them",
        &[BugStep::ReorderRows(|rows| rows.codes.reverse())]),
    bug("the tree walk visited the right child before the left one",
        "the order of the two recursive calls; with a stack, push the right child first",
        &[BugStep::ReorderRows(|rows| rows.frequencies.reverse())]),
    bug("the leaves were printed level by level, and not from left to right",
        "the tree walk: it must finish the whole left subtree before the right one, so use recursion or a stack",
        &[BugStep::ReorderRows(list_frequencies_by_level), BugStep::ReorderRows(list_both_by_level)]),
    bug("the tree was correct, but had 0 and 1 swapped on its edges",
        "the bit that the tree walk adds for each child: 0 for the left one and 1 for the right one",
        &[BugStep::ChangeCodewords(swap_bits)]),
    bug("the code string was not shortened again after a recursive call",
        "the tree walk: a bit that is added for a child must be removed after that call, for both children", &[
        BugStep::Walking(WalkStart::Root, Backtracking::Never),
        BugStep::Walking(WalkStart::Root, Backtracking::OnlyAfterLeft),
        BugStep::Walking(WalkStart::Root, Backtracking::OnlyAfterRight),
        BugStep::Walking(WalkStart::Root, Backtracking::OnlyOnReturn),
    ]),
    bug("each code was written backwards", "the end at which a bit is added: a code reads from the root down",
        &[BugStep::ChangeCodewords(|code| code.chars().rev().collect())]),
    bug("every code began with an extra bit for the root", "the code that the tree walk begins with, which must be empty, and at when the merging stops",
        &[BugStep::ChangeCodewords(|code| format!("0{code}")), BugStep::ChangeCodewords(|code| format!("1{code}"))]),
    bug("each code lost its leading zeros", "the type that holds a code: a number drops them, and a string does not",
        &[BugStep::ChangeCodewords(|code| code[code.find('1').unwrap_or(code.len() - 1)..].into())]),
    bug("the inner nodes were printed too", "the test for a leaf in the tree walk",
        &[BugStep::PrintInnerNodes]),
    bug("the counts wrapped around at 256", COUNTER_HINT,
        &[BugStep::Counting(|weights, _| weights.iter_mut().for_each(|weight| weight.0 %= 1 << 8))]),
    bug("the counts wrapped around at 65,536", COUNTER_HINT,
        &[BugStep::Counting(|weights, _| weights.iter_mut().for_each(|weight| weight.0 %= 1 << 16))]),
    bug("the tree had one leaf too many, of weight 1", "whether the Z or a newline is counted, and how many leaves are made",
        &[BugStep::Counting(|weights, _| weights.push(Weight(1)))]),
    bug("the symbols were miscounted; the rest of the answer is right for those wrong counts", "how the input is read, how it is counted, and the weight that a leaf gets",
        &[BugStep::Counting(|weights, answer| answer.copy_weights_into(weights))]),
    bug("a leaf was always put on the left, even beside a lighter tree",
        "which tree becomes the left child: it must be the lighter one, whether or not it is a leaf", &[
        BugStep::SwapSides(|first_is_leaf, second_is_leaf| second_is_leaf && !first_is_leaf),
        BugStep::SwapSides(|first_is_leaf, _| !first_is_leaf),
        BugStep::SwapSides(|_, second_is_leaf| second_is_leaf),
    ]),
    // Negating the keys of the leaves turns the queue into a max-queue.
    bug("each merge took the two heaviest trees instead of the two lightest", "the comparison that orders the queue, and which end of the queue trees are taken from",
        &[BugStep::Merging(BuggyQueue { leaf_key: |weight| -weight, merged_key: |first, second| first + second })]),
    bug("a merged tree always went to the end of the queue", MERGED_WEIGHT_HINT,
        &[BugStep::Merging(BuggyQueue { leaf_key: |weight| weight, merged_key: |_, _| i128::MAX })]),
    // The key -1 is below every weight, so the merged tree goes to the front of the queue.
    bug("a merged tree always went to the front of the queue", MERGED_WEIGHT_HINT,
        &[BugStep::Merging(BuggyQueue { leaf_key: |weight| weight, merged_key: |_, _| -1 })]),
    bug("a merged tree got twice the weight of one child, not the sum of both", MERGED_WEIGHT_HINT, &[
        BugStep::Merging(BuggyQueue { leaf_key: |weight| weight, merged_key: |first, _| first.saturating_mul(2) }),
        BugStep::Merging(BuggyQueue { leaf_key: |weight| weight, merged_key: |_, second| second.saturating_mul(2) }),
    ]),
    bug("the merging stopped one step early, and only one of the last two trees was printed",
        "the loop that merges, which must go on until one tree is left, and at the node where the walk starts", &[
        BugStep::Walking(WalkStart::FirstRemaining, Backtracking::Correct),
        BugStep::Walking(WalkStart::SecondRemaining, Backtracking::Correct),
        BugStep::Walking(WalkStart::LastMerged, Backtracking::Correct),
    ]),
    bug("the merging stopped one step early, so that every code lacked its first bit",
        "the loop that merges, which must go on until one tree is left, and at the first bit that the walk adds",
        &[BugStep::Walking(WalkStart::BothRemaining, Backtracking::Correct)]),
];
