//! Tests of `huffman generate`, which makes lab inputs and test cases that have no ties.

use crate::support::*;

#[test]
fn the_output_for_a_seed_never_changes() {
    // The expected letters come from an independent Python implementation of the generator.
    assert_eq!(
        huffman("generate --seed 1 --length 26", "").assert_ok(),
        "CDFFEDFCDEDDBCDAFFDCBCCDEEZ\n"
    );
}

/// 26 is the shortest length that `generate` accepts.
#[test]
fn generated_inputs_use_every_letter_and_have_no_ties() {
    for (seed, length) in (26..70).chain([5000]).enumerate() {
        let input = huffman(&format!("generate --seed {seed} --length {length}"), "").assert_ok();
        assert_eq!(input.find("Z\n"), Some(length));
        assert!("ABCDEF".chars().all(|letter| input.contains(letter)));
        assert!(
            !huffman("steps", &input).assert_ok().contains("tie"),
            "{input}"
        );
    }
    huffman("generate --seed 1 --length 25", "").assert_fails("at least 26");
    huffman("generate", "").assert_fails("--seed");
    huffman("generate --seed 1 --count 2", "").assert_fails("go together");
}

#[test]
fn generate_overwrites_nothing() {
    let scratch = Scratch::new();
    scratch.write("3-mine.args", "codes");
    scratch
        .sh("huffman generate --seed 1 --count 3 --dir .")
        .assert_fails("3-mine.args already exists");
    assert_eq!(scratch.sh("ls").assert_ok(), "3-mine.args\n");
}

/// With six symbols, the longest code has 3 bits in the flattest tree and 5 in the deepest.
#[test]
fn varied_cases_differ_in_length_shape_and_line_breaks_and_have_no_ties() {
    for input in ["letters", "weights", "counted"] {
        let scratch = Scratch::new();
        let for_each_input = |command: &str| {
            let script = format!("for file in *.in; do {command} $file; done");
            scratch.sh(&script).assert_ok()
        };
        let options = format!("--seed 3 --varied --input {input} --count 12 --dir .");
        scratch
            .sh(&format!("huffman generate {options}"))
            .assert_ok();
        assert!(!for_each_input(&format!("huffman steps --input {input}")).contains("tie"));
        let stats = for_each_input(&format!("huffman stats --format json --input {input}"));
        assert!(stats.contains("\"longest\": 3") && stats.contains("\"longest\": 5"));
        if input == "letters" {
            let sizes = |count| {
                Vec::from_iter(
                    for_each_input(count)
                        .lines()
                        .flat_map(|n| n.trim().parse::<u32>()),
                )
            };
            let (bytes, lines) = (sizes("wc -c <"), sizes("wc -l <"));
            assert!(bytes.iter().any(|&n| n < 150) && bytes.iter().any(|&n| n > 3000));
            assert!(lines.contains(&1) && lines.iter().any(|&n| n > 10));
        }
    }
    huffman("generate --seed 1 --part codes", "").assert_fails("--count K --dir D");
}

/// Each `awk` command succeeds only if the cases include the extremes for that kind of input.
/// `steps` prints "Start with" once for each of the 24 cases.
#[test]
fn thorough_cases_exceed_common_buffer_sizes_and_have_no_ties() {
    for (input, has_extremes) in [
        ("letters", "awk 'length >= 100000 { long = 1 } FNR > 10000 { many = 1 } END { exit !(long && many) }' *.in"),
        ("weights", "awk '$1 > 65535 { big = 1 } END { exit !big }' *.in"),
        ("counted", "awk 'FNR == 1 && $1 == 300 { many = 1 } END { exit !many }' *.in"),
    ] {
        let scratch = Scratch::new();
        scratch.sh(&format!("huffman generate --thorough --input {input} --dir . && {has_extremes}")).assert_ok();
        let steps = scratch.sh(&format!("for file in *.in; do huffman steps --input {input} $file; done")).assert_ok();
        assert!(steps.matches("Start with").count() == 24 && !steps.contains("tie"));
    }
}

#[test]
fn an_interrupted_or_failed_generate_leaves_no_files() {
    let scratch = Scratch::new();
    let line = "exec huffman generate --seed 1 --length 100000 --count 100000 --dir .";
    // First stop it with SIGTERM (15), and then with a write that exceeds the file size limit.
    if !any_tool_missing(&["python3"]) {
        assert_eq!(scratch.interrupt(line, "3.out", "TERM"), Some(15));
    }
    scratch
        .sh(&format!("trap '' XFSZ; ulimit -f 8; {line}"))
        .assert_fails("File too large");
    assert_eq!(scratch.sh("ls").assert_ok(), "");
}
