//! Decides which column of a table holds the symbols, and which holds the values (weights or
//! codewords). `--columns` decides if it is given; otherwise the cells and headings do.

use super::causes::{has_padded_group, spaced_number_hint};
use super::cell::{Cell, Separator};
use super::headings::{has_value_heading_word, ValueKind, SYMBOLS};
use super::layout::{Column, ColumnSelection, Layout, TableSearch};
use crate::tools::error::{Error, Location, Result, Warning};
use crate::tools::phrasing::quote;

/// The chosen columns, as indices into `Layout::columns`.
#[derive(Default)]
pub struct ColumnChoice {
    /// The column of symbols.
    pub symbol: usize,
    /// The column of values.
    pub value: usize,
    /// The other columns of numbers.
    pub others: Vec<usize>,
    /// Whether another choice was plausible, so that the user must be warned.
    is_doubtful: bool,
}

impl ColumnChoice {
    /// Creates a choice that needs no warning.
    fn certain(symbol: usize, value: usize) -> Self {
        Self {
            symbol,
            value,
            ..Self::default()
        }
    }

    /// Marks the choice as needing a warning if `is_doubtful` is set.
    fn doubtful_if(mut self, is_doubtful: bool) -> Self {
        self.is_doubtful |= is_doubtful;
        self
    }
}

/// Chooses the symbol and value columns of `layout`, which must have a row. Adds a warning to
/// `layout` if the choice is a guess, and fails if there is no basis for a guess.
pub fn choose(search: TableSearch, layout: &mut Layout) -> Result<ColumnChoice> {
    let columns = &layout.columns;
    let chooser = ColumnChooser { search, columns };
    let choice = match search.requested {
        ColumnSelection::Given([symbol, value]) => chooser.use_given(symbol, value)?,
        _ if layout.is_paired || search.sheet.is_own_format => ColumnChoice::certain(0, 1),
        _ => chooser.infer()?,
    };
    if choice.is_doubtful {
        layout.warnings.push(chooser.guess_warning(&choice));
    }
    Ok(choice)
}

/// The columns to choose from, with the context needed for messages.
struct ColumnChooser<'c, 's> {
    search: TableSearch<'s>,
    columns: &'c [Column<'s>],
}

impl ColumnChooser<'_, '_> {
    /// Looks up the two columns that `--columns` names.
    fn use_given(&self, symbol: &str, value: &str) -> Result<ColumnChoice> {
        let symbol = self.find_by_name(symbol)?;
        let value = self.find_by_name(value)?;
        if symbol == value {
            let found = format!("{} twice in --columns", self.describe(symbol));
            return Err(self.location().error(found, "two columns"));
        }
        Ok(ColumnChoice::certain(symbol, value))
    }

    /// Returns the index of the column whose number (from 1) or heading is `name`.
    fn find_by_name(&self, name: &str) -> Result<usize> {
        let all = 0..self.columns.len();
        let by_number = all.clone().find(|index| name.parse() == Ok(index + 1));
        let by_heading = self
            .columns
            .iter()
            .position(|column| column.heading.to_lowercase() == name.to_lowercase());
        if let Some(index) = by_number.or(by_heading) {
            return Ok(index);
        }
        let found = Vec::from_iter(all.map(|index| self.describe(index))).join(", ");
        let expected = format!("the column {} of --columns", quote(name));
        Err(self.location().error(found, expected))
    }

    /// Chooses without `--columns`. Filler columns are ignored, such as `occurs` and `times` in
    /// `a occurs 4 times\nb occurs 2 times`, and so are row numbers.
    fn infer(&self) -> Result<ColumnChoice> {
        let mut candidates = Vec::from_iter(0..self.columns.len());
        self.narrow(&mut candidates, 2, |column| !column.is_filler());
        let is_guess = self.drop_row_numbers(&mut candidates);
        let choice = match candidates[..] {
            [first, second] => self.choose_of_two(first, second),
            _ => self.choose_of_many(&candidates)?,
        };
        // The `New` of `New York 4\nNew Delhi 2` is dropped as filler although it is part of the
        // names, so dropping a word directly before the symbols needs a warning.
        let names = &self.columns[choice.symbol];
        let before = choice.symbol.wrapping_sub(1);
        let follows_dropped_word = || {
            let starts_with_word = |column: &Column| column.cells[0].is_word();
            !candidates.contains(&before) && self.columns.get(before).is_some_and(starts_with_word)
        };
        let may_split_names = names
            .mostly(|cell| cell.is_word() && cell.separator == Separator::Space)
            && follows_dropped_word();
        Ok(choice.doubtful_if(is_guess || may_split_names))
    }

