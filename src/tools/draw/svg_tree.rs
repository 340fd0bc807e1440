//! Draws Huffman trees in SVG, for `huffman tree --format svg` and for the frames of
//! `svg_steps.rs`.
//!
//! Each picture has its own white background, so that it is legible on a dark page too. All sizes
//! and coordinates are in pixels.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::layout::lay_out;
use super::{display_width, escape_xml, Drawing, NodeLabel};
use crate::lab::tree::NodeId;
use crate::tools::coding::tree::Digit;
use crate::tools::print::Output;

/// The size of all text.
const FONT_SIZE: i64 = 14;
/// The width of a monospace character: 0.6 of the font size, rounded up. Using a monospace font
/// lets text be measured without loading the font.
pub const CHARACTER_WIDTH: i64 = 9;
/// The vertical distance between lines of text.
pub const LINE_HEIGHT: i64 = 17;
/// The space between a node's text and the border of its box.
const PADDING: i64 = 7;
/// The space that is kept free to the left and to the right of each box.
const CLEARANCE: i64 = 8;
/// The space around a [`Panel`]'s trees.
pub const MARGIN: i64 = 16;
/// The vertical space between two levels of boxes, in which the edges are drawn.
const EDGE_HEIGHT: i64 = 44;
/// The height of an internal node's box, which holds one line of text.
const BRANCH_HEIGHT: i64 = LINE_HEIGHT + 2 * PADDING;

/// The position of a node: the midpoint of the top side of its box.
#[derive(Clone, Copy)]
struct Anchor {
    x: i64,
    y: i64,
}

/// The fill colour and the border colour of a node's box.
pub type Colours = [&'static str; 2];

/// Blue, for leaves.
const LEAF_COLOURS: Colours = ["#dbeafe", "#2563eb"];
/// Grey, for internal nodes.
const BRANCH_COLOURS: Colours = ["#f3f4f6", "#6b7280"];

/// Writes the finished tree as a complete SVG document.
pub fn print_svg(out: &mut Output, drawing: &Drawing) -> io::Result<()> {
    let has_codes = true;
    let panel = Panel::new(drawing, vec![drawing.tree.arena.root()], has_codes);
    print_svg_start(out, "Huffman tree", panel.width, panel.height)?;
    panel.print(out, &BTreeMap::new())?;
    writeln!(out, "</svg>")
}

/// Writes the opening `<svg>` tag, the title and the background. The caller must write `</svg>`.
pub fn print_svg_start(out: &mut Output, title: &str, width: i64, height: i64) -> io::Result<()> {
    writeln!(
        out,
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="{FONT_SIZE}" text-anchor="middle" fill="#1f2937">
<title>{title}</title>
<rect width="{width}" height="{height}" rx="8" fill="#ffffff"/>"##
    )
}

/// The layout of one or more trees that are drawn side by side.
pub struct Panel<'a> {
    drawing: &'a Drawing<'a>,
    roots: Vec<NodeId>,
    /// Whether leaves show their codewords, which are known only after the last merge.
    has_codes: bool,
    /// The x coordinate of each node's centre, indexed by node id and not counting the margin.
    centres: Vec<i64>,
    /// The y coordinate of the top of each level, indexed by depth.
    levels: Vec<i64>,
    /// The panel's width, including its margins.
    pub width: i64,
    /// The panel's height, including its margins.
    pub height: i64,
}

impl<'a> Panel<'a> {
    /// Lays out the subtrees of `drawing` at `roots`, from left to right.
    pub fn new(drawing: &'a Drawing, roots: Vec<NodeId>, has_codes: bool) -> Self {
        let label = |id| label(drawing, id, has_codes);
        let (centres, trees_width) = lay_out(drawing.tree, &roots, |id| {
            box_width(&label(id)) / 2 + CLEARANCE
        });
        let mut heights = Vec::new();
        for visit in roots.iter().flat_map(|&root| drawing.tree.walk(root)) {
            heights.resize(heights.len().max(visit.depth + 1), 0);
            heights[visit.depth] = heights[visit.depth].max(box_height(&label(visit.id)));
        }
        let mut levels = vec![MARGIN];
        for height in heights {
            levels.push(levels[levels.len() - 1] + height + EDGE_HEIGHT);
        }
        Self {
            width: trees_width + 2 * MARGIN,
            height: levels[levels.len() - 1] - EDGE_HEIGHT + MARGIN,
            drawing,
            roots,
            has_codes,
            centres,
            levels,
        }
    }

