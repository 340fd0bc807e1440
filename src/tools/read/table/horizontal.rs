//! Reads a table that runs across the page: a list of symbols, and one or more lists of values.
//!
//! ```text
//! Symbol  a  b  c
//! Count   4  2  1
//! ```
//!
//! Each list becomes a column of the `Layout`, with its label (`Symbol`, `Count`) as the heading. A
//! long table may be wrapped into several such blocks, one below another.

use std::iter;
use std::iter::once;
use std::ops::Range;

use super::cell::{Cell, Separator};
use super::headings::{
    has_value_heading_word, is_symbol_variable, is_weight_variable, CHARACTER_NAMES, SYMBOLS,
};
use super::layout::{Column, Layout, TableSearch};
use super::sheet::{Sheet, SheetRow};
use crate::tools::error::Result;
use crate::tools::phrasing::format_count;
use crate::tools::read::slices::span_of;

/// The first list of values must be within this many rows of the top, which leaves room for a
/// title. This many consecutive lists of numbers are taken for the rows of a vertical table, since
/// a horizontal one has only a few.
const MAX_LIST_ROWS: usize = 12;

/// Returns the layout of a horizontal table, or `None` if the sheet is not one. Fails if the lists
/// differ in length, as in `a b c\n4 2`.
pub fn horizontal_layout(search: TableSearch) -> Result<Option<Layout>> {
    let sheet = search.sheet;
    // `1. 7 45\n2. 8 13` is a numbered list of pairs, although it looks like two lists of numbers.
    let is_numbered_pair = |row: SheetRow| row.cells.len() == 3 && row.cells[0].text.ends_with('.');
    if sheet.is_own_format
        || sheet
            .rows()
            .filter(SheetRow::has_number)
            .all(is_numbered_pair)
    {
        return Ok(None);
    }
    let Some(first) = HorizontalBlock::find_first(sheet) else {
        return Ok(None);
    };
    let mut layout = Layout {
        columns: Vec::from_iter(first.lists().map(|list| Column::with_heading(list.label))),
        is_paired: first.values.len() == 1,
        body: first.rows.clone(),
        ..Layout::default()
    };
    for block in iter::successors(Some(first), |block| block.find_next(sheet)) {
        block.check_lengths(search)?;
        if block.lists().count() != layout.columns.len() {
            return Err(search.row_error(sheet.row(block.rows.end - 1)));
        }
        if let Some(label) = block.doubtful_label() {
            let error = search.document.unexpected_error(
                label,
                format!("clearly a label, or a {}", search.value_kind.noun()),
            );
            return Err(error.with_hint("if it is a label, put a colon after it"));
        }
        for (column, list) in layout.columns.iter_mut().zip(block.lists()) {
            column.cells.extend(&list.cells);
        }
        layout.body.end = block.rows.end;
    }
    Ok(Some(layout))
}

/// Checks whether `above` is the header of a vertical table whose first row is `below`, as in
/// `No,Symbol,Count\n1,7,4`. It must have delimiters, since a title such as `Symbol count table`
/// can have the same words.
fn is_column_header(above: SheetRow, below: SheetRow) -> bool {
    let headings = above.filled_cells();
    above.line.contains([',', ';', '|', '\t'])
        && headings.len() == below.filled_cells().len()
        && headings
            .iter()
            .any(|cell| SYMBOLS.matches_word_in(cell.text))
        && headings
            .iter()
            .any(|cell| has_value_heading_word(cell.text))
}

/// A row of symbols with its rows of values. A wrapped table has several.
struct HorizontalBlock<'s> {
    /// The indices of the sheet's rows that the block covers.
    rows: Range<usize>,
    symbols: LabelledList<'s>,
    values: Vec<LabelledList<'s>>,
}

impl<'s> HorizontalBlock<'s> {
    /// Finds the first block. Its symbols are above the first list of numbers (`a b c\n4 2 1`), or
    /// are that list (`1 2 3\n4 2 1`), or follow it as the only other row (`4 2 1\na b c`).
    fn find_first(sheet: &'s Sheet) -> Option<Self> {
        let mut rows = sheet.rows().take(MAX_LIST_ROWS);
        let first = rows.position(|row| LabelledList::parse_values(row).is_some())?;
        let mut blocks = Vec::new();
        if first > 0 {
            blocks.extend(Self::from_rows(sheet, first - 1, first));
        }
        if first == 0 || !is_column_header(sheet.row(first - 1), sheet.row(first)) {
            blocks.extend(Self::from_rows(sheet, first, first + 1));
        }
        if first == 0 && sheet.row_count() == 2 {
            blocks.extend(Self::from_rows(sheet, 1, 0));
        }
        blocks.into_iter().min_by_key(Self::may_be_under_title)
    }

    /// Checks whether the block's supposed symbols may really be a title. In
    /// `Letter counts\nSymbol 1 2\nCount 4 2`, the title could pass for two symbols with two lists
    /// of values.
    fn may_be_under_title(&self) -> bool {
        let first = &self.values[0];
        self.symbols.cells.len() != first.cells.len() || SYMBOLS.matches_word_in(first.label)
    }

