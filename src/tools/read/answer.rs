//! Someone's answer, as it was written. Whether it makes sense is for `grade` to say.

use std::collections::HashSet;

use super::document::Document;
use super::numbers::number::{parse_number, Number};
use super::table::cells::{is_gap, Cell};
use super::table::codes::{code_pairs, is_bit};
use crate::lab::error::{Position, Result};

/// One value of an answer.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The symbol that it is given for; none in the `bare` format.
    pub name: Option<Vec<u8>>,
    /// A codeword or a frequency, as written.
    pub value: String,
    /// Where the value begins.
    pub position: Position,
}

impl Entry {
    /// The value as a number, if it is one.
    pub fn number(&self) -> Option<Number> {
        parse_number(&self.value).ok()
    }
}

/// An answer in its parts.
pub struct Answer {
    /// The first half of the lab program's whole output; otherwise empty.
    pub frequencies: Vec<Entry>,
    /// The codewords.
    pub codes: Vec<Entry>,
}

/// Reads the answer to a problem of `symbol_count` symbols. With `fold_case`, names are put
/// in upper case.
pub fn read_answer(
    document: &Document,
    symbol_count: usize,
    fold_case: bool,
) -> Result<super::Noted<Answer>> {
    let named = |cell: Cell| match fold_case {
        true => cell.name().to_ascii_uppercase(),
        false => cell.name(),
    };
    let rows: Vec<_> = match bare_values(&document.text) {
        Some(values) => values.into_iter().map(|value| (None, value)).collect(),
        None => code_pairs(document)?
            .iter()
            .map(|pair| (Some(named(pair.symbol)), pair.value))
            .collect(),
    };
    let locate = |part| document.position_of(part);
    let entries = rows.into_iter().map(|(name, value)| Entry {
        name,
        value: value.to_owned(),
        position: locate(value),
    });
    let mut frequencies: Vec<Entry> = entries.collect();
    let codes = frequencies.split_off(start_of_codes(&frequencies, symbol_count));
    Ok((Answer { frequencies, codes }, document.notes.take()))
}

/// The values of an answer that names no symbols: one to a line, or all on one line.
fn bare_values(text: &str) -> Option<Vec<&str>> {
    let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty());
    let is_column = lines().all(|line| !line.contains(is_gap));
    if !is_column && (lines().count() > 1 || text.contains([':', '='])) {
        return None;
    }
    let values = Vec::from_iter(text.split(is_gap).filter(|value| !value.is_empty()));
    let numeric = values
        .iter()
        .filter(|value| Cell::bare(value).is_numeric())
        .count();
    (is_column || (values.len() > 2 && 2 * numeric > values.len())).then_some(values)
}

/// A whole output lists the symbols twice. A row or two given again is only a slip.
fn start_of_codes(entries: &[Entry], symbol_count: usize) -> usize {
    let is_bits = |entry: &Entry| entry.value.chars().all(is_bit);
    if entries.iter().all(|entry| entry.name.is_none()) {
        let is_whole = entries.len() == 2 * symbol_count
            && entries[..symbol_count]
                .iter()
                .all(|entry| entry.number().is_some());
        return if is_whole { symbol_count } else { 0 };
    }
    let mut seen = HashSet::new();
    let Some(mut start) = entries.iter().position(|entry| !seen.insert(&entry.name)) else {
        return 0;
    };
    let (first, second) = entries.split_at(start);
    let listed_again = HashSet::<_>::from_iter(
        second
            .iter()
            .map(|entry| &entry.name)
            .filter(|name| seen.contains(name)),
    );
    if 2 * listed_again.len() <= first.len() {
        return 0;
    }
    // The codes may open with symbols that the frequencies left out for being unused.
    let in_second = HashSet::<_>::from_iter(second.iter().map(|entry| &entry.name));
    while is_bits(&entries[start - 1])
        && !in_second.contains(&entries[start - 1].name)
        && entries[start - 1].name < entries[start].name
    {
        start -= 1;
    }
    start
}
