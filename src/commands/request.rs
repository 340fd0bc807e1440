//! What the user asked of a command.

use std::path::PathBuf;

use crate::error::Result;
use crate::read::source::Source;

/// The operands of one run.
#[derive(Debug, Default)]
pub struct Request {
    /// FILE; absent or `-` for standard input.
    pub file: Option<PathBuf>,
}

impl Request {
    /// Opens FILE.
    pub fn source(&self) -> Result<Source> {
        Source::open(self.file.as_deref())
    }
}
