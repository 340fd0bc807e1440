//! Judging one answer: the `facts` about it, the `slips` that replay it, and the `wording`.
//!
//! The facts alone decide the verdict. A cause is named only if making that slip on purpose gives
//! the answer, since codes cannot tell a wrong merge from a miscount or from rows out of order.

mod account;
pub mod any_weights;
pub mod blemish;
mod facts;
mod findings;
mod merges;
mod neighbours;
pub mod question;
pub mod recipe;
mod rows;
pub mod slips;
pub mod verdict;
mod wording;

#[cfg(test)]
mod tests;
