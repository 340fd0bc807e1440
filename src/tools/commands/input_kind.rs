//! Chooses how to read a command's input when there is no `--input`. An input that can be read in two
//! ways is an error, which gives the command for each.

use std::io::Read;
use std::path::Path;

use super::ignore::{find_separators, with_ignored};
use crate::lab::letters::Token;
use crate::lab::text::Text;
use crate::tools::cli::arguments::CommandLine;
use crate::tools::error::{Error, Location, Result};
use crate::tools::read::detect::{detect_numbers, skip_letters, Reading};
use crate::tools::read::document::{Document, MAX_BYTES};
use crate::tools::read::input::InputKind;
use crate::tools::read::source::{Source, SAMPLE_SIZE};

/// Returns the kind of the `text` of `--text`, which was given in the command `line`.
pub fn kind_of_text(text: &[u8], line: &CommandLine) -> Result<InputKind> {
    let document = Document::decode("<text>".to_owned(), text.to_vec())?;
    let text = &document.text;
    if is_lab_input(text) {
        return Ok(InputKind::Letters);
    } else if let Some(reading) = detect_numbers(&document) {
        return require_one_reading(reading, &document.name, line);
    }
    let other = if Path::new(text).is_file() {
        let mut with_file = line.clone().without_option("--text");
        with_file.operands.push(text.into());
        format!("to read the file of that name: {with_file}")
    } else if let Some(separators) = find_separators(text) {
        format!(
            "to leave out what stands between the symbols: {}",
            with_ignored(line, separators)
        )
    } else {
        return Ok(InputKind::Text);
    };
    Err(ambiguity_error(
        &document.name,
        [other, command_for(InputKind::Text, line)],
    ))
}

/// Returns the kind of the file `source`, which can then be read from its start. A file that fits no
/// kind is taken for weights or a table if it has many numbers, and otherwise for letters. That
/// reader reports the error.
pub fn kind_of_file(source: &mut Source, line: &CommandLine) -> Result<InputKind> {
    if source.is_terminal {
        return Ok(InputKind::Letters);
    }
    let is_letters = starts_with_letters(source);
    source.rewind();
    if is_letters {
        return Ok(InputKind::Letters);
    }
    // A binary file, or one that starts with no number, is not worth reading to its end.
    let mut bytes = Vec::new();
    let mut reading = None;
    let name = source.name.clone();
    let io_error = |cause| Error::io(&name, cause);
    source
        .take(SAMPLE_SIZE as u64)
        .read_to_end(&mut bytes)
        .map_err(io_error)?;
    let start = Document::from_bytes(&bytes)?.text;
    if start.contains(char::is_numeric) && !start.contains('\0') {
        source
            .take(MAX_BYTES as u64)
            .read_to_end(&mut bytes)
            .map_err(io_error)?;
        reading = detect_numbers(&Document::decode(name.clone(), bytes.clone())?);
    }
    source.sample.replace(bytes);
    source.rewind();
    reading.map_or(Ok(InputKind::Letters), |reading| {
        require_one_reading(reading, &name, line)
    })
}

/// Checks whether all of `text` is the lab's input: one or more letters A to F, and then a `Z`.
pub fn is_lab_input(text: &str) -> bool {
    let mut text = Text::new(text.trim_end().as_bytes());
    matches!(skip_letters(&mut text), Some((true, Token::Z))) && text.peek().is_none()
}

/// Checks whether `source` starts as the lab's letters do. It reads no further than a `Z`, and no more
/// than the source's sample holds.
///
/// A `Z` is not taken for the end if a number or the rest of a word has already been read after it,
/// as in `Z 5` and `Zeichen;Anzahl`.
fn starts_with_letters(source: &mut Source) -> bool {
    let sample = source.sample.clone();
    let mut text = Text::new(source.take(SAMPLE_SIZE as u64));
    match skip_letters(&mut text) {
        Some((has_letters, Token::Z)) => {
            !text.peek().is_some_and(char::is_lowercase)
                && (has_letters || !sample.borrow().iter().any(u8::is_ascii_digit))
        }
        end => end.is_some(),
    }
}

/// Returns the kind for the `reading` of the input called `name`, unless that is in doubt.
fn require_one_reading(reading: Reading, name: &str, line: &CommandLine) -> Result<InputKind> {
    match reading {
        Reading::Clear(kind) | Reading::Faulty(kind) => Ok(kind),
        Reading::Either(kinds) => Err(ambiguity_error(
            name,
            kinds.map(|kind| command_for(kind, line)),
        )),
        Reading::LooksLikeCodes => {
            let error = Location::whole(name).error("values that look like codewords", "weights");
            let mut error = error.with_hint(command_for(InputKind::Table, line));
            if line.command == "check" && line.operands.len() == 2 {
                let mut swapped = line.clone();
                swapped.operands.reverse();
                error.second_hint = error
                    .hint
                    .replace(format!("the file with the codes comes first: {swapped}"));
            }
            Err(error)
        }
    }
}

/// Gives the command `line` that reads its input as `kind`.
pub fn command_for(kind: InputKind, line: &CommandLine) -> String {
    format!(
        "to read it as {}: {}",
        kind.description(),
        line.clone().with_option("--input", kind.name())
    )
}

fn ambiguity_error(name: &str, [first, second]: [String; 2]) -> Error {
    let mut error =
        Error::rejected(format!("{name}: this can be read in two ways")).with_hint(first);
    error.second_hint = Some(second);
    error
}

/// For a command that always takes `--text` as a text: returns the command that reads `text` as what
/// it seems to be, if that is something else. With `needs_message`, only a kind that can be
/// encoded is suggested, and so not weights or a table.
pub fn other_reading(text: &[u8], line: &CommandLine, needs_message: bool) -> Option<String> {
    match kind_of_text(text, line) {
        Ok(InputKind::Text) => None,
        Ok(kind) if needs_message && kind.message_kind().is_none() => None,
        Ok(kind) => Some(command_for(kind, line)),
        Err(_) if needs_message && detect_numbers(&Document::from_bytes(text).ok()?).is_some() => {
            None
        }
        Err(error) => error.hint,
    }
}
