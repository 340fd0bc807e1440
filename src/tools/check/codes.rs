//! Judging the codes of an answer: its rows, its prefixes, its cost and its bits.

use super::cost::find_savings;
use super::matching::Matched;
use super::merges::GivenTree;
use super::recipe::Recipe;
use super::report::{Findings, Report, Section};
use super::standard::Standard;
use crate::lab::spelling::describe;
use crate::lab::weights::{Symbol, Weight};
use crate::tools::coding::checks::{clashes, cost, Clash};
use crate::tools::coding::code::{Code, MAX_CODE_LENGTH};
use crate::tools::coding::convention::Radix;
use crate::tools::coding::tree::CodeTree;
use crate::tools::problem::escape::quote;
use crate::tools::read::answer::Entry;
use crate::tools::read::document::Document;
use crate::tools::read::table::codes::is_bit;

const WRONG_ROWS: &str = "each symbol needs exactly one code, made of 0s and 1s.";
const DROPPED: &str = "the unused letters are dropped. Keep them in the tree with weight 0, or check with --skip-unused.";
const NOT_PREFIX_FREE: &str =
    "the code is not prefix-free, so a decoder cannot tell where a symbol ends.";
const BACKWARDS: &str = "each code is written backwards. Read it from the root down to the leaf.";
const ROOT_BIT: &str =
    "every code has a bit for the root. A code begins with the first edge below the root.";
const SWAPPED: &str = "with 0 and 1 swapped: the children are the other way round in every merge.";

/// The codes of an answer, as far as they can be read.
pub struct GivenCode<'a> {
    matched: Matched<'a>,
    /// A symbol whose row is missing or broken has no codeword.
    pub code: Code,
    /// What is wrong with the rows.
    rows: Findings,
}

/// `code` with each codeword rewritten.
fn rewritten(code: &Code, rewrite: impl Fn(&str) -> String) -> Code {
    let mut other = Code::blank(code.symbols().count(), Radix::BINARY);
    code.iter()
        .for_each(|(symbol, codeword)| other.assign(symbol, &rewrite(&codeword)));
    other
}

fn swapped(codeword: &str) -> String {
    codeword
        .chars()
        .map(|bit| if bit == '0' { '1' } else { '0' })
        .collect()
}

/// Whether `tree` gives the symbols of `code` those codewords, perhaps with 0 and 1 swapped.
pub fn gives(tree: &CodeTree, code: &Code) -> bool {
    let Ok(own) = Code::from_tree(tree) else {
        return false;
    };
    let all = |read: fn(&str) -> String| {
        code.iter()
            .all(|(symbol, codeword)| read(&codeword) == own.codeword(symbol))
    };
    all(str::to_owned) || all(swapped)
}

impl Standard {
    /// The code that `entries` give. Bare codes stand in alphabet order, perhaps without the
    /// unused symbols.
    pub fn read_code<'a>(&self, document: &'a Document, entries: &'a [Entry]) -> GivenCode<'a> {
        let only_used = entries.len()
            == self
                .problem
                .symbols()
                .filter(|&symbol| self.is_used(symbol))
                .count();
        let unnamed = self
            .problem
            .symbols()
            .filter(|&symbol| !only_used || self.is_used(symbol));
        let mut rows = Findings::default();
        let matched = Matched::new(self, document, entries, unnamed, &mut rows);
        let mut code = Code::blank(self.problem.weights.len(), Radix::BINARY);
        for symbol in self.problem.symbols() {
            let label = || self.label(symbol);
            let Some(&Entry { value, .. }) = matched.entry(symbol) else {
                rows.add(|| format!("{} is missing: it has no code.", self.weighed(symbol)));
                continue;
            };
            match (value.chars().find(|&c| !is_bit(c)), value.len()) {
                (Some(c), _) => rows.add_at(document, value, || {
                    format!(
                        "the code {} of {} holds {}, which is no bit{}.",
                        quote(value),
                        label(),
                        describe(c),
                        likeness(c)
                    )
                }),
                (_, 0) => rows.add_at(document, value, || {
                    format!("the code of {} is empty.", label())
                }),
                (_, 1..=MAX_CODE_LENGTH) => code.assign(symbol, value),
                _ => rows.add_at(document, value, || {
                    format!(
                        "the code of {} is longer than {MAX_CODE_LENGTH} bits.",
                        label()
                    )
                }),
            }
        }
        GivenCode {
            matched,
            code,
            rows,
        }
    }

