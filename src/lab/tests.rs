//! What the numbered cases cannot show: the keyboard, input that trickles in, and optimality.

use std::io::{self, Cursor, Read};

use super::code::codewords;
use super::forest::SortedList;
use super::letters::{read_letters, Counts, Unassisted};
use super::source::Source;
use super::tree::Tree;
use super::weights::Weight;

struct Pieces(Cursor<Vec<u8>>, usize);

impl Read for Pieces {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(self.1);
        self.0.read(&mut buffer[..length])
    }
}

/// A source that hands over at most `piece` bytes at a time, as a pipe may.
pub fn in_pieces(bytes: &[u8], piece: usize) -> Source {
    Source::new("input", false, Pieces(Cursor::new(bytes.to_vec()), piece))
}

/// The counts, or else the error as it is printed.
fn read(source: Source) -> Result<Counts, String> {
    match read_letters(source, &mut Unassisted) {
        Ok((counts, _)) => Ok(counts),
        Err(error) => Err(error.to_string()),
    }
}

/// The least cost of any binary tree: every pair is tried at every merge.
fn least_cost(weights: &[u64]) -> u64 {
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
        let counts: Counts =
            std::array::from_fn(|letter| [0, 1, 3][number / 3usize.pow(letter as u32) % 3]);
        let tree = Tree::build(&counts.map(Weight::from), &mut SortedList::default());
        let code = codewords(&tree);
        for word in &code {
            assert_eq!(
                code.iter().filter(|other| other.starts_with(word)).count(),
                1
            );
        }
        let costs = counts
            .iter()
            .zip(&code)
            .map(|(count, word)| count * word.len() as u64);
        assert_eq!(costs.sum::<u64>(), least_cost(&counts), "{counts:?}");
    }
}

#[test]
fn at_a_keyboard_a_typo_costs_only_its_line() {
    let typed = Cursor::new(b"AAB\nCCXDZ\nE\xE9E\ncdZ\n");
    assert_eq!(
        read(Source::new("keys", true, typed)),
        Ok([2, 1, 1, 1, 0, 0])
    );
}

#[test]
fn utf16_is_read_in_pieces_of_any_size() {
    for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        let saved = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(to_bytes));
        for piece in 1..20 {
            let good = in_pieces(&saved("\u{feff}AB\r\ncZ😀"), piece);
            assert_eq!(read(good), Ok([1, 1, 1, 0, 0, 0]));
            let bad = read(in_pieces(&saved("\u{feff}A\r\n😀"), piece));
            assert!(bad.unwrap_err().starts_with("input:2:1: found '😀'"));
        }
    }
}

#[test]
fn a_z_inside_a_word_is_pointed_out() {
    for (input, is_doubtful) in [
        ("A dazed bee", true),
        ("Zähler", true),
        ("abz", false),
        ("ZAB", false),
    ] {
        let (_, warning) = read_letters(in_pieces(input.as_bytes(), 99), &mut Unassisted).unwrap();
        assert_eq!(warning.is_some(), is_doubtful, "{input}");
    }
}

#[test]
fn a_file_name_cannot_steer_the_terminal() {
    let error = Source::open(Some("\x1b[2J\n".as_ref())).err().unwrap();
    assert!(error.to_string().starts_with(r"\x1b[2J\n: "), "{error}");
}
