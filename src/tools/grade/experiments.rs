//! Looking for a small input that fails in the same way, and for what makes the fault come or go.

use super::generate::{consecutive, is_free_of_ties};
use super::sample::{all_alike, one_large, small_counts, smaller, Sample, Style};
use super::trials::{Trial, Trials};
use crate::tools::random::Random;
use crate::tools::read::input::Input;
use crate::tools::spelling::with_commas;

/// One thing that is changed in an input, and what is said if the program then passes.
type Change = (&'static str, fn(&str) -> String);

/// For the letters before the Z.
#[rustfmt::skip]
const OF_LETTERS: &[Change] = &[
    ("the letters are on one line", |text| text.replace(['\r', '\n'], "")),
    ("the letters are on short lines", |text| {
        let lines = text.as_bytes().chunks(if text.contains('\n') { usize::MAX } else { 60 });
        lines.map(String::from_utf8_lossy).collect::<Vec<_>>().join("\n")
    }),
    ("the lines end in LF, and not in CRLF", |text| text.replace("\r\n", "\n")),
    ("the letters are in upper case", |text| text.to_uppercase()),
    ("nothing stands between the letters of a line", |text| text.replace([' ', '\t', ',', ';'], "")),
];

/// For a list of numbers.
#[rustfmt::skip]
const OF_NUMBERS: &[Change] = &[
    ("the numbers are on one line", |text| text.split_whitespace().collect::<Vec<_>>().join(" ") + "\n"),
    ("each number has a line of its own", |text| text.split_whitespace().collect::<Vec<_>>().join("\n") + "\n"),
];

/// The search, as far as it has come.
pub struct Experiments<'a, 't> {
    trials: &'a mut Trials<'t>,
    style: Style,
    /// The sizes of alphabet that the course's cases have, up to that of the failed one.
    alphabets: Vec<usize>,
    /// The place among the trials of the smallest that fails alike.
    pub smallest: Option<usize>,
    /// Its sample.
    best: Option<Sample>,
    /// What the trials have shown, as sentences.
    pub findings: Vec<String>,
}

impl<'a, 't> Experiments<'a, 't> {
    /// A search that has made no trial. `alphabets` is in order, and not empty.
    pub fn new(trials: &'a mut Trials<'t>, style: Style, alphabets: Vec<usize>) -> Self {
        Self {
            alphabets: style.letter_count().map_or(alphabets, |count| vec![count]),
            trials,
            style,
            smallest: None,
            best: None,
            findings: Vec::new(),
        }
    }

    /// Searches, given the failed case's `counts`. None if the budget ran out first.
    pub fn run(&mut self, counts: &[usize]) -> Option<()> {
        if !self.try_small(counts.contains(&0))? && !self.try_sizes(counts)? {
            self.shrink(counts)?;
        }
        self.try_one_line()?;
        self.try_changes()
    }

    /// Puts the letters of the smallest input on one line, if it then fails alike.
    fn try_one_line(&mut self) -> Option<()> {
        let width = usize::MAX;
        match self.best.clone().filter(|best| best.width < width) {
            Some(best) => self.attempt(&Sample { width, ..best }).map(drop),
            None => Some(()),
        }
    }

    /// Tries `sample`, and keeps it if it fails alike. Later samples are meant to be smaller.
    fn attempt(&mut self, sample: &Sample) -> Option<Trial> {
        let trial = self.trials.attempt(self.style.write(sample))?;
        if trial == Trial::FailsAlike {
            self.smallest = Some(self.trials.made.len() - 1);
            self.best = Some(sample.clone());
        }
        Some(trial)
    }

    fn fails(&mut self, sample: &Sample) -> Option<bool> {
        Some(self.attempt(sample)? == Trial::FailsAlike)
    }

    /// Whether the fault shows on one of the smallest inputs that there are.
    fn try_small(&mut self, has_unused: bool) -> Option<bool> {
        let few = self
            .alphabets
            .iter()
            .enumerate()
            .filter(|&(at, &size)| at == 0 || size <= 10);
        let mut all: Vec<_> = few
            .take(4)
            .flat_map(|(_, &size)| small_counts(size))
            .collect();
        if has_unused {
            // One zero is no tie: it can only be merged with the lightest of the others.
            let used = small_counts(self.alphabets[0].max(2) - 1)
                .into_iter()
                .take(3);
            all.extend(used.map(|counts| [vec![0], counts].concat()));
        }
        for counts in all {
            let (total, mut sample) = (
                counts.iter().sum::<usize>(),
                self.style.sample(counts, true),
            );
            let two_lines = total.div_ceil(2);
            sample.width = self
                .style
                .width
                .map_or(usize::MAX, |width| width.min(two_lines));
            if self.fails(&sample)? {
                if self.style.width.is_some_and(|width| width < two_lines) {
                    sample.width = two_lines;
                    self.attempt(&sample)?;
                }
                return Some(true);
            }
        }
        Some(false)
    }

    /// Whether the fault comes with the size of one count, of their sum, or of the alphabet.
    fn try_sizes(&mut self, counts: &[usize]) -> Option<bool> {
        let few = self
            .alphabets
            .iter()
            .copied()
            .filter(|size| (2..=10).contains(size));
        let (symbols, mut total) = (few.max().unwrap_or(6), counts.iter().sum::<usize>());
        let (one, all) = match self.style.letter_count() {
            Some(_) => ("one letter occurs # times", "there are # letters"),
            None => ("the largest weight is #", "the weights add up to #"),
        };
        if self.style.input == Input::Counted && counts.len() > symbols {
            let found =
                self.first_failing(symbols, counts.len(), |size| consecutive(size, size))?;
            if self.note_threshold(found, "N is #") {
                return Some(true);
            }
        } else if counts.len() != symbols && self.style.letter_count().is_none() {
            return Some(false);
        }
        let (chain, least) = ((1 << (symbols - 1)) - 1, 3 * symbols * symbols);
        let by_count = self.first_failing(chain + 1, total, |size| one_large(symbols, size))?;
        // The same sum in equal parts tells whether it is the count or the sum that matters.
        total = by_count.map_or(total, |(size, _)| size + chain);
        let is_sum =
            total >= least && self.either_fails(all_alike(symbols, total))? == Trial::FailsAlike;
        if by_count.is_some() && !is_sum {
            return Some(self.note_threshold(by_count, one));
        }
        let by_sum = self.first_failing(least, total, |size| all_alike(symbols, size))?;
        Some(self.note_threshold(by_sum, all))
    }

    /// The least size up to `most` that fails alike, by doubling and then by halving, and whether
    /// the size just below it passes. Powers of two are tried, since counters wrap there.
    fn first_failing(
        &mut self,
        least: usize,
        most: usize,
        counts: impl Fn(usize) -> Vec<usize>,
    ) -> Option<Option<(usize, bool)>> {
        let (mut size, mut below, mut below_passes) = (least, least - 1, false);
        loop {
            match self.either_fails(counts(size))? {
                Trial::FailsAlike => break,
                _ if size >= most => return Some(None),
                trial => (below, below_passes) = (size, trial == Trial::Passes),
            }
            size = (size + 1).next_power_of_two().min(most);
        }
        while below + 1 < size {
            let middle = (below + size) / 2;
            match self.either_fails(counts(middle))? {
                Trial::FailsAlike => size = middle,
                trial => (below, below_passes) = (middle, trial == Trial::Passes),
            }
        }
        Some(Some((size, below_passes)))
    }

    /// Tries letters from both ends of the alphabet, since one lost letter only makes a tie.
    fn either_fails(&mut self, counts: Vec<usize>) -> Option<Trial> {
        let mut sample = self.style.sample(counts, false);
        let trial = self.attempt(&sample)?;
        if trial != Trial::Passes || self.style.letter_count().is_none() {
            return Some(trial);
        }
        sample.counts.reverse();
        self.attempt(&sample)
    }

    /// Says where the fault comes, in a `phrase` with `#` for the size; and whether it does.
    fn note_threshold(&mut self, found: Option<(usize, bool)>, phrase: &str) -> bool {
        if let Some((size, true)) = found {
            let (passing, failing) = (
                phrase.replace('#', &with_commas(size - 1)),
                with_commas(size),
            );
            self.findings
                .push(format!("It passes when {passing}, and fails at {failing}."));
        }
        found.is_some()
    }

    /// Makes the case's own counts smaller, for as long as they fail alike.
    fn shrink(&mut self, counts: &[usize]) -> Option<()> {
        let (mut sample, mut random) = (self.style.sample(counts.to_vec(), true), Random::new(1));
        if self
            .style
            .letter_count()
            .is_some_and(|count| count != counts.len())
        {
            return Some(());
        }
        let (fewest, mut misses) = (self.alphabets[0].max(2), 0);
        while let Some(counts) =
            smaller(&sample.counts, fewest, &mut random).filter(|_| misses < 25)
        {
            let candidate = Sample {
                counts,
                ..sample.clone()
            };
            misses += 1;
            if self.fails(&candidate)? {
                (sample, misses) = (candidate, 0);
            }
        }
        let all_pass = self
            .trials
            .made
            .iter()
            .all(|(_, outcome)| outcome.failure.is_none());
        if all_pass && !counts.contains(&0) && !is_free_of_ties(counts) {
            let tried = self.trials.made.len();
            self.findings.push(format!(
                "This case has a tie. It passes all {tried} inputs without one that were tried."
            ));
        }
        Some(())
    }

    /// Changes one thing at a time in the smallest input, to see whether the fault goes.
    fn try_changes(&mut self) -> Option<()> {
        let case = self
            .smallest
            .map_or(self.trials.case, |place| &self.trials.made[place].0);
        let text = String::from_utf8_lossy(&case.input).into_owned();
        let (changes, end) = match self.style.input {
            Input::Letters => (OF_LETTERS, text.find(['Z', 'z']).unwrap_or(text.len())),
            Input::Weights | Input::Counted => (OF_NUMBERS, text.len()),
            _ => return Some(()),
        };
        let (body, tail) = text.split_at(end);
        let mut inputs: Vec<_> = changes
            .iter()
            .map(|(what, change)| (*what, change(body) + tail))
            .collect();
        inputs.push((
            "nothing follows the Z",
            text[..text.len().min(end + 1)].to_owned(),
        ));
        for (what, input) in inputs {
            if input != text && self.trials.attempt(input.into_bytes())? == Trial::Passes {
                self.findings
                    .push(format!("It passes the same input when {what}."));
                return Some(());
            }
        }
        // A new order can pass by chance, so the case itself must pass that way too.
        for text in [
            text.clone(),
            String::from_utf8_lossy(&self.trials.case.input).into(),
        ] {
            if self.trials.attempt(self.style.sorted(&text))? != Trial::Passes {
                return Some(());
            }
        }
        self.findings
            .push("It passes the same input when it is sorted.".to_owned());
        Some(())
    }
}
