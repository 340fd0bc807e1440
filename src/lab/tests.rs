//! Tests of what the numbered cases in `testcases/` cannot check: keyboard input, input that
//! arrives one byte at a time, and that the code is optimal.

use std::io::{self, Read};

use super::letters::{count_letters, Counts};
use super::tree::{Tree, Weight};

/// Hands over one byte at a time, as a slow pipe may.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

/// The counts, or else the error with its line and column.
fn read(bytes: &[u8], is_keyboard: bool) -> Result<Counts, String> {
    count_letters(Trickle(bytes), "input", is_keyboard).map_err(|error| {
        let at = error.position().unwrap();
        format!("{}:{}: {error}", at.line, at.column)
    })
}

/// The least cost of any binary tree: every pair is tried at every merge.
fn least_cost(weights: &[u128]) -> u128 {
    let pairs = (0..weights.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    let costs = pairs.map(|(first, second)| {
        let mut rest = weights.to_vec();
        rest[first] += rest.remove(second);
        rest[first] + least_cost(&rest)
    });
    costs.min().unwrap_or(0)
}

#[test]
fn every_code_is_prefix_free_and_as_cheap_as_any() {
    // Every way to give six letters the counts 0, 1 and 3, which is rich in ties.
    for number in 0..3usize.pow(6) {
        let counts = [1, 3, 9, 27, 81, 243].map(|power| [0, 1, 3][number / power % 3]);
        let leaves = Tree::build(&counts.map(Weight)).leaves_with_codes();
        let mut cost = 0;
        for (letter, code) in &leaves {
            let beginning_so = leaves.iter().filter(|(_, other)| other.starts_with(code));
            assert_eq!(beginning_so.count(), 1, "{counts:?}");
            cost += counts[letter.index()] * code.len() as u128;
        }
        assert_eq!(cost, least_cost(&counts), "{counts:?}");
    }
}

#[test]
fn at_a_keyboard_a_typo_costs_only_its_line() {
    let typed = b"AAB\nCCXDZ\nE\xE9\nE\xE9E\ncdZ\n";
    assert_eq!(read(typed, true), Ok([2, 1, 1, 1, 0, 0]));
}

#[test]
fn utf16_is_read_in_either_byte_order() {
    for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        let saved = |text: &str| -> Vec<u8> { text.encode_utf16().flat_map(to_bytes).collect() };
        let good = read(&saved("\u{feff}AB\r\ncZ😀"), false);
        assert_eq!(good, Ok([1, 1, 1, 0, 0, 0]));
        let bad = read(&saved("\u{feff}A\r\n😀"), false).unwrap_err();
        assert!(bad.starts_with("2:1: found '😀' (U+1F600)"), "{bad}");
    }
}

#[test]
fn each_error_has_its_line_and_column() {
    for (input, start) in [
        (&b"AB\r\nCD\rE\n F?"[..], "4:3: found '?'"),
        ("\u{feff}A\u{a0}В".as_bytes(), "1:3: found 'В' (U+0412)"),
        (b"A\x1b", r"1:2: found '\u{1b}'"),
        (b"AB\xA0CZ", "1:3: found other bytes"),
        (b"A\0B\0Z\0", "1:2: found other bytes"),
        (b"\xFFAZ", "1:1: found other bytes"),
        (b"\xFF\xFEA\0B", "1:2: found other bytes"),
        (b" \n", "2:1: found no letters"),
    ] {
        let error = read(input, false).unwrap_err();
        assert!(error.starts_with(start), "{error}");
    }
}
