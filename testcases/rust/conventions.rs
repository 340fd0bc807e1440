//! Tests of published answers that use other conventions than the lab's.
//!
//! A convention says how ties are broken (`--ties`, `--order`) and which subtree gets the 0
//! (`--zero`). The right options must reproduce each answer, and `check` must find those options.

use crate::support::*;
use crate::textbooks::{assert_stats, codes, stats};

/// Options for the rule that a merged tree is placed "as high as possible" among equal weights.
const AS_HIGH: &str = "--zero heavier --order reversed --ties oldest";
/// Options for the rule that a merged tree is placed "as low as possible" among equal weights.
const AS_LOW: &str = "--zero heavier --order reversed --ties newest";
/// The weights with which textbooks compare those two rules.
const FIVE_MESSAGES: &str = ".4 .2 .2 .1 .1";

/// Published examples. Each has the input, its `--input` kind, the options, and the published
/// codes.
///
/// The sources are, in order: Rosen, Sayood, the "as high as possible" and "as low as possible"
/// rules, MATLAB's `huffmandict`, and Wikipedia.
#[rustfmt::skip]
const PUBLISHED_EXAMPLES: [(&str, &str, &str, &str); 6] = [
    (".08 .10 .12 .15 .20 .35", "weights", "--zero heavier", "111 110 011 010 10 00"),
    (".2 .4 .2 .1 .1", "weights", AS_HIGH, "10 00 11 010 011"),
    (FIVE_MESSAGES, "weights", AS_HIGH, "00 10 11 010 011"),
    (FIVE_MESSAGES, "weights", AS_LOW, "1 01 000 0010 0011"),
    (".3 .3 .2 .1 .1", "weights", "--zero heavier --ties newest", "01 00 10 111 110"),
    ("A_DEAD_DAD_CEDED_A_BAD_BABE_A_BEADED_ABACA_BED", "text", "--order seen",
     "10 1111 1110 01 110 00"),
];

/// Returns the report of `check` on correct `codes`, which are given in alphabet order.
fn check_report(kind: &str, problem: &str, codes: &str) -> String {
    let scratch = Scratch::new();
    scratch.write("problem", problem);
    scratch.write("answer", codes.replace(' ', "\n"));
    let line = format!("huffman check --input {kind} answer problem");
    scratch.sh(&line).assert_ok()
}

#[test]
fn each_books_options_reproduce_its_codes_with_every_method() {
    let help = huffman("codes --help", "").assert_ok();
    for (problem, kind, flags, published) in PUBLISHED_EXAMPLES {
        assert!(help.contains(&format!("  {flags}\n")), "{flags}");
        for method in ["queues", "heap", "scan"] {
            let options = format!("--input {kind} {flags} --method {method}");
            assert_eq!(codes(&options, problem), published, "{options}");
        }
    }
    assert_stats(&stats(AS_HIGH, FIVE_MESSAGES), &[("variance", 0.16)]);
    assert_stats(&stats(AS_LOW, FIVE_MESSAGES), &[("variance", 1.36)]);
}

#[test]
fn check_finds_options_that_reproduce_each_books_codes() {
    for (problem, kind, flags, published) in PUBLISHED_EXAMPLES {
        let report = check_report(kind, problem, published);
        let (_, named) = report.split_once("prints with ").expect(&report);
        let (named, _) = named.split_once('.').unwrap();
        assert!(named.matches("--").count() <= flags.matches("--").count());
        let options = format!("--input {kind} {named}");
        assert_eq!(codes(&options, problem), published, "{options}");
    }
}

#[test]
fn check_explains_optimal_codes_that_no_options_reproduce() {
    // Sedgewick and Wayne's codes for ! A B C D R. Of the three symbols that occur once, their
    // first merge leaves out D.
    let report = check_report("text", "ABRACADABRA!", "1010 0 111 1011 100 110");
    assert!(
        report
            .contains("such as --ties or --zero.\nHuffman's algorithm can build this code's tree"),
        "{report}"
    );
    // Any four codes of two bits are optimal here, but the algorithm must pair 4 with 5.
    let report = check_report("weights", "4 5 6 7", "00 10 01 11");
    assert!(
        report.contains("Huffman's algorithm cannot build"),
        "{report}"
    );
}

#[test]
fn radix_3_matches_uva_problem_240() {
    let weights = "20 5 8 5 12 6 9";
    let ternary = codes("--input weights --radix 3", weights);
    assert_eq!(ternary, "1 00 20 01 22 02 21");
    let figures = [("average_length", 110.0 / 65.0), ("kraft_sum", 1.0)];
    assert_stats(&stats("--radix 3", weights), &figures);
    // Four symbols need one weightless leaf, which takes the code 20 and gets no row.
    assert_eq!(codes("--input weights --radix 3", "2 3 3 4"), "21 22 0 1");
    assert_stats(&stats("--radix 3", "2 3 3 4"), &[("kraft_sum", 8.0 / 9.0)]);
    huffman("codes --radix 11", "AZ").assert_fails("--radix");
}

/// Blocks of 16 would need 3^16 symbols, which is above the limit of 2^24.
#[test]
fn blocks_of_two_match_sayoods_example() {
    let weights = ".8 .02 .18";
    assert_stats(&stats("", weights), &[("average_length", 1.2)]);
    let figures = [("average_length", 1.7228), ("average_per_symbol", 0.8614)];
    assert_stats(&stats("--block 2", weights), &figures);
    huffman("codes --input weights --block 16", weights).assert_fails("16777216");
}

#[test]
fn stats_reports_ascii_bits_efficiency_and_redundancy() {
    let sentence = "this is an example of a huffman tree";
    let json = huffman("stats --input text --format json", sentence).assert_ok();
    assert_stats(&json, &[("total_bits", 135.0), ("ascii_bits", 288.0)]);
    assert!(huffman("stats --input text --all", sentence)
        .assert_ok()
        .contains(" 288 "));
    // Three equal weights have the entropy log2(3), and the lengths 1, 2 and 2.
    let efficiency = 3f64.log2() / (5.0 / 3.0);
    let figures = [("efficiency", efficiency), ("redundancy", 1.0 - efficiency)];
    assert_stats(&stats("", "1 1 1"), &figures);
}

#[test]
fn adaptive_steps_show_the_bits_that_encode_sends() {
    let message = "abracadabra".repeat(20);
    let steps = huffman("steps --adaptive --input text", &message).assert_ok();
    let sent = steps.lines().filter_map(|line| line.split_once("sends"));
    let mut bits = String::from_iter(sent.map(|(_, rest)| rest));
    bits.retain(|character| "01".contains(character));
    let encoded = huffman("encode --adaptive --input text", &message).assert_ok();
    assert_eq!(bits, encoded.trim_end());
    // Each tree has one escape leaf. A tree is drawn after the first 40 symbols and after the last.
    assert_eq!(steps.matches("escape:0").count(), 41);
}

#[test]
fn width_reports_the_bits_saved_over_a_fixed_length_code() {
    // From a GeeksforGeeks quiz: 100 symbols take 800 bits at 8 bits each, and 224 when coded.
    let json = stats("--width 8", "5 9 12 13 16 45");
    assert_stats(&json, &[("fixed_bits", 800.0), ("saved_bits", 576.0)]);
    huffman("stats --width 2", HANDOUT).assert_fails("6 symbols need 3 bits");
}
