//! `steps` and `tree`.

use super::request::{Picture, Request};
use super::Outcome;
use crate::coding::code::Code;
use crate::draw::dot::print_dot;
use crate::draw::outline::print_outline;
use crate::draw::steps::print_steps;
use crate::draw::svg::print_svg;
use crate::draw::Drawing;
use crate::error::Result;
use crate::print::Output;

/// `huffman steps`
pub fn steps(request: &Request, out: &mut Output) -> Result<Outcome> {
    let problem = request.problem()?;
    print_steps(out, &problem, &request.tree(&problem), request.ties)?;
    Ok(Outcome::Done)
}

/// `huffman tree`
pub fn tree(request: &Request, out: &mut Output) -> Result<Outcome> {
    let problem = &request.problem()?;
    let tree = &request.tree(problem);
    let code = &Code::from_tree(tree)?;
    let print = match request.picture {
        Picture::Text => print_outline,
        Picture::Svg => print_svg,
        Picture::Dot => print_dot,
    };
    print(
        out,
        &Drawing {
            problem,
            tree,
            code,
        },
    )?;
    Ok(Outcome::Done)
}
