//! The one way from a text to symbols with their values: it applies the rules, in their order.

use std::borrow::Cow;
use std::iter::zip;

use super::cell::Cell;
use super::choose::{choose, Columns};
use super::forms::strict_sheet;
use super::headings::Values;
use super::layout::{Column, Layout, Pair, Search};
use super::roles::{End, Line, Role, Usual};
use super::rules::{Rule, Step};
use super::sheet::{Row, Sheet};
use super::split::guessed_sheet;
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::error::{Result, Warning};
use crate::tools::problem::escape::escape;
use crate::tools::read::document::Document;
use crate::tools::spelling::{counted, quote};

/// How many lines may surround a table of fewer rows than that.
const MOST_LINES_AROUND: usize = 12;

/// Splits `text`, a part of `document`, unless it has more than `most` rows.
pub fn sheet_of<'a>(
    document: &Document,
    text: &'a str,
    most: usize,
    rules: &[Rule],
) -> Result<Sheet<'a>> {
    let has_digit = |line: &&str| line.bytes().rev().any(|byte| byte.is_ascii_digit());
    let could_have_more = text.len() > 4 * most;
    if let Some(Some(extra)) = could_have_more.then(|| text.lines().filter(has_digit).nth(most)) {
        return Err(document
            .place_of(extra)
            .error("one more row", format!("at most {MAX_SYMBOLS} symbols")));
    }
    Ok(strict_sheet(text).unwrap_or_else(|| {
        let mut sheet = guessed_sheet(text);
        rules
            .iter()
            .any(|(_, step)| matches!(step, Step::Reshape(it) if it(&mut sheet).is_some()));
        sheet
    }))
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
    pub passed_over: Vec<(Row<'s>, Role)>,
    /// What its names look like.
    pub usual: Usual,
    /// What was chosen or doubted within it.
    pub warnings: Vec<Warning>,
    /// Where it was found.
    pub search: Search<'s>,
    /// How many bytes stand before and after every name.
    wrapping: Option<(usize, usize)>,
}

impl<'s> Table<'s> {
    /// Finds the table in `sheet`. It has no pairs if no line fits any shape.
    pub fn find(
        document: &'s Document,
        sheet: &'s Sheet<'s>,
        values: Values,
        requested: &Columns,
        rules: &[Rule],
    ) -> Result<Self> {
        let is_grid = matches!(requested, Columns::Given(_));
        let search = Search {
            document,
            sheet,
            values,
            is_grid,
        };
        let shape = rules.iter().find_map(|(_, step)| match step {
            Step::Shape(shape) => shape(search).transpose(),
            _ => None,
        });
        let mut layout = shape.transpose()?.unwrap_or_default();
        layout
            .warnings
            .extend(sheet.doubt.map(|(part, is)| document.remark(part, is)));
        let (mut pairs, mut others) = (Vec::new(), Vec::new());
        if layout
            .columns
            .first()
            .is_some_and(|it| !it.cells.is_empty())
        {
            let choice = choose(search, &mut layout, requested)?;
            let mut take = |index: usize| std::mem::take(&mut layout.columns[index]);
            pairs.extend(zip(take(choice.symbol).cells, take(choice.value).cells));
            others.extend(choice.others.into_iter().map(take));
        }
        let mut table = Self {
            usual: Usual::of(&pairs, layout.is_labelled),
            pairs,
            others,
            totals: Vec::new(),
            passed_over: Vec::new(),
            warnings: std::mem::take(&mut layout.warnings),
            search,
            wrapping: None,
        };
        if !table.pairs.is_empty() {
            table.give_roles(&layout, rules)?;
        }
        table.wrapping = rules
            .iter()
            .find_map(|(_, step)| match step {
                Step::Name(wrapping) if !sheet.is_printed => wrapping(search, &table.pairs),
                _ => None,
            })
            .filter(|&wrapping| wrapping != (0, 0));
        if let Some((first, _)) = table.pairs.first().filter(|_| table.wrapping.is_some()) {
            let symbol = quote(&escape(&table.name(first)));
            let meaning = format!("is read as the symbol {symbol}, and the others likewise");
            table.warnings.push(document.remark(first.text, &meaning));
        }
        Ok(table)
    }

