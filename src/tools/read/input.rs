//! The forms in which a problem is given, and the reader for each.

use std::path::Path;

use super::document::Document;
use super::letters::BulkCounter;
use super::message::{count_bytes_of, count_text, MessageKind};
use super::numbers::list::{read_counted, read_weights};
use super::table::choose::Columns;
use super::table::weights::read_table;
use super::Noted;
use crate::lab::error::{Error, Result};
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

    /// Reads a list or a table from `document`; any other kind is taken for a table.
    fn read(self, document: &Document, columns: &Columns) -> Result<Noted<Problem>> {
        match self {
            Self::Weights => read_weights(document),
            Self::Counted => read_counted(document),
            _ => read_table(document, columns),
        }
    }

    /// Reads the problem at `path`; no path, or `-`, is standard input.
    pub fn read_file(self, path: Option<&Path>, columns: &Columns) -> Result<Noted<Problem>> {
        match self {
            Self::Letters => {
                BulkCounter::open(path).and_then(|(source, counter)| counter.read(source))
            }
            _ => self.read_source(Source::open(path)?, columns),
        }
    }

    /// Reads the problem that `source` holds.
    pub fn read_source(self, source: Source, columns: &Columns) -> Result<Noted<Problem>> {
        let what = match self {
            Self::Letters => return BulkCounter::default().read(source),
            Self::Text => return Ok((count_text(source)?, Vec::new())),
            Self::Bytes => return Ok((count_bytes_of(source)?, Vec::new())),
            Self::Weights => "the weights",
            Self::Counted => "N and the weights",
            Self::Table => "the table",
        };
        let (document, mut warnings) = Document::read(source, what)?;
        let (problem, more) = self
            .read(&document, columns)
            .map_err(|error| self.or_another(error, &document))?;
        warnings.extend(more);
        Ok((problem, warnings))
    }

    /// Names another kind of input as the cure for `error`, if `document` does read as that.
    fn or_another(self, mut error: Error, document: &Document) -> Error {
        let text = &document.text;
        // A large input is not read again for the sake of a hint.
        let is_small = text.len() <= 1 << 20;
        let reads_as = |other: Self| is_small && other.read(document, &Columns::Open).is_ok();
        let hint = error.hint.clone().unwrap_or_default();
        if hint.ends_with("--input weights") && is_small && !reads_as(Self::Weights) {
            error.hint = None;
        }
        let has_letters = text.contains(char::is_alphabetic);
        let is_prose = 4 * text.matches(char::is_numeric).count() < text.split_whitespace().count();
        match self {
            _ if text.contains('\0') => error.hint("for a binary file, use --input bytes"),
            Self::Table
                if !has_letters && !hint.contains("--columns") && reads_as(Self::Weights) =>
            {
                error.hint("for numbers alone, use --input weights")
            }
            _ if error.hint.is_some() => error,
            Self::Weights | Self::Counted if has_letters && reads_as(Self::Table) => {
                error.hint("for symbols with their weights, use --input table")
            }
            _ if is_prose => error.hint("to count the characters of a text, use --input text"),
            _ => error,
        }
    }
}
