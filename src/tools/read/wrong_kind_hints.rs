//! Hints for input that does not match the chosen `--input`, such as a list of numbers given where
//! the lab's letters were expected. A list or table format is suggested only after checking that
//! the input parses in it.

use super::document::Document;
use super::numbers::list::{read_counted, read_weights};
use super::source::SAMPLE_SIZE;
use super::table::layout::ColumnSelection;
use super::table::weights::read_table;
use super::words::has_repeated_word;
use crate::tools::gzip::member::MAGIC;

/// Returns a hint on how to read the input that begins with `sample`. There is always one, because
/// any input can be read with `--input bytes`.
pub fn hint_for_sample(mut sample: &[u8]) -> &'static str {
    if sample.starts_with(&MAGIC) {
        return "this is a gzip file: to unpack it, use huffman decompress";
    } else if sample.len() == SAMPLE_SIZE {
        // The sample may stop in the middle of a word or a character, so drop its last line. If it
        // has only one line, cut it at the last ASCII byte.
        let end = sample.iter().rposition(|&byte| byte == b'\n');
        sample = &sample[..end.or(sample.iter().rposition(u8::is_ascii)).unwrap_or(0)];
    }
    match Document::decode(String::new(), sample.to_vec()) {
        Ok(document) if !document.text.contains('\0') => hint_for_numbers(&document)
            .unwrap_or("for text with other characters, use --input text"),
        _ => "for a binary file, use --input bytes",
    }
}

/// Returns a hint naming the `--input` for `document`, if it parses as a table or a list of
/// weights.
pub fn hint_for_numbers(document: &Document) -> Option<&'static str> {
    // The table reader is lenient, so require more rows than warnings.
    let is_table = match read_table(document, &ColumnSelection::Unset) {
        Ok((table, warnings)) => table.weights.len() > warnings.len(),
        Err(_) => false,
    };
    if is_table && document.text.contains(char::is_alphabetic) {
        Some("for symbols with their weights, use --input table")
    } else if read_counted(document).is_ok() {
        Some(
            "for a count and then that many weights, use --input counted; for weights alone, \
             --input weights",
        )
    } else if read_weights(document).is_ok() && has_repeated_word(&document.text) {
        Some("for a list of numbers, use --input weights; to count how often each occurs, --input words")
    } else if read_weights(document).is_ok() {
        Some("for a list of numbers, use --input weights; if the first is their count, --input counted")
    } else {
        None
    }
}
