//! Tests of the errors, warnings and hints for `--input table`, `weights` and `counted`.
//!
//! An expected message that starts like `2:3:` includes the line and column of the error.

use crate::support::*;

#[test]
fn an_unreadable_row_is_an_error_with_its_location() {
    for (table, error) in [
        ("", "1:1: found no rows"),
        ("just some prose\nand more", "found no rows"),
        ("A five\nB 3\nC 2", "1:3: found 'five'"),
        (
            "A\nB 3\nC 2",
            "1:1: found 'A', expected a symbol and its weight",
        ),
        ("apple 1O\npear 3", "1:7: found '1O'"),
        (
            "Symbol,Weight\nfig,1\napple,many\npear,3",
            "3:7: found 'many'",
        ),
        ("a = 0.5\nb = c = 0.25", "2:1: found 'b = c = 0.25'"),
        ("a=45, b=, c=12", "1:1: found 'a=45, b=, c=12'"),
        (
            "a\t8,167 %\nb\t1,492 %",
            "write 8167 % for thousands, or 8,1670 % for decimals",
        ),
        ("New York 35\nParis 3", "1:1: found 'New York 35'"),
        ("A 5\nB x\nC 2", "2:3: found 'x'"),
        ("A 5\nB 3 4", "2:1: found 'B 3 4'"),
        ("A 5\nB 3\nSymbol Weight\nC 2", "3:8: found 'Weight'"),
        ("A,5\n,3\nC,2", "2:1: found ',3'"),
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
        ("A B C\nx 2 3", "2:1: found 'x 2 3'"),
        ("A B C\n1 x 3", "2:1: found '1 x 3'"),
    ] {
        eprintln!("{table:?}");
        huffman("codes --input table", table).assert_fails(error);
    }
}

#[test]
fn a_title_that_contains_a_number_is_skipped_with_a_warning() {
    for title in [
        "Table 1",
        "Homework 3",
        "CS 201 Lab 5",
        "Student ID: 20231234",
        "n = 2",
        "2",
        "Letter frequencies for 2020",
        "Report 2020\nSymbol Weight",
    ] {
        let run = huffman("codes --input table", format!("{title}\nA 1\nB 2"));
        assert_eq!((run.status, &*run.out), (Some(0), "A 0\nB 1\n"), "{run:?}");
        assert!(run.err.contains(":1:1: warning:"), "{title}");
    }
}

#[test]
fn an_invalid_list_of_weights_is_an_error_with_its_location() {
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
        huffman(&format!("codes --input {kind}"), input).assert_fails(error);
    }
}

#[test]
fn input_that_is_not_letters_gets_a_hint_with_the_right_input_kind() {
    for (input, kind) in [
        ("15 11 5 1 2 4\n", "weights"),
        ("3\n15\n11\n5\n", "counted"),
        ("A 15\nB 4\n", "table"),
        ("Symbol,Weight\nA,0.5\nB,0.5\n", "table"),
        ("A man, a plan, 1 canal\n", "text"),
        ("\x7fELF\x02\x01\0\0", "bytes"),
    ] {
        huffman("", input).assert_fails(&format!("use --input {kind}"));
        huffman(&format!("--input {kind}"), input).assert_ok();
    }
}

/// Another weight, here `0.25`, can show that the point is a decimal point.
#[test]
fn a_decimal_point_that_could_separate_thousands_is_refused() {
    for (kind, input) in [("table", "A\t1.500\nB\t20\n"), ("weights", "1.500 20")] {
        huffman(&format!("freqs --input {kind}"), input)
            .assert_fails("write 1500 for thousands, or 1.5000 for decimals");
    }
    assert_eq!(
        huffman("freqs --input weights", "1.500 0.25 2").assert_ok(),
        "B 0.25\nA 1.5\nC 2\n"
    );
}

