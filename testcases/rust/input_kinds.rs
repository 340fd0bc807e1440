//! Tests how a command chooses its reader when there is no `--input`.

use crate::support::{huffman, Scratch};

/// Runs a command on `input` as `--text`, as a file and through a pipe, and returns the output, which
/// must be the same each time.
fn run_three_ways(command: &str, input: &str) -> String {
    let scratch = Scratch::new();
    scratch.write("input", input);
    let outputs = [r#"@ --text "$(cat input)""#, "@ input", "cat input | @"].map(|line| {
        scratch
            .sh(&line.replace('@', &format!("huffman {command}")))
            .assert_ok()
    });
    assert!(
        outputs.iter().all(|output| *output == outputs[0]),
        "{outputs:?}"
    );
    outputs[0].clone()
}

#[test]
fn weights_tables_and_letters_need_no_input_option() {
    for (kind, input) in [
        ("weights", "0.1 0.1 0.2 0.2 0.4"),
        ("weights", "[15, 11, 5]"),
        ("table", "A=0.4 B=0.1 C=0.2 D=0.15 _=0.15"),
        ("table", "A 15\nB 4\nC 2\n"),
        ("table", "Z 15\nY 4\n"),
        ("table", "Zeichen;Anzahl\nä;15\nö;4\n"),
        (
            "table",
            "| Letter | Count |\n|---|---|\n| a | 45 |\n| b | 13 |\n",
        ),
        ("letters", "AABBCDEFZ"),
    ] {
        let expected = huffman(&format!("codes --input {kind}"), input).assert_ok();
        assert_eq!(run_three_ways("codes", input), expected, "{input}");
    }
    // The lengths 3, 3, 2, 2 and 2 give 0.3 + 0.3 + 0.4 + 0.4 + 0.8.
    let stats = run_three_ways("stats --format json", "0.1 0.1 0.2 0.2 0.4");
    assert!(stats.contains("\"average_length\": 2.2,"), "{stats}");
}

#[test]
fn two_readings_give_two_commands_that_work() {
    let scratch = Scratch::new();
    scratch.write("notes", "AABZ");
    for text in ["3 5 9 12", "10 10 40 20 10", "A B A C A B", "notes"] {
        let run = scratch.sh(&format!("huffman codes --text '{text}'"));
        let commands = Vec::from_iter(
            run.err
                .lines()
                .filter_map(|line| Some(&line[line.find(": huffman ")? + 2..])),
        );
        assert_eq!(commands.len(), 2, "{run:?}");
        assert_ne!(
            scratch.sh(commands[0]).assert_ok(),
            scratch.sh(commands[1]).assert_ok()
        );
        run.assert_fails("can be read in two ways");
    }
}

#[test]
fn the_lab_and_encode_do_not_choose() {
    for command in ["", "encode"] {
        huffman(command, "15 11 5\n").assert_fails("expected a letter A-F");
    }
    let encoded = huffman("encode --text 12", "").assert_ok();
    assert!(encoded.ends_with("\n01\n"), "{encoded}");
}

/// `yes` never ends, so the command must stop reading at the Z.
#[test]
fn choosing_a_reader_does_not_wait_for_what_follows_the_z() {
    let run = Scratch::new().sh("(echo AABZ; yes 2>/dev/null) | huffman freqs --skip-unused");
    assert_eq!(run.assert_ok(), "B 1\nA 2\n");
}

#[test]
fn check_takes_a_typed_answer() {
    let check = |answer| {
        Scratch::new().sh(&format!(
            "huffman check --text 'a=4 b=2 c=1' --code-text '{answer}'"
        ))
    };
    check("a=1 b=01 c=00").assert_ok();
    assert_eq!(check("a=00 b=01 c=1").status, Some(1));
}

#[test]
fn brackets_and_row_marks_only_separate_the_numbers_of_a_matrix() {
    for matrix in [
        "[10 10 40; 20 10 40]",
        "\\begin{bmatrix}\n10 & 10 & 40 \\\\\n20 & 10 & 40\n\\end{bmatrix}",
    ] {
        assert_eq!(
            huffman("freqs --input words", matrix).assert_ok(),
            huffman("freqs --input words", "10 10 40 20 10 40").assert_ok()
        );
    }
}
