//! Tests of the features that exam questions need: `stats --by-symbol`, `--ignore`, and the hint
//! for encoding or decoding when only frequencies are given.

use crate::support::*;

/// Returns the rows of the table that `stats --by-symbol` prints, with single spaces between cells.
/// Also asserts that the usual output of `stats` follows the table.
fn by_symbol_rows(options: &str, input: &str) -> Vec<String> {
    let output = huffman(&format!("stats --by-symbol {options}"), input).assert_ok();
    let (table, stats) = output.split_once("\n\n").unwrap();
    assert_eq!(
        stats,
        huffman(&format!("stats {options}"), input).assert_ok()
    );
    let single_spaced = |row: &str| Vec::from_iter(row.split_whitespace()).join(" ");
    table.lines().map(single_spaced).collect()
}

/// Runs the command that follows the text `before` in the hint that `run` printed, and returns that
/// command's output.
fn follow_hint(scratch: &Scratch, run: &CommandOutput, before: &str) -> String {
    let (_, command) = run
        .err
        .split_once(before)
        .unwrap_or_else(|| panic!("{run:?}"));
    scratch.sh(command.lines().next().unwrap()).assert_ok()
}

/// CLRS is "Introduction to Algorithms" by Cormen, Leiserson, Rivest and Stein.
#[test]
fn by_symbol_matches_the_table_in_clrs() {
    let rows = by_symbol_rows("--input table", "a 45\nb 13\nc 12\nd 16\ne 9\nf 5\n");
    assert_eq!(rows[0], "symbol weight code length weight x length");
    assert_eq!(rows[5], "e 9 1101 4 36");
    assert_eq!(rows[7], "total 100 224 = the total bits");
}

