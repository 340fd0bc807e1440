//! `freqs`, `codes`, and the two together.

use super::request::Request;
use super::Outcome;
use crate::error::Result;
use crate::lab;
use crate::print::listing::{print_codes, print_frequencies};
use crate::print::Output;

/// No command: the lab itself, or with options its two lists for any problem.
pub fn both(request: &Request, out: &mut Output) -> Result<Outcome> {
    let file = request.file.clone();
    if *request
        == (Request {
            file,
            ..Request::default()
        })
    {
        lab::solve(request.source()?, out)?;
    } else {
        let (problem, format) = (request.problem()?, request.format.unwrap_or_default());
        let tree = request.tree(&problem);
        let code = request.code_from(&problem, &tree)?;
        print_frequencies(out, &problem, &tree, format)?;
        print_codes(out, &problem.alphabet, &code, format)?;
    }
    Ok(Outcome::Done)
}

/// `huffman freqs`
pub fn freqs(request: &Request, out: &mut Output) -> Result<Outcome> {
    let problem = request.problem()?;
    print_frequencies(
        out,
        &problem,
        &request.tree(&problem),
        request.format.unwrap_or_default(),
    )?;
    Ok(Outcome::Done)
}

/// `huffman codes`
pub fn codes(request: &Request, out: &mut Output) -> Result<Outcome> {
    let problem = request.problem()?;
    print_codes(
        out,
        &problem.alphabet,
        &request.code(&problem)?,
        request.format.unwrap_or_default(),
    )?;
    Ok(Outcome::Done)
}
