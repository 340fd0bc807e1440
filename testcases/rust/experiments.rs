//! The runs that `grade` makes to find a small failing input, and what brings a fault on.

use crate::support::buggy_student::*;
use crate::support::*;

#[test]
fn experiments_show_when_a_fault_comes() {
    let lab = BuggyStudent::new(CODES);
    lab.tells("first-line", "when the letters are on one line");
    lab.tells(
        "thousand",
        "when there are 1,000 letters, and fails at 1,001.",
    );
    lab.tells(
        "crash-on-long",
        "when there are 200 letters, and fails at 201.",
    );
    lab.tells(
        "signed-byte",
        "when one letter occurs 127 times, and fails at 128.",
    );
    let other = lab.grade("--dir cases", "weights colon").out;
    assert!(
        other.contains("solves another version of the lab: six numbers in; codes out"),
        "{other}"
    );
    let deaf = lab.tells("deaf", "It prints the same for every input");
    assert!(
        !deaf.contains("on purpose") && !deaf.contains("It passes"),
        "{deaf}"
    );
    let random = lab.tells("random byte", "not deterministic");
    assert!(
        !random.contains("wrap") && random.contains("-fsanitize=address,undefined"),
        "{random}"
    );
    BuggyStudent::new(SIX).tells("unsorted", "when it is sorted");
    BuggyStudent::new(SIX).tells("byte", "when the largest weight is 255, and fails at 256.");
}

#[test]
fn the_smallest_input_is_small_has_no_tie_and_fails_again() {
    let lab = BuggyStudent::new(CODES);
    for (fault, most_bytes) in [
        ("double-a", 70),
        ("first-line", 70),
        ("thousand", 1200),
        ("byte", 300),
    ] {
        let report = lab
            .grade(&format!("--dir cases --feedback {fault}"), fault)
            .out;
        let input = lab.0.sh(&format!("cat {fault}/sh_s.in")).ok();
        assert!(
            input.len() <= most_bytes && !huffman("steps", &input).ok().contains("tie"),
            "{input}"
        );
        let feedback = lab.0.sh(&format!("cat {fault}/sh_s.txt")).ok();
        let body =
            |text: &str| text[text.find('\n').unwrap()..text.find("To run it").unwrap()].to_owned();
        assert_eq!(body(&feedback), body(&report));
        let line = report
            .split("To run it again:\n")
            .nth(1)
            .unwrap()
            .lines()
            .next()
            .unwrap();
        assert_eq!(lab.0.sh(&line.replace("sh ./s", "cat")).ok(), input);
        assert_ne!(lab.0.sh(line).ok(), huffman("codes", &input).ok());
    }
    lab.grade("--dir cases --feedback byte", "")
        .fails("already exists");
}

#[test]
fn the_search_is_bounded_and_says_so() {
    // The search may take five time limits. This untidy input gives it seven things to try, and the
    // program uses up a whole limit on each, so it runs out of time on a machine of any speed.
    let untidy =
        "a a a a a a a c c b b b e e e d f f f f\nf f f f f f f a a a a a a a a e b e Z abc\n";
    let scratch = Scratch::new();
    scratch.write("1.in", untidy).write("1.out", HANDOUT_CODES);
    let run = scratch.sh("huffman grade --dir . --timeout 0.05 'sleep 600'");
    assert!(
        run.out.contains("0/1") && run.out.contains("stopped early"),
        "{run:?}"
    );
}

#[test]
fn a_result_that_varies_is_shrunk_too() {
    let lab = BuggyStudent::new(COUNTED);
    let report = lab.grade("", "overflow").out;
    assert_fits_a_screen(&report);
    for words in [
        "when N is 63, and fails at 64.",
        "-fsanitize=address,undefined",
        "{ echo 64; seq 64 127; } | sh ./s\n",
    ] {
        assert!(report.contains(words), "{report}");
    }
}

#[test]
fn a_time_out_is_told_with_the_limit_that_was_set() {
    let lab = BuggyStudent::new(CODES);
    let report = lab.grade("--dir cases --case 1 --timeout 0.7", "hang").out;
    assert!(
        report.contains("smallest input") && report.contains("still running after 0.7 s"),
        "{report}"
    );
}

#[test]
fn a_long_case_is_made_again_by_generate() {
    let lab = BuggyStudent::new(COUNTED);
    // It is right but for this one input, so nothing smaller fails.
    lab.0
        .sh("huffman generate --thorough --input counted --dir thorough")
        .ok();
    let script =
        r#"cat >in; cmp -s in "${0%/*}/thorough/4.in" || "${0%/*}"/student counted codes bare <in"#;
    let report = lab.0.write("s", script).sh("huffman grade 'sh ./s'").out;
    assert_fits_a_screen(&report);
    let command = report
        .lines()
        .last()
        .unwrap()
        .replace("sh ./s", "cmp thorough/4.in");
    assert!(command.contains("huffman generate"), "{report}");
    lab.0
        .sh(&format!(
            "export TMPDIR=$PWD; d=made; {}",
            command.replace("d=$(mktemp -d);", "")
        ))
        .ok();
}

#[test]
fn a_wrong_standard_error_gets_no_cause_from_inputs_that_expect_none() {
    let scratch = Scratch::new();
    scratch
        .write("1.in", "AABBBCDDDDEF\n")
        .write("1.err", "no Z\n");
    let run = scratch.sh("huffman <1.in >1.out 2>log; huffman grade --exact --dir . huffman");
    assert!(run.out.contains("standard error is not"), "{}", run.out);
    assert!(!run.out.contains("It passes"), "{}", run.out);
}
