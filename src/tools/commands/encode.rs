//! `huffman encode`: writes a message as 0s and 1s.
//!
//! The code is adaptive (`--adaptive`), or supplied by the user (`--code`, `--code-text`), or else
//! built from the message's own frequencies and printed above the bits. The whole input is read
//! before anything is printed, so an error in it leaves no partial output.

use std::io::{self, Write};

use super::code_options::{
    code_options, code_options_for, CANONICAL, CONVENTION_GROUP, METHOD_GROUP, VARIANTS_HEADING,
};
use super::freqs_and_codes::{COLON, PLAIN};
use super::given_code::{self, has_code, GivenCode, ADAPTIVE, CODE, CODE_TEXT};
use super::input_options::MESSAGE_INPUT_GROUP;
use crate::tools::cli::arguments::Arguments;
use crate::tools::cli::command::{Command, CommandStatus};
use crate::tools::cli::flag::{Flag, OneOf};
use crate::tools::coding::code::Code;
use crate::tools::coding::convention::Radix;
use crate::tools::error::{Error, Result};
use crate::tools::message::adaptive::AdaptiveEncoder;
use crate::tools::message::fixed::FixedEncoder;
use crate::tools::print::listing::{print_codes, ListFormat};
use crate::tools::print::Output;
use crate::tools::read::message::Message;

#[rustfmt::skip]
const FORMAT: Flag<OneOf<ListFormat>> = Flag::new("--format", "how to print the table", OneOf("FORMAT", &[
    PLAIN,
    COLON,
    ("bare", "no table, only the bits", ListFormat::Bare),
]));

/// `huffman encode`
pub static ENCODE: Command = Command {
    name: "encode",
    summary: "Write a message as 0s and 1s",
    details: include_str!("help/encode.txt"),
    operands: &["[FILE]"],
    options: &[
        MESSAGE_INPUT_GROUP,
        ("Output", &[&CODE, &CODE_TEXT, &ADAPTIVE, &FORMAT]),
        CONVENTION_GROUP,
        (VARIANTS_HEADING, &[&CANONICAL]),
        METHOD_GROUP,
    ],
    run: encode,
};

fn encode(arguments: &Arguments, out: &mut Output) -> Result<CommandStatus> {
    let reader = given_code::input_reader(arguments)?;
    let kind = reader.input.message_kind();
    let kind = kind.expect("--input offers only messages here");
    let format = arguments.get(&FORMAT);
    if matches!(format, Some(ListFormat::Plain | ListFormat::Colon)) && has_code(arguments) {
        return Err(Error::rejected(
            "--code and --adaptive print only bits, so --format can only be bare",
        ));
    }
    let given = GivenCode::read(&reader, reader.input.is_lettered())?;
    let message = match &given {
        Some(given) => given.read_message(&reader, kind)?,
        None => reader.read_message(kind)?,
    };

    if arguments.has(&ADAPTIVE) {
        let mut encoder = AdaptiveEncoder::new();
        for unit in message.units() {
            out.write_all(encoder.encode(unit))?;
        }
    } else if let Some(given) = given {
        print_bits(out, &message, &given.encoder)?;
    } else {
        let problem = code_options(arguments).prune(message.to_problem());
        // An empty message has no tree, and keeps this code of zero symbols.
        let mut code = Code::with_empty_codewords(0, Radix::BINARY);
        if !problem.weights.is_empty() {
            (_, code) = code_options_for(arguments, &problem).solve(&problem)?;
        }
        if format != Some(ListFormat::Bare) {
            print_codes(out, &problem.alphabet, &code, format.unwrap_or_default())?;
            writeln!(out)?;
        }
        let names = problem
            .symbols()
            .map(|symbol| (problem.alphabet.name(symbol), symbol));
        print_bits(out, &message, &FixedEncoder::new(names, &code))?;
    }
    writeln!(out)?;
    Ok(CommandStatus::Done)
}

/// Prints the codewords of `message`. Panics if `encoder` has no codeword for one of its symbols.
fn print_bits(out: &mut Output, message: &Message, encoder: &FixedEncoder) -> io::Result<()> {
    let codeword = |unit| encoder.codeword(unit).expect("checked or counted");
    let mut units = message.units();
    units.try_for_each(|unit| out.write_all(codeword(unit).as_bytes()))
}
