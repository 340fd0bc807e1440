//! The shape that runs across: a list of symbols and one or more lists of values, perhaps wrapped.

use super::cell::{Cell, Joint};
use super::headings::{is_variable, names_values, CHARACTER_NAMES, SYMBOLS};
use super::layout::{Column, Layout, Search};
use super::sheet::Row;
use crate::lab::error::Result;
use crate::tools::print::counted;
use crate::tools::read::tokens::spanning;

/// A row as a label, which may be empty, and a list.
struct List<'s> {
    line: &'s str,
    label: &'s str,
    cells: Vec<&'s Cell<'s>>,
}

impl<'s> List<'s> {
    fn new(row: Row<'s>, mut cells: Vec<&'s Cell<'s>>, label_length: usize) -> Self {
        let label = Vec::from_iter(cells.drain(..label_length));
        let label = label.first().zip(label.last()).map_or("", |(first, last)| {
            spanning(row.line, first.text, last.text)
        });
        Self {
            line: row.line,
            label,
            cells,
        }
    }

    /// `row` as two or more numbers, if it is that.
    fn of_values(row: Row<'s>) -> Option<Self> {
        let [.., before, last] = row.cells else {
            return None;
        };
        if !before.is_number || !last.is_number || last.is_tied() {
            return None;
        }
        let cells = row.filled();
        let start = cells
            .iter()
            .rposition(|cell| !cell.is_number)
            .map_or(0, |word| word + 1);
        let start = opening(&cells).map_or(start, |tied| tied.max(start));
        // `int f[6] = {` may hold a number, but `a 1 b 2 3` has no label.
        let is_label = cells[start].is_tied() || cells[..start].iter().all(|cell| !cell.is_number);
        (is_label && cells.len() > start + 1).then(|| Self::new(row, cells, start))
    }

    /// `row` as the symbols for `values`. Their numbers may differ.
    fn of_symbols(row: Row<'s>, values: &Self) -> Self {
        let cells = row.filled();
        let is_label = |cell: &&&Cell| {
            cell.is_word() && cell.quote.is_none() && !CHARACTER_NAMES.found_in(cell.text)
        };
        let words = cells.iter().take_while(is_label).count();
        let spare = cells.len().saturating_sub(values.cells.len());
        let is_labelled = !values.label.is_empty();
        let label_length = match opening(&cells) {
            Some(tied) => tied,
            None if words > 0
                && words < cells.len()
                && cells[words..].iter().all(|cell| !cell.is_word())
                && (spare > 0 || is_labelled) =>
            {
                words
            }
            None if is_labelled
                && (words > 0
                    || (is_variable(cells[0].text, "xs")
                        && (is_variable(values.label, "pfw") || names_values(values.label)))) =>
            {
                usize::from(spare > 0 || SYMBOLS.found_in(cells[0].text))
            }
            None => 0,
        };
        Self::new(row, cells, label_length)
    }
}

/// Where a list begins that is tied to its label: `S = {a, b}`, `Counts: 1 2`.
fn opening(cells: &[&Cell]) -> Option<usize> {
    let last_tie = cells.iter().rposition(|cell| cell.is_tied())?;
    // Not the `in` of `Frequency (in thousands) 1 2`.
    let is_open = cells[last_tie + 1..]
        .iter()
        .all(|cell| cell.joint != Joint::Close);
    (is_open && last_tie + 1 < cells.len()).then_some(last_tie)
}

/// Whether `top` over `lists` reads across, and not as a header over rows.
fn reads_across(top: Row, symbols: &List, lists: &[List]) -> bool {
    let has_heading = symbols
        .cells
        .iter()
        .any(|cell| cell.is_word() && names_values(cell.text));
    let are_short = symbols
        .cells
        .iter()
        .all(|cell| cell.is_single() || cell.quote.is_some());
    let is_one_letter = |list: &List| list.label.chars().count() == 1;
    let is_formula = |list: &List| {
        is_variable(list.label, "pfw")
            && match top.has_number() {
                true => lists.len() == 1 && !symbols.label.is_empty(),
                false => lists.len() == 1 || are_short,
            }
    };
    let is_known = |list: &List| names_values(list.label) || is_formula(list);
    match lists {
        _ if symbols.cells.len() < 2 => false,
        _ if lists.iter().any(is_known) => {
            !has_heading || symbols.cells.len() > 3 || lists.len() == 1
        }
        [only] if top.has_number() => {
            only.label.is_empty() && only.cells.len() > 2
                || !only.label.is_empty() && SYMBOLS.found_in(symbols.label)
        }
        _ if has_heading || top.has_number() => false,
        [only] => !is_one_letter(only) || only.cells[0].is_tied(),
        _ => are_short && symbols.cells.len() > 2 && !lists.iter().any(is_one_letter),
    }
}

