//! The one way from a sheet to symbols with their values, for weights, codes and answers alike.

use std::borrow::Cow;
use std::collections::hash_map::RandomState;
use std::hash::BuildHasher;

use super::across::across;
use super::cell::Cell;
use super::choose::{choose, Columns};
use super::down::down;
use super::headings::Values;
use super::layout::{Column, Search};
use super::margins::{Margins, Pair};
use super::records::records;
use super::sheet::Sheet;
use crate::lab::error::{Result, Warning};
use crate::lab::weights::Symbol;
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::problem::alphabet::Alphabet;
use crate::tools::problem::escape::{escape, quote};
use crate::tools::read::document::Document;

/// The table in a sheet.
pub struct Table<'s> {
    /// Each symbol and its value, in the order given.
    pub pairs: Vec<Pair<'s>>,
    /// The columns of numbers that were not chosen: a heading, and a cell for each pair.
    pub others: Vec<(&'s str, Vec<&'s Cell<'s>>)>,
    /// The lines around it.
    pub margins: Margins<'s>,
    /// What was chosen or doubted within it.
    pub warnings: Vec<Warning>,
    /// How many bytes of packaging stand before and after every name.
    wrapping: (usize, usize),
    document: &'s Document,
}

/// Splits `text`, a part of `document`, unless it has more rows than there may be symbols.
pub fn sheet_of<'a>(document: &Document, text: &'a str, lists: usize) -> Result<Sheet<'a>> {
    let most = lists * MAX_SYMBOLS;
    let mut rows = text
        .lines()
        .filter(|line| line.bytes().rev().any(|byte| byte.is_ascii_digit()));
    match (text.len() > 4 * most).then(|| rows.nth(most)).flatten() {
        Some(extra) => Err(document
            .place_of(extra)
            .error("one more row", format!("at most {MAX_SYMBOLS} symbols"))),
        None => Ok(Sheet::new(text)),
    }
}

impl<'s> Table<'s> {
    /// Finds the table in `sheet`. It has no pairs if no line fits any shape.
    pub fn find(
        document: &'s Document,
        sheet: &'s Sheet<'s>,
        values: Values,
        wish: &Columns,
    ) -> Result<Self> {
        let search = Search {
            document,
            sheet,
            values,
        };
        let mut layout = match records(search)? {
            Some(layout) => layout,
            None => across(search)?
                .map_or_else(|| down(search, matches!(wish, Columns::Given(_))), Ok)?,
        };
        let (mut pairs, mut others) = (Vec::new(), Vec::new());
        if !layout.columns[0].cells.is_empty() {
            let choice = choose(search, &mut layout, wish)?;
            let mut take = |index: usize| std::mem::take(&mut layout.columns[index]);
            pairs.extend(
                take(choice.symbol)
                    .cells
                    .into_iter()
                    .zip(take(choice.value).cells),
            );
            others.extend(
                choice
                    .others
                    .into_iter()
                    .map(take)
                    .map(|Column { heading, cells }| (heading, cells)),
            );
        } else if let Some(row) = sheet
            .rows()
            .find(|row| row.has_number())
            .filter(|_| values != Values::Answer)
        {
            return Err(search.broken(row));
        }
        if let Some((extra, _)) = pairs
            .get(2 * MAX_SYMBOLS)
            .or(pairs.get(MAX_SYMBOLS).filter(|_| values != Values::Answer))
        {
            return Err(document.unexpected(extra.text, format!("at most {MAX_SYMBOLS} symbols")));
        }
        // An empty cell has no place of its own, so its row is found by the other.
        let is_broken = |&&(name, value): &&Pair| {
            name.text.is_empty() || (value.text.is_empty() && values != Values::Answer)
        };
        if let Some(&(name, value)) = pairs.iter().find(is_broken) {
            let known = [name, value, &sheet.cells()[0]]
                .into_iter()
                .find(|cell| !cell.text.is_empty());
            return Err(search.broken(sheet.row(known.map_or(0, |cell| sheet.row_of(cell)))));
        }

        let mut margins = Margins::new(search, &pairs, layout.is_labelled);
        if !pairs.is_empty() {
            margins.surround(layout.body, pairs.len())?;
            layout
                .skipped
                .into_iter()
                .for_each(|line| margins.pass(line, false));
            let kept = margins.trim(&pairs);
            pairs.truncate(kept.end);
            pairs.drain(..kept.start);
            others
                .iter_mut()
                .for_each(|(_, cells)| *cells = cells[kept.clone()].to_vec());
        }
        let wrapping = if sheet.is_printed {
            (0, 0)
        } else {
            wrapping(&pairs)
        };
        let mut table = Self {
            pairs,
            others,
            margins,
            warnings: layout.warnings,
            wrapping,
            document,
        };
        if wrapping != (0, 0) {
            let first = table.pairs[0].0;
            let meaning = format!(
                "is read as the symbol {}, and the others likewise",
                quote(&escape(&table.name(first)))
            );
            table.warnings.push(document.remark(first.text, &meaning));
        }
        Ok(table)
    }

