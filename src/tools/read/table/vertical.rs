//! The shapes that run down the page: a grid with a symbol to a row, or rows of pairs.

use super::cell::{Cell, Separator};
use super::headings::{is_header, names_values, ValueKind, SYMBOLS};
use super::layout::{Column, ColumnSelection, Layout, TableSearch};
use super::line_roles::below_titles;
use super::pairs::pairs_of;
use super::sheet::SheetRow;
use crate::tools::read::slices::spanning;

/// No grid is wider, but a row of pairs may be.
const WIDEST: usize = 64;

/// In bytes. A heading is read again for each word that joins it.
const LONGEST_HEADING: usize = 200;

/// What stands in a short row's last columns.
static EMPTY: Cell = Cell {
    text: "",
    quote: None,
    gap: Separator::Comma,
    is_number: false,
};

/// The layout of the shape that fits more rows.
pub fn down(search: TableSearch) -> Layout {
    let sheet = search.sheet;
    let start = below_titles(sheet);
    let end = sheet.row_count();
    let numbered = || sheet.rows_in(start..end).filter(SheetRow::has_number);
    let mut rows_of_width = [0; WIDEST + 1];
    for row in numbered().filter(|row| row.cells.len() <= WIDEST) {
        rows_of_width[row.cells.len()] += 1;
    }
    let commonest = (2..=WIDEST).rev().max_by_key(|&width| rows_of_width[width]);
    let width = commonest.unwrap_or(2);

    let first = numbered().find(|row| row.cells.len() >= width);
    let above = first.and_then(|row| sheet.row_of(&row.cells[0]).checked_sub(1));
    let header = above
        .map(|index| sheet.row(index))
        .filter(|row| !row.has_number());
    let is_headed =
        width > 3 && header.is_some_and(|row| row.cells.len() == width && is_header(&row.filled()));
    let is_plain = width == 2 && numbered().all(|row| row.cells.len() <= 2);
    let pairs_fit = || numbered().filter_map(pairs_of).count() >= rows_of_width[width].max(1);
    let is_told = matches!(search.requested, ColumnSelection::Given(_));
    if is_told || is_headed || is_plain || !pairs_fit() {
        grid(search, start, width, header)
    } else {
        rows_of_pairs(search, start)
    }
}

fn rows_of_pairs(search: TableSearch, start: usize) -> Layout {
    let mut layout = Layout {
        is_paired: true,
        ..Layout::default()
    };
    layout.columns.resize_with(2, Column::default);
    for index in start..search.sheet.row_count() {
        let Some(pairs) = pairs_of(search.sheet.row(index)) else {
            continue;
        };
        if let (Some(words), []) = (pairs.doubtful, &layout.warnings[..]) {
            layout
                .warnings
                .push(search.document.remark(words, "is passed over"));
        }
        for [name, value] in pairs.cells {
            layout.columns[0].cells.push(name);
            layout.columns[1].cells.push(value);
        }
        layout.take_row(index);
    }
    layout
}

fn grid<'s>(
    search: TableSearch<'s>,
    start: usize,
    mut width: usize,
    header: Option<SheetRow<'s>>,
) -> Layout<'s> {
    let is_delimited = |row: SheetRow| {
        row.cells
            .get(1)
            .is_some_and(|cell| cell.gap == Separator::Comma)
    };
    if let Some(header) = header.filter(|&row| is_delimited(row) && width > 2) {
        width = width.max(header.cells.len());
    }
    let mut layout = Layout::default();
    let mut headings = header
        .and_then(|row| align(search, row, width, &mut layout))
        .unwrap_or_default();
    let has_header = !headings.is_empty();
    let part = width_of_part(&headings).unwrap_or(width);
    headings.resize(part, "");
    layout.columns = headings.into_iter().map(Column::headed).collect();

    for index in start..search.sheet.row_count() {
        let row = search.sheet.row(index);
        let count = row.cells.len();
        let is_whole = count <= width && (count % part == 0 || (has_header && is_delimited(row)));
        if !is_whole || !row.has_number() {
            continue;
        }
        for cells in row
            .cells
            .chunks(part)
            .filter(|it| it.iter().any(Cell::is_filled))
        {
            for (place, column) in layout.columns.iter_mut().enumerate() {
                column.cells.push(cells.get(place).unwrap_or(&EMPTY));
            }
        }
        layout.take_row(index);
    }
    layout
}

/// A long table may be set in parts side by side, under the same headings again.
fn width_of_part(headings: &[&str]) -> Option<usize> {
    (2..headings.len()).find(|&part| !headings[0].is_empty() && repeats_after(headings, part))
}

fn repeats_after(headings: &[&str], part: usize) -> bool {
    let mut again = headings.iter().zip(&headings[part..]);
    headings.len() % part == 0 && again.all(|(a, b)| a.eq_ignore_ascii_case(b))
}

/// The heading of each of `width` columns, if the words of `header` can be shared out.
fn align<'s>(
    search: TableSearch<'s>,
    header: SheetRow<'s>,
    width: usize,
    layout: &mut Layout,
) -> Option<Vec<&'s str>> {
    let is_spaced = header.cells.iter().any(|cell| cell.gap == Separator::Wide);
    // `Relative frequency` is one heading, and so is `Huffman Code`.
    let phrases = grouped(header, |last, cell| {
        let is_lower = cell.is_word() && cell.text.chars().all(char::is_lowercase);
        is_spaced
            || cell.gap == Separator::Open
            || (last.starts_with(char::is_uppercase) && is_lower)
    });
    let kind =
        |text: &str| [ValueKind::Weights, ValueKind::Codes].map(|values| values.score(text) == 2);
    let is_known = |text: &str| names_values(text) || SYMBOLS.found_in(text);
    let by_meaning = grouped(header, |last, cell| {
        !is_known(last) || !is_known(cell.text) || (kind(last) == kind(cell.text))
    });
    if phrases.len() == width {
        Some(phrases)
    } else if header.cells.len() == width && !is_spaced {
        if width > 2 {
            layout.warnings.push(
                search
                    .document
                    .remark(header.line, "is read as one heading to a word"),
            );
        }
        Some(header.cells.iter().map(|cell| cell.text).collect())
    } else if by_meaning.len() == width && header.cells.len() > width {
        Some(by_meaning)
    } else if phrases.len() + 1 == width && is_index(search, header) {
        // A data frame prints no heading over its row numbers.
        Some([vec![""], phrases].concat())
    } else {
        None
    }
}

/// The words of `header`, each joined to the heading before it if it `continues` that.
fn grouped<'s>(header: SheetRow<'s>, continues: impl Fn(&str, &Cell) -> bool) -> Vec<&'s str> {
    let mut headings: Vec<&str> = Vec::new();
    for cell in header.cells {
        let is_close = matches!(cell.gap, Separator::Open | Separator::Space);
        match headings.last_mut() {
            Some(last) if is_close && last.len() < LONGEST_HEADING && continues(last, cell) => {
                *last = spanning(header.line, last, cell.text)
            }
            _ => headings.push(cell.text),
        }
    }
    headings
}

/// Whether the rows below `header` are numbered from 0 or 1.
fn is_index(search: TableSearch, header: SheetRow) -> bool {
    let below = search.sheet.row(search.sheet.row_of(&header.cells[0]) + 1);
    matches!(below.cells[0].text, "0" | "1")
}
