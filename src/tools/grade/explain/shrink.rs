//! Searches for a small input that a program fails, and for what makes the failure come or go.
//!
//! The search tries the smallest inputs without ties first. If those pass, it looks for the size at
//! which the program starts to fail. Then it changes the layout of the input, one thing at a time.
//! Each run on a new input is a trial. [`Trials`] keeps the smallest failing one, and ends the
//! search early if its budget of runs or time is spent.

use std::collections::BTreeSet;

use super::trials::{BudgetExhausted, Finding, Trials};
use crate::lab::letters::LETTERS;
use crate::tools::grade::cases::generate::consecutive_counts;
use crate::tools::grade::cases::input_layout::{
    counts_with_one_large, nearly_equal_counts, small_counts, InputLayout,
};
use crate::tools::grade::cases::Case;
use crate::tools::grade::judge::CaseResult;
use crate::tools::read::input::InputKind;

/// One change to an input. The phrase completes the sentence "It passes the same input when ...".
/// The function edits the input's letters or numbers (first argument), or the text after them
/// (second).
type InputChange = (&'static str, fn(&mut String, &mut String));

/// The changes that are tried, in this order, on an input of letters.
#[rustfmt::skip]
const LETTER_CHANGES: &[InputChange] = &[
    ("the letters are on one line", |letters, _| letters.retain(|c| !"\r\n".contains(c))),
    ("the letters are on short lines", |letters, _| if !letters.contains('\n') {
        let lines = letters.as_bytes().chunks(60).map(String::from_utf8_lossy);
        *letters = Vec::from_iter(lines).join("\n");
    }),
    ("the lines end in LF, and not in CRLF", |letters, _| letters.retain(|c| c != '\r')),
    ("the letters are in upper case", |letters, _| letters.make_ascii_uppercase()),
    ("nothing stands between the letters of a line", |letters, _| letters.retain(|c| !" \t,;".contains(c))),
    ("no letters follow the Z", |_, tail| if let Some(z) = tail.find(['Z', 'z']) {
        if tail[z + 1..].contains(char::is_alphabetic) { tail.replace_range(z + 1.., "\n") }
    }),
    ("nothing follows the Z", |_, tail| tail.truncate(tail.trim_end().len())),
    ("it is sorted", |letters, _| {
        let mut sorted = Vec::from_iter(letters.chars());
        sorted.sort_unstable();
        *letters = String::from_iter(sorted);
    }),
];

/// The changes that are tried, in this order, on an input of numbers.
#[rustfmt::skip]
const NUMBER_CHANGES: &[InputChange] = &[
    ("the numbers are on one line", |numbers, _| *numbers = Vec::from_iter(numbers.split_whitespace()).join(" ")),
    ("each number has a line of its own", |numbers, _| *numbers = numbers.replace(' ', "\n")),
    ("it is sorted", |numbers, _| {
        let mut sorted = Vec::from_iter(numbers.split_whitespace());
        sorted.sort_by_key(|number| (number.len(), *number));
        *numbers = sorted.join(if numbers.contains('\n') { "\n" } else { " " });
    }),
];

/// The maximum number of symbols in a small input, which a student should be able to work through
/// by hand.
const MAX_SMALL_ALPHABET: usize = 10;

/// The state of the search for one failed case.
pub struct Shrinker<'a, 't> {
    trials: &'a mut Trials<'t>,
    /// The layout of the failed case's input, in which every new input is written.
    layout: InputLayout,
    /// The failed case's weights.
    counts: Vec<usize>,
    /// The numbers of symbols to use for small inputs, in ascending order. They are taken from the
    /// cases where possible, because the program need not support other sizes. There is at least
    /// one.
    alphabet_sizes: Vec<usize>,
}

impl Shrinker<'_, '_> {
    /// Runs the whole search as far as the budget allows, and returns `trials` with the results.
    /// `evidence` holds the program's runs on the cases.
    pub fn search<'t>(mut trials: Trials<'t>, evidence: &[(&Case, &CaseResult)]) -> Trials<'t> {
        let mut result = trials.check_determinism();
        if let (Ok(()), Some(mut shrinker)) = (&result, Shrinker::new(&mut trials, evidence)) {
            result = shrinker.run();
        }
        trials.confirm_timeout();
        trials.check_addresses();
        if result.is_err() {
            trials.findings.push(Finding::StoppedEarly);
        }
        trials
    }
}

