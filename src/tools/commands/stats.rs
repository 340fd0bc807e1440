//! `stats`.

use std::collections::HashMap;
use std::path::PathBuf;

use super::coding::{Coding, BUILDING, CANONICAL, CONVENTION, MAX_LENGTH, RADIX, VARIANTS};
use super::given_code::{self, GivenCode};
use super::reading::{noted, Reading, ANY_PROBLEM};
use crate::lab::tree::Weight;
use crate::tools::cli::command::{Command, Outcome};
use crate::tools::cli::flag::{path, Arguments, Flag, Number, OneOf, Other, Switch};
use crate::tools::coding::stats::Stats;
use crate::tools::error::{Error, Result};
use crate::tools::print::listing::Format;
use crate::tools::print::stats::Sheet;
use crate::tools::print::Output;
use crate::tools::problem::Problem;
use crate::tools::read::guess::or_as_bytes;
use crate::tools::read::message::{for_each_unit, UnitCounts};
use crate::tools::spelling::quote;

const ALL: Flag<Switch> = Flag::new(
    "--all",
    "add efficiency, redundancy, the Kraft sum and ASCII size",
    Switch,
);

const WIDTH: Flag<Number> = Flag::new(
    "--width",
    "compare with N bits a symbol, and show the bits saved",
    Number("N", 1..=64),
);

const CODE: Flag<Other<PathBuf>> = Flag::new(
    "--code",
    "show the cost of this file's code, beside the best",
    path("TABLE"),
);

#[rustfmt::skip]
const FORMAT: Flag<OneOf<Format>> = Flag::new("--format", "how to print the figures", OneOf("FORMAT", &[
    ("plain", "a table (default)", Format::Plain),
    ("json", "one object, with all the figures", Format::Json),
]));

/// `huffman stats`
pub static STATS: Command = Command {
    name: "stats",
    summary: "Count the bits, beside a fixed-length code and the entropy",
    details: include_str!("help/stats.txt"),
    operands: &["[FILE]"],
    options: &[
        ANY_PROBLEM,
        ("Output", &[&ALL, &WIDTH, &CODE, &FORMAT]),
        CONVENTION,
        (VARIANTS, &[&CANONICAL, &MAX_LENGTH, &RADIX]),
        BUILDING,
    ],
    run: stats,
};

fn stats(arguments: &Arguments, out: &mut Output) -> Result<Outcome> {
    let (reading, coding) = (given_code::reading(arguments)?, Coding::from(arguments));
    let (problem, given_lengths) = match arguments.get(&CODE) {
        Some(path) => priced(&reading, &GivenCode::read(&reading, &path)?)
            .map(|(problem, lengths)| (problem, Some(lengths)))?,
        None => (reading.problem()?, None),
    };
    let (radix, width) = (
        coding.convention.radix,
        arguments.get(&WIDTH).map(|width| width as usize),
    );
    let figures = |lengths: Vec<usize>| {
        let nothing = || {
            reading
                .place()
                .error("only weights of zero", "something to average")
        };
        let stats = Stats::of(&problem.weights, &lengths, radix).ok_or_else(nothing)?;
        let (symbols, least) = (stats.symbols, stats.fixed_length);
        match width.map(|width| width * reading.block.unwrap_or(1) as usize) {
            None => Ok(stats),
            Some(width) if width >= least => Ok(stats.with_fixed_length(width)),
            Some(_) => Err(Error::refused(format!(
                "--width is too small: {symbols} symbols need {least} {}s",
                radix.noun()
            ))),
        }
    };
    let optimum = figures(coding.code(&problem)?.lengths())?;
    let given = given_lengths.map(figures).transpose()?;
    let in_ascii = |symbol| {
        problem
            .weight(symbol)
            .times(8 * problem.alphabet.name(symbol).len())
    };
    let sheet = Sheet {
        stats: given.unwrap_or(optimum),
        optimum: given.and(Some(optimum)),
        notation: problem.notation,
        radix,
        block: reading.block,
        shows_saved: width.is_some(),
        ascii_bits: reading
            .input
            .message_kind()
            .map(|_| problem.symbols().map(in_ascii).sum()),
    };
    match arguments.get(&FORMAT) {
        Some(Format::Json) => sheet.print_json(out)?,
        _ => sheet.print_table(out, arguments.has(&ALL))?,
    }
    Ok(Outcome::Done)
}

/// The problem in FILE, and the length of each of its symbols in `given`. An unused symbol
/// that the table lacks is left out, or the optimum would pay for room that the table does not.
fn priced(reading: &Reading, given: &GivenCode) -> Result<(Problem, Vec<usize>)> {
    let problem = match reading.input.message_kind() {
        Some(kind) => {
            let mut counts = UnitCounts::default();
            let read = for_each_unit(kind, reading.source()?, |unit, position| {
                counts.add(unit, 1);
                given.require(unit, position)
            });
            noted(read.map_err(or_as_bytes)?);
            reading.pruned(counts.into_problem(kind))
        }
        None => reading.problem()?,
    };
    let by_name: HashMap<_, _> = given.table.names().collect();
    let length = |symbol| {
        Some(
            given
                .table
                .code
                .length(*by_name.get(&problem.alphabet.name(symbol))?),
        )
    };
    let lacks_code =
        |&symbol: &_| length(symbol).is_none() && problem.weight(symbol) > Weight::ZERO;
    if let Some(symbol) = problem.symbols().find(lacks_code) {
        return Err(given.lacks(reading.place(), quote(&problem.alphabet.label(symbol))));
    }
    let covered = reading.with_some_symbol(problem.keeping(|symbol| length(symbol).is_some()))?;
    Ok((covered, problem.symbols().filter_map(length).collect()))
}
