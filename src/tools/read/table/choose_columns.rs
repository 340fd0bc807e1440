//! Decides which column of a table holds the symbols, and which holds the values (weights or
//! codewords). `--columns` decides if it is given; otherwise the cells and headings do.

use super::causes::{has_padded_group, spaced_number_hint};
use super::cell::{Cell, Separator};
use super::headings::{has_value_heading_word, ValueKind, CODES, SYMBOLS};
use super::layout::{Column, ColumnSelection, Layout, TableSearch};
use crate::tools::error::{Error, Location, Result, Warning};
use crate::tools::phrasing::quote;
use crate::tools::read::numbers::number::parse_number;

/// How far two columns' shares may differ and still be the same, after rounding to whole percentages.
const SHARE_TOLERANCE: f64 = 0.011;

/// The chosen columns, as indices into `Layout::columns`.
#[derive(Default)]
pub struct ColumnChoice {
    /// The column of symbols.
    pub symbol: usize,
    /// The column of values.
    pub value: usize,
    /// The other columns of numbers.
    pub others: Vec<usize>,
    /// Whether a column was left out that the user might expect to be read, which needs a notice.
    needs_notice: bool,
}

impl ColumnChoice {
    /// Creates a choice that needs no notice.
    fn certain(symbol: usize, value: usize) -> Self {
        Self {
            symbol,
            value,
            ..Self::default()
        }
    }
}

