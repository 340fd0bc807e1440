//! The command line: what a command declares, and the parser and the help that are driven by it.
//!
//! Nothing here knows any one command. A value is parsed once, before its command runs.

pub mod arguments;
pub mod command;
pub mod flag;
pub mod help;
pub mod parse;
pub mod suggest;
