//! The parsed command line that a command receives.
//!
//! `Arguments` holds the parsed values. `CommandLine` keeps the words as they were typed, so that a
//! hint can edit them and print a corrected command. An operand is an argument that is not an
//! option, such as a file name.

use std::any::Any;
use std::ffi::OsString;
use std::fmt;
use std::path::PathBuf;

use super::flag::{Flag, FlagValue};
use crate::tools::quoting::quote_argument;

/// One option as the user typed it, except that a short name is replaced by the long one.
#[derive(Clone)]
pub struct TypedOption {
    /// The long name, including its dashes.
    pub name: &'static str,
    /// The unparsed value, or `None` if the option takes no value.
    pub text: Option<OsString>,
}

/// A command line split into its parts. `Display` quotes it so that it can be pasted into a shell.
#[derive(Clone, Default)]
pub struct CommandLine {
    /// The command's name, or an empty string for the default command.
    pub command: &'static str,
    /// The options, in the order in which they were typed.
    pub options: Vec<TypedOption>,
    /// The arguments that are not options, without the command's name.
    pub operands: Vec<OsString>,
}

impl CommandLine {
    /// Checks whether the option `name` was typed.
    pub fn has(&self, name: &str) -> bool {
        self.options.iter().any(|option| option.name == name)
    }

    /// Returns this command line with the option called `name` removed.
    pub fn without_option(mut self, name: &str) -> Self {
        self.options.retain(|option| option.name != name);
        self
    }

    /// Returns this command line with the option called `name` set to `text`, replacing any earlier
    /// value.
    pub fn with_option(self, name: &'static str, text: impl Into<OsString>) -> Self {
        let mut line = self.without_option(name);
        let text = Some(text.into());
        line.options.push(TypedOption { name, text });
        line
    }
}

impl fmt::Display for CommandLine {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(format!("huffman {}", self.command).trim_end())?;
        for TypedOption { name, text } in &self.options {
            write!(f, " {name}")?;
            if let Some(text) = text {
                write!(f, " {}", quote_argument(text))?;
            }
        }
        for operand in &self.operands {
            write!(f, " {}", quote_argument(operand))?;
        }
        Ok(())
    }
}

/// A command line whose options have been validated against the command's declaration.
pub struct Arguments {
    /// The command line as it was typed.
    pub line: CommandLine,
    /// The parsed value of each option, in the same order as `line.options`.
    pub values: Vec<Box<dyn Any>>,
}

impl Arguments {
    /// Returns the parsed value of `flag`, or `None` if the flag was not given.
    pub fn get<V: FlagValue>(&self, flag: &Flag<V>) -> Option<V::Output> {
        self.get_all(flag).pop()
    }

    /// Returns the parsed value of each occurrence of `flag`.
    ///
    /// Panics if the command declared a flag of the same name with a different value type.
    pub fn get_all<V: FlagValue>(&self, flag: &Flag<V>) -> Vec<V::Output> {
        let mut found = Vec::new();
        for (option, value) in self.line.options.iter().zip(&self.values) {
            if option.name == flag.name {
                let value: &V::Output = value
                    .downcast_ref()
                    .expect("a command reads a flag as it declared it");
                found.push(value.clone());
            }
        }
        found
    }

    /// Checks whether `flag` was given.
    pub fn has(&self, flag: &Flag) -> bool {
        self.line.has(flag.name)
    }

    /// Returns the operand at `index` as a path, or `None` if there are too few operands.
    pub fn operand_path(&self, index: usize) -> Option<PathBuf> {
        self.line.operands.get(index).map(PathBuf::from)
    }
}
