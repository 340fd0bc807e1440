//! Compares an answer with the expected one, and lists the ways in which they differ.
//!
//! An answer has up to two lists: the frequencies, which should be in tree order (the leaves from
//! left to right), and the codes. This file only establishes facts about them. Looking for the
//! reason behind a difference is left to `cause.rs`.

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

/// One way in which an answer differs from the expected one. Not every difference is an error.
pub enum Difference<'a> {
    /// The required `list` is missing. `has_other` is true if the answer has the other list.
    Lacks { list: Part, has_other: bool },
    /// Some rows of the frequencies are wrong, missing, extra or repeated.
    Frequencies(Vec<RowFault<'a>>),
    /// The frequencies are right, but are not in the expected order.
    Order {
        /// The symbols in the order of the answer.
        given: Vec<Symbol>,
        /// The leaves of the expected tree, from left to right.
        expected: Vec<Symbol>,
        /// Whether `given` is the leaf order of some other Huffman tree for these weights.
        is_huffman: bool,
    },
    /// The answer does not have exactly one valid codeword for each symbol.
    Codes(Vec<RowFault<'a>>),
    /// The codewords form a prefix code in this radix, which is larger than the requested one. This
    /// accompanies `CodeRows`, as a hint to use `--radix`.
    MoreDigits(Radix),
    /// The code is not prefix-free. The fields are the code, the answer's row for each symbol, and
    /// the pairs of codewords that clash.
    Prefixes(Code, Vec<Option<&'a AnswerEntry<'a>>>, Vec<PrefixClash>),
    /// The code is prefix-free, but costs more than the optimum.
    Costly(Code),
    /// The code is optimal, but is not the expected one.
    OtherCode(Code),
}

impl Difference<'_> {
    /// Checks whether this difference makes the answer wrong. With `strict`, only the expected
    /// answer is right; otherwise any optimal code and any Huffman tree's leaf order are too.
    pub fn is_fault(&self, solved: &SolvedProblem, strict: bool) -> bool {
        match self {
            Self::Order { is_huffman, .. } => solved.asks_for_order() && (strict || !is_huffman),
            Self::OtherCode(_) => strict,
            Self::MoreDigits(_) => false,
            _ => true,
        }
    }
}

/// Finds the differences between `lists` and the expected answer. Differences in the frequencies
/// come first, because the codes are derived from the frequencies.
pub fn facts_of<'a>(solved: &SolvedProblem, lists: AnswerLists<'a>) -> Vec<Difference<'a>> {
    let has_frequencies = !lists.frequencies.is_empty();
    let has_codes = !lists.codes.is_empty();
    let mut differences = Vec::new();
    let mut code_differences = Vec::new();
    if has_codes {
        code_differences = facts_of_codes(solved, lists.codes);
    }
    if has_frequencies {
        let MatchedRows { order, faults, .. } = read_frequencies(solved, lists.frequencies);
        // If the frequencies follow the tree of the answer's own code, the difference in the code
        // already covers their order.
        let is_own_tree = match &code_differences[..] {
            [Difference::Costly(code) | Difference::OtherCode(code)] => code.tree_order() == order,
            _ => false,
        };
        if !faults.is_empty() {
            // Do not report mere consequences: a miscount leads to a different tree, and an extra
            // symbol takes up a codeword and so disturbs all the others.
            let has_extra = faults
                .iter()
                .any(|error| matches!(error, RowFault::Extra(_)));
            code_differences.retain(|difference| {
                !has_extra
                    && !matches!(difference, Difference::Costly(_) | Difference::OtherCode(_))
            });
            differences.push(Difference::Frequencies(faults));
        } else if lists.has_order && !is_own_tree {
            differences.extend(fact_of_order(solved, order));
        }
    }
    let has_other = has_frequencies || has_codes;
    if !has_codes && solved.part != Some(Part::Freqs) {
        differences.push(Difference::Lacks {
            list: Part::Codes,
            has_other,
        });
    } else if !has_frequencies && solved.asks_for_order() {
        differences.push(Difference::Lacks {
            list: Part::Freqs,
            has_other,
        });
    }
    differences.extend(code_differences);
    differences
}

