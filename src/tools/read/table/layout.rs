//! The types that the table readers share. A `TableSearch` is their input: a text split into rows
//! of cells (a `Sheet`), and what to look for. A `Layout` is their output: the cells arranged in
//! columns, whichever way the table was written.

use std::collections::HashSet;
use std::ops::Range;

use super::cell::{Cell, Separator};
use super::headings::ValueKind;
use super::sheet::{Sheet, SheetRow};
use crate::tools::error::{Error, Warning};
use crate::tools::read::document::Document;
use crate::tools::read::slices::span_of;

/// How many cells `is_distinct` compares. A sample keeps the check cheap for a huge table.
const DISTINCT_SAMPLE_SIZE: usize = 1000;

/// A symbol and its value, which may yet turn out to be malformed.
pub type Pair<'s> = (&'s Cell<'s>, &'s Cell<'s>);

/// The cells that play the same role, such as all the weights. In a horizontal table they come from
/// one line.
#[derive(Default)]
pub struct Column<'s> {
    /// The heading, or an empty string if there is none.
    pub heading: &'s str,
    /// One cell per symbol.
    pub cells: Vec<&'s Cell<'s>>,
}

impl<'s> Column<'s> {
    /// Creates an empty column with `heading`.
    pub fn with_heading(heading: &'s str) -> Self {
        let cells = Vec::new();
        Self { heading, cells }
    }

    /// Checks whether more than half of the non-empty cells pass `test`. A majority is enough, so
    /// that a mistyped cell is reported later and does not change how the table is read.
    pub fn mostly(&self, test: impl Fn(&Cell) -> bool) -> bool {
        let filled = self.cells.iter().filter(|cell| cell.is_filled()).count();
        2 * self.cells.iter().filter(|cell| test(cell)).count() > filled
    }

    /// Checks whether most of the cells are numbers.
    pub fn is_numeric(&self) -> bool {
        self.mostly(|cell| cell.is_number)
    }

    /// Checks whether the column carries no data: it is empty, or repeats one word, like `occurs`
    /// in `a occurs 4\nb occurs 2`.
    pub fn is_filler(&self) -> bool {
        let varies = match self.cells[..] {
            [only] => only.is_filled(),
            _ => self.cells.windows(2).any(|two| two[0].text != two[1].text),
        };
        !varies && !self.is_numeric()
    }

    /// Checks whether the cells count up from 0 or 1, as row numbers do. The last cell may be
    /// something else, such as `Total`.
    pub fn counts_up(&self) -> bool {
        let numbers = || self.cells.iter().take_while(|cell| cell.is_number);
        let has_value = |(cell, expected): (&&Cell, usize)| cell.value().parse() == Ok(expected);
        let counts_from = |first| numbers().zip(first..).all(has_value);
        numbers().count() >= 2.max(self.cells.len() - 1) && (counts_from(0) || counts_from(1))
    }

    /// Checks whether a sample of the cells has no duplicates, as with symbols and codewords.
    pub fn is_distinct(&self) -> bool {
        let mut seen = HashSet::new();
        let mut first_few = self.cells.iter().take(DISTINCT_SAMPLE_SIZE);
        first_few.all(|cell| seen.insert(cell.text))
    }
}

/// The cells of a sheet, arranged in columns.
#[derive(Default)]
pub struct Layout<'s> {
    /// The columns, which all have the same length.
    pub columns: Vec<Column<'s>>,
    /// Whether the columns are known to be symbols and then values, as in `a: 4, b: 2`.
    pub is_paired: bool,
    /// Whether the table consists of records such as `{"symbol": "Total", "count": 4}`. Quotes then
    /// mark a name as a symbol even if every name has them.
    pub is_from_records: bool,
    /// The indices of the sheet's rows from the first that was used to the last.
    pub body: Range<usize>,
    /// The indices of the rows within `body` that were not used.
    pub skipped: Vec<usize>,
    /// Notices about what was left out or chosen.
    pub warnings: Vec<Warning>,
}

impl Layout<'_> {
    /// Extends `body` to the row at `index`, and records any rows in between as skipped.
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
#[derive(Clone, Default)]
pub enum ColumnSelection {
    /// `--columns` was not given, and messages may suggest it.
    #[default]
    Unset,
    /// `--columns` applies to another table of the command, so messages must not suggest it.
    ForOtherTable,
    /// The symbol column and the value column, each as a number or a heading.
    Given([String; 2]),
}

