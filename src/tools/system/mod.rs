//! What depends on the operating system.

pub mod destination;
#[cfg_attr(not(unix), path = "files_elsewhere.rs")]
pub mod files;
