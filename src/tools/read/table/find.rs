//! The one way from a text to symbols with their values: it applies the rules, in their order.

use std::borrow::Cow;
use std::iter::zip;

use super::cell::Cell;
use super::choose_columns::choose;
use super::layout::{Column, Layout, Pair, TableSearch};
use super::line_roles::{LineContext, LineRole, TableEnd, UsualName};
use super::names::NameAffixes;
use super::rules;
use super::sheet::{Sheet, SheetRow};
use super::split::guessed_sheet;
use super::strict_forms::strict_sheet;
use super::unread::unread_values;
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::error::{Result, Warning};
use crate::tools::phrasing::{counted, quote};
use crate::tools::problem::escape::escape;
use crate::tools::read::document::Document;
use crate::tools::read::tokens::has_digit;

/// How many lines may surround a table of fewer rows than that.
const MOST_LINES_AROUND: usize = 12;

/// Splits `text`, a part of `document`, unless it has more than `most` rows.
pub fn sheet_of<'a>(document: &Document, text: &'a str, most: usize) -> Result<Sheet<'a>> {
    if text.len() > 4 * most {
        if let Some(extra) = text.lines().filter(|line| has_digit(line)).nth(most) {
            let expected = format!("at most {MAX_SYMBOLS} symbols");
            return Err(document.place_of(extra).error("one more row", expected));
        }
    }
    Ok(strict_sheet(text).unwrap_or_else(|| rules::reshaped(guessed_sheet(text))))
}

/// The table in a sheet.
pub struct Table<'s> {
    /// Each symbol and its value, in the order given. Either may still be empty or malformed.
    pub pairs: Vec<Pair<'s>>,
    /// The columns of numbers that were not chosen, with a cell for each pair.
    pub others: Vec<Column<'s>>,
    /// The totals that were checked.
    pub totals: Vec<Pair<'s>>,
    /// The other rows that are no part of it, each with its role.
    pub passed_over: Vec<(SheetRow<'s>, LineRole)>,
    /// What its names look like.
    pub usual: UsualName,
    /// What was chosen or doubted within it.
    pub warnings: Vec<Warning>,
    /// Where it was found.
    pub search: TableSearch<'s>,
    /// How many bytes stand before and after every name.
    wrapping: Option<NameAffixes>,
}

