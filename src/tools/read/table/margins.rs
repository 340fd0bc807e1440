//! What stands above and below a table's rows. No line that could be a row goes without a word.

use std::ops::Range;

use super::cell::Cell;
use super::headings::{
    is_header, names_values, Values, CAPTIONS, CHARACTER_NAMES, SYMBOLS, TOTALS,
};
use super::layout::Search;
use super::sheet::Row;
use crate::lab::error::{Result, Warning};
use crate::tools::coding::checks::Fill;

/// A symbol and its value, which may yet turn out to be malformed.
pub type Pair<'s> = (&'s Cell<'s>, &'s Cell<'s>);

/// How many lines may surround a table of fewer rows than that.
const MOST_LINES_AROUND: usize = 12;

/// What a name looks like, from the most like a symbol to the most like a title.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Look {
    /// `a`, `17`, `s1`, `space`
    Short,
    /// `apple`
    Word,
    /// `Paris`
    Name,
}

fn look(cell: &Cell) -> Look {
    let is_numbered =
        cell.text.ends_with(|c: char| c.is_numeric() || c == '}') && !cell.text.contains(' ');
    match () {
        _ if is_numbered || !cell.is_word() => Look::Short,
        _ if cell.text.starts_with(char::is_uppercase) => Look::Name,
        _ => Look::Word,
    }
}

/// The rows that a shape found, and the lines around them.
pub struct Margins<'s> {
    search: Search<'s>,
    /// The look of most names, if they have one.
    usual: Look,
    /// Whether the names are all in quotes, which then set none apart.
    all_quoted: bool,
    /// The lines that are no part of the table.
    pub passed_over: Vec<&'s str>,
    /// Those of them that could have been meant as rows.
    doubtful: Vec<&'s str>,
}

impl<'s> Margins<'s> {
    /// For the sheet in which `pairs` were found, perhaps each labelled as a symbol.
    pub fn new(search: Search<'s>, pairs: &[Pair], is_labelled: bool) -> Self {
        let sample = || pairs.iter().take(1000).map(|(name, _)| look(name));
        let is_usual = |&usual: &Look| {
            let count = sample().filter(|&look| look <= usual).count();
            count >= 2 && 2 * count >= sample().len() || count == pairs.len()
        };
        Self {
            search,
            usual: [Look::Short, Look::Word]
                .into_iter()
                .find(is_usual)
                .unwrap_or(Look::Name),
            all_quoted: !is_labelled && pairs.iter().all(|(name, _)| name.quote.is_some()),
            passed_over: Vec::new(),
            doubtful: Vec::new(),
        }
    }

    /// Whether `name` is not set apart by quotes as a symbol.
    pub fn is_plain(&self, name: &Cell) -> bool {
        name.quote.is_none() || self.all_quoted
    }

    /// Whether `name` does not look like the other symbols.
    pub fn is_odd(&self, name: &Cell) -> bool {
        let is_caption = || look(name) == Look::Name && CAPTIONS.found_in(name.text);
        let is_character = || CHARACTER_NAMES.found_in(name.text) && !name.text.contains(' ');
        self.is_plain(name)
            && name.is_word()
            && (look(name) > self.usual || is_caption())
            && !is_character()
    }

    /// Passes over the rows outside `body`, unless one is a broken row of the table.
    pub fn surround(&mut self, body: Range<usize>, pair_count: usize) -> Result<()> {
        let Search { sheet, values, .. } = self.search;
        for index in (0..body.start).chain(body.end..sheet.row_count()) {
            let row = sheet.row(index);
            let cells = row.filled();
            let is_header = index < body.start && !row.has_number() && is_header(&cells);
            let has_word = |words: &dyn Fn(&str) -> bool| {
                cells.iter().any(|cell| cell.is_word() && words(cell.text))
            };
            let is_known = has_word(&|text| {
                names_values(text)
                    || [SYMBOLS, CAPTIONS, TOTALS]
                        .iter()
                        .any(|words| words.found_in(text))
            });
            let touches = (index + 1 == body.start && !self.is_parted(index))
                || (index == body.end && !self.is_parted(index - 1));
            let is_like_a_row = match self.usual {
                Look::Short => {
                    look(cells[0]) == Look::Short
                        && !cells[0].is_number
                        && cells.iter().filter(|cell| cell.is_word()).count()
                            < 2 + usize::from(cells[0].is_word())
                }
                _ => {
                    touches
                        && cells.len() > 1
                        && row.line.contains(char::is_numeric)
                        && !cells[0].is_number
                }
            };
            let is_crowded = self.passed_over.len() > MOST_LINES_AROUND.max(pair_count)
                && values != Values::Answer;
            if is_crowded
                || (is_like_a_row
                    && !is_header
                    && !is_known
                    && (cells[0].is_single() || touches)
                    && !(values == Values::Answer && cells[0].is_word()))
            {
                return Err(self.search.broken(row));
            }
            let is_last_title = index + 1 == body.start && is_header;
            // Over a single row, a line as long may be the symbols of a broken list.
            let is_as_long = body.len() == 1
                && cells.len() > 2
                && cells.len().abs_diff(sheet.row(body.start).filled().len()) < 2;
            // A word that stands in the same place in the rows makes it one of them.
            let is_twin = touches
                && row
                    .cells
                    .iter()
                    .zip(sheet.row(body.start).cells)
                    .any(|(own, other)| own.is_word() && own.text == other.text);
            let is_clear = match row.line.contains(char::is_numeric) {
                _ if is_twin || (is_as_long && touches && !has_word(&names_values)) => false,
                true => is_last_title && has_word(&names_values),
                false => {
                    is_last_title
                        || is_known
                        || (cells.len() > 2
                            && !(touches && row.cells.len() == sheet.row(body.start).cells.len()))
                        || row.line.contains(['{', '['])
                        || (self.usual == Look::Short && cells[0].is_word())
                }
            };
            self.pass(row.line, !is_clear);
        }
        Ok(())
    }

