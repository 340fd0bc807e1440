//! What stands above and below a table's rows. No line that could be a row goes without a word.

use std::iter::zip;
use std::ops::Range;

use super::cell::Cell;
use super::headings::{
    is_header, names_values, Values, CAPTIONS, CHARACTER_NAMES, SYMBOLS, TOTALS,
};
use super::layout::Search;
use super::sheet::Row;
use crate::tools::coding::checks::Fill;
use crate::tools::coding::code::MAX_CODE_LENGTH;
use crate::tools::error::{Result, Warning};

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

fn is_known_word(text: &str) -> bool {
    names_values(text)
        || [SYMBOLS, CAPTIONS, TOTALS]
            .iter()
            .any(|words| words.found_in(text))
}

/// Whether no code has room for all these codewords.
fn overfill_a_code<'p>(pairs: impl Iterator<Item = &'p Pair<'p>>) -> bool {
    let lengths = pairs.map(|(_, code)| code.value().len().min(2 * MAX_CODE_LENGTH));
    Fill::of(&Vec::from_iter(lengths)) == Fill::Overfull
}

/// An end of a table.
#[derive(Clone, Copy, PartialEq)]
enum End {
    Top,
    Bottom,
}

impl End {
    fn of<'s>(self, pairs: &[Pair<'s>]) -> Pair<'s> {
        match self {
            Self::Top => pairs[0],
            Self::Bottom => pairs[pairs.len() - 1],
        }
    }
}

/// A row above or below those that a shape found.
struct Outsider<'s> {
    row: Row<'s>,
    /// Whether it stands above them and reads as a header.
    is_header: bool,
    /// Whether it is that, and the last line before them.
    heads_body: bool,
    /// Whether it holds a word of headers, captions or totals.
    is_known: bool,
    /// Whether it is next to them, with no blank line between.
    touches: bool,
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
            let (row, is_just_above) = (sheet.row(index), index + 1 == body.start);
            let is_header = index < body.start && !row.has_number() && is_header(&row.filled());
            let line = Outsider {
                row,
                is_header,
                heads_body: is_header && is_just_above,
                is_known: row.has_word(is_known_word),
                touches: (is_just_above && !self.is_parted(index))
                    || (index == body.end && !self.is_parted(index - 1)),
            };
            let is_crowded = self.passed_over.len() > MOST_LINES_AROUND.max(pair_count);
            if (is_crowded && values != Values::Answer) || self.is_broken_row(&line) {
                return Err(self.search.broken(row));
            }
            self.pass(row.line, !self.is_clearly_no_row(&line, &body));
        }
        Ok(())
    }

    fn is_broken_row(&self, line: &Outsider) -> bool {
        let cells = line.row.filled();
        let first = cells[0];
        let words = cells.iter().filter(|cell| cell.is_word()).count();
        let is_like_a_row = match self.usual {
            Look::Short => look(first) == Look::Short && words < 2 + usize::from(first.is_word()),
            _ => line.touches && cells.len() > 1 && line.row.line.contains(char::is_numeric),
        };
        let is_students_remark = self.search.values == Values::Answer && first.is_word();
        let is_other = first.is_number || line.is_header || line.is_known || is_students_remark;
        is_like_a_row && !is_other && (first.is_single() || line.touches)
    }

    fn is_clearly_no_row(&self, line: &Outsider, body: &Range<usize>) -> bool {
        let (row, top) = (line.row, self.search.sheet.row(body.start));
        let cells = row.filled();
        let heads_values = row.has_word(names_values);
        // Over a single row, a line as long may be the symbols of a broken list.
        let may_be_symbols = body.len() == 1
            && cells.len() > 2
            && cells.len().abs_diff(top.filled().len()) < 2
            && !heads_values;
        // A word that stands in the same place in the rows makes it one of them.
        let is_shared = |(own, other): (&Cell, &Cell)| own.is_word() && own.text == other.text;
        if line.touches && (may_be_symbols || zip(row.cells, top.cells).any(is_shared)) {
            return false;
        } else if row.line.contains(char::is_numeric) {
            return line.heads_body && heads_values;
        }
        let is_sentence = cells.len() > 2 && !(line.touches && row.cells.len() == top.cells.len());
        let is_title = self.usual == Look::Short && cells[0].is_word();
        line.heads_body || line.is_known || is_sentence || is_title || row.line.contains(['{', '['])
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
        for end in [End::Top, End::Bottom] {
            for _ in 0..MOST_LINES_AROUND {
                let rest = &pairs[kept.clone()];
                let index = sheet.row_of(end.of(rest).0);
                let is_there = |(name, _): &&Pair| sheet.row_of(name) == index;
                let others = match end {
                    End::Top => kept.start + rest.iter().take_while(is_there).count()..kept.end,
                    End::Bottom => {
                        kept.start..kept.end - rest.iter().rev().take_while(is_there).count()
                    }
                };
                let line = match end {
                    End::Top => &pairs[kept.start..others.start],
                    End::Bottom => &pairs[others.end..kept.end],
                };
                if others.len() < 2 || !self.is_remark(line, &pairs[others.clone()], end) {
                    break;
                }
                self.pass(sheet.row(index).line, true);
                kept = others;
            }
        }
        kept
    }

    /// Whether the row that gave the pairs `line` is a remark at that `end` of the `others`.
    fn is_remark(&self, line: &[Pair], others: &[Pair], end: End) -> bool {
        let (sheet, is_top) = (self.search.sheet, end == End::Top);
        let ((name, value), (next_name, next_value)) = (line[0], end.of(others));
        let counts_others = |cell: &Cell| cell.text.parse() == Ok(others.len());
        let is_count = is_top && line.len() == 1 && (counts_others(name) || counts_others(value));
        let are_odd = line.iter().all(|(name, _)| self.is_odd(name));
        let gap_differs = value.is_tied() != next_value.is_tied();
        match self.search.values {
            // As in `(3 rows)`.
            _ if name.is_number && value.is_word() && !next_name.is_number => true,
            Values::Codes => {
                let is_numbered = is_top && name.is_number && (is_count || !next_name.is_number);
                let is_heading = are_odd || is_numbered || (is_count && gap_differs);
                is_heading && (!value.is_bits() || overfill_a_code(line.iter().chain(others)))
            }
            Values::Answer => are_odd && !value.is_number && sheet.row_with(name).cells.len() > 2,
            Values::Weights if !is_top && line.len() == 1 && TOTALS.found_in(name.text) => false,
            Values::Weights => {
                let is_parted = |cell| self.is_parted(sheet.row_of(cell));
                let upper = if is_top { name } else { next_name };
                let is_apart = is_parted(upper) && !is_parted(others[0].0);
                let is_unlike = line.len() > 1 || is_apart || gap_differs || !value.is_number;
                (is_count && gap_differs) || (are_odd && (is_unlike || self.is_title(name, end)))
            }
        }
    }

    fn is_title(&self, name: &Cell, end: End) -> bool {
        let may_head = end == End::Top && !self.search.sheet.is_printed;
        let is_phrase = name.quote.is_none() && name.text.contains(' ');
        CAPTIONS.found_in(name.text)
            || (may_head && SYMBOLS.found_in(name.text))
            || (is_phrase && self.usual == Look::Short)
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
