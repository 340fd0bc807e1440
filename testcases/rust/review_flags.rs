//! Tests of the points that `grade` gives, and of when it flags a mark for review.
//!
//! A mark must either be right or be flagged for a person to look at, and it must not depend on the
//! rest of the class. A flagged row keeps its mark, and its summary begins with `review`.

use crate::support::class::*;
use crate::support::*;

#[test]
fn flagged_rows_keep_their_mark_and_are_listed_on_stderr() {
    let scratch = Scratch::new();
    scratch.sh("huffman generate --seed 1 --count 2 --dir cases; mkdir -p tmp in/rivals in/stub in/tested").assert_ok();
    // Makes a C source that runs the compiled `student.c` with the given argument.
    let source_with = |arguments: &str| {
        format!(
            "#include <unistd.h>\nint main(void) {{ execl(\"{}\", \"\", \"{arguments}\", NULL); }}",
            compiled_student().display()
        )
    };
    scratch
        .write("in/codes.c", source_with("codes"))
        .write(
            "in/link.c",
            "void solve(void);\nint main(void) { solve(); }",
        )
        .write("in/rivals/mine.c", source_with("swapped"))
        .write("in/rivals/theirs.c", source_with(""))
        .write("in/stub/main.c", "int main(void) {}")
        .write("in/stub/sol.c", "int main(")
        .write("in/tested/sol.c", source_with("swapped"))
        .write("in/tested/a_test.c", CORRECT_C);
    let run = grade(&scratch, "--format csv --feedback notes");
    #[rustfmt::skip]
    assert_rows(&run, &[
        ("codes,0,", "review: it solves another version or part"),
        ("link,0,", ",review: nothing could be run,"),
        ("rivals,2,", "review: the mark is for theirs.c, but mine.c passes no case"),
        ("stub,0,", "review: the mark is for main.c, but sol.c does not compile"),
        ("tested,0,", "0 and 1 swapped"),
    ]);
    assert_eq!(
        run.err,
        "huffman: warning: 1 student would pass more cases with --any-optimal
huffman: 4 rows to review: codes, link, rivals, stub\n"
    );
    let notes = scratch
        .sh("cat notes/link.txt notes/tested.txt")
        .assert_ok();
    assert!(
        notes.to_lowercase().contains("undefined") && notes.contains("graded: sol.c."),
        "{notes}"
    );
}

/// The fake `gcc` logs its arguments and fails. `ok.c` is the known-good sample.
#[test]
fn a_broken_compiler_is_detected_by_building_one_known_good_sample() {
    let scratch = class();
    scratch
        .write("in/ann.c", CORRECT_C)
        .write("in/bo.c", CORRECT_C)
        .write(
            "broken",
            format!(
                "#!/bin/sh\necho \"$*\" >>'{}/log'; echo no cc1 >&2; exit 1",
                scratch.path.display()
            ),
        );
    let run = scratch.sh("mkdir bin; cp broken bin/gcc; chmod +x bin/gcc; \
         PATH=$PWD/bin:$PATH huffman grade --no-sandbox --dir cases --submissions in --format csv");
    assert!(
        run.status == Some(2) && run.err.contains("no cc1"),
        "{run:?}"
    );
    assert_rows(&run, &[("ann,,1,", "not graded"), ("bo,,1,", "not graded")]);
    assert_eq!(
        scratch.sh("grep ok.c log | grep -vc std=").assert_ok(),
        "1\n"
    );
}

#[test]
fn a_failure_that_disappears_when_rerun_alone_costs_no_marks() {
    let scratch = class();
    // Each script fails only on its first run, when its `mkdir` succeeds.
    for (name, failure) in [
        ("killed", "kill -s KILL $$"),
        ("refused", "echo Cannot fork >&2; exit 1"),
        ("starved", "sleep 60"),
        ("wrong", "echo two; exit"),
    ] {
        let script = format!(
            "mkdir '{}/{name}' && {{ {failure}; }}; echo one",
            scratch.path.display()
        );
        scratch.write(&format!("in/{name}.sh"), script);
    }
    let run = scratch.sh(
        "huffman grade --no-sandbox --dir cases --submissions in --run 'sh *.sh' --timeout 1 --jobs 4",
    );
    assert_eq!(
        run.assert_ok(),
        "killed   1/1\nrefused  1/1\nstarved  1/1\nwrong    1/1\n"
    );
}

