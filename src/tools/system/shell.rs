//! Chooses the shell that runs the command lines of `huffman grade --build` and `--run`, and passes
//! a command line to that shell with the right quoting.

use std::ffi::{OsStr, OsString};
use std::process::Command;

use super::folders::is_on_path;
use crate::tools::quoting::quote_argument;

/// The words that make `cmd` run one command line. `/d` skips the user's AutoRun commands.
const CMD: [&str; 3] = ["cmd", "/d", "/c"];

/// A shell that can run a command line.
#[derive(Clone, Copy)]
pub enum Shell {
    /// The POSIX shell.
    Sh,
    /// The Windows command interpreter, `cmd.exe`.
    Cmd,
}

impl Shell {
    /// Returns `Sh`, unless this is a Windows machine with no `sh` on its `PATH`.
    pub fn of_this_machine() -> Self {
        if cfg!(windows) && !is_on_path("sh") {
            Self::Cmd
        } else {
            Self::Sh
        }
    }

    /// Returns the executable and the arguments that run `line` in this shell.
    ///
    /// If the caller appends a test case's arguments, `sh` receives them as `"$@"` (the second `sh`
    /// is its `$0`), and `cmd` receives them at the end of the line.
    pub fn words_for(self, line: &str) -> Vec<OsString> {
        match self {
            Self::Sh => ["sh", "-c", line, "sh"].map(OsString::from).into(),
            // `cmd` strips quotes from a line that begins with one. A leading `@` prevents that.
            Self::Cmd => CMD
                .into_iter()
                .chain([&*format!("@{line}")])
                .map(OsString::from)
                .collect(),
        }
    }
}

/// Builds a command from `words` (an executable and its arguments) followed by `extra_arguments`. A
/// command line for `cmd` is recognised, and is quoted by the rules of that shell.
pub fn command_from_words(words: &[impl AsRef<OsStr>], extra_arguments: &[String]) -> Command {
    let mut command = Command::new(&words[0]);
    match words {
        // This pattern matches the result of `Shell::Cmd.words_for(line)`.
        [start @ .., line] if start.iter().map(AsRef::as_ref).eq(CMD.map(OsStr::new)) => {
            command.args(&CMD[1..]);
            add_unquoted(&mut command, line.as_ref());
            for argument in extra_arguments {
                add_unquoted(&mut command, quote_argument(argument).as_ref());
            }
        }
        _ => _ = command.args(&words[1..]).args(extra_arguments),
    }
    command
}

/// Appends `text` to the command line verbatim, because `cmd` does not understand the escapes that
/// `Command::arg` would add.
fn add_unquoted(command: &mut Command, text: &OsStr) {
    #[cfg(windows)]
    std::os::windows::process::CommandExt::raw_arg(command, text);
    #[cfg(not(windows))]
    command.arg(text);
}
