//! Runs the programs of a grading target, and collects their results in a `row`.
//!
//! A `target` gets its programs from the `submissions` module, `runner` starts one of them on one
//! case, and `select` picks among the programs of one student. `repeat` runs failed cases again
//! with nothing else running. `detect`, `cross_checks` and `fresh_input` run a program on inputs
//! that are not among the cases, and those runs never count towards a mark.

pub mod cross_checks;
pub mod detect;
pub mod fresh_input;
pub mod repeat;
pub mod row;
pub mod runner;
pub mod select;
#[cfg(test)]
pub mod student_for_tests;
pub mod target;
