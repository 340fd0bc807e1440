//! Building by one plan. A source that fails does not sink its neighbours.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use super::error::{BuildError, EnvironmentError, StudentError, MOST_CANDIDATES};
use super::java;
use super::toolchains::{BuildMethod, Toolchain};
use super::workspace::{tool_message, Workspace};
use crate::tools::print::excerpt::lines;
use crate::tools::spelling::shell_word;
use crate::tools::system::files::is_executable;
use crate::tools::system::folders::{copy_contents, file_name, files_in, has_ending};
use crate::tools::system::program::Program;
use crate::tools::system::supervise::{Run, Termination};

/// How many sources of one language are compiled.
const MOST_SOURCES: usize = 4 * MOST_CANDIDATES;

/// The status with which a shell says that it found no such command.
const NOT_FOUND: i32 = 127;

/// Builds in one workshop.
pub struct Builder<'a> {
    workspace: &'a Workspace<'a>,
    /// What has given no program so far.
    pub errors: Vec<StudentError>,
}

impl<'a> Builder<'a> {
    /// A builder that has met no obstacle.
    pub fn new(workspace: &'a Workspace) -> Self {
        Self {
            workspace,
            errors: Vec::new(),
        }
    }

    /// The programs that the `line` of `--build` makes.
    pub fn by_command(&mut self, line: &str) -> Result<Vec<Program>, BuildError> {
        let run = self.workspace.run(&["sh", "-c", line])?;
        // A missing `./build.sh` is the student's fault.
        if matches!(run.termination, Termination::Exited(NOT_FOUND)) && !line.contains("./") {
            return Err(EnvironmentError::NotInstalled("a command of --build").into());
        } else if !run.succeeded() {
            return Err(StudentError::BuildFailed("It".to_owned(), tool_message(&run)).into());
        }
        let programs = self.made_since(&self.workspace.files)?;
        if programs.is_empty() {
            self.errors
                .push(StudentError::MadeNothing("--build".to_owned()));
        }
        Ok(programs)
    }

    /// The programs that `toolchain` makes of its files. With none, there is an obstacle.
    pub fn by_toolchain(&mut self, toolchain: &Toolchain) -> io::Result<Vec<Program>> {
        let mut files = self.workspace.files_of(toolchain);
        if files.len() > MOST_SOURCES {
            files.truncate(MOST_SOURCES);
            self.errors.push(StudentError::TooMany);
        }
        let earlier = self.errors.len();
        let programs = match toolchain.method {
            BuildMethod::Manifest => self.by_manifests(toolchain, &files)?,
            BuildMethod::Objects => self.linked(toolchain, &files)?,
            BuildMethod::Executable => self.executables(toolchain, &files)?,
            BuildMethod::Classes => self.classes(toolchain, &files)?,
            BuildMethod::Script => self.scripts(toolchain, &files)?,
        };
        if programs.is_empty() && self.errors.len() == earlier {
            self.errors
                .push(StudentError::MadeNothing(files[0].display().to_string()));
        }
        Ok(programs)
    }

    /// Says whether a `run` on the file `source` succeeded. If not, that is an obstacle.
    fn note(&mut self, source: &Path, run: &Run) -> bool {
        if !run.succeeded() {
            let name = source.display().to_string();
            self.errors
                .push(StudentError::BuildFailed(name, tool_message(run)));
        }
        run.succeeded()
    }

    /// What was built counts even if the build then fails, as it may in a test of its own.
    fn by_manifests(
        &mut self,
        toolchain: &Toolchain,
        manifests: &[PathBuf],
    ) -> io::Result<Vec<Program>> {
        let mut programs = Vec::new();
        for manifest in manifests.iter().take(MOST_CANDIDATES) {
            let before = files_in(&self.workspace.root);
            let words = self.command(toolchain, "", &[], manifest);
            let run = self
                .workspace
                .run_in(&manifest.with_file_name(""), &words, || false)?;
            self.note(manifest, &run);
            programs.extend(self.made_since(&before)?);
        }
        Ok(programs)
    }

