//! Splitting the lines of a table into cells.

use crate::tools::problem::escape::{unescape, QUOTES, SEPARATORS};

/// Marks that split every row of a spreadsheet's export or a Markdown table, surest first.
const DELIMITERS: [char; 4] = ['\t', '|', ';', ','];

/// How many lines are asked which delimiter the table uses.
const VOTERS: usize = 64;

/// How far a closing quote is looked for, which keeps a line of stray quotes linear.
const LONGEST_QUOTATION: usize = 1024;

/// One cell, without its padding and its quotes.
#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    /// A slice of the document.
    pub text: &'a str,
    /// The mark that closed it, if it was quoted.
    pub quote: Option<char>,
}

impl<'a> Cell<'a> {
    /// A cell that has no quotes.
    pub fn bare(text: &'a str) -> Self {
        Self { text, quote: None }
    }

    /// The cell as the name of a symbol: with escapes and doubled quotes undone.
    pub fn name(&self) -> Vec<u8> {
        match self.quote {
            Some(mark) => unescape(
                &self
                    .text
                    .replace(&String::from_iter([mark; 2]), &mark.to_string()),
            ),
            None => unescape(self.text),
        }
    }

    /// Whether it names one character or byte, and so is no word of a title.
    pub fn is_single(&self) -> bool {
        String::from_utf8_lossy(&self.name()).chars().count() == 1
    }

    /// Whether it begins as a number does. It may still be a broken one.
    pub fn is_numeric(&self) -> bool {
        let digits = self.text.trim_start_matches(['+', '-', '−', '–', '.', ',']);
        digits.starts_with(|c: char| c.is_ascii_digit())
    }

    /// Whether it holds nothing that a number could not.
    fn is_only_number(&self) -> bool {
        let fits = |c: char| c.is_ascii_digit() || c.is_whitespace() || ".,/%eE+-−'".contains(c);
        self.is_numeric() && self.text.chars().all(fits)
    }
}

/// A line that has something in it.
#[derive(Debug)]
pub struct Row<'a> {
    /// A slice of the document, trimmed.
    pub line: &'a str,
    /// Its cells by column; those between two delimiters may be empty.
    pub cells: Vec<Cell<'a>>,
}

impl<'a> Row<'a> {
    /// The cells that are not empty. There is at least one.
    pub fn filled(&self) -> Vec<Cell<'a>> {
        filled(&self.cells)
    }

    /// Whether it is one or more symbols, each followed by a number.
    pub fn is_pairs(&self) -> bool {
        are_pairs(self.line, &self.filled())
    }
}

fn filled<'a>(cells: &[Cell<'a>]) -> Vec<Cell<'a>> {
    cells
        .iter()
        .copied()
        .filter(|cell| !cell.text.is_empty())
        .collect()
}

/// The rows of `text`, without blank ones and drawn rules.
pub fn rows(text: &str) -> Vec<Row<'_>> {
    let lines = || text.lines().filter(|line| !is_decoration(line.trim()));
    let delimiter = elect_delimiter(&Vec::from_iter(lines().take(VOTERS)));
    let rows = lines().map(|line| {
        let delimited = delimiter.and_then(|mark| {
            let cells = split_at_delimiter(line, mark);
            (filled(&cells).len() > 1 || line.ends_with(mark)).then_some(cells)
        });
        let line = line.trim();
        let cells = delimited.unwrap_or_else(|| split_freely(line));
        Row { line, cells }
    });
    rows.filter(|row| row.cells.iter().any(|cell| !cell.text.is_empty()))
        .collect()
}

fn is_decoration(line: &str) -> bool {
    let is_drawn = |c: char| c.is_whitespace() || "-=+|:`─━┼┬┴├┤┌┐└┘".contains(c);
    line.is_empty()
        || (line.chars().all(is_drawn) && line.matches(['-', '=', '`', '─', '━']).count() >= 3)
}

/// The mark that splits a number off most of the lines that have one.
fn elect_delimiter(lines: &[&str]) -> Option<char> {
    let voters: Vec<_> = lines
        .iter()
        .filter(|line| line.contains(|c: char| c.is_ascii_digit()))
        .collect();
    DELIMITERS.into_iter().find(|&mark| {
        let is_split = |line: &str| {
            let cells = filled(&split_at_delimiter(line, mark));
            let splits_number = cells.len() > 1 && cells.iter().any(Cell::is_only_number);
            // The comma of `A 0,35` belongs to the number.
            let is_gap = |(at, _)| !joins_digits(line, at, mark);
            splits_number
                && (mark != ','
                    || !has_other_gap(line.trim())
                    || line.match_indices(mark).any(is_gap))
        };
        2 * voters.iter().filter(|line| is_split(line)).count() > voters.len()
    })
}

fn split_at_delimiter(line: &str, mark: char) -> Vec<Cell<'_>> {
    let is_padding = |c: char| c.is_whitespace() && c != mark;
    let ends_cell = |after: &str| {
        after
            .trim_start_matches(is_padding)
            .chars()
            .next()
            .map_or(true, |c| c == mark)
    };
    let mut cells = Vec::new();
    let mut rest = line;
    loop {
        rest = rest.trim_start_matches(is_padding);
        let (cell, after) = quoted(rest, ends_cell).unwrap_or_else(|| {
            let is_escaped =
                |at| mark == '|' && rest[..at].ends_with('\\') && !rest[..at].ends_with(r"\\");
            let end = rest
                .match_indices(mark)
                .map(|(at, _)| at)
                .find(|&at| !is_escaped(at));
            let (text, after) = rest.split_at(end.unwrap_or(rest.len()));
            (Cell::bare(text.trim_end()), after)
        });
        cells.push(cell);
        match after.split_once(mark) {
            Some((_, next)) => rest = next,
            None => return cells,
        }
    }
}

