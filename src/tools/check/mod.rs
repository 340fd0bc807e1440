//! Judges one answer to a Huffman coding problem, for both `huffman check` and `huffman grade`.
//!
//! The inputs are a `SolvedProblem` (the problem with its expected tree and code) and the text of
//! an answer, which lists frequencies, codes or both. The output is a `Verdict`, which says whether
//! the answer is right and, if not, what is wrong with it. Read `verdict.rs` first.
//!
//! - Judging: `format_errors` repairs the text, `rows` matches its rows to symbols, `differences`
//!   compares them with the expected answer (using `leaf_order`), and `difference_text` turns each
//!   difference into a sentence.
//! - Explaining: `cause` looks for the reason behind a wrong answer. It names one of the
//!   `known_bugs` only if simulating that bug (`simulate`, `buggy_walks`) reproduces
//!   the answer, because the codes alone cannot distinguish a wrong merge from a miscount or from
//!   rows in the wrong order.
//!   Whatever the cause, `wrong_merge` finds the first merge that the answer's tree lacks.
//! - Printing: `report` assembles the output of `huffman check`, and `tree_report` words the wrong
//!   merge and draws both trees.
//!
//! `any_weights` is separate from the rest: it judges a code that comes without a problem.

pub mod any_weights;
mod buggy_walks;
pub mod cause;
mod difference_text;
mod differences;
pub mod format_errors;
mod known_bugs;
mod leaf_order;
pub mod report;
mod rows;
pub mod simulate;
pub mod solved_problem;
pub mod tree_report;
pub mod verdict;
mod wrong_merge;

#[cfg(test)]
mod tests;