    /// Removes the first of three or more `candidates` if it only numbers the rows. Returns whether
    /// that was a guess, as it is for `1 a 4\n2 b 2` but not for `1. a 4\n2. b 2`.
    fn drop_row_numbers(&self, candidates: &mut Vec<usize>) -> bool {
        let columns = Vec::from_iter(candidates.iter().map(|&index| &self.columns[index]));
        let [first, second, _, ..] = columns[..] else {
            return false;
        };
        if !first.counts_up() || SYMBOLS.matches_word_in(first.heading) {
            return false;
        }
        // Row numbers are often marked, as in `1.` or `1)`.
        let is_marked =
            first.cells[0].text.ends_with('.') || second.cells[0].separator == Separator::Close;
        if !is_marked && columns.iter().all(|column| column.is_numeric()) {
            return false;
        }
        candidates.remove(0);
        !is_marked
            && !columns
                .iter()
                .any(|column| has_value_heading_word(column.heading))
    }

    /// Chooses between two columns. The symbols come first, unless the cells or the headings show
    /// otherwise.
    fn choose_of_two(&self, first: usize, second: usize) -> ColumnChoice {
        let usual = ColumnChoice::certain(first, second);
        let reversed = ColumnChoice::certain(second, first);
        let left = &self.columns[first];
        let right = &self.columns[second];
        let left_score = self.search.value_kind.score(left.heading);
        let right_score = self.search.value_kind.score(right.heading);
        let is_number = |cell: &&Cell| cell.is_number;
        let is_all_numbers = |column: &Column| column.cells.iter().all(is_number);
        let is_fraction = |cell: &&Cell| cell.value().contains(['.', ',', '%', '/']);
        // `uniq -c` prints an indented count and then the symbol.
        let is_indented = self
            .search
            .sheet
            .rows()
            .all(|row| row.line.starts_with("  "));

        if !left.is_numeric() {
            // `a 45`
            usual
        } else if !right.is_numeric() && is_all_numbers(left) {
            // `45 a`. Two rows such as `4 a\n2 7` are too few to be sure.
            reversed.doubtful_if(left.cells.len() < 3 && right.cells.iter().any(is_number))
        } else if left_score > right_score.max(0) {
            // `4 1` under the header `Count Symbol`.
            reversed
        } else if right_score > 0 || !is_all_numbers(left) {
            // `1 4` under `Symbol Count`, or symbols that are not all numbers, such as 1, 2 and x.
            usual
        } else if !is_indented {
            // `1 4` with no header. A symbol such as the `0.5` of `0.5 1` is suspicious.
            usual.doubtful_if(left.cells.iter().any(is_fraction))
        } else if is_all_numbers(right) && left.is_distinct() {
            // Indented like the output of `uniq -c`, but the left column could be the symbols.
            usual.doubtful_if(true)
        } else {
            // Output of `uniq -c` with a repeated count, or with a symbol that is not a number.
            reversed.doubtful_if(true)
        }
    }

    /// Chooses among three or more columns, as under `Symbol Count Code`. A heading such as
    /// `Symbol`, or cells that are not numbers, mark the symbols. The values are the numeric column
    /// with the best heading. `a 4 0.8\nb 1 0.2` has no headings and is rejected as ambiguous.
    fn choose_of_many(&self, candidates: &[usize]) -> Result<ColumnChoice> {
        let mut symbols = candidates.to_vec();
        let is_headed = self.narrow(&mut symbols, 1, |column| {
            SYMBOLS.matches_word_in(column.heading) && !has_value_heading_word(column.heading)
        });
        let is_settled = self.narrow(&mut symbols, 1, |column| !column.is_numeric()) || is_headed;
        let mut numbers = candidates.to_vec();
        numbers.retain(|&index| self.columns[index].is_numeric());
        numbers.retain(|&index| !is_settled || index != symbols[0]);

        let (values, score, is_unsure) = self.best_value_columns(&numbers, symbols[0]);
        // One row of several cells is more likely a broken list than a table.
        let rows = self.columns[0].cells.len();
        let has_rows = rows > 1;
        // Two rows in brackets may be two lists, which `--columns` would misread.
        let may_be_lists = rows == 2 && self.search.document.text.contains(['[', '{', '(']);
        let is_unheaded_list =
            |index: usize| may_be_lists && self.columns[index].heading.is_empty();
        let has_value_heading = score > 0;
        // A single row is trusted under a short header such as `Symbol Count Code`.
        let has_short_header = is_headed && candidates.len() < 4;
        let value = match values[..] {
            [first, second, ..] if !has_value_heading && has_rows && !is_unheaded_list(first) => {
                return Err(self.ambiguity_error(symbols[0], first, second))
            }
            [only] if has_rows => only,
            [first, ..] if has_value_heading && (has_rows || has_short_header) => first,
            _ => {
                return Err(self
                    .search
                    .row_error_at(self.columns[candidates[0]].cells[0]))
            }
        };

        symbols.retain(|&index| index != value);
        self.narrow(&mut symbols, 1, |column| column.is_distinct());
        let is_doubtful = is_unsure || symbols.len() > 1;
        // If several columns remain, avoid one headed like values, and then one that numbers the
        // rows under a heading such as `No` or `#`.
        self.narrow(&mut symbols, 1, |column| {
            !has_value_heading_word(column.heading)
        });
        self.narrow(&mut symbols, 1, |column| {
            !(column.counts_up() && column.heading.starts_with(['n', 'N', '#']))
        });
        let symbol = symbols[0];
        numbers.retain(|&index| index != value && index != symbol);
        Ok(ColumnChoice {
            symbol,
            value,
            others: numbers,
            is_doubtful,
        })
    }

