//! Tests of `grade --out`, which carries a grader through reviews, late work and regrades, and of
//! `grade --student`.

use crate::support::class::*;
use crate::support::*;

const OPTIONS: &str =
    "--run 'sh *.sh' --from canvas --points 10 --gradebook grades.csv --column 'Lab 9' --out out";

/// Returns a Canvas export with these `cells` for Ann, Bo, Cy, Di and Ed.
fn export(cells: [&str; 5]) -> String {
    let mut text = "Student,ID,Lab 9 (71)\n".to_owned();
    for (index, name) in ["Ann", "Bo", "Cy", "Di", "Ed"].iter().enumerate() {
        text += &format!("{name},1{index},{}\n", cells[index]);
    }
    text
}

/// Creates a class in which Ann and Di are right, Bo is wrong, and Cy prints nothing.
fn first_download() -> Scratch {
    let scratch = class_with(&[
        ("ann_10_900_a.sh", "echo one"),
        ("bo_11_901_a.sh", "echo two"),
        ("cy_12_902_a.sh", "true"),
        ("di_LATE_13_903_a.sh", "echo one"),
    ]);
    scratch.write("grades.csv", export([""; 5]));
    scratch
}

fn read(scratch: &Scratch, name: &str) -> String {
    scratch.sh(&format!("cat out/{name}")).assert_ok()
}

#[test]
fn a_week_of_reviews_late_work_and_regrades_loses_no_mark() {
    let scratch = first_download();
    assert_eq!(grade(&scratch, OPTIONS).status, Some(1));
    assert_eq!(
        read(&scratch, "grades-filled.csv"),
        export(["10", "0", "", "10", ""])
    );
    assert!(read(&scratch, "decisions.csv")
        .starts_with("student,points,comment,automatic points,reason\ncy_12,,,0,"));
    assert_eq!(
        scratch.sh("ls out/feedback").assert_ok(),
        "ann_10_900_feedback.txt\nbo_11_901_feedback.txt\ndi_13_903_feedback.txt\n"
    );

    let typed = "\u{feff}student;points;comment\r\n;;\r\ndi_13;7,5;One day late\r\ncy_12;4;\"Prints nothing; the tree is right\"\r\n";
    scratch.write("out/decisions.csv", typed);
    let run = grade(&scratch, OPTIONS);
    assert!(!run.err.contains("review"), "{run:?}");
    assert_eq!(
        read(&scratch, "grades-filled.csv"),
        export(["10", "0", "4", "7.5", ""])
    );
    let marks = read(&scratch, "marks.csv");
    assert!(
        marks.contains("\ncy_12,0,1,4,") && marks.contains("\ndi_13,1,1,7.5,"),
        "{marks}"
    );
    let feedback = read(&scratch, "feedback/di_13_903_feedback.txt");
    assert!(
        feedback.contains("7.5 of 10 points") && feedback.contains("One day late"),
        "{feedback}"
    );

    // The case should have expected `two`. Ann's mark was changed on the site, and Ed hands in.
    scratch
        .write("grades.csv", export(["3.00", "0.00", "4.00", "7.50", ""]))
        .write("cases/1.out", "two\n")
        .write("in/ed_LATE_14_904_a.sh", "echo two");
    let run = grade(&scratch, OPTIONS);
    assert_eq!(
        read(&scratch, "grades-filled.csv"),
        export(["3.00", "10", "4", "7.5", "10"])
    );
    for expected in [
        "changed: Bo (11) 0.00 -> 10\n",
        "a person set it: Ann (10) has '3.00'",
        "ed_14: no mark -> 10",
        "di_13: the automatic mark went from 10 to 0",
    ] {
        assert!(run.err.contains(expected), "{run:?}");
    }
    assert_eq!(read(&scratch, "decisions.csv"), typed);
    if !any_tool_missing(&["unzip"]) {
        scratch
            .sh("unzip -q -d unzipped out/feedback.zip && diff -r unzipped out/feedback")
            .assert_ok();
    }
}

