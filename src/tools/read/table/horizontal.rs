//! The shape that runs across: a list of symbols and one or more lists of values, perhaps wrapped.

use std::iter::once;
use std::ops::Range;

use super::cell::{Cell, Separator};
use super::headings::{
    is_symbol_variable, is_weight_variable, names_values, CHARACTER_NAMES, SYMBOLS,
};
use super::layout::{Column, Layout, TableSearch};
use super::sheet::{Sheet, SheetRow};
use crate::tools::error::Result;
use crate::tools::phrasing::counted;
use crate::tools::read::slices::spanning;

/// How far down the first list of values may stand. So many lists in a row are a grid.
const MOST_ROWS: usize = 12;

/// The layout of a sheet that runs across; none for any other sheet.
pub fn across(search: TableSearch) -> Result<Option<Layout>> {
    let sheet = search.sheet;
    if sheet.is_printed {
        return Ok(None);
    }
    let Some(first) = HorizontalBlock::first(sheet) else {
        return Ok(None);
    };
    let mut layout = Layout {
        columns: Vec::from_iter(first.lists().map(|list| Column::headed(list.label))),
        is_paired: first.values.len() == 1,
        body: first.rows.clone(),
        ..Layout::default()
    };
    for block in std::iter::successors(Some(first), |block| block.next(sheet)) {
        block.check_lengths(search)?;
        if block.lists().count() != layout.columns.len() {
            return Err(search.broken(sheet.row(block.rows.end - 1)));
        }
        if let Some(label) = block.doubtful_label() {
            layout.warnings.push(
                search
                    .document
                    .remark(label, "is taken as a label, not as a value"),
            );
        }
        for (column, list) in layout.columns.iter_mut().zip(block.lists()) {
            column.cells.extend(&list.cells);
        }
        layout.body.end = block.rows.end;
    }
    Ok(Some(layout))
}

/// A row of symbols with its rows of values. A wrapped table has several.
struct HorizontalBlock<'s> {
    rows: Range<usize>,
    symbols: LabelledList<'s>,
    values: Vec<LabelledList<'s>>,
}

impl<'s> HorizontalBlock<'s> {
    /// The symbols stand above the first list of numbers, or are it, or follow it as the only
    /// other row.
    fn first(sheet: &'s Sheet) -> Option<Self> {
        let mut rows = sheet.rows().take(MOST_ROWS);
        let first = rows.position(|row| LabelledList::of_values(row).is_some())?;
        let mut blocks = Vec::new();
        if first > 0 {
            blocks.extend(Self::at(sheet, first - 1, first));
        }
        blocks.extend(Self::at(sheet, first, first + 1));
        if first == 0 && sheet.row_count() == 2 {
            blocks.extend(Self::at(sheet, 1, 0));
        }
        blocks.into_iter().min_by_key(Self::may_be_under_title)
    }

    /// A title can pass for symbols, and then the two lists below it pass for their values.
    fn may_be_under_title(&self) -> bool {
        let first = &self.values[0];
        self.symbols.cells.len() != first.cells.len() || SYMBOLS.found_in(first.label)
    }

    /// The block below, in a wrapped table.
    fn next(&self, sheet: &'s Sheet) -> Option<Self> {
        let top = self.rows.end;
        Self::at(sheet, top, top + 1).or_else(|| Self::last_column(sheet, top))
    }

    /// The block whose symbols are in the row `top`, and whose values begin in the row `start`.
    fn at(sheet: &'s Sheet, top: usize, start: usize) -> Option<Self> {
        let below = sheet.rows_in(start..sheet.row_count()).take(MOST_ROWS);
        let values = Vec::from_iter(below.map_while(LabelledList::of_values));
        if values.len() == MOST_ROWS {
            return None;
        }
        let first = values.first()?;
        let symbols = LabelledList::of_symbols(sheet.row(top), first);
        let is_near = symbols.cells.len().abs_diff(first.cells.len()) < 2 || !symbols.has_word();
        let rows = top.min(start)..(start + values.len()).max(top + 1);
        let block = Self {
            rows,
            symbols,
            values,
        };
        (is_near && block.reads_across(sheet.row(top).has_number())).then_some(block)
    }

    /// The end of a wrapped table, where one symbol is left over one value.
    fn last_column(sheet: &'s Sheet, top: usize) -> Option<Self> {
        let rows = top..top + 2;
        if rows.end != sheet.row_count() {
            return None;
        }
        let [symbols, value] = [top, top + 1].map(|index| {
            let row = sheet.row(index);
            LabelledList::new(row, row.filled(), row.filled().len() - 1)
        });
        let are_labelled_alike = match value.label {
            "" => symbols.label.is_empty(),
            _ => SYMBOLS.found_in(symbols.label),
        };
        let fits = are_labelled_alike && !symbols.cells[0].is_number && value.cells[0].is_number;
        let values = vec![value];
        fits.then_some(Self {
            rows,
            symbols,
            values,
        })
    }

