//! Compares an answer with the expected one, and lists the ways in which they differ.
//!
//! An answer has up to two lists: the frequencies, which should be in tree order (the leaves from
//! left to right), and the codes. This file only establishes facts about them. Looking for the
//! reason behind a difference is left to `cause.rs`.

use super::leaf_order::{is_huffman_order, LighterSide};
use super::rows::{detect_larger_radix, AnswerLists, MatchedRows, RowError};
use super::solved_problem::SolvedProblem;
use crate::lab::tree::{Symbol, Weight};
use crate::lab::Part;
use crate::tools::coding::code::{Code, MAX_CODE_LENGTH};
use crate::tools::coding::convention::Radix;
use crate::tools::coding::properties::{find_prefix_clashes, PrefixClash};
use crate::tools::coding::tree::CodeTree;
use crate::tools::read::answer::AnswerEntry;

/// One way in which an answer differs from the expected one. Not every difference is an error.
pub enum Difference<'a> {
    /// The required `list` is missing. `has_other` is true if the answer has the other list.
    MissingList { list: Part, has_other: bool },
    /// Some rows of the frequencies are wrong, missing, extra or repeated.
    FrequencyRows(Vec<RowError<'a>>),
    /// The frequencies are right, but are not in the expected order.
    FrequencyOrder {
        /// The symbols in the order of the answer.
        given: Vec<Symbol>,
        /// The leaves of the expected tree, from left to right.
        expected: Vec<Symbol>,
        /// Whether `given` is the leaf order of some other Huffman tree for these weights.
        is_huffman: bool,
    },
    /// The answer does not have exactly one valid codeword for each symbol.
    CodeRows(Vec<RowError<'a>>),
    /// The codewords form a prefix code in this radix, which is larger than the requested one. This
    /// accompanies `CodeRows`, as a hint to use `--radix`.
    LargerRadix(Radix),
    /// The code is not prefix-free. The fields are the code, the answer's row for each symbol, and
    /// the pairs of codewords that clash.
    NotPrefixFree(Code, Vec<Option<&'a AnswerEntry<'a>>>, Vec<PrefixClash>),
    /// The code is prefix-free, but costs more than the optimum.
    NotOptimal(Code),
    /// The code is optimal, but is not the expected one.
    OtherOptimalCode(Code),
}

impl Difference<'_> {
    /// Checks whether this difference makes the answer wrong. With `strict`, only the expected
    /// answer is right; otherwise any optimal code and any Huffman tree's leaf order are too.
    pub fn is_error(&self, solved: &SolvedProblem, strict: bool) -> bool {
        match self {
            Self::FrequencyOrder { is_huffman, .. } => {
                solved.requires_frequencies() && (strict || !is_huffman)
            }
            Self::OtherOptimalCode(_) => strict,
            Self::LargerRadix(_) => false,
            _ => true,
        }
    }
}

/// Finds the differences between `lists` and the expected answer. Differences in the frequencies
/// come first, because the codes are derived from the frequencies.
pub fn find_differences<'a>(solved: &SolvedProblem, lists: AnswerLists<'a>) -> Vec<Difference<'a>> {
    let has_frequencies = !lists.frequencies.is_empty();
    let has_codes = !lists.codes.is_empty();
    let mut differences = Vec::new();
    let mut code_differences = Vec::new();
    if has_codes {
        code_differences = find_code_differences(solved, lists.codes);
    }
    if has_frequencies {
        let MatchedRows {
            order,
            errors: faults,
            ..
        } = check_frequencies(solved, lists.frequencies);
        // If the frequencies follow the tree of the answer's own code, the difference in the code
        // already covers their order.
        let is_own_tree = match &code_differences[..] {
            [Difference::NotOptimal(code) | Difference::OtherOptimalCode(code)] => {
                code.tree_order() == order
            }
            _ => false,
        };
        if !faults.is_empty() {
            // Do not report mere consequences: a miscount leads to a different tree, and an extra
            // symbol takes up a codeword and so disturbs all the others.
            let has_extra = faults
                .iter()
                .any(|error| matches!(error, RowError::Extra(_)));
            code_differences.retain(|difference| {
                !has_extra
                    && !matches!(
                        difference,
                        Difference::NotOptimal(_) | Difference::OtherOptimalCode(_)
                    )
            });
            differences.push(Difference::FrequencyRows(faults));
        } else if lists.has_order && !is_own_tree {
            differences.extend(find_order_difference(solved, order));
        }
    }
    let has_other = has_frequencies || has_codes;
    if !has_codes && solved.part != Some(Part::Freqs) {
        differences.push(Difference::MissingList {
            list: Part::Codes,
            has_other,
        });
    } else if !has_frequencies && solved.requires_frequencies() {
        differences.push(Difference::MissingList {
            list: Part::Freqs,
            has_other,
        });
    }
    differences.extend(code_differences);
    differences
}

