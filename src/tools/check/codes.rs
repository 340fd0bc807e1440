//! Judging the codes of an answer: its rows, its prefixes and its cost.

use super::matching::Matched;
use super::report::{Findings, Report};
use super::standard::Standard;
use crate::lab::tree::{Symbol, Weight};
use crate::tools::coding::checks::{clashes, cost, Clash};
use crate::tools::coding::code::{Code, MAX_CODE_LENGTH};
use crate::tools::coding::convention::Radix;
use crate::tools::read::answer::Entry;
use crate::tools::read::document::Document;
use crate::tools::read::table::codes::is_bit;
use crate::tools::spelling::describe;
use crate::tools::spelling::quote;

const WRONG_ROWS: &str = "each symbol needs exactly one code, made of 0s and 1s.";
const DROPPED: &str = "the unused letters are dropped. Keep them in the tree with weight 0, or \
                       check with --skip-unused.";
const NOT_PREFIX_FREE: &str =
    "the code is not prefix-free, so a decoder cannot tell where a symbol ends.";
const BACKWARDS: &str = "each code is written backwards. Read it from the root down to the leaf.";

/// The codes of an answer, as far as they can be read.
pub struct GivenCode<'a> {
    matched: Matched<'a>,
    /// A symbol whose row is missing or broken has no codeword.
    pub code: Code,
    /// What is wrong with the rows.
    rows: Findings,
}

impl Standard {
    /// The code that `entries` give. Bare codes stand in alphabet order, perhaps without the
    /// unused symbols.
    pub fn read_code<'a>(&self, document: &'a Document, entries: &'a [Entry]) -> GivenCode<'a> {
        let only_used = entries.len() == self.used_symbols().count();
        let is_listed = |&symbol: &Symbol| !only_used || self.is_used(symbol);
        let unnamed = self.problem.symbols().filter(is_listed);
        let mut rows = Findings::default();
        let matched = Matched::new(self, document, entries, unnamed, &mut rows);
        let mut code = Code::blank(self.problem.weights.len(), Radix::BINARY);
        let is_codeword =
            |value: &str| (1..=MAX_CODE_LENGTH).contains(&value.len()) && value.chars().all(is_bit);
        for symbol in self.problem.symbols() {
            match matched.entry(symbol).map(|entry| entry.value) {
                Some(value) if is_codeword(value) => code.assign(symbol, value),
                Some(value) => rows.add_at(document, value, || flaw(value, &self.label(symbol))),
                None => {
                    rows.add(|| format!("{} is missing: it has no code.", self.weighed(symbol)))
                }
            }
        }
        GivenCode {
            matched,
            code,
            rows,
        }
    }

    /// Adds the verdict on `given` to `report`.
    pub fn check_code(&self, given: GivenCode, report: &mut Report) {
        let (matched, code) = (&given.matched, &given.code);
        let prefixes = self.check_prefixes(code, matched);
        let lacks_only_unused = matched.strangers.is_empty()
            && matched.order.len() < self.problem.weights.len()
            && self
                .problem
                .symbols()
                .all(|it| matched.entry(it).is_some() == self.is_used(it));
        let cause = matched
            .cause_of_strangers(self)
            .or(lacks_only_unused.then_some(DROPPED));
        if let Some(fault) = given.rows.under(cause.unwrap_or(WRONG_ROWS)) {
            report.fault(fault);
            if lacks_only_unused {
                self.account_for_dropped(code, report);
            }
            if let Some(fault) = prefixes.under(NOT_PREFIX_FREE) {
                report.fault(fault);
            }
        } else if let Some(mut fault) = prefixes.under(NOT_PREFIX_FREE) {
            if self.is_optimal(&backwards(code)) {
                fault.heading = BACKWARDS.to_owned();
            }
            report.fault(fault);
        } else if self.cost(code) > self.cost(&self.code) {
            report.fault(self.explain_cost(code));
        } else {
            self.judge_optimal(code, report);
        }
    }

    fn judge_optimal(&self, code: &Code, report: &mut Report) {
        let bits = self.bits(self.cost(code));
        let optimal = format!("the code is prefix-free and optimal, at {bits}");
        match (*code == self.code, self.strict) {
            (true, _) => return report.praise(format!("{optimal}. It is the lab's code.")),
            (false, true) => report.fault(format!("{optimal}, but only the lab's code will do.")),
            (false, false) => report.praise(format!("{optimal}. It is not the lab's code.")),
        }
        self.account_for(code, report);
    }

    /// The bits that the problem takes under `code`.
    pub fn cost(&self, code: &Code) -> Weight {
        cost(&self.problem.weights, &code.lengths())
    }

    /// Whether `code` is whole, prefix-free and as cheap as any.
    pub fn is_optimal(&self, code: &Code) -> bool {
        !code.lengths().contains(&0)
            && self.cost(code) == self.cost(&self.code)
            && clashes(code).is_empty()
    }

    fn check_prefixes(&self, code: &Code, matched: &Matched) -> Findings {
        let mut findings = Findings::default();
        let line_of = |entry: &Entry| matched.document.position_of(entry.value).line;
        let named =
            |symbol, entry: &Entry| format!("{}'s code {}", self.label(symbol), entry.value);
        for Clash { prefix, longer } in clashes(code) {
            let (Some(short), Some(long)) = (matched.entry(prefix), matched.entry(longer)) else {
                continue;
            };
            findings.add_at(matched.document, short.value, || {
                let relation = match short.value == long.value {
                    true => "the same as",
                    false => "a prefix of",
                };
                let clash = format!(
                    "{} is {relation} {}",
                    named(prefix, short),
                    named(longer, long)
                );
                match line_of(long) {
                    line if line == line_of(short) => format!("{clash}."),
                    line => format!("{clash} on line {line}."),
                }
            });
        }
        findings
    }
}

fn backwards(code: &Code) -> Code {
    let mut other = Code::blank(code.symbols().count(), Radix::BINARY);
    for (symbol, codeword) in code.iter() {
        other.assign(symbol, &String::from_iter(codeword.chars().rev()));
    }
    other
}

/// Why `value`, which is given for the symbol `label`, is no codeword.
fn flaw(value: &str, label: &str) -> String {
    let Some(stray) = value.chars().find(|&c| !is_bit(c)) else {
        return match value {
            "" => format!("the code of {label} is empty."),
            _ => format!("the code of {label} is longer than {MAX_CODE_LENGTH} bits."),
        };
    };
    let likeness = match stray {
        'O' | 'o' | 'О' | 'о' | 'Ο' | 'ο' => ": it is a letter, not the digit 0",
        'l' | 'I' => ": it is a letter, not the digit 1",
        _ => "",
    };
    let (value, stray) = (quote(value), describe(stray));
    format!("the code {value} of {label} holds {stray}, which is no bit{likeness}.")
}
