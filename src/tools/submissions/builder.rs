//! Runs one toolchain, or the grader's `--build` command, on a submission, and collects the
//! programs and errors. A source that fails does not stop the other sources from being built.
//!
//! A manifest is a Makefile or a `Cargo.toml`. The methods of [`Builder`] for particular languages
//! are in `compile.rs`, `link.rs`, `java.rs` and `python.rs`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::compile::{tool_command, with_dot_prefix};
use super::error::{EnvironmentError, StudentError, MAX_CANDIDATES};
use super::java;
use super::shell::check_command;
use super::student_commands;
use super::toolchains::{BuildMethod, Toolchain};
use super::workspace::{tool_message, Workspace};
use crate::tools::quoting::quote_argument;
use crate::tools::system::files::is_executable;
use crate::tools::system::folders::has_extension;
use crate::tools::system::program::Program;
use crate::tools::system::shell::Shell;
use crate::tools::system::supervise::FinishedRun;

/// The greatest number of sources of one language that are compiled. It exceeds the limit on
/// programs because a program may have several sources.
pub const MAX_SOURCES: usize = 4 * MAX_CANDIDATES;

/// The name that a C compiler gives to an executable when there is no `-o` option.
const DEFAULT_EXECUTABLE: &str = if cfg!(windows) { "a.exe" } else { "a.out" };

/// An executable that was built from sources.
pub struct Executable {
    /// The source file that defines `main`.
    pub source: PathBuf,
    /// The path of the executable, relative to the root of the workspace.
    pub file: PathBuf,
    /// The command with which the student can build it again.
    pub build_command: String,
    /// Whether the same source has already given an executable with another link order.
    pub is_speculative: bool,
}

/// Builds programs in one workspace, and accumulates the errors.
pub struct Builder<'a> {
    /// The temporary copy of the submission.
    pub workspace: &'a Workspace<'a>,
    /// The errors so far, such as one for each source that did not compile.
    pub errors: Vec<StudentError>,
    /// The manifests that have built a program.
    pub productive_manifests: Vec<PathBuf>,
}

impl<'a> Builder<'a> {
    /// Creates a builder with no errors.
    pub fn new(workspace: &'a Workspace) -> Self {
        Self {
            workspace,
            errors: Vec::new(),
            productive_manifests: Vec::new(),
        }
    }

    /// Runs the `--build` command `line`, and returns the programs that it created. If the command
    /// fails or creates none, an error is recorded.
    pub fn build_with_command(&mut self, line: &str) -> Result<Vec<Program>, EnvironmentError> {
        check_command(line, self.workspace.config)?;
        let run = self
            .workspace
            .run(&Shell::of_this_machine().words_for(line))?;
        let programs = self.find_new_programs(&self.workspace.files, line)?;
        if !run.succeeded() {
            self.errors.push(StudentError::BuildFailed(
                "The submission".to_owned(),
                tool_message(&run),
            ));
            return Ok(Vec::new());
        }
        if programs.is_empty() {
            self.errors
                .push(StudentError::NoProgramBuilt("--build".to_owned()));
        }
        Ok(programs)
    }

    /// Builds the files that belong to `toolchain`, of which there must be at least one. If that
    /// gives no program, an error is recorded.
    pub fn build_with_toolchain(&mut self, toolchain: &Toolchain) -> io::Result<Vec<Program>> {
        let mut files = match &self.workspace.entry_point {
            Some(source) => vec![source.clone()],
            None => self.workspace.files_of(toolchain),
        };
        if files.len() > MAX_SOURCES {
            files.truncate(MAX_SOURCES);
            self.errors.push(StudentError::TooMany);
        }
        let errors_before = self.errors.len();
        let programs = match toolchain.method {
            BuildMethod::Manifest => self.build_with_manifests(toolchain, &files)?,
            BuildMethod::Objects => {
                let executables = self.compile_and_link(toolchain, &files)?;
                self.make_programs(executables)
            }
            BuildMethod::Executable => self.build_rust_programs(toolchain, &files)?,
            BuildMethod::Classes => self.build_java_programs(toolchain, &files)?,
            BuildMethod::Script => self.find_python_programs(toolchain, &files)?,
        };
        self.drop_errors_of_included_files();
        if programs.is_empty() && self.errors.len() == errors_before {
            self.errors
                .push(StudentError::NoProgramBuilt(files[0].display().to_string()));
        }
        Ok(programs)
    }

    /// Drops the errors of sources that another source uses through `#include` or as a Rust module.
    /// Such a file is not expected to compile on its own.
    fn drop_errors_of_included_files(&mut self) {
        let included = self.workspace.included.borrow();
        self.errors.retain(|error| match error {
            StudentError::SourceFailed(name, _) => {
                let path = self.workspace.root.join(name).canonicalize();
                !path.is_ok_and(|path| included.contains(&path))
            }
            _ => true,
        });
    }

