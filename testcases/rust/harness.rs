//! Tests of the `run_tests.sh` script: it must pass a correct program, and report each kind of
//! failure differently.
//!
//! A case is a pair of files such as `1.in` and `1.out`, with optional `.args`, `.err` and
//! `.status` files. The `--solution` option is tested in `harness_solution.rs`.

use crate::support::*;

/// Creates a scratch folder with one case, which expects `A 0`, and an executable shell script `p`
/// with the given `body`.
pub fn folder_with_script(body: &str) -> Scratch {
    let folder = Scratch::new();
    folder.write("1.in", "in\n").write("1.out", "A 0\n");
    folder.write("body", format!("#!/bin/sh\n{body}\n"));
    // Another process makes the executable copy. Running a file that this multi-threaded process
    // has just written can fail with "Text file busy".
    folder.sh("cp body p && chmod +x p").assert_ok();
    folder
}

/// Runs `run_tests.sh` on the program `p`, and returns the report. Asserts that the report contains
/// `verdict` and ends with the line `totals`, and that the exit status agrees with the totals.
#[track_caller]
fn assert_grades(folder: &Scratch, arguments: &str, verdict: &str, totals: &str) -> String {
    let run = folder.sh(&format!("run_tests.sh --dir . --program ./p {arguments}"));
    assert!(run.out.contains(verdict), "{run:?}");
    assert_eq!(run.out.lines().last(), Some(totals), "{run:?}");
    let status = i32::from(!totals.ends_with(" 0 failed"));
    assert_eq!((run.status, &*run.err), (Some(status), ""));
    run.out
}

#[test]
fn each_kind_of_failure_has_its_own_verdict() {
    for (body, verdict) in [
        (
            "echo A 1",
            "wrong output (- expected, + got)\n    @@ -1 +1 @@\n    -A 0\n    +A 1\n",
        ),
        ("printf 'A 0\\r\\n'", "only white space differs"),
        ("printf 'A 0'", "only white space differs"),
        ("echo A 0; kill -s SEGV $$", "crashed with signal SEGV"),
        ("echo A 1; exit 101", "exit status 101, expected 0\n"),
        ("exit 255", "exit status 255, expected 0\n"),
        (
            "echo A 0; exit 3",
            "exit status 3, expected 0; the output was right",
        ),
        ("exec yes", "printing without end"),
    ] {
        assert_grades(&folder_with_script(body), "", verdict, "0 passed, 1 failed");
    }
    assert_grades(
        &folder_with_script("echo A 0"),
        "",
        "ok   1\n",
        "1 passed, 0 failed",
    );
}

#[test]
fn a_hanging_program_is_killed_with_its_children() {
    if any_tool_missing(&["ps"]) {
        return;
    }
    let folder =
        folder_with_script("trap '' TERM; echo A 0; sleep 600 & echo $! >\"${0%/*}/child\"; wait");
    assert_grades(
        &folder,
        "--timeout=2",
        "timed out after 2 s",
        "0 passed, 1 failed",
    );
    folder.assert_processes_ended("child");
}

#[test]
fn a_background_child_does_not_outlive_its_case() {
    if any_tool_missing(&["ps"]) {
        return;
    }
    let folder = folder_with_script("sleep 600 & echo $! >\"${0%/*}/child\"; echo A 0");
    assert_grades(&folder, "", "ok   1", "1 passed, 0 failed");
    folder.assert_processes_ended("child");
}

#[test]
fn a_program_cannot_alter_the_cases() {
    let folder = folder_with_script("cat \"$1\"; echo oops | tee 1.out 1.in \"$1\"; : >/dev/stdin");
    folder.write("1.args", "table").write("table", "kept\n");
    assert_grades(&folder, "", "+kept\n    +oops", "0 passed, 1 failed");
    assert_eq!(
        folder.sh("cat 1.in 1.out table").assert_ok(),
        "in\nA 0\nkept\n"
    );
}

#[test]
fn other_case_naming_schemes_and_a_quoted_command_work() {
    let folder = Scratch::new();
    folder.sh("mkdir cases").assert_ok();
    for name in COURSE_FILES {
        folder.write(&format!("cases/{name}"), "same\n");
    }
    folder.write("my sol.sh", "cat");
    let grade = |cases| {
        folder.sh(&format!(
            "run_tests.sh --dir cases --program \"sh 'my sol.sh'\" {cases}"
        ))
    };
    let all = String::from_iter(COURSE_CASES.map(|name| format!("ok   {name}\n")));
    assert_eq!(grade("").assert_ok(), all + "7 passed, 0 failed\n");
    assert_eq!(grade("10").assert_ok(), "ok   t10\n1 passed, 0 failed\n");
    folder.write("cases/o11", "");
    assert!(grade("").out.contains("FAIL t11: t11 is missing"));
}

#[test]
fn a_long_diff_is_capped() {
    let report = assert_grades(
        &folder_with_script("seq 5000"),
        "",
        "more lines",
        "0 passed, 1 failed",
    );
    assert!(report.lines().count() < 30);
}

