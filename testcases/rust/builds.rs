//! Tests of how `grade --submissions` builds a submission, and which build errors it reports.
//!
//! Each test grades a class with a single case, which expects the output `one`. A report line such
//! as `s  1/1` means that the student `s` passed that case.

use crate::support::class::*;
use crate::support::*;

#[test]
fn a_makefile_that_creates_an_unreadable_folder_is_still_graded() {
    if any_tool_missing(&["make"]) {
        return;
    }
    let makefile = "lab:\n\tcc -o lab main.c; mkdir -p locked/in; chmod 0 locked\n";
    let scratch = class_with(&[("s/Makefile", makefile), ("s/main.c", CORRECT_C)]);
    let Some(prefix) = obeying_permissions() else {
        return;
    };
    // This shows that the lock works, and that the test can therefore fail.
    assert_ne!(
        scratch
            .sh(&format!("mkdir -m 0 probe; {prefix} ls probe"))
            .status,
        Some(0)
    );
    let command =
        format!("rmdir probe; TMPDIR=tmp {prefix} huffman grade --dir cases --submissions in");
    assert_eq!(scratch.sh(&command).assert_ok(), "s  1/1\n");
    assert_eq!(scratch.sh("ls -A tmp").assert_ok(), "");
}

/// `token` is also a module of Python's standard library.
#[test]
fn a_python_module_may_share_its_name_with_a_standard_module() {
    if any_tool_missing(&["python3"]) {
        return;
    }
    let scratch = class_with(&[("s/main.py", "print('one')"), ("s/token.py", "END = 'Z'")]);
    let report = grade(&scratch, "").assert_ok();
    assert!(report.starts_with("s  1/1\n"), "{report}");
    assert!(!report.contains("does not build"), "{report}");
}

/// The Makefile fails, so `grade` compiles the source itself. Neither `-std` value is one that the
/// compiler accepts, and the feedback must still show the real error, the undeclared `oops`.
#[test]
fn an_invalid_std_flag_in_the_makefile_does_not_hide_the_source_error() {
    if any_tool_missing(&["make"]) {
        return;
    }
    for standard in ["$(STD)", "c1234"] {
        let makefile = format!("all:\n\tfalse -std={standard}\n");
        let source = "int main(void) { return oops; }";
        let scratch = class_with(&[("s/Makefile", &makefile), ("s/main.c", source)]);
        grade(&scratch, "--feedback notes");
        let notes = scratch.sh("cat notes/s.txt").assert_ok();
        assert!(notes.contains("main.c:1:25: error:"), "{notes}");
    }
}

#[test]
fn an_included_source_need_not_compile_alone() {
    let main =
        "#include <stdio.h>\ntypedef int Bit;\n#include \"my part.c\"\nint main(void) { say(0); }";
    let part = "void say(Bit bit) { puts(\"one\"); }";
    let scratch = class_with(&[("s/main.c", main), ("s/my part.c", part)]);
    assert_eq!(grade(&scratch, "").assert_ok(), "s  1/1\n");
}

/// `word.rs` has no `main`, so it does not compile alone, but that is no error in a module.
#[test]
fn a_broken_rust_program_is_reported_but_a_module_is_not() {
    if any_tool_missing(&["rustc"]) {
        return;
    }
    let scratch = class_with(&[
        (
            "s/lab.rs",
            "mod word; fn main() { println!(\"{}\", word::WORD); }",
        ),
        ("s/word.rs", "pub const WORD: &str = \"one\";"),
    ]);
    assert_eq!(grade(&scratch, "").assert_ok(), "s  1/1\n");
    for broken in ["main.rs", "other.rs"] {
        scratch.write(&format!("in/s/{broken}"), "fn main() { oops }");
        let report = grade(&scratch, "").out;
        assert!(
            report.contains(&format!("{broken} does not build")),
            "{report}"
        );
        assert!(!report.contains("word.rs does not build"), "{report}");
        scratch.sh(&format!("rm in/s/{broken}")).assert_ok();
    }
}

/// Most entries are valid archives with a missing or misleading extension. The exceptions are
/// `cut.tgz`, which is truncated, `huge.zip`, which expands past the size limit, and `report.docx`,
/// which is a zip file but must be treated as a document.
#[test]
fn archives_are_recognised_by_content_and_not_by_extension() {
    if any_tool_missing(&["zip", "unzip"]) {
        return;
    }
    let scratch = class();
    scratch.sh(r#"set -e
        tar -cf - work | gzip | gzip >in/twice.tar.gz; tar -cf in/tar.txt work; tar -czf in/tgz work
        zip -qr lab.zip work; cp lab.zip in/bare; cp lab.zip in/misnamed.c; gzip <lab.zip >in/gzipped.zip
        cp lab.zip in/report.docx; head -c 100 in/twice.tar.gz >in/cut.tgz
        (head -c 999 lab.zip; head -c 270000000 /dev/zero) | gzip -1 >in/huge.zip"#).assert_ok();
    #[rustfmt::skip]
    assert_rows(&grade(&scratch, "--format csv"), &[
        ("bare,1,", ""), ("cut,0,", "cannot be unpacked"), ("gzipped,1,", ""), ("huge,0,", "more than 256 MiB"),
        ("misnamed,1,", ""), ("report,0,", "'report.docx'"), ("tar,1,", ""), ("tgz,1,", ""), ("twice,1,", ""),
    ]);
    assert_eq!(
        scratch.sh("huffman grade --dir cases in/bare").assert_ok(),
        "in/bare  1/1\n"
    );
}

/// The stand-in rejects these programs as GCC 16 does, unless it is given `-fpermissive`.
#[test]
fn older_dialects_of_c_and_rust_are_tried() {
    let scratch = class_with(&[
        ("ann.c", "typedef enum { false, true } bool; int main() { for (int i = 0; i < 1; i++) puts(\"one\"); exit(0); }"),
        ("bo.rs", "fn main() { let async = \"one\"; println!(\"{}\", async); }"),
    ]);
    let compiler = scratch.sh("command -v cc").assert_ok();
    let strict = format!(
        "#!/bin/sh\ncase $* in *-fpermissive*) ;; *'-c ./ann.c'*) exit 1;; esac; exec {} \"$@\"",
        compiler.trim()
    );
    scratch.write("bin/gcc", strict);
    let run = scratch
        .sh("chmod +x bin/gcc; PATH=$PWD/bin:$PATH huffman grade --dir cases --submissions in");
    assert_eq!(run.assert_ok(), "ann  1/1\nbo   1/1\n");
}