    /// Writes the SVG elements of all nodes and edges. A node in `marked` is drawn in the colours
    /// given there instead of its default colours.
    pub fn print(&self, out: &mut Output, marked: &BTreeMap<NodeId, Colours>) -> io::Result<()> {
        let anchor = |id: NodeId, depth: usize| Anchor {
            x: MARGIN + self.centres[id.index()],
            y: self.levels[depth],
        };
        let tree = self.drawing.tree;
        for visit in self.roots.iter().flat_map(|&root| tree.walk(root)) {
            let here = anchor(visit.id, visit.depth);
            for (digit, child) in tree.children(visit.id) {
                print_edge(out, here, anchor(child, visit.depth + 1), digit)?;
            }
            print_node(
                out,
                here,
                &label(self.drawing, visit.id, self.has_codes),
                marked.get(&visit.id),
            )?;
        }
        Ok(())
    }
}

/// Returns the label of the node `id`. A leaf's codeword is left empty unless `has_code` is set.
fn label(drawing: &Drawing, id: NodeId, has_code: bool) -> NodeLabel {
    let mut label = drawing.picture_label(id);
    if let (Some((_, code)), false) = (&mut label.leaf, has_code) {
        code.clear();
    }
    label
}

/// Returns the height of a node's box, which has a line each for the weight, symbol and codeword
/// that are present in `label`.
fn box_height(label: &NodeLabel) -> i64 {
    label.lines().len() as i64 * LINE_HEIGHT + 2 * PADDING
}

/// Returns the width of a node's box, which fits its longest line and at least two characters.
fn box_width(label: &NodeLabel) -> i64 {
    let widest = label
        .lines()
        .into_iter()
        .map(display_width)
        .fold(2, usize::max);
    widest as i64 * CHARACTER_WIDTH + 2 * PADDING
}

/// Draws an edge, with its digit two thirds of the way along the slanted part. The edge runs
/// straight down to the bottom of the parent's level before it slants towards the child, so that it
/// cannot cross a taller box beside the parent.
fn print_edge(out: &mut Output, parent: Anchor, child: Anchor, digit: Digit) -> io::Result<()> {
    let start = parent.y + BRANCH_HEIGHT;
    let fork = child.y - EDGE_HEIGHT;
    let x = (parent.x + 2 * child.x) / 3;
    let y = (fork + 2 * child.y) / 3;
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
        &digit.to_char().to_string(),
    )?;
    writeln!(out)
}

/// Draws a node's box and text, in the `marked` colours if there are any.
fn print_node(
    out: &mut Output,
    anchor: Anchor,
    label: &NodeLabel,
    marked: Option<&Colours>,
) -> io::Result<()> {
    let (radius, usual) = match label.leaf {
        Some(_) => (5, LEAF_COLOURS),
        None => (BRANCH_HEIGHT / 2, BRANCH_COLOURS),
    };
    let [fill, stroke] = marked.unwrap_or(&usual);
    let width = box_width(label);
    write!(
        out,
        r#"<rect x="{}" y="{}" width="{width}" height="{}" rx="{radius}" fill="{fill}" stroke="{stroke}"/>"#,
        anchor.x - width / 2,
        anchor.y,
        box_height(label)
    )?;
    let first_line = anchor.y + BRANCH_HEIGHT / 2;
    if let Some((symbol, code)) = &label.leaf {
        if !label.weight.is_empty() {
            print_text(out, anchor.x, first_line + LINE_HEIGHT, "", &label.weight)?;
        }
        print_text(out, anchor.x, first_line, r#" font-weight="bold""#, symbol)?;
        if !code.is_empty() {
            print_text(
                out,
                anchor.x,
                first_line + box_height(label) - BRANCH_HEIGHT,
                r##" fill="#1d4ed8""##,
                code,
            )?;
        }
    } else {
        print_text(out, anchor.x, first_line, "", &label.weight)?;
    }
    writeln!(out)
}

/// Writes `text` centred on (`x`, `y`). `style` holds extra SVG attributes, each preceded by a
/// space, and may override the horizontal centring with `text-anchor`.
pub fn print_text(out: &mut Output, x: i64, y: i64, style: &str, text: &str) -> io::Result<()> {
    // SVG positions text by its baseline, which is about a third of the font size below its centre.
    let baseline = y + 5;
    write!(
        out,
        r#"<text x="{x}" y="{baseline}"{style}>{}</text>"#,
        escape_xml(text)
    )
}
