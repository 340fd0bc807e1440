//! The error and warning types shared by all the tools, and the file locations that they refer to.
//!
//! Both are displayed with control characters escaped, because they often quote the user's input.

use std::path::Path;
use std::{fmt, io};

use super::phrasing::printable;
use crate::lab::error::Position;

/// The result of a fallible operation. An error that reaches the top level ends the program with
/// exit status 2.
pub type Result<T> = std::result::Result<T, Error>;

/// A value, together with the warnings that arose while producing it.
pub type WithWarnings<T> = (T, Vec<Warning>);

impl Position {
    /// The position of the first character of an input.
    pub const START: Self = Self { line: 1, column: 1 };

    /// Moves past one character, to the start of the next line if `ends_line` is set.
    pub fn advance(&mut self, ends_line: bool) {
        if ends_line {
            self.line += 1;
            self.column = 1;
        } else {
            self.column += 1;
        }
    }
}

/// A location in a file, formatted as the prefix of a message: `FILE` or `FILE:LINE:COLUMN`.
#[derive(Clone, Debug)]
pub struct Location(pub String);

impl Location {
    /// Returns a location that refers to the whole file.
    pub fn whole(file: impl ToString) -> Self {
        Self(file.to_string())
    }

    /// Returns the location of one character of the file.
    pub fn at(file: &str, Position { line, column }: Position) -> Self {
        Self(format!("{file}:{line}:{column}"))
    }

    /// Builds the error `LOCATION: found FOUND, expected EXPECTED`.
    pub fn error(self, found: impl fmt::Display, expected: impl fmt::Display) -> Error {
        ErrorCause::Input(self, format!("found {found}, expected {expected}")).into()
    }

    /// Builds the warning `LOCATION: warning: MESSAGE`.
    pub fn warning(self, message: impl fmt::Display) -> Warning {
        let message = format!("warning: {message}");
        Warning {
            location: self,
            message,
            hint: None,
        }
    }
}

/// A possible mistake that the user should know about, but that does not stop the command.
#[derive(Debug)]
pub struct Warning {
    /// The part of the input that the warning is about.
    pub location: Location,
    /// The text printed after the location, including the `warning: ` prefix.
    pub message: String,
    /// Advice on what to do, printed on a line of its own.
    pub hint: Option<String>,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&printable(&format!(
            "{}: {}",
            self.location.0, self.message
        )))?;
        write_hint(f, self.hint.as_deref())
    }
}

/// Writes `hint`, if there is one, on an indented line below the message.
fn write_hint(f: &mut fmt::Formatter, hint: Option<&str>) -> fmt::Result {
    hint.map_or(Ok(()), |hint| write!(f, "\n  hint: {}", printable(hint)))
}

/// The kind of an [`Error`], with the details needed for its message.
#[derive(Debug)]
pub enum ErrorCause {
    /// The request cannot be carried out. The string is the complete message.
    Rejected(String),
    /// An input is invalid at this location. The string explains why.
    Input(Location, String),
    /// The bytes at this location are not text in a supported encoding.
    Encoding(Location),
    /// A file cannot be opened, read or written.
    Io { file: String, cause: io::Error },
    /// Standard output cannot be written.
    Output(io::Error),
}

/// An error to show to the user, with optional advice on fixing it.
#[derive(Debug)]
pub struct Error {
    /// What went wrong. It is boxed to keep every `Result` small.
    pub cause: Box<ErrorCause>,
    /// Advice on what to do, printed on a line of its own.
    pub hint: Option<String>,
    /// The other way out, if the input can be read in two ways.
    pub second_hint: Option<String>,
    /// Two example rows in a layout that is always accepted. Set when a table could not be read.
    pub example_rows: Option<&'static [&'static str; 2]>,
}

impl Error {
    /// Builds an error that rejects the request, with `reason` as its whole message.
    pub fn rejected(reason: impl ToString) -> Self {
        Self::from(ErrorCause::Rejected(reason.to_string()))
    }

    /// Builds the error for a failure to open, read or write `file`.
    pub fn io(file: impl ToString, cause: io::Error) -> Self {
        let file = file.to_string();
        Self::from(ErrorCause::Io { file, cause })
    }

    /// Returns a function that builds the error for a failure to open, read or write `path`.
    pub fn at(path: &Path) -> impl Fn(io::Error) -> Self + Copy + '_ {
        move |cause| Self::io(path.display(), cause)
    }

    /// Attaches `advice` to the error, replacing any earlier hint.
    pub fn with_hint(mut self, advice: impl ToString) -> Self {
        self.hint = Some(advice.to_string());
        self
    }

    /// Checks whether the error is that a file does not exist.
    pub fn is_not_found(&self) -> bool {
        matches!(&*self.cause, ErrorCause::Io { cause, .. } if cause.kind() == io::ErrorKind::NotFound)
    }

    /// Checks whether standard output was closed by its reader, as in `huffman ... | head`.
    pub fn is_closed_pipe(&self) -> bool {
        matches!(&*self.cause, ErrorCause::Output(cause) if cause.kind() == io::ErrorKind::BrokenPipe)
    }
}

impl From<ErrorCause> for Error {
    fn from(cause: ErrorCause) -> Self {
        Self {
            cause: Box::new(cause),
            hint: None,
            second_hint: None,
            example_rows: None,
        }
    }
}

/// Treats a bare I/O error as a failure to write standard output, so that printing code can use
/// `?`. An error on any other file must be wrapped with [`Error::io`], which records the name.
impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        Self::from(ErrorCause::Output(cause))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let message = match &*self.cause {
            ErrorCause::Rejected(reason) => reason.clone(),
            ErrorCause::Input(Location(location), message) => format!("{location}: {message}"),
            ErrorCause::Encoding(Location(location)) => format!("{location}: found binary data or another encoding, expected UTF-8, or UTF-16 with a byte-order mark"),
            ErrorCause::Io { file, cause } => format!("{file}: {}", io_error_message(cause)),
            ErrorCause::Output(cause) => format!("<stdout>: {}", io_error_message(cause)),
        };
        f.write_str(&printable(&message))?;
        if let Some([first, second]) = self.example_rows {
            write!(
                f,
                "\n  this layout, with one row to a line, always works:\n    {first}\n    {second}"
            )?;
        }
        write_hint(f, self.hint.as_deref())?;
        write_hint(f, self.second_hint.as_deref())
    }
}

/// Returns the operating system's message for `cause`, without the ` (os error N)` suffix.
pub fn io_error_message(cause: &io::Error) -> String {
    let text = cause.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}
