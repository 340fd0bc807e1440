//! Prints a Huffman tree in Graphviz's DOT language.

use std::io::{self, Write};

use super::Drawing;
use crate::tools::print::Output;

/// The start of the graph, with its default styles. `ordering=out` makes Graphviz draw each node's
/// children in the order in which they are listed, so that the 0 edge is on the left.
const PREAMBLE: &str = r##"digraph huffman {
  graph [ordering=out, nodesep=0.25, ranksep=0.35];
  node [fontname="Helvetica", style=filled, fillcolor="#f1f3f5", width=0.45, height=0.45];
  edge [fontname="Helvetica", arrowhead=none];
"##;

/// Writes the tree as a graph that `dot -Tpng` or `dot -Tpdf` can render.
pub fn print_dot(out: &mut Output, drawing: &Drawing) -> io::Result<()> {
    out.write_all(PREAMBLE.as_bytes())?;
    for visit in drawing.tree.walk(drawing.tree.arena.root()) {
        let node = visit.id.index();
        let label = drawing.picture_label(visit.id);
        let weight = label.weight;
        match label.leaf {
            Some((symbol, code)) => {
                // `&` needs escaping too: Graphviz expands entities such as `&lt;` in quoted
                // labels.
                let symbol = symbol
                    .replace('\\', r"\\")
                    .replace('"', "\\\"")
                    .replace('&', "&amp;");
                let style = r##"shape=box, style="filled,rounded", fillcolor="#dbeafe""##;
                writeln!(
                    out,
                    r#"  n{node} [label="{symbol}\n{weight}\n{code}", {style}];"#
                )?;
            }
            None => writeln!(out, r#"  n{node} [label="{weight}"];"#)?,
        }
        for (digit, child) in drawing.tree.children(visit.id) {
            let child = child.index();
            let digit = digit.to_char();
            writeln!(out, r#"  n{node} -> n{child} [label=" {digit} "];"#)?;
        }
    }
    writeln!(out, "}}")
}
