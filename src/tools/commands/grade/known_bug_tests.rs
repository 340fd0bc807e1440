//! Tests of the causes that `grade` names for common student bugs, and of those it must not name.
//!
//! `grade` names a known bug only if simulating that bug reproduces the program's output. Strings
//! such as `"at-back"` are bugs that the simulated student can be told to have. `FREQS`, `CODES` and
//! the like are the variants of the lab, which differ in what is read and printed.

use super::support_for_tests::*;
use crate::tools::random::Random;

#[test]
fn a_known_bug_is_named_when_simulating_it_gives_the_same_output() {
    for variant in [FREQS, CODES, BOTH] {
        let student = BuggyStudent::new(variant);
        student.assert_reports("inner", "inner nodes were printed");
        student.assert_reports("count-z", "one leaf too many");
        student.assert_reports("byte", "wrapped around at 256");
        // Merging the heaviest trees lists the frequencies heaviest first. So does sorting the
        // frequencies of a correct tree, and without the codes the two look the same.
        student.assert_reports(
            "heaviest",
            if variant == FREQS {
                "could equally be"
            } else {
                "the two heaviest trees"
            },
        );
        student.assert_reports("at-back", "went to the end of the queue");
        student.assert_reports("swapped", "0 and 1 swapped");
    }
    let (freqs, codes) = (BuggyStudent::new(FREQS), BuggyStudent::new(CODES));
    freqs.assert_reports("by-letter", "sorted by letter");
    freqs.assert_reports("by-weight", "sorted by weight");
    freqs.assert_reports(
        "plus-one",
        "Look at how the input is read, how it is counted",
    );
    codes.assert_reports("root-bit", "a bit for the root");
    codes.assert_reports("backwards", "backwards");
    codes.assert_reports("tree-order", "codes were printed in tree order");
    BuggyStudent::new(COUNTED).assert_reports("tree-order", "codes were printed in tree order");
}

/// Both bugs give the same codes. Only the order of the frequencies tells them apart.
#[test]
fn swapped_bits_and_a_mirrored_tree_are_distinguished_when_possible() {
    let both = BuggyStudent::new(BOTH);
    let report = both.assert_proves_cause(
        "edges-swapped",
        "the tree was correct, but had 0 and 1 swapped",
    );
    assert!(!report.contains("left child"), "{report}");
    let report = both.assert_proves_cause("swapped", "left and right were the other way round");
    assert!(!report.contains("the tree was correct"), "{report}");

    let report = BuggyStudent::new(CODES)
        .assert_proves_cause("edges-swapped", "left and right were the other way round");
    assert!(
        report.contains("which tree becomes the left child, which side adds a 0"),
        "{report}"
    );
}

#[test]
fn a_walk_in_the_wrong_order_is_named() {
    for variant in [FREQS, BOTH] {
        let student = BuggyStudent::new(variant);
        let report = student.assert_proves_cause(
            "right-first",
            "the tree walk visited the right child before",
        );
        // Without the codes, a mirrored tree gives the same output, so that bug is named too.
        assert_eq!(
            report.contains("becomes the left child"),
            variant == FREQS,
            "{report}"
        );
        student.assert_proves_cause("by-level", "the leaves were printed level by level");
    }
    BuggyStudent::new(CODES).assert_proves_cause(
        "by-level tree-order",
        "the leaves were printed level by level",
    );
}

#[test]
fn a_code_string_that_is_not_shortened_is_named() {
    for variant in [CODES, BOTH, SIX_WEIGHTS] {
        let student = BuggyStudent::new(variant);
        for form in ["", "pop-left", "pop-right", "own-copy"] {
            student.assert_proves_cause(
                &format!("appending {form}"),
                "the code string was not shortened",
            );
        }
        let corrected = student.grade("", "appending pop-left pop-right");
        assert_eq!(corrected.status, 0, "{corrected:?}");
    }
}

#[test]
fn a_leaf_that_is_always_on_the_left_is_named() {
    for variant in [FREQS, CODES, BOTH] {
        let student = BuggyStudent::new(variant);
        for form in ["leaf-left", "first-if-leaf", "second-if-leaf"] {
            student.assert_proves_cause(form, "a leaf was always put on the left");
        }
    }
}

#[test]
fn a_wrong_tree_gets_its_first_wrong_merge_in_every_variant() {
    for variant in [FREQS, CODES, BOTH, SIX_WEIGHTS, COUNTED] {
        let student = BuggyStudent::new(variant);
        for bugs in [
            "skip-one",
            "chain lighter-left",
            "chain unsorted lighter-left",
        ] {
            let report = student.grade("", bugs).out;
            assert!(report.contains("\nMerge "), "{bugs}: {report}");
            assert_eq!(report.contains("your tree\n"), variant != FREQS, "{report}");
            assert_fits_a_screen(&report);
        }
    }
}

