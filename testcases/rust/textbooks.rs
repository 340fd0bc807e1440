//! Tests against answers published in textbooks, and at the limits on weights and code lengths.

use crate::support::*;

/// The worked example from Levitin's "Introduction to the Design and Analysis of Algorithms".
pub const LEVITIN: &str = "A .35\nB .1\nC .2\nD .2\n_ .15\n";
/// An exercise from the same book.
pub const LEVITIN_EXERCISE: &str = "A .4\nB .1\nC .2\nD .15\n_ .15\n";
/// The weights of A to F in the worked table of the lab's handout.
const WORKED_TABLE: &str = "1000 150 200 800 300 50";

/// Returns the codes for `input` in alphabet order, separated by spaces.
pub fn codes(options: &str, input: &str) -> String {
    let lines = huffman(&format!("codes --format bare {options}"), input).assert_ok();
    lines.trim_end().replace('\n', " ")
}

/// Asserts that each key in the `json` output of `stats` has its expected value, up to rounding.
#[track_caller]
pub fn assert_stats(json: &str, expected: &[(&str, f64)]) {
    for (key, value) in expected {
        let (_, after) = json.split_once(&format!("\"{key}\": ")).unwrap();
        let found: f64 = after.split([',', '\n']).next().unwrap().parse().unwrap();
        assert!(
            (found - value).abs() < 1e-9,
            "{key} is not {value} in {json}"
        );
    }
}

/// Returns the JSON output of `stats` for a list of `weights`.
pub fn stats(options: &str, weights: &str) -> String {
    huffman(
        &format!("stats --format json --input weights {options}"),
        weights,
    )
    .assert_ok()
}

#[test]
fn the_handouts_worked_table_needs_the_earliest_tie_rule() {
    let published = "0 10101 1011 11 100 10100";
    assert_eq!(codes("--input weights", WORKED_TABLE), published);
    assert_ne!(
        codes("--input weights --ties leftmost", WORKED_TABLE),
        published
    );
    assert_ne!(
        codes("--input weights --ties oldest", WORKED_TABLE),
        published
    );
    assert_stats(
        &stats("", WORKED_TABLE),
        &[
            ("total_bits", 5300.0),
            ("fixed_bits", 7500.0),
            ("total_weight", 2500.0),
        ],
    );
}

#[test]
fn results_match_levitins_examples_and_exercises() {
    assert_eq!(codes("--input table", LEVITIN), "11 100 00 01 101");
    assert_eq!(
        codes("--input table", LEVITIN_EXERCISE),
        "0 100 111 101 110"
    );
    assert_stats(
        &stats("", ".35 .1 .2 .2 .15"),
        &[
            ("average_length", 2.25),
            ("total_bits", 2.25),
            ("saving", 0.25),
        ],
    );
    let tied = ".1 .1 .2 .2 .4";
    assert_stats(
        &stats("", tied),
        &[("average_length", 2.2), ("variance", 1.36)],
    );
    assert_stats(
        &stats("--ties oldest", tied),
        &[("average_length", 2.2), ("variance", 0.16)],
    );
    assert_stats(
        &stats("", "1 2 3 4 5 6 7 8 9"),
        &[("total_bits", 135.0), ("average_length", 3.0)],
    );
    assert_stats(&stats("", ".1 .2 .3 .4"), &[("average_length", 1.9)]);
    let guesses = codes("--input weights", ".1 .2 .3 .4");
    assert_eq!(
        Vec::from_iter(guesses.split(' ').map(str::len)),
        [3, 3, 2, 1]
    );
}

/// CLRS is "Introduction to Algorithms" by Cormen, Leiserson, Rivest and Stein.
#[test]
fn every_method_matches_the_example_in_clrs() {
    let table = "a b c d e f\n45 13 12 16 9 5";
    for method in ["queues", "heap", "scan"] {
        assert_eq!(
            codes(&format!("--input table --method={method}"), table),
            "0 101 100 111 1101 1100"
        );
    }
    assert_eq!(
        codes("--input table --canonical", table),
        "0 100 101 110 1110 1111"
    );
}

