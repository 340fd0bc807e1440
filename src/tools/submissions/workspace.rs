//! A workspace is the temporary copy of one submission, in which it is built.
//!
//! This file runs tools such as compilers in the workspace, and translates the workspace's paths
//! back to those in the student's own folder, for use in reports.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::env::consts::EXE_SUFFIX;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::sync::Arc;
use std::time::Duration;
use std::{fs, io};

use super::error::{ToolMessage, MAX_BYTES};
use super::toolchains::{is_header, Toolchain};
use crate::tools::lines::lines;
use crate::tools::print::excerpt::message_line;
use crate::tools::quoting::quote_argument;
use crate::tools::system::folders::{files_in, has_archive_name, restore_owner_access};
use crate::tools::system::program::Program;
use crate::tools::system::sandbox::{Access, Sandbox, HOME_FOLDER};
use crate::tools::system::scratch::{ScratchFolder, ScratchSpace};
use crate::tools::system::shell::command_from_words;
use crate::tools::system::supervise::{
    supervise, FinishedRun, Input, Limits, Termination, DEFAULT_MEMORY, EXTRA_OUTPUT_BYTES,
};

/// How many lines of a tool's error message are kept, so that a report stays short.
const MAX_MESSAGE_LINES: usize = 9;
/// The excerpt of a tool's message starts at least this many lines before the end, because a linker
/// explains the problem before the final `error:` line.
const LINKER_LINES: usize = 6;

/// The settings that apply to the build of every submission.
#[derive(Clone, Copy)]
pub struct BuildConfig<'a> {
    /// The temporary folder in which workspaces are created.
    pub scratch: &'a ScratchSpace,
    /// The sandbox for the builds and their programs, unless there is none.
    pub sandbox: Option<&'a Arc<Sandbox>>,
    /// The time limit for one test case. The longer limit for a build tool is derived from it.
    pub time: Duration,
    /// The memory limit for one test case, in bytes.
    pub memory: Option<u64>,
    /// The shell command of `--build`, which replaces the usual build.
    pub build: Option<&'a str>,
    /// The shell command of `--run`, which starts the student's program.
    pub run: Option<&'a str>,
    /// The extra compiler options of a checked build, which builds only C and C++ sources and keeps
    /// their warnings. This is empty for the build that is graded.
    pub checks: &'static str,
}

/// The temporary copy of one submission. Its files are deleted when it is dropped.
pub struct Workspace<'a> {
    /// The settings that all submissions share.
    pub config: BuildConfig<'a>,
    /// The folder that holds the submission's files, and in which tools are run.
    pub root: PathBuf,
    /// The files that were handed in, relative to `root`, with the least deeply nested first.
    pub files: Vec<PathBuf>,
    /// The source that was named on the command line. If there is one, it is the only program.
    pub entry_point: Option<PathBuf>,
    /// The path from the student's own folder to `root`. It is `lab9/src` if that folder contains
    /// only `lab9`, which contains only `src`.
    pub wrapper_folders: PathBuf,
    /// The canonical paths of the files that another source uses, through `#include` or as Rust
    /// modules. It is not an error if such a file does not compile on its own.
    pub included: RefCell<BTreeSet<PathBuf>>,
    /// The limits for each run of a tool.
    pub limits: Limits,
    /// Owns the temporary folder that contains `root` and the side folders.
    folder: ScratchFolder,
}

impl<'a> Workspace<'a> {
    /// Creates an empty workspace.
    pub fn new(config: BuildConfig<'a>) -> io::Result<Self> {
        let folder = config.scratch.create_folder()?;
        // Cargo searches the folders above a project for a Cargo workspace, but stops at
        // `target/package`. This keeps an unrelated `Cargo.toml` from affecting the build.
        let root = folder.join("target").join("package").join("files");
        fs::create_dir_all(&root)?;
        let limits = Limits {
            // Compiling takes far longer than a test case, even if the cases have a short limit.
            time: config.time.saturating_mul(12).max(Duration::from_secs(30)),
            output: EXTRA_OUTPUT_BYTES,
            file_size: MAX_BYTES,
            memory: None,
            data: Some(DEFAULT_MEMORY),
            last_signal: None,
        };
        Ok(Self {
            config,
            root,
            files: Vec::new(),
            entry_point: None,
            wrapper_folders: PathBuf::new(),
            included: RefCell::default(),
            limits,
            folder,
        })
    }

    /// Returns the files that belong to `toolchain`. Files with the stem `main` come first.
    pub fn files_of(&self, toolchain: &Toolchain) -> Vec<PathBuf> {
        let mut files = self.files.clone();
        files.retain(|file| {
            Toolchain::for_file(file).is_some_and(|owner| owner.name == toolchain.name)
        });
        files.sort_by_key(|file| !file.with_extension("").ends_with("main"));
        files
    }

    /// Checks whether the sandbox may be what makes the student's code fail, because a source names
    /// the shared folder `/tmp`. A program may go on without a file there, and print a wrong answer.
    pub fn names_forbidden_folder(&self) -> bool {
        let Some(sandbox) = self.config.sandbox else {
            return false;
        };
        let is_forbidden = |path: &Path| {
            (path.starts_with("/tmp") || path.starts_with("/var/tmp")) && !sandbox.may_read(path)
        };
        let names_folder = |file: &PathBuf| {
            let bytes = fs::read(self.root.join(file)).unwrap_or_default();
            let text = String::from_utf8_lossy(&bytes);
            text.split([' ', '\n', '"', '\'', '=', '>'])
                .map(Path::new)
                .any(is_forbidden)
        };
        let is_code = |file: &&PathBuf| Toolchain::for_file(file).is_some() || is_header(file);
        self.files.iter().filter(is_code).any(names_folder)
    }

