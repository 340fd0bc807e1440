//! Tests of `--text`, and of the hints that follow likely command-line mistakes.
//!
//! When a hint suggests a command, that command must work if the user pastes it.

use crate::support::*;

/// Creates a scratch folder with the files that the commands in these tests refer to.
fn folder_with_examples() -> Scratch {
    let scratch = Scratch::new();
    scratch
        .write("t.txt", "a 4\nb 2\nc 1\n")
        .write("codes.txt", "a 1\nb 01\nc 00\n");
    scratch
        .write("bits.txt", "10100")
        .write("empty.txt", "")
        .write("lab.txt", HANDOUT)
        .write("answer", HANDOUT_CODES);
    scratch.sh("huffman compress t.txt").assert_ok();
    scratch
}

#[test]
fn the_text_option_replaces_the_file_argument() {
    let scratch = folder_with_examples();
    for (line, output) in [
        ("codes --text aab", "a 1\nb 0\n"),
        ("codes --input weights --text '5 9 12'", "A 10\nB 11\nC 0\n"),
        (
            "freqs --input letters --skip-unused --text AABZ",
            "B 1\nA 2\n",
        ),
        ("decode --code codes.txt --text 10100", "abc\n"),
        ("encode --code - --text cab <codes.txt", "00101\n"),
    ] {
        assert_eq!(
            scratch.sh(&format!("huffman {line}")).assert_ok(),
            output,
            "{line}"
        );
    }
    scratch
        .sh("huffman check - --text aaaabbc <codes.txt")
        .assert_ok();
    scratch
        .sh("huffman codes --text a t.txt")
        .assert_fails("either --text or the file");
    scratch
        .sh("huffman codes --text t.txt")
        .assert_fails("to read the file of that name: huffman codes t.txt");
}

/// Returns the `huffman` command at the end of a hint in `message`, if there is one.
fn suggested_command(message: &str) -> Option<&str> {
    let hints = message.lines().filter(|line| line.starts_with("  hint: "));
    hints
        .filter_map(|line| Some(&line[line.find(": huffman ")? + 2..]))
        .next()
}

#[test]
fn every_command_that_a_hint_suggests_works() {
    let scratch = folder_with_examples();
    // Each pair is a mistaken command line and the one that its hint must suggest. A hint cannot
    // know of a `<` redirection, so that part is not compared.
    #[rustfmt::skip]
    let mistakes = [
        ("encode --weights t.txt", "encode --help"),
        ("encode hello", "encode --text hello"),
        ("tree go go gophers", "tree --text 'go go gophers'"),
        ("AABBCDEFZ", "--input letters --text AABBCDEFZ"),
        ("codes 5 9 12", "codes --text '5 9 12'"),
        ("encode 5 9 12", "encode --text '5 9 12'"),
        ("stats a=5 b=9", "stats --text 'a=5 b=9'"),
        ("codes --input counted 2 5 9", "codes --input counted --text '2 5 9'"),
        ("check codes.txt aaaabbc", "check --text aaaabbc codes.txt"),
        ("decode t.txt.gz", "decompress -c t.txt.gz"),
        ("decode --code codes.txt 101", "decode --code codes.txt --text 101"),
        ("decode --code empty.txt bits.txt", "codes --text \"your message\""),
        ("decode --code t.txt bits.txt", "codes --input table t.txt | huffman decode --code - bits.txt"),
        ("decode --code-text 'a 4, b 2' bits.txt", "codes --input table --text 'a 4, b 2' | huffman decode --code - bits.txt"),
        ("check lab.txt answer", "check answer lab.txt"),
        ("check --input table t.txt codes.txt", "check --input table codes.txt t.txt"),
        ("check - answer <lab.txt", "check answer - <lab.txt"),
        ("encode --text AABBCDEFZ", "encode --text AABBCDEFZ --input letters"),
        
    ];
    for (mistake, suggestion) in mistakes {
        let run = scratch.sh(&format!("huffman {mistake}"));
        let command = format!("huffman {suggestion}");
        assert_eq!(
            suggested_command(&run.err),
            command.split(" <").next(),
            "{mistake}: {run:?}"
        );
        scratch.sh(&command).assert_ok();
    }
}

