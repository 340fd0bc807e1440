//! `stats`.

use super::request::Request;
use super::Outcome;
use crate::coding::stats::Stats;
use crate::error::Result;
use crate::print::listing::Format;
use crate::print::stats::{print_stats, print_stats_json};
use crate::print::Output;

/// `huffman stats`
pub fn stats(request: &Request, out: &mut Output) -> Result<Outcome> {
    let problem = request.problem()?;
    let stats =
        Stats::of(&problem.weights, &request.code(&problem)?.lengths()).ok_or_else(|| {
            request
                .place()
                .error("only weights of zero", "something to average")
        })?;
    let print = match request.format {
        Some(Format::Json) => print_stats_json,
        _ => print_stats,
    };
    print(out, &stats, None, problem.notation)?;
    Ok(Outcome::Done)
}
