//! The tree as an SVG picture. It brings its own background, so it reads on any page.

use std::io::{self, Write};

use super::layout::spread;
use super::{columns, markup, Drawing, Label};
use crate::lab::tree::NodeId;
use crate::tools::coding::tree::Digit;
use crate::tools::print::Output;

// In pixels. A monospace character is 0.6 of the font's size, so widths need no font at hand.
const FONT_SIZE: i64 = 14;
const CHARACTER_WIDTH: i64 = 9;
const LINE_HEIGHT: i64 = 17;
const PADDING: i64 = 7;
const CLEARANCE: i64 = 8;
const MARGIN: i64 = 16;
const EDGE_HEIGHT: i64 = 44;
const BRANCH_HEIGHT: i64 = LINE_HEIGHT + 2 * PADDING;
const LEAF_HEIGHT: i64 = 3 * LINE_HEIGHT + 2 * PADDING;

/// The middle of the top side of a node's box.
#[derive(Clone, Copy)]
struct Anchor {
    x: i64,
    y: i64,
}

/// Writes a complete SVG document.
pub fn print_svg(out: &mut Output, drawing: &Drawing) -> io::Result<()> {
    let tree = drawing.tree;
    let (centres, breadth) = spread(tree, |id| box_width(&drawing.pictured(id)) / 2 + CLEARANCE);
    let tops = level_tops(drawing);
    let width = breadth + 2 * MARGIN;
    let height = tops[tops.len() - 1] - EDGE_HEIGHT + MARGIN;
    writeln!(
        out,
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="{FONT_SIZE}" text-anchor="middle" fill="#1f2937">
<title>Huffman tree</title>
<rect width="{width}" height="{height}" rx="8" fill="#ffffff"/>"##
    )?;
    let anchor = |id: NodeId, depth: usize| Anchor {
        x: MARGIN + centres[id.index()],
        y: tops[depth],
    };
    for visit in tree.walk() {
        let here = anchor(visit.id, visit.depth);
        for (digit, child) in tree.children(visit.id) {
            print_edge(out, here, anchor(child, visit.depth + 1), digit)?;
        }
        print_node(out, here, &drawing.pictured(visit.id))?;
    }
    writeln!(out, "</svg>")
}

fn box_width(label: &Label) -> i64 {
    let leaf = label
        .leaf
        .as_ref()
        .map_or(0, |(symbol, code)| columns(symbol).max(columns(code)));
    leaf.max(columns(&label.weight)).max(2) as i64 * CHARACTER_WIDTH + 2 * PADDING
}

/// Where each level begins; the last entry is where one more would.
fn level_tops(drawing: &Drawing) -> Vec<i64> {
    let mut heights = Vec::new();
    for visit in drawing.tree.walk() {
        heights.resize(heights.len().max(visit.depth + 1), BRANCH_HEIGHT);
        if drawing.tree.symbol(visit.id).is_some() {
            heights[visit.depth] = LEAF_HEIGHT;
        }
    }
    let mut tops = vec![MARGIN];
    for height in heights {
        tops.push(tops[tops.len() - 1] + height + EDGE_HEIGHT);
    }
    tops
}

/// An edge runs straight down to the end of its parent's level and only then fans out, so
/// that it meets no box on the way.
fn print_edge(out: &mut Output, parent: Anchor, child: Anchor, digit: Digit) -> io::Result<()> {
    let (start, fork) = (parent.y + BRANCH_HEIGHT, child.y - EDGE_HEIGHT);
    let (x, y) = ((parent.x + 2 * child.x) / 3, (fork + 2 * child.y) / 3);
    write!(
        out,
        r##"<path d="M{} {start}V{fork}L{} {}" fill="none" stroke="#6b7280" stroke-width="1.5"/><circle cx="{x}" cy="{y}" r="8" fill="#ffffff"/>"##,
        parent.x, child.x, child.y
    )?;
    print_text(
        out,
        x,
        y,
        r##" fill="#b45309" font-weight="bold""##,
        &digit.character().to_string(),
    )?;
    writeln!(out)
}

fn print_node(out: &mut Output, at: Anchor, label: &Label) -> io::Result<()> {
    let (height, radius, colours) = match label.leaf {
        Some(_) => (LEAF_HEIGHT, 5, r##"fill="#dbeafe" stroke="#2563eb""##),
        None => (
            BRANCH_HEIGHT,
            BRANCH_HEIGHT / 2,
            r##"fill="#f3f4f6" stroke="#6b7280""##,
        ),
    };
    let width = box_width(label);
    let (left, top, middle) = (at.x - width / 2, at.y, at.y + height / 2);
    write!(
        out,
        r#"<rect x="{left}" y="{top}" width="{width}" height="{height}" rx="{radius}" {colours}/>"#
    )?;
    print_text(out, at.x, middle, "", &label.weight)?;
    if let Some((symbol, code)) = &label.leaf {
        print_text(
            out,
            at.x,
            middle - LINE_HEIGHT,
            r#" font-weight="bold""#,
            symbol,
        )?;
        print_text(
            out,
            at.x,
            middle + LINE_HEIGHT,
            r##" fill="#1d4ed8""##,
            code,
        )?;
    }
    writeln!(out)
}

/// Writes `words` centred on a point.
fn print_text(out: &mut Output, x: i64, y: i64, style: &str, words: &str) -> io::Result<()> {
    let baseline = y + 5;
    write!(
        out,
        r#"<text x="{x}" y="{baseline}"{style}>{}</text>"#,
        markup(words)
    )
}