/// Matches the rows of `list` to symbols, and records each frequency that is wrong or missing.
fn read_frequencies<'a>(solved: &SolvedProblem, list: &'a [AnswerEntry]) -> MatchedRows<'a> {
    let mut rows = MatchedRows::of_frequencies(solved, list);
    for (symbol, &entry) in solved.problem.symbols().zip(&rows.entries) {
        match entry {
            // A symbol that never occurs may be left out, unless a particular part was asked for.
            None if !solved.is_used(symbol) && solved.part.is_none() => {}
            None => rows.faults.push(RowFault::Missing(symbol)),
            Some(entry) if solved.stated_weight(entry) == Some(solved.problem.weight(symbol)) => {}
            Some(entry) => rows.faults.push(RowFault::BadValue(symbol, entry)),
        }
    }
    rows
}

/// Compares the order of the answer's frequencies with the expected leaf order, and returns `None`
/// if they agree. `given` may omit the symbols of weight zero.
fn fact_of_order<'a>(solved: &SolvedProblem, given: Vec<Symbol>) -> Option<Difference<'a>> {
    let problem = &solved.problem;
    let leaf_order = |tree: &CodeTree| {
        let mut leaves = tree.leaves();
        leaves.retain(|&leaf| given.len() == problem.weights.len() || solved.is_used(leaf));
        leaves
    };
    let expected = leaf_order(&solved.tree);
    if given == expected {
        return None;
    }
    // Normally each merge may put its lighter tree on either side. A list that is sorted by symbol
    // or by weight must keep to one side throughout, because a program that only sorts its rows
    // would otherwise often pass by chance.
    let weights: Vec<Weight> = given.iter().map(|&leaf| problem.weight(leaf)).collect();
    let is_sorted = given.windows(2).all(|two| two[0] < two[1])
        || weights.windows(2).all(|two| two[0] <= two[1])
        || weights.windows(2).all(|two| two[0] >= two[1]);
    let allowed: &[LighterSide] = if is_sorted {
        &[LighterSide::LighterLeft, LighterSide::LighterRight]
    } else {
        &[LighterSide::Either]
    };
    let relatives = solved.recipe.relatives(problem);
    let is_huffman = relatives
        .iter()
        .any(|options| leaf_order(&options.tree(problem)) == given)
        || allowed
            .iter()
            .any(|&sides| is_huffman_order(weights.clone(), sides));
    Some(Difference::Order {
        given,
        expected,
        is_huffman,
    })
}

/// Finds the differences in the answer's list of codes. The cost is compared only if every row is
/// valid and the code is prefix-free.
fn facts_of_codes<'a>(solved: &SolvedProblem, list: &'a [AnswerEntry]) -> Vec<Difference<'a>> {
    // A symbol whose row is missing or invalid keeps an empty codeword in `code`.
    let mut rows = MatchedRows::of_codes(solved, list);
    let mut code = Code::blank(rows.entries.len(), solved.radix());
    let is_codeword = |entry: &AnswerEntry| {
        entry.is_in(solved.radix()) && (1..=MAX_CODE_LENGTH).contains(&entry.value.len())
    };
    for (symbol, &entry) in solved.problem.symbols().zip(&rows.entries) {
        match entry {
            None => rows.faults.push(RowFault::Missing(symbol)),
            Some(entry) if is_codeword(entry) => code.assign(symbol, entry.value),
            Some(entry) => rows.faults.push(RowFault::BadValue(symbol, entry)),
        }
    }
    let mut differences = Vec::new();
    if !rows.faults.is_empty() {
        differences.push(Difference::Codes(rows.faults));
        differences.extend(radix_needed(solved, list).map(Difference::MoreDigits));
    }
    let clashes = clashes(&code);
    if !clashes.is_empty() {
        differences.push(Difference::Prefixes(code, rows.entries, clashes));
    } else if differences.is_empty() && solved.cost(&code) > solved.cost(&solved.code) {
        differences.push(Difference::Costly(code));
    } else if differences.is_empty() && code != solved.code {
        differences.push(Difference::OtherCode(code));
    }
    differences
}
