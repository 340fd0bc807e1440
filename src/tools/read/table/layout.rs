//! Finding the symbols and their values among the rows of a table.

use std::collections::HashMap;

use super::cells::{Cell, Row};
use super::headings::{is_variable, Values, SYMBOLS};
use super::titles::Table;
use crate::lab::error::{Error, Result};
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::problem::alphabet::Alphabet;
use crate::tools::problem::escape::{escape, quote};
use crate::tools::read::document::Document;

/// A symbol and its value, which may yet turn out to be malformed.
#[derive(Clone, Copy, Debug)]
pub struct Pair<'a> {
    /// The symbol's cell.
    pub symbol: Cell<'a>,
    /// The value's text, a slice of the document.
    pub value: &'a str,
}

impl<'a> Pair<'a> {
    fn new(symbol: Cell<'a>, value: Cell<'a>) -> Self {
        Self {
            symbol,
            value: value.text,
        }
    }
}

/// Reads the `rows` of `document` as symbols with `values`.
pub fn pairs<'a>(document: &Document, rows: &[Row<'a>], values: Values) -> Result<Vec<Pair<'a>>> {
    let table = Table { document, values };
    if let Some(pairs) = table.across(rows)? {
        return Ok(pairs);
    }
    let (titles, body) = rows.split_at(table.count_titles(rows));
    let pairs = table.down(titles.last().filter(|row| table.is_header(row)), body)?;
    if !pairs.is_empty() {
        table.warn_of_doubtful(titles);
    }
    Ok(pairs)
}

/// The alphabet that `pairs` name. A symbol may stand only once.
pub fn alphabet_of(document: &Document, pairs: &[Pair]) -> Result<Alphabet> {
    if let Some(extra) = pairs.get(MAX_SYMBOLS) {
        return Err(
            document.unexpected(extra.symbol.text, format!("at most {MAX_SYMBOLS} symbols"))
        );
    }
    let mut seen = HashMap::with_capacity(pairs.len());
    let names = pairs.iter().map(|Pair { symbol, .. }| {
        let name = symbol.name();
        let Some(first) = seen.insert(name.clone(), symbol.text) else {
            return Ok(name);
        };
        let found = format!("the symbol {} again", quote(&escape(&name)));
        let error = document
            .place_of(symbol.text)
            .error(found, "each symbol once");
        Err(error.hint(format!("it first stands at {}", document.place_of(first).0)))
    });
    names.collect()
}

