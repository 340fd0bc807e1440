//! The values of `--input`, and the choice of a reader for each. Every reader produces a
//! [`Problem`]: the symbols to be coded, with their weights.

use super::document::Document;
use super::letters::count_letters;
use super::message::{count_bytes_of, count_text, MessageKind};
use super::numbers::list::{read_counted, read_weights};
use super::source::Source;
use super::table::layout::ColumnSelection;
use super::table::weights::read_table;
use super::words::count_words;
use super::wrong_kind_hints::hint_for_numbers;
use crate::tools::error::{Error, Result, WithWarnings};
use crate::tools::problem::Problem;

/// A larger input is not parsed a second time just to produce a hint.
const MAX_BYTES_FOR_HINT: usize = 1 << 20;

/// The format of the input that describes a problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum InputKind {
    /// The lab's input: letters A to F, ended by Z, such as `ABACZ`.
    #[default]
    Letters,
    /// A list of weights without symbol names, such as `15 11 5`.
    Weights,
    /// The number of weights and then the weights, such as `3 15 11 5`.
    Counted,
    /// A table of symbols and their weights, with rows such as `a 45`.
    Table,
    /// Any text, whose characters are counted.
    Text,
    /// Any file, whose bytes are counted.
    Bytes,
    /// Items between white space or commas, such as pixel values, which are counted.
    Words,
}

impl InputKind {
    /// Returns the value of `--input` that selects this kind.
    pub fn name(self) -> &'static str {
        match self {
            Self::Letters => "letters",
            Self::Weights => "weights",
            Self::Counted => "counted",
            Self::Table => "table",
            Self::Text => "text",
            Self::Bytes => "bytes",
            Self::Words => "words",
        }
    }

    /// Checks whether the symbols are named A, B, C and so on, and not by the input.
    pub fn is_lettered(self) -> bool {
        matches!(self, Self::Letters | Self::Weights | Self::Counted)
    }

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

    /// Checks whether all of `text` parses as this kind, with two or more symbols and no warning.
    /// Hints use this to avoid suggesting an `--input` that would fail.
    pub fn parses_cleanly(self, text: &str) -> bool {
        let source = Source::from_bytes("", text.as_bytes());
        let Ok((problem, warnings)) = self.read(source, &ColumnSelection::Unset) else {
            return false;
        };
        // The letter reader stops at the first Z, so it would accept `Zebra` or a lone `Z`. Require
        // letters before the Z and nothing after it.
        let has_unread = match text.split_once(['Z', 'z']) {
            Some((_, rest)) => !rest.trim().is_empty() || problem.first_seen.is_empty(),
            None => false,
        };
        let stopped_early = self == Self::Letters && has_unread;
        problem.weights.len() > 1 && warnings.is_empty() && !stopped_early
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
    let text = &document.text;
    // Prose has more than four words for each digit.
    let is_prose = || 4 * text.matches(char::is_numeric).count() < text.split_whitespace().count();
    if error.hint.is_some() || text.len() > MAX_BYTES_FOR_HINT {
        error
    } else if asked == InputKind::Counted && read_weights(document).is_ok() {
        error.with_hint("if the first number is a weight too, use --input weights")
    } else if let Some(advice) = hint_for_numbers(document) {
        error.with_hint(advice)
    } else if is_prose() {
        error.with_hint("to count the characters of a text, use --input text")
    } else {
        error
    }
}
