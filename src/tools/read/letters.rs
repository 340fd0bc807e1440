//! Reads the lab's input: the letters A to F, ended by Z.
//!
//! For speed, the leading plain input (letters, ASCII separators and line ends) is counted in bulk
//! by `letter_chunks.rs`. The lab's own tokeniser reads everything from the first other byte on, so
//! the tools accept and reject the same input as the lab does. This file adds hints to its errors.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek};
use std::path::Path;

use super::detect::hint_for_sample;
use super::letter_chunks::{LetterChunk, SEGMENT_SIZE};
use super::source::{display_name, named_file, Sample, Source};
use super::text::{encoding_error, BUFFER_SIZE, UTF8_BOM};
use crate::lab::error::{Error as LabError, Position};
use crate::lab::letters::{
    next_token, skip_line, Token, LONGEST_TYPED_LINE, LONG_LINE, NO_Z, PROMPT, RETYPE, Z_IN_WORD,
};
use crate::lab::text::Text as LabText;
use crate::lab::tree::Symbol;
use crate::tools::console;
use crate::tools::error::{Error, ErrorCause, Location, Result, Warning, WithWarnings};
use crate::tools::gzip::member::MAGIC;
use crate::tools::phrasing::latin_lookalike;
use crate::tools::problem::alphabet::Alphabet;
use crate::tools::problem::Problem;
use crate::tools::system::files::open_if_large;

/// Opens `path` like [`Source::open`]. For a regular file large enough to count with several
/// threads, also returns a second handle, which shares its file offset with the source.
pub fn open_for_counting(path: Option<&Path>) -> Result<(Source, Option<File>)> {
    let file = open_if_large(named_file(path), io::stdin(), 2 * SEGMENT_SIZE);
    match file.as_ref().and_then(|file| file.try_clone().ok()) {
        Some(duplicate) => Ok((
            Source::new(display_name(path), /* is_terminal */ false, duplicate),
            file,
        )),
        None => Ok((Source::open(path)?, None)),
    }
}

/// Counts the letters of `source`. Uses several threads if given `file`, the second handle from
/// [`open_for_counting`].
pub fn count_letters(mut source: Source, file: Option<File>) -> Result<WithWarnings<Problem>> {
    let reader = LetterReader::for_source(&mut source);
    let mut counted = LetterChunk::default();
    let mut input = BufReader::with_capacity(BUFFER_SIZE, &mut source);
    let mut has_begun = false;
    if !reader.is_terminal {
        has_begun = count_plain_prefix(&mut input, file, &mut counted)
            .map_err(|cause| Error::io(&reader.name, cause))?;
    }
    // The lab's reader guesses the encoding from the first bytes that it sees. If part of the input
    // has already been counted, we insert a UTF-8 byte-order mark so that the rest is read as UTF-8.
    let mut rest = LabText::new(if has_begun { UTF8_BOM } else { b"" }.chain(input));
    // That reader keeps the position of the last character read, which is one column before the
    // end of the counted text.
    rest.position = counted.extent.end();
    rest.position.column -= 1;
    let has_letters = !counted.first_seen.is_empty();
    let warnings = reader.read(rest, has_letters, |letter, _| {
        counted.add(letter);
        Ok(())
    })?;
    let problem = Problem::from_counts(Alphabet::Lettered, &counted.counts, counted.first_seen);
    Ok((problem, warnings))
}

/// Counts the plain prefix of `input` into `counted`, and returns whether any bytes were consumed.
/// A UTF-8 byte-order mark at the start is consumed too.
fn count_plain_prefix(
    input: &mut impl BufRead,
    mut file: Option<File>,
    counted: &mut LetterChunk,
) -> io::Result<bool> {
    let has_bom = input.fill_buf()?.starts_with(UTF8_BOM);
    if has_bom {
        input.consume(UTF8_BOM.len());
    }
    loop {
        let bytes = input.fill_buf()?;
        let plain = counted.extend(bytes);
        let buffered = bytes.len();
        input.consume(plain);
        if plain == 0 || plain < buffered {
            return Ok(has_bom || counted.extent.length > 0);
        }
        // The whole buffer was plain. Count onwards in parallel, then seek past what was counted.
        if let Some(mut file) = file.take() {
            let offset = file.stream_position()?;
            let more = LetterChunk::count_file(&file, offset);
            file.seek(io::SeekFrom::Start(offset + more.extent.length))?;
            counted.append(more);
        }
    }
}

