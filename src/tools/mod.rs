//! The rest of the chapter, built on the lab.
//!
//! Data flows one way: `read` → `problem` → `coding` → `print`. Only `commands` knows them all.
//! No files import each other in a circle, and no decision depends on the wording of a message.
//! A folder's unit tests are in its `tests.rs`.

mod check;
mod cli;
mod coding;
mod commands;
mod console;
mod draw;
mod error;
mod grade;
mod gradebook;
mod gzip;
mod message;
mod phrasing;
mod print;
mod problem;
mod quoting;
mod random;
mod read;
mod submissions;
mod system;

pub use commands::run;
pub use system::calls::Allocator;
