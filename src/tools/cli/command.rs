//! The declaration of a command, which drives both parsing and help, and a command's exit status.

use std::io;

use super::arguments::Arguments;
use super::flag::{Flag, Switch};
use crate::tools::error::{Error, Result};
use crate::tools::phrasing::quote;
use crate::tools::print::Output;

/// Prints the command's full manual.
pub const HELP: Flag<Switch> = Flag::new("--help", "print the manual", Switch);

/// Prints a one-screen summary of the command's options.
pub const SHORT_HELP: Flag<Switch> = Flag::new("-h", "print a summary", Switch).short('h');

/// Prints the program's version.
pub const VERSION: Flag<Switch> = Flag::new("--version", "print the version", Switch).short('V');

/// The flags that every command accepts. The parser handles them, so no command ever sees them.
pub const GLOBAL_FLAGS: [&Flag; 3] = [&SHORT_HELP, &HELP, &VERSION];

/// A heading in `--help` and the options listed under it. Consecutive groups with the same heading
/// are printed as one section.
pub type OptionGroup = (&'static str, &'static [&'static Flag]);

/// All the commands of the program. The first must be the default command, which has an empty name
/// and runs when no command is named.
pub type Commands = &'static [&'static Command];

/// The declaration of one subcommand, such as `huffman codes`.
pub struct Command {
    /// The word that selects the command, or an empty string for the default command.
    pub name: &'static str,
    /// A one-line description, shown in the list of commands and at the top of the help.
    pub summary: &'static str,
    /// The text that `--help` prints between the usage line and the options.
    pub details: &'static str,
    /// The positional arguments as the usage line shows them, such as `[FILE]`. A name with `...`
    /// in it, such as `[PROGRAM...]`, accepts any number of arguments.
    pub operands: &'static [&'static str],
    /// The options that the command accepts, the common ones first. Any other option is an error.
    pub options: &'static [OptionGroup],
    /// The function that carries out the command and prints its results.
    pub run: fn(&Arguments, &mut Output) -> Result<CommandStatus>,
}

impl Command {
    /// Returns the options of all the command's groups.
    pub fn flags(&self) -> impl Iterator<Item = &'static Flag> {
        self.options.iter().flat_map(|&(_, flags)| flags).copied()
    }

    /// Returns the option with the long name `name`, if this command accepts one.
    pub fn flag(&self, name: &str) -> Option<&'static Flag> {
        self.flags().find(|flag| flag.name == name)
    }

    /// Returns an error if `arguments` has more operands than this command accepts.
    pub fn check_operands(&self, arguments: &Arguments) -> Result<()> {
        let takes_any_number = self.operands.iter().any(|name| name.contains("..."));
        match arguments.line.operands.get(self.operands.len()) {
            Some(extra) if !takes_any_number => {
                let extra = quote(&extra.to_string_lossy());
                let error = Error::rejected(format!("{extra} is one argument too many"));
                Err(error.with_hint(format!("usage: {}", self.usage())))
            }
            _ => Ok(()),
        }
    }

    /// Returns the words that start this command: `huffman codes`, or just `huffman` for the
    /// default command.
    pub fn invocation(&self) -> String {
        format!("huffman {}", self.name).trim_end().to_owned()
    }

    /// Returns the usage line, such as `huffman codes [OPTIONS] [FILE]`.
    pub fn usage(&self) -> String {
        let name = if self.name.is_empty() {
            "[COMMAND]"
        } else {
            self.name
        };
        [&["huffman", name, "[OPTIONS]"], self.operands]
            .concat()
            .join(" ")
    }
}

/// The result of a command that ran to its end. The discriminant is the process's exit status.
#[derive(Clone, Copy)]
pub enum CommandStatus {
    /// The command succeeded.
    Done = 0,
    /// `check` or `grade` found a wrong answer.
    WrongAnswer = 1,
    /// Some of the work failed, and the error has already been printed.
    Failed = 2,
}

impl CommandStatus {
    /// Returns `Done` for a right answer and `WrongAnswer` for a wrong one.
    pub fn from_verdict(is_right: bool) -> Self {
        if is_right {
            Self::Done
        } else {
            Self::WrongAnswer
        }
    }

    /// Returns this status, unless `written`, the result of printing the command's output, is an
    /// error. A closed pipe is ignored, so that `huffman check ... | head` keeps its exit status.
    pub fn after_writing(self, written: io::Result<()>) -> Result<Self> {
        match written.map_err(Error::from) {
            Err(error) if !error.is_closed_pipe() => Err(error),
            _ => Ok(self),
        }
    }
}
