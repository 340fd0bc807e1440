//! Telling the titles and the header above a table from its rows.
//!
//! No row is dropped silently. One that is passed over as a title either holds a known
//! heading, or stands above a header, or gets a warning.

use super::cells::{Cell, Row};
use super::headings::{is_variable, Values, CAPTIONS, SYMBOLS, WEIGHTS};
use crate::tools::problem::escape::quote;
use crate::tools::read::document::Document;

/// How far below a line a header may be, for that line to count as the table's title.
const TITLE_LINES: usize = 4;

/// A document, and what its table should give for each symbol.
pub struct Table<'d> {
    /// The text that rows are slices of.
    pub document: &'d Document,
    /// Weights or codes.
    pub values: Values,
}

impl Table<'_> {
    /// Whether `cell` heads or labels the values.
    pub fn names_values(&self, cell: &Cell) -> bool {
        self.values.headings.found_in(cell)
    }

    /// Whether `row` holds a word that is usual in a title or a header.
    pub fn has_heading(&self, row: &Row) -> bool {
        let usual = [self.values.headings, WEIGHTS.headings, SYMBOLS, CAPTIONS];
        let is_heading = |cell| usual.iter().any(|words| words.found_in(cell));
        row.cells.iter().any(is_heading)
    }

    /// Whether `row` names the columns: `Symbol Weight`, or `x p(x)`.
    pub fn is_header(&self, row: &Row) -> bool {
        match &row.filled()[..] {
            [symbol, value] if is_variable(symbol, "xs") && is_variable(value, "pfw") => true,
            [_] => false,
            cells => {
                !cells.iter().any(Cell::is_numeric)
                    && cells.iter().any(|cell| self.names_values(cell))
            }
        }
    }

    /// Whether `row` could be meant as a symbol and its value, however broken.
    pub fn looks_like_data(&self, row: &Row) -> bool {
        let cells = row.filled();
        let is_sentence = cells.len() > 2 && self.has_heading(row);
        cells.iter().any(Cell::is_numeric)
            || (cells[0].is_single() && !is_sentence && !self.is_header(row))
    }

    /// How many rows stand above the first symbol.
    pub fn count_titles(&self, rows: &[Row]) -> usize {
        let mut after_header = false;
        for (index, row) in rows.iter().enumerate() {
            let below = &rows[index + 1..];
            let is_title = match after_header {
                true => self.is_header(row),
                false => !self.looks_like_data(row) || self.is_numbered_title(row, below),
            };
            if !is_title {
                return index;
            }
            // A title such as "Letter frequencies" passes for a header; the real one may follow.
            after_header = self.is_header(row) && !self.header_follows(below);
        }
        rows.len()
    }

    fn header_follows(&self, below: &[Row]) -> bool {
        below
            .iter()
            .take(TITLE_LINES)
            .any(|row| self.is_header(row))
    }

    /// Whether `row` is a title in spite of its number, as `Table 9.1` is.
    fn is_numbered_title(&self, row: &Row, below: &[Row]) -> bool {
        let cells = row.filled();
        let is_comment = cells[0].text == "#" && cells.len() > 2;
        if cells[0].is_single() && !is_comment {
            return false;
        }
        let is_caption = if cells.len() > 2 {
            !row.is_pairs() && self.has_heading(row)
        } else {
            let above_letters = below.first().is_some_and(|row| row.filled()[0].is_single());
            CAPTIONS.found_in(&cells[0])
                && cells[0].text.starts_with(char::is_uppercase)
                && above_letters
        };
        is_caption || self.header_follows(below)
    }

    /// Points out the `titles` that may have been meant as rows.
    pub fn warn_of_doubtful(&self, titles: &[Row]) {
        let has_header = titles.iter().any(|row| self.is_header(row));
        let is_known = |row: &Row| has_header || self.has_heading(row);
        let mut doubtful = titles
            .iter()
            .filter(|row| self.looks_like_data(row) || !is_known(row));
        if let Some(row) = doubtful.next() {
            let others = match doubtful.count() {
                0 => String::new(),
                count => format!(", as are {count} more lines"),
            };
            let message = format!(
                "{} is taken as a heading, not as a row{others}",
                quote(row.line)
            );
            self.document
                .note(self.document.place_of(row.line), message);
        }
    }
}
