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

    // The case should have expected `two`. Ann's mark was changed on the site meanwhile, and Ed
    // hands in.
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
        "changed: Bo (11) '0.00' -> 10; Ed (14) '' -> 10\n",
        "left for review: Ann (10)",
        "ed_14: no mark -> 10",
        "di_13: the automatic mark went from 10 to 0",
    ] {
        assert!(run.err.contains(expected), "{run:?}");
    }
    assert_eq!(
        read(&scratch, "decisions.csv"),
        format!("{typed}ann_10;;\r\n")
    );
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
        ("ann_14,5,", "unknown student"),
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

/// Returns the cells of the filled copy, separated by commas.
fn cells(scratch: &Scratch) -> String {
    let copy = read(scratch, "grades-filled.csv");
    Vec::from_iter(
        copy.lines()
            .skip(1)
            .filter_map(|line| line.rsplit(',').next()),
    )
    .join(",")
}

/// Replaces the decisions by these `rows`, and grades the class.
fn decide(scratch: &Scratch, rows: &str) -> CommandOutput {
    scratch.write(
        "out/decisions.csv",
        format!("student,points,comment\n{rows}\n"),
    );
    grade(scratch, OPTIONS)
}

/// This is a folder with version 1 of the history, which every later release must read.
#[test]
fn a_folder_of_version_1_opens_whole() {
    let scratch = first_download();
    let history = "version,,1\nautomatic,bo_11,5\nfinal,bo_11,5\nautomatic,old_12,0\nautomatic,gone_77,0\ncell,11,5\ncell,11,6\n";
    scratch
        .write("out/.huffman-history.csv", history)
        .write("out/marks.csv", "mine")
        .write("grades.csv", export(["5", "5", "", "2", ""]));
    let run = decide(&scratch, "old_12,4,\ndi_13,7,Late\ngone_77,1,");
    assert!(
        run.err.contains("bo_11: 5 -> 0") && run.err.contains("review: ann_10\n"),
        "{run:?}"
    );
    assert_eq!(read(&scratch, "marks-kept-1.csv"), "mine");
    let migrated = read(&scratch, ".huffman-history.csv");
    assert!(migrated.starts_with("version,,2\n"));
    for _ in 0..2 {
        assert_eq!(cells(&scratch), "5,0,4,7,");
        grade(&scratch, OPTIONS);
        assert_eq!(read(&scratch, ".huffman-history.csv"), migrated);
    }
    scratch.write("out/.huffman-history.csv", "version,,3\n");
    grade(&scratch, OPTIONS).assert_fails("later release");
}

#[test]
fn a_folder_that_was_copied_without_its_hidden_file_opens_whole() {
    let scratch = first_download();
    grade(&scratch, OPTIONS);
    decide(&scratch, "cy_12,4,");
    scratch.write("grades.csv", export(["10", "0", "4", "10", ""]));
    scratch.sh("rm out/.huffman-history.csv").assert_ok();
    let run = grade(&scratch, OPTIONS);
    assert!(
        !run.err.contains("review") && !run.err.contains("kept"),
        "{run:?}"
    );
    assert_eq!(cells(&scratch), "10,0,4,10,");
}

#[test]
fn a_decision_expires_when_new_work_is_handed_in() {
    let scratch = first_download();
    grade(&scratch, OPTIONS);
    decide(&scratch, "bo_11,1,\ncy_12,0,Please hand in again\n14,0,");
    assert_eq!(cells(&scratch), "10,1,0,10,0");
    // Bo uploads the same work again, now in an archive.
    scratch
        .sh("cd in && mv bo_11_901_a.sh b.sh && tar -cf bo_11_911_b.tar b.sh && rm b.sh")
        .assert_ok();
    scratch
        .write("in/cy_12_902_a.sh", "echo one")
        .write("in/ed_14_904_a.sh", "echo one");
    for _ in 0..2 {
        let run = grade(&scratch, OPTIONS);
        assert!(
            run.err.contains("2 rows to review: cy_12, ed_14\n"),
            "{run:?}"
        );
        assert_eq!(cells(&scratch), "10,1,,10,");
        assert!(!scratch
            .path
            .join("out/feedback/cy_12_902_feedback.txt")
            .exists());
    }
    decide(&scratch, "bo_11,1,\ncy_12,,\n14,0,Too late");
    assert_eq!(cells(&scratch), "10,1,10,10,0");
}

