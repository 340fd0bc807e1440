//! The shape in which each value has its label: `{"symbol": "A", "code": "0"}`, again and again.

use super::cell::{Cell, Separator};
use super::headings::{ValueKind, SYMBOLS};
use super::layout::{Column, Layout, TableSearch};
use crate::tools::error::Result;

const MOST_FIELDS: usize = 8;

/// The layout of a sheet of records; none for any other sheet.
pub fn records(search: TableSearch) -> Result<Option<Layout>> {
    let document = search.document;
    let sheet = search.sheet;
    if sheet.is_printed {
        return Ok(None);
    }
    let Some((cells, fields)) = find_records(sheet.cells()) else {
        return Ok(None);
    };
    let mut columns =
        Vec::from_iter((0..fields).map(|field| Column::headed(cells[2 * field].text)));
    for (field, index) in cells.chunks(2).zip((0..fields).cycle()) {
        let Column { heading, cells } = &mut columns[index];
        // Records of weights may come before those of codes.
        let may_differ = search.values == ValueKind::Codes && (index, fields) == (1, 2);
        match field {
            [key, value] if key.text == *heading || may_differ => cells.push(value),
            _ => {
                let expected = format!("'{heading}' and its value");
                return Err(search.refusal(document.unexpected(field[0].text, expected)));
            }
        }
    }
    let is_short = |column: &&Column| column.cells.len() < columns[0].cells.len();
    if let Some(short) = columns.iter().find(is_short) {
        return Err(document.ends_early("half a record", format!("its '{}'", short.heading)));
    }
    Ok(Some(Layout {
        columns,
        is_labelled: true,
        body: sheet.row_of(&cells[0])..sheet.row_count(),
        ..Layout::default()
    }))
}

/// The cells from the first record on, and how many fields it has.
fn find_records<'s>(all: &'s [Cell<'s>]) -> Option<(&'s [Cell<'s>], usize)> {
    let is_field = |at: usize| {
        at + 1 < all.len() && all[at].is_word() && all[at + 1].gap == Separator::KeyValue
    };
    // A name for the whole may come first: `rows = [`.
    let start = (0..3).find(|&at| is_field(at) && is_field(at + 2))?;
    let cells = &all[start..];
    let begins_record = |at: usize| cells.get(at).map_or(true, |key| key.text == cells[0].text);
    let fields = (2..=MOST_FIELDS).find(|&fields| begins_record(2 * fields))?;
    let record = cells.get(..2 * fields)?;

    let is_repeated = cells.len() > record.len();
    let is_known = |field: &[Cell]| SYMBOLS.found_in(field[0].text);
    // `apple: 3, pear: 4` is two pairs, and no record.
    let holds_symbol = |field: &[Cell]| {
        !field[1].is_number || (is_known(field) && (field[1].quote.is_some() || is_repeated))
    };
    let fits = (0..fields).all(|field| is_field(start + 2 * field))
        && record.chunks(2).any(holds_symbol)
        && (is_repeated || record.chunks(2).any(is_known));
    fits.then_some((cells, fields))
}
