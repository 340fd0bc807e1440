//! Reads a table of symbols and their weights, such as `a 45\nb 13`, for `--input table`.

use super::find::{split_into_sheet, Table};
use super::headings::ValueKind;
use super::layout::ColumnSelection;
use super::layout::TableSearch;
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::error::{Result, WithWarnings};
use crate::tools::problem::Problem;
use crate::tools::read::document::Document;
use crate::tools::read::numbers::locale::detect_comma_meaning;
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
    let comma = detect_comma_meaning(document, values.clone())?;
    let weights = ScaledWeights::parse_all(document, comma, values.take(table.pairs.len()))?;
    let problem = weights.into_problem(table.alphabet()?);

    Ok((problem, table.into_warnings()?))
}
