//! Compiles a submission's Java sources, and makes a program of each class that has a `main`
//! method.
//!
//! `javac` works on copies of the sources (a [`SourceTree`]), so that their encodings and file
//! names can be repaired if they do not compile as they were handed in.

use std::ffi::OsString;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::{fs, io, slice};

use super::class_file::{ClassFile, MainMethod};
use super::compile::tool_command;
use super::java_sources::SourceTree;
use crate::tools::phrasing::is_digit;
use crate::tools::quoting::quote_argument;
use crate::tools::submissions::build::builder::Builder;
use crate::tools::submissions::build::student_commands;
use crate::tools::submissions::toolchains::{is_java_safe_path, Toolchain};
use crate::tools::submissions::workspace::Workspace;
use crate::tools::system::folders::{copy_contents, file_name, files_in, has_extension};
use crate::tools::system::program::Program;
use crate::tools::system::supervise::{FinishedRun, Termination, DEFAULT_MEMORY};

/// The Java releases in which `void main()` is a preview feature. Earlier ones do not have it.
const PREVIEW_RELEASES: Range<usize> = 21..25;

/// The folder for class files in the commands that a report shows to the student.
const STUDENTS_CLASSES: &str = "classes";

/// The result of one run of `javac`.
struct Compilation {
    run: FinishedRun,
    /// The folder of the class files.
    out: PathBuf,
    /// The classes with a `main` method that it made.
    mains: Vec<MainClass>,
    /// The command with which the student can repeat it.
    build_command: String,
}

impl Compilation {
    /// Returns a program for each of the `mains`.
    fn programs(&self, workspace: &Workspace) -> Vec<Program> {
        let program = |main| {
            program(
                workspace,
                main,
                STUDENTS_CLASSES.as_ref(),
                &self.build_command,
            )
        };
        self.mains.iter().map(program).collect()
    }
}

/// A class that has a `main` method.
struct MainClass {
    class: ClassFile,
    /// The folder to put on the class path: `out` for the file `out/lab/Main.class` of `lab.Main`.
    class_path: PathBuf,
}

/// Compiles the Java `sources`, and returns a program for each class with a `main` method.
///
/// The sources are first compiled together, unchanged. If that fails they are repaired and
/// compiled again. If that fails too, each is compiled separately with only the files that it
/// needs, so that one broken file does not spoil the rest.
pub fn build_java_programs(
    builder: &mut Builder,
    toolchain: &Toolchain,
    sources: &[PathBuf],
) -> io::Result<Vec<Program>> {
    let neighbours = builder.workspace.files_of(toolchain);
    // `javac` looks up the copy of each of the `sources`, so all of them must be in the tree.
    let mut tree = SourceTree::copy(builder.workspace, &[sources, &neighbours].concat())?;
    let mut together = javac(builder, toolchain, &tree, sources)?;
    if !together.run.succeeded() && tree.repair()? {
        together = javac(builder, toolchain, &tree, sources)?;
    }

    if !together.run.succeeded() && neighbours.len() > sources.len() {
        // One source was named on the command line. If it is in a package, `javac` does not find
        // the other classes of its folder by itself.
        let mut all = javac(builder, toolchain, &tree, &neighbours)?;
        all.mains
            .retain(|main| main.class.source_file == Some(file_name(&sources[0])));
        if all.run.succeeded() && !all.mains.is_empty() {
            return Ok(all.programs(builder.workspace));
        }
    }
    if together.run.succeeded() {
        copy_classes_to_root(builder, &together)?;
        return Ok(together.programs(builder.workspace));
    } else if let [source] = sources {
        builder.record_failure(source, &together.run);
        return Ok(Vec::new());
    }

    let mut programs = Vec::new();
    for source in sources {
        let sources = slice::from_ref(source);
        let mut alone = javac(builder, toolchain, &tree, sources)?;
        if !alone.run.succeeded() {
            builder.record_failure(source, &alone.run);
            continue;
        }
        // Keep only this source's classes. The others are found when their own source is
        // compiled.
        let own_name = tree.copies.get(source).map(|copy| file_name(copy));
        alone
            .mains
            .retain(|main| main.class.source_file == own_name);
        if programs.is_empty() && !alone.mains.is_empty() {
            copy_classes_to_root(builder, &alone)?;
        }
        for mut program in alone.programs(builder.workspace) {
            // Two sources may hold classes of the same name, so the file's name is used.
            program.name = source.display().to_string();
            programs.push(program);
        }
    }
    Ok(programs)
}

