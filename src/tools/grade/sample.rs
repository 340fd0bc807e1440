//! Inputs for experiments. They are laid out as the course lays out its own, and have no ties.

use super::generate::{consecutive, cut_at_random, is_free_of_ties};
use crate::tools::problem::Problem;
use crate::tools::random::Random;
use crate::tools::read::input::Input;

/// How often each symbol occurs, and how letters are arranged.
#[derive(Clone)]
pub struct Sample {
    /// One for each symbol.
    pub counts: Vec<usize>,
    /// Whether letters are mixed, or else stand in runs that end with the second rarest. To lose
    /// that letter changes the codes, if a tie is broken one of the two ways.
    pub is_mixed: bool,
    /// Letters to a line.
    pub width: usize,
}

/// How a case lays out its input.
pub struct Style {
    /// Letters, text, weights or counted weights.
    pub input: Input,
    /// The letters to a line, if there are several lines.
    pub width: Option<usize>,
    /// The characters that are counted; none for numbers.
    letters: Vec<u8>,
    /// What stands between two letters of a line, or between two numbers.
    gap: Vec<u8>,
    /// What ends a line, or follows the N.
    line_end: Vec<u8>,
    /// What follows the last letter or number.
    tail: Vec<u8>,
}

impl Style {
    /// That of `bytes`, which pose `problem`. None if no inputs like it can be made.
    pub fn of(input: Input, bytes: &[u8], problem: &Problem) -> Option<Self> {
        let is_item = |byte: &u8| match input {
            Input::Letters => byte.is_ascii_alphabetic(),
            Input::Text => !b"\r\n".contains(byte),
            _ => byte.is_ascii_digit() || b"./%".contains(byte),
        };
        let z = bytes
            .iter()
            .position(|byte| byte.eq_ignore_ascii_case(&b'Z'));
        let body = &bytes[..z.filter(|_| input == Input::Letters).unwrap_or(bytes.len())];
        let end = body.iter().rposition(is_item)? + 1;
        let (body, tail) = (
            &body[..end],
            bytes[end..].iter().take(40).copied().collect(),
        );
        let mut gaps = body.split(is_item).skip(1);
        let line_end: &[u8] = if bytes.contains(&b'\r') {
            b"\r\n"
        } else {
            b"\n"
        };
        let (letters, gap, line_end) = match input {
            _ if !bytes.is_ascii() => return None,
            Input::Letters => {
                let is_lower = body.iter().any(u8::is_ascii_lowercase);
                let gap = gaps.find(|gap| !gap.contains(&b'\n')).unwrap_or_default();
                (
                    if is_lower { b"abcdef" } else { b"ABCDEF" }.to_vec(),
                    gap,
                    line_end,
                )
            }
            Input::Text if !body.contains(&b'\n') => {
                let names = problem
                    .symbols()
                    .map(|symbol| problem.alphabet.name(symbol)[0]);
                let letters: Vec<u8> = names.filter(u8::is_ascii_graphic).take(6).collect();
                ((letters.len() > 1).then_some(letters)?, &b""[..], line_end)
            }
            Input::Weights | Input::Counted if body.first().is_some_and(is_item) => {
                let mut gaps = gaps.filter(|gap| !gap.is_empty());
                let first = gaps.next()?;
                (Vec::new(), gaps.next().unwrap_or(first), first)
            }
            _ => return None,
        };
        let count = |line: &[u8]| line.iter().filter(|byte| is_item(byte)).count();
        let width = body.split(|&byte| byte == b'\n').map(count).max();
        let width = width.filter(|_| body.contains(&b'\n') && !letters.is_empty());
        Some(Self {
            input,
            width,
            letters,
            gap: gap.to_vec(),
            line_end: line_end.to_vec(),
            tail,
        })
    }

    /// How many different letters its inputs have; none if they are numbers.
    pub fn letter_count(&self) -> Option<usize> {
        Some(self.letters.len()).filter(|&count| count > 0)
    }

    /// `counts` on lines as wide as the case's.
    pub fn sample(&self, counts: Vec<usize>, is_mixed: bool) -> Sample {
        let width = self.width.unwrap_or(usize::MAX);
        Sample {
            counts,
            is_mixed,
            width,
        }
    }