    /// Returns the best candidates for the value column among `numbers`, the score of their
    /// headings (see `ValueKind::score`), and whether the choice is uncertain. Under
    /// `Count Length`, `Count` wins; under `Count Probability`, both are returned and the choice is
    /// uncertain.
    fn best_value_columns(&self, numbers: &[usize], symbol: usize) -> (Vec<usize>, i8, bool) {
        let mut values = numbers.to_vec();
        let are_bits = self.search.value_kind != ValueKind::Weights
            && self.narrow(&mut values, 1, |column| {
                column.mostly(|cell| cell.is_bits())
            });
        // An answer may use digits other than 0 and 1. Only a heading identifies such codewords.
        let is_headed = |index: &usize| ValueKind::Codes.score(self.columns[*index].heading) > 0;
        let wanted = if are_bits || (self.search.is_answer && values.iter().any(is_headed)) {
            ValueKind::Codes
        } else {
            ValueKind::Weights
        };
        let score = |index: &usize| wanted.score(self.columns[*index].heading);
        let best = values.iter().map(score).max().unwrap_or(0);
        values.retain(|index| score(index) == best);
        let is_unsure = best <= 0 || values.len() > 1;
        if best <= 0 {
            values.retain(|&index| index != symbol);
            self.narrow(&mut values, 1, |column| are_bits && column.is_distinct());
        }
        (values, best, is_unsure)
    }

    /// Keeps only the `candidates` that pass `test`, provided that at least `minimum` of them do.
    /// Returns whether that many passed.
    fn narrow(
        &self,
        candidates: &mut Vec<usize>,
        minimum: usize,
        test: impl Fn(&Column) -> bool,
    ) -> bool {
        let mut passing = candidates.clone();
        passing.retain(|&index| test(&self.columns[index]));
        let is_enough = passing.len() >= minimum;
        if is_enough {
            *candidates = passing;
        }
        is_enough
    }

    /// Builds the warning that tells the user which columns were guessed.
    fn guess_warning(&self, choice: &ColumnChoice) -> Warning {
        let symbol = self.describe(choice.symbol);
        let value = self.describe(choice.value);
        let noun = self.search.value_kind.noun();
        let mut message =
            format!("the symbols are taken from {symbol} and the {noun}s from {value}");
        if let ColumnSelection::Unset = self.search.requested {
            message += "; --columns chooses others";
        }
        self.location().warning(message)
    }

    /// Builds the error for a table whose values could be in column `first` or `second`.
    fn ambiguity_error(&self, symbol: usize, first: usize, second: usize) -> Error {
        let spaced_numbers = self.search.spaced_numbers();
        if let Some(number) = spaced_numbers
            .iter()
            .find(|number| has_padded_group(number))
        {
            return self.search.spaced_number_error(number);
        }
        let noun = self.search.value_kind.noun();
        let one = self.describe(first);
        let other = self.describe(second);
        let found = format!("that the {noun}s could be {one} or {other}");
        let flag = |value: usize| format!("--columns {},{}", symbol + 1, value + 1);
        let mut hint = match self.search.requested {
            ColumnSelection::Unset => format!("choose with {} or {}", flag(first), flag(second)),
            _ => format!("remove the other column, or give the correct one the heading '{noun}'"),
        };
        if let Some(number) = spaced_numbers.first() {
            hint = format!("{}; otherwise {hint}", spaced_number_hint(number));
        } else if let Some(reversed) = self.search.reversed_code_hint() {
            hint = reversed;
        }
        self.location().error(found, "one of them").with_hint(hint)
    }

    /// Names a column for a message: `column 2 ('Count')`, or `column 2 ('45'…)` if it has no
    /// heading.
    fn describe(&self, index: usize) -> String {
        let Column { heading, cells } = &self.columns[index];
        match *heading {
            "" => format!("column {} ({}…)", index + 1, quote(cells[0].text)),
            _ => format!("column {} ({})", index + 1, quote(heading)),
        }
    }

    /// Returns the location of the table's first cell.
    fn location(&self) -> Location {
        self.search
            .document
            .location_of(self.columns[0].cells[0].text)
    }
}
