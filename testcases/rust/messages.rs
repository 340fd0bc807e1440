//! Tests of `encode`, `decode` and `stats --code`, which apply a code to a message.

use crate::support::*;
use crate::textbooks::{assert_stats, LEVITIN, LEVITIN_EXERCISE};

/// Runs `huffman` with `arguments` on `input`, with `table` as its `--code` file.
fn run_with_code(table: &str, arguments: &str, input: impl AsRef<[u8]>) -> CommandOutput {
    let scratch = Scratch::new();
    scratch.write("table", table).write("input", input);
    scratch.sh(&format!("huffman {arguments} --code table input"))
}

/// Asserts that `message`, read as `--input KIND`, survives encoding and decoding in each mode.
#[track_caller]
fn assert_round_trip(kind: &str, message: &[u8]) {
    let raw = if kind == "bytes" { "--raw" } else { "" };
    for (encode, decode) in [
        ("", ""),
        ("--format colon", ""),
        ("--canonical", ""),
        ("--adaptive", "--adaptive"),
    ] {
        let encoded = huffman(&format!("encode --input {kind} {encode}"), message).assert_ok();
        let decoded = huffman(&format!("decode {decode} {raw}"), &encoded);
        assert_eq!(
            (&*decoded.err, &*decoded.out_bytes),
            ("", message),
            "{encoded}"
        );
    }
}

#[test]
fn messages_from_levitins_book_encode_and_decode_as_published() {
    // Each row has the weights, a message to encode and its bits, and bits to decode and their
    // message.
    for (weights, plain, bits, other_bits, other) in [
        (LEVITIN, "DAD", "011101", "10011011011101", "BAD_AD"),
        (
            LEVITIN_EXERCISE,
            "ABACABAD",
            "0100011101000101",
            "100010111001010",
            "BAD_ADA",
        ),
    ] {
        let table = huffman("codes --input table", weights).assert_ok();
        assert_eq!(
            run_with_code(&table, "encode --input text", plain).assert_ok(),
            format!("{bits}\n")
        );
        assert_eq!(
            run_with_code(&table, "decode", other_bits).assert_ok(),
            format!("{other}\n")
        );
    }
}

#[test]
fn code_tables_are_read_in_common_layouts() {
    for table in [
        "symbol A B C D _\nfrequency 0.35 0.1 0.2 0.2 0.15\ncodeword 11 100 00 01 101\n",
        "\u{feff}Symbol;Weight;Code\r\nA;0,35;11\r\nB;0,1;100\r\nC;0,2;00\r\nD;0,2;01\r\n_;0,15;101",
        "| char | code |\n|---|---|\n| A | `11` |\n| B | 100 |\n| C | 00 |\n| D | 01 |\n| _ | 101 |\n",
        "A=11, B=100, C=00, D=01, _=101",
        "A: 11\n\nB: 100\n\n'C': 00\nD -> 01\n_\t101\n",
    ] {
        assert_eq!(run_with_code(table, "decode", "100 11 01\n101 11 01 00").assert_ok(), "BAD_ADC\n", "{table}");
    }
    assert_eq!(
        run_with_code("a 0\nb 1\n", "encode", "abBAZ").assert_ok(),
        "0110\n"
    );
}

#[test]
fn round_trips_are_exact() {
    let every_byte = Vec::from_iter((0..=255).chain([0, 1, 1, 255]));
    for message in [
        &b""[..],
        b"\n",
        b"\0",
        b"0",
        b"1111",
        b"01",
        b"\xff\xfe\r\n",
        &every_byte,
    ] {
        assert_round_trip("bytes", message);
    }
    for text in [
        "\n",
        "a\n",
        "\n\n",
        "::\n",
        "-=|\n",
        "0 1:\\ \"'#,;\n\té€😀\u{a0}\u{10ffff}\x01\n",
    ] {
        assert_round_trip("text", text.as_bytes());
    }
    for (letters, message) in [("Z", "\n"), ("b b z", "BB\n"), ("FACADEZ", "FACADE\n")] {
        for options in ["", "--skip-unused"] {
            let encoded = huffman(&format!("encode {options}"), letters).assert_ok();
            assert_eq!(
                huffman("decode --input letters", encoded).assert_ok(),
                message
            );
        }
    }
}