#[test]
fn other_mistakes_get_a_message_but_no_suggested_command() {
    let scratch = folder_with_examples();
    for (mistake, expected) in [
        ("codes --table lab.txt", "did you mean --input table?"),
        ("codes table t.txt", "did you mean --input table?"),
        ("codes —input table t.txt", "did you mean --input?"),
        ("codes -input table t.txt", "did you mean --input?"),
        ("decode codes.txt bits.txt", "goes after --code"),
        ("decode codes.txt 101", "bits after --text"),
        ("decode codes.txt", "goes after --code"),
        ("decode --code a=0,b=10 bits.txt", "--code-text"),
        ("check --text 0,100,101,11", "--any-weights"),
        ("codes --points 5 lab.txt", "does not apply"),
        ("codes absent.txt", "No such file"),
        ("codes --input weights hello", "No such file"),
        ("check absent", "No such file"),
        ("decode 0101", "No such file"),
    ] {
        let run = scratch.sh(&format!("huffman {mistake}"));
        assert_eq!(suggested_command(&run.err), None, "{mistake}");
        run.assert_fails(expected);
    }
}

/// Ordinary texts get no warning. The last three look like weights, a table and the lab's letters.
#[test]
fn text_that_looks_like_another_input_kind_warns_but_is_coded_as_text() {
    let scratch = folder_with_examples();
    for text in [
        "go go gophers",
        "1223334444",
        "room 101 is empty",
        "Z",
        "a bad zebra",
        "AZ BZ",
    ] {
        scratch
            .sh(&format!("huffman stats --text '{text}'"))
            .assert_ok();
    }
    for text in ["5 9 12 13", "a: 0.2, b: 0.8", "AABBCDEFZ"] {
        let warned = scratch.sh(&format!("huffman --text '{text}'"));
        let explicit = scratch.sh(&format!("huffman --input text --text '{text}'"));
        assert_eq!(warned.err.matches("warning").count(), 1);
        assert_eq!((warned.status, warned.out), (Some(0), explicit.assert_ok()));
    }
}

#[test]
fn code_text_gives_the_code_table_on_the_command_line() {
    let scratch = folder_with_examples();
    let with_code = |line| scratch.sh(&format!("huffman {line} --code-text 'a=0, b=10, c=11'"));
    assert_eq!(with_code("encode --text cab").assert_ok(), "11010\n");
    assert_eq!(with_code("decode --text 11010").assert_ok(), "cab\n");
    assert!(with_code("stats --format json --text ccca")
        .assert_ok()
        .contains("\"total_bits\": 7,"));
    with_code("encode --text d").assert_fails("a code in <code-text>");
    with_code("decode --code codes.txt").assert_fails("--code cannot be used with --code-text");
    with_code("encode --adaptive").assert_fails("cannot be used with");
}

/// Read as the lab's letters, this message has an unused F in its tree, which costs one more bit
/// than the 23 that an exam would expect.
#[test]
fn a_missing_z_gets_a_hint_to_skip_unused_letters() {
    let run = huffman("stats --format json", "abbccddeee\n");
    let suggestion = "stats --format json --skip-unused";
    assert!(run.err.contains("add --skip-unused"), "{run:?}");
    assert!(
        run.out.contains("\"total_bits\": 24,")
            && huffman(suggestion, "abbccddeee\n")
                .out
                .contains("\"total_bits\": 23,")
    );
}

#[test]
fn a_likely_mistake_gets_a_hint_that_points_the_right_way() {
    let scratch = Scratch::new();
    scratch.write("sol.cpp.txt", "int main() {}");
    for (line, expected) in [
        (
            "freqs --text 'a cab' --ignore space",
            "each character of 'space'",
        ),
        (
            "freqs --text 'a CAB' --ignore a-z",
            "no names, ranges or patterns",
        ),
        (
            r"freqs --text 'a cab' --ignore '\s'",
            "no names, ranges or patterns",
        ),
        (
            "codes --input table --text 'a (1), b (2), c (3). Construct the Huffman code.'",
            ":1:22: found 'Construct the Huffman code.'",
        ),
        (
            "encode --input table",
            "huffman codes --input table FILE | huffman encode --code -",
        ),
        (
            "tree -o t.svg",
            "huffman tree --format svg FILE > picture.svg",
        ),
        (
            "tree --text go go gophers",
            "needs quotes: huffman tree --text 'go go gophers'",
        ),
        ("grade sol.cpp.txt", "its name is not that of a source file"),
    ] {
        let run = scratch.sh(&format!("huffman {line} 2>&1"));
        assert!(run.out.contains(expected), "{run:?}");
    }
    scratch
        .sh("huffman freqs --text 'a, b-c' --ignore ' ,-'")
        .assert_ok();
}
