//! Finds the symbols and their values in a text. This file drives the steps that `mod.rs` lists:
//! `split_into_sheet` makes rows of cells (a `Sheet`), and `Table::find` picks the columns and sets
//! aside titles, totals and other lines that are not data.

use std::borrow::Cow;
use std::iter::zip;

use super::cell::Cell;
use super::choose_columns::choose;
use super::layout::{Column, Layout, Pair, TableSearch};
use super::line_roles::{LineContext, LineRole, TableEnd, UsualName};
use super::names::NameAffixes;
use super::rules;
use super::sheet::{Sheet, SheetRow};
use super::split::split_by_guessing;
use super::strict_forms::split_strictly;
use super::unread::{reject_partial_reading, unread_values};
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::error::{Result, Warning};
use crate::tools::phrasing::{format_count, quote};
use crate::tools::problem::escape::escape;
use crate::tools::read::document::Document;
use crate::tools::read::numbers::number::is_number;
use crate::tools::read::tokens::has_digit;

/// How many lines may be skipped around a small table; a larger table may have one for each pair.
/// This leaves room for the text of an exercise, but rejects prose that merely contains a few
/// numbers.
const MAX_SURROUNDING_LINES: usize = 12;

/// A table with more rows than this is assumed to be a program's output and not typed by hand.
const MAX_TYPED_ROWS: usize = 1000;

/// Splits `text`, a slice of `document`, into rows of cells. Fails early on a large text in which
/// more than `max_rows` lines contain a digit.
pub fn split_into_sheet<'a>(
    document: &Document,
    text: &'a str,
    max_rows: usize,
) -> Result<Sheet<'a>> {
    // A row such as `a 1` takes 4 bytes with its newline, so shorter texts need no counting.
    if text.len() > 4 * max_rows {
        if let Some(extra) = text.lines().filter(|line| has_digit(line)).nth(max_rows) {
            let expected = format!("at most {MAX_SYMBOLS} symbols");
            return Err(document.location_of(extra).error("one more row", expected));
        }
    }
    Ok(split_strictly(text).unwrap_or_else(|| rules::reshape_sheet(split_by_guessing(text))))
}

/// The symbols and values found in a sheet, and the lines that were set aside.
pub struct Table<'s> {
    /// Each symbol and its value, in the order given. Either may still be empty or malformed.
    pub pairs: Vec<Pair<'s>>,
    /// The numeric columns that were not chosen, each with one cell per pair.
    pub other_columns: Vec<Column<'s>>,
    /// The rows, such as `Total 11`, that were verified as the sum of the weights.
    pub totals: Vec<Pair<'s>>,
    /// The remaining lines that are not data, such as titles, each with its role.
    pub skipped_lines: Vec<(SheetRow<'s>, LineRole)>,
    /// What most of the symbols' names look like.
    pub usual_name: UsualName,
    /// Warnings about the guesses made so far. `into_warnings` adds those about skipped lines and
    /// unusual names.
    pub warnings: Vec<Warning>,
    /// The sheet that was searched, and what was asked for.
    pub search: TableSearch<'s>,
    /// The lengths of a prefix and suffix to strip from every name, as for `P(a)` and `P(b)`.
    name_affixes: Option<NameAffixes>,
}

impl<'s> Table<'s> {
    /// Finds the table in the sheet of `search`. The result has no pairs if no line fits a layout.
    pub fn find(search: TableSearch<'s>) -> Result<Self> {
        let TableSearch {
            document, sheet, ..
        } = search;
        let mut layout = rules::find_layout(search)?;
        layout.warnings.extend(
            sheet
                .skipped_text
                .map(|(part, message)| document.warning_about(part, message)),
        );
        let unread = unread_values(search, &layout);
        let mut pairs = Vec::new();
        let mut others = Vec::new();
        if !layout.columns[0].cells.is_empty() {
            let choice = choose(search, &mut layout)?;
            let mut take = |index: usize| std::mem::take(&mut layout.columns[index]);
            pairs.extend(zip(take(choice.symbol).cells, take(choice.value).cells));
            others.extend(choice.others.into_iter().map(take));
        }
        let mut table = Self {
            usual_name: UsualName::of(&pairs, layout.is_from_records),
            pairs,
            other_columns: others,
            totals: Vec::new(),
            skipped_lines: Vec::new(),
            warnings: std::mem::take(&mut layout.warnings),
            search,
            name_affixes: None,
        };
        if !table.pairs.is_empty() {
            table.classify_lines(&layout)?;
            // The caller judges what an answer leaves out, so that is not an error here.
            if !search.is_answer {
                reject_partial_reading(search, unread, table.pairs.len(), table.usual_name)?;
            }
        }
        if document.has_invalid_bytes {
            for (name, value) in &table.pairs {
                document
                    .reject_invalid_bytes(name.text)
                    .and(document.reject_invalid_bytes(value.text))?;
            }
        }
        // This comes last, because a title or a total would not share the rows' prefix and suffix.
        table.name_affixes = rules::find_name_affixes(search, &table.pairs);
        if table.name_affixes.is_some() {
            let (first, _) = table.pairs[0];
            let symbol = quote(&escape(&table.name(first)));
            let meaning = format!("is read as the symbol {symbol}, and the others likewise");
            table
                .warnings
                .push(document.warning_about(first.text, &meaning));
        }
        Ok(table)
    }

