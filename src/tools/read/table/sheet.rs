//! A text as rows of cells.

use std::ops::Range;

use super::cell::Cell;
use crate::tools::read::slices::offset_in;

/// A line that has something in it.
#[derive(Clone, Copy)]
pub struct SheetRow<'s> {
    /// A slice of the document.
    pub line: &'s str,
    /// At least one. Those between two delimiters may be empty.
    pub cells: &'s [Cell<'s>],
}

impl<'s> SheetRow<'s> {
    /// Whether any of its cells is a number.
    pub fn has_number(&self) -> bool {
        self.cells.iter().any(|cell| cell.is_number)
    }

    /// Whether any of its words passes `test`.
    pub fn has_word(&self, test: impl Fn(&str) -> bool) -> bool {
        self.cells
            .iter()
            .any(|cell| cell.is_word() && test(cell.text))
    }

    /// The cells that are not empty.
    pub fn filled(&self) -> Vec<&'s Cell<'s>> {
        self.cells.iter().filter(|cell| cell.is_filled()).collect()
    }
}

/// The rows of a text, without its blank lines and drawn rules.
#[derive(Default)]
pub struct Sheet<'a> {
    /// That text.
    pub text: &'a str,
    /// Whether every line is just as this program prints its lists.
    pub is_printed: bool,
    /// Whether tabs part the cells.
    pub is_tabbed: bool,
    /// A part of the text that is in no row, and what to say of it.
    pub doubt: Option<(&'a str, &'static str)>,
    /// Each row's line, and where its cells end.
    rows: Vec<(&'a str, usize)>,
    cells: Vec<Cell<'a>>,
}

impl<'a> Sheet<'a> {
    /// A sheet that has no rows of `text` yet.
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            ..Self::default()
        }
    }

    /// Adds a row.
    pub fn push(&mut self, line: &'a str, cells: impl IntoIterator<Item = Cell<'a>>) {
        self.cells.extend(cells);
        self.rows.push((line, self.cells.len()));
    }

    /// Each row's line and cells, which may outlive the sheet.
    pub fn lines(&self) -> impl Iterator<Item = (&'a str, &[Cell<'a>])> {
        let starts = [0].into_iter().chain(self.rows.iter().map(|row| row.1));
        self.rows
            .iter()
            .zip(starts)
            .map(|(&(line, end), start)| (line, &self.cells[start..end]))
    }

    /// The line of the text that follows the row at `index`.
    pub fn line_below(&self, index: usize) -> Option<&'a str> {
        let line = self.rows[index].0;
        self.text[offset_in(self.text, line) + line.len()..]
            .lines()
            .nth(1)
    }

    /// Whether a blank line follows the row at `index`.
    pub fn is_parted(&self, index: usize) -> bool {
        self.line_below(index)
            .is_some_and(|it| it.trim().is_empty())
    }

    /// How many rows there are.
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// The row at `index`.
    pub fn row(&self, index: usize) -> SheetRow<'_> {
        let start = index.checked_sub(1).map_or(0, |above| self.rows[above].1);
        let (line, end) = self.rows[index];
        SheetRow {
            line,
            cells: &self.cells[start..end],
        }
    }

    /// The rows in `range`.
    pub fn rows_in(
        &self,
        range: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = SheetRow<'_>> + ExactSizeIterator + Clone {
        range.map(|index| self.row(index))
    }

    /// Every row.
    pub fn rows(
        &self,
    ) -> impl DoubleEndedIterator<Item = SheetRow<'_>> + ExactSizeIterator + Clone {
        self.rows_in(0..self.rows.len())
    }

    /// Every cell, row after row.
    pub fn cells(&self) -> &[Cell<'a>] {
        &self.cells
    }

    /// The row that holds `cell`.
    pub fn row_with(&self, cell: &Cell) -> SheetRow<'_> {
        self.row(self.row_of(cell))
    }

    /// The index of that row.
    pub fn row_of(&self, cell: &Cell) -> usize {
        self.rows
            .partition_point(|(line, _)| line.as_ptr() <= cell.text.as_ptr())
            .saturating_sub(1)
    }
}
