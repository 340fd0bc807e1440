//! `stats`.

use std::collections::HashMap;

use super::messages::require_codeword;
use super::request::Request;
use super::Outcome;
use crate::coding::stats::Stats;
use crate::coding::weights::Weight;
use crate::error::Result;
use crate::message::fixed::FixedEncoder;
use crate::print::listing::Format;
use crate::print::stats::{print_stats, print_stats_json};
use crate::print::Output;
use crate::problem::escape::quote;
use crate::problem::Problem;
use crate::read::message::{for_each_unit, UnitCounts};
use crate::read::table::codes::CodeTable;

/// `huffman stats`
pub fn stats(request: &Request, out: &mut Output) -> Result<Outcome> {
    let (problem, given_lengths) =
        match request.code_table(Some(request.input.unwrap_or_default()))? {
            Some(table) => {
                priced(request, &table).map(|(problem, lengths)| (problem, Some(lengths)))?
            }
            None => (request.problem()?, None),
        };
    let figures = |lengths: &[usize]| {
        let nothing = || {
            request
                .place()
                .error("only weights of zero", "something to average")
        };
        Stats::of(&problem.weights, lengths).ok_or_else(nothing)
    };
    let optimum = figures(&request.code(&problem)?.lengths())?;
    let print = match request.format {
        Some(Format::Json) => print_stats_json,
        _ => print_stats,
    };
    match given_lengths {
        Some(lengths) => print(out, &figures(&lengths)?, Some(&optimum), problem.notation)?,
        None => print(out, &optimum, None, problem.notation)?,
    }
    Ok(Outcome::Done)
}

/// The problem in FILE, and the length of each of its symbols in `table`. An unused symbol
/// that the table lacks is left out, or the optimum would pay for room that the table does not.
fn priced(request: &Request, table: &CodeTable) -> Result<(Problem, Vec<usize>)> {
    let problem = match request.input.unwrap_or_default().message_kind() {
        Some(kind) => {
            let (encoder, mut counts) = (
                FixedEncoder::new(&table.alphabet, &table.code),
                UnitCounts::default(),
            );
            for_each_unit(kind, request.source()?, |unit, position| {
                counts.add(unit, 1);
                require_codeword(request, &encoder, unit, position)
            })?;
            request.pruned(counts.into_problem(kind))
        }
        None => request.problem()?,
    };
    let lengths: HashMap<_, _> = table
        .code
        .iter()
        .map(|(symbol, codeword)| (table.alphabet.name(symbol), codeword.len()))
        .collect();
    let length = |symbol| lengths.get(&problem.alphabet.name(symbol)).copied();
    let lacks_code =
        |&symbol: &_| length(symbol).is_none() && problem.weight(symbol) > Weight::ZERO;
    if let Some(symbol) = problem.symbols().find(lacks_code) {
        return Err(request.no_codeword(request.place(), quote(&problem.alphabet.label(symbol))));
    }
    let covered = request.with_some_symbol(problem.keeping(|symbol| length(symbol).is_some()))?;
    Ok((covered, problem.symbols().filter_map(length).collect()))
}
