//! Every option: its name, its help, and what it sets.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use crate::commands::request::Request;

/// An option. Flags may share a name across commands if they agree on taking a value.
pub struct Flag {
    /// The long name, with its dashes.
    pub name: &'static str,
    /// The one-letter name, if it has one.
    pub short: Option<char>,
    /// Its line in `--help`.
    pub help: &'static str,
    /// Its value and its effect.
    pub takes: Takes,
    /// The options that it would leave with nothing to do.
    pub excludes: &'static [&'static str],
}

/// The value of a flag: what help calls it, what is allowed, and where it goes.
pub enum Takes {
    /// A switch.
    Nothing(fn(&mut Request)),
    /// A file or folder.
    Path(&'static str, fn(&mut Request, PathBuf)),
    /// A whole number.
    Number(&'static str, RangeInclusive<u64>, fn(&mut Request, u64)),
    /// One word from a list.
    OneOf(&'static str, &'static [Choice]),
}

/// One of the words that a flag takes.
pub struct Choice {
    /// The word.
    pub name: &'static str,
    /// Its line in `--help`.
    pub help: &'static str,
    /// Its effect.
    pub set: fn(&mut Request),
}

impl Flag {
    const fn new(name: &'static str, help: &'static str, takes: Takes) -> Self {
        Self {
            name,
            short: None,
            help,
            takes,
            excludes: &[],
        }
    }

    const fn short(mut self, letter: char) -> Self {
        self.short = Some(letter);
        self
    }

    /// What help calls the flag's value, if it takes one.
    pub fn value_name(&self) -> Option<&'static str> {
        match self.takes {
            Takes::Nothing(_) => None,
            Takes::Path(name, _) | Takes::Number(name, ..) | Takes::OneOf(name, _) => Some(name),
        }
    }
}

/// Every command takes this, and the parser answers it.
pub const HELP: Flag = Flag::new("--help", "print this help", Takes::Nothing(|_| ())).short('h');

/// Every command takes this, and the parser answers it.
pub const VERSION: Flag =
    Flag::new("--version", "print the version", Takes::Nothing(|_| ())).short('V');
