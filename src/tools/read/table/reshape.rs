//! Regroups the cells of tables whose lines are not their rows, such as a table with one cell per
//! line. Each public function recognises one such form and returns a new `Sheet` (rows of cells),
//! or `None` if the form does not apply. `rules.rs` sets the order in which they are tried.

use std::iter::repeat;

use super::cell::{Cell, Separator};
use super::headings::{
    is_header, is_symbol_variable, is_weight_variable, CHARACTER_NAMES, SYMBOLS,
};
use super::operators::unmark_listed_operators;
use super::sheet::{Sheet, SheetRow};
use crate::tools::read::slices::{offset_in, span_of};
use crate::tools::read::tokens::{has_digit, Punctuation, Tokens};
use crate::tools::read::wrappers::is_horizontal_rule;

/// The widest table that is recognised with one cell per line. Six columns leave room for a
/// symbol, its weight and a few derived values, and every further width is a chance to misread.
const MAX_STACKED_COLUMNS: usize = 6;

/// The most lines that `lists_in_a_sentence` accepts. An exercise is a short paragraph.
const MAX_SENTENCE_LINES: usize = 6;

/// A text of this many bytes is not a sentence, and is not worth tokenizing a second time.
const MAX_SENTENCE_BYTES: usize = 10_000;

/// Rebuilds a table that a browser has copied with one cell per line, headings first, as in
/// `Sign\nTimes seen\nu\n7\nv\n4`.
pub fn regroup_stacked_cells<'a>(sheet: &Sheet<'a>) -> Option<Sheet<'a>> {
    let is_ordinary_row = |row: SheetRow| row.filled_cells().len() > 1 && row.has_number();
    // The first line may be a title such as `Table 2`.
    if sheet.rows().skip(1).any(is_ordinary_row) {
        return None;
    }
    let lines = sheet.text.lines().filter(|line| !is_horizontal_rule(line));
    let mut cells: Vec<Cell> = lines
        .map(|line| Cell::without_markup(line.trim(), Separator::LineStart))
        .collect();
    cells.retain(Cell::is_filled);
    // Try each width without and then with a title line. A header and two rows are the minimum.
    let mut shapes =
        (0..2).flat_map(|titles| (2..=MAX_STACKED_COLUMNS).map(move |width| (titles, width)));
    let (titles, width) = shapes.find(|&(titles, width)| {
        titles + 3 * width <= cells.len() && is_grid(&cells[titles..], width)
    })?;
    let mut grid = Sheet::new(sheet.text);
    for row in cells[..titles]
        .chunks(1)
        .chain(cells[titles..].chunks(width))
    {
        let line = span_of(sheet.text, row[0].text, row[row.len() - 1].text);
        let separators = [Separator::LineStart]
            .into_iter()
            .chain(repeat(Separator::Comma));
        grid.push(
            line,
            row.iter().zip(separators).map(|(&cell, gap)| Cell {
                separator: gap,
                ..cell
            }),
        );
    }
    Some(grid)
}

/// Checks whether `cells` are `width` headings followed by complete rows. One column must be all
/// numbers, and a column of names may contain no numbers except single digits.
fn is_grid(cells: &[Cell], width: usize) -> bool {
    let (header, body) = cells.split_at(width);
    let is_heading = |cell: &Cell| {
        cell.is_word() || is_symbol_variable(cell.text) || is_weight_variable(cell.text)
    };
    let column = |index: usize| body[index..].iter().step_by(width);
    let is_numbers = |index: usize| column(index).all(|cell| cell.is_number);
    let is_names =
        |index: usize| column(index).all(|cell| !cell.is_number || cell.is_single_char());
    let has_header = header.iter().all(is_heading) && is_header(&Vec::from_iter(header));
    let has_whole_rows = body.len() % width == 0;
    let has_value_column = || (0..width).any(is_numbers);
    let are_columns_uniform = || (0..width).all(|index| is_numbers(index) || is_names(index));
    has_header && has_whole_rows && has_value_column() && are_columns_uniform()
}

