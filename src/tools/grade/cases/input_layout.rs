//! Writes new inputs in the same layout as an existing case, and supplies counts without ties for
//! them.
//!
//! The layout is everything but the counts: the separators, the line width, the line ends, and the
//! text after the last letter. A student's program may only handle the layout that the course uses,
//! so an input that is made to test it further must keep that layout.

use std::cmp::Reverse;

use super::generate::{consecutive_counts, is_free_of_ties, random_partition};
use crate::lab::letters::LETTERS;
use crate::tools::problem::Problem;
use crate::tools::random::Random;
use crate::tools::read::input::InputKind;

/// The letters of an input are shuffled only up to this length. A longer input keeps a regular
/// pattern, so that a report can give a short shell command that reproduces it.
const MAX_SHUFFLED_LETTERS: usize = 100;

/// How many characters after the last letter or number are copied into a new input. The limit
/// keeps a new input small even if the case has a long text after its `Z`.
const MAX_TAIL_LENGTH: usize = 40;

/// How many random sets of counts are tried for each total, since most small sets have ties.
const MAX_DRAWS: usize = 3000;

/// How a case lays out its input.
pub struct InputLayout {
    /// The kind of input: `Letters`, `Text`, `Weights` or `Counted`.
    pub input: InputKind,
    /// The characters that serve as symbols. This is empty if the input consists of numbers.
    pub letters: Vec<char>,
    /// The number of letters on a line, if there are several lines.
    width: Option<usize>,
    /// The separator between two letters on a line, or between two numbers.
    separator: String,
    /// The line end between lines of letters. For a `Counted` input, this is the separator after
    /// the leading number of symbols.
    line_end: String,
    /// The text after the last letter or number, such as `Z` and a line end.
    tail: String,
}

/// Splits `text` into a head, a body with the letters or weights, and a tail. Only a `Counted`
/// input has a head: `"2\n5 7\n"` gives `["2\n", "5 7", "\n"]`. The letters `"ABZ\n"` give
/// `["", "AB", "Z\n"]`.
fn split_input(input: InputKind, text: &str) -> [&str; 3] {
    let mut start = 0;
    let mut end = text.trim_end().len();
    if input == InputKind::Letters {
        end = text[..text.find(['Z', 'z']).unwrap_or(end)]
            .trim_end()
            .len();
    } else if input == InputKind::Counted {
        let rest = text
            .trim_start()
            .trim_start_matches(char::is_numeric)
            .trim_start();
        start = end.min(text.len() - rest.len());
    }
    [&text[..start], &text[start..end], &text[end..]]
}

impl InputLayout {
    /// Infers the layout of the input `bytes`, which were read as `problem`. Returns `None` if
    /// similar inputs cannot be written, as for a table, text of several lines, or non-ASCII input.
    pub fn infer(input: InputKind, bytes: &[u8], problem: &Problem) -> Option<Self> {
        let text = std::str::from_utf8(bytes)
            .ok()
            .filter(|text| text.is_ascii())?;
        let [head, body, tail] = split_input(input, text);
        let mut layout = Self {
            input,
            letters: Vec::new(),
            width: None,
            separator: String::new(),
            line_end: if text.contains('\r') { "\r\n" } else { "\n" }.to_owned(),
            tail: tail.chars().take(MAX_TAIL_LENGTH).collect(),
        };
        match input {
            InputKind::Letters => {
                let alphabet = if body.contains(char::is_lowercase) {
                    'a'..='f'
                } else {
                    'A'..='F'
                };
                layout.letters = alphabet.collect();
                let mut separators = body.split(char::is_alphabetic).skip(1);
                layout.separator = separators
                    .find(|separator| !separator.contains('\n'))
                    .unwrap_or_default()
                    .to_owned();
                if body.contains('\n') {
                    layout.width = body
                        .lines()
                        .map(|line| line.matches(char::is_alphabetic).count())
                        .max();
                }
            }
            InputKind::Text if !body.contains('\n') => {
                let names = problem
                    .symbols()
                    .map(|symbol| char::from(problem.alphabet.name(symbol)[0]));
                layout.letters = names
                    .filter(char::is_ascii_graphic)
                    .take(LETTERS.len())
                    .collect();
                // A code needs at least two symbols.
                layout.letters.get(1)?;
            }
            InputKind::Weights | InputKind::Counted
                if body
                    .chars()
                    .all(|c| c.is_numeric() || ", \t\r\n".contains(c)) =>
            {
                layout.separator = body
                    .split(char::is_numeric)
                    .find(|separator| !separator.is_empty())?
                    .to_owned();
                layout.line_end = head.replace(char::is_numeric, "");
            }
            _ => return None,
        }
        Some(layout)
    }