    /// The input `text` with its letters in alphabet order, or its weights from the least up.
    pub fn sorted(&self, text: &str) -> Vec<u8> {
        if self.letters.is_empty() {
            let numbers = text
                .split(|c: char| !c.is_ascii_digit())
                .flat_map(str::parse);
            let mut counts: Vec<usize> = numbers
                .skip((self.input == Input::Counted).into())
                .collect();
            counts.sort_unstable();
            return self.write(&self.sample(counts, false));
        }
        let mut bytes = text.as_bytes().to_vec();
        let places = text.find(['Z', 'z']).unwrap_or(text.len());
        let mut letters: Vec<u8> = text
            .bytes()
            .take(places)
            .filter(u8::is_ascii_alphabetic)
            .collect();
        letters.sort_unstable();
        for (place, letter) in bytes
            .iter_mut()
            .filter(|it| it.is_ascii_alphabetic())
            .zip(letters)
        {
            *place = letter;
        }
        bytes
    }

    /// `sample` as an input.
    pub fn write(
        &self,
        Sample {
            counts,
            is_mixed,
            width,
        }: &Sample,
    ) -> Vec<u8> {
        if self.letters.is_empty() {
            let numbers: Vec<_> = counts
                .iter()
                .map(|count| count.to_string().into_bytes())
                .collect();
            let count = [counts.len().to_string().as_bytes(), &self.line_end].concat();
            let lead = if self.input == Input::Counted {
                &count[..]
            } else {
                b""
            };
            return [lead, &numbers.join(&self.gap[..]), &self.tail].concat();
        }
        let mut runs: Vec<_> = counts.iter().zip(&self.letters).collect();
        runs.sort();
        runs.rotate_left(2);
        runs.swap(0, counts.len().saturating_sub(3));
        let mut letters: Vec<u8> = runs
            .iter()
            .flat_map(|&(&count, &letter)| vec![letter; count])
            .collect();
        if *is_mixed {
            Random::new(letters.len() as u64).shuffle(&mut letters);
        }
        let line = |letters: &[u8]| letters.chunks(1).collect::<Vec<_>>().join(&self.gap[..]);
        let lines: Vec<_> = letters.chunks(*width).map(line).collect();
        [lines.join(&self.line_end[..]), self.tail.clone()].concat()
    }
}

/// A dozen small sets of counts for `symbols`, in both shapes of tree and roughly by size.
pub fn small_counts(symbols: usize) -> Vec<Vec<usize>> {
    let mut random = Random::new(symbols as u64);
    let least = symbols * (symbols + 1) / 2 + symbols.saturating_sub(1);
    let mut all = Vec::new();
    for more in [0, 0, 1, 2, 4, 6, 10, 14, 20, 30]
        .into_iter()
        .filter(|_| symbols <= 10)
    {
        let mut draws = (0..3000).map(|_| cut_at_random(&mut random, least + more, symbols));
        all.extend(draws.find(|counts| is_free_of_ties(counts)));
    }
    for _ in 0..2 {
        let mut counts = consecutive(symbols, symbols);
        random.shuffle(&mut counts);
        all.push(counts);
    }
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

/// `counts` made smaller at random, with `fewest` symbols at least; none if that keeps making ties.
pub fn smaller(counts: &[usize], fewest: usize, random: &mut Random) -> Option<Vec<usize>> {
    let draw = |_| {
        let mut counts = counts.to_vec();
        let (place, tenths) = (random.below(counts.len()), 1 + random.below(9));
        let scaled = |count: usize| (count / 10 * tenths + count % 10 * tenths / 10).max(1);
        match random.below(3) {
            0 if counts.len() > fewest => drop(
                counts.drain(
                    place
                        ..counts
                            .len()
                            .min(place + (counts.len() - fewest).div_ceil(tenths)),
                ),
            ),
            1 => counts[place] = scaled(counts[place]),
            _ => counts.iter_mut().for_each(|count| *count = scaled(*count)),
        }
        counts
    };
    let sum = |counts: &[usize]| counts.iter().sum::<usize>();
    (0..200)
        .map(draw)
        .find(|new| sum(new) < sum(counts) && is_free_of_ties(new))
}
