//! The causes that `grade` names for the mistakes that students make, and those that it must not.

use crate::random::Random;
use crate::support::buggy_student::*;

#[test]
fn a_slip_is_named_where_it_replays() {
    for edition in [FREQS, CODES, BOTH] {
        let lab = BuggyStudent::new(edition);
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
    let (freqs, codes) = (BuggyStudent::new(FREQS), BuggyStudent::new(CODES));
    freqs.tells("by-letter", "sorted by letter");
    freqs.tells("by-weight", "sorted by weight");
    freqs.tells("plus-one", "Look at the reading, the counting");
    codes.tells("root-bit", "a bit for the root");
    codes.tells("backwards", "backwards");
    codes.tells("tree-order", "codes were printed in tree order");
    BuggyStudent::new(COUNTED).tells("tree-order", "codes were printed in tree order");
}

#[test]
fn swapped_edge_labels_are_told_from_a_mirrored_tree_where_the_output_can() {
    let both = BuggyStudent::new(BOTH);
    let report = both.proves(
        "edges-swapped",
        "the tree were right, but had 0 and 1 swapped",
    );
    assert!(!report.contains("left child"), "{report}");
    let report = both.proves("swapped", "left and right were the other way round");
    assert!(!report.contains("the tree were right"), "{report}");

    let report =
        BuggyStudent::new(CODES).proves("edges-swapped", "left and right were the other way round");
    assert!(
        report.contains("which tree becomes the left child, which side adds a 0"),
        "{report}"
    );
}

#[test]
fn a_walk_in_the_wrong_order_is_named() {
    for edition in [FREQS, BOTH] {
        let lab = BuggyStudent::new(edition);
        let report = lab.proves("right-first", "the walk visited the right child before");
        // Without the codes, a mirrored tree prints the same.
        assert_eq!(
            report.contains("becomes the left child"),
            edition == FREQS,
            "{report}"
        );
        lab.proves("by-level", "the leaves were printed level by level");
    }
    BuggyStudent::new(CODES).proves(
        "by-level tree-order",
        "the leaves were printed level by level",
    );
}

#[test]
fn a_code_string_that_is_not_shortened_is_named() {
    for edition in [CODES, BOTH, SIX] {
        let lab = BuggyStudent::new(edition);
        for form in ["", "pop-left", "pop-right", "own-copy"] {
            lab.proves(
                &format!("appending {form}"),
                "the code string were not shortened",
            );
        }
        let corrected = lab.grade("", "appending pop-left pop-right");
        assert_eq!(corrected.status, Some(0), "{corrected:?}");
    }
}

#[test]
fn a_leaf_that_is_always_on_the_left_is_named() {
    for edition in [FREQS, CODES, BOTH] {
        let lab = BuggyStudent::new(edition);
        for form in ["leaf-left", "first-if-leaf", "second-if-leaf"] {
            lab.proves(form, "a leaf were always put on the left");
        }
    }
}

#[test]
fn merging_the_last_result_with_the_next_leaf_is_named() {
    let behaviour = "each merge joined the last result with the next";
    for edition in [FREQS, CODES, BOTH] {
        let lab = BuggyStudent::new(edition);
        for sides in ["", "swapped", "lighter-left", "leaf-left"] {
            lab.proves(
                &format!("chain {sides}"),
                &format!("{behaviour} lightest leaf"),
            );
            // Codes that never depend on the input are reported as just that.
            if edition != CODES || sides == "lighter-left" {
                lab.proves(
                    &format!("chain unsorted {sides}"),
                    &format!("{behaviour} leaf in alphabet order"),
                );
            }
        }
    }
}

#[test]
fn merging_that_stops_one_step_early_is_named() {
    let one_tree = "the merging stopped one step early, and only one";
    for edition in [FREQS, CODES, BOTH] {
        let lab = BuggyStudent::new(edition);
        for start in ["", "from-back", "from-last-node"] {
            lab.proves(&format!("stop-early {start}"), one_tree);
        }
    }
    let codes = BuggyStudent::new(CODES);
    codes.proves("stop-early every-letter", one_tree);
    codes.proves("stop-early lone-zero", one_tree);
    codes.proves(
        "stop-early every-tree",
        "the merging stopped one step early, so that every code",
    );
}

#[test]
fn faults_of_printing_are_told_as_they_are() {
    for edition in [FREQS, CODES, BOTH] {
        let lab = BuggyStudent::new(edition);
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
    let report = BuggyStudent::new(CODES)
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
    let lab = BuggyStudent::new(CODES);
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
    let lab = BuggyStudent::new(CODES);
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
        let lab = BuggyStudent::new(edition);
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
            // Sorted frequencies are also what a chain of merges prints, so that bug is named
            // as a second possibility. It must not be the first.
            let is_sorted = faults.ends_with("by-letter") || faults.ends_with("by-weight");
            let mut report = &*run.out;
            if edition == FREQS && is_sorted {
                report = report.split("Or, for the output").next().unwrap();
            }
            assert!(!blames_merging(report) && is_quiet, "{faults}: {run:?}");
            failed += usize::from(run.status == Some(1));
        }
    }
    assert!(failed > 50, "{failed}");
}

#[test]
fn a_replay_names_each_place_that_can_cause_it() {
    let lab = BuggyStudent::new(SIX);
    for fault in ["right-weight", "left-weight", "twice-left"] {
        let report = lab.tells(fault, "Look at the weight that a merged tree gets");
        assert!(
            report.contains("as if") && report.contains("put back in order"),
            "{report}"
        );
    }
    let report = BuggyStudent::new(FREQS).tells("right-weight", "sorted by weight");
    assert!(
        report.contains("the weight that a merged tree gets"),
        "{report}"
    );
    BuggyStudent::new(BOTH).tells("inner-freqs", "inner nodes were printed");
    BuggyStudent::new(COUNTED).tells("inner", "inner nodes were printed");
}

#[test]
fn one_unrelated_failure_does_not_veto_a_replay() {
    let lab = BuggyStudent::new(CODES);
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
    let report = BuggyStudent::new(BOTH).tells("byte", "the frequency of A is 256, not '0'");
    assert!(!report.contains("optimum"), "{report}");
    assert!(!BuggyStudent::new(CODES)
        .tells("byte", "wrapped")
        .contains("optimum"));
}
