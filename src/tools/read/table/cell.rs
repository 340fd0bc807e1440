//! One cell of a table, and what parts it from the one before.

use std::borrow::Cow;

use crate::tools::problem::escape::{unescape, unquote};
use crate::tools::read::numbers::number::is_number;
use crate::tools::read::wrappers::{inside_quotes, inside_wrapper};

/// What stands before a cell, from the mark that binds most to that which parts most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Separator {
    /// `a: 45`, `a -> 45`
    KeyValue,
    /// `a(45)`
    Open,
    /// One space.
    Space,
    /// More, or a bar in a table that is not split by bars.
    Wide,
    /// A comma, or the table's delimiter.
    Comma,
    /// A semicolon.
    Semicolon,
    /// A closing bracket.
    Close,
    /// The start of the line.
    Edge,
}

/// A cell without its packaging.
#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    /// A slice of the document; empty between two delimiters.
    pub text: &'a str,
    /// The mark that closed it, if it was quoted.
    pub quote: Option<char>,
    /// What stands before it.
    pub gap: Separator,
    /// Whether it is written as a number is. It may still be a broken one.
    pub is_number: bool,
}

impl<'a> Cell<'a> {
    /// The cell that is exactly `text`.
    pub fn bare(text: &'a str, gap: Separator) -> Self {
        let cell = Self {
            text,
            quote: None,
            gap,
            is_number: false,
        };
        Self {
            is_number: is_number(cell.value()),
            ..cell
        }
    }

    /// The cell that `text` is without its wrappers and its quotes.
    pub fn unpacked(mut text: &'a str, gap: Separator) -> Self {
        if text.starts_with(|c: char| c.is_ascii_alphanumeric()) {
            return Self::bare(text, gap);
        }
        while let Some(inside) = inside_wrapper(text) {
            text = inside;
        }
        match inside_quotes(text) {
            Some((inside, close)) => Self {
                quote: Some(close),
                ..Self::bare(inside, gap)
            },
            None => Self::bare(text, gap),
        }
    }

    /// The cell as the name of a symbol, with its escapes undone.
    pub fn name(&self) -> Cow<'a, [u8]> {
        match self.quote {
            Some(close) => unquote(self.text, close).into(),
            None if self.text.contains('\\') => unescape(self.text).into(),
            None => self.text.as_bytes().into(),
        }
    }

    /// The cell as a weight or a codeword: without a spreadsheet's `'`, a program's `0b` or the
    /// full stop of a sentence.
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

    /// Whether it holds anything.
    pub fn is_filled(&self) -> bool {
        !self.text.is_empty()
    }

    /// Whether it names one character or byte, and so is no word of a title.
    pub fn is_single(&self) -> bool {
        let may_be = self.text.len() <= 4 || self.text.starts_with('\\');
        self.text.len() == 1
            || (may_be && String::from_utf8_lossy(&self.name()).chars().count() == 1)
    }

    /// Whether it is text of several characters.
    pub fn is_word(&self) -> bool {
        !self.is_number && !self.is_single() && self.is_filled()
    }

    /// Whether it is a string of 0s and 1s.
    pub fn is_bits(&self) -> bool {
        self.is_number && self.value().bytes().all(|byte| matches!(byte, b'0' | b'1'))
    }

    /// Whether a mark binds it to the cell before.
    pub fn is_tied(&self) -> bool {
        self.gap <= Separator::Open
    }
}
