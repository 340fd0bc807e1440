//! `encode` and `decode`. Both read all of their input before they print anything.

use std::io::Write;

use super::request::{Input, Request};
use super::Outcome;
use crate::error::{Error, Place, Position, Result};
use crate::message::adaptive::{AdaptiveDecoder, AdaptiveEncoder};
use crate::message::fixed::{FixedDecoder, FixedEncoder};
use crate::message::{Decoder, Leftover};
use crate::print::listing::{print_codes, Format};
use crate::print::Output;
use crate::problem::escape::quote;
use crate::problem::unit::Unit;
use crate::read::bits::{next_run, read_leading_table};
use crate::read::letters::LETTERS;
use crate::read::message::{Message, MessageKind};
use crate::read::source::name_of;
use crate::read::table::codes::CodeTable;
use crate::read::text::Text;

/// `huffman encode`
pub fn encode(request: &Request, out: &mut Output) -> Result<Outcome> {
    let input = request.input.unwrap_or_default();
    let kind = input
        .message_kind()
        .expect("--input offers only messages here");
    let prints_table = matches!(request.format, Some(Format::Plain | Format::Colon));
    if prints_table && (request.adaptive || request.table.is_some()) {
        return Err(Error::refused(
            "--code and --adaptive print only bits, so --format can only be bare",
        ));
    }
    if request.adaptive {
        let message = Message::read(kind, request.source()?, |_, _| Ok(()))?;
        let mut encoder = AdaptiveEncoder::new();
        message
            .units()
            .try_for_each(|unit| out.write_all(encoder.encode(unit)))?;
    } else {
        let (message, encoder) = match request.code_table(Some(input))? {
            Some(CodeTable { alphabet, code }) => {
                let encoder = FixedEncoder::new(&alphabet, &code);
                let check = |unit, position| require_codeword(request, &encoder, unit, position);
                (Message::read(kind, request.source()?, check)?, encoder)
            }
            None => {
                let message = Message::read(kind, request.source()?, |_, _| Ok(()))?;
                let problem = request.pruned(message.problem());
                let code = request.code(&problem)?;
                if request.format != Some(Format::Bare) {
                    print_codes(
                        out,
                        &problem.alphabet,
                        &code,
                        request.format.unwrap_or_default(),
                    )?;
                    writeln!(out)?;
                }
                (message, FixedEncoder::new(&problem.alphabet, &code))
            }
        };
        let codeword = |unit| encoder.codeword(unit).expect("checked or counted above");
        message
            .units()
            .try_for_each(|unit| out.write_all(codeword(unit).as_bytes()))?;
    }
    writeln!(out)?;
    Ok(Outcome::Done)
}

/// An error, unless `--code` has a codeword for the `unit` at `position` in FILE.
pub fn require_codeword(
    request: &Request,
    encoder: &FixedEncoder,
    unit: Unit,
    position: Position,
) -> Result<()> {
    if encoder.codeword(unit).is_some() {
        return Ok(());
    }
    let place = Place::at(&name_of(request.file.as_deref()), position);
    Err(request.no_codeword(place, unit.describe()))
}

/// `huffman decode`
pub fn decode(request: &Request, out: &mut Output) -> Result<Outcome> {
    let given = request.code_table(request.input)?;
    let source = request.source()?;
    source.prompt_for(match request.adaptive || given.is_some() {
        true => "the bits",
        false => "the code table, a blank line and the bits",
    });
    let mut text = Text::new(source)?;
    let message = if request.adaptive {
        decode_bits(&mut text, AdaptiveDecoder::new())?
    } else {
        let table = given.map_or_else(|| read_leading_table(&mut text), Ok)?;
        decode_bits(&mut text, FixedDecoder::new(&table.alphabet, &table.code))?
    };
    if let Some(kind) = request.input.and_then(Input::message_kind) {
        check_kind(request, kind, &message)?;
    }
    out.write_all(&message)?;
    if !request.raw {
        writeln!(out)?;
    }
    Ok(Outcome::Done)
}

fn decode_bits(text: &mut Text, mut decoder: impl Decoder) -> Result<Vec<u8>> {
    let (mut message, mut run) = (Vec::new(), Vec::new());
    // The bits since the last symbol, and where they began.
    let (mut pending, mut start) = (Vec::new(), Position::START);
    let shown = |bits: &[u8]| quote(&String::from_utf8_lossy(bits));
    while let Some(position) = next_run(text, &mut run)? {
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
            return Err(Place::at(text.name(), start)
                .error(format!("the bits {}", shown(&pending)), expected));
        }
    }
    if !pending.is_empty() {
        let found = format!(
            "bits that stop inside a codeword, after {}",
            shown(&pending)
        );
        return Err(Place::at(text.name(), start).error(found, "the rest of it"));
    }
    Ok(message)
}

fn check_kind(request: &Request, kind: MessageKind, message: &[u8]) -> Result<()> {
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
    Err(request
        .place()
        .error(found, expected)
        .hint("without --input, any message is decoded"))
}
