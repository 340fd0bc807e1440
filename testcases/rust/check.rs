//! Tests of `huffman check`, which says whether someone's answer is a correct code, and if not,
//! why.
//!
//! "The lab's code" is the one that `huffman codes` prints. Any other optimal code is also
//! accepted, unless `--strict` is given.

use crate::support::*;

/// The exit status of `check` for a correct answer.
const RIGHT: i32 = 0;
/// The exit status of `check` for a wrong answer.
const WRONG: i32 = 1;

/// The handout's example input exactly as it is printed there, in which D never occurs.
const HANDOUT_AS_PRINTED: &str = "AAAAAAACCBBBEEEFFFFFFFFFFAAAAAAAAEBEZ";

/// Checks `answer` against the input `problem`, and asserts the exit status and that the report
/// contains all the `phrases`.
#[track_caller]
fn assert_check(
    options: &str,
    problem: &str,
    answer: impl AsRef<[u8]>,
    status: i32,
    phrases: &[&str],
) {
    let scratch = Scratch::new();
    scratch.write("problem", problem).write("answer", answer);
    let run = scratch.sh(&format!("huffman check {options} answer problem"));
    assert_eq!((run.status, &*run.err), (Some(status), ""), "{}", run.out);
    for phrase in phrases {
        assert!(run.out.contains(phrase), "no {phrase:?} in: {}", run.out);
    }
}

