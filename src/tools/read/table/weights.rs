//! `--input table`: symbols with their weights.

use super::cell::Cell;
use super::choose::Columns;
use super::find::{sheet_of, Table};
use super::headings::Values;
use super::layout::Pair;
use super::rules::RULES;
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::error::{Noted, Result};
use crate::tools::problem::Problem;
use crate::tools::read::document::Document;
use crate::tools::read::numbers::scale::ScaledWeights;
use crate::tools::read::numbers::spelling::Spelling;

/// Reads the table in `document`. A `Total` row is checked, not counted.
pub fn read_table(document: &Document, requested: &Columns) -> Result<Noted<Problem>> {
    document.refuse_binary()?;
    let sheet = sheet_of(document, &document.text, MAX_SYMBOLS, RULES)?;
    let mut table = Table::find(document, &sheet, Values::Weights, requested, RULES)?;
    table.require_rows()?;
    let values = table
        .pairs
        .iter()
        .chain(&table.totals)
        .map(|(_, value)| value.value());
    let spelling = Spelling::of(document, values.clone())?;
    let weights = ScaledWeights::of(document, spelling.comma, values.take(table.pairs.len()))?;
    let problem = weights.into_problem(table.alphabet()?);
    if let Some(name) = odd_symbol(&table) {
        let doubt = "does not look like the other symbols, but is counted as one";
        table.warnings.push(document.remark(name.text, doubt));
    }
    let mut warnings = table.into_warnings();
    warnings.extend(spelling.warning);
    Ok((problem, warnings))
}

/// The first name that is counted although it does not look like its neighbours.
fn odd_symbol<'s>(table: &Table<'s>) -> Option<&'s Cell<'s>> {
    let pairs = &table.pairs[..];
    // Of this program's own lists and of very long ones, only the ends can have been added to.
    let ends = [pairs[0], pairs[pairs.len() - 1]];
    let only_ends = table.search.sheet.is_printed || pairs.len() > 1000;
    let neighbour = pairs
        .iter()
        .find(|(name, _)| name.text.starts_with(char::is_alphanumeric));
    let is_suspect = |&&(name, value): &&Pair| match (name.text, neighbour) {
        // `: 7` among `a: 4` may have lost its leading space.
        (":" | "=" | "-", Some((_, other))) => other.is_tied() && !value.is_tied(),
        (" ", Some((other, _))) => name.quote.is_none() && other.is_word(),
        _ => table.usual.is_odd(name),
    };
    let &(name, _) = if only_ends { &ends } else { pairs }
        .iter()
        .find(is_suspect)?;
    // After A to Z, `AA` is in order.
    let has = |letter| {
        pairs
            .iter()
            .any(|(name, _)| name.text.as_bytes() == [letter])
    };
    (name.text.len() > 2 || !(b'A'..=b'Z').all(has)).then_some(name)
}
