//! Benchmarks that measure `huffman`'s speed, memory use and compressed size. Most compare it with
//! a peer, which is another program that does a similar job, such as `sort` or `pigz`.
//!
//! ```text
//! cargo bench -- [letters] [weights] [tables] [methods] [messages] [grade] [submissions]
//!                [gzip] [gunzip] [--corpus FOLDER]
//! ```
//!
//! With no names, every benchmark runs. `messages`, `gzip` and `gunzip` use sample text, which is
//! made by repeating the `.txt` and `.md` files of FOLDER. Compressed sizes are compared on all of
//! FOLDER's files. Without `--corpus`, the samples are the README and the `huffman` executable.
//!
//! This file builds the inputs and lists the commands. `measure.rs` times them, and `streams.rs`
//! builds unusual gzip files.

mod measure;
#[path = "../../src/tools/random.rs"]
#[allow(dead_code)]
mod random;
mod streams;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use measure::{compare, median_times, Job};
use random::Random;

const CODES: &str = "huffman codes --input counted --format bare";
const DECOMPRESS: &str = "huffman decompress -c";
const GUNZIP: &str = "libdeflate-gunzip -c";

/// The files that the benchmarks work on.
struct Bench {
    /// Holds the generated inputs, and is removed when this value is dropped.
    folder: PathBuf,
    /// The files of the corpus.
    samples: Vec<PathBuf>,
}