impl<'a, 't> Shrinker<'a, 't> {
    /// Prepares a search, or returns `None` if inputs like the failed case cannot be written.
    fn new(trials: &'a mut Trials<'t>, evidence: &[(&Case, &CaseResult)]) -> Option<Self> {
        let problem = &trials.spec.solved.problem;
        let layout = InputLayout::infer(trials.spec.variant.input, &trials.case.input, problem)?;
        let mut counts = Vec::new();
        for weight in &problem.weights {
            counts.push(u32::try_from(weight.0).ok()? as usize);
        }
        let mut alphabets = BTreeSet::from([layout.letters.len()]);
        if layout.letters.is_empty() {
            let specs = evidence.iter().filter_map(|(case, _)| case.spec());
            alphabets.extend(specs.map(|spec| spec.solved.problem.symbol_count()));
        }
        let mut alphabets = Vec::from_iter(alphabets.range(2..=MAX_SMALL_ALPHABET).copied());
        if alphabets.is_empty() && layout.input == InputKind::Counted {
            alphabets.push(LETTERS.len());
        }
        (!alphabets.is_empty()).then_some(Self {
            trials,
            layout,
            counts,
            alphabet_sizes: alphabets,
        })
    }

    /// Runs the steps of the search. The small inputs come first, so that even a slow program gets
    /// a small example before the time is up.
    fn run(&mut self) -> Result<(), BudgetExhausted> {
        // A case that accepts any optimal code is one of the small built-in ones already.
        let is_small = self.try_small()? || self.trials.case.accepts_any_optimal;
        if !is_small && !self.try_sizes()? {
            self.shrink_case_counts()?;
        }
        self.try_changes()?;
        self.trials.check_determinism()?;
        // The caller compares these runs with simulations of known bugs. A match on only one or two
        // outputs would not be convincing, so run three more inputs.
        if !self.trials.smallest_failure().1.has_timed_out() {
            for counts in small_counts(self.usual_alphabet_size())
                .iter()
                .rev()
                .take(3)
            {
                self.trials.fails(self.layout.render(counts))?;
            }
        }
        Ok(())
    }

    /// Returns the alphabet size that is nearest to the lab's six letters.
    fn usual_alphabet_size(&self) -> usize {
        let sizes = self.alphabet_sizes.iter().copied();
        sizes
            .min_by_key(|size| size.abs_diff(LETTERS.len()))
            .unwrap_or(LETTERS.len())
    }

