//! An answer that names its symbols: a table, among whatever else a program prints.

use std::collections::HashMap;

use super::entries::{Answer, Entry, Names, Owner};
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::error::{Noted, Result};
use crate::tools::read::document::Document;
use crate::tools::read::table::cell::Cell;
use crate::tools::read::table::choose::Columns;
use crate::tools::read::table::find::{sheet_of, Table};
use crate::tools::read::table::headings::{is_header, Values};
use crate::tools::read::table::layout::Column;
use crate::tools::read::table::roles::Role;
use crate::tools::read::table::rules::{Rule, Step, RULES};
use crate::tools::read::table::sheet::Row;

/// These come before a table's own rules. A wrong row must be judged, and never passed over.
#[rustfmt::skip]
const ANSWER_RULES: [Rule; 5] = [
    ("words, or an attempt", Step::Outside(Role::Remark, |line| line.row().filled()[0].is_word() || is_attempt(line.row()))),
    ("a sentence", Step::AtEnd(Role::Remark, |line| line.is_odd() && !line.pairs[0].1.is_number && line.row().cells.len() > 2)),
    ("a count or an empty total", Step::AtEnd(Role::Remark, |line| line.is_empty_total() || (line.pairs[0].1.is_word() && line.counts_the_rows()))),
    ("any other row", Step::AtEnd(Role::Row, |_| true)),
    ("words before a known symbol", Step::Name(|_, pairs| pairs.iter().all(|(name, _)| name.text.contains(' ')).then_some((0, 0)))),
];

/// A student's row with a broken value or none is judged like the others.
fn is_attempt(row: Row) -> bool {
    let (name, rest) = (row.cells[0], &row.cells[1..]);
    let is_prose = |cell: &Cell| cell.text.len() > 2 && !cell.text.contains(['0', '1']);
    let is_short = rest.len() < 2 && !rest.iter().any(is_prose);
    name.is_single() && !name.is_number && is_short && !is_header(&row.filled())
}

/// Reads `text`, a part of `document`. An error means that its layout could not be read.
pub fn named_values<'a>(
    document: &'a Document,
    text: &'a str,
    names: &Names,
    requested: &Columns,
) -> Result<Noted<Answer<'a>>> {
    let rules = [&ANSWER_RULES, RULES].concat();
    let sheet = sheet_of(document, text, 2 * MAX_SYMBOLS, &rules)?;
    let table = Table::find(document, &sheet, Values::Codes, requested, &rules)?;
    // The table borrows from the sheet, but its text is the document's.
    let own = |part: &str| &document.text[document.offset_of(part)..][..part.len()];
    let entry = |name: &[u8], place: &Cell, value: Option<&Cell>| Entry {
        owner: names.owner_of_row(name),
        value: value
            .filter(|it| it.is_filled())
            .map_or(&own(place.text)[..0], |it| own(it.value())),
    };
    // A word that stands once is a footer, as in `Cost: 83`; one that recurs names inner nodes.
    let mut words = HashMap::<_, usize>::new();
    for (name, _) in table
        .pairs
        .iter()
        .filter(|(name, _)| table.usual.is_odd(name))
    {
        *words.entry(name.text).or_default() += 1;
    }
    let (mut answer, mut frequencies) = (Answer::default(), Vec::new());
    let mut beside = frequency_column(&table);
    for (index, &(name, value)) in table.pairs.iter().enumerate() {
        if !name.is_filled() {
            let placed = if value.is_filled() {
                value
            } else {
                &sheet.cells()[0]
            };
            return Err(table.search.broken_at(placed));
        } else if words.get(name.text) == Some(&1) && names.is_prose(name.text) {
            answer
                .passed_over
                .push(own(sheet.row_with(name).line).trim());
        } else {
            answer
                .last_list
                .push(entry(&table.name(name), name, Some(value)));
            frequencies
                .extend(beside.map(|it| entry(&table.name(name), name, Some(it.cells[index]))));
        }
    }
    let left_out: Vec<Row> = match table.pairs[..] {
        [] => sheet.rows().collect(),
        _ => table.passed_over.iter().map(|&(row, _)| row).collect(),
    };
    for &row in &left_out {
        if is_attempt(row) {
            answer
                .last_list
                .push(entry(&row.cells[0].name(), &row.cells[0], row.cells.get(1)));
            beside = None;
        } else {
            answer.passed_over.push(own(row.line).trim());
        }
    }
    if left_out.iter().any(|&row| is_attempt(row)) {
        answer.last_list.sort_by_key(|entry| entry.value.as_ptr());
    }
    if let Some(row) = unread_row(&answer, &table, &left_out, names) {
        return Err(table.search.broken(row));
    }
    answer.beside = beside.map(|column| (frequencies, Values::Weights.score(column.heading) > 0));
    Ok((answer, table.warnings))
}

/// A row that shows `answer` to be misread: it holds bits and the name of a symbol that has no
/// code, and it was left out, or no row at all was found to be a symbol's.
fn unread_row<'s>(
    answer: &Answer,
    table: &Table<'s>,
    left_out: &[Row<'s>],
    names: &Names,
) -> Option<Row<'s>> {
    let mut is_listed = vec![false; names.problem.weights.len()];
    for entry in &answer.last_list {
        if let Owner::Symbol(symbol) = entry.owner {
            is_listed[symbol.index()] = true;
        }
    }
    let holds_missing_code = |row: &Row| {
        let words = || {
            row.line
                .split(|c: char| !c.is_alphanumeric())
                .filter(|it| !it.is_empty())
        };
        let is_missing = |word: &str| matches!(names.owner(word.as_bytes()), Owner::Symbol(it) if !is_listed[it.index()]);
        words().any(is_missing) && words().any(|word| word.chars().all(|c| "01".contains(c)))
    };
    let rows = left_out.iter().copied().filter(|&row| !is_attempt(row));
    let is_misread = !is_listed.contains(&true);
    let all = table.search.sheet.rows().filter(|_| is_misread);
    rows.chain(all).find(holds_missing_code)
}

/// The column beside the codes that is most likely their frequencies, and not their lengths.
fn frequency_column<'t, 's>(table: &'t Table<'s>) -> Option<&'t Column<'s>> {
    let score = |column: &&Column| Values::Weights.score(column.heading);
    let holds_lengths = |column: &Column| {
        let mut rows = column.cells.iter().zip(&table.pairs);
        rows.all(|(cell, (_, code))| cell.text.parse() == Ok(code.value().len()))
    };
    let may_be =
        |column: &&Column| score(column) > 0 || (score(column) == 0 && !holds_lengths(column));
    table.others.iter().filter(may_be).rev().max_by_key(score)
}
