//! Encodes and decodes a message with a given prefix-free code.
//!
//! "Fixed" means that the code stays the same for the whole message, unlike in `adaptive.rs`. The
//! codewords may have different lengths. A [`Unit`] is one character or one raw byte of a message.

use super::bit::Bit;
use super::{DecodeStep, Decoder};
use crate::lab::tree::Symbol;
use crate::tools::coding::code::Code;
use crate::tools::problem::alphabet::Alphabet;
use crate::tools::problem::unit::{Unit, UnitMap};

/// Looks up the codeword for each character or byte of a message.
pub struct FixedEncoder {
    symbols: UnitMap<Option<Symbol>>,
    /// The codeword of each symbol, by the symbol's index.
    codewords: Vec<String>,
}

impl FixedEncoder {
    /// Creates an encoder for `code`. `names` pairs each symbol with the text that it stands for. A
    /// name of several characters, such as `the`, is ignored, because a message is encoded one
    /// character or byte at a time.
    pub fn new(names: impl Iterator<Item = (impl AsRef<[u8]>, Symbol)>, code: &Code) -> Self {
        let mut symbols = UnitMap::default();
        for (name, symbol) in names {
            if let Some(unit) = Unit::from_name(name.as_ref()) {
                *symbols.entry(unit) = Some(symbol);
            }
        }
        let codewords = code.iter().map(|(_, codeword)| codeword).collect();
        Self { symbols, codewords }
    }

    /// Returns the codeword of `unit`, or `None` if the code has no symbol for it.
    pub fn codeword(&self, unit: Unit) -> Option<&str> {
        Some(&self.codewords[self.symbols.get(unit)?.index()])
    }
}

/// An index into `FixedDecoder::branches`.
#[derive(Clone, Copy)]
struct BranchId(usize);

const ROOT: BranchId = BranchId(0);

/// What an edge of the decoding tree leads to.
#[derive(Clone, Copy)]
enum Link {
    /// No codeword continues this way. For example, with the codewords `0` and `10`, the path `11`
    /// leads nowhere.
    Missing,
    Branch(BranchId),
    Leaf(Symbol),
}

/// Decodes by following each bit down the code's tree, and returning to the root at every leaf.
pub struct FixedDecoder<'a> {
    alphabet: &'a Alphabet,
    /// The internal nodes of the tree, each with its edges for the bits 0 and 1.
    branches: Vec<[Link; 2]>,
    /// The node that the bits since the last complete symbol have led to.
    current: BranchId,
}

impl<'a> FixedDecoder<'a> {
    /// Builds the decoding tree for `code`, which must be binary and prefix-free. `alphabet` gives
    /// the text to output for each symbol.
    pub fn new(alphabet: &'a Alphabet, code: &Code) -> Self {
        let mut branches = vec![[Link::Missing; 2]];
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
                        branches.push([Link::Missing; 2]);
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
            current: ROOT,
        }
    }
}

impl Decoder for FixedDecoder<'_> {
    fn push_bit(&mut self, bit: Bit, message: &mut Vec<u8>) -> DecodeStep {
        match self.branches[self.current.0][bit as usize] {
            Link::Missing => DecodeStep::Invalid("the start of a codeword of the table"),
            Link::Branch(next) => {
                self.current = next;
                DecodeStep::Incomplete
            }
            Link::Leaf(symbol) => {
                message.extend_from_slice(&self.alphabet.name(symbol));
                self.current = ROOT;
                DecodeStep::Complete
            }
        }
    }
}
