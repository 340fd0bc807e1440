//! Splits delimited text into cells, and replaces cells without changing any other byte.

use std::collections::BTreeMap;
use std::ops::Range;

use super::encoding::cell_text;
use crate::tools::error::{Error, Location, Result};
use crate::tools::phrasing::collapse_white_space;
use crate::tools::phrasing::printable;
use crate::tools::read::text::UTF8_BOM;

/// The rows of a file, together with the text that they were read from.
pub struct CsvTable {
    /// The name of the file in messages.
    pub file_name: String,
    /// The character between two cells.
    pub delimiter: u8,
    /// The rows in which at least one cell is not blank.
    pub rows: Vec<CsvRow>,
    text: Vec<u8>,
}

/// One row, which covers several lines if a quoted cell contains a line break.
pub struct CsvRow {
    /// The line on which the row starts, counted from 1.
    pub line: usize,
    /// The text of each cell without its quotes and padding. Any run of white space is one space.
    pub cells: Vec<String>,
    /// Where each cell is in the text of the table, including its quotes and padding.
    spans: Vec<Range<usize>>,
}

impl CsvRow {
    /// Returns the text in `column`, which is empty if the row ends before that column.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// Returns the first column that holds `text`, ignoring letter case.
    pub fn position(&self, text: &str) -> Option<usize> {
        let text = text.to_lowercase();
        self.cells
            .iter()
            .position(|cell| cell.to_lowercase() == text)
    }

    /// Counts the cells that are not blank.
    pub fn filled_count(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

impl CsvTable {
    /// Splits `text` at `delimiter`. Reading stops at a misplaced quote; the error is returned
    /// with the rows before it, from which the caller can tell whether the delimiter was right.
    pub fn parse(text: &[u8], file_name: &str, delimiter: u8) -> (Self, Option<Error>) {
        let mut parser = CsvParser {
            text,
            file_name,
            delimiter,
            offset: if text.starts_with(UTF8_BOM) {
                UTF8_BOM.len()
            } else {
                0
            },
            line: 1,
        };
        let mut rows = Vec::new();
        let mut error = None;
        while parser.peek().is_some() && error.is_none() {
            match parser.read_row() {
                Ok(row) if row.filled_count() > 0 => rows.push(row),
                Ok(_) => {}
                Err(quote_error) => error = Some(quote_error),
            }
        }
        let table = Self {
            file_name: file_name.to_owned(),
            delimiter,
            rows,
            text: text.to_vec(),
        };
        (table, error)
    }

    /// Returns the file name and line number of `row`, for an error message.
    pub fn location_of(&self, row: &CsvRow) -> Location {
        line_location(&self.file_name, row.line)
    }

    /// Returns the file's text with new `values` in `column`, and with only the columns that
    /// `is_kept` accepts from `header_row` onwards.
    ///
    /// The keys of `values` are indices in `rows`, and the values must not contain quotes. A value is
    /// quoted if the old cell was, or if it contains the delimiter.
    pub fn rewrite(
        &self,
        header_row: usize,
        is_kept: impl Fn(usize) -> bool,
        column: usize,
        values: &BTreeMap<usize, String>,
    ) -> Vec<u8> {
        let mut output = Vec::new();
        let mut copied = 0;
        for (index, row) in self.rows.iter().enumerate().skip(header_row) {
            let mut cells = Vec::from_iter(
                row.spans
                    .iter()
                    .map(|span| self.text[span.clone()].to_vec()),
            );
            if let Some(value) = values.get(&index) {
                // A row that ends before `column` is extended with empty cells.
                cells.resize(cells.len().max(column + 1), Vec::new());
                let needs_quotes =
                    cells[column].contains(&b'"') || value.as_bytes().contains(&self.delimiter);
                let quote = if needs_quotes { "\"" } else { "" };
                cells[column] = format!("{quote}{value}{quote}").into();
            }
            let kept = cells
                .into_iter()
                .enumerate()
                .filter(|&(index, _)| is_kept(index));
            output.extend(&self.text[copied..row.spans[0].start]);
            output.extend(Vec::from_iter(kept.map(|(_, cell)| cell)).join(&self.delimiter));
            copied = row.spans[row.spans.len() - 1].end;
        }
        output.extend(&self.text[copied..]);
        output
    }

    /// Checks whether the cell of `row` in `column` is in double quotes.
    pub fn is_quoted(&self, row: &CsvRow, column: usize) -> bool {
        row.spans
            .get(column)
            .is_some_and(|span| self.text[span.clone()].starts_with(b"\""))
    }
}

fn line_location(file_name: &str, line: usize) -> Location {
    Location(format!("{file_name}:{line}"))
}

/// A cursor in the text, which tracks the line number for error messages.
struct CsvParser<'a> {
    text: &'a [u8],
    file_name: &'a str,
    delimiter: u8,
    offset: usize,
    line: usize,
}

impl CsvParser<'_> {
    fn peek(&self) -> Option<u8> {
        self.text.get(self.offset).copied()
    }

