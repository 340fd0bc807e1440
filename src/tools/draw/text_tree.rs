//! A tree for a terminal: a node to a line, children indented under their parent.

use std::collections::VecDeque;
use std::io::{self, Write};

use super::{Drawing, NodeLabel};
use crate::tools::coding::tree::Digit;
use crate::tools::print::Output;

/// A subtree below this depth is drawn on its own, so that indentation stays bounded.
const DEEPEST_LEVEL: usize = 20;

/// Draws the tree with the 0 side on top.
pub fn print_outline(out: &mut Output, drawing: &Drawing) -> io::Result<()> {
    print_nodes(out, "", drawing.tree.arena.root(), |id| {
        (drawing.label(id), drawing.tree.children(id))
    })
}

/// Draws any tree behind a `margin`. `open` gives a node's label, and its children from the left.
pub fn print_nodes<Id: Copy>(
    out: &mut Output,
    margin: &str,
    root: Id,
    open: impl Fn(Id) -> (NodeLabel, Vec<(Digit, Id)>),
) -> io::Result<()> {
    let mut parts = VecDeque::from([(root, 0)]);
    let mut part_count = 0;
    while let Some((top, part)) = parts.pop_front() {
        let heading = match part {
            0 => margin.to_owned(),
            _ => format!("\n{margin}[{part}] "),
        };
        // Each node waits with the start of its own line, and with that of its children's.
        let mut pending = vec![(top, heading, margin.to_owned(), 0)];
        while let Some((id, lead, rails, depth)) = pending.pop() {
            let (NodeLabel { weight, leaf }, children) = open(id);
            if let Some((symbol, code)) = leaf {
                writeln!(out, "{lead}{symbol}:{weight}  → {code}")?;
            } else if depth == DEEPEST_LEVEL {
                part_count += 1;
                writeln!(out, "{lead}({weight}) continues at [{part_count}]")?;
                parts.push_back((id, part_count));
            } else {
                writeln!(out, "{lead}({weight})")?;
                for (from_last, &(digit, child)) in children.iter().rev().enumerate() {
                    let (joint, rail) = if from_last == 0 {
                        ('└', ' ')
                    } else {
                        ('├', '│')
                    };
                    let lead = format!("{rails}{joint}─{}─ ", digit.character());
                    pending.push((child, lead, format!("{rails}{rail}    "), depth + 1));
                }
            }
        }
    }
    Ok(())
}