#[test]
fn results_that_keep_changing_when_run_alone_are_flagged() {
    for jobs in [1, 2] {
        let scratch = class();
        scratch
            .write(
                "in/alternating.sh",
                "mkdir $HOME/odd && echo two || { rmdir $HOME/odd; echo one; }"
                    .replace("$HOME", &format!("'{}'", scratch.path.display())),
            )
            .write("in/right.sh", "echo one")
            .write("in/steady.sh", "echo two");
        let run = scratch.sh(&format!(
            "huffman grade --no-sandbox --dir cases --submissions in --run 'sh *.sh' --jobs {jobs} --format csv"
        ));
        assert_rows(
            &run,
            &[
                ("alternating,0,", "review: its results change"),
                ("right,1,", ""),
                ("steady,0,", ",wrong output in 1 case,"),
            ],
        );
    }
}

#[test]
fn a_broken_program_beside_the_graded_one_is_flagged_by_name() {
    let scratch = class();
    for (student, main) in [
        ("broken", "int main(void) {"),
        (
            "crashing",
            "#include <stdlib.h>\nint main(void) { abort(); }",
        ),
        ("failing", "int main(void) { return 1; }"),
        ("idle", "int main(void) { return 0; }"),
        (
            "looping",
            "#include <unistd.h>\nint main(void) { sleep(60); }",
        ),
    ] {
        scratch
            .write(&format!("in/{student}/main.c"), main)
            .write(&format!("in/{student}/reference.c"), CORRECT_C);
    }
    #[rustfmt::skip]
    assert_rows(&grade(&scratch, "--format csv --timeout 1"), &[
        ("broken,1,", "review: the mark is for reference.c, but main.c does not compile"),
        ("crashing,1,", "review: the mark is for reference.c, but main.c crashes"),
        ("failing,1,", "review: the mark is for reference.c, but main.c crashes"),
        ("idle,1,1,,,,1", ""),
        ("looping,1,", "review: the mark is for reference.c, but main.c does not finish"),
    ]);
}

/// Grades each named shell script on two generated cases, with CSV output. A script can find the
/// folder of cases in `$cases`.
fn grade_scripts(scripts: &[(&str, &str)], options: &str) -> CommandOutput {
    let scratch = Scratch::new();
    scratch
        .sh("huffman generate --seed 1 --count 2 --dir cases; mkdir tmp")
        .assert_ok();
    for (name, script) in scripts {
        scratch.write(
            &format!("in/{name}.sh"),
            format!("cases='{}/cases'; {script}", scratch.path.display()),
        );
    }
    grade(&scratch, &format!("--run 'sh *.sh' --format csv {options}"))
}

#[test]
fn a_zero_is_flagged_unless_the_answer_is_well_formed_and_wrong() {
    let scripts = [
        ("miscount", "sed s/Z/AAAZ/ | solver"),
        ("prompt", "echo Enter the letters:; solver"),
        ("right", "solver"),
        ("silent", "true"),
        ("swapped", "solver --zero heavier"),
        ("table", "solver | paste -sd, -"),
        (
            "unstarted",
            "echo Could not find the main class >&2; exit 1",
        ),
    ];
    let run = grade_scripts(&scripts, "");
    assert_eq!(
        run.out.matches(",0,2,").count(),
        scripts.len() - 1,
        "{run:?}"
    );
    assert_eq!(
        run.err,
        "huffman: warning: 3 students would pass more cases with --any-optimal, \
         and 1 student would pass more cases with --ignore-extra
huffman: 4 rows to review: prompt, silent, table, unstarted\n"
    );
}

#[test]
fn memorised_answers_keep_their_mark_and_are_flagged() {
    let lookup = r#"cat >in; for case in "$cases"/*.in; do cmp -s in "$case" && cat "${case%in}out"; done; true"#;
    let scripts = [("honest", "solver"), ("lookup", lookup)];
    let run = grade_scripts(&scripts, "--no-sandbox");
    assert_rows(
        &run,
        &[
            ("honest,2,2,,,,1,1", ""),
            (
                "lookup,2,",
                "review: it passes every case but fails a new input",
            ),
        ],
    );
    assert_eq!(run.status, Some(0));
}

