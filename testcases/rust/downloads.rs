//! `grade --submissions` on a course site's download, as it comes.

use crate::class::*;
use crate::support::*;

const MAIN: &str = "#include \"word.h\"\n#include <stdio.h>\nint main(void) { puts(WORD); }";
const RIGHT: &str = "#define WORD \"one\"";
const WRONG: &str = "#define WORD \"two\"";

#[test]
fn canvas_gives_back_each_files_own_name() {
    let scratch = class_with(&[
        ("ann_11_901_main.c", MAIN),
        ("ann_11_902_word-2.h", RIGHT),
        ("de_la_bo_LATE_12_903_main.c", MAIN),
        ("de_la_bo_LATE_12_904_word.h", WRONG),
        ("de_la_bo_LATE_12_905_word-1.h", RIGHT),
        ("stray.c", C),
    ]);
    let rows = [("ann_11,1,", ""), ("de_la_bo_12,1,", ""), ("stray,1,", "")];
    assert_rows(&grade(&scratch, "--format csv --from canvas"), &rows);
    let unsaid = grade(&scratch, "--format csv");
    assert_eq!(unsaid.out.lines().count(), 7);
    assert_eq!(
        unsaid.err.matches("add --from canvas\n").count(),
        1,
        "{unsaid:?}"
    );
}

#[test]
fn on_blackboard_the_last_attempt_counts() {
    let scratch = class_with(&[
        ("Lab_9_a_nn_attempt_2025-03-01-10-00-00.txt", "A receipt"),
        ("Lab_9_a_nn_attempt_2025-03-01-10-00-00_other.c", C),
        ("Lab_9_a_nn_attempt_2025-03-02-09-00-00_main.c", MAIN),
        ("Lab_9_a_nn_attempt_2025-03-02-09-00-00_word.h", WRONG),
        ("Lab_9_bo_attempt_2025-03-01-10-00-00_lab.c", C),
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
fn moodles_zip_holds_folders_or_files() {
    if lacks(&["zip", "unzip"]) {
        return;
    }
    let scratch = class_with(&[
        ("Ann Ö_31_assignsubmission_file_/main.c", C),
        ("Ann Ö_31_assignsubmission_onlinetext/text.html", ""),
        ("Bo_32_assignsubmission_file_main.c", MAIN),
        ("Bo_32_assignsubmission_file_word.h", RIGHT),
    ]);
    scratch
        .sh("zip -qr wrapped.zip in; cd in; zip -qr ../bare.zip .")
        .ok();
    for path in ["in", "bare.zip", "wrapped.zip"] {
        let run = scratch.sh(&format!(
            "huffman grade --dir cases --submissions {path} --from moodle"
        ));
        assert_eq!(run.ok(), "Ann Ö_31  1/1\nBo_32     1/1\n", "{path}");
    }
    scratch
        .sh("huffman grade --dir cases --submissions cases/1.in")
        .fails("cannot be unpacked");
}

#[test]
fn an_empty_folder_in_a_class_zip_is_a_student() {
    if lacks(&["zip", "unzip"]) {
        return;
    }
    let scratch = class_with(&[("ann/main.c", C)]);
    scratch
        .sh("mkdir in/bö; zip -qr wrapped.zip in; cd in; zip -qr ../bare.zip .")
        .ok();
    for path in ["bare.zip", "wrapped.zip"] {
        let run = scratch.sh(&format!(
            "huffman grade --dir cases --format csv --submissions {path}"
        ));
        assert_rows(&run, &[("ann,1,", ""), ("bö,0,", "no source")]);
    }
}