    /// Adds the verdict on `given` to `report`.
    pub fn check_code(
        &self,
        GivenCode {
            matched,
            code,
            rows,
        }: GivenCode,
        report: &mut Report,
    ) {
        let is_dropped = |symbol| matched.entry(symbol).is_some() == self.is_used(symbol);
        let only_dropped = matched.strangers.is_empty()
            && self.problem.symbols().all(is_dropped)
            && !self.problem.symbols().all(|symbol| self.is_used(symbol));
        let cause = matched
            .cause_of_strangers(self)
            .or(only_dropped.then_some(DROPPED));
        if let Some(fault) = rows.under(cause.unwrap_or(WRONG_ROWS)) {
            report.fault(fault);
            if only_dropped {
                self.account_for_dropped(&code, report);
            }
            return self
                .check_prefixes(&code, &matched)
                .under(NOT_PREFIX_FREE)
                .into_iter()
                .for_each(|fault| report.fault(fault));
        }
        let prefixes = self.check_prefixes(&code, &matched);
        if !prefixes.is_empty() {
            let is_backwards = self.is_optimal(&rewritten(&code, |codeword| {
                codeword.chars().rev().collect()
            }));
            return prefixes
                .under(if is_backwards {
                    BACKWARDS
                } else {
                    NOT_PREFIX_FREE
                })
                .into_iter()
                .for_each(|fault| report.fault(fault));
        }
        let (given, least) = (self.cost(&code), self.cost(&self.code));
        let optimal = format!(
            "the code is prefix-free and optimal, at {}",
            self.bits(least)
        );
        if given > least {
            self.explain_cost(&code, report);
        } else if code == self.code {
            report.praise(format!("{optimal}. It is the lab's code."));
        } else {
            match self.strict {
                true => report.fault(format!("{optimal}, but only the lab's code will do.")),
                false => report.praise(format!("{optimal}. It is not the lab's code.")),
            }
            self.account_for(&code, report);
        }
    }

    fn cost(&self, code: &Code) -> Weight {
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
        for Clash { prefix, longer } in clashes(code) {
            let (Some(short), Some(long)) = (matched.entry(prefix), matched.entry(longer)) else {
                continue;
            };
            findings.add_at(matched.document, short.value, || {
                let relation = if short.value == long.value {
                    "the same as"
                } else {
                    "a prefix of"
                };
                let [own, line] =
                    [short, long].map(|entry| matched.document.position_of(entry.value).line);
                let elsewhere = if line == own {
                    String::new()
                } else {
                    format!(" on line {line}")
                };
                format!(
                    "{}'s code {} is {relation} {}'s code {}{elsewhere}.",
                    self.label(prefix),
                    short.value,
                    self.label(longer),
                    long.value
                )
            });
        }
        findings
    }

    /// Says why a prefix-free `code` costs more than it need.
    fn explain_cost(&self, code: &Code, report: &mut Report) {
        let (given, least) = (self.cost(code), self.cost(&self.code));
        let excess = format!(
            "costs {}, {} above the optimum of {}.",
            self.bits(given),
            self.bits(given - least),
            self.problem.notation.bits(least)
        );
        let wrong_merge = GivenTree::of(&self.problem, code)
            .and_then(|tree| tree.replay(self.recipe.convention.zero).err());
        let order = code.tree_order();
        let has_root_bit =
            order.len() > 1 && code.shared_length(order[0], order[order.len() - 1]) > 0;
        // Lengths alone say little of three or four symbols.
        let has_shape = |tree: &CodeTree| tree.code_lengths() == code.lengths() && order.len() > 4;
        let slip = has_root_bit
            .then_some(ROOT_BIT)
            .or_else(|| self.counting_slip(|tree| gives(tree, code)));
        let slip = slip
            .or_else(|| self.merging_slip(|tree| gives(tree, code)))
            .or_else(|| {
                self.merging_slip(|tree| {
                    has_shape(tree)
                        && code
                            .length(order[0])
                            .max(code.length(order[order.len() - 1]))
                            + 1
                            == order.len()
                })
            });

        let mut findings = Findings::default();
        let heading = match (slip, wrong_merge) {
            (Some(slip), wrong_merge) => {
                wrong_merge
                    .into_iter()
                    .for_each(|merge| findings.add(|| format!("So {merge}.")));
                findings.add(|| format!("The code {excess}"));
                slip.to_owned()
            }
            (None, Some(merge)) => {
                findings.add(|| format!("The code is prefix-free but {excess}"));
                find_savings(self, code, &mut findings);
                format!("{merge}. Each merge takes the two lightest trees.")
            }
            (None, None) => {
                find_savings(self, code, &mut findings);
                format!("the code is prefix-free but {excess}")
            }
        };
        report.fault(Section { heading, findings });
    }