    /// Returns the block below this one in a wrapped table.
    fn find_next(&self, sheet: &'s Sheet) -> Option<Self> {
        let top = self.rows.end;
        Self::from_rows(sheet, top, top + 1).or_else(|| Self::from_last_column(sheet, top))
    }

    /// Reads a block whose symbols are in row `symbol_row` and whose values begin in row
    /// `value_row`, if those rows look like one.
    fn from_rows(sheet: &'s Sheet, symbol_row: usize, value_row: usize) -> Option<Self> {
        let below = sheet
            .rows_in(value_row..sheet.row_count())
            .take(MAX_LIST_ROWS);
        let values = Vec::from_iter(below.map_while(LabelledList::parse_values));
        if values.len() == MAX_LIST_ROWS {
            return None;
        }
        let first = values.first()?;
        let symbols = LabelledList::parse_symbols(sheet.row(symbol_row), first);
        // Words whose count is far from that of the values are a title. Any other mismatch is kept,
        // so that `check_lengths` reports it.
        let has_similar_length =
            symbols.cells.len().abs_diff(first.cells.len()) < 2 || !symbols.has_word();
        let rows = symbol_row.min(value_row)..(value_row + values.len()).max(symbol_row + 1);
        let block = Self {
            rows,
            symbols,
            values,
        };
        (has_similar_length && block.is_horizontal(sheet.row(symbol_row).has_number()))
            .then_some(block)
    }

    /// Reads the last two rows as a block with a single symbol, such as the `d\n7` that ends the
    /// wrapped table `a b c\n4 2 1\nd\n7`.
    fn from_last_column(sheet: &'s Sheet, top: usize) -> Option<Self> {
        let rows = top..top + 2;
        if rows.end != sheet.row_count() {
            return None;
        }
        let [symbols, value] = [top, top + 1].map(|index| {
            let row = sheet.row(index);
            LabelledList::new(row, row.filled_cells(), row.filled_cells().len() - 1)
        });
        let are_labelled_alike = match value.label {
            "" => symbols.label.is_empty(),
            _ => SYMBOLS.matches_word_in(symbols.label),
        };
        let fits = are_labelled_alike && !symbols.cells[0].is_number && value.cells[0].is_number;
        let values = vec![value];
        fits.then_some(Self {
            rows,
            symbols,
            values,
        })
    }

    /// Returns the list of symbols, followed by the lists of values.
    fn lists(&self) -> impl Iterator<Item = &LabelledList<'s>> {
        once(&self.symbols).chain(&self.values)
    }

    /// Checks whether the block is a horizontal table, and not the top of a vertical one.
    /// `top_has_number` says whether the row of symbols contains a number.
    fn is_horizontal(&self, top_has_number: bool) -> bool {
        let Self {
            symbols, values, ..
        } = self;
        let is_heading = |cell: &&Cell| cell.is_word() && has_value_heading_word(cell.text);
        let is_short = |cell: &&Cell| cell.is_single_char() || cell.quote.is_some();
        let has_heading = symbols.cells.iter().any(is_heading);
        let are_short = symbols.cells.iter().all(is_short);
        // The `p` of `p 0.5 0.5` may label a list of values, or be a symbol in a vertical table.
        let may_be_formula = if top_has_number {
            values.len() == 1 && !symbols.label.is_empty()
        } else {
            values.len() == 1 || are_short
        };
        let is_known = |list: &LabelledList| {
            has_value_heading_word(list.label) || (may_be_formula && is_weight_variable(list.label))
        };
        let is_one_letter = |list: &LabelledList| list.label.chars().count() == 1;
        match &values[..] {
            _ if symbols.cells.len() < 2 => false,
            // `a b\nCount 4 2`. The exception is a header such as `Symbol Count Code` above several
            // rows, one of whose symbols happens to be a word such as `freq`.
            _ if values.iter().any(is_known) => {
                !has_heading || symbols.cells.len() > 3 || values.len() == 1
            }
            // `1 2 3\n4 2 1`. With only two columns, the lines are ordinary rows.
            [only] if top_has_number && only.label.is_empty() => only.cells.len() > 2,
            // `Symbol 1 2\nAnteil 4 2`
            [_] if top_has_number => SYMBOLS.matches_word_in(symbols.label),
            // An ordinary header, or an ordinary row, above other rows.
            _ if has_heading || top_has_number => false,
            // `a b\n4 2` or `a b\nn: 4 2`, but the `n` of `low high\nn 4 2` may be a symbol.
            [only] => !is_one_letter(only) || only.cells[0].is_bound_to_previous(),
            // `a b c\nAnteil 4 2 1\nBits 1 2 2`
            _ => are_short && symbols.cells.len() > 2 && !values.iter().any(is_one_letter),
        }
    }

    /// Checks that every list of values has one value per symbol.
    fn check_lengths(&self, search: TableSearch) -> Result<()> {
        let count = self.symbols.cells.len();
        let Some(list) = self.values.iter().find(|list| list.cells.len() != count) else {
            return Ok(());
        };
        let found = format_count(list.cells.len(), search.value_kind.noun());
        let location = search.document.location_of(list.line.trim_start());
        Err(search.add_format_help(location.error(found, format!("{count}, one for each symbol"))))
    }

    /// Returns the label of the first list of values if it may really be a malformed value, such as
    /// `five` in `red green blue\nfive 4 2`, or an unknown label that contains a digit.
    fn doubtful_label(&self) -> Option<&'s str> {
        let symbols = &self.symbols;
        let LabelledList { label, cells, .. } = &self.values[0];
        let is_known_label = has_value_heading_word(label) || is_weight_variable(label);
        let is_under_known_label = SYMBOLS.matches_word_in(symbols.label);
        let is_clear = label.is_empty()
            || cells[0].is_bound_to_previous()
            || is_known_label
            || is_under_known_label
            || (symbols.label.starts_with(char::is_uppercase)
                && label.starts_with(char::is_uppercase)
                && !label.contains(char::is_numeric));
        let is_among_words = !symbols.label.is_empty() && symbols.has_word();
        (!is_clear && (is_among_words || label.contains(char::is_numeric))).then_some(*label)
    }
}

