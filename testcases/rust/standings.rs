//! A mark is true, or it asks for a look; and it does not depend on the rest of the class.

use crate::class::*;
use crate::support::*;

#[test]
fn doubtful_rows_keep_their_mark_and_are_named_last() {
    let scratch = Scratch::new();
    scratch.sh("huffman generate --seed 1 --count 2 --dir cases; mkdir -p tmp in/rivals in/stub in/tested").ok();
    let with = |arguments: &str| {
        format!(
            "#include <unistd.h>\nint main(void) {{ execl(\"{}\", \"\", \"{arguments}\", NULL); }}",
            student().display()
        )
    };
    scratch
        .write("in/codes.c", with("codes"))
        .write(
            "in/link.c",
            "void solve(void);\nint main(void) { solve(); }",
        )
        .write("in/rivals/mine.c", with("swapped"))
        .write("in/rivals/theirs.c", with(""))
        .write("in/stub/main.c", "int main(void) {}")
        .write("in/stub/sol.c", "int main(")
        .write("in/tested/sol.c", with("swapped"))
        .write("in/tested/a_test.c", C);
    let run = grade(&scratch, "--format csv --feedback notes");
    #[rustfmt::skip]
    assert_rows(&run, &[
        ("codes,0,", "review: it passes another edition or part"),
        ("link,0,", ",review: nothing could be run,"),
        ("rivals,2,", "review: its programs get different marks"),
        ("stub,0,", "review: part of it does not build"),
        ("tested,0,", "0 and 1 swapped"),
    ]);
    assert_eq!(
        run.err,
        "huffman: 4 rows to review: codes, link, rivals, stub\n"
    );
    let notes = scratch.sh("cat notes/link.txt notes/tested.txt").ok();
    assert!(
        notes.to_lowercase().contains("undefined") && notes.contains("graded: sol.c."),
        "{notes}"
    );
}

#[test]
fn a_broken_compiler_is_found_by_one_sample() {
    let scratch = class();
    scratch.write("in/ann.c", C).write("in/bo.c", C).write(
        "broken",
        "#!/bin/sh\necho \"$*\" >>\"$HOME/log\"; echo no cc1 >&2; exit 1",
    );
    let run = scratch.sh("mkdir bin; cp broken bin/gcc; chmod +x bin/gcc; \
         HOME=$PWD PATH=$PWD/bin:$PATH huffman grade --dir cases --submissions in --format csv");
    assert!(
        run.status == Some(2) && run.err.contains("no cc1"),
        "{run:?}"
    );
    assert_rows(&run, &[("ann,,1,", "not graded"), ("bo,,1,", "not graded")]);
    assert_eq!(scratch.sh("grep ok.c log | grep -vc std=").ok(), "1\n");
}

#[test]
fn a_failure_that_load_could_explain_is_tried_again_alone() {
    let scratch = class();
    // Each fails for as long as it has not been run before.
    for (name, failure) in [
        ("killed", "kill -s KILL $$"),
        ("starved", "sleep 60"),
        ("wrong", "echo two; exit"),
    ] {
        let script = format!("mkdir \"$HOME/{name}\" && {{ {failure}; }}; echo one");
        scratch.write(&format!("in/{name}.sh"), script);
    }
    let run = scratch.sh("HOME=$PWD huffman grade --dir cases --submissions in --run 'sh *.sh' --timeout 1 --jobs 3 --format csv");
    assert_rows(
        &run,
        &[("killed,1,", ""), ("starved,1,", ""), ("wrong,0,", "")],
    );
}

#[test]
fn the_marks_are_out_before_the_feedback_is_worked_out() {
    if lacks(&["python3"]) {
        return;
    }
    let scratch = Scratch::new();
    scratch.write("1.in", HANDOUT).write("1.out", HANDOUT_CODES);
    scratch.write(
        "p",
        r#"[ -s "$HOME/marks" ] && touch "$HOME/explaining" && sleep 60; echo A 0"#,
    );
    let line = "HOME=$PWD exec huffman grade --dir . --format csv --feedback notes 'sh p' >marks";
    assert_eq!(scratch.interrupt(line, "explaining", "INT"), Some(2));
    assert!(scratch.sh("cat marks").ok().contains("\nsh p,0,1,"));
}

#[test]
fn a_feedback_folder_that_cannot_be_written_is_found_first() {
    let scratch = class();
    scratch.write("p", r#"touch "$HOME/ran""#);
    for folder in ["p/notes", "/proc"] {
        let line = format!("HOME=$PWD huffman grade --dir cases --feedback {folder} 'sh p'");
        scratch.sh(&line).fails(folder);
    }
    assert!(!scratch.0.join("ran").exists());
}