    /// Passes over `line`, with a warning if it is `doubtful`.
    pub fn pass(&mut self, line: &'s str, is_doubtful: bool) {
        self.passed_over.push(line.trim());
        self.doubtful.extend(is_doubtful.then_some(line.trim()));
    }

    /// Whether a blank line follows the row at `index`.
    fn is_parted(&self, index: usize) -> bool {
        let Search {
            document, sheet, ..
        } = self.search;
        let line = sheet.row(index).line;
        let after = &document.text[document.offset_of(line) + line.len()..];
        after
            .lines()
            .nth(1)
            .is_some_and(|next| next.trim().is_empty())
    }

    /// The part of `pairs` that is left without the titles and footers that only look like rows.
    pub fn trim(&mut self, pairs: &[Pair<'s>]) -> Range<usize> {
        let (sheet, mut kept) = (self.search.sheet, 0..pairs.len());
        for is_top in [true, false] {
            for _ in 0..MOST_LINES_AROUND {
                let rest = &pairs[kept.clone()];
                let index = sheet.row_of(if is_top {
                    rest[0].0
                } else {
                    rest[rest.len() - 1].0
                });
                let is_there = |(name, _): &&Pair| sheet.row_of(name) == index;
                let (line, others) = match is_top {
                    true => rest.split_at(rest.iter().take_while(is_there).count()),
                    false => {
                        let (others, line) = rest
                            .split_at(rest.len() - rest.iter().rev().take_while(is_there).count());
                        (line, others)
                    }
                };
                if others.len() < 2 || !self.is_remark(sheet.row(index), line, others, is_top) {
                    break;
                }
                self.pass(sheet.row(index).line, true);
                kept = if is_top {
                    kept.start + line.len()..kept.end
                } else {
                    kept.start..kept.end - line.len()
                };
            }
        }
        kept
    }

    /// Whether `row`, which gave the pairs `line`, is a remark above or below the `others`.
    fn is_remark(&self, row: Row, line: &[Pair], others: &[Pair], is_top: bool) -> bool {
        let (name, value) = line[0];
        let (next_name, next_value) = if is_top {
            others[0]
        } else {
            others[others.len() - 1]
        };
        let is_count = is_top
            && line.len() == 1
            && [name, value]
                .iter()
                .any(|cell| cell.text.parse() == Ok(others.len()));
        let are_odd = line.iter().all(|(name, _)| self.is_odd(name));
        let joint_differs = value.is_tied() != next_value.is_tied();
        match self.search.values {
            // As in `(3 rows)`.
            _ if name.is_number && value.is_word() && !next_name.is_number => true,
            // A code has no room for one more row.
            Values::Codes => {
                let lengths = || {
                    Vec::from_iter(
                        line.iter()
                            .chain(others)
                            .map(|(_, code)| code.value().len().min(1 << 13)),
                    )
                };
                let is_heading = are_odd
                    || (is_top && name.is_number && (is_count || !next_name.is_number))
                    || (is_count && joint_differs);
                is_heading && (!value.is_bits() || Fill::of(&lengths()) == Fill::Overfull)
            }
            Values::Answer => are_odd && !value.is_number && row.cells.len() > 2,
            Values::Weights if !is_top && line.len() == 1 && TOTALS.found_in(name.text) => false,
            Values::Weights => {
                let sheet = self.search.sheet;
                let is_apart = self.is_parted(sheet.row_of(if is_top { name } else { next_name }))
                    && !self.is_parted(sheet.row_of(others[0].0));
                let is_titled = CAPTIONS.found_in(name.text)
                    || (is_top && !sheet.is_printed && SYMBOLS.found_in(name.text))
                    || (name.quote.is_none()
                        && name.text.contains(' ')
                        && self.usual == Look::Short);
                (is_count && joint_differs)
                    || (are_odd
                        && (line.len() > 1
                            || is_titled
                            || is_apart
                            || joint_differs
                            || !value.is_number))
            }
        }
    }

    /// One warning for all the doubtful lines that were passed over.
    pub fn warning(&self) -> Option<Warning> {
        let first = self.doubtful.iter().min_by_key(|line| line.as_ptr())?;
        let others = match self.doubtful.len() - 1 {
            0 => String::new(),
            1 => ", as is 1 more line".to_owned(),
            count => format!(", as are {count} more lines"),
        };
        Some(self.search.document.remark(
            first,
            &format!("is not a row of the table, and is passed over{others}"),
        ))
    }
}
