//! Which list of an answer is which, and which symbol each of its rows is for.

use std::collections::BTreeMap;

use super::solved_problem::SolvedProblem;
use crate::lab::tree::Symbol;
use crate::lab::Part;
use crate::tools::coding::convention::Radix;
use crate::tools::read::answer::{Answer, AnswerEntry, EntryOwner};

/// The lists of an answer; either may be empty.
#[derive(Clone, Copy)]
pub struct AnswerLists<'a> {
    /// The frequencies.
    pub frequencies: &'a [AnswerEntry<'a>],
    /// The codes.
    pub codes: &'a [AnswerEntry<'a>],
    /// Whether the order of the frequencies means something. Beside the codes it need not.
    pub has_order: bool,
}

impl<'a> AnswerLists<'a> {
    /// Tells the lists apart, by their values and by what `question` asks for.
    pub fn of(question: &SolvedProblem, answer: &'a Answer) -> Self {
        let first = &answer.first_list[..];
        let last = &answer.last_list[..];
        let last_are_counts = are_counts(question, last);
        let mut lists = Self {
            frequencies: first,
            codes: last,
            has_order: true,
        };
        let is_reversed = if !first.is_empty() {
            last_are_counts && first.iter().all(|it| it.is_in(question.radix()))
        } else if last_are_counts {
            true
        } else if let Some(column) = frequencies_beside(question, answer) {
            lists.frequencies = column;
            lists.has_order = question.asks_for_order();
            false
        } else {
            question.part == Some(Part::Freqs) && !are_surely_codes(question, last)
        };
        if is_reversed {
            std::mem::swap(&mut lists.frequencies, &mut lists.codes);
        }
        lists
    }

    /// Which of the lab's lists these are. A stray number or two is no list, but two rows that name
    /// their symbols are: a program that stops merging early may print only `F 5` and `C 6`.
    pub fn shape(&self, question: &SolvedProblem) -> Option<Part> {
        let is_list = |list: &[AnswerEntry]| {
            let valued = list
                .iter()
                .filter(|it| it.value.starts_with(char::is_numeric));
            let named_count = valued.clone().filter_map(AnswerEntry::symbol).count();
            named_count >= 2 || 2 * valued.count() >= question.problem.weights.len()
        };
        match (is_list(self.frequencies), is_list(self.codes)) {
            (true, true) => Some(Part::Both),
            (true, false) => Some(Part::Freqs),
            (false, true) => Some(Part::Codes),
            (false, false) => None,
        }
    }
}

/// How many rows of `list` give their symbol's frequency.
fn right_counts(question: &SolvedProblem, list: &[AnswerEntry]) -> usize {
    let is_right = |entry: &&AnswerEntry| match entry.symbol() {
        Some(it) => question.stated_weight(entry) == Some(question.problem.weight(it)),
        None => false,
    };
    list.iter().filter(is_right).count()
}

/// Whether `list` is mostly numbers that cannot be codewords, or is just the frequencies.
fn are_counts(question: &SolvedProblem, list: &[AnswerEntry]) -> bool {
    let is_count = |it: &&AnswerEntry| !it.is_in(question.radix()) && it.number().is_some();
    let counts = list.iter().filter(is_count).count();
    (2 * counts > list.len() && radix_needed(question, list).is_none())
        || (counts > 0 && right_counts(question, list) == list.len())
}

/// Whether `list` is codewords that cannot be meant as counts such as 10 and 11.
fn are_surely_codes(question: &SolvedProblem, list: &[AnswerEntry]) -> bool {
    let is_padded = |it: &AnswerEntry| it.value.len() > 1 && it.value.starts_with('0');
    list.iter().all(|it| it.is_in(question.radix()))
        && (list.iter().any(is_padded) || 2 * right_counts(question, list) < list.len())
}

/// The column beside the codes, unless it holds shares or something else that is no fault.
fn frequencies_beside<'a>(
    question: &SolvedProblem,
    answer: &'a Answer,
) -> Option<&'a [AnswerEntry<'a>]> {
    let (column, is_headed) = answer.beside.as_ref()?;
    let are_whole = question.problem.notation.scale == 1
        && column.iter().all(|it| question.stated_weight(it).is_some());
    let are_frequencies =
        2 * right_counts(question, column) >= column.len() || (*is_headed && are_whole);
    are_frequencies.then_some(column)
}

