//! Chooses the environment variables of a student's program or build. The grader's other variables
//! may hold secrets, or point a Makefile at the grader's own folders.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The variables that are passed on, because they find or set up a toolchain or a locale. The last
/// line is what programs need on Windows. A name that ends in `_` or `(` stands for any name that
/// starts with it.
const PASSED_ON: &str = "PATH LANG LANGUAGE LC_ TZ \
    CC CXX CFLAGS CXXFLAGS CPPFLAGS LDFLAGS CPATH C_INCLUDE_PATH CPLUS_INCLUDE_PATH LIBRARY_PATH \
    LD_LIBRARY_PATH SDKROOT DEVELOPER_DIR JAVA_HOME CLASSPATH RUSTUP_TOOLCHAIN \
    PYTHONHOME PYTHONPATH PYTHONUTF8 PYTHONIOENCODING PYENV_ ASDF_ CONDA_PREFIX VIRTUAL_ENV \
    SYSTEMROOT SYSTEMDRIVE WINDIR COMSPEC PATHEXT LOCALAPPDATA PROGRAMFILES PROGRAMFILES( INCLUDE LIB";

/// The variables that name a home folder or a temporary folder, on Unix and on Windows.
const OWN_FOLDER_VARIABLES: [&str; 5] = ["HOME", "USERPROFILE", "TMPDIR", "TMP", "TEMP"];

/// Replaces the variables that `command` would inherit. `home` becomes its home folder and its
/// temporary folder, which also gives Cargo a `CARGO_HOME` of its own. The variables that have been
/// set on `command` itself are kept.
pub fn replace_environment(command: &mut Command, home: &Path) {
    let mut variables = Vec::from_iter(env::vars_os().filter(|(name, _)| is_passed_on(name)));
    variables.extend(OWN_FOLDER_VARIABLES.map(|name| (name.into(), home.into())));
    variables.push(("RUSTUP_HOME".into(), rustup_home().into()));
    if let Some(folder) = command.get_current_dir() {
        variables.push(("PWD".into(), folder.into()));
    }
    for (name, value) in command.get_envs() {
        variables.extend(value.map(|value| (name.into(), value.into())));
    }
    command.env_clear().envs(variables);
}

/// Checks whether the variable `name` is in [`PASSED_ON`]. Windows ignores the case of a name.
fn is_passed_on(name: &OsStr) -> bool {
    let name = name.to_string_lossy().to_uppercase();
    PASSED_ON
        .split(' ')
        .any(|listed| name == listed || (listed.ends_with(['_', '(']) && name.starts_with(listed)))
}

/// Returns the grader's home folder, or an empty path if it is not known.
pub fn grader_home() -> PathBuf {
    let variable = if cfg!(windows) { "USERPROFILE" } else { "HOME" };
    env::var_os(variable).unwrap_or_default().into()
}

/// Returns the folder in which rustup keeps the grader's Rust toolchains.
pub fn rustup_home() -> PathBuf {
    env::var_os("RUSTUP_HOME").map_or(grader_home().join(".rustup"), PathBuf::from)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_variables_of_toolchains_and_locales_are_passed_on() {
        for name in ["PATH", "Path", "LC_ALL", "JAVA_HOME", "ProgramFiles(x86)"] {
            assert!(is_passed_on(name.as_ref()), "{name}");
        }
        for name in [
            "CANVAS_TOKEN",
            "CCTV_KEY",
            "PWD",
            "MAKEFLAGS",
            "CARGO_HOME",
            "",
        ] {
            assert!(!is_passed_on(name.as_ref()), "{name}");
        }
    }
}
