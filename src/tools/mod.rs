//! Everything beyond the lab itself: the other commands of `huffman`. Start with `commands`, where
//! each command has a function that shows its steps from top to bottom.
//!
//! The folders form layers. Apart from tests, a folder imports only from the layers below it, and
//! from folders that stand before it in its own layer.
//!
//! ```text
//! commands                              the commands, and the options that they share
//! check  submissions  gradebook  grade  judging answers and programs; these use every layer below
//! read                                  from text to problems, code tables and answers
//! cli  draw  system                     parsing arguments, drawing, files and processes
//! message  print                        encoding and decoding messages; lists and tables
//! problem                               named symbols with weights, and the options for their code
//! coding  gzip  tar  zip                the algorithms, which know no names and no flags
//! ```
//!
//! The single files (`phrasing`, `error`, `console`, `lines`, `quoting` and `random`) and
//! `crate::lab` are below all of these. No decision depends on the wording of a message. A folder's
//! unit tests are in files whose names end in `tests.rs`, or at the end of the file that they test.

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
mod lines;
mod message;
mod phrasing;
mod print;
mod problem;
mod quoting;
mod random;
mod read;
mod submissions;
mod system;
mod tar;
mod zip;

pub use commands::run;
pub use system::calls::Allocator;
