//! Showing the work: the merges, and the tree as text, SVG or DOT.
//!
//! Output grows no faster than the alphabet, and a symbol stays text in every format.

pub mod adaptive;
pub mod dot;
pub mod forests;
mod layout;
pub mod outline;
pub mod steps;
pub mod svg;

#[cfg(test)]
mod tests;

use crate::lab::tree::NodeId;
use crate::tools::coding::code::Code;
use crate::tools::coding::tree::CodeTree;
use crate::tools::problem::Problem;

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
pub struct Label {
    weight: String,
    /// The symbol and its codeword.
    leaf: Option<(String, String)>,
}

impl Drawing<'_> {
    fn label(&self, id: NodeId) -> Label {
        let leaf = self.tree.symbol(id).map(|symbol| {
            (
                self.problem.alphabet.label(symbol),
                abridged(&self.code.codeword(symbol)),
            )
        });
        let weight = self.problem.notation.show(self.tree.weight(id));
        Label { weight, leaf }
    }

    /// The label for a picture, which is not read back and so can show a space as `␣`.
    fn pictured(&self, id: NodeId) -> Label {
        let mut label = self.label(id);
        if let Some((symbol, _)) = &mut label.leaf {
            // A backslash of the symbol's own is doubled, and begins no escape.
            let parts = symbol.split(r"\\").map(|part| part.replace(r"\x20", "␣"));
            *symbol = Vec::from_iter(parts).join(r"\\");
        }
        label
    }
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