/// Calls `visit` with each letter of `source` and its position, and returns any warnings.
pub fn for_each_letter(
    mut source: Source,
    visit: impl FnMut(Symbol, Position) -> Result<()>,
) -> Result<Vec<Warning>> {
    LetterReader::for_source(&mut source).read(
        LabText::new(source),
        /* has_letters */ false,
        visit,
    )
}

/// Runs the lab's tokeniser, and adds hints to its errors. The fields are copied from the
/// [`Source`], because the tokeniser takes ownership of that.
struct LetterReader {
    name: String,
    is_terminal: bool,
    sample: Sample,
}

impl LetterReader {
    fn for_source(source: &mut Source) -> Self {
        source.retypes_cut_lines = true;
        Self {
            name: source.name.clone(),
            is_terminal: source.is_terminal,
            sample: source.sample.clone(),
        }
    }

    /// Calls `visit` with each letter of `text`, up to a Z or the end of the input. `has_letters`
    /// says whether some were already counted in bulk. At a terminal, a line that has a typo or was
    /// cut short is discarded, and the user is asked to type it again.
    fn read(
        &self,
        mut text: LabText<impl Read>,
        mut has_letters: bool,
        mut visit: impl FnMut(Symbol, Position) -> Result<()>,
    ) -> Result<Vec<Warning>> {
        if self.is_terminal {
            console::show(&format!("{PROMPT}\n"));
        }
        // The letters of a typed line are held back until the whole line is known to be valid.
        let mut held = Vec::new();
        loop {
            let token = match next_token(&mut text) {
                Ok(token) => token,
                Err(typo @ (LabError::Stray(..) | LabError::NotText(_))) if self.is_terminal => {
                    console::report(self.convert_error(typo));
                    console::show(&format!("{RETYPE}\n"));
                    held.clear();
                    skip_line(&mut text);
                    continue;
                }
                Err(error) => return Err(self.convert_error(error)),
            };
            if matches!(token, Token::LineEnd)
                && self.is_terminal
                && text.position.column > LONGEST_TYPED_LINE
            {
                console::report(format!("{}: {LONG_LINE}\n{RETYPE}", self.name));
                held.clear();
            } else if let Token::Letter(letter) = token {
                held.push((letter, text.position));
                if self.is_terminal {
                    continue;
                }
            }
            for (letter, position) in held.drain(..) {
                has_letters = true;
                visit(letter, position)?;
            }
            match token {
                Token::Letter(_) | Token::LineEnd => {}
                Token::Z if text.peek().is_some_and(char::is_lowercase) => {
                    let location = Location::at(&self.name, text.position);
                    return Ok(vec![lab_warning(location, Z_IN_WORD)]);
                }
                Token::Z => return Ok(Vec::new()),
                Token::EndOfInput if has_letters => {
                    return Ok(vec![lab_warning(Location::whole(&self.name), NO_Z)])
                }
                Token::EndOfInput => {
                    return Err(self.convert_error(LabError::NoLetters(text.position)))
                }
            }
        }
    }

    /// Converts an error of the lab's reader, adding the location and a hint about the likely
    /// cause.
    fn convert_error(&self, error: LabError) -> Error {
        let sample = self.sample.borrow();
        let location = Location::at(&self.name, error.position().unwrap_or(Position::START));
        let lab_error = Error::from(ErrorCause::Input(location.clone(), error.to_string()));
        match error {
            LabError::Io(cause) => Error::io(&self.name, cause),
            LabError::NoLetters(_) => lab_error,
            LabError::NotText(_) if !sample.starts_with(&MAGIC) => encoding_error(location),
            LabError::NotText(_) => lab_error.with_hint(hint_for_sample(&sample)),
            LabError::Stray(_, stray) => match latin_lookalike(stray) {
                Some(letter) => lab_error.with_hint(format!(
                    "it only looks like the Latin letter {letter}; type that letter afresh"
                )),
                // At a keyboard, a wrong character is just a typo and needs no hint, unless digits
                // or spaces suggest another kind of input.
                None if self.is_terminal && !stray.is_ascii_digit() && !sample.contains(&b' ') => {
                    lab_error
                }
                None => lab_error.with_hint(hint_for_sample(&sample)),
            },
        }
    }
}

/// Builds a warning from one of the lab's messages, which already begin with `warning: `.
fn lab_warning(location: Location, message: &str) -> Warning {
    let message = message.to_owned();
    Warning {
        location,
        message,
        hint: None,
    }
}
