//! Collects what happens while one submission is built: the errors, and the executables that become
//! programs. A source that fails does not stop the other sources from being built.
//!
//! A manifest is a Makefile or a `Cargo.toml`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::tools::quoting::quote_argument;
use crate::tools::submissions::error::{StudentError, MAX_CANDIDATES};
use crate::tools::submissions::workspace::{tool_message, with_dot_prefix, Workspace};
use crate::tools::system::program::Program;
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
    /// The compiler's warnings on its sources.
    pub warnings: String,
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

    /// Drops the errors of sources that another source uses through `#include` or as a Rust module.
    /// Such a file is not expected to compile on its own.
    pub fn drop_errors_of_included_files(&mut self) {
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

    /// Converts `executables` to programs. If all come from the same source, the first also gets
    /// the name [`DEFAULT_EXECUTABLE`], so that `--run ./a.out` works.
    pub fn make_programs(&self, executables: Vec<Executable>) -> Vec<Program> {
        let root = &self.workspace.root;
        if let Some(first) = executables.first() {
            if executables.iter().all(|other| other.source == first.source) {
                let _ = fs::hard_link(root.join(&first.file), root.join(DEFAULT_EXECUTABLE));
            }
        }
        let program = |built: &Executable| Program {
            is_speculative: built.is_speculative,
            warnings: built.warnings.clone(),
            ..self.program(&built.source, &built.file, &built.build_command)
        };
        executables.iter().map(program).collect()
    }

    /// Returns the program that starts `executable`. Reports name it after `source`.
    pub fn program(&self, source: &Path, executable: &Path, build_command: &str) -> Program {
        let words = vec![self.workspace.root.join(executable).into()];
        let command_line =
            quote_argument(with_dot_prefix(&self.workspace.students_path(executable)));
        let mut program = self.workspace.program(source, command_line, words);
        program.build_command = Some(build_command.to_owned());
        program
    }
}
