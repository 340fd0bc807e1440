//! `huffman decode`: turns a string of 0s and 1s back into the message.
//!
//! The whole input is decoded before anything is printed, so an error leaves no partial output.

use std::io::Write;

use super::given_code::{self, has_code, GivenCode, ADAPTIVE, CODE, CODE_TEXT};
use super::input_options::{InputReader, COLUMNS, TEXT};
use crate::lab::error::Position;
use crate::lab::letters::LETTERS;
use crate::tools::cli::arguments::Arguments;
use crate::tools::cli::command::{Command, CommandStatus};
use crate::tools::cli::flag::{CustomValue, Flag, OneOf, Switch};
use crate::tools::console::{report, report_warnings};
use crate::tools::error::{Location, Result};
use crate::tools::gzip::member::MAGIC;
use crate::tools::message::adaptive::AdaptiveDecoder;
use crate::tools::message::fixed::FixedDecoder;
use crate::tools::message::{Decoder, PendingDigits};
use crate::tools::phrasing::quote;
use crate::tools::print::Output;
use crate::tools::problem::unit::Unit;
use crate::tools::quoting::quote_argument;
use crate::tools::read::bits::EncodedBits;
use crate::tools::read::input::InputKind;
use crate::tools::read::text::TextReader;

/// `--text`, with a description that suits this command.
const BITS: Flag<CustomValue<Vec<u8>>> = Flag::new(TEXT.name, "read TEXT, not FILE", TEXT.value);

const RAW: Flag<Switch> = Flag::new("--raw", "print no line end after the message", Switch);

/// `--input`, which here describes the decoded message and not FILE.
#[rustfmt::skip]
const EXPECTED_KIND: Flag<OneOf<InputKind>> = Flag::new("--input", "fail unless the decoded message is of this kind", OneOf("KIND", &[
    ("letters", "A-F", InputKind::Letters),
    ("text", "UTF-8", InputKind::Text),
    ("bytes", "anything (default)", InputKind::Bytes),
]));

/// `huffman decode`
pub static DECODE: Command = Command {
    name: "decode",
    summary: "Read a message back from its 0s and 1s",
    details: include_str!("help/decode.txt"),
    operands: &["[FILE]"],
    options: &[(
        "Options",
        &[
            &BITS,
            &CODE,
            &CODE_TEXT,
            &ADAPTIVE,
            &RAW,
            &EXPECTED_KIND,
            &COLUMNS,
        ],
    )],
    run: decode,
};

fn decode(arguments: &Arguments, out: &mut Output) -> Result<CommandStatus> {
    let reader = if has_code(arguments) {
        given_code::input_reader(arguments)?
    } else {
        // With no code on the command line, FILE has the code table followed by the bits.
        InputReader::with_code_table(arguments, arguments.operand_path(0))?
    };
    let message = match read_message(&reader) {
        Err(error) if reader.sample.borrow().starts_with(&MAGIC) => {
            let name = arguments.operand_path(0).unwrap_or("-".into());
            let command = format!("huffman decompress -c {}", quote_argument(name));
            return Err(error.with_hint(format!(
                "this is a gzip file, not 0s and 1s; to unpack it: {command}"
            )));
        }
        read => read?,
    };
    if let Some(kind) = arguments.get(&EXPECTED_KIND) {
        check_kind(reader.location(), kind, &message)?;
    }
    out.write_all(&message)?;
    if !arguments.has(&RAW) {
        writeln!(out)?;
    }
    Ok(CommandStatus::Done)
}

/// Reads the bits and decodes them. The code is adaptive, or comes from `--code` or `--code-text`,
/// or else is the table at the top of FILE.
fn read_message(reader: &InputReader) -> Result<Vec<u8>> {
    let arguments = reader.arguments;
    let fold_case = arguments.get(&EXPECTED_KIND) == Some(InputKind::Letters);
    let given = GivenCode::read(reader, fold_case)?;
    let source = reader.open_source()?;
    if has_code(arguments) {
        source.prompt_for("the bits");
    } else {
        source.prompt_for("the code table, a blank line and the bits");
    }
    let text = TextReader::new(source)?;
    if arguments.has(&ADAPTIVE) {
        decode_bits(EncodedBits::without_table(text), AdaptiveDecoder::new())
    } else if let Some(mut given) = given {
        given.table.replace_spelled_names().iter().for_each(report);
        let decoder = FixedDecoder::new(&given.table.alphabet, &given.table.code);
        decode_bits(EncodedBits::without_table(text), decoder)
            .map_err(|error| given.blame_empty_table(error))
    } else {
        let (table, bits) = report_warnings(EncodedBits::read_with_table(
            text,
            reader.code_table_columns(),
        )?);
        decode_bits(bits, FixedDecoder::new(&table.alphabet, &table.code))
    }
}

/// Decodes all of `bits`. If they match no codeword or end in the middle of one, the error gives
/// the line and column where that codeword starts.
fn decode_bits(mut bits: EncodedBits, mut decoder: impl Decoder) -> Result<Vec<u8>> {
    let mut message = Vec::new();
    let mut run = Vec::new();
    // The bits read since the last complete symbol, and the position of the first of them.
    let mut pending = Vec::new();
    let mut start = Position::START;
    let shown = |digits: &[u8]| quote(&String::from_utf8_lossy(digits));
    while let Some(position) = bits.next_run(&mut run)? {
        let PendingDigits { digits, expected } = decoder.push_digits(&run, &mut message);
        // A new codeword began in this run of bits, so any earlier pending bits have been decoded.
        if digits.start > 0 || pending.is_empty() {
            pending.clear();
            start = position;
            start.column += digits.start as u64;
        }
        pending.extend_from_slice(&run[digits]);
        if let Some(expected) = expected {
            let found = format!("the bits {}", shown(&pending));
            return Err(Location::at(&bits.text.source.name, start).error(found, expected));
        }
    }
    if !pending.is_empty() {
        let found = format!(
            "bits that stop inside a codeword, after {}",
            shown(&pending)
        );
        return Err(Location::at(&bits.text.source.name, start).error(found, "the rest of it"));
    }
    bits.warning.iter().for_each(report);
    Ok(message)
}

/// Checks that the decoded `message` is valid for `kind`: only the letters A-F, or only UTF-8. The
/// error names the first invalid byte.
fn check_kind(location: Location, kind: InputKind, message: &[u8]) -> Result<()> {
    let is_not_letter = |byte: &u8| !LETTERS.contains(&byte.to_ascii_uppercase().into());
    let (invalid_offset, expected) = match (kind, std::str::from_utf8(message)) {
        (InputKind::Letters, _) => (message.iter().position(is_not_letter), "letters A-F"),
        (InputKind::Text, Err(error)) => (Some(error.valid_up_to()), "text"),
        _ => return Ok(()),
    };
    let Some(offset) = invalid_offset else {
        return Ok(());
    };
    let byte = Unit::from(message[offset]).describe();
    let found = format!("{byte} as byte {} of the message", offset + 1);
    let error = location.error(found, expected);
    Err(error.with_hint("without --input, any message is decoded"))
}
