//! Which list of an answer is which, and which symbol each of its rows is for.

use std::collections::BTreeMap;

use super::question::Question;
use crate::lab::tree::Symbol;
use crate::lab::Part;
use crate::tools::read::answer::{Answer, Entry, Owner};

/// The lists of an answer; either may be empty.
#[derive(Clone, Copy)]
pub struct Lists<'a> {
    /// The frequencies.
    pub frequencies: &'a [Entry<'a>],
    /// The codes.
    pub codes: &'a [Entry<'a>],
    /// Whether the order of the frequencies means something. Beside the codes it need not.
    pub has_order: bool,
}

impl<'a> Lists<'a> {
    /// Tells the lists apart, by their values and by what `question` asks for.
    pub fn of(question: &Question, answer: &'a Answer) -> Self {
        let are_bits = |list: &[Entry]| list.iter().all(Entry::is_bits);
        let count_right = |list: &[Entry]| {
            let is_right = |entry: &&Entry| match entry.owner {
                Owner::Symbol(it) => {
                    question.stated_weight(entry) == Some(question.problem.weight(it))
                }
                _ => false,
            };
            list.iter().filter(is_right).count()
        };
        let (first, last) = (&answer.first_list[..], &answer.last_list[..]);
        let is_count = |entry: &&Entry| !entry.is_bits() && entry.number().is_some();
        let counts = last.iter().filter(is_count).count();
        let last_are_counts =
            2 * counts > last.len() || (counts > 0 && count_right(last) == last.len());
        // Counts such as 10 and 11 are bits too.
        let last_are_codes = || {
            let is_padded = |entry: &Entry| entry.value.len() > 1 && entry.value.starts_with('0');
            are_bits(last) && (last.iter().any(is_padded) || 2 * count_right(last) < last.len())
        };
        // Shares beside counts, or a column of something else, are not held against anyone.
        let beside = answer.beside.as_ref().filter(|(column, is_headed)| {
            let is_whole = |entry| question.stated_weight(entry).is_some();
            let are_counts = question.problem.notation.scale == 1 && column.iter().all(is_whole);
            2 * count_right(column) >= column.len() || (*is_headed && are_counts)
        });
        let (frequencies, codes, has_order) = match beside {
            _ if !first.is_empty() && are_bits(first) && last_are_counts => (last, first, true),
            _ if !first.is_empty() => (first, last, true),
            _ if last_are_counts => (last, first, true),
            Some((column, _)) => (&column[..], last, question.asks_for_order()),
            None if question.part == Some(Part::Freqs) && !last_are_codes() => (last, first, true),
            None => (first, last, true),
        };
        Self {
            frequencies,
            codes,
            has_order,
        }
    }
}

/// What is wrong with one row.
#[derive(Clone, Copy)]
pub enum RowFault<'a> {
    /// The symbol has none.
    Missing(Symbol),
    /// It is for no symbol of the problem.
    Extra(&'a Entry<'a>),
    /// The symbol already has the second of these.
    Repeated(Symbol, &'a Entry<'a>, &'a Entry<'a>),
    /// Its value is not the symbol's frequency, or is no codeword.
    BadValue(Symbol, &'a Entry<'a>),
}

/// One list of an answer, by symbol.
pub struct Rows<'a> {
    /// For each symbol, the entry that is given for it.
    pub entries: Vec<Option<&'a Entry<'a>>>,
    /// The symbols that have one, as they are listed.
    pub order: Vec<Symbol>,
    /// The extra and the repeated rows.
    pub faults: Vec<RowFault<'a>>,
}

impl<'a> Rows<'a> {
    /// Bare codes stand in alphabet order, perhaps without the unused symbols.
    pub fn of_codes(question: &Question, list: &'a [Entry]) -> Self {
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
    pub fn of_frequencies(question: &Question, list: &'a [Entry]) -> Self {
        let (mut leaves, mut by_weight) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        if list.iter().any(|entry| entry.owner == Owner::Unnamed) {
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
        question: &Question,
        list: &'a [Entry],
        mut unnamed: impl Iterator<Item = Symbol>,
    ) -> Self {
        let mut entries = vec![None; question.problem.weights.len()];
        let (mut order, mut faults) = (Vec::new(), Vec::new());
        for entry in list {
            let symbol = match entry.owner {
                Owner::Symbol(symbol) => Some(symbol),
                Owner::Stranger(_) => None,
                Owner::Unnamed => unnamed.next(),
            };
            match symbol.map(|symbol| (symbol, entries[symbol.index()])) {
                None => faults.push(RowFault::Extra(entry)),
                Some((symbol, Some(first))) => {
                    faults.push(RowFault::Repeated(symbol, entry, first))
                }
                Some((symbol, None)) => {
                    entries[symbol.index()] = Some(entry);
                    order.push(symbol);
                }
            }
        }
        Self {
            entries,
            order,
            faults,
        }
    }
}
