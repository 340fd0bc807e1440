//! Tables whose lines are not their rows. Each rule gives `None` if it leaves the sheet alone.

use super::cell::{Cell, Gap};
use super::headings::{
    is_header, is_symbol_variable, is_weight_variable, CHARACTER_NAMES, SYMBOLS,
};
use super::sheet::{Row, Sheet};
use crate::tools::read::slices::{offset_in, spanning};
use crate::tools::read::tokens::{has_digit, is_rule, Mark, Tokens};

/// As a browser copies a table: the headings, and then each row's cells, one to a line.
pub fn cells_under_a_header(sheet: &mut Sheet) -> Option<()> {
    let is_one_cell = |row: Row| row.filled().len() == 1 || !row.has_number();
    sheet.rows().skip(1).all(is_one_cell).then_some(())?;
    let lines = sheet
        .text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !is_rule(line));
    let cells: Vec<_> = lines
        .map(|line| Cell::unpacked(line, Gap::Edge))
        .filter(Cell::is_filled)
        .collect();
    let is_heading =
        |it: &Cell| it.is_word() || is_symbol_variable(it.text) || is_weight_variable(it.text);
    let fits = |&(titles, width): &(usize, usize)| {
        let (header, body) = cells[titles..].split_at(width);
        let column = |at: usize| body[at..].iter().step_by(width);
        let is_numbers = |at: usize| column(at).all(|cell| cell.is_number);
        let is_names = |at: usize| {
            !column(at).all(|cell| cell.is_number)
                && column(at).all(|it| !it.is_number || it.is_single())
        };
        let is_worded = header.iter().all(is_heading) && is_header(&Vec::from_iter(header));
        is_worded
            && body.len() % width == 0
            && (0..width).any(is_numbers)
            && (0..width).filter(|&at| !is_numbers(at)).all(is_names)
    };
    let shapes = (0..2).flat_map(|titles| (2..=6).map(move |width| (titles, width)));
    let (titles, width) = shapes
        .filter(|(titles, width)| titles + 3 * width <= cells.len())
        .find(fits)?;
    let rows = cells[..titles]
        .chunks(1)
        .chain(cells[titles..].chunks(width));
    *sheet = Sheet::new(sheet.text);
    for row in rows {
        let line = spanning(sheet.text, row[0].text, row[row.len() - 1].text);
        let gaps = [Gap::Edge].into_iter().chain(std::iter::repeat(Gap::Comma));
        sheet.push(
            line,
            row.iter()
                .zip(gaps)
                .map(|(&cell, gap)| Cell { gap, ..cell }),
        );
    }
    Some(())
}

/// One list of symbols and one as long of values, among words. Symbols that are numbers come
/// first, after a word such as `symbols`.
pub fn lists_in_a_sentence(sheet: &mut Sheet) -> Option<()> {
    let text = sheet.text;
    let all = (sheet.row_count() <= 6 && text.len() < 10_000).then(|| comma_lists(text))?;
    let long = |is_number| {
        (0..all.len())
            .filter(|&at| all[at].len() > 1 && all[at][0].is_number == is_number)
            .collect::<Vec<_>>()
    };
    let (symbols, values) = match long(true)[..] {
        [first, values] if first > 0 && SYMBOLS.found_in(all[first - 1][0].text) => (first, values),
        [values] => match long(false)
            .into_iter()
            .filter(|&at| all[at].len() == all[values].len())
            .collect::<Vec<_>>()[..]
        {
            [symbols] => (symbols, values),
            _ => return None,
        },
        _ => return None,
    };
    // In `the 3 signs`, the number only counts them. Just after the values, it may be one more.
    let count = format!("{} ", all[values].len());
    let is_stray = |&at: &usize| matches!(all[at][..], [it] if it.is_number && !text[offset_in(text, it.text)..].starts_with(&count));
    let strays: Vec<usize> = (0..all.len()).filter(is_stray).collect();
    let is_cut = strays.iter().any(|at| (values..values + 3).contains(at));
    let is_heading =
        all[symbols].iter().any(Cell::is_word) && is_header(&Vec::from_iter(&all[symbols]));
    let has_words = all.iter().filter(|list| list[0].is_word()).count() > 2;
    let is_apart = symbols.abs_diff(values) > 1 + usize::from(all[symbols][0].is_number);
    (has_words
        && is_apart
        && !is_heading
        && !is_cut
        && strays.len() < 2
        && all[symbols].len() == all[values].len())
    .then_some(())?;
    let pairs = all[symbols].iter().zip(&all[values]);
    *sheet = Sheet::new(text);
    sheet.push(
        text.trim(),
        pairs.flat_map(|(&name, &value)| {
            [
                name,
                Cell {
                    gap: Gap::Tie,
                    ..value
                },
            ]
        }),
    );
    sheet.doubt = strays
        .first()
        .map(|&at| (all[at][0].text, "is in neither list, and is passed over"));
    Some(())
}

