//! `grade --submissions`: real archives, real compilers, and all that students really hand in.

use crate::support::*;

/// Programs that solve the one case, which expects `one`.
const C: &str = "#include <stdio.h>\nint main(void) { puts(\"one\"); return 0; }\n";
const CPP: &str = "#include <iostream>\nint main() { std::cout << \"one\\n\"; }\n";

fn class() -> Scratch {
    let scratch = Scratch::new();
    scratch
        .sh("mkdir cases in tmp work; echo in >cases/1.in; echo one >cases/1.out")
        .ok();
    scratch.write("work/main.c", C);
    scratch
}

/// Grades the folder `in`, which must not change, and leaves no scratch space.
fn grade(scratch: &Scratch, options: &str) -> Run {
    let listing = || {
        scratch
            .sh("find in -type f -exec cksum {} + | sort; find in tmp | sort")
            .ok()
    };
    let before = listing();
    let run = scratch.sh(&format!(
        "TMPDIR=tmp huffman grade --dir cases --submissions in {options}"
    ));
    assert_eq!(listing(), before);
    run
}

/// Asserts that the CSV has just these rows, each beginning with one text and holding the other.
#[track_caller]
fn assert_rows(run: &Run, rows: &[(&str, &str)]) {
    assert_eq!(run.out.lines().count(), rows.len() + 1, "{run:?}");
    for (line, (start, words)) in run.out.lines().skip(1).zip(rows) {
        assert!(line.starts_with(start) && line.contains(words), "{line}");
    }
}

#[test]
fn every_entry_gets_a_row_and_a_feedback_file() {
    let scratch = class();
    scratch.sh(r#"set -e
        mkdir -p 'in/dee #2 (1)/lab/__MACOSX' in/eve in/kim in/site && touch in/.DS_Store
        tar -czf in/ann.tar.gz work; tar -cf in/ann.tar work; cp in/ann.tar.gz in/bo.b.tgz; cp in/ann.tar.gz in/site
        cp work/main.c in/cy.c; cp work/main.c 'in/dee #2 (1)/lab/my sol #1.c'; echo junk >'in/dee #2 (1)/lab/__MACOSX/._x.c'
        head -c 60 in/ann.tar.gz >in/fay.tar.gz; echo %PDF >in/gus.pdf; echo 'int main(void) { return oops; }' >in/hal.c
        cc -o in/kim/a.out work/main.c; cp in/kim/a.out in/kim/a.exe; sed s/one/two/ work/main.c >in/kim/main.c"#).ok();
    let run = grade(&scratch, "--format csv --feedback notes --points 7.5");
    assert_eq!((run.status, &*run.err), (Some(1), ""));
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
        scratch.sh("ls notes/*.txt | grep -c .; ls notes/*.in").ok(),
        "11\nnotes/kim.in\n"
    );
    assert!(scratch
        .sh("cat notes/hal.txt")
        .ok()
        .contains("hal.c:1:25: error:"));
    grade(&scratch, "--feedback in/notes").fails("never changed");
}

