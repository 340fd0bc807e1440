//! Works out what an input holds, by trying the readers on it. This chooses the reader when there is no
//! `--input`, and supplies the hint when the chosen one fails.

use std::io::Read;

use super::document::Document;
use super::kind::InputKind::{self, Counted, Table, Weights, Words};
use super::numbers::list::{read_counted, read_weights};
use super::numbers::number::is_number;
use super::source::SAMPLE_SIZE;
use super::table::codes::read_code_table;
use super::table::layout::ColumnSelection;
use super::table::weights::read_table;
use super::tokens::{has_digit, Tokens};
use crate::lab::letters::{next_token, Token};
use crate::lab::text::Text;
use crate::tools::gzip::member::MAGIC;

/// How many words are examined to see how much of a text is numbers.
const SAMPLE_WORDS: usize = 1000;

/// What a text with numbers in it turns out to be.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    /// It is of this kind, and of no other.
    Clear(InputKind),
    /// It can be read as both of these kinds.
    Either([InputKind; 2]),
    /// It is a table, but its values look like codewords.
    LooksLikeCodes,
    /// It is nearest to this kind, whose reader gives an error.
    Faulty(InputKind),
}

/// Returns how to read `document` as two or more weights, or `None` if it is nothing like that.
pub fn detect_numbers(document: &Document) -> Option<Reading> {
    let text = &document.text;
    let tokens = text
        .lines()
        .flat_map(|line| Tokens::new(line, /* commas_join */ false));
    let words = Vec::from_iter(tokens.filter(|token| !token.is_mark()).take(SAMPLE_WORDS));
    let numbers = words.iter().filter(|word| is_number(word.text)).count();
    if !text.contains(char::is_numeric) {
        return None;
    }
    let table_rows = || {
        read_table(document, &ColumnSelection::Unset)
            .ok()
            .map(|(table, _)| table.weights.len())
    };
    let reading = match read_weights(document) {
        Ok((list, _)) if list.weights.len() > 1 => {
            let mut weights = list.weights.clone();
            weights.sort_unstable();
            let has_repeats = weights.windows(2).any(|two| two[0] == two[1]);
            // Numbers may name the symbols, down the page or above a row of probabilities.
            let lines = text.lines().filter(|line| has_digit(line)).count();
            let may_be_table = weights.len() == 2 * lines
                || (lines == 2 && !text.lines().next()?.contains('.') && list.notation.scale > 1);
            if read_counted(document).is_ok() {
                Reading::Either([Weights, Counted])
            } else if numbers < words.len() && table_rows() > Some(1) {
                Reading::Clear(Table)
            } else if may_be_table && table_rows() > Some(1) {
                Reading::Either([Weights, Table])
            } else if has_repeats && list.notation.scale == 1 {
                Reading::Either([Weights, Words])
            } else {
                Reading::Clear(Weights)
            }
        }
        _ => match table_rows() {
            // Two weights of 0 and 1 are too few to look like a code.
            Some(3..) if read_code_table(document, &ColumnSelection::Unset).is_ok() => {
                Reading::LooksLikeCodes
            }
            Some(2..) => Reading::Clear(Table),
            // In prose, fewer than a third of the words are numbers. Several lines leave room for a
            // header.
            _ if numbers < 2 || (2 + text.lines().take(3).count()) * numbers < words.len() => {
                return None
            }
            _ if numbers == words.len() => Reading::Faulty(Weights),
            _ => Reading::Faulty(Table),
        },
    };
    Some(reading)
}

/// Reads the lab's letters from `text`. Returns whether there were any, and the `Z` or the end of the
/// input that follows them. Returns `None` at any other character.
pub fn skip_letters(text: &mut Text<impl Read>) -> Option<(bool, Token)> {
    let mut has_letters = false;
    loop {
        match next_token(text).ok()? {
            Token::Letter(_) => has_letters = true,
            Token::LineEnd => {}
            end => return Some((has_letters, end)),
        }
    }
}

/// Returns a hint that names the `--input` for `document`, if it is a table or a list of weights.
pub fn hint_for_numbers(document: &Document) -> Option<String> {
    let advice = |kind: InputKind| {
        format!(
            "to read it as {}, use --input {}",
            kind.description(),
            kind.name()
        )
    };
    match detect_numbers(document)? {
        Reading::Clear(kind) => Some(advice(kind)),
        Reading::Either(kinds) => Some(kinds.map(advice).join("; ")),
        Reading::LooksLikeCodes | Reading::Faulty(_) => None,
    }
}

/// Returns a hint on how to read the input that begins with `sample`. There is always one, because
/// any input can be read with `--input bytes`.
pub fn hint_for_sample(mut sample: &[u8]) -> String {
    if sample.len() == SAMPLE_SIZE {
        // The sample may stop in the middle of a row, so drop its last line.
        sample = &sample[..sample
            .iter()
            .rposition(|&byte| byte == b'\n')
            .unwrap_or(SAMPLE_SIZE)];
    }
    match Document::from_bytes(sample) {
        _ if sample.starts_with(&MAGIC) => {
            "this is a gzip file: to unpack it, use huffman decompress".to_owned()
        }
        Ok(document) if !document.text.contains('\0') => hint_for_numbers(&document)
            .unwrap_or("for text with other characters, use --input text".to_owned()),
        _ => "for a binary file, use --input bytes".to_owned(),
    }
}