#[test]
fn a_new_row_is_appended_in_the_form_that_the_spreadsheet_left() {
    let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    let scratch = first_download();
    grade(&scratch, OPTIONS);
    // Ed is not in the download, and is named by his ID.
    let tabs = "\u{feff}14\t6\tTrès bien\r\nstudent\tpoints\tcomment\r\n";
    for (typed, added) in [
        (utf16(tabs), utf16("cy_12\t\t\r\n")),
        (
            b"points,student,comment\n6,ed_14,Tr\xE8s bien".to_vec(),
            b"\n,cy_12,\n".to_vec(),
        ),
    ] {
        scratch.write("out/decisions.csv", &typed);
        grade(&scratch, OPTIONS);
        assert_eq!(
            scratch.sh("cat out/decisions.csv").out_bytes,
            [typed, added].concat()
        );
        assert_eq!(
            read(&scratch, "grades-filled.csv"),
            export(["10", "0", "", "10", "6"])
        );
    }
}

#[test]
fn a_bad_decision_stops_the_run_and_changes_nothing() {
    let scratch = first_download();
    grade(&scratch, OPTIONS);
    for (rows, expected) in [
        (
            "zoe_77,5,",
            "decisions.csv:2: found the unknown student 'zoe_77'",
        ),
        ("anne_10,5,", "unknown student"),
        (
            "cy_12,5,\n\ncy_12,6,",
            "decisions.csv:4: found a second row",
        ),
        ("cy_12,five,", "decisions.csv:2: found 'five'"),
        ("cy_12,-2,late", "total mark"),
        ("cy_12,7,5", "split at a comma"),
        ("cy_12,7,\"open", "unclosed quote"),
    ] {
        scratch.write(
            "out/decisions.csv",
            format!("student,points,comment\n{rows}\n"),
        );
        let contents = || {
            scratch
                .sh("find out -type f -exec cksum {} + | sort")
                .assert_ok()
        };
        let before = contents();
        grade(&scratch, OPTIONS).assert_fails(expected);
        assert_eq!(contents(), before);
    }
    grade(&scratch, "--out work").assert_fails("was not made by --out");
    grade(&scratch, "--out in/out").assert_fails("never changed");
}

/// This is version 1 of the record, which every later release must read.
#[test]
fn a_stored_history_is_read() {
    let scratch = first_download();
    let history = "version,,1\nautomatic,bo_11,5\nfinal,bo_11,5\ncell,11,5\ncell,11,6\n";
    scratch
        .write("out/.huffman-history.csv", history)
        .write("grades.csv", export(["5", "5", "", "", ""]));
    assert!(grade(&scratch, OPTIONS).err.contains("bo_11: 5 -> 0"));
    assert_eq!(
        read(&scratch, "grades-filled.csv"),
        export(["5", "0", "", "10", ""])
    );
    assert!(read(&scratch, ".huffman-history.csv").starts_with(history));
    scratch.write("out/.huffman-history.csv", "version,,2\n");
    grade(&scratch, OPTIONS).assert_fails("later release");
}

#[test]
fn one_student_of_a_download_gets_the_full_report() {
    let scratch = first_download();
    let student = |name| {
        grade(
            &scratch,
            &format!("--run 'sh *.sh' --from canvas --student {name}"),
        )
    };
    for name in ["bo_11", "11", "Bo"] {
        let run = student(name);
        assert!(
            run.out.starts_with("bo_11  0/1") && run.out.contains("\n  +two\n"),
            "{run:?}"
        );
    }
    student("zoe").assert_fails("matches no student");
    student("_1").assert_fails("matches both 'ann_10' and 'bo_11'");
    let run = scratch.sh("huffman grade --dir cases class/alice");
    assert!(
        run.err
            .contains("class/alice: warning: this path does not exist"),
        "{run:?}"
    );
}
