//! Runs programs on test cases, and turns the results into marks and reports.
//!
//! In go the grading targets (programs, or submissions that must be built first) and the cases. Out
//! comes one row of results for each target, with an explanation of its failure. Read `pipeline`
//! first. It drives the first four of these stages:
//!
//! 1. Unpack and build: a `target` gets its programs from the `submissions` module.
//! 2. Run: `runner` starts each program on each of the `cases`, `judge` decides whether the run
//!    passes (with `extra_text` for `--ignore-extra`), and `select` picks among the programs of one
//!    student. The results make up a `row`. `repeat` runs failed cases again with nothing else
//!    running, and `cross_checks` and `fresh_input` make extra runs that never change a mark.
//! 3. Classify: `classify` decides whether the mark stands, needs a review, or is withheld.
//! 4. Explain: `explain` looks for a small failing input and a proved cause. It changes no mark.
//! 5. Report: `points` scores the row, and `report` prints it for people or for other programs.
//!
//! The other files supply the cases. The lab exists in several variants, which differ in their
//! input and output formats (`variant`). When the user gives no cases, `detect` finds the variant
//! that a program solves, and `builtin_cases` makes cases for it. `generate` makes random inputs,
//! and `input_layout` writes new inputs in the format of an existing case.

pub mod builtin_cases;
pub mod cases;
mod classify;
mod cross_checks;
pub mod detect;
pub mod explain;
mod extra_text;
pub mod fresh_input;
pub mod generate;
mod input_layout;
pub mod judge;
pub mod pipeline;
pub mod points;
mod repeat;
pub mod report;
pub mod row;
pub mod runner;
mod select;
pub mod target;
pub mod variant;

#[cfg(test)]
mod tests;
