//! Writes files safely, and runs untrusted programs such as a student's solution or a compiler.
//!
//! Commands and limits go in, and each program's output and exit status come out. Every temporary
//! file, folder and process is registered for cleanup as it is created, so that Ctrl-C leaves
//! nothing behind. Start with `supervise`, and then read `cleanup`.
//!
//! - Processes: `program` and `shell` build a command, `supervise` runs it within limits and in
//!   the `sandbox`, and `jobs` spreads tasks over threads.
//! - Files: `destination` writes an output file atomically, `scratch` hands out temporary folders,
//!   `folders` walks, copies and removes folder trees, and `limited_writer` caps what is written.
//! - Platforms: `calls` and `files` each have one source file for Unix and one for Windows. Only
//!   `calls` and `sandbox/linux.rs` make raw system calls.

#[cfg_attr(unix, path = "calls_unix.rs")]
#[cfg_attr(windows, path = "calls_windows.rs")]
pub mod calls;
pub mod cleanup;
pub mod destination;
#[cfg_attr(unix, path = "files_unix.rs")]
#[cfg_attr(windows, path = "files_windows.rs")]
pub mod files;
pub mod folders;
pub mod jobs;
pub mod limited_writer;
pub mod program;
pub mod sandbox;
pub mod scratch;
pub mod shell;
pub mod supervise;