#[test]
fn an_archive_cannot_reach_out_or_fill_the_disk() {
    let scratch = class();
    scratch.sh(r#"set -e
        tar -czf in/good.tgz work; (cd work && tar -cPf ../in/climbs.tar ../work/main.c)
        tar -cPf in/absolute.tar "$PWD/work/main.c"; echo spoiled >work/main.c
        mkdir in/folder; ln -s ../../cases in/folder/cases; tar -cf in/link.tar -C in folder
        dd if=/dev/zero of=work/big bs=1048576 seek=300 count=0 2>/dev/null; tar -czf in/huge.tgz work"#).ok();
    #[rustfmt::skip]
    assert_rows(&grade(&scratch, "--format csv"), &[
        ("absolute,0,", "climbs out"), ("climbs,0,", "climbs out"), ("folder,0,", "points out"),
        ("good,1,", ""), ("huge,0,", "more than 256 MiB"), ("link,0,", "points out"),
    ]);
    assert_eq!(scratch.sh("cat work/main.c").ok(), "spoiled\n");
}

#[test]
fn a_makefile_is_used_unless_it_does_not_fit() {
    if lacks(&["make", "zip", "unzip"]) {
        return;
    }
    let scratch = class();
    scratch.write(
        "work/Makefile",
        "lab: main.c\n\t$(CC) -Dtwo='\"one\"' -o lab main.c\n",
    );
    scratch
        .write("work/main.c", C.replace("\"one\"", "two"))
        .write("renamed.c", C);
    scratch.sh("zip -qr 'in/own[1].zip' work && mkdir in/template && cp renamed.c work/Makefile in/template").ok();
    let rows = [
        ("own[1],1,", ",,,1"),
        (
            "template,1,",
            "Makefile failed, so the sources were built without it",
        ),
    ];
    assert_rows(&grade(&scratch, "--format csv"), &rows);
}

#[test]
fn each_language_is_built() {
    let java = "package lab;\npublic class Main { public static void main(String[] a) { System.out.println(\"one\"); } }";
    for (tool, files) in [
        (
            "g++",
            &[
                ("a b.cpp", CPP),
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
        if lacks(&[tool]) {
            continue;
        }
        let scratch = class();
        scratch.sh("mkdir in/s").ok();
        for (name, source) in files {
            scratch.write(&format!("in/s/{name}"), source);
        }
        assert_eq!(grade(&scratch, "").ok(), "s  1/1\n", "{tool}");
    }
}

#[test]
fn of_two_programs_each_is_graded_on_its_part() {
    let scratch = Scratch::new();
    let source = |part| {
        include_str!("student.c").replace(
            "faults = argv + (argc > 0);",
            &format!("faults = (char *[]){{\"{part}\", 0}};"),
        )
    };
    scratch.sh(&format!("mkdir -p cases tmp in/s && cp '{ROOT}'/testcases/1[45].in '{ROOT}'/testcases/1[45].out cases")).ok();
    scratch
        .write("in/s/first.c", source("freqs"))
        .write("in/s/second.c", source("codes"));
    let report = grade(&scratch, "").ok();
    assert!(
        report.starts_with("s  2/2") && report.contains("./first and ./second"),
        "{report}"
    );
    assert!(grade(&scratch, "--run ./second").out.starts_with("s  1/2"));
    scratch.write("in/s/first.c", C).write("in/s/second.c", C);
    assert!(grade(&scratch, "").out.contains("--run can name"));
}

#[test]
fn build_and_run_override_the_guess() {
    let scratch = class();
    scratch.write("in/s.txt", "echo one");
    assert_eq!(
        grade(&scratch, "--build 'cp *.txt made' --run 'sh made'").ok(),
        "s  1/1\n"
    );
    assert!(grade(&scratch, "--build false")
        .out
        .contains("does not build"));
    assert!(grade(&scratch, "--build true")
        .out
        .contains("--run can name"));
    grade(&scratch, "--run 'nosuchtool s.txt'").fails("not installed");
    assert_eq!(grade(&scratch, "--build nosuchtool").status, Some(2));
}

#[test]
fn a_missing_compiler_is_no_students_zero() {
    let scratch = class();
    scratch.write("in/ann.cpp", CPP).write("in/bo.pdf", "");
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
fn three_time_outs_with_no_pass_end_a_run() {
    let scratch = class();
    scratch.write("in/s.c", "int main(void) { for (;;); }");
    scratch
        .sh("cd cases; for n in $(seq 2 9); do cp 1.in $n.in; cp 1.out $n.out; done")
        .ok();
    for jobs in [1, 8] {
        let report = grade(&scratch, &format!("--timeout 0.2 --jobs {jobs}")).out;
        assert!(
            report.starts_with("s  0/9  not run in 6, timed out in 3\n"),
            "{report}"
        );
        assert!(report.contains("ended after three time-outs"), "{report}");
    }
}

#[test]
fn a_failed_build_is_a_valid_results_json() {
    if lacks(&["python3"]) {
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
        scratch.sh("python3 read.py").ok(),
        "0 10 hidden hidden True\n"
    );
}
