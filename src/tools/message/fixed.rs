//! Encoding and decoding under a given prefix-free code.

use super::bit::Bit;
use super::{DecodeStep, Decoder};
use crate::lab::tree::Symbol;
use crate::tools::coding::code::Code;
use crate::tools::problem::alphabet::Alphabet;
use crate::tools::problem::unit::{Unit, UnitMap};

/// The codeword of each character or byte that has one.
pub struct FixedEncoder {
    symbols: UnitMap<Option<Symbol>>,
    codewords: Vec<String>,
}

impl FixedEncoder {
    /// `names` says what each symbol of `code` is called. Words never occur in a message, and
    /// are left out.
    pub fn new(names: impl Iterator<Item = (impl AsRef<[u8]>, Symbol)>, code: &Code) -> Self {
        let mut symbols = UnitMap::default();
        for (name, symbol) in names {
            if let Some(unit) = Unit::named(name.as_ref()) {
                *symbols.entry(unit) = Some(symbol);
            }
        }
        let codewords = code.iter().map(|(_, codeword)| codeword).collect();
        Self { symbols, codewords }
    }

    /// The codeword of `unit`, if it has one.
    pub fn codeword(&self, unit: Unit) -> Option<&str> {
        Some(&self.codewords[self.symbols.get(unit)?.index()])
    }
}

/// A branch's place among a [`FixedDecoder`]'s branches.
#[derive(Clone, Copy)]
struct BranchId(usize);

const ROOT: BranchId = BranchId(0);

#[derive(Clone, Copy)]
enum Link {
    /// A code that is not complete has such gaps.
    Nowhere,
    Branch(BranchId),
    Leaf(Symbol),
}

/// Walks the tree that a code describes.
pub struct FixedDecoder<'a> {
    alphabet: &'a Alphabet,
    /// Where the bits 0 and 1 lead from each branch.
    branches: Vec<[Link; 2]>,
    here: BranchId,
}

impl<'a> FixedDecoder<'a> {
    /// `code` must be prefix-free.
    pub fn new(alphabet: &'a Alphabet, code: &Code) -> Self {
        let mut branches = vec![[Link::Nowhere; 2]];
        for (symbol, codeword) in code.iter() {
            let mut sides = codeword.bytes().map(|digit| usize::from(digit == b'1'));
            let Some(last) = sides.next_back() else {
                continue;
            };
            let mut here = ROOT;
            for side in sides {
                here = match branches[here.0][side] {
                    Link::Branch(next) => next,
                    _ => {
                        let next = BranchId(branches.len());
                        branches.push([Link::Nowhere; 2]);
                        branches[here.0][side] = Link::Branch(next);
                        next
                    }
                };
            }
            branches[here.0][last] = Link::Leaf(symbol);
        }
        Self {
            alphabet,
            branches,
            here: ROOT,
        }
    }
}

impl Decoder for FixedDecoder<'_> {
    fn take(&mut self, bit: Bit, message: &mut Vec<u8>) -> DecodeStep {
        match self.branches[self.here.0][bit as usize] {
            Link::Nowhere => DecodeStep::Stuck("the start of a codeword of the table"),
            Link::Branch(next) => {
                self.here = next;
                DecodeStep::Inside
            }
            Link::Leaf(symbol) => {
                message.extend_from_slice(&self.alphabet.name(symbol));
                self.here = ROOT;
                DecodeStep::Complete
            }
        }
    }
}
