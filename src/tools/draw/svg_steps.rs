//! Draws the steps of Huffman's algorithm as an SVG picture, for `huffman steps --format svg`.
//!
//! The picture is a grid of frames. Each frame shows the forest (the trees that remain to be
//! merged) at the start or after one merge.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::merge_replay::{Merge, MergeReplay};
use super::svg_tree::{
    print_svg_start, print_text, Colours, Panel, CHARACTER_WIDTH, LINE_HEIGHT, MARGIN,
};
use super::{display_width, with_visible_spaces, Drawing, SMALL_ALPHABET};
use crate::lab::tree::NodeId;
use crate::tools::phrasing::format_count;
use crate::tools::print::Output;

/// The largest alphabet whose steps may be drawn. At this size the SVG file is about 8 MB.
pub const MAX_SYMBOLS_DRAWN: usize = 10_000;

/// The most frames in one picture, which is enough for 26 letters and some punctuation. If there
/// are more steps, the picture shows the first ones and the last.
const MAX_FRAMES: usize = 32;

/// The height in pixels of a frame's caption, and of the legend at the top of the picture.
const CAPTION_HEIGHT: i64 = 30;
/// The width in pixels at which a row of frames wraps. A single frame may be wider.
const PAGE_WIDTH: i64 = 1200;

/// Yellow and green, which alternate among the subtrees that were just joined. They also differ in
/// lightness, so that they can be told apart when printed in greyscale.
const JOINED_COLOURS: [Colours; 2] = [["#fef3c7", "#b45309"], ["#86efac", "#15803d"]];

const LEGEND: &str =
    "Yellow and green: the trees just joined. Red: a tie, and the rule that broke it.";

const CAPTION_STYLE: &str = r#" text-anchor="start" font-weight="bold""#;
const TIE_STYLE: &str = r##" text-anchor="start" fill="#b91c1c""##;

/// One step of the picture: a caption, the explanations of any ties, and a drawing of the forest.
struct Frame<'a> {
    caption: String,
    /// The lines of text that explain the ties broken in this step.
    ties: Vec<String>,
    panel: Panel<'a>,
    /// The highlight colours of every node in the subtrees that were just joined.
    marked: BTreeMap<NodeId, Colours>,
}

/// Performs all the merges of `replay`, and writes the steps as a complete SVG document.
pub fn print_forests(
    out: &mut Output,
    drawing: &Drawing,
    mut replay: MergeReplay,
) -> io::Result<()> {
    let mut frames = vec![Frame::new(drawing, &replay, None)];
    for branch in drawing.tree.branches().rev() {
        let merge = replay.merge(branch);
        // One frame is reserved for the last merge.
        let has_room = replay.merge_count + 1 < MAX_FRAMES;
        let is_last = replay.forest.len() == 1;
        if has_room || is_last {
            frames.push(Frame::new(drawing, &replay, Some(merge)));
        }
    }

    // Give every frame the same width, and put as many in each row as fit the page.
    let width = frames.iter().map(Frame::width).max().unwrap_or(1);
    let frames_per_row = (PAGE_WIDTH / width).clamp(1, frames.len() as i64);
    let rows = frames.chunks(frames_per_row as usize);
    let height_of = |row: &[Frame]| row.iter().map(Frame::height).max().unwrap_or(0);
    let page_width = text_width(LEGEND).max(frames_per_row * width);
    let page_height = CAPTION_HEIGHT + rows.clone().map(height_of).sum::<i64>();
    print_svg_start(
        out,
        "The steps of Huffman's algorithm",
        page_width,
        page_height,
    )?;
    print_text(
        out,
        MARGIN,
        CAPTION_HEIGHT / 2,
        r#" text-anchor="start""#,
        LEGEND,
    )?;
    let mut top = CAPTION_HEIGHT;
    for row in rows {
        let height = height_of(row);
        for (frame, column) in row.iter().zip(0..) {
            let left = column * width;
            writeln!(
                out,
                r##"<rect x="{left}" y="{top}" width="{width}" height="{height}" fill="none" stroke="#d1d5db"/>"##
            )?;
            frame.print(out, left, top)?;
        }
        top += height;
    }
    writeln!(out, "</svg>")
}

/// Returns the width in pixels of a line of `text`, including a margin on each side.
fn text_width(text: &str) -> i64 {
    display_width(text) as i64 * CHARACTER_WIDTH + 2 * MARGIN
}

impl<'a> Frame<'a> {
    /// Lays out the current forest of `replay`. `merge` is the merge that was just made, or `None`
    /// for the first frame. A large forest is cut down to its lightest trees and the new tree.
    fn new(drawing: &'a Drawing, replay: &MergeReplay, merge: Option<Merge>) -> Self {
        let lightest = replay.forest.values().take(SMALL_ALPHABET);
        let mut roots: Vec<NodeId> = lightest.map(|tree| tree.id).collect();
        let mut caption = "Start, lightest first".to_owned();
        let mut ties = Vec::new();
        let mut marked = BTreeMap::new();
        if let Some(merge) = merge {
            let branch = replay.forest[&merge.key].id;
            if !roots.contains(&branch) {
                roots.push(branch);
            }
            caption = format!(
                "{} = {}",
                replay.format_merge(&merge),
                drawing.label(branch).weight
            );
            ties = merge.ties.concat();
            for (child, colours) in merge.children.iter().zip(JOINED_COLOURS.iter().cycle()) {
                marked.extend(
                    drawing
                        .tree
                        .walk(child.id)
                        .map(|visit| (visit.id, *colours)),
                );
            }
        }
        let hidden = replay.forest.len() - roots.len();
        if hidden > 0 {
            caption += &format!(" ({} not shown)", format_count(hidden, "heavier tree"));
        } else if replay.merge_count >= MAX_FRAMES {
            let skipped = format_count(replay.merge_count + 1 - MAX_FRAMES, "merge");
            caption += &format!(" (after {skipped} not shown)");
        }
        let has_codes = replay.forest.len() == 1;
        Self {
            caption: with_visible_spaces(&caption),
            ties: ties.iter().map(|line| with_visible_spaces(line)).collect(),
            panel: Panel::new(drawing, roots, has_codes),
            marked,
        }
    }

    fn width(&self) -> i64 {
        let lines = self.ties.iter().chain([&self.caption]);
        lines
            .map(|line| text_width(line))
            .fold(self.panel.width, i64::max)
    }

    fn height(&self) -> i64 {
        CAPTION_HEIGHT + self.ties.len() as i64 * LINE_HEIGHT + self.panel.height
    }

    /// Writes the frame's SVG elements, with its top left corner at (`left`, `top`).
    fn print(&self, out: &mut Output, left: i64, top: i64) -> io::Result<()> {
        // The vertical centre of the current line of text, starting with the caption.
        let mut middle = top + 20;
        print_text(out, left + MARGIN, middle, CAPTION_STYLE, &self.caption)?;
        for line in &self.ties {
            middle += LINE_HEIGHT;
            print_text(out, left + MARGIN, middle, TIE_STYLE, line)?;
        }
        let panel_top = top + self.height() - self.panel.height;
        writeln!(out, r#"<g transform="translate({left} {panel_top})">"#)?;
        self.panel.print(out, &self.marked)?;
        writeln!(out, "</g>")
    }
}
