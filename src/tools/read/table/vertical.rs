//! Reads a table that runs down the page. It is either a grid with one symbol per row
//! (`a 4 0.8\nb 1 0.2`), or rows with any number of symbol-value pairs (`a 4 b 2\nc 1`).

use super::cell::{Cell, Separator};
use super::headings::{has_value_heading_word, is_header, ValueKind, SYMBOLS};
use super::layout::{Column, ColumnSelection, Layout, TableSearch};
use super::line_roles::find_header_row;
use super::pairs::parse_pairs;
use super::sheet::SheetRow;
use crate::tools::read::slices::span_of;

/// The most columns that a grid is expected to have. This is far more than a table of symbols
/// needs, and it sizes the array that counts rows by width. A row of pairs may be longer.
const MAX_GRID_WIDTH: usize = 64;

/// The length in bytes at which a heading stops growing. A heading is scanned again for each word
/// that joins it, so a very long line would otherwise take quadratic time.
const MAX_HEADING_BYTES: usize = 200;

/// The cell that fills the missing columns of a short row.
static EMPTY: Cell = Cell {
    text: "",
    quote: None,
    separator: Separator::Comma,
    is_number: false,
};

/// Reads the sheet as rows of pairs if at least as many rows fit that form as fit a grid. It is
/// always a grid if `--columns` is given, if a header names four or more columns, or if no row has
/// more than two cells.
pub fn vertical_layout(search: TableSearch) -> Layout {
    let sheet = search.sheet;
    let start = find_header_row(sheet);
    let end = sheet.row_count();
    let rows_with_numbers = || sheet.rows_in(start..end).filter(SheetRow::has_number);
    let mut rows_of_width = [0; MAX_GRID_WIDTH + 1];
    for row in rows_with_numbers().filter(|row| row.cells.len() <= MAX_GRID_WIDTH) {
        rows_of_width[row.cells.len()] += 1;
    }
    let commonest = (2..=MAX_GRID_WIDTH)
        .rev()
        .max_by_key(|&width| rows_of_width[width]);
    let width = commonest.unwrap_or(2);

    let first = rows_with_numbers().find(|row| row.cells.len() >= width);
    let above = first.and_then(|row| sheet.row_index_of(&row.cells[0]).checked_sub(1));
    let header = above
        .map(|index| sheet.row(index))
        .filter(|row| !row.has_number());
    let is_headed = width > 3
        && header.is_some_and(|row| row.cells.len() == width && is_header(&row.filled_cells()));
    let is_plain = width == 2 && rows_with_numbers().all(|row| row.cells.len() <= 2);
    let pairs_fit =
        || rows_with_numbers().filter_map(parse_pairs).count() >= rows_of_width[width].max(1);
    let has_columns_option = matches!(search.requested, ColumnSelection::Given(_));
    if has_columns_option || is_headed || is_plain || !pairs_fit() {
        grid_layout(search, start, width, header)
    } else {
        pairs_layout(search, start)
    }
}

/// Collects the pairs of the rows from index `start` on into a symbol column and a value column.
fn pairs_layout(search: TableSearch, start: usize) -> Layout {
    let mut layout = Layout {
        is_paired: true,
        ..Layout::default()
    };
    layout.columns.resize_with(2, Column::default);
    for index in start..search.sheet.row_count() {
        let Some(pairs) = parse_pairs(search.sheet.row(index)) else {
            continue;
        };
        if let (Some(words), []) = (pairs.skipped_words, &layout.warnings[..]) {
            layout.warnings.push(
                search
                    .document
                    .warning_about(words, "is not read as a symbol or a value, and is ignored"),
            );
        }
        for [name, value] in pairs.cells {
            layout.columns[0].cells.push(name);
            layout.columns[1].cells.push(value);
        }
        layout.take_row(index);
    }
    layout
}