/// Splits a line of a table that has no one delimiter.
fn split_freely(line: &str) -> Vec<Cell<'_>> {
    let mut cells = split_at_every_gap(line);
    if cells.len() > 2 && are_pairs(line, &cells) {
        return cells;
    }
    if cells.len() == 3 && ["-", "–", "—", "->", "→"].contains(&cells[1].text) {
        cells.remove(1);
    }
    as_printed(line).unwrap_or(cells)
}

/// Whether the `cells` of `line` run symbol, number, symbol, number: `A 5 B 3`. A symbol that
/// is itself a number must be tied to its value: `1=5, 2=3`.
fn are_pairs(line: &str, cells: &[Cell]) -> bool {
    let offset = |cell: &Cell| cell.text.as_ptr() as usize - line.as_ptr() as usize;
    let is_tied = |pair: &[Cell]| {
        line[offset(&pair[0]) + pair[0].text.len()..offset(&pair[1])].contains([':', '='])
    };
    let all_tied = || {
        cells
            .windows(2)
            .enumerate()
            .all(|(index, pair)| is_tied(pair) == (index % 2 == 0))
    };
    cells
        .chunks(2)
        .all(|pair| matches!(pair, [_, value] if value.is_numeric()))
        && (!cells.iter().step_by(2).any(Cell::is_numeric) || all_tied())
}

/// `SYMBOL NUMBER` or `SYMBOL:NUMBER`, where the symbol may itself be punctuation.
fn as_printed(line: &str) -> Option<Vec<Cell<'_>>> {
    let is_number = |text: &str| Cell::bare(text).is_only_number() && !text.ends_with(',');
    let words: Vec<_> = line.split_whitespace().take(3).collect();
    let (symbol, number) = match words[..] {
        [symbol, number] if is_number(number) => {
            let stripped = symbol
                .strip_suffix(SEPARATORS)
                .filter(|rest| !rest.is_empty());
            (stripped.unwrap_or(symbol), number)
        }
        _ => {
            let (symbol, number) = line.rsplit_once([':', '='])?;
            (symbol.trim_end(), number.trim_start())
        }
    };
    let is_one_number = is_number(number) && !number.contains(' ');
    let cell = quoted(symbol, str::is_empty).map_or(Cell::bare(symbol), |(cell, _)| cell);
    (is_one_number && !symbol.is_empty()).then(|| vec![cell, Cell::bare(number)])
}

/// Whether `c` may stand between two cells.
pub fn is_gap(c: char) -> bool {
    c.is_whitespace() || SEPARATORS.contains(&c)
}

fn has_other_gap(line: &str) -> bool {
    line.contains(|c| is_gap(c) && c != ',')
}

/// Whether the `mark` at `at` stands between two digits.
fn joins_digits(line: &str, at: usize, mark: char) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    line[..at].ends_with(is_digit) && line[at + mark.len_utf8()..].starts_with(is_digit)
}

fn split_at_every_gap(line: &str) -> Vec<Cell<'_>> {
    let has_other_gap = has_other_gap(line);
    let mut cells = Vec::new();
    let mut rest = line.trim_start_matches(is_gap);
    while !rest.is_empty() {
        let ends_cell = |after: &str| after.chars().next().map_or(true, is_gap);
        let (cell, after) = quoted(rest, ends_cell).unwrap_or_else(|| {
            let is_inside_number = |at: usize, c: char| match c {
                ',' => has_other_gap && joins_digits(rest, at, c),
                _ => {
                    c.is_whitespace()
                        && rest[at + c.len_utf8()..].starts_with('%')
                        && Cell::bare(rest).is_numeric()
                }
            };
            let end = rest
                .char_indices()
                .find(|&(at, c)| is_gap(c) && !is_inside_number(at, c));
            let (text, after) = rest.split_at(end.map_or(rest.len(), |(at, _)| at));
            (Cell::bare(text), after)
        });
        cells.push(cell);
        rest = after.trim_start_matches(is_gap);
    }
    cells
}

/// The quoted cell that `text` begins with, and what follows it. A quote that is never
/// closed at the end of a cell is an ordinary character.
fn quoted(text: &str, ends_cell: impl Fn(&str) -> bool) -> Option<(Cell<'_>, &str)> {
    let (inside, close) = QUOTES
        .iter()
        .find_map(|&(open, close)| Some((text.strip_prefix(open)?, close)))?;
    let closers = inside
        .char_indices()
        .take(LONGEST_QUOTATION)
        .filter(|&(_, c)| c == close);
    closers.enumerate().find_map(|(earlier, (at, _))| {
        let (text, after) = (&inside[..at], &inside[at + close.len_utf8()..]);
        // Quotes inside are doubled, unless the symbol is just that one quote.
        let is_closed = (earlier % 2 == 0 || at == close.len_utf8()) && ends_cell(after);
        is_closed.then_some((
            Cell {
                text,
                quote: Some(close),
            },
            after,
        ))
    })
}
