//! Advice for input of another kind than was asked for. A kind is named only if it reads.

use super::document::Document;
use super::numbers::list::{read_counted, read_weights};
use super::source::{Source, SAMPLE_SIZE};
use super::table::layout::ColumnSelection;
use super::table::weights::read_table;
use crate::tools::gzip::member::MAGIC;

/// How to ask for the kind of input that begins with `sample`. Some kind always fits.
pub fn advice_on(mut sample: &[u8]) -> &'static str {
    if sample.starts_with(&MAGIC) {
        return "this is a gzip file: to unpack it, use huffman decompress";
    } else if sample.len() == SAMPLE_SIZE {
        // Its last word may be cut.
        let end = sample.iter().rposition(|&byte| byte == b'\n');
        sample = &sample[..end.or(sample.iter().rposition(u8::is_ascii)).unwrap_or(0)];
    }
    let Ok((document, warnings)) = Document::read(Source::of_bytes("", sample), "") else {
        return FOR_BINARY;
    };
    if document.text.contains('\0') {
        return FOR_BINARY;
    }
    match advice_on_numbers(&document) {
        Some(advice) => advice,
        None if warnings.is_empty() => "for text with other characters, use --input text",
        None => FOR_BINARY,
    }
}

/// The advice for bytes that are no text.
pub const FOR_BINARY: &str = "for a binary file, use --input bytes";

/// How to ask for the kind of list or table that `document` is, if it is one.
pub fn advice_on_numbers(document: &Document) -> Option<&'static str> {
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
    } else if read_weights(document).is_ok() {
        Some("for a list of numbers, use --input weights; if the first is their count, --input counted")
    } else {
        None
    }
}
