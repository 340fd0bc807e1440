//! The subcommands of `huffman`, and the entry point that dispatches to them.
//!
//! The input is the program's command line. The output is text on the standard streams, any files
//! that a command writes, and an exit status. Each command declares its options in a `Command` (see
//! `tools::cli`), and has a function that connects the parsers, algorithms and printers of the
//! other modules. Its manual is in `help/`.
//!
//! Read [`run`] first, and then `freqs_and_codes.rs`, which has the simplest commands. Options that
//! several commands share are in `input_options.rs`, `code_options.rs` and `given_code.rs`.

mod check;
mod code_options;
mod compress;
mod decode;
mod encode;
mod freqs_and_codes;
mod generate;
mod given_code;
mod grade;
mod hints;
mod ignore;
mod input_kind;
mod input_options;
mod stats;
mod steps_and_tree;

#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use crate::tools::cli::arguments::Arguments;
use crate::tools::cli::command::{Command, CommandStatus};
use crate::tools::cli::help::{long_help, short_help};
use crate::tools::cli::parse::{parse, Action};
use crate::tools::console;
use crate::tools::error::Result;
use crate::tools::print::Output;

/// The default command, which has no name, followed by the others in the order that help lists
/// them.
static COMMANDS: &[&Command] = &[
    &freqs_and_codes::LAB,
    &freqs_and_codes::FREQS,
    &freqs_and_codes::CODES,
    &steps_and_tree::STEPS,
    &steps_and_tree::TREE,
    &stats::STATS,
    &encode::ENCODE,
    &decode::DECODE,
    &check::CHECK,
    &generate::GENERATE,
    &grade::GRADE,
    &compress::COMPRESS,
    &compress::DECOMPRESS,
];

/// Runs `huffman` on the standard streams. `arguments` must not include the program's name.
///
/// The exit status follows `diff`: 0 for success, 1 if an answer was found wrong, 2 for an error.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let mut stdout = io::stdout().lock();
    let mut out: Output = BufWriter::with_capacity(64 * 1024, &mut stdout);
    let outcome = dispatch(arguments.into_iter().collect(), &mut out);
    match outcome.and_then(|outcome| outcome.after_writing(out.flush())) {
        Ok(outcome) => ExitCode::from(outcome as u8),
        Err(error) if error.is_closed_pipe() => ExitCode::SUCCESS,
        Err(error) => {
            console::report(error);
            ExitCode::from(CommandStatus::Failed as u8)
        }
    }
}

/// Parses the command line `words`, and runs the command or prints the help that they ask for.
fn dispatch(words: Vec<OsString>, out: &mut Output) -> Result<CommandStatus> {
    match parse(COMMANDS, words)? {
        Action::Run(command, arguments) => return run_command(command, &arguments, out),
        Action::Help(command) => out.write_all(long_help(COMMANDS, command).as_bytes())?,
        Action::ShortHelp(command) => out.write_all(short_help(COMMANDS, command).as_bytes())?,
        Action::Version => writeln!(out, "huffman {}", env!("CARGO_PKG_VERSION"))?,
    }
    Ok(CommandStatus::Done)
}

/// Runs `command`, after warning about likely mistakes in its arguments. If it fails because of an
/// extra operand or a missing file, adds a hint about what the user may have meant.
fn run_command(
    command: &Command,
    arguments: &Arguments,
    out: &mut Output,
) -> Result<CommandStatus> {
    if let Some(warning) = hints::single_quote_warning(&arguments.line) {
        console::report(warning);
    }
    let mut error = match command.check_operands(arguments) {
        Err(error) => error,
        Ok(()) => match (command.run)(arguments, out) {
            Err(error) if error.is_not_found() && error.hint.is_none() => error,
            result => return result,
        },
    };
    error.hint = hints::operand_hint(command, arguments).or(error.hint);
    Err(error)
}
