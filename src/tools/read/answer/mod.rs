//! Parses a student's answer, or the output of a student's program, without judging it.
//!
//! A document and the problem that it answers go in. Out comes an [`Answer`]: one or two lists of
//! values (frequencies, codewords or both), which `check` then verifies.
//!
//! Start with [`read_answer`] below. `entries.rs` defines the result types, `prompt.rs` removes a
//! leading prompt, and `named.rs` reads answers that name their symbols, such as `A: 01`.

mod entries;
mod named;
pub mod prompt;

use std::collections::BTreeSet;
use std::mem;

use super::document::Document;
use super::table::cell::{Cell, Separator};
use super::table::codes::is_bit;
use super::table::layout::ColumnSelection;
use super::tokens::{Punctuation, TokenKind, Tokens};
use super::wrappers::is_horizontal_rule;
use crate::lab::tree::Symbol;
use crate::tools::coding::convention::Radix;
use crate::tools::error::{Result, WithWarnings};
use crate::tools::problem::Problem;
use entries::SymbolIndex;
use named::read_named_values;
use prompt::split_prompt;

pub use entries::{Answer, AnswerEntry, EntryOwner};

/// Reads the answer to `problem` from `document`. If `fold_case` is set, `a` also names the symbol
/// `A`. `requested` is the user's choice of columns, for an answer that is a table.
pub fn read_answer<'a>(
    document: &'a Document,
    problem: &Problem,
    fold_case: bool,
    requested: &ColumnSelection,
) -> Result<WithWarnings<Answer<'a>>> {
    let names = SymbolIndex::new(problem, fold_case);
    let (prompt, text) = split_prompt(&document.text, &names);
    let (mut answer, warnings) = match read_unnamed_values(text, &names) {
        Some(answer) => (answer, Vec::new()),
        None => read_named_values(document, text, &names, requested)?,
    };
    answer.skipped_lines.extend(prompt);
    // The lines are slices of one text, so sorting by address puts them in document order.
    answer.skipped_lines.sort_by_key(|line| line.as_ptr());
    let start = start_of_codes(&answer.last_list, problem.symbol_count());
    if start > 0 {
        answer.first_list = answer.last_list.drain(..start).collect();
        answer.frequency_column = None;
    }
    Ok((answer, warnings))
}

/// Reads an answer that names no symbols, with one value per line or all the values on one line.
/// Returns `None` if `text` has another shape, and should be read as a table.
fn read_unnamed_values<'a>(text: &'a str, names: &SymbolIndex) -> Option<Answer<'a>> {
    let mut answer = Answer::default();
    let mut line_count = 0;
    let mut numbers = 0;
    for line in text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !is_horizontal_rule(line))
    {
        let before = answer.last_list.len();
        if line.split([' ', ':']).any(|word| names.is_prose(word)) && !line.starts_with(is_bit) {
            answer.skipped_lines.push(line);
            continue;
        }
        for token in Tokens::new(line, /* commas_join */ false) {
            let cell = Cell::without_markup(token.text, Separator::LineStart);
            match token.kind {
                TokenKind::Mark(Punctuation::KeyValue) => return None,
                TokenKind::Mark(_) => {}
                _ if !cell.is_number
                    && matches!(names.look_up(&cell.name()), EntryOwner::Symbol(_)) =>
                {
                    return None
                }
                _ => {
                    numbers += usize::from(cell.is_number);
                    answer.last_list.push(AnswerEntry {
                        owner: EntryOwner::Unnamed,
                        value: cell.value(),
                    });
                }
            }
        }
        line_count += usize::from(answer.last_list.len() > before);
        // Several lines with more values than lines make a table.
        if line_count > 1 && answer.last_list.len() > line_count {
            return None;
        }
    }
    let count = answer.last_list.len();
    // Two values on one line, such as `1 01`, are a row unless the problem has exactly two symbols.
    let is_list = count == line_count || count > 2 || count == names.problem.symbol_count();
    let is_mostly_numbers = 2 * numbers > count;
    (is_list && is_mostly_numbers).then_some(answer)
}

/// Returns the index at which the codewords start, if `entries` is a list of frequencies followed
/// by a list of codewords. Returns 0 if it is a single list.
///
/// If no symbol is named twice, there are two lists only if there are exactly two entries for each
/// symbol, and the second starts halfway. Otherwise it starts at or just before the first repeated
/// symbol, provided that more than half of the first list's symbols are repeated. Fewer repeats are
/// just duplicated rows.
fn start_of_codes(entries: &[AnswerEntry], symbol_count: usize) -> usize {
    if entries
        .iter()
        .all(|entry| entry.owner == EntryOwner::Unnamed)
    {
        let is_whole = entries.len() == 2 * symbol_count
            && entries[..symbol_count]
                .iter()
                .all(|entry| entry.number().is_some());
        return if is_whole { symbol_count } else { 0 };
    }
    let mut seen = vec![false; symbol_count];
    // Marks a symbol as seen, and returns whether it had been seen before.
    let mut see = |symbol: Symbol| mem::replace(&mut seen[symbol.index()], true);
    let Some(mut start) = entries
        .iter()
        .position(|entry| entry.symbol().is_some_and(&mut see))
    else {
        // Two lists repeat no symbol if one of them has the wrong names, such as `65` for `A`.
        return if entries.len() == 2 * symbol_count && symbol_count > 1 {
            symbol_count
        } else {
            0
        };
    };
    let in_second = BTreeSet::from_iter(entries[start..].iter().filter_map(AnswerEntry::symbol));
    let listed_again = in_second
        .iter()
        .filter(|symbol| seen[symbol.index()])
        .count();
    let listed_first = entries[..start]
        .iter()
        .filter_map(AnswerEntry::symbol)
        .count();
    if 2 * listed_again <= listed_first {
        return 0;
    }
    // The frequencies may omit unused symbols, so the codewords may begin before the first repeat.
    // In `B 3, C 2, A 00, B 1, C 01`, they begin at A. Codes are listed in alphabetical order, so a
    // row of 0s and 1s belongs to them if its symbol gets no code further down, and comes before
    // the symbol of the `next` row.
    let belongs_to_codes = |entry: &AnswerEntry, next: &AnswerEntry| {
        entry
            .symbol()
            .is_some_and(|own| !in_second.contains(&own) && Some(own) < next.symbol())
    };
    while entries[start - 1].is_codeword_in(Radix::BINARY)
        && belongs_to_codes(&entries[start - 1], &entries[start])
    {
        start -= 1;
    }
    start
}
