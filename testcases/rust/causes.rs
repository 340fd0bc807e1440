//! The causes that `grade` names for the mistakes that students make, and those that it must not.

use crate::planted::*;
use crate::random::Random;

#[test]
fn a_slip_is_named_where_it_replays() {
    for edition in [FREQS, CODES, BOTH] {
        let lab = Lab::new(edition);
        lab.tells("inner", "inner nodes were printed");
        lab.tells("count-z", "one leaf too many");
        lab.tells("byte", "wrapped around at 256");
        // Its leaves then stand heaviest first, as a right tree's do when they are sorted.
        lab.tells(
            "heaviest",
            if edition == FREQS {
                "cannot tell which"
            } else {
                "the two heaviest trees"
            },
        );
        lab.tells("at-back", "went to the end of the queue");
        lab.tells("swapped", "0 and 1 swapped");
    }
    let (freqs, codes) = (Lab::new(FREQS), Lab::new(CODES));
    freqs.tells("by-letter", "sorted by letter");
    freqs.tells("by-weight", "sorted by weight");
    freqs.tells("plus-one", "Look at the reading, the counting");
    codes.tells("root-bit", "a bit for the root");
    codes.tells("backwards", "backwards");
    codes.tells("tree-order", "codes were printed in tree order");
    Lab::new(COUNTED).tells("tree-order", "codes were printed in tree order");
}

#[test]
fn faults_of_printing_are_told_as_they_are() {
    for edition in [FREQS, CODES, BOTH] {
        let lab = Lab::new(edition);
        for (fault, words) in [
            ("line-end", "a seventh symbol, a line end or a blank"),
            ("colour", "holds colour codes"),
            ("no-gap", "gap between each symbol and its value is missing"),
        ] {
            assert!(!lab.tells(fault, words).contains("inner nodes"));
        }
    }
}

#[test]
fn with_no_proof_there_are_only_facts() {
    let report = Lab::new(CODES)
        .grade("--dir cases --any-optimal", "skip-one")
        .out;
    assert!(
        report.contains("above the optimum") && !blames_merging(&report),
        "{report}"
    );
    assert!(
        report.contains("expected   got") && report.contains("  <\n"),
        "{report}"
    );
    assert!(!report.contains("on purpose"), "{report}");
}

#[test]
fn a_slip_that_fits_only_some_cases_is_not_named() {
    let lab = Lab::new(CODES);
    let script = "in=$(cat); echo \"$in\" | \"${0%/*}\"/student codes $([ ${#in} -gt 500 ] || echo heaviest)";
    lab.0.write("s", script);
    for format in ["plain", "csv"] {
        let run = lab.0.sh(&format!(
            "huffman grade --dir cases --format {format} 'sh ./s'"
        ));
        assert!(
            run.status == Some(1) && !blames_merging(&run.out),
            "{run:?}"
        );
    }
}

#[test]
fn a_crash_has_its_signal_and_its_telling_lines() {
    let lab = Lab::new(CODES);
    lab.tells("bus", "SIGBUS");
    assert!(!lab
        .tells("free", "free(): invalid pointer")
        .contains("exception"));
    let sanitized = "{ echo ====; echo ==1==ERROR: AddressSanitizer: heap-use-after-free; seq 60; } >&2; exit 1";
    let run = lab
        .0
        .write("s", sanitized)
        .sh("huffman grade --dir cases 'sh s'");
    assert!(
        run.out
            .contains("says:\n  ==1==ERROR: AddressSanitizer: heap-use"),
        "{run:?}"
    );
}

#[test]
fn a_program_that_merges_rightly_is_never_told_that_it_does_not() {
    let reading = [
        "",
        "first-line",
        "thousand",
        "deaf",
        "lose-last",
        "double-a",
        "line-end",
        "count-z",
        "byte",
        "signed-byte",
        "plus-one",
    ];
    let printing = [
        "",
        "",
        "",
        "tree-order",
        "by-letter",
        "by-weight",
        "shifted",
        "lose-row",
        "inner",
        "backwards",
        "root-bit",
        "colour",
        "no-gap",
        "prompt",
    ];
    let (mut random, mut failed) = (Random::new(16), 0);
    for edition in [FREQS, CODES, BOTH, SIX, COUNTED] {
        let lab = Lab::new(edition);
        for _ in 0..16 {
            let faults = [&reading[..], &printing]
                .map(|all| all[random.below(all.len())])
                .join(" ");
            let case = format!("--format tap --case {}", 1 + random.below(12));
            let run = lab.grade(
                &format!("--dir cases {}", ["", &case][random.below(2)]),
                &faults,
            );
            let is_quiet = ["", "huffman: 1 row to review: sh ./s\n"].contains(&&*run.err);
            assert!(!blames_merging(&run.out) && is_quiet, "{faults}: {run:?}");
            failed += usize::from(run.status == Some(1));
        }
    }
    assert!(failed > 50, "{failed}");
}

#[test]
fn a_replay_names_each_place_that_can_cause_it() {
    let lab = Lab::new(SIX);
    for fault in ["right-weight", "left-weight", "twice-left"] {
        let report = lab.tells(fault, "Look at the weight that a merged tree gets");
        assert!(
            report.contains("as if") && report.contains("put back in order"),
            "{report}"
        );
    }
    let report = Lab::new(FREQS).tells("right-weight", "sorted by weight");
    assert!(
        report.contains("the weight that a merged tree gets"),
        "{report}"
    );
    Lab::new(BOTH).tells("inner-freqs", "inner nodes were printed");
    Lab::new(COUNTED).tells("inner", "inner nodes were printed");
}

#[test]
fn one_unrelated_failure_does_not_veto_a_replay() {
    let lab = Lab::new(CODES);
    lab.0
        .sh("huffman generate --thorough --part codes --dir thorough")
        .ok();
    // Two of the cases have a count above 65,535.
    let report = lab.grade("--dir thorough", "tree-order short").out;
    assert!(
        report.contains("as if the codes were printed in tree order"),
        "{report}"
    );
    assert!(
        report.contains("in 21 of 23 replayed failures; the rest fail for another reason"),
        "{report}"
    );
}

#[test]
fn what_follows_from_a_miscount_is_left_out() {
    let report = Lab::new(BOTH).tells("byte", "the frequency of A is 256, not '0'");
    assert!(!report.contains("optimum"), "{report}");
    assert!(!Lab::new(CODES).tells("byte", "wrapped").contains("optimum"));
}
