//! What is so about an answer. Nothing here guesses at how it came about.

use super::neighbours::is_huffman_order;
use super::question::Question;
use super::rows::{Lists, RowFault, Rows};
use crate::lab::tree::{Symbol, Weight};
use crate::lab::Part;
use crate::tools::coding::checks::{clashes, cost};
use crate::tools::coding::code::{Code, MAX_CODE_LENGTH};
use crate::tools::coding::convention::Radix;
use crate::tools::coding::tree::CodeTree;
use crate::tools::read::answer::Entry;

/// A way in which an answer is not the lab's.
pub enum Fact<'a> {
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
    /// In each pair, the first codeword begins the second.
    Prefixes(Vec<[(Symbol, &'a Entry<'a>); 2]>),
    /// Its code is prefix-free, but costs more than the optimum.
    Costly(Code),
    /// Its code is optimal, but another.
    OtherCode(Code),
}

impl Fact<'_> {
    /// Whether it makes the answer wrong. With `strict`, only the lab's answer is right.
    pub fn is_fault(&self, question: &Question, strict: bool) -> bool {
        match self {
            Self::Order { is_huffman, .. } => question.asks_for_order() && (strict || !is_huffman),
            Self::OtherCode(_) => strict,
            _ => true,
        }
    }
}

/// Every fact about `lists`: those of the frequencies first, since the codes follow from them.
pub fn facts_of<'a>(question: &Question, lists: Lists<'a>) -> Vec<Fact<'a>> {
    let (has_frequencies, has_codes) = (!lists.frequencies.is_empty(), !lists.codes.is_empty());
    let (mut facts, mut of_codes) = (Vec::new(), Vec::new());
    if has_codes {
        of_codes = facts_of_codes(question, lists.codes);
    }
    if has_frequencies {
        let (order, faults) = read_frequencies(question, lists.frequencies);
        // An order that is just the answer's own tree stands or falls with its codes.
        let is_own_tree = |fact: &Fact| match fact {
            Fact::Costly(code) | Fact::OtherCode(code) => code.tree_order() == order,
            _ => false,
        };
        // The code of a symbol too many leaves a gap in the others', which is no second fault.
        if faults
            .iter()
            .any(|fault| matches!(fault, RowFault::Extra(_)))
        {
            of_codes.clear();
        }
        if !faults.is_empty() {
            facts.push(Fact::Frequencies(faults));
        } else if lists.has_order && !of_codes.iter().any(is_own_tree) {
            facts.extend(fact_of_order(question, order));
        }
    }
    let has_other = has_frequencies || has_codes;
    let lacks = |list| Fact::Lacks { list, has_other };
    if !has_codes && question.part != Some(Part::Freqs) {
        facts.push(lacks(Part::Codes));
    } else if !has_frequencies && question.asks_for_order() {
        facts.push(lacks(Part::Freqs));
    }
    facts.extend(of_codes);
    facts
}

fn read_frequencies<'a>(
    question: &Question,
    list: &'a [Entry],
) -> (Vec<Symbol>, Vec<RowFault<'a>>) {
    let mut rows = Rows::of_frequencies(question, list);
    for (symbol, entry) in question.problem.symbols().zip(rows.entries) {
        match entry {
            None if !question.is_used(symbol) && question.part.is_none() => {}
            None => rows.faults.push(RowFault::Missing(symbol)),
            Some(entry)
                if question.stated_weight(entry) == Some(question.problem.weight(symbol)) => {}
            Some(entry) => rows.faults.push(RowFault::BadValue(symbol, entry)),
        }
    }
    (rows.order, rows.faults)
}

/// How the order `given`, which may lack the unused symbols, departs from the lab's, if it does.
fn fact_of_order<'a>(question: &Question, given: Vec<Symbol>) -> Option<Fact<'a>> {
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
    // A merely sorted list passes only where some convention prints it.
    let weights: Vec<Weight> = given.iter().map(|&leaf| problem.weight(leaf)).collect();
    let is_sorted = given.windows(2).all(|two| two[0] < two[1])
        || weights.windows(2).all(|two| two[0] <= two[1])
        || weights.windows(2).all(|two| two[0] >= two[1]);
    let mut relatives = question.recipe.relatives(problem).into_iter();
    let is_huffman = given.iter().rev().eq(&labs)
        || relatives.any(|recipe| listed(&recipe.tree(problem)) == given)
        || (!is_sorted && is_huffman_order(weights));
    Some(Fact::Order {
        given,
        labs,
        is_huffman,
    })
}

fn facts_of_codes<'a>(question: &Question, list: &'a [Entry]) -> Vec<Fact<'a>> {
    let (code, rows) = read_code(question, list);
    let cost = |code: &Code| cost(&question.problem.weights, &code.lengths());
    let mut facts = faults_of_code(&code, rows);
    if facts.is_empty() && cost(&code) > cost(&question.code) {
        facts.push(Fact::Costly(code));
    } else if facts.is_empty() && code != question.code {
        facts.push(Fact::OtherCode(code));
    }
    facts
}

/// The code that `list` gives. A symbol whose row is missing or broken has no codeword.
fn read_code<'a>(question: &Question, list: &'a [Entry]) -> (Code, Rows<'a>) {
    let mut rows = Rows::of_codes(question, list);
    let mut code = Code::blank(rows.entries.len(), Radix::BINARY);
    for (symbol, &entry) in question.problem.symbols().zip(&rows.entries) {
        match entry {
            None => rows.faults.push(RowFault::Missing(symbol)),
            Some(entry)
                if entry.is_bits() && (1..=MAX_CODE_LENGTH).contains(&entry.value.len()) =>
            {
                code.assign(symbol, entry.value)
            }
            Some(entry) => rows.faults.push(RowFault::BadValue(symbol, entry)),
        }
    }
    (code, rows)
}

/// Why `code`, as read from `rows`, is no prefix-free code of the alphabet, if it is none.
fn faults_of_code<'a>(code: &Code, rows: Rows<'a>) -> Vec<Fact<'a>> {
    let row = |symbol: Symbol| Some((symbol, rows.entries[symbol.index()]?));
    let pairs = clashes(code).into_iter();
    let pairs = pairs.filter_map(|clash| Some([row(clash.prefix)?, row(clash.longer)?]));
    let pairs: Vec<_> = pairs.collect();
    let of_rows = (!rows.faults.is_empty()).then_some(Fact::Codes(rows.faults));
    let of_prefixes = (!pairs.is_empty()).then_some(Fact::Prefixes(pairs));
    of_rows.into_iter().chain(of_prefixes).collect()
}
