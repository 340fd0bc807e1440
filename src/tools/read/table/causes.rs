//! Hints for common mistakes that make a table unreadable, where the general hints would mislead:
//! spaces inside numbers (`45 000`), codewords before their symbols (`01: a`), and a total without
//! a label.

use super::cell::{Cell, Separator};
use super::headings::ValueKind;
use super::layout::TableSearch;
use super::sheet::SheetRow;
use crate::tools::error::{Error, Result};
use crate::tools::phrasing::quote;
use crate::tools::read::numbers::locale::NumberLocale;
use crate::tools::read::numbers::number::{is_digits, is_grouped};
use crate::tools::read::numbers::scale::ScaledWeights;
use crate::tools::read::slices::span_of;

impl<'s> TableSearch<'s> {
    /// Returns a hint if one mistake clearly runs through the whole table: reversed pairs in a
    /// table of codes, or numbers such as `45 000` in a table of weights.
    pub fn likely_cause_hint(&self) -> Option<String> {
        if self.value_kind != ValueKind::Weights {
            return self.reversed_code_hint();
        }
        let numbers = self.spaced_numbers();
        let number = numbers
            .into_iter()
            .find(|number| has_padded_group(number))?;
        Some(spaced_number_hint(number))
    }

    /// Returns the weights that seem to have spaces between their thousands, such as `45 000`. The
    /// list is empty if any row shows that spaces separate columns of numbers, as `a 45 7` does.
    pub fn spaced_numbers(&self) -> Vec<&'s str> {
        let mut numbers = Vec::new();
        if self.value_kind != ValueKind::Weights
            || !self.document.text.contains(char::is_alphabetic)
        {
            return numbers;
        }
        for row in self.sheet.rows() {
            let mut rest = row.cells;
            let first_in_row = numbers.len();
            let mut has_adjacent_numbers = false;
            while let [first, after @ ..] = rest {
                let groups = match first.is_number {
                    true => after
                        .iter()
                        .take_while(|cell| is_thousands_group(cell))
                        .count(),
                    false => 0,
                };
                let text = span_of(row.line, first.text, rest[groups].text);
                if groups > 0 && is_grouped(text, ' ') {
                    numbers.push(text);
                }
                rest = &after[groups..];
                let is_spaced_number =
                    |next: &Cell| next.is_number && next.separator == Separator::Space;
                has_adjacent_numbers |=
                    first.is_number && rest.first().is_some_and(is_spaced_number);
            }
            if has_adjacent_numbers && numbers.len() == first_in_row {
                return Vec::new();
            }
        }
        numbers
    }

    /// Rejects a row such as `a,45 000`, which has the form of this program's own output and
    /// would be read as the symbol `a,45` with the weight 0. No weight is printed as `000`.
    pub fn reject_split_weights(&self) -> Result<()> {
        if !self.sheet.is_own_format {
            return Ok(());
        }
        for row in self.sheet.rows() {
            let Some((_, number)) = row.line.rsplit_once([',', ';', ':', '=']) else {
                continue;
            };
            if is_grouped(number, ' ') && has_padded_group(number) {
                return Err(self.spaced_number_error(number));
            }
        }
        Ok(())
    }

    /// Builds the error for a weight such as `45 000`.
    pub fn spaced_number_error(&self, number: &str) -> Error {
        let error = self
            .document
            .unexpected_error(number, "a weight without spaces");
        error.with_hint(spaced_number_hint(number))
    }

    /// Returns a hint if every pair of a code is written backwards, as in `01: a, 001: b`.
    pub fn reversed_code_hint(&self) -> Option<String> {
        let is_reversed = |pair: &[Cell]| match pair {
            [code, symbol] => code.is_bits() && symbol.is_filled() && !symbol.is_number,
            _ => false,
        };
        let mut example = None;
        for row in self.sheet.rows().filter(SheetRow::has_number) {
            // A label may come first, as in `Code: 01=a, 001=b`.
            let start = row.cells.iter().take_while(|cell| cell.is_word()).count();
            let cells = &row.cells[start..];
            if !cells.chunks(2).all(is_reversed) {
                return None;
            }
            if let (None, [code, symbol, _, _, ..]) = (example, cells) {
                example = Some((symbol.text, code.text));
            }
        }
        let (symbol, code) = example.filter(|_| self.value_kind == ValueKind::Codes)?;
        let pair = quote(&format!("{symbol}: {code}"));
        Some(format!(
            "the symbol comes first and its code second, as in {pair}"
        ))
    }

    /// Whether `row` is the last one, has no symbol, and holds the sum of the weights above it,
    /// as `,100` does below `a,60` and `b,40`.
    pub fn is_unlabelled_total(&self, row: SheetRow) -> bool {
        let is_last = self
            .sheet
            .rows()
            .next_back()
            .is_some_and(|last| std::ptr::eq(last.line, row.line));
        let Some(column) = row
            .cells
            .iter()
            .position(|cell| !cell.text.trim().is_empty())
        else {
            return false;
        };
        let total = row.cells[column];
        if !is_last || !total.is_number || self.value_kind != ValueKind::Weights {
            return false;
        }
        let mut weights = Vec::new();
        for above in self.sheet.rows_in(0..self.sheet.row_count() - 1) {
            // A total in the first column has lost the empty cell before it.
            match above.cells.get(column.max(1)) {
                Some(cell) if cell.is_number => weights.push(cell.value()),
                _ => {}
            }
        }
        weights.len() > 1 && self.add_up_to(&weights, total.value()).unwrap_or(false)
    }

    /// Checks whether `weights` add up to exactly `total`. Fails if a number is malformed.
    fn add_up_to(&self, weights: &[&str], total: &str) -> Result<bool> {
        let weights = weights.iter().copied();
        let locale = NumberLocale::detect(self.document, weights.clone().chain([total]))?;
        let scaled = ScaledWeights::parse_all(self.document, locale.comma, weights)?;
        let may_be_rounded = false;
        scaled.add_up_to(self.document, total, may_be_rounded)
    }
}

/// Whether `cell` can continue the number before it, as the `000` of `45 000` does.
fn is_thousands_group(cell: &Cell) -> bool {
    cell.separator == Separator::Space && cell.text.len() == 3 && is_digits(cell.text)
}

/// Whether a group of `number` starts with 0. The `050` of `45 050` is hardly a weight of its
/// own, whereas the `200` of `45 200` may be one.
pub fn has_padded_group(number: &str) -> bool {
    number.contains(" 0")
}

/// Returns the advice to write a `number` such as `45 000` without spaces.
pub fn spaced_number_hint(number: &str) -> String {
    let joined = quote(&number.replace(' ', ""));
    format!(
        "if {} is one number, write it as {joined}, and the other weights likewise",
        quote(number)
    )
}
