//! The names of a problem's symbols. A `Symbol` is only an index, and an `Alphabet` names it.

use std::borrow::Cow;
use std::collections::hash_map::RandomState;
use std::hash::BuildHasher;

use super::escape::escape;
use crate::lab::tree::Symbol;
use crate::tools::coding::code::Code;
use crate::tools::coding::properties::PrefixClash;
use crate::tools::coding::weights::MAX_SYMBOLS;

/// A name for each symbol. A name is bytes: a character or word in UTF-8, or one raw byte.
#[derive(Clone, Debug)]
pub enum Alphabet {
    /// A…Z, AA, AB…, like the columns of a spreadsheet.
    Lettered,
    /// Names taken from the input and concatenated in `bytes`, which avoids an allocation for each.
    /// Name `i` is `bytes[bounds[i]..bounds[i + 1]]`.
    Named { bytes: Vec<u8>, bounds: Vec<usize> },
}

impl Alphabet {
    /// Returns the raw name of `symbol`, without escapes.
    pub fn name(&self, symbol: Symbol) -> Cow<'_, [u8]> {
        let index = symbol.index();
        match self {
            Self::Lettered => Cow::Owned(column_name(index)),
            Self::Named { bytes, bounds } => {
                Cow::Borrowed(&bytes[bounds[index]..bounds[index + 1]])
            }
        }
    }

    /// Returns the name of `symbol` for printing, with white space and invisible characters
    /// escaped.
    pub fn label(&self, symbol: Symbol) -> String {
        escape(&self.name(symbol))
    }

    /// Returns a phrase for messages, such as `A's code 01`.
    pub fn describe_codeword(&self, symbol: Symbol, code: &Code) -> String {
        format!("{}'s code {}", self.label(symbol), code.codeword(symbol))
    }

    /// Describes two codewords that break the prefix rule, as in
    /// `A's code 0 is a prefix of B's code 01`.
    pub fn describe_clash(
        &self,
        PrefixClash { prefix, longer }: PrefixClash,
        code: &Code,
    ) -> String {
        let first = self.describe_codeword(prefix, code);
        let second = self.describe_codeword(longer, code);
        if code.length(prefix) == code.length(longer) {
            format!("{first} is the same as {second}")
        } else {
            format!("{first} is a prefix of {second}")
        }
    }

    /// Finds the first duplicate name among the first `count` symbols. Returns the symbol that
    /// repeats the name, and then the earlier symbol that has it.
    ///
    /// The names' hashes are sorted, because that is faster than filling a hash table.
    pub fn find_duplicate(&self, count: usize) -> Option<(Symbol, Symbol)> {
        // Each key is `hash * MAX_SYMBOLS + index`, so sorting puts equal hashes next to each
        // other, in the order of their symbols.
        let hasher = RandomState::new();
        let index_limit = MAX_SYMBOLS as u64;
        let hash = |symbol| hasher.hash_one(self.name(symbol)) / index_limit;
        let key = |symbol: Symbol| hash(symbol) * index_limit + symbol.index() as u64;
        let symbol = |key: u64| Symbol::at((key % index_limit) as usize);
        let mut keys = Vec::from_iter(Symbol::first(count).map(key));
        keys.sort_unstable();
        let mut repeats = Vec::new();
        for (position, &key) in keys.iter().enumerate() {
            let same_hash = keys[..position]
                .iter()
                .rev()
                .take_while(|&&other| other / index_limit == key / index_limit);
            let mut earlier = same_hash.map(|&other| symbol(other));
            if let Some(first) = earlier.find(|&other| self.name(other) == self.name(symbol(key))) {
                repeats.push((symbol(key), first));
            }
        }
        repeats.into_iter().min()
    }
}

impl<Name: AsRef<[u8]>> FromIterator<Name> for Alphabet {
    fn from_iter<I: IntoIterator<Item = Name>>(names: I) -> Self {
        let mut bytes = Vec::new();
        let mut bounds = vec![0];
        for name in names {
            bytes.extend_from_slice(name.as_ref());
            bounds.push(bytes.len());
        }
        Self::Named { bytes, bounds }
    }
}

/// Returns the name of the spreadsheet column at `index`: 0 is `A`, 25 is `Z` and 26 is `AA`.
fn column_name(index: usize) -> Vec<u8> {
    let mut name = Vec::new();
    let mut number = index + 1;
    while number > 0 {
        name.push(b'A' + ((number - 1) % 26) as u8);
        number = (number - 1) / 26;
    }
    name.reverse();
    name
}

/// Returns the index of the spreadsheet column called `name`, if there is one.
pub fn column_index(name: &[u8]) -> Option<usize> {
    let mut number = 0usize;
    for letter in name {
        let digit = letter
            .is_ascii_uppercase()
            .then(|| usize::from(letter - b'A') + 1)?;
        number = number.checked_mul(26)?.checked_add(digit)?;
    }
    number.checked_sub(1)
}