/// The radix of `list`, if it is a prefix code in more digits than `question` allows. Some
/// codeword must begin with 0, or most lists of counts would pass for one.
pub fn radix_needed(question: &SolvedProblem, list: &[AnswerEntry]) -> Option<Radix> {
    let mut words: Vec<&str> = list.iter().map(|entry| entry.value).collect();
    words.sort_unstable();
    let digits = words.iter().flat_map(|word| word.chars());
    let radix = Radix(digits.max()?.to_digit(10)? as usize + 1);
    let is_code = radix.0 > question.radix().0
        && !question.asks_for_order()
        && words[0].starts_with('0')
        && list.iter().all(|entry| entry.is_in(radix))
        && words.windows(2).all(|two| !two[1].starts_with(two[0]))
        && 2 * right_counts(question, list) < list.len();
    is_code.then_some(radix)
}

/// What is wrong with one row.
#[derive(Clone, Copy)]
pub enum RowFault<'a> {
    /// The symbol has none.
    Missing(Symbol),
    /// It is for no symbol of the problem.
    Extra(&'a AnswerEntry<'a>),
    /// The symbol already has the second of these.
    Repeated(Symbol, &'a AnswerEntry<'a>, &'a AnswerEntry<'a>),
    /// Its value is not the symbol's frequency, or is no codeword.
    BadValue(Symbol, &'a AnswerEntry<'a>),
}

/// One list of an answer, by symbol.
pub struct MatchedRows<'a> {
    /// For each symbol, the entry that is given for it.
    pub entries: Vec<Option<&'a AnswerEntry<'a>>>,
    /// The symbols that have one, as they are listed.
    pub order: Vec<Symbol>,
    /// The extra and the repeated rows.
    pub faults: Vec<RowFault<'a>>,
}

impl<'a> MatchedRows<'a> {
    /// Bare codes stand in alphabet order, perhaps without the unused symbols.
    pub fn of_codes(question: &SolvedProblem, list: &'a [AnswerEntry]) -> Self {
        let symbols = question.problem.symbols();
        let used = symbols.clone().filter(|&symbol| question.is_used(symbol));
        if list.len() == used.clone().count() {
            Self::matching(question, list, used)
        } else {
            Self::matching(question, list, symbols)
        }
    }

    /// Bare frequencies are those of the symbols of just these weights if there are such, or
    /// else those of the lab's leaves in turn.
    pub fn of_frequencies(question: &SolvedProblem, list: &'a [AnswerEntry]) -> Self {
        let mut leaves = Vec::new();
        let mut by_weight = BTreeMap::<_, Vec<_>>::new();
        if list.iter().any(|entry| entry.owner == EntryOwner::Unnamed) {
            leaves = question.tree.leaves();
        }
        for &leaf in leaves.iter().rev() {
            let weight = question.problem.weight(leaf);
            by_weight.entry(weight).or_default().push(leaf);
        }
        let owner = |entry| by_weight.get_mut(&question.stated_weight(entry)?)?.pop();
        let owners: Option<Vec<_>> = list.iter().map(owner).collect();
        Self::matching(question, list, owners.unwrap_or(leaves).into_iter())
    }

    fn matching(
        question: &SolvedProblem,
        list: &'a [AnswerEntry],
        mut unnamed: impl Iterator<Item = Symbol>,
    ) -> Self {
        let mut entries = vec![None; question.problem.weights.len()];
        let mut order = Vec::new();
        let mut faults = Vec::new();
        for entry in list {
            let symbol = match entry.owner {
                EntryOwner::Unnamed => unnamed.next(),
                _ => entry.symbol(),
            };
            let Some(symbol) = symbol else {
                faults.push(RowFault::Extra(entry));
                continue;
            };
            if let Some(first) = entries[symbol.index()] {
                faults.push(RowFault::Repeated(symbol, entry, first));
            } else {
                entries[symbol.index()] = Some(entry);
                order.push(symbol);
            }
        }
        Self {
            entries,
            order,
            faults,
        }
    }
}
