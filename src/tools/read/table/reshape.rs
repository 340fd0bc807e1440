//! Tables whose lines are not their rows. Each function gives the sheet with its true rows, if
//! the table is of its kind.

use std::iter::repeat;

use super::cell::{Cell, Separator};
use super::headings::{
    is_header, is_symbol_variable, is_weight_variable, CHARACTER_NAMES, SYMBOLS,
};
use super::operators::unmark_listed_operators;
use super::sheet::{Sheet, SheetRow};
use crate::tools::read::slices::{offset_in, spanning};
use crate::tools::read::tokens::{has_digit, Punctuation, Tokens};
use crate::tools::read::wrappers::is_rule;

/// As a browser copies a table: the headings, and then each row's cells, one to a line.
pub fn cells_under_a_header<'a>(sheet: &Sheet<'a>) -> Option<Sheet<'a>> {
    if sheet
        .rows()
        .skip(1)
        .any(|row| row.filled().len() > 1 && row.has_number())
    {
        return None;
    }
    let lines = sheet.text.lines().filter(|line| !is_rule(line));
    let mut cells: Vec<Cell> = lines
        .map(|line| Cell::unpacked(line.trim(), Separator::Edge))
        .collect();
    cells.retain(Cell::is_filled);
    let mut shapes = (0..2).flat_map(|titles| (2..=6).map(move |width| (titles, width)));
    let (titles, width) = shapes.find(|&(titles, width)| {
        titles + 3 * width <= cells.len() && is_grid(&cells[titles..], width)
    })?;
    let mut grid = Sheet::new(sheet.text);
    for row in cells[..titles]
        .chunks(1)
        .chain(cells[titles..].chunks(width))
    {
        let line = spanning(sheet.text, row[0].text, row[row.len() - 1].text);
        let gaps = [Separator::Edge]
            .into_iter()
            .chain(repeat(Separator::Comma));
        grid.push(
            line,
            row.iter()
                .zip(gaps)
                .map(|(&cell, gap)| Cell { gap, ..cell }),
        );
    }
    Some(grid)
}

/// Whether `cells` are `width` headings and then whole rows, with a column of numbers and no
/// other numbers than digits among the names.
fn is_grid(cells: &[Cell], width: usize) -> bool {
    let (header, body) = cells.split_at(width);
    let is_heading =
        |it: &Cell| it.is_word() || is_symbol_variable(it.text) || is_weight_variable(it.text);
    let column = |at: usize| body[at..].iter().step_by(width);
    let is_numbers = |at: usize| column(at).all(|cell| cell.is_number);
    let is_names = |at: usize| column(at).all(|it| !it.is_number || it.is_single());
    header.iter().all(is_heading)
        && is_header(&Vec::from_iter(header))
        && body.len() % width == 0
        && (0..width).any(is_numbers)
        && (0..width).all(|at| is_numbers(at) || is_names(at))
}

/// One list of symbols and one as long of values, among words.
pub fn lists_in_a_sentence<'a>(sheet: &Sheet<'a>) -> Option<Sheet<'a>> {
    let text = sheet.text;
    if sheet.row_count() > 6 || text.len() >= 10_000 {
        return None;
    }
    let all = comma_lists(text);
    let (symbols_at, values_at) = two_lists(&all)?;
    let symbols = &all[symbols_at];
    let values = &all[values_at];
    // In `the 3 signs`, the number only counts them. Just after the values, it may be one more.
    let count = format!("{} ", values.len());
    let is_stray =
        |cell: Cell| cell.is_number && !text[offset_in(text, cell.text)..].starts_with(&count);
    let strays =
        Vec::from_iter((0..all.len()).filter(|&at| all[at].len() == 1 && is_stray(all[at][0])));
    let is_cut = strays
        .iter()
        .any(|at| (values_at..values_at + 3).contains(at));
    let is_heading = symbols.iter().any(Cell::is_word) && is_header(&Vec::from_iter(symbols));
    let has_words = is_sentence(sheet, &all, symbols_at);
    let is_apart = symbols_at.abs_diff(values_at) > 1 + usize::from(symbols[0].is_number);
    if !has_words
        || !is_apart
        || is_heading
        || is_cut
        || strays.len() > 1
        || symbols.len() != values.len()
    {
        return None;
    }
    let pairs = symbols.iter().zip(values);
    let mut row = Sheet::new(text);
    row.push(
        text.trim(),
        pairs.flat_map(|(&name, &value)| {
            [
                name,
                Cell {
                    gap: Separator::KeyValue,
                    ..value
                },
            ]
        }),
    );
    row.doubt = strays
        .first()
        .map(|&at| (all[at][0].text, "is in neither list, and is passed over"));
    Some(row)
}