    /// The symbol that `cell` names.
    pub fn name(&self, cell: &Cell<'s>) -> Cow<'s, [u8]> {
        let (before, after) = self.wrapping;
        let text = &cell.text[before..cell.text.len() - after];
        match self.wrapping {
            (0, 0) => cell.name(),
            _ => Cell::unpacked(text, cell.joint).name(),
        }
    }

    /// The alphabet that the pairs name. A symbol may stand only once.
    pub fn alphabet(&self) -> Result<Alphabet> {
        let alphabet: Alphabet = self.pairs.iter().map(|(cell, _)| self.name(cell)).collect();
        let Some((again, first)) = first_repeat(&alphabet, self.pairs.len()) else {
            return Ok(alphabet);
        };
        let [place, first_place] =
            [again, first].map(|symbol| self.document.place_of(self.pairs[symbol.index()].0.text));
        let error = place.error(
            format!("the symbol {} again", quote(&alphabet.label(again))),
            "each symbol once",
        );
        Err(error.hint(format!("it first stands at {}", first_place.0)))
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

/// What all the names have around them, as in `P(X=1)`, `C(a)` or `a.`.
fn wrapping(pairs: &[Pair]) -> (usize, usize) {
    let [(first, _), _, ..] = pairs else {
        return (0, 0);
    };
    let lead = match first.text.strip_suffix(')') {
        Some(call) => &call[..call.rfind('=').or(call.find('(')).map_or(0, |at| at + 1)],
        None => "",
    };
    let end = match first.text.chars().last() {
        Some(')') if !lead.is_empty() => ')',
        Some(end @ ('.' | '-')) => end,
        _ => return (0, 0),
    };
    let is_wrapped = |(name, _): &Pair| {
        let inside = name
            .text
            .strip_prefix(lead)
            .and_then(|rest| rest.strip_suffix(end));
        name.quote.is_none()
            && inside.is_some_and(|inside| {
                inside.chars().count() == 1 || (end == ')' && !inside.is_empty())
            })
    };
    if pairs.iter().all(is_wrapped) {
        (lead.len(), 1)
    } else {
        (0, 0)
    }
}

/// The first symbol whose name an earlier one has, and that one. Sorting hashes is faster
/// than filling a table with them.
fn first_repeat(alphabet: &Alphabet, count: usize) -> Option<(Symbol, Symbol)> {
    let (hasher, places) = (RandomState::new(), MAX_SYMBOLS as u64);
    let key = |symbol: Symbol| {
        hasher.hash_one(alphabet.name(symbol)) / places * places + symbol.index() as u64
    };
    let mut keys = Vec::from_iter(Symbol::first(count).map(key));
    keys.sort_unstable();
    let symbol = |key: u64| Symbol::at((key % places) as usize);
    let repeats = keys.iter().enumerate().filter_map(|(at, &key)| {
        let mut alike = keys[..at]
            .iter()
            .rev()
            .take_while(|&&other| other / places == key / places);
        let earlier =
            alike.find(|&&other| alphabet.name(symbol(other)) == alphabet.name(symbol(key)))?;
        Some((symbol(key), symbol(*earlier)))
    });
    repeats.min()
}
