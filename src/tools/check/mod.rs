//! Judging one answer. The `differences` about it decide the `verdict`, and `difference_text` spells them out.
//!
//! A `cause` is named only if making one of the `known_bugs` on purpose gives the answer (`replay`),
//! since codes cannot tell a wrong merge from a miscount or from rows out of order.

pub mod any_weights;
mod buggy_trees;
mod buggy_walks;
pub mod cause;
mod difference_text;
mod differences;
pub mod format_faults;
mod known_bugs;
mod leaf_order;
pub mod replay;
pub mod report;
mod rows;
pub mod solved_problem;
pub mod verdict;

#[cfg(test)]
mod tests;
