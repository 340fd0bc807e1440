//! Tests of `compress` and `decompress`: compatibility with gzip and Python, and safe handling of
//! output files.

use crate::support::*;

const TEXT: &str = "It was the best of times, it was the worst of times.\n";

/// A shell command that writes seven `*.sample` files with different kinds of content.
///
/// `skewed` has Fibonacci byte counts, so its optimal code exceeds DEFLATE's limit of 15 bits.
/// `echoes` repeats itself at many distances, which makes other compressors use back-references.
const WRITE_SAMPLES: &str = r#"python3 -c '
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

/// Creates a scratch folder with a 106,000-byte file named `text`.
fn folder_with_text() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("text", TEXT.repeat(2000));
    scratch
}

#[test]
fn gzip_and_python_can_read_the_output_of_compress() {
    if any_tool_missing(&["python3"]) {
        return;
    }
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
            .sh(&format!("set -e; {WRITE_SAMPLES}; {script}"))
            .assert_ok(),
        "same\n".repeat(7)
    );
}

/// The zlib streams use stored blocks, fixed codes (strategy 4), run-length matches (strategy 3),
/// and a sync flush after every 9,000 bytes.
#[test]
fn decompress_reads_the_output_of_gzip_and_zlib() {
    if any_tool_missing(&["python3"]) {
        return;
    }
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
            .sh(&format!("set -e; {WRITE_SAMPLES}; {script}"))
            .assert_ok(),
        "same\n".repeat(6)
    );
}

#[test]
fn overwriting_needs_force_and_never_replaces_the_input() {
    let scratch = folder_with_text();
    scratch
        .write("text.gz", "precious")
        .sh("ln text hard; ln -s text soft; ln -s nowhere dangling; mkdir folder")
        .assert_ok();
    scratch
        .sh("huffman compress text")
        .assert_fails("text.gz already exists");
    scratch
        .sh("huffman compress text -o dangling")
        .assert_fails("already exists");
    scratch
        .sh("huffman compress text -fo folder")
        .assert_fails("not a regular file");
    for output in [
        "text -fo text",
        "text -fo ./hard",
        "text -fo soft",
        "-fo text < text",
        "-c text >> text",
    ] {
        scratch
            .sh(&format!("huffman compress {output}"))
            .assert_fails("never overwritten");
    }
    assert_eq!(scratch.sh("cat text.gz").assert_ok(), "precious");
    let script =
        "huffman compress --force text && huffman decompress -c text.gz | cmp - text && cat text";
    assert_eq!(scratch.sh(script).assert_ok(), TEXT.repeat(2000));
    assert_eq!(
        scratch.sh("ls -A").assert_ok(),
        "dangling\nfolder\nhard\nsoft\ntext\ntext.gz\n"
    );
}

#[test]
fn the_output_is_no_more_widely_readable_than_the_input() {
    let scratch = folder_with_text();
    scratch.sh("umask 0; chmod 640 text; huffman compress text; chmod 400 text.gz; huffman decompress -o back < text.gz").assert_ok();
    assert_eq!(scratch.permissions("back"), 0o400);
    // The input's mode is 640. Replacing a file must not widen that file's permissions either.
    for (old, new) in [("666", 0o640), ("600", 0o600)] {
        scratch
            .sh(&format!(
                "umask 0; chmod {old} text.gz; huffman compress -f text"
            ))
            .assert_ok();
        assert_eq!(scratch.permissions("text.gz"), new);
    }
}

#[test]
fn a_failure_leaves_no_partial_file_and_keeps_the_existing_one() {
    let scratch = folder_with_text();
    scratch
        .sh("huffman compress text && head -c 30000 text.gz > cut.gz")
        .assert_ok();
    scratch
        .sh("huffman decompress cut.gz")
        .assert_fails("cut.gz: found the end of the file at byte 30000");
    scratch
        .sh("huffman decompress -fo text cut.gz")
        .assert_fails("the file is incomplete");
    scratch
        .sh("huffman decompress text")
        .assert_fails("does not end in .gz");
    scratch
        .sh("huffman decompress -o out text")
        .assert_fails("no gzip header at byte 0");
    scratch
        .sh("huffman compress .")
        .assert_fails("is a directory");
    // A limit on file size fails a write just as a full disk does.
    scratch
        .sh("trap '' XFSZ; ulimit -f 8; huffman compress -o big text")
        .assert_fails("big: File too large");
    assert_eq!(scratch.sh("ls -A").assert_ok(), "cut.gz\ntext\ntext.gz\n");
    assert_eq!(scratch.sh("cat text").assert_ok(), TEXT.repeat(2000));
}

#[test]
fn the_file_name_in_a_gzip_header_is_ignored() {
    let listing = folder_with_text()
        .sh("gzip -N text && mv text.gz other.gz && huffman decompress other.gz && ls");
    assert_eq!(listing.assert_ok(), "other\nother.gz\n");
}

