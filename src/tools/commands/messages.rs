//! `encode` and `decode`. Both read all of their input before they print anything.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::coding::{Coding, BUILDING, CANONICAL, CONVENTION, OWN_CODE, VARIANTS};
use super::lists::{COLON, PLAIN};
use super::reading::{noted, Reading, ANY_MESSAGE, COLUMNS};
use crate::lab::console;
use crate::lab::error::{Error, Place, Position, Result};
use crate::lab::letters::LETTERS;
use crate::lab::source::name_of;
use crate::lab::text::Text;
use crate::tools::cli::command::{Command, Outcome};
use crate::tools::cli::flag::{path, Arguments, Flag, OneOf, Other, Switch};
use crate::tools::message::adaptive::{AdaptiveDecoder, AdaptiveEncoder};
use crate::tools::message::fixed::{FixedDecoder, FixedEncoder};
use crate::tools::message::{Decoder, Leftover};
use crate::tools::print::listing::{print_codes, Format};
use crate::tools::print::Output;
use crate::tools::problem::escape::quote;
use crate::tools::problem::unit::Unit;
use crate::tools::read::bits::Bits;
use crate::tools::read::guess::or_as_bytes;
use crate::tools::read::message::{Message, MessageKind};
use crate::tools::read::table::codes::CodeTable;

const CODE: Flag<Other<PathBuf>> =
    Flag::new("--code", "use the code in this file", path("TABLE")).excluding(OWN_CODE);

const ADAPTIVE: Flag<Switch> = Flag::new(
    "--adaptive",
    "use dynamic Huffman coding, with no table",
    Switch,
)
.excluding(OWN_CODE);

const FORMAT: Flag<OneOf<Format>> = Flag::new(
    "--format",
    "how to print the table",
    OneOf(
        "FORMAT",
        &[
            PLAIN,
            COLON,
            ("bare", "no table, only the bits", Format::Bare),
        ],
    ),
);

const RAW: Flag<Switch> = Flag::new("--raw", "print no line end after the message", Switch);

const EXPECTED: Flag<OneOf<MessageKind>> = Flag::new(
    "--input",
    "refuse a message that is not of this kind",
    OneOf(
        "KIND",
        &[
            ("letters", "A-F", MessageKind::Letters),
            ("text", "UTF-8", MessageKind::Text),
            ("bytes", "anything (default)", MessageKind::Bytes),
        ],
    ),
);

/// `huffman encode`
pub static ENCODE: Command = Command {
    name: "encode",
    summary: "Write a message as 0s and 1s",
    details: include_str!("help/encode.txt"),
    operands: &["[FILE]"],
    options: &[
        ANY_MESSAGE,
        ("Output", &[&CODE, &ADAPTIVE, &FORMAT]),
        CONVENTION,
        (VARIANTS, &[&CANONICAL]),
        BUILDING,
    ],
    run: encode,
};

/// `huffman decode`
pub static DECODE: Command = Command {
    name: "decode",
    summary: "Read a message back from its 0s and 1s",
    details: include_str!("help/decode.txt"),
    operands: &["[FILE]"],
    options: &[("Options", &[&CODE, &ADAPTIVE, &RAW, &EXPECTED, &COLUMNS])],
    run: decode,
};

/// The table of `--code`, for the symbols of FILE.
pub struct GivenCode {
    /// The table.
    pub table: CodeTable,
    encoder: FixedEncoder,
    table_name: String,
    file_name: String,
}

impl GivenCode {
    /// Reads the table at `path`.
    pub fn read(reading: &Reading, path: &Path) -> Result<Self> {
        let mut table = reading.code_table(path)?;
        if reading.input.is_lettered() {
            table = table.in_upper_case();
        }
        Ok(Self {
            encoder: FixedEncoder::new(table.names(), &table.code),
            table,
            table_name: name_of(Some(path)),
            file_name: name_of(reading.file.as_deref()),
        })
    }

    /// An error, unless there is a codeword for the `unit` at `position` in FILE.
    pub fn require(&self, unit: Unit, position: Position) -> Result<()> {
        match self.encoder.codeword(unit) {
            Some(_) => Ok(()),
            None => Err(self.lacks(Place::at(&self.file_name, position), unit.describe())),
        }
    }

    /// The error for a `symbol` at `place` that has no codeword.
    pub fn lacks(&self, place: Place, symbol: String) -> Error {
        place.error(
            symbol,
            format!("a symbol that has a code in {}", self.table_name),
        )
    }
}

