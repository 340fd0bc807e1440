//! Turns what students hand in into programs that can be run.
//!
//! `download` says whose each file is. For each student, `unpack` makes a scratch copy of the
//! sources, and `build_sequence` builds it in each way that the `toolchains` offer. Start with `build_sequence`.
//!
//! This folder returns programs and errors. It never runs a case, and knows nothing of marks.
//! Files are built as they were handed in, and are repaired only if that fails.
//! Which sources make a program is found by building, and only what was just built is run.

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
mod link;
pub mod operand;
mod plan;
mod python;
pub mod samples;
pub mod shell;
mod shell_syntax;
pub mod sites;
mod student_commands;
pub mod toolchains;
mod unpack;
mod uploads;
pub mod workspace;