    /// Returns a copy of `input` that was edited by `change`. The function is passed the body (the
    /// letters or weights) and the tail (the text after them).
    pub fn apply_change(&self, input: &[u8], change: fn(&mut String, &mut String)) -> Vec<u8> {
        let [head, mut body, mut tail] =
            split_input(self.input, &String::from_utf8_lossy(input)).map(str::to_owned);
        change(&mut body, &mut tail);
        [head, body, tail].concat().into()
    }

    /// Returns an input in this layout in which symbol `i` has the count `counts[i]`.
    pub fn render(&self, counts: &[usize]) -> Vec<u8> {
        let mut text = String::new();
        if self.input == InputKind::Counted {
            text = counts.len().to_string() + &self.line_end;
        }
        if self.letters.is_empty() {
            text += &Vec::from_iter(counts.iter().map(usize::to_string)).join(&self.separator);
        } else {
            let letters = self.arrange_letters(counts);
            let width = match self.width {
                // A short input still gets a line break, but no line is longer than the case's.
                Some(width) if letters.len() <= MAX_SHUFFLED_LETTERS => {
                    letters.len().div_ceil(2).min(width).max(1)
                }
                width => width.unwrap_or(usize::MAX),
            };
            for (index, letter) in letters.into_iter().enumerate() {
                if index > 0 {
                    text += if index % width == 0 {
                        &self.line_end
                    } else {
                        &self.separator
                    };
                }
                text.push(letter);
            }
        }
        (text + &self.tail).into()
    }

    /// Returns the letters for `counts`, in the order in which they are written.
    ///
    /// A short input is shuffled. A long one has a run of each letter, the most frequent first. If
    /// the counts are within a factor of two, it begins instead with repeats of the alphabet
    /// (`ABCDEFABCDEF...`) until the rarest letter is used up, so that the second rarest comes
    /// last. A program that drops the last letter then has a tie between those two, which can
    /// change its codes.
    fn arrange_letters(&self, counts: &[usize]) -> Vec<char> {
        let mut runs: Vec<(usize, char)> =
            counts.iter().copied().zip(self.letters.clone()).collect();
        runs.sort_by_key(|&(count, _)| Reverse(count));
        let least = runs[runs.len() - 1].0;
        let rounds = if runs[0].0 <= 2 * least { least } else { 0 };
        let mut letters = self.letters.repeat(rounds);
        for (count, letter) in runs {
            letters.resize(letters.len() + count - rounds, letter);
        }
        if letters.len() <= MAX_SHUFFLED_LETTERS {
            Random::new(letters.len() as u64).shuffle(&mut letters);
        }
        letters
    }
}

/// Returns a few small sets of counts without ties for the given number of `symbols`. The first are
/// random and have growing totals. The last set gives a balanced tree.
pub fn small_counts(symbols: usize) -> Vec<Vec<usize>> {
    let mut random = Random::new(symbols as u64);
    // Start a little above 1 + 2 + ... + `symbols`, the smallest sum of distinct counts. For six
    // symbols this is 26, the smallest total without ties.
    let least = symbols * (symbols + 1) / 2 + symbols - 1;
    let mut all = Vec::new();
    for extra in [0, 1, 4, 10, 25] {
        let mut draws =
            (0..MAX_DRAWS).map(|_| random_partition(&mut random, least + extra, symbols));
        all.extend(draws.find(|counts| is_free_of_ties(counts)));
    }
    let mut balanced = consecutive_counts(symbols, symbols);
    random.shuffle(&mut balanced);
    all.push(balanced);
    all
}

/// Returns counts without ties of which only the first is large: `largest`, and then descending
/// powers of two, as in `[100, 4, 2, 1]`. `largest` must be at least 2^(`symbols` − 1).
pub fn counts_with_one_large(symbols: usize, largest: usize) -> Vec<usize> {
    let chain = (0..symbols - 1).rev().map(|rank| 1 << rank);
    [largest].into_iter().chain(chain).collect()
}

/// Returns nearly equal counts that add up to `total`, as in `[15, 16, 19]` for 50. To avoid ties,
/// `total` must be at least 3 × `symbols`².
pub fn nearly_equal_counts(symbols: usize, total: usize) -> Vec<usize> {
    let above = total - symbols * (symbols - 1) / 2;
    let mut counts = consecutive_counts(symbols, above / symbols);
    counts[symbols - 1] += above % symbols;
    counts
}