    /// The programs among the files that were not there `before`: the shallowest executables, or
    /// else the classes with a `main`.
    fn made_since(&self, before: &[PathBuf]) -> io::Result<Vec<Program>> {
        let root = &self.workspace.root;
        let before = BTreeSet::from_iter(before);
        let mut made = files_in(root);
        made.retain(|file| !before.contains(file));
        let mut executables = made.clone();
        executables.retain(|it| is_executable(&root.join(it)) && !has_ending(it, &["so", "dylib"]));
        let Some(depth) = executables.first().map(|it| it.iter().count()) else {
            return java::programs(self.workspace, &made);
        };
        executables.retain(|it| it.iter().count() == depth);
        Ok(executables
            .iter()
            .map(|it| self.executable(it, it))
            .collect())
    }

    /// Compiles each source, asks the objects which have a `main`, and links each of those.
    fn linked(&mut self, toolchain: &Toolchain, sources: &[PathBuf]) -> io::Result<Vec<Program>> {
        let mut mains = Vec::new();
        let mut helpers = Vec::new();
        for source in sources {
            let object = local(&source.with_file_name(file_name(source) + ".o"));
            if !self.compile(toolchain, source, object.as_ref())? {
                continue;
            } else if sources.len() == 1 || self.has_main(&object)? {
                mains.push((source, object));
            } else {
                helpers.push(object);
            }
        }
        let mut built = Vec::new();
        for (source, object) in mains {
            let (out, run) = self.link(toolchain, source, &object, &helpers)?;
            let mut outs = vec![out];
            if !run.succeeded() {
                outs = self.link_as_needed(toolchain, source, &object, helpers.clone())?;
            }
            if outs.is_empty() {
                self.note(source, &run);
            }
            built.extend(outs.into_iter().map(|out| (source.clone(), out)));
        }
        self.published(&built)
    }

    /// The programs that `object` makes with only those `helpers` that it needs. Some helpers are
    /// drafts of others, or are included by the main source.
    ///
    /// From a library the linker takes only what it needs, and the first of two alike. So the
    /// helpers go into one, in both orders, with those beside the main source first.
    fn link_as_needed(
        &self,
        toolchain: &Toolchain,
        source: &Path,
        object: &OsString,
        mut helpers: Vec<OsString>,
    ) -> io::Result<Vec<PathBuf>> {
        let mut outs = Vec::new();
        for _ in 0..helpers.len().min(2) {
            helpers.sort_by_key(|it| Path::new(it).parent() != Path::new(object).parent());
            let library = local(&self.workspace.free_name("helpers.a".as_ref()));
            let ar = ["ar".into(), "qcs".into(), library.clone()];
            self.workspace.run(&[&ar, &helpers[..]].concat())?;
            let (out, run) = self.link(toolchain, source, object, &[library])?;
            if run.succeeded() {
                outs.push(out);
            }
            helpers.reverse();
        }
        Ok(outs)
    }

    fn has_main(&self, object: &OsString) -> io::Result<bool> {
        let symbols = self
            .workspace
            .run(&["nm".into(), "-gP".into(), object.clone()])?;
        let is_main = |line: &[u8]| line.starts_with(b"main T") || line.starts_with(b"_main T");
        // With no answer, the linker has the last word.
        Ok(lines(&symbols.output).any(is_main) || !symbols.succeeded())
    }

    /// Links the `object` of `source` with more `inputs`, and says where the program is to be.
    fn link(
        &self,
        toolchain: &Toolchain,
        source: &Path,
        object: &OsString,
        inputs: &[OsString],
    ) -> io::Result<(PathBuf, Run)> {
        let out = self.workspace.free_name(&source.with_extension(""));
        let mut words = vec![
            toolchain.tool().into(),
            "-o".into(),
            local(&out),
            object.clone(),
        ];
        words.extend_from_slice(inputs);
        words.extend(["-lm".into(), "-pthread".into()]);
        Ok((out, self.workspace.run(&words)?))
    }

    /// Tries each source as a whole program. A module is none, and that is no fault.
    fn executables(
        &mut self,
        toolchain: &Toolchain,
        sources: &[PathBuf],
    ) -> io::Result<Vec<Program>> {
        let earlier = self.errors.len();
        let mut built = Vec::new();
        for source in sources {
            let out = self.workspace.free_name(&source.with_extension(""));
            if self.compile(toolchain, source, &out)? {
                built.push((source.clone(), out));
            }
        }
        // The first source is the likeliest to be meant as the program.
        let first_builds = built.first().is_some_and(|it| it.0 == sources[0]);
        self.errors.truncate(earlier + usize::from(!first_builds));
        self.published(&built)
    }

