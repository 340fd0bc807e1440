//! Tests of punctuation in tables: when a mark is a symbol, and when it is only a separator or a
//! bullet.
//!
//! An "operator" is a mark such as `+`, `*` or `-`, which can be either. Expected values are
//! written as `SYMBOL=WEIGHT` pairs, in which `\x20` is the space.

use crate::support::*;
use crate::tables::weights_of;

/// `@` is a placeholder for the operator. The values 11, 10 and 0 are valid both as weights and as
/// codes, so each table is read both ways.
#[test]
fn an_operator_may_be_the_first_symbol() {
    for operator in ["+", "*", "-", "#", ">", "/", "&"] {
        for layout in [
            "@ (11), k (10), m (0)",
            "@ 11, k 10, m 0",
            "@ 11 k 10 m 0",
            "@ (11), k (10)\nm (0)",
            "Table: @ (11), k (10), m (0)",
            "(@, 11)\n(k, 10)\n(m, 0)",
            "[(@, 11), (k, 10), (m, 0)]",
            "Symbols: @, k, m\nValues: 11, 10, 0",
            "The signs @, k and m are given the values 11, 10 and 0.",
        ] {
            let table = layout.replace('@', operator);
            eprintln!("{table:?}");
            assert_eq!(
                weights_of("table", &table),
                format!("{operator}=11 k=10 m=0")
            );
            let bits = huffman(&format!("encode --code - --text m{operator}k"), &table).assert_ok();
            assert_eq!(bits, "01110\n");
        }
    }
}

#[test]
fn every_symbol_may_be_an_operator() {
    for table in [
        "* (9), - (6), + (2)",
        "* 9; - 6; + 2",
        "S = {*, -, +}\nW = {9, 6, 2}",
    ] {
        assert_eq!(weights_of("table", table), "*=9 -=6 +=2", "{table}");
    }
}

#[test]
fn an_operator_before_a_whole_row_is_still_a_bullet() {
    for (table, expected) in [
        ("+ k (9), m (6)", "k=9 m=6"),
        ("- (k, 9), (m, 6)", "k=9 m=6"),
        ("- (1, 9), (2, 6)", "1=9 2=6"),
        ("* 1: 9\n* 2: 6", "1=9 2=6"),
        ("- + (9)\n- * (6)", "+=9 *=6"),
        ("* - (9), + (6)", "-=9 +=6"),
        ("1 - 9, 2 - 6", "1=9 2=6"),
    ] {
        assert_eq!(weights_of("table", table), expected, "{table}");
    }
}

/// Java and Go print a map's keys without quotes, so a key that is a space looks like a missing
/// key.
#[test]
fn the_blank_key_of_a_printed_map_is_the_space() {
    for (table, expected) in [
        ("{ =9, k=6}", r"\x20=9 k=6"),
        ("{ =9}", r"\x20=9"),
        ("[ =9, !=1, k=6]", r"\x20=9 !=1 k=6"),
        ("Counts: { =9, k=6}", r"\x20=9 k=6"),
        ("{ =9, k=6,\nm=2}", r"\x20=9 k=6 m=2"),
        ("map[ :9 k:6]", r"\x20=9 k=6"),
        ("{k=6,  =9, m=2}", r"k=6 \x20=9 m=2"),
        ("Counts: {+=9, k=6}", "+=9 k=6"),
        // Here the brace has no extra blank after it, so it is a symbol.
        ("{ = 9, k = 6", "{=9 k=6"),
        ("{ : 9\nk : 6", "{=9 k=6"),
    ] {
        assert_eq!(weights_of("table", table), expected, "{table}");
    }
}

#[test]
fn several_hyphenated_pairs_may_share_a_line() {
    for table in [
        "k-9, m-6, n-2",
        "k–9; m–6\nn–2",
        "Counts: k-9, m-6 and n-2.",
    ] {
        assert_eq!(weights_of("table", table), "k=9 m=6 n=2", "{table}");
    }
    huffman("freqs --input table", "k-1 m-2 n-3\n9 6 2").assert_fails("put the symbols in quotes");
    let quoted = huffman("freqs --input table", "'k-1' 'm-2' 'n-3'\n9 6 2");
    assert_eq!(quoted.assert_ok(), "n-3 2\nm-2 6\nk-1 9\n");
}

