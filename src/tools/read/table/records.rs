//! The shape in which each value has its label: `{"symbol": "A", "code": "0"}`, again and again.

use super::cell::{Cell, Joint};
use super::headings::{Values, SYMBOLS};
use super::layout::{Column, Layout, Search};
use crate::lab::error::Result;

const MOST_FIELDS: usize = 8;

/// The layout of a sheet of records; none for any other sheet.
pub fn records(search: Search) -> Result<Option<Layout>> {
    let Search {
        document,
        sheet,
        values,
    } = search;
    let all = sheet.cells();
    // A name for the whole may come first: `rows = [`.
    let is_field =
        |at: usize| at + 1 < all.len() && all[at].is_word() && all[at + 1].joint == Joint::Tie;
    let Some(start) = (0..3).find(|&at| is_field(at) && is_field(at + 2)) else {
        return Ok(None);
    };
    let cells = &all[start..];
    let again = (2..=MOST_FIELDS).find(|&fields| {
        cells
            .get(2 * fields)
            .map_or(true, |key| key.text == cells[0].text)
    });
    let Some(record) = again.and_then(|fields| cells.get(..2 * fields)) else {
        return Ok(None);
    };
    // `apple: 3, pear: 4` is two pairs, and no record.
    let has_symbol = |field: &[Cell]| matches!(field, [key, value] if !value.is_number || (value.quote.is_some() || cells.len() > record.len()) && SYMBOLS.found_in(key.text));
    let is_known = record
        .iter()
        .step_by(2)
        .any(|key| SYMBOLS.found_in(key.text));
    if sheet.is_printed
        || !record.chunks(2).any(has_symbol)
        || !(is_known || cells.len() > record.len())
        || !(0..record.len()).step_by(2).all(|at| is_field(start + at))
    {
        return Ok(None);
    }

    let mut columns = Vec::from_iter(record.iter().step_by(2).map(|key| Column {
        heading: key.text,
        cells: Vec::new(),
    }));
    let count = columns.len();
    for (field, index) in cells.chunks(2).zip((0..count).cycle()) {
        let column = &mut columns[index];
        // A whole answer has records of weights, and then of codes.
        let may_differ = values == Values::Answer && (index, count) == (1, 2);
        match field {
            [key, value] if key.text == column.heading || may_differ => column.cells.push(value),
            _ => {
                return Err(document
                    .unexpected(field[0].text, format!("'{}' and its value", column.heading)))
            }
        }
    }
    if let Some(short) = columns
        .iter()
        .find(|column| column.cells.len() < columns[0].cells.len())
    {
        return Err(document.ends_early("half a record", format!("its '{}'", short.heading)));
    }
    Ok(Some(Layout {
        columns,
        is_labelled: true,
        body: sheet.row_of(&cells[0])..sheet.row_count(),
        ..Layout::default()
    }))
}
