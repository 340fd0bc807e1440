//! Runs a toolchain's compiler on one source file.
//!
//! A "dialect" is a compiler option that selects a version of the language, such as `-std=gnu++11`
//! or `--edition=2021`. Students write for different versions, so several dialects are tried in
//! turn.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use super::dependencies;
use crate::tools::submissions::build::builder::Builder;
use crate::tools::submissions::toolchains::{is_header, BuildMethod, Toolchain};
use crate::tools::submissions::workspace::with_dot_prefix;
use crate::tools::system::folders::file_name;
use crate::tools::system::supervise::{FinishedRun, Termination};

/// What is known about a source that compiled.
#[derive(Clone)]
pub struct Compiled {
    /// The dialect in which the source compiled, followed by the options of a checked build.
    pub dialect: String,
    /// The canonical paths of the other files that the compiler read, such as headers.
    pub included: Vec<PathBuf>,
    /// The compiler's warnings, which only a checked build turns on.
    pub warnings: String,
}

/// Compiles `source` to `out` in the first dialect that accepts it. If none does, the error is
/// recorded and the result is `None`.
pub fn compile(
    builder: &mut Builder,
    toolchain: &Toolchain,
    source: &Path,
    out: &Path,
) -> io::Result<Option<Compiled>> {
    let mut dialects = Vec::from_iter(toolchain.dialects.iter().map(|dialect| dialect.to_string()));
    if toolchain.method == BuildMethod::Objects {
        dialects.splice(..0, makefile_standard(builder)?);
    }
    let mut failures = Vec::new();
    let checks = builder.workspace.config.checks;
    for dialect in dialects {
        let dialect = format!("{dialect} {checks}");
        let mut words = tool_command(
            toolchain,
            &dialect,
            &[source.to_owned()],
            out,
            &builder.workspace.files,
        );
        words.retain(|word| checks.is_empty() || word != "-w");
        let run = builder.workspace.run(&words)?;
        let included = dependencies::take_included(&builder.workspace.root, source);
        if run.succeeded() {
            let warnings = run.error_text();
            return Ok(Some(Compiled {
                dialect,
                included,
                warnings,
            }));
        } else if toolchain.method == BuildMethod::Executable {
            // A Rust module never builds alone, so its error would only hide that of `source`.
            builder.workspace.included.borrow_mut().extend(included);
        }
        let was_stopped = !matches!(run.termination, Termination::Exited(_));
        failures.push(run);
        if was_stopped {
            break;
        }
    }
    // Report the first failure that mentions the source. A compiler that rejects an option such
    // as `-std=c++99` never reads the source, so its message would not help the student.
    let name = file_name(source);
    let names_source = |run: &&FinishedRun| run.error_text().contains(&name);
    if let Some(failure) = failures.iter().find(names_source).or(failures.first()) {
        builder.record_failure(source, failure);
    }
    Ok(None)
}

/// Returns the `-std=` option in the submission's Makefile, if there is one. It shows which
/// standard the student wrote for, even when the Makefile itself does not work.
fn makefile_standard(builder: &Builder) -> io::Result<Option<String>> {
    let mut files = builder.workspace.files.iter();
    let Some(makefile) = files.find(|file| file_name(file).to_lowercase().ends_with("makefile"))
    else {
        return Ok(None);
    };
    match fs::read(builder.workspace.root.join(makefile)) {
        Ok(bytes) => Ok(literal_standard(&String::from_utf8_lossy(&bytes))),
        // The student's own build may have removed it.
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(cause) => Err(cause),
    }
}

/// Returns the tool and the arguments with which `toolchain` builds `out` from `sources`, by
/// filling in the placeholders of [`Toolchain::arguments`]. The search path for headers and classes
/// covers every folder that has code among the submission's `files`.
pub fn tool_command(
    toolchain: &Toolchain,
    dialect: &str,
    sources: &[PathBuf],
    out: &Path,
    files: &[PathBuf],
) -> Vec<OsString> {
    // The folders of `sources` and their ancestors are searched first.
    let mut folders = Vec::new();
    let has_code = |file: &&PathBuf| Toolchain::for_file(file).is_some() || is_header(file);
    for file in sources.iter().chain(files.iter().filter(has_code)) {
        for folder in file.ancestors().skip(1).map(with_dot_prefix) {
            if !folders.contains(&folder) {
                folders.push(folder);
            }
        }
    }
    let mut words = vec![toolchain.tool().into()];
    for argument in format!("{dialect} {}", toolchain.arguments).split_whitespace() {
        match argument {
            "SOURCES" => words.extend(sources.iter().map(|source| with_dot_prefix(source))),
            "OUT" => words.push(with_dot_prefix(out)),
            "FOLDERS" => words.push(env::join_paths(&folders).unwrap_or(".".into())),
            "HEADERS" => words.extend(
                folders
                    .iter()
                    .flat_map(|folder| ["-iquote".into(), folder.clone()]),
            ),
            _ => words.push(argument.replace("DEPENDENCIES", dependencies::FILE).into()),
        }
    }
    words
}

/// Returns the first `-std=` option in the text of a `makefile` that has a literal value, such as
/// `-std=c99` but not `-std=$(STD)`. Comments are skipped.
fn literal_standard(makefile: &str) -> Option<String> {
    let is_literal = |c: char| c.is_ascii_alphanumeric() || c == '+' || c == ':';
    for line in makefile.lines() {
        let code = line.split('#').next().unwrap_or_default();
        for rest in code.split("-std=").skip(1) {
            let standard = rest
                .split([' ', '\t', '"', '\'', ';', '\\'])
                .next()
                .unwrap_or_default();
            if !standard.is_empty() && standard.chars().all(is_literal) {
                return Some(format!("-std={standard}"));
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_literal_standard_is_taken_from_a_makefile() {
        for (makefile, expected) in [
            ("FLAGS=-std=c++14 -Wall", Some("-std=c++14")),
            ("# -std=c89\nFLAGS = \"-std=c99\"\r\n", Some("-std=c99")),
            ("FLAGS = -std=$(STD)", None),
            ("FLAGS = -std=c++${YEAR} -std=", None),
        ] {
            assert_eq!(literal_standard(makefile).as_deref(), expected);
        }
    }
}
