//! The errors of unpacking and building a submission, and the size limits that some of them report.
//!
//! The type of an error says who is responsible: a [`StudentError`] may cost marks, and an
//! [`EnvironmentError`] must not. A manifest is a Makefile or a `Cargo.toml`.

use std::io;
use std::sync::Arc;

use crate::tools::error::io_error_message;
use crate::tools::phrasing::{printable, quote};
use crate::tools::print::statement::Statement;
use crate::tools::system::calls::is_disk_full;

/// The largest size of an unpacked submission, in bytes. Real ones are a few kilobytes.
pub const MAX_BYTES: u64 = 256 << 20;

/// The largest number of files in an unpacked submission. Like [`MAX_BYTES`], it guards against an
/// archive that expands enormously.
pub const MAX_FILES: u64 = 20_000;

/// The largest number of programs of one submission that are run. The same limit holds for its
/// manifests and for its archives, so that one student cannot hold up the class.
pub const MAX_CANDIDATES: usize = 16;

/// What to try if a tool fails on this machine although it is installed.
const SANDBOX_HINT: &str =
    "If it needs files that the sandbox hides, name their folder with --allow PATH.";

/// The lines in which a compiler or another tool said why it failed.
pub type ToolMessage = Vec<String>;

/// Why a submission, or a part of it, gave no program.
#[derive(Clone)]
pub enum BuildError {
    /// The submission is at fault, so the student may lose marks.
    Student(StudentError),
    /// The grading machine is at fault, so the student must not lose marks.
    Environment(EnvironmentError),
}

/// Something that is wrong with a submission.
#[derive(Clone)]
pub enum StudentError {
    /// The submission exceeds [`MAX_BYTES`] or [`MAX_FILES`].
    TooLarge,
    /// The submission filled the disk while nothing else was being graded.
    FillsDisk,
    /// The archive with this name is damaged.
    Unpacking(String, ToolMessage),
    /// The archive with this name needs a password.
    Encrypted(String),
    /// An archive has a member with this name, which would be written outside its folder.
    PathTraversal(String),
    /// The submission has nothing to build. The value is the name of its first file, if it has any.
    NoSource(Option<String>),
    /// The source file with this name failed to compile or to link. This is not reported for a
    /// file that is only a part of another source, by `#include` or as a Rust module.
    SourceFailed(String, ToolMessage),
    /// The Makefile, `Cargo.toml` or `--build` command with this name failed.
    BuildFailed(String, ToolMessage),
    /// The manifest with this name needs crates that cannot be downloaded in the sandbox.
    NeedsDownload(String),
    /// The source, manifest or command with this name built, but made no program.
    NoProgramBuilt(String),
    /// The submission has too many programs, sources or archives, or archives that are nested too
    /// deeply, so some of them were not tried.
    TooMany,
}

