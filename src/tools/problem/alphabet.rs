//! The names of symbols.

use std::borrow::Cow;

use super::escape::escape;
use crate::lab::weights::Symbol;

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

#[test]
fn lettered_names_run_like_spreadsheet_columns() {
    let label = |index| Alphabet::Lettered.label(Symbol::at(index));
    let labels = [0, 25, 26, 27, 701, 702, 16_383].map(label);
    assert_eq!(labels, ["A", "Z", "AA", "AB", "ZZ", "AAA", "XFD"]);
}
