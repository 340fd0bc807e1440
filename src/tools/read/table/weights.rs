//! `--input table`: symbols with their weights.

use super::choose::Columns;
use super::find::{sheet_of, Table};
use super::headings::{Values, TOTALS};
use super::margins::Pair;
use crate::lab::error::Result;
use crate::tools::problem::Problem;
use crate::tools::read::document::Document;
use crate::tools::read::numbers::scale::ScaledWeights;
use crate::tools::read::numbers::spelling::Spelling;
use crate::tools::read::Noted;

/// Reads the table in `document`. A `Total` row is checked, not counted.
pub fn read_table(document: &Document, wish: &Columns) -> Result<Noted<Problem>> {
    document.refuse_binary()?;
    let sheet = sheet_of(document, &document.text, 1)?;
    let mut table = Table::find(document, &sheet, Values::Weights, wish)?;
    if table.pairs.is_empty() {
        return Err(document.ends_early("no rows", "symbols with weights, such as A 15"));
    }
    let spelling = Spelling::of(document, table.pairs.iter().map(|(_, value)| value.value()))?;
    let scaled = |pairs: &[Pair]| {
        let mut weights = ScaledWeights::new(spelling.comma);
        pairs
            .iter()
            .try_for_each(|(_, value)| weights.push(document, value.value()))
            .map(|()| weights)
    };

    if let Some(index) = possible_total(&table) {
        let (name, stated) = table.pairs.remove(index);
        let others = scaled(&table.pairs)?;
        let is_named = TOTALS.found_in(name.text);
        let is_sum = others.add_up_to(document, stated.value(), is_named)?;
        let is_capital = name.text.starts_with(char::is_uppercase);
        if is_sum && is_named && (is_capital || table.margins.is_odd(name)) {
            // That is what a total should be.
        } else if is_sum {
            table.warnings.push(document.remark(
                name.text,
                "is taken as the total, and not counted; if it is a symbol, put it in quotes",
            ));
        } else if is_named
            && name.text.contains(' ')
            && !name.text.eq_ignore_ascii_case("grand total")
        {
            table.margins.pass(sheet.row(sheet.row_of(name)).line, true);
        } else if is_named
            && index == table.pairs.len()
            && (is_capital || table.margins.is_odd(name))
        {
            let expected = format!("{}, the sum of the other rows", others.sum());
            let error = document
                .place_of(stated.text)
                .error(format!("the total {}", stated.text), expected);
            return Err(
                error.hint("mend or remove that row; if it is a symbol, put it alone in quotes")
            );
        } else {
            table.pairs.insert(index, (name, stated));
        }
    }
    let problem = scaled(&table.pairs)?.into_problem(table.alphabet()?);

    // Of this program's own lists, only the ends can have been added to.
    let ends = [table.pairs[0], table.pairs[table.pairs.len() - 1]];
    let has_all_letters = || {
        ('A'..='Z').all(|letter| {
            table
                .pairs
                .iter()
                .any(|(name, _)| name.text.starts_with(letter) && name.is_single())
        })
    };
    let suspects = if sheet.is_printed || table.pairs.len() > 1000 {
        &ends
    } else {
        &table.pairs[..]
    };
    let neighbour = table
        .pairs
        .iter()
        .find(|(name, _)| name.text.starts_with(char::is_alphanumeric));
    let is_suspect = |&&(name, value): &&Pair| {
        // `: 7` among `a: 4` may have lost its leading space.
        let lacks_joint = matches!(name.text, ":" | "=" | "-")
            && neighbour.is_some_and(|(_, other)| other.is_tied() && !value.is_tied());
        let is_stray_blank = name.text == " "
            && name.quote.is_none()
            && neighbour.is_some_and(|(other, _)| other.is_word());
        lacks_joint || is_stray_blank || table.margins.is_odd(name)
    };
    if let Some((name, _)) = suspects
        .iter()
        .find(is_suspect)
        .filter(|(name, _)| name.text.len() > 2 || !has_all_letters())
    {
        table.warnings.push(document.remark(
            name.text,
            "does not look like the other symbols, but is counted as one",
        ));
    }
    Ok((
        problem,
        table
            .into_warnings()
            .into_iter()
            .chain(spelling.warning)
            .collect(),
    ))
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
