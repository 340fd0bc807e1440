//! The tree for a terminal: a node to a line, children indented under their parent.

use std::collections::VecDeque;
use std::io::{self, Write};

use super::Drawing;
use crate::coding::tree::{Bit, Kind};
use crate::print::Output;

/// A subtree below this depth is drawn on its own, so that indentation stays bounded.
const DEEPEST_LEVEL: usize = 20;

/// Draws the tree with the 0 side above the 1 side.
pub fn print_outline(out: &mut Output, drawing: &Drawing) -> io::Result<()> {
    let tree = drawing.tree;
    let mut parts = VecDeque::from_iter(tree.ids().next_back().map(|root| (root, 0)));
    let mut part_count = 0;
    while let Some((top, part)) = parts.pop_front() {
        if part > 0 {
            write!(out, "\n[{part}] ")?;
        }
        // Each node waits with the rails that pass on its left, and its own edge.
        let mut pending = vec![(top, String::new(), None, 0)];
        while let Some((id, rails, edge, depth)) = pending.pop() {
            let (joint, rail) = match edge {
                None => ("", ""),
                Some(Bit::Zero) => ("├─0─ ", "│    "),
                Some(Bit::One) => ("└─1─ ", "     "),
            };
            let label = drawing.label(id);
            write!(out, "{rails}{joint}")?;
            match (label.leaf, tree[id].kind) {
                (Some((symbol, code)), _) => writeln!(out, "{symbol}:{}  → {code}", label.weight)?,
                (None, Kind::Branch { left, right }) if depth < DEEPEST_LEVEL => {
                    writeln!(out, "({})", label.weight)?;
                    let rails = rails + rail;
                    pending.push((right, rails.clone(), Some(Bit::One), depth + 1));
                    pending.push((left, rails, Some(Bit::Zero), depth + 1));
                }
                (None, _) => {
                    part_count += 1;
                    writeln!(out, "({}) continues at [{part_count}]", label.weight)?;
                    parts.push_back((id, part_count));
                }
            }
        }
    }
    Ok(())
}
