//! [`Code`], the table that maps each symbol to its codeword.
//!
//! An alphabet can have millions of symbols, so each codeword is packed into a `u64` instead of
//! being allocated as a `String`. The rare codewords that do not fit are stored separately.

use std::collections::BTreeMap;

use super::convention::Radix;
use super::tree::{CodeTree, Digit};
use crate::lab::tree::{NodeId, Symbol};

/// The longest codeword allowed. Positive weights never come near this limit. Symbols of weight
/// zero can form a chain, however, and the total length of their codewords then grows with the
/// square of their number.
pub const MAX_CODE_LENGTH: usize = 1 << 12;

/// Why a code could not be built.
#[derive(Debug, PartialEq)]
pub enum CodeError {
    /// A codeword would be longer than [`MAX_CODE_LENGTH`].
    TooLong,
    /// The requested `limit` on codeword length is too small: an alphabet of `symbols` symbols
    /// needs codewords of at least `min_length` bits.
    TooShort {
        limit: usize,
        symbols: usize,
        min_length: usize,
    },
}

/// A codeword for each symbol of an alphabet. An empty codeword means that the symbol has none.
#[derive(Debug, PartialEq)]
pub struct Code {
    radix: u64,
    /// Each symbol's codeword as a number in base `radix`, with a leading 1 that preserves its
    /// length: the binary codeword `011` is `0b1011`. A codeword that does not fit is [`LONG`].
    packed: Vec<u64>,
    /// The codewords that do not fit in a `u64`, keyed by their index in `packed`.
    long: BTreeMap<usize, String>,
}

/// The packed form of the empty codeword: only the leading 1.
const EMPTY: u64 = 1;
/// Marks a codeword that is stored in `Code::long`. No packed codeword is 0, given its leading 1.
const LONG: u64 = 0;

impl Code {
    /// Builds the code in which each symbol's codeword is the path from the root to its leaf. The
    /// only symbol of a one-symbol alphabet gets `0`.
    pub fn from_tree(tree: &CodeTree) -> Result<Self, CodeError> {
        // Compute the path to every node, parents first. The symbols' leaves have the lowest ids,
        // so truncating the table afterwards leaves exactly their codewords.
        let mut paths = Self::with_empty_codewords(tree.node_count(), tree.radix);
        for parent in tree.branches() {
            for (digit, child) in tree.children_from_right(parent) {
                paths.extend_path(parent, digit, child)?;
            }
        }
        if tree.symbol_count == 1 {
            paths.assign(Symbol::at(0), "0");
        }
        paths.packed.truncate(tree.symbol_count);
        paths.long.retain(|&index, _| index < tree.symbol_count);
        Ok(paths)
    }

    /// Sets the path of `child` to the path of `parent` followed by `digit`.
    #[inline]
    fn extend_path(
        &mut self,
        parent: NodeId,
        digit: Digit,
        child: NodeId,
    ) -> Result<(), CodeError> {
        self.packed[child.index()] = self.append_digit(self.packed[parent.index()], digit.0);
        if self.packed[child.index()] == LONG {
            let mut path = self.codeword(Symbol::at(parent.index()));
            path.push(digit.to_char());
            if path.len() > MAX_CODE_LENGTH {
                return Err(CodeError::TooLong);
            }
            self.long.insert(child.index(), path);
        }
        Ok(())
    }

    /// Returns the `packed` codeword with `digit` appended, or [`LONG`] if the result does not fit.
    fn append_digit(&self, packed: u64, digit: u8) -> u64 {
        if packed == LONG {
            return LONG;
        }
        let shifted = packed.checked_mul(self.radix);
        let sum = shifted.and_then(|shifted| shifted.checked_add(digit.into()));
        sum.unwrap_or(LONG)
    }

    /// Creates a code for `symbol_count` symbols in which every codeword is empty.
    pub fn with_empty_codewords(symbol_count: usize, radix: Radix) -> Self {
        Self {
            radix: radix.0 as u64,
            packed: vec![EMPTY; symbol_count],
            long: BTreeMap::new(),
        }
    }

