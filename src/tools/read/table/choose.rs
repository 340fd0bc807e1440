//! Which column holds the symbols, and which the values.

use std::collections::HashSet;

use super::cell::{Cell, Joint};
use super::headings::{names_values, Values, SYMBOLS};
use super::layout::{Column, Layout, Search};
use crate::lab::error::{Place, Result};
use crate::tools::problem::escape::quote;

/// What the user has to say in the choice.
#[derive(Clone, Debug, Default)]
pub enum Columns {
    /// Nothing, but `--columns` would apply.
    #[default]
    Open,
    /// Nothing, and `--columns` is for another table.
    Spoken,
    /// The symbols' column and the values', each by its number or its heading.
    Given([String; 2]),
}

/// The columns that are used, as indices.
pub struct Choice {
    /// The symbols'.
    pub symbol: usize,
    /// The values'.
    pub value: usize,
    /// The other columns of numbers.
    pub others: Vec<usize>,
}

/// Chooses by structure, then by known words; and warns, unless the choice is beyond doubt.
pub fn choose(search: Search, layout: &mut Layout, wish: &Columns) -> Result<Choice> {
    let chooser = Chooser {
        search,
        columns: &layout.columns,
        wish,
    };
    let (choice, is_doubtful) = match wish {
        Columns::Given([symbol, value]) => (chooser.given(symbol, value)?, false),
        _ if layout.is_paired || search.sheet.is_printed => (
            Choice {
                symbol: 0,
                value: 1,
                others: Vec::new(),
            },
            false,
        ),
        _ => chooser.by_structure()?,
    };
    if is_doubtful {
        let [symbol, value] = [choice.symbol, choice.value].map(|index| chooser.describe(index));
        let how = if matches!(wish, Columns::Open) {
            "; --columns chooses others"
        } else {
            ""
        };
        let message = format!(
            "the symbols are taken from {symbol} and the {}s from {value}{how}",
            search.values.noun()
        );
        layout.warnings.push(chooser.place().warning(message));
    }
    Ok(choice)
}

struct Chooser<'c, 's> {
    search: Search<'s>,
    columns: &'c [Column<'s>],
    wish: &'c Columns,
}

impl Chooser<'_, '_> {
    fn given(&self, symbol: &str, value: &str) -> Result<Choice> {
        let find = |name: &str| {
            let by_number = name
                .parse()
                .ok()
                .filter(|number| (1..=self.columns.len()).contains(number));
            let by_heading = self
                .columns
                .iter()
                .position(|column| column.heading.to_lowercase() == name.to_lowercase());
            by_number
                .map(|number: usize| number - 1)
                .or(by_heading)
                .ok_or_else(|| {
                    let all =
                        Vec::from_iter((0..self.columns.len()).map(|index| self.describe(index)));
                    self.place().error(
                        all.join(", "),
                        format!("the column {} of --columns", quote(name)),
                    )
                })
        };
        match (find(symbol)?, find(value)?) {
            (symbol, value) if symbol == value => Err(self.place().error(
                format!("{} twice in --columns", self.describe(symbol)),
                "two columns",
            )),
            (symbol, value) => Ok(Choice {
                symbol,
                value,
                others: Vec::new(),
            }),
        }
    }

    /// The choice, and whether it could be doubted.
    fn by_structure(&self) -> Result<(Choice, bool)> {
        let columns = self.columns;
        let is_numeric = |&index: &usize| columns[index].mostly(|cell| cell.is_number);
        let mut live = Vec::from_iter(0..columns.len());
        // A column that is empty, or the same word throughout, is packaging.
        let varies = |cells: &[&Cell]| {
            (cells.len() == 1 && !cells[0].text.is_empty())
                || cells.iter().any(|cell| cell.text != cells[0].text)
        };
        narrow(&mut live, 2, |index| {
            is_numeric(index) || varies(&columns[*index].cells)
        });
        let mut is_doubtful = false;
        if live.len() > 2
            && is_counting(&columns[live[0]])
            && !SYMBOLS.found_in(columns[live[0]].heading)
        {
            let is_numbering = columns[live[0]].cells[0].text.ends_with('.')
                || columns[live[1]].cells[0].joint == Joint::Close;
            if is_numbering || !live.iter().all(is_numeric) {
                is_doubtful = !is_numbering
                    && !live
                        .iter()
                        .any(|&index| names_values(columns[index].heading));
                live.remove(0);
            }
        }
        if let [first, second] = live[..] {
            let (choice, is_odd) = self.of_two(first, second);
            return Ok((choice, is_doubtful || is_odd));
        }

        let mut symbols = live.clone();
        let is_named = narrow(&mut symbols, 1, |&index| {
            SYMBOLS.found_in(columns[index].heading) && !names_values(columns[index].heading)
        });
        let is_wordy = narrow(&mut symbols, 1, |index| !is_numeric(index));
        let numbers = Vec::from_iter(live.iter().copied().filter(|index| {
            is_numeric(index) && ((!is_named && !is_wordy) || *index != symbols[0])
        }));
        let mut values = numbers.clone();
        let are_bits = self.search.values != Values::Weights
            && narrow(&mut values, 1, |&index| {
                columns[index].mostly(|cell| cell.is_bits())
            });
        let kind = if self.search.values == Values::Answer && !are_bits {
            Values::Weights
        } else {
            self.search.values
        };
        let score = |&index: &usize| kind.score(columns[index].heading);
        let best = values.iter().map(score).max().unwrap_or(0);
        is_doubtful |= best <= 0 || values.iter().filter(|index| score(index) == best).count() > 1;
        values.retain(|index| {
            score(index) == best && (best > 0 || is_named || is_wordy || *index != symbols[0])
        });
        if are_bits && best <= 0 {
            narrow(&mut values, 1, |&index| is_distinct(&columns[index]));
        }
        let value = match values[..] {
            [first, second, ..] if best <= 0 && columns[first].cells.len() > 1 => {
                return Err(self.ambiguous(symbols[0], first, second))
            }
            // One row of several cells is more likely a broken list than a table.
            [first, ..]
                if (best > 0 && is_named && live.len() < 4) || columns[first].cells.len() > 1 =>
            {
                first
            }
            _ => {
                return Err(self.search.broken(
                    self.search
                        .sheet
                        .row(self.search.sheet.row_of(columns[live[0]].cells[0])),
                ))
            }
        };
        symbols.retain(|&index| index != value);
        narrow(&mut symbols, 1, |&index| is_distinct(&columns[index]));
        is_doubtful |= symbols.len() > 1;
        narrow(&mut symbols, 1, |&index| {
            !names_values(columns[index].heading)
        });
        narrow(&mut symbols, 1, |&index| {
            !is_counting(&columns[index])
                || !columns[index]
                    .heading
                    .to_lowercase()
                    .starts_with(['n', '#'])
        });
        let others = numbers
            .into_iter()
            .filter(|&index| index != value && index != symbols[0])
            .collect();
        Ok((
            Choice {
                symbol: symbols[0],
                value,
                others,
            },
            is_doubtful,
        ))
    }

