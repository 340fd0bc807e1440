//! Finds the symbols and their values in a text. This file drives the steps that `mod.rs` lists:
//! `split_into_sheet` makes rows of cells (a `Sheet`), and `Table::find` picks the columns and sets
//! aside titles, totals and other lines that are not data.

use std::borrow::Cow;
use std::iter::zip;
use std::mem;

use super::cell::{Cell, Separator};
use super::choose_columns::choose;

use super::layout::{Column, Layout, Pair, TableSearch};
use super::line_roles::{LineContext, LineRole, TableEnd, UsualName};
use super::names::NameAffixes;
use super::rules;
use super::sheet::{Sheet, SheetRow};
use super::split::split_by_guessing;
use super::strict_forms::split_strictly;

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

/// In a table with more rows than there are letters, a name such as `AA` is to be expected.
const LETTER_COUNT: usize = 26;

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
    /// Notices about what was left out or chosen so far. `into_warnings` adds one about skipped lines.
    pub warnings: Vec<Warning>,
    /// The sheet that was searched, and what was asked for.
    pub search: TableSearch<'s>,
    /// Whether a header names the column of symbols.
    has_symbol_heading: bool,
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

        let mut pairs = Vec::new();
        let mut others = Vec::new();
        let mut has_symbol_heading = false;
        if !layout.columns[0].cells.is_empty() {
            let choice = choose(search, &mut layout)?;
            has_symbol_heading = !layout.columns[choice.symbol].heading.is_empty();
            let mut take = |index: usize| mem::take(&mut layout.columns[index]);
            pairs.extend(zip(take(choice.symbol).cells, take(choice.value).cells));
            others.extend(choice.others.into_iter().map(take));
        }
        let mut table = Self {
            usual_name: UsualName::of(&pairs, layout.is_from_records),
            pairs,
            other_columns: others,
            totals: Vec::new(),
            skipped_lines: Vec::new(),
            warnings: mem::take(&mut layout.warnings),
            search,
            has_symbol_heading,
            name_affixes: None,
        };
        if !table.pairs.is_empty() {
            table.classify_lines(&layout)?;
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
    fn classify_lines(
        &mut self,
        Layout {
            body,
            skipped,
            is_from_records,
            ..
        }: &Layout,
    ) -> Result<()> {
        let all = mem::take(&mut self.pairs);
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
            line.usual_name = self.usual_name;
            let Some((line, role)) = rules::classify_end(&end_candidates(line, &all[kept.clone()]))
            else {
                break;
            };
            self.apply_role(&line, role)?;
            match line.end {
                Some(TableEnd::Top) => kept.start += line.pairs.len(),
                _ => kept.end -= line.pairs.len(),
            }
            self.usual_name = UsualName::of(&all[kept.clone()], *is_from_records);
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
            (LineRole::Ambiguous, _) => {
                return Err(self.search.ambiguous_line_error(line.row().line.trim()))
            }
            (LineRole::Total, &[total]) => self.totals.push(total),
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

    /// Rejects a name that may not be a symbol, and otherwise returns the notices for the user. The
    /// skipped remarks share a single notice.
    pub fn into_warnings(mut self) -> Result<Vec<Warning>> {
        let TableSearch {
            document, sheet, ..
        } = self.search;
        if let Some(name) = self.find_stray_name() {
            return Err(self.search.ambiguous_line_error(name.text));
        }
        let may_hold_numbers = !sheet.is_own_format
            && !self.has_symbol_heading
            && self.pairs.iter().all(|(name, _)| may_hold_number(name));
        if let (Some((name, _)), true) = (self.pairs.first(), may_hold_numbers) {
            let error = document.unexpected_error(
                name.text,
                "a symbol that has not swallowed part of its number",
            );
            return Err(self.search.add_format_help(
                error.with_hint("put a space before each value; if the number is part of the symbol, put the symbols in quotes"),
            ));
        }
        self.skipped_lines
            .retain(|(_, role)| *role == LineRole::Remark);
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
        Ok(self.warnings)
    }

    /// Returns the first unquoted name that looks unlike the others, such as `Slide` in
    /// `u 7\nSlide 3\nv 4`.
    fn find_stray_name(&self) -> Option<&'s Cell<'s>> {
        let pairs = &self.pairs[..];
        let [(first, _), inner @ .., (last, _)] = pairs else {
            return None;
        };
        let sheet = self.search.sheet;
        // Inside a table or under a header, only a line such as `Slide 3` can be something that was
        // copied by accident.
        let is_bare_line = |name: &&Cell| matches!(sheet.row_containing(name).cells, [_, second] if second.separator == Separator::Space);
        let neighbour = pairs
            .iter()
            .find(|(cell, _)| cell.text.starts_with(char::is_alphanumeric));
        let lost_its_name = |(name, value): &&Pair| match (name.text, neighbour) {
            // `: 7` among `a: 4` may have lost its leading space.
            (":" | "=" | "-", Some((_, other))) => {
                other.is_bound_to_previous() && !value.is_bound_to_previous()
            }
            // An unquoted space among words is more likely a missing name.
            (" ", Some((other, _))) => other.is_word(),
            _ => false,
        };
        let mut candidates =
            Vec::from_iter(pairs.iter().find(lost_its_name).map(|(name, _)| *name));
        // A row of a code is shown to be one by its codeword, which fits among the others.
        // Probabilities are not the numbers of titles or pages.
        let are_probabilities = pairs.iter().all(|(_, value)| value.text.starts_with("0."));
        if self.search.wants_weights() && !are_probabilities {
            let strays = Vec::from_iter(
                inner
                    .iter()
                    .map(|(name, _)| *name)
                    .filter(|name| self.usual_name.is_stray(name)),
            );
            // Titles and totals stand at the ends. So the table simply has names of several kinds if
            // one inside it is odd among words, or if two are odd among letters.
            if strays.len() <= usize::from(self.usual_name.is_short()) {
                // Capitals such as `CS` may be a symbol, but at the top `CS 101` may be a title too.
                let is_title = self.usual_name.is_odd(first)
                    && !first.text.contains(char::is_lowercase)
                    && is_bare_line(first)
                    && pairs.len() <= LETTER_COUNT;
                candidates.extend(
                    (!self.has_symbol_heading && (is_title || self.usual_name.is_stray(first)))
                        .then_some(first),
                );
                candidates.extend(strays.into_iter().filter(is_bare_line));
                candidates.extend(
                    (self.usual_name.is_stray(last)
                        && (!self.has_symbol_heading || is_bare_line(last)))
                    .then_some(last),
                );
            }
        }
        candidates.into_iter().find(|name| name.quote.is_none())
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