/// Each row has the input kind, the input, the output of `freqs`, and a part of the warning. The
/// Dutch headings are meant to be unknown to the reader.
#[test]
fn whatever_is_left_out_or_chosen_gets_a_one_line_notice() {
    for (kind, input, freqs, expected) in [
        (
            "table",
            "Nr;Teken;Kans\n1;a;2\n2;b;1",
            "b 1\na 2\n",
            "from column 3 ('Kans')",
        ),
        (
            "table",
            "Char,Count,Percent\na,2,67%\nb,1,33%",
            "b 1\na 2\n",
            "from column 2 ('Count')",
        ),
        (
            "table",
            "a 2\nb 1\nTotal bits: 9",
            "b 1\na 2\n",
            "3:1: warning: 'Total bits: 9' is not a row",
        ),
        ("table", "a 2\nb 1\n(2 rows)", "b 1\na 2\n", "is ignored"),
        (
            "table",
            "P(X=1)=2, P(X=2)=1",
            "2 1\n1 2\n",
            "is read as the symbol '1'",
        ),
        (
            "weights",
            "1. 5\n2. 7",
            "A 5\nB 7\n",
            "begins with a line number",
        ),
        (
            "weights",
            "[1] 5\n[2] 7",
            "A 5\nB 7\n",
            "begins with a line number",
        ),
    ] {
        let run = huffman(&format!("freqs --input {kind}"), input);
        assert_eq!(
            (run.status, &*run.out, run.err.lines().count()),
            (Some(0), freqs, 1),
            "{run:?}"
        );
        assert!(run.err.contains(expected), "{run:?}");
    }
}

#[test]
fn a_stray_byte_is_harmless_in_a_header_and_an_error_in_a_symbol() {
    let run = huffman("freqs --input table", b"Zeichen;H\xe4ufigkeit\na;2\nb;1\n");
    assert_eq!(run.assert_ok(), "b 1\na 2\n");
    for kind in ["table", "text", "words"] {
        let run = huffman(&format!("freqs --input {kind}"), b"a;2\n\xe9;1\n");
        assert!(run.err.contains(":2:1: "), "{run:?}");
        run.assert_fails("save the file as UTF-8");
    }
    huffman("freqs --input weights", b"45\xa0000 3").assert_fails("save the file as UTF-8");
    // The replacement character itself is a symbol like any other.
    assert_eq!(
        huffman("freqs --input table", "\u{fffd} 1\na 2").assert_ok(),
        "\u{fffd} 1\na 2\n"
    );
}

#[test]
fn the_columns_option_resolves_an_ambiguous_table() {
    let table = "Letter,Jan,Feb\na,1,4\nb,2,3\n";
    huffman("freqs --input table", table)
        .assert_fails("choose with --columns 1,2 or --columns 1,3");
    for columns in ["1,3", "letter,FEB"] {
        assert_eq!(
            huffman(&format!("freqs --input table --columns {columns}"), table).assert_ok(),
            "b 3\na 4\n"
        );
    }
    huffman("freqs --input table --columns 1,Mar", table).assert_fails("expected the column 'Mar'");
    huffman("freqs --input table --columns 2,Jan", table).assert_fails("twice");
    huffman("freqs --columns 1,2", "AZ").assert_fails("only where a table is read");
}