#[test]
fn a_named_pipe_is_written_to_and_not_replaced() {
    let script =
        "mkfifo pipe; huffman compress text -o pipe & gzip -d < pipe | cmp - text && test -p pipe";
    folder_with_text().sh(script).assert_ok();
}

#[test]
fn a_terminal_shows_sizes_and_progress_but_no_compressed_bytes() {
    if any_tool_missing(&["script"]) {
        return;
    }
    let scratch = folder_with_text();
    let screen = |line| run(&mut scratch.terminal_command(line), b"").out;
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

#[test]
fn a_device_or_pipe_is_written_to_only_when_named_with_o() {
    for make in [
        "ln -s /dev/null",
        "mkfifo",
        "ln -s /dev/stdout",
        "ln -s /dev/stderr",
    ] {
        let scratch = folder_with_text();
        scratch
            .sh(&format!("{make} text.gz; huffman compress -f text"))
            .assert_fails("text.gz already exists and is not a regular file");
    }
    let scratch = folder_with_text();
    let script = "ln -s /dev/stderr link; huffman compress -fo link text 2>a.gz && test -L link && \
                  huffman compress -o /dev/fd/3 text 3>b.gz && cmp a.gz b.gz && gzip -dc a.gz | cmp - text";
    scratch.sh(script).assert_ok();
}

/// The random input does not compress, so the output is too large to fit in the pipe's buffer.
#[test]
fn a_broken_pipe_is_an_error_except_on_standard_output() {
    let scratch = Scratch::new();
    scratch
        .sh("head -c 3000000 /dev/urandom > noise; mkfifo pipe")
        .assert_ok();
    scratch
        .sh("head -c 1 pipe >/dev/null & huffman compress noise -o pipe")
        .assert_fails("pipe: Broken pipe");
    let script =
        "{ huffman compress -c noise; echo $? > status; } | head -c 1 >/dev/null; cat status";
    assert_eq!(scratch.sh(script).assert_ok(), "0\n");
}

#[test]
fn a_signal_removes_the_partial_output_file() {
    if any_tool_missing(&["python3"]) {
        return;
    }
    for (signal, number) in [("INT", 2), ("TERM", 15), ("HUP", 1)] {
        let scratch = Scratch::new();
        let died_of = scratch.interrupt("exec huffman compress -o out.gz", "*.part", signal);
        assert_eq!(
            (died_of, scratch.sh("ls -A").assert_ok()),
            (Some(number), String::new())
        );
    }
}

/// `/dev/zero` never ends, so this would hang if the name were checked only afterwards.
#[test]
fn an_overlong_output_name_is_rejected_before_compressing() {
    let script = format!("huffman compress -o {} /dev/zero", "n".repeat(300));
    Scratch::new().sh(&script).assert_fails("too long");
}

#[test]
fn familiar_gzip_options_work_or_get_a_hint() {
    let scratch = folder_with_text();
    scratch
        .sh("cp text old; touch -t 200102030405 old")
        .assert_ok();
    scratch
        .sh("huffman compress -k text absent old")
        .assert_fails("absent: No such file");
    let script = "huffman decompress -t text.gz old.gz && huffman decompress -o back old.gz && \
                  ! test back -nt old && ! test back -ot old && huffman decompress -c *.gz";
    assert_eq!(scratch.sh(script).assert_ok(), TEXT.repeat(4000));
    scratch
        .sh("head -c 99 old.gz | huffman decompress -t")
        .assert_fails("the file is incomplete");
    scratch
        .sh("huffman compress -o both text old")
        .assert_fails("names one file");
    scratch
        .sh("huffman compress --kepe text")
        .assert_fails("did you mean --keep?");
    for line in [
        "huffman -d text.gz",
        "huffman compress -d text.gz",
        "huffman text.gz",
    ] {
        scratch.sh(line).assert_fails("huffman decompress");
    }
}

/// With such a list, the group's bits of the mode are only an upper limit for the entries.
#[test]
#[cfg(target_os = "linux")]
fn an_access_control_list_never_makes_the_output_more_open() {
    if any_tool_missing(&["setfacl"]) {
        return;
    }
    let scratch = Scratch::new();
    scratch.write("listed", "a").write("shared/plain", "a");
    let setup = "chmod 600 listed; chmod 640 shared/plain; setfacl -m u:nobody:rw listed && setfacl -d -m u:nobody:r shared";
    scratch.sh(setup).assert_ok();
    assert_eq!(scratch.permissions("listed"), 0o660);
    scratch.sh("huffman compress listed && huffman compress -o piped.gz <listed && huffman compress shared/plain").assert_ok();
    for output in ["listed.gz", "piped.gz", "shared/plain.gz"] {
        assert_eq!(scratch.permissions(output), 0o600, "{output}");
    }
}
