//! Tests of `run_tests.sh --solution`, which grades a program against the lab's handout.
//!
//! There are 12 cases. Case 14 asks for the list of frequencies, case 15 for the list of codes, and
//! the other ten accept either list or both. The solutions here are shell scripts around `huffman`.

use crate::harness::folder_with_script;
use crate::support::*;

/// Runs `--solution` on a shell script with the given `body`, and returns the report. Asserts how
/// many cases passed and failed, and the exit status. An empty `cases` selects all of them.
#[track_caller]
fn assert_solution_totals(body: &str, cases: &str, passed: usize, failed: usize) -> String {
    let run = folder_with_script(body).sh(&format!("run_tests.sh --solution ./p {cases}"));
    let totals = format!("{passed} passed, {failed} failed");
    assert_eq!(run.out.lines().last(), Some(&*totals), "{body}: {run:?}");
    assert_eq!((run.status, &*run.err), (Some(i32::from(failed > 0)), ""));
    run.out
}

#[test]
fn a_correct_solution_passes_with_either_list_or_both() {
    for body in [
        "[ $# -eq 0 ] && huffman",
        // These differ from huffman only where the handout leaves the choice open.
        "huffman --skip-unused --ties newest --order reversed",
        r#"huffman | awk '{ printf "%s \r\n\r\n", $0 }'"#,
        r#"echo 'Enter letters:' >&2; printf %s "$(huffman)""#,
    ] {
        assert_solution_totals(body, "", 12, 0);
    }
    for (body, printed, missing) in [("huffman freqs", "14", "15"), ("huffman codes", "15", "14")] {
        let report = assert_solution_totals(body, "", 11, 0);
        assert!(
            report.contains(&format!("skip {missing}: not attempted")),
            "{report}"
        );
        assert_solution_totals(body, printed, 1, 0);
        let report = assert_solution_totals(body, "14 15", 1, 1);
        assert!(
            report.contains(&format!("FAIL {missing}: not attempted")),
            "{report}"
        );
    }
    let report = assert_solution_totals("huffman; exit 7", "14", 1, 0);
    assert!(report.contains("the exit status is 7"), "{report}");
}

#[test]
fn a_wrong_solution_fails() {
    let constant = format!("printf '{HANDOUT_FREQS}{HANDOUT_CODES}'");
    // Each row has the script, the numbers of passed and failed cases, and a part of the report.
    for (body, passed, failed, verdict) in [
        ("", 0, 12, "printed no answer"),
        (&constant, 2, 10, "FAIL 62-solution-rising: wrong output"),
        ("huffman freqs | sort", 1, 10, "FAIL 14: wrong output"),
        ("huffman codes | tr 01 10", 0, 11, "-A 0\n"),
        ("huffman | sed '7,$ y/01/10/'", 1, 11, "ok   14\nFAIL 15"),
        ("huffman; echo G 1", 1, 11, "+G 1\n"),
        (
            "huffman; kill -s SEGV $$",
            0,
            12,
            "crashed with signal SEGV",
        ),
        (
            "huffman freqs; echo Traceback >&2; exit 1",
            0,
            12,
            "    Traceback\n",
        ),
        // This one prints the codes only for the handout's example.
        (
            "huffman | awk 'NR == 1 { all = /A 15/ } all || NR <= 6'",
            2,
            10,
            "ok   15\n",
        ),
    ] {
        let report = assert_solution_totals(body, "", passed, failed);
        assert!(report.contains(verdict), "{body}: {report}");
    }
    let report = assert_solution_totals("huffman; exec sleep 60", "--timeout 0.2 14", 0, 1);
    assert!(report.contains("FAIL 14: timed out"), "{report}");
}

#[test]
fn a_solution_that_counts_letters_after_the_z_fails() {
    for (list, passed) in [("", 11), ("freqs", 10), ("codes", 10)] {
        let body = format!("{{ tr -d Z; echo Z; }} | huffman {list}");
        let report = assert_solution_totals(&body, "", passed, 1);
        assert!(
            report.contains("FAIL 71-solution-letters-after-z"),
            "{report}"
        );
        assert!(
            report.contains("/71-solution-letters-after-z.in\n"),
            "{report}"
        );
    }
}

#[test]
fn the_inputs_given_to_a_solution_have_no_ties_and_no_unused_letters() {
    let folder = folder_with_script("cat >>\"${0%/*}/inputs\"");
    folder.sh("run_tests.sh --solution ./p");
    let inputs = folder.sh("sort -u inputs").assert_ok();
    assert!(inputs.lines().count() >= 10, "{inputs}");
    for input in inputs.lines() {
        assert!(
            input.chars().all(|letter| "ABCDEFZ".contains(letter)),
            "{input}"
        );
        let (letters, _) = input.split_once('Z').unwrap();
        let mut weights = Vec::from_iter(('A'..='F').map(|letter| letters.matches(letter).count()));
        assert!(!weights.contains(&0), "{input}");
        // Merge the two lightest weights as Huffman's algorithm does, checking for ties each time.
        while weights.len() > 1 {
            weights.sort_unstable();
            assert!(weights.windows(2).all(|pair| pair[0] < pair[1]), "{input}");
            let lightest = weights.remove(0);
            weights[0] += lightest;
        }
    }
}

#[test]
fn a_source_file_given_as_a_solution_gets_advice() {
    let folder = folder_with_script("huffman");
    folder
        .write("sol.cpp", "")
        .write("my sol.py", "")
        .write("project/main.c", "");
    folder.sh("chmod +x sol.cpp && cp p script.py").assert_ok();
    for (source, advice) in [
        ("sol.cpp", "c++ sol.cpp && "),
        ("sol.cpp", "huffman grade sol.cpp"),
        ("'my sol.py'", "--solution \"python3 'my sol.py'\""),
        ("project", "huffman grade project"),
    ] {
        folder
            .sh(&format!("run_tests.sh --solution {source}"))
            .assert_fails(advice);
    }
    // An executable script with a #! line needs no command, whatever its name is.
    for solution in ["script.py", "'sh body'"] {
        let report = folder
            .sh(&format!("run_tests.sh --solution={solution} 14 15"))
            .assert_ok();
        assert!(report.ends_with("\n2 passed, 0 failed\n"), "{report}");
    }
}

/// Cases 14 and 15 pass arguments that only `huffman` understands, so a correct solution fails them
/// under `--program`. The hint must not appear in the other situations.
#[test]
fn failing_the_projects_own_cases_suggests_the_solution_option() {
    let folder = folder_with_script("huffman");
    let run = folder.sh("run_tests.sh --program ./p 14 15");
    let ending = "use --solution instead of --program.\n0 passed, 2 failed\n";
    assert!(run.out.ends_with(ending), "{run:?}");
    for (arguments, status) in [
        ("--program ./p 1", 0),
        ("--program cat --dir .", 1),
        ("--solution cat 14", 1),
    ] {
        let run = folder.sh(&format!("run_tests.sh {arguments}"));
        assert_eq!(run.status, Some(status), "{run:?}");
        assert!(!run.out.contains("--solution"), "{run:?}");
    }
}
