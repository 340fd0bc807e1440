//! Works out which list of an answer holds the frequencies and which the codes, and matches each
//! row to a symbol of the problem.
//!
//! Neither is always obvious: `A 10` could be a frequency or a codeword, and a bare row such as
//! `110` does not name its symbol.

use std::collections::BTreeMap;
use std::mem;

use super::solved_problem::SolvedProblem;
use crate::lab::tree::Symbol;
use crate::lab::Part;
use crate::tools::coding::convention::Radix;
use crate::tools::read::answer::{Answer, AnswerEntry, EntryOwner};

/// The two lists of an answer. Either may be empty.
#[derive(Clone, Copy)]
pub struct AnswerLists<'a> {
    /// The rows that state a frequency.
    pub frequencies: &'a [AnswerEntry<'a>],
    /// The rows that state a codeword.
    pub codes: &'a [AnswerEntry<'a>],
    /// Whether the order of the frequencies is significant. It is not when they are a column beside
    /// the codes, as in `A 15 0`, unless the frequencies were explicitly asked for.
    pub has_order: bool,
}

impl<'a> AnswerLists<'a> {
    /// Decides which rows of `answer` are frequencies and which are codes.
    ///
    /// Of two lists, the first is the frequencies, unless it looks like codes and the second like
    /// counts. A single list is the codes, unless it looks like counts (`A 15`, `B 4`), or only the
    /// frequencies were asked for and it could be them.
    pub fn identify(solved: &SolvedProblem, answer: &'a Answer) -> Self {
        let first = &answer.first_list[..];
        let last = &answer.last_list[..];
        let last_are_counts = looks_like_frequencies(solved, last);
        let mut lists = Self {
            frequencies: first,
            codes: last,
            has_order: true,
        };
        let is_reversed = if !first.is_empty() {
            last_are_counts
                && first
                    .iter()
                    .all(|entry| entry.is_codeword_in(solved.radix()))
        } else if last_are_counts {
            true
        } else if let Some(column) = frequency_column(solved, answer) {
            lists.frequencies = column;
            lists.has_order = solved.requires_frequencies();
            false
        } else {
            solved.part == Some(Part::Freqs) && !are_surely_codes(solved, last)
        };
        if is_reversed {
            mem::swap(&mut lists.frequencies, &mut lists.codes);
        }
        lists
    }

    /// Returns which lists the answer contains, whether or not their values are right. A stray
    /// number or two is not a list, but two rows that name their symbols are: a program that stops
    /// merging early may print only `F 5` and `C 6`.
    pub fn parts_present(&self, solved: &SolvedProblem) -> Option<Part> {
        let is_list = |list: &[AnswerEntry]| {
            let valued = list
                .iter()
                .filter(|entry| entry.value.starts_with(char::is_numeric));
            let named_count = valued.clone().filter_map(AnswerEntry::symbol).count();
            named_count >= 2 || 2 * valued.count() >= solved.problem.symbol_count()
        };
        match (is_list(self.frequencies), is_list(self.codes)) {
            (true, true) => Some(Part::Both),
            (true, false) => Some(Part::Freqs),
            (false, true) => Some(Part::Codes),
            (false, false) => None,
        }
    }
}

/// Counts the rows of `list` whose value is the correct frequency of the symbol that they name.
fn count_correct_frequencies(solved: &SolvedProblem, list: &[AnswerEntry]) -> usize {
    let is_right = |entry: &&AnswerEntry| match entry.symbol() {
        Some(symbol) => solved.stated_weight(entry) == Some(solved.problem.weight(symbol)),
        None => false,
    };
    list.iter().filter(is_right).count()
}

/// Checks whether `list` looks like frequencies. Either most of its values are numbers that cannot
/// be codewords (`15`, `4`, `11`), or at least one is and every value is the correct frequency.
fn looks_like_frequencies(solved: &SolvedProblem, list: &[AnswerEntry]) -> bool {
    let is_count =
        |entry: &&AnswerEntry| !entry.is_codeword_in(solved.radix()) && entry.number().is_some();
    let counts = list.iter().filter(is_count).count();
    let are_mostly_counts = 2 * counts > list.len() && detect_larger_radix(solved, list).is_none();
    are_mostly_counts || (counts > 0 && count_correct_frequencies(solved, list) == list.len())
}

/// Checks whether `list` holds codewords rather than counts that look like them, such as 10 and 11.
/// All values must use only the code's digits, and either one has a leading zero (`01`) or fewer
/// than half are the correct frequency.
fn are_surely_codes(solved: &SolvedProblem, list: &[AnswerEntry]) -> bool {
    let is_padded = |entry: &AnswerEntry| entry.value.len() > 1 && entry.value.starts_with('0');
    list.iter()
        .all(|entry| entry.is_codeword_in(solved.radix()))
        && (list.iter().any(is_padded) || 2 * count_correct_frequencies(solved, list) < list.len())
}

