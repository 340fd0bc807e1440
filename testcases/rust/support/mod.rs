//! Helpers shared by the integration tests.
//!
//! A test passes a command line and its input to [`huffman`], or writes files into a [`Scratch`]
//! folder and runs a shell script there. Either way it gets a [`CommandOutput`] to make assertions
//! about. Read this file first. The other files here provide things for `huffman grade` to grade:
//!
//! - `student.c` is a solution of the lab with bugs that can be switched on.
//! - `buggy_student.rs` grades that solution and checks the report.
//! - `solutions/` has a right solution in each language, for tests to change.
//! - `class.rs` sets up a folder of submissions.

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

/// The path of the program under test.
pub const HUFFMAN: &str = env!("CARGO_BIN_EXE_huffman");
/// The project's top folder.
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The example input from the lab's handout, with the D and the F that its printed form lacks.
pub const HANDOUT: &str = "AAAAAAACCBBBEEEDFFFFFFFFFFFAAAAAAAAEBEZ\n";
/// The frequencies for [`HANDOUT`], in the order of the tree's leaves.
pub const HANDOUT_FREQS: &str = "A 15\nF 11\nE 5\nD 1\nC 2\nB 4\n";
/// The codes for [`HANDOUT`].
pub const HANDOUT_CODES: &str = "A 0\nB 1111\nC 11101\nD 11100\nE 110\nF 10\n";

/// Input and output files in the naming schemes that various courses use for their test cases. The
/// last three files belong to no case.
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
/// The names of the cases in [`COURSE_FILES`], in the order in which they are run.
pub const COURSE_CASES: [&str; 7] = [
    "sample",
    "01",
    "test2",
    "t3",
    "input_4.txt",
    "input5",
    "t10",
];

/// Checks whether any of `tools` is not installed, in which case the caller should skip its test.
///
/// Prints a notice about the skipped test, or panics if `HUFFMAN_EVERY_TEST` is set.
pub fn any_tool_missing(tools: &[&str]) -> bool {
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
    // The test runner would capture and hide the output of `eprintln!`.
    let _ = std::io::stderr().write_all(format!("\nleft out: {test} needs {tool}\n").as_bytes());
    true
}

/// Returns the words that make a shell command obey file permissions, which root would otherwise
/// override. Returns `None` if that is not possible, in which case the caller should skip its test.
pub fn obeying_permissions() -> Option<&'static str> {
    if run(Command::new("id").arg("-u"), b"").out != "0\n" {
        return Some("");
    }
    let prefix = "setpriv --inh-caps=-all --bounding-set=-dac_override,-dac_read_search";
    (!any_tool_missing(&["setpriv"])).then_some(prefix)
}

/// Returns a folder on the `PATH` of [`Scratch::sh`], which holds the programs that sample students
/// call. The sandbox hides `huffman` itself from them, so the folder has it under the name `solver`.
fn helper_folder() -> &'static Path {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    FOLDER.get_or_init(|| {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("bin");
        fs::create_dir_all(&folder).unwrap();
        // Link and then rename, because another test process may be running the file.
        let draft = folder.join(std::process::id().to_string());
        fs::hard_link(HUFFMAN, &draft).unwrap();
        fs::rename(&draft, folder.join("solver")).unwrap();
        // Renaming does nothing if both names are links to the same file.
        let _ = fs::remove_file(draft);
        folder
    })
}

/// Returns the path of the compiled `student.c`, which is compiled on the first call.
pub fn compiled_student() -> &'static Path {
    static COMPILED: OnceLock<PathBuf> = OnceLock::new();
    COMPILED.get_or_init(|| {
        let path = helper_folder().join("student");
        // Compile elsewhere and then rename, because another test process may be running the file.
        // The tests start the program many thousands of times, which is quicker if it is linked
        // statically. Not every system can do that.
        let cc = format!("cc -w -o student '{ROOT}/testcases/rust/support/student.c'");
        let compile = format!(
            "{{ {cc} -static 2>/dev/null || {cc}; }} && mv student '{}'",
            path.display()
        );
        Scratch::new().sh(&compile).assert_ok();
        path
    })
}

/// Asserts that a `grade` report fits on a screen: it has at most 31 lines of 120 characters, and
/// names the program at most twice (at the top, and in the command to run it again).
#[track_caller]
pub fn assert_fits_a_screen(report: &str) {
    let lines = Vec::from_iter(report.lines());
    let (name, _) = lines[0].split_once("  ").unwrap();
    // A command may be wider, and so may the summary of a review, because each stays on one line.
    let is_narrow = lines.iter().all(|line| {
        line.chars().count() <= 120 || line.contains("printf '") || line.contains("  review: ")
    });
    assert!(
        lines.len() <= 31 && is_narrow && report.matches(name).count() <= 2,
        "{report}"
    );
}

/// The exit status and output of a finished command.
pub struct CommandOutput {
    /// The exit status, or `None` if a signal killed the command.
    pub status: Option<i32>,
    /// Standard output, exactly as it was written.
    pub out_bytes: Vec<u8>,
    /// Standard output, with invalid UTF-8 replaced.
    pub out: String,
    /// Standard error, with invalid UTF-8 replaced.
    pub err: String,
}

impl std::fmt::Debug for CommandOutput {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "status {:?}\n{}\n{}", self.status, self.out, self.err)
    }
}