    /// The programs of each source and its executable. A lone one is also `a.out`, for `--run`.
    fn published(&self, built: &[(PathBuf, PathBuf)]) -> io::Result<Vec<Program>> {
        let root = &self.workspace.root;
        if let Some((source, out)) = built.first() {
            if built.iter().all(|it| it.0 == *source) {
                let _ = fs::hard_link(root.join(out), root.join("a.out"));
            }
        }
        Ok(built
            .iter()
            .map(|(source, out)| self.executable(source, out))
            .collect())
    }

    fn executable(&self, source: &Path, file: &Path) -> Program {
        let words = vec![self.workspace.root.join(file).into()];
        self.workspace
            .program(source, shell_word(local(file)), words)
    }

    /// Compiles all the sources together, or if that fails, each with what it needs.
    fn classes(&mut self, toolchain: &Toolchain, sources: &[PathBuf]) -> io::Result<Vec<Program>> {
        let root = &self.workspace.root;
        let sources = java::mended(self.workspace, sources)?;
        let mut outs = vec![self.workspace.free_name("classes".as_ref())];
        fs::create_dir(root.join(&outs[0]))?;
        let together = self
            .workspace
            .run(&self.command(toolchain, "", &sources, &outs[0]))?;
        if sources.len() == 1 {
            self.note(&sources[0], &together);
        } else if !together.succeeded() {
            outs.clear();
            for source in &sources {
                let out = self.workspace.free_name(&source.with_extension("classes"));
                fs::create_dir(root.join(&out))?;
                self.compile(toolchain, source, &out)?;
                outs.push(out);
            }
        }
        let mut programs = Vec::new();
        for out in outs {
            let classes = Vec::from_iter(files_in(&root.join(&out)).iter().map(|it| out.join(it)));
            let found = java::programs(self.workspace, &classes)?;
            if programs.is_empty() && !found.is_empty() {
                // For `--run 'java Main'`.
                copy_contents(&root.join(out), root, |_, _| true)?;
            }
            programs.extend(found);
        }
        Ok(programs)
    }

    /// Every source that is well formed is a program. So is a package with a `__main__`.
    fn scripts(&mut self, toolchain: &Toolchain, sources: &[PathBuf]) -> io::Result<Vec<Program>> {
        let tool = toolchain.tool();
        let mut programs = Vec::new();
        for source in sources {
            let path = self.workspace.root.join(source);
            if source.ends_with("__init__.py") || !self.compile(toolchain, source, source)? {
                continue;
            }
            let line = format!("{tool} {}", shell_word(source));
            programs.push(self.workspace.program(
                source,
                line,
                vec![tool.into(), path.clone().into()],
            ));
            if source.ends_with("__main__.py") {
                let package = path.parent().unwrap_or(&path);
                let name = file_name(package);
                let line = format!("{tool} -m {}", shell_word(&name));
                let words = vec![tool.into(), "-m".into(), name.clone().into()];
                let mut program = self.workspace.program(name.as_ref(), line, words);
                program.library = package.parent().map(Path::to_owned);
                programs.push(program);
            }
        }
        Ok(programs)
    }

    /// Compiles `source` to `out` in the first dialect that takes it, and says whether one did.
    fn compile(&mut self, toolchain: &Toolchain, source: &Path, out: &Path) -> io::Result<bool> {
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
                return Ok(true);
            }
            let was_stopped = !matches!(run.termination, Termination::Exited(_));
            failures.push(run);
            if was_stopped {
                break;
            }
        }
        Ok(self.note(source, &failures[0]))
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
    fn command(
        &self,
        toolchain: &Toolchain,
        dialect: &str,
        sources: &[PathBuf],
        out: &Path,
    ) -> Vec<OsString> {
        // The folders that hold the sources come first, and those above them.
        let mut folders = Vec::new();
        let has_code =
            |it: &&PathBuf| Toolchain::of(it).is_some() || has_ending(it, &["h", "hpp", "hh"]);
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
fn local(path: &Path) -> OsString {
    Path::new(".").join(path).into()
}