/// To catch memorised answers, `grade` tries a fresh input on a program that passes every case. So
/// each of the two runs logs two inputs: the case, and then the fresh input.
#[test]
fn the_fresh_input_is_always_the_same_and_no_larger_than_the_cases() {
    let scratch = Scratch::new();
    scratch.write("1.in", HANDOUT).write("1.out", HANDOUT_CODES);
    scratch.write("p", r#"tee -a "$HOME/log" | huffman codes"#);
    let log = scratch
        .sh("for _ in 1 2; do HOME=$PWD huffman grade --dir . 'sh p' >marks; done; cat log")
        .assert_ok();
    let inputs = Vec::from_iter(log.lines());
    assert_eq!(
        (inputs.len(), inputs[0], inputs[1]),
        (4, HANDOUT.trim(), inputs[3])
    );
    assert!(
        inputs[1] != inputs[0] && inputs[1].len() <= inputs[0].len(),
        "{log}"
    );
}

#[test]
fn any_optimal_warns_once_of_cases_that_it_cannot_judge() {
    let scratch = class();
    scratch
        .write("cases/2.in", "in")
        .write("cases/2.out", "two");
    scratch
        .write("in/ann.c", CORRECT_C)
        .write("in/bo.c", CORRECT_C);
    let run = grade(&scratch, "--any-optimal --format csv");
    let flag = "review: --any-optimal cannot judge case 2";
    assert_rows(&run, &[("ann,1,", flag), ("bo,1,", flag)]);
    assert_eq!(
        run.err.matches("cannot judge 2 of the 2 cases").count(),
        1,
        "{run:?}"
    );
}

/// Each script is named for the part that it gets right.
#[test]
fn frequencies_and_codes_can_have_separate_points() {
    let scripts = [
        ("both", "solver"),
        ("codes", "cat >in; solver freqs in | sort; solver codes in"),
        (
            "freqs",
            "cat >in; solver freqs in; solver codes in | tr 01 10",
        ),
    ];
    let run = grade_scripts(&scripts, "--points codes=2.5,freqs=8");
    assert_rows(
        &run,
        &[
            ("both,2,2,10.5,", ""),
            ("codes,0,2,2.5,", ""),
            ("freqs,0,2,8,", ""),
        ],
    );

    let scratch = class();
    let weighted = "huffman grade --dir cases --points freqs=8,codes=2 'huffman freqs'";
    scratch
        .sh(weighted)
        .assert_fails("cannot tell whether case '1'");
    scratch
        .write("cases/1.in", HANDOUT)
        .write("cases/1.out", HANDOUT_FREQS);
    scratch
        .sh(weighted)
        .assert_fails("codes=2, but no case asks");
    for number in [2, 3] {
        scratch
            .write(&format!("cases/{number}.in"), HANDOUT)
            .write(&format!("cases/{number}.out"), HANDOUT_CODES);
    }
    assert!(scratch
        .sh(weighted)
        .out
        .starts_with("huffman freqs  1/3  8 of 10 points"));
    for points in [
        "freqs=8",
        "freqs=8,freqs=2",
        "freqs=0,codes=0",
        "freqs=-1,codes=2",
        "nan",
    ] {
        scratch
            .sh(&format!("huffman grade --points {points} huffman"))
            .assert_fails("freqs=8,codes=2");
    }
}

#[test]
fn a_mark_from_an_earlier_upload_is_flagged_under_build_too() {
    let scratch = class();
    scratch
        .write("in/ann_11_901_main.c", CORRECT_C)
        .write("in/ann_11_902_main-1.c", "int main(");
    let run = grade(
        &scratch,
        "--from canvas --build 'cc -o lab main.c' --format csv",
    );
    assert_rows(&run, &[("ann_11,", ",\"review: ")]);
}

#[test]
fn a_file_beside_the_students_own_makefile_is_no_reason_for_review() {
    if any_tool_missing(&["make"]) {
        return;
    }
    let scratch = class();
    let makefile = "lab: main.c\n\tcc -o lab main.c\n";
    scratch
        .write("in/own/Makefile", makefile)
        .write("in/own/main.c", CORRECT_C)
        .write("in/own/draft.c", "to do")
        .write("in/provided/example/Makefile", makefile)
        .write("in/provided/example/main.c", CORRECT_C)
        .write("in/provided/mine.c", "to do");
    let rows = [
        ("own,1,1,,,,1", ""),
        ("provided,1,", "but mine.c does not compile"),
    ];
    assert_rows(&grade(&scratch, "--format csv"), &rows);
}

#[test]
fn run_is_rejected_if_a_cases_arguments_would_be_lost() {
    let scratch = class();
    scratch
        .write("cases/1.args", "one")
        .write("in/s/sol.sh", "echo $1");
    grade(&scratch, "--run 'sh sol.sh | cat'").assert_fails("\"$@\"");
    for line in ["sh sol.sh \"$@\" | cat", "export X=1; sh sol.sh 2>&1"] {
        assert_eq!(
            grade(&scratch, &format!("--run '{line}'")).assert_ok(),
            "s  1/1\n"
        );
    }
}

/// Creates a class in which each `sol.sh` runs one command, and four generated cases.
fn class_of_commands(students: &[(&str, &str)]) -> Scratch {
    let scratch = Scratch::new();
    scratch
        .sh("huffman generate --seed 1 --count 4 --dir cases; mkdir tmp")
        .assert_ok();
    for (name, command) in students {
        scratch.write(&format!("in/{name}/sol.sh"), command);
    }
    scratch
}

#[test]
fn leaving_out_a_priced_list_needs_no_review() {
    let scratch = class_of_commands(&[("ann", "solver freqs"), ("bo", "solver freqs | sort")]);
    let run = grade(
        &scratch,
        "--run 'sh sol.sh' --format csv --points freqs=8,codes=2",
    );
    assert_rows(
        &run,
        &[
            ("ann,0,4,8,", "codes not attempted in 4 cases"),
            ("bo,0,4,0,", "wrong output in 4 cases"),
        ],
    );
    assert_eq!(run.err, "");
    let run = grade(&scratch, "--run 'sh sol.sh' --format csv --points 10");
    assert_eq!(run.err, "huffman: 2 rows to review: ann, bo\n");
}

#[test]
fn whoever_fails_a_wrong_case_is_flagged_and_is_not_told_to_copy_it() {
    let scratch = class_of_commands(&[("ann", "solver"), ("bo", "echo Hello; solver")]);
    // The handout's example as it is printed has ten Fs and no D.
    scratch
        .write("cases/4.in", "AAAAAAACCBBBEEEFFFFFFFFFFAAAAAAAAEBEZ\n")
        .write("cases/4.out", format!("{HANDOUT_FREQS}{HANDOUT_CODES}"));
    let run = grade(
        &scratch,
        "--run 'sh sol.sh' --format csv --points freqs=8,codes=2 --feedback notes",
    );
    assert_rows(
        &run,
        &[
            ("ann,3,4,8,", "review: it fails case 4"),
            ("bo,0,4,2,", "review: it fails case 4"),
        ],
    );
    let warnings = Vec::from_iter(run.err.lines());
    assert!(
        warnings[0].contains("line 2 is 'F 11', where a right answer has 'F 10'"),
        "{run:?}"
    );
    assert!(
        warnings[1].contains("1 student would pass more cases with --ignore-extra"),
        "{run:?}"
    );
    assert_eq!((run.status, warnings.len()), (Some(1), 3));
    assert_eq!(
        scratch.sh("ls notes").assert_ok(),
        "ann.txt\nbo.in\nbo.txt\n"
    );
}

#[test]
fn a_case_that_nobody_passes_is_pointed_out() {
    let scratch = class_with(&[("ann/sol.sh", "echo one"), ("bo/sol.sh", "echo one")]);
    scratch
        .write("cases/2.in", "")
        .write("cases/2.out", "two\n");
    let run = grade(&scratch, "--run 'sh sol.sh'");
    assert!(run.err.contains("nobody passes case '2'"), "{run:?}");
    assert_eq!(
        run.out
            .matches("review: it fails only cases that nobody passes")
            .count(),
        2
    );
}

#[test]
fn a_program_that_reads_only_one_line_is_flagged() {
    let scratch = class_of_commands(&[("ann", "head -n 1 | solver"), ("bo", "solver")]);
    scratch
        .write("cases/4.in", HANDOUT.replace("CC", "CC\n"))
        .write("cases/4.out", format!("{HANDOUT_FREQS}{HANDOUT_CODES}"));
    let run = grade(&scratch, "--run 'sh sol.sh' --format csv");
    assert_rows(
        &run,
        &[
            ("ann,3,4,", "review: it fails only inputs of several lines"),
            ("bo,4,4,,,,", ""),
        ],
    );
}

#[test]
fn the_order_of_a_python_set_does_not_change_from_run_to_run() {
    let scratch = class_with(&[("ann.py", "print(*set('ABCDEFGHIJKL'))")]);
    scratch
        .sh("PYTHONHASHSEED=0 python3 in/ann.py >cases/1.out")
        .assert_ok();
    assert_rows(&grade(&scratch, "--format csv"), &[("ann,1,", "")]);
    // A case that only the seed of the repeat passes shows that the results depend on the seed.
    scratch
        .sh("PYTHONHASHSEED=1 python3 in/ann.py >cases/1.out")
        .assert_ok();
    assert_rows(
        &grade(&scratch, "--format csv"),
        &[("ann,0,", "review: its results change")],
    );
}

/// This format has the number of symbols and of bits, then the codes, and then the encoded message.
#[test]
fn a_right_case_in_an_unknown_format_is_not_called_wrong() {
    let scratch = Scratch::new();
    scratch
        .write("cases/1.in", "abacabad\n")
        .write(
            "cases/1.out",
            "4 14\na: 0\nb: 10\nc: 110\nd: 111\n01001100100111\n",
        )
        .write("cases/2.in", "a\n")
        .write("cases/2.out", "1 1\na: 0\n0\n")
        .write("cases/3.in", "aaabbc\n")
        .write("cases/3.out", "3 9\na: 0\nb: 11\nc: 10\n000111110\n");
    let run = scratch.sh("huffman grade --dir cases 'cat cases/1.out'");
    assert!(
        run.out.contains("1/3") && !run.err.contains("wrong") && !run.out.contains("is wrong"),
        "{run:?}"
    );
}
