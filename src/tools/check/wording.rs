//! Facts as sentences. Each begins in lower case, so that it can follow `Wrong:`.

use std::collections::BTreeMap;

use super::facts::Fact;
use super::findings::Findings;
use super::question::Question;
use super::rows::RowFault;
use crate::lab::tree::{Symbol, Weight};
use crate::lab::Part;
use crate::tools::coding::checks::{cost, unused_branch};
use crate::tools::coding::code::{Code, MAX_CODE_LENGTH};
use crate::tools::problem::escape::escape;
use crate::tools::read::answer::{Entry, Owner};
use crate::tools::read::document::Document;
use crate::tools::read::table::codes::is_bit;
use crate::tools::spelling::{counted, describe, quote, tree_name};

const NOT_PREFIX_FREE: &str =
    "the code is not prefix-free, so a decoder cannot tell where a symbol ends.";

/// Speaks of the answer in `document` to `question`.
pub struct Wording<'a> {
    /// The problem and the lab's answer.
    pub question: &'a Question,
    /// The text that the entries are slices of.
    pub document: &'a Document,
}

impl Wording<'_> {
    /// A sentence, and below it the findings that bear it out, in whole lines.
    pub fn of(&self, fact: &Fact) -> String {
        match fact {
            Fact::Lacks { list, has_other } => self.lacking(*list, *has_other) + "\n",
            Fact::Frequencies(faults) => self.rows(
                faults,
                Part::Freqs,
                "the frequencies are not those of the input.",
            ),
            Fact::Codes(faults) => {
                let heading = "each symbol needs exactly one code, made of 0s and 1s.";
                self.rows(faults, Part::Codes, heading)
            }
            Fact::Order { given, labs, .. } => {
                let [given, labs] = [given, labs].map(|leaves| {
                    tree_name(leaves.iter().map(|&leaf| self.label(leaf)), leaves.len())
                });
                format!(
                    "the frequencies are right, but they do not stand in the lab's tree order.\n  \
                     The order is {given}; the lab's is {labs}.\n"
                )
            }
            Fact::Prefixes(pairs) => {
                Findings::of(pairs, |&[short, long]| self.clash(short, long)).under(NOT_PREFIX_FREE)
            }
            Fact::Costly(code) => self.costly(code),
            Fact::OtherCode(_) => format!("{}, but it is not the lab's code.\n", self.optimal()),
        }
    }

    /// What is said of any optimal code.
    pub fn optimal(&self) -> String {
        let bits = self.bits(self.cost(&self.question.code));
        format!("the code is prefix-free and optimal, at {bits}")
    }

    fn lacking(&self, list: Part, has_other: bool) -> String {
        let give = "in the answer. Give a line for each symbol, such as";
        match (list, has_other) {
            (Part::Freqs, false) => format!("there are no frequencies {give} A 15."),
            (Part::Freqs, true) => "these are the codes; the frequencies are missing.".to_owned(),
            (_, false) => format!("there are no codes {give} A 01."),
            (_, true) => {
                let advice = " To check frequencies alone, use --part freqs.";
                let advice = self.question.part.map_or(advice, |_| "");
                format!("these are the frequencies; the codes are missing.{advice}")
            }
        }
    }

    fn rows(&self, faults: &[RowFault], list: Part, heading: &str) -> String {
        let findings = Findings::of(faults, |&fault| self.row(fault, list));
        if !faults
            .iter()
            .any(|fault| matches!(fault, RowFault::Extra(row) if is_blank(row)))
        {
            return findings.under(heading);
        }
        let extra = match self.question.problem.weights.len() {
            6 => "a seventh",
            _ => "an extra",
        };
        findings.under(&format!("there is {extra} symbol, a line end or a blank."))
    }

    fn row(&self, fault: RowFault, list: Part) -> String {
        let (entry, finding) = match (fault, list) {
            (RowFault::Missing(symbol), Part::Freqs) => {
                let (label, weight) = (self.label(symbol), self.weight(symbol));
                return format!("the frequency of {label} is missing; it is {weight}.");
            }
            (RowFault::Missing(symbol), _) => {
                return format!("{} is missing: it has no code.", self.weighed(symbol))
            }
            (RowFault::Extra(entry), _) => (entry, self.extra(entry)),
            (RowFault::Repeated(symbol, entry, first), _) => {
                let (label, line) = (self.label(symbol), self.line(first));
                (
                    entry,
                    format!("{label} is repeated; it already stands on line {line}."),
                )
            }
            (RowFault::BadValue(symbol, entry), Part::Freqs) => {
                let (label, weight) = (self.label(symbol), self.weight(symbol));
                let given = quote(entry.value);
                (
                    entry,
                    format!("the frequency of {label} is {weight}, not {given}."),
                )
            }
            (RowFault::BadValue(symbol, entry), _) => {
                (entry, flaw(entry.value, &self.label(symbol)))
            }
        };
        format!("line {}: {finding}", self.line(entry))
    }

    fn extra(&self, entry: &Entry) -> String {
        let (value, count) = (quote(entry.value), self.question.problem.weights.len());
        match &entry.owner {
            _ if is_blank(entry) => format!("{value} is given for no symbol that can be seen."),
            Owner::Stranger(name) => {
                // A letter of another script can look just like the one that is missing.
                let label = escape(name);
                let shown = label.parse().map_or_else(|_| quote(&label), describe);
                format!("{shown} is extra: the problem has no such symbol.")
            }
            _ => format!(
                "{value} is extra: the problem has only {}.",
                counted(count, "symbol")
            ),
        }
    }

    fn clash(&self, short: (Symbol, &Entry), long: (Symbol, &Entry)) -> String {
        let [(first, line), (second, other_line)] = [short, long].map(|(symbol, entry)| {
            let named = format!("{}'s code {}", self.label(symbol), entry.value);
            (named, self.line(entry))
        });
        let is_same = short.1.value == long.1.value;
        let relation = if is_same {
            "the same as"
        } else {
            "a prefix of"
        };
        let elsewhere = (other_line != line).then(|| format!(" on line {other_line}"));
        let elsewhere = elsewhere.unwrap_or_default();
        format!("line {line}: {first} is {relation} {second}{elsewhere}.")
    }

    fn costly(&self, code: &Code) -> String {
        let (given, least) = (self.cost(code), self.cost(&self.question.code));
        let (bits, above) = (self.bits(given), self.bits(given - least));
        let optimum = self.question.problem.notation.bits(least);
        let mut text = format!(
            "the code is prefix-free but costs {bits}, {above} above the optimum of {optimum}.\n"
        );
        for finding in [self.idle_bit(code), self.swap(code)].into_iter().flatten() {
            text += &format!("  {finding}\n");
        }
        text
    }

    /// A branch with one child spends a bit on a choice that is none.
    pub fn idle_bit(&self, code: &Code) -> Option<String> {
        let (symbol, unused) = unused_branch(code)?;
        let (label, codeword, bit) = (self.label(symbol), code.codeword(symbol), unused.len());
        Some(format!(
            "No code begins with {unused}, so bit {bit} of {label}'s {codeword} decides nothing."
        ))
    }

    /// In an optimal code, a heavier symbol never has the longer codeword.
    fn swap(&self, code: &Code) -> Option<String> {
        let mut by_length = BTreeMap::<usize, Vec<Symbol>>::new();
        for symbol in code.symbols() {
            by_length
                .entry(code.length(symbol))
                .or_default()
                .push(symbol);
        }
        let weight = |symbol: &Symbol| self.question.problem.weight(*symbol);
        let mut lightest_above: Option<Symbol> = None;
        for (length, symbols) in by_length {
            let pair = lightest_above.zip(symbols.iter().copied().max_by_key(weight));
            if let Some((light, heavy)) = pair.filter(|(a, b)| weight(a) < weight(b)) {
                let shorter = code.length(light);
                let saving = self.bits((weight(&heavy) - weight(&light)).times(length - shorter));
                let (heavy, light) = (self.weighed(heavy), self.weighed(light));
                return Some(format!(
                    "{heavy} has {length} bits, but the lighter {light} only {shorter}: \
                     swapping their codes saves {saving}."
                ));
            }
            lightest_above = symbols.into_iter().chain(lightest_above).min_by_key(weight);
        }
        None
    }

    fn cost(&self, code: &Code) -> Weight {
        cost(&self.question.problem.weights, &code.lengths())
    }

    fn line(&self, entry: &Entry) -> u64 {
        self.document.position_of(entry.value).line
    }

    fn label(&self, symbol: Symbol) -> String {
        self.question.problem.alphabet.label(symbol)
    }

    fn weight(&self, symbol: Symbol) -> String {
        let problem = &self.question.problem;
        problem.notation.show(problem.weight(symbol))
    }

    fn weighed(&self, symbol: Symbol) -> String {
        format!("{} (weight {})", self.label(symbol), self.weight(symbol))
    }

    fn bits(&self, amount: Weight) -> String {
        counted(self.question.problem.notation.bits(amount), "bit")
    }
}

/// Whether the row is for a name that is only white space.
fn is_blank(entry: &Entry) -> bool {
    matches!(&entry.owner, Owner::Stranger(name) if name.iter().all(u8::is_ascii_whitespace))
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