/// A row split into a label, which may be empty, and a list: `Count` and `4 2 1`.
struct LabelledList<'s> {
    line: &'s str,
    label: &'s str,
    cells: Vec<&'s Cell<'s>>,
}

impl<'s> LabelledList<'s> {
    /// Splits `cells` into a label of `label_length` cells and the list that follows.
    fn new(
        SheetRow { line, .. }: SheetRow<'s>,
        mut cells: Vec<&'s Cell<'s>>,
        label_length: usize,
    ) -> Self {
        let label = match label_length {
            0 => "",
            _ => span_of(line, cells[0].text, cells[label_length - 1].text),
        };
        cells.drain(..label_length);
        Self { line, label, cells }
    }

    /// Reads `row` as an optional label and two or more numbers, as in `Count 4 2 1`.
    fn parse_values(row: SheetRow<'s>) -> Option<Self> {
        let [.., before, last] = row.cells else {
            return None;
        };
        if !before.is_number || !last.is_number || last.is_bound_to_previous() {
            return None;
        }
        let cells = row.filled_cells();
        let last_word = cells.iter().rposition(|cell| !cell.is_number);
        let start = last_word
            .map(|word| word + 1)
            .max(list_start(&cells))
            .unwrap_or(0);
        // A label may contain a number only before punctuation, as `int f[6] = {` does. The row
        // `a 1 b 2 3` has no label.
        let is_label = cells[start].is_bound_to_previous()
            || cells[..start].iter().all(|cell| !cell.is_number);
        if !is_label || cells.len() < start + 2 {
            return None;
        }
        Some(Self::new(row, cells, start))
    }

    /// Reads `row` as the symbols for `values`, guessing how many leading cells are a label. The
    /// result may have more or fewer cells than `values`.
    fn parse_symbols(row: SheetRow<'s>, values: &Self) -> Self {
        let cells = row.filled_cells();
        let is_label = |cell: &&&Cell| {
            cell.is_word() && cell.quote.is_none() && !CHARACTER_NAMES.matches_word_in(cell.text)
        };
        let words = cells.iter().take_while(is_label).count();
        let only_label_is_words =
            (1..cells.len()).contains(&words) && cells[words..].iter().all(|cell| !cell.is_word());
        let is_formula = is_symbol_variable(cells[0].text)
            && (is_weight_variable(values.label) || has_value_heading_word(values.label));
        let has_spare = cells.len() > values.cells.len();
        let is_labelled = !values.label.is_empty();
        let label_length = match list_start(&cells) {
            // `S = {a, b}`
            Some(tied) => tied,
            // `Input symbol a b c`
            None if only_label_is_words && (has_spare || is_labelled) => words,
            // `Word the of and` above `Count 4 2 1`, or `x a b` above `p 0.5 0.5`.
            None if is_labelled && (words > 0 || is_formula) => {
                usize::from(has_spare || SYMBOLS.matches_word_in(cells[0].text))
            }
            None => 0,
        };
        Self::new(row, cells, label_length)
    }

    fn has_word(&self) -> bool {
        self.cells.iter().any(|cell| cell.is_word())
    }
}

/// Returns the index of the first item of a list that punctuation binds to its label, as in
/// `S = {a, b}` or `Counts: 1 2`.
fn list_start(cells: &[&Cell]) -> Option<usize> {
    let last_tie = cells.iter().rposition(|cell| cell.is_bound_to_previous())?;
    let rest = &cells[last_tie + 1..];
    // A bracket that closes again is part of the label, as in `Frequency (in thousands) 1 2`.
    let is_open = rest.iter().all(|cell| cell.separator != Separator::Close);
    (is_open && !rest.is_empty()).then_some(last_tie)
}
