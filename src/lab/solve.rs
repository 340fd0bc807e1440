//! The lab from end to end: count, build, walk, print.

use std::io::Write;

use super::code::codewords;
use super::console;
use super::error::Result;
use super::forest::SortedList;
use super::letters::{read_letters, Assistant, LETTERS};
use super::source::Source;
use super::tree::Tree;
use super::weights::Weight;

/// Which of the lab's two lists is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// Each letter's frequency, in tree order: case 14.
    Freqs,
    /// Each letter's code, in alphabet order: case 15.
    Codes,
    /// The frequencies, then the codes.
    Both,
}

/// Reads A–F until `Z`, builds the Huffman tree, and prints `part`.
pub fn solve(
    input: Source,
    assistant: &mut impl Assistant,
    part: Part,
    out: &mut impl Write,
) -> Result<()> {
    let (counts, warning) = read_letters(input, assistant)?;
    console::warn(warning);

    let tree = Tree::build(&counts.map(Weight::from), &mut SortedList::default());

    if part != Part::Codes {
        for leaf in tree.leaves() {
            writeln!(out, "{} {}", LETTERS[leaf.index()], counts[leaf.index()])?;
        }
    }
    if part != Part::Freqs {
        for (letter, codeword) in LETTERS.iter().zip(codewords(&tree)) {
            writeln!(out, "{letter} {codeword}")?;
        }
    }
    Ok(())
}
