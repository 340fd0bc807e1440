//! Errors and warnings, and the places that they point to.

use std::{fmt, io};

use super::phrasing::printable;
use crate::lab::error::Position;

/// The result of anything that can end the program with status 2.
pub type Result<T> = std::result::Result<T, Error>;

/// What was read, and what the user should be told about the reading.
pub type WithWarnings<T> = (T, Vec<Warning>);

impl Position {
    /// Where every input begins.
    pub const START: Self = Self { line: 1, column: 1 };

    /// Moves past one character, which may be a line end.
    pub fn advance(&mut self, ends_line: bool) {
        if ends_line {
            self.line += 1;
            self.column = 1;
        } else {
            self.column += 1;
        }
    }
}

/// A file, or a position in it, as a message begins: `FILE` or `FILE:LINE:COLUMN`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location(pub String);

impl Location {
    /// The file as a whole.
    pub fn whole(file: &str) -> Self {
        Self(file.to_owned())
    }

    /// One character of the file.
    pub fn at(file: &str, Position { line, column }: Position) -> Self {
        Self(format!("{file}:{line}:{column}"))
    }

    /// The error for finding one thing here where another belongs.
    pub fn error(self, found: impl fmt::Display, expected: impl fmt::Display) -> Error {
        ErrorCause::Input(self, format!("found {found}, expected {expected}")).into()
    }

    /// A warning about this place.
    pub fn warning(self, message: impl fmt::Display) -> Warning {
        let message = format!("warning: {message}");
        Warning {
            place: self,
            message,
            hint: None,
        }
    }
}

/// Something doubtful that did not stop the work.
#[derive(Debug, PartialEq, Eq)]
pub struct Warning {
    /// Where it is.
    pub place: Location,
    /// What follows the place, from the word `warning` on.
    pub message: String,
    /// What to do about it.
    pub hint: Option<String>,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&printable(&format!("{}: {}", self.place.0, self.message)))?;
        write_hint(f, self.hint.as_deref())
    }
}

fn write_hint(f: &mut fmt::Formatter, hint: Option<&str>) -> fmt::Result {
    hint.map_or(Ok(()), |hint| write!(f, "\n  hint: {}", printable(hint)))
}

/// What went wrong.
#[derive(Debug)]
pub enum ErrorCause {
    /// The request cannot be carried out as it stands.
    Refused(String),
    /// An input holds something that it should not.
    Input(Location, String),
    /// A text is in no encoding that is read here; this is what was found instead.
    Encoding(Location, String),
    /// A file cannot be opened, read or written.
    Io { file: String, cause: io::Error },
    /// Standard output cannot be written.
    Output(io::Error),
}

/// A fault, with advice where there is any.
#[derive(Debug)]
pub struct Error {
    /// What went wrong.
    pub fault: Box<ErrorCause>,
    /// What to do about it.
    pub hint: Option<String>,
    /// Rows to copy, if a table was refused.
    pub plain_form: Option<&'static [&'static str; 2]>,
}

impl Error {
    /// The request cannot be carried out, for this reason.
    pub fn refused(reason: impl ToString) -> Self {
        Self::from(ErrorCause::Refused(reason.to_string()))
    }

    /// The system failed an operation on `file`.
    pub fn io(file: impl ToString, cause: io::Error) -> Self {
        let file = file.to_string();
        Self::from(ErrorCause::Io { file, cause })
    }

    /// Says what to do about it.
    pub fn hint(mut self, advice: impl ToString) -> Self {
        self.hint = Some(advice.to_string());
        self
    }

    /// Whether it is about a file that is not there.
    pub fn is_not_found(&self) -> bool {
        matches!(&*self.fault, ErrorCause::Io { cause, .. } if cause.kind() == io::ErrorKind::NotFound)
    }

    /// Whether the reader of standard output has gone, as `head` does when it has enough.
    pub fn is_closed_pipe(&self) -> bool {
        matches!(&*self.fault, ErrorCause::Output(cause) if cause.kind() == io::ErrorKind::BrokenPipe)
    }
}

impl From<ErrorCause> for Error {
    fn from(fault: ErrorCause) -> Self {
        let fault = Box::new(fault);
        Self {
            fault,
            hint: None,
            plain_form: None,
        }
    }
}

/// Printing fails with a bare I/O error; every other file is named with [`Error::io`].
impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        Self::from(ErrorCause::Output(cause))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let message = match &*self.fault {
            ErrorCause::Refused(reason) => reason.clone(),
            ErrorCause::Input(Location(place), message) => format!("{place}: {message}"),
            ErrorCause::Encoding(Location(place), found) => {
                format!("{place}: found {found}, expected UTF-8, or UTF-16 with a byte-order mark")
            }
            ErrorCause::Io { file, cause } => format!("{file}: {}", in_words(cause)),
            ErrorCause::Output(cause) => format!("<stdout>: {}", in_words(cause)),
        };
        f.write_str(&printable(&message))?;
        if let Some([first, second]) = self.plain_form {
            write!(
                f,
                "\n  this layout, with one row to a line, always works:\n    {first}\n    {second}"
            )?;
        }
        write_hint(f, self.hint.as_deref())
    }
}

/// The system's words for `cause`, without its number.
pub fn in_words(cause: &io::Error) -> String {
    let text = cause.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}
