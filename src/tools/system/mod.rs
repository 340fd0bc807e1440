//! What depends on the operating system: files that appear whole, and other people's processes.
//!
//! Whatever is made here is guarded from the moment it exists, so that an interrupt leaves nothing.
//! `calls` is the only module with system calls of its own. It and `files` have one file for Unix
//! and one for Windows.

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
pub mod program;
pub mod scratch;
pub mod shell;
pub mod supervise;
