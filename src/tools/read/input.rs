//! Chooses the reader for each value of `--input`. Every reader produces a
//! [`Problem`]: the symbols to be coded, with their weights.

use super::detect::hint_for_numbers;
use super::document::Document;
pub use super::kind::InputKind;
use super::letters::count_letters;
use super::message::{count_bytes_of, count_text, MessageKind};
use super::numbers::list::{read_counted, read_weights};
use super::source::Source;
use super::table::layout::ColumnSelection;
use super::table::weights::read_table;
use super::tokens::has_digit;
use super::words::count_words;
use crate::tools::error::{Error, Result, WithWarnings};
use crate::tools::problem::Problem;

/// A larger input is not parsed a second time just to produce a hint.
const MAX_BYTES_FOR_HINT: usize = 1 << 20;

impl InputKind {
    /// Returns the kind of message, for an input whose characters or bytes are counted. Returns
    /// `None` for any other input, which cannot be encoded.
    pub fn message_kind(self) -> Option<MessageKind> {
        match self {
            Self::Letters => Some(MessageKind::Letters),
            Self::Text => Some(MessageKind::Text),
            Self::Bytes => Some(MessageKind::Bytes),
            Self::Weights | Self::Counted | Self::Table | Self::Words => None,
        }
    }

    /// Reads a problem of this kind from `source`. `columns` applies only to a table.
    pub fn read(self, source: Source, columns: &ColumnSelection) -> Result<WithWarnings<Problem>> {
        let prompt_subject = match self {
            Self::Letters => return count_letters(source, None),
            Self::Text => return Ok((count_text(source)?, Vec::new())),
            Self::Bytes => return Ok((count_bytes_of(source)?, Vec::new())),
            Self::Weights => "the weights",
            Self::Counted => "N and the weights",
            Self::Table => "the table",
            Self::Words => "the words",
        };
        let document = Document::read(source, prompt_subject)?;
        let read = match self {
            Self::Weights => read_weights(&document),
            Self::Counted => read_counted(&document),
            Self::Words => count_words(&document).map(|problem| (problem, Vec::new())),
            _ => read_table(&document, columns),
        };
        read.map_err(|error| add_input_kind_hint(error, self, &document))
    }
}

/// Adds a hint to `error` that suggests another `--input`, if `document` suits one better than the
/// kind that was `asked` for. An existing hint is kept.
fn add_input_kind_hint(error: Error, asked: InputKind, document: &Document) -> Error {
    if error.hint.is_some() || document.text.len() > MAX_BYTES_FOR_HINT {
        error
    } else if asked == InputKind::Counted && read_weights(document).is_ok() {
        error.with_hint("if the first number is a weight too, use --input weights")
    } else if let Some(advice) = hint_for_numbers(document) {
        error.with_hint(advice)
    } else if !has_digit(&document.text) {
        error.with_hint("to count the characters of a text, use --input text")
    } else {
        error
    }
}
