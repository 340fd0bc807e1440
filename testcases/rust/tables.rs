//! `--input table`, `weights` and `counted`: what people paste, and what must be refused.

use crate::support::*;

/// The weights that were read, in the order given, as `A=1 B=2`.
fn weights_of(kind: &str, input: &str) -> String {
    let freqs = huffman(&format!("freqs --input {kind}"), input).ok();
    let codes = huffman(&format!("codes --input {kind}"), input).ok();
    let with_weight = |row: &str| {
        let symbol = row.split(' ').next();
        freqs
            .lines()
            .find(|line| line.split(' ').next() == symbol)
            .unwrap()
            .replace(' ', "=")
    };
    Vec::from_iter(codes.lines().map(with_weight)).join(" ")
}

#[test]
fn every_layout_gives_the_same_table() {
    for table in [
        "A 15\nB 4\nC 2",
        "\u{feff}  A\t15\r\n\r\nB\t4\r\nC\t2\r\n",
        "A,15\rB,4\rC,2\r,\r",
        "A, 15\nB, 4\nC, 2",
        "A;15;\nB;4;\nC;2;",
        "A:15\nB: 4\nC : 2",
        "A=15\nB = 4\nC - 2",
        "A: 15,\nB: 4,\nC: 2",
        "A:15, B:4, C:2",
        "A=15;B=4;C=2",
        "A 15  B 4\nC 2",
        "\"A\",\"15\"\n\"B\",\"4\"\n\"C\",\"2\"\n\"Total\",\"21\"",
        "'A' 15\n“B” 4\n`C` 2",
        "Symbol Weight\nA 15\nB 4\nC 2\nTotal 21",
        "x p(x)\nA 15\nB 4\nC 2",
        "Letter frequencies\n\nLetter  Relative frequency\n------\nA 15\nB 4\nC 2",
        "A table of frequencies\nA 15\nB 4\nC 2",
        "sep=;\nZeichen;Häufigkeit\nA;15\nB;4\nC;2\nSumme;21",
        "My homework,,\nSymbol,Count,\nA,15,\nB,4,\nC,2,",
        "| Symbol | Weight |\n|---|--:|\n| A | 15 |\n| B | 4 |\n| C | 2 |\n| **Total** | 21 |",
        ",letter,count\n0,A,15\n1,B,4\n2,C,2",
        "Count,Note,Symbol\n15,\"x, y\",A\n4,,B\n2,7,C",
        "Letter Count Letter Count\nA 15 B 4\nC 2",
        "     15 A\n      4 B\n      2 C",
        "A B C\n15 4 2",
        "A,B,C,Total\n15,4,2,21",
        "Letter frequencies\nsymbol A B C\nfrequency 15 4 2",
        "x A B C\np 15 4 2",
        "\tA\tB\tC\nFrequency (in thousands)\t15\t4\t2",
        "The letter A B C\nFrequency (in thousands) 15 4 2",
        "| symbol | A | B | C |\n|-|-|-|-|\n| weight | 15 | 4 | 2 |",
    ] {
        eprintln!("{table}");
        assert_eq!(weights_of("table", table), "A=15 B=4 C=2");
    }
}

