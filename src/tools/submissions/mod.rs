//! From what students hand in to programs that can be run.
//!
//! `download` says whose each file is. For each student, `unpack` then makes a scratch copy of
//! the sources, and `search` builds by every plan that the `toolchains` have for them. Which
//! sources make a program is found by building, and only what was just built is run.

pub mod archive;
mod build;
pub mod download;
pub mod error;
mod java;
pub mod plans;
pub mod toolchains;
mod unpack;
pub mod workspace;
