//! Tests of the layouts that `--input table`, `weights` and `counted` accept, as people paste them
//! from books, spreadsheets and programs.
//!
//! Expected values are written as `SYMBOL=WEIGHT` pairs, in which `\x20` is the space.

use crate::support::*;

/// Reads `input` as `--input KIND`, and returns its symbols and weights in the form `A=1 B=2`.
///
/// The weights come from `freqs`. The order comes from `codes`, which keeps that of the input.
pub fn weights_of(kind: &str, input: &str) -> String {
    let freqs = huffman(&format!("freqs --input {kind}"), input).assert_ok();
    let codes = huffman(&format!("codes --input {kind}"), input).assert_ok();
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
        eprintln!("{table:?}");
        assert_eq!(weights_of("table", table), "A=15 B=4 C=2");
    }
}

#[test]
fn symbols_may_be_words_digits_or_punctuation() {
    for (table, expected) in [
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
        eprintln!("{table:?}");
        assert_eq!(weights_of("table", table), expected);
    }
}

#[test]
fn weights_keep_their_notation() {
    for (kind, input, expected) in [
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
        eprintln!("{input:?}");
        assert_eq!(weights_of(kind, input), expected);
    }
}

#[test]
fn numeric_symbols_work_with_several_pairs_on_a_line() {
    for table in ["1=8, 2=4, 3=2, 4=1", "1: 8  2: 4\n3: 2  4: 1\n"] {
        assert_eq!(
            huffman("freqs --input table", table).assert_ok(),
            "4 1\n3 2\n2 4\n1 8\n"
        );
    }
    let time = huffman("freqs --input table", "12:30:45 5");
    assert_eq!(time.assert_ok(), "12:30:45 5\n");
}

#[test]
fn brackets_quotes_bullets_and_markup_are_ignored() {
    for table in [
        "{'a': 7, 'b': 5, 'c': 2}",
        "Counter({'a': 7,\n         'b': 5,\n         'c': 2})",
        "counts = {\n  \"a\": 7,\n  \"b\": 5,\n  \"c\": 2,\n};",
        "dict_items([('a', 7), ('b', 5), ('c', 2)])",
        "{{'a',7},{'b',5},{'c',2}}",
        "[\n  {\n    \"char\": \"a\",\n    \"freq\": 7\n  },\n  {\"char\": \"b\", \"freq\": 5}, {\"char\": \"c\", \"freq\": 2}]",
        "Letter: a  Count: 7\nLetter: b  Count: 5\nLetter: c  Count: 2",
        "a:7, b:5 and c:2.",
        "The counts are a = 7, b = 5, and c = 2",
        "a(7) b(5) c(2)",
        "a->7; b->5; c->2",
        "a-7\nb-5\nc-2",
        "a ... 7\nb ... 5  # rare\nc ... 2",
        "* a => 7\n* b => 5\n* c => 2",
        "(1) a 7\n(2) b 5\n(3) c 2",
        "a appears 7 times\nb appears 5 times\nc appears 2 times",
        "+---+---+\n| a | 7 |\n+---+---+\n| b | 5 |\n| c | 2 |\n+---+---+",
        "```text\na 7\nb 5\nc 2\n```",
        "\\begin{tabular}{lr}\n\\toprule\n$a$ & 7 \\\\\n\\textbf{b} & 5 \\\\\nc & 2 \\\\ \\bottomrule\n\\end{tabular}",
        "Symbols: a, b, c\nCounts: 7, 5, 2",
        "char arr[] = { 'a', 'b', 'c' };\nint freq[] = { 7, 5, 2 };",
        "freq = [7, 5, 2]\nchars = ['a', 'b', 'c']",
        "Zeichen a b\nAnteil 7 5\nZeichen c\nAnteil 2",
        "Merkki;Osuus\na;7\nb;5\nc;2",
        "字符,频率\na,7\nb,5\nc,2",
        "S.No\tAlphabet\tFrequency\n1\ta\t7\n2\tb\t5\n3\tc\t2",
        "Char  ASCII value  Relative frequency\na 97 7\nb 98 5\nc 99 2",
        "Sym,Freq,Code,Sym,Freq,Code\na,7,0,b,5,10\nc,2,11",
        "a\n7\nb\n5\nc\n2",
        "a: 7\nb: 5\nc: 2\nTotal letters: 14",
        "a 7\nb 5\nc 2\n\nSource: the book",
    ] {
        eprintln!("{table:?}");
        assert_eq!(weights_of("table", table), "a=7 b=5 c=2");
    }
    for list in [
        "np.array([7, 5, 2])",
        "p = (7 5 2);",
        "7, 5, and 2.",
        "Frequency\n---\n7\n5\n2",
        "- 7\n- 5\n- 2",
        "| 7 | 5 | 2 |",
        "'7', \"5\", 2",
    ] {
        eprintln!("{list:?}");
        assert_eq!(weights_of("weights", list), "A=7 B=5 C=2");
    }
    assert_eq!(weights_of("weights", "45\u{a0}000 900"), "A=45000 B=900");
    assert_eq!(
        weights_of("table", "a 33%\nb 33%\nc 33%\nTotal 100%"),
        "a=33% b=33% c=33%"
    );
    assert_eq!(
        weights_of("table", "a\t8,167 %\nb\t0,074 %"),
        "a=8.167% b=0.074%"
    );
    assert_eq!(weights_of("table", "a: 3\n : 2\n,: 1"), r"a=3 \x20=2 ,=1");
}