#[test]
fn probabilities_add_up_to_the_average_length_exactly() {
    let thirds = by_symbol_rows("--input weights", "1/2 1/3 1/6");
    assert_eq!(
        thirds[2..],
        [
            "B 1/3 11 2 2/3",
            "C 1/6 10 2 1/3",
            "total 1 3/2 = the average length"
        ]
    );
    assert_eq!(
        by_symbol_rows("--input weights", "70% 20% 10%")[4],
        "total 100% 1.3 = the average length"
    );
    let json = huffman(
        "stats --by-symbol --format json --input weights",
        "1/2 1/3 1/6",
    )
    .assert_ok();
    let first = r#"{"symbol": "A", "weight": 0.5, "code": "0", "length": 1, "bits": 0.5,"#;
    assert!(
        json.contains(&format!("\"by_symbol\": [\n    {first}")),
        "{json}"
    );
    assert!(
        json.contains(r#""exact_weight": "1/3", "exact_bits": "2/3""#),
        "{json}"
    );
}

#[test]
fn by_symbol_uses_the_given_code() {
    let rows = by_symbol_rows("--input text --code-text c=0,b=10,a=11", "aaabbc");
    assert_eq!(
        rows[1..],
        [
            "a 3 11 2 6",
            "b 2 10 2 4",
            "c 1 0 1 1",
            "total 6 11 = the total bits"
        ]
    );
}

/// Without its separators the message is `ABACABAD`, which takes 14 bits. The texts in the second
/// loop must get no warning.
#[test]
fn separators_between_symbols_get_a_hint_to_ignore_them() {
    let scratch = Scratch::new();

    for input in [
        "--text 'A B A C A B A D'",
        "--text A-B-A-C-A-B-A-D",
        "--text 'A, B, A, C,\nA, B, A, D.'",
    ] {
        let run = scratch.sh(&format!("huffman stats --format json {input}"));
        let stats = follow_hint(&scratch, &run, "between the symbols: ");
        assert!(
            stats.contains("\"total_bits\": 14,") && stats != run.out,
            "{stats}"
        );
    }
    for text in ["a b", "a b cd", "a b, c", "to be or not", ".", " "] {
        scratch
            .sh(&format!("huffman stats --text '{text}'"))
            .assert_ok();
    }
}

#[test]
fn ignore_works_wherever_a_text_is_read() {
    for command in [
        "",
        "tree",
        "steps --adaptive",
        "encode",
        "encode --adaptive",
        "codes --order seen",
    ] {
        let ignoring = huffman(
            &format!(r"{command} --input text --ignore é\n\x20"),
            "b a\nnéana\n",
        );
        assert_eq!(
            ignoring.assert_ok(),
            huffman(&format!("{command} --text banana"), "").assert_ok()
        );
    }
    huffman("codes --ignore A", HANDOUT).assert_fails("only to a text");
    huffman("codes --text aa --ignore a", "").assert_fails("no symbol");
}

#[test]
fn all_the_characters_without_a_code_are_listed() {
    let scratch = Scratch::new();
    scratch
        .write("story", "*a b*,\nab!\n")
        .write("code", "a 0\nb 1\n");
    for (command, expected) in [
        ("encode", "0101\n"),
        ("stats --format json", "\"total_bits\": 4,"),
    ] {
        let run = scratch.sh(&format!(
            "huffman {command} --code code --input text --ignore '!' story"
        ));
        assert!(follow_hint(&scratch, &run, "to leave them out: ").contains(expected));
        run.assert_fails("story:1:1: found '*', expected a symbol that has a code in code\n  hint: these have no code: a line end, a space, '*', ',';");
    }
    let capital = scratch.sh("huffman encode --code code --text 'Ab.'");
    assert!(!capital.err.contains("--ignore"), "{capital:?}");
    capital.assert_fails("has 'a' but not 'A'");
}

#[test]
fn weights_given_as_a_code_table_get_a_hint_with_a_working_pipeline() {
    let scratch = Scratch::new();
    scratch.write("freqs", "a 5\nb 2\nd 4\n");
    // b and d merge first, and a is lighter than their sum, so the code is a=0, b=10, d=11.
    for (line, expected) in [
        ("encode --code freqs --text bad", "10011\n"),
        ("decode --code-text 'a=5, b=2, d=4' --text 11010", "dab\n"),
    ] {
        let run = scratch.sh(&format!("huffman {line}"));
        assert_eq!(
            follow_hint(&scratch, &run, "to use their codes: "),
            expected
        );
    }
}

#[test]
fn the_pixel_values_of_an_image_are_counted_as_words() {
    let row = "21 21 21 95, 169 243 243 243\n";
    // The counts are 3, 1, 1 and 3, so the lengths 2, 3, 3 and 1 cost 15 bits for each row.
    assert_eq!(
        huffman("codes --input words", row.repeat(4)).assert_ok(),
        "21 11\n95 100\n169 101\n243 0\n"
    );
    let run = Scratch::new().sh("huffman stats --text '21 21 95 95'");
    assert!(run.err.contains("--input words"), "{run:?}");
    huffman("stats --input words", " ,\n").assert_fails("no symbol");
    for command in ["encode", "decode", "grade x"] {
        assert_eq!(
            huffman(&format!("{command} --input words"), "a").status,
            Some(2)
        );
    }
}

#[test]
fn probabilities_that_miss_one_get_a_warning() {
    for (weights, sum) in [
        ("0.5 0.25 0.1", "0.85"),
        ("50% 30% 30%", "110%"),
        ("1/2 1/3 1/7", "41/42"),
    ] {
        let run = huffman("stats --input weights", weights);
        assert!(
            run.status == Some(0) && run.err.contains(&format!("add up to {sum};")),
            "{run:?}"
        );
    }
    for weights in ["0.33 0.33 0.33", "0,5;0,3;0,2", "1.5 0.25", "3 4"] {
        huffman("stats --input weights", weights).assert_ok();
    }
}

#[test]
fn sp_in_a_code_table_is_the_space() {
    assert_eq!(
        huffman("decode --code - --text 01110", "SP 11\nA 0\nB 10\n").assert_ok(),
        "A B\n"
    );
}
