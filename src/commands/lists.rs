//! `freqs`, `codes`, and the two together.

use super::request::Request;
use super::Outcome;
use crate::coding::code::Code;
use crate::coding::tree::Tree;
use crate::error::Result;
use crate::lab;
use crate::print::listing::{print_codes, print_frequencies, Format};
use crate::print::Output;
use crate::read::letters::read_letters;

/// No command: the lab.
pub fn both(request: &Request, out: &mut Output) -> Result<Outcome> {
    lab::solve(request.source()?, out)?;
    Ok(Outcome::Done)
}

/// `huffman freqs`
pub fn freqs(request: &Request, out: &mut Output) -> Result<Outcome> {
    let problem = read_letters(request.source()?)?;
    let tree = Tree::build(&problem.weights, Default::default(), Default::default());
    print_frequencies(out, &problem, &tree, Format::Plain)?;
    Ok(Outcome::Done)
}

/// `huffman codes`
pub fn codes(request: &Request, out: &mut Output) -> Result<Outcome> {
    let problem = read_letters(request.source()?)?;
    let tree = Tree::build(&problem.weights, Default::default(), Default::default());
    print_codes(
        out,
        &problem.alphabet,
        &Code::from_tree(&tree)?,
        Format::Plain,
    )?;
    Ok(Outcome::Done)
}