/// Compiles the copies of `sources` in `tree`. If that fails on a JDK in which `void main()` is
/// a preview feature, they are compiled again with preview features enabled.
fn javac(
    builder: &Builder,
    toolchain: &Toolchain,
    tree: &SourceTree,
    sources: &[PathBuf],
) -> io::Result<Compilation> {
    let (mut copies, mut students_names) = (Vec::new(), Vec::new());
    for source in sources {
        let copy = &tree.copies[source];
        copies.push(copy.clone());
        // If a file had to be renamed after its public class, assume that the student's own file has
        // the correct name, and that it was changed when it was handed in.
        students_names.push(source.with_file_name(file_name(copy)));
    }
    let all_copies = Vec::from_iter(tree.copies.values().cloned());
    let compile = |dialect: String| {
        let out = builder.workspace.create_side_folder()?;
        let words = tool_command(toolchain, &dialect, &copies, &out, &all_copies);
        let run = builder.workspace.run_in(&tree.root, &words, || false)?;
        Ok(Compilation {
            run,
            mains: main_classes(&out, &files_in(&out)?)?,
            build_command: student_commands::command(
                builder.workspace,
                toolchain,
                &dialect,
                &students_names,
                STUDENTS_CLASSES.as_ref(),
            ),
            out,
        })
    };
    let plain = compile(String::new())?;
    if matches!(plain.run.termination, Termination::Exited(1..)) {
        match jdk_release(builder.workspace, toolchain)? {
            Some(release) if PREVIEW_RELEASES.contains(&release) => {
                return compile(format!("--enable-preview --release {release}"));
            }
            _ => {}
        }
    }
    Ok(plain)
}

/// Copies the class files to the root of the workspace if `--run` was given, so that a command
/// such as `java Main` finds them.
fn copy_classes_to_root(builder: &Builder, compilation: &Compilation) -> io::Result<()> {
    if builder.workspace.config.run.is_none() {
        return Ok(());
    }
    copy_contents(&compilation.out, &builder.workspace.root, |_, _| true)
}

/// Returns the release of the installed JDK, such as 17 for `javac 17.0.2`. The answer is cached.
fn jdk_release(workspace: &Workspace, toolchain: &Toolchain) -> io::Result<Option<usize>> {
    static RELEASE: OnceLock<usize> = OnceLock::new();
    if RELEASE.get().is_none() {
        let run = workspace.run(&[toolchain.tool(), "-J-Xmx64m", "-version"])?;
        let version = String::from_utf8_lossy(&run.output);
        let mut numbers = version.split(|c| !is_digit(c));
        if let Some(release) = numbers.find_map(|number| number.parse().ok()) {
            RELEASE.get_or_init(|| release);
        }
    }
    Ok(RELEASE.get().copied())
}

/// Returns a program for each class with a `main` method among the `files` that a Makefile or
/// `--build` created. `build_command` is the command with which the student would create them.
pub fn find_programs(
    workspace: &Workspace,
    files: &[PathBuf],
    build_command: &str,
) -> io::Result<Vec<Program>> {
    let mut programs = Vec::new();
    for mut main in main_classes(&workspace.root, files)? {
        let folder = main
            .class_path
            .strip_prefix(&workspace.root)
            .unwrap_or(&main.class_path)
            .to_owned();
        // Java cannot use every path as a class path, so copy the classes to one that it can use.
        if !is_java_safe_path(&main.class_path) {
            let copy = workspace.create_side_folder()?;
            copy_contents(&main.class_path, &copy, |_, _| true)?;
            main.class_path = copy;
        }
        programs.push(program(workspace, &main, &folder, build_command));
    }
    Ok(programs)
}

/// Finds the classes that have a `main` method among `files`, which are relative to `root`.
fn main_classes(root: &Path, files: &[PathBuf]) -> io::Result<Vec<MainClass>> {
    let mut mains = Vec::new();
    for file in files.iter().filter(|file| has_extension(file, &["class"])) {
        let class = match ClassFile::parse(&fs::read(root.join(file))?) {
            Some(class) if class.main.is_some() => class,
            _ => continue,
        };
        // The file of the class `lab/Main` is two levels below its class path.
        if let Some(folder) = file.ancestors().nth(class.name.split('/').count()) {
            let class_path = root.join(folder);
            mains.push(MainClass { class, class_path });
        }
    }
    // Before Java 21, `void main()` is an ordinary method. Such a class is kept only if there is
    // nothing else to start, so that the report shows why Java rejects it.
    let can_start = |main: &MainClass| {
        main.class.main == Some(MainMethod::Classic) || main.class.release >= PREVIEW_RELEASES.start
    };
    if mains.iter().any(can_start) {
        mains.retain(can_start);
    }
    Ok(mains)
}

/// Returns the program that starts the class `main`. `students_folder` is the class path in the
/// command line that reports show to the student.
fn program(
    workspace: &Workspace,
    main: &MainClass,
    students_folder: &Path,
    build_command: &str,
) -> Program {
    let class = &main.class;
    let is_preview_main =
        class.main == Some(MainMethod::Modern) && PREVIEW_RELEASES.contains(&class.release);
    let launcher = if class.uses_preview || is_preview_main {
        "java --enable-preview -cp"
    } else {
        "java -cp"
    };
    let name = class.name.replace('/', ".");
    let mut words = Vec::from_iter(launcher.split(' ').map(OsString::from));
    words.push(main.class_path.clone().into());
    let memory = workspace.config.memory.unwrap_or(DEFAULT_MEMORY);
    words.push(format!("-Xmx{memory}").into());
    // Java ignores `TMPDIR`, and the sandbox does not let it write in `/tmp`.
    words.push("-Djava.io.tmpdir=.".into());
    words.push(name.clone().into());
    let folder = workspace.quoted_students_path(students_folder);
    let command_line = format!("{launcher} {folder} {}", quote_argument(&name));
    Program {
        limits_own_memory: true,
        build_command: Some(build_command.to_owned()),
        ..workspace.program(name.as_ref(), command_line, words)
    }
}
