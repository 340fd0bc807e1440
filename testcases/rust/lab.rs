//! Tests of the lab program's input and output: at a terminal, in a pipe, and when writing fails.

use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use crate::support::*;

/// Sends `input` to `command` and leaves its standard input open. Returns what the command printed,
/// and panics unless it exits successfully within 60 seconds.
fn run_without_closing_input(command: &mut Command, input: &[u8]) -> String {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.as_mut().unwrap().write_all(input).unwrap();
    let mut stdout = child.stdout.take().unwrap();
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut printed = Vec::new();
        stdout.read_to_end(&mut printed).unwrap();
        sender.send(printed)
    });
    let printed = receiver.recv_timeout(Duration::from_secs(60));
    if printed.is_err() {
        child.kill().unwrap();
    }
    assert!(
        child.wait().unwrap().success(),
        "it failed, or waited for more"
    );
    String::from_utf8_lossy(&printed.unwrap()).replace('\r', "")
}

#[test]
fn the_program_does_not_wait_for_input_after_z() {
    let codes = |input: &str| {
        run_without_closing_input(Command::new(HUFFMAN).arg("codes"), input.as_bytes())
    };
    assert_eq!(codes(HANDOUT.trim_end()), HANDOUT_CODES);
    assert_eq!(codes("Z"), "A 00000\nB 00001\nC 0001\nD 001\nE 01\nF 1\n");
}

/// Lines 2 and 3 have typos. The other three lines make up the handout's example.
#[test]
fn at_a_terminal_a_line_with_a_typo_is_reported_and_skipped() {
    if any_tool_missing(&["script"]) {
        return;
    }
    let typed = b"AAAAAAACCBBB\nEEEDXFFZ\nE\xe9EEEE\nEEEDFFFFFFFFFFF\nAAAAAAAAEBEZ\n";
    let folder = Scratch::new();
    let screen =
        run_without_closing_input(&mut folder.terminal_command("\"$HUFFMAN\" >answer"), typed);
    assert!(
        screen.contains("Type letters A-F, then Z and Enter:\n"),
        "{screen}"
    );
    assert!(screen.contains("<stdin>:2:5: found 'X'"), "{screen}");
    assert!(
        screen.contains("<stdin>:3:2: found binary data or another"),
        "{screen}"
    );
    assert_eq!(screen.matches("That line was not counted").count(), 2);
    assert_eq!(
        folder.sh("cat answer").assert_ok(),
        [HANDOUT_FREQS, HANDOUT_CODES].concat()
    );
}

/// The terminal keeps only the first 4,095 characters of the first line.
#[test]
#[cfg(target_os = "linux")]
fn at_a_terminal_a_line_that_was_cut_short_is_not_counted() {
    if any_tool_missing(&["script"]) {
        return;
    }
    let typed = "A".repeat(6000) + "\nAABZ\n";
    for command in ["", "codes"] {
        let folder = Scratch::new();
        let line = format!("\"$HUFFMAN\" {command} >answer");
        let screen =
            run_without_closing_input(&mut folder.terminal_command(&line), typed.as_bytes());
        assert!(screen.contains("That line was not counted"), "{screen}");
        assert_eq!(
            folder.sh("cat answer").assert_ok(),
            huffman(command, "AABZ").assert_ok()
        );
    }
}

#[test]
fn an_error_location_is_correct_after_millions_of_lines() {
    let input = "ABC\r\n".repeat(3_000_000) + "DE?";
    huffman("", input).assert_fails("<stdin>:3000001:3: found '?'");
}

#[test]
fn a_closed_standard_output_ends_the_program_quietly() {
    let mut command = Command::new(HUFFMAN);
    let piped = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"AZ").unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_exits_with_status_2() {
    let folder = Scratch::new();
    folder
        .sh("echo AZ | huffman >/dev/full")
        .assert_fails("<stdout>: No space left on device");
    assert_eq!(folder.sh("echo X | huffman 2>/dev/full").status, Some(2));
}

#[test]
fn help_and_version_go_to_standard_output() {
    assert_eq!(
        huffman("--version", "").assert_ok(),
        format!("huffman {}\n", env!("CARGO_PKG_VERSION"))
    );
    assert!(huffman("-h", "")
        .assert_ok()
        .contains("Usage: huffman [COMMAND] [OPTIONS] [FILE]"));
    assert_eq!(
        huffman("help codes", "").assert_ok(),
        huffman("codes --help", "").assert_ok()
    );
}

#[test]
fn a_file_may_be_named_like_a_command_or_an_option() {
    let folder = Scratch::new();
    folder.write("codes", HANDOUT).write("-x", HANDOUT);
    assert_eq!(folder.sh("huffman codes codes").assert_ok(), HANDOUT_CODES);
    assert_eq!(folder.sh("huffman codes -- -x").assert_ok(), HANDOUT_CODES);
    assert_eq!(
        folder.sh("huffman codes - <codes").assert_ok(),
        HANDOUT_CODES
    );
    folder
        .sh("huffman codes codes codes")
        .assert_fails("one argument too many");
}
