//! The declaration of a command-line option (`Flag`), and the types of value that one can take.
//!
//! A `Flag<V>` knows its value type, which lets `Arguments::get` return a typed result. A plain
//! `&Flag` erases that type, so that flags of different types can be listed together.

use std::any::Any;
use std::ffi::OsStr;
use std::ops::RangeInclusive;
use std::path::PathBuf;

/// A command-line option. Different commands may declare flags with the same name, provided that
/// all of them take a value or none does: the words are split before the command is known.
pub struct Flag<V: ?Sized = dyn FlagValue> {
    /// The long name, with its dashes.
    pub name: &'static str,
    /// The one-letter name, if it has one.
    pub short: Option<char>,
    /// The one-line description in `--help`.
    pub help: &'static str,
    /// The long names of the options that cannot be used together with this one.
    pub conflicts: &'static [&'static str],
    /// Whether the option may be given several times, with different values.
    pub is_repeatable: bool,
    /// The type of value that the option takes, which also parses that value.
    pub value: V,
}

impl<V> Flag<V> {
    /// Creates an option that has only a long name.
    pub const fn new(name: &'static str, help: &'static str, value: V) -> Self {
        Self {
            name,
            short: None,
            help,
            conflicts: &[],
            is_repeatable: false,
            value,
        }
    }

    /// Lets the option be given several times.
    pub const fn repeatable(mut self) -> Self {
        self.is_repeatable = true;
        self
    }

    /// Adds a one-letter name.
    pub const fn short(mut self, letter: char) -> Self {
        self.short = Some(letter);
        self
    }

    /// Sets the long names of the options that cannot be used together with this one.
    pub const fn conflicts_with(mut self, others: &'static [&'static str]) -> Self {
        self.conflicts = others;
        self
    }
}

impl Flag {
    /// Returns the words that the value may be. There are none unless the value is a [`OneOf`].
    pub fn choice_names(&self) -> impl Iterator<Item = &'static str> {
        self.value.choices().into_iter().map(|(word, _)| word)
    }
}

/// The value of an option, or else a description of what was expected.
type ParsedValue = Result<Box<dyn Any>, String>;

/// A type of option value: how it is parsed, and how the help describes it.
pub trait FlagValue: Sync {
    /// The parsed value that the command receives. The `Sized` bound allows `dyn FlagValue` to be
    /// used without naming this type.
    type Output: Clone + 'static
    where
        Self: Sized;

    /// Returns the value's name in the help, such as `PATH`, or `None` if the option takes no
    /// value.
    fn placeholder(&self) -> Option<&'static str>;

    /// Parses `text` into a boxed `Self::Output`. The error describes what was expected, as in "a
    /// whole number from 2 to 10".
    fn parse(&self, text: &OsStr) -> ParsedValue;

    /// Returns each allowed word with its description, if the value comes from a fixed list.
    fn choices(&self) -> Vec<(&'static str, &'static str)> {
        Vec::new()
    }
}

/// The value type of an option that takes no value, such as `--force`.
pub struct Switch;

impl FlagValue for Switch {
    type Output = ();

    fn placeholder(&self) -> Option<&'static str> {
        None
    }

    fn parse(&self, _: &OsStr) -> ParsedValue {
        Ok(Box::new(()))
    }
}

/// A whole number. The fields are its placeholder in the help and its allowed range.
pub struct IntegerValue(pub &'static str, pub RangeInclusive<u64>);

impl FlagValue for IntegerValue {
    type Output = u64;

    fn placeholder(&self) -> Option<&'static str> {
        Some(self.0)
    }

    fn parse(&self, text: &OsStr) -> ParsedValue {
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

/// One choice of a [`OneOf`]: the word to type, its description in `--help`, and its parsed value.
pub type Choice<T> = (&'static str, &'static str, T);

/// One word from a fixed list. The fields are its placeholder in the help and the choices.
pub struct OneOf<T: 'static>(pub &'static str, pub &'static [Choice<T>]);

impl<T: Copy + Sync> FlagValue for OneOf<T> {
    type Output = T;

    fn placeholder(&self) -> Option<&'static str> {
        Some(self.0)
    }

    fn parse(&self, text: &OsStr) -> ParsedValue {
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

/// A value with its own parsing function.
pub struct CustomValue<T>(
    /// The placeholder in the help, such as `PATH`.
    pub &'static str,
    /// What the error message says was expected, such as "a path".
    pub &'static str,
    /// The parser, which returns `None` for an invalid value.
    pub fn(&OsStr) -> Option<T>,
);

impl<T: Clone + 'static> FlagValue for CustomValue<T> {
    type Output = T;

    fn placeholder(&self) -> Option<&'static str> {
        Some(self.0)
    }

    fn parse(&self, text: &OsStr) -> ParsedValue {
        let Self(_, expected, read) = self;
        match read(text) {
            Some(value) => Ok(Box::new(value)),
            None => Err(expected.to_string()),
        }
    }
}

/// Returns the value type for a non-empty path to a file or folder.
pub const fn path_value(placeholder: &'static str) -> CustomValue<PathBuf> {
    CustomValue(placeholder, "a path", |text| {
        (!text.is_empty()).then(|| text.into())
    })
}

/// Returns the value type for a non-empty Unicode string.
pub const fn text_value(placeholder: &'static str) -> CustomValue<String> {
    CustomValue(placeholder, "some text", |text| {
        Some(text.to_str()?.to_owned()).filter(|text| !text.is_empty())
    })
}
