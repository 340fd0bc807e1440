//! Checks that the bulk counters agree with simple character-by-character reading, wherever the
//! boundary of a block, a read or a thread's segment falls.

use std::fs::File;
use std::io::{self, Cursor, Read};

use super::letter_chunks::SEGMENT_SIZE;
use super::letter_counter::{count_blocks, count_blocks_portable, BLOCK_SIZE};
use super::letters::{count_letters, open_for_counting};
use super::message::{count_text, Message, MessageKind};
use super::source::Source;
use crate::lab::letters::Counts;
use crate::lab::tree::Symbol;
use crate::tools::random::Random;

/// A reader that returns at most the given number of bytes from each read.
struct ShortReads(Cursor<Vec<u8>>, usize);

impl Read for ShortReads {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(self.1);
        self.0.read(&mut buffer[..length])
    }
}

/// Returns a source that delivers at most `piece` bytes at a time, as a pipe may.
pub fn in_pieces(bytes: &[u8], piece: usize) -> Source {
    Source::new(
        "input",
        false,
        ShortReads(Cursor::new(bytes.to_vec()), piece),
    )
}

/// The letter counts and their order of first appearance, or the `LINE:COLUMN` of an error.
type Outcome = Result<(Counts, Vec<Symbol>), String>;

/// Computes the expected outcome for `input` with a simple, independent implementation.
fn oracle(input: &str) -> Outcome {
    let (mut counts, mut seen) = (Counts::default(), Vec::new());
    let unix = input.replace("\r\n", "\n").replace('\r', "\n");
    for (line, row) in (1..).zip(unix.split('\n')) {
        for (column, c) in (1..).zip(row.chars()) {
            match c {
                'A'..='F' | 'a'..='f' => {
                    let index = c.to_ascii_uppercase() as usize - 'A' as usize;
                    if counts[index] == 0 {
                        seen.push(Symbol::at(index));
                    }
                    counts[index] += 1;
                }
                'Z' | 'z' => return Ok((counts, seen)),
                ' ' | '\t' | ',' | ';' | '\u{c}' | '\u{a0}' => {}
                _ => return Err(format!("{line}:{column}")),
            }
        }
    }
    Ok((counts, seen))
}

/// Runs the real letter counter, and reduces its result to an [`Outcome`].
fn actual_outcome(source: Source, file: Option<File>) -> Outcome {
    let name = format!("{}:", source.name);
    match count_letters(source, file) {
        Ok((problem, _)) => Ok((
            std::array::from_fn(|letter| problem.weights[letter].0 as u64),
            problem.first_seen,
        )),
        Err(error) => Err(error.to_string()[name.len()..]
            .split(": ")
            .next()
            .unwrap()
            .to_owned()),
    }
}

/// Counts `bytes` on one thread, reading at most `piece` bytes at a time.
fn count_in_pieces(bytes: &[u8], piece: usize) -> Outcome {
    actual_outcome(in_pieces(bytes, piece), None)
}

/// Generates `length` random bytes that the bulk counter accepts.
fn plain_input(random: &mut Random, length: usize) -> String {
    let pools: [&[u8]; 4] = [b"ABCDEF", b"ABCDEFabcdef \t,;\r\n", b"A\r\n", b"F"];
    let pool = pools[random.below(pools.len())];
    (0..length)
        .map(|_| char::from(pool[random.below(pool.len())]))
        .collect()
}

#[test]
fn counts_and_errors_match_the_rules_at_every_boundary() {
    let mut random = Random::new(1);
    let insertions = ["\r\n", "x", "z", "\u{412}", "\u{a0}", "\u{c}*"];
    for offset in 0..3 * BLOCK_SIZE {
        // Try every insertion within two bytes of a block's edge, and a random one elsewhere.
        let chosen = match (offset + 2) % BLOCK_SIZE {
            0..=4 => &insertions[..],
            _ => &insertions[random.below(insertions.len())..][..1],
        };
        for inserted in chosen {
            let mut input = plain_input(&mut random, 4 * BLOCK_SIZE) + "?";
            input.insert_str(offset, inserted);
            let expected = oracle(&input);
            for piece in [1 + offset, BLOCK_SIZE, 2 * BLOCK_SIZE + 1, usize::MAX] {
                assert_eq!(
                    count_in_pieces(input.as_bytes(), piece),
                    expected,
                    "{input:?}"
                );
            }
            input.pop();
            assert_eq!(
                count_in_pieces(input.as_bytes(), 1 + offset),
                oracle(&input),
                "{input:?}"
            );
        }
    }
}

#[test]
fn both_fast_loops_agree_on_every_byte() {
    let mut random = Random::new(2);
    for byte in (0..=255).cycle().take(256 * 8) {
        let mut input = plain_input(&mut random, 3 * BLOCK_SIZE + 7).into_bytes();
        let offset = random.below(3 * BLOCK_SIZE);
        input[offset] = byte;
        let (mut fast, mut portable) = (Counts::default(), Counts::default());
        let plain = count_blocks(&input, &mut fast);
        assert_eq!(plain, count_blocks_portable(&input, &mut portable));
        assert_eq!(fast, portable);
        let is_plain = b"ABCDEFabcdef \t,;\r\n".contains(&byte);
        assert_eq!(
            plain.length / BLOCK_SIZE,
            if is_plain { 3 } else { offset / BLOCK_SIZE }
        );
    }
}

#[test]
fn threads_give_the_same_wherever_the_file_is_split() {
    let path = std::env::temp_dir().join(format!("huffman-segments-{}", std::process::id()));
    let (mut random, segment) = (Random::new(3), SEGMENT_SIZE as usize);
    for inserted in ["\r\n", "x", "Z\0", "\u{a0}", "B"] {
        let plain = plain_input(&mut random, 3 * segment);
        for offset in [
            0,
            300,
            segment - 1,
            segment,
            2 * segment - 1,
            2 * segment + 255,
        ] {
            let mut input = plain.clone() + ["?", "Z"][offset % 2];
            input.insert_str(offset, inserted);
            let mark = ["", "\u{feff}"][usize::from(offset % 3 == 0)];
            std::fs::write(&path, format!("{mark}{input}")).unwrap();
            let (source, file) = open_for_counting(Some(&path)).unwrap();
            assert_eq!(file.is_some(), cfg!(unix));
            assert_eq!(
                actual_outcome(source, file),
                oracle(&input),
                "{inserted:?} at {offset}"
            );
        }
    }
    std::fs::remove_file(path).unwrap();
}

#[test]
fn text_counted_in_bulk_is_the_text_read_by_character() {
    let mut random = Random::new(8);
    let parts: [&[u8]; 9] = [
        b"a",
        b"aaaaaaaaaaaa",
        b"b",
        b"\r",
        b"\n",
        b"\r\n",
        "é".as_bytes(),
        "😀".as_bytes(),
        b"\xFF",
    ];
    for round in 0..600 {
        // Only every fourth round may include the last part, which is invalid UTF-8.
        let kinds = parts.len() - usize::from(round % 4 > 0);
        let input = Vec::from_iter((0..round % 90).map(|_| parts[random.below(kinds)])).concat();
        let slow = Message::read(MessageKind::Text, in_pieces(&input, 1), |_, _| true);
        let slow = slow.map(|(message, _)| message.to_problem());
        let fast = count_text(in_pieces(&input, 1 + random.below(40)));
        assert_eq!(format!("{fast:?}"), format!("{slow:?}"), "{input:?}");
    }
}