#[test]
fn a_printed_table_reads_back_even_if_its_symbols_look_like_headings() {
    let words = "symbol\t1\ncode\t2\n\"a b:\"\t4\n10\t8\n\"'x'\"\t16\n";
    for format in ["plain", "colon"] {
        let table = huffman(
            &format!("codes --input table --format {format}"),
            format!("word\tcount\n{words}"),
        )
        .assert_ok();
        assert_eq!(
            run_with_code(&table, "decode", "0000 0001 001 01 1").assert_ok(),
            "symbolcodea b:10'x'\n"
        );
    }
}

#[test]
fn decode_tolerates_changed_line_ends_and_spacing() {
    for saved in [
        "0 0\r\n1 10\r\n2 11\r\n\r\n01011\r\n",
        "\n0 0\n\n1 10\n\n2 11\n\n\n0 1011",
        "0:0\r1:10\r2:11\r\r0\r10\r11\r",
        "0 0\n1 10\n2 11\n01011",
    ] {
        assert_eq!(huffman("decode", saved).assert_ok(), "012\n", "{saved:?}");
    }
}

/// A new character is sent as the escape code, which is empty at first, and then its UTF-8 bytes. A
/// raw byte above 127 is sent as `10` and its low seven bits.
#[test]
fn adaptive_encoding_gives_the_documented_bits() {
    let bits = |kind: &str, message: &[u8]| {
        huffman(&format!("encode --adaptive --input {kind}"), message).assert_ok()
    };
    assert_eq!(
        bits("text", b"abb"),
        ["01100001", "0", "01100010", "11\n"].concat()
    );
    assert_eq!(
        bits("text", "éé".as_bytes()),
        ["11000011", "10101001", "1\n"].concat()
    );
    assert_eq!(bits("bytes", b"\xe9"), "101101001\n");
}

#[test]
fn each_error_has_its_own_message_and_location() {
    let table = "A 0\nB 10\n";
    run_with_code(table, "encode", "AB\nBCZ")
        .assert_fails("input:2:2: found 'C', expected a symbol that has a code in table");
    run_with_code(table, "stats --input bytes", b"A\xff")
        .assert_fails("input:1:2: found the byte 0xFF");
    run_with_code(table, "stats --input weights", "1 2 3").assert_fails("input: found 'C'");
    run_with_code(table, "decode", "010\n 2").assert_fails("input:2:2: found '2', expected a bit");
    run_with_code(table, "decode", "0101")
        .assert_fails("input:1:4: found bits that stop inside a codeword");
    run_with_code(table, "decode", "0 01\n 10").assert_fails("input:1:4: found the bits '11'");
    run_with_code(table, "decode", "0110").assert_fails("input:1:2: found the bits '11'");
    run_with_code("A 0\nB 01\n", "decode", "0")
        .assert_fails("table:2:3: found that A's code 0 is a prefix of B's code 01");
    run_with_code("A O\nB 1\n", "decode", "1")
        .assert_fails("table:1:3: found 'O', expected a code of 0s and 1s");
    run_with_code("A 0\nA 1\n", "decode", "1")
        .assert_fails("table:2:1: found the symbol 'A' again");
    huffman("decode", "A 0\nB 1\n\n01x1").assert_fails("<stdin>:4:3: found 'x'");
    huffman("decode", "A 0\nB 1\n").assert_fails("found no bits");
    huffman("decode", "0101\n").assert_fails("--code TABLE");
    huffman("decode", "").assert_fails("found nothing");
    huffman("decode --input letters", "x 0\n\n0").assert_fails("expected letters A-F");
    huffman("decode --adaptive", "0110000").assert_fails("stop inside a codeword");
    huffman("decode --adaptive", "11111").assert_fails("<stdin>:1:1: found the bits '11111'");
    huffman("decode --adaptive", "01100001 0 01100001").assert_fails("<stdin>:1:10:");
    huffman("encode --code -", "").assert_fails("cannot both be standard input");
    huffman("encode --adaptive --ties oldest", "").assert_fails("cannot be used with --ties");
    huffman("encode --adaptive --format colon", "").assert_fails("can only be bare");
}

