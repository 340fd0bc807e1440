//! Turns what students hand in into programs that can be run.
//!
//! Folders, archives, source files or a course site's download go in. For each student, a list of
//! programs and build errors comes out. This folder never runs a test case, and knows nothing of
//! marks. It has three stages:
//!
//! 1. `download` works out which files belong to which student.
//! 2. `unpack` copies one student's files into a `workspace`, which is a temporary folder, and
//!    extracts any archives among them.
//! 3. `build` tries each way of building those files with the `toolchains`.
//!
//! Files are first built as they were handed in, and are repaired only if that fails. Which sources
//! make up a program is found out by building them. Compiled files that were handed in are dropped.

pub mod build;
pub mod download;
pub mod error;
pub mod toolchains;
pub mod traces;
pub mod unpack;
pub mod workspace;
