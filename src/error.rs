//! The one error type, and the places it points to.

use std::{fmt, io};

use crate::coding::code::{CodeTooLong, MAX_CODE_LENGTH};

/// What messages call standard output.
pub const STDOUT: &str = "<stdout>";

/// The result of anything that can end the program with status 2.
pub type Result<T> = std::result::Result<T, Error>;

/// A line and a column, both from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// LF, CRLF and CR each end one line.
    pub line: u64,
    /// A tab is one column.
    pub column: u64,
}

impl Position {
    /// Where every input begins.
    pub const START: Self = Self { line: 1, column: 1 };

    /// Moves past one character, which may be a line end.
    pub fn advance(&mut self, ends_line: bool) {
        if ends_line {
            (self.line, self.column) = (self.line + 1, 1);
        } else {
            self.column += 1;
        }
    }
}

/// A file, or a position in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    file: String,
    position: Option<Position>,
}

impl Place {
    /// The file as a whole.
    pub fn whole(file: &str) -> Self {
        Self {
            file: file.to_owned(),
            position: None,
        }
    }

    /// One character of the file.
    pub fn at(file: &str, position: Position) -> Self {
        Self {
            file: file.to_owned(),
            position: Some(position),
        }
    }

    /// The error for finding one thing here where another belongs.
    pub fn error(self, found: impl ToString, expected: impl ToString) -> Error {
        Error::new(Fault::Input {
            place: self,
            found: found.to_string(),
            expected: expected.to_string(),
        })
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.position {
            Some(Position { line, column }) => write!(f, "{}:{line}:{column}", self.file),
            None => f.write_str(&self.file),
        }
    }
}

/// What went wrong.
#[derive(Debug)]
pub enum Fault {
    /// The request cannot be carried out as it stands.
    Refused(String),
    /// An input holds something it should not.
    Input {
        place: Place,
        found: String,
        expected: String,
    },
    /// A file cannot be opened, read or written.
    Io { file: String, cause: io::Error },
}

/// A fault, with advice where there is any.
#[derive(Debug)]
pub struct Error(Box<(Fault, Option<String>)>);

impl Error {
    fn new(fault: Fault) -> Self {
        Self(Box::new((fault, None)))
    }

    /// The request cannot be carried out, for this reason.
    pub fn refused(reason: impl ToString) -> Self {
        Self::new(Fault::Refused(reason.to_string()))
    }

    /// The system failed an operation on `file`.
    pub fn io(file: impl ToString, cause: io::Error) -> Self {
        let file = file.to_string();
        Self::new(Fault::Io { file, cause })
    }

    /// Adds a line that says what to do about it.
    pub fn hint(mut self, advice: impl ToString) -> Self {
        let (_, hint) = &mut *self.0;
        *hint = Some(advice.to_string());
        self
    }

    /// Blames a failed write on `output`, for a printer that was not writing to standard output.
    pub fn writing_to(mut self, output: impl ToString) -> Self {
        match &mut *self.0 {
            (Fault::Io { file, .. }, _) if file == STDOUT => *file = output.to_string(),
            _ => {}
        }
        self
    }

    /// What went wrong.
    pub fn fault(&self) -> &Fault {
        let (fault, _) = &*self.0;
        fault
    }

    /// Whether the output's reader has gone, as `head` does when it has enough.
    pub fn is_closed_pipe(&self) -> bool {
        matches!(self.fault(), Fault::Io { cause, .. } if cause.kind() == io::ErrorKind::BrokenPipe)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (fault, hint) = &*self.0;
        match fault {
            Fault::Refused(reason) => f.write_str(reason)?,
            Fault::Input {
                place,
                found,
                expected,
            } => write!(f, "{place}: found {found}, expected {expected}")?,
            Fault::Io { file, cause } => {
                let cause = cause.to_string();
                let words = cause.split(" (os error").next().unwrap_or(&cause);
                write!(f, "{file}: {words}")?;
            }
        }
        hint.iter()
            .try_for_each(|hint| write!(f, "\n  hint: {hint}"))
    }
}

/// The outcome of writing a verdict, which stands even if nobody reads it.
pub fn unless_closed_pipe(written: io::Result<()>) -> Result<()> {
    match written.map_err(Error::from) {
        Err(error) if error.is_closed_pipe() => Ok(()),
        other => other,
    }
}

/// Printers return bare I/O errors; every other file is named with [`Error::io`].
impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        Self::io(STDOUT, cause)
    }
}

impl From<CodeTooLong> for Error {
    fn from(_: CodeTooLong) -> Self {
        Self::refused(format!(
            "the longest code would pass the limit of {MAX_CODE_LENGTH} bits"
        ))
        .hint("zero weights form a chain: use --skip-unused, or --ties oldest")
    }
}