/// Pairs up a list of symbols and an equally long list of values in a sentence, such as
/// `The signs u and v occur 7 and 4 times.` The result is one row, as if from `u: 7, v: 4`.
pub fn lists_in_a_sentence<'a>(sheet: &Sheet<'a>) -> Option<Sheet<'a>> {
    let text = sheet.text;
    if sheet.row_count() > MAX_SENTENCE_LINES || text.len() >= MAX_SENTENCE_BYTES {
        return None;
    }
    let lists = group_into_lists(text);
    let (symbols_index, values_index) = find_symbol_and_value_lists(&lists)?;
    let symbols = &lists[symbols_index];
    let values = &lists[values_index];
    // A stray is a number outside both lists. The 3 of `the 3 signs` is not one, because it only
    // counts the symbols.
    let count_prefix = format!("{} ", values.len());
    let is_stray = |cell: Cell| {
        cell.is_number && !text[offset_in(text, cell.text)..].starts_with(&count_prefix)
    };
    let strays = Vec::from_iter(
        (0..lists.len()).filter(|&index| lists[index].len() == 1 && is_stray(lists[index][0])),
    );
    // A stray within two words of the values, as in `4, 2 or 1`, may be the rest of that list.
    let has_stray_after_values = strays
        .iter()
        .any(|index| (values_index..values_index + 3).contains(index));
    // `Symbol, Count` is a header and not a list of two symbols.
    let are_symbols_a_header =
        symbols.iter().any(Cell::is_word) && is_header(&Vec::from_iter(symbols));
    let has_enough_words = is_sentence(sheet, &lists, symbols_index);
    // A word must separate the lists, or two words if both lists are numbers.
    let are_lists_apart =
        symbols_index.abs_diff(values_index) > 1 + usize::from(symbols[0].is_number);
    let reads_as_sentence = has_enough_words && are_lists_apart && !are_symbols_a_header;
    // One stray number, as in `On page 12 the signs ...`, only causes a warning.
    let has_unexplained_numbers = has_stray_after_values || strays.len() > 1;
    let has_value_per_symbol = symbols.len() == values.len();
    if !reads_as_sentence || has_unexplained_numbers || !has_value_per_symbol {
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
                    separator: Separator::KeyValue,
                    ..value
                },
            ]
        }),
    );
    row.skipped_text = strays.first().map(|&index| {
        (
            lists[index][0].text,
            "is in neither the list of symbols nor the list of values, and is ignored",
        )
    });
    Some(row)
}

/// Checks whether the text, split into `lists`, is a sentence and not two labelled rows. Three
/// words show that. Fewer are enough if one follows the symbols and the text has another sign of a
/// sentence, as `a and b occur 4 and 2 times` has.
fn is_sentence(sheet: &Sheet, lists: &[Vec<Cell>], symbols_index: usize) -> bool {
    let words = lists.iter().filter(|list| list[0].is_word()).count();
    if words > 2 {
        return true;
    }
    let has_verb = lists
        .get(symbols_index + 1)
        .is_some_and(|list| list[0].is_word());
    let other_words = words - usize::from(lists[symbols_index][0].is_word());
    let is_one_line_of_prose =
        sheet.row_count() == 1 && (other_words > 1 || sheet.text.contains(" and "));
    has_verb && (is_one_line_of_prose || sheet.text.contains("respectively"))
}

/// Returns the indices in `lists` of the symbols and of the values. If both are numbers, the
/// symbols must come first and follow a known word, as in `The symbols 1, 2 have weights 4, 3`.
fn find_symbol_and_value_lists(lists: &[Vec<Cell>]) -> Option<(usize, usize)> {
    let long = (0..lists.len()).filter(|&index| lists[index].len() > 1);
    let (numbers, mut names): (Vec<usize>, Vec<usize>) =
        long.partition(|&index| lists[index][0].is_number);
    match numbers[..] {
        [first, values] if first > 0 && SYMBOLS.matches_word_in(lists[first - 1][0].text) => {
            Some((first, values))
        }
        [values] => {
            names.retain(|&index| lists[index].len() == lists[values].len());
            match names[..] {
                [symbols] => Some((symbols, values)),
                _ => None,
            }
        }
        _ => None,
    }
}