/// The path of `--code`, which leaves no room for `--adaptive`.
fn table_path(arguments: &Arguments) -> Result<Option<PathBuf>> {
    match arguments.has(&CODE) && arguments.has(&ADAPTIVE) {
        true => Err(Error::refused("--adaptive cannot be used with --code")),
        false => Ok(arguments.get(&CODE)),
    }
}

fn encode(arguments: &Arguments, out: &mut Output) -> Result<Outcome> {
    let reading = Reading::from(arguments, 0, arguments.has(&CODE))?;
    let path = table_path(arguments)?;
    let kind = reading.input.message_kind();
    let kind = kind.expect("--input offers only messages here");
    let (format, is_adaptive) = (arguments.get(&FORMAT), arguments.has(&ADAPTIVE));
    if matches!(format, Some(Format::Plain | Format::Colon)) && (is_adaptive || path.is_some()) {
        return Err(Error::refused(
            "--code and --adaptive print only bits, so --format can only be bare",
        ));
    }
    let given = path.map(|it| GivenCode::read(&reading, &it)).transpose()?;
    let check = |unit, at| given.iter().try_for_each(|code| code.require(unit, at));
    let message = noted(Message::read(kind, reading.source()?, check).map_err(or_as_bytes)?);

    if is_adaptive {
        let mut encoder = AdaptiveEncoder::new();
        for unit in message.units() {
            out.write_all(encoder.encode(unit))?;
        }
    } else if let Some(given) = given {
        print_bits(out, &message, &given.encoder)?;
    } else {
        let problem = reading.pruned(message.problem());
        let code = Coding::from(arguments).code(&problem)?;
        if format != Some(Format::Bare) {
            print_codes(out, &problem.alphabet, &code, format.unwrap_or_default())?;
            writeln!(out)?;
        }
        let names = problem.symbols().map(|it| (problem.alphabet.name(it), it));
        print_bits(out, &message, &FixedEncoder::new(names, &code))?;
    }
    writeln!(out)?;
    Ok(Outcome::Done)
}

/// `encoder` has a codeword for all of `message`.
fn print_bits(out: &mut Output, message: &Message, encoder: &FixedEncoder) -> Result<()> {
    let codeword = |unit| encoder.codeword(unit).expect("checked or counted");
    let mut units = message.units();
    Ok(units.try_for_each(|unit| out.write_all(codeword(unit).as_bytes()))?)
}

fn decode(arguments: &Arguments, out: &mut Output) -> Result<Outcome> {
    let reading = Reading::from(arguments, 0, !arguments.has(&ADAPTIVE))?;
    let (expected, path) = (arguments.get(&EXPECTED), table_path(arguments)?);
    let mut given = path.map(|path| reading.code_table(&path)).transpose()?;
    if expected == Some(MessageKind::Letters) {
        given = given.map(CodeTable::in_upper_case);
    }
    let (source, is_adaptive) = (reading.source()?, arguments.has(&ADAPTIVE));
    source.prompt_for(match is_adaptive || given.is_some() {
        true => "the bits",
        false => "the code table, a blank line and the bits",
    });
    let text = Text::new(source)?;
    let message = if is_adaptive {
        decode_bits(Bits::bare(text), AdaptiveDecoder::new())?
    } else {
        let (table, bits) = match given {
            Some(table) => (noted(table.for_message()), Bits::bare(text)),
            None => noted(Bits::under_table(text, reading.second_columns())?),
        };
        decode_bits(bits, FixedDecoder::new(&table.alphabet, &table.code))?
    };
    if let Some(kind) = expected {
        check_kind(reading.place(), kind, &message)?;
    }
    out.write_all(&message)?;
    if !arguments.has(&RAW) {
        writeln!(out)?;
    }
    Ok(Outcome::Done)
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
    console::warn(bits.warning);
    Ok(message)
}

fn check_kind(place: Place, kind: MessageKind, message: &[u8]) -> Result<()> {
    let is_letter = |byte: &u8| LETTERS.contains(&byte.to_ascii_uppercase().into());
    let (good, expected) = match kind {
        MessageKind::Letters => (
            message.iter().copied().take_while(is_letter).count(),
            "letters A-F",
        ),
        MessageKind::Text => (
            std::str::from_utf8(message).map_or_else(|fault| fault.valid_up_to(), str::len),
            "text",
        ),
        MessageKind::Bytes => return Ok(()),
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
