//! Rejects a reading of a table that leaves out most of its values. This catches a heuristic that
//! has matched only a small part of the text.

use std::collections::HashSet;

use super::cell::Cell;
use super::headings::ValueKind;
use super::layout::{Layout, TableSearch};
use super::line_roles::UsualName;
use super::sheet::SheetRow;
use crate::tools::error::Result;
use crate::tools::phrasing::format_count;

/// A value that is in no column of the layout.
pub struct UnreadValue<'s> {
    /// The row that contains the value.
    row: SheetRow<'s>,
    /// Whether it follows a word, as the number of a title such as `Lab 5` does.
    follows_word: bool,
}

/// Returns the values that are in no column of `layout`. A number that begins its line is not
/// counted, since it usually numbers a row or an exercise.
pub fn unread_values<'s>(search: TableSearch<'s>, layout: &Layout<'s>) -> Vec<UnreadValue<'s>> {
    let is_value = |cell: &Cell| match search.value_kind {
        ValueKind::Weights => cell.is_number,
        _ => cell.is_bits(),
    };
    let in_columns = layout.columns.iter().flat_map(|column| &column.cells);
    let value_count = search
        .sheet
        .cells()
        .iter()
        .filter(|cell| is_value(cell))
        .count();
    // Most tables leave nothing out, and a large one should not pay for the set below.
    if in_columns.clone().filter(|cell| is_value(cell)).count() == value_count {
        return Vec::new();
    }
    let read: HashSet<_> = in_columns.map(|cell| cell.text.as_ptr()).collect();
    let mut unread = Vec::new();
    for row in search.sheet.rows() {
        for (previous, cell) in row.cells.iter().zip(row.cells.iter().skip(1)) {
            if is_value(cell) && !read.contains(&cell.text.as_ptr()) {
                let follows_word = previous.is_word();
                unread.push(UnreadValue { row, follows_word });
            }
        }
    }
    unread
}

/// Returns an error if more values are `unread` than were `kept`, as in
/// `W[a]=4, W[b]=2, W[c]=1`, where only the end of the line looks like a pair. Beside
/// symbols that are letters, a number after a word is taken for part of a title.
pub fn reject_partial_reading(
    search: TableSearch,
    mut unread: Vec<UnreadValue>,
    kept: usize,
    usual_name: UsualName,
) -> Result<()> {
    if usual_name.is_short() {
        unread.retain(|value| !value.follows_word);
    }
    if unread.len() <= kept {
        return Ok(());
    }
    let noun = search.value_kind.noun();
    let found = format!(
        "{} whose symbols cannot be made out",
        format_count(unread.len(), noun)
    );
    let location = search.document.location_of(unread[0].row.line.trim());
    Err(search.add_format_help(location.error(
        found,
        format!("only a plain symbol before each {noun}, such as A and not Pr[A]"),
    )))
}
