//! The sandbox in which students' programs and builds run. Start with [`Access`].
//!
//! A confined process can write only to its own folders, can read only those and the system's and
//! the toolchains' files, and has no network. `machine` gathers the paths, and `policy` works out
//! which trees (a folder with all its contents, or one file) are readable. `linux` (with `seccomp`)
//! and `macos` enforce that. `environment` chooses the process's variables, even with no sandbox.

mod environment;
#[cfg(target_os = "linux")]
mod linux;
pub mod machine;
#[cfg(any(test, not(target_os = "linux")))]
mod macos;
mod policy;
#[cfg(target_os = "linux")]
mod seccomp;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;
use std::{fs, io};

use self::environment::replace_environment;
#[cfg(target_os = "linux")]
use self::linux::confine;
use self::machine::PolicyRequest;
#[cfg(not(target_os = "linux"))]
use self::macos::confine;
use super::folders::{remove, remove_unsafe_entries};
use super::scratch::ScratchSpace;

/// The error number with which a process fails to start if it could not enter the sandbox. It is
/// Linux's `ECANCELED`, which starting a program never gives for any other reason.
pub const SETUP_FAILED: i32 = 125;

/// The devices that a confined process may read and write. The terminal is not among them.
const DEVICES: [&str; 4] = ["/dev/null", "/dev/zero", "/dev/random", "/dev/urandom"];

/// The name of a confined process's home and temporary folder, inside the folder of its run.
pub const HOME_FOLDER: &str = "home";

/// A script that succeeds if it can write in its own folder, but can neither read nor write the
/// file `$0`.
const PROOF: &str = r#"echo >own && ! read line <"$0" && ! echo >>"$0""#;

/// A sandbox that has been shown to work on this machine.
pub struct Sandbox {
    /// The trees that every confined process may read.
    readable: Vec<PathBuf>,
}

impl Sandbox {
    /// Sets up the sandbox, and proves it with a process that tries to reach a file outside. An error
    /// means that this machine has no sandbox.
    pub fn new(mut request: PolicyRequest, scratch: &ScratchSpace) -> io::Result<Self> {
        request.secrets.push(scratch.path().to_owned());
        let sandbox = Self {
            readable: request.readable_trees(),
        };
        let (inside, outside) = (scratch.create_folder()?, scratch.create_folder()?);
        let file = outside.join("file");
        fs::write(&file, "text\n")?;
        let mut proof = Command::new("/bin/sh");
        proof
            .args(["-c", PROOF])
            .arg(file)
            .current_dir(&inside.path);
        if sandbox
            .confine(proof, &[&inside.path])?
            .output()?
            .status
            .success()
        {
            Ok(sandbox)
        } else {
            Err(io::Error::other("a test of it failed"))
        }
    }

    /// Checks whether a confined process may read the real path `path`, outside its own folders.
    pub fn may_read(&self, path: &Path) -> bool {
        self.readable.iter().any(|tree| path.starts_with(tree))
    }

    /// Returns `command` in a form that can write only in `own_folders`.
    fn confine(&self, command: Command, own_folders: &[&Path]) -> io::Result<Command> {
        let readable = Vec::from_iter(self.readable.iter().map(PathBuf::as_path));
        confine(
            command,
            &readable,
            &[own_folders, &DEVICES.map(Path::new)].concat(),
        )
    }
}

/// What a child process may touch.
#[derive(Clone, Default)]
pub enum Access {
    /// The user's own command, which runs as it was typed.
    #[default]
    AsTyped,
    /// A student's program, or a tool that works on a student's files.
    Confined {
        /// The folder that holds the student's files and everything built from them.
        workspace: PathBuf,
        /// The sandbox. There is none under `--no-sandbox`, and then only the environment is replaced.
        sandbox: Option<Arc<Sandbox>>,
    },
}

impl Access {
    /// Returns `command` with this access. It may also write in `run_folder`. The standard streams
    /// must be set afterwards.
    pub fn apply(&self, mut command: Command, run_folder: &Path) -> io::Result<Command> {
        let Self::Confined { workspace, sandbox } = self else {
            return Ok(command);
        };
        let home = run_folder.join(HOME_FOLDER);
        fs::create_dir(&home)?;
        replace_environment(&mut command, &home);
        let Some(sandbox) = sandbox else {
            return Ok(command);
        };
        // Cargo would otherwise try the network again and again before it gives up.
        command.env("CARGO_NET_OFFLINE", "true");
        sandbox.confine(command, &[workspace, run_folder])
    }

    /// Removes the links that a finished process has left to files that it may not read. The grader
    /// is not confined, and would follow such a link when it copies or quotes a source.
    pub fn remove_escaping_links(&self) {
        if let Self::Confined {
            workspace,
            sandbox: Some(sandbox),
        } = self
        {
            let is_harmless = |target: &Path| target.is_file() && sandbox.may_read(target);
            match remove_unsafe_entries(workspace, is_harmless) {
                // A file vanishes if a parallel run of the same program deletes it. Any other error
                // may have left a link unchecked, so nothing in the workspace can be trusted.
                Err(cause) if cause.kind() != io::ErrorKind::NotFound => remove(workspace),
                _ => {}
            }
        }
    }
}