impl Table<'_> {
    /// The pairs of a table that is two rows, symbols over values; `None` for any other table.
    fn across<'a>(&self, rows: &[Row<'a>]) -> Result<Option<Vec<Pair<'a>>>> {
        let [titles @ .., top, bottom] = rows else {
            return Ok(None);
        };
        let (over, under) = (top.filled(), bottom.filled());
        let (label, values) =
            under.split_at(under.iter().take_while(|cell| !cell.is_numeric()).count());
        let has_number_on_top = over.iter().any(Cell::is_numeric);
        let is_labelled = label
            .iter()
            .any(|cell| self.names_values(cell) || is_variable(cell, "pfw"));
        let could_be_rows = match label {
            [] => over.len() == 2 && over[1].is_numeric() && under.len() == 2,
            [first, ..] => !is_labelled && (has_number_on_top || first.is_single()),
        };
        let top_is_header = self.is_header(top) && (over.len() == 2 || !label.is_empty());
        let begins_higher_up = titles.iter().any(|row| {
            (self.looks_like_data(row) && !self.has_heading(row))
                || (self.is_header(row) && has_number_on_top)
        });
        if values.len() < 2
            || bottom.is_pairs()
            || could_be_rows
            || top_is_header
            || begins_higher_up
        {
            return Ok(None);
        }

        let symbols = &over[corner_length(&over, label, values)..];
        if symbols.len() != values.len() {
            let found = format!("{} {}s", values.len(), self.values.noun);
            let expected = format!("{}, one under each symbol", symbols.len());
            return Err(self.document.place_of(bottom.line).error(found, expected));
        }
        self.warn_of_doubtful(titles);
        let pairs = symbols.iter().zip(values);
        Ok(Some(
            pairs
                .map(|(&symbol, &value)| Pair::new(symbol, value))
                .collect(),
        ))
    }

    /// The pairs of a table with a symbol to a row, or several pairs to a row.
    fn down<'a>(&self, header: Option<&Row>, body: &[Row<'a>]) -> Result<Vec<Pair<'a>>> {
        let columns = header.and_then(|header| self.columns(header, body));
        let starts_with_number = body.iter().all(|row| row.filled()[0].is_numeric());
        let ends_with_word =
            |row: &&Row| row.filled().last().is_some_and(|cell| !cell.is_numeric());
        let value_first =
            starts_with_number && 2 * body.iter().filter(ends_with_word).count() > body.len();

        let mut pairs = Vec::with_capacity(body.len());
        for row in body {
            match (columns, &row.filled()[..]) {
                (
                    Some(Columns {
                        count,
                        symbol,
                        value,
                    }),
                    _,
                ) if row.cells.len() == count => {
                    if row.cells[symbol].text.is_empty() || row.cells[value].text.is_empty() {
                        return Err(self.broken(row));
                    }
                    pairs.push(Pair::new(row.cells[symbol], row.cells[value]));
                }
                (_, &[value, symbol]) if value_first => pairs.push(Pair::new(symbol, value)),
                (_, &[symbol, value]) => pairs.push(Pair::new(symbol, value)),
                (None, cells) if row.is_pairs() => {
                    pairs.extend(cells.chunks(2).map(|pair| Pair::new(pair[0], pair[1])));
                }
                _ => return Err(self.broken(row)),
            }
        }
        Ok(pairs)
    }

    /// The columns that `header` points out, if it fits most rows of `body`.
    fn columns(&self, header: &Row, body: &[Row]) -> Option<Columns> {
        let count = header.cells.len();
        let indices = |test: &dyn Fn(&Cell) -> bool| {
            Vec::from_iter((0..count).filter(|&at| test(&header.cells[at])))
        };
        let values = indices(&|cell| self.names_values(cell));
        let symbols = indices(&|cell| SYMBOLS.found_in(cell) && !self.names_values(cell));
        let value = *values.first()?;
        let symbol = match symbols[..] {
            [] => *indices(&|cell| !cell.text.is_empty())
                .first()
                .filter(|&&first| first < value)?,
            // The same two columns again: a long table set side by side.
            [first, second, ..] if header.cells[first].text == header.cells[second].text => {
                return None
            }
            [first, ..] => first,
        };
        if 2 * body.iter().filter(|row| row.cells.len() == count).count() <= body.len() {
            return None;
        }
        if values.len() > 1 {
            let heading = header.cells[value].text;
            let message = format!(
                "of {} likely columns, {} is used",
                values.len(),
                quote(heading)
            );
            self.document.note(self.document.place_of(heading), message);
        }
        Some(Columns {
            count,
            symbol,
            value,
        })
    }

    fn broken(&self, row: &Row) -> Error {
        let noun = self.values.noun;
        let error = self
            .document
            .unexpected(row.line, format!("a symbol and its {noun}"));
        match &row.filled()[..] {
            [only] if only.is_numeric() => {
                error.hint("put a space or a separator in quotes to make it a symbol")
            }
            [_] => error,
            _ => error.hint(format!(
                "more cells are ambiguous: quote a symbol with spaces, write 1000 and 0.35 \
                 without commas, or head the columns 'symbol' and '{noun}'"
            )),
        }
    }
}

/// How many cells of the top row, `over`, label the symbols as `label` does the `values` below.
fn corner_length(over: &[Cell], label: &[Cell], values: &[Cell]) -> usize {
    let has_spare_cells = over.len() > values.len();
    let words = over.iter().take_while(|cell| !cell.is_single()).count();
    let letters = &over[words..];
    if has_spare_cells && words > 0 && !letters.is_empty() && letters.iter().all(Cell::is_single) {
        return words;
    }
    let is_spare_label = has_spare_cells && (words > 0 || is_variable(&over[0], "xs"));
    usize::from(!label.is_empty() && (SYMBOLS.found_in(&over[0]) || is_spare_label))
}

/// Which of a table's `count` columns hold the symbol and its value.
#[derive(Clone, Copy)]
struct Columns {
    count: usize,
    symbol: usize,
    value: usize,
}
