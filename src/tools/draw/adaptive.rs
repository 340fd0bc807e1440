//! Prints the steps of adaptive Huffman coding: for each symbol, the bits sent and the updated
//! tree.
//!
//! A symbol that has not occurred before is sent as the path to the tree's *escape* leaf, followed
//! by bits that identify the symbol, which the output calls its "spelling". See
//! `message/adaptive.rs` for the encoding.

use std::io::{self, Write};

use super::text_tree::print_nodes;
use super::{NodeLabel, SMALL_ALPHABET};
use crate::tools::coding::tree::Digit;
use crate::tools::message::adaptive::AdaptiveEncoder;
use crate::tools::message::bit::Bit;
use crate::tools::message::vitter::{Node, NodeIndex, VitterTree};
use crate::tools::phrasing::format_count;
use crate::tools::print::Output;
use crate::tools::problem::escape::escape;
use crate::tools::problem::unit::Unit;

/// The name that is shown at the escape leaf.
const ESCAPE: &str = "escape";

/// Encodes `message`, and prints the bits that each symbol sends. To keep the output linear in
/// size, the tree is drawn only after the first [`SMALL_ALPHABET`] symbols and after the last.
pub fn print_adaptive_steps(
    out: &mut Output,
    message: impl Iterator<Item = Unit>,
) -> io::Result<()> {
    writeln!(
        out,
        "Start with only the escape leaf, which stands for every symbol not yet seen."
    )?;
    let mut encoder = AdaptiveEncoder::new();
    let mut number = 0;
    let mut total = 0;
    let mut message = message.peekable();
    while let Some(unit) = message.next() {
        let is_new = !encoder.tree().contains(unit);
        let path_length = encoder.tree().path_to_root(unit).count();
        let bits = String::from_utf8_lossy(encoder.encode(unit)).into_owned();
        number += 1;
        total += bits.len();
        let sent = match bits.split_at(path_length) {
            (path, _) if !is_new => format!("sends its code {path}"),
            ("", spelling) => format!("is new, and sends its spelling {spelling}"),
            (path, spelling) => {
                format!("is new, and sends the escape {path} and its spelling {spelling}")
            }
        };
        // A blank line separates this step from the introduction, or from the previous step's tree.
        if number <= SMALL_ALPHABET + 1 {
            writeln!(out)?;
        }
        writeln!(out, "Symbol {number}: {} {sent}", escape(&unit.name()))?;
        if number <= SMALL_ALPHABET || message.peek().is_none() {
            print_nodes(out, "  ", NodeIndex::ROOT, |index| {
                describe_node(encoder.tree(), index)
            })?;
        }
    }
    writeln!(
        out,
        "\nDone: {} in {}.",
        format_count(number, "symbol"),
        format_count(total, "bit")
    )
}

/// Returns the label of the node at `index`, and its children from left to right.
fn describe_node(tree: &VitterTree, index: NodeIndex) -> (NodeLabel, Vec<(Digit, NodeIndex)>) {
    let node = tree.node_at(index);
    let weight = tree.weight(node).to_string();
    let name = match node {
        Node::Branch(branch) => {
            let children = [Bit::Zero, Bit::One].map(|bit| (Digit(bit as u8), branch.child(bit)));
            return (NodeLabel { weight, leaf: None }, children.into());
        }
        Node::Leaf(unit) => escape(&unit.name()),
        Node::Escape => ESCAPE.to_owned(),
    };
    let path = Vec::from_iter(tree.path_to_root_from(index).map(Bit::digit));
    let leaf = Some((name, path.into_iter().rev().map(char::from).collect()));
    (NodeLabel { weight, leaf }, Vec::new())
}
