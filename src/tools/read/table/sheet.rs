//! A text as rows of cells.

use std::ops::Range;

use super::cell::{Cell, Gap};
use super::split::{as_printed, at_delimiter, freely};
use super::style::Style;
use crate::tools::read::numbers::number::is_number;
use crate::tools::read::slices::spanning;
use crate::tools::read::tokens::{is_rule, Tokens};

/// A line that has something in it.
#[derive(Clone, Copy)]
pub struct Row<'s> {
    /// A slice of the document.
    pub line: &'s str,
    /// At least one. Those between two delimiters may be empty.
    pub cells: &'s [Cell<'s>],
}

impl<'s> Row<'s> {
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
    /// Whether every line is just as this program prints its lists.
    pub is_printed: bool,
    /// Each row's line, and where its cells end.
    rows: Vec<(&'a str, usize)>,
    cells: Vec<Cell<'a>>,
}

impl<'a> Sheet<'a> {
    /// Splits `text`.
    pub fn new(text: &'a str) -> Self {
        let printed = [b' ', b':']
            .into_iter()
            .find_map(|gap| Self::printed(text, gap));
        printed.unwrap_or_else(|| Self::pasted(text))
    }

    /// This program's own lists are read without any guessing, whatever their symbols are.
    fn printed(text: &'a str, gap: u8) -> Option<Self> {
        let mut sheet = Self {
            is_printed: true,
            ..Self::default()
        };
        let mut packaged = 0;
        for line in text
            .lines()
            .map(str::trim_end)
            .filter(|line| !line.is_empty())
        {
            let cells = as_printed(line, gap)?;
            let label = cells[0].text;
            let has_marks = !label.bytes().all(|byte| byte.is_ascii_alphanumeric());
            if has_marks && !cells[0].is_single() && label.contains(char::is_alphanumeric) {
                let holds_pair = gap == b':' && label.split([':', ',', ';']).skip(1).any(is_number);
                if holds_pair && label.contains([',', ';']) {
                    return None;
                }
                packaged += usize::from(holds_pair || is_packaged(label));
            }
            sheet.cells.extend(cells);
            sheet.rows.push((line, sheet.cells.len()));
        }
        (2 * packaged <= sheet.rows.len()).then_some(sheet)
    }

    fn pasted(text: &'a str) -> Self {
        let lines = text.lines().filter(|line| !is_rule(line.trim()));
        let style = Style::of(lines.clone());
        let (mut sheet, mut tokens) = (Self::default(), Vec::new());
        for line in lines {
            tokens.clear();
            tokens.extend(Tokens::new(line, style.commas_join));
            let start = sheet.cells.len();
            let is_there = |&delimiter: &&str| tokens.iter().any(|token| token.text == delimiter);
            match style.delimiter.filter(is_there) {
                Some(delimiter) => at_delimiter(line, &tokens, delimiter, &mut sheet.cells),
                None => freely(line, &tokens, &style, &mut sheet.cells),
            }
            match sheet.cells[start..].iter().any(Cell::is_filled) {
                true => sheet.rows.push((line, sheet.cells.len())),
                false => sheet.cells.truncate(start),
            }
        }
        if style.delimiter == Some("\t") {
            sheet.drop_padding();
        }
        // Copied from a PDF, a table may come a cell to a line.
        if let [(first, _), _, .., (last, _)] = sheet.rows[..] {
            let numbers = sheet.cells.iter().filter(|cell| cell.is_number).count();
            if sheet.cells.len() == sheet.rows.len() && (1..sheet.rows.len()).contains(&numbers) {
                sheet.rows = vec![(spanning(text, first, last), sheet.cells.len())];
            }
        }
        sheet.part_lists();
        sheet
    }

    /// Makes two rows of a lone one that is a list of symbols and then a list of numbers.
    fn part_lists(&mut self) {
        let ([(line, end)], cells) = (&self.rows[..], &self.cells) else {
            return;
        };
        let count = cells.iter().rev().take_while(|cell| cell.is_number).count();
        let mut start = end - count;
        // The second list's label goes with it.
        let is_label = |at: usize| match cells[at].gap {
            Gap::Tie | Gap::Open => true,
            gap => cells[at - 1].is_word() && matches!(gap, Gap::Space | Gap::Edge),
        };
        while count > 1 && start > count && is_label(start) {
            start -= 1;
        }
        let (symbols, values) = cells.split_at(start);
        let is_name = |cell: &Cell| cell.is_filled() && !cell.is_number;
        let is_item = |cell: &Cell| match cell.gap {
            Gap::Tie | Gap::Open => false,
            gap => gap != Gap::Space || !cell.is_word(),
        };
        let has_lists = (2..=start).contains(&count) && symbols.iter().all(is_name);
        if has_lists && symbols[start - count + 1..].iter().all(is_item) {
            let text = |row: &[Cell]| spanning(line, row[0].text, row[row.len() - 1].text);
            self.rows = vec![(text(symbols), start), (text(values), *end)];
        }
    }

    /// Where every row has as many cells as the next, more tabs only align them.
    fn drop_padding(&mut self) {
        let filled = |row: Row| row.cells.iter().filter(|cell| cell.is_filled()).count();
        let widths = || self.rows().filter(Row::has_number).map(filled);
        if self.cells.iter().all(Cell::is_filled) || widths().min() != widths().max() {
            return;
        }
        let (counts, mut end) = (Vec::from_iter(self.rows().map(filled)), 0);
        for ((_, row_end), count) in self.rows.iter_mut().zip(counts) {
            end += count;
            *row_end = end;
        }
        self.cells.retain(Cell::is_filled);
    }

    /// How many rows there are.
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// The row at `index`.
    pub fn row(&self, index: usize) -> Row<'_> {
        let start = index.checked_sub(1).map_or(0, |above| self.rows[above].1);
        let (line, end) = self.rows[index];
        Row {
            line,
            cells: &self.cells[start..end],
        }
    }

    /// The rows in `range`.
    pub fn rows_in(
        &self,
        range: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = Row<'_>> + ExactSizeIterator + Clone {
        range.map(|index| self.row(index))
    }

    /// Every row.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + ExactSizeIterator + Clone {
        self.rows_in(0..self.rows.len())
    }

    /// Every cell, row after row.
    pub fn cells(&self) -> &[Cell<'a>] {
        &self.cells
    }

    /// The row that holds `cell`.
    pub fn row_with(&self, cell: &Cell) -> Row<'_> {
        self.row(self.row_of(cell))
    }

    /// The index of that row.
    pub fn row_of(&self, cell: &Cell) -> usize {
        self.rows
            .partition_point(|(line, _)| line.as_ptr() <= cell.text.as_ptr())
            .saturating_sub(1)
    }
}

/// Whether `label` has the marks of a pasted row around it, as in `a->` or `1.` but not `f(x)`.
fn is_packaged(label: &str) -> bool {
    let is_call = label
        .rsplit_once('(')
        .is_some_and(|(name, inside)| !name.is_empty() && !inside.starts_with(char::is_numeric));
    (label.ends_with(['>', '-', '.', ')', ']', '*', '$', '→']) && !is_call)
        || label.starts_with(['{', '\u{200b}'])
}
