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
        let mut lines = Vec::new();
        for line in label.lines() {
            // `&` needs escaping too: Graphviz expands entities such as `&lt;` in quoted labels.
            lines.push(
                line.replace('\\', r"\\")
                    .replace('"', "\\\"")
                    .replace('&', "&amp;"),
            );
        }
        let style = match label.leaf {
            Some(_) => r##", shape=box, style="filled,rounded", fillcolor="#dbeafe""##,
            None => "",
        };
        writeln!(out, r#"  n{node} [label="{}"{style}];"#, lines.join(r"\n"))?;
        for (digit, child) in drawing.tree.children(visit.id) {
            let child = child.index();
            let digit = digit.to_char();
            writeln!(out, r#"  n{node} -> n{child} [label=" {digit} "];"#)?;
        }
    }
    writeln!(out, "}}")
}
