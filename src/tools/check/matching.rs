//! Matching the rows of an answer to the symbols of its problem.

use std::borrow::Cow;
use std::collections::HashMap;

use super::report::Findings;
use super::weighed;
use crate::lab::spelling::describe;
use crate::lab::weights::{Symbol, Weight};
use crate::tools::coding::code::{Code, MAX_CODE_LENGTH};
use crate::tools::print::counted;
use crate::tools::problem::escape::{escape, quote};
use crate::tools::problem::notation::gcd;
use crate::tools::problem::Problem;
use crate::tools::read::answer::Entry;
use crate::tools::read::table::codes::is_bit;

/// For each symbol, the entry that is given for it.
pub struct Matched<'a> {
    problem: &'a Problem,
    entries: Vec<Option<&'a Entry>>,
}

impl<'a> Matched<'a> {
    /// Matches by name, or in `order` where there are none. Notes extra and repeated symbols.
    pub fn new(
        problem: &'a Problem,
        entries: &'a [Entry],
        mut order: impl Iterator<Item = Symbol>,
        findings: &mut Findings,
    ) -> Self {
        let names = problem
            .symbols()
            .map(|symbol| (problem.alphabet.name(symbol), symbol));
        let by_name: HashMap<Cow<[u8]>, Symbol> = names.collect();
        let mut matched = vec![None::<&Entry>; problem.weights.len()];
        for entry in entries {
            let symbol = match &entry.name {
                Some(name) => by_name.get(&name[..]).copied(),
                None => order.next(),
            };
            match symbol.map(|symbol| (symbol, &mut matched[symbol.index()])) {
                None => findings.add_at(entry.position, || extra(problem, entry)),
                Some((symbol, Some(first))) => findings.add_at(entry.position, || {
                    let label = problem.alphabet.label(symbol);
                    format!(
                        "{label} is repeated; it already stands on line {}.",
                        first.position.line
                    )
                }),
                Some((_, slot)) => *slot = Some(entry),
            }
        }
        Self {
            problem,
            entries: matched,
        }
    }

    /// The entry for `symbol`, if there is one.
    pub fn entry(&self, symbol: Symbol) -> Option<&'a Entry> {
        self.entries[symbol.index()]
    }

    /// The entries as codewords. A symbol whose entry is missing or is not bits gets none.
    pub fn code(&self, findings: &mut Findings) -> Code {
        let mut code = Code::blank(self.entries.len(), Default::default());
        for symbol in self.problem.symbols() {
            let label = || self.problem.alphabet.label(symbol);
            let Some(Entry {
                value, position, ..
            }) = self.entry(symbol)
            else {
                findings.add(|| self.missing(symbol));
                continue;
            };
            if let Some(c) = value.chars().find(|&c| !is_bit(c)) {
                findings.add_at(*position, || {
                    format!(
                        "the code {} of {} holds {}, which is no bit{}.",
                        quote(value),
                        label(),
                        describe(c),
                        likeness(c)
                    )
                });
            } else if value.len() > MAX_CODE_LENGTH {
                findings.add_at(*position, || {
                    format!(
                        "the code of {} is longer than {MAX_CODE_LENGTH} bits.",
                        label()
                    )
                });
            } else {
                code.assign(symbol, value);
            }
        }
        code
    }

    fn missing(&self, symbol: Symbol) -> String {
        let why = match self.problem.weight(symbol) {
            Weight::ZERO => " An unused symbol stays in the tree, and gets one too.",
            _ => "",
        };
        format!(
            "{} is missing: it has no code.{why}",
            weighed(self.problem, symbol)
        )
    }

    /// Notes each entry that is not its symbol's weight. An unused symbol needs none.
    pub fn check_frequencies(&self, findings: &mut Findings) {
        for symbol in self.problem.symbols() {
            let (label, weight) = (
                || self.problem.alphabet.label(symbol),
                self.problem.weight(symbol),
            );
            let right = || self.problem.notation.show(weight);
            match self.entry(symbol) {
                None if weight == Weight::ZERO => {}
                None => findings.add(|| {
                    format!(
                        "the frequency of {} is missing; it is {}.",
                        label(),
                        right()
                    )
                }),
                Some(entry) if is_weight(entry, weight, self.problem) => {}
                Some(entry) => findings.add_at(entry.position, || {
                    format!(
                        "the frequency of {} is {}, not {}.",
                        label(),
                        right(),
                        quote(&entry.value)
                    )
                }),
            }
        }
    }
}

/// Compares in lowest terms, where cross-multiplying could overflow.
fn is_weight(entry: &Entry, weight: Weight, problem: &Problem) -> bool {
    let reduced = |above, below| (above / gcd(above, below), below / gcd(above, below));
    entry.number().is_some_and(|number| {
        reduced(number.above, number.below) == reduced(weight.0, problem.notation.scale)
    })
}

fn extra(problem: &Problem, entry: &Entry) -> String {
    let Some(name) = &entry.name else {
        return format!(
            "{} is extra: the problem has only {}.",
            quote(&entry.value),
            counted(problem.weights.len(), "symbol")
        );
    };
    // A letter of another script can look just like the one that is missing.
    let label = escape(name);
    let shown = label.parse().map_or_else(|_| quote(&label), describe);
    format!("{shown} is extra: the problem has no such symbol.")
}

fn likeness(c: char) -> &'static str {
    match c {
        'O' | 'o' | 'О' | 'о' | 'Ο' | 'ο' => ": it is a letter, not the digit 0",
        'l' | 'I' => ": it is a letter, not the digit 1",
        _ => "",
    }
}
