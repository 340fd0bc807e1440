//! Building a submission as its author would, and saying what was chosen on the way.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use super::languages::{
    has_ending, has_main, imports, is_source, public_class, Language, Product, LANGUAGES, PROJECTS,
};
use super::unpack::file_name;
use super::workshop::{succeeded, tool, Step, Workshop};
use crate::tools::grade::class::Obstacle;
use crate::tools::grade::program::Program;
use crate::tools::spelling::{printable, quote, shell_word};
use crate::tools::system::files::is_executable;
use crate::tools::system::folders::files_in;
use crate::tools::system::supervise::Ending;

/// Among more programs than this, none is chosen.
const MOST_PROGRAMS: usize = 4;

/// The status with which a shell says that it found no such command.
const NOT_FOUND: i32 = 127;

/// `--build` and `--run`: lines for `sh`, in the submission's folder.
pub struct Overrides {
    /// Builds it.
    pub build: Option<String>,
    /// Runs it.
    pub run: Option<String>,
}

/// The programs of the submission in `workshop`; at least one. Choices are added to `notes`.
pub fn build(
    workshop: &Workshop,
    overrides: &Overrides,
    notes: &mut Vec<String>,
) -> Step<Vec<Program>> {
    let files = files_in(&workshop.home);
    let mut builder = Builder {
        workshop,
        files,
        notes,
    };
    let mut programs = match &overrides.build {
        Some(line) => builder.by_command(line)?,
        None => builder.by_project()?,
    };
    if programs.is_empty() && (overrides.build.is_none() || overrides.run.is_none()) {
        programs = builder.by_language(overrides.build.is_some())?;
    }
    if let Some(line) = &overrides.run {
        // Without a shell left in between, a signal is seen as one.
        let is_simple = !line.contains([';', '&', '|', '(', '\n', '=', '#']);
        let script = if is_simple {
            format!("exec {line} \"$@\"")
        } else {
            line.clone()
        };
        let words = ["sh", "-c", &script, "sh"].map(OsString::from).into();
        return Ok(vec![Program {
            needs_home: true,
            ..builder.program(words, line.clone())
        }]);
    }
    let reason = match (programs.len(), &builder.files[..]) {
        (1..=MOST_PROGRAMS, _) => return Ok(programs),
        (0, _) if overrides.build.is_some() => "The build made no program: --run can name one.".to_owned(),
        (0, []) => "It holds no source file.".to_owned(),
        (0, [first, ..]) => format!(
            "It holds no source in C, C++, Java, Rust or Python, only files such as {}: --build and --run can take others.",
            quote(&file_name(first))
        ),
        (count, _) => format!("It holds {count} programs: --run can name the one to grade."),
    };
    Err(Obstacle::Students(reason + "\n"))
}

struct Builder<'a> {
    workshop: &'a Workshop<'a>,
    /// What was handed in, as paths from its folder.
    files: Vec<PathBuf>,
    notes: &'a mut Vec<String>,
}