    /// Sets aside the lines that are not data. The lines that the layout did not use are classified
    /// first. Then lines such as `Figure 3` or `Total 11`, which look like pairs, are removed from
    /// the ends of the table until both ends are real rows.
    fn classify_lines(&mut self, Layout { body, skipped, .. }: &Layout) -> Result<()> {
        let all = std::mem::take(&mut self.pairs);
        let mut line = LineContext {
            search: self.search,
            usual_name: self.usual_name,
            index: 0,
            end: None,
            body: (body.start, body.end - 1),
            has_too_many_skipped: false,
            pairs: &[],
            is_whole_line: true,
            other_pairs: &all,
        };
        let among = skipped.iter().map(|&index| (index, None));
        let above = (0..body.start).map(|index| (index, Some(TableEnd::Top)));
        let below =
            (body.end..self.search.sheet.row_count()).map(|index| (index, Some(TableEnd::Bottom)));
        for (index, end) in among.chain(above).chain(below) {
            line.index = index;
            line.end = end;
            line.has_too_many_skipped =
                self.skipped_lines.len() > MAX_SURROUNDING_LINES.max(all.len());
            self.apply_role(&line, rules::classify_unused_line(&line))?;
        }
        let mut kept = 0..all.len();
        // Each round may add up all the weights, so the rounds are limited: one allowance per end.
        for _ in 0..2 * MAX_SURROUNDING_LINES {
            let Some((line, role)) = rules::classify_end(&end_candidates(line, &all[kept.clone()]))
            else {
                break;
            };
            self.apply_role(&line, role)?;
            match line.end {
                Some(TableEnd::Top) => kept.start += line.pairs.len(),
                _ => kept.end -= line.pairs.len(),
            }
        }
        for column in &mut self.other_columns {
            column.cells = column.cells[kept.clone()].to_vec();
        }
        self.pairs = all;
        self.pairs.truncate(kept.end);
        self.pairs.drain(..kept.start);
        Ok(())
    }

    /// Records `line` as a total or as skipped, or returns the error that its `role` stands for.
    fn apply_role(&mut self, line: &LineContext<'_, 's>, role: LineRole) -> Result<()> {
        let document = self.search.document;
        match (role, line.pairs) {
            (LineRole::Malformed, _) => return Err(self.search.row_error(line.row())),
            (LineRole::WrongTotal, [(_, stated)]) => {
                let sum = line
                    .other_weights()
                    .map(|weights| weights.format_sum())
                    .unwrap_or_default();
                let found = format!("the total {}", stated.text);
                let expected = format!("{sum}, the sum of the other rows");
                let error = document.location_of(stated.text).error(found, expected);
                return Err(error.with_hint(
                    "correct or remove that row; if it is a symbol, put quotes around its name and no other",
                ));
            }
            (LineRole::Total | LineRole::LikelyTotal, &[total]) => {
                let message =
                    "is taken as the total, and not counted; if it is a symbol, put it in quotes";
                if role == LineRole::LikelyTotal {
                    self.warnings
                        .push(document.warning_about(total.0.text, message));
                }
                self.totals.push(total);
            }
            _ => self.skipped_lines.push((line.row(), role)),
        }
        Ok(())
    }

