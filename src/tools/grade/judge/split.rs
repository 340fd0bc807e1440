//! Splits a program's output into its lists (the frequencies and the codes) and the extra text
//! around them: prompts, headings, footers, blank lines and colour codes.
//!
//! A row is one line of the answer itself, such as `A 15`. Rows are recognised by comparing them
//! with the expected ones, so any alphabet works. A line that could be a wrong or surplus row must
//! never count as extra text, or `--ignore-extra` would let a wrong answer pass.
//!
//! The split does not depend on the options of `huffman grade`. That is why a forgiving option can
//! never lower a mark.

use std::collections::{BTreeSet, HashSet};

use crate::tools::check::format_errors::strip_colour;
use crate::tools::lines::lines;
use crate::tools::phrasing::is_digit;
use crate::tools::read::answer::prompt::{has_word, is_prompt};

/// The part of an output that belongs to one list.
pub struct ListText<'a> {
    /// The list as it was printed, with the extra text that comes before it. The last list also has
    /// the extra text at the end of the output.
    pub printed: &'a [u8],
    /// The lines from the list's first row to its last, without blank lines, colour or a prompt.
    pub rows: Vec<String>,
}

/// A line of an output that is not blank.
struct Line {
    /// The text without colour codes.
    text: String,
    /// The offset in the output at which the next line starts.
    end: usize,
    is_row: bool,
}

/// Splits the expected `output` of a case. Every line of it counts as a row, even a heading,
/// because a program must print it.
///
/// `list_length` is the number of symbols if the case asks for both lists. The result then has two
/// lists, unless the output is a table with a single row for each symbol.
pub fn split_expected(output: &[u8], list_length: Option<usize>) -> Vec<ListText<'_>> {
    let lines = non_blank_lines(output);
    let has_value = |&index: &usize| !value(&lines[index].text).is_empty();
    let valued = Vec::from_iter((0..lines.len()).filter(has_value));
    match list_length {
        Some(length) if valued.len() >= 2 * length => {
            two_lists(output, lines, valued[valued.len() / 2 - 1] + 1)
        }
        _ => vec![list_text(output, lines)],
    }
}

/// Splits a program's `output` into as many lists as are `expected`.
///
/// If the first rows hold the right frequencies, in any order, the boundary between the lists comes
/// after them. Otherwise it is found by counting back one list of codes from the end. Either way, a
/// mistake in one list does not spoil the other.
pub fn split_output<'a>(output: &'a [u8], expected: &[ListText]) -> Vec<ListText<'a>> {
    let mut lines = non_blank_lines(output);
    RowFinder::new(expected).mark_rows(&mut lines);
    let [frequencies, codes] = expected else {
        return vec![list_text(output, lines)];
    };
    let rows = Vec::from_iter((0..lines.len()).filter(|&index| lines[index].is_row));
    let first_rows = rows.iter().take(frequencies.rows.len());
    let first_values = sorted_values(first_rows.map(|&index| &lines[index].text));
    let frequency_count = if first_values == sorted_values(frequencies.rows.iter()) {
        frequencies.rows.len()
    } else {
        rows.len().saturating_sub(codes.rows.len())
    };
    let boundary = rows[..frequency_count].last().map_or(0, |last| last + 1);
    two_lists(output, lines, boundary)
}

/// Returns the lines of `output` that are not blank, all marked as rows.
fn non_blank_lines(output: &[u8]) -> Vec<Line> {
    let mut kept = Vec::new();
    let mut all = lines(output).peekable();
    while let Some(line) = all.next() {
        let end = match all.peek() {
            Some(next) => next.as_ptr() as usize - output.as_ptr() as usize,
            None => output.len(),
        };
        let mut text = strip_colour(&String::from_utf8_lossy(line));
        text.truncate(text.trim_end_matches([' ', '\t']).len());
        if !text.is_empty() {
            kept.push(Line {
                text,
                end,
                is_row: true,
            });
        }
    }
    kept
}

/// Divides `output` into two lists, of which the second begins with `lines[boundary]`.
fn two_lists(output: &[u8], mut lines: Vec<Line>, boundary: usize) -> Vec<ListText<'_>> {
    let second_lines = lines.split_off(boundary);
    let (first, second) = output.split_at(lines.last().map_or(0, |line| line.end));
    vec![list_text(first, lines), list_text(second, second_lines)]
}

/// Makes a list of `lines`, leaving out the extra text above its first row and below its last.
fn list_text(printed: &[u8], mut lines: Vec<Line>) -> ListText<'_> {
    let last_row = lines.iter().rposition(|line| line.is_row);
    lines.truncate(last_row.map_or(0, |last| last + 1));
    let from_first_row = lines.into_iter().skip_while(|line| !line.is_row);
    ListText {
        printed,
        rows: from_first_row.map(|line| line.text).collect(),
    }
}

