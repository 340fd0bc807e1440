//! Prints a tree as text, with one node on each line and children indented under their parent.

use std::collections::VecDeque;
use std::io::{self, Write};

use super::display_width;
use super::{Drawing, NodeLabel};
use crate::tools::coding::tree::Digit;
use crate::tools::print::excerpt::MAX_COLUMNS;
use crate::tools::print::Output;

/// The depth at which a branch is cut off and continued as a separate, numbered part of the output.
/// This keeps the lines of a very deep tree from growing without limit.
const MAX_DEPTH: usize = 20;

/// The number of spaces between two trees that stand beside each other.
const COLUMN_GAP: usize = 4;

/// Prints a Huffman tree, with each node's 0 child above its other children.
pub fn print_outline(out: &mut Output, drawing: &Drawing) -> io::Result<()> {
    print_nodes(out, "", drawing.tree.arena.root(), |id| {
        (drawing.label(id), drawing.tree.children(id))
    })
}

/// Returns the lines that show two trees beside each other, each under its heading. Returns `None`
/// if a tree needs more than `max_lines` lines with its heading, or if the two are too wide.
pub fn outlines_side_by_side(trees: [(&str, Drawing); 2], max_lines: usize) -> Option<Vec<String>> {
    let mut columns = Vec::new();
    for (heading, drawing) in trees {
        let mut nodes = drawing.tree.walk(drawing.tree.arena.root());
        if nodes.nth(max_lines.checked_sub(1)?).is_some() {
            return None;
        }
        let mut text = format!("{heading}\n").into_bytes();
        print_outline(&mut Output::new(&mut text), &drawing).ok()?;
        columns.push(String::from_utf8(text).ok()?);
    }
    let width = |column: &str| column.lines().map(display_width).max().unwrap_or(0);
    let left_width = width(&columns[0]) + COLUMN_GAP;
    if left_width + width(&columns[1]) > MAX_COLUMNS {
        return None;
    }
    let mut lines = Vec::from_iter(columns[0].lines().map(str::to_owned));
    lines.resize(lines.len().max(columns[1].lines().count()), String::new());
    for (line, right) in lines.iter_mut().zip(columns[1].lines()) {
        *line += &(" ".repeat(left_width - display_width(line)) + right);
    }
    Some(lines)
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
                let colon = if weight.is_empty() { "" } else { ":" };
                writeln!(out, "{prefix}{symbol}{colon}{weight}  → {code}")?;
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
