//! Inputs for experiments. They are laid out as the course lays out its own, and have no ties.

use std::cmp::Reverse;

use crate::tools::grade::generate::{consecutive, cut_at_random, is_free_of_ties};
use crate::tools::problem::Problem;
use crate::tools::random::Random;
use crate::tools::read::input::InputKind;

/// Up to so many letters are mixed. More stand in a pattern, which a short command can repeat.
const MOST_MIXED: usize = 100;

/// How a case lays out its input.
pub struct InputLayout {
    /// Letters, text, weights or counted weights.
    pub input: InputKind,
    /// The characters that are counted; none for numbers.
    pub letters: Vec<char>,
    /// The letters to a line, if there are several lines.
    width: Option<usize>,
    /// What stands between two letters of a line, or between two numbers.
    gap: String,
    /// What ends a line, or follows the N.
    line_end: String,
    /// What follows the last letter or number.
    tail: String,
}

/// `text` as what comes before its letters or weights, those with their gaps, and the rest.
fn split(input: InputKind, text: &str) -> [&str; 3] {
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
    /// That of `bytes`, which pose `problem`, if inputs like it can be made.
    pub fn of(input: InputKind, bytes: &[u8], problem: &Problem) -> Option<Self> {
        let text = std::str::from_utf8(bytes).ok().filter(|it| it.is_ascii())?;
        let [head, body, tail] = split(input, text);
        let mut layout = Self {
            input,
            letters: Vec::new(),
            width: None,
            gap: String::new(),
            line_end: if text.contains('\r') { "\r\n" } else { "\n" }.to_owned(),
            tail: tail.chars().take(40).collect(),
        };
        match input {
            InputKind::Letters => {
                let alphabet = if body.contains(char::is_lowercase) {
                    'a'..='f'
                } else {
                    'A'..='F'
                };
                layout.letters = alphabet.collect();
                let mut gaps = body.split(char::is_alphabetic).skip(1);
                layout.gap = gaps
                    .find(|gap| !gap.contains('\n'))
                    .unwrap_or_default()
                    .to_owned();
                if body.contains('\n') {
                    layout.width = body
                        .lines()
                        .map(|it| it.matches(char::is_alphabetic).count())
                        .max();
                }
            }
            InputKind::Text if !body.contains('\n') => {
                let names = problem
                    .symbols()
                    .map(|it| char::from(problem.alphabet.name(it)[0]));
                layout.letters = names.filter(char::is_ascii_graphic).take(6).collect();
                layout.letters.get(1)?;
            }
            InputKind::Weights | InputKind::Counted
                if body
                    .chars()
                    .all(|c| c.is_numeric() || ", \t\r\n".contains(c)) =>
            {
                layout.gap = body
                    .split(char::is_numeric)
                    .find(|gap| !gap.is_empty())?
                    .to_owned();
                layout.line_end = head.replace(char::is_numeric, "");
            }
            _ => return None,
        }
        Some(layout)
    }

    /// `input` after a `change` to its letters or weights, and to what follows them.
    pub fn changed(&self, input: &[u8], change: fn(&mut String, &mut String)) -> Vec<u8> {
        let [head, mut body, mut tail] =
            split(self.input, &String::from_utf8_lossy(input)).map(str::to_owned);
        change(&mut body, &mut tail);
        [head, body, tail].concat().into()
    }

    /// The input in which each symbol has its one of `counts`.
    pub fn write(&self, counts: &[usize]) -> Vec<u8> {
        let mut text = String::new();
        if self.input == InputKind::Counted {
            text = counts.len().to_string() + &self.line_end;
        }
        if self.letters.is_empty() {
            text += &Vec::from_iter(counts.iter().map(usize::to_string)).join(&self.gap);
        } else {
            let letters = self.arranged(counts);
            let width = match self.width {
                // A short input still gets a line break, but no line is longer than the case's.
                Some(width) if letters.len() <= MOST_MIXED => {
                    letters.len().div_ceil(2).min(width).max(1)
                }
                width => width.unwrap_or(usize::MAX),
            };
            for (index, letter) in letters.into_iter().enumerate() {
                if index > 0 {
                    text += if index % width == 0 {
                        &self.line_end
                    } else {
                        &self.gap
                    };
                }
                text.push(letter);
            }
        }
        (text + &self.tail).into()
    }

    /// The letters in the order in which they are written. Nearly equal counts begin with the
    /// alphabet again and again, so that the second rarest letter comes last: to lose it then
    /// changes the codes, if a tie is broken one of the two ways.
    fn arranged(&self, counts: &[usize]) -> Vec<char> {
        let mut runs: Vec<(usize, char)> =
            counts.iter().copied().zip(self.letters.clone()).collect();
        runs.sort_by_key(|&(count, _)| Reverse(count));
        let least = runs[runs.len() - 1].0;
        let rounds = if runs[0].0 <= 2 * least { least } else { 0 };
        let mut letters = self.letters.repeat(rounds);
        for (count, letter) in runs {
            letters.resize(letters.len() + count - rounds, letter);
        }
        if letters.len() <= MOST_MIXED {
            Random::new(letters.len() as u64).shuffle(&mut letters);
        }
        letters
    }
}

/// A few small sets of counts for `symbols`, in both shapes of tree and roughly by size.
pub fn small_counts(symbols: usize) -> Vec<Vec<usize>> {
    let mut random = Random::new(symbols as u64);
    let least = symbols * (symbols + 1) / 2 + symbols - 1;
    let mut all = Vec::new();
    for more in [0, 1, 4, 10, 25] {
        let mut draws = (0..3000).map(|_| cut_at_random(&mut random, least + more, symbols));
        all.extend(draws.find(|counts| is_free_of_ties(counts)));
    }
    let mut balanced = consecutive(symbols, symbols);
    random.shuffle(&mut balanced);
    all.push(balanced);
    all
}

/// One count of `largest`, which is at least 2^(`symbols` − 1), and then a chain of small ones.
pub fn one_large(symbols: usize, largest: usize) -> Vec<usize> {
    let chain = (0..symbols - 1).rev().map(|rank| 1 << rank);
    [largest].into_iter().chain(chain).collect()
}

/// Nearly equal counts that add up to `total`, which is at least 3 × `symbols`².
pub fn all_alike(symbols: usize, total: usize) -> Vec<usize> {
    let above = total - symbols * (symbols - 1) / 2;
    let mut counts = consecutive(symbols, above / symbols);
    counts[symbols - 1] += above % symbols;
    counts
}
