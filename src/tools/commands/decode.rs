//! `decode`. It reads all of its input before it prints anything.

use std::io::Write;

use super::given_code::{self, ADAPTIVE, CODE};
use super::reading::{noted, Reading, COLUMNS, TEXT};
use crate::lab::error::Position;
use crate::lab::letters::LETTERS;
use crate::tools::cli::command::{Command, Outcome};
use crate::tools::cli::flag::{Arguments, Flag, OneOf, Other, Switch};
use crate::tools::console;
use crate::tools::error::{Place, Result};
use crate::tools::message::adaptive::AdaptiveDecoder;
use crate::tools::message::fixed::FixedDecoder;
use crate::tools::message::{Decoder, Leftover};
use crate::tools::print::Output;
use crate::tools::problem::unit::Unit;
use crate::tools::read::bits::Bits;
use crate::tools::read::input::Input;
use crate::tools::read::source::name_of;
use crate::tools::read::table::codes::CodeTable;
use crate::tools::read::text::Text;
use crate::tools::spelling::{command_line, quote};

const BITS: Flag<Other<Vec<u8>>> = Flag::new(TEXT.name, "read TEXT, not FILE", TEXT.value);

const RAW: Flag<Switch> = Flag::new("--raw", "print no line end after the message", Switch);

#[rustfmt::skip]
const EXPECTED: Flag<OneOf<Input>> = Flag::new("--input", "refuse a message that is not of this kind", OneOf("KIND", &[
    ("letters", "A-F", Input::Letters),
    ("text", "UTF-8", Input::Text),
    ("bytes", "anything (default)", Input::Bytes),
]));

/// `huffman decode`
pub static DECODE: Command = Command {
    name: "decode",
    summary: "Read a message back from its 0s and 1s",
    details: include_str!("help/decode.txt"),
    operands: &["[FILE]"],
    options: &[(
        "Options",
        &[&BITS, &CODE, &ADAPTIVE, &RAW, &EXPECTED, &COLUMNS],
    )],
    run: decode,
};

fn decode(arguments: &Arguments, out: &mut Output) -> Result<Outcome> {
    let reading = if arguments.has(&ADAPTIVE) {
        given_code::reading(arguments)?
    } else {
        Reading::beside_codes(arguments, arguments.path(0))?
    };
    let message = read_message(arguments, &reading).map_err(|error| {
        let file = reading.file.as_ref().map(|file| file.to_string_lossy());
        let cure = command_line(["decompress".into(), "-c".into()].into_iter().chain(file));
        if reading.sample.borrow().starts_with(b"\x1f\x8b") {
            error.hint(format!(
                "this is a gzip file, not 0s and 1s; to unpack it: {cure}"
            ))
        } else {
            error
        }
    })?;
    if let Some(kind) = arguments.get(&EXPECTED) {
        check_kind(reading.place(), kind, &message)?;
    }
    out.write_all(&message)?;
    if !arguments.has(&RAW) {
        writeln!(out)?;
    }
    Ok(Outcome::Done)
}

fn read_message(arguments: &Arguments, reading: &Reading) -> Result<Vec<u8>> {
    let (expected, path) = (arguments.get(&EXPECTED), arguments.get(&CODE));
    let mut given = path
        .as_ref()
        .map(|path| reading.code_table(path))
        .transpose()?;
    if expected == Some(Input::Letters) {
        given = given.map(CodeTable::in_upper_case);
    }
    let (source, is_adaptive) = (reading.source()?, arguments.has(&ADAPTIVE));
    source.prompt_for(match is_adaptive || given.is_some() {
        true => "the bits",
        false => "the code table, a blank line and the bits",
    });
    let text = Text::new(source)?;
    if is_adaptive {
        return decode_bits(Bits::bare(text), AdaptiveDecoder::new());
    }
    let (table, bits) = match given {
        Some(table) => (noted(table.for_message()), Bits::bare(text)),
        None => noted(Bits::under_table(text, reading.second_columns())?),
    };
    let decoded = decode_bits(bits, FixedDecoder::new(&table.alphabet, &table.code));
    let is_empty = path.is_some() && table.code.symbols().next().is_none();
    decoded.map_err(|error| {
        if is_empty {
            given_code::no_codes(&name_of(path.as_deref()))
        } else {
            error
        }
    })
}

fn decode_bits(mut bits: Bits, mut decoder: impl Decoder) -> Result<Vec<u8>> {
    let (mut message, mut run) = (Vec::new(), Vec::new());
    // The bits since the last symbol, and where they began.
    let (mut pending, mut start) = (Vec::new(), Position::START);
    let shown = |digits: &[u8]| quote(&String::from_utf8_lossy(digits));
    while let Some(position) = bits.next_run(&mut run)? {
        let Leftover { digits, expected } = decoder.take_all(&run, &mut message);
        if digits.start > 0 || pending.is_empty() {
            pending.clear();
            start = Position {
                column: position.column + digits.start as u64,
                ..position
            };
        }
        pending.extend_from_slice(&run[digits]);
        if let Some(expected) = expected {
            return Err(Place::at(&bits.text.source.name, start)
                .error(format!("the bits {}", shown(&pending)), expected));
        }
    }
    if !pending.is_empty() {
        let found = format!(
            "bits that stop inside a codeword, after {}",
            shown(&pending)
        );
        return Err(Place::at(&bits.text.source.name, start).error(found, "the rest of it"));
    }
    console::warn(&bits.warning);
    Ok(message)
}

fn check_kind(place: Place, kind: Input, message: &[u8]) -> Result<()> {
    let is_letter = |byte: &u8| LETTERS.contains(&byte.to_ascii_uppercase().into());
    let (good, expected) = match kind {
        Input::Letters => (
            message.iter().copied().take_while(is_letter).count(),
            "letters A-F",
        ),
        Input::Text => (
            std::str::from_utf8(message).map_or_else(|fault| fault.valid_up_to(), str::len),
            "text",
        ),
        _ => return Ok(()),
    };
    let Some(&byte) = message.get(good) else {
        return Ok(());
    };
    let found = format!(
        "{} as byte {} of the message",
        Unit::from(byte).describe(),
        good + 1
    );
    Err(place
        .error(found, expected)
        .hint("without --input, any message is decoded"))
}