#[test]
fn symbols_may_be_words_digits_or_punctuation() {
    for (table, read) in [
        (
            "New York,3\nRoute 66,2\nRome,1",
            r"New\x20York=3 Route\x2066=2 Rome=1",
        ),
        (
            "New York: 3\n\"Los Angeles\" 2",
            r"New\x20York=3 Los\x20Angeles=2",
        ),
        ("count 3\ntotal 2\ntable 1", "count=3 total=2 table=1"),
        ("a 3\n\"Total\" 2", "a=3 Total=2"),
        ("the of and\n5 3 2", "the=5 of=3 and=2"),
        ("1 5\n2 3", "1=5 2=3"),
        ("1,5\n2,3", "1=5 2=3"),
        ("1 2 3\n7 8 9", "1=7 2=8 3=9"),
        ("E F\n9 5", "E=9 F=5"),
        ("\",\",3\n\" \",2\n\"\"\"\",1", r#",=3 \x20=2 "=1"#),
        (", 5\n: 4\n| 3\n\" 2\n\\n 1", r#",=5 :=4 |=3 "=2 \n=1"#),
        ("| \\| | 2 |\n| - | 1 |", "|=2 -=1"),
    ] {
        eprintln!("{table}");
        assert_eq!(weights_of("table", table), read);
    }
}

#[test]
fn weights_keep_their_notation() {
    for (kind, input, read) in [
        ("table", "A;0,35\nB;0,65\nTotal;1", "A=0.35 B=0.65"),
        ("table", "A 0,35\nB 0,125", "A=0.35 B=0.125"),
        ("table", "A 35 %\nB 12.5%\nC 0", "A=35% B=12.5% C=0%"),
        ("table", "A;1.250\nB;0.5", "A=1.25 B=0.5"),
        ("table", "A\t1,234,567\nB\t1 000", "A=1234567 B=1000"),
        ("weights", "1/8 1/4 5/8", "A=1/8 B=1/4 C=5/8"),
        ("weights", "2/6 4/6", "A=2/6 B=4/6"),
        ("weights", "1/3 0.5 25%", "A=1/3 B=1/2 C=1/4"),
        ("weights", "0.10 0.35", "A=0.10 B=0.35"),
        ("weights", "[.5, 25%; 1e-2]", "A=0.5 B=0.25 C=0.01"),
        ("weights", "100,200,300", "A=100 B=200 C=300"),
        ("weights", "1,2,3,\n0.5,0.25", "A=1 B=2 C=3 D=0.5 E=0.25"),
        ("counted", "2\r\n\r\n15,11", "A=15 B=11"),
    ] {
        eprintln!("{input}");
        assert_eq!(weights_of(kind, input), read);
    }
}

#[test]
fn a_row_that_cannot_be_read_is_an_error_with_its_place() {
    for (table, error) in [
        ("", "1:1: found no rows"),
        ("just some prose\nand more", "found no rows"),
        ("A five\nB 3\nC 2", "1:3: found 'five'"),
        (
            "A\nB 3\nC 2",
            "1:1: found 'A', expected a symbol and its weight",
        ),
        ("apple 1O\npear 3", "1:7: found '1O'"),
        ("Symbol,Weight\napple,many\npear,3", "2:7: found 'many'"),
        ("New York 35\nParis 3", "1:1: found 'New York 35'"),
        ("A 5\nB x\nC 2", "2:3: found 'x'"),
        ("A 5\nB 3 4", "2:1: found 'B 3 4'"),
        ("A 5\nB 3\nSource: a book", "3:1: found 'Source: a book'"),
        ("A 5\nB 3\nSymbol Weight\nC 2", "3:8: found 'Weight'"),
        ("A,5\n ,3\nC,2", "2:2: found ',3'"),
        (
            "Symbol,Weight,Year\nA,,2020\nB,3,2021",
            "2:1: found 'A,,2020'",
        ),
        ("A 5\nB -3", "2:3: found the negative weight '-3'"),
        ("A 5\nB 3\nA 2", "3:1: found the symbol 'A' again"),
        ("A 1,000\nB 3", "1:3: found the ambiguous number '1,000'"),
        ("A,1,000\nB,3", "1:1: found 'A,1,000'"),
        ("A;1.000\nB;30", "1:3: found the ambiguous number '1.000'"),
        ("A 5\nB 3\nTotal 9", "3:7: found the total 9, expected 8"),
        ("A B C\n1 2", "2:1: found 2 weights, expected 3"),
        (
            "symbol A B\nweight 1 2 3",
            "2:1: found 3 weights, expected 2",
        ),
        (
            "symbol A B C\nweight 1 2",
            "2:1: found 2 weights, expected 3",
        ),
        ("A B C\nx 2 3", "1:1: found 'A B C'"),
        ("A B C\n1 x 3", "2:3: found 'x'"),
    ] {
        eprintln!("{table}");
        huffman("codes --input table", table).fails(error);
    }
}

#[test]
fn a_doubtful_title_gets_a_warning() {
    for title in [
        "Table 1",
        "Fruit Sold",
        "Letter frequencies for 2020",
        "Report 2020\nSymbol Weight",
    ] {
        let run = huffman("codes --input table", format!("{title}\nA 1\nB 2"));
        assert_eq!((run.status, &*run.out), (Some(0), "A 0\nB 1\n"), "{run:?}");
        assert!(run.err.contains(":1:1: warning:"), "{title}");
    }
}

#[test]
fn a_bad_list_is_an_error_with_its_place() {
    for (kind, input, error) in [
        ("weights", "\n", "1:1: found no weights"),
        ("weights", "1\n2 x", "2:3: found 'x'"),
        ("weights", "1,000", "1:1: found the ambiguous '1,000'"),
        ("weights", "0,35\n0,65", "1:1: found the ambiguous '0,35'"),
        ("weights", "1/0", "a denominator above zero"),
        (
            "weights",
            "1e27 0.1",
            "1:6: found '0.1', expected weights, and a common denominator, within",
        ),
        ("counted", "3\n1 2", "1:1: found the count 3, expected 2"),
        ("counted", "1\n1 2", "1:1: found the count 1, expected 2"),
        ("counted", "0", "from 1 to 16777216"),
        ("counted", "16777217 1", "from 1 to 16777216"),
    ] {
        huffman(&format!("codes --input {kind}"), input).fails(error);
    }
}

#[test]
fn the_lab_names_the_input_that_would_work() {
    for (input, kind) in [
        ("15 11 5 1 2 4\n", "weights"),
        ("3\n15\n11\n5\n", "counted"),
        ("A 15\nB 4\n", "table"),
        ("Symbol,Weight\nA,0.5\nB,0.5\n", "table"),
        ("A man, a plan, 1 canal\n", "text"),
        ("\x7fELF\x02\x01\0\0", "bytes"),
    ] {
        huffman("", input).fails(&format!("use --input {kind}"));
        huffman(&format!("--input {kind}"), input).ok();
    }
}

#[test]
fn a_point_that_may_group_thousands_is_pointed_out() {
    for (kind, input) in [("table", "A\t1.500\nB\t20\n"), ("weights", "1.500 20")] {
        let run = huffman(&format!("freqs --input {kind}"), input);
        assert_eq!(run.out, "A 1.5\nB 20\n");
        assert!(run
            .err
            .contains("'1.500' is read as a decimal; for thousands, write 1500"));
    }
    assert_eq!(
        huffman("freqs --input weights", "1.500 0.25 2").ok(),
        "B 0.25\nA 1.5\nC 2\n"
    );
}

#[test]
fn numbers_may_be_the_symbols_of_several_pairs_to_a_row() {
    for table in ["1=8, 2=4, 3=2, 4=1", "1: 8  2: 4\n3: 2  4: 1\n"] {
        assert_eq!(
            huffman("freqs --input table", table).ok(),
            "4 1\n3 2\n2 4\n1 8\n"
        );
    }
    assert_eq!(
        huffman("freqs --input table", "12:30:45 5").ok(),
        "12:30:45 5\n"
    );
}
