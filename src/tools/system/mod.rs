//! What depends on the operating system: files that appear whole, and other people's processes.
//!
//! Whatever is made here is guarded from the moment it exists, so that an interrupt leaves nothing.
//! `calls` is the only file with system calls of its own.

#[cfg_attr(not(unix), path = "calls_elsewhere.rs")]
pub mod calls;
pub mod cleanup;
pub mod destination;
#[cfg_attr(not(unix), path = "files_elsewhere.rs")]
pub mod files;
pub mod folders;
pub mod jobs;
pub mod program;
pub mod scratch;
pub mod supervise;
