//! The forms in which a problem is given, and the reader for each.

use std::path::Path;

use super::document::Document;
use super::letters::BulkCounter;
use super::message::{count_bytes_of, count_text, MessageKind};
use super::numbers::list::{read_counted, read_weights};
use super::table::weights::read_table;
use super::Noted;
use crate::lab::error::Result;
use crate::lab::source::Source;
use crate::tools::problem::Problem;

/// A form in which the problem is given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Input {
    /// The lab's A–F.
    #[default]
    Letters,
    /// Bare numbers.
    Weights,
    /// N, then N numbers.
    Counted,
    /// Symbols with weights.
    Table,
    /// Characters.
    Text,
    /// Bytes.
    Bytes,
}

impl Input {
    /// Whether the program names the symbols itself, in upper case.
    pub fn is_lettered(self) -> bool {
        matches!(self, Self::Letters | Self::Weights | Self::Counted)
    }

    /// What the input is made of, if it is a message and not a list of weights.
    pub fn message_kind(self) -> Option<MessageKind> {
        match self {
            Self::Letters => Some(MessageKind::Letters),
            Self::Text => Some(MessageKind::Text),
            Self::Bytes => Some(MessageKind::Bytes),
            Self::Weights | Self::Counted | Self::Table => None,
        }
    }
}

/// Reads the problem at `path`; no path, or `-`, is standard input.
pub fn read_problem(input: Input, path: Option<&Path>) -> Result<Noted<Problem>> {
    let whole = |what, read: &dyn Fn(&Document) -> Result<Noted<Problem>>| {
        let (document, mut warnings) = Document::read(Source::open(path)?, what)?;
        let (problem, more) = read(&document)?;
        warnings.extend(more);
        Ok((problem, warnings))
    };
    match input {
        Input::Letters => {
            BulkCounter::open(path).and_then(|(source, counter)| counter.read(source))
        }
        Input::Weights => whole("the weights", &read_weights),
        Input::Counted => whole("N and the weights", &read_counted),
        Input::Table => whole("the table", &read_table),
        Input::Text => Ok((count_text(Source::open(path)?)?, Vec::new())),
        Input::Bytes => Ok((count_bytes_of(Source::open(path)?)?, Vec::new())),
    }
}
