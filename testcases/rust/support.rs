//! Running programs, and scratch folders for them to run in.

use std::fs;
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

pub const HUFFMAN: &str = env!("CARGO_BIN_EXE_huffman");
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The handout's example, with its missing D and F put back.
pub const HANDOUT: &str = "AAAAAAACCBBBEEEDFFFFFFFFFFFAAAAAAAAEBEZ\n";
pub const HANDOUT_FREQS: &str = "A 15\nF 11\nE 5\nD 1\nC 2\nB 4\n";
pub const HANDOUT_CODES: &str = "A 0\nB 1111\nC 11101\nD 11100\nE 110\nF 10\n";

/// What a finished program left behind.
#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub bytes: Vec<u8>,
    pub out: String,
    pub err: String,
}

impl Run {
    /// The output of a run that must have succeeded without a word on standard error.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!((self.status, &*self.err), (Some(0), ""), "{}", self.out);
        self.out
    }

    /// Asserts status 2, no output, and an error that holds `words`.
    #[track_caller]
    pub fn fails(self, words: &str) {
        assert_eq!((self.status, &*self.out), (Some(2), ""), "{}", self.err);
        assert!(self.err.contains(words), "no {words:?} in: {}", self.err);
    }
}

pub fn run(command: &mut Command, input: &[u8]) -> Run {
    let piped = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The program may stop reading early.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    Run {
        status: output.status.code(),
        out: String::from_utf8_lossy(&output.stdout).into_owned(),
        err: String::from_utf8_lossy(&output.stderr).into_owned(),
        bytes: output.stdout,
    }
}

/// Runs `huffman` with the words of `arguments`.
pub fn huffman(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    run(
        Command::new(HUFFMAN).args(arguments.split_whitespace()),
        input.as_ref(),
    )
}

/// A folder that is removed when dropped.
pub struct Scratch(pub PathBuf);

impl Scratch {
    pub fn new() -> Self {
        static MADE: AtomicUsize = AtomicUsize::new(0);
        let name = format!(
            "{} {}",
            std::process::id(),
            MADE.fetch_add(1, Ordering::Relaxed)
        );
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::write(self.0.join(name), content).unwrap();
        self
    }

    pub fn mode(&self, name: &str) -> u32 {
        fs::metadata(self.0.join(name))
            .unwrap()
            .permissions()
            .mode()
            & 0o777
    }

    /// Runs a shell script here, with `huffman` and `run_tests.sh` on the path.
    pub fn sh(&self, script: &str) -> Run {
        let binaries = Path::new(HUFFMAN).parent().unwrap().display();
        let path = format!("{binaries}:{ROOT}:{}", std::env::var("PATH").unwrap());
        run(
            Command::new("sh")
                .args(["-c", script])
                .current_dir(&self.0)
                .env("PATH", path),
            b"",
        )
    }

    /// A command that runs a line of shell here, on a terminal of its own.
    pub fn terminal(&self, line: &str) -> Command {
        let mut command = Command::new("script");
        if cfg!(target_os = "linux") {
            command.args(["-qec", line, "/dev/null"]);
        } else {
            command.args(["-q", "/dev/null", "sh", "-c", line]);
        }
        command
            .current_dir(&self.0)
            .env("HUFFMAN", HUFFMAN)
            .env("SHELL", "/bin/sh");
        command
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}
