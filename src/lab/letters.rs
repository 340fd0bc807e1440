//! The lab's input: the letters A–F, up to the first `Z`.

use std::io::Read;

use super::error::{report, tell, Error};
use super::text::Text;
use super::tree::Symbol;

/// The lab's alphabet.
pub const LETTERS: [char; 6] = ['A', 'B', 'C', 'D', 'E', 'F'];

/// How often each of [`LETTERS`] occurs.
pub type Counts = [u64; LETTERS.len()];

/// A Unix terminal passes on this many bytes of a typed line, and silently drops the rest.
/// The Windows console shows only what it will pass on, so nothing is lost there.
pub const LONGEST_TYPED_LINE: u64 = if cfg!(windows) {
    u32::MAX as u64 // In effect, no limit.
} else if cfg!(target_os = "linux") {
    4095
} else {
    1023
};

// The prompts and warnings that are printed on standard error while the input is read.
pub const PROMPT: &str = "Type letters A-F, then Z and Enter:";
pub const RETYPE: &str = "That line was not counted; earlier lines were. Type it again:";
pub const LONG_LINE: &str = "the terminal cut that long line short; use shorter lines, or a file";
pub const NO_Z: &str = "warning: the input ends without Z; all its letters were counted";
pub const Z_IN_WORD: &str = "warning: this Z ends the input, though it seems to be part of a word";

/// What the input is made of, once white space, commas and semicolons are skipped.
pub enum Token {
    Letter(Symbol),
    LineEnd,
    Z,
    EndOfInput,
}

/// Counts the letters of `input`. `name` identifies the input in warnings. If `is_keyboard` is set,
/// a line that has a typo or was cut short is left uncounted, so that it can be typed again.
pub fn count_letters(input: impl Read, name: &str, is_keyboard: bool) -> Result<Counts, Error> {
    if is_keyboard {
        tell(PROMPT);
    }
    let mut text = Text::new(input);
    let (mut counts, mut before_this_line) = ([0; 6], [0; 6]);
    loop {
        match next_token(&mut text) {
            Ok(Token::Letter(letter)) => counts[letter.index()] += 1,
            Ok(Token::LineEnd) => {
                if is_keyboard && text.position.column > LONGEST_TYPED_LINE {
                    report(name, None, LONG_LINE);
                    tell(RETYPE);
                    counts = before_this_line;
                }
                before_this_line = counts;
            }
            Ok(Token::Z) => {
                // Warn if the Z seems to be inside a word: `A dazed bee` would be read as A, D, A,
                // Z.
                if text.peek().is_some_and(char::is_lowercase) {
                    report(name, Some(text.position), Z_IN_WORD);
                }
                break Ok(counts);
            }
            Ok(Token::EndOfInput) if counts == [0; 6] => {
                break Err(Error::NoLetters(text.position))
            }
            Ok(Token::EndOfInput) => {
                report(name, None, NO_Z);
                break Ok(counts);
            }
            Err(typo @ (Error::Stray(..) | Error::NotText(_))) if is_keyboard => {
                report(name, typo.position(), typo);
                tell(RETYPE);
                counts = before_this_line;
                skip_line(&mut text);
            }
            Err(error) => break Err(error),
        }
    }
}

/// Reads the next token, skipping white space, commas and semicolons. Case does not matter.
pub fn next_token(text: &mut Text<impl Read>) -> Result<Token, Error> {
    while let Some(c) = text.next_char()? {
        let upper = c.to_ascii_uppercase();
        if let Some(index) = LETTERS.iter().position(|&letter| letter == upper) {
            return Ok(Token::Letter(Symbol::at(index)));
        } else if upper == 'Z' {
            return Ok(Token::Z);
        } else if c == '\n' {
            return Ok(Token::LineEnd);
        } else if c == '\0' {
            return Err(Error::NotText(text.position));
        } else if !c.is_whitespace() && c != ',' && c != ';' {
            return Err(Error::Stray(text.position, c));
        }
    }
    Ok(Token::EndOfInput)
}

/// Discards the rest of the line, whatever it holds.
pub fn skip_line(text: &mut Text<impl Read>) {
    while !matches!(text.next_char(), Ok(None | Some('\n')) | Err(Error::Io(_))) {}
}