    /// Sets the codeword of `symbol`, which must not have one yet. `codeword` is in ASCII digits.
    pub fn assign(&mut self, symbol: Symbol, codeword: &str) {
        let digits = codeword.bytes().map(|digit| digit - b'0');
        let packed = digits.fold(EMPTY, |packed, digit| self.append_digit(packed, digit));
        self.packed[symbol.index()] = packed;
        if packed == LONG {
            self.long.insert(symbol.index(), codeword.to_owned());
        }
    }

    /// Returns the symbols in alphabet order.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        Symbol::first(self.packed.len())
    }

    /// Appends the codeword of `symbol` to `text`, as ASCII digits.
    #[inline]
    pub fn write_codeword(&self, symbol: Symbol, text: &mut Vec<u8>) {
        let mut packed = self.packed[symbol.index()];
        if packed == LONG {
            text.extend_from_slice(self.long[&symbol.index()].as_bytes());
        } else if self.radix == 2 {
            let end = text.len() + packed.ilog2() as usize;
            packed = packed << packed.leading_zeros() << 1;
            while text.len() < end {
                // Convert the top 8 bits to 8 digits at once. The multiplication places a copy of
                // them every 9 bits, which puts a different bit at the top of each byte. The shift
                // and the mask then reduce each byte to 0 or 1.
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

    /// Returns the codeword of `symbol` as a string of digits.
    pub fn codeword(&self, symbol: Symbol) -> String {
        let mut digits = Vec::with_capacity(32);
        self.write_codeword(symbol, &mut digits);
        String::from_utf8(digits).expect("digits are ASCII")
    }

    /// Returns each symbol with its codeword, in alphabet order.
    pub fn iter(&self) -> impl Iterator<Item = (Symbol, String)> + '_ {
        self.symbols().map(|symbol| (symbol, self.codeword(symbol)))
    }

    /// Returns the number of digits in the codeword of `symbol`.
    pub fn length(&self, symbol: Symbol) -> usize {
        match self.packed[symbol.index()] {
            LONG => self.long[&symbol.index()].len(),
            bits if self.radix == 2 => bits.ilog2() as usize,
            digits => digits.ilog(self.radix) as usize,
        }
    }

    /// Returns the length of each codeword, in alphabet order.
    pub fn lengths(&self) -> Vec<usize> {
        self.symbols().map(|symbol| self.length(symbol)).collect()
    }

    /// Returns the symbols that have a codeword, sorted lexicographically by codeword. This is the
    /// left-to-right order of the leaves in the code's tree.
    pub fn tree_order(&self) -> Vec<Symbol> {
        let coded = self
            .symbols()
            .filter(|symbol| self.packed[symbol.index()] != EMPTY);
        if !self.long.is_empty() || self.radix != 2 {
            let mut order = Vec::from_iter(coded);
            order.sort_by_cached_key(|&symbol| self.codeword(symbol));
            return order;
        }
        // Left-aligned bits, with the length to break ties, sort in the same order as the strings.
        let mut keyed = Vec::from_iter(coded.map(|symbol| {
            let bits = self.packed[symbol.index()];
            (bits << bits.leading_zeros(), bits.ilog2(), symbol)
        }));
        keyed.sort_unstable();
        keyed.into_iter().map(|(.., symbol)| symbol).collect()
    }

    /// Returns the length of the longest common prefix of two symbols' codewords.
    pub fn common_prefix_length(&self, first: Symbol, second: Symbol) -> usize {
        let [a, b] = [first, second].map(|symbol| self.packed[symbol.index()]);
        if a == LONG || b == LONG || self.radix != 2 {
            let [a, b] = [first, second].map(|symbol| self.codeword(symbol));
            return a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count();
        }
        let common_bits = ((a << a.leading_zeros()) ^ (b << b.leading_zeros())).leading_zeros() - 1;
        common_bits.min(a.min(b).ilog2()) as usize
    }
}
