//! Builds the programs of one unpacked submission. Start with `sequence`.
//!
//! `sequence` tries each `plan`, that is, each way of building the files: with a toolchain
//! (`languages`), or with the grader's own command (`shell`). A `builder` collects the results of
//! one plan, and `student_commands` writes the commands with which the student can repeat it.
//! `samples` checks that a toolchain works on this machine.

mod builder;
mod languages;
mod plan;
pub mod samples;
pub mod sequence;
pub mod shell;
mod shell_syntax;
mod student_commands;

#[cfg(all(test, unix))]
mod tests;
