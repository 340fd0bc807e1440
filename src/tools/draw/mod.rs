//! Showing the work: the merges, and the tree as text, SVG or DOT.
//!
//! Output grows no faster than the alphabet, and a symbol stays text in every format.

pub mod adaptive;
pub mod dot;
mod layout;
pub mod merge_replay;
pub mod svg_steps;
pub mod svg_tree;
pub mod text_steps;
pub mod text_tree;

#[cfg(test)]
mod tests;

use crate::lab::tree::NodeId;
use crate::tools::coding::code::Code;
use crate::tools::coding::tree::CodeTree;
use crate::tools::problem::Problem;

/// Up to this many symbols, every forest is shown whole.
const SMALL_ALPHABET: usize = 40;

/// Longer codewords come only from chains of zero weights, where spelling each one out
/// would make a drawing quadratic.
const LONGEST_SHOWN_CODE: usize = 128;

/// A tree with everything needed to label it.
pub struct Drawing<'a> {
    /// Names and notation.
    pub problem: &'a Problem,
    /// The tree built for the problem; not empty.
    pub tree: &'a CodeTree,
    /// The code read off that tree.
    pub code: &'a Code,
}

/// What is written at a node.
pub struct NodeLabel {
    weight: String,
    /// The symbol and its codeword.
    leaf: Option<(String, String)>,
}

impl Drawing<'_> {
    fn label(&self, id: NodeId) -> NodeLabel {
        let weight = self.problem.notation.show(self.tree.weight(id));
        let Some(symbol) = self.tree.symbol(id) else {
            return NodeLabel { weight, leaf: None };
        };
        let codeword = abridged(&self.code.codeword(symbol));
        let leaf = Some((self.problem.alphabet.label(symbol), codeword));
        NodeLabel { weight, leaf }
    }

    /// The label for a picture.
    fn pictured(&self, id: NodeId) -> NodeLabel {
        let mut label = self.label(id);
        if let Some((symbol, _)) = &mut label.leaf {
            *symbol = with_visible_spaces(symbol);
        }
        label
    }
}

/// `text` with `␣` for each escaped space. A picture can have that, since it is not read back.
fn with_visible_spaces(text: &str) -> String {
    // A backslash of a symbol's own is doubled, and begins no escape.
    let parts = text.split(r"\\").map(|part| part.replace(r"\x20", "␣"));
    Vec::from_iter(parts).join(r"\\")
}

fn abridged(codeword: &str) -> String {
    match codeword.len() {
        length if length <= LONGEST_SHOWN_CODE => codeword.to_owned(),
        length => format!(
            "{}…{} ({length} bits)",
            &codeword[..8],
            &codeword[length - 8..]
        ),
    }
}

/// About how many columns `text` takes: East Asian scripts and emoji take two.
fn columns(text: &str) -> usize {
    let is_wide = |c| matches!(c, '\u{1100}'..='\u{115f}' | '\u{2600}'..='\u{27bf}' | '\u{2e80}'..);
    text.chars().map(|c| 1 + usize::from(is_wide(c))).sum()
}

/// `text` made safe between the tags of SVG.
fn markup(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