    /// Consumes one byte. LF, CR and CRLF each count as one line break.
    fn advance(&mut self) -> Option<u8> {
        let byte = self.peek()?;
        self.offset += 1;
        if byte == b'\n' || (byte == b'\r' && self.peek() != Some(b'\n')) {
            self.line += 1;
        }
        Some(byte)
    }

    fn is_at_cell_end(&self) -> bool {
        match self.peek() {
            None | Some(b'\r' | b'\n') => true,
            Some(byte) => byte == self.delimiter,
        }
    }

    /// Skips spaces and tabs, but not a tab that is the delimiter.
    fn skip_padding(&mut self) {
        while !self.is_at_cell_end() && matches!(self.peek(), Some(b' ' | b'\t')) {
            self.advance();
        }
    }

    /// Reads up to and including a CR or an LF. The LF of a CRLF is then read as a blank row.
    fn read_row(&mut self) -> Result<CsvRow> {
        let line = self.line;
        let (mut cells, mut spans) = (Vec::new(), Vec::new());
        loop {
            let start = self.offset;
            cells.push(collapse_white_space(&cell_text(&self.read_cell()?)));
            spans.push(start..self.offset);
            if self.advance() != Some(self.delimiter) {
                return Ok(CsvRow { line, cells, spans });
            }
        }
    }

    fn read_cell(&mut self) -> Result<Vec<u8>> {
        self.skip_padding();
        if self.peek() == Some(b'"') {
            return self.read_quoted_cell();
        }
        let mut content = Vec::new();
        while !self.is_at_cell_end() {
            content.extend(self.advance());
        }
        Ok(content)
    }

    /// Reads a cell from its opening quote. Text after the closing quote is an error, because it
    /// usually means that this cell was never closed and has run on to the next quoted cell.
    fn read_quoted_cell(&mut self) -> Result<Vec<u8>> {
        let first_line = self.line;
        let mut content = Vec::new();
        self.advance();
        while let Some(byte) = self.advance() {
            if byte != b'"' {
                content.push(byte);
            } else if self.peek() == Some(b'"') {
                content.extend(self.advance());
            } else {
                self.skip_padding();
                if self.is_at_cell_end() {
                    return Ok(content);
                }
                break;
            }
        }
        let location = line_location(self.file_name, first_line);
        Err(location.error(
            "a cell with an unclosed quote",
            "a closing \" at the end of the cell",
        ))
    }
}

/// Escapes `text` as a CSV cell that no spreadsheet runs as a formula: `=1+1` becomes `'=1+1`. Some
/// spreadsheets split cells at semicolons, so the text after each `;` is protected too.
pub fn escape_csv_cell(text: &str) -> String {
    let mut cell = String::new();
    let mut starts_cell = true;
    for c in printable(text).chars() {
        if starts_cell && "=+-@".contains(c) {
            cell.push('\'');
        }
        starts_cell = c == ';' || (starts_cell && " \"".contains(c));
        cell.push(c);
    }
    if cell.contains([',', ';', '"']) {
        format!("\"{}\"", cell.replace('"', "\"\""))
    } else {
        cell
    }
}
