//! Reads an answer that names its symbols, with rows such as `A: 01`.
//!
//! The table reader finds the rows among whatever else the program printed, and this file converts
//! them to an [`Answer`]. Malformed rows are kept, so that they can be reported as mistakes.

use std::collections::HashMap;

use super::entries::{Answer, AnswerEntry, EntryOwner, SymbolIndex};
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::error::{Result, WithWarnings};
use crate::tools::read::document::Document;
use crate::tools::read::table::cell::Cell;
use crate::tools::read::table::codes::is_bit;
use crate::tools::read::table::find::{split_into_sheet, Table};
use crate::tools::read::table::headings::ValueKind;
use crate::tools::read::table::layout::{Column, ColumnSelection, TableSearch};
use crate::tools::read::table::rules::is_attempted_row;
use crate::tools::read::table::sheet::SheetRow;

/// Reads the answer in `text`, which must be a slice of `document`. An error means that the layout
/// was not understood, not that the answer is wrong.
pub fn read_named_values<'a>(
    document: &'a Document,
    text: &'a str,
    names: &SymbolIndex,
    requested: &ColumnSelection,
) -> Result<WithWarnings<Answer<'a>>> {
    // Each symbol may have two rows: one for its frequency and one for its codeword.
    let sheet = &split_into_sheet(document, text, 2 * MAX_SYMBOLS)?;
    let table = Table::find(TableSearch {
        document,
        sheet,
        value_kind: ValueKind::Codes,
        requested,
        is_answer: true,
    })?;
    let mut reader = NamedAnswerReader {
        document,
        names,
        answer: Answer::default(),
    };
    reader.add_pairs(&table)?;
    let left_out: Vec<SheetRow> = match table.pairs[..] {
        [] => sheet.rows().collect(),
        _ => table.skipped_lines.iter().map(|&(row, _)| row).collect(),
    };
    reader.add_left_out_rows(&left_out);
    match find_misread_row(&reader.answer, &table, &left_out, names) {
        Some(row) => Err(table.search.row_error(row)),
        None => Ok((reader.answer, table.warnings)),
    }
}

/// Builds an [`Answer`] from the rows of a table.
struct NamedAnswerReader<'a, 'n, 'p> {
    document: &'a Document,
    names: &'n SymbolIndex<'p>,
    answer: Answer<'a>,
}

impl<'a> NamedAnswerReader<'a, '_, '_> {
    /// Returns the same slice as `part`, but with the lifetime of the document, so that it can
    /// outlive the table.
    fn reborrow(&self, part: &str) -> &'a str {
        &self.document.text[self.document.offset_of(part)..][..part.len()]
    }

    /// Builds the entry for `name`. A missing value becomes an empty slice at the start of
    /// `name_cell`, so that it still has a position in the document.
    fn make_entry(&self, name: &[u8], name_cell: &Cell, value: Option<&Cell>) -> AnswerEntry<'a> {
        let value = match value {
            Some(cell) if cell.is_filled() => cell.value(),
            _ => &name_cell.text[..0],
        };
        AnswerEntry {
            owner: self.names.look_up_row_name(name),
            value: self.reborrow(value),
        }
    }

    /// Adds an entry for each name and value in `table`, along with its frequency column if it has
    /// one.
    fn add_pairs<'s>(&mut self, table: &Table<'s>) -> Result<()> {
        let sheet = table.search.sheet;
        // Count the names that look unlike the other symbols. One that occurs once is a footer, as
        // in `Cost: 83`. One that recurs is probably a label for the inner nodes of the tree.
        let mut words = HashMap::<&str, usize>::new();
        for (name, _) in table
            .pairs
            .iter()
            .filter(|(name, _)| table.usual_name.is_odd(name))
        {
            *words.entry(name.text).or_default() += 1;
        }
        let beside = find_frequency_column(table);
        let mut frequencies = Vec::new();
        for (index, &(name, value)) in table.pairs.iter().enumerate() {
            if !name.is_filled() {
                return Err(table.incomplete_pair_error((name, value)));
            } else if words.get(name.text) == Some(&1) && self.names.is_prose(name.text) {
                self.answer
                    .skipped_lines
                    .push(self.reborrow(sheet.row_containing(name).line.trim()));
                continue;
            }
            self.answer
                .last_list
                .push(self.make_entry(&table.name(name), name, Some(value)));
            if let Some(column) = beside {
                frequencies.push(self.make_entry(
                    &table.name(name),
                    name,
                    Some(column.cells[index]),
                ));
            }
        }
        self.answer.frequency_column =
            beside.map(|column| (frequencies, ValueKind::Weights.score(column.heading) > 0));
        Ok(())
    }

    /// Handles the `rows` that the table reader left out. A row that names a symbol but has a
    /// malformed or missing value becomes an entry, in document order. The others are recorded as
    /// skipped.
    fn add_left_out_rows(&mut self, rows: &[SheetRow]) {
        let count = self.answer.last_list.len();
        for &row in rows {
            let first = &row.cells[0];
            if is_attempted_row(row) {
                self.answer
                    .last_list
                    .push(self.make_entry(&first.name(), first, row.cells.get(1)));
            } else {
                self.answer
                    .skipped_lines
                    .push(self.reborrow(row.line.trim()));
            }
        }
        if self.answer.last_list.len() > count {
            self.answer
                .last_list
                .sort_by_key(|entry| entry.value.as_ptr());
            // The frequency column no longer lines up with the entries.
            self.answer.frequency_column = None;
        }
    }
}

/// Finds a row which shows that the layout was misread, so that the student is not blamed for a
/// missing codeword.
///
/// Such a row contains both a string of bits and the name of a symbol that has no entry. Only the
/// rows that were left out are searched, unless no symbol has an entry at all.
fn find_misread_row<'s>(
    answer: &Answer,
    table: &Table<'s>,
    left_out: &[SheetRow<'s>],
    names: &SymbolIndex,
) -> Option<SheetRow<'s>> {
    let mut is_listed = vec![false; names.problem.symbol_count()];
    for symbol in answer.last_list.iter().filter_map(AnswerEntry::symbol) {
        is_listed[symbol.index()] = true;
    }
    let mut rows = Vec::from_iter(
        left_out
            .iter()
            .copied()
            .filter(|&row| !is_attempted_row(row)),
    );
    if !is_listed.contains(&true) {
        rows.extend(table.search.sheet.rows());
    }
    let is_missing = |word: &str| matches!(names.look_up(word.as_bytes()), EntryOwner::Symbol(symbol) if !is_listed[symbol.index()]);
    rows.into_iter().find(|row| {
        let mut words = row
            .line
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty());
        words.clone().any(is_missing) && words.any(|word| word.chars().all(is_bit))
    })
}

/// Returns the extra column that most likely holds frequencies, judging by the headings and
/// preferring the leftmost. A column with a neutral heading is ruled out if its values are the
/// lengths of the codewords.
fn find_frequency_column<'t, 's>(table: &'t Table<'s>) -> Option<&'t Column<'s>> {
    let score = |column: &&Column| ValueKind::Weights.score(column.heading);
    let holds_lengths = |column: &Column| {
        let mut rows = column.cells.iter().zip(&table.pairs);
        rows.all(|(cell, (_, code))| cell.text.parse() == Ok(code.value().len()))
    };
    let may_be =
        |column: &&Column| score(column) > 0 || (score(column) == 0 && !holds_lengths(column));
    table
        .other_columns
        .iter()
        .filter(may_be)
        .rev()
        .max_by_key(score)
}
