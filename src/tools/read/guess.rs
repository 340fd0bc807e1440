//! Advice for input that is not the lab's: what was it meant to be?

use crate::lab::error::Error;
use crate::lab::text::{is_line_end, Text, SAVE_AS_UTF8};

/// For an error in reading FILE: if the encoding is to blame, there is one more way out.
pub fn or_as_bytes(error: Error) -> Error {
    match error.hint.as_deref() == Some(SAVE_AS_UTF8) {
        true => error.hint(format!(
            "{SAVE_AS_UTF8}; to code its bytes as they are, use --input bytes"
        )),
        false => error,
    }
}

/// Adds advice to the `error` for `stray`, which has just been read from `text`.
pub fn advise(error: Error, stray: char, text: &Text) -> Error {
    let rest = text.at_hand();
    if stray == '\x1f' && rest.starts_with(b"\x8b") {
        return error.hint("this is a gzip file: to unpack it, use huffman decompress");
    }
    // The letters before the stray are gone; one stands in for them.
    let letter = if text.last.column > 1 { "A " } else { "" };
    let sample = [format!("{letter}{stray}").as_bytes(), rest].concat();
    let is_one_word = !rest
        .iter()
        .any(|&byte| !is_line_end(byte) && is_gap(byte.into()));
    match text.source.is_terminal && is_one_word && !stray.is_ascii_digit() {
        // At a keyboard that is a slip of the finger, and needs no advice.
        true => error,
        false => error.hint(advice(&sample)),
    }
}

/// The kind of input that `sample` is a piece of, and how to ask for it.
fn advice(sample: &[u8]) -> String {
    if sample.contains(&0) {
        return "for a binary file, use --input bytes".to_owned();
    }
    let sample = String::from_utf8_lossy(sample);
    let words = |text| Vec::from_iter(str::split(text, is_gap).filter(|word| !word.is_empty()));
    let all = words(&sample);
    let numbers = all.iter().filter(|word| is_number(word)).count();
    let lines = || sample.lines().map(words).filter(|line| !line.is_empty());
    let rows = lines().filter(|line| line.last().is_some_and(|word| is_number(word)));

    let advice = if numbers < all.len() || numbers == 0 {
        let is_table =
            numbers > 0 && (3 * numbers >= all.len() || rows.count() >= 2.max(lines().count() / 2));
        match is_table {
            true => "for symbols with their weights, use --input table",
            false => "for text with other characters, use --input text",
        }
    } else if all[0].parse() == Ok(all.len() - 1) {
        "for a count and then that many weights, use --input counted; for weights alone, \
         --input weights"
    } else {
        "for a list of numbers, use --input weights; if the first is their count, --input counted"
    };
    advice.to_owned()
}

fn is_gap(c: char) -> bool {
    c.is_whitespace() || ",;:=|\"\u{feff}".contains(c)
}

fn is_number(word: &str) -> bool {
    let digits = word.trim_start_matches(['.', '-']);
    digits.starts_with(|c: char| c.is_ascii_digit())
        && digits
            .chars()
            .all(|c| c.is_ascii_digit() || "./%e-".contains(c))
}
