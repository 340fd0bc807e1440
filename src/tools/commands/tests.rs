//! Fuzz tests of the input parsers, run through the commands.
//!
//! Each test corrupts a valid input at random, with a fixed seed. The command must then either
//! print a result or return an input error without printing anything, and must never panic.

use std::ffi::OsString;
use std::fs;
use std::io::BufWriter;

use super::dispatch;
use crate::tools::error::ErrorCause;
use crate::tools::random::Random;

/// The number of corrupted copies tried for each valid input.
const ROUNDS: usize = 400;

/// Fragments that a typo, an editor or a spreadsheet might put into a file, separated by `~`.
const FRAGMENTS: &str = "0~1~9~ ~\n~\n\n~\r~\t~,~;~:~=~|~\"~'~\\~\\x~\\u{~.~/~%~-~e~A~Z~\
                      é~😀~\u{feff}~\0~Total~code~symbol ~weight~99999999999999999999";

/// Returns `good` after one to four random edits. An edit truncates the input, replaces a few bytes
/// with a random one, deletes or duplicates a few bytes, or inserts one of the `FRAGMENTS`.
fn corrupt(random: &mut Random, good: &[u8]) -> Vec<u8> {
    let fragments = Vec::from_iter(FRAGMENTS.split('~'));
    let mut bytes = good.to_vec();
    for _ in 0..=random.below(4) {
        let start = random.below(bytes.len() + 1);
        let end = bytes.len().min(start + random.below(8));
        let (removed, inserted) = match random.below(8) {
            0 => (start..bytes.len(), Vec::new()),
            1 => (start..end, vec![random.next_u64() as u8]),
            2 | 3 => (start..end, Vec::new()),
            4 => (start..start, bytes[start..end].to_vec()),
            _ => (
                start..start,
                fragments[random.below(fragments.len())].into(),
            ),
        };
        bytes.splice(removed, inserted);
    }
    bytes
}

/// Runs the command line `arguments` on corrupted copies of `good`, and asserts that each run
/// either prints a result, or gives an input error and no output. `good` itself must succeed.
///
/// In `arguments`, the word `DAMAGED` stands for the file with the corrupted copy, and
/// `OTHER` for a file that holds `other` unchanged.
fn fuzz(arguments: &str, good: impl AsRef<[u8]>, other: &str) {
    let name = format!(
        "huffman-{}-{:?}",
        std::process::id(),
        std::thread::current().id()
    );
    let folder = std::env::temp_dir().join(name);
    fs::create_dir(&folder).unwrap();
    fs::write(folder.join("OTHER"), other).unwrap();
    let words = arguments.split(' ').map(|word| match word {
        "DAMAGED" | "OTHER" => folder.join(word).into(),
        _ => OsString::from(word),
    });
    let words = Vec::from_iter(words);
    let run = |input: &[u8]| {
        fs::write(folder.join("DAMAGED"), input).unwrap();
        let mut printed = Vec::new();
        let outcome = dispatch(words.clone(), &mut BufWriter::new(&mut printed));
        (outcome, printed)
    };
    run(good.as_ref()).0.unwrap();
    let mut random = Random::new(good.as_ref().len() as u64);
    for _ in 0..ROUNDS {
        let input = corrupt(&mut random, good.as_ref());
        let shown = String::from_utf8_lossy(&input);
        match std::panic::catch_unwind(|| run(&input)) {
            Err(_) => panic!("{arguments} on {shown:?}"),
            Ok((Ok(_), printed)) => assert!(!printed.is_empty(), "{shown:?}"),
            Ok((Err(error), printed)) => {
                assert!(
                    matches!(
                        *error.cause,
                        ErrorCause::Input(..) | ErrorCause::Encoding(..)
                    ),
                    "{error}"
                );
                assert!(printed.is_empty(), "{arguments} on {shown:?}");
            }
        }
    }
    fs::remove_dir_all(folder).unwrap();
}

#[test]
fn letters_and_text() {
    fuzz("DAMAGED", "AAB, cdd;\r\nEFFZ", "");
    fuzz("DAMAGED", b"\xFF\xFEA\0B\0\r\0\n\0Z\0", "");
    fuzz("encode --input text DAMAGED", "\u{feff}é😀 a\r\nb\n", "");
    fuzz("encode --input bytes --adaptive DAMAGED", b"\0\xFFab\n", "");
}

#[test]
fn numbers() {
    fuzz(
        "steps --input weights DAMAGED",
        "[0.15, 0.35, 35%]; 1/8 2e-3",
        "",
    );
    fuzz("stats --input counted DAMAGED", "3\n1, 2.5, 1_234\n", "");
}

#[test]
fn tables() {
    for table in [
        "Table 1\nsymbol;weight\n\"a b\";0,35\n\\n;0,65\nTotal;1\n",
        "| x | A | B | _ |\n|---|---|---|---|\n| p(x) | 1/2 | 1/4 | 1/4 |\n",
        "A=5, B=3\n'c': 2\n",
        "#\tletter\tcount\n1\te\t12 %\n2\tt\t9 %\n",
    ] {
        fuzz("tree --input table DAMAGED", table, "");
    }
}

#[test]
fn code_tables_and_bits() {
    fuzz("decode DAMAGED", "\\x20 00\n0 01\né 1\n\n0001 1\n", "");
    fuzz(
        "decode --adaptive DAMAGED",
        "110000111010100110011000101",
        "",
    );
    fuzz(
        "decode --code DAMAGED OTHER",
        "symbol A B C\nweight 2 1 1\ncode 0 10 11\n",
        "01011",
    );
    fuzz("stats --code DAMAGED OTHER", "A:0\nB:10\nC:11\n", "ABCZ");
}

#[test]
fn answers() {
    for answer in [
        "A 4\nC 1\nB 2\nA 0\nB 11\nC 10\n",
        "0\n11\n10\n",
        "a: 00\nb: 1\nc: 01\n",
        "1, 00, 011",
    ] {
        fuzz("check --input weights DAMAGED OTHER", answer, "4 2 1");
    }
    fuzz("check DAMAGED OTHER", "A 1\nB 01\nC 00\n", "AAAABBCZ");
}
