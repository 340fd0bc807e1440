//! Options: what each is called, what value it takes, and what a command line gave it.

use std::any::Any;
use std::ffi::{OsStr, OsString};
use std::ops::RangeInclusive;
use std::path::PathBuf;

use crate::tools::spelling::command_line;

/// An option. Flags may share a name across commands if they agree on taking a value.
pub struct Flag<V: ?Sized = dyn Value> {
    /// The long name, with its dashes.
    pub name: &'static str,
    /// The one-letter name, if it has one.
    pub short: Option<char>,
    /// Its line in `--help`.
    pub help: &'static str,
    /// The options that it would leave with nothing to do.
    pub excludes: &'static [&'static str],
    /// What it takes.
    pub value: V,
}

impl<V> Flag<V> {
    /// An option with a long name only.
    pub const fn new(name: &'static str, help: &'static str, value: V) -> Self {
        Self {
            name,
            short: None,
            help,
            excludes: &[],
            value,
        }
    }

    /// The option with a one-letter name too.
    pub const fn short(mut self, letter: char) -> Self {
        self.short = Some(letter);
        self
    }

    /// The option, refused beside any of `others`.
    pub const fn excluding(mut self, others: &'static [&'static str]) -> Self {
        self.excludes = others;
        self
    }
}

/// A kind of value, as its command sees it.
pub trait Parse: Sync {
    /// What the command gets.
    type Output: Clone + 'static;

    /// What help calls the value, unless the option takes none.
    fn placeholder(&self) -> Option<&'static str>;

    /// The meaning of `text`, or else what was expected.
    fn parse(&self, text: &OsStr) -> Result<Self::Output, String>;

    /// The words that it may be, each with its help, if they are a list.
    fn choices(&self) -> Vec<(&'static str, &'static str)> {
        Vec::new()
    }
}

/// A [`Parse`] of any type, as the parser and the help see it.
pub trait Value: Sync {
    /// See [`Parse::placeholder`].
    fn name(&self) -> Option<&'static str>;
    /// See [`Parse::parse`].
    fn read(&self, text: &OsStr) -> Result<Box<dyn Any>, String>;
    /// See [`Parse::choices`].
    fn words(&self) -> Vec<(&'static str, &'static str)>;
}

impl<P: Parse> Value for P {
    fn name(&self) -> Option<&'static str> {
        self.placeholder()
    }

    fn read(&self, text: &OsStr) -> Result<Box<dyn Any>, String> {
        Ok(Box::new(self.parse(text)?))
    }

    fn words(&self) -> Vec<(&'static str, &'static str)> {
        self.choices()
    }
}

/// No value.
pub struct Switch;

impl Parse for Switch {
    type Output = ();

    fn placeholder(&self) -> Option<&'static str> {
        None
    }

    fn parse(&self, _: &OsStr) -> Result<(), String> {
        Ok(())
    }
}

/// A whole number within a range.
pub struct Number(pub &'static str, pub RangeInclusive<u64>);

impl Parse for Number {
    type Output = u64;

    fn placeholder(&self) -> Option<&'static str> {
        Some(self.0)
    }

    fn parse(&self, text: &OsStr) -> Result<u64, String> {
        let Self(_, range) = self;
        let number = text.to_string_lossy().parse().ok();
        let expected = || format!("a whole number from {} to {}", range.start(), range.end());
        number
            .filter(|number| range.contains(number))
            .ok_or_else(expected)
    }
}

/// A word, its line in `--help`, and its meaning.
pub type Choice<T> = (&'static str, &'static str, T);

/// One word from a list.
pub struct OneOf<T: 'static>(pub &'static str, pub &'static [Choice<T>]);

impl<T: Copy + Sync> Parse for OneOf<T> {
    type Output = T;

    fn placeholder(&self) -> Option<&'static str> {
        Some(self.0)
    }

    fn parse(&self, text: &OsStr) -> Result<T, String> {
        let names = || Vec::from_iter(self.1.iter().map(|&(name, ..)| name)).join(", ");
        let chosen = self.1.iter().find(|&&(name, ..)| text == name);
        chosen
            .map(|&(.., meaning)| meaning)
            .ok_or_else(|| format!("one of {}", names()))
    }

    fn choices(&self) -> Vec<(&'static str, &'static str)> {
        self.1.iter().map(|&(name, help, _)| (name, help)).collect()
    }
}

/// Any other value: what help calls it, what is expected, and how it is read.
pub struct Other<T>(
    pub &'static str,
    pub &'static str,
    pub fn(&OsStr) -> Option<T>,
);

impl<T: Clone + 'static> Parse for Other<T> {
    type Output = T;

    fn placeholder(&self) -> Option<&'static str> {
        Some(self.0)
    }

    fn parse(&self, text: &OsStr) -> Result<T, String> {
        self.2(text).ok_or_else(|| self.1.to_owned())
    }
}

/// A file or a folder.
pub const fn path(placeholder: &'static str) -> Other<PathBuf> {
    Other(placeholder, "a path", |text| {
        (!text.is_empty()).then(|| text.into())
    })
}

/// Words.
pub const fn text(placeholder: &'static str) -> Other<String> {
    Other(placeholder, "some text", |text| {
        Some(text.to_str()?.to_owned()).filter(|text| !text.is_empty())
    })
}

/// A command line that has been checked against its command.
pub struct Arguments {
    /// Each option under its long name, with the value that its flag made of the text.
    pub options: Vec<(&'static str, Box<dyn Any>)>,
    /// The other words, after the command's name.
    pub operands: Vec<OsString>,
    /// The whole command line as it was typed, for hints that mend it.
    pub words: Vec<OsString>,
}

impl Arguments {
    /// The value of `flag`, if it was given.
    pub fn get<V: Parse>(&self, flag: &Flag<V>) -> Option<V::Output> {
        let (_, value) = self.options.iter().find(|(name, _)| *name == flag.name)?;
        let value = value.downcast_ref::<V::Output>();
        Some(
            value
                .expect("a command reads a flag as it declared it")
                .clone(),
        )
    }

    /// Whether `flag` was given.
    pub fn has<V: Parse>(&self, flag: &Flag<V>) -> bool {
        self.get(flag).is_some()
    }

    /// The command line for a shell, with each word that `changes` lists replaced by its new words.
    pub fn retyped(&self, changes: &[(&OsStr, &[&OsStr])]) -> String {
        let words = self.words.iter().flat_map(|word| {
            let change = changes.iter().find(|(old, _)| old == word);
            change.map_or(vec![word.as_os_str()], |(_, new)| new.to_vec())
        });
        command_line(words.map(OsStr::to_string_lossy))
    }

    /// The operand at `index`, as a path.
    pub fn path(&self, index: usize) -> Option<PathBuf> {
        self.operands.get(index).map(PathBuf::from)
    }
}