/// Whether the text, split into `all` its lists, is a sentence and not two labelled rows. Three
/// words show that. Fewer are enough if one follows the symbols and the text has another sign of
/// a sentence, as `a and b occur 4 and 2 times` has.
fn is_sentence(sheet: &Sheet, all: &[Vec<Cell>], symbols_index: usize) -> bool {
    let words = all.iter().filter(|list| list[0].is_word()).count();
    if words > 2 {
        return true;
    }
    let has_verb = all
        .get(symbols_index + 1)
        .is_some_and(|list| list[0].is_word());
    let other_words = words - usize::from(all[symbols_index][0].is_word());
    let is_one_line_of_prose =
        sheet.row_count() == 1 && (other_words > 1 || sheet.text.contains(" and "));
    has_verb && (is_one_line_of_prose || sheet.text.contains("respectively"))
}

/// Which of `all` the lists are the symbols and the values. Symbols that are numbers come first,
/// after a word such as `symbols`.
fn two_lists(all: &[Vec<Cell>]) -> Option<(usize, usize)> {
    let long = (0..all.len()).filter(|&at| all[at].len() > 1);
    let (numbers, mut names): (Vec<usize>, Vec<usize>) = long.partition(|&at| all[at][0].is_number);
    match numbers[..] {
        [first, values] if first > 0 && SYMBOLS.found_in(all[first - 1][0].text) => {
            Some((first, values))
        }
        [values] => {
            names.retain(|&at| all[at].len() == all[values].len());
            match names[..] {
                [symbols] => Some((symbols, values)),
                _ => None,
            }
        }
        _ => None,
    }
}

/// The words of `text`, with those in one list that are alike and joined by commas or `and`.
fn comma_lists(text: &str) -> Vec<Vec<Cell<'_>>> {
    // A word after a list of letters, such as `respectively`, is not one of them.
    let is_short =
        |it: &Cell| !it.is_word() || has_digit(it.text) || CHARACTER_NAMES.found_in(it.text);
    let kind = |cell: &Cell| (cell.is_number, is_short(cell));
    let mut lists: Vec<Vec<Cell>> = Vec::new();
    let mut is_joined = false;
    let tokens_of = |line| {
        let mut tokens = Vec::from_iter(Tokens::new(line, false));
        unmark_listed_operators(&mut tokens);
        tokens
    };
    for token in text.lines().flat_map(tokens_of) {
        if token.is_mark() || token.text == "and" {
            is_joined = token.is(Punctuation::Comma) || !token.is_mark();
            continue;
        }
        let cell = match token.text.trim_end_matches(['.', '?']) {
            "" => Cell::unpacked(token.text, Separator::Comma),
            word => Cell::unpacked(word, Separator::Comma),
        };
        match lists.last_mut() {
            Some(list) if is_joined && kind(&list[0]) == kind(&cell) => list.push(cell),
            _ => lists.push(vec![cell]),
        }
        is_joined = false;
    }
    lists
}

/// Where every row has as many cells as the next, more tabs only align them.
pub fn drop_padding<'a>(sheet: &Sheet<'a>) -> Option<Sheet<'a>> {
    let widths = sheet
        .rows()
        .filter(SheetRow::has_number)
        .map(|row| row.filled().len());
    if !sheet.is_tabbed
        || sheet.cells().iter().all(Cell::is_filled)
        || widths.clone().min() != widths.max()
    {
        return None;
    }
    let mut narrow = Sheet::new(sheet.text);
    narrow.doubt = sheet.doubt;
    for (line, cells) in sheet.lines() {
        narrow.push(line, cells.iter().copied().filter(Cell::is_filled));
    }
    Some(narrow)
}

/// A lone row is a list of symbols and then a list of numbers, if it can be. Copied from a PDF,
/// that row may come a cell to a line.
pub fn part_lists<'a>(sheet: &Sheet<'a>) -> Option<Sheet<'a>> {
    let rows = sheet.row_count();
    let numbers = sheet.cells().iter().filter(|cell| cell.is_number).count();
    let is_one_to_a_line = rows > 2 && sheet.cells().len() == rows && (1..rows).contains(&numbers);
    if rows != 1 && !is_one_to_a_line {
        return None;
    }
    let cells = Vec::from_iter(sheet.lines().flat_map(|(_, cells)| cells.to_vec()));
    let line = spanning(sheet.text, sheet.row(0).line, sheet.row(rows - 1).line);
    let count = cells.iter().rev().take_while(|cell| cell.is_number).count();
    let mut start = cells.len() - count;
    // The second list's label goes with it.
    let is_label = |at: usize| {
        cells[at].is_tied()
            || (cells[at - 1].is_word()
                && matches!(cells[at].gap, Separator::Space | Separator::Edge))
    };
    while count > 1 && start > count && is_label(start) {
        start -= 1;
    }
    let (symbols, values) = cells.split_at(start);
    let is_item =
        |cell: &Cell| !cell.is_tied() && (cell.gap != Separator::Space || !cell.is_word());
    let has_lists =
        (2..=start).contains(&count) && symbols.iter().all(|it| it.is_filled() && !it.is_number);
    let mut parted = Sheet::new(sheet.text);
    parted.doubt = sheet.doubt;
    if has_lists && symbols[start - count + 1..].iter().all(is_item) {
        for list in [symbols, values] {
            parted.push(
                spanning(line, list[0].text, list[list.len() - 1].text),
                list.to_vec(),
            );
        }
    } else {
        parted.push(line, cells);
    }
    Some(parted)
}
