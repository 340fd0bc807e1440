//! One cell of a table, and the kind of separator that comes before it.

use std::borrow::Cow;

use crate::tools::problem::escape::{unescape, unquote};
use crate::tools::read::numbers::number::is_number;
use crate::tools::read::wrappers::{inside_quotes, inside_wrapper};

/// What comes before a cell. The variants are ordered from the tightest binding to the strongest
/// break, and the heuristics compare them: in `1: 4, 2: 3`, `KeyValue < Comma` shows which numbers
/// belong together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Separator {
    /// `a: 45`, `a -> 45`
    KeyValue,
    /// `a(45)`
    Open,
    /// One space.
    Space,
    /// Several spaces, or any other separator, such as a `|` that is not the table's delimiter.
    Wide,
    /// A comma, or the table's delimiter.
    Comma,
    /// A semicolon.
    Semicolon,
    /// A closing bracket.
    Close,
    /// The start of the line.
    LineStart,
}

/// A symbol, value or other word of a table, without the quotes or markup around it.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    /// A slice of the document, so its address gives its location for error messages. It is empty
    /// between two adjacent delimiters.
    pub text: &'a str,
    /// The closing quotation mark, if the cell was quoted.
    pub quote: Option<char>,
    /// The separator before the cell.
    pub separator: Separator,
    /// Whether the text looks like a number. It may still be malformed, like `1.2.3`.
    pub is_number: bool,
}

impl<'a> Cell<'a> {
    /// Creates a cell from exactly `text`, keeping any quotes or markup as part of it.
    pub fn verbatim(text: &'a str, separator: Separator) -> Self {
        let cell = Self {
            text,
            quote: None,
            separator,
            is_number: false,
        };
        Self {
            is_number: is_number(cell.value()),
            ..cell
        }
    }

    /// Creates a cell from `text` without its markup and quotes: `**'a'**` gives `a`.
    pub fn without_markup(mut text: &'a str, separator: Separator) -> Self {
        if text.starts_with(|c: char| c.is_ascii_alphanumeric()) {
            return Self::verbatim(text, separator);
        }
        while let Some(inside) = inside_wrapper(text) {
            text = inside;
        }
        match inside_quotes(text) {
            Some((inside, close)) => Self {
                quote: Some(close),
                ..Self::verbatim(inside, separator)
            },
            None => Self::verbatim(text, separator),
        }
    }

    /// Returns the cell as the name of a symbol, with escapes such as `\n` decoded.
    pub fn name(&self) -> Cow<'a, [u8]> {
        match self.quote {
            Some(close) => unquote(self.text, close).into(),
            None if self.text.contains('\\') => unescape(self.text).into(),
            None => self.text.as_bytes().into(),
        }
    }

    /// Returns the cell as a weight or a codeword. A spreadsheet's leading apostrophe (`'010`), a
    /// binary prefix (`0b010`) and the full stop of a sentence (`010.`) are removed.
    pub fn value(&self) -> &'a str {
        let text = self
            .text
            .strip_prefix('\'')
            .or(self.text.strip_prefix("0b"))
            .unwrap_or(self.text);
        match text.strip_suffix('.').unwrap_or(text) {
            "" => self.text,
            value => value,
        }
    }

    /// Checks whether the cell has any text.
    pub fn is_filled(&self) -> bool {
        !self.text.is_empty()
    }

    /// Checks whether the cell names one character or byte, as `a`, `é` and `\x20` do. Such a cell
    /// is unlikely to be a word of a title.
    pub fn is_single_char(&self) -> bool {
        // A character takes at most 4 bytes of UTF-8, unless it is written as an escape.
        let may_be = self.text.len() <= 4 || self.text.starts_with('\\');
        self.text.len() == 1
            || (may_be && String::from_utf8_lossy(&self.name()).chars().count() == 1)
    }

    /// Checks whether the cell has several characters and is not a number, like `apple` or `s1`.
    pub fn is_word(&self) -> bool {
        !self.is_number && !self.is_single_char() && self.is_filled()
    }

    /// Checks whether the cell's value consists of 0s and 1s.
    pub fn is_bits(&self) -> bool {
        self.is_number && self.value().bytes().all(|byte| matches!(byte, b'0' | b'1'))
    }

    /// Checks whether punctuation binds the cell to the previous one, as with the `45` of `a: 45`
    /// or `a(45)`.
    pub fn is_bound_to_previous(&self) -> bool {
        self.separator <= Separator::Open
    }

    /// Checks whether this cell and `other` follow the same kind of separator, however wide.
    pub fn is_joined_like(&self, other: &Cell) -> bool {
        let is_blank = |cell: &Cell| matches!(cell.separator, Separator::Space | Separator::Wide);
        self.separator == other.separator || (is_blank(self) && is_blank(other))
    }
}