/// Returns `row` without the digits at its end: `A ` for `A 15`, and nothing for a bare `15`.
pub fn label(row: &str) -> &str {
    row.trim_end_matches(is_digit)
}

/// Returns the digits at the end of `row`.
pub fn value(row: &str) -> &str {
    &row[label(row).len()..]
}

fn sorted_values<'a>(rows: impl Iterator<Item = &'a String>) -> Vec<&'a str> {
    let mut values = Vec::from_iter(rows.map(|row| value(row)));
    values.sort_unstable();
    values
}

/// Tells rows from extra text, by comparing them with the expected rows.
struct RowFinder<'a> {
    expected: &'a [ListText<'a>],
    /// The [`label`] of every expected row.
    labels: HashSet<&'a str>,
    /// The lengths of those labels in bytes.
    label_lengths: BTreeSet<usize>,
}

impl<'a> RowFinder<'a> {
    fn new(expected: &'a [ListText]) -> Self {
        let rows = expected.iter().flat_map(|list| &list.rows);
        let labels = HashSet::from_iter(rows.map(|row| label(row)));
        let label_lengths = labels.iter().map(|label| label.len()).collect();
        Self {
            expected,
            labels,
            label_lengths,
        }
    }

    /// Sets `is_row` on each of `lines`, and removes a prompt from the front of a row.
    fn mark_rows(&self, lines: &mut [Line]) {
        for line in lines.iter_mut() {
            line.is_row = self.is_row(&line.text);
        }
        let mut is_first = true;
        for index in 0..lines.len() {
            if let Some(length) = self.prompt_length(&lines[index..], is_first) {
                lines[index].text.drain(..length);
                lines[index].is_row = true;
            }
            is_first &= !lines[index].is_row;
        }
        // If no row was found, the answer may be in sentences such as `Letter A has code 01`, so every
        // line with a number counts. If the case expects no numbers, every line does.
        let has_no_rows = is_first;
        if has_no_rows {
            let has_number = |text: &String| text.contains(char::is_numeric);
            let expects_numbers = self.expected[0].rows.iter().any(has_number);
            for line in lines {
                line.is_row = has_number(&line.text) || !expects_numbers;
            }
        }
    }

    /// Returns whether `line` is a row, right or wrong. That includes an expected label with a
    /// broken value (`A null`), and any word with a value that only a codeword can be (`pear 011`).
    fn is_row(&self, line: &str) -> bool {
        let (name, last_word) = line.split_at(line.rfind([' ', ':']).map_or(0, |end| end + 1));
        let is_codeword = last_word.len() > 1
            && last_word.starts_with('0')
            && last_word.trim_matches(['0', '1']).is_empty();
        self.labels.contains(label(line))
            || (!name.is_empty() && self.labels.contains(name))
            || (is_codeword && line.split(' ').count() == 2)
            || !is_extra(line)
    }

    /// If `lines[0]` holds both a prompt and the first row of a list, as `Enter letters: A 15` does,
    /// returns the length of the prompt. `is_first` says that no row has come before.
    ///
    /// A heading or a footer can look the same, as `Lab 9` and `Most frequent: A 15` do. So the
    /// next line must be a row too, and the lines below must not form a whole list by themselves.
    fn prompt_length(&self, lines: &[Line], is_first: bool) -> Option<usize> {
        let (line, below) = lines.split_first()?;
        let is_only_row = is_first && self.expected[0].rows.len() == 1;
        let goes_on = is_only_row || below.first().is_some_and(|next| next.is_row);
        let own_label = label(&line.text);
        if !goes_on || self.labels.contains(own_label) {
            return None;
        }
        let start = self.label_lengths.iter().rev().find_map(|&length| {
            let start = own_label.len().checked_sub(length)?;
            let fits =
                self.labels.contains(own_label.get(start..)?) && is_prompt(&own_label[..start]);
            fits.then_some(start)
        })?;
        let row = &line.text[start..];
        // A bare value has no label that sets it apart from a number in a heading.
        let mut is_plausible = start < own_label.len();
        for list in self.expected {
            if list
                .rows
                .iter()
                .eq(below.iter().take(list.rows.len()).map(|line| &line.text))
            {
                return None;
            }
            is_plausible = is_plausible || list.rows.iter().any(|expected| expected == row);
        }
        is_plausible.then_some(start)
    }
}

/// Returns whether `line` is a horizontal rule such as `-----`, a prompt, or words. A line that
/// could be one more row, such as `Z 1` or `DCB 7`, is not extra.
fn is_extra(line: &str) -> bool {
    let is_rule = line.chars().count() > 2 && !line.contains(char::is_alphanumeric);
    is_rule || is_prompt(line) || has_word(line)
}