/// Something that is wrong with the grading machine.
#[derive(Clone)]
pub enum EnvironmentError {
    /// The tool with this name is not installed.
    NotInstalled(&'static str),
    /// The shell cannot find the command with this name, which `--build` or `--run` needs.
    MissingCommand(String, ToolMessage),
    /// The sandbox hides the command with this name, which `--build` or `--run` needs.
    HiddenCommand(String),
    /// The toolchain with this name cannot even build and run its known-good sample program.
    SampleFails(&'static str, ToolMessage),
    /// A file could not be read or written, or a process could not be started.
    Io(Arc<io::Error>),
}

impl From<StudentError> for BuildError {
    fn from(error: StudentError) -> Self {
        Self::Student(error)
    }
}

impl From<EnvironmentError> for BuildError {
    fn from(error: EnvironmentError) -> Self {
        Self::Environment(error)
    }
}

impl From<io::Error> for EnvironmentError {
    fn from(cause: io::Error) -> Self {
        Self::Io(Arc::new(cause))
    }
}

impl From<io::Error> for BuildError {
    fn from(cause: io::Error) -> Self {
        EnvironmentError::from(cause).into()
    }
}

impl BuildError {
    /// Describes the error for a report.
    pub fn statement(&self) -> Statement {
        match self {
            Self::Student(error) => error.statement(),
            Self::Environment(error) => error.statement(),
        }
    }

    /// Returns whether the student's sources or Makefile were tried, and did not yield a program.
    /// Every other error means that some of the student's files were never built or run.
    pub fn is_compile_error(&self) -> bool {
        matches!(
            self,
            Self::Student(
                StudentError::SourceFailed(..)
                    | StudentError::BuildFailed(..)
                    | StudentError::NoProgramBuilt(_)
            )
        )
    }

    /// Returns the tool's own message for a failed build, or else the lines of [`Self::statement`].
    pub fn into_tool_message(self) -> ToolMessage {
        match self {
            Self::Student(
                StudentError::SourceFailed(_, message) | StudentError::BuildFailed(_, message),
            ) => message,
            _ => self.statement().lines(),
        }
    }
}

impl StudentError {
    /// Describes the error for a report. "It" in the text is the submission.
    pub fn statement(&self) -> Statement {
        let sentence = match self {
            Self::TooLarge => format!(
                "It holds more than {} MiB or {MAX_FILES} files.",
                MAX_BYTES >> 20
            ),
            Self::FillsDisk => "It fills the disk that it is built and run on.".to_owned(),
            Self::Unpacking(name, _) => format!("The archive {} cannot be unpacked.", quote(name)),
            Self::Encrypted(name) => format!(
                "The archive {} is encrypted: it needs a password.",
                quote(name)
            ),
            Self::PathTraversal(member) => format!(
                "An archive holds a file whose path leads outside the archive's folder: {}.",
                quote(member)
            ),
            Self::NoSource(None) => "It holds no source file.".to_owned(),
            Self::NoSource(Some(name)) => format!(
                "It holds no source in a known language, only files such as {}.",
                quote(name)
            ),
            Self::SourceFailed(what, _) | Self::BuildFailed(what, _) => {
                format!("{} does not build.", printable(what))
            }
            Self::NeedsDownload(what) => format!(
                "{} needs to download crates, but builds have no network.",
                printable(what)
            ),
            Self::NoProgramBuilt(what) => format!("{} made no program.", printable(what)),
            Self::TooMany => {
                "It holds too many programs or archives, so some of them were not tried.".to_owned()
            }
        };
        match self {
            Self::Unpacking(_, message)
            | Self::SourceFailed(_, message)
            | Self::BuildFailed(_, message) => {
                Statement::new(sentence).with_details(message.clone())
            }
            _ => Statement::new(sentence),
        }
    }
}

impl EnvironmentError {
    /// Checks whether a write failed because the disk was full.
    pub fn is_disk_full(&self) -> bool {
        matches!(self, Self::Io(cause) if is_disk_full(cause))
    }

    /// Describes the error for a report. "It" in the text is the submission.
    pub fn statement(&self) -> Statement {
        match self {
            Self::NotInstalled(tool) => {
                Statement::new(format!("It needs {tool}, which is not installed here."))
            }
            Self::MissingCommand(name, message) => {
                let sentence = format!("The command {} is not installed here.", printable(name));
                Statement::new(sentence).with_details(message.clone())
            }
            Self::HiddenCommand(name) => Statement::new(format!(
                "The sandbox hides the command {}. Name its folder with --allow PATH.",
                printable(name)
            )),
            Self::SampleFails(name, message) => Statement::new(format!(
                "A sample for {name} that is known to be good fails on this machine too."
            ))
            .with_details(message.iter().cloned().chain([SANDBOX_HINT.to_owned()])),
            Self::Io(cause) => Statement::new(format!(
                "It could not be copied, built or run here: {}.",
                io_error_message(cause)
            )),
        }
    }
}