/// The words of `text`, with those in one list that are alike and joined by commas or `and`.
fn comma_lists(text: &str) -> Vec<Vec<Cell<'_>>> {
    // A word after a list of letters, such as `respectively`, is not one of them.
    let is_short =
        |it: &Cell| !it.is_word() || has_digit(it.text) || CHARACTER_NAMES.found_in(it.text);
    let kind = |cell: &Cell| (cell.is_number, is_short(cell));
    let (mut lists, mut is_joined) = (Vec::<Vec<Cell>>::new(), false);
    for token in text.lines().flat_map(|line| Tokens::new(line, false)) {
        if token.is_mark() || token.text == "and" {
            is_joined = token.is(Mark::Comma) || !token.is_mark();
            continue;
        }
        let word = Some(token.text.trim_end_matches(['.', '?']).trim_matches('$'))
            .filter(|it| !it.is_empty());
        let cell = Cell::unpacked(word.unwrap_or(token.text), Gap::Comma);
        match lists
            .last_mut()
            .filter(|list| is_joined && kind(&list[0]) == kind(&cell))
        {
            Some(list) => list.push(cell),
            None => lists.push(vec![cell]),
        }
        is_joined = false;
    }
    lists
}

/// Where every row has as many cells as the next, more tabs only align them.
pub fn drop_padding(sheet: &mut Sheet) -> Option<()> {
    let widths = || {
        sheet
            .rows()
            .filter(Row::has_number)
            .map(|row| row.filled().len())
    };
    let is_padded = sheet.is_tabbed && !sheet.cells().iter().all(Cell::is_filled);
    (is_padded && widths().min() == widths().max()).then_some(())?;
    let old = std::mem::replace(sheet, Sheet::new(sheet.text));
    for (line, cells) in old.lines() {
        sheet.push(line, cells.iter().copied().filter(Cell::is_filled));
    }
    Some(())
}

/// A lone row is a list of symbols and then a list of numbers, if it can be. Copied from a PDF,
/// that row may come a cell to a line.
pub fn part_lists(sheet: &mut Sheet) -> Option<()> {
    let (cells, rows) = (sheet.cells().to_vec(), sheet.row_count());
    let numbers = cells.iter().filter(|cell| cell.is_number).count();
    (rows == 1 || (rows > 2 && cells.len() == rows && (1..rows).contains(&numbers)))
        .then_some(())?;
    let line = spanning(sheet.text, sheet.row(0).line, sheet.row(rows - 1).line);
    let count = cells.iter().rev().take_while(|cell| cell.is_number).count();
    let mut start = cells.len() - count;
    // The second list's label goes with it.
    let is_label = |at: usize| {
        cells[at].is_tied()
            || (cells[at - 1].is_word() && matches!(cells[at].gap, Gap::Space | Gap::Edge))
    };
    while count > 1 && start > count && is_label(start) {
        start -= 1;
    }
    let (symbols, values) = cells.split_at(start);
    let is_item = |cell: &Cell| !cell.is_tied() && (cell.gap != Gap::Space || !cell.is_word());
    let has_lists =
        (2..=start).contains(&count) && symbols.iter().all(|it| it.is_filled() && !it.is_number);
    *sheet = Sheet::new(sheet.text);
    if has_lists && symbols[start - count + 1..].iter().all(is_item) {
        for list in [symbols, values] {
            sheet.push(
                spanning(line, list[0].text, list[list.len() - 1].text),
                list.iter().copied(),
            );
        }
    } else {
        sheet.push(line, cells);
    }
    Some(())
}
