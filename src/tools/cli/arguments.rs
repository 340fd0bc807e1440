//! What a command is given, and the same again as a line that a hint can change and print.

use std::any::Any;
use std::ffi::OsString;
use std::fmt;
use std::path::PathBuf;

use super::flag::{Flag, FlagValue};
use crate::tools::quoting::shell_word;

/// An option as it was typed, under its long name.
#[derive(Clone)]
pub struct TypedOption {
    /// With its dashes.
    pub name: &'static str,
    /// The text of its value. A switch has none.
    pub text: Option<OsString>,
}

/// A command line in its parts. It is displayed ready to paste into a shell.
#[derive(Clone, Default)]
pub struct CommandLine {
    /// The command's name; empty for the lab.
    pub command: &'static str,
    /// The options.
    pub options: Vec<TypedOption>,
    /// The other words.
    pub operands: Vec<OsString>,
}

impl CommandLine {
    /// The line without the option called `name`.
    pub fn without(mut self, name: &str) -> Self {
        self.options.retain(|option| option.name != name);
        self
    }

    /// The line with the option called `name` set to `text`.
    pub fn with(self, name: &'static str, text: impl Into<OsString>) -> Self {
        let mut line = self.without(name);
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
                write!(f, " {}", shell_word(text))?;
            }
        }
        for operand in &self.operands {
            write!(f, " {}", shell_word(operand))?;
        }
        Ok(())
    }
}

/// A command line that has been checked against its command.
pub struct Arguments {
    /// As it was typed.
    pub line: CommandLine,
    /// For each of its options, what the flag made of the text.
    pub values: Vec<Box<dyn Any>>,
}

impl Arguments {
    /// The value of `flag`, if it was given.
    pub fn get<V: FlagValue>(&self, flag: &Flag<V>) -> Option<V::Output> {
        let mut options = self.line.options.iter();
        let place = options.position(|option| option.name == flag.name)?;
        let value: &V::Output = self.values[place]
            .downcast_ref()
            .expect("a command reads a flag as it declared it");
        Some(value.clone())
    }

    /// Whether `flag` was given.
    pub fn has(&self, flag: &Flag) -> bool {
        self.line.options.iter().any(|it| it.name == flag.name)
    }

    /// The operand at `index`, as a path.
    pub fn path(&self, index: usize) -> Option<PathBuf> {
        self.line.operands.get(index).map(PathBuf::from)
    }
}