/// The layout of a sheet that runs across; none for any other sheet.
pub fn across(search: Search) -> Result<Option<Layout>> {
    let sheet = search.sheet;
    let lists_from = |start: usize| {
        Vec::from_iter(
            sheet
                .rows_in(start..sheet.row_count())
                .map_while(List::of_values)
                .take(12),
        )
    };
    let Some(first) = sheet
        .rows()
        .take(12)
        .position(|row| List::of_values(row).is_some())
        .filter(|_| !sheet.is_printed)
    else {
        return Ok(None);
    };
    // The symbols stand above the first list, or are it, or follow it as the only other row.
    let (mut layout, below) = (
        Layout::default(),
        (first == 0 && sheet.row_count() == 2).then_some((1, 0)),
    );
    let tops = first
        .checked_sub(1)
        .map(|top| (top, first))
        .into_iter()
        .chain([(first, first + 1)])
        .chain(below);
    let block = |(top, start): (usize, usize)| {
        let lists = Some(lists_from(start)).filter(|lists| (1..12).contains(&lists.len()))?;
        let symbols = List::of_symbols(sheet.row(top), &lists[0]);
        let end = (start + lists.len()).max(top + 1);
        let is_near = symbols.cells.len().abs_diff(lists[0].cells.len()) < 2
            || symbols.cells.iter().all(|cell| !cell.is_word());
        (is_near && reads_across(sheet.row(top), &symbols, &lists))
            .then(|| (top.min(start)..end, symbols, lists))
    };
    // A title can pass for symbols, and then the two lists below it pass for their values.
    let fits = |(_, symbols, lists): &(_, List, Vec<List>)| {
        symbols.cells.len() == lists[0].cells.len() && !SYMBOLS.found_in(lists[0].label)
    };
    let mut next = tops
        .clone()
        .filter_map(block)
        .find(fits)
        .or_else(|| tops.clone().find_map(block));
    let Some((rows, ..)) = &next else {
        return Ok(None);
    };
    layout.body = rows.clone();
    while let Some((rows, symbols, lists)) = next {
        let count = symbols.cells.len();
        if let Some(list) = lists.iter().find(|list| list.cells.len() != count) {
            let place = search.document.place_of(list.line.trim_start());
            return Err(place.error(
                counted(list.cells.len(), search.values.noun()),
                format!("{count}, one for each symbol"),
            ));
        }
        // Among words, an unknown label may be a symbol whose value is broken.
        let is_doubtful = |list: &List| {
            !list.label.is_empty()
                && !list.cells[0].is_tied()
                && !names_values(list.label)
                && !is_variable(list.label, "pfw")
        };
        if !SYMBOLS.found_in(symbols.label)
            && is_doubtful(&lists[0])
            && (!symbols.label.is_empty() && symbols.cells.iter().any(|cell| cell.is_word())
                || lists[0].label.contains(char::is_numeric))
        {
            layout.warnings.push(
                search
                    .document
                    .remark(lists[0].label, "is taken as a label, not as a value"),
            );
        }
        if layout.columns.is_empty() {
            layout.columns.resize_with(1 + lists.len(), Column::default);
        } else if layout.columns.len() != 1 + lists.len() {
            return Err(search.broken(sheet.row(rows.end - 1)));
        }
        for (column, list) in layout
            .columns
            .iter_mut()
            .zip([symbols].into_iter().chain(lists))
        {
            column.heading = if column.cells.is_empty() {
                list.label
            } else {
                column.heading
            };
            column.cells.extend(list.cells);
        }
        layout.body.end = rows.end;
        next = block((rows.end, rows.end + 1)).or_else(|| last_column(search, rows.end));
    }
    layout.is_paired = layout.columns.len() == 2;
    Ok(Some(layout))
}

/// The end of a wrapped table, where one symbol is left over one value.
fn last_column(search: Search, top: usize) -> Option<(std::ops::Range<usize>, List, Vec<List>)> {
    let list = |index| {
        let row = search.sheet.row(index);
        List::new(row, row.filled(), row.filled().len() - 1)
    };
    let rows = (top + 2 == search.sheet.row_count()).then(|| (list(top), list(top + 1)));
    let (symbol, value) = rows.filter(|(symbol, value)| {
        !symbol.cells[0].is_number
            && value.cells[0].is_number
            && (symbol.label.is_empty() == value.label.is_empty())
            && (symbol.label.is_empty() || SYMBOLS.found_in(symbol.label))
    })?;
    Some((top..top + 2, symbol, vec![value]))
}
