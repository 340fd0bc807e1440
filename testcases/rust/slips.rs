//! `--text`, and the command that is offered after each likely slip: it must work when pasted.

use crate::support::*;

fn folder() -> Scratch {
    let scratch = Scratch::new();
    scratch
        .write("t.txt", "a 4\nb 2\nc 1\n")
        .write("codes.txt", "a 1\nb 01\nc 00\n");
    scratch
        .write("bits.txt", "10100")
        .write("empty.txt", "")
        .write("lab.txt", HANDOUT)
        .write("answer", HANDOUT_CODES);
    scratch.sh("huffman compress t.txt").ok();
    scratch
}

#[test]
fn text_stands_in_for_file() {
    let scratch = folder();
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
            scratch.sh(&format!("huffman {line}")).ok(),
            output,
            "{line}"
        );
    }
    scratch.sh("huffman check - --text aaaabbc <codes.txt").ok();
    scratch
        .sh("huffman codes --text a t.txt")
        .fails("stands in for FILE");
    assert!(scratch
        .sh("huffman codes --text t.txt")
        .err
        .contains("the name of a file"));
}

#[test]
fn each_slip_leads_to_a_command_that_works() {
    let scratch = folder();
    for (slip, cure) in [
        ("encode hello", "huffman encode --text hello"),
        ("tree go go gophers", "huffman tree --text 'go go gophers'"),
        (
            "codes 5 9 12",
            "huffman codes --input weights --text '5 9 12'",
        ),
        (
            "stats a=5 b=9",
            "huffman stats --input table --text 'a=5 b=9'",
        ),
        ("codes --table t.txt", "huffman codes --input table t.txt"),
        ("codes -i table t.txt", "huffman codes --input table t.txt"),
        ("codes table t.txt", "huffman codes --input table t.txt"),
        (
            "codes —input table t.txt",
            "huffman codes --input table t.txt",
        ),
        (
            "tree -o x.svg lab.txt",
            "huffman tree --format svg lab.txt > x.svg",
        ),
        (
            "tree –table t.txt -o x.dot",
            "huffman tree --input table t.txt --format dot > x.dot",
        ),
        ("decode t.txt.gz", "huffman decompress -c t.txt.gz"),
        (
            "decode codes.txt bits.txt",
            "huffman decode --code codes.txt bits.txt",
        ),
        (
            "decode codes.txt 101",
            "huffman decode --code codes.txt --text 101",
        ),
        (
            "decode codes.txt",
            "huffman decode --code codes.txt --text 1",
        ),
        (
            "decode --code empty.txt bits.txt",
            "huffman codes --text 'your message' > empty.txt",
        ),
        (
            "decode --code t.txt bits.txt",
            "huffman codes --input table t.txt | huffman decode --code - bits.txt",
        ),
        ("check lab.txt answer", "huffman check answer lab.txt"),
        (
            "check --input table t.txt codes.txt",
            "huffman check --input table codes.txt t.txt",
        ),
    ] {
        scratch
            .sh(&format!("huffman {slip}"))
            .fails(&format!(": {cure}\n"));
        scratch.sh(cure).ok();
    }
}

#[test]
fn no_command_is_offered_that_would_fail() {
    let scratch = folder();
    for slip in [
        "codes --table lab.txt",
        "tree -o x.png lab.txt",
        "codes absent.txt",
        "decode 0101",
        "encode --weights t.txt",
    ] {
        let run = scratch.sh(&format!("huffman {slip}"));
        assert!(
            run.status == Some(2) && !run.err.contains("try:"),
            "{run:?}"
        );
    }
}

#[test]
fn a_missing_z_leads_to_the_exams_answer() {
    let run = huffman("stats --format json", "abbccddeee\n");
    let cure = "stats --format json --text abbccddeee";
    assert!(
        run.err.contains("keeps the unused F in the tree") && run.err.contains(cure),
        "{run:?}"
    );
    assert!(
        run.out.contains("\"total_bits\": 24,")
            && huffman(cure, "").ok().contains("\"total_bits\": 23,")
    );
}
