//! `Sheet`, a text split into rows of cells. Nothing has been decided yet about which rows are data
//! or which columns matter.

use std::ops::Range;

use super::cell::Cell;
use crate::tools::read::slices::offset_in;

/// A non-blank line and its cells.
#[derive(Clone, Copy)]
pub struct SheetRow<'s> {
    /// The line, as a slice of the document.
    pub line: &'s str,
    /// The cells, of which there is at least one. A cell between two delimiters may be empty.
    pub cells: &'s [Cell<'s>],
}

impl<'s> SheetRow<'s> {
    /// Whether any of its cells is a number.
    pub fn has_number(&self) -> bool {
        self.cells.iter().any(|cell| cell.is_number)
    }

    /// Checks whether any cell that is a word (see `Cell::is_word`) passes `test`.
    pub fn has_word(&self, test: impl Fn(&str) -> bool) -> bool {
        self.cells
            .iter()
            .any(|cell| cell.is_word() && test(cell.text))
    }

    /// Returns the cells that are not empty.
    pub fn filled_cells(&self) -> Vec<&'s Cell<'s>> {
        self.cells.iter().filter(|cell| cell.is_filled()).collect()
    }
}

/// The rows of a text, without blank lines and horizontal rules such as `-----`.
#[derive(Default)]
pub struct Sheet<'a> {
    /// The whole text that was split.
    pub text: &'a str,
    /// Whether every line is in the format that this program prints, `a 45` or `a:45`. Most
    /// guessing is turned off for such a text.
    pub is_own_format: bool,
    /// Whether tabs were guessed to be the delimiter.
    pub is_tabbed: bool,
    /// A part of the text that is in no row, such as a comment, and the warning to give about it.
    pub skipped_text: Option<(&'a str, &'static str)>,
    /// Each row's line, and the index in `cells` just past its last cell.
    rows: Vec<(&'a str, usize)>,
    /// The cells of all rows in order, in one vector to avoid an allocation per row.
    cells: Vec<Cell<'a>>,
}

impl<'a> Sheet<'a> {
    /// Creates a sheet for `text` with no rows yet.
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

    /// Returns each row's line and cells. Unlike with `rows`, the lines and any copies of the cells
    /// borrow from the text, so they can be used to build another sheet.
    pub fn lines(&self) -> impl Iterator<Item = (&'a str, &[Cell<'a>])> {
        let starts = [0].into_iter().chain(self.rows.iter().map(|row| row.1));
        self.rows
            .iter()
            .zip(starts)
            .map(|(&(line, end), start)| (line, &self.cells[start..end]))
    }

    /// Returns the line of the text after the row at `index`, even if it is blank or a rule.
    pub fn line_below(&self, index: usize) -> Option<&'a str> {
        let line = self.rows[index].0;
        self.text[offset_in(self.text, line) + line.len()..]
            .lines()
            .nth(1)
    }

    /// Whether a blank line follows the row at `index`.
    pub fn has_blank_line_below(&self, index: usize) -> bool {
        self.line_below(index)
            .is_some_and(|line| line.trim().is_empty())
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
    pub fn rows_in(&self, range: Range<usize>) -> impl Iterator<Item = SheetRow<'_>> + Clone {
        range.map(|index| self.row(index))
    }

    /// Every row.
    pub fn rows(&self) -> impl Iterator<Item = SheetRow<'_>> + Clone {
        self.rows_in(0..self.rows.len())
    }

    /// Every cell, row after row.
    pub fn cells(&self) -> &[Cell<'a>] {
        &self.cells
    }

    /// Returns the row that contains `cell`.
    pub fn row_containing(&self, cell: &Cell) -> SheetRow<'_> {
        self.row(self.row_index_of(cell))
    }

    /// Returns the index of the row that contains `cell`. Cells and lines are slices of one text,
    /// so this is a binary search by address.
    pub fn row_index_of(&self, cell: &Cell) -> usize {
        self.rows
            .partition_point(|(line, _)| line.as_ptr() <= cell.text.as_ptr())
            .saturating_sub(1)
    }

    /// Checks whether the two cells are in the same row.
    pub fn are_on_one_line(&self, one: &Cell, other: &Cell) -> bool {
        self.row_index_of(one) == self.row_index_of(other)
    }
}
