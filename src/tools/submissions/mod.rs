//! Turns what students hand in into programs that can be run.
//!
//! Folders, archives, source files or a course site's download go in. For each student, a list of
//! programs and build errors comes out. This folder never runs a test case, and knows nothing of
//! marks. Start with `build_sequence`.
//!
//! 1. `download` and `sites` work out which files belong to which student. `operand` handles a
//!    single submission that is named on the command line.
//! 2. `unpack` copies one student's `uploads` into a `workspace`, which is a temporary folder, and
//!    `archive` extracts any archives among them.
//! 3. `build_sequence` tries each `plan`, that is, each way of building the files: with one of the
//!    `toolchains`, or with the grader's own command (`shell`).
//! 4. `builder` runs the tools, with the help of `compile`, `link`, `java` and `python`.
//!
//! Files are first built as they were handed in, and are repaired only if that fails. Which sources
//! make up a program is found out by building them. Compiled files that were handed in are dropped.

pub mod archive;
mod archive_format;
pub mod build_sequence;
mod builder;
mod class_file;
mod compile;
mod dependencies;
pub mod download;
pub mod error;
mod java;
mod java_sources;
mod languages;
mod link;
mod manifest;
pub mod operand;
mod plan;
mod python;
mod rust;
pub mod samples;
pub mod shell;
mod shell_syntax;
pub mod sites;
mod student_commands;
pub mod toolchains;
mod unpack;
mod uploads;
pub mod workspace;