#[test]
fn the_input_kind_that_a_hint_suggests_works() {
    for (kind, input, other) in [
        ("weights", "a 4\nb 2", "table"),
        ("table", "4\n2\n1\n1", "weights"),
        ("table", "just some prose\nand more", "text"),
        ("counted", "4 2 1", "weights"),
        ("table", "a\0b 1", "bytes"),
    ] {
        huffman(&format!("freqs --input {kind}"), input)
            .assert_fails(&format!("use --input {other}"));
        huffman(&format!("freqs --input {other}"), input).assert_ok();
    }
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_memory_exits_with_status_2() {
    let scratch = Scratch::new();
    scratch.write("list", "7\n".repeat(2_000_000));
    let line = "ulimit -v 100000; huffman codes --input weights list";
    scratch.sh(line).assert_fails("out of memory");
}

#[test]
fn an_error_points_to_the_invalid_value_among_several_pairs() {
    let dict = r#"{"a": 45, "b": null, "c": 12}"#;
    huffman("codes --input table", dict).assert_fails("1:16: found 'null', expected a weight");
}

/// A last row whose weight is the sum of the others could be a total, but must be kept here.
#[test]
fn no_row_or_word_is_dropped_without_a_warning() {
    for table in [
        "a 1\nb 2\nESC 3\n",
        "a 1\nb 2\nESC 4\n",
        "a 1\nb 2\nNUL 3\n",
        "a 1\nb 2\nOther 3\n",
    ] {
        assert_eq!(huffman("freqs --input table", table).assert_ok(), table);
    }
    let run = huffman("freqs --input table", "Count of a: 1\nCount of b: 2");
    assert!(
        run.out == "a 1\nb 2\n" && run.err.contains("warning"),
        "{run:?}"
    );
    huffman("freqs --input table", "New York 1\nNew Delhi 2")
        .assert_fails("put a symbol of several words in quotes");
}

#[test]
fn an_unsupported_layout_is_rejected_with_example_rows() {
    for table in [
        "<tr><td>a</td><td>7</td></tr>\n<tr><td>b</td><td>5</td></tr>",
        "s = {2, 3, 4}\nt = {7, 5, 1}\nu = {1}",
    ] {
        let run = huffman("freqs --input table", table);
        assert!(!run.err.contains("--columns"), "{run:?}");
        run.assert_fails("always works:\n    a 45\n    b 13\n");
    }
    let scratch = Scratch::new();
    scratch.write("answer", "<td>A</td><td>0</td>\n<td>B</td><td>1</td>\n");
    scratch
        .sh("huffman check answer --text AB")
        .assert_fails("    a 0\n    b 10\n");
}

#[test]
fn a_table_is_rejected_if_most_of_its_weights_would_be_skipped() {
    for table in [
        "W[k]=9, W[m]=6, W[n]=2, W[p]=1",
        "Wt[k]=9, Wt[m]=6, Wt[n]=3, Wt[o]\n= 2, and Wt[p] = 1",
    ] {
        huffman("codes --input table", table).assert_fails(":1:1: ");
    }
    // The numbers of a title are not weights.
    let run = huffman("freqs --input table", "Week 3 of term 2 in 2021\nk 9\nm 6");
    assert_eq!((run.status, &*run.out), (Some(0), "m 6\nk 9\n"), "{run:?}");
}

#[test]
fn spaces_between_thousands_are_named_as_the_cause() {
    for table in [
        "k 27 000\nm 8 500",
        "k: 27 000, m: 8 500",
        "k,27 000\nm,8 500",
        "k m\n27 000 8 500",
    ] {
        let run = huffman("codes --input table", table);
        assert!(!run.err.contains("--columns"), "{run:?}");
        run.assert_fails("if '27 000' is one number, write it as '27000'");
    }
    // These may really be two columns, so both remedies are given.
    huffman("codes --input table", "k 27 300\nm 8 500")
        .assert_fails("write it as '27300', and the other weights likewise; otherwise choose with");
}

#[test]
fn a_total_without_a_label_is_named_as_the_cause() {
    for table in [
        "k,9\nm,6\n,15",
        "k\t0.7\nm\t0.3\n\t1",
        "Sign;Count;Share\nk;9;60%\nm;6;40%\n;15;100%",
    ] {
        huffman("codes --input table", table).assert_fails("delete it");
    }
    huffman("codes --input table", "k,9\nm,6\n,4").assert_fails("in quotes to make it a symbol");
    huffman("freqs --input table", "| k | 9 |\n| m | 6 |\n|  | 15 |").assert_fails("3:1: ");
}

#[test]
fn a_code_written_backwards_is_named_as_the_cause() {
    for code in [
        "10: k, 0: m",
        "{'10': 'k', '0': 'm'}",
        "10=k, 0=m\n110=n, 111=p",
    ] {
        huffman("encode --code - --text km", code)
            .assert_fails("the symbol comes first and its code second, as in 'k: 10'");
    }
}

/// Each row has the options, the input, and the place that the error must name.
#[test]
fn an_input_with_two_readings_is_refused_with_its_place() {
    #[rustfmt::skip]
    let inputs = [
        ("table", "a 45\nb 13\nc 12\nnew line 7", ":4:1: "),
        ("table", "Word,Count\nthe,five\nof,13\nand,12", ":2:"),
        ("table", "u 8\nv 5\nSlide 3\nw 3", ":3:1: "),
        ("table", "U-0,5\nV-0,25\nW-0,25", ":1:1: "),
        ("table", "a 40%\nb 35\nc 25", ":2:3: "),
        ("table", "a 25\nb 15\nc 10\nBackground 50", ":4:1: "),
        ("table", "Letter,Count,Count\na,1,9\nb,5,2", ":2:1: "),
        ("table", "Letter,Code\na,0\nb,10\nc,11", ":2:1: "),
        ("weights", "1.500 900 2.300 40", ":1:1: "),
        ("weights", "n = 4\n5 9 12 13", ":1:1: "),
        ("weights", "45 000", ":1:4: "),
    ];
    for (kind, input, place) in inputs {
        let run = huffman(&format!("freqs --input {kind}"), input);
        assert!(
            run.err.contains("hint: ") || run.err.contains("always works"),
            "{run:?}"
        );
        run.assert_fails(place);
    }
    huffman("codes --text spaces --ignore space", "").assert_fails("--ignore \" \"");
    huffman("decode", "x 0\ny 1\n\n01\nLine 2: 10\n").assert_fails(":5:1: ");
}
