//! Tests of symbol names and their escapes.

use super::alphabet::Alphabet;
use super::escape::{escape, unescape};
use crate::lab::tree::Symbol;
use crate::tools::phrasing::is_invisible;

#[test]
fn lettered_names_run_like_spreadsheet_columns() {
    let label = |index| Alphabet::Lettered.label(Symbol::at(index));
    let labels = [0, 25, 26, 27, 701, 702, 16_383].map(label);
    assert_eq!(labels, ["A", "Z", "AA", "AB", "ZZ", "AAA", "XFD"]);
}

#[test]
fn escapes_are_spelled_as_documented() {
    for (name, label) in [
        (&b"\n"[..], r"\n"),
        (b" ", r"\x20"),
        (b"\\", r"\\"),
        (b"\xff", r"\xff"),
        (b":", ":"),
        (b"a:", r"a\x3a"),
        (b"'a'", r"'a\x27"),
        (b"New York", r"New\x20York"),
        ("é\u{a0}".as_bytes(), r"é\u{a0}"),
    ] {
        assert_eq!(escape(name), label);
        assert_eq!(unescape(label), name);
    }
}

#[test]
fn every_character_and_byte_reads_back() {
    let characters = ('\0'..=char::MAX).map(|c| c.to_string().into_bytes());
    for name in characters.chain((0..=255).map(|byte| vec![byte])) {
        let label = escape(&name);
        assert!(!label.contains(is_invisible));
        assert_eq!(unescape(&label), name);
    }
}

#[test]
fn a_stray_backslash_is_itself() {
    for label in [r"\", r"\q", r"\xg1", r"\x+1", r"\xé", r"\u{d800}", r"\u{}"] {
        assert_eq!(unescape(label), label.as_bytes());
    }
}