impl Builder<'_> {
    fn by_command(&self, line: &str) -> Step<Vec<Program>> {
        let run = self.workshop.run(&["sh", "-c", line], false)?;
        let complaint = self.workshop.complaint(&run);
        match run.ending {
            Ending::Exited(0) => self.made_in(Path::new("")),
            // A missing `./build.sh` is the student's fault.
            Ending::Exited(NOT_FOUND) if !complaint.contains("./") => Err(Obstacle::Graders(
                format!("--build needs a command that is not installed here.\n{complaint}"),
            )),
            _ => Err(failed_build(&complaint)),
        }
    }

    /// Builds by the shallowest Makefiles or manifests; nothing if there is none, or it is of no use.
    fn by_project(&mut self) -> Step<Vec<Program>> {
        let found = PROJECTS.iter().find_map(|project| {
            let files = self
                .files
                .iter()
                .filter(|it| project.files.contains(&&*file_name(it)));
            Some((project, shallowest(files.cloned().collect())))
                .filter(|(_, files)| !files.is_empty())
        });
        let Some((project, files)) = found else {
            return Ok(Vec::new());
        };
        tool(&project.build[..1])?;
        let mut programs = Vec::new();
        for file in files.iter().take(MOST_PROGRAMS + 1) {
            let (folder, name) = (file.parent().unwrap_or(file), shown(file));
            let beside = Workshop {
                home: self.workshop.home.join(folder),
                ..*self.workshop
            };
            let run = beside.run(project.build, false)?;
            let (made, complaint) = (self.made_in(folder)?, beside.complaint(&run));
            let is_stuck = matches!(run.ending, Ending::TimedOut(_));
            let has_sources = self.language().is_some();
            if made.is_empty() && !has_sources && complaint.contains(&format!("Error {NOT_FOUND}"))
            {
                return Err(Obstacle::Graders(format!(
                    "Its {name} needs a command that is not installed here.\n{complaint}"
                )));
            } else if made.is_empty() && (!project.is_optional || is_stuck || !has_sources) {
                return Err(failed_build(&complaint));
            } else if !succeeded(&run) {
                let instead = if made.is_empty() {
                    "so the sources were built without it"
                } else {
                    "but what it had built was graded"
                };
                self.notes
                    .push(format!("Its {name} failed, {instead}.\n{complaint}"));
            } else if made.is_empty() {
                self.notes.push(format!(
                    "Its {name} made no program, so the sources were built without it.\n"
                ));
            }
            programs.extend(made);
        }
        Ok(programs)
    }

    fn language(&self) -> Option<&'static Language> {
        LANGUAGES
            .iter()
            .find(|it| self.files.iter().any(|file| has_ending(file, it.endings)))
    }

    /// Builds each source that has a `main`. If it `is_built` already, only scripts are left to find.
    fn by_language(&mut self, is_built: bool) -> Step<Vec<Program>> {
        let Some(language) = self
            .language()
            .filter(|it| !is_built || it.product == Product::Script)
        else {
            return Ok(Vec::new());
        };
        let (mains, others) = self.sources(language)?;
        if mains.len() > MOST_PROGRAMS {
            let reason = format!(
                "It holds {} sources with a main: --build and --run can name the one to grade.\n",
                mains.len()
            );
            return Err(Obstacle::Students(reason));
        }
        let is_foreign = |it: &&PathBuf| is_source(it) && !has_ending(it, language.endings);
        if let Some(file) = self.files.iter().find(is_foreign) {
            self.notes.push(format!(
                "It was built from {}, and not from {}.\n",
                shown(&mains[0]),
                shown(file)
            ));
        }
        let (mut programs, mut failures) = (Vec::new(), Vec::new());
        for main in &mains {
            let out = match (language.product, mains.len()) {
                (Product::Classes, 1) => PathBuf::from("."),
                (Product::Classes, _) => main.with_extension("classes"),
                (_, 1) => PathBuf::from("a.out"),
                _ => main.with_extension(""),
            };
            // A source may `#include` the others, or they may be drafts.
            let mut built = self.compile(language, main, &others, &out)?;
            if built.is_err() && !others.is_empty() {
                if let Ok(alone) = self.compile(language, main, &[], &out)? {
                    self.notes.push(format!(
                        "{} was built alone, since it does not build with the other sources.\n",
                        shown(main)
                    ));
                    built = Ok(alone);
                }
            }
            match built {
                Ok(made) => programs.extend(made),
                Err(complaint) => failures.push((main, complaint)),
            }
        }
        if let Some((_, complaint)) = failures.first().filter(|_| programs.is_empty()) {
            return Err(failed_build(complaint));
        }
        let note = |(main, complaint): (&PathBuf, _)| {
            format!(
                "{} does not build, and was left out.\n{complaint}",
                shown(main)
            )
        };
        self.notes.extend(failures.into_iter().map(note));
        Ok(programs)
    }

    /// The sources that have a `main`, of which there is at least one, and the others.
    fn sources(&self, language: &Language) -> Step<(Vec<PathBuf>, Vec<PathBuf>)> {
        let home = &self.workshop.home;
        let mut sources = Vec::new();
        for file in self
            .files
            .iter()
            .filter(|it| has_ending(it, language.endings))
        {
            let text = String::from_utf8_lossy(&fs::read(home.join(file)).unwrap_or_default())
                .into_owned();
            // A course's site renames what is handed in, which Java does not allow.
            let class = public_class(&text).filter(|_| language.product == Product::Classes);
            let named = class.map(|class| file.with_file_name(class + ".java"));
            match named.filter(|named| !home.join(named).exists()) {
                Some(named) => sources.push((
                    fs::rename(home.join(file), home.join(&named)).map(|()| named)?,
                    text,
                )),
                None => sources.push((file.clone(), text)),
            }
        }
        let is_main = |(file, text): &&(PathBuf, String)| match language.product {
            Product::Script => {
                let module = file.file_stem().unwrap_or_default().to_string_lossy();
                module != "__init__"
                    && !sources
                        .iter()
                        .any(|(other, text)| other != file && imports(text, &module))
            }
            _ => has_main(text),
        };
        let paths = |all: Vec<&(PathBuf, String)>| {
            all.into_iter()
                .map(|(path, _)| path.clone())
                .collect::<Vec<_>>()
        };
        let (mut mains, mut others): (Vec<_>, Vec<_>) = sources.iter().partition(is_main);
        if mains.is_empty() {
            mains.push(others.remove(0));
        }
        Ok((paths(mains), paths(others)))
    }

    /// The programs that come of `main`, or else the compiler's first errors.
    fn compile(
        &self,
        language: &Language,
        main: &Path,
        others: &[PathBuf],
        out: &Path,
    ) -> Step<Result<Vec<Program>, String>> {
        let compiler = tool(language.compilers)?;
        // With `./`, no name passes for an option.
        let local = |path: &Path| Path::new(".").join(path).into_os_string();
        let headers = self
            .files
            .iter()
            .filter(|it| has_ending(it, &["h", "hpp", "hh"]));
        let mut words = vec![OsString::from(compiler)];
        for argument in language.arguments.split(' ') {
            match argument {
                "MAIN" => words.push(local(main)),
                "OUT" => words.push(local(out)),
                "OTHERS" => words.extend(others.iter().map(|it| local(it))),
                "HEADERS" => words.extend(
                    headers
                        .clone()
                        .flat_map(|it| it.parent())
                        .flat_map(|it| ["-iquote".into(), local(it)]),
                ),
                _ => words.push(argument.into()),
            }
        }
        let run = self.workshop.run(&words, false)?;
        if !succeeded(&run) {
            return Ok(Err(self.workshop.complaint(&run)));
        }
        Ok(Ok(match language.product {
            Product::Executable => vec![self.executable(out)],
            Product::Classes => self.java_programs(out)?,
            Product::Script => {
                let words = vec![compiler.into(), self.workshop.home.join(main).into()];
                vec![self.program(words, format!("{compiler} {}", shell_word(&shown(main))))]
            }
        }))
    }

    /// The programs that a build has just made in `folder`.
    fn made_in(&self, folder: &Path) -> Step<Vec<Program>> {
        let home = &self.workshop.home;
        let mut made = files_in(home);
        made.retain(|file| {
            let is_new = file.starts_with(folder) && !self.files.contains(file);
            is_new && is_executable(&home.join(file)) && !has_ending(file, &["so", "dylib"])
        });
        match made[..] {
            [] => self.java_programs(folder),
            _ => Ok(shallowest(made)
                .iter()
                .map(|file| self.executable(file))
                .collect()),
        }
    }

    /// The classes below `folder` that have a `main`.
    fn java_programs(&self, folder: &Path) -> Step<Vec<Program>> {
        let (root, mut programs) = (self.workshop.home.join(folder), Vec::new());
        for file in files_in(&root)
            .iter()
            .filter(|it| has_ending(it, &["class"]))
        {
            // A class file spells out its own name and its methods' names and types.
            let text = String::from_utf8_lossy(&fs::read(root.join(file))?).into_owned();
            if !text.contains("\x01\0\x04main") || !text.contains("([Ljava/lang/String;)V") {
                continue;
            }
            let path = file.with_extension("").to_string_lossy().into_owned();
            let starts = [0]
                .into_iter()
                .chain(path.match_indices('/').map(|(at, _)| at + 1));
            let spelled = |&at: &usize| {
                text.contains(&format!(
                    "\0{}{}",
                    char::from((path.len() - at) as u8),
                    &path[at..]
                ))
            };
            let (base, class) = path.split_at(starts.into_iter().find(spelled).unwrap_or(0));
            let (class, memory) = (class.replace('/', "."), self.workshop.runner.memory);
            let mut words = vec![
                tool(&["java"])?.into(),
                "-cp".into(),
                root.join(base).into(),
            ];
            words.extend(memory.map(|bytes| format!("-Xmx{bytes}").into()));
            words.push(class.clone().into());
            let program = self.program(words, format!("java {}", shell_word(&class)));
            programs.push(Program {
                limits_itself: true,
                ..program
            });
        }
        Ok(programs)
    }

    fn executable(&self, file: &Path) -> Program {
        let words = vec![self.workshop.home.join(file).into()];
        self.program(words, shell_word(&format!("./{}", shown(file))))
    }

    fn program(&self, words: Vec<OsString>, command_line: String) -> Program {
        let home = Some(self.workshop.home.clone());
        Program {
            words,
            command_line,
            home,
            ..Program::default()
        }
    }
}

fn failed_build(complaint: &str) -> Obstacle {
    Obstacle::Students(format!("It does not build.\n{complaint}"))
}

/// Those of `files`, which are in order of depth, that are no deeper than the first.
fn shallowest(mut files: Vec<PathBuf>) -> Vec<PathBuf> {
    let depth = files.first().map(|first| first.components().count());
    files.retain(|file| Some(file.components().count()) == depth);
    files
}

fn shown(file: &Path) -> String {
    printable(&file.to_string_lossy())
}