impl<'s> Table<'s> {
    /// Finds the table in the sheet of `search`. It has no pairs if no line fits any shape.
    pub fn find(search: TableSearch<'s>) -> Result<Self> {
        let TableSearch {
            document, sheet, ..
        } = search;
        let mut layout = rules::layout(search)?;
        layout
            .warnings
            .extend(sheet.doubt.map(|(part, is)| document.remark(part, is)));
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
            usual: UsualName::of(&pairs, layout.is_labelled),
            pairs,
            others,
            totals: Vec::new(),
            passed_over: Vec::new(),
            warnings: std::mem::take(&mut layout.warnings),
            search,
            wrapping: None,
        };
        if !table.pairs.is_empty() {
            table.give_roles(&layout)?;
            // What an answer leaves out is judged by its reader, and is no reason to refuse it.
            if !search.is_answer {
                table.reject_partial_reading(unread)?;
            }
        }
        // Last, since a title or a total would not be wrapped like the rows.
        table.wrapping = rules::wrapping(search, &table.pairs);
        if table.wrapping.is_some() {
            let (first, _) = table.pairs[0];
            let symbol = quote(&escape(&table.name(first)));
            let meaning = format!("is read as the symbol {symbol}, and the others likewise");
            table.warnings.push(document.remark(first.text, &meaning));
        }
        Ok(table)
    }

    /// First to the lines that the shape left, and then to those at its ends, until both are rows.
    fn give_roles(&mut self, Layout { body, skipped, .. }: &Layout) -> Result<()> {
        let all = std::mem::take(&mut self.pairs);
        let mut line = LineContext {
            search: self.search,
            usual: self.usual,
            index: 0,
            end: None,
            body: (body.start, body.end - 1),
            is_crowded: false,
            pairs: &[],
            is_whole: true,
            others: &all,
        };
        let among = skipped.iter().map(|&index| (index, None));
        let above = (0..body.start).map(|index| (index, Some(TableEnd::Top)));
        let below =
            (body.end..self.search.sheet.row_count()).map(|index| (index, Some(TableEnd::Bottom)));
        for (index, end) in among.chain(above).chain(below) {
            line.index = index;
            line.end = end;
            line.is_crowded = self.passed_over.len() > MOST_LINES_AROUND.max(all.len());
            self.pass(&line, rules::role_outside(&line))?;
        }
        let mut kept = 0..all.len();
        for _ in 0..2 * MOST_LINES_AROUND {
            let Some((line, role)) = rules::role_at_end(&ends(line, &all[kept.clone()])) else {
                break;
            };
            self.pass(&line, role)?;
            match line.end {
                Some(TableEnd::Top) => kept.start += line.pairs.len(),
                _ => kept.end -= line.pairs.len(),
            }
        }
        for column in &mut self.others {
            column.cells = column.cells[kept.clone()].to_vec();
        }
        self.pairs = all;
        self.pairs.truncate(kept.end);
        self.pairs.drain(..kept.start);
        Ok(())
    }

    fn pass(&mut self, line: &LineContext<'_, 's>, role: LineRole) -> Result<()> {
        let document = self.search.document;
        match (role, line.pairs) {
            (LineRole::Broken, _) => return Err(self.search.broken(line.row())),
            (LineRole::WrongTotal, [(_, stated)]) => {
                let sum = line.other_weights().map(|it| it.sum()).unwrap_or_default();
                let found = format!("the total {}", stated.text);
                let expected = format!("{sum}, the sum of the other rows");
                let error = document.place_of(stated.text).error(found, expected);
                return Err(error
                    .hint("mend or remove that row; if it is a symbol, put it alone in quotes"));
            }
            (LineRole::Total | LineRole::LikelyTotal, &[total]) => {
                let doubt =
                    "is taken as the total, and not counted; if it is a symbol, put it in quotes";
                if role == LineRole::LikelyTotal {
                    self.warnings.push(document.remark(total.0.text, doubt));
                }
                self.totals.push(total);
            }
            _ => self.passed_over.push((line.row(), role)),
        }
        Ok(())
    }

    /// The symbol that `cell` names.
    pub fn name(&self, cell: &Cell<'s>) -> Cow<'s, [u8]> {
        match self.wrapping {
            Some((before, after)) => {
                Cell::unpacked(&cell.text[before..cell.text.len() - after], cell.gap).name()
            }
            None => cell.name(),
        }
    }

    /// Everything that the user should be told. One warning stands for all the doubtful lines.
    pub fn into_warnings(mut self) -> Vec<Warning> {
        let document = self.search.document;
        if let Some(name) = self.odd_symbol() {
            let doubt = "does not look like the other symbols, but is counted as one";
            self.warnings.push(document.remark(name.text, doubt));
        }
        self.passed_over
            .retain(|(_, role)| *role == LineRole::Doubtful);
        let lines = self.passed_over.iter().map(|(row, _)| row.line.trim());
        if let Some(first) = lines.min_by_key(|line| line.as_ptr()) {
            let mut doubt = "is not a row of the table, and is passed over".to_owned();
            if self.passed_over.len() > 1 {
                doubt += &format!(
                    ", with {}",
                    counted(self.passed_over.len() - 1, "more line")
                );
            }
            self.warnings.insert(0, document.remark(first, &doubt));
        }
        self.warnings
    }

    /// The first name that is counted although it does not look like its neighbours.
    fn odd_symbol(&self) -> Option<&'s Cell<'s>> {
        let pairs = &self.pairs[..];
        let is_plain_list = self.search.sheet.is_printed || pairs.len() > 1000;
        let ends = [*pairs.first()?, *pairs.last()?];
        // A list of words that a program made may hold any word, but a title only at an end.
        let asked = if is_plain_list && !self.usual.is_short() {
            &ends
        } else {
            pairs
        };
        let neighbour = pairs
            .iter()
            .find(|(it, _)| it.text.starts_with(char::is_alphanumeric));
        let &(name, _) = asked
            .iter()
            .find(|&&(name, value)| match (name.text, neighbour) {
                // `: 7` among `a: 4` may have lost its leading space.
                (":" | "=" | "-", Some((_, other))) => other.is_tied() && !value.is_tied(),
                (" ", Some((other, _))) => name.quote.is_none() && other.is_word(),
                _ => self.usual.is_odd(name),
            })?;
        // After A to Z, `AA` is in order.
        let has = |letter| pairs.iter().any(|(it, _)| it.text.as_bytes() == [letter]);
        let is_lettered =
            name.text.bytes().all(|it| it.is_ascii_uppercase()) && (b'A'..=b'Z').all(has);
        (!is_lettered).then_some(name)
    }
}

/// The whole line at each end of `pairs`, and the one pair there, if any others are left.
fn ends<'a, 's>(like: LineContext<'a, 's>, pairs: &'a [Pair<'s>]) -> Vec<LineContext<'a, 's>> {
    let sheet = like.search.sheet;
    let row_of = |(name, value): &Pair| sheet.row_of(if name.is_filled() { name } else { value });
    let mut lines = Vec::new();
    for (end, outermost) in [
        (TableEnd::Top, pairs[0]),
        (TableEnd::Bottom, pairs[pairs.len() - 1]),
    ] {
        let index = row_of(&outermost);
        let is_there = |pair: &&Pair| row_of(pair) == index;
        let whole = match end {
            TableEnd::Top => pairs.iter().take_while(is_there).count(),
            TableEnd::Bottom => pairs.iter().rev().take_while(is_there).count(),
        };
        for count in [whole, 1].into_iter().filter(|&count| count < pairs.len()) {
            let mut line = LineContext {
                index,
                end: Some(end),
                is_whole: count == whole,
                ..like
            };
            match end {
                TableEnd::Top => (line.pairs, line.others) = pairs.split_at(count),
                TableEnd::Bottom => (line.others, line.pairs) = pairs.split_at(pairs.len() - count),
            }
            lines.push(line);
        }
    }
    lines
}
