//! Judging an answer: its rows, then its frequencies, its prefixes, its cost and its bits.

use super::cost::{compare_lengths, find_savings};
use super::matching::Matched;
use super::report::{Findings, Report, Section};
use crate::lab::weights::{Symbol, Weight};
use crate::tools::coding::checks::{clashes, cost, Clash};
use crate::tools::coding::code::Code;
use crate::tools::coding::tree::CodeTree;
use crate::tools::print::counted;
use crate::tools::problem::Problem;
use crate::tools::read::answer::{Answer, Entry};

const WRONG_FREQUENCIES: &str = "the frequencies are not those of the input.";
const WRONG_ROWS: &str = "each symbol needs exactly one code, made of 0s and 1s.";
const NOT_PREFIX_FREE: &str =
    "the code is not prefix-free, so a decoder cannot tell where a symbol ends.";

/// What an answer is held against.
pub struct Standard<'a> {
    /// The symbols that need a code.
    pub problem: &'a Problem,
    /// The lab's tree for them.
    pub tree: &'a CodeTree,
    /// The lab's code.
    pub code: &'a Code,
    /// Whether no other code will do.
    pub strict: bool,
}

impl Standard<'_> {
    /// The verdict on `answer`. If its code is not the lab's, `departures` is asked how it
    /// comes from that one.
    pub fn judge(&self, answer: &Answer, departures: impl FnOnce() -> Vec<String>) -> Report {
        if answer.frequencies.is_empty() && self.are_frequencies(&answer.codes) {
            return Report::wrong("these are the frequencies; the codes are missing.");
        }
        let mut report = Report::default();
        report.fault_if_any(
            WRONG_FREQUENCIES,
            self.check_frequencies(&answer.frequencies),
        );
        let code = self.check_code(&answer.codes, &mut report);
        let excess = code.as_ref().and_then(|code| self.check_cost(code));
        let is_optimal = code.is_some() && excess.is_none();
        let is_labs = code.as_ref() == Some(self.code);

        let bits = self.bits(self.cost(self.code));
        let optimal = format!("the code is prefix-free and optimal, at {bits}");
        if let Some(excess) = excess {
            report.fault(excess);
        } else if self.strict && is_optimal && !is_labs {
            report.fault(format!("{optimal}, but --strict accepts only the lab's."));
        } else if report.is_right() {
            let verb = if is_labs { "is" } else { "is not" };
            report.remark(format!("{optimal}. It {verb} the lab's code."));
        }

        let departures = if is_labs { Vec::new() } else { departures() };
        let mut lead = "It is what the lab's method gives";
        for phrase in &departures {
            report.remark(format!("{lead} {phrase}"));
            lead = "And";
        }
        match code {
            Some(code) if !is_optimal => {
                report.remark(compare_lengths(self.problem, &code, self.code))
            }
            Some(code) if !is_labs && departures.is_empty() => {
                report.remark(self.differences(&code))
            }
            _ => {}
        }
        report
    }

    /// The prefix-free code that `entries` give, or else their faults in `report`.
    fn check_code(&self, entries: &[Entry], report: &mut Report) -> Option<Code> {
        let mut rows = Findings::default();
        let matched = Matched::new(self.problem, entries, self.bare_order(entries), &mut rows);
        let code = matched.code(&mut rows);
        let prefixes = self.check_prefixes(&code, &matched);
        let is_sound = rows.is_empty() && prefixes.is_empty();
        report.fault_if_any(WRONG_ROWS, rows);
        report.fault_if_any(NOT_PREFIX_FREE, prefixes);
        is_sound.then_some(code)
    }

    /// Bare codes stand in alphabet order, perhaps without the unused symbols.
    fn bare_order(&self, entries: &[Entry]) -> impl Iterator<Item = Symbol> + '_ {
        let is_used = |symbol: &Symbol| self.problem.weight(*symbol) > Weight::ZERO;
        let only_used = entries.len() == self.problem.symbols().filter(is_used).count();
        self.problem
            .symbols()
            .filter(move |symbol| !only_used || is_used(symbol))
    }

    fn check_frequencies(&self, entries: &[Entry]) -> Findings {
        let mut findings = Findings::default();
        if !entries.is_empty() {
            Matched::new(
                self.problem,
                entries,
                self.tree.leaves().into_iter(),
                &mut findings,
            )
            .check_frequencies(&mut findings);
        }
        findings
    }

    /// Whether `entries` are right as frequencies, and hopeless as codes.
    fn are_frequencies(&self, entries: &[Entry]) -> bool {
        let has_other_digit = |entry: &Entry| entry.value.contains(|c| matches!(c, '2'..='9'));
        entries.iter().any(has_other_digit) && self.check_frequencies(entries).is_empty()
    }

    fn check_prefixes(&self, code: &Code, matched: &Matched) -> Findings {
        let mut findings = Findings::default();
        for Clash { prefix, longer } in clashes(code) {
            let (Some(short), Some(long)) = (matched.entry(prefix), matched.entry(longer)) else {
                continue;
            };
            findings.add_at(short.position, || {
                let [first, second] =
                    [prefix, longer].map(|symbol| self.problem.alphabet.label(symbol));
                let relation = if short.value == long.value {
                    "the same as"
                } else {
                    "a prefix of"
                };
                let elsewhere = match long.position.line {
                    line if line == short.position.line => String::new(),
                    line => format!(" on line {line}"),
                };
                format!(
                    "{first}'s code {} is {relation} {second}'s code {}{elsewhere}.",
                    short.value, long.value
                )
            });
        }
        findings
    }

    fn cost(&self, code: &Code) -> Weight {
        cost(&self.problem.weights, &code.lengths())
    }

    fn bits(&self, amount: Weight) -> String {
        counted(self.problem.notation.bits(amount), "bit")
    }

    fn check_cost(&self, code: &Code) -> Option<Section> {
        let (given, least) = (self.cost(code), self.cost(self.code));
        (given > least).then(|| Section {
            heading: format!(
                "the code is prefix-free but costs {}, {} above the optimum of {}.",
                self.bits(given),
                self.bits(given - least),
                self.problem.notation.bits(least)
            ),
            findings: find_savings(self.problem, code),
        })
    }

    fn differences(&self, code: &Code) -> Section {
        let mut findings = Findings::default();
        for ((symbol, given), (_, labs)) in code.iter().zip(self.code.iter()) {
            if given != labs {
                findings.add(|| {
                    format!(
                        "{} has {given}; the lab's is {labs}.",
                        self.problem.alphabet.label(symbol)
                    )
                });
            }
        }
        let cause = match code.lengths() == self.code.lengths() {
            true => "It has the lab's lengths, with some subtrees in other places",
            false => "It has other lengths than the lab's, as where ties are broken another way",
        };
        Section {
            heading: format!("{cause}; huffman steps shows the lab's merges."),
            findings,
        }
    }
}
