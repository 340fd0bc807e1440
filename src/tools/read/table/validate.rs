//! What a table of weights or of codes must be: whole pairs, and each symbol once.

use super::find::Table;
use super::layout::Pair;
use super::sheet::SheetRow;
use crate::lab::tree::Symbol;
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::error::{Error, Result};
use crate::tools::phrasing::quote;
use crate::tools::problem::alphabet::Alphabet;

impl Table<'_> {
    /// An error if there is no pair or too many, or one lacks a half.
    pub fn require_rows(&self) -> Result<()> {
        let document = self.search.document;
        let sheet = self.search.sheet;
        let is_whole = |(name, value): &&Pair| name.is_filled() && value.is_filled();
        if self.pairs.is_empty() {
            Err(match sheet.rows().find(SheetRow::has_number) {
                Some(row) => self.search.broken(row),
                None => self
                    .search
                    .refusal(document.ends_early("no rows", "symbols with values")),
            })
        } else if let Some((extra, _)) = self.pairs.get(MAX_SYMBOLS) {
            Err(document.unexpected(extra.text, format!("at most {MAX_SYMBOLS} symbols")))
        } else if let Some(&pair) = self.pairs.iter().find(|pair| !is_whole(pair)) {
            Err(self.broken_pair(pair))
        } else {
            Ok(())
        }
    }

    /// The error for a pair that lacks a half.
    pub fn broken_pair(&self, (name, value): Pair) -> Error {
        // An empty cell has no place of its own, so its row is found by the other.
        let placed = [name, value].into_iter().find(|cell| cell.is_filled());
        self.search
            .broken_at(placed.unwrap_or(&self.search.sheet.cells()[0]))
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
}
