//! Reads a table written as records, in which every value has a key:
//! `{"symbol": "A", "code": "0"}, {"symbol": "B", "code": "1"}`. Each key becomes a column.

use super::cell::{Cell, Separator};
use super::headings::{ValueKind, SYMBOLS};
use super::layout::{Column, Layout, TableSearch};
use crate::tools::error::Result;

/// The most fields that a record may have. Eight leave room for extras, such as a length and a
/// probability, beside the symbol and its value.
const MAX_FIELDS: usize = 8;

/// Returns the layout of a sheet of records, or `None` for any other sheet. Fails if a later record
/// does not have the keys of the first.
pub fn record_layout(search: TableSearch) -> Result<Option<Layout>> {
    let document = search.document;
    let sheet = search.sheet;
    if sheet.is_own_format {
        return Ok(None);
    }
    let Some((cells, fields)) = find_records(sheet.cells()) else {
        return Ok(None);
    };
    let mut columns =
        Vec::from_iter((0..fields).map(|field| Column::with_heading(cells[2 * field].text)));
    for (field, index) in cells.chunks(2).zip((0..fields).cycle()) {
        let Column { heading, cells } = &mut columns[index];
        // A text may list records of weights and then records of codes, so the second of two keys
        // may change.
        let may_differ = search.value_kind == ValueKind::Codes && (index, fields) == (1, 2);
        match field {
            [key, value] if key.text == *heading || may_differ => cells.push(value),
            _ => {
                let expected = format!("'{heading}' and its value");
                return Err(
                    search.add_format_help(document.unexpected_error(field[0].text, expected))
                );
            }
        }
    }
    let is_short = |column: &&Column| column.cells.len() < columns[0].cells.len();
    if let Some(short) = columns.iter().find(is_short) {
        return Err(document.error_at_end("half a record", format!("its '{}'", short.heading)));
    }
    Ok(Some(Layout {
        columns,
        is_from_records: true,
        body: sheet.row_index_of(&cells[0])..sheet.row_count(),
        ..Layout::default()
    }))
}

/// Returns the cells from the first record on, and the number of fields in a record. A record ends
/// where its first key appears again.
fn find_records<'s>(all_cells: &'s [Cell<'s>]) -> Option<(&'s [Cell<'s>], usize)> {
    let is_field = |index: usize| {
        index + 1 < all_cells.len()
            && all_cells[index].is_word()
            && all_cells[index + 1].separator == Separator::KeyValue
    };
    // Up to two cells may come first to name the whole list, as in `let rows = [`.
    let start = (0..3).find(|&index| is_field(index) && is_field(index + 2))?;
    let cells = &all_cells[start..];
    let begins_record = |index: usize| {
        cells
            .get(index)
            .map_or(true, |key| key.text == cells[0].text)
    };
    let fields = (2..=MAX_FIELDS).find(|&fields| begins_record(2 * fields))?;
    let record = cells.get(..2 * fields)?;

    let is_repeated = cells.len() > record.len();
    let is_known = |field: &[Cell]| SYMBOLS.matches_word_in(field[0].text);
    // One field must hold a symbol: `apple: 3, pear: 4` is two pairs and not a record.
    let holds_symbol = |field: &[Cell]| {
        !field[1].is_number || (is_known(field) && (field[1].quote.is_some() || is_repeated))
    };
    let are_all_fields = (0..fields).all(|field| is_field(start + 2 * field));
    let has_symbol = record.chunks(2).any(holds_symbol);
    // A single record needs a key such as `symbol` to show that it is one.
    let is_confirmed = is_repeated || record.chunks(2).any(is_known);
    let fits = are_all_fields && has_symbol && is_confirmed;
    fits.then_some((cells, fields))
}
