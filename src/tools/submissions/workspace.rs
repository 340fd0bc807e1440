//! One submission's scratch copy, and the running of tools on it.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::env::consts::EXE_SUFFIX;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::Duration;
use std::{fs, io};

use super::error::{ToolMessage, MOST_BYTES};
use super::toolchains::Toolchain;
use crate::tools::print::excerpt::{lines, message_line};
use crate::tools::quoting::shell_word;
use crate::tools::system::folders::{files_in, has_archive_name, unlock};
use crate::tools::system::program::Program;
use crate::tools::system::scratch::{ScratchFolder, ScratchSpace};
use crate::tools::system::shell::command_of;
use crate::tools::system::supervise::{supervise, FinishedRun, Limits, Termination, SPARE_OUTPUT};

/// How much memory each process of a build may write to.
const BUILD_MEMORY: u64 = 1536 << 20;

/// How many lines of a tool's complaint are kept.
const COMPLAINT_LINES: usize = 9;
/// How many of its last lines are never skipped: a linker's own words come before the `error:`.
const LINKER_LINES: usize = 6;

/// How every submission is built.
#[derive(Clone, Copy)]
pub struct BuildConfig<'a> {
    /// Where.
    pub scratch: &'a ScratchSpace,
    /// The time for one run of a case. A tool gets more.
    pub time: Duration,
    /// The memory for it, in bytes.
    pub memory: Option<u64>,
    /// `--build`: a line for `sh`, in the submission's folder.
    pub build: Option<&'a str>,
    /// `--run`: likewise.
    pub run: Option<&'a str>,
}

/// Where one submission is worked on. Its files go when this is dropped.
pub struct Workspace<'a> {
    /// The scratch space and the limits.
    pub config: BuildConfig<'a>,
    /// The folder of its files.
    pub root: PathBuf,
    /// The files that were handed in, as paths from there, the shallowest first.
    pub files: Vec<PathBuf>,
    /// The source that was named on the command line. If there is one, it is the only program.
    pub entry_point: Option<PathBuf>,
    /// The path from the student's own folder to `root`, which skips folders that only wrap it.
    pub wrappers: PathBuf,
    /// The canonical paths of the files that have turned out to be parts of another source, by
    /// `#include` or as Rust modules. It is no error that such a file does not build alone.
    pub included: RefCell<BTreeSet<PathBuf>>,
    /// The limits of each tool.
    pub limits: Limits,
    folder: ScratchFolder,
}

impl<'a> Workspace<'a> {
    /// An empty one.
    pub fn new(config: BuildConfig<'a>) -> io::Result<Self> {
        let folder = config.scratch.folder()?;
        // Cargo looks for a workspace in the folders above a project, but not above these two.
        let root = folder.join("target").join("package").join("files");
        fs::create_dir_all(&root)?;
        let limits = Limits {
            time: config.time.saturating_mul(12).max(Duration::from_secs(30)),
            output: SPARE_OUTPUT,
            file_size: MOST_BYTES,
            memory: None,
            data: Some(BUILD_MEMORY),
        };
        Ok(Self {
            config,
            root,
            files: Vec::new(),
            entry_point: None,
            wrappers: PathBuf::new(),
            included: RefCell::default(),
            limits,
            folder,
        })
    }

    /// Its files for `toolchain`. Any that is called `main` comes first.
    pub fn files_of(&self, toolchain: &Toolchain) -> Vec<PathBuf> {
        let mut files = self.files.clone();
        files.retain(|file| Toolchain::of(file).is_some_and(|it| it.name == toolchain.name));
        files.sort_by_key(|file| !file.with_extension("").ends_with("main"));
        files
    }

    /// The files that are in `root` now. A student's build may have locked a folder or removed
    /// `root` itself. That is undone first, so that it does not look like a fault of the machine.
    pub fn current_files(&self) -> io::Result<Vec<PathBuf>> {
        fs::create_dir_all(&self.root)?;
        unlock(&self.root)?;
        files_in(&self.root)
    }

    /// Runs a tool in `root`, with no input.
    pub fn run(&self, words: &[impl AsRef<OsStr>]) -> io::Result<FinishedRun> {
        self.run_in(Path::new(""), words, || false)
    }

