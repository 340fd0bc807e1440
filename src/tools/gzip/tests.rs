//! Tests of gzip compression and decompression.
//!
//! They use streams built by hand from RFC 1951 and RFC 1952, with at least one for each kind of
//! corruption, and random data and bit flips from fixed seeds. Hand-built blocks are strings of 0s
//! and 1s in stream order, with spaces between fields. Numeric fields therefore appear with their
//! least significant bit first, and codewords with their most significant bit first.

use super::bit_reader::LOOK_AHEAD;
use super::codes::BlockCodes;
use super::crc::{multiply_by_x_power, update_remainder, update_remainder_by_table, Digest};
use super::decode_loops::{decode, decode_portably, DecodeCursor};
use super::error::{Corruption, GzipError};
use super::member::{compress, decompress};
use super::window::{Buffer, FLUSH_THRESHOLD};
use crate::tools::random::Random;
use crate::tools::read::tests::in_pieces;

/// A minimal gzip header, the same one that `compress` writes.
const HEADER: &[u8] = b"\x1f\x8b\x08\0\0\0\0\0\0\xff";

/// The start of a block: the last-block flag, the type for fixed codes, and the literal `a`, whose
/// fixed codeword is 0x30 + 97.
const FIXED_A: &str = "1 10 10010001";

/// The start of a last block with dynamic codes, which declares 257 literal/length symbols and 1
/// distance symbol. A test must append the 3-bit lengths for the code length symbols 16, 17, 18 and
/// 0.
const DYNAMIC: &str = "1 01 00000 00000 0000";

/// Compresses `data`, which the compressor receives in reads of at most 1000 bytes.
fn compress_to_vec(data: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    compress(&mut in_pieces(data, 1000).reader, &mut file).unwrap();
    file
}

/// Decompresses `file`, which the decompressor receives in reads of at most `piece` bytes.
fn decompress_in_pieces(file: &[u8], piece: usize) -> Result<Vec<u8>, Corruption> {
    let mut data = Vec::new();
    match decompress(&mut in_pieces(file, piece).reader, &mut data) {
        Ok(()) => Ok(data),
        Err(GzipError::Corrupt { damage, .. }) => Err(damage),
        Err(other) => panic!("{other:?}"),
    }
}

/// Decompresses `file`, and asserts that large reads and 3-byte reads give the same result.
fn decompress_to_vec(file: &[u8]) -> Result<Vec<u8>, Corruption> {
    let whole = decompress_in_pieces(file, usize::MAX);
    assert_eq!(decompress_in_pieces(file, 3), whole);
    whole
}

/// Builds a gzip member from the DEFLATE blocks in `bits`, with the trailer that matches `data`.
fn member(bits: &str, data: &[u8]) -> Vec<u8> {
    let bits = bits.replace(' ', "").into_bytes();
    let blocks = bits
        .chunks(8)
        .map(|byte| byte.iter().rev().fold(0, |sum, bit| 2 * sum + (bit - b'0')));
    let mut digest = Digest::default();
    digest.update(data);
    [
        HEADER,
        &Vec::from_iter(blocks),
        &digest.crc.to_le_bytes(),
        &digest.length.to_le_bytes(),
    ]
    .concat()
}

/// Builds a member for `aaaa`: the literal `a`, a match of length 3 at distance 1, and the end of
/// the block.
fn four_as() -> Vec<u8> {
    member(&format!("{FIXED_A} 0000001 00000 0000000"), b"aaaa")
}

/// Generates compressible random bytes: about half are `a`, a quarter are `b`, and so on.
fn skewed_bytes(random: &mut Random, length: usize) -> Vec<u8> {
    (0..length)
        .map(|_| b'a' + random.next_u64().trailing_zeros() as u8)
        .collect()
}

#[test]
fn the_smallest_files_are_as_derived_by_hand() {
    assert_eq!(compress_to_vec(b""), member("1 10 0000000", b""));
    assert_eq!(
        compress_to_vec(b"a"),
        member(&format!("{FIXED_A} 0000000"), b"a")
    );
}

