//! The types that hold a parsed answer, and the lookup from the names in an answer to the symbols
//! of the problem.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::HashMap;

use crate::lab::tree::Symbol;
use crate::tools::coding::convention::Radix;
use crate::tools::problem::alphabet::{column_index, Alphabet};
use crate::tools::problem::Problem;
use crate::tools::read::numbers::number::{parse_number, Number};
use crate::tools::read::table::cell::{Cell, Separator};
use crate::tools::read::table::codes::spelled_character;

/// The symbol that a value in an answer belongs to.
#[derive(PartialEq)]
pub enum EntryOwner {
    /// A symbol of the problem.
    Symbol(Symbol),
    /// A name that matches no symbol of the problem.
    UnknownName(Box<[u8]>),
    /// No name was given, because the answer lists only values.
    Unnamed,
}

/// One value of an answer.
pub struct AnswerEntry<'a> {
    /// The symbol that the value belongs to.
    pub owner: EntryOwner,
    /// A codeword or a frequency, as a slice of the document. It is empty if the row has no value.
    pub value: &'a str,
}

impl AnswerEntry<'_> {
    /// Parses the value as a number, or returns `None` if it is not one.
    pub fn number(&self) -> Option<Number> {
        parse_number(self.value).ok()
    }

    /// Checks whether every character of the value is a digit of `radix`, as in a codeword.
    pub fn is_codeword_in(&self, radix: Radix) -> bool {
        self.value.chars().all(|c| radix.has_digit(c))
    }

    /// Returns the entry's symbol, if it names one of the problem's.
    pub fn symbol(&self) -> Option<Symbol> {
        match self.owner {
            EntryOwner::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }
}

/// A parsed answer. The lab's full output has two lists: the frequencies and then the codewords.
#[derive(Default)]
pub struct Answer<'a> {
    /// The first list if there are two, and otherwise empty.
    pub first_list: Vec<AnswerEntry<'a>>,
    /// The second list, or the only one.
    pub last_list: Vec<AnswerEntry<'a>>,
    /// A column next to `last_list` that may hold frequencies, and whether its heading confirms
    /// that.
    pub frequency_column: Option<(Vec<AnswerEntry<'a>>, bool)>,
    /// The lines that were skipped, such as prompts, headings and footers.
    pub skipped_lines: Vec<&'a str>,
}

/// Looks up the symbols of a problem by name.
pub struct SymbolIndex<'p> {
    /// The problem whose symbols are looked up.
    pub problem: &'p Problem,
    /// Built on first use, because an answer that lists only values needs no lookups.
    symbols: OnceCell<HashMap<Cow<'p, [u8]>, Symbol>>,
    /// The index after that of the symbol that was last found.
    next: std::cell::Cell<usize>,
    fold_case: bool,
}

impl<'p> SymbolIndex<'p> {
    /// Creates the index. If `fold_case` is set, a name that is not found is tried in upper case
    /// too.
    pub fn new(problem: &'p Problem, fold_case: bool) -> Self {
        let symbols = OnceCell::new();
        Self {
            problem,
            symbols,
            next: 0.into(),
            fold_case,
        }
    }

    /// Looks up `name`, which may also spell out a character, as `space` does.
    pub fn look_up(&self, name: &[u8]) -> EntryOwner {
        let mut symbol = self.find(name);
        if symbol.is_none() && self.fold_case {
            symbol = self.find(&name.to_ascii_uppercase());
        }
        match symbol.or_else(|| self.find(&[spelled_character(name)?])) {
            Some(symbol) => EntryOwner::Symbol(symbol),
            None => EntryOwner::UnknownName(name.into()),
        }
    }

    /// Finds the symbol called `name`. A hash table of a million names is slow, because each access
    /// misses the processor's cache, so it is the last resort.
    fn find(&self, name: &[u8]) -> Option<Symbol> {
        let Problem {
            alphabet, weights, ..
        } = self.problem;
        if let Alphabet::Lettered = alphabet {
            return column_index(name)
                .filter(|&index| index < weights.len())
                .map(Symbol::at);
        }
        // An answer usually lists the symbols in the problem's order.
        let next = self.next.get();
        if next < weights.len() && alphabet.name(Symbol::at(next)) == name {
            self.next.set(next + 1);
            return Some(Symbol::at(next));
        }
        let named = |symbol| (alphabet.name(symbol), symbol);
        let symbols = self
            .symbols
            .get_or_init(|| self.problem.symbols().map(named).collect());
        let symbol = *symbols.get(name)?;
        self.next.set(symbol.index() + 1);
        Some(symbol)
    }

    /// Looks up the name in a row, falling back to its last word, as in `Code of A`.
    pub fn look_up_row_name(&self, name: &[u8]) -> EntryOwner {
        let owner = self.look_up(name);
        if let EntryOwner::UnknownName(_) = owner {
            let last_word = name.rsplit(|&byte| byte == b' ').next().unwrap_or(name);
            if let EntryOwner::Symbol(symbol) = self.look_up(last_word) {
                return EntryOwner::Symbol(symbol);
            }
        }
        owner
    }

    /// Checks whether `text` is ordinary words, such as `Enter letters`: it has at least three
    /// letters, has no double quote or backslash, and is not the name of a symbol.
    pub fn is_prose(&self, text: &str) -> bool {
        let name = Cell::without_markup(
            text.trim_matches([' ', '{', '[', '(']),
            Separator::LineStart,
        )
        .name();
        text.matches(char::is_alphabetic).count() > 2
            && !text.contains(['"', '\\'])
            && matches!(self.look_up(&name), EntryOwner::UnknownName(_))
    }
}