    /// Says where an optimal `code` comes from, which is not the lab's.
    fn account_for(&self, code: &Code, report: &mut Report) {
        let (zero, recipe) = (
            self.recipe.convention.zero,
            self.recipe.find(&self.problem, code),
        );
        if self
            .code
            .iter()
            .all(|(symbol, codeword)| swapped(&codeword) == code.codeword(symbol))
        {
            report.remark(format!("It is the lab's code {SWAPPED}"));
        }
        let mut differences = Findings::default();
        for symbol in code
            .symbols()
            .filter(|&symbol| self.strict && code.codeword(symbol) != self.code.codeword(symbol))
            .take(3)
        {
            differences.add(|| {
                format!(
                    "{} has {}; the lab's is {}.",
                    self.label(symbol),
                    code.codeword(symbol),
                    self.code.codeword(symbol)
                )
            });
        }
        if let Some(recipe) = recipe {
            let heading = format!("It is what huffman codes prints {}.", recipe.with_options());
            return report.remark(Section {
                heading,
                findings: differences,
            });
        }
        let no_run = "No run of Huffman's algorithm gives it";
        let run = match GivenTree::of(&self.problem, code).map(|tree| tree.replay(zero)) {
            Some(Ok(run)) => run,
            Some(Err(merge)) => {
                return report.remark(Section {
                    heading: format!("{no_run}: {merge}."),
                    findings: differences,
                })
            }
            None => {
                return report.remark(Section {
                    heading: format!("{no_run}: some branch of its tree has only one child."),
                    findings: differences,
                })
            }
        };
        let no_options = "No options print it, but a run of Huffman's algorithm gives its tree";
        let turned = run
            .turned
            .under(&format!("{no_options}, with children the wrong way round:"));
        let ties = run.ties.under(&format!(
            "{} these choices at the ties:",
            if turned.is_some() {
                "That run makes".to_owned()
            } else {
                format!("{no_options}, with")
            }
        ));
        turned
            .into_iter()
            .chain(ties)
            .for_each(|section| report.remark(section));
    }

    /// Says which options give `code`, which lacks only the unused symbols.
    fn account_for_dropped(&self, code: &Code, report: &mut Report) {
        let used = self.problem.without_unused();
        let mut own = Code::blank(used.weights.len(), Radix::BINARY);
        let symbols = self
            .problem
            .symbols()
            .filter(|&symbol| self.is_used(symbol));
        symbols
            .enumerate()
            .for_each(|(place, symbol)| own.assign(Symbol::at(place), &code.codeword(symbol)));
        let is_sound = !used.weights.is_empty() && clashes(&own).is_empty();
        let recipe = is_sound
            .then(|| {
                Recipe {
                    skip_unused: true,
                    ..self.recipe
                }
                .find(&used, &own)
            })
            .flatten();
        recipe.into_iter().for_each(|recipe| {
            report.remark(format!(
                "It is what huffman codes prints {}.",
                recipe.with_options()
            ))
        });
    }
}

fn likeness(c: char) -> &'static str {
    match c {
        'O' | 'o' | 'О' | 'о' | 'Ο' | 'ο' => ": it is a letter, not the digit 0",
        'l' | 'I' => ": it is a letter, not the digit 1",
        _ => "",
    }
}