#[test]
fn copies_overlap_and_members_follow_one_another() {
    assert_eq!(decompress_to_vec(&four_as()).unwrap(), b"aaaa");
    let longest = member(&format!("{FIXED_A} 11000101 00000 0000000"), &[b'a'; 259]);
    let file = [four_as(), compress_to_vec(b""), longest, vec![0; 20]].concat();
    assert_eq!(decompress_to_vec(&file).unwrap(), [b'a'; 263]);
}

#[test]
fn every_optional_header_field_is_skipped() {
    let header = b"\x1f\x8b\x08\x1f\x01\x02\x03\x04\x02\x03\x04\0AB\0\0../name\0comment\0";
    let mut digest = Digest::default();
    digest.update(header);
    let file = |crc: u16| [header, &crc.to_le_bytes()[..], &four_as()[HEADER.len()..]].concat();
    assert_eq!(
        decompress_to_vec(&file(digest.crc as u16)).unwrap(),
        b"aaaa"
    );
    assert_eq!(
        decompress_to_vec(&file(!digest.crc as u16)),
        Err(Corruption::HeaderCrc)
    );
}

#[test]
fn a_block_may_have_one_codeword_and_no_distances() {
    // The header gives the code length symbols 18 (a run of zeros), 0 and 1 the codewords `0`, `10`
    // and `11`. `lengths` then lists 138 + 118 zeros for the literals, a 1 for the end-of-block
    // symbol, and a 0 for the only distance symbol.
    let code = format!(
        "1 01 00000 00000 0111 000 000 100 010 {} 010",
        "000".repeat(13)
    );
    let lengths = "0 1111111 0 1101011 11 10";
    assert_eq!(
        decompress_to_vec(&member(&format!("{code} {lengths} 0"), b"")).unwrap(),
        b""
    );
    assert_eq!(
        decompress_to_vec(&member(&format!("{code} {lengths} 1"), b"")),
        Err(Corruption::Codeword)
    );
}

#[test]
fn each_block_error_is_identified() {
    for (bits, damage) in [
        ("1 11".to_owned(), Corruption::BlockType),
        (
            format!("1 00 00000 {}", "0".repeat(32)),
            Corruption::StoredLength,
        ),
        (
            "1 01 01111 00000 0000".to_owned(),
            Corruption::TooManyCodes(287),
        ),
        (
            format!("{DYNAMIC} 100 100 100 000"),
            Corruption::CodeLengths,
        ),
        (
            format!("{DYNAMIC} 100 010 000 000"),
            Corruption::CodeLengths,
        ),
        (
            format!("{DYNAMIC} 100 000 100 000 0 00"),
            Corruption::Repeat,
        ),
        (
            format!("{DYNAMIC} 100 000 100 000 1 1111111 1 1111111"),
            Corruption::Repeat,
        ),
        (
            format!("{DYNAMIC} 100 000 100 000 1 1111111 1 1011011"),
            Corruption::NoEndOfBlock,
        ),
        (format!("{FIXED_A} 11000110"), Corruption::Codeword),
        (format!("{FIXED_A} 0000001 11110"), Corruption::Codeword),
        (format!("{FIXED_A} 0000001 00001"), Corruption::Distance(2)),
    ] {
        let after_another = [four_as(), member(&bits, b"")].concat();
        assert_eq!(decompress_to_vec(&after_another), Err(damage), "{bits}");
    }
}

#[test]
fn each_member_error_is_identified() {
    let good = compress_to_vec(b"123456789");
    let changed = |index: usize, byte| [&good[..index], &[byte], &good[index + 1..]].concat();
    let (stated, actual) = (0xCBF4_3900, 0xCBF4_3926);
    for (file, damage) in [
        (Vec::new(), Corruption::Truncated),
        (b"plain text".to_vec(), Corruption::NotGzip),
        (changed(2, 7), Corruption::Method(7)),
        (changed(3, 0x20), Corruption::ReservedFlags(0x20)),
        (
            changed(good.len() - 8, 0),
            Corruption::Crc { stated, actual },
        ),
        (
            changed(good.len() - 4, 8),
            Corruption::Length {
                stated: 8,
                actual: 9,
            },
        ),
        ([&good[..], b"junk"].concat(), Corruption::TrailingBytes),
        ([&good[..], b"\0\0junk"].concat(), Corruption::TrailingBytes),
    ] {
        assert_eq!(decompress_to_vec(&file), Err(damage));
    }
}

