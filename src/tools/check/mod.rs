//! Judging an answer, and naming the mistake in a wrong one. `verdict` leads; the rest serve it.

mod account;
mod codes;
mod cost;
mod counts;
mod matching;
mod merges;
mod neighbours;
mod order;
pub mod recipe;
pub mod report;
mod slips;
pub mod standard;
pub mod verdict;

#[cfg(test)]
mod tests;
