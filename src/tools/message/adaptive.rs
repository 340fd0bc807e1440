//! Adaptive (dynamic) Huffman coding. The encoder and the decoder update identical trees after each
//! symbol, so no code table has to be sent.
//!
//! A symbol is a [`Unit`]: one character or one raw byte. A symbol that has occurred before is sent
//! as the path to its leaf. A new symbol is sent as the path to a special *escape* leaf, followed
//! by a *literal* that identifies the symbol:
//! - The literal of a character is its UTF-8 bytes, so `a` is `01100001`.
//! - The literal of a raw byte from 0x80 up is `10` followed by its low seven bits.
//!
//! No UTF-8 character begins with `10`, so the decoder need not be told whether the message is text
//! or raw bytes.

use super::bit::Bit;
use super::vitter::{Node, NodeIndex, VitterTree};
use super::{DecodeStep, Decoder};
use crate::tools::problem::unit::Unit;

/// The length of the literal for a raw byte from 0x80 up: the prefix `10` and seven more bits.
const RAW_BYTE_BITS: u32 = 9;

/// Encodes a message one symbol at a time.
pub struct AdaptiveEncoder {
    tree: VitterTree,
    /// The bits of the most recent symbol, kept here so that the allocation is reused.
    digits: Vec<u8>,
}

impl AdaptiveEncoder {
    /// Creates an encoder for a new message.
    pub fn new() -> Self {
        Self {
            tree: VitterTree::new(),
            digits: Vec::new(),
        }
    }

    /// Returns the tree as it is after the symbols encoded so far.
    pub fn tree(&self) -> &VitterTree {
        &self.tree
    }

    /// Encodes the next symbol and updates the tree. Returns the bits as ASCII `0`s and `1`s.
    pub fn encode(&mut self, unit: Unit) -> &[u8] {
        self.digits.clear();
        self.digits
            .extend(self.tree.path_to_root(unit).map(Bit::digit));
        self.digits.reverse();
        if !self.tree.contains(unit) {
            self.digits.extend(encode_literal(unit).bytes());
        }
        self.tree.increment(unit);
        &self.digits
    }
}

/// Returns the literal that introduces `unit`, as a string of `0`s and `1`s.
fn encode_literal(unit: Unit) -> String {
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

/// The bits of a literal that have been read so far.
#[derive(Clone, Copy, Default)]
struct LiteralDecoder {
    /// The bits, with the most recent in the least significant position.
    bits: u32,
    length: u32,
}

impl LiteralDecoder {
    /// Returns the symbol if the literal is complete, `None` if it needs more bits, and an error if
    /// it is invalid. At least one bit must have been read.
    fn decode(self) -> Result<Option<Unit>, DecodeStep> {
        let invalid = DecodeStep::Invalid("the bits of a new symbol, in UTF-8 or as a raw byte");
        // The number of leading ones gives the length: none for ASCII, one for a raw byte, and
        // otherwise one for each byte of a UTF-8 sequence.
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
            Unit::from_name(bytes).map(Some).ok_or(invalid)
        }
    }
}

/// Decodes what [`AdaptiveEncoder`] writes.
pub struct AdaptiveDecoder {
    tree: VitterTree,
    /// The branch that the current path has reached, or the escape leaf while a literal is read.
    current: Node,
    literal: LiteralDecoder,
}

impl AdaptiveDecoder {
    /// Creates a decoder for a new message.
    pub fn new() -> Self {
        Self {
            tree: VitterTree::new(),
            current: Node::Escape,
            literal: LiteralDecoder::default(),
        }
    }
}

impl Decoder for AdaptiveDecoder {
    fn push_bit(&mut self, bit: Bit, message: &mut Vec<u8>) -> DecodeStep {
        let unit = if let Node::Branch(branch) = self.current {
            self.current = self.tree.node_at(branch.child(bit));
            let Node::Leaf(unit) = self.current else {
                return DecodeStep::Incomplete;
            };
            unit
        } else {
            self.literal.bits = self.literal.bits << 1 | bit as u32;
            self.literal.length += 1;
            match self.literal.decode() {
                Ok(None) => return DecodeStep::Incomplete,
                Ok(Some(unit)) if !self.tree.contains(unit) => unit,
                Ok(Some(_)) => {
                    return DecodeStep::Invalid(
                        "the bits of a new symbol, not of one that has already occurred",
                    )
                }
                Err(stuck) => return stuck,
            }
        };
        unit.append_to(message);
        self.tree.increment(unit);
        self.current = self.tree.node_at(NodeIndex::ROOT);
        self.literal = LiteralDecoder::default();
        DecodeStep::Complete
    }
}
