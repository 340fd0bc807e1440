//! The shapes that run down the page: a grid with a symbol to a row, or rows of pairs.

use std::ops::Range;

use super::cell::{Cell, Joint};
use super::headings::{is_header, names_values, Values, SYMBOLS};
use super::layout::{Column, Layout, Search};
use super::pairs::pairs_of;
use super::sheet::Row;
use crate::lab::error::Result;
use crate::tools::read::tokens::spanning;

/// No grid is wider, but a row of pairs may be.
const WIDEST: usize = 64;

/// In bytes. A heading is read again for each word that joins it.
const LONGEST_HEADING: usize = 200;

/// How many lines with a number may stand above a header, as its title.
const TITLE_LINES: usize = 4;

/// What stands in a short row's last columns.
static EMPTY: Cell = Cell {
    text: "",
    quote: None,
    joint: Joint::Comma,
    is_number: false,
};

/// The layout of the shape that fits more rows. With `only_grid`, pairs are not tried.
pub fn down(search: Search, only_grid: bool) -> Result<Layout> {
    let sheet = search.sheet;
    let start = below_titles(search);
    let mut rows_of_width = [0; WIDEST + 1];
    let numbered = || {
        sheet
            .rows_in(start..sheet.row_count())
            .filter(Row::has_number)
    };
    numbered()
        .filter(|row| (2..=WIDEST).contains(&row.cells.len()))
        .for_each(|row| rows_of_width[row.cells.len()] += 1);
    let width = (2..=WIDEST)
        .rev()
        .max_by_key(|&width| rows_of_width[width])
        .unwrap_or(2);

    let header = numbered()
        .find(|row| row.cells.len() >= width)
        .and_then(|row| sheet.row_of(&row.cells[0]).checked_sub(1));
    let header = header
        .map(|index| sheet.row(index))
        .filter(|row| !row.has_number());
    let is_headed =
        width > 3 && header.is_some_and(|row| row.cells.len() == width && is_header(&row.filled()));
    let is_plain = width == 2 && numbered().all(|row| row.cells.len() <= 2);
    if only_grid
        || is_headed
        || is_plain
        || numbered().filter_map(pairs_of).count() < rows_of_width[width].max(1)
    {
        return grid(search, start, width, header);
    }
    let mut layout = Layout {
        is_paired: true,
        ..Layout::default()
    };
    layout.columns.resize_with(2, Column::default);
    gather(search, start, &mut layout, |row, layout| {
        let pairs = pairs_of(row)?;
        let doubt = pairs.doubtful.filter(|_| layout.warnings.is_empty());
        layout
            .warnings
            .extend(doubt.map(|words| search.document.remark(words, "is passed over")));
        for (column, side) in layout.columns.iter_mut().zip(0..) {
            column
                .cells
                .extend(pairs.cells.iter().map(|pair| pair[side]));
        }
        Some(())
    })?;
    Ok(layout)
}

/// The first row that can be the table's own: what stands above a header is its title, even
/// with a number in it.
fn below_titles(search: Search) -> usize {
    let sheet = search.sheet;
    let is_title =
        |row: &Row| row.filled()[0].is_word() || row.cells.len() == 1 || !row.has_number();
    let titles = sheet
        .rows()
        .take_while(is_title)
        .take(2 * TITLE_LINES)
        .count();
    let is_head = |&index: &usize| {
        let (row, below) = (sheet.row(index), sheet.row(index + 1));
        let is_clear =
            row.cells.iter().any(|cell| names_values(cell.text)) || !below.filled()[0].is_word();
        let above = sheet.rows_in(0..index).filter(Row::has_number).count();
        !row.has_number()
            && below.has_number()
            && is_header(&row.filled())
            && is_clear
            && above <= TITLE_LINES.min(sheet.row_count() - index - 2).max(1)
    };
    (0..titles.min(sheet.row_count().saturating_sub(1)))
        .find(is_head)
        .unwrap_or(0)
}

/// Offers `take` each row from `start` on. Between two that it takes there may be no other,
/// except for a student's subtitle.
fn gather<'s>(
    search: Search<'s>,
    start: usize,
    layout: &mut Layout<'s>,
    mut take: impl FnMut(Row<'s>, &mut Layout<'s>) -> Option<()>,
) -> Result<()> {
    let sheet = search.sheet;
    let mut body: Option<Range<usize>> = None;
    for index in start..sheet.row_count() {
        let row = sheet.row(index);
        if take(row, layout).is_none() {
            continue;
        }
        let body = body.get_or_insert(index..index);
        for between in sheet.rows_in(body.end..index) {
            if search.values != Values::Answer || !between.filled()[0].is_word() {
                return Err(search.broken(between));
            }
            layout.skipped.push(between.line);
        }
        body.end = index + 1;
    }
    layout.body = body.unwrap_or(sheet.row_count()..sheet.row_count());
    Ok(())
}

