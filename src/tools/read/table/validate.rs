//! Checks that apply to tables of weights and of codes alike: every row has both a symbol and a
//! value, and no symbol appears twice.

use super::find::Table;
use super::layout::Pair;
use super::sheet::SheetRow;
use crate::lab::tree::Symbol;
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::error::{Error, Result};
use crate::tools::phrasing::quote;
use crate::tools::problem::alphabet::Alphabet;

impl Table<'_> {
    /// Checks that the table has from 1 to `MAX_SYMBOLS` pairs, each with a symbol and a value.
    pub fn require_rows(&self) -> Result<()> {
        let document = self.search.document;
        let sheet = self.search.sheet;
        let is_whole = |(name, value): &&Pair| name.is_filled() && value.is_filled();
        if self.pairs.is_empty() {
            Err(match sheet.rows().find(SheetRow::has_number) {
                Some(row) => self.search.row_error(row),
                None => self
                    .search
                    .add_format_help(document.error_at_end("no rows", "symbols with values")),
            })
        } else if let Some((extra, _)) = self.pairs.get(MAX_SYMBOLS) {
            Err(document.unexpected_error(extra.text, format!("at most {MAX_SYMBOLS} symbols")))
        } else if let Some(&pair) = self.pairs.iter().find(|pair| !is_whole(pair)) {
            Err(self.incomplete_pair_error(pair))
        } else {
            Ok(())
        }
    }

    /// Builds the error for a pair whose symbol or value is missing.
    pub fn incomplete_pair_error(&self, (name, value): Pair) -> Error {
        // An empty cell may have no location in the text, so the other cell identifies the row.
        let located = [name, value].into_iter().find(|cell| cell.is_filled());
        self.search
            .row_error_at(located.unwrap_or(&self.search.sheet.cells()[0]))
    }

    /// Collects the symbols' names into an alphabet, rejecting a symbol that appears twice.
    pub fn alphabet(&self) -> Result<Alphabet> {
        let alphabet: Alphabet = self.pairs.iter().map(|(cell, _)| self.name(cell)).collect();
        let Some((again, first)) = alphabet.find_duplicate(self.pairs.len()) else {
            return Ok(alphabet);
        };
        let location_of = |symbol: Symbol| {
            self.search
                .document
                .location_of(self.pairs[symbol.index()].0.text)
        };
        let found = format!("the symbol {} again", quote(&alphabet.label(again)));
        let error = location_of(again).error(found, "each symbol once");
        Err(error.with_hint(format!("it first appears at {}", location_of(first).0)))
    }
}
