//! Tests of `grade --submissions --from SITE` on downloads from Canvas, Blackboard and Moodle.
//!
//! Each site puts the student's name into the file names in its own way. Canvas uses
//! `NAME[_LATE]_USERID_FILEID_FILE`, and adds a suffix such as `-1` to a file that is uploaded
//! again. The class has a single case, which expects the output `one`.

use crate::support::class::*;
use crate::support::*;

/// A program that prints the `WORD` from `word.h`. It builds only if that header has its own name.
const MAIN: &str = "#include \"word.h\"\n#include <stdio.h>\nint main(void) { puts(WORD); }";
/// A `word.h` that makes [`MAIN`] pass.
const RIGHT: &str = "#define WORD \"one\"";
/// A `word.h` that makes [`MAIN`] fail.
const WRONG: &str = "#define WORD \"two\"";

#[test]
fn canvas_files_are_grouped_by_student_under_their_original_names() {
    let scratch = class_with(&[
        ("ann_11_901_main.c", MAIN),
        ("ann_11_902_word-2.h", RIGHT),
        ("de_la_bo_LATE_12_903_main.c", MAIN),
        ("de_la_bo_LATE_12_904_word.h", WRONG),
        ("de_la_bo_LATE_12_905_word-1.h", RIGHT),
        ("stray.c", CORRECT_C),
    ]);
    let rows = [("ann_11,1,", ""), ("de_la_bo_12,1,", ""), ("stray,1,", "")];
    assert_rows(&grade(&scratch, "--format csv --from canvas"), &rows);
    // Without `--from`, each of the six files is a student, and gets a row below the header.
    let without_from = grade(&scratch, "--format csv");
    assert_eq!(without_from.out.lines().count(), 7);
    assert_eq!(
        without_from.err.matches("add --from canvas\n").count(),
        1,
        "{without_from:?}"
    );
}

#[test]
fn on_blackboard_the_last_attempt_counts() {
    let scratch = class_with(&[
        ("Lab_9_a_nn_attempt_2025-03-01-10-00-00.txt", "A receipt"),
        ("Lab_9_a_nn_attempt_2025-03-01-10-00-00_other.c", CORRECT_C),
        ("Lab_9_a_nn_attempt_2025-03-02-09-00-00_main.c", MAIN),
        ("Lab_9_a_nn_attempt_2025-03-02-09-00-00_word.h", WRONG),
        ("Lab_9_bo_attempt_2025-03-01-10-00-00_lab.c", CORRECT_C),
        ("Lab_9_cy_attempt_2025-03-01-10-00-00.txt", "A receipt"),
    ]);
    let rows = [
        ("a_nn,0,", "wrong output"),
        ("bo,1,", ""),
        ("cy,0,", "review"),
    ];
    assert_rows(&grade(&scratch, "--format csv --from blackboard"), &rows);
}

#[test]
fn a_moodle_download_may_hold_folders_or_files_and_may_be_zipped() {
    if any_tool_missing(&["zip", "unzip"]) {
        return;
    }
    let scratch = class_with(&[
        ("Ann Ö_31_assignsubmission_file_/main.c", CORRECT_C),
        ("Ann Ö_31_assignsubmission_onlinetext/text.html", ""),
        ("Bo_32_assignsubmission_file_main.c", MAIN),
        ("Bo_32_assignsubmission_file_word.h", RIGHT),
    ]);
    scratch
        .sh("zip -qr wrapped.zip in; cd in; zip -qr ../bare.zip .")
        .assert_ok();
    for path in ["in", "bare.zip", "wrapped.zip"] {
        let run = scratch.sh(&format!(
            "huffman grade --dir cases --submissions {path} --from moodle"
        ));
        assert_eq!(run.assert_ok(), "Ann Ö_31  1/1\nBo_32     1/1\n", "{path}");
    }
    scratch
        .sh("huffman grade --dir cases --submissions cases/1.in")
        .assert_fails("cannot be unpacked");
}

#[test]
fn an_empty_folder_in_a_class_zip_is_a_student() {
    if any_tool_missing(&["zip", "unzip"]) {
        return;
    }
    let scratch = class_with(&[("ann/main.c", CORRECT_C)]);
    scratch
        .sh("mkdir in/bö; zip -qr wrapped.zip in; cd in; zip -qr ../bare.zip .")
        .assert_ok();
    for path in ["bare.zip", "wrapped.zip"] {
        let run = scratch.sh(&format!(
            "huffman grade --dir cases --format csv --submissions {path}"
        ));
        assert_rows(&run, &[("ann,1,", ""), ("bö,0,", "no source")]);
    }
}

#[test]
fn every_form_of_canvas_entry_belongs_to_its_student() {
    let scratch = class_with(&[
        ("LATE_anon_Qw7Lp_901_lab.c", CORRECT_C),
        ("anon_aB3xZ_902_main.c", MAIN),
        (
            "anon_aB3xZ_903_word-0b7e4c1a-52d3-4f6e-9a80-1c2d3e4f5a6b.h",
            RIGHT,
        ),
        ("bo_12_904_main.c", &MAIN.replace("word.h", "tree.impl.h")),
        ("bo_12_905_tree-1.impl.h", RIGHT),
        ("cy_LATE_13_text.html", "<p>By mail</p>"),
        ("di_14_link.html", "<a>Here</a>"),
    ]);
    #[rustfmt::skip]
    assert_rows(&grade(&scratch, "--format csv --from canvas"), &[
        ("anon_Qw7Lp,1,", ""), ("anon_aB3xZ,1,", ""), ("bo_12,1,", ""),
        ("cy_13,0,", "'text.html'"), ("di_14,0,", "'link.html'"),
    ]);
}

