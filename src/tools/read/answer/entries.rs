//! The parts of an answer, and the names that they may be given under.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::HashMap;

use crate::lab::tree::Symbol;
use crate::tools::coding::convention::Radix;
use crate::tools::problem::Problem;
use crate::tools::read::numbers::number::{parse_number, Number};
use crate::tools::read::table::cell::{Cell, Separator};
use crate::tools::read::table::codes::spelled_character;

/// Whom a value is given for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum EntryOwner {
    /// A symbol of the problem.
    Symbol(Symbol),
    /// A name that the problem does not have.
    Stranger(Box<[u8]>),
    /// Nobody by name, in the `bare` format.
    Unnamed,
}

/// One value of an answer.
#[derive(Clone, Debug)]
pub struct AnswerEntry<'a> {
    /// Whom it is for.
    pub owner: EntryOwner,
    /// A codeword or a frequency: a slice of the document, perhaps empty.
    pub value: &'a str,
}

impl AnswerEntry<'_> {
    /// The value as a number, if it is one.
    pub fn number(&self) -> Option<Number> {
        parse_number(self.value).ok()
    }

    /// Whether the value could be a codeword in `radix`.
    pub fn is_in(&self, radix: Radix) -> bool {
        self.value.chars().all(|c| radix.has_digit(c))
    }

    /// The symbol that it names, if that is one of the problem's.
    pub fn symbol(&self) -> Option<Symbol> {
        match self.owner {
            EntryOwner::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }
}

/// An answer in its parts.
#[derive(Default)]
pub struct Answer<'a> {
    /// The first of two lists; otherwise empty.
    pub first_list: Vec<AnswerEntry<'a>>,
    /// The second, or the only one.
    pub last_list: Vec<AnswerEntry<'a>>,
    /// Another column beside that list, and whether its heading says that it holds frequencies.
    pub beside: Option<(Vec<AnswerEntry<'a>>, bool)>,
    /// Prompts, headings and footers.
    pub passed_over: Vec<&'a str>,
}

/// The symbols of a problem by name.
pub struct SymbolIndex<'p> {
    /// That problem.
    pub problem: &'p Problem,
    /// Bare codes need no names.
    symbols: OnceCell<HashMap<Cow<'p, [u8]>, Symbol>>,
    fold_case: bool,
}

impl<'p> SymbolIndex<'p> {
    /// With `fold_case`, a name may be in lower case.
    pub fn new(problem: &'p Problem, fold_case: bool) -> Self {
        let symbols = OnceCell::new();
        Self {
            problem,
            symbols,
            fold_case,
        }
    }

    /// Whom `name` means.
    pub fn owner(&self, name: &[u8]) -> EntryOwner {
        let symbols = self.symbols.get_or_init(|| {
            let named = |symbol| (self.problem.alphabet.name(symbol), symbol);
            self.problem.symbols().map(named).collect()
        });
        let mut symbol = symbols.get(name);
        if symbol.is_none() && self.fold_case {
            symbol = symbols.get(&*name.to_ascii_uppercase());
        }
        match symbol.or_else(|| symbols.get(&[spelled_character(name)?][..])) {
            Some(&symbol) => EntryOwner::Symbol(symbol),
            None => EntryOwner::Stranger(name.into()),
        }
    }

    /// A row may put words before its symbol: `Code of A`.
    pub fn owner_of_row(&self, name: &[u8]) -> EntryOwner {
        let owner = self.owner(name);
        if let EntryOwner::Stranger(_) = owner {
            let last_word = name.rsplit(|&byte| byte == b' ').next().unwrap_or(name);
            if let EntryOwner::Symbol(symbol) = self.owner(last_word) {
                return EntryOwner::Symbol(symbol);
            }
        }
        owner
    }

    /// Whether `text` is words, and no symbol.
    pub fn is_prose(&self, text: &str) -> bool {
        let name = Cell::unpacked(text.trim_matches([' ', '{', '[', '(']), Separator::Edge).name();
        text.matches(char::is_alphabetic).count() > 2
            && !text.contains(['"', '\\'])
            && matches!(self.owner(&name), EntryOwner::Stranger(_))
    }
}
