//! Turns what students hand in into programs that can be run.
//!
//! `download` says whose each file is. For each student, `unpack` makes a scratch copy of the
//! sources, and `plans` builds it in each way that the `toolchains` offer. Start with `plans`.
//!
//! This folder returns programs and errors. It never runs a case, and knows nothing of marks.
//! Files are built as they were handed in, and are repaired only if that fails.
//! Which sources make a program is found by building, and only what was just built is run.

pub mod archive;
mod archive_format;
mod build;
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
pub mod plans;
mod python;
mod rebuild;
pub mod samples;
pub mod shell;
mod shell_syntax;
pub mod sites;
pub mod toolchains;
mod unpack;
mod uploads;
pub mod workspace;