#[test]
fn blackboard_may_translate_the_word_attempt() {
    let scratch = class_with(&[
        ("Lab 9_ann_poging_2025-03-01-10-00-00.txt", "Naam: Ann"),
        ("Lab 9_ann_poging_2025-03-01-10-00-00_main.c", MAIN),
        ("Lab 9_ann_poging_2025-03-01-10-00-00_word.h", RIGHT),
    ]);
    assert_eq!(
        grade(&scratch, "--from blackboard").assert_ok(),
        "ann  1/1\n"
    );
}

/// Grades one student's Canvas uploads, given from oldest to newest, and returns the report.
fn grade_uploads(uploads: &[(&str, &str)], options: &str) -> String {
    let scratch = class();
    for (index, (name, text)) in uploads.iter().enumerate() {
        scratch.write(&format!("in/s_1_90{index}_{name}"), text);
    }
    grade(&scratch, &format!("--from canvas {options}")).out
}

/// Asserts that the student of [`grade_uploads`] passes, with no review flag and no build error.
#[track_caller]
fn assert_no_error(report: &str) {
    assert!(
        report.starts_with("s_1  1/1\n") && !report.contains("does not build"),
        "{report}"
    );
}

/// The student chose the name `lab-14`, whereas Canvas added the `-1` and `-2` of the other files.
#[test]
fn a_numeric_suffix_may_come_from_canvas_or_from_the_student() {
    let main = format!("#include \"lab-14.h\"\n{MAIN}");
    let uploads = [("main-2.c", &*main), ("lab-14.h", ""), ("word-1.h", RIGHT)];
    assert_no_error(&grade_uploads(&uploads, ""));
    assert_no_error(&grade_uploads(&uploads, "--build 'cc *.c'"));
    assert_no_error(&grade_uploads(&uploads, "--build 'cc main.c'"));
    assert_no_error(&grade_uploads(&uploads, "--run ./main"));
    assert_no_error(&grade_uploads(&[("lab-14.c", CORRECT_C)], "--run ./lab-14"));
    assert_no_error(&grade_uploads(
        &[("sol-1.sh", "echo one")],
        "--run 'sh sol.sh'",
    ));
}

#[test]
fn a_file_renamed_by_canvas_is_found_by_make_and_python() {
    if any_tool_missing(&["make", "python3"]) {
        return;
    }
    let makefile = "lab: main.c\n\tcc -Dtwo='\"one\"' -o lab main.c\n";
    let main = CORRECT_C.replace("\"one\"", "two");
    assert_no_error(&grade_uploads(
        &[("Makefile-1", makefile), ("main-1.c", &main)],
        "",
    ));
    let modules = [
        ("main.py", "import tree\nprint(tree.WORD)"),
        ("tree-1.py", "WORD = 'one'"),
    ];
    assert_no_error(&grade_uploads(&modules, ""));
}

/// If only the earlier upload is correct, the student gets its mark, but is flagged for review.
#[test]
fn a_later_upload_is_preferred_to_an_earlier_one() {
    let repaired = [("main.c", MAIN), ("word.h", "oops"), ("word-1.h", RIGHT)];
    assert_no_error(&grade_uploads(&repaired, ""));
    let both_right = grade_uploads(&[("main.c", CORRECT_C), ("main-1.c", CORRECT_C)], "");
    assert!(both_right.contains("graded: main-1.c."), "{both_right}");
    let later_is_wrong = grade_uploads(
        &[("main.c", MAIN), ("word.h", RIGHT), ("word-1.h", WRONG)],
        "",
    );
    assert!(
        later_is_wrong.starts_with("s_1  1/1  review"),
        "{later_is_wrong}"
    );
}

#[test]
fn a_damaged_download_is_rejected_with_the_reason() {
    if any_tool_missing(&["zip", "unzip"]) {
        return;
    }
    let run = class().sh("zip -qr whole.zip work; head -c 100 whole.zip >cut.zip; huffman grade --dir cases --submissions cut.zip");
    assert!(!run.err.contains(".grade/"), "{run:?}");
    run.assert_fails("damaged or cut short");
}

#[test]
fn the_summary_mentions_late_submissions_and_repeated_attempts() {
    let scratch = class();
    scratch
        .write("in/ann_LATE_11_901_main.c", CORRECT_C)
        .write("in/bo_12_902_main.c", CORRECT_C);
    assert_eq!(
        grade(&scratch, "--from canvas").assert_ok(),
        "ann_11  1/1  handed in late\nbo_12   1/1\n"
    );
    let misnamed = grade(&scratch, "--from moodle");
    assert!(
        misnamed.err.contains("they fit --from canvas"),
        "{misnamed:?}"
    );

    let scratch = class();
    for day in [1, 2] {
        scratch.write(
            &format!("in/Lab_cy_attempt_2025-03-0{day}-10-00-00_main.c"),
            CORRECT_C,
        );
    }
    assert_eq!(
        grade(&scratch, "--from blackboard").assert_ok(),
        "cy  1/1  the last of 2 attempts\n"
    );
}