/// Fibonacci weights give the deepest possible tree, so 90 symbols have codes of up to 89 bits.
#[test]
fn results_match_roughgardens_exercises() {
    assert_stats(
        &stats("", ".32 .25 .2 .18 .05"),
        &[("average_length", 2.23)],
    );
    assert_stats(
        &stats("", ".16 .08 .35 .07 .34"),
        &[("average_length", 2.11)],
    );
    let fibonacci = std::iter::successors(Some((1u128, 2)), |&(a, b)| Some((b, a + b)));
    let weights: String = fibonacci
        .take(90)
        .map(|(a, _)| a.to_string() + " ")
        .collect();
    assert_stats(
        &stats("", &weights),
        &[("symbols", 90.0), ("longest", 89.0), ("shortest", 1.0)],
    );
    let longest = codes("--input weights --canonical", &weights);
    assert!(longest.starts_with(&format!("{0}0 {0}1 ", "1".repeat(88))));
}

#[test]
fn powers_of_a_half_have_an_average_length_equal_to_the_entropy() {
    assert_stats(
        &stats("", "1/2 1/4 1/8 1/8"),
        &[("entropy", 1.75), ("total_bits", 1.75)],
    );
}

#[test]
fn decimal_weights_are_added_exactly() {
    // 0.1 + 0.2 must tie with 0.3. In floating point the sum is heavier, and C would go left.
    assert_eq!(codes("--input weights", "0.1 0.2 0.3"), "00 01 1");
}

#[test]
fn the_largest_weights_stay_exact() {
    let (max, below_max) = (u64::MAX, u64::MAX - 1);
    let weights = format!("{max} {max} {below_max}");
    assert_eq!(codes("--input weights", &weights), "11 0 10");
    let bits = 3 * u128::from(max) + 2 * u128::from(below_max);
    assert!(stats("", &weights).contains(&format!("\"total_bits\": {bits},")));
}

#[test]
fn one_symbol_works_and_none_is_an_error() {
    assert_eq!(huffman("--skip-unused", "BBZ").assert_ok(), "B 2\nB 0\n");
    assert_stats(
        &stats("", "7"),
        &[("total_bits", 7.0), ("entropy", 0.0), ("saving", 0.0)],
    );
    for command in ["", "freqs", "codes", "steps", "tree", "stats"] {
        assert!(!huffman(&format!("{command} --input text"), "aaa")
            .assert_ok()
            .is_empty());
        huffman(&format!("{command} --input text"), "\n").assert_fails("no symbol");
        huffman(&format!("{command} --skip-unused"), "Z").assert_fails("no symbol");
    }
    huffman("stats", "Z").assert_fails("only weights of zero");
}

/// Under the default tie rule, zero weights form a chain as deep as the alphabet is large. Under
/// `--ties oldest` they form a balanced tree.
#[test]
fn codes_over_the_length_limit_are_rejected_before_anything_is_printed() {
    let zeros = "0 ".repeat(100_000);
    for command in ["", "codes", "codes --canonical", "tree"] {
        huffman(&format!("{command} --input weights"), &zeros).assert_fails("limit of 4096 bits");
    }
    assert_eq!(
        huffman("codes --input weights --ties oldest", &zeros)
            .assert_ok()
            .lines()
            .count(),
        100_000
    );
}

#[test]
fn a_length_limit_gives_the_cheapest_canonical_code() {
    // With at most 3 bits, the code lengths are either 1 3 3 3 3 (61 bits in all) or 2 2 2 3 3
    // (65).
    let weights = "16 8 4 2 1";
    assert_eq!(
        codes("--input weights --max-length 3", weights),
        "0 100 101 110 111"
    );
    assert_stats(
        &stats("--max-length 3", weights),
        &[("total_bits", 61.0), ("longest", 3.0)],
    );
    assert_eq!(
        codes("--input weights --max-length 4", weights),
        "0 10 110 1110 1111"
    );
    huffman("codes --input weights --max-length 2", weights)
        .assert_fails("5 symbols need at least 3 bits");
}
