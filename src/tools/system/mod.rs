//! What depends on the operating system.

#[cfg_attr(not(unix), path = "calls_elsewhere.rs")]
pub mod calls;
pub mod cleanup;
pub mod destination;
#[cfg_attr(not(unix), path = "files_elsewhere.rs")]
pub mod files;
pub mod supervise;