/// Chooses the symbol and value columns of `layout`, which must have a row. Adds a notice to
/// `layout` if that leaves out a likely column, and fails if the table does not show which is meant.
pub fn choose(search: TableSearch, layout: &mut Layout) -> Result<ColumnChoice> {
    let columns = &layout.columns;
    let chooser = ColumnChooser { search, columns };
    let choice = match search.requested {
        ColumnSelection::Given([symbol, value]) => chooser.use_given(symbol, value)?,
        _ if layout.is_paired || search.sheet.is_own_format => ColumnChoice::certain(0, 1),
        _ => chooser.infer()?,
    };
    let values = &columns[choice.value];
    // A title such as `Huffman code` is no reason to doubt weights that are not bits.
    let is_headed_otherwise = search.wants_weights()
        && ValueKind::Weights.score(values.heading) < 0
        && (!CODES.matches_word_in(values.heading) || values.mostly(|cell| cell.is_bits()));
    if is_headed_otherwise && !matches!(search.requested, ColumnSelection::Given(_)) {
        let error = chooser
            .location()
            .error(chooser.describe(choice.value), "a column of weights");
        return Err(error.with_hint(format!(
            "if these are the weights, {}",
            chooser.remedy(&[[choice.symbol, choice.value]])
        )));
    } else if choice.needs_notice {
        layout.warnings.push(chooser.notice(&choice));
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
        let drops_unmarked_numbers = self.drop_row_numbers(&mut candidates);
        let mut choice = match candidates[..] {
            [first, second] => self.choose_of_two(first, second)?,
            _ => self.choose_of_many(&candidates)?,
        };
        // The `New` of `New York 4\nNew Delhi 2` is dropped as filler although it is part of the
        // names, so dropping a word directly before the symbols is an error.
        let names = &self.columns[choice.symbol];
        let before = choice.symbol.wrapping_sub(1);
        let follows_dropped_word = || {
            let starts_with_word = |column: &Column| column.cells[0].is_word();
            !candidates.contains(&before) && self.columns.get(before).is_some_and(starts_with_word)
        };
        let may_split_names = names
            .mostly(|cell| cell.is_word() && cell.separator == Separator::Space)
            && follows_dropped_word();
        if may_split_names && !self.search.is_answer {
            return Err(self.search.row_error_at(names.cells[0]));
        }
        choice.needs_notice |= drops_unmarked_numbers;
        Ok(choice)
    }

    /// Removes the first of three or more `candidates` if it only numbers the rows. Returns whether
    /// that needs a notice, as it does for `1 a 4\n2 b 2` but not for `1. a 4\n2. b 2`.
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
    fn choose_of_two(&self, first: usize, second: usize) -> Result<ColumnChoice> {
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

        // Whether the values come first, or `None` if that is not clear.
        let is_reversed = if !left.is_numeric() {
            // `a 45`
            Some(false)
        } else if !right.is_numeric() && is_all_numbers(left) {
            // `45 a`. Two rows such as `4 a\n2 7` are too few to be sure.
            (left.cells.len() > 2 || !right.cells.iter().any(is_number)).then_some(true)
        } else if left_score > right_score.max(0) {
            // `4 1` under the header `Count Symbol`.
            Some(true)
        } else if right_score > 0 || !is_all_numbers(left) || left.counts_up() {
            // `1 4` under `Symbol Count`, or symbols that count up or are not all numbers.
            Some(false)
        } else if !is_indented {
            // `7 4` with no header. A symbol such as the `0.5` of `0.5 1` is suspicious.
            (!left.cells.iter().any(is_fraction)).then_some(false)
        } else {
            // Output of `uniq -c`, if a count is repeated or a symbol is not a number.
            (!is_all_numbers(right) || !left.is_distinct()).then_some(true)
        };
        match is_reversed {
            Some(true) => Ok(ColumnChoice::certain(second, first)),
            None if !self.search.is_answer => {
                Err(self.ambiguity_error([[first, second], [second, first]]))
            }
            _ => Ok(ColumnChoice::certain(first, second)),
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

        let (values, score) = self.best_value_columns(&numbers, symbols[0]);
        // One row of several cells is more likely a broken list than a table.
        let rows = self.columns[0].cells.len();
        let has_rows = rows > 1;
        // Two rows in brackets may be two lists, which `--columns` would misread.
        let may_be_lists = rows == 2 && self.search.document.text.contains(['[', '{', '(']);
        let is_unheaded_list =
            |index: usize| may_be_lists && self.columns[index].heading.is_empty();
        let has_value_heading = score > 0;
        // A single row is trusted under a short header such as `Symbol Count Code`.
        let has_short_header = is_headed && self.columns.len() < 4;
        let value = match values[..] {
            [first, second, ..]
                if has_rows
                    && !is_unheaded_list(first)
                    && !(has_value_heading && self.agree(&values)) =>
            {
                return Err(self.ambiguity_error([[symbols[0], first], [symbols[0], second]]))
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
        let needs_notice = !has_value_heading || values.len() > 1 || symbols.len() > 1;
        // If several columns remain, avoid one headed like values, and then one that numbers the
        // rows under a heading such as `No` or `#`.
        self.narrow(&mut symbols, 1, |column| {
            !has_value_heading_word(column.heading)
        });
        self.narrow(&mut symbols, 1, |column| {
            !(column.counts_up() && column.heading.starts_with(['n', 'N', '#']))
        });
        let symbol = symbols[0];
        let has_characters = self.columns[symbol].mostly(|cell| cell.is_single_char());
        if symbols.len() > 1 && !has_characters && !self.search.is_answer {
            return Err(self.ambiguity_error([[symbol, value], [symbols[1], value]]));
        }
        numbers.retain(|&index| index != value && index != symbol);
        Ok(ColumnChoice {
            symbol,
            value,
            others: numbers,
            needs_notice,
        })
    }

    /// Checks whether it makes no difference which of the `columns` gives the values, because they hold
    /// the same shares, as under `Count Percent`. In an answer, the first column is simply taken.
    fn agree(&self, columns: &[usize]) -> bool {
        let shares = |index: usize| {
            let numbers = self.columns[index]
                .cells
                .iter()
                .flat_map(|cell| parse_number(cell.value()));
            let values = Vec::from_iter(
                numbers.map(|number| number.numerator as f64 / number.denominator as f64),
            );
            let sum: f64 = values.iter().sum();
            values.into_iter().map(move |value| value / sum)
        };
        let is_alike = |&other: &usize| {
            shares(columns[0])
                .zip(shares(other))
                .all(|(one, other)| (one - other).abs() <= SHARE_TOLERANCE)
        };
        self.search.is_answer || columns.iter().all(is_alike)
    }

    /// Returns the best candidates for the value column among `numbers`, and the score of their
    /// headings (see `ValueKind::score`). Under `Count Length`, `Count` wins; under
    /// `Count Probability`, both are returned.
    fn best_value_columns(&self, numbers: &[usize], symbol: usize) -> (Vec<usize>, i8) {
        let mut values = numbers.to_vec();
        let are_bits = !self.search.wants_weights()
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
        if best <= 0 {
            values.retain(|&index| index != symbol);
            self.narrow(&mut values, 1, |column| are_bits && column.is_distinct());
        }
        (values, best)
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

    /// Builds the notice that tells the user which columns were chosen.
    fn notice(&self, choice: &ColumnChoice) -> Warning {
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

    /// Says how to select one of the `choices`, each a column of symbols and a column of values.
    fn remedy(&self, choices: &[[usize; 2]]) -> String {
        let flags = choices
            .iter()
            .map(|[symbol, value]| format!("--columns {},{}", symbol + 1, value + 1));
        match self.search.requested {
            ColumnSelection::Unset => format!("choose with {}", Vec::from_iter(flags).join(" or ")),
            _ => format!(
                "keep only two columns, headed 'symbol' and '{}'",
                self.search.value_kind.noun()
            ),
        }
    }

    /// Builds the error for a table that fits two `choices` of a symbol column and a value column.
    fn ambiguity_error(&self, choices: [[usize; 2]; 2]) -> Error {
        let spaced_number = self.search.find_spaced_number();
        if let Some(number) = spaced_number.filter(|number| has_padded_group(number)) {
            return self.search.spaced_number_error(number);
        }
        let (noun, side) = if choices[0][1] == choices[1][1] {
            ("symbol", 0)
        } else {
            (self.search.value_kind.noun(), 1)
        };
        let [one, other] = choices.map(|choice| self.describe(choice[side]));
        let found = format!("that the {noun}s could be {one} or {other}");
        let mut hint = self.remedy(&choices);
        if let Some(number) = spaced_number {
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
