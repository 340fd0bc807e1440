//! The lab's errors, and how they are reported. All messages go to standard error, because standard
//! output carries only results.

use std::fmt::{self, Display};
use std::io::{self, Write};

/// A line and a column, both from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u64,
    pub column: u64,
}

/// Why the lab could not print its answer.
#[derive(Debug)]
pub enum Error {
    /// A file cannot be opened, read or written.
    Io(io::Error),
    /// The bytes at this position are not valid UTF-8 or UTF-16 text.
    NotText(Position),
    /// This character has no meaning in the lab.
    Stray(Position, char),
    /// The input ends here, with no letter and no `Z`.
    NoLetters(Position),
}

impl Error {
    /// Returns the position of the error in the input, or `None` for an I/O error.
    pub fn position(&self) -> Option<Position> {
        match *self {
            Self::Io(_) => None,
            Self::NotText(at) | Self::Stray(at, _) | Self::NoLetters(at) => Some(at),
        }
    }
}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        Self::Io(cause)
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let letter = "expected a letter A-F, or Z to end";
        match self {
            Self::Io(cause) => write!(f, "{cause}"),
            Self::NotText(_) => write!(f, "found other bytes, expected UTF-8 or marked UTF-16"),
            Self::Stray(_, c) if c.is_ascii() => write!(f, "found {c:?}, {letter}"),
            // The code point tells a Cyrillic В from a Latin B.
            Self::Stray(_, c) => write!(f, "found {c:?} (U+{:04X}), {letter}", u32::from(*c)),
            Self::NoLetters(_) => write!(f, "found no letters, expected letters A-F and then Z"),
        }
    }
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub fn tell(line: &str) {
    // Unit tests stay silent, because their runner cannot capture a direct write.
    if !cfg!(test) {
        let _ = writeln!(io::stderr(), "{line}");
    }
}

/// Writes `huffman: FILE:LINE:COLUMN: message`.
pub fn report(file: &str, position: Option<Position>, message: impl Display) {
    let file = file.replace(char::is_control, "?");
    let place = position.map_or(String::new(), |at| format!(":{}:{}", at.line, at.column));
    tell(&format!("huffman: {file}{place}: {message}"));
}