impl Bench {
    /// Writes the input file `name`, and returns its path.
    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.folder.join(name);
        fs::write(&path, bytes).unwrap();
        // Flush now, so that the system does not write the file to disk during a measurement.
        fs::File::open(&path).unwrap().sync_all().unwrap();
        path
    }

    /// Writes a file of at least `megabytes` MB by repeating the sample text, and returns its path.
    fn write_text(&self, megabytes: usize) -> PathBuf {
        let is_text = |path: &&PathBuf| {
            path.extension()
                .is_some_and(|kind| kind == "txt" || kind == "md")
        };
        let texts = self.samples.iter().filter(is_text);
        let corpus_text: String = texts
            .map(|path| fs::read_to_string(path).unwrap())
            .collect();
        assert!(!corpus_text.is_empty(), "the corpus has no .txt file");
        self.write(
            &format!("text-{megabytes}"),
            corpus_text.repeat((megabytes * 1_000_000).div_ceil(corpus_text.len())),
        )
    }

    /// Writes `count` and then that many random weights, one to a line, and returns the file's
    /// path.
    fn write_weight_list(&self, count: usize) -> PathBuf {
        let mut random = Random::new(1);
        let numbers = (0..count).map(|_| 1 + random.below(1_000_000_000));
        let lines: String = [count]
            .into_iter()
            .chain(numbers)
            .map(|number| number.to_string() + "\n")
            .collect();
        self.write(&format!("weights-{count}"), lines)
    }

    /// Compares counting the lab's letters with `wc -l`, which does little more than read the file.
    fn letters(&self) {
        let mut random = Random::new(1);
        // About 1 MB of random letters, enough for 2^14 lines of 70, is repeated to fill the file.
        let letters = Vec::from_iter((0..70 << 14).map(|_| b'A' + random.below(6) as u8));
        for (task, line_end) in [
            ("512 MiB of letters, one line", ""),
            ("512 MiB of letters, CRLF lines", "\r\n"),
        ] {
            let part = Vec::from_iter(
                letters
                    .chunks(70)
                    .flat_map(|line| [line, line_end.as_bytes()].concat()),
            );
            let mut all = part.repeat((512usize << 20).div_ceil(part.len()));
            all.truncate((512 << 20) - 1);
            all.push(b'Z');
            let file = self.write("letters", all);
            compare(task, Job("huffman", &file), Job("wc -l", &file));
        }
    }

    /// Compares building the codes for many weights with only sorting those weights.
    fn weights(&self) {
        for count in [100_000, 1_000_000, 10_000_000] {
            let file = self.write_weight_list(count);
            compare(
                &format!("{count} weights to codes"),
                Job(CODES, &file),
                Job("sort -n --parallel=1", &file),
            );
        }
    }

    /// Compares reading a table of named symbols with reading the same weights as a plain list.
    fn tables(&self) {
        let counted = fs::read_to_string(self.write_weight_list(1_000_000)).unwrap();
        let (_, weights) = counted.split_once('\n').unwrap();
        let rows = weights
            .lines()
            .zip(1..)
            .map(|(weight, row)| format!("s{row} {weight}\n"));
        compare(
            "a table of a million rows",
            Job(
                "huffman codes --input table",
                &self.write("table", String::from_iter(rows)),
            ),
            Job(
                "huffman codes --input weights",
                &self.write("list", weights),
            ),
        );
    }

    /// Compares `huffman grade` with a shell loop that runs each program and calls `cmp`.
    fn grade(&self) {
        let cases = self.folder.join("cases");
        Job(
            "huffman generate --seed 1 --varied --count 100 --dir",
            &cases,
        )
        .run_to_file(&self.folder.join("log"));
        let program = env!("CARGO_BIN_EXE_huffman");
        let script = format!(
            r#"for _ in $(seq 30); do for i in $(seq 100); do
                   '{program}' < "${{0%/*}}/cases/$i.in" | cmp - "${{0%/*}}/cases/$i.out" || exit
               done; done"#
        );
        compare(
            "30 programs on 100 cases",
            Job(
                &format!("huffman grade {} --dir", "huffman ".repeat(30)),
                &cases,
            ),
            Job("sh", &self.write("loop", script)),
        );
    }

    /// Compares `grade --submissions` with a shell loop that unpacks, compiles and runs each one,
    /// and with itself under `--no-sandbox`.
    /// The class is 29 archives of a correct C++ solution, and one of a program that never ends.
    fn submissions(&self) {
        let source = include_str!("../rust/support/student.c");
        self.write("lab.cpp", format!("#include <iostream>\n{source}"));
        let make = r#"cd "${0%/*}" && mkdir handed-in && for n in $(seq 29); do tar -czf handed-in/s$n.tar.gz lab.cpp; done
            echo 'int main() { for (volatile int n;;) n = 0; }' >lab.cpp && tar -czf handed-in/loops.tar.gz lab.cpp"#;
        let (log, cases) = (self.folder.join("log"), self.folder.join("twelve"));
        Job("sh", &self.write("make", make)).run_to_file(&log);
        Job(
            "huffman generate --seed 1 --varied --count 12 --dir",
            &cases,
        )
        .run_to_file(&log);
        let by_hand = r#"cd "${0%/*}" && for archive in handed-in/*; do
                rm -rf work && mkdir work && tar -xzf $archive -C work && g++ work/*.cpp -o work/a.out
                for n in $(seq 12); do timeout 1 work/a.out <twelve/$n.in | cmp -s - twelve/$n.out; done
            done; true"#;
        // The `grep`s make the benchmark fail unless exactly 29 students pass all 12 cases.
        let ours = format!(
            r#"cd "${{0%/*}}" && '{}' grade --dir twelve --submissions handed-in --timeout 1 --format csv |
                grep -c ',12,12,' | grep -qx 29"#,
            env!("CARGO_BIN_EXE_huffman")
        );
        let unconfined = ours.replace(" grade ", " grade --no-sandbox ");
        compare(
            "30 submissions in the sandbox",
            Job("sh", &self.write("ours", &ours)),
            Job("sh", &self.write("unconfined", unconfined)),
        );
        compare(
            "30 submissions, one looping",
            Job("sh", &self.write("ours", ours)),
            Job("sh", &self.write("by-hand", by_hand)),
        );
    }

    /// Returns `data` compressed by `gzip -6`.
    fn compress_with_gzip(&self, data: &[u8]) -> Vec<u8> {
        let (plain, packed) = (self.folder.join("plain"), self.folder.join("plain.gz"));
        fs::write(&plain, data).unwrap();
        Job("gzip -6nc", &plain).run_to_file(&packed);
        fs::read(packed).unwrap()
    }

    /// Times `decompress` on an ordinary gzip file, and on three that are hard for a decoder.
    fn gunzip(&self) {
        let text = fs::read(self.write_text(100)).unwrap();
        // The last 8 bytes of a gzip file are the CRC and length of its data, however it was coded.
        let trailer = |data: &[u8]| {
            self.compress_with_gzip(data)
                .rchunks(8)
                .next()
                .unwrap()
                .to_vec()
        };
        let members = Vec::from_iter(
            text.chunks(300)
                .take(1000)
                .map(|part| self.compress_with_gzip(part)),
        );
        let (sample, blocks) = (&text[..20_000_000], 300_000);
        for (task, file, peer) in [
            (
                "100 MB from gzip -6",
                self.compress_with_gzip(&text),
                GUNZIP,
            ),
            (
                "a member for each 300 bytes",
                members.concat().repeat(100),
                "gzip -dc",
            ),
            (
                "a block for each byte",
                streams::tiny_blocks(blocks, &trailer(&vec![b'a'; blocks])),
                "gzip -dc",
            ),
            (
                "codewords of 15 bits",
                streams::long_codewords(sample, &trailer(sample)),
                "gzip -dc",
            ),
        ] {
            let file = self.write("packed.gz", file);
            compare(task, Job(DECOMPRESS, &file), Job(peer, &file));
        }
    }

    /// Times the three `--method`s of building the tree.
    fn methods(&self) {
        println!("whole runs, in ms{:>9}{:>9}{:>9}", "queues", "heap", "scan");
        let commands =
            ["queues", "heap", "scan"].map(|method| format!("{CODES} --method {method}"));
        // Each pair is a number of symbols and how many of the methods to run. `scan` is quadratic,
        // so it is left out at a million symbols.
        for (count, methods) in [(1000, 3), (10_000, 3), (100_000, 3), (1_000_000, 2)] {
            let file = self.write_weight_list(count);
            let jobs = Vec::from_iter(
                commands[..methods]
                    .iter()
                    .map(|command| Job(command, &file)),
            );
            let times = Vec::from_iter(
                median_times(&jobs)
                    .iter()
                    .map(|time| format!("{time:>9.1}")),
            );
            println!("{count:>9} symbols{}", times.concat());
        }
    }

    /// Compares reading text with reading bytes, and times `encode` and `decode` in both modes.
    fn messages(&self) {
        let bits = self.folder.join("bits");
        for megabytes in [10, 100] {
            let text = self.write_text(megabytes);
            let report = |task: &str, file: &Path| {
                let command = format!("huffman {task}");
                let job = Job(&command, file);
                println!(
                    "{megabytes:>3} MB, {task:<32}{:>7.0} ms {:>10}",
                    median_times(&[job])[0],
                    job.peak_memory()
                );
            };
            compare(
                &format!("codes for {megabytes} MB of text"),
                Job("huffman codes --input text", &text),
                Job("huffman codes --input bytes", &text),
            );
            for mode in ["", "--adaptive"] {
                let encode = format!("encode --input text {mode}");
                Job(&format!("huffman {encode}"), &text).run_to_file(&bits);
                report(&encode, &text);
                report(&format!("decode {mode}"), &bits);
            }
        }
    }

    /// Compares `compress` with single-threaded, Huffman-only `pigz` for speed and size, and
    /// `decompress` with libdeflate for speed.
    fn gzip(&self) {
        let (compress, pigz) = ("huffman compress -c", "pigz -H -p1 -n -c");
        let (text, packed) = (self.write_text(200), self.folder.join("packed.gz"));
        compare(
            "compress 200 MB of text",
            Job(compress, &text),
            Job(pigz, &text),
        );
        Job(compress, &text).run_to_file(&packed);
        compare(
            "decompress it",
            Job(DECOMPRESS, &packed),
            Job(GUNZIP, &packed),
        );

        let mixed = self.write(
            "mixed",
            Vec::from_iter(self.samples.iter().flat_map(|path| fs::read(path).unwrap())),
        );
        for file in self.samples.iter().chain([&mixed, &text]) {
            let [ours, theirs] =
                [compress, pigz].map(|command| Job(command, file).run_to_file(&packed));
            let (name, excess_percent) = (
                file.file_name().unwrap().to_string_lossy(),
                100.0 * (ours as f64 / theirs as f64 - 1.0),
            );
            println!("size of {name:<24}{ours:>10} bytes, {excess_percent:+.2}% against pigz -H");
        }
    }
}

impl Drop for Bench {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.folder);
    }
}

fn main() {
    let arguments = Vec::from_iter(std::env::args());
    // Only `cargo bench` passes `--bench`. `cargo test --all-targets` also runs this program, in an
    // unoptimised build, and should not wait for the benchmarks.
    if !arguments.iter().any(|argument| argument == "--bench") {
        return;
    }
    let mut samples = match arguments.windows(2).find(|pair| pair[0] == "--corpus") {
        Some(pair) => Vec::from_iter(
            fs::read_dir(&pair[1])
                .unwrap()
                .map(|entry| entry.unwrap().path()),
        ),
        None => vec![
            Path::new(env!("CARGO_MANIFEST_DIR")).join("README.md"),
            env!("CARGO_BIN_EXE_huffman").into(),
        ],
    };
    samples.sort();
    let bench = Bench {
        folder: Path::new(env!("CARGO_TARGET_TMPDIR")).join("bench"),
        samples,
    };
    fs::create_dir_all(&bench.folder).unwrap();

    let parts = [
        ("letters", Bench::letters as fn(&Bench)),
        ("weights", Bench::weights),
        ("tables", Bench::tables),
        ("methods", Bench::methods),
        ("messages", Bench::messages),
        ("grade", Bench::grade),
        ("submissions", Bench::submissions),
        ("gzip", Bench::gzip),
        ("gunzip", Bench::gunzip),
    ];
    let is_named = |name: &str| arguments.iter().any(|argument| argument == name);
    let runs_all = !parts.iter().any(|(name, _)| is_named(name));
    let is_missing = |peer: &&str| Command::new(peer).arg("-V").output().is_err();
    for (name, part) in parts.iter().filter(|(name, _)| runs_all || is_named(name)) {
        let needs_gzip_peers = name.ends_with("zip");
        if needs_gzip_peers && ["pigz", "libdeflate-gunzip"].iter().any(is_missing) {
            println!("{name}: skipped; its peers are in Debian's pigz and libdeflate-tools");
            continue;
        }
        part(&bench);
        println!();
    }
}
