//! Builds C and C++ programs: compiles each source to an object file, and links one executable for
//! each source that defines `main`. A source without `main` is called a helper.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use super::compile::{compile, Compiled};
use crate::tools::lines::lines;
use crate::tools::submissions::build::builder::{Builder, Executable, MAX_SOURCES};
use crate::tools::submissions::build::student_commands;
use crate::tools::submissions::error::StudentError;
use crate::tools::submissions::toolchains::Toolchain;
use crate::tools::submissions::workspace::with_dot_prefix;
use crate::tools::system::folders::file_name;
use crate::tools::system::supervise::FinishedRun;

/// A source that has been compiled.
#[derive(Clone)]
struct Object {
    source: PathBuf,
    /// The object file, as an argument for the linker.
    file: OsString,
    compiled: Compiled,
}

/// Compiles each of `sources`, and links each one that defines `main` with all the helpers. If
/// that link fails, it is retried with only the helpers that are needed.
pub fn compile_and_link(
    builder: &mut Builder,
    toolchain: &Toolchain,
    sources: &[PathBuf],
) -> io::Result<Vec<Executable>> {
    let mut mains = Vec::new();
    let mut helpers = Vec::new();
    for source in sources {
        match compile_object(builder, toolchain, source)? {
            Some(object) if sources.len() == 1 || has_main(builder, &object)? => mains.push(object),
            Some(object) => helpers.push(object),
            None => {}
        }
    }
    let mut executables = Vec::new();
    for main in &mains {
        let (executable, run) = link(builder, toolchain, main, &helpers, None)?;
        let linked = match builder.workspace.entry_point {
            _ if run.succeeded() => vec![executable],
            // When the command line named one source, `sources` holds only that one, so the helpers
            // that it needs have not been compiled yet.
            Some(_) => link_with_neighbours(builder, toolchain, main)?,
            None => link_as_needed(builder, toolchain, main, helpers.clone())?,
        };
        if linked.is_empty() {
            builder.record_failure(&main.source, &run);
        } else {
            record_included(builder, main, &helpers);
        }
        executables.extend(linked);
    }
    Ok(executables)
}

/// Records the files that `main` and its `helpers` include, so that no error is reported if
/// those files do not compile on their own.
fn record_included(builder: &Builder, main: &Object, helpers: &[Object]) {
    let mut included = builder.workspace.included.borrow_mut();
    for object in helpers.iter().chain([main]) {
        included.extend(object.compiled.included.iter().cloned());
    }
}

/// Compiles `source` to an object file. If that fails, records the error and returns `None`.
fn compile_object(
    builder: &mut Builder,
    toolchain: &Toolchain,
    source: &Path,
) -> io::Result<Option<Object>> {
    let file = with_dot_prefix(&source.with_file_name(file_name(source) + ".o"));
    let compiled = compile(builder, toolchain, source, file.as_ref())?;
    Ok(compiled.map(|compiled| Object {
        source: source.to_owned(),
        file,
        compiled,
    }))
}

/// Checks whether `object` defines `main`, by listing its global symbols with `nm`.
fn has_main(builder: &Builder, object: &Object) -> io::Result<bool> {
    let symbols = builder
        .workspace
        .run(&["nm".into(), "-gP".into(), object.file.clone()])?;
    // `T` marks a function that is defined here. macOS puts an underscore before C names.
    let is_main = |line: &[u8]| line.starts_with(b"main T") || line.starts_with(b"_main T");
    // If `nm` fails, the object is taken to have a `main`, and the linker finds out.
    Ok(lines(&symbols.output).any(is_main) || !symbols.succeeded())
}

/// Links a source that was named on the command line with the helpers in its folder. Those may
/// be unrelated to the source, so their compile errors are not reported.
fn link_with_neighbours(
    builder: &mut Builder,
    toolchain: &Toolchain,
    main: &Object,
) -> io::Result<Vec<Executable>> {
    let errors: Vec<StudentError> = builder.errors.clone();
    let mut helpers = Vec::new();
    for source in builder
        .workspace
        .files_of(toolchain)
        .iter()
        .take(MAX_SOURCES)
    {
        match compile_object(builder, toolchain, source)? {
            Some(object) if !has_main(builder, &object)? => helpers.push(object),
            _ => {}
        }
    }
    builder.errors = errors;
    let (executable, run) = link(builder, toolchain, main, &helpers, None)?;
    if run.succeeded() {
        return Ok(vec![executable]);
    }
    link_as_needed(builder, toolchain, main, helpers)
}

/// Links `main` with only the `helpers` that it needs. Linking all of them fails when a
/// function is defined twice, as with `tree.c` beside an old copy `tree (1).c`, or when the
/// main source `#include`s a helper.
///
/// From a static library the linker takes only what it needs, and the first of two
/// definitions. So the helpers go into a library, with those in the main source's folder
/// first. This is done a second time in reverse order, so that either of two copies of a
/// helper gets its turn. Each order may give a program.
fn link_as_needed(
    builder: &Builder,
    toolchain: &Toolchain,
    main: &Object,
    mut helpers: Vec<Object>,
) -> io::Result<Vec<Executable>> {
    let mut executables = Vec::new();
    // There are two orders to try, or only one with a single helper.
    for _ in 0..helpers.len().min(2) {
        helpers.sort_by_key(|helper| helper.source.parent() != main.source.parent());
        let library = with_dot_prefix(&builder.workspace.unused_path("helpers".as_ref(), ".a"));
        let mut archiver = vec!["ar".into(), "qcs".into(), library.clone()];
        archiver.extend(helpers.iter().map(|helper| helper.file.clone()));
        builder.workspace.run(&archiver)?;
        let (mut executable, run) = link(builder, toolchain, main, &helpers, Some(library))?;
        if run.succeeded() {
            executable.is_speculative = !executables.is_empty();
            executables.push(executable);
        }
        helpers.reverse();
    }
    Ok(executables)
}

/// Links `main` with all the `helpers`, or with a `library` that holds them if one is given. The
/// executable exists only if the run succeeded.
fn link(
    builder: &Builder,
    toolchain: &Toolchain,
    main: &Object,
    helpers: &[Object],
    library: Option<OsString>,
) -> io::Result<(Executable, FinishedRun)> {
    let workspace = builder.workspace;
    let file = workspace.executable_name(&main.source);
    let mut words = vec![
        toolchain.tool().into(),
        "-o".into(),
        with_dot_prefix(&file),
        main.file.clone(),
    ];
    let students_command = if let Some(library) = library {
        words.push(library);
        student_commands::command_with_library
    } else {
        words.extend(helpers.iter().map(|helper| helper.file.clone()));
        student_commands::command
    };
    let options = format!("-lm -pthread {}", workspace.config.checks);
    words.extend(options.split_whitespace().map(OsString::from));

    let objects = [main].into_iter().chain(helpers);
    let sources = Vec::from_iter(objects.clone().map(|object| object.source.clone()));
    let executable = Executable {
        source: main.source.clone(),
        is_speculative: false,
        warnings: objects.map(|object| &*object.compiled.warnings).collect(),
        build_command: students_command(
            workspace,
            toolchain,
            &main.compiled.dialect,
            &sources,
            &file,
        ),
        file,
    };
    Ok((executable, workspace.run(&words)?))
}
