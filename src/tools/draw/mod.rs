//! Draws Huffman trees and the merges that build them, for `huffman tree` and `huffman steps`.
//!
//! The input is a finished tree with its symbol names and code (a [`Drawing`]), or a `MergeReplay`
//! that steps through the tree's merges. The output is text, SVG or Graphviz DOT.
//!
//! - The finished tree: `text_tree.rs` (read this first), `dot.rs`, and `svg_tree.rs`, which gets
//!   its coordinates from `layout.rs`.
//! - The merges: `text_steps.rs` and `svg_steps.rs`, which are both driven by `merge_replay.rs`.
//! - Adaptive coding, one symbol of a message at a time: `adaptive.rs`.
//!
//! Large trees are abbreviated so that the output grows only linearly with the alphabet. Symbol
//! names are escaped, so that a symbol such as `<` is never interpreted as markup.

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

/// The largest alphabet for which every step shows all the trees that remain to be merged. Doing
/// that for any alphabet would make the output quadratic in size.
const SMALL_ALPHABET: usize = 40;

/// The longest codeword that is shown in full. In practice, longer ones come from chains of
/// zero-weight symbols, and printing them all would make the output quadratic in size.
const LONGEST_SHOWN_CODE: usize = 128;

/// A tree with everything needed to label it.
pub struct Drawing<'a> {
    /// Supplies the symbols' names, and the notation for weights (such as decimals or percentages).
    pub problem: &'a Problem,
    /// The tree to draw. It has at least one leaf.
    pub tree: &'a CodeTree,
    /// The code that the tree defines.
    pub code: &'a Code,
    /// Whether the weights are shown. A code that was given without a problem has none.
    pub has_weights: bool,
}

/// The text that is shown at a node.
pub struct NodeLabel {
    /// The node's weight, or an empty string if the tree has no weights.
    weight: String,
    /// For a leaf, the symbol's name and its codeword. `None` for a branch.
    leaf: Option<(String, String)>,
}

impl NodeLabel {
    /// Returns the lines of the label in a picture: those of the symbol, the weight and the
    /// codeword that the node has.
    fn lines(&self) -> Vec<&str> {
        let mut lines = match &self.leaf {
            Some((symbol, code)) => vec![&**symbol, &self.weight, code],
            None => return vec![&self.weight],
        };
        lines.retain(|line| !line.is_empty());
        lines
    }
}

impl<'a> Drawing<'a> {
    /// Creates the drawing of a tree with its weights.
    pub fn new(problem: &'a Problem, tree: &'a CodeTree, code: &'a Code) -> Self {
        Self {
            problem,
            tree,
            code,
            has_weights: true,
        }
    }

    /// Returns the label of the node `id` for text output.
    fn label(&self, id: NodeId) -> NodeLabel {
        let mut weight = String::new();
        if self.has_weights {
            weight = self.problem.notation.format(self.tree.weight(id));
        }
        let Some(symbol) = self.tree.symbol(id) else {
            return NodeLabel { weight, leaf: None };
        };
        let codeword = abbreviate_codeword(&self.code.codeword(symbol));
        let leaf = Some((self.problem.alphabet.label(symbol), codeword));
        NodeLabel { weight, leaf }
    }

    /// Returns the label of the node `id` for SVG or DOT output, where a space is shown as `␣`.
    fn picture_label(&self, id: NodeId) -> NodeLabel {
        let mut label = self.label(id);
        if let Some((symbol, _)) = &mut label.leaf {
            *symbol = with_visible_spaces(symbol);
        }
        label
    }
}

/// Replaces each escaped space (`\x20`) in `text` with `␣`. Text output keeps the escape so that it
/// can be parsed again, but pictures are only read by people.
fn with_visible_spaces(text: &str) -> String {
    // `\\` is an escaped backslash, so the `\x20` in `\\x20` is not a space and must be kept.
    let parts = text.split(r"\\").map(|part| part.replace(r"\x20", "␣"));
    Vec::from_iter(parts).join(r"\\")
}

/// Shortens a codeword longer than [`LONGEST_SHOWN_CODE`] to its first and last 8 digits and its
/// length. Other codewords are returned unchanged.
fn abbreviate_codeword(codeword: &str) -> String {
    match codeword.len() {
        length if length <= LONGEST_SHOWN_CODE => codeword.to_owned(),
        length => format!(
            "{}…{} ({length} bits)",
            &codeword[..8],
            &codeword[length - 8..]
        ),
    }
}

/// Estimates the width of `text` in monospace columns. East Asian characters and emoji take two.
fn display_width(text: &str) -> usize {
    // The ranges are Hangul Jamo, symbols and dingbats, and everything from the CJK radicals up.
    let is_wide = |c| matches!(c, '\u{1100}'..='\u{115f}' | '\u{2600}'..='\u{27bf}' | '\u{2e80}'..);
    text.chars().map(|c| 1 + usize::from(is_wide(c))).sum()
}

/// Escapes the characters of `text` that have a special meaning in XML.
fn escape_xml(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