/// A sheet to search for a table, and what kind of table is wanted.
#[derive(Clone, Copy)]
pub struct TableSearch<'s> {
    /// The text that the cells are slices of.
    pub document: &'s Document,
    /// The rows.
    pub sheet: &'s Sheet<'s>,
    /// Whether the table should contain weights or codes.
    pub value_kind: ValueKind,
    /// What `--columns` asks for.
    pub requested: &'s ColumnSelection,
    /// Whether the text is an answer to be checked. The caller then judges wrong rows, so they must
    /// not be dropped as captions or rejected here.
    pub is_answer: bool,
}

impl TableSearch<'_> {
    /// Checks whether the table's values are weights, and not codewords.
    pub fn wants_weights(&self) -> bool {
        self.value_kind == ValueKind::Weights
    }

    /// Adds two sample rows in a format that always works to `error`, and a hint about the likely
    /// cause if it has no hint yet.
    pub fn add_format_help(&self, mut error: Error) -> Error {
        error.example_rows = Some(match self.value_kind {
            ValueKind::Weights => &["a 45", "b 13"],
            ValueKind::Codes => &["a 0", "b 10"],
        });
        error.hint = error.hint.or_else(|| self.likely_cause_hint());
        error
    }

    /// Builds the error for a `row` that does not fit the table. It points at the bad value if
    /// there is one, as in `c five`, and otherwise at the whole row.
    pub fn row_error(&self, row: SheetRow) -> Error {
        let cells = row.filled_cells();
        let numbers = cells.iter().filter(|cell| cell.is_number).count();
        let mut keyed_values = cells
            .iter()
            .filter(|cell| cell.separator == Separator::KeyValue);
        let bad_value = match &cells[..] {
            [_, value] if !value.is_number => Some(value),
            // Among several pairs, as in `a: 4, b: n/a`, the one that lacks its number is to blame.
            [_, _, _, ..] if numbers > 1 && keyed_values.clone().any(|cell| cell.is_number) => {
                keyed_values.rfind(|cell| !cell.is_number)
            }
            _ => None,
        };
        // In `a (1), b (2). Find the code.`, the pairs are readable and the words after them are not.
        let pairs = cells
            .chunks_exact(2)
            .take_while(|pair| !pair[0].is_number && pair[1].is_number)
            .count();
        let mut unread = row.line.trim();
        if let (2.., Some(first)) = (pairs, cells.get(2 * pairs)) {
            let start = cells[2 * pairs..]
                .iter()
                .find(|cell| cell.text != ".")
                .unwrap_or(first);
            // A regrouped row may have cells from other lines.
            if unread
                .as_bytes()
                .as_ptr_range()
                .contains(&start.text.as_ptr())
            {
                unread = span_of(row.line, start.text, unread);
            }
        }
        if let Some(value) = bad_value {
            return self.add_format_help(
                self.document
                    .unexpected_error(value.text, self.value_kind.expected_description()),
            );
        }
        let expected = format!("a symbol and its {}", self.value_kind.noun());
        let error = self.add_format_help(self.document.unexpected_error(unread, expected));
        match cells[..] {
            _ if error.hint.is_some() => error,
            // A number alone among rows such as `a 4` has probably lost its symbol.
            [only] if only.is_number && self.document.text.contains(char::is_alphabetic) => {
                error.with_hint("if this is the total, delete it; put a space or a separator in quotes to make it a symbol")
            }
            // `New York 3`
            [first, second, .., last] if first.is_word() && second.is_word() && last.is_number && numbers == 1 => {
                error.with_hint("put a symbol of several words in quotes")
            }
            _ => error,
        }
    }

    /// Builds the error for the `part` of a line that may be data, or may be a title or a total.
    pub fn ambiguous_line_error(&self, part: &str) -> Error {
        let error = self.document.unexpected_error(
            part,
            "a line that can only be a row, or only a title or a total",
        );
        error.with_hint("if it is a row, quote only its symbol, as in \"new line\" 7; if it is a title or the total, delete it")
    }

    /// Builds the error for the row that contains `cell`.
    pub fn row_error_at(&self, cell: &Cell) -> Error {
        self.row_error(self.sheet.row_containing(cell))
    }
}
