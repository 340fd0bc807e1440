//! Bare numbers, with or without their count in front.

use super::number::{is_digits, is_grouped, parse_number, NumberFault};
use super::points::check_points;
use super::scale::ScaledWeights;
use crate::lab::error::Result;
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::problem::alphabet::Alphabet;
use crate::tools::problem::escape::quote;
use crate::tools::problem::Problem;
use crate::tools::read::document::Document;

/// Numbers split by white space, commas or semicolons. The symbols are named A, B, C…
pub fn read_weights(document: &Document) -> Result<crate::tools::read::Noted<Problem>> {
    let weights = read_numbers(document, &document.text)?;
    if weights.count() == 0 {
        return Err(document.ends_early("no weights", "numbers such as 15 11 5"));
    }
    Ok((
        weights.into_problem(Alphabet::Lettered),
        document.notes.take(),
    ))
}

/// N, and then exactly N numbers.
pub fn read_counted(document: &Document) -> Result<crate::tools::read::Noted<Problem>> {
    let expected = format!("the number of weights, from 1 to {MAX_SYMBOLS}");
    let text = document.text.trim_start_matches(|c| is_gap(c) || c == ',');
    if text.is_empty() {
        return Err(document.ends_early("nothing", expected));
    }
    let (first, rest) = text.split_at(text.find(|c| is_gap(c) || c == ',').unwrap_or(text.len()));
    let hint = "if the first number is a weight too, use --input weights";
    let Ok(count @ 1..=MAX_SYMBOLS) = first.parse() else {
        return Err(document.unexpected(first, expected).hint(hint));
    };
    let weights = read_numbers(document, rest)?;
    if weights.count() != count {
        let found = format!("the count {count}");
        let expected = format!("{}, the number of weights that follow it", weights.count());
        return Err(document.place_of(first).error(found, expected).hint(hint));
    }
    Ok((
        weights.into_problem(Alphabet::Lettered),
        document.notes.take(),
    ))
}

/// Brackets are let through, so that a list can be pasted from a program.
fn is_gap(c: char) -> bool {
    c.is_whitespace() || matches!(c, ';' | '[' | ']' | '{' | '}' | '"')
}

fn read_numbers(document: &Document, text: &str) -> Result<ScaledWeights> {
    let words = || {
        text.split(is_gap)
            .map(|word| word.trim_matches(','))
            .filter(|word| !word.is_empty())
    };
    let is_only_word = words().nth(1).is_none();
    let mut weights = ScaledWeights::new();
    let mut push = |number: &str| {
        weights
            .push(document, number)
            .map_err(|error| match parse_number(number) {
                Err(NumberFault::Malformed) => {
                    error.hint("for symbols with their weights, use --input table")
                }
                _ => error,
            })
    };
    for word in words() {
        if !word.bytes().any(|byte| byte == b',') {
            push(word)?;
        } else if could_be_one_number(word, is_only_word) {
            let found = format!("the ambiguous {}", quote(word));
            let error = document
                .place_of(word)
                .error(found, "clearly one number, or several");
            return Err(error
                .hint("write 1000 or 0.35 for one number; put a space after a comma between two"));
        } else {
            word.split(',')
                .filter(|number| !number.is_empty())
                .try_for_each(&mut push)?;
        }
    }
    check_points(document, words().flat_map(|word| word.split(',')))?;
    Ok(weights)
}

/// `1,2,3` is three numbers. But `0,35` or `1,500` may be one where other marks split
/// the list, and so may `1,000` anywhere, since nobody writes a weight as `000`.
fn could_be_one_number(word: &str, is_only_word: bool) -> bool {
    let is_padded = |piece: &str| piece.starts_with('0') && piece.get(..2).is_some_and(is_digits);
    let has_reading = is_grouped(word, ',') || parse_number(word) != Err(NumberFault::Malformed);
    word.split(',').skip(1).any(is_padded) || (has_reading && !is_only_word)
}
