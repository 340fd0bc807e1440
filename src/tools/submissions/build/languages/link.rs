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
        let (executable, run) = link(builder, toolchain, main, &helpers)?;
        if run.succeeded() {
            record_included(builder, main, &helpers);
            executables.push(executable);
            continue;
        }
        // When the command line named one source, `sources` holds only that one, so the
        // helpers that it needs have not been compiled yet.
        let linked = match builder.workspace.entry_point {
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
    let (executable, run) = link(builder, toolchain, main, &helpers)?;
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
        let library = with_dot_prefix(&builder.workspace.unused_path("helpers.a".as_ref()));
        let mut archiver = vec!["ar".into(), "qcs".into(), library.clone()];
        archiver.extend(helpers.iter().map(|helper| helper.file.clone()));
        builder.workspace.run(&archiver)?;
        let (file, run) = run_linker(builder, toolchain, main, &[library])?;
        if run.succeeded() {
            let sources = sources_of(main, &helpers);
            executables.push(Executable {
                source: main.source.clone(),
                is_speculative: !executables.is_empty(),
                warnings: warnings_of(main, &helpers),
                build_command: student_commands::command_with_library(
                    builder.workspace,
                    toolchain,
                    &main.compiled.dialect,
                    &sources,
                    &file,
                ),
                file,
            });
        }
        helpers.reverse();
    }
    Ok(executables)
}

/// Links `main` with all the `helpers`. The executable exists only if the run succeeded.
fn link(
    builder: &Builder,
    toolchain: &Toolchain,
    main: &Object,
    helpers: &[Object],
) -> io::Result<(Executable, FinishedRun)> {
    let inputs = Vec::from_iter(helpers.iter().map(|helper| helper.file.clone()));
    let (file, run) = run_linker(builder, toolchain, main, &inputs)?;
    let sources = sources_of(main, helpers);
    let executable = Executable {
        source: main.source.clone(),
        is_speculative: false,
        warnings: warnings_of(main, helpers),
        build_command: student_commands::command(
            builder.workspace,
            toolchain,
            &main.compiled.dialect,
            &sources,
            &file,
        ),
        file,
    };
    Ok((executable, run))
}

/// Links `main` with `inputs`, which are objects or libraries. Returns the path of the
/// executable and the linker's run.
fn run_linker(
    builder: &Builder,
    toolchain: &Toolchain,
    main: &Object,
    inputs: &[OsString],
) -> io::Result<(PathBuf, FinishedRun)> {
    let out = builder.workspace.executable_name(&main.source);
    let mut words = vec![
        toolchain.tool().into(),
        "-o".into(),
        with_dot_prefix(&out),
        main.file.clone(),
    ];
    words.extend_from_slice(inputs);
    let options = format!("-lm -pthread {}", builder.workspace.config.checks);
    words.extend(options.split_whitespace().map(OsString::from));
    Ok((out, builder.workspace.run(&words)?))
}

/// Returns the source of `main`, followed by the sources of `helpers`.
fn sources_of(main: &Object, helpers: &[Object]) -> Vec<PathBuf> {
    let objects = [main].into_iter().chain(helpers);
    objects.map(|object| object.source.clone()).collect()
}

/// Returns the compiler's warnings on `main` and on `helpers`.
fn warnings_of(main: &Object, helpers: &[Object]) -> String {
    let objects = [main].into_iter().chain(helpers);
    objects.map(|object| &*object.compiled.warnings).collect()
}
