//! Runs programs on test cases, and turns the results into marks and reports.
//!
//! In go the grading targets (programs, or submissions that must be built first) and the cases. Out
//! comes one row of results for each target, with an explanation of its failure. Read `pipeline`
//! first, which drives these stages:
//!
//! 1. `cases` loads or generates the test cases, and works out which problem each one poses.
//! 2. `run` starts each program on each case, and `judge` decides what each output is worth.
//! 3. `classify` decides whether the mark stands, needs a review, or is withheld.
//! 4. `explain` looks for a small failing input and a proved cause. It changes no mark.
//! 5. `report` prints the results for people or for other programs.
//!
//! `assignment` holds what `--out` keeps between runs: the grader's decisions and the earlier marks.

pub mod assignment;
pub mod cases;
mod classify;
pub mod diagnostic;
pub mod explain;
pub mod judge;
pub mod mode;
pub mod pipeline;
pub mod report;
pub mod run;
