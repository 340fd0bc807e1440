//! Reads a table of symbols and their weights, such as `a 45\nb 13`, for `--input table`.

use super::find::{split_into_sheet, Table};
use super::headings::ValueKind;
use super::layout::ColumnSelection;
use super::layout::TableSearch;
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::error::{Result, Warning, WithWarnings};
use crate::tools::problem::Problem;
use crate::tools::read::document::Document;
use crate::tools::read::numbers::locale::NumberLocale;
use crate::tools::read::numbers::scale::ScaledWeights;
use crate::tools::read::unwrap::strip_wrappers;

/// Reads the table of weights in `document`. A `Total` row is checked against the sum, and is not
/// counted as a symbol.
pub fn read_table(
    document: &Document,
    requested: &ColumnSelection,
) -> Result<WithWarnings<Problem>> {
    document.reject_binary()?;
    let document = &*strip_wrappers(document);
    let sheet = &split_into_sheet(document, &document.text, MAX_SYMBOLS)?;
    let table = Table::find(TableSearch {
        document,
        sheet,
        value_kind: ValueKind::Weights,
        requested,
        is_answer: false,
    })?;
    table.require_rows()?;
    table.search.reject_split_weights()?;
    let values = table
        .pairs
        .iter()
        .chain(&table.totals)
        .map(|(_, cell)| cell.value());
    let locale = NumberLocale::detect(document, values.clone())?;
    let weights = ScaledWeights::parse_all(document, locale.comma, values.take(table.pairs.len()))?;
    let problem = weights.into_problem(table.alphabet()?);
    let blank_total = blank_total_warning(&table);
    let mut warnings = table.into_warnings();
    warnings.extend(blank_total);
    warnings.extend(locale.warning);
    Ok((problem, warnings))
}

/// Warns if the last row is read as the space but may be a total without a label, as
/// `|  | 100 |` may be below `| a | 60 |` and `| b | 40 |`.
fn blank_total_warning(table: &Table) -> Option<Warning> {
    let &(name, value) = table.pairs.last()?;
    let search = table.search;
    let is_unquoted_space = name.text == " " && name.quote.is_none();
    if !is_unquoted_space || !search.is_unlabelled_total(search.sheet.row_containing(value)) {
        return None;
    }
    let message = "is read as the weight of the space; if it is the total, remove its row";
    Some(search.document.warning_about(value.text, message))
}
