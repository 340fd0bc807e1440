//! A code: one string of bits for each symbol.

use std::ops::{Index, Range};

use super::tree::{Kind, Tree};
use super::weights::Symbol;

/// The longest codeword allowed. Positive weights stay far below it; zero weights form a
/// chain, whose codewords would grow with the square of their number.
pub const MAX_CODE_LENGTH: usize = 1 << 12;

/// A codeword would be longer than [`MAX_CODE_LENGTH`].
#[derive(Debug, PartialEq, Eq)]
pub struct CodeTooLong;

/// The codewords of an alphabet; `code[symbol]` is a string of `0`s and `1`s.
#[derive(Debug)]
pub struct Code {
    /// All codewords end to end, in no particular order.
    digits: String,
    /// Where in `digits` each symbol's codeword lies.
    spans: Vec<Range<usize>>,
}

impl Code {
    /// Reads each symbol's codeword off the path to its leaf. A lone symbol gets `0`.
    pub fn from_tree(tree: &Tree) -> Result<Self, CodeTooLong> {
        let mut code = Self::blank(tree.symbol_count());
        let mut path = String::new();
        for visit in tree.walk() {
            if visit.depth > MAX_CODE_LENGTH {
                return Err(CodeTooLong);
            }
            if let Some(bit) = visit.edge {
                path.truncate(visit.depth - 1);
                path.push(bit.digit());
            }
            if let Kind::Leaf(symbol) = tree[visit.id].kind {
                code.assign(symbol, if path.is_empty() { "0" } else { &path });
            }
        }
        Ok(code)
    }

    /// A code for `symbol_count` symbols in which every codeword is still empty.
    pub fn blank(symbol_count: usize) -> Self {
        Self {
            digits: String::new(),
            spans: vec![0..0; symbol_count],
        }
    }

    /// Gives `symbol` its codeword.
    pub fn assign(&mut self, symbol: Symbol, codeword: &str) {
        let start = self.digits.len();
        self.digits.push_str(codeword);
        self.spans[symbol.index()] = start..self.digits.len();
    }

    /// Each symbol with its codeword, in alphabet order.
    pub fn iter(&self) -> impl Iterator<Item = (Symbol, &str)> {
        Symbol::first(self.spans.len()).map(|symbol| (symbol, &self[symbol]))
    }

    /// The length of each codeword, in alphabet order.
    pub fn lengths(&self) -> Vec<usize> {
        self.spans.iter().map(Range::len).collect()
    }
}

impl Index<Symbol> for Code {
    type Output = str;

    fn index(&self, symbol: Symbol) -> &str {
        &self.digits[self.spans[symbol.index()].clone()]
    }
}
