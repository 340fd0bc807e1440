//! Prints a tree as text, with one node on each line and children indented under their parent.

use std::collections::VecDeque;
use std::io::{self, Write};

use super::{Drawing, NodeLabel};
use crate::tools::coding::tree::Digit;
use crate::tools::print::Output;

/// The depth at which a branch is cut off and continued as a separate, numbered part of the output.
/// This keeps the lines of a very deep tree from growing without limit.
const MAX_DEPTH: usize = 20;

/// Prints a Huffman tree, with each node's 0 child above its other children.
pub fn print_outline(out: &mut Output, drawing: &Drawing) -> io::Result<()> {
    print_nodes(out, "", drawing.tree.arena.root(), |id| {
        (drawing.label(id), drawing.tree.children(id))
    })
}

/// Prints any tree whose nodes are identified by `Id`, starting each line with `margin`. `describe`
/// returns a node's label and its children from left to right.
pub fn print_nodes<Id: Copy>(
    out: &mut Output,
    margin: &str,
    root: Id,
    describe: impl Fn(Id) -> (NodeLabel, Vec<(Digit, Id)>),
) -> io::Result<()> {
    // The subtrees still to be printed, each with its part number. Part 0 is the top of the tree.
    let mut parts = VecDeque::from([(root, 0)]);
    let mut part_count = 0;
    while let Some((top, part)) = parts.pop_front() {
        let heading = match part {
            0 => margin.to_owned(),
            _ => format!("\n{margin}[{part}] "),
        };
        // Each entry is a node, the prefix of its own line, the prefix that its descendants' lines
        // start with, and its depth within this part.
        let mut pending = vec![(top, heading, margin.to_owned(), 0)];
        while let Some((id, prefix, child_prefix, depth)) = pending.pop() {
            let (NodeLabel { weight, leaf }, children) = describe(id);
            if let Some((symbol, code)) = leaf {
                writeln!(out, "{prefix}{symbol}:{weight}  → {code}")?;
            } else if depth == MAX_DEPTH {
                part_count += 1;
                writeln!(out, "{prefix}({weight}) continues at [{part_count}]")?;
                parts.push_back((id, part_count));
            } else {
                writeln!(out, "{prefix}({weight})")?;
                for (from_last, &(digit, child)) in children.iter().rev().enumerate() {
                    let (connector, continuation) = if from_last == 0 {
                        ('└', ' ')
                    } else {
                        ('├', '│')
                    };
                    let prefix = format!("{child_prefix}{connector}─{}─ ", digit.to_char());
                    pending.push((
                        child,
                        prefix,
                        format!("{child_prefix}{continuation}    "),
                        depth + 1,
                    ));
                }
            }
        }
    }
    Ok(())
}
