//! What is so about an answer. Nothing here guesses at how it came about.

use super::leaf_order::{is_huffman_order, LighterSide};
use super::rows::{radix_needed, AnswerLists, MatchedRows, RowFault};
use super::solved_problem::SolvedProblem;
use crate::lab::tree::{Symbol, Weight};
use crate::lab::Part;
use crate::tools::coding::code::{Code, MAX_CODE_LENGTH};
use crate::tools::coding::convention::Radix;
use crate::tools::coding::properties::{clashes, PrefixClash};
use crate::tools::coding::tree::CodeTree;
use crate::tools::read::answer::AnswerEntry;

/// A way in which an answer is not the lab's.
pub enum Difference<'a> {
    /// It lacks the frequencies or the codes, and perhaps has the other list.
    Lacks { list: Part, has_other: bool },
    /// Its frequencies are not the input's.
    Frequencies(Vec<RowFault<'a>>),
    /// They are, but they stand in this order and not in the lab's.
    Order {
        given: Vec<Symbol>,
        labs: Vec<Symbol>,
        is_huffman: bool,
    },
    /// It does not have exactly one codeword for each symbol.
    Codes(Vec<RowFault<'a>>),
    /// Its codewords are a prefix code in this radix, which is more than was asked for.
    MoreDigits(Radix),
    /// Its code, as read from these rows, is not prefix-free.
    Prefixes(Code, Vec<Option<&'a AnswerEntry<'a>>>, Vec<PrefixClash>),
    /// Its code is prefix-free, but costs more than the optimum.
    Costly(Code),
    /// Its code is optimal, but another.
    OtherCode(Code),
}

impl Difference<'_> {
    /// Whether it makes the answer wrong. With `strict`, only the lab's answer is right.
    pub fn is_fault(&self, question: &SolvedProblem, strict: bool) -> bool {
        match self {
            Self::Order { is_huffman, .. } => question.asks_for_order() && (strict || !is_huffman),
            Self::OtherCode(_) => strict,
            Self::MoreDigits(_) => false,
            _ => true,
        }
    }
}

/// Every fact about `lists`: those of the frequencies first, since the codes follow from them.
pub fn facts_of<'a>(question: &SolvedProblem, lists: AnswerLists<'a>) -> Vec<Difference<'a>> {
    let has_frequencies = !lists.frequencies.is_empty();
    let has_codes = !lists.codes.is_empty();
    let mut facts = Vec::new();
    let mut of_codes = Vec::new();
    if has_codes {
        of_codes = facts_of_codes(question, lists.codes);
    }
    if has_frequencies {
        let MatchedRows { order, faults, .. } = read_frequencies(question, lists.frequencies);
        // An order that is just the answer's own tree stands or falls with its codes.
        let is_own_tree = matches!(&of_codes[..], [Difference::Costly(code) | Difference::OtherCode(code)] if code.tree_order() == order);
        if !faults.is_empty() {
            // Another tree merely follows from a miscount, and a symbol too many leaves a gap
            // among the other codes. Neither is a second fault.
            let has_extra = faults.iter().any(|it| matches!(it, RowFault::Extra(_)));
            of_codes.retain(|it| {
                !has_extra && !matches!(it, Difference::Costly(_) | Difference::OtherCode(_))
            });
            facts.push(Difference::Frequencies(faults));
        } else if lists.has_order && !is_own_tree {
            facts.extend(fact_of_order(question, order));
        }
    }
    let has_other = has_frequencies || has_codes;
    if !has_codes && question.part != Some(Part::Freqs) {
        facts.push(Difference::Lacks {
            list: Part::Codes,
            has_other,
        });
    } else if !has_frequencies && question.asks_for_order() {
        facts.push(Difference::Lacks {
            list: Part::Freqs,
            has_other,
        });
    }
    facts.extend(of_codes);
    facts
}

fn read_frequencies<'a>(question: &SolvedProblem, list: &'a [AnswerEntry]) -> MatchedRows<'a> {
    let mut rows = MatchedRows::of_frequencies(question, list);
    for (symbol, &entry) in question.problem.symbols().zip(&rows.entries) {
        match entry {
            None if !question.is_used(symbol) && question.part.is_none() => {}
            None => rows.faults.push(RowFault::Missing(symbol)),
            Some(entry)
                if question.stated_weight(entry) == Some(question.problem.weight(symbol)) => {}
            Some(entry) => rows.faults.push(RowFault::BadValue(symbol, entry)),
        }
    }
    rows
}

/// How the order `given`, which may lack the unused symbols, departs from the lab's, if it does.
fn fact_of_order<'a>(question: &SolvedProblem, given: Vec<Symbol>) -> Option<Difference<'a>> {
    let problem = &question.problem;
    let listed = |tree: &CodeTree| {
        let mut leaves = tree.leaves();
        leaves.retain(|&leaf| given.len() == problem.weights.len() || question.is_used(leaf));
        leaves
    };
    let labs = listed(&question.tree);
    if given == labs {
        return None;
    }
    // A program that merely sorts must not pass just because children could be turned to fit.
    let weights: Vec<Weight> = given.iter().map(|&leaf| problem.weight(leaf)).collect();
    let is_sorted = given.windows(2).all(|two| two[0] < two[1])
        || weights.windows(2).all(|two| two[0] <= two[1])
        || weights.windows(2).all(|two| two[0] >= two[1]);
    let allowed: &[LighterSide] = if is_sorted {
        &[LighterSide::LighterLeft, LighterSide::LighterRight]
    } else {
        &[LighterSide::Either]
    };
    let relatives = question.recipe.relatives(problem);
    let is_huffman = relatives
        .iter()
        .any(|it| listed(&it.tree(problem)) == given)
        || allowed
            .iter()
            .any(|&sides| is_huffman_order(weights.clone(), sides));
    Some(Difference::Order {
        given,
        labs,
        is_huffman,
    })
}

fn facts_of_codes<'a>(question: &SolvedProblem, list: &'a [AnswerEntry]) -> Vec<Difference<'a>> {
    // A symbol whose row is missing or broken gets no codeword.
    let mut rows = MatchedRows::of_codes(question, list);
    let mut code = Code::blank(rows.entries.len(), question.radix());
    let fits = |it: &AnswerEntry| {
        it.is_in(question.radix()) && (1..=MAX_CODE_LENGTH).contains(&it.value.len())
    };
    for (symbol, &entry) in question.problem.symbols().zip(&rows.entries) {
        match entry {
            None => rows.faults.push(RowFault::Missing(symbol)),
            Some(entry) if fits(entry) => code.assign(symbol, entry.value),
            Some(entry) => rows.faults.push(RowFault::BadValue(symbol, entry)),
        }
    }
    let mut facts = Vec::new();
    if !rows.faults.is_empty() {
        facts.push(Difference::Codes(rows.faults));
        facts.extend(radix_needed(question, list).map(Difference::MoreDigits));
    }
    let clashes = clashes(&code);
    if !clashes.is_empty() {
        facts.push(Difference::Prefixes(code, rows.entries, clashes));
    } else if facts.is_empty() && question.cost(&code) > question.cost(&question.code) {
        facts.push(Difference::Costly(code));
    } else if facts.is_empty() && code != question.code {
        facts.push(Difference::OtherCode(code));
    }
    facts
}