#[test]
fn stats_compares_a_given_code_with_the_optimum() {
    // The text has four c's, two b's and one a. The given code takes 4·2 + 2·2 + 1 = 13 bits, and
    // the optimal code takes 4 + 2·2 + 2 = 10.
    let json = run_with_code(
        "a 0\nb 10\nc 11\n",
        "stats --input text --format json",
        "ccccbba",
    )
    .assert_ok();
    assert_stats(&json, &[("total_bits", 13.0)]);
    assert_stats(
        json.split_once("optimum").unwrap().1,
        &[("total_bits", 10.0)],
    );
    let table = run_with_code("A 0\nB 1\n", "stats", "AABZ").assert_ok();
    assert!(
        table.contains("given  optimum") && table.contains("total bits               3        3\n"),
        "{table}"
    );
}

#[test]
fn each_way_of_writing_the_space_in_a_table_matches_a_real_space() {
    for row in ["space 11", "SPACE: 11", "' ' 11", "  11", "␣ -> 11"] {
        let table = format!("a 0\nb 10\n{row}\n");
        assert_eq!(
            run_with_code(&table, "decode", "01110").assert_ok(),
            "a b\n",
            "{row}"
        );
        assert_eq!(
            run_with_code(&table, "encode --input text", "a b").assert_ok(),
            "01110\n"
        );
        assert_stats(
            &run_with_code(&table, "stats --input text --format json", "a b").assert_ok(),
            &[("total_bits", 5.0)],
        );
    }
    // If the other symbols are words, `space` is a word too. A real `␣` in a message also stays
    // itself.
    assert_eq!(
        run_with_code("time 0\nspace 1\n", "decode", "10").assert_ok(),
        "spacetime\n"
    );
    assert_round_trip("text", "a␣b\n".as_bytes());
}

/// Every input decodes to `xyz`. A skipped line gets a warning if it contains a number.
#[test]
fn decode_skips_headings_rules_and_remarks_around_a_message() {
    for (message, remark) in [
        ("x 0\ny 10\nz 11\n=====\n0 10 11\n=====\nWell done\n", ""),
        (
            "Symbol | Code\n--- | ---\nx | 0\ny | 10\nz | 11\n010\n11\n",
            "",
        ),
        ("x y z\n0 10 11\n01011", ""),
        ("{'x': '0', 'y': '10', 'z': '11'}\n01 011\n", ""),
        ("3\nx: 0\ny: 10\nz: 11\n01011\n", "1:1: warning: '3'"),
        ("3 101\nx 0\ny 10\nz 11\n01011\n", "1:1: warning: '3 101'"),
        (
            "x 0\ny 10\nz 11\n\n01011\n\n10 bits were saved\n",
            "7:1: warning: '10 bits were saved'",
        ),
    ] {
        let run = huffman("decode", message);
        assert_eq!(
            (&*run.out, run.err.is_empty()),
            ("xyz\n", remark.is_empty()),
            "{message}: {run:?}"
        );
        assert!(run.err.contains(remark), "{run:?}");
    }
    huffman("decode", "x 0\ny 1\n\n01\nPage two\n10\n")
        .assert_fails("6:1: found '10', expected only remarks");
}

#[test]
fn decode_accepts_labelled_bits_and_a_symbol_called_new_line() {
    assert_eq!(
        huffman("decode", "Codes: {'u': '0', 'v': '1'}\nEncoded: 01 1\n").assert_ok(),
        "uvv\n"
    );
    assert_eq!(
        run_with_code("space | 0\nu | 10\nnew line | 11\n", "decode", "10011").assert_ok(),
        "u \n\n"
    );
    assert!(run_with_code("space 0\nu 10\nend 11\n", "decode", "100")
        .err
        .contains("is read as a word"));
}

#[test]
fn a_table_above_the_bits_warns_when_space_is_read_as_a_word() {
    let run = huffman("decode", "space: 0\nu: 10\nend: 11\n100\n");
    assert_eq!((run.status, &*run.out), (Some(0), "uspace\n"));
    assert!(
        run.err.contains("is read as a word, like others"),
        "{run:?}"
    );
}
