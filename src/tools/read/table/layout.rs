//! What every shape makes of a sheet: columns, and the rows that they came from.

use std::collections::HashSet;
use std::ops::Range;

use super::cell::{Cell, Separator};
use super::headings::ValueKind;
use super::sheet::{Sheet, SheetRow};
use crate::tools::error::{Error, Warning};
use crate::tools::read::document::Document;

/// A symbol and its value, which may yet turn out to be malformed.
pub type Pair<'s> = (&'s Cell<'s>, &'s Cell<'s>);

/// The cells that play one part, whether they stand down the page or across it.
#[derive(Default)]
pub struct Column<'s> {
    /// What stands at its head; empty if nothing does.
    pub heading: &'s str,
    /// One for each symbol.
    pub cells: Vec<&'s Cell<'s>>,
}

impl<'s> Column<'s> {
    /// A column that has no cells yet.
    pub fn headed(heading: &'s str) -> Self {
        let cells = Vec::new();
        Self { heading, cells }
    }

    /// Whether more than half of the filled cells pass `test`. A broken one is reported later.
    pub fn mostly(&self, test: impl Fn(&Cell) -> bool) -> bool {
        let filled = self.cells.iter().filter(|cell| cell.is_filled()).count();
        2 * self.cells.iter().filter(|cell| test(cell)).count() > filled
    }

    /// Whether it is mostly numbers.
    pub fn is_numeric(&self) -> bool {
        self.mostly(|cell| cell.is_number)
    }

    /// Whether it is empty, or the same word throughout.
    pub fn is_packaging(&self) -> bool {
        let varies = match self.cells[..] {
            [only] => only.is_filled(),
            _ => self.cells.windows(2).any(|two| two[0].text != two[1].text),
        };
        !varies && !self.is_numeric()
    }

    /// Whether the cells count up from 0 or 1, but perhaps for a last row that is a total.
    pub fn is_counting(&self) -> bool {
        let numbers = || self.cells.iter().take_while(|cell| cell.is_number);
        let is_at = |(cell, place): (&&Cell, usize)| cell.value().parse() == Ok(place);
        let counts_from = |first| numbers().zip(first..).all(is_at);
        numbers().count() >= 2.max(self.cells.len() - 1) && (counts_from(0) || counts_from(1))
    }

    /// Whether the first few cells all differ, as symbols and codewords do.
    pub fn is_distinct(&self) -> bool {
        let mut seen = HashSet::new();
        let mut first_few = self.cells.iter().take(1000);
        first_few.all(|cell| seen.insert(cell.text))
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
    /// Rows among those that it did not take.
    pub skipped: Vec<usize>,
    /// What it was unsure of.
    pub warnings: Vec<Warning>,
}

impl Layout<'_> {
    /// Extends the body to the row at `index`, past any that are skipped.
    pub fn take_row(&mut self, index: usize) {
        if self.body.is_empty() {
            self.body.start = index;
        } else {
            self.skipped.extend(self.body.end..index);
        }
        self.body.end = index + 1;
    }
}

/// What `--columns` asks for.
#[derive(Clone, Debug, Default)]
pub enum ColumnSelection {
    /// Nothing, but `--columns` would apply.
    #[default]
    Unset,
    /// Nothing, and `--columns` is for another table.
    ForOtherTable,
    /// The symbols' column and the values', each by its number or its heading.
    Given([String; 2]),
}

/// A sheet, and what is wanted from it.
#[derive(Clone, Copy)]
pub struct TableSearch<'s> {
    /// The text that the cells are slices of.
    pub document: &'s Document,
    /// The rows.
    pub sheet: &'s Sheet<'s>,
    /// Weights or codes.
    pub values: ValueKind,
    /// What `--columns` asks for.
    pub requested: &'s ColumnSelection,
    /// Whether it is someone's answer, whose wrong rows are to be judged and not passed over.
    pub is_answer: bool,
}

impl TableSearch<'_> {
    /// `error`, with two rows of the form that is always read.
    pub fn refusal(&self, mut error: Error) -> Error {
        error.plain_form = Some(match self.values {
            ValueKind::Weights => &["a 45", "b 13"],
            ValueKind::Codes => &["a 0", "b 10"],
        });
        error.hint = error.hint.or_else(|| self.likely_cause());
        error
    }

    /// The error for a `row` that does not fit the shape of its neighbours.
    pub fn broken(&self, row: SheetRow) -> Error {
        let cells = row.filled();
        let numbers = cells.iter().filter(|cell| cell.is_number).count();
        let mut tied = cells.iter().filter(|cell| cell.gap == Separator::KeyValue);
        let bad_value = match &cells[..] {
            [_, value] if !value.is_number => Some(value),
            // Among several pairs, as in `a: 4, b: n/a`, the one that lacks its number is to blame.
            [_, _, _, ..] if numbers > 1 && tied.clone().any(|it| it.is_number) => {
                tied.rfind(|it| !it.is_number)
            }
            _ => None,
        };
        if let Some(value) = bad_value {
            return self.refusal(self.document.unexpected(value.text, self.values.example()));
        }
        let expected = format!("a symbol and its {}", self.values.noun());
        let error = self.refusal(self.document.unexpected(row.line.trim(), expected));
        match cells[..] {
            _ if error.hint.is_some() => error,
            _ if self.is_unlabelled_total(row) => error.hint(
                "this row has no symbol and is the sum of the rows above; remove it, or label it Total",
            ),
            [only] if only.is_number && self.document.text.contains(char::is_alphabetic) => {
                error.hint("put a space or a separator in quotes to make it a symbol")
            }
            [a, b, .., last] if a.is_word() && b.is_word() && last.is_number && numbers == 1 => {
                error.hint("put a symbol of several words in quotes")
            }
            _ => error,
        }
    }

    /// The error for the row that holds `cell`.
    pub fn broken_at(&self, cell: &Cell) -> Error {
        self.broken(self.sheet.row_with(cell))
    }
}