    /// The same in a `folder` below that, and only until it `has_overflowed` something.
    pub fn run_in(
        &self,
        folder: &Path,
        words: &[impl AsRef<OsStr>],
        has_overflowed: impl Fn() -> bool,
    ) -> io::Result<FinishedRun> {
        let temporary = self.config.scratch.folder()?;
        let mut command = command_of(words, &[]);
        command
            .current_dir(self.root.join(folder))
            .stdin(Stdio::null())
            .envs(["TMPDIR", "TMP", "TEMP"].map(|name| (name, &temporary.path)))
            .env_remove("MAKEFLAGS")
            .env_remove("CARGO_TARGET_DIR");
        let mut run = supervise(
            command,
            &[],
            self.config.scratch,
            &temporary.path,
            self.limits,
            has_overflowed,
        )?;
        run.hide(&self.root);
        run.hide(&temporary.path);
        Ok(run)
    }

    /// Makes an empty folder with a plain name outside `root`. It lasts as long as the workspace.
    pub fn side_folder(&self) -> io::Result<PathBuf> {
        // It is beside the first `root`, so that Cargo stops its search there too.
        let mut number = 0;
        loop {
            let path = self
                .folder
                .join("target")
                .join("package")
                .join(number.to_string());
            match fs::create_dir(&path) {
                Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => number += 1,
                result => return result.and(Ok(path)),
            }
        }
    }

    /// `path`, or if `root` has something there, a path like it that is free.
    pub fn free_name(&self, path: &Path) -> PathBuf {
        let mut name = OsString::from(path);
        while self.root.join(&name).symlink_metadata().is_ok() {
            name.push("+");
        }
        name.into()
    }

    /// A free path for the executable of `source`: `lab`, or on Windows `lab.exe`, for `lab.c`.
    pub fn executable_name(&self, source: &Path) -> PathBuf {
        let mut stem = OsString::from(source.with_extension(""));
        loop {
            let mut name = stem.clone();
            name.push(EXE_SUFFIX);
            if self.root.join(&name).symlink_metadata().is_err() {
                return name.into();
            }
            stem.push("+");
        }
    }

    /// Where the file at `path` from the root is for the student. An archive was made from the
    /// student's folder, so `lab.zip/src/main.c` here is `src/main.c` there.
    pub fn students_path(&self, path: &Path) -> PathBuf {
        match path
            .ancestors()
            .skip(1)
            .find(|folder| has_archive_name(folder))
        {
            Some(archive) => path.strip_prefix(archive).unwrap_or(path).to_owned(),
            None => self.wrappers.join(path),
        }
    }

    /// [`Self::students_path`] as an argument in a shell command.
    pub fn students_word(&self, path: &Path) -> String {
        let path = self.students_path(path);
        if path == Path::new("") || path.to_string_lossy().starts_with('-') {
            return shell_word(Path::new(".").join(path));
        }
        shell_word(path.components().as_path())
    }

    /// The program that was built here from the file `source`.
    pub fn program(&self, source: &Path, command_line: String, words: Vec<OsString>) -> Program {
        Program {
            name: source.display().to_string(),
            command_line,
            words,
            workspace_root: Some(self.root.clone()),
            ..Program::default()
        }
    }
}

/// How a tool's `run` failed: its first errors, and its ending if that was no plain exit.
pub fn tool_message(run: &FinishedRun) -> ToolMessage {
    let text = if run.error.is_empty() {
        &run.output
    } else {
        &run.error
    };
    let said = lines(text).filter(|line| !line.is_empty());
    // Warnings may come first, and are skipped.
    let is_error = |line: &[u8]| line.windows(6).any(|it| it == b"error:" || it == b"error[");
    let first_error = said.clone().position(is_error).unwrap_or(0);
    let first = first_error.min(said.clone().count().saturating_sub(LINKER_LINES));
    let mut tool_message: ToolMessage = said
        .skip(first)
        .take(COMPLAINT_LINES)
        .map(message_line)
        .collect();
    if tool_message.is_empty() || !matches!(run.termination, Termination::Exited(_)) {
        tool_message.insert(0, format!("It {}.", run.termination));
    }
    tool_message
}
