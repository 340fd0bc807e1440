//! The shell that runs the lines of `--build` and `--run`.

use std::ffi::{OsStr, OsString};
use std::process::Command;

use super::folders::is_on_path;
use crate::tools::quoting::shell_word;

/// The words that come before a line for `cmd`. `/d` skips the user's AutoRun commands.
const CMD: [&str; 3] = ["cmd", "/d", "/c"];

/// A shell that can run a command line.
#[derive(Clone, Copy, PartialEq)]
pub enum Shell {
    Sh,
    Cmd,
}

impl Shell {
    /// `sh`, unless this is a Windows machine that has none.
    pub fn of_this_machine() -> Self {
        if cfg!(windows) && !is_on_path("sh") {
            Self::Cmd
        } else {
            Self::Sh
        }
    }

    /// The words that run `line`. If the caller appends a case's arguments, `sh` gets them as
    /// `"$@"` (the second `sh` is its `$0`), and `cmd` gets them at the end of the line.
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

/// The command that starts the first of `words`, with the others and then `more` as its arguments.
pub fn command_of(words: &[impl AsRef<OsStr>], more: &[String]) -> Command {
    let mut command = Command::new(&words[0]);
    match words {
        // These are the words from `Shell::Cmd.words_for`.
        [start @ .., line] if start.iter().map(AsRef::as_ref).eq(CMD.map(OsStr::new)) => {
            command.args(&CMD[1..]);
            add_unquoted(&mut command, line.as_ref());
            for argument in more {
                add_unquoted(&mut command, shell_word(argument).as_ref());
            }
        }
        _ => _ = command.args(&words[1..]).args(more),
    }
    command
}

/// Adds `text` to the command line as it is. `cmd` does not understand the usual escapes.
fn add_unquoted(command: &mut Command, text: &OsStr) {
    #[cfg(windows)]
    std::os::windows::process::CommandExt::raw_arg(command, text);
    #[cfg(not(windows))]
    command.arg(text);
}
