//! A code: one string of bits for each symbol.

use std::collections::BTreeMap;

use super::tree::{Bit, Kind, NodeId, Tree};
use super::weights::Symbol;

/// The longest codeword allowed. Positive weights stay far below it; zero weights form a
/// chain, whose codewords would grow with the square of their number.
pub const MAX_CODE_LENGTH: usize = 1 << 12;

/// A codeword would be longer than [`MAX_CODE_LENGTH`].
#[derive(Debug, PartialEq, Eq)]
pub struct CodeTooLong;

/// The codewords of an alphabet, each a string of `0`s and `1`s.
#[derive(Debug, PartialEq, Eq)]
pub struct Code {
    /// For each symbol, a 1 and then its codeword, as one binary number; or else [`LONG`].
    packed: Vec<u64>,
    /// The codewords of 64 bits or more, by their place in `packed`.
    long: BTreeMap<usize, String>,
}

const EMPTY: u64 = 1;
const LONG: u64 = 0;

impl Code {
    /// Gives each symbol the path from the root to its leaf. A lone symbol gets `0`.
    pub fn from_tree(tree: &Tree) -> Result<Self, CodeTooLong> {
        // Every node gets its path, parents first. The arena begins with the leaves.
        let mut paths = Self::blank(tree.ids().len());
        for parent in tree.ids().rev() {
            if let Kind::Branch { left, right } = tree[parent].kind {
                paths.descend(parent, Bit::Zero, left)?;
                paths.descend(parent, Bit::One, right)?;
            }
        }
        if tree.symbol_count() == 1 {
            paths.assign(Symbol::at(0), "0");
        }
        paths.packed.truncate(tree.symbol_count());
        paths.long.retain(|&place, _| place < tree.symbol_count());
        Ok(paths)
    }

    /// Makes the path to `child` the path to `parent` and one more `bit`.
    fn descend(&mut self, parent: NodeId, bit: Bit, child: NodeId) -> Result<(), CodeTooLong> {
        match self.packed[parent.index()].checked_mul(2) {
            Some(LONG) | None => {
                let path = format!("{}{}", self.get(parent.index()), bit.digit());
                if path.len() > MAX_CODE_LENGTH {
                    return Err(CodeTooLong);
                }
                self.set(child.index(), &path);
            }
            Some(shifted) => self.packed[child.index()] = shifted | u64::from(bit == Bit::One),
        }
        Ok(())
    }

    /// A code for `symbol_count` symbols in which every codeword is still empty.
    pub fn blank(symbol_count: usize) -> Self {
        Self {
            packed: vec![EMPTY; symbol_count],
            long: BTreeMap::new(),
        }
    }

    /// Gives `symbol`, which has none yet, its codeword.
    pub fn assign(&mut self, symbol: Symbol, codeword: &str) {
        self.set(symbol.index(), codeword);
    }

    /// The codeword of `symbol`.
    pub fn codeword(&self, symbol: Symbol) -> String {
        self.get(symbol.index())
    }

    /// Each symbol with its codeword, in alphabet order.
    pub fn iter(&self) -> impl Iterator<Item = (Symbol, String)> + '_ {
        Symbol::first(self.packed.len()).map(|symbol| (symbol, self.codeword(symbol)))
    }

    /// The length of each codeword, in alphabet order.
    pub fn lengths(&self) -> Vec<usize> {
        let length = |(place, &bits): (usize, &u64)| match bits {
            LONG => self.long[&place].len(),
            _ => bits.ilog2() as usize,
        };
        self.packed.iter().enumerate().map(length).collect()
    }

    fn set(&mut self, place: usize, codeword: &str) {
        self.packed[place] = if codeword.len() < u64::BITS as usize {
            codeword
                .bytes()
                .fold(EMPTY, |bits, digit| bits << 1 | u64::from(digit == b'1'))
        } else {
            self.long.insert(place, codeword.to_owned());
            LONG
        };
    }

    fn get(&self, place: usize) -> String {
        let bits = self.packed[place];
        if bits == LONG {
            return self.long[&place].clone();
        }
        let digits = (0..bits.ilog2())
            .rev()
            .map(|shift| b'0' + (bits >> shift & 1) as u8);
        String::from_utf8(digits.collect()).expect("digits are ASCII")
    }
}
