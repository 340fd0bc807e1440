//! Prints the steps of Huffman's algorithm as text, for `huffman steps`.
//!
//! Each step shows the trees that were merged, any ties that were broken, and the forest: the trees
//! that remain to be merged.

use std::io::{self, Write};

use super::merge_replay::{MergeReplay, PADDING};
use super::{display_width, SMALL_ALPHABET};
use crate::tools::coding::convention::{Convention, Radix, ZeroSide};
use crate::tools::phrasing::format_count;
use crate::tools::print::Output;

/// How many trees of each forest are listed when the alphabet is larger than [`SMALL_ALPHABET`].
/// Listing them all would make the output quadratic in size.
const LIGHTEST_SHOWN: usize = 5;

/// The column at which a forest's list of trees wraps, to fit a standard terminal.
const LINE_WIDTH: usize = 80;
/// The indentation of a wrapped line, which equals the width of the heading ` forest`.
const MARGIN: usize = 8;

/// Prints the initial forest of `replay`, and then performs and prints each of its merges.
pub fn print_steps(out: &mut Output, mut replay: MergeReplay) -> io::Result<()> {
    let Convention { radix, zero, .. } = replay.ranking.convention;
    let tree = replay.tree;
    let trees = format_count(replay.forest.len(), "tree");
    writeln!(out, "Start with {trees}, lightest first.")?;
    if replay.forest.len() > tree.symbol_count {
        writeln!(
            out,
            "{PADDING} is weightless padding, so that every merge can take {}.",
            radix.0
        )?;
    }
    print_forest(out, &replay)?;
    for branch in tree.branches().rev() {
        let merge = replay.merge(branch);
        let merged = replay.name_with_weight(&replay.forest[&merge.key]);
        writeln!(out, "\n{} = {merged}", replay.format_merge(&merge))?;
        for [tie, reason] in merge.ties {
            writeln!(out, "  tie     {tie}\n          {reason}")?;
        }
        print_forest(out, &replay)?;
    }
    let last = radix.0 - 1;
    match (radix, zero) {
        _ if tree.symbol_count == 1 => {
            writeln!(
                out,
                "\nThere is nothing to merge. A lone symbol gets the code 0."
            )
        }
        (Radix::BINARY, ZeroSide::Lighter) => {
            writeln!(
                out,
                "\nDone. In each merge the first tree went left (0), the second right (1)."
            )
        }
        (_, ZeroSide::Lighter) => {
            writeln!(
                out,
                "\nDone. In each merge the trees got the digits 0 to {last}, lightest first."
            )
        }
        (_, ZeroSide::Heavier) => {
            writeln!(out, "\nDone. In each merge the tree taken last went left (0), the first right ({last}).")
        }
    }
}

/// Prints the trees that remain to be merged, lightest first, as in `forest {D C}:3 B:4`.
fn print_forest(out: &mut Output, replay: &MergeReplay) -> io::Result<()> {
    let shown = match replay.tree.symbol_count {
        0..=SMALL_ALPHABET => SMALL_ALPHABET,
        _ => LIGHTEST_SHOWN,
    };
    let trees = replay.forest.values().take(shown);
    let mut entries: Vec<String> = trees.map(|tree| replay.name_with_weight(tree)).collect();
    if replay.forest.len() > shown {
        entries.push(format!("… and {} more", replay.forest.len() - shown));
    }

    write!(out, "  forest")?;
    let mut column = MARGIN;
    for entry in entries {
        let width = 2 + display_width(&entry);
        if column > MARGIN && column + width > LINE_WIDTH {
            write!(out, "\n{:MARGIN$}", "")?;
            column = MARGIN;
        }
        write!(out, "  {entry}")?;
        column += width;
    }
    writeln!(out)
}