    /// First to the lines that the shape left, and then to those at its ends, until both are rows.
    fn give_roles(&mut self, Layout { body, skipped, .. }: &Layout, rules: &[Rule]) -> Result<()> {
        let (search, all) = (self.search, std::mem::take(&mut self.pairs));
        let mut line = Line {
            search,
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
        let above = (0..body.start).map(|index| (index, Some(End::Top)));
        let below = (body.end..search.sheet.row_count()).map(|index| (index, Some(End::Bottom)));
        for (index, end) in among.chain(above).chain(below) {
            let is_crowded = self.passed_over.len() > MOST_LINES_AROUND.max(all.len());
            line = Line {
                index,
                end,
                is_crowded,
                ..line
            };
            let role = rules.iter().find_map(|&(_, step)| match step {
                Step::Outside(role, applies) => applies(&line).then_some(role),
                _ => None,
            });
            self.pass(&line, role.unwrap_or(Role::Broken))?;
        }
        let mut kept = 0..all.len();
        for _ in 0..2 * MOST_LINES_AROUND {
            let ends = ends(line, &all[kept.clone()]);
            let found = rules.iter().find_map(|&(_, step)| match step {
                Step::AtEnd(role, applies) => Some((ends.iter().find(|it| applies(it))?, role)),
                _ => None,
            });
            let Some((line, role)) = found.filter(|&(_, role)| role != Role::Row) else {
                break;
            };
            self.pass(line, role)?;
            match line.end {
                Some(End::Top) => kept.start += line.pairs.len(),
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

    fn pass(&mut self, line: &Line<'_, 's>, role: Role) -> Result<()> {
        let document = self.search.document;
        match (role, line.pairs) {
            (Role::Broken, _) => return Err(self.search.broken(line.row())),
            (Role::WrongTotal, [(_, stated)]) => {
                let sum = line.other_weights().map(|it| it.sum()).unwrap_or_default();
                let (found, expected) = (
                    format!("the total {}", stated.text),
                    format!("{sum}, the sum of the other rows"),
                );
                let error = document.place_of(stated.text).error(found, expected);
                return Err(error
                    .hint("mend or remove that row; if it is a symbol, put it alone in quotes"));
            }
            (Role::Total | Role::LikelyTotal, &[total]) => {
                let doubt =
                    "is taken as the total, and not counted; if it is a symbol, put it in quotes";
                self.warnings
                    .extend((role != Role::Total).then(|| document.remark(total.0.text, doubt)));
                self.totals.push(total);
            }
            _ => self.passed_over.push((line.row(), role)),
        }
        Ok(())
    }

    /// The symbol that `cell` names.
    pub fn name(&self, cell: &Cell<'s>) -> Cow<'s, [u8]> {
        let inside =
            |(before, after)| Cell::unpacked(&cell.text[before..cell.text.len() - after], cell.gap);
        self.wrapping.map_or(*cell, inside).name()
    }

    /// Everything that the user should be told. One warning stands for all the doubtful lines.
    pub fn into_warnings(mut self) -> Vec<Warning> {
        let doubtful = self
            .passed_over
            .iter()
            .filter(|(_, role)| *role == Role::Doubtful);
        let lines = doubtful.map(|(row, _)| row.line.trim());
        if let Some(first) = lines.clone().min_by_key(|line| line.as_ptr()) {
            let more = Some(lines.count() - 1).filter(|&more| more > 0);
            let more = more.map_or(String::new(), |more| {
                format!(", with {}", counted(more, "more line"))
            });
            let doubt = format!("is not a row of the table, and is passed over{more}");
            self.warnings
                .insert(0, self.search.document.remark(first, &doubt));
        }
        self.warnings
    }
}

/// The whole line at each end of `pairs`, and the one pair there, if any others are left.
fn ends<'a, 's>(like: Line<'a, 's>, pairs: &'a [Pair<'s>]) -> Vec<Line<'a, 's>> {
    let row_of = |(name, value): &Pair| {
        like.search
            .sheet
            .row_of(if name.is_filled() { name } else { value })
    };
    let mut lines = Vec::new();
    for (end, index) in [
        (End::Top, row_of(&pairs[0])),
        (End::Bottom, row_of(&pairs[pairs.len() - 1])),
    ] {
        let is_there = |pair: &&Pair| row_of(pair) == index;
        let whole = match end {
            End::Top => pairs.iter().take_while(is_there).count(),
            End::Bottom => pairs.iter().rev().take_while(is_there).count(),
        };
        for count in [whole, 1].into_iter().filter(|&count| count < pairs.len()) {
            let (own, others) = match end {
                End::Top => pairs.split_at(count),
                End::Bottom => (&pairs[pairs.len() - count..], &pairs[..pairs.len() - count]),
            };
            let (end, is_whole) = (Some(end), count == whole);
            lines.push(Line {
                index,
                end,
                pairs: own,
                is_whole,
                others,
                ..like
            });
        }
    }
    lines
}
