//! Tests of how `huffman grade` runs programs, including misbehaving ones, and of its report
//! formats.
//!
//! Most of the graded programs are shell scripts, and most tests use a single case that expects the
//! lines `one` and `two`. A report line such as `sh p  1/1` means that the script `p` passed it.

use crate::support::buggy_student::*;
use crate::support::*;

/// Creates a scratch folder with one case, which expects `one` and `two`. The case is no variant of
/// the lab, so `grade` can only compare the output as text.
fn one_case() -> Scratch {
    let scratch = Scratch::new();
    scratch.sh("mkdir cases tmp").assert_ok();
    scratch
        .write("cases/1.in", "in\n")
        .write("cases/1.out", "one\ntwo\n");
    scratch
}

/// Grades the shell script `body`, and asserts that no temporary files are left. The script can
/// reach the scratch folder as `$HOME`.
fn grade(scratch: &Scratch, options: &str, body: &str) -> CommandOutput {
    let run = scratch.write("p", body).sh(&format!(
        "HOME=$PWD TMPDIR=tmp huffman grade --dir cases {options} 'sh p'"
    ));
    assert_eq!(scratch.sh("ls -A tmp").assert_ok(), "");
    run
}

#[test]
fn each_outcome_of_a_run_has_its_own_verdict() {
    let scratch = one_case();
    let silent =
        "It ended with exit status 1.\nIt printed nothing.\nIts error output (stderr) ends with:\n  oops";
    let diff = "From line 2 (- expected, + got):\n  -two\n  +2\n";
    // Each row has the options, the script, the exit status of `grade`, and a part of its report.
    #[rustfmt::skip]
    let outcomes = [
        ("", r"printf 'one \r\ntwo\r\n\n'", 0, "sh p  1/1\n"),
        ("", r"printf 'one\rtwo'; exit 3", 0, "exit status 3 after right output"),
        ("", "echo one >/dev/stdout; echo 2", 1, diff),
        ("", r"printf 'one\n\ntwo\n'", 1, "right answer with extra text"),
        ("--ignore-extra", r"printf '> > > one\n\ntwo\n'", 0, "sh p  1/1\n"),
        ("", r"printf '\033[2J\n'", 1, r"+\x1b[2J"),
        ("", "echo oops >&2; exit 1", 1, silent),
        ("", "echo one; echo two; kill -s SEGV $$", 1, "SIGSEGV"),
        ("", "exec yes", 1, "too much output"),
        ("", "exec yes >&2", 1, "too much output"),
        ("--timeout 0.2", "trap '' TERM; sleep 600", 1, "still running after 0.2 s"),
        ("--exact", r"printf 'one\r\ntwo\n'", 1, r"+one\r\n"),
        ("--exact", "echo one; echo two; exit 3", 1, "status 3.\nThe output is right, but the exit status should be 0"),
    ];
    for (options, body, status, expected) in outcomes {
        let run = grade(&scratch, options, body);
        assert_eq!(run.status, Some(status), "{body}");
        // These cases are of no known variant, so a program that passes none is flagged.
        assert_eq!(run.rows_to_review(), usize::from(status == 1), "{body}");
        assert!(run.out.contains(expected), "{body}: {}", run.out);
    }
}

#[test]
fn a_run_begins_in_an_empty_folder_and_cannot_alter_its_case() {
    let scratch = one_case();
    scratch
        .sh("cp cases/1.in cases/2.in; cp cases/1.out cases/2.out")
        .assert_ok();
    let body = "ls -A; for f in 1.out 2.in /dev/stdin; do echo oops >$f; done; echo one; echo two";
    assert_eq!(grade(&scratch, "--jobs 1", body).assert_ok(), "sh p  2/2\n");
    assert_eq!(
        scratch.sh("cat cases/*").assert_ok(),
        "in\none\ntwo\n".repeat(2)
    );
}

/// A script that passes the case, but first starts a child process, and on Linux also a daemon. It
/// writes their process IDs to the file `started`.
const SPAWNER: &str = r#"sleep 600 & echo $! > "$HOME/all"
if [ "$(uname)" = Linux ]; then
    setsid sh -c 'sleep 600 & echo $! $$ >> "$HOME/all"; touch ready; wait' &
    until [ -e ready ]; do sleep 0.01; done
fi
mv "$HOME/all" "$HOME/started"; echo one; echo two
"#;

