//! Tests of `grade --submissions` with real archives and compilers, on the kinds of things that
//! students hand in.
//!
//! Each entry of the folder `in` is one student. Unless a test makes its own cases, there is a
//! single case, which expects the output `one`, and `work/main.c` solves it.

use crate::support::class::*;
use crate::support::*;

/// The class mixes archives, folders, lone sources, an empty folder, a truncated archive and a PDF.
/// `kim` hands in correct executables beside a wrong source, and the source is what counts.
#[test]
fn every_entry_gets_a_row_and_a_feedback_file() {
    let scratch = class();
    scratch.sh(r#"set -e
        mkdir -p 'in/dee #2 (1)/lab/__MACOSX' in/eve in/kim in/site && touch in/.DS_Store in/Desktop.ini
        tar -czf in/ann.tar.gz work; tar -cf in/ann.tar work; cp in/ann.tar.gz in/bo.b.tgz; cp in/ann.tar.gz in/site
        cp work/main.c in/cy.c; cp work/main.c 'in/dee #2 (1)/lab/my sol #1.c'; echo junk >'in/dee #2 (1)/lab/__MACOSX/._x.c'
        head -c 60 in/ann.tar.gz >in/fay.tar.gz; echo %PDF >in/gus.pdf; echo 'int main(void) { return oops; }' >in/hal.c
        cc -o in/kim/a.out work/main.c; cp in/kim/a.out in/kim/a.exe; sed s/one/two/ work/main.c >in/kim/main.c"#).assert_ok();
    let run = grade(&scratch, "--format csv --feedback notes --points 7.5");
    let review = "huffman: 4 rows to review: eve, fay, gus, hal\n";
    assert_eq!((run.status, &*run.err), (Some(1), review));
    assert!(run
        .out
        .starts_with("program,passed,total,points,first_failure,"));
    #[rustfmt::skip]
    assert_rows(&run, &[
        ("ann.tar,1,1,7.5,", ""), ("ann.tar.gz,1,", ""), ("bo.b,1,", ""), ("cy,1,", ""), ("dee #2 (1),1,", ""),
        ("eve,0,1,0,", "no source"), ("fay,0,", "cannot be unpacked"), ("gus,0,", "'gus.pdf'"),
        ("hal,0,", "does not build"), ("kim,0,", "wrong output"), ("site,1,", ""),
    ]);
    assert_eq!(
        scratch
            .sh("ls notes/*.txt | grep -c .; ls notes/*.in")
            .assert_ok(),
        "11\nnotes/kim.in\n"
    );
    assert!(scratch
        .sh("cat notes/hal.txt")
        .assert_ok()
        .contains("hal.c:1:25: error:"));
    grade(&scratch, "--feedback in/notes").assert_fails("never changed");
}

/// `work/main.c` is overwritten after it has been archived. If `climbs.tar` or `absolute.tar` were
/// unpacked to the path that it names, the old text could come back.
#[test]
fn an_archive_cannot_write_outside_its_folder_or_fill_the_disk() {
    let scratch = class();
    scratch.sh(r#"set -e
        tar -czf in/good.tgz work; (cd work && tar -cPf ../in/climbs.tar ../work/main.c)
        tar -cPf in/absolute.tar "$PWD/work/main.c"; echo spoiled >work/main.c
        mkdir in/folder; tar -xzf in/good.tgz -C in/folder; ln -s ../../cases in/folder/cases; tar -cf in/link.tar -C in folder
        dd if=/dev/zero of=work/big bs=1048576 seek=300 count=0 2>/dev/null; tar -cf - work | gzip -1 >in/huge.tgz"#).assert_ok();
    #[rustfmt::skip]
    assert_rows(&grade(&scratch, "--format csv"), &[
        ("absolute,0,", "leads outside"), ("climbs,0,", "leads outside"), ("folder,1,", ",,,1"),
        ("good,1,", ""), ("huge,0,", "more than 256 MiB"), ("link,1,", ",,,1"),
    ]);
    assert_eq!(scratch.sh("cat work/main.c").assert_ok(), "spoiled\n");
}

/// `own[1]` compiles only with its Makefile's `-D` option. `template` has the same Makefile, but
/// not the `main.c` that it names.
#[test]
fn a_makefile_is_used_and_sources_are_compiled_directly_if_it_fails() {
    if any_tool_missing(&["make", "zip", "unzip"]) {
        return;
    }
    let scratch = class();
    scratch.write(
        "work/Makefile",
        "lab: main.c\n\t$(CC) -Dtwo='\"one\"' -o lab main.c\n",
    );
    scratch
        .write("work/main.c", CORRECT_C.replace("\"one\"", "two"))
        .write("renamed.c", CORRECT_C);
    scratch.sh("zip -qr 'in/own[1].zip' work && mkdir in/template && cp renamed.c work/Makefile in/template").assert_ok();
    let rows = [("own[1],1,", ",,,1"), ("template,1,", "")];
    assert_rows(&grade(&scratch, "--format csv"), &rows);
}

#[test]
fn each_language_is_built() {
    let java = "package lab;\npublic class Main { public static void main(String[] a) { System.out.println(\"one\"); } }";
    for (tool, files) in [
        (
            "g++",
            &[
                ("a b.cpp", CORRECT_CPP),
                ("tree.cpp", "// int main() {}\nint helper;"),
            ][..],
        ),
        ("javac", &[("netid_Main-1.java", java)]),
        (
            "python3",
            &[
                ("main.py", "from tree import word\nprint(word)"),
                ("tree.py", "word = 'one'"),
            ],
        ),
        (
            "rustc",
            &[("my lab.rs", "fn main() { println!(\"one\"); }")],
        ),
    ] {
        if any_tool_missing(&[tool]) {
            continue;
        }
        let scratch = class();
        scratch.sh("mkdir in/s").assert_ok();
        for (name, source) in files {
            scratch.write(&format!("in/s/{name}"), source);
        }
        assert!(
            grade(&scratch, "").assert_ok().starts_with("s  1/1\n"),
            "{tool}"
        );
    }
}

#[test]
fn separate_programs_for_frequencies_and_codes_are_graded_together() {
    let scratch = Scratch::new();
    // Makes a copy of `student.c` that prints only the frequencies or only the codes.
    let source = |part| {
        include_str!("support/student.c").replace(
            "faults = argv + (argc > 0);",
            &format!("faults = (char *[]){{\"{part}\", 0}};"),
        )
    };
    scratch.sh(&format!("mkdir -p cases tmp in/s && cp '{ROOT}'/testcases/1[45].in '{ROOT}'/testcases/1[45].out cases")).assert_ok();
    scratch
        .write("in/s/first.c", source("freqs"))
        .write("in/s/second.c", source("codes"));
    let report = grade(&scratch, "").assert_ok();
    assert!(
        report.starts_with("s  2/2") && report.contains("graded: first.c and second.c."),
        "{report}"
    );
    assert!(grade(&scratch, "--run ./second").out.starts_with("s  1/2"));
    scratch
        .write("in/s/first.c", CORRECT_C)
        .write("in/s/second.c", CORRECT_C);
    let report = grade(&scratch, "").out;
    assert!(
        report.starts_with("s  0/2  ")
            && report.contains("wrong output in 2 cases\n")
            && report.contains("expected   printed"),
        "{report}"
    );
}

#[test]
fn build_and_run_options_override_automatic_detection() {
    let scratch = class();
    scratch.write("in/s.txt", "echo one");
    assert_eq!(
        grade(&scratch, "--build 'cp *.txt made' --run 'sh made'").assert_ok(),
        "s  1/1\n"
    );
    assert!(grade(&scratch, "--build false")
        .out
        .contains("does not build"));
    assert!(grade(&scratch, "--build true")
        .out
        .contains("--build and --run can say"));
    grade(&scratch, "--run 'nosuchtool s.txt'").assert_fails("not installed");
    assert_eq!(grade(&scratch, "--build nosuchtool").status, Some(2));
}

#[test]
fn a_missing_compiler_leaves_the_student_ungraded() {
    let scratch = class();
    scratch
        .write("in/ann.cpp", CORRECT_CPP)
        .write("in/bo.pdf", "");
    let run = scratch.sh(&format!(
        "PATH=/nowhere '{HUFFMAN}' grade --dir cases --submissions in --format csv"
    ));
    assert!(
        run.status == Some(2) && run.err.contains("ann is not graded. It needs g++"),
        "{run:?}"
    );
    assert_rows(&run, &[("ann,,1,", "not graded,"), ("bo,0,1,", "")]);
}

#[test]
fn remaining_cases_are_skipped_after_three_timeouts_and_no_pass() {
    let scratch = class();
    scratch.write("in/s.c", "int main(void) { for (;;); }");
    scratch
        .sh("cd cases; for n in $(seq 2 9); do cp 1.in $n.in; cp 1.out $n.out; done")
        .assert_ok();
    for jobs in [1, 8] {
        let report = grade(&scratch, &format!("--timeout 0.2 --jobs {jobs}")).out;
        assert!(
            report.starts_with("s  0/9  ")
                && report.contains("not run in 6 cases, timed out in 3 cases\n"),
            "{report}"
        );
        assert!(report.contains("kept timing out"), "{report}");
    }
}

#[test]
fn a_failed_build_gives_valid_gradescope_json() {
    if any_tool_missing(&["python3"]) {
        return;
    }
    let scratch = class();
    scratch.write("in/s.c", "int main(void) { return \"; }");
    let results = grade(
        &scratch,
        "--format gradescope --points 10 --visibility hidden",
    )
    .out;
    let script = "import json; r = json.load(open('r')); t = r['tests'][0]
print(r['score'], t['max_score'], r['visibility'], t['visibility'], 'error' in r['output'])";
    scratch.write("r", results).write("read.py", script);
    assert_eq!(
        scratch.sh("python3 read.py").assert_ok(),
        "0 10 hidden hidden True\n"
    );
}

/// Grades a submission made of `files`, asserts that it passes, and returns the report. The only
/// review flag that is allowed is the one for another source that does not compile.
#[track_caller]
fn assert_passes(files: &[(&str, &[u8])]) -> String {
    let scratch = class();
    for (name, bytes) in files {
        scratch.write(&format!("in/s/{name}"), bytes);
    }
    let report = grade(&scratch, "").out;
    let summary = report.lines().next().unwrap_or_default();
    let names_broken_source =
        summary.starts_with("s  1/1  review") && summary.ends_with("does not compile");
    assert!(summary == "s  1/1" || names_broken_source, "{report}");
    report
}

#[test]
fn every_python_file_and_package_is_tried() {
    if any_tool_missing(&["python3"]) {
        return;
    }
    let right = b"if __name__ == '__main__': print('one')";
    let report = assert_passes(&[
        ("sol.py", right),
        ("test_sol.py", b"import sol"),
        ("stub.c", b"int main() {}"),
        ("draft.py", b"def ("),
    ]);
    assert!(
        report.contains("graded: sol.py.") && report.contains("draft.py does not build"),
        "{report}"
    );
    assert_passes(&[
        ("lab/__main__.py", b"from .core import word\nprint(word)"),
        ("lab/core.py", b"word = 'one'"),
        ("venv/pyvenv.cfg", b""),
        ("venv/bin/tool.py", b"print('two')"),
    ]);
}

/// Compiling all the files together would fail in both submissions, because `solve` would be
/// defined twice.
#[test]
fn included_duplicate_and_broken_sources_do_not_prevent_linking() {
    let main = b"void solve(void);\nint main(void) { solve(); }";
    let solve = b"#include <stdio.h>\n/* int main( */ void solve(void) { puts(\"one\"); }";
    let including = b"#include \"solve.c\"\nint main(void) { solve(); }";
    assert_passes(&[("main.c", including), ("lib/solve.c", solve)]);
    assert_passes(&[
        ("main.c", main),
        ("solve.c", solve),
        ("solve (1).c", solve),
        ("notes.c", b"to do"),
    ]);
}

/// The C++ source needs the `-std` of a Makefile that names the wrong file. The Java sources have a
/// byte order mark, a Latin-1 comment, and a test that imports JUnit.
#[test]
fn an_older_cpp_standard_and_unusual_java_encodings_still_build() {
    if !any_tool_missing(&["g++", "make"]) {
        let old = b"#include <cstdio>\nstatic_assert(__cplusplus == 201402, \"\");\nint main() { puts(\"one\"); }";
        assert_passes(&[
            ("Makefile", b"all:\n\tg++ -std=c++14 yourid.cpp"),
            ("main.C", old),
        ]);
    }
    if !any_tool_missing(&["javac"]) {
        let main =
            "\u{feff}public class Main { public static void main(String[] a) { Word.say(); } }";
        let word = b"// caf\xe9\nclass Word { static void say() { System.out.println(\"one\"); } }";
        assert_passes(&[
            ("Main.java", main.as_bytes()),
            ("Word.java", word),
            ("MainTest.java", b"import org.junit.Test;"),
        ]);
    }
}

/// The archive has an empty `lab.a` that is newer than `main.c`, so `make` would not rebuild it.
/// The log also records the build's memory limit, which is 1,536 MiB, in KiB.
#[test]
fn a_working_makefile_is_run_once_without_stale_build_products() {
    if any_tool_missing(&["make"]) {
        return;
    }
    let scratch = class();
    let makefile = "lab: lab.a\n\techo built >>$$HOME/log; ulimit -d >>$$HOME/log; cc -o lab lab.a\nlab.a: main.c\n\tcc -c main.c; ar rc lab.a main.o\n";
    scratch
        .write(
            "work/Makefile",
            makefile.replace("$$HOME", &format!("'{}'", scratch.path.display())),
        )
        .write("work/other.c", "wrong");
    scratch
        .sh("touch -t 200001010000 work/main.c; echo '!<arch>' >work/lab.a; tar -cf in/s.tar work")
        .assert_ok();
    let run =
        scratch.sh("huffman grade --no-sandbox --dir cases --submissions in --feedback notes");
    assert_eq!(run.assert_ok(), "s  1/1\n");
    assert_eq!(scratch.sh("cat log").assert_ok(), "built\n1572864\n");
}

#[test]
fn a_cargo_project_builds_inside_another_workspace() {
    if any_tool_missing(&["cargo"]) {
        return;
    }
    let scratch = class();
    scratch.sh("mkdir -p in/s/src").assert_ok();
    scratch
        .write("Cargo.toml", "[workspace]\n")
        .write(
            "in/s/Cargo.toml",
            "[package]\nname = 'lab'\nversion = '1.0.0'",
        )
        .write(
            "in/s/src/main.rs",
            r#"fn main() { println!("one"); env!("CARGO_PKG_NAME"); }"#,
        );
    assert_eq!(grade(&scratch, "").assert_ok(), "s  1/1\n");
}

/// The members have backslashes or absolute paths. A `create_system` of 0 is DOS, and 3 is Unix.
/// Archives may be nested three deep, but not four.
#[test]
fn unusual_zips_are_unpacked_unless_encrypted_or_nested_too_deeply() {
    if any_tool_missing(&["python3", "zip", "unzip"]) {
        return;
    }
    let scratch = class();
    let script = r#"import zipfile
source = open('work/main.c').read()
for name, system, members in [('back', 0, ['lab\\', 'lab\\main.c']), ('root', 3, ['/', '/main.c']), ('unix', 3, ['lab\\main.c'])]:
    with zipfile.ZipFile(f'in/{name}.zip', 'w') as archive:
        for member in map(zipfile.ZipInfo, members):
            member.create_system = system
            archive.writestr(member, source if member.filename.endswith('.c') else '')
"#;
    let nest = "tar -czf a.tgz work; zip -q b.zip a.tgz; zip -q in/three.zip b.zip; zip -qj in/too-deep.zip in/three.zip";
    scratch
        .write("make.py", script)
        .sh(&format!(
            "python3 make.py; zip -qrP secret in/locked.zip work; {nest}"
        ))
        .assert_ok();
    #[rustfmt::skip]
    assert_rows(&grade(&scratch, "--format csv"), &[
        ("back,1,", ""), ("locked,0,", "is encrypted"), ("root,1,", ""), ("three,1,", ""),
        ("too-deep,0,", "review"), ("unix,1,", ""),
    ]);
}

/// The script prints `one` only if `notes` is still empty, `START` is set, and its argument is
/// `ne`.
#[test]
fn with_run_each_case_gets_fresh_files_and_its_arguments() {
    let scratch = class();
    scratch
        .sh("mkdir in/s; cp cases/1.in cases/2.in; cp cases/1.out cases/2.out")
        .assert_ok();
    scratch
        .write("cases/1.args", "ne")
        .write("cases/2.args", "ne")
        .write("in/s/notes", "")
        .write(
            "in/s/sol.sh",
            "cat notes; echo spoiled >>notes; echo $START$1",
        );
    for line in ["START=o sh sol.sh", "export START=o && sh sol.sh"] {
        let line = format!("cd . && {line}");
        assert_eq!(
            grade(&scratch, &format!("--jobs 1 --run '{line}'")).assert_ok(),
            "s  2/2\n"
        );
    }
}
