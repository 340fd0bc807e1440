//! `compress` and `decompress`, against gzip and Python, and with files in their way.

use crate::support::*;

const TEXT: &str = "It was the best of times, it was the worst of times.\n";

/// Writes files of every character; `skewed` has Fibonacci counts, which ask for 22 bits.
const SAMPLES: &str = r#"python3 -c '
import random
random.seed(5)
counts = [1, 2]
while len(counts) < 22:
    counts.append(counts[-1] + counts[-2])
skewed = [byte for byte, count in enumerate(counts) for _ in range(count)]
random.shuffle(skewed)
noise = bytes(random.getrandbits(8) for _ in range(150000))
text = " ".join(str(random.randrange(500) ** 3) for _ in range(60000)).encode()
echoes = b"".join(noise[:period] * (600 // period) for period in range(1, 40)) + noise[:32000] * 12
samples = dict(empty=b"", one=b"x", run=b"x" * 300000, noise=noise, skewed=bytes(skewed), mixed=text + noise + text, echoes=echoes)
for name, data in samples.items():
    open(name + ".sample", "wb").write(data)
'"#;

fn with_text() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("text", TEXT.repeat(2000));
    scratch
}

#[test]
fn gzip_and_python_read_what_we_write() {
    let script = r#"for file in *.sample; do
        huffman compress "$file"
        gzip -dc "$file.gz" > back; cmp back "$file"
        python3 -c 'import gzip, sys; sys.stdout.buffer.write(gzip.open(sys.argv[1]).read())' "$file.gz" > back; cmp back "$file"
        huffman decompress < "$file.gz" > back; cmp back "$file"
        cat "$file" | huffman compress | cmp - "$file.gz"
        echo same
    done"#;
    assert_eq!(
        Scratch::new()
            .sh(&format!("set -e; {SAMPLES}; {script}"))
            .ok(),
        "same\n".repeat(7)
    );
}

#[test]
fn we_read_what_gzip_and_zlib_write() {
    let script = r#"cat *.sample > all; gzip -9c *.sample > members.gz; gzip -1c all > fast.gz
    python3 -c '
import zlib
for name, level, strategy in ("stored", 0, 0), ("fixed", 6, 4), ("runs", 6, 3), ("flushed", 6, 0):
    coder, data = zlib.compressobj(level, 8, 31, 8, strategy), open("all", "rb").read()
    parts = [coder.compress(data[at:at + 9000]) + coder.flush(2 * (name == "flushed")) for at in range(0, len(data), 9000)]
    open(name + ".gz", "wb").write(b"".join(parts) + coder.flush())
'
    for file in *.gz; do huffman decompress "$file"; cmp "${file%.gz}" all; echo same; done"#;
    assert_eq!(
        Scratch::new()
            .sh(&format!("set -e; {SAMPLES}; {script}"))
            .ok(),
        "same\n".repeat(6)
    );
}

#[test]
fn nothing_is_overwritten_without_force_and_never_the_input() {
    let scratch = with_text();
    scratch
        .write("text.gz", "precious")
        .sh("ln text hard; ln -s text soft; ln -s nowhere dangling; mkdir folder")
        .ok();
    scratch
        .sh("huffman compress text")
        .fails("text.gz already exists");
    scratch
        .sh("huffman compress text -o dangling")
        .fails("already exists");
    scratch
        .sh("huffman compress text -fo folder")
        .fails("not a regular file");
    for output in [
        "text -fo text",
        "text -fo ./hard",
        "text -fo soft",
        "-fo text < text",
        "-c text >> text",
    ] {
        scratch
            .sh(&format!("huffman compress {output}"))
            .fails("never overwritten");
    }
    assert_eq!(scratch.sh("cat text.gz").ok(), "precious");
    let script =
        "huffman compress --force text && huffman decompress -c text.gz | cmp - text && cat text";
    assert_eq!(scratch.sh(script).ok(), TEXT.repeat(2000));
    assert_eq!(
        scratch.sh("ls -A").ok(),
        "dangling\nfolder\nhard\nsoft\ntext\ntext.gz\n"
    );
}

#[test]
fn the_output_is_no_more_widely_readable_than_the_input() {
    let scratch = with_text();
    scratch.sh("umask 0; chmod 640 text; huffman compress text; chmod 400 text.gz; huffman decompress -o back < text.gz").ok();
    assert_eq!(scratch.mode("back"), 0o400);
    scratch
        .sh("umask 0; chmod 666 text.gz; huffman compress -f text")
        .ok();
    assert_eq!(scratch.mode("text.gz"), 0o640);
}

#[test]
fn a_failure_leaves_no_file_and_keeps_the_old_one() {
    let scratch = with_text();
    scratch
        .sh("huffman compress text && head -c 30000 text.gz > cut.gz")
        .ok();
    scratch
        .sh("huffman decompress cut.gz")
        .fails("cut.gz: found the end of the file at byte 30000");
    scratch
        .sh("huffman decompress -fo text cut.gz")
        .fails("cut short");
    scratch
        .sh("huffman decompress text")
        .fails("does not end in .gz");
    scratch
        .sh("huffman decompress -o out text")
        .fails("no gzip header at byte 0");
    scratch.sh("huffman compress .").fails("is a directory");
    // A limit on file size fails a write just as a full disk does.
    scratch
        .sh("trap '' XFSZ; ulimit -f 8; huffman compress -o big text")
        .fails("big: File too large");
    assert_eq!(scratch.sh("ls -A").ok(), "cut.gz\ntext\ntext.gz\n");
    assert_eq!(scratch.sh("cat text").ok(), TEXT.repeat(2000));
}

#[test]
fn the_name_in_a_header_is_not_used() {
    let listing =
        with_text().sh("gzip -N text && mv text.gz other.gz && huffman decompress other.gz && ls");
    assert_eq!(listing.ok(), "other\nother.gz\n");
}

#[test]
fn a_pipe_with_a_name_is_written_and_not_replaced() {
    let script =
        "mkfifo pipe; huffman compress text -o pipe & gzip -d < pipe | cmp - text && test -p pipe";
    with_text().sh(script).ok();
}

#[test]
fn a_terminal_gets_the_sizes_but_never_the_bytes() {
    let scratch = with_text();
    let screen = |line| run(&mut scratch.terminal(line), b"").out;
    assert!(screen(r#""$HUFFMAN" compress -cf text"#)
        .starts_with("huffman: compressed bytes are not written"));
    let summary = screen(r#""$HUFFMAN" compress text"#);
    assert!(
        summary.contains("text (106000 bytes) -> text.gz (") && summary.contains("saves 5"),
        "{summary}"
    );
    let slow = screen(r#"(cat text; sleep 1; cat text) | "$HUFFMAN" compress -o slow.gz"#);
    assert!(slow.contains(" MB read\r"), "{slow}");
}