#[test]
fn child_processes_are_killed_after_a_run() {
    if any_tool_missing(&["ps"]) {
        return;
    }
    let scratch = one_case();
    assert_eq!(grade(&scratch, "", SPAWNER).assert_ok(), "sh p  1/1\n");
    scratch.assert_processes_ended("started");
}

#[test]
fn a_signal_leaves_no_processes_or_temporary_files() {
    if any_tool_missing(&["python3", "ps"]) {
        return;
    }
    for (signal, number) in [("INT", 2), ("TERM", 15)] {
        let scratch = one_case();
        scratch.write("p", format!("{SPAWNER}wait"));
        let line = "HOME=$PWD TMPDIR=tmp exec huffman grade --timeout 600 --dir cases 'sh p'";
        assert_eq!(scratch.interrupt(line, "started", signal), Some(number));
        scratch.assert_processes_ended("started");
        assert_eq!(scratch.sh("ls -A tmp").assert_ok(), "");
    }
}

/// The first program sleeps so that it finishes after others, yet its row must come first.
#[test]
fn a_bad_program_affects_only_its_own_row_and_rows_keep_their_order() {
    let scratch = one_case();
    scratch.write("my sol.sh", "sleep 0.2; echo one; echo two");
    let run = scratch
        .sh(r#"huffman grade --dir cases --jobs 4 "sh 'my sol.sh'" ./absent 'my sol.sh' yes"#);
    let table = "sh 'my sol.sh'  1/1\n./absent        0/1  review: nothing could be run; cannot start in 1 case\n\
                 my sol.sh       0/1  review: nothing could be run; cannot start in 1 case\n\
                 yes             0/1  review: it passes no case, and its format is not as expected; too much output in 1 case\n";
    assert!(
        run.status == Some(1) && run.out.starts_with(table),
        "{run:?}"
    );
}

#[test]
fn other_case_naming_schemes_work_and_a_missing_output_file_is_an_error() {
    let scratch = Scratch::new();
    let grade = || scratch.sh("huffman grade --dir . --format csv cat");
    grade().assert_fails("no case found in .\n  hint: a case is");
    for name in COURSE_FILES {
        scratch.write(name, "same\n");
    }
    let header = format!(
        "program,passed,total,first_failure,cause,summary,{}",
        COURSE_CASES.join(",")
    );
    assert_eq!(grade().assert_ok(), header + "\ncat,7,7,,,,1,1,1,1,1,1,1\n");
    scratch.write("t11", "");
    grade().assert_fails("t11: found no o11 beside it");
}

#[test]
fn huffman_passes_its_own_cases_with_exact() {
    for folder in ["testcases", "testcases/tools"] {
        let run = Scratch::new().sh(&format!(
            "huffman grade --exact --dir '{ROOT}/{folder}' huffman"
        ));
        assert_eq!(run.assert_ok().lines().count(), 1);
    }
}

/// `grade` can accept another optimal code, or say that 0 and 1 are swapped, only if it has worked
/// out from the case's files which options produced the expected output.
#[test]
fn the_lab_variant_and_tie_rule_are_inferred_from_the_case() {
    for (options, input) in [
        ("codes --input weights --format colon", "5\n1\n2\n3\n3\n6\n"),
        (
            "codes --input counted --format bare --ties oldest",
            "5\n1\n1\n2\n2\n4\n",
        ),
        ("codes --input table", "x 1\ny 2\nz 4\n"),
        ("--input text", "aaaabbc"),
        ("freqs --skip-unused", "AAAABBCZ"),
    ] {
        let scratch = Scratch::new();
        scratch
            .write("t1", input)
            .write("o1", huffman(options, input).assert_ok());
        let grade = |pass_option| {
            scratch.sh(&format!(
                "huffman grade --dir . {pass_option} 'huffman {options} --zero heavier'"
            ))
        };
        assert!(grade("--any-optimal").assert_ok().contains("1/1"));
        let report = grade("").out;
        assert!(report.contains("0 and 1 swapped"), "{report}");
    }
}

/// The program's name has a leading `=` (a spreadsheet formula), a comma and a quote (CSV syntax)
/// and `# SKIP` (a TAP directive). Its output has HTML, a quote and a backslash.
#[test]
fn names_and_output_are_escaped_in_csv_json_and_tap() {
    if any_tool_missing(&["python3"]) {
        return;
    }
    let scratch = one_case();
    scratch
        .write("=x,\"# SKIP", "#!/bin/sh\necho '<b>\"\\</b>'")
        .sh("cp =x* y && mv y =x* && chmod +x =x*")
        .assert_ok();
    let read = |format: &str, script: &str| {
        scratch.write("read.py", format!("import csv, json, sys\n{script}"));
        scratch
            .sh(&format!(
                "huffman grade --dir cases --format {format} =x* 2>warnings | python3 read.py"
            ))
            .assert_ok()
    };
    assert_eq!(
        read("csv", "print(*list(csv.reader(sys.stdin))[1][:4])"),
        "'=x,\"# SKIP 0 1 1\n"
    );
    let script = "r = json.load(sys.stdin); t = r['tests'][0]\n\
                  print(r['score'], r['output_format'], r['test_output_format'], t['status'], t['output'].split()[-1])";
    assert_eq!(
        read("gradescope", script),
        "0 text text failed +<b>\"\\</b>\n"
    );
    let tap = read("tap", "print(sys.stdin.read())");
    assert!(
        tap.starts_with("TAP version 13\n1..1\n# =x,")
            && tap.contains("\nnot ok 1 - =x,\"\\# SKIP: case 1\n  ---\n"),
        "{tap}"
    );
    scratch
        .sh("huffman grade --dir cases --format gradescope a b")
        .assert_fails("takes one student");
}

#[test]
fn a_terminal_shows_progress() {
    if any_tool_missing(&["script"]) {
        return;
    }
    let scratch = one_case();
    let line = r#""$HUFFMAN" grade --dir cases 'sleep 1'"#;
    assert!(run(&mut scratch.terminal_command(line), b"")
        .out
        .contains("\r0 of 1 runs done"));
}

/// `prove` is Perl's TAP reader. The second program prints `...`, which would end a YAML block.
#[test]
fn tap_output_is_accepted_by_prove() {
    if any_tool_missing(&["prove"]) {
        return;
    }
    let scratch = one_case();
    for (body, result) in [
        ("echo one; echo two", "Result: PASS"),
        ("echo ...; echo oops >&2", "Result: FAIL"),
    ] {
        let tap = grade(&scratch, "--format tap", body).out;
        assert!(!tap.contains(r"\u000a"), "{tap}");
        let report = scratch.write("t.tap", tap).sh("prove -e cat t.tap").out;
        assert!(
            report.contains(result) && !report.contains("Parse errors"),
            "{report}"
        );
    }
}

/// `grade` runs with little memory, with few file descriptors, and with SIGCHLD ignored. Only
/// `blank`, which prints 16 million empty lines, is wrong. `lock` makes its own folder unreadable,
/// and that folder must still be removed.
#[test]
#[cfg(target_os = "linux")]
fn resource_limits_on_the_grader_do_not_fail_correct_programs() {
    let scratch = one_case();
    scratch.write("good", "sleep 0.1; echo one; echo two");
    scratch.write("blank", "yes '' | head -c 16000000; echo x");
    scratch.write(
        "lock",
        "mkdir -p a/b; touch a/b/c; chmod 0 a/b a .; echo one; echo two",
    );
    let many_programs = "'sh good' ".repeat(100);
    let prefix = obeying_permissions().unwrap_or_default();
    for (limit, programs, failures) in [
        (
            "ulimit -v 200000",
            "--jobs 2 'sh blank' 'sh good' 'sh lock'",
            1,
        ),
        ("ulimit -n 64", &format!("--jobs 64 {many_programs}"), 0),
    ] {
        let run = scratch.sh(&format!(
            "{limit}; TMPDIR=tmp {prefix} huffman grade --dir cases {programs}"
        ));
        assert_eq!(
            (run.out.matches("0/1").count(), run.rows_to_review()),
            (failures, failures),
            "{limit}"
        );
        assert!(run.out.contains("1/1") && scratch.sh("ls -A tmp").assert_ok().is_empty());
    }
    if !any_tool_missing(&["perl"]) {
        let ignoring = "perl -e '$SIG{CHLD} = q(IGNORE); exec @ARGV'";
        scratch
            .sh(&format!("{ignoring} huffman grade --dir cases 'sh good'"))
            .assert_ok();
    }
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_memory_leaves_no_processes_or_temporary_files() {
    if any_tool_missing(&["ps"]) {
        return;
    }
    let scratch = one_case();
    // A 10 MB expected output raises the output limit enough for `big` to print 36 MB. `grade`
    // runs out of memory while storing that, and must then kill `idle`, which is still running.
    scratch
        .write("cases/1.out", "x".repeat(10_000_000))
        .write("idle", "echo $$ >$HOME/started; exec sleep 600");
    scratch.write(
        "big",
        r#"until [ -s "$HOME/started" ]; do sleep 0.01; done; head -c 36000000 /dev/zero"#,
    );
    let line = "ulimit -v 50000; HOME=$PWD TMPDIR=tmp huffman grade --jobs 2 --dir cases 'sh idle' 'sh big'";
    scratch.sh(line).assert_fails("out of memory");
    scratch.assert_processes_ended("started");
    assert_eq!(scratch.sh("ls -A tmp").assert_ok(), "");
}

#[test]
#[cfg(target_os = "linux")]
fn file_size_and_memory_limits_are_set_as_rlimits() {
    let scratch = one_case();
    // `ulimit -f` counts blocks of 512 bytes, so 32,769 is just over the output limit of 16 MiB.
    // `ulimit -v` counts KiB, so 65,536 is the 64 MiB of `--memory`.
    let body = "[ $(ulimit -f) -le 32769 ] && echo one; [ $(ulimit -v) = 65536 ] && echo two";
    assert_eq!(
        grade(&scratch, "--memory 64", body).assert_ok(),
        "sh p  1/1\n"
    );
    let body = "[ $(ulimit -f) -le 32769 ] && echo one; echo two";
    assert_eq!(grade(&scratch, "", body).assert_ok(), "sh p  1/1\n");
}

#[test]
fn an_argument_that_cannot_be_run_gets_a_specific_message() {
    let scratch = one_case();
    scratch.write("ann.tar.gz", "junk");
    for (program, expected) in [
        ("cases", "holds no source in a known language"),
        ("ann.tar.gz", "'ann.tar.gz' cannot be unpacked"),
        ("'cases 2/a.out'", "there is no such file or command."),
    ] {
        let run = scratch.sh(&format!("huffman grade --dir cases {program}"));
        assert!(
            run.status == Some(1) && run.out.contains(expected),
            "{run:?}"
        );
    }
}

/// The expected output of case 2 is in no known format, so `--any-optimal` can judge the case only
/// when `--input` says how to read its input.
#[test]
fn input_sets_the_input_kind_and_case_selects_one_case() {
    let scratch = one_case();
    scratch
        .write("cases/2-text.in", "aaaabbc\n")
        .write("cases/2-text.out", "(a (c b))\n");
    let swapped = "huffman codes --input text --zero heavier";
    assert_eq!(
        grade(&scratch, "--case 2 --any-optimal", swapped).status,
        Some(1)
    );
    assert_eq!(
        grade(&scratch, "--case 2 --any-optimal --input text", swapped).out,
        "sh p  1/1\n"
    );
    grade(&scratch, "--case 3", "").assert_fails("there is no case '3'");
    grade(&scratch, "--input weights", "").assert_fails("cases/1.in:");
}

#[test]
fn ignore_extra_allows_prompts_footers_and_colour_but_no_wrong_rows() {
    for variant in [FREQS, CODES, BOTH, COUNTED] {
        let student = BuggyStudent::new(variant);
        for options in ["--ignore-extra", "--any-optimal"] {
            student
                .grade(&format!("--dir cases {options}"), "prompt footer")
                .assert_ok();
        }
        student
            .grade("--dir cases --ignore-extra", "colour")
            .assert_ok();
        for bug in ["swapped", "inner", "lose-row by-weight"] {
            let run = student.grade(
                "--dir cases --ignore-extra --format csv",
                &format!("prompt {bug}"),
            );
            assert_eq!(run.status, Some(1), "{bug}");
        }
        student.assert_reports("prompt footer", "It passes if you add --ignore-extra");
    }
}

/// Programs run in an empty folder, but `./bare` (a script with no `#!` line) and the class in
/// `java Main` are relative to the folder in which `grade` was started.
#[test]
fn a_command_finds_its_files_in_the_current_folder() {
    let scratch = Scratch::new();
    scratch
        .write("1.in", "")
        .write("1.out", "one\n")
        .write("body", "echo one\n");
    assert_eq!(
        scratch
            .sh("cp body bare; chmod +x bare; huffman grade --dir . ./bare")
            .assert_ok(),
        "./bare  1/1\n"
    );
    if !any_tool_missing(&["javac"]) {
        let source =
            r#"class Main { public static void main(String[] a) { System.out.println("one"); } }"#;
        let run = scratch
            .write("Main.java", source)
            .sh("javac Main.java && huffman grade --dir . 'java Main'");
        assert_eq!(run.assert_ok(), "java Main  1/1\n");
    }
}