#[test]
fn the_correct_answer_is_accepted_in_any_encoding_and_layout() {
    let whole = format!("{HANDOUT_FREQS}{HANDOUT_CODES}");
    let utf16 = format!("\u{feff}{}", whole.replace('\n', "\r\n"));
    for answer in [
        whole.clone().into_bytes(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        whole.to_lowercase().replace('\n', "\n\n").into_bytes(),
        format!("Frequencies:\n{HANDOUT_FREQS}\nHuffman codes:\n{HANDOUT_CODES}").into_bytes(),
        b"F:10\rE:110\rA:0\rD:11100\rC:11101\rB:1111".to_vec(),
        b"0\n1111\n11101\n11100\n110\n10\n".to_vec(),
        b"15\n11\n5\n1\n2\n4\n0\n1111\n11101\n11100\n110\n10\n".to_vec(),
    ] {
        assert_check(
            "--strict",
            HANDOUT,
            answer,
            RIGHT,
            &["Right", "83 bits", "It is exactly the expected code."],
        );
    }
    let unused_a = "B 1\nC 2\nD 4\nE 8\nF 16\nA 00000\nB 00001\nC 0001\nD 001\nE 01\nF 1\n";
    assert_check(
        "",
        "BCCDDDDEEEEEEEEFFFFFFFFFFFFFFFFZ",
        unused_a,
        RIGHT,
        &["It is exactly the expected code."],
    );
    assert_check(
        "--input weights",
        "50% 1/4 .25",
        "A 0.5\nB 25%\nC 1/4\nA 0\nB 10\nC 11",
        RIGHT,
        &["3/2 bits"],
    );
}

#[test]
fn digit_symbols_are_not_mistaken_for_codes() {
    for answer in ["1=0, 2=10, 3=11", "1 0\n2 10\n3 11\n"] {
        assert_check("--strict --input text", "1123", answer, RIGHT, &["6 bits"]);
    }
}

#[test]
fn a_header_is_found_below_a_title_that_contains_a_number() {
    let table = format!(
        "Exported,2026\nsymbol,code\n{}",
        HANDOUT_CODES.replace(' ', ",")
    );
    let run = Scratch::new()
        .write("answer", table)
        .write("problem", HANDOUT)
        .sh("huffman check answer problem");
    assert_eq!(run.status, Some(0), "{run:?}");
}

#[test]
fn published_answers_to_roughgardens_exercises_are_judged() {
    let (problem, answer) = (".32 .25 .2 .18 .05", "00, 01, 10, 110, 111");
    assert_check(
        "--input weights",
        problem,
        answer,
        RIGHT,
        &["2.23 bits", "not the expected"],
    );
    assert_check(
        "--input weights --strict",
        problem,
        answer,
        WRONG,
        &["not the expected code"],
    );
    let clashes = [
        "C's code 0 is a prefix of A's code 011",
        "E's code 11 is a prefix of D's code 1111",
    ];
    assert_check(
        "--input weights",
        ".16 .08 .35 .07 .34",
        "011\n0111\n0\n1111\n11\n",
        WRONG,
        &clashes,
    );
}

#[test]
fn each_kind_of_wrong_row_gets_its_own_message() {
    // Each row replaces one part of the correct answer. The `В` is a Cyrillic letter.
    for (right, wrong, expected) in [
        (
            "A 0",
            "A O",
            "line 7: the code 'O' of A contains 'O', which is not a bit: it is a letter",
        ),
        ("B 1111", "В 1111", "line 8: 'В' (U+0412) is extra"),
        ("E 110\n", "", "E (weight 5) is missing"),
        (
            "F 10\n",
            "F 10\nF 10\n",
            "line 13: F is repeated; it already appears on line 12",
        ),
        (
            "F 11",
            "F 10",
            "line 2: F has frequency 11 in the input, but the answer has '10'",
        ),
        ("C 2\n", "", "the frequency of C is missing"),
        ("C 11101", "C 11100", "C's code 11100 is the same as D's"),
        ("E 110", "E", "line 11: the code of E is empty"),
        (HANDOUT_CODES, "", "the answer has the frequencies"),
    ] {
        let answer = format!("{HANDOUT_FREQS}{HANDOUT_CODES}").replace(right, wrong);
        assert_check("", HANDOUT, answer, WRONG, &["Wrong", expected]);
    }
    assert_check("", HANDOUT, "", WRONG, &["no codes"]);
}

#[test]
fn a_suboptimal_code_gets_its_first_wrong_merge_and_both_trees() {
    // The optimum is 15·1 + 11·2 + 5·3 + 4·4 + 2·5 + 1·5 = 83.
    let swapped = HANDOUT_CODES.replace("A 0", "A 10").replace("F 10", "F 0");
    assert_check(
        "",
        HANDOUT,
        swapped,
        WRONG,
        &[
            "4 bits above the optimum of 83",
            "Merge 4 should join the two lightest trees, F:11 and {E D C B}:12. Your tree joins F:11 with {A E D C B}:27 instead.",
        ],
    );
    let padded = HANDOUT_CODES.replace("E 110", "E 1100");
    assert_check(
        "",
        HANDOUT,
        padded,
        WRONG,
        &["5 bits above", "E:5 is the only child of its parent"],
    );
    let balanced = "A 00\nF 01\nE 100\nB 101\nC 110\nD 111\n";
    assert_check(
        "",
        HANDOUT,
        balanced,
        WRONG,
        &[
            "88 bits",
            "  ├─0─ A:15  → 0                           ├─0─ (26)\n",
        ],
    );
}

#[test]
fn common_deviations_from_the_labs_code_are_recognised() {
    let swapped = "A 1\nB 0000\nC 00010\nD 00011\nE 001\nF 01\n";
    assert_check("", HANDOUT, swapped, RIGHT, &["0 and 1 swapped"]);
    assert_check("--strict", HANDOUT, swapped, WRONG, &["0 and 1 swapped"]);
    assert_check(
        "",
        HANDOUT,
        "A 0\nB 1111\nC 10111\nD 00111\nE 011\nF 01\n",
        WRONG,
        &["written backwards"],
    );
    let dropped = "A 0\nB 1111\nC 1110\nE 110\nF 10\n";
    assert_check(
        "",
        HANDOUT_AS_PRINTED,
        dropped,
        WRONG,
        &["D (weight 0) is missing", "unused letters were dropped"],
    );
    assert_check(
        "--skip-unused --strict",
        HANDOUT_AS_PRINTED,
        dropped,
        RIGHT,
        &["It is exactly the expected code."],
    );
    assert_check(
        "",
        HANDOUT_AS_PRINTED,
        "1\n0000\n0001\n001\n01\n",
        WRONG,
        &[
            "D (weight 0)",
            "with --zero heavier --skip-unused.",
            "dropped",
        ],
    );
    let other_rule = "A 0\nB 10111\nC 1010\nD 11\nE 100\nF 10110\n";
    assert_check(
        "--input weights",
        "1000 150 200 800 300 50",
        other_rule,
        RIGHT,
        &["prints with --ties leftmost."],
    );
    let one_pair = HANDOUT_CODES
        .replace("C 11101", "C 11100")
        .replace("D 11100", "D 11101");
    assert_check(
        "--strict",
        HANDOUT,
        one_pair,
        WRONG,
        &["Huffman's algorithm can build this code's tree"],
    );
}

#[test]
fn usage_and_input_errors_exit_with_status_2() {
    huffman("check no-such-answer", HANDOUT).assert_fails("no-such-answer");
    huffman("check -", HANDOUT).assert_fails("cannot both be standard input");
    huffman("check", HANDOUT).assert_fails("ANSWER");
    Scratch::new()
        .write("answer", HANDOUT_CODES)
        .sh("echo AXZ | huffman check answer")
        .assert_fails("<stdin>:1:2");
}

#[test]
fn labels_repeated_in_every_row_are_not_mistaken_for_a_prompt() {
    for form in [
        "Character: S Code: V",
        "Letter S: V",
        "Code[S] = V",
        "The code of S is V",
    ] {
        let row = |line: &str| form.replace('V', &line[2..]).replace('S', &line[..1]) + "\n";
        let answer = String::from_iter(HANDOUT_CODES.lines().map(row));
        assert_check(
            "--strict",
            HANDOUT,
            answer,
            RIGHT,
            &["It is exactly the expected code."],
        );
    }
}

#[test]
fn a_cause_is_named_only_if_it_reproduces_the_answer() {
    assert_check(
        "--input weights",
        "4 1 2",
        "00\n01\n1\n",
        WRONG,
        &["the codes were printed in tree order"],
    );
    let coloured = HANDOUT_CODES.replace("A 0", "\x1b[1mA\x1b[0m 0");
    assert_check(
        "",
        HANDOUT,
        coloured,
        WRONG,
        &["Wrong: the output contains escape sequences for colour"],
    );
    assert_check(
        "",
        HANDOUT,
        HANDOUT_CODES.replace(' ', ""),
        WRONG,
        &["Wrong: the space between"],
    );
    let balanced = "A 00\nF 01\nE 100\nB 101\nC 110\nD 111\n";
    let scratch = Scratch::new();
    let run = scratch
        .write("answer", balanced)
        .write("problem", HANDOUT)
        .sh("huffman check answer problem");
    assert!(
        run.status == Some(1) && !run.out.contains("as if"),
        "{run:?}"
    );
}

#[test]
fn leaves_always_on_the_left_pass_but_are_reported_under_strict() {
    let (problem, answer) = ("16 8 4 2 1", "0 10 110 1111 1110");
    assert_check("--input weights", problem, answer, RIGHT, &["Right"]);
    let expected = ["The answer looks as if a leaf was always put on the left"];
    assert_check(
        "--input weights --strict",
        problem,
        answer,
        WRONG,
        &expected,
    );
}

#[test]
fn a_tree_that_only_breaks_ties_differently_is_not_blamed_on_a_bug() {
    // Putting the second tree on the left whenever it is a leaf gives this code. So can a correct
    // program, since all the leaves weigh the same, although no `--ties` rule does.
    let run = Scratch::new()
        .write("answer", "001 000 011 010 101 100 111 110")
        .sh("huffman check --strict --input weights answer --text '1 1 1 1 1 1 1 1'");
    assert!(
        run.status == Some(1) && !run.out.contains("as if"),
        "{run:?}"
    );
}

#[test]
fn ternary_codes_are_judged_with_radix_3() {
    // The optimum is 9 + 8 + 2 × (3 + 2 + 1) = 29.
    let problem = "a 9\nb 8\nc 3\nd 2\ne 1";
    let right = "a 0\nb 1\nc 20\nd 21\ne 22";
    let ternary = "--input table --radix 3";
    assert_check(ternary, problem, right, RIGHT, &["optimal, at 29 digits"]);
    assert_check(
        ternary,
        problem,
        "symbol count code\na 9 2\nb 8 1\nc 3 00\nd 2 01\ne 1 02",
        RIGHT,
        &["29 digits"],
    );
    assert_check(
        ternary,
        problem,
        "a 0\nb 10\nc 11\nd 12\ne 2",
        WRONG,
        &["7 digits above the optimum of 29"],
    );
    assert_check(
        ternary,
        problem,
        "a 0\nb 2\nc 20\nd 21\ne 22",
        WRONG,
        &["b's code 2 is a prefix of c's code 20"],
    );
    assert_check(
        ternary,
        problem,
        "a 0\nb 1\nc 20\nd 21\ne 23",
        WRONG,
        &["the digits 0 to 2", "'3'"],
    );
    assert_check(
        "--input table",
        problem,
        right,
        WRONG,
        &["made of 0s and 1s", "--radix 3"],
    );
    // The answer from UVa problem 240, and then the same answer with two siblings exchanged.
    let uva = "--input weights --radix 3 --strict";
    assert_check(
        uva,
        "20 5 8 5 12 6 9",
        "1 00 20 01 22 02 21",
        RIGHT,
        &["It is exactly the expected code."],
    );
    assert_check(
        uva,
        "20 5 8 5 12 6 9",
        "1 01 20 00 22 02 21",
        WRONG,
        &["--radix 3 --order reversed"],
    );
}