#[test]
fn a_sentence_may_begin_with_its_symbols() {
    for table in [
        "k, m, n occur 9, 6, 2 times",
        "k, m and n weigh 9, 6 and 2.",
        "k, m, and n with\n9, 6, and 2, respectively",
    ] {
        assert_eq!(weights_of("table", table), "k=9 m=6 n=2", "{table}");
    }
    huffman("freqs --input table", "k, m, n occur 9, 6 times").assert_fails("expected");
}

#[test]
fn full_width_punctuation_works_like_its_ascii_form() {
    for (kind, input, expected) in [
        ("weights", "9，6，2。", "A=9 B=6 C=2"),
        ("weights", "（9、6、2）．", "A=9 B=6 C=2"),
        ("weights", "60％、40％。", "A=60% B=40%"),
        ("table", "k：9；m：6。", "k=9 m=6"),
        ("table", "k:9、m:6。", "k=9 m=6"),
        ("table", "k（9），m（6）。", "k=9 m=6"),
        ("table", "｛k＝9，m＝6｝", "k=9 m=6"),
        ("table", "（k，9），（m，6）", "k=9 m=6"),
        // These marks may still be symbols, or parts of names.
        ("table", "。 9, （ 6, ） 2, ＝ 1", "。=9 （=6 ）=2 ＝=1"),
        (
            "table",
            "甲（男） = 9, 乙（女） = 6",
            "甲（男）=9 乙（女）=6",
        ),
    ] {
        assert_eq!(weights_of(kind, input), expected, "{input}");
    }
}

#[test]
fn operators_may_be_the_symbols_of_a_grid() {
    for table in ["Sign  Count  Bits\n*  9  1\n+  6  1", "(1) * 9\n(2) + 6"] {
        let run = huffman("freqs --input table", table);
        assert_eq!(run.out, "+ 6\n* 9\n", "{run:?}");
    }
}

#[test]
fn two_numeric_rows_under_a_header_are_rows_and_not_lists() {
    let under_header = huffman("freqs --input table", "No,Symbol,Count\n1,7,4\n2,9,2\n");
    assert_eq!(under_header.out, "9 2\n7 4\n");
    let under_title = huffman("freqs --input table", "Symbol count table\n1 2 3\n4 2 1\n");
    assert_eq!(under_title.out, "3 1\n2 2\n1 4\n");
}

#[test]
fn a_name_never_swallows_a_number_in_silence() {
    let read = |table: &str| huffman("freqs --input table", table);
    for table in ["1. A-61\n2. B-18\n3. C-21\n", "1) A-61\n2) B-18\n3) C-21\n"] {
        assert_eq!(read(table).assert_ok(), "B 18\nC 21\nA 61\n");
    }
    assert_eq!(read("1. 7 45\n2. 8 13\n").assert_ok(), "8 13\n7 45\n");
    assert_eq!(read("'1',0.3\n'2',0.7\n").assert_ok(), "1 0.3\n2 0.7\n");
    assert_eq!(read("F-16 40\nHawk 2\n").assert_ok(), "Hawk 2\nF-16 40\n");
    // This is the form that `freqs` prints, in which a name ends at the first space.
    assert_eq!(read("F-16 40\nB-52 2\n").assert_ok(), "B-52 2\nF-16 40\n");
    for table in [
        "A-0,5\nB-0,25\nC-0,25\n",
        "A—4\t1\nB—5\t2\n",
        "1. A\t7\n2. B\t4\n",
    ] {
        read(table).assert_fails("put the symbols in quotes");
    }
    assert_eq!(read("表 2\n文字\t頻度\nU\t8\nV\t5\n").out, "V 5\nU 8\n");
}