#[test]
fn args_are_split_but_never_evaluated() {
    let folder = folder_with_script("printf '%s\\n' \"$@\"");
    folder
        .write("1.args", "* $(pwd) ; 'a b'\r\n")
        .write("1.out", "*\n$(pwd)\n;\n'a\nb'\n");
    assert_grades(&folder, "", "ok", "1 passed, 0 failed");
}

#[test]
fn err_and_status_are_compared_when_present() {
    let folder = folder_with_script("echo A 0; echo oops >&2; exit 2");
    folder.write("1.status", "2\n").write("1.err", "oops\n");
    assert_grades(&folder, "", "ok", "1 passed, 0 failed");
    folder.write("1.err", "other\n");
    assert_grades(&folder, "", "wrong standard error", "0 passed, 1 failed");
}

#[test]
fn a_missing_case_or_a_missing_in_or_out_file_fails() {
    let folder = folder_with_script("echo A 0");
    folder.write("10-lone.in", "").write("2-with space.out", "");
    assert_grades(&folder, "1", "ok   1\n", "1 passed, 0 failed");
    assert_grades(
        &folder,
        "1 7",
        "FAIL 7: no case found",
        "1 passed, 1 failed",
    );
    assert_grades(
        &folder,
        "10",
        "10-lone.out is missing",
        "0 passed, 1 failed",
    );
    assert_grades(
        &folder,
        "",
        "2-with space.in is missing",
        "1 passed, 2 failed",
    );
    folder.sh("rm [0-9]*").assert_ok();
    assert_grades(&folder, "", "no case found", "0 passed, 1 failed");
}

#[test]
fn usage_errors_exit_with_status_2() {
    let folder = folder_with_script("");
    for (arguments, expected) in [
        ("--dir", "needs a value"),
        ("--dir absent", "not a folder"),
        ("--program 1.in", "not an executable"),
        ("--timeout soon", "takes seconds"),
        ("--timeout 0", "more than 0"),
        ("--package ../x", "a NETID is"),
        ("--package me 14", "takes no cases"),
        ("--what", "unknown argument"),
        ("--program ./p --program ./p", "given twice"),
        ("--program \"sh 'p\"", "not closed"),
        ("--solution", "needs a value"),
        ("--solution ./absent", "--solution: no such file"),
        ("--solution ./p --solution ./p", "given twice"),
        ("--solution ./p --program ./p", "cannot be used together"),
        ("--solution ./p --dir .", "has its own cases"),
        ("--solution ./p 14 4", "no case 4; its cases are 14 15 62 "),
        ("--solution ./p --package me", "takes no cases"),
    ] {
        folder
            .sh(&format!("run_tests.sh {arguments}"))
            .assert_fails(expected);
    }
}

#[test]
fn a_project_that_does_not_build_is_not_packaged() {
    let folder = Scratch::new();
    let run = folder.sh(&format!(
        "mkdir src testcases && touch Cargo.toml Cargo.lock README.md && \
         cp -R '{ROOT}/testcases/hand-in' testcases && cp '{ROOT}/run_tests.sh' . && \
         ./run_tests.sh --package me",
    ));
    assert_eq!(run.status, Some(1), "{run:?}");
    assert!(run.err.contains("me.tar.gz was not written"));
    assert!(!folder.path.join("me.tar.gz").exists());
}

#[test]
fn ds_store_files_are_not_packaged() {
    let folder = Scratch::new();
    folder
        .write("run_tests.sh", "")
        .write("src/.DS_Store", "")
        .write("src/main.rs", "");
    let listing = folder.sh(&format!(
        "mkdir testcases && touch Cargo.toml Cargo.lock README.md && cp -R '{ROOT}/testcases/hand-in' testcases && \
         sh testcases/hand-in/package.sh me && tar -tzf me.tar.gz",
    )).assert_ok();
    assert!(
        listing.contains("me/src/main.rs") && !listing.contains("DS_Store"),
        "{listing}"
    );
}

