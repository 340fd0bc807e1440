//! One assignment's marks over several runs of `huffman grade --out`. Start with `rule`, which
//! decides each student's final mark.
//!
//! `decisions` reads the marks that a grader has typed, and `history` records what earlier runs
//! saw and wrote. Both files are only ever added to, and every later release must be able to read them.

pub mod decisions;
pub mod history;
pub mod rule;
#[cfg(test)]
mod tests;

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use crate::tools::error::{Error, Result};
use crate::tools::phrasing::collapse_white_space;

use crate::tools::phrasing::printable;

/// Reads the file at `path`, or returns `default` if there is none yet.
fn read_or(path: &Path, default: &str) -> Result<Vec<u8>> {
    match fs::read(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(default.into()),
        read => read.map_err(Error::at(path)),
    }
}

/// Returns a student's `name` in the form in which it is compared with a cell. Apostrophes are left
/// out, because one is added before a name that looks like a formula, and a spreadsheet may drop it.
pub fn name_key(name: &str) -> String {
    collapse_white_space(&printable(name)).replace('\'', "")
}