    /// Records an error for `source` unless the tool's `run` on it succeeded.
    pub fn record_failure(&mut self, source: &Path, run: &FinishedRun) {
        if !run.succeeded() {
            let name = source.display().to_string();
            self.errors
                .push(StudentError::SourceFailed(name, tool_message(run)));
        }
    }

    /// Runs `make` or `cargo` in the folder of each manifest, and returns the new programs. They
    /// count even if the tool then fails, as it may when a Makefile goes on to run the student's
    /// own tests.
    fn build_with_manifests(
        &mut self,
        toolchain: &Toolchain,
        manifests: &[PathBuf],
    ) -> io::Result<Vec<Program>> {
        let mut programs = Vec::new();
        for manifest in manifests.iter().take(MAX_CANDIDATES) {
            let before = self.workspace.current_files()?;
            let words = tool_command(toolchain, "", &[], manifest, &[]);
            let run = self
                .workspace
                .run_in(&manifest.with_file_name(""), &words, || false)?;
            if !run.succeeded() {
                let name = manifest.display().to_string();
                self.errors
                    .push(StudentError::BuildFailed(name, tool_message(&run)));
            }
            let manifest = std::slice::from_ref(manifest);
            let build_command =
                student_commands::command(self.workspace, toolchain, "", manifest, "".as_ref());
            let made = self.find_new_programs(&before, &build_command)?;
            if !made.is_empty() {
                self.productive_manifests.extend_from_slice(manifest);
            }
            programs.extend(made);
        }
        Ok(programs)
    }

    /// Finds the programs that a build created, given the files that existed `before` it.
    ///
    /// These are the new executables nearest to the root, since deeper ones tend to be by-products
    /// such as those in `target/release/deps`. If there are none, they are the new Java classes
    /// that have a `main` method.
    fn find_new_programs(
        &self,
        before: &[PathBuf],
        build_command: &str,
    ) -> io::Result<Vec<Program>> {
        let root = &self.workspace.root;
        let before = BTreeSet::from_iter(before);
        let mut made = self.workspace.current_files()?;
        made.retain(|file| !before.contains(file));
        let mut executables = made.clone();
        let is_shared_library = |file: &Path| has_extension(file, &["so", "dylib"]);
        executables.retain(|file| is_executable(&root.join(file)) && !is_shared_library(file));
        let Some(depth) = executables.first().map(|file| file.iter().count()) else {
            return java::find_programs(self.workspace, &made, build_command);
        };
        executables.retain(|file| file.iter().count() == depth);
        Ok(executables
            .iter()
            .map(|file| self.program(file, file, build_command))
            .collect())
    }

    /// Compiles each of the Rust `sources` as the root of a crate, and returns those that build.
    fn build_rust_programs(
        &mut self,
        toolchain: &Toolchain,
        sources: &[PathBuf],
    ) -> io::Result<Vec<Program>> {
        let mut built = Vec::new();
        for source in sources {
            let out = self.workspace.executable_name(source);
            if let Some(compiled) = self.compile(toolchain, source, &out)? {
                self.workspace
                    .included
                    .borrow_mut()
                    .extend(compiled.included);
                let sources = std::slice::from_ref(source);
                built.push(Executable {
                    source: source.clone(),
                    build_command: student_commands::command(
                        self.workspace,
                        toolchain,
                        &compiled.dialect,
                        sources,
                        &out,
                    ),
                    file: out,
                    is_speculative: false,
                });
            }
        }
        Ok(self.make_programs(built))
    }

    /// Converts `executables` to programs. If all come from the same source, the first also gets
    /// the name [`DEFAULT_EXECUTABLE`], so that `--run ./a.out` works.
    fn make_programs(&self, executables: Vec<Executable>) -> Vec<Program> {
        let root = &self.workspace.root;
        if let Some(first) = executables.first() {
            if executables.iter().all(|other| other.source == first.source) {
                let _ = fs::hard_link(root.join(&first.file), root.join(DEFAULT_EXECUTABLE));
            }
        }
        let program = |built: &Executable| Program {
            is_speculative: built.is_speculative,
            ..self.program(&built.source, &built.file, &built.build_command)
        };
        executables.iter().map(program).collect()
    }

    /// Returns the program that starts `executable`. Reports name it after `source`.
    fn program(&self, source: &Path, executable: &Path, build_command: &str) -> Program {
        let words = vec![self.workspace.root.join(executable).into()];
        let command_line =
            quote_argument(with_dot_prefix(&self.workspace.students_path(executable)));
        let mut program = self.workspace.program(source, command_line, words);
        program.build_command = Some(build_command.to_owned());
        program
    }
}