#[test]
fn round_trips_hold_around_every_buffer_size() {
    let mut random = Random::new(1951);
    for length in (0..40).chain((14..=19).flat_map(|power| (1 << power) - 1..=(1 << power) + 1)) {
        let noise = Vec::from_iter((0..length).map(|_| random.next_u64() as u8));
        let mixed = [
            &skewed_bytes(&mut random, length / 2)[..],
            &noise[length / 2..],
        ]
        .concat();
        for data in [noise, mixed] {
            let file = compress_to_vec(&data);
            assert!(file.len() <= length + length / 1000 + 24);
            assert!(
                decompress_in_pieces(&file, 5000) == Ok(data),
                "{length} bytes"
            );
        }
    }
}

#[test]
fn bit_flips_and_truncation_never_decode_to_other_data() {
    let mut random = Random::new(1952);
    let noise = Vec::from_iter((0..200).map(|_| random.next_u64() as u8));
    for file in [
        compress_to_vec(&skewed_bytes(&mut random, 900)),
        compress_to_vec(&noise),
        compress_to_vec(b"short"),
        four_as(),
    ] {
        let data = decompress_to_vec(&file).unwrap();
        for length in 0..file.len() {
            assert_eq!(
                decompress_to_vec(&file[..length]),
                Err(Corruption::Truncated)
            );
        }
        for _ in 0..600 {
            let mut flipped = file.clone();
            for _ in 0..=random.below(3) {
                flipped[random.below(file.len())] ^= 1 << random.below(8);
            }
            assert!(decompress_to_vec(&flipped).map_or(true, |other| other == data));
        }
    }
}

#[test]
fn the_loop_gives_the_same_on_every_processor() {
    let (mut random, codes) = (Random::new(1953), BlockCodes::fixed());
    let history: Box<Buffer> = skewed_bytes(&mut random, std::mem::size_of::<Buffer>())
        .try_into()
        .unwrap();
    for position in 0..300 {
        let bytes = Vec::from_iter((0..600).map(|_| random.next_u64() as u8));
        let [chosen, portable] = [decode, decode_portably].map(|decode| {
            let (last_start, end) = (bytes.len() - LOOK_AHEAD, 30_000);
            let mut cursor = DecodeCursor {
                position,
                last_start,
                end,
                output_limit: FLUSH_THRESHOLD,
            };
            let mut out = history.clone();
            (
                decode(&codes, &bytes, &mut out, &mut cursor),
                cursor.position,
                out[end..cursor.end].to_vec(),
            )
        });
        assert!(chosen.1 > position);
        assert_eq!(chosen, portable);
    }
}

#[test]
fn the_check_value_is_the_published_one() {
    let mut digest = Digest::default();
    digest.update(b"123456789");
    assert_eq!(
        digest,
        Digest {
            crc: 0xCBF4_3926,
            length: 9
        }
    );
}

#[test]
fn the_kernel_the_tables_and_long_division_agree() {
    let mut random = Random::new(32);
    for length in 0..700 {
        let bytes = Vec::from_iter((0..length).map(|_| random.next_u64() as u8));
        let start = random.next_u64() as u32;
        let by_bits = bytes.iter().fold(start, |remainder, &byte| {
            multiply_by_x_power(remainder ^ u32::from(byte), 8)
        });
        assert_eq!(update_remainder_by_table(start, &bytes), by_bits);
        assert_eq!(update_remainder(start, &bytes), by_bits);
    }
}

#[test]
fn the_length_wraps_at_four_gibibytes() {
    let mut digest = Digest {
        crc: 0,
        length: u32::MAX,
    };
    digest.update(b"abc");
    assert_eq!(digest.length, 2);
}