/// Both tools run a program in another folder, so they must recognise which of its arguments are
/// paths. The bare word `cp` counts as the folder of that name only after a class path option.
#[test]
fn run_tests_and_grade_resolve_relative_paths_alike() {
    let folder = Scratch::new();
    folder
        .sh("mkdir -p course/cases/data cp 'my dir'")
        .assert_ok();
    folder
        .write("course/cases/1.in", "in\n")
        .write("course/cases/1.out", "A 0\n");
    for file in ["cp/answer", "course/beside", "course/cases/data/a=b"] {
        folder.write(file, "A 0\n");
    }
    folder
        .write("my dir/s", "echo A 0")
        .write("second", r#"cat "$2/answer""#)
        .write("named", r#"cat "${1#--file=}""#);
    // Each row has the program, the contents of the case's `.args` file, and whether it must pass.
    for (program, arguments, passes) in [
        ("sh second -cp cp", "", true),
        ("sh second -classpath cp", "", true),
        ("sh second --class-path cp", "", true),
        ("sh second --other cp", "", false),
        ("sh second --other ./cp", "", true),
        ("sh 'my dir/s'", "", true),
        ("sh named", "data/a=b", true),
        ("sh named", "--file=data/a=b", true),
        ("sh named", "../beside", true),
        ("cat", "", false),
    ] {
        folder.write("course/cases/1.args", arguments);
        for grader in ["run_tests.sh --program", "huffman grade --exact"] {
            let run = folder.sh(&format!("{grader} \"{program}\" --dir course/cases"));
            assert_eq!(
                run.status,
                Some(i32::from(!passes)),
                "{grader} {program} {arguments}: {run:?}"
            );
        }
    }
}

/// The output has ESC, DEL, CSI (in UTF-8 and as a raw byte) and three bidirectional controls. Each
/// must become `?`, while the final `é` is kept.
#[test]
fn control_characters_in_a_diff_are_replaced() {
    let folder = folder_with_script(
        r"printf 'a\033b\177c\302\233d\233e\342\200\256f\342\201\246g\330\234h\303\251\n'",
    );
    assert_grades(&folder, "", "+a?b?c?d?e?f?g?hé\n", "0 passed, 1 failed");
}

/// Creates a tiny crate named `huffman` that builds quickly, with `main_body` as its `main` and a
/// copy of this project's `script` as its `run_tests.sh`.
fn small_project(script: &str, main_body: &str) -> Scratch {
    let manifest = "[package]\nname = \"huffman\"\nversion = \"1.0.0\"\nedition = \"2021\"\n\
                    [features]\ndefault = [\"tools\"]\ntools = []\n";
    let project = Scratch::new();
    project
        .write("Cargo.toml", manifest)
        .write("src/main.rs", format!("fn main() {{ {main_body} }}"));
    project
        .sh(&format!("cp '{ROOT}/{script}' run_tests.sh"))
        .assert_ok();
    project
}

/// The hand-in script is the smaller `run_tests.sh` in `testcases/hand-in/`.
#[test]
fn the_hand_in_script_runs_each_case_with_the_given_number_once() {
    let project = small_project("testcases/hand-in/run_tests.sh", r#"println!("right");"#);
    for name in ["1-first", "14", "14-mine", "14-my other", "140"] {
        project
            .write(&format!("testcases/{name}.in"), "")
            .write(&format!("testcases/{name}.out"), "right\n");
    }
    let run = |numbers: &str| project.sh(&format!("./run_tests.sh {numbers}"));
    let fourteens = "ok   14\nok   14-mine\nok   14-my other\n";
    for numbers in ["14", "14 14-mine 14"] {
        assert_eq!(
            run(numbers).assert_ok(),
            format!("{fourteens}3 passed, 0 failed\n")
        );
    }
    assert_eq!(
        run("").assert_ok(),
        format!("ok   1-first\n{fourteens}ok   140\n5 passed, 0 failed\n")
    );

    project.write("testcases/14.out", "different\n");
    let failing = run("14 7");
    assert_eq!(failing.status, Some(1), "{failing:?}");
    for line in ["FAIL 14", "there is no 7.in", "2 passed, 2 failed"] {
        assert!(failing.out.lines().any(|got| got == line), "{failing:?}");
    }
}

/// The lab-only build is the one without the `tools` feature. It is first made to print the wrong
/// output, then not to compile, and finally to pass.
#[test]
fn a_full_run_also_tests_the_lab_only_build() {
    let print_build = r#"println!("{}", if cfg!(feature = "tools") { "full" } else { "lab" });"#;
    let project = small_project("run_tests.sh", print_build);
    for name in ["testcases/1", "testcases/tools/2"] {
        project
            .write(&format!("{name}.in"), "")
            .write(&format!("{name}.out"), "full\n");
    }
    // The variable is set so that an inherited value cannot point at this project's own build.
    let run = |cases: &str| project.sh(&format!("CARGO_TARGET_DIR=target ./run_tests.sh {cases}"));
    let assert_one_failure = |verdict: &str| {
        let full_run = run("");
        assert_eq!(full_run.status, Some(1), "{full_run:?}");
        assert!(full_run.out.contains(verdict), "{full_run:?}");
        assert!(
            full_run.out.ends_with("\n2 passed, 1 failed\n"),
            "{full_run:?}"
        );
    };
    assert_one_failure("FAIL 1 (lab-only build): wrong output");
    assert_eq!(project.sh("target/debug/huffman").assert_ok(), "full\n");
    // Case 1 passes only on the whole program, which is not built for the lab's cases alone.
    assert_eq!(run("1").status, Some(1));
    for cases in ["1 2", "--dir testcases 1"] {
        assert!(run(cases).assert_ok().starts_with("ok   1\n"), "{cases}");
    }

    project.write(
        "src/main.rs",
        r#"#[cfg(feature = "tools")] fn main() { println!("full"); }"#,
    );
    assert_one_failure("FAIL all (lab-only build): cargo build");

    project.write("src/main.rs", r#"fn main() { println!("full"); }"#);
    let report = run("").assert_ok();
    assert!(report.contains("ok   1 (lab-only build)\n"), "{report}");
    assert!(report.ends_with("\n3 passed, 0 failed\n"), "{report}");
}
