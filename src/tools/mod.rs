//! The rest of the chapter, built on the lab.
//!
//! Data flows one way: `read` → `problem` → `coding` → `print`. Only `commands` knows them all.

mod check;
mod cli;
mod coding;
mod commands;
mod draw;
mod grade;
mod gzip;
mod message;
mod print;
mod problem;
mod random;
mod read;
mod system;

pub use cli::run;
pub use system::calls::Allocator;