fn grid<'s>(
    search: Search<'s>,
    start: usize,
    mut width: usize,
    header: Option<Row<'s>>,
) -> Result<Layout<'s>> {
    let is_delimited = |row: Row| {
        row.cells
            .get(1)
            .is_some_and(|cell| cell.joint == Joint::Comma)
    };
    if let Some(header) = header.filter(|&row| is_delimited(row) && width > 2) {
        width = width.max(header.cells.len());
    }
    let mut layout = Layout::default();
    let mut headings = header
        .and_then(|row| align(search, row, width, &mut layout))
        .unwrap_or_default();
    // A long table may be set in parts side by side, under the same headings again.
    let repeats = |part: &usize| {
        headings.len() == width
            && width % part == 0
            && !headings[0].is_empty()
            && headings
                .iter()
                .zip(&headings[*part..])
                .all(|(a, b)| a.eq_ignore_ascii_case(b))
    };
    let part = (2..width).find(repeats).unwrap_or(width);
    let has_header = !headings.is_empty();
    headings.resize(part, "");
    layout.columns = headings
        .into_iter()
        .map(|heading| Column {
            heading,
            cells: Vec::new(),
        })
        .collect();

    gather(search, start, &mut layout, |row, layout| {
        let count = row.cells.len();
        let is_whole = count <= width && (count % part == 0 || (has_header && is_delimited(row)));
        // A student's row with a broken value or none is judged like the others.
        let is_attempt = search.values == Values::Answer
            && count <= part
            && row.cells[0].is_single()
            && !row.cells[0].is_number
            && !row.cells[1..]
                .iter()
                .any(|cell| cell.text.len() > 2 && !cell.text.contains(['0', '1']))
            && !is_header(&row.filled());
        (is_attempt || (is_whole && row.has_number())).then(|| {
            for cells in row
                .cells
                .chunks(part)
                .filter(|cells| cells.iter().any(|cell| !cell.text.is_empty()))
            {
                for (index, column) in layout.columns.iter_mut().enumerate() {
                    column.cells.push(cells.get(index).unwrap_or(&EMPTY));
                }
            }
        })
    })?;
    Ok(layout)
}

/// The heading of each of `width` columns, if the words of `header` can be shared out.
fn align<'s>(
    search: Search<'s>,
    header: Row<'s>,
    width: usize,
    layout: &mut Layout,
) -> Option<Vec<&'s str>> {
    let grouped = |continues: &dyn Fn(&str, &Cell) -> bool| {
        let mut headings: Vec<&str> = Vec::new();
        for cell in header.cells {
            match headings.last_mut() {
                Some(last)
                    if cell.joint <= Joint::Space
                        && cell.joint != Joint::Tie
                        && last.len() < LONGEST_HEADING
                        && continues(last, cell) =>
                {
                    *last = spanning(header.line, last, cell.text)
                }
                _ => headings.push(cell.text),
            }
        }
        headings
    };
    let is_spaced = header.cells.iter().any(|cell| cell.joint == Joint::Wide);
    let kind = |text: &str| [Values::Weights, Values::Codes].map(|values| values.score(text) == 2);
    let is_known = |text: &str| names_values(text) || SYMBOLS.found_in(text);
    // `Relative frequency` is one heading, and so is `Huffman Code`.
    let phrases = grouped(&|last, cell| {
        is_spaced
            || cell.joint == Joint::Open
            || (last.starts_with(char::is_uppercase)
                && cell.text.chars().all(char::is_lowercase)
                && cell.is_word())
    });
    let by_meaning = grouped(&|last, cell| {
        !is_known(last) || !is_known(cell.text) || (kind(last) == kind(cell.text))
    });
    let words = grouped(&|_, _| false);
    match () {
        _ if phrases.len() == width => Some(phrases),
        _ if words.len() == width && !is_spaced => {
            let doubt = (width > 2).then(|| {
                search
                    .document
                    .remark(header.line, "is read as one heading to a word")
            });
            layout.warnings.extend(doubt);
            Some(words)
        }
        _ if by_meaning.len() == width && words.len() > width => Some(by_meaning),
        // A data frame prints no heading over its row numbers.
        _ if phrases.len() + 1 == width && is_index(search, header) => {
            Some([vec![""], phrases].concat())
        }
        _ => None,
    }
}

/// Whether the rows below `header` are numbered from 0 or 1.
fn is_index(search: Search, header: Row) -> bool {
    let below = search.sheet.row(search.sheet.row_of(&header.cells[0]) + 1);
    matches!(below.cells[0].text, "0" | "1")
}
