//! Do, understand and grade a Huffman coding lab.
//!
//! Data flows one way: `read` → `problem` → `coding` → `print`. `lab.rs` is that path for
//! the lab itself. The library's whole interface is [`run`], the command line.

// The lab.
mod coding;
mod console;
mod error;
mod lab;
mod print;
mod problem;
mod read;

// The command line.
mod cli;
mod commands;

// The rest of the chapter, which the lab never imports.
mod draw;
mod grade;
mod gzip;
mod message;
mod random;

pub use cli::run;