    /// Of two columns the symbols come first, unless the cells or the headings say otherwise.
    fn of_two(&self, first: usize, second: usize) -> (Choice, bool) {
        let (left, right) = (&self.columns[first], &self.columns[second]);
        let is_number = |cell: &&Cell| cell.is_number;
        let scores = [left, right].map(|column| self.search.values.score(column.heading));
        // As `uniq -c` prints its counts.
        let is_indented = self
            .search
            .sheet
            .rows()
            .all(|row| row.line.starts_with("  "));
        let (is_reversed, is_doubtful) = match () {
            _ if !left.mostly(|cell| cell.is_number) => (false, false),
            _ if !right.mostly(|cell| cell.is_number) && left.cells.iter().all(is_number) => (
                true,
                left.cells.len() < 3 && right.cells.iter().any(is_number),
            ),
            _ if scores[0] > 0 && scores[0] > scores[1] => (true, false),
            _ if scores[1] > 0 || !left.cells.iter().all(is_number) => (false, false),
            _ if is_indented => (
                !right.cells.iter().all(is_number) || !is_distinct(left),
                true,
            ),
            _ => (
                false,
                left.cells
                    .iter()
                    .any(|cell| cell.value().contains(['.', ',', '%', '/'])),
            ),
        };
        let (symbol, value) = if is_reversed {
            (second, first)
        } else {
            (first, second)
        };
        (
            Choice {
                symbol,
                value,
                others: Vec::new(),
            },
            is_doubtful,
        )
    }

    fn ambiguous(&self, symbol: usize, first: usize, second: usize) -> crate::lab::error::Error {
        let noun = self.search.values.noun();
        let found = format!(
            "that the {noun}s could be {} or {}",
            self.describe(first),
            self.describe(second)
        );
        let [symbol, first, second] = [symbol, first, second].map(|index| index + 1);
        self.place()
            .error(found, "one of them")
            .hint(match self.wish {
                Columns::Open => {
                    format!("choose with --columns {symbol},{first} or --columns {symbol},{second}")
                }
                _ => format!("remove the other column, or head the right one '{noun}'"),
            })
    }

    /// `column 2 ('Count')`, or with no heading `column 2 ('45'…)`.
    fn describe(&self, index: usize) -> String {
        match &self.columns[index] {
            Column { heading: "", cells } => {
                format!("column {} ({}…)", index + 1, quote(cells[0].text))
            }
            Column { heading, .. } => format!("column {} ({})", index + 1, quote(heading)),
        }
    }

    fn place(&self) -> Place {
        self.search.document.place_of(self.columns[0].cells[0].text)
    }
}

/// Keeps the `candidates` that pass `test`, if at least `least` do. Says whether they did.
fn narrow(candidates: &mut Vec<usize>, least: usize, test: impl Fn(&usize) -> bool) -> bool {
    let passing = Vec::from_iter(candidates.iter().copied().filter(test));
    let is_enough = passing.len() >= least;
    if is_enough {
        *candidates = passing;
    }
    is_enough
}

/// Whether the cells count up from 0 or 1, but perhaps for a last row that is a total.
fn is_counting(column: &Column) -> bool {
    let numbered = column.cells.iter().take_while(|cell| cell.is_number);
    let counts_from = |first| {
        numbered
            .clone()
            .zip(first..)
            .all(|(cell, number): (_, usize)| cell.value().parse() == Ok(number))
    };
    numbered.clone().count() >= 2.max(column.cells.len() - 1) && (counts_from(0) || counts_from(1))
}

/// Whether the first few cells all differ, as symbols and codewords do.
fn is_distinct(column: &Column) -> bool {
    let mut seen = HashSet::new();
    column
        .cells
        .iter()
        .take(1000)
        .all(|cell| seen.insert(cell.text))
}
