//! From the command line to the exit status.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use super::console;
use super::error::{Error, Result};
use super::letters::Unassisted;
use super::solve::{solve, Part};
use super::source::Source;

const USAGE: &str = "usage: huffman [freqs | codes] [FILE]";

/// Runs the lab with `arguments`, which leave out the program's name, on the standard streams.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let outcome = perform(&Vec::from_iter(arguments));
    outcome.map_or_else(give_up, |()| ExitCode::SUCCESS)
}

fn perform(arguments: &[OsString]) -> Result<()> {
    let (part, rest) = match arguments {
        [first, rest @ ..] if first == "freqs" => (Part::Freqs, rest),
        [first, rest @ ..] if first == "codes" => (Part::Codes, rest),
        _ => (Part::Both, arguments),
    };
    let file = match rest {
        [] => None,
        [file] if file == "-" || !file.to_string_lossy().starts_with('-') => Some(Path::new(file)),
        _ => return Err(Error::refused(USAGE)),
    };
    let mut out = io::stdout().lock();
    solve(Source::open(file)?, &mut Unassisted, part, &mut out)?;
    Ok(out.flush()?)
}

/// Reports `error` and gives status 2, unless it is only that nobody reads the output.
pub fn give_up(error: Error) -> ExitCode {
    if error.is_closed_pipe() {
        return ExitCode::SUCCESS;
    }
    console::report(error);
    ExitCode::from(2)
}