    /// Returns the symbol that `cell` names, without any prefix and suffix that all names share.
    pub fn name(&self, cell: &Cell<'s>) -> Cow<'s, [u8]> {
        match self.name_affixes {
            Some((before, after)) => {
                Cell::without_markup(&cell.text[before..cell.text.len() - after], cell.separator)
                    .name()
            }
            None => cell.name(),
        }
    }

    /// Returns all warnings for the user. The suspicious skipped lines share a single warning.
    pub fn into_warnings(mut self) -> Vec<Warning> {
        let document = self.search.document;
        if let Some(name) = self.find_odd_symbol() {
            let message = "does not look like the other symbols, but is counted as one";
            self.warnings
                .push(document.warning_about(name.text, message));
        }
        if let Some((name, _)) = self
            .pairs
            .first()
            .filter(|_| self.pairs.iter().all(|(name, _)| may_hold_number(name)))
        {
            let message = "is read as one symbol, with the number in it, and the others likewise; rows such as a 45 are always clear";
            self.warnings
                .push(document.warning_about(name.text, message));
        }
        self.skipped_lines
            .retain(|(_, role)| *role == LineRole::Suspicious);
        let lines = self.skipped_lines.iter().map(|(row, _)| row.line.trim());
        if let Some(first) = lines.min_by_key(|line| line.as_ptr()) {
            let mut message = "is not a row of the table, and is ignored".to_owned();
            if self.skipped_lines.len() > 1 {
                message += &format!(
                    ", with {}",
                    format_count(self.skipped_lines.len() - 1, "more line")
                );
            }
            self.warnings
                .insert(0, document.warning_about(first, &message));
        }
        self.warnings
    }

    /// Returns the first name that is counted as a symbol although it looks unlike the others, such
    /// as `Slide` in `u 7\nSlide 3\nv 4`.
    fn find_odd_symbol(&self) -> Option<&'s Cell<'s>> {
        let pairs = &self.pairs[..];
        let is_plain_list = self.search.sheet.is_own_format || pairs.len() > MAX_TYPED_ROWS;
        let ends = [*pairs.first()?, *pairs.last()?];
        // A generated list of words may contain any word, so only its ends could be titles.
        let candidates = if is_plain_list && !self.usual_name.is_short() {
            &ends
        } else {
            pairs
        };
        let neighbour = pairs
            .iter()
            .find(|(cell, _)| cell.text.starts_with(char::is_alphanumeric));
        let &(name, _) =
            candidates
                .iter()
                .find(|&&(name, value)| match (name.text, neighbour) {
                    // `: 7` among `a: 4` may have lost its leading space.
                    (":" | "=" | "-", Some((_, other))) => {
                        other.is_bound_to_previous() && !value.is_bound_to_previous()
                    }
                    // An unquoted space among words is more likely a missing name.
                    (" ", Some((other, _))) => name.quote.is_none() && other.is_word(),
                    _ => self.usual_name.is_odd(name),
                })?;
        // A name such as `AA` is expected in a table that has used up the letters A to Z.
        let has_letter = |letter| {
            pairs
                .iter()
                .any(|(cell, _)| cell.text.as_bytes() == [letter])
        };
        let is_lettered = name.text.bytes().all(|byte| byte.is_ascii_uppercase())
            && (b'A'..=b'Z').all(has_letter);
        (!is_lettered).then_some(name)
    }
}

/// Checks whether the unquoted `name` ends in a separator and a number, as `A-61` does, or begins
/// with the number of a list item, as `1. A` does. It may still be a real name, such as `F-16`.
fn may_hold_number(name: &Cell) -> bool {
    let end = name
        .text
        .rsplit_once(['-', '–', '—', ':', '=', '>', '→', ',', ';']);
    let start = name.text.split_once(". ").or(name.text.split_once(") "));
    name.quote.is_none()
        && (end.is_some_and(|(symbol, value)| !symbol.is_empty() && is_number(value.trim()))
            || start.is_some_and(|(number, _)| is_number(number)))
}

/// Returns the candidates for removal at the top and bottom of `pairs`: the whole line at each end,
/// and its outermost pair alone, such as the total of `a 4, b 2, Total 6`. No candidate covers all
/// of the pairs. Fields that do not depend on the line are copied from `template`.
fn end_candidates<'a, 's>(
    template: LineContext<'a, 's>,
    pairs: &'a [Pair<'s>],
) -> Vec<LineContext<'a, 's>> {
    let sheet = template.search.sheet;
    let row_of =
        |(name, value): &Pair| sheet.row_index_of(if name.is_filled() { name } else { value });
    let mut lines = Vec::new();
    for (end, outermost) in [
        (TableEnd::Top, pairs[0]),
        (TableEnd::Bottom, pairs[pairs.len() - 1]),
    ] {
        let index = row_of(&outermost);
        let is_on_line = |pair: &&Pair| row_of(pair) == index;
        let whole = match end {
            TableEnd::Top => pairs.iter().take_while(is_on_line).count(),
            TableEnd::Bottom => pairs.iter().rev().take_while(is_on_line).count(),
        };
        for count in [whole, 1].into_iter().filter(|&count| count < pairs.len()) {
            let mut line = LineContext {
                index,
                end: Some(end),
                is_whole_line: count == whole,
                ..template
            };
            match end {
                TableEnd::Top => (line.pairs, line.other_pairs) = pairs.split_at(count),
                TableEnd::Bottom => {
                    (line.other_pairs, line.pairs) = pairs.split_at(pairs.len() - count)
                }
            }
            lines.push(line);
        }
    }
    lines
}
