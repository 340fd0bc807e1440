//! Guesses how the lines of a pasted table should be split into cells, for example at tabs or at
//! `|`. The first lines that contain a digit decide for the whole table.

use super::operators::is_operator;
use super::operators::is_value;
use crate::tools::phrasing::is_digit;
use crate::tools::read::numbers::number::is_number;
use crate::tools::read::tokens::{Punctuation, Token, Tokens};

/// The delimiters of spreadsheet exports, Markdown, box drawings and LaTeX. The first that fits is
/// used, so those that also occur inside cells, `;` and `,`, come last.
const DELIMITERS: [&str; 8] = ["\t", "|", "│", "┃", "║", "&", ";", ","];

/// How many lines are sampled. This covers most typed tables entirely, and keeps the guess cheap
/// for a huge one.
const SAMPLE_LINES: usize = 64;
/// How many tokens of each line are sampled, since a whole table may be on one very long line.
const SAMPLE_TOKENS: usize = 500;

/// What most of the sampled rows have in common.
pub struct SplitStyle {
    /// Whether a comma between digits can be part of a number.
    pub commas_join: bool,
    /// The delimiter that separates the cells of most rows, if there is one.
    pub delimiter: Option<&'static str>,
    /// The smallest indentation of any row, in bytes.
    pub indent: usize,
    /// Whether the rows generally begin with a symbol (`a 4`) and not with a number (`4 a`).
    pub begins_with_name: bool,
    /// Whether only one line has a number in it.
    pub has_one_row: bool,
    /// How many tokens of the rows are numbers. The 4 of `a-4` is not a token of its own.
    pub number_count: usize,
}

impl SplitStyle {
    /// Guesses the style from the first of the `lines` that contain a digit.
    pub fn guess<'a>(lines: impl Iterator<Item = &'a str>) -> Self {
        let sample = Vec::from_iter(
            lines
                .filter(|line| line.contains(char::is_numeric))
                .take(SAMPLE_LINES),
        );
        // Tokenize with every comma as a separator first, to see how commas are used.
        let commas_join = commas_join(&tokenize_sample(&sample, false));
        let rows = tokenize_sample(&sample, commas_join);
        let split_by = |delimiter| {
            rows.iter()
                .filter(|row| is_split_by(row, delimiter))
                .count()
        };
        let firsts = || rows.iter().filter_map(|row| row.first());
        let names = firsts().filter(|first| !first.is_mark() && !is_number(first.text));
        Self {
            commas_join,
            delimiter: DELIMITERS
                .into_iter()
                .find(|delimiter| 2 * split_by(delimiter) > rows.len()),
            indent: firsts().map(|first| first.space_before).min().unwrap_or(0),
            begins_with_name: 2 * names.count() >= rows.len()
                || begin_with_distinct_operators(&rows),
            has_one_row: rows.len() == 1,
            number_count: rows
                .iter()
                .flatten()
                .filter(|token| is_value(token))
                .count(),
        }
    }
}

/// Whether most of the `rows` begin with an operator that no other row begins with, as
/// `+ 4 0.8` and `* 1 0.2` do. Bullets would all be the same, so these are symbols.
fn begin_with_distinct_operators(rows: &[Vec<Token>]) -> bool {
    let mut operators = Vec::new();
    for first in rows.iter().filter_map(|row| row.first()) {
        if is_operator(first) && !operators.contains(&first.text) {
            operators.push(first.text);
        }
    }
    operators.len() > 1 && 2 * operators.len() > rows.len()
}

/// Tokenizes the start of each of the `lines`. With `commas_join`, `0,5` is one token.
fn tokenize_sample<'a>(lines: &[&'a str], commas_join: bool) -> Vec<Vec<Token<'a>>> {
    let tokens = |line| Tokens::new(line, commas_join).take(SAMPLE_TOKENS).collect();
    lines.iter().copied().map(tokens).collect()
}

/// Checks whether commas between digits can be part of numbers, as in `a 0,5`. That requires
/// something else to separate the cells, which is not so in `a,4` or `1,4`.
fn commas_join(rows: &[Vec<Token>]) -> bool {
    let is_separator = |token: &Token| {
        token.space_before > 0 || (token.is_mark() && !token.is(Punctuation::Comma))
    };
    let mut has_other_separator = false;
    for row in rows {
        if row.iter().any(|token| token.text == "\t") {
            return true;
        }
        for index in 1..row.len().saturating_sub(1) {
            let before = row[index - 1];
            let comma = row[index];
            let after = row[index + 1];
            if comma.text != "," || after.space_before > 0 {
                continue;
            }
            let is_inside = before.text.ends_with(is_digit) && after.text.starts_with(is_digit);
            let may_be_in_number = is_inside && comma.space_before == 0;
            if !after.is_mark() && !may_be_in_number {
                return false;
            }
            has_other_separator = has_other_separator
                || row[1..index]
                    .iter()
                    .chain(&row[index + 2..])
                    .any(is_separator);
        }
    }
    has_other_separator
}

/// Checks whether `delimiter` splits a line into proper cells, one of which is a number. The comma
/// does so in `a,4`, but in `a: 4, b: 2` it separates whole pairs.
fn is_split_by(tokens: &[Token], delimiter: &str) -> bool {
    let spans = Vec::from_iter(split_tokens(tokens, delimiter).filter(|span| !span.is_empty()));
    let has_value = spans.iter().any(|span| span.iter().all(is_value));
    spans.len() > 1
        && has_value
        && !spans
            .iter()
            .any(|span| holds_several_cells(span, delimiter))
}

/// Checks whether the `span` between two delimiters is more than one cell: a pair such as `a: 4`,
/// or the start of a list such as `{a`. The test is strictest for commas and semicolons, which
/// often separate pairs.
fn holds_several_cells(span: &[Token], delimiter: &str) -> bool {
    let count = |mark| span.iter().filter(|token| token.is(mark)).count();
    let has_value = span.iter().any(is_value);
    let has_key_value_mark = count(Punctuation::KeyValue) > 0;
    let is_pair = has_value && has_key_value_mark && !is_value(&span[0]);
    let opens_list = count(Punctuation::Open) != count(Punctuation::Close);
    match delimiter {
        _ if span.len() == 1 => false,
        "," => has_value || has_key_value_mark || opens_list,
        ";" => is_pair || opens_list,
        _ => is_pair,
    }
}

/// Splits `tokens` at `delimiter`. The outer bars of `| a | 4 |`, any trailing delimiters and the
/// `\\` that ends a LaTeX row do not produce empty cells.
pub fn split_tokens<'t, 'a>(
    mut tokens: &'t [Token<'a>],
    delimiter: &'t str,
) -> impl Iterator<Item = &'t [Token<'a>]> {
    let is_delimiter =
        move |token: &Token| token.text == delimiter || (delimiter == "&" && token.text == r"\\");
    let is_framed =
        !matches!(delimiter, "\t" | "," | ";" | "&") && tokens.last().is_some_and(is_delimiter);
    if is_framed && is_delimiter(&tokens[0]) {
        tokens = &tokens[1..];
    }
    let end = tokens.iter().rposition(|token| !is_delimiter(token));
    tokens[..end.map_or(0, |last| last + 1)].split(is_delimiter)
}
