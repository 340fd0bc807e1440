//! The command line. One table, in `table.rs` and `flags.rs`, drives parsing and help alike.

mod flags;
mod help;
#[cfg(test)]
mod mutations;
mod parse;
mod table;

use std::ffi::OsString;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use crate::commands::Outcome;
use crate::console;
use crate::error::{unless_closed_pipe, Result};
use crate::print::Output;
use parse::Action;

/// Runs `huffman` with `arguments`, which leave out the program's name, on the standard streams.
///
/// The status is as with `diff`: 0 for success, 1 if `check` found an answer wrong, 2 for trouble.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let mut stdout = io::stdout().lock();
    let mut out: Output = BufWriter::with_capacity(64 * 1024, &mut stdout);
    let outcome = perform(arguments.into_iter().collect(), &mut out)
        .and_then(|outcome| unless_closed_pipe(out.flush()).map(|()| outcome));
    match outcome {
        Ok(Outcome::Done) => ExitCode::SUCCESS,
        Ok(Outcome::WrongAnswer) => ExitCode::from(1),
        Err(error) if error.is_closed_pipe() => ExitCode::SUCCESS,
        Err(error) => {
            console::report(error);
            ExitCode::from(2)
        }
    }
}

fn perform(arguments: Vec<OsString>, out: &mut Output) -> Result<Outcome> {
    match parse::parse(arguments)? {
        Action::Run(command, request) => return (command.run)(&request, out),
        Action::Help(command) => out.write_all(help::help(command).as_bytes())?,
        Action::Version => writeln!(out, "huffman {}", env!("CARGO_PKG_VERSION"))?,
    }
    Ok(Outcome::Done)
}
