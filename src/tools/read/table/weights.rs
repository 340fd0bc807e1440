//! `--input table`: symbols with their weights.

use super::cell::Cell;
use super::choose::Columns;
use super::find::{sheet_of, Table};
use super::headings::{Values, TOTALS};
use super::layout::Search;
use super::margins::Pair;
use crate::tools::error::Noted;
use crate::tools::error::Result;
use crate::tools::problem::Problem;
use crate::tools::read::document::Document;
use crate::tools::read::numbers::scale::ScaledWeights;
use crate::tools::read::numbers::spelling::Spelling;

/// Reads the table in `document`. A `Total` row is checked, not counted.
pub fn read_table(document: &Document, requested: &Columns) -> Result<Noted<Problem>> {
    document.refuse_binary()?;
    let sheet = sheet_of(document, &document.text, 1)?;
    let mut table = Table::find(document, &sheet, Values::Weights, requested)?;
    if table.pairs.is_empty() {
        return Err(document.ends_early("no rows", "symbols with weights, such as A 15"));
    }
    let spelling = Spelling::of(document, table.pairs.iter().map(|(_, value)| value.value()))?;
    let scaled = |pairs: &[Pair]| -> Result<_> {
        let mut weights = ScaledWeights::new(spelling.comma);
        for (_, value) in pairs {
            weights.push(document, value.value())?;
        }
        Ok(weights)
    };
    if let Some(index) = possible_total(&table) {
        let row = table.pairs.remove(index);
        let others = scaled(&table.pairs)?;
        if !is_total(&mut table, index, row, &others)? {
            table.pairs.insert(index, row);
        }
    }
    let problem = scaled(&table.pairs)?.into_problem(table.alphabet()?);
    if let Some(name) = odd_symbol(&table) {
        let doubt = "does not look like the other symbols, but is counted as one";
        table.warnings.push(document.remark(name.text, doubt));
    }
    let mut warnings = table.into_warnings();
    warnings.extend(spelling.warning);
    Ok((problem, warnings))
}

/// Whether the row that stood at `index` is a total and no symbol. A wrong total is an error.
fn is_total<'s>(
    table: &mut Table<'s>,
    index: usize,
    (name, stated): Pair<'s>,
    others: &ScaledWeights,
) -> Result<bool> {
    let Search {
        document, sheet, ..
    } = table.search;
    let is_named = TOTALS.found_in(name.text);
    let stands_out = name.text.starts_with(char::is_uppercase) || table.margins.is_odd(name);
    // `Total bits` need not be the sum of the weights.
    let is_of_something = name.text.contains(' ') && !name.text.eq_ignore_ascii_case("grand total");
    if others.add_up_to(document, stated.value(), is_named)? {
        if !(is_named && stands_out) {
            let doubt =
                "is taken as the total, and not counted; if it is a symbol, put it in quotes";
            table.warnings.push(document.remark(name.text, doubt));
        }
        Ok(true)
    } else if is_named && is_of_something {
        table.margins.pass(sheet.row_with(name).line, true);
        Ok(true)
    } else if is_named && stands_out && index == table.pairs.len() {
        let found = format!("the total {}", stated.text);
        let expected = format!("{}, the sum of the other rows", others.sum());
        let error = document.place_of(stated.text).error(found, expected);
        Err(error.hint("mend or remove that row; if it is a symbol, put it alone in quotes"))
    } else {
        Ok(false)
    }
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
        _ => table.margins.is_odd(name),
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

/// The row that may be a total: one that says so, or else a last row that is unlike the others.
/// In a table of words, a lower-case "total" that is not the last is just another word.
fn possible_total(table: &Table) -> Option<usize> {
    let last = table.pairs.len().checked_sub(1).filter(|&last| last > 0)?;
    let says_so = |&index: &usize| {
        let name = table.pairs[index].0;
        let stands_out = index == last || name.text.starts_with(char::is_uppercase);
        stands_out && table.margins.is_plain(name) && name.text != "σ" && TOTALS.found_in(name.text)
    };
    let name = table.pairs[last].0;
    let is_unlike = last > 1
        && table.margins.is_odd(name)
        && name
            .text
            .starts_with(|c: char| c.is_alphabetic() && !c.is_lowercase());
    [last, last - 1, 0]
        .into_iter()
        .find(says_so)
        .or(is_unlike.then_some(last))
}
