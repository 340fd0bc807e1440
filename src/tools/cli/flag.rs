//! Options: what each is called, and what value it takes.

use std::any::Any;
use std::ffi::OsStr;
use std::ops::RangeInclusive;
use std::path::PathBuf;

/// An option. Flags may share a name across commands if they agree on taking a value.
pub struct Flag<V: ?Sized = dyn FlagValue> {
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

impl Flag {
    /// The words that its value may be, if they are a list.
    pub fn words(&self) -> impl Iterator<Item = &'static str> {
        self.value.choices().into_iter().map(|(word, _)| word)
    }
}

/// A kind of value.
pub trait FlagValue: Sync {
    /// What the command gets. The parser and the help need not know it.
    type Output: Clone + 'static
    where
        Self: Sized;

    /// What help calls the value, unless the option takes none.
    fn placeholder(&self) -> Option<&'static str>;

    /// The meaning of `text` as an `Output`, or else what was expected.
    fn parse(&self, text: &OsStr) -> Result<Box<dyn Any>, String>;

    /// The words that it may be, each with its help, if they are a list.
    fn choices(&self) -> Vec<(&'static str, &'static str)> {
        Vec::new()
    }
}

/// No value.
pub struct Switch;

impl FlagValue for Switch {
    type Output = ();

    fn placeholder(&self) -> Option<&'static str> {
        None
    }

    fn parse(&self, _: &OsStr) -> Result<Box<dyn Any>, String> {
        Ok(Box::new(()))
    }
}

/// A whole number within a range.
pub struct IntegerValue(pub &'static str, pub RangeInclusive<u64>);

impl FlagValue for IntegerValue {
    type Output = u64;

    fn placeholder(&self) -> Option<&'static str> {
        Some(self.0)
    }

    fn parse(&self, text: &OsStr) -> Result<Box<dyn Any>, String> {
        let Self(_, range) = self;
        match text.to_string_lossy().parse::<u64>() {
            Ok(number) if range.contains(&number) => Ok(Box::new(number)),
            _ => Err(format!(
                "a whole number from {} to {}",
                range.start(),
                range.end()
            )),
        }
    }
}

/// A word, its line in `--help`, and its meaning.
pub type Choice<T> = (&'static str, &'static str, T);

/// One word from a list.
pub struct OneOf<T: 'static>(pub &'static str, pub &'static [Choice<T>]);

impl<T: Copy + Sync> FlagValue for OneOf<T> {
    type Output = T;

    fn placeholder(&self) -> Option<&'static str> {
        Some(self.0)
    }

    fn parse(&self, text: &OsStr) -> Result<Box<dyn Any>, String> {
        let mut names = Vec::new();
        for &(name, _, meaning) in self.1 {
            if text == name {
                return Ok(Box::new(meaning));
            }
            names.push(name);
        }
        Err(format!("one of {}", names.join(", ")))
    }

    fn choices(&self) -> Vec<(&'static str, &'static str)> {
        self.1.iter().map(|&(name, help, _)| (name, help)).collect()
    }
}

/// Any other value: what help calls it, what is expected, and how it is read.
pub struct CustomValue<T>(
    pub &'static str,
    pub &'static str,
    pub fn(&OsStr) -> Option<T>,
);

impl<T: Clone + 'static> FlagValue for CustomValue<T> {
    type Output = T;

    fn placeholder(&self) -> Option<&'static str> {
        Some(self.0)
    }

    fn parse(&self, text: &OsStr) -> Result<Box<dyn Any>, String> {
        let Self(_, expected, read) = self;
        match read(text) {
            Some(value) => Ok(Box::new(value)),
            None => Err(expected.to_string()),
        }
    }
}

/// A file or a folder.
pub const fn path(placeholder: &'static str) -> CustomValue<PathBuf> {
    CustomValue(placeholder, "a path", |text| {
        (!text.is_empty()).then(|| text.into())
    })
}

/// Words.
pub const fn text(placeholder: &'static str) -> CustomValue<String> {
    CustomValue(placeholder, "some text", |text| {
        Some(text.to_str()?.to_owned()).filter(|text| !text.is_empty())
    })
}
