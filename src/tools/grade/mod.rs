//! Runs programs on cases, and turns the results into marks and reports.
//!
//! Grading is a straight line, which `pipeline` follows. Start there.
//!
//! 1. Unpack and build: an `target` gets its programs from the `submissions` folder.
//! 2. Run: `runner` starts each program on each of the `cases`, `judge` says whether it passes, and
//!    `select` picks among the programs of one student. The results make up a `row`.
//!    `repeat` runs failed cases again alone, and `cross_checks` and `fresh_input` make extra runs.
//! 3. Classify: `classify` says whether the mark stands, needs a review, or is withheld.
//! 4. Explain: `explain` looks for a small failing input and a proved cause. It changes no mark.
//! 5. Report: `points` scores the row, and `report` puts all this into words
//!    and into the formats for machines.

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