    /// Tries the smallest inputs without ties, and returns whether the program fails one.
    fn try_small(&mut self) -> Result<bool, BudgetExhausted> {
        let sizes = self
            .alphabet_sizes
            .iter()
            .filter(|&&size| size <= self.counts.len().max(LETTERS.len()));
        let mut all: Vec<_> = sizes.flat_map(|&size| small_counts(size)).collect();
        if self.counts.contains(&0) {
            // Also try an unused symbol. A single zero leaves the answer unambiguous, because it
            // can only be merged with the lightest of the other symbols.
            let used = small_counts(self.usual_alphabet_size() - 1);
            all.push([&[0], &used[0][..]].concat());
        }
        for counts in all {
            if self.trials.fails(self.layout.render(&counts))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Looks for a size at which the program starts to fail: a number of symbols, the value of one
    /// count, or the sum of the counts. Returns whether a failing size was found.
    fn try_sizes(&mut self) -> Result<bool, BudgetExhausted> {
        let symbols = self.usual_alphabet_size();
        if self.layout.input == InputKind::Counted {
            if let Some(size) = self.smallest_failing_size(symbols, self.counts.len(), |size| {
                consecutive_counts(size, size)
            })? {
                self.record_threshold("the number of weights is #", symbols, size);
                return Ok(true);
            }
        }
        let (of_one, of_sum) = match self.layout.letters[..] {
            [] => ("the largest weight is #", "the weights add up to #"),
            _ => ("one letter occurs # times", "there are # letters"),
        };
        // These are the smallest sizes that `counts_with_one_large` and `nearly_equal_counts`
        // accept.
        let least_count = 1 << (symbols - 1);
        let least_sum = 3 * symbols * symbols;
        let mut total = self.counts.iter().sum();
        let by_count = self.smallest_failing_size(least_count, total, |count| {
            counts_with_one_large(symbols, count)
        })?;
        if let Some(count) = by_count {
            // The small counts beside the large one add up to `least_count - 1`.
            total = count + least_count - 1;
        }
        // Spreading the same sum evenly shows whether the one count or the sum is what matters.
        let by_sum =
            self.smallest_failing_size(least_sum, total, |sum| nearly_equal_counts(symbols, sum))?;
        match (by_count, by_sum) {
            (_, Some(sum)) => self.record_threshold(of_sum, least_sum, sum),
            (Some(count), None) => self.record_threshold(of_one, least_count, count),
            (None, None) => return Ok(false),
        }
        Ok(true)
    }

    /// Records that the program starts to fail at `size`. Nothing is recorded if `size` is the
    /// `least` that can be tried, because no smaller input was seen to pass.
    fn record_threshold(&mut self, phrase: &'static str, least: usize, size: usize) {
        if size > least {
            self.trials.findings.push(Finding::Threshold(phrase, size));
        }
    }

    /// Shrinks the failed case's own counts, first by dropping symbols and then by scaling the
    /// counts down. This finds a smaller input for a bug that depends on their proportions.
    fn shrink_case_counts(&mut self) -> Result<(), BudgetExhausted> {
        let mut counts = self.counts.clone();
        if self.layout.input == InputKind::Counted {
            counts.retain(|&count| count > 0);
            counts.sort_unstable();
            let fewest =
                self.smallest_failing_size(self.alphabet_sizes[0], counts.len(), |size| {
                    counts[..size].to_vec()
                })?;
            counts.truncate(fewest.unwrap_or(counts.len()));
        }
        let largest = counts.iter().copied().max().unwrap_or(1);
        if self.layout.letters.is_empty() || self.layout.letters.len() == counts.len() {
            let scaled = |top: usize| {
                Vec::from_iter(counts.iter().map(|count| (count * top).div_ceil(largest)))
            };
            self.smallest_failing_size(2, largest, scaled)?;
        }
        Ok(())
    }

    /// Searches `least..=most` for the smallest size at which the program fails on `counts(size)`,
    /// assuming that it fails at all larger sizes too.
    ///
    /// It first descends through the powers of two, because those are the usual limits of counters
    /// and buffers. Then it does a binary search between the last failing size and the passing one.
    fn smallest_failing_size(
        &mut self,
        least: usize,
        most: usize,
        counts: impl Fn(usize) -> Vec<usize>,
    ) -> Result<Option<usize>, BudgetExhausted> {
        if most < least {
            return Ok(None);
        }
        let mut failing = most + 1;
        let mut passing = 1 << most.ilog2();
        while passing >= least && self.fails(counts(passing))? {
            failing = passing;
            passing /= 2;
        }
        passing = passing.max(least - 1);
        // A failure often starts at or just below a power of two, so step down by one twice before
        // bisecting.
        for round in 0.. {
            if passing + 1 == failing {
                break;
            }
            let size = if round < 2 {
                failing - 1
            } else {
                (passing + failing) / 2
            };
            if self.fails(counts(size))? {
                failing = size;
            } else {
                passing = size;
            }
        }
        Ok((failing <= most).then_some(failing))
    }

    /// Returns whether the program fails on an input with these `counts`.
    ///
    /// For letters, the counts are also tried in reverse order. If the program miscounts a letter
    /// by one, that may only create a tie, which changes the codes in just one of the two orders.
    fn fails(&mut self, mut counts: Vec<usize>) -> Result<bool, BudgetExhausted> {
        let fails = self.trials.fails(self.layout.render(&counts))?;
        if fails || self.layout.letters.is_empty() {
            return Ok(fails);
        }
        counts.reverse();
        self.trials.fails(self.layout.render(&counts))
    }

    /// Applies one change at a time to the smallest failing input, and records the first change
    /// that makes the program pass. A small input can pass by chance, so the original case must
    /// pass with that change too. A changed input that still fails, and is not longer, becomes the
    /// new smallest.
    fn try_changes(&mut self) -> Result<(), BudgetExhausted> {
        let changes = match self.layout.input {
            InputKind::Letters => LETTER_CHANGES,
            InputKind::Weights | InputKind::Counted => NUMBER_CHANGES,
            _ => return Ok(()),
        };
        for &(phrase, change) in changes {
            let smallest = &self.trials.smallest_failure().0.input;
            let [small, whole] = [smallest, &self.trials.case.input]
                .map(|input| self.layout.apply_change(input, change));
            if small != *smallest && !self.trials.fails(small)? && !self.trials.fails(whole)? {
                self.trials.findings.push(Finding::PassesWhen(phrase));
                break;
            }
        }
        Ok(())
    }
}
