//! The lab's input: the letters A–F, up to the first `Z`.

use super::guess::advice;
use super::source::Source;
use super::tally::{tally, BLOCK};
use super::text::Text;
use crate::console;
use crate::error::{Fault, Position, Result};
use crate::problem::alphabet::Alphabet;
use crate::problem::escape::describe;
use crate::problem::Problem;

/// The lab's alphabet.
pub const LETTERS: [char; 6] = ['A', 'B', 'C', 'D', 'E', 'F'];

/// How often each of [`LETTERS`] occurs.
pub type Counts = [u64; LETTERS.len()];

/// Linux hands over at most this many characters of a typed line, and drops the rest.
const TERMINAL_LINE_LIMIT: u64 = 4095;

/// What a character means to the lab.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Token {
    Letter(char),
    Skipped,
    LineEnd,
    Z,
    EndOfInput,
}

/// Counts the letters of `source`. All six are in the result, used or not.
pub fn read_letters(source: Source) -> Result<Problem> {
    let mut counts = Counts::default();
    if source.is_terminal {
        for_each_letter(source, |letter, _| {
            count(&mut counts, letter);
            Ok(())
        })?;
    } else {
        let mut text = Text::new(source)?;
        let ending = count_in_bulk(&mut text, &mut counts)?;
        check_ending(&text, ending, counts != Counts::default())?;
    }
    Ok(Problem::from_counts(Alphabet::Lettered, &counts))
}

/// Hands each letter of `source` to `take`, in upper case and with its position.
pub fn for_each_letter(
    source: Source,
    mut take: impl FnMut(char, Position) -> Result<()>,
) -> Result<()> {
    let is_terminal = source.is_terminal;
    if is_terminal {
        console::show("Type letters A-F, then Z and Enter:\n");
    }
    let mut text = Text::new(source)?;
    let mut any_letter = false;
    let mut take = |letter, position| {
        any_letter = true;
        take(letter, position)
    };
    let ending = loop {
        let stop = match is_terminal {
            true => read_typed_line(&mut text, &mut take)?,
            false => read_line(&mut text, &mut take)?,
        };
        if stop != Token::LineEnd {
            break stop;
        }
    };
    check_ending(&text, ending, any_letter)
}

#[inline]
fn next_token(text: &mut Text) -> Result<Token> {
    let Some(c) = text.next_char()? else {
        return Ok(Token::EndOfInput);
    };
    match c.to_ascii_uppercase() {
        letter @ 'A'..='F' => Ok(Token::Letter(letter)),
        'Z' => Ok(Token::Z),
        '\n' => Ok(Token::LineEnd),
        ',' | ';' => Ok(Token::Skipped),
        _ if c.is_whitespace() => Ok(Token::Skipped),
        _ => {
            let error = text.place().error(describe(c), "a letter A-F, or Z to end");
            Err(error.hint(advice(c, text.sample())))
        }
    }
}

fn count(counts: &mut Counts, letter: char) {
    counts[letter as usize - 'A' as usize] += 1;
}

/// Counts up to `Z` or the end of the input, and says which it was. The fast loop takes
/// whole blocks of plain input; whatever it stops at is read a character at a time.
fn count_in_bulk(text: &mut Text, counts: &mut Counts) -> Result<Token> {
    loop {
        let plain = tally(text.fill(1)?, counts);
        text.skip_ascii(plain.length, plain.line_ends);
        if plain.length > 0 {
            continue;
        }
        for _ in 0..BLOCK {
            match next_token(text)? {
                Token::Letter(letter) => count(counts, letter),
                Token::Skipped | Token::LineEnd => {}
                ending @ (Token::Z | Token::EndOfInput) => return Ok(ending),
            }
        }
    }
}

/// Reads to the end of the line, or of the letters, and says which it was.
fn read_line(text: &mut Text, mut take: impl FnMut(char, Position) -> Result<()>) -> Result<Token> {
    loop {
        match next_token(text)? {
            Token::Letter(letter) => take(letter, text.position())?,
            Token::Skipped => {}
            stop => return Ok(stop),
        }
    }
}

/// Like [`read_line`], but a typo costs only its own line.
fn read_typed_line(
    text: &mut Text,
    mut take: impl FnMut(char, Position) -> Result<()>,
) -> Result<Token> {
    let mut line = Vec::new();
    let outcome = read_line(text, |letter, position| {
        line.push((letter, position));
        Ok(())
    });
    match outcome {
        Ok(stop) => {
            if stop == Token::LineEnd && text.position().column > TERMINAL_LINE_LIMIT {
                console::warn(
                    text.place(),
                    "the terminal may have cut this line; use a file",
                );
            }
            line.into_iter()
                .try_for_each(|(letter, position)| take(letter, position))?;
            Ok(stop)
        }
        Err(typo) if matches!(typo.fault(), Fault::Input { .. }) => {
            console::report(typo);
            console::show("That line was not counted; earlier lines were. Type it again:\n");
            text.skip_line()?;
            Ok(Token::LineEnd)
        }
        Err(failure) => Err(failure),
    }
}

fn check_ending(text: &Text, ending: Token, any_letter: bool) -> Result<()> {
    if ending == Token::EndOfInput {
        if !any_letter {
            return Err(text.place().error("no letters", "letters A-F and then Z"));
        }
        console::warn(
            text.name(),
            "the input ends without Z; all its letters were counted",
        );
    }
    Ok(())
}

#[cfg(test)]
#[path = "tests/letters.rs"]
mod tests;
