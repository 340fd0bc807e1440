//! The names of symbols.

use std::borrow::Cow;
use std::collections::hash_map::RandomState;
use std::hash::BuildHasher;

use super::escape::escape;
use crate::lab::tree::Symbol;
use crate::tools::coding::weights::MAX_SYMBOLS;

/// A name for each symbol. A name is bytes: a character or word in UTF-8, or one raw byte.
#[derive(Clone, Debug)]
pub enum Alphabet {
    /// A…Z, AA, AB…, like the columns of a spreadsheet.
    Lettered,
    /// Names from the input, end to end in `bytes`; name `i` is `bounds[i]..bounds[i + 1]`.
    Named { bytes: Vec<u8>, bounds: Vec<usize> },
}

impl Alphabet {
    /// The symbol itself, as it would stand in a message.
    pub fn name(&self, symbol: Symbol) -> Cow<'_, [u8]> {
        let index = symbol.index();
        match self {
            Self::Lettered => Cow::Owned(column_name(index)),
            Self::Named { bytes, bounds } => {
                Cow::Borrowed(&bytes[bounds[index]..bounds[index + 1]])
            }
        }
    }

    /// The symbol as it is printed: visible, and without white space.
    pub fn label(&self, symbol: Symbol) -> String {
        escape(&self.name(symbol))
    }

    /// The first of `count` symbols whose name an earlier one has, and that one. Sorting hashes is faster
    /// than filling a table with them.
    pub fn first_repeat(&self, count: usize) -> Option<(Symbol, Symbol)> {
        let (hasher, places) = (RandomState::new(), MAX_SYMBOLS as u64);
        let key = |symbol: Symbol| {
            hasher.hash_one(self.name(symbol)) / places * places + symbol.index() as u64
        };
        let mut keys = Vec::from_iter(Symbol::first(count).map(key));
        keys.sort_unstable();
        let symbol = |key: u64| Symbol::at((key % places) as usize);
        let repeats = keys.iter().enumerate().filter_map(|(at, &key)| {
            let mut alike = keys[..at]
                .iter()
                .rev()
                .take_while(|&&other| other / places == key / places);
            let earlier =
                alike.find(|&&other| self.name(symbol(other)) == self.name(symbol(key)))?;
            Some((symbol(key), symbol(*earlier)))
        });
        repeats.min()
    }
}

impl<Name: AsRef<[u8]>> FromIterator<Name> for Alphabet {
    fn from_iter<I: IntoIterator<Item = Name>>(names: I) -> Self {
        let (mut bytes, mut bounds) = (Vec::new(), vec![0]);
        for name in names {
            bytes.extend_from_slice(name.as_ref());
            bounds.push(bytes.len());
        }
        Self::Named { bytes, bounds }
    }
}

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
