//! Tests of the files that `grade --feedback` writes for students: what they leave out, and that
//! writing them cannot cost the grader any marks.

use crate::support::class::*;
use crate::support::*;

#[test]
fn feedback_files_omit_review_flags_and_the_graders_options_and_paths() {
    let scratch = Scratch::new();
    scratch
        .sh("huffman generate --seed 1 --length 500 --count 2 --dir hidden; mkdir class")
        .assert_ok();
    // Makes a copy of `student.c` with one bug always switched on.
    let source_with = |bugs: &str| {
        let planted = format!("faults = (char *[]){{\"{bugs}\", 0}};");
        include_str!("support/student.c").replace("faults = argv + (argc > 0);", &planted)
    };
    scratch
        .write("class/ann/main.c", source_with("swapped"))
        .write("class/bo/main.c", source_with("swapped"))
        .write("class/bo/other.c", source_with(""))
        .write("class/cy/essay.pdf", "")
        .write(
            "class/di/main.c",
            source_with("").replace("int main(", "int solve(")
                + "int main(int n, char **v) { puts(\"Letters?\"); return solve(n, v); }",
        );
    scratch.sh("huffman grade --dir \"$PWD/hidden\" --submissions class --feedback notes");
    let notes = scratch.sh("cat notes/*.txt").assert_ok();
    for word in ["review", "--run", "--ignore-extra", "hidden", "class/"] {
        assert!(!notes.contains(word), "{word} in {notes}");
    }
    let command = scratch.sh("tail -n 1 notes/ann.txt").assert_ok();
    let again = scratch
        .sh(&format!(
            "cp notes/ann.in class/ann && cd class/ann && {command}"
        ))
        .out;
    assert_eq!(
        again,
        scratch
            .sh(&format!(
                "'{}' swapped <notes/ann.in",
                compiled_student().display()
            ))
            .assert_ok()
    );
}

/// The script stalls once the marks have been written, and the test interrupts `grade` then.
#[test]
fn marks_are_printed_before_feedback_is_computed() {
    if any_tool_missing(&["python3"]) {
        return;
    }
    let scratch = Scratch::new();
    scratch.write("1.in", HANDOUT).write("1.out", HANDOUT_CODES);
    scratch.write(
        "p",
        r#"[ -s "$HOME/marks" ] && touch "$HOME/explaining" && sleep 60; echo A 0"#,
    );
    let line =
        "HOME=$PWD exec huffman grade --dir . --format csv --feedback notes 'sh p' >marks 2>errors";
    assert_eq!(scratch.interrupt(line, "explaining", "INT"), Some(2));
    assert!(scratch.sh("cat marks").assert_ok().contains("\nsh p,0,1,"));
}

#[test]
fn an_unwritable_feedback_folder_is_rejected_before_grading() {
    let scratch = class();
    scratch.write("p", r#"touch "$HOME/ran""#);
    for folder in ["p/notes", "/proc"] {
        let line = format!("HOME=$PWD huffman grade --dir cases --feedback {folder} 'sh p'");
        scratch.sh(&line).assert_fails(folder);
    }
    assert!(!scratch.path.join("ran").exists());
}

/// Canvas shows a report under the name of the upload whose ID it has.
#[test]
fn canvas_feedback_opens_under_the_name_of_the_students_upload() {
    if any_tool_missing(&["zip", "unzip"]) {
        return;
    }
    let scratch = class();
    scratch
        .write("main.c", CORRECT_C)
        .write("in/ed_15_905_main.c", CORRECT_C)
        .write("in/ed_15_906_essay.pdf", "%PDF")
        .write("in/ann_11_908_essay.pdf", "%PDF");
    let pack = "tar -czf in/ann_11_901_ann.tar.gz main.c; tar -czf in/bo_12_902_bo.tgz main.c; tar -cf in/cy_13_903_cy.tar main.c; zip -q in/di_14_904_di.ZIP main.c; zip -q in/ed_15_907_ed.zip main.c";
    scratch.sh(&format!("{pack}; huffman grade --dir cases --submissions in --from canvas --out out; unzip -q -d back out/feedback.zip"));
    for (open, file, heading) in [
        ("tar -xzOf", "ann_11_901_feedback.tar.gz", "ann_11  1/1"),
        ("tar -xzOf", "bo_12_902_feedback.tgz", "bo_12  1/1"),
        ("tar -xOf", "cy_13_903_feedback.tar", "cy_13  1/1"),
        ("unzip -p", "di_14_904_feedback.zip", "di_14  1/1"),
        ("cat", "ed_15_905_feedback.txt", "ed_15  1/1"),
    ] {
        let report = scratch.sh(&format!("{open} back/{file}")).assert_ok();
        assert!(report.starts_with(heading), "{report}");
    }
}