    fn lists(&self) -> impl Iterator<Item = &LabelledList<'s>> {
        once(&self.symbols).chain(&self.values)
    }

    /// Whether it reads across, and not as a header over rows.
    fn reads_across(&self, top_has_number: bool) -> bool {
        let Self {
            symbols, values, ..
        } = self;
        let is_heading = |cell: &&Cell| cell.is_word() && names_values(cell.text);
        let is_short = |cell: &&Cell| cell.is_single() || cell.quote.is_some();
        let has_heading = symbols.cells.iter().any(is_heading);
        let are_short = symbols.cells.iter().all(is_short);
        // `p` may head a list of values, or be a symbol.
        let may_be_formula = if top_has_number {
            values.len() == 1 && !symbols.label.is_empty()
        } else {
            values.len() == 1 || are_short
        };
        let is_known = |list: &LabelledList| {
            names_values(list.label) || (may_be_formula && is_weight_variable(list.label))
        };
        let is_one_letter = |list: &LabelledList| list.label.chars().count() == 1;
        match &values[..] {
            _ if symbols.cells.len() < 2 => false,
            _ if values.iter().any(is_known) => {
                !has_heading || symbols.cells.len() > 3 || values.len() == 1
            }
            [only] if top_has_number && only.label.is_empty() => only.cells.len() > 2,
            [_] if top_has_number => SYMBOLS.found_in(symbols.label),
            _ if has_heading || top_has_number => false,
            [only] => !is_one_letter(only) || only.cells[0].is_tied(),
            _ => are_short && symbols.cells.len() > 2 && !values.iter().any(is_one_letter),
        }
    }

    fn check_lengths(&self, search: TableSearch) -> Result<()> {
        let count = self.symbols.cells.len();
        let Some(list) = self.values.iter().find(|list| list.cells.len() != count) else {
            return Ok(());
        };
        let found = counted(list.cells.len(), search.values.noun());
        let place = search.document.place_of(list.line.trim_start());
        Err(search.refusal(place.error(found, format!("{count}, one for each symbol"))))
    }

    /// Among words, an unknown label may be a broken value.
    fn doubtful_label(&self) -> Option<&'s str> {
        let symbols = &self.symbols;
        let LabelledList { label, cells, .. } = &self.values[0];
        let is_clear = label.is_empty()
            || cells[0].is_tied()
            || names_values(label)
            || is_weight_variable(label)
            || SYMBOLS.found_in(symbols.label);
        let is_among_words = !symbols.label.is_empty() && symbols.has_word();
        (!is_clear && (is_among_words || label.contains(char::is_numeric))).then_some(*label)
    }
}

/// A row as a label, which may be empty, and a list.
struct LabelledList<'s> {
    line: &'s str,
    label: &'s str,
    cells: Vec<&'s Cell<'s>>,
}

impl<'s> LabelledList<'s> {
    fn new(
        SheetRow { line, .. }: SheetRow<'s>,
        mut cells: Vec<&'s Cell<'s>>,
        label_length: usize,
    ) -> Self {
        let label = match label_length {
            0 => "",
            _ => spanning(line, cells[0].text, cells[label_length - 1].text),
        };
        cells.drain(..label_length);
        Self { line, label, cells }
    }

    /// `row` as two or more numbers, if it is that.
    fn of_values(row: SheetRow<'s>) -> Option<Self> {
        let [.., before, last] = row.cells else {
            return None;
        };
        if !before.is_number || !last.is_number || last.is_tied() {
            return None;
        }
        let cells = row.filled();
        let last_word = cells.iter().rposition(|cell| !cell.is_number);
        let start = last_word
            .map(|word| word + 1)
            .max(opening(&cells))
            .unwrap_or(0);
        // `int f[6] = {` may hold a number, but `a 1 b 2 3` has no label.
        let is_label = cells[start].is_tied() || cells[..start].iter().all(|cell| !cell.is_number);
        if !is_label || cells.len() < start + 2 {
            return None;
        }
        Some(Self::new(row, cells, start))
    }

    /// `row` as the symbols for `values`. Their numbers may differ.
    fn of_symbols(row: SheetRow<'s>, values: &Self) -> Self {
        let cells = row.filled();
        let is_label = |cell: &&&Cell| {
            cell.is_word() && cell.quote.is_none() && !CHARACTER_NAMES.found_in(cell.text)
        };
        let words = cells.iter().take_while(is_label).count();
        let only_label_is_words =
            (1..cells.len()).contains(&words) && cells[words..].iter().all(|cell| !cell.is_word());
        let is_formula = is_symbol_variable(cells[0].text)
            && (is_weight_variable(values.label) || names_values(values.label));
        let has_spare = cells.len() > values.cells.len();
        let is_labelled = !values.label.is_empty();
        let label_length = match opening(&cells) {
            Some(tied) => tied,
            None if only_label_is_words && (has_spare || is_labelled) => words,
            None if is_labelled && (words > 0 || is_formula) => {
                usize::from(has_spare || SYMBOLS.found_in(cells[0].text))
            }
            None => 0,
        };
        Self::new(row, cells, label_length)
    }

    fn has_word(&self) -> bool {
        self.cells.iter().any(|cell| cell.is_word())
    }
}

/// Where a list begins that is tied to its label: `S = {a, b}`, `Counts: 1 2`.
fn opening(cells: &[&Cell]) -> Option<usize> {
    let last_tie = cells.iter().rposition(|cell| cell.is_tied())?;
    let rest = &cells[last_tie + 1..];
    // Not the `in` of `Frequency (in thousands) 1 2`.
    let is_open = rest.iter().all(|cell| cell.gap != Separator::Close);
    (is_open && !rest.is_empty()).then_some(last_tie)
}
