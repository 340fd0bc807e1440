//! Runs a toolchain's compiler on one source file.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use super::build::Builder;
use super::toolchains::{is_header, BuildMethod, Toolchain};
use crate::tools::system::folders::file_name;
use crate::tools::system::supervise::Termination;

impl Builder<'_> {
    /// Compiles `source` to `out` in the first dialect that takes it, and returns that dialect.
    /// If none does, the first failure is recorded.
    pub fn compile(
        &mut self,
        toolchain: &Toolchain,
        source: &Path,
        out: &Path,
    ) -> io::Result<Option<String>> {
        let mut dialects = Vec::from_iter(toolchain.dialects.iter().map(|it| it.to_string()));
        if toolchain.method == BuildMethod::Objects {
            dialects.splice(..0, self.own_standard());
        }
        let mut failures = Vec::new();
        for dialect in dialects {
            let run = self.workspace.run(&self.command(
                toolchain,
                &dialect,
                &[source.to_owned()],
                out,
            ))?;
            if run.succeeded() {
                return Ok(Some(dialect));
            }
            let was_stopped = !matches!(run.termination, Termination::Exited(_));
            failures.push(run);
            if was_stopped {
                break;
            }
        }
        self.record_failure(source, &failures[0]);
        Ok(None)
    }

    /// The `-std=` of the submission's Makefile, which is the course's even if that does not build.
    fn own_standard(&self) -> Option<String> {
        let mut files = self.workspace.files.iter();
        let makefile = files.find(|it| file_name(it).to_lowercase().ends_with("makefile"))?;
        let text = fs::read(self.workspace.root.join(makefile)).ok()?;
        let text = String::from_utf8_lossy(&text);
        let start = text.find("-std=")?;
        text[start..].split_whitespace().next().map(str::to_owned)
    }

    /// The words with which `toolchain` makes `out` of `sources`.
    pub fn command(
        &self,
        toolchain: &Toolchain,
        dialect: &str,
        sources: &[PathBuf],
        out: &Path,
    ) -> Vec<OsString> {
        // The folders that hold the sources come first, and those above them.
        let mut folders = Vec::new();
        let has_code = |it: &&PathBuf| Toolchain::of(it).is_some() || is_header(it);
        for file in sources
            .iter()
            .chain(self.workspace.files.iter().filter(has_code))
        {
            for folder in file.ancestors().skip(1).map(local) {
                if !folders.contains(&folder) {
                    folders.push(folder);
                }
            }
        }
        let mut words = vec![toolchain.tool().into()];
        for argument in format!("{dialect} {}", toolchain.arguments).split_whitespace() {
            match argument {
                "SOURCES" => words.extend(sources.iter().map(|it| local(it))),
                "OUT" => words.push(local(out)),
                "FOLDERS" => words.push(env::join_paths(&folders).unwrap_or(".".into())),
                "HEADERS" => {
                    words.extend(folders.iter().flat_map(|it| ["-iquote".into(), it.clone()]))
                }
                _ => words.push(argument.into()),
            }
        }
        words
    }
}

/// `path` after `./`, so that no name passes for an option.
pub fn local(path: &Path) -> OsString {
    Path::new(".").join(path).into()
}