/// Reads the rows from index `start` on as a grid of `width` columns. Rows that have no number or
/// do not fit are left out, to be classified later.
fn grid_layout<'s>(
    search: TableSearch<'s>,
    start: usize,
    mut width: usize,
    header: Option<SheetRow<'s>>,
) -> Layout<'s> {
    let is_delimited = |row: SheetRow| {
        row.cells
            .get(1)
            .is_some_and(|cell| cell.separator == Separator::Comma)
    };
    // A delimited header, such as `Symbol,Count,Code,Note`, may have columns that most rows omit.
    if let Some(header) = header.filter(|&row| is_delimited(row) && width > 2) {
        width = width.max(header.cells.len());
    }
    let mut layout = Layout::default();
    let mut headings = header
        .and_then(|row| align_headings(search, row, width))
        .unwrap_or_default();
    let has_header = !headings.is_empty();
    let part = width_of_part(&headings).unwrap_or(width);
    headings.resize(part, "");
    layout.columns = headings.into_iter().map(Column::with_heading).collect();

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
            .filter(|chunk| chunk.iter().any(Cell::is_filled))
        {
            for (position, column) in layout.columns.iter_mut().enumerate() {
                column.cells.push(cells.get(position).unwrap_or(&EMPTY));
            }
        }
        layout.take_row(index);
    }
    layout
}

/// Returns the width of one part of a table that is set in several parts side by side: 2 for
/// `Symbol Count Symbol Count`.
fn width_of_part(headings: &[&str]) -> Option<usize> {
    (2..headings.len()).find(|&part| !headings[0].is_empty() && repeats_after(headings, part))
}

/// Checks whether `headings` consist of repeats of their first `part` entries, ignoring case.
fn repeats_after(headings: &[&str], part: usize) -> bool {
    let mut again = headings.iter().zip(&headings[part..]);
    headings.len() % part == 0 && again.all(|(a, b)| a.eq_ignore_ascii_case(b))
}

/// Divides the words of `header` into one heading for each of `width` columns, or returns `None` if
/// that fails.
fn align_headings<'s>(
    search: TableSearch<'s>,
    header: SheetRow<'s>,
    width: usize,
) -> Option<Vec<&'s str>> {
    let is_spaced = header
        .cells
        .iter()
        .any(|cell| cell.separator == Separator::Wide);
    // Group by spacing and case: `Relative frequency` is one heading. If wide spaces separate the
    // headings, any words with single spaces between them are one heading too.
    let phrases = group_headings(header, |last, cell| {
        let is_lower = cell.is_word() && cell.text.chars().all(char::is_lowercase);
        is_spaced
            || cell.separator == Separator::Open
            || (last.starts_with(char::is_uppercase) && is_lower)
    });
    // Group by meaning: a new heading starts between known words of different kinds, so
    // `Symbol Huffman Code Weight` has three headings.
    let kind =
        |text: &str| [ValueKind::Weights, ValueKind::Codes].map(|values| values.score(text) == 2);
    let is_known = |text: &str| has_value_heading_word(text) || SYMBOLS.matches_word_in(text);
    let by_meaning = group_headings(header, |last, cell| {
        !is_known(last) || !is_known(cell.text) || (kind(last) == kind(cell.text))
    });
    if phrases.len() == width {
        Some(phrases)
    } else if header.cells.len() == width && !is_spaced {
        Some(header.cells.iter().map(|cell| cell.text).collect())
    } else if by_meaning.len() == width && header.cells.len() > width {
        Some(by_meaning)
    } else if phrases.len() + 1 == width && has_index_column(search, header) {
        // A data frame prints no heading over its row numbers.
        Some([vec![""], phrases].concat())
    } else {
        None
    }
}

/// Groups the words of `header` into headings. A word after one space or an opening bracket joins
/// the previous heading if `continues(heading, word)` is true.
fn group_headings<'s>(
    header: SheetRow<'s>,
    continues: impl Fn(&str, &Cell) -> bool,
) -> Vec<&'s str> {
    let mut headings: Vec<&str> = Vec::new();
    for cell in header.cells {
        let is_close = matches!(cell.separator, Separator::Open | Separator::Space);
        match headings.last_mut() {
            Some(last) if is_close && last.len() < MAX_HEADING_BYTES && continues(last, cell) => {
                *last = span_of(header.line, last, cell.text)
            }
            _ => headings.push(cell.text),
        }
    }
    headings
}

/// Checks whether the row below `header` starts with 0 or 1, as the index of a data frame does.
fn has_index_column(search: TableSearch, header: SheetRow) -> bool {
    let below = search
        .sheet
        .row(search.sheet.row_index_of(&header.cells[0]) + 1);
    matches!(below.cells[0].text, "0" | "1")
}
