//! A small command-line parser and help generator, both driven by declarations.
//!
//! The inputs are the words of a command line and a list of `Command` declarations. The output is
//! the chosen command with its validated `Arguments`, or a help text. The commands themselves are
//! declared in `tools::commands`. Each option's value is parsed once, before the command runs.
//!
//! Read `command.rs` and `flag.rs` first for the declarations, and then `parse.rs`.

pub mod arguments;
pub mod command;
pub mod flag;
pub mod help;
pub mod parse;
pub mod suggest;