/// Matches the rows of `list` to symbols, and records each frequency that is wrong or missing.
fn check_frequencies<'a>(solved: &SolvedProblem, list: &'a [AnswerEntry]) -> MatchedRows<'a> {
    let mut rows = MatchedRows::match_frequencies(solved, list);
    for (symbol, &entry) in solved.problem.symbols().zip(&rows.entries) {
        match entry {
            // A symbol that never occurs may be left out, unless a particular part was asked for.
            None if !solved.is_used(symbol) && solved.part.is_none() => {}
            None => rows.errors.push(RowError::Missing(symbol)),
            Some(entry) if solved.stated_weight(entry) == Some(solved.problem.weight(symbol)) => {}
            Some(entry) => rows.errors.push(RowError::BadValue(symbol, entry)),
        }
    }
    rows
}

/// Compares the order of the answer's frequencies with the expected leaf order, and returns `None`
/// if they agree. `given` may omit the symbols of weight zero.
fn find_order_difference<'a>(solved: &SolvedProblem, given: Vec<Symbol>) -> Option<Difference<'a>> {
    let problem = &solved.problem;
    let leaf_order = |tree: &CodeTree| {
        let mut leaves = tree.leaves();
        leaves.retain(|&leaf| given.len() == problem.symbol_count() || solved.is_used(leaf));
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
    let relatives = solved.code_options.with_each_convention(problem);
    let is_huffman = relatives
        .iter()
        .any(|options| leaf_order(&options.build_tree(problem)) == given)
        || allowed
            .iter()
            .any(|&sides| is_huffman_order(weights.clone(), sides));
    Some(Difference::FrequencyOrder {
        given,
        expected,
        is_huffman,
    })
}

/// Finds the differences in the answer's list of codes. The cost is compared only if every row is
/// valid and the code is prefix-free.
fn find_code_differences<'a>(
    solved: &SolvedProblem,
    list: &'a [AnswerEntry],
) -> Vec<Difference<'a>> {
    // A symbol whose row is missing or invalid keeps an empty codeword in `code`.
    let mut rows = MatchedRows::match_codes(solved, list);
    let mut code = Code::with_empty_codewords(rows.entries.len(), solved.radix());
    let is_codeword = |entry: &AnswerEntry| {
        entry.is_codeword_in(solved.radix()) && (1..=MAX_CODE_LENGTH).contains(&entry.value.len())
    };
    for (symbol, &entry) in solved.problem.symbols().zip(&rows.entries) {
        match entry {
            None => rows.errors.push(RowError::Missing(symbol)),
            Some(entry) if is_codeword(entry) => code.assign(symbol, entry.value),
            Some(entry) => rows.errors.push(RowError::BadValue(symbol, entry)),
        }
    }
    let mut differences = Vec::new();
    if !rows.errors.is_empty() {
        differences.push(Difference::CodeRows(rows.errors));
        differences.extend(detect_larger_radix(solved, list).map(Difference::LargerRadix));
    }
    let clashes = find_prefix_clashes(&code);
    if !clashes.is_empty() {
        differences.push(Difference::NotPrefixFree(code, rows.entries, clashes));
    } else if differences.is_empty() && solved.cost(&code) > solved.cost(&solved.code) {
        differences.push(Difference::NotOptimal(code));
    } else if differences.is_empty() && code != solved.code {
        differences.push(Difference::OtherOptimalCode(code));
    }
    differences
}
