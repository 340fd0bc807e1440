//! Gathers the paths of the sandbox's [`Policy`] on this machine: the system's folders, the
//! toolchains, and the grader's own folders.

use std::env;
use std::path::{Path, PathBuf};

use super::environment::{grader_home, rustup_home};
use super::policy::Policy;
use crate::tools::system::files::real_path;
use crate::tools::system::folders::{entries, find_on_path, future_real_path};

/// The folders that hold the system's programs, libraries and settings. The second line is for
/// macOS, whose compilers are in Xcode.
const SYSTEM_FOLDERS: &str =
    "/bin /sbin /lib /lib32 /lib64 /usr /etc /opt /proc /sys /nix/store /snap \
    /System/Library /System/Cryptexes /Library /Applications /private/var/db /private/var/select";

/// What the caller adds to the policy of the machine. The paths may be relative, or missing.
pub struct PolicyRequest {
    /// The names of the commands that students' builds use, such as `g++`.
    pub tools: Vec<&'static str>,
    /// The paths of `--allow`.
    pub allowed: Vec<PathBuf>,
    /// The paths that no student may read, such as the cases and the submissions.
    pub secrets: Vec<PathBuf>,
}

impl PolicyRequest {
    /// Returns the trees that a program in the sandbox may read.
    pub fn readable_trees(self) -> Vec<PathBuf> {
        let home = grader_home();
        let allowed = real_paths(self.allowed);

        let mut readable = Vec::from_iter(SYSTEM_FOLDERS.split(' ').map(PathBuf::from));
        let search_path = env::var_os("PATH").unwrap_or_default();
        readable.extend(env::split_paths(&search_path).filter(|folder| folder.is_absolute()));
        readable.push(rustup_home());
        for tool in self.tools.into_iter().filter_map(find_on_path) {
            // A virtual environment's `python3` is a link to the real one, and needs the files of both.
            readable.extend(installation_of(&tool));
            readable.extend(real_path(&tool).ok().as_deref().and_then(installation_of));
        }

        let cargo_home = env::var_os("CARGO_HOME").map_or(home.join(".cargo"), PathBuf::from);
        let local = home.join(".local");
        let mut hidden = real_paths(vec![home, local, ".".into(), env::temp_dir()]);
        // `--allow .` opens the current folder, apart from the secrets in it. A readable path that
        // is longer than a hidden one still wins, as `~/.cargo/bin` on the `PATH` does.
        hidden.retain(|folder| !allowed.contains(folder));
        let mut secrets = self.secrets;
        secrets.push(cargo_home);
        secrets.extend(env::current_exe());
        hidden.extend(secrets.iter().map(|path| future_real_path(path)));

        let readable = [real_paths(readable), allowed].concat();
        Policy { readable, hidden }.readable_trees(|folder| {
            let mut paths = entries(folder).unwrap_or_default();
            paths.retain(|path| !path.is_symlink());
            paths
        })
    }
}

/// Returns the installation that `executable` belongs to, such as `~/.pyenv` for
/// `~/.pyenv/shims/python3`. A folder without libraries is not one, and may hold anything.
fn installation_of(executable: &Path) -> Option<PathBuf> {
    let folder = executable.parent()?.parent()?;
    let has_libraries = folder.join("lib").is_dir() || folder.join("libexec").is_dir();
    // `/bin/sh` does not make the whole disk an installation.
    (has_libraries && folder.parent().is_some()).then(|| folder.to_owned())
}

/// Resolves each of `paths`, and leaves out those that do not exist.
fn real_paths(paths: Vec<PathBuf>) -> Vec<PathBuf> {
    paths.iter().flat_map(|path| real_path(path)).collect()
}