#[test]
fn a_later_setting_on_the_site_stays_and_an_earlier_one_is_reviewed() {
    let scratch = first_download();
    grade(&scratch, OPTIONS);
    decide(&scratch, "bo_11,9,\ncy_12,9,\ndi_13,9,");
    scratch.write("grades.csv", export(["10", "7", "9", "EX", "0"]));
    assert!(!grade(&scratch, OPTIONS).err.contains("review"));
    assert_eq!(cells(&scratch), "10,7,9,EX,0");
    assert!(read(&scratch, "marks.csv").contains("\nbo_11,0,1,7,"));
    // The site had given Ed 0 for missing work.
    scratch.write("in/ed_14_904_a.sh", "echo one");
    assert!(grade(&scratch, OPTIONS)
        .err
        .contains("1 row to review: ed_14\n"));
    assert_eq!(cells(&scratch), "10,7,9,EX,0");
}

#[test]
fn a_decision_belongs_to_one_student_and_one_column() {
    let scratch = class_with(&[("j.smith.sh", "true"), ("jsmith.sh", "echo one")]);
    let options = "--run 'sh *.sh' --out out";
    grade(&scratch, options);
    scratch.write("out/decisions.csv", "student,points\nj.smith,0.5\n");
    scratch.sh("rm in/j.smith.sh").assert_ok();
    let run = grade(&scratch, options);
    assert_eq!(run.out, "jsmith  1/1  1 of 1 points\n");
    assert!(
        run.err.contains("'j.smith' is not in this download"),
        "{run:?}"
    );

    let scratch = first_download();
    grade(&scratch, OPTIONS);
    scratch.write(
        "grades.csv",
        export([""; 5]).replace("Lab 9", "Lab 9 (new name)"),
    );
    assert_eq!(grade(&scratch, OPTIONS).status, Some(1));
    scratch.write(
        "grades.csv",
        export([""; 5]).replace("Lab 9 (71)", "Lab 10 (72)"),
    );
    grade(&scratch, &OPTIONS.replace("Lab 9", "Lab 10")).assert_fails("not for 'Lab 10 (72)'");
}

#[test]
fn the_graders_files_are_never_lost_and_no_stale_copy_stays() {
    let scratch = first_download();
    scratch.sh(&format!(
        "umask 027; huffman grade --dir cases --submissions in {OPTIONS}"
    ));
    for name in [
        "marks.csv",
        "decisions.csv",
        "grades-filled.csv",
        "feedback.zip",
    ] {
        assert_eq!(scratch.permissions(&format!("out/{name}")), 0o640, "{name}");
    }
    scratch
        .write("out/feedback/notes.txt", "notes")
        .write("out/feedback/bo_11_901_feedback.txt", "edited");
    // Without the gradebook and `--points`, the full marks stay 10.
    let run = grade(&scratch, "--run 'sh *.sh' --from canvas --out out");
    assert!(
        run.out.contains("10 of 10 points")
            && run.err.contains("now bo_11_901_feedback-kept-1.txt"),
        "{run:?}"
    );
    assert_eq!(
        read(&scratch, "feedback/notes.txt out/feedback/*-kept-1.txt"),
        "notesedited"
    );
    assert!(!scratch.path.join("out/grades-filled.csv").exists());
}

#[test]
fn an_unquoted_comma_does_not_cut_a_comment_short() {
    let scratch = first_download();
    grade(&scratch, OPTIONS);
    let headings = "student,points,comment,automatic points,reason";
    for comment in [
        "Good, but late",
        "Fails 1, 2, and 3",
        "Good, but late,0,review",
    ] {
        scratch.write(
            "out/decisions.csv",
            format!("{headings}\ncy_12,4,{comment}\n"),
        );
        grade(&scratch, OPTIONS)
            .assert_fails("decisions.csv:2: found a cell that seems to be split");
    }
    scratch.write(
        "out/decisions.csv",
        format!("{headings}\ncy_12,4,\"Good, but late\",0,seen\n"),
    );
    grade(&scratch, OPTIONS);
    assert!(read(&scratch, "feedback/cy_12_902_feedback.txt").contains("Good, but late"));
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
    scratch.write("in/brownbob_25_905_a.sh", "true");
    for name in ["'Brown, Bob'", "'Bob Brown'", "'Brown, Bob (25)'"] {
        assert!(student(name).out.starts_with("brownbob_25  0/1"), "{name}");
    }
    scratch.sh("rm in/brown*").assert_ok();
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
