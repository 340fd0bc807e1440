//! The lab's input: the letters A–F, up to the first `Z`.

use super::console;
use super::error::{Error, Fault, Place, Position, Result, Warning};
use super::source::Source;
use super::spelling::{describe, latin_twin};
use super::text::Text;
use super::weights::Symbol;

/// The lab's alphabet.
pub const LETTERS: [char; 6] = ['A', 'B', 'C', 'D', 'E', 'F'];

/// How often each of [`LETTERS`] occurs.
pub type Counts = [u64; LETTERS.len()];

/// Where a caller can join in the reading. Each step does nothing unless it is overridden.
pub trait Assistant {
    /// Is shown each letter that the reader counts.
    fn note(&mut self, _letter: Symbol, _at: Position) -> Result<()> {
        Ok(())
    }

    /// May count the next letters of a file itself, and move the text past them.
    fn count_ahead(&mut self, _text: &mut Text, _counts: &mut Counts) -> Result<()> {
        Ok(())
    }

    /// May add advice to the error for a character that does not belong, just read from the text.
    fn advise(&self, error: Error, _stray: char, _text: &Text) -> Error {
        error
    }
}

/// The reader on its own.
pub struct Unassisted;

impl Assistant for Unassisted {}

/// What a character means to the lab.
#[derive(Clone, Copy, PartialEq)]
enum Token {
    Letter(Symbol),
    Skipped,
    LineEnd,
    Z,
    EndOfInput,
}

/// Counts the letters of `source`, and says if they may not have ended where that was meant.
pub fn read_letters(
    source: Source,
    assistant: &mut impl Assistant,
) -> Result<(Counts, Option<Warning>)> {
    source.prompt("Type letters A-F, then Z and Enter:");
    let mut reader = Reader {
        text: Text::new(source)?,
        counts: Counts::default(),
        assistant,
    };
    let warning = match reader.read()? {
        Token::Z => reader.z_inside_a_word(),
        _ => Some(reader.missing_z()?),
    };
    Ok((reader.counts, warning))
}

struct Reader<'a, A> {
    text: Text,
    counts: Counts,
    assistant: &'a mut A,
}

impl<A: Assistant> Reader<'_, A> {
    /// Counts up to `Z` or the end of the input, and says which it was.
    fn read(&mut self) -> Result<Token> {
        match self.text.source.is_terminal {
            true => self.read_keyboard(),
            false => self.read_file(),
        }
    }

    fn read_file(&mut self) -> Result<Token> {
        loop {
            self.assistant
                .count_ahead(&mut self.text, &mut self.counts)?;
            match self.next_token()? {
                Token::Letter(letter) => self.count(letter, self.text.last)?,
                Token::Skipped | Token::LineEnd => {}
                ending @ (Token::Z | Token::EndOfInput) => return Ok(ending),
            }
        }
    }

    /// A line is counted only once it is known to be good, so a typo costs just that line.
    fn read_keyboard(&mut self) -> Result<Token> {
        let mut line = Vec::new();
        loop {
            match self.next_token() {
                Ok(Token::Letter(letter)) => line.push((letter, self.text.last)),
                Ok(Token::Skipped) => {}
                Ok(stop) => {
                    for (letter, at) in line.drain(..) {
                        self.count(letter, at)?;
                    }
                    if stop != Token::LineEnd {
                        return Ok(stop);
                    }
                }
                Err(typo) if matches!(*typo.fault, Fault::Input { .. }) => {
                    console::report(typo);
                    console::show(
                        "That line was not counted; earlier lines were. Type it again:\n",
                    );
                    line.clear();
                    self.text.skip_line()?;
                }
                Err(failure) => return Err(failure),
            }
        }
    }

    fn count(&mut self, letter: Symbol, at: Position) -> Result<()> {
        self.counts[letter.index()] += 1;
        self.assistant.note(letter, at)
    }

    fn next_token(&mut self) -> Result<Token> {
        let Some(c) = self.text.next_char()? else {
            return Ok(Token::EndOfInput);
        };
        match c.to_ascii_uppercase() {
            letter @ 'A'..='F' => Ok(Token::Letter(Symbol::at(letter as usize - 'A' as usize))),
            'Z' => Ok(Token::Z),
            '\n' => Ok(Token::LineEnd),
            ',' | ';' => Ok(Token::Skipped),
            _ if c.is_whitespace() => Ok(Token::Skipped),
            _ => Err(self.stray(c)),
        }
    }

    fn stray(&self, c: char) -> Error {
        let place = self.text.place();
        let error = place.error(describe(c), "a letter A-F, or Z to end");
        match latin_twin(c) {
            Some(twin) => error.hint(format!(
                "it only looks like the Latin letter {twin}; type that letter afresh"
            )),
            None => self.assistant.advise(error, c, &self.text),
        }
    }

    /// Other text, such as `A dazed bee`, can pass for letters and a `Z`.
    fn z_inside_a_word(&self) -> Option<Warning> {
        let next = String::from_utf8_lossy(self.text.at_hand())
            .chars()
            .next()?;
        let message = "this Z ends the input, though it seems to be part of a word";
        next.is_lowercase()
            .then(|| self.text.place().warning(message))
    }

    fn missing_z(&self) -> Result<Warning> {
        if self.counts == Counts::default() {
            return Err(self
                .text
                .place()
                .error("no letters", "letters A-F and then Z"));
        }
        let input = Place::whole(&self.text.source.name);
        Ok(input.warning("the input ends without Z; all its letters were counted"))
    }
}
