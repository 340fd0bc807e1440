//! `huffman stats`: reports the cost of a code beside a fixed-length code and the entropy.
//!
//! The code is the Huffman code of the input FILE. If the user supplies one with `--code` or
//! `--code-text`, both codes are reported side by side.

use std::io::Write;
use std::path::PathBuf;

use super::code_options::{
    code_options, code_options_for, CANONICAL, CONVENTION_GROUP, MAX_LENGTH, METHOD_GROUP, RADIX,
    VARIANTS_HEADING,
};
use super::given_code::{self, GivenCode};
use super::input_options::{InputReader, BLOCK, PROBLEM_INPUT_GROUP};
use crate::tools::cli::arguments::Arguments;
use crate::tools::cli::command::{Command, CommandStatus};
use crate::tools::cli::flag::{path_value, CustomValue, Flag, IntegerValue, OneOf, Switch};
use crate::tools::coding::stats::Stats;
use crate::tools::console;
use crate::tools::error::{Error, Result};
use crate::tools::print::listing::ListFormat;
use crate::tools::print::stats::StatsReport;
use crate::tools::print::symbol_table::SymbolTable;
use crate::tools::print::Output;
use crate::tools::problem::Problem;

const ALL: Flag<Switch> = Flag::new(
    "--all",
    "add efficiency, redundancy, the Kraft sum and ASCII size",
    Switch,
);

const BY_SYMBOL: Flag<Switch> = Flag::new(
    "--by-symbol",
    "first show each symbol's weight, code and weight x length",
    Switch,
);

const WIDTH: Flag<IntegerValue> = Flag::new(
    "--width",
    "compare with N bits per symbol, and show the bits saved",
    IntegerValue("N", 1..=64),
);

const CODE: Flag<CustomValue<PathBuf>> = Flag::new(
    "--code",
    "compare the code in this file with the optimal code",
    path_value("TABLE"),
);

/// `--code-text` without its usual conflicts. Options such as `--skip-unused` still have an effect
/// here, because the optimal code is built for comparison.
const CODE_TEXT: Flag<CustomValue<Vec<u8>>> = given_code::CODE_TEXT.conflicts_with(&[]);

#[rustfmt::skip]
const FORMAT: Flag<OneOf<ListFormat>> = Flag::new("--format", "how to print the figures", OneOf("FORMAT", &[
    ("plain", "a table (default)", ListFormat::Plain),
    ("json", "one object, with all the figures", ListFormat::Json),
]));

/// `huffman stats`
pub static STATS: Command = Command {
    name: "stats",
    summary: "Count the bits, beside a fixed-length code and the entropy",
    details: include_str!("help/stats.txt"),
    operands: &["[FILE]"],
    options: &[
        PROBLEM_INPUT_GROUP,
        (
            "Output",
            &[&BY_SYMBOL, &ALL, &WIDTH, &CODE, &CODE_TEXT, &FORMAT],
        ),
        CONVENTION_GROUP,
        (VARIANTS_HEADING, &[&CANONICAL, &MAX_LENGTH, &RADIX]),
        METHOD_GROUP,
    ],
    run: stats,
};

fn stats(arguments: &Arguments, out: &mut Output) -> Result<CommandStatus> {
    let reader = given_code::input_reader(arguments)?;
    let given = GivenCode::read(&reader, reader.input.is_lettered())?;
    let (problem, table_rows) = match &given {
        Some(given) => given.read_problem(&reader)?,
        None => (reader.read_problem()?, Vec::new()),
    };
    // The blocks' probabilities are products that have already been rescaled.
    if let (Some(sum), false) = (problem.wrong_probability_sum(), arguments.has(&BLOCK)) {
        let message = format!("the weights look like probabilities, but add up to {sum}; the figures are for their shares of that sum");
        console::report(reader.location().warning(message));
    }
    let options = code_options_for(arguments, &problem);
    let (_, code) = options.solve(&problem)?;
    let best = compute_stats(&reader, &problem, &code.lengths())?;
    let mut report = StatsReport {
        stats: best,
        optimum: None,
        notation: problem.notation,
        radix: options.convention.radix,
        block: arguments.get(&BLOCK),
        shows_saved: arguments.has(&WIDTH),
        ascii_bits: None,
    };
    if let Some(given) = &given {
        let given_lengths =
            Vec::from_iter(table_rows.iter().map(|&row| given.table.code.length(row)));
        report.stats = compute_stats(&reader, &problem, &given_lengths)?;
        report.optimum = Some(best);
    }
    if reader.input.message_kind().is_some() {
        let bits = |symbol| {
            problem
                .weight(symbol)
                .times(8 * problem.alphabet.name(symbol).len())
        };
        report.ascii_bits = Some(problem.symbols().map(bits).sum());
    }
    let mut symbol_table = None;
    if arguments.has(&BY_SYMBOL) {
        let codewords = match &given {
            Some(given) => table_rows
                .iter()
                .map(|&row| given.table.code.codeword(row))
                .collect(),
            None => problem
                .symbols()
                .map(|symbol| code.codeword(symbol))
                .collect(),
        };
        symbol_table = Some(SymbolTable {
            problem: &problem,
            codewords,
            radix: report.radix,
        });
    }
    if arguments.get(&FORMAT) == Some(ListFormat::Json) {
        report.print_json(out, symbol_table.as_ref())?;
        return Ok(CommandStatus::Done);
    }
    if let Some(symbol_table) = symbol_table {
        symbol_table.print_table(out)?;
        writeln!(out)?;
    }
    report.print_table(out, arguments.has(&ALL))?;
    Ok(CommandStatus::Done)
}

/// Computes the statistics of a code with these codeword `lengths`. The fixed-length code that it
/// is compared with has `--width` bits for each symbol, or else as few as possible.
fn compute_stats(reader: &InputReader, problem: &Problem, lengths: &[usize]) -> Result<Stats> {
    let arguments = reader.arguments;
    let radix = code_options(arguments).convention.radix;
    let Some(stats) = Stats::compute(&problem.weights, lengths, radix) else {
        return Err(reader
            .location()
            .error("only weights of zero", "at least one weight above zero"));
    };
    let Some(width) = arguments.get(&WIDTH) else {
        return Ok(stats);
    };
    let length = (width * arguments.get(&BLOCK).unwrap_or(1)) as usize;
    if length < stats.fixed_length {
        return Err(Error::rejected(format!(
            "--width is too small: {} symbols need {} {}s",
            stats.symbols,
            stats.fixed_length,
            radix.digit_noun()
        )));
    }
    Ok(stats.with_fixed_length(length))
}