#[test]
fn merging_that_stops_one_step_early_is_named() {
    let one_tree = "the merging stopped one step early, and only one";
    for variant in [FREQS, CODES, BOTH] {
        let student = BuggyStudent::new(variant);
        for start in ["", "from-back", "from-last-node"] {
            student.assert_proves_cause(&format!("stop-early {start}"), one_tree);
        }
    }
    let codes = BuggyStudent::new(CODES);
    codes.assert_proves_cause("stop-early every-letter", one_tree);
    codes.assert_proves_cause("stop-early lone-zero", one_tree);
    codes.assert_proves_cause(
        "stop-early every-tree",
        "the merging stopped one step early, so that every code",
    );
}

#[test]
fn formatting_errors_are_named_and_not_blamed_on_the_tree() {
    for variant in [FREQS, CODES, BOTH] {
        let student = BuggyStudent::new(variant);
        for (bug, expected) in [
            (
                "line-end",
                "a seventh symbol, which is a newline or a space",
            ),
            ("colour", "holds colour codes"),
            (
                "no-gap",
                "space between each symbol and its value is missing",
            ),
        ] {
            assert!(!student
                .assert_reports(bug, expected)
                .contains("inner nodes"));
        }
    }
}

#[test]
fn an_unknown_bug_gets_a_comparison_but_no_cause() {
    let report = BuggyStudent::new(CODES)
        .grade("--dir cases --any-optimal", "skip-one")
        .out;
    // The counts are F 2, A 4, D 7, B 8, E 14 and C 23, so the merges make 6, 13 and then 21.
    let merge = "Merge 3 should join the two lightest trees, B:8 and {F A D}:13. Your tree joins B:8 with E:14 instead.";
    assert!(
        report.contains(merge) && !blames_merging(&report),
        "{report}"
    );
    assert!(!report.contains("this bug"), "{report}");
}

/// Grades 80 random pairs of a reading bug and a printing bug, where `""` means no bug. The last
/// assertion makes sure that enough of them fail for the test to mean something.
#[test]
fn bugs_in_reading_or_printing_are_never_blamed_on_merging() {
    let reading_bugs = [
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
    let printing_bugs = [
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
    for variant in [FREQS, CODES, BOTH, SIX_WEIGHTS, COUNTED] {
        let student = BuggyStudent::new(variant);
        for _ in 0..16 {
            let bugs = [&reading_bugs[..], &printing_bugs]
                .map(|all| all[random.below(all.len())])
                .join(" ");
            let case = format!("--format tap --case {}", 1 + random.below(12));
            let run = student.grade(
                &format!("--dir cases {}", ["", &case][random.below(2)]),
                &bugs,
            );
            let is_quiet = ["", REVIEW_NOTICE].contains(&&*run.err);
            // Sorted frequencies are also what a chain of merges prints, so that bug is named
            // as a second possibility. It must not be the first.
            let is_sorted = bugs.ends_with("by-letter") || bugs.ends_with("by-weight");
            let mut report = &*run.out;
            if variant == FREQS && is_sorted {
                report = report.split("It could equally be that").next().unwrap();
            }
            assert!(!blames_merging(report) && is_quiet, "{bugs}: {run:?}");
            failed += usize::from(run.status == 1);
        }
    }
    assert!(failed > 50, "{failed}");
}

#[test]
fn the_report_lists_every_mistake_that_gives_the_same_output() {
    let student = BuggyStudent::new(SIX_WEIGHTS);
    for bug in ["right-weight", "left-weight", "twice-left"] {
        let report = student.assert_reports(bug, "Look at the weight that a merged tree gets");
        assert!(
            report.contains("as if") && report.contains("put back in order"),
            "{report}"
        );
    }
    let report = BuggyStudent::new(FREQS).assert_reports("right-weight", "sorted by weight");
    assert!(
        report.contains("the weight that a merged tree gets"),
        "{report}"
    );
    BuggyStudent::new(BOTH).assert_reports("inner-freqs", "inner nodes were printed");
    BuggyStudent::new(COUNTED).assert_reports("inner", "inner nodes were printed");
}

#[test]
fn a_known_bug_is_named_despite_a_few_unrelated_failures() {
    let student = BuggyStudent::new(CODES);
    student.generate("--thorough --part codes --dir thorough");
    // Two of the cases have a count above 65,535.
    let report = student.grade("--dir thorough", "tree-order short").out;
    assert!(
        report.contains("as if the codes were printed in tree order"),
        "{report}"
    );
    assert!(
        report.contains("in 21 of 23 failed cases; the others fail for another reason"),
        "{report}"
    );
}

#[test]
fn a_wrong_count_is_reported_without_the_resulting_extra_cost() {
    let report = BuggyStudent::new(BOTH).assert_reports(
        "byte",
        "A has frequency 256 in the input, but the answer has '0'",
    );
    assert!(!report.contains("optimum"), "{report}");
    assert!(!BuggyStudent::new(CODES)
        .assert_reports("byte", "wrapped")
        .contains("optimum"));
}
