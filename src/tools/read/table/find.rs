//! The one way from a sheet to symbols with their values, for weights, codes and answers alike.

use std::borrow::Cow;
use std::iter::zip;

use super::across::across;
use super::cell::Cell;
use super::choose::{choose, Columns};
use super::down::down;
use super::headings::Values;
use super::layout::{Column, Layout, Search};
use super::margins::{Margins, Pair};
use super::names::wrapping;
use super::records::records;
use super::sheet::{Row, Sheet};
use crate::lab::tree::Symbol;
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::error::{Result, Warning};
use crate::tools::problem::alphabet::Alphabet;
use crate::tools::problem::escape::escape;
use crate::tools::read::document::Document;
use crate::tools::spelling::quote;

/// The table in a sheet.
pub struct Table<'s> {
    /// Each symbol and its value, in the order given.
    pub pairs: Vec<Pair<'s>>,
    /// The columns of numbers that were not chosen, with a cell for each pair.
    pub others: Vec<Column<'s>>,
    /// The lines around it.
    pub margins: Margins<'s>,
    /// What was chosen or doubted within it.
    pub warnings: Vec<Warning>,
    /// If packaging stands around every name, how many bytes come before it. One comes after.
    wrapping: Option<usize>,
    /// Where it was found.
    pub search: Search<'s>,
}

/// Splits `text`, a part of `document`, unless it has more rows than there may be symbols.
pub fn sheet_of<'a>(document: &Document, text: &'a str, lists: usize) -> Result<Sheet<'a>> {
    let most = lists * MAX_SYMBOLS;
    let has_digit = |line: &&str| line.bytes().rev().any(|byte| byte.is_ascii_digit());
    let could_have_more = text.len() > 4 * most;
    match could_have_more.then(|| text.lines().filter(has_digit).nth(most)) {
        Some(Some(extra)) => Err(document
            .place_of(extra)
            .error("one more row", symbol_limit())),
        _ => Ok(Sheet::new(text)),
    }
}

fn symbol_limit() -> String {
    format!("at most {MAX_SYMBOLS} symbols")
}

/// The layout of the first shape that fits.
fn lay_out<'s>(search: Search<'s>, requested: &Columns) -> Result<Layout<'s>> {
    for shape in [records, across] {
        if let Some(layout) = shape(search)? {
            return Ok(layout);
        }
    }
    down(search, matches!(requested, Columns::Given(_)))
}

/// An error if there are too many `pairs`, or one lacks a half, or a row with a number gave none.
fn check_pairs(search: Search, pairs: &[Pair]) -> Result<()> {
    // A student may leave a code out, and lists the symbols twice.
    let is_answer = search.values == Values::Answer;
    if pairs.is_empty() && !is_answer {
        let row = search.sheet.rows().find(Row::has_number);
        return row.map_or(Ok(()), |row| Err(search.broken(row)));
    }
    if let Some((extra, _)) = pairs.get(MAX_SYMBOLS * (1 + usize::from(is_answer))) {
        return Err(search.document.unexpected(extra.text, symbol_limit()));
    }
    let is_whole = |(name, value): &&Pair| name.is_filled() && (value.is_filled() || is_answer);
    let Some(&(name, value)) = pairs.iter().find(|pair| !is_whole(pair)) else {
        return Ok(());
    };
    // An empty cell has no place of its own, so its row is found by the other.
    let placed = [name, value].into_iter().find(|cell| cell.is_filled());
    Err(search.broken_at(placed.unwrap_or(&search.sheet.cells()[0])))
}

impl<'s> Table<'s> {
    /// Finds the table in `sheet`. It has no pairs if no line fits any shape.
    pub fn find(
        document: &'s Document,
        sheet: &'s Sheet<'s>,
        values: Values,
        requested: &Columns,
    ) -> Result<Self> {
        let search = Search {
            document,
            sheet,
            values,
        };
        let mut layout = lay_out(search, requested)?;
        let (mut pairs, mut others) = (Vec::new(), Vec::new());
        if !layout.columns[0].cells.is_empty() {
            let choice = choose(search, &mut layout, requested)?;
            let mut take = |index: usize| std::mem::take(&mut layout.columns[index]);
            pairs.extend(zip(take(choice.symbol).cells, take(choice.value).cells));
            others.extend(choice.others.into_iter().map(take));
        }
        check_pairs(search, &pairs)?;

        let mut margins = Margins::new(search, &pairs, layout.is_labelled);
        if !pairs.is_empty() {
            margins.surround(layout.body, pairs.len())?;
            for line in layout.skipped {
                margins.pass(line, false);
            }
            let kept = margins.trim(&pairs);
            pairs.truncate(kept.end);
            pairs.drain(..kept.start);
            for column in &mut others {
                column.cells = column.cells[kept.clone()].to_vec();
            }
        }
        let mut table = Self {
            wrapping: wrapping(&pairs).filter(|_| !sheet.is_printed),
            pairs,
            others,
            margins,
            warnings: layout.warnings,
            search,
        };
        if table.wrapping.is_some() {
            let (first, _) = table.pairs[0];
            let symbol = quote(&escape(&table.name(first)));
            let meaning = format!("is read as the symbol {symbol}, and the others likewise");
            table.warnings.push(document.remark(first.text, &meaning));
        }
        Ok(table)
    }

    /// The symbol that `cell` names.
    pub fn name(&self, cell: &Cell<'s>) -> Cow<'s, [u8]> {
        let unwrapped = |lead| Cell::unpacked(&cell.text[lead..cell.text.len() - 1], cell.gap);
        self.wrapping.map_or(*cell, unwrapped).name()
    }

    /// The alphabet that the pairs name. A symbol may stand only once.
    pub fn alphabet(&self) -> Result<Alphabet> {
        let alphabet: Alphabet = self.pairs.iter().map(|(cell, _)| self.name(cell)).collect();
        let Some((again, first)) = alphabet.first_repeat(self.pairs.len()) else {
            return Ok(alphabet);
        };
        let place = |at: Symbol| self.search.document.place_of(self.pairs[at.index()].0.text);
        let found = format!("the symbol {} again", quote(&alphabet.label(again)));
        let error = place(again).error(found, "each symbol once");
        Err(error.hint(format!("it first stands at {}", place(first).0)))
    }

    /// Everything that the user should be told.
    pub fn into_warnings(self) -> Vec<Warning> {
        self.margins
            .warning()
            .into_iter()
            .chain(self.warnings)
            .collect()
    }
}
