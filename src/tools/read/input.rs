//! The forms in which a problem is given, and the reader for each.

use super::document::Document;
use super::letters::count_letters;
use super::message::{count_bytes_of, count_text, MessageKind};
use super::numbers::list::{read_counted, read_weights};
use super::source::Source;
use super::table::layout::ColumnSelection;
use super::table::weights::read_table;
use super::wrong_kind_hints::{advice_on_numbers, FOR_BINARY};
use crate::tools::error::{Error, Result, WithWarnings};
use crate::tools::problem::Problem;

/// A form in which the problem is given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum InputKind {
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

impl InputKind {
    /// The word for it after `--input`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Letters => "letters",
            Self::Weights => "weights",
            Self::Counted => "counted",
            Self::Table => "table",
            Self::Text => "text",
            Self::Bytes => "bytes",
        }
    }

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

    /// Whether all of `text` reads as two or more symbols, with no warning.
    pub fn reads_cleanly(self, text: &str) -> bool {
        let source = Source::of_bytes("", text.as_bytes());
        let Ok((problem, warnings)) = self.read(source, &ColumnSelection::Unset) else {
            return false;
        };
        // The reader of letters stops at the first Z, and is content with that alone.
        let has_unread = match text.split_once(['Z', 'z']) {
            Some((_, rest)) => !rest.trim().is_empty() || problem.first_seen.is_empty(),
            None => false,
        };
        problem.weights.len() > 1 && warnings.is_empty() && !(self == Self::Letters && has_unread)
    }

    /// Reads the problem that `source` holds.
    pub fn read(self, source: Source, columns: &ColumnSelection) -> Result<WithWarnings<Problem>> {
        let what = match self {
            Self::Letters => return count_letters(source, None),
            Self::Text => return Ok((count_text(source)?, Vec::new())),
            Self::Bytes => return Ok((count_bytes_of(source)?, Vec::new())),
            Self::Weights => "the weights",
            Self::Counted => "N and the weights",
            Self::Table => "the table",
        };
        let (document, mut warnings) = Document::read(source, what)?;
        let read = match self {
            Self::Weights => read_weights(&document),
            Self::Counted => read_counted(&document),
            _ => read_table(&document, columns),
        };
        let (problem, more) = read.map_err(|error| with_advice(error, self, &document))?;
        warnings.extend(more);
        Ok((problem, warnings))
    }
}

/// Unless `error` has a hint, names another kind of input that `document` does read as.
fn with_advice(error: Error, asked: InputKind, document: &Document) -> Error {
    let text = &document.text;
    let is_prose = || 4 * text.matches(char::is_numeric).count() < text.split_whitespace().count();
    // A large input is not read again for the sake of a hint.
    if error.hint.is_some() || text.len() > 1 << 20 {
        error
    } else if text.contains('\0') {
        error.hint(FOR_BINARY)
    } else if asked == InputKind::Counted && read_weights(document).is_ok() {
        error.hint("if the first number is a weight too, use --input weights")
    } else if let Some(advice) = advice_on_numbers(document) {
        error.hint(advice)
    } else if is_prose() {
        error.hint("to count the characters of a text, use --input text")
    } else {
        error
    }
}
