//! The command line: parsing, help and the exit status.

pub mod command;
pub mod flag;
mod help;
#[cfg(test)]
mod mutations;
mod parse;
mod suggest;

use std::ffi::OsString;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use crate::lab::error::Result;
use crate::lab::program::give_up;
use crate::tools::commands::lists;
use crate::tools::print::Output;
use command::Outcome;
use parse::Action;

/// Runs `huffman` with `arguments`, which leave out the program's name, on the standard streams.
///
/// The status is as with `diff`: 0 for success, 1 if an answer was found wrong, 2 for trouble.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let mut stdout = io::stdout().lock();
    let mut out: Output = BufWriter::with_capacity(64 * 1024, &mut stdout);
    perform(arguments.into_iter().collect(), &mut out)
        .and_then(|outcome| outcome.after(out.flush()))
        .map_or_else(give_up, |outcome| ExitCode::from(outcome as u8))
}

fn perform(arguments: Vec<OsString>, out: &mut Output) -> Result<Outcome> {
    match parse::parse(arguments)? {
        Action::Lab(part, file) => lists::lab(part, file.as_deref(), out)?,
        Action::Run(command, arguments) => return (command.run)(&arguments, out),
        Action::Help(command) => out.write_all(help::help(command).as_bytes())?,
        Action::Version => writeln!(out, "huffman {}", env!("CARGO_PKG_VERSION"))?,
    }
    Ok(Outcome::Done)
}