    /// Lists the files that are in `root` now. A student's build may have made a folder unreadable
    /// or removed `root` itself. That is undone first, so that it does not look like the machine's
    /// error.
    pub fn current_files(&self) -> io::Result<Vec<PathBuf>> {
        fs::create_dir_all(&self.root)?;
        restore_owner_access(&self.root)?;
        files_in(&self.root)
    }

    /// Runs a tool in `root`, with no input.
    pub fn run(&self, words: &[impl AsRef<OsStr>]) -> io::Result<FinishedRun> {
        self.run_in(Path::new(""), words, || false)
    }

    /// Runs a tool in `folder`, which is relative to `root`, with no input. The tool is killed if
    /// `has_overflowed`, which is polled while it runs, returns true.
    pub fn run_in(
        &self,
        folder: &Path,
        words: &[impl AsRef<OsStr>],
        has_overflowed: impl Fn() -> bool,
    ) -> io::Result<FinishedRun> {
        let temporary = self.config.scratch.create_folder()?;
        let mut command = command_from_words(words, &[]);
        command.current_dir(self.root.join(folder));
        let mut run = supervise(
            command,
            &self.access(),
            Input::Stream(Stdio::null()),
            self.config.scratch,
            &temporary.path,
            self.limits,
            has_overflowed,
        )?;
        run.strip_path_prefix(&self.root);
        run.strip_path_prefix(&temporary.join(HOME_FOLDER));
        Ok(run)
    }

    /// Returns what the tools and the programs of this workspace may touch.
    fn access(&self) -> Access {
        Access::Confined {
            workspace: self.folder.path.clone(),
            sandbox: self.config.sandbox.cloned(),
        }
    }

    /// Creates an empty folder outside `root`, with a number as its name. It lasts as long as the
    /// workspace.
    pub fn create_side_folder(&self) -> io::Result<PathBuf> {
        // This folder is under `target/package` too, where Cargo stops searching for a workspace.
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

    /// Returns `stem` and `ending`, with as many `+` between them as it takes to name nothing in
    /// `root`.
    pub fn unused_path(&self, stem: &Path, ending: &str) -> PathBuf {
        let mut name = OsString::from(stem);
        name.push(ending);
        if self.root.join(&name).symlink_metadata().is_err() {
            return name.into();
        }
        name = stem.into();
        name.push("+");
        self.unused_path(name.as_ref(), ending)
    }

    /// Returns an unused path for the executable of `source`: `lab`, or on Windows `lab.exe`, for
    /// `lab.c`.
    pub fn executable_name(&self, source: &Path) -> PathBuf {
        self.unused_path(&source.with_extension(""), EXE_SUFFIX)
    }

    /// Translates `path`, which is relative to `root`, to the path in the student's own folder. An
    /// archive is assumed to have been made from that folder, so `lab.zip/src/main.c` becomes
    /// `src/main.c`.
    pub fn students_path(&self, path: &Path) -> PathBuf {
        match path
            .ancestors()
            .skip(1)
            .find(|folder| has_archive_name(folder))
        {
            Some(archive) => path.strip_prefix(archive).unwrap_or(path).to_owned(),
            None => self.wrapper_folders.join(path),
        }
    }

    /// Returns [`Self::students_path`] quoted as an argument for a shell command.
    pub fn quoted_students_path(&self, path: &Path) -> String {
        let path = self.students_path(path);
        if path == Path::new("") || path.to_string_lossy().starts_with('-') {
            return quote_argument(Path::new(".").join(path));
        }
        quote_argument(path.components().as_path())
    }

    /// Returns a program of this workspace that is named after `source`. The grader starts it with
    /// `words`, and reports show `command_line`.
    pub fn program(&self, source: &Path, command_line: String, words: Vec<OsString>) -> Program {
        let first_source = self
            .files
            .iter()
            .find(|file| Toolchain::for_file(file).is_some());
        let landmark = self
            .entry_point
            .as_ref()
            .or(first_source)
            .or(self.files.first());
        let path = self.students_path(landmark.map_or(source, |file| file));
        Program {
            top_entry: path
                .iter()
                .next()
                .map(|entry| entry.to_string_lossy().into_owned()),
            name: source.display().to_string(),
            command_line,
            words,
            access: self.access(),
            workspace_root: Some(self.root.clone()),
            ..Program::default()
        }
    }
}

/// Extracts the lines that explain why a tool's `run` failed, starting at its first error. If the
/// tool printed nothing or did not exit normally, a first line says how it ended.
pub fn tool_message(run: &FinishedRun) -> ToolMessage {
    let text = if run.error.is_empty() {
        &run.output
    } else {
        &run.error
    };
    let printed_lines = lines(text).filter(|line| !line.is_empty());
    // Warnings may come first, and are skipped.
    let is_error = |line: &[u8]| {
        line.windows(6)
            .any(|window| window == b"error:" || window == b"error[")
    };
    let first_error = printed_lines.clone().position(is_error).unwrap_or(0);
    let first = first_error.min(printed_lines.clone().count().saturating_sub(LINKER_LINES));
    let mut tool_message: ToolMessage = printed_lines
        .skip(first)
        .take(MAX_MESSAGE_LINES)
        .map(message_line)
        .collect();
    if tool_message.is_empty() || !matches!(run.termination, Termination::Exited(_)) {
        tool_message.insert(0, format!("It {}.", run.termination));
    }
    tool_message
}

/// Puts `./` before a relative `path`, so that a name such as `-x.c` is not taken for an option.
pub fn with_dot_prefix(path: &Path) -> OsString {
    Path::new(".").join(path).into()
}