#[test]
fn very_long_lines_do_not_take_quadratic_time() {
    // A reader that looked through the line again for each cell would be far slower on these.
    let count = 20_000;
    let names = String::from_iter((0..count).map(|number| format!("s{number} ")));
    let across = format!("{names}\n{}", "1 ".repeat(count));
    let listed = huffman("freqs --input table", across).assert_ok();
    assert_eq!(listed.lines().count(), count);
    let dashes = format!("{} 1{}", "-".repeat(count), " %".repeat(count));
    let headed = format!("{}\n{}", "word ".repeat(count), "1->(".repeat(count));
    for table in [dashes, headed] {
        huffman("freqs --input table", table).assert_fails("expected");
    }
}

#[test]
fn separate_lists_of_symbols_and_weights_are_paired_up() {
    for table in [
        r#"{"symbols": ["a", "b", "c"], "weights": [7, 5, 2]}"#,
        "S = {a, b, c}, P = {7, 5, 2}",
        "The letters a, b, c have frequencies 7, 5, 2.",
        "Symbol\na\nb\nc\nCount\n7\n5\n2\n",
        "Symbols: a, b and c\nCounts: 7, 5, and 2\n",
        "Symbol: a Count: 7\nSymbol: b Count: 5\nSymbol: c Count: 2\n",
    ] {
        let listed = huffman("freqs --input table", table).assert_ok();
        assert_eq!(listed, "a 7\nc 2\nb 5\n", "{table}");
    }
    huffman("freqs --input table", "a b c d 7 5 2").assert_fails("found 3 weights, expected 4");
    huffman("freqs --input table", "p = [x 5 2]").assert_fails("expected a symbol");
}

#[test]
fn markdown_latex_sentences_and_one_cell_per_line_are_read() {
    for table in [
        "|Sign|Count|\n|-|:-:|\n|a|7|\n|b|5|\n|c|2|",
        "Sign | Count\n-|-\na | 7\nb | 5\nc | 2",
        "Letter\nRelative frequency\na\n7\nb\n5\nc\n2",
        "Table of letters\nSign\n\nCount\n\nCode\n\na\n7\n0\nb\n5\n10\nc\n2\n11\n",
        "A source emits 3 signs a, b and c with the frequencies 7, 5 and 2, respectively.",
        "Given are the letters {a, b, c},\nwhich occur 7, 5,\nand 2 times. What is the code?",
        r"\text{$a$} & \textbf{\texttt{7}} \\ $\mathrm{b}$ & \(5\) \\ c & $\text{$2$}$",
        "The counts are 7, 5, 2 for the letters a, b, c.",
        "Let $a, b, c$ have the weights $7, 5, 2$.",
        r"a=7,\ b=5,\quad c=2",
    ] {
        assert_eq!(weights_of("table", table), "a=7 b=5 c=2", "{table}");
    }
    for table in [
        "s\t\tfreq\na\t\t3\n \t\t2",
        "Sign: a, Count: 3\nSign:  , Count: 2",
    ] {
        assert_eq!(weights_of("table", table), r"a=3 \x20=2");
    }
}
