//! The lab's solution. Start here: count, build, walk, print.

use crate::coding::code::Code;
use crate::coding::forest::Method;
use crate::coding::ties::Ties;
use crate::coding::tree::Tree;
use crate::error::Result;
use crate::print::listing::{print_codes, print_frequencies, Format};
use crate::print::Output;
use crate::read::letters::read_letters;
use crate::read::source::Source;

/// Reads A–F until `Z`; prints each letter's frequency in tree order, then each letter's code.
pub fn solve(input: Source, out: &mut Output) -> Result<()> {
    let letters = read_letters(input)?;
    let tree = Tree::build(&letters.weights, Ties::Earliest, Method::Queues);
    let code = Code::from_tree(&tree)?;
    print_frequencies(out, &letters, &tree, Format::Plain)?;
    print_codes(out, &letters.alphabet, &code, Format::Plain)?;
    Ok(())
}