/// Returns the column beside the codes, as in `A 15 0`, if it is meant to hold the frequencies.
///
/// It is if at least half of its values are correct, or if its heading marks it as weights and both
/// it and the problem have whole numbers. Any other column, such as the probability in `A 0.39 0`,
/// is ignored rather than reported as wrong.
fn frequency_column<'a>(
    solved: &SolvedProblem,
    answer: &'a Answer,
) -> Option<&'a [AnswerEntry<'a>]> {
    let (column, is_headed) = answer.frequency_column.as_ref()?;
    let are_whole = solved.problem.notation.scale == 1
        && column
            .iter()
            .all(|entry| solved.stated_weight(entry).is_some());
    let are_frequencies =
        2 * count_correct_frequencies(solved, column) >= column.len() || (*is_headed && are_whole);
    are_frequencies.then_some(column)
}

/// Returns the radix of `list` if it is a prefix code with more digits than the problem allows,
/// such as `0`, `1`, `20`, `21` for a binary problem. Some codeword must begin with 0, because
/// otherwise most lists of counts would pass for such a code.
pub fn detect_larger_radix(solved: &SolvedProblem, list: &[AnswerEntry]) -> Option<Radix> {
    let mut words: Vec<&str> = list.iter().map(|entry| entry.value).collect();
    words.sort_unstable();
    let digits = words.iter().flat_map(|word| word.chars());
    let radix = Radix(digits.max()?.to_digit(10)? as usize + 1);
    let has_extra_digits = radix.0 > solved.radix().0;
    let is_prefix_code = || {
        list.iter().all(|entry| entry.is_codeword_in(radix))
            && words.windows(2).all(|two| !two[1].starts_with(two[0]))
    };
    let may_be_counts = || {
        solved.requires_frequencies()
            || !words[0].starts_with('0')
            || 2 * count_correct_frequencies(solved, list) >= list.len()
    };
    let is_code = has_extra_digits && is_prefix_code() && !may_be_counts();
    is_code.then_some(radix)
}

/// What is wrong with one row of an answer.
#[derive(Clone, Copy)]
pub enum RowError<'a> {
    /// The answer has no row for this symbol.
    Missing(Symbol),
    /// This row belongs to no symbol of the problem.
    Extra(&'a AnswerEntry<'a>),
    /// The symbol has more than one row. The fields are the symbol, the repeat, and its first row.
    Repeated(Symbol, &'a AnswerEntry<'a>, &'a AnswerEntry<'a>),
    /// The value in this row is not the symbol's frequency, or is not a valid codeword.
    BadValue(Symbol, &'a AnswerEntry<'a>),
}

/// One list of an answer, with its rows matched to the symbols of the problem.
pub struct MatchedRows<'a> {
    /// The first row for each symbol, if any, indexed by symbol.
    pub entries: Vec<Option<&'a AnswerEntry<'a>>>,
    /// The symbols that have a row, in the order of the answer.
    pub order: Vec<Symbol>,
    /// The errors found so far. Matching finds extra and repeated rows, and callers add the rest.
    pub errors: Vec<RowError<'a>>,
}

impl<'a> MatchedRows<'a> {
    /// Matches a list of codes. Rows without a name are taken in alphabet order, skipping the
    /// symbols of weight zero if there is exactly one row for each of the other symbols.
    pub fn match_codes(solved: &SolvedProblem, list: &'a [AnswerEntry]) -> Self {
        let symbols = solved.problem.symbols();
        let used = symbols.clone().filter(|&symbol| solved.is_used(symbol));
        if list.len() == used.clone().count() {
            Self::match_rows(solved, list, used)
        } else {
            Self::match_rows(solved, list, symbols)
        }
    }

    /// Matches a list of frequencies. A row without a name, such as `15`, goes to a symbol of that
    /// weight, provided that every row finds one. Otherwise such rows are assigned to the leaves of
    /// the expected tree from left to right.
    pub fn match_frequencies(solved: &SolvedProblem, list: &'a [AnswerEntry]) -> Self {
        let mut leaves = Vec::new();
        let mut by_weight = BTreeMap::<_, Vec<_>>::new();
        if list.iter().any(|entry| entry.owner == EntryOwner::Unnamed) {
            leaves = solved.tree.leaves();
        }
        // The order is reversed so that `pop` returns the leftmost leaf of each weight first.
        for &leaf in leaves.iter().rev() {
            let weight = solved.problem.weight(leaf);
            by_weight.entry(weight).or_default().push(leaf);
        }
        let owner = |entry| by_weight.get_mut(&solved.stated_weight(entry)?)?.pop();
        let owners: Option<Vec<_>> = list.iter().map(owner).collect();
        Self::match_rows(solved, list, owners.unwrap_or(leaves).into_iter())
    }

    /// Matches each row of `list` to the symbol that it names. A row without a name takes the next
    /// symbol from `unnamed`.
    fn match_rows(
        solved: &SolvedProblem,
        list: &'a [AnswerEntry],
        mut unnamed: impl Iterator<Item = Symbol>,
    ) -> Self {
        let mut entries = vec![None; solved.problem.symbol_count()];
        let mut order = Vec::new();
        let mut errors = Vec::new();
        for entry in list {
            let symbol = match entry.owner {
                EntryOwner::Unnamed => unnamed.next(),
                _ => entry.symbol(),
            };
            let Some(symbol) = symbol else {
                errors.push(RowError::Extra(entry));
                continue;
            };
            if let Some(first) = entries[symbol.index()] {
                errors.push(RowError::Repeated(symbol, entry, first));
            } else {
                entries[symbol.index()] = Some(entry);
                order.push(symbol);
            }
        }
        Self {
            entries,
            order,
            errors,
        }
    }
}
