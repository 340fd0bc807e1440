//! A code for a large alphabet: one string of digits for each symbol, packed into a word.

use std::collections::BTreeMap;

use super::convention::Radix;
use super::tree::{CodeTree, Digit};
use crate::lab::tree::{NodeId, Symbol};

/// The longest codeword allowed. Positive weights stay far below it; zero weights form a
/// chain, whose codewords would grow with the square of their number.
pub const MAX_CODE_LENGTH: usize = 1 << 12;

/// Why a problem has no code.
#[derive(Debug, PartialEq, Eq)]
pub enum CodeError {
    /// A codeword would be longer than [`MAX_CODE_LENGTH`].
    TooLong,
    /// So many `symbols` need at `least` some bits, which is more than the `limit`.
    TooShort {
        limit: usize,
        symbols: usize,
        least: usize,
    },
}

/// The codewords of an alphabet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code {
    radix: u64,
    /// For each symbol, a 1 and then its codeword, as one number in that radix; or else [`LONG`].
    packed: Vec<u64>,
    /// The codewords that do not fit, by their place in `packed`.
    long: BTreeMap<usize, String>,
}

const EMPTY: u64 = 1;
const LONG: u64 = 0;

impl Code {
    /// Gives each symbol the path from the root to its leaf. A lone symbol gets `0`.
    pub fn from_tree(tree: &CodeTree) -> Result<Self, CodeError> {
        // Every node gets its path, parents first. The arena begins with the leaves.
        let mut paths = Self::blank(tree.size(), tree.radix);
        for parent in tree.branches() {
            for (digit, child) in tree.children_from_right(parent) {
                paths.descend(parent, digit, child)?;
            }
        }
        if tree.symbol_count == 1 {
            paths.assign(Symbol::at(0), "0");
        }
        paths.packed.truncate(tree.symbol_count);
        paths.long.retain(|&place, _| place < tree.symbol_count);
        Ok(paths)
    }

    /// Makes the path to `child` the path to `parent` and one more `digit`.
    #[inline]
    fn descend(&mut self, parent: NodeId, digit: Digit, child: NodeId) -> Result<(), CodeError> {
        self.packed[child.index()] = self.appended(self.packed[parent.index()], digit.0);
        if self.packed[child.index()] == LONG {
            let mut path = self.codeword(Symbol::at(parent.index()));
            path.push(digit.character());
            if path.len() > MAX_CODE_LENGTH {
                return Err(CodeError::TooLong);
            }
            self.long.insert(child.index(), path);
        }
        Ok(())
    }

    fn appended(&self, packed: u64, digit: u8) -> u64 {
        if packed == LONG {
            return LONG;
        }
        let shifted = packed.checked_mul(self.radix);
        let sum = shifted.and_then(|shifted| shifted.checked_add(digit.into()));
        sum.unwrap_or(LONG)
    }

    /// A code for `symbol_count` symbols in which every codeword is still empty.
    pub fn blank(symbol_count: usize, radix: Radix) -> Self {
        Self {
            radix: radix.0 as u64,
            packed: vec![EMPTY; symbol_count],
            long: BTreeMap::new(),
        }
    }

    /// Gives `symbol`, which has none yet, its codeword.
    pub fn assign(&mut self, symbol: Symbol, codeword: &str) {
        let digits = codeword.bytes().map(|digit| digit - b'0');
        let packed = digits.fold(EMPTY, |packed, digit| self.appended(packed, digit));
        self.packed[symbol.index()] = packed;
        if packed == LONG {
            self.long.insert(symbol.index(), codeword.to_owned());
        }
    }

    /// The symbols in alphabet order.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        Symbol::first(self.packed.len())
    }

    /// Appends the digits of the codeword of `symbol` to `text`.
    #[inline]
    pub fn write(&self, symbol: Symbol, text: &mut Vec<u8>) {
        let mut packed = self.packed[symbol.index()];
        if packed == LONG {
            text.extend_from_slice(self.long[&symbol.index()].as_bytes());
        } else if self.radix == 2 {
            let end = text.len() + packed.ilog2() as usize;
            packed = packed << packed.leading_zeros() << 1;
            while text.len() < end {
                // The product has a copy of the top byte at every ninth bit, and so each of
                // its bits at the top of a byte.
                let spread = ((packed >> 56).wrapping_mul(0x8040_2010_0804_0201) >> 7)
                    & 0x0101_0101_0101_0101;
                text.extend_from_slice(&(spread | u64::from_le_bytes([b'0'; 8])).to_le_bytes());
                packed <<= 8;
            }
            text.truncate(end);
        } else {
            let start = text.len();
            while packed > EMPTY {
                text.push(b'0' + (packed % self.radix) as u8);
                packed /= self.radix;
            }
            text[start..].reverse();
        }
    }

    /// The codeword of `symbol`.
    pub fn codeword(&self, symbol: Symbol) -> String {
        let mut digits = Vec::with_capacity(32);
        self.write(symbol, &mut digits);
        String::from_utf8(digits).expect("digits are ASCII")
    }

    /// Each symbol with its codeword, in alphabet order.
    pub fn iter(&self) -> impl Iterator<Item = (Symbol, String)> + '_ {
        self.symbols().map(|symbol| (symbol, self.codeword(symbol)))
    }

    /// The length of the codeword of `symbol`.
    pub fn length(&self, symbol: Symbol) -> usize {
        match self.packed[symbol.index()] {
            LONG => self.long[&symbol.index()].len(),
            bits if self.radix == 2 => bits.ilog2() as usize,
            digits => digits.ilog(self.radix) as usize,
        }
    }

    /// The length of each codeword, in alphabet order.
    pub fn lengths(&self) -> Vec<usize> {
        self.symbols().map(|symbol| self.length(symbol)).collect()
    }

    /// The symbols that have a codeword, as they would stand in its tree from left to right.
    pub fn tree_order(&self) -> Vec<Symbol> {
        let coded = self
            .symbols()
            .filter(|symbol| self.packed[symbol.index()] != EMPTY);
        if !self.long.is_empty() || self.radix != 2 {
            let mut order = Vec::from_iter(coded);
            order.sort_by_cached_key(|&symbol| self.codeword(symbol));
            return order;
        }
        let mut keyed = Vec::from_iter(coded.map(|symbol| {
            let bits = self.packed[symbol.index()];
            (bits << bits.leading_zeros(), bits.ilog2(), symbol)
        }));
        keyed.sort_unstable();
        keyed.into_iter().map(|(.., symbol)| symbol).collect()
    }

    /// How many digits the codewords of two symbols begin with alike.
    pub fn shared_length(&self, first: Symbol, second: Symbol) -> usize {
        let [a, b] = [first, second].map(|symbol| self.packed[symbol.index()]);
        if a == LONG || b == LONG || self.radix != 2 {
            let [a, b] = [first, second].map(|symbol| self.codeword(symbol));
            return a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count();
        }
        let alike = ((a << a.leading_zeros()) ^ (b << b.leading_zeros())).leading_zeros() - 1;
        alike.min(a.min(b).ilog2()) as usize
    }
}