/// Groups the words of `text` into lists of similar items joined by commas or `and`. Any other word
/// is a list of one, so `a, b occur 4 and 2` gives `[a, b]`, `[occur]` and `[4, 2]`.
fn group_into_lists(text: &str) -> Vec<Vec<Cell<'_>>> {
    // A word after a list of letters, such as `respectively`, is not one of them.
    let is_short = |cell: &Cell| {
        !cell.is_word() || has_digit(cell.text) || CHARACTER_NAMES.matches_word_in(cell.text)
    };
    let kind = |cell: &Cell| (cell.is_number, is_short(cell));
    let mut lists: Vec<Vec<Cell>> = Vec::new();
    let mut is_joined = false;
    let tokens_of = |line| {
        let mut tokens = Vec::from_iter(Tokens::new(line, /* commas_join */ false));
        unmark_listed_operators(&mut tokens);
        tokens
    };
    for token in text.lines().flat_map(tokens_of) {
        if token.is_mark() || token.text == "and" {
            is_joined = token.is(Punctuation::Comma) || !token.is_mark();
            continue;
        }
        let cell = match token.text.trim_end_matches(['.', '?']) {
            "" => Cell::without_markup(token.text, Separator::Comma),
            word => Cell::without_markup(word, Separator::Comma),
        };
        match lists.last_mut() {
            Some(list) if is_joined && kind(&list[0]) == kind(&cell) => list.push(cell),
            _ => lists.push(vec![cell]),
        }
        is_joined = false;
    }
    lists
}

/// Removes the empty cells made by tabs that only align columns, as in `u\t\t7\t0\nv\t4\t\t1`. This
/// applies only if all rows with a number have equally many non-empty cells.
pub fn drop_padding<'a>(sheet: &Sheet<'a>) -> Option<Sheet<'a>> {
    let widths = sheet
        .rows()
        .filter(SheetRow::has_number)
        .map(|row| row.filled_cells().len());
    let has_empty_cells = || !sheet.cells().iter().all(Cell::is_filled);
    let are_equally_wide = || widths.clone().min() == widths.clone().max();
    if !sheet.is_tabbed || !has_empty_cells() || !are_equally_wide() {
        return None;
    }
    let mut narrow = Sheet::new(sheet.text);
    narrow.skipped_text = sheet.skipped_text;
    for (line, cells) in sheet.lines() {
        narrow.push(line, cells.iter().copied().filter(Cell::is_filled));
    }
    Some(narrow)
}

/// Splits a single row such as `u v w 7 4 2` into a row of symbols and a row of values. Text copied
/// from a PDF may have the same cells one per line. Cells that do not form two such lists are
/// returned as one row.
pub fn split_into_two_lists<'a>(sheet: &Sheet<'a>) -> Option<Sheet<'a>> {
    let rows = sheet.row_count();
    let numbers = sheet.cells().iter().filter(|cell| cell.is_number).count();
    let is_one_to_a_line = rows > 2 && sheet.cells().len() == rows && (1..rows).contains(&numbers);
    if rows != 1 && !is_one_to_a_line {
        return None;
    }
    let cells = Vec::from_iter(sheet.lines().flat_map(|(_, cells)| cells.to_vec()));
    let line = span_of(sheet.text, sheet.row(0).line, sheet.row(rows - 1).line);
    let count = cells.iter().rev().take_while(|cell| cell.is_number).count();
    let mut start = cells.len() - count;
    // Move the second list's label into that list, like `Counts` in `Symbols a b c Counts 4 2 1`.
    let is_label = |index: usize| {
        cells[index].is_bound_to_previous()
            || (cells[index - 1].is_word()
                && matches!(
                    cells[index].separator,
                    Separator::Space | Separator::LineStart
                ))
    };
    while count > 1 && start > count && is_label(start) {
        start -= 1;
    }
    let (symbols, values) = cells.split_at(start);
    let is_item = |cell: &Cell| {
        !cell.is_bound_to_previous() && (cell.separator != Separator::Space || !cell.is_word())
    };
    let has_lists = (2..=start).contains(&count)
        && symbols
            .iter()
            .all(|cell| cell.is_filled() && !cell.is_number);
    let mut split_sheet = Sheet::new(sheet.text);
    split_sheet.skipped_text = sheet.skipped_text;
    if has_lists && symbols[start - count + 1..].iter().all(is_item) {
        for list in [symbols, values] {
            split_sheet.push(
                span_of(line, list[0].text, list[list.len() - 1].text),
                list.to_vec(),
            );
        }
    } else {
        split_sheet.push(line, cells);
    }
    Some(split_sheet)
}
