//! What can stand between a submission and a program, and how it is said.

use std::io;

use crate::tools::error::in_words;
use crate::tools::print::statement::Statement;
use crate::tools::spelling::{printable, quote};

/// How much a submission may hold, unpacked.
pub const MOST_BYTES: u64 = 256 << 20;

/// In how many files.
pub const MOST_FILES: u64 = 20_000;

/// How many of its programs are tried, and how many of its manifests and of its archives.
pub const MOST_CANDIDATES: usize = 16;

/// The lines in which a tool said why it failed.
pub type ToolMessage = Vec<String>;

/// Why a submission, or a part of it, gave no program.
pub enum BuildError {
    /// It holds more than a submission may.
    TooLarge,
    /// It filled the scratch disk on its own.
    FillsDisk,
    /// This archive is damaged.
    Unpacking(String, ToolMessage),
    /// This archive needs a password.
    Encrypted(String),
    /// An archive has this member, which would lie outside it.
    PathTraversal(String),
    /// It holds nothing to build. This is the first of its files, if it has any.
    NoSource(Option<String>),
    /// This source, manifest or command does not build.
    BuildFailed(String, ToolMessage),
    /// This manifest or command, or the sources of this language, built no program.
    MadeNothing(String),
    /// Some of it was left untried.
    TooMany,
    /// This machine lacks this tool.
    NotInstalled(&'static str),
    /// On this machine, the sample of this toolchain fails too.
    SampleFails(&'static str, ToolMessage),
    /// This machine failed to read, write or start something.
    Io(io::Error),
}

impl From<io::Error> for BuildError {
    fn from(cause: io::Error) -> Self {
        Self::Io(cause)
    }
}

impl BuildError {
    /// Whether this machine is at fault, and not the submission.
    pub fn is_machines(&self) -> bool {
        matches!(
            self,
            Self::NotInstalled(_) | Self::SampleFails(..) | Self::Io(_)
        )
    }

    /// Whether it is that of a full disk.
    pub fn is_lack_of_space(&self) -> bool {
        const ENOSPC: i32 = 28;
        matches!(self, Self::Io(cause) if cause.raw_os_error() == Some(ENOSPC))
    }

    /// What the tool said of a failed build, or else what a report says.
    pub fn into_tool_message(self) -> ToolMessage {
        match self {
            Self::BuildFailed(_, tool_message) => tool_message,
            _ => self.statement().lines(),
        }
    }

    /// What a report says of it.
    pub fn statement(&self) -> Statement {
        let sentence = match self {
            Self::TooLarge => format!("It holds more than {} MiB or {MOST_FILES} files.", MOST_BYTES >> 20),
            Self::FillsDisk => "It fills the disk that it is built and run on.".to_owned(),
            Self::Unpacking(name, _) => format!("The archive {} cannot be unpacked.", quote(name)),
            Self::Encrypted(name) => format!("The archive {} is encrypted: it needs a password.", quote(name)),
            Self::PathTraversal(member) => format!("An archive has a member that climbs out of it: {}.", quote(member)),
            Self::NoSource(None) => "It holds no source file.".to_owned(),
            Self::NoSource(Some(name)) => format!("It holds no source in a known language, only files such as {}: see --build and --run.", quote(name)),
            Self::BuildFailed(what, _) => format!("{} does not build.", printable(what)),
            Self::MadeNothing(what) => format!("{} made no program: --run can name one.", printable(what)),
            Self::TooMany => "It holds more programs or archives than are tried.".to_owned(),
            Self::NotInstalled(tool) => format!("It needs {tool}, which is not installed here."),
            Self::SampleFails(name, _) => format!("A sample for {name} that is known to be good fails on this machine too."),
            Self::Io(cause) => format!("It could not be copied, built or run here: {}.", in_words(cause)),
        };
        match self {
            Self::Unpacking(_, tool_message)
            | Self::BuildFailed(_, tool_message)
            | Self::SampleFails(_, tool_message) => {
                Statement::new(sentence).with(tool_message.clone())
            }
            _ => Statement::new(sentence),
        }
    }
}
