//! Advice for input of another kind than was asked for. A kind is named only if it reads.

use super::document::Document;
use super::numbers::list::{read_counted, read_weights};
use super::source::{Source, SAMPLE_SIZE};
use super::table::choose::Columns;
use super::table::weights::read_table;
use super::text::SAVE_AS_UTF8;
use crate::tools::error::{Error, Fault};

/// For an error in reading FILE: if the encoding is to blame, there is one more way out.
pub fn or_as_bytes(error: Error) -> Error {
    match *error.fault {
        Fault::Encoding(..) => error.hint(format!(
            "{SAVE_AS_UTF8}; to code its bytes as they are, use --input bytes"
        )),
        _ => error,
    }
}

/// How to ask for the kind of input that begins with `sample`. Some kind always fits.
pub fn advice_on(mut sample: &[u8]) -> &'static str {
    if sample.starts_with(b"\x1f\x8b") {
        return "this is a gzip file: to unpack it, use huffman decompress";
    } else if sample.len() == SAMPLE_SIZE {
        // Its last word may be cut.
        let end = sample.iter().rposition(|&byte| byte == b'\n');
        sample = &sample[..end.or(sample.iter().rposition(u8::is_ascii)).unwrap_or(0)];
    }
    match Document::read(Source::of_bytes("", sample), "") {
        Ok((document, warnings)) if !document.text.contains('\0') => advice_on_numbers(&document)
            .unwrap_or(match warnings[..] {
                [] => "for text with other characters, use --input text",
                _ => FOR_BINARY,
            }),
        _ => FOR_BINARY,
    }
}

/// The advice for bytes that are no text.
pub const FOR_BINARY: &str = "for a binary file, use --input bytes";

/// How to ask for the kind of list or table that `document` is, if it is one.
pub fn advice_on_numbers(document: &Document) -> Option<&'static str> {
    let has_words = document.text.contains(char::is_alphabetic);
    let table = read_table(document, &Columns::Unset).ok();
    let is_table = table.is_some_and(|(table, warnings)| table.weights.len() > warnings.len());
    if is_table && has_words {
        Some("for symbols with their weights, use --input table")
    } else if read_counted(document).is_ok() {
        Some(
            "for a count and then that many weights, use --input counted; for weights alone, \
             --input weights",
        )
    } else {
        let is_list = read_weights(document).is_ok();
        is_list.then_some("for a list of numbers, use --input weights; if the first is their count, --input counted")
    }
}
