//! Hints for two common mistakes that make a table unreadable, where the general hints would mislead:
//! spaces inside numbers (`45 000`), and codewords before their symbols (`01: a`).

use super::headings::ValueKind;
use super::layout::TableSearch;
use super::sheet::SheetRow;
use crate::tools::error::{Error, Result};
use crate::tools::phrasing::quote;
use crate::tools::read::numbers::number::{is_digits, is_grouped};
use crate::tools::read::slices::span_of;

/// How many words are searched for a number with spaces in it. Such a habit shows in the first rows.
const SAMPLE_WORDS: usize = 1000;

impl<'s> TableSearch<'s> {
    /// Returns a hint if one mistake clearly runs through the whole table: reversed pairs in a
    /// table of codes, or numbers such as `45 000` in a table of weights.
    pub fn likely_cause_hint(&self) -> Option<String> {
        match self.find_spaced_number() {
            Some(number) if has_padded_group(number) => Some(spaced_number_hint(number)),
            _ => self.reversed_code_hint(),
        }
    }

    /// Returns the first weight that seems to have a space between its thousands, such as `45 000`.
    pub fn find_spaced_number(&self) -> Option<&'s str> {
        let text = &self.document.text;
        let words = text.split(|c: char| c.is_whitespace() || ",;:=|".contains(c));
        let words = Vec::from_iter(words.take(SAMPLE_WORDS));
        for (index, first) in words.iter().enumerate() {
            let groups = words[index + 1..]
                .iter()
                .take_while(|word| word.len() == 3 && is_digits(word));
            let number = span_of(text, first, groups.last().unwrap_or(first));
            if self.value_kind == ValueKind::Weights
                && number.contains(' ')
                && is_grouped(number, ' ')
            {
                return Some(number);
            }
        }
        None
    }

    /// Rejects a row such as `a,45 000`, which has the form of this program's own output and
    /// would be read as the symbol `a,45` with the weight 0. No weight is printed as `000`.
    pub fn reject_split_weights(&self) -> Result<()> {
        match self.find_spaced_number() {
            Some(number) if self.sheet.is_own_format && has_padded_group(number) => {
                Err(self.spaced_number_error(number))
            }
            _ => Ok(()),
        }
    }

    /// Builds the error for a weight such as `45 000`.
    pub fn spaced_number_error(&self, number: &str) -> Error {
        let error = self
            .document
            .unexpected_error(number, "a weight without spaces");
        error.with_hint(spaced_number_hint(number))
    }

    /// Returns a hint if the pairs of a code are written backwards, as in `01: a, 001: b`.
    pub fn reversed_code_hint(&self) -> Option<String> {
        let row = self.sheet.rows().find(SheetRow::has_number)?;
        // A label may come first, as in `Code: 01=a, 001=b`.
        let start = row.cells.iter().position(|cell| !cell.is_word())?;
        let [code, symbol, next_code, _, ..] = &row.cells[start..] else {
            return None;
        };
        let is_reversed = self.value_kind == ValueKind::Codes
            && code.is_bits()
            && next_code.is_bits()
            && !symbol.is_number;
        let pair = quote(&format!("{}: {}", symbol.text, code.text));
        is_reversed.then(|| format!("the symbol comes first and its code second, as in {pair}"))
    }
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
