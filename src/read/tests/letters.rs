use super::*;
use crate::random::Random;
use crate::read::tally::tally_portable;
use crate::read::tests::in_pieces;

type Outcome = std::result::Result<Counts, (u64, u64)>;

/// The rules of the input, applied to a whole string: counts, or the stray's line and column.
fn oracle(input: &str) -> Outcome {
    let mut counts = Counts::default();
    let unix = input.replace("\r\n", "\n").replace('\r', "\n");
    for (line, row) in (1..).zip(unix.split('\n')) {
        for (column, c) in (1..).zip(row.chars()) {
            match "ABCDEFabcdef".find(c) {
                Some(index) => counts[index % 6] += 1,
                None if "Zz".contains(c) => return Ok(counts),
                None if " \t,;\u{c}\u{a0}".contains(c) => {}
                None => return Err((line, column)),
            }
        }
    }
    Ok(counts)
}

fn in_bulk(bytes: &[u8], piece: usize) -> Outcome {
    let mut text = Text::new(in_pieces(bytes, piece)).unwrap();
    let mut counts = Counts::default();
    match count_in_bulk(&mut text, &mut counts) {
        Ok(_) => Ok(counts),
        Err(_) => Err((text.position().line, text.position().column)),
    }
}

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
    for at in 0..3 * BLOCK {
        for inserted in ["\r\n", "x", "z", "\u{412}", "\u{a0}", "\u{c}*"] {
            let mut input = plain_input(&mut random, 4 * BLOCK) + "?";
            input.insert_str(at, inserted);
            for piece in [1 + at, BLOCK, 2 * BLOCK + 1, usize::MAX] {
                assert_eq!(
                    in_bulk(input.as_bytes(), piece),
                    oracle(&input),
                    "{input:?}"
                );
            }
            input.pop();
            assert_eq!(
                in_bulk(input.as_bytes(), 1 + at),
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
        let mut input = plain_input(&mut random, 3 * BLOCK + 7).into_bytes();
        let at = random.below(3 * BLOCK);
        input[at] = byte;
        let (mut fast, mut portable) = (Counts::default(), Counts::default());
        let plain = tally(&input, &mut fast);
        assert_eq!(plain, tally_portable(&input, &mut portable));
        assert_eq!(fast, portable);
        let is_plain = b"ABCDEFabcdef \t,;\r\n".contains(&byte);
        assert_eq!(plain.length / BLOCK, if is_plain { 3 } else { at / BLOCK });
    }
}

#[test]
fn utf16_is_read_in_pieces_of_any_size() {
    for input in ["AB\r\ncZ\u{1F600}", "A\r\n\u{1F600}"] {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let units = [0xFEFF].into_iter().chain(input.encode_utf16());
            let bytes: Vec<u8> = units.flat_map(to_bytes).collect();
            for piece in 1..bytes.len() {
                assert_eq!(in_bulk(&bytes, piece), oracle(input));
            }
        }
    }
}
