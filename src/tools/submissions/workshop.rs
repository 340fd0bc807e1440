//! One submission's scratch copy, and the running of tools on it.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{fs, io};

use crate::tools::error::in_words;
use crate::tools::grade::class::Obstacle;
use crate::tools::grade::runs::{Runner, SPARE_OUTPUT};
use crate::tools::print::excerpt::{lines, message_line};
use crate::tools::system::folders::{is_on_path, remove, walk};
use crate::tools::system::supervise::{signal_name, supervise, Ending, Limits, Run};

/// How much a submission may hold, unpacked.
pub const MOST_BYTES: u64 = 256 << 20;
const MOST_FILES: u64 = 20_000;

/// The result of a step towards a program.
pub type Step<T> = Result<T, Obstacle>;

/// Scratch space that cannot be written is the grader's trouble.
impl From<io::Error> for Obstacle {
    fn from(cause: io::Error) -> Self {
        Self::Graders(format!(
            "It could not be copied or built here: {}.\n",
            in_words(&cause)
        ))
    }
}

/// How many files there are, and how large.
#[derive(Default)]
pub struct Size(u64, u64);

impl Size {
    /// Counts `file`, and says whether a submission may hold all so far.
    pub fn admits(&mut self, file: &fs::Metadata) -> bool {
        *self = Self(
            self.0 + 1,
            self.1 + if file.is_file() { file.len() } else { 0 },
        );
        self.0 <= MOST_FILES && self.1 <= MOST_BYTES
    }
}

/// The obstacle of a submission that holds more.
pub fn too_large() -> Obstacle {
    Obstacle::Students(format!(
        "It holds more than {} MiB or {MOST_FILES} files.\n",
        MOST_BYTES >> 20
    ))
}

/// The first of `names` that is a command here.
pub fn tool<'n>(names: &[&'n str]) -> Step<&'n str> {
    let missing = || {
        Obstacle::Graders(format!(
            "It needs {}, which is not installed here.\n",
            names[0]
        ))
    };
    names
        .iter()
        .copied()
        .find(|name| is_on_path(name))
        .ok_or_else(missing)
}

/// Where one submission is worked on.
pub struct Workshop<'a> {
    /// Has the scratch space and the limits.
    pub runner: &'a Runner,
    /// The folder of its files, in which tools run.
    pub home: PathBuf,
}

impl<'a> Workshop<'a> {
    /// An empty one.
    pub fn new(runner: &'a Runner) -> Step<Self> {
        let home = runner.folder()?.canonicalize()?.join("files");
        fs::create_dir(&home)?;
        Ok(Self { runner, home })
    }

    /// Whether its files are more than a submission may hold.
    pub fn is_overfull(&self) -> bool {
        let (mut size, mut is_overfull) = (Size::default(), false);
        let _ = walk(&self.home, |_, file| {
            is_overfull |= !size.admits(file);
            Ok(())
        });
        is_overfull
    }

    /// Runs a tool here, with no input. While it `is_unpacking`, the files are held to their limit.
    pub fn run(&self, words: &[impl AsRef<OsStr>], is_unpacking: bool) -> Step<Run> {
        let folder = self.runner.folder()?;
        let mut command = Command::new(&words[0]);
        command
            .args(&words[1..])
            .current_dir(&self.home)
            .stdin(Stdio::null());
        command
            .env("TMPDIR", &folder)
            .env_remove("MAKEFLAGS")
            .env_remove("CARGO_TARGET_DIR");
        let limits = Limits {
            time: self
                .runner
                .time
                .saturating_mul(12)
                .max(Duration::from_secs(30)),
            output: SPARE_OUTPUT,
            file_size: MOST_BYTES,
            memory: None,
        };
        let run = supervise(command, &folder, limits, || {
            is_unpacking && self.is_overfull()
        })?;
        // A tool that fails on a full disk has found no fault of the student's.
        let has_room = fs::write(
            folder.join("room"),
            vec![0; if succeeded(&run) { 0 } else { 1 << 20 }],
        );
        remove(&folder);
        has_room?;
        Ok(run)
    }

    /// In whole lines, how `run` failed: its first errors, without the paths of this machine.
    pub fn complaint(&self, run: &Run) -> String {
        let said = lines(&run.error)
            .chain(lines(&run.output))
            .filter(|line| !line.is_empty());
        // Warnings may come first, and are not what stopped it.
        let is_error = |line: &[u8]| line.windows(6).any(|it| it == b"error:" || it == b"error[");
        let first = said.clone().position(is_error).unwrap_or(0);
        let show = |line| message_line(line, Some(&self.home));
        let ending = match &run.ending {
            Ending::Exited(_) => String::new(),
            Ending::Signalled(signal) => format!("  It died of {}.\n", signal_name(*signal)),
            Ending::TimedOut(limit) => {
                format!("  It was still running after {} s.\n", limit.as_secs())
            }
            Ending::Flooded => "  It was stopped for printing too much.\n".to_owned(),
            Ending::NotStarted(cause) => format!("  {}.\n", in_words(cause)),
        };
        ending + &said.skip(first).take(12).map(show).collect::<String>()
    }
}

/// Whether a tool ended with status 0.
pub fn succeeded(run: &Run) -> bool {
    matches!(run.ending, Ending::Exited(0))
}
