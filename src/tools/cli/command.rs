//! What a command declares. That one declaration drives parsing and help alike.

use std::io;

use super::arguments::Arguments;
use super::flag::{Flag, Switch};
use crate::tools::error::{Error, Result};
use crate::tools::phrasing::quote;
use crate::tools::print::Output;

/// The manual.
pub const HELP: Flag<Switch> = Flag::new("--help", "print the manual", Switch);

/// A screen of it.
pub const SUMMARY: Flag<Switch> = Flag::new("-h", "print a summary", Switch).short('h');

/// The version.
pub const VERSION: Flag<Switch> = Flag::new("--version", "print the version", Switch).short('V');

/// Every command takes these, and the parser answers them.
pub const EVERYWHERE: [&Flag; 3] = [&SUMMARY, &HELP, &VERSION];

/// Options that belong together, and their heading in `--help`. Neighbours may share one.
pub type OptionGroup = (&'static str, &'static [&'static Flag]);

/// All the commands of the program, beginning with the one that has no name.
pub type Commands = &'static [&'static Command];

/// A command of the program.
pub struct Command {
    /// The word that calls it; empty for the lab.
    pub name: &'static str,
    /// Its line in the list of commands.
    pub summary: &'static str,
    /// The body of its `--help`.
    pub details: &'static str,
    /// The other arguments, as a usage line has them: `[FILE]`, `[PROGRAM...]`.
    pub operands: &'static [&'static str],
    /// The options that it honours, the common ones first. Any other is an error.
    pub options: &'static [OptionGroup],
    /// Does the work.
    pub run: fn(&Arguments, &mut Output) -> Result<CommandStatus>,
}

impl Command {
    /// The options that it honours.
    pub fn flags(&self) -> impl Iterator<Item = &'static Flag> {
        self.options.iter().flat_map(|&(_, flags)| flags).copied()
    }

    /// Its option called `name`.
    pub fn flag(&self, name: &str) -> Option<&'static Flag> {
        self.flags().find(|flag| flag.name == name)
    }

    /// An error if `arguments` have more operands than it takes.
    pub fn check_operands(&self, arguments: &Arguments) -> Result<()> {
        let takes_any_number = self.operands.iter().any(|name| name.contains("..."));
        match arguments.line.operands.get(self.operands.len()) {
            Some(extra) if !takes_any_number => {
                let extra = quote(&extra.to_string_lossy());
                let error = Error::refused(format!("{extra} is one argument too many"));
                Err(error.hint(format!("usage: {}", self.usage())))
            }
            _ => Ok(()),
        }
    }

    /// `huffman`, followed by the command's name if it has one.
    pub fn invocation(&self) -> String {
        format!("huffman {}", self.name).trim_end().to_owned()
    }

    /// The command's arguments on one line.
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

/// How a command ends, and its exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CommandStatus {
    /// All is well.
    Done = 0,
    /// An answer is wrong.
    WrongAnswer = 1,
    /// Part of the work failed, and that has been reported.
    Trouble = 2,
}

impl CommandStatus {
    /// The outcome of judging.
    pub fn of_verdict(is_right: bool) -> Self {
        if is_right {
            Self::Done
        } else {
            Self::WrongAnswer
        }
    }

    /// This outcome, once its report is `written`. A verdict stands even if nobody reads it.
    pub fn after(self, written: io::Result<()>) -> Result<Self> {
        match written.map_err(Error::from) {
            Err(error) if !error.is_closed_pipe() => Err(error),
            _ => Ok(self),
        }
    }
}
