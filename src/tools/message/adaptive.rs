//! Dynamic Huffman coding: both sides grow the same tree, so no table is sent.
//!
//! A first occurrence is the path to the escape leaf and then the symbol's spelling: a character
//! as its UTF-8 bytes, and a raw byte from 0x80 up as `10` and its low seven bits. No character
//! begins with `10`, so a decoder need not be told whether the message is text or bytes.

use super::bit::Bit;
use super::vitter::{Node, NodeIndex, VitterTree};
use super::{DecodeStep, Decoder};
use crate::tools::problem::unit::Unit;

const RAW_BYTE_BITS: u32 = 9;

/// Encodes a message one symbol at a time.
pub struct AdaptiveEncoder {
    tree: VitterTree,
    digits: Vec<u8>,
}

impl AdaptiveEncoder {
    /// An encoder at the start of a message.
    pub fn new() -> Self {
        Self {
            tree: VitterTree::new(),
            digits: Vec::new(),
        }
    }

    /// The tree for the symbols so far.
    pub fn tree(&self) -> &VitterTree {
        &self.tree
    }

    /// The `0`s and `1`s for the next symbol.
    pub fn encode(&mut self, unit: Unit) -> &[u8] {
        self.digits.clear();
        self.digits.extend(self.tree.climb(unit).map(Bit::digit));
        self.digits.reverse();
        if !self.tree.has(unit) {
            self.digits.extend(spell(unit).bytes());
        }
        self.tree.count(unit);
        &self.digits
    }
}

fn spell(unit: Unit) -> String {
    match unit.as_byte() {
        Some(byte @ 0x80..) => format!("10{:07b}", byte & 0x7F),
        _ => unit
            .name()
            .iter()
            .flat_map(|byte| format!("{byte:08b}").into_bytes())
            .map(char::from)
            .collect(),
    }
}

/// The part of a spelling that has been read.
#[derive(Clone, Copy, Default)]
struct LiteralDecoder {
    bits: u32,
    length: u32,
}

impl LiteralDecoder {
    /// The symbol, once all its bits are there; an error if they spell none.
    fn unit(self) -> Result<Option<Unit>, DecodeStep> {
        let invalid = DecodeStep::Stuck("a new symbol, spelled in UTF-8 or as a raw byte");
        let whole_length = match (self.bits << (u32::BITS - self.length)).leading_ones() {
            0 => 8,
            1 => RAW_BYTE_BITS,
            bytes @ 2..=4 => 8 * bytes,
            _ => return Err(invalid),
        };
        if self.length < whole_length {
            Ok(None)
        } else if self.length == RAW_BYTE_BITS {
            Ok(Some(Unit::from(self.bits as u8 | 0x80)))
        } else {
            let bytes = &self.bits.to_be_bytes()[4 - self.length as usize / 8..];
            Unit::named(bytes).map(Some).ok_or(invalid)
        }
    }
}

/// Decodes what [`AdaptiveEncoder`] writes.
pub struct AdaptiveDecoder {
    tree: VitterTree,
    /// A branch on the way down, or the escape leaf during a spelling.
    here: Node,
    spelling: LiteralDecoder,
}

impl AdaptiveDecoder {
    /// A decoder at the start of a message.
    pub fn new() -> Self {
        Self {
            tree: VitterTree::new(),
            here: Node::Escape,
            spelling: LiteralDecoder::default(),
        }
    }
}

impl Decoder for AdaptiveDecoder {
    fn take(&mut self, bit: Bit, message: &mut Vec<u8>) -> DecodeStep {
        let unit = if let Node::Branch(branch) = self.here {
            self.here = self.tree.node_at(branch.child(bit));
            let Node::Leaf(unit) = self.here else {
                return DecodeStep::Inside;
            };
            unit
        } else {
            self.spelling.bits = self.spelling.bits << 1 | bit as u32;
            self.spelling.length += 1;
            match self.spelling.unit() {
                Ok(None) => return DecodeStep::Inside,
                Ok(Some(unit)) if !self.tree.has(unit) => unit,
                Ok(Some(_)) => {
                    return DecodeStep::Stuck("the spelling of a symbol that has not occurred yet")
                }
                Err(stuck) => return stuck,
            }
        };
        unit.append_to(message);
        self.tree.count(unit);
        self.here = self.tree.node_at(NodeIndex::ROOT);
        self.spelling = LiteralDecoder::default();
        DecodeStep::Complete
    }
}
