//! Running programs, and scratch folders for them to run in.

pub mod buggy_student;
pub mod class;

use std::fs;
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::OnceLock;

pub const HUFFMAN: &str = env!("CARGO_BIN_EXE_huffman");
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The handout's example, with its missing D and F put back.
pub const HANDOUT: &str = "AAAAAAACCBBBEEEDFFFFFFFFFFFAAAAAAAAEBEZ\n";
pub const HANDOUT_FREQS: &str = "A 15\nF 11\nE 5\nD 1\nC 2\nB 4\n";
pub const HANDOUT_CODES: &str = "A 0\nB 1111\nC 11101\nD 11100\nE 110\nF 10\n";

/// Cases as courses name them, among files that are none.
pub const COURSE_FILES: [&str; 17] = [
    "01.in",
    "01.out",
    "test2.in",
    "test2.ans",
    "t3",
    "o3",
    "t10",
    "o10",
    "input_4.txt",
    "output_4.txt",
    "input5.in",
    "output5.out",
    "sample.in",
    "sample.out",
    "README",
    "t1.cpp",
    "main.cpp",
];
/// Their names, in order.
pub const COURSE_CASES: [&str; 7] = [
    "sample",
    "01",
    "test2",
    "t3",
    "input_4.txt",
    "input5",
    "t10",
];

/// Whether one of `tools` is not installed, so that the test must be left out. That is said,
/// and with `HUFFMAN_EVERY_TEST` set it is a failure.
pub fn lacks(tools: &[&str]) -> bool {
    let is_missing = |tool: &&&str| {
        run(
            Command::new("sh").args(["-c", &format!("command -v {tool}")]),
            b"",
        )
        .status
            != Some(0)
    };
    let Some(tool) = tools.iter().find(is_missing) else {
        return false;
    };
    assert!(
        std::env::var_os("HUFFMAN_EVERY_TEST").is_none(),
        "{tool} is not installed"
    );
    let test = std::thread::current().name().unwrap_or("a test").to_owned();
    // Not with `eprintln`, which the test runner would hide.
    let _ = std::io::stderr().write_all(format!("\nleft out: {test} needs {tool}\n").as_bytes());
    true
}

/// The compiled `student.c`, which all the tests share.
pub fn student() -> &'static Path {
    static COMPILED: OnceLock<PathBuf> = OnceLock::new();
    COMPILED.get_or_init(|| {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("student");
        // It gets its name when it is whole, since another test process may be running it.
        let compile = format!(
            "cc -w -o student '{ROOT}/testcases/rust/support/student.c' && mv student '{}'",
            path.display()
        );
        Scratch::new().sh(&compile).ok();
        path
    })
}

/// Asserts that a `report` has at most 28 lines of 120 characters, and names its program only
/// at the top and in the command to run it again.
#[track_caller]
pub fn assert_fits_a_screen(report: &str) {
    let lines = Vec::from_iter(report.lines());
    let (name, _) = lines[0].split_once("  ").unwrap();
    let is_narrow = lines.iter().all(|line| line.chars().count() <= 120);
    assert!(
        lines.len() <= 28 && is_narrow && report.matches(name).count() <= 2,
        "{report}"
    );
}

/// What a finished program left behind.
pub struct CommandOutput {
    pub status: Option<i32>,
    pub bytes: Vec<u8>,
    pub out: String,
    pub err: String,
}

impl std::fmt::Debug for CommandOutput {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "status {:?}\n{}\n{}", self.status, self.out, self.err)
    }
}

impl CommandOutput {
    /// The output of a run that must have succeeded without a word on standard error.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!((self.status, &*self.err), (Some(0), ""), "{}", self.out);
        self.out
    }

    /// Its standard error, without the line that names the rows to review.
    pub fn err_but_for_review(&self) -> String {
        let lines = self.err.split_inclusive('\n');
        lines
            .filter(|line| !line.contains(" to review: "))
            .collect()
    }

    /// Asserts status 2, no output, and an error that holds `words`.
    #[track_caller]
    pub fn fails(self, expected: &str) {
        assert_eq!((self.status, &*self.out), (Some(2), ""), "{}", self.err);
        assert!(
            self.err.contains(expected),
            "no {expected:?} in: {}",
            self.err
        );
    }
}

pub fn run(command: &mut Command, input: &[u8]) -> CommandOutput {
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
    CommandOutput {
        status: output.status.code(),
        out: String::from_utf8_lossy(&output.stdout).into_owned(),
        err: String::from_utf8_lossy(&output.stderr).into_owned(),
        bytes: output.stdout,
    }
}

/// Runs `huffman` with the words of `arguments`.
pub fn huffman(arguments: &str, input: impl AsRef<[u8]>) -> CommandOutput {
    run(
        Command::new(HUFFMAN).args(arguments.split_whitespace()),
        input.as_ref(),
    )
}

/// A folder that is removed when dropped.
pub struct Scratch {
    pub path: PathBuf,
}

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
        Self { path }
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    pub fn mode(&self, name: &str) -> u32 {
        fs::metadata(self.path.join(name))
            .unwrap()
            .permissions()
            .mode()
            & 0o777
    }

    fn shell(&self, script: &str) -> Command {
        let binaries = Path::new(HUFFMAN).parent().unwrap().display();
        let path = format!("{binaries}:{ROOT}:{}", std::env::var("PATH").unwrap());
        let mut command = Command::new("sh");
        command
            .args(["-c", script])
            .current_dir(&self.path)
            .env("PATH", path);
        command
    }

    /// Runs a shell script here, with `huffman` and `run_tests.sh` on the path.
    pub fn sh(&self, script: &str) -> CommandOutput {
        run(&mut self.shell(script), b"")
    }

    /// Starts `line`, sends it `signal` once a file matches `pattern`, and gives the signal
    /// that it died of. Its input stays open.
    pub fn interrupt(&self, line: &str, pattern: &str, signal: &str) -> Option<i32> {
        // Tests that were started in the background inherit an ignored SIGINT.
        let restore_sigint = "import os, signal, sys; signal.signal(2, signal.SIG_DFL); \
                       os.execvp('sh', ['sh', '-c', os.environ['LINE']])";
        let mut command = self.shell(&format!("exec python3 -c \"{restore_sigint}\""));
        let mut child = command
            .env("LINE", line)
            .stdin(Stdio::piped())
            .spawn()
            .unwrap();
        let _input = child.stdin.take();
        let wait = format!("for _ in $(seq 3000); do test -e {pattern} && break; sleep 0.01; done");
        self.sh(&format!("{wait}; kill -s {signal} {}", child.id()))
            .ok();
        child.wait().unwrap().signal()
    }

    /// Asserts that the processes whose numbers are in the file `name` have ended.
    #[track_caller]
    pub fn assert_gone(&self, name: &str) {
        let script =
            format!("test -s {name} && for p in $(cat {name}); do ps -o stat= -p $p || :; done");
        let states = self.sh(&script).ok();
        assert!(
            states.lines().all(|state| state.trim().starts_with('Z')),
            "{states}"
        );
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
            .current_dir(&self.path)
            .env("HUFFMAN", HUFFMAN)
            .env("SHELL", "/bin/sh");
        command
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.path);
    }
}
