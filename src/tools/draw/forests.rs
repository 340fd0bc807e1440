//! The merges as an SVG picture: the forest after each, panel by panel.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::steps::SMALL_ALPHABET;
use super::svg::{begin, print_text, Colours, Panel, CHARACTER_WIDTH, MARGIN};
use super::{columns, Drawing};
use crate::lab::tree::NodeId;
use crate::tools::coding::convention::Zero;
use crate::tools::print::Output;
use crate::tools::spelling::{counted, tree_name};

/// Enough for the 26 letters and a few marks. Beyond it, the first merges and the last are shown.
const MOST_PANELS: usize = 32;

// In pixels.
const CAPTION_HEIGHT: i64 = 30;
const PAGE_WIDTH: i64 = 1200;

/// For the trees just joined, in turn. They differ in lightness too, and so in print.
const JOINED: [Colours; 2] = [["#fef3c7", "#b45309"], ["#86efac", "#15803d"]];

/// Writes a complete SVG document. `zero` is the side that the tree was built with.
pub fn print_forests(out: &mut Output, drawing: &Drawing, zero: Zero) -> io::Result<()> {
    let tree = drawing.tree;
    let merges: Vec<NodeId> = tree.branches().rev().collect();
    let shown = (0..merges.len().min(MOST_PANELS - 1)).chain([merges.len()]);
    let panels: Vec<_> = shown
        .map(|done| panel(drawing, &merges, done, zero))
        .collect();
    let width = |(panel, caption, _): &(Panel, String, _)| {
        panel
            .width
            .max(columns(caption) as i64 * CHARACTER_WIDTH + 2 * MARGIN)
    };
    let width = panels.iter().map(width).max().unwrap_or(0);
    // In rows, so that a small alphabet fits a page.
    let rows = || panels.chunks((PAGE_WIDTH / width).max(1) as usize);
    let height = |row: &[(Panel, _, _)]| {
        CAPTION_HEIGHT + row.iter().map(|it| it.0.height).max().unwrap_or(0)
    };
    let in_a_row = rows().next().map_or(0, <[_]>::len) as i64;
    begin(
        out,
        "The steps of Huffman's algorithm",
        in_a_row * width,
        rows().map(height).sum(),
    )?;
    let (mut places, mut top) = (Vec::new(), 0);
    for row in rows() {
        places.extend((0..row.len() as i64).map(|column| (column * width, top, height(row))));
        top += height(row);
    }
    for ((panel, caption, merge), (left, top, height)) in panels.iter().zip(places) {
        writeln!(
            out,
            r##"<rect x="{left}" y="{top}" width="{width}" height="{height}" fill="none" stroke="#d1d5db"/>"##
        )?;
        print_text(
            out,
            left + MARGIN,
            top + 20,
            r#" text-anchor="start" font-weight="bold""#,
            caption,
        )?;
        writeln!(
            out,
            r#"<g transform="translate({left} {})">"#,
            top + CAPTION_HEIGHT
        )?;
        let joined = merge
            .iter()
            .flat_map(|&merge| tree.children(merge))
            .zip(JOINED.into_iter().cycle());
        let marked = joined
            .flat_map(|((_, child), colours)| tree.walk(child).map(move |it| (it.id, colours)));
        let marked: BTreeMap<_, _> = marked.collect();
        panel.print(out, |id| marked.get(&id).copied())?;
        writeln!(out, "</g>")?;
    }
    writeln!(out, "</svg>")
}

/// The forest once so many of `merges` are `done`, its caption, and the last of those merges.
fn panel<'a>(
    drawing: &'a Drawing,
    merges: &[NodeId],
    done: usize,
    zero: Zero,
) -> (Panel<'a>, String, Option<NodeId>) {
    let (tree, last) = (drawing.tree, merges[..done].last().copied());
    // The trees wait in the order in which the later merges take them.
    let taken = |&merge: &NodeId| {
        let mut children = tree.children(merge);
        if zero == Zero::Heavier {
            children.reverse();
        }
        children.into_iter().map(|(_, child)| child)
    };
    let exists = |&id: &NodeId| tree.symbol(id).is_some() || Some(id) <= last;
    let mut forest = merges[done..]
        .iter()
        .flat_map(taken)
        .chain([tree.arena.root()])
        .filter(exists);
    let mut tops: Vec<NodeId> = forest.by_ref().take(SMALL_ALPHABET).collect();
    let mut hidden = forest.count();
    if let Some(last) = last.filter(|last| !tops.contains(last)) {
        tops.push(last);
        hidden -= 1;
    }
    let name = |id| {
        let leaves = || {
            tree.walk(id)
                .filter_map(|it| drawing.pictured(it.id).leaf)
                .map(|(symbol, _)| symbol)
        };
        format!(
            "{}:{}",
            tree_name(leaves(), leaves().count()),
            drawing.label(id).weight
        )
    };
    let mut caption = last.map_or("Start, lightest first".to_owned(), |merge| {
        let terms: Vec<_> = tree
            .children(merge)
            .into_iter()
            .map(|(_, it)| name(it))
            .collect();
        format!(
            "Merge {done}: {} = {}",
            terms.join(" + "),
            drawing.label(merge).weight
        )
    });
    if hidden > 0 {
        caption += &format!(" ({} not shown)", counted(hidden, "heavier tree"));
    } else if done >= MOST_PANELS {
        caption += &format!(
            " (after {} not shown)",
            counted(done + 1 - MOST_PANELS, "merge")
        );
    }
    (
        Panel::new(drawing, tops, done == merges.len()),
        caption,
        last,
    )
}
