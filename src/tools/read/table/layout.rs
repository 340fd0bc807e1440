//! What every shape makes of a sheet: columns, and the rows that they came from.

use std::ops::Range;

use super::cell::Cell;
use super::headings::Values;
use super::sheet::{Row, Sheet};
use crate::lab::error::{Error, Warning};
use crate::tools::read::document::Document;

/// The cells that play one part, whether they stand down the page or across it.
#[derive(Default)]
pub struct Column<'s> {
    /// What stands at its head; empty if nothing does.
    pub heading: &'s str,
    /// One for each symbol.
    pub cells: Vec<&'s Cell<'s>>,
}

impl Column<'_> {
    /// Whether more than half of the filled cells pass `test`. A broken one is reported later.
    pub fn mostly(&self, test: impl Fn(&Cell) -> bool) -> bool {
        2 * self.cells.iter().filter(|cell| test(cell)).count()
            > self
                .cells
                .iter()
                .filter(|cell| !cell.text.is_empty())
                .count()
    }
}

/// A sheet read in one shape.
#[derive(Default)]
pub struct Layout<'s> {
    /// All equally long.
    pub columns: Vec<Column<'s>>,
    /// Whether the shape itself says that there are just symbols, then values.
    pub is_paired: bool,
    /// Whether each symbol is labelled as one, and so can be no title or total.
    pub is_labelled: bool,
    /// The rows that the shape accounts for.
    pub body: Range<usize>,
    /// Lines among those that it passed over.
    pub skipped: Vec<&'s str>,
    /// What it was unsure of.
    pub warnings: Vec<Warning>,
}

/// A sheet, and what is wanted from it.
#[derive(Clone, Copy)]
pub struct Search<'s> {
    /// The text that the cells are slices of.
    pub document: &'s Document,
    /// The rows.
    pub sheet: &'s Sheet<'s>,
    /// Weights or codes.
    pub values: Values,
}

impl Search<'_> {
    /// The error for a `row` that does not fit the shape of its neighbours.
    pub fn broken(&self, row: Row) -> Error {
        let expected = format!("a symbol and its {}", self.values.noun());
        let error = self.document.unexpected(row.line.trim(), expected);
        match &row.filled()[..] {
            [_, value] if !value.is_number => self.document.unexpected(
                value.text,
                match self.values {
                    Values::Weights => "a weight such as 15, 0.35, 35% or 1/8",
                    Values::Codes | Values::Answer => "a code of 0s and 1s",
                },
            ),
            [only] if only.is_number => {
                error.hint("put a space or a separator in quotes to make it a symbol")
            }
            [first, second, .., last]
                if first.is_word()
                    && second.is_word()
                    && last.is_number
                    && row.cells.iter().filter(|cell| cell.is_number).count() == 1 =>
            {
                error.hint("put a symbol of several words in quotes")
            }
            _ => error,
        }
    }
}