impl CommandOutput {
    /// Asserts exit status 0 and an empty standard error, and returns the standard output.
    #[track_caller]
    pub fn assert_ok(self) -> String {
        assert_eq!((self.status, &*self.err), (Some(0), ""), "{}", self.out);
        self.out
    }

    /// Returns how many rows `grade` lists for review. Asserts that standard error says nothing else.
    #[track_caller]
    pub fn rows_to_review(&self) -> usize {
        if self.err.is_empty() {
            return 0;
        }
        assert!(
            self.err.lines().count() == 1 && self.err.contains("review"),
            "{self:?}"
        );
        self.err.split(' ').nth(1).unwrap().parse().unwrap()
    }

    /// Asserts exit status 2, an empty standard output, and an error that contains `expected`.
    #[track_caller]
    pub fn assert_fails(self, expected: &str) {
        assert_eq!((self.status, &*self.out), (Some(2), ""), "{}", self.err);
        assert!(
            self.err.contains(expected),
            "no {expected:?} in: {}",
            self.err
        );
    }
}

/// Runs `command` with `input` as its standard input, and captures its output.
pub fn run(command: &mut Command, input: &[u8]) -> CommandOutput {
    let piped = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // Write from another thread, so that full pipes cannot cause a deadlock. A write error is
        // ignored because the program may stop reading early.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    CommandOutput {
        status: output.status.code(),
        out: String::from_utf8_lossy(&output.stdout).into_owned(),
        err: String::from_utf8_lossy(&output.stderr).into_owned(),
        out_bytes: output.stdout,
    }
}

/// Runs `huffman` with `input` as its standard input. `arguments` is split at white space, with no
/// quoting; use [`Scratch::sh`] if quoting is needed.
pub fn huffman(arguments: &str, input: impl AsRef<[u8]>) -> CommandOutput {
    run(
        Command::new(HUFFMAN).args(arguments.split_whitespace()),
        input.as_ref(),
    )
}

/// A temporary folder that is removed when this value is dropped.
pub struct Scratch {
    pub path: PathBuf,
}

impl Scratch {
    /// Creates an empty folder. Its name contains a space, which exposes quoting bugs.
    pub fn new() -> Self {
        static NEXT_ID: AtomicUsize = AtomicUsize::new(0);
        let name = format!(
            "{} {}",
            std::process::id(),
            NEXT_ID.fetch_add(1, Ordering::Relaxed)
        );
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::create_dir_all(&path).unwrap();
        Self { path }
    }

    /// Writes the file `name`, and creates its parent folders if necessary.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    /// Returns the permission bits of the file `name`.
    pub fn permissions(&self, name: &str) -> u32 {
        fs::metadata(self.path.join(name))
            .unwrap()
            .permissions()
            .mode()
            & 0o777
    }

    /// Builds the command that [`Self::sh`] runs.
    fn shell_command(&self, script: &str) -> Command {
        let binaries = Path::new(HUFFMAN).parent().unwrap().display();
        let helpers = helper_folder().display();
        let path = format!(
            "{binaries}:{helpers}:{ROOT}:{}",
            std::env::var("PATH").unwrap()
        );
        let mut command = Command::new("sh");
        command
            .args(["-c", script])
            .current_dir(&self.path)
            .env("PATH", path);
        command
    }

    /// Runs a shell script in this folder, with `huffman` and `run_tests.sh` on the `PATH`.
    pub fn sh(&self, script: &str) -> CommandOutput {
        run(&mut self.shell_command(script), b"")
    }

    /// Starts the shell command `line`, and sends it `signal` (such as `INT`) once a file matches
    /// the glob `pattern`, or after about 30 seconds. Returns the number of the signal that killed
    /// it.
    ///
    /// The command's standard input stays open, so a command that reads it keeps waiting.
    pub fn interrupt(&self, line: &str, pattern: &str, signal: &str) -> Option<i32> {
        // Tests that were started in the background inherit an ignored SIGINT. A shell cannot undo
        // that, so Python restores the default action first.
        let restore_sigint = "import os, signal, sys; signal.signal(2, signal.SIG_DFL); \
                       os.execvp('sh', ['sh', '-c', os.environ['LINE']])";
        let mut command = self.shell_command(&format!("exec python3 -c \"{restore_sigint}\""));
        let mut child = command
            .env("LINE", line)
            .stdin(Stdio::piped())
            .spawn()
            .unwrap();
        let _input = child.stdin.take();
        let wait = format!("for _ in $(seq 3000); do test -e {pattern} && break; sleep 0.01; done");
        self.sh(&format!("{wait}; kill -s {signal} {}", child.id()))
            .assert_ok();
        child.wait().unwrap().signal()
    }

    /// Asserts that the processes whose IDs are in the file `name` have ended. A zombie (state `Z`)
    /// counts as ended.
    #[track_caller]
    pub fn assert_processes_ended(&self, name: &str) {
        let script =
            format!("test -s {name} && for p in $(cat {name}); do ps -o stat= -p $p || :; done");
        let states = self.sh(&script).assert_ok();
        assert!(
            states.lines().all(|state| state.trim().starts_with('Z')),
            "{states}"
        );
    }

    /// Builds a command that runs the shell command `line` in this folder on a pseudo-terminal.
    /// `line` can refer to the program as `$HUFFMAN`.
    pub fn terminal_command(&self, line: &str) -> Command {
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
