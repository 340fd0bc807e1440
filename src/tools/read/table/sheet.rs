//! A text as rows of cells. How its lines are split is settled once, for all of them.

use std::ops::Range;

use super::cell::{Cell, Joint};
use super::split::{as_printed, at_delimiter, freely, spans, Neighbours};

use crate::tools::read::numbers::number::is_number;
use crate::tools::read::tokens::{is_rule, spanning, Kind, Mark, Token, Tokens};

/// Marks that split every row of a spreadsheet's export or of table markup, surest first.
const DELIMITERS: [&str; 8] = ["\t", "|", "│", "┃", "║", "&", ";", ","];

/// How many lines are asked how the table is split.
const VOTERS: usize = 64;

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

    /// The cells that are not empty.
    pub fn filled(&self) -> Vec<&'s Cell<'s>> {
        self.cells
            .iter()
            .filter(|cell| !cell.text.is_empty())
            .collect()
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
            if !label.bytes().all(|byte| byte.is_ascii_alphanumeric())
                && !cells[0].is_single()
                && label.contains(char::is_alphanumeric)
            {
                let tied = label.split([':', ',', ';']).skip(1).any(is_number);
                if gap == b':' && tied && label.contains([',', ';']) {
                    return None;
                }
                let is_call = label.rsplit_once('(').is_some_and(|(name, inside)| {
                    !name.is_empty() && !inside.starts_with(char::is_numeric)
                });
                packaged += usize::from(
                    (gap == b':' && tied)
                        || (label.ends_with(['>', '-', '.', ')', ']', '*', '$', '→']) && !is_call)
                        || label.starts_with(['{', '\u{200b}']),
                );
            }
            sheet.cells.extend(cells);
            sheet.rows.push((line, sheet.cells.len()));
        }
        (2 * packaged <= sheet.rows.len()).then_some(sheet)
    }

    fn pasted(text: &'a str) -> Self {
        let lines = || text.lines().filter(|line| !is_rule(line.trim()));
        let voters = lines()
            .filter(|line| line.contains(char::is_numeric))
            .take(VOTERS);
        let voters = Vec::from_iter(voters);
        let commas_join = commas_join(&voters);
        let votes = Vec::from_iter(
            voters
                .iter()
                .map(|line| Vec::from_iter(Tokens::new(line, commas_join).take(500))),
        );
        let most = |test: &dyn Fn(&[Token]) -> bool| {
            2 * votes.iter().filter(|tokens| test(tokens)).count() > votes.len()
        };
        let delimiter = DELIMITERS
            .into_iter()
            .find(|delimiter| most(&|tokens| is_split_by(tokens, delimiter)));
        let neighbours = Neighbours {
            indent: votes.iter().filter_map(|tokens| Some(tokens.first()?.blanks)).min().unwrap_or(0),
            begin_with_name: 2 * votes.iter().filter(|tokens| matches!(tokens[..], [Token { kind: Kind::Word | Kind::Quoted, text, .. }, ..] if !is_number(text))).count() >= votes.len(),
        };

        let (mut sheet, mut tokens) = (Self::default(), Vec::new());
        for line in lines() {
            tokens.clear();
            tokens.extend(Tokens::new(line, commas_join));
            let start = sheet.cells.len();
            match delimiter.filter(|&delimiter| tokens.iter().any(|token| token.text == delimiter))
            {
                Some(delimiter) => at_delimiter(line, &tokens, delimiter, &mut sheet.cells),
                None => freely(line, &tokens, &neighbours, &mut sheet.cells),
            }
            match sheet.cells[start..]
                .iter()
                .any(|cell| !cell.text.is_empty())
            {
                true => sheet.rows.push((line, sheet.cells.len())),
                false => sheet.cells.truncate(start),
            }
        }
        if delimiter == Some("\t") {
            sheet.drop_padding();
        }
        // Copied from a PDF, a table may come a cell to a line.
        if let [(first, _), _, .., (last, _)] = sheet.rows[..] {
            let numbers = sheet.cells.iter().filter(|cell| cell.is_number).count();
            if sheet.cells.len() == sheet.rows.len() && (1..sheet.rows.len()).contains(&numbers) {
                sheet.rows = vec![(spanning(text, first, last), sheet.cells.len())];
            }
        }
        sheet
    }

    /// Where every row has as many cells as the next, more tabs only align them.
    fn drop_padding(&mut self) {
        let is_filled = |cell: &Cell| !cell.text.is_empty();
        let filled = |row: Row| row.cells.iter().filter(|cell| is_filled(cell)).count();
        let mut counts = self.rows().filter(Row::has_number).map(filled);
        let first = counts.next();
        let is_even = counts.all(|count| Some(count) == first);
        drop(counts);
        if !is_even || self.cells.iter().all(is_filled) {
            return;
        }
        let (counts, mut end) = (Vec::from_iter(self.rows().map(filled)), 0);
        for ((_, row_end), count) in self.rows.iter_mut().zip(counts) {
            end += count;
            *row_end = end;
        }
        self.cells.retain(is_filled);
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

    /// The index of the row that holds `cell`.
    pub fn row_of(&self, cell: &Cell) -> usize {
        self.rows
            .partition_point(|(line, _)| line.as_ptr() <= cell.text.as_ptr())
            .saturating_sub(1)
    }
}

/// Whether a comma between digits can be part of a number: not if commas part the cells.
fn commas_join(lines: &[&str]) -> bool {
    let (mut has_other_gap, is_digit) = (false, |c: char| c.is_ascii_digit());
    for line in lines {
        let tokens = Vec::from_iter(Tokens::new(line, false).take(500));
        let is_gap = |token: &Token| {
            token.blanks > 0 || matches!(token.kind, Kind::Mark(mark) if mark != Mark::Comma)
        };
        if tokens.iter().any(|token| token.text == "\t") {
            return true;
        }
        for (at, three) in tokens
            .windows(3)
            .enumerate()
            .filter(|(_, three)| three[1].text == "," && three[2].blanks == 0)
        {
            let is_inside = three[0].text.ends_with(is_digit)
                && three[2].text.starts_with(is_digit)
                && three[1].blanks == 0;
            if !is_inside && !matches!(three[2].kind, Kind::Mark(_)) {
                return false;
            }
            has_other_gap =
                has_other_gap || tokens[1..=at].iter().chain(&tokens[at + 3..]).any(is_gap);
        }
    }
    has_other_gap
}

/// Whether `delimiter` parts a number from the rest of a line, and leaves no cell that holds
/// a pair or the start of a list.
fn is_split_by(tokens: &[Token], delimiter: &str) -> bool {
    let is_value = |token: &Token| Cell::unpacked(token.text, Joint::Edge).is_number;
    let is_packed = |span: &[Token]| {
        let count = |mark| {
            span.iter()
                .filter(|token| token.kind == Kind::Mark(mark))
                .count()
        };
        let has_value = span.len() > 1 && span.iter().any(is_value);
        let is_list = span.len() > 1 && count(Mark::Open) != count(Mark::Close);
        (has_value && count(Mark::Tie) > 0 && !is_value(&span[0]))
            || (matches!(delimiter, "," | ";") && is_list)
            || (delimiter == "," && span.len() > 1 && (has_value || count(Mark::Tie) > 0))
    };
    let spans = Vec::from_iter(spans(tokens, delimiter).filter(|span| !span.is_empty()));
    spans.len() > 1
        && spans.iter().any(|span| span.iter().all(is_value))
        && !spans.iter().any(|span| is_packed(span))
}
