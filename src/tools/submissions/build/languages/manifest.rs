//! Builds a submission with a command that somebody else wrote: the student's manifest (a Makefile
//! or a `Cargo.toml`), or the grader's `--build`. The programs are whatever the command creates.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};
use std::slice;

use super::compile::tool_command;
use super::java;
use crate::tools::submissions::build::builder::Builder;
use crate::tools::submissions::build::shell::check_command;
use crate::tools::submissions::build::student_commands;
use crate::tools::submissions::error::{EnvironmentError, StudentError, MAX_CANDIDATES};
use crate::tools::submissions::toolchains::Toolchain;
use crate::tools::submissions::workspace::tool_message;
use crate::tools::system::files::is_executable;
use crate::tools::system::folders::has_extension;
use crate::tools::system::program::Program;
use crate::tools::system::shell::Shell;

/// Runs the `--build` command `line`, and returns the programs that it created. If the command
/// fails or creates none, an error is recorded.
pub fn build_with_command(
    builder: &mut Builder,
    line: &str,
) -> Result<Vec<Program>, EnvironmentError> {
    check_command(line, builder.workspace.config)?;
    let run = builder
        .workspace
        .run(&Shell::of_this_machine().words_for(line))?;
    let programs = find_new_programs(builder, &builder.workspace.files, line)?;
    if !run.succeeded() {
        builder.errors.push(StudentError::BuildFailed(
            "The submission".to_owned(),
            tool_message(&run),
        ));
        return Ok(Vec::new());
    }
    if programs.is_empty() {
        builder
            .errors
            .push(StudentError::NoProgramBuilt("--build".to_owned()));
    }
    Ok(programs)
}

/// Runs `make` or `cargo` in the folder of each manifest, and returns the new programs. They
/// count even if the tool then fails, as it may when a Makefile goes on to run the student's
/// own tests.
pub fn build_with_manifests(
    builder: &mut Builder,
    toolchain: &Toolchain,
    manifests: &[PathBuf],
) -> io::Result<Vec<Program>> {
    let mut programs = Vec::new();
    for manifest in manifests.iter().take(MAX_CANDIDATES) {
        let before = builder.workspace.current_files()?;
        let words = tool_command(toolchain, "", &[], manifest, &[]);
        let run = builder
            .workspace
            .run_in(&manifest.with_file_name(""), &words, || false)?;
        if !run.succeeded() {
            let name = manifest.display().to_string();
            // Cargo has no status of its own for this, but names the mode that the sandbox sets.
            let needs_download = run.error_text().contains("--offline");
            builder.errors.push(if needs_download {
                StudentError::NeedsDownload(name)
            } else {
                StudentError::BuildFailed(name, tool_message(&run))
            });
        }
        let manifest = slice::from_ref(manifest);
        let build_command =
            student_commands::command(builder.workspace, toolchain, "", manifest, "".as_ref());
        let made = find_new_programs(builder, &before, &build_command)?;
        if !made.is_empty() {
            builder.productive_manifests.extend_from_slice(manifest);
        }
        programs.extend(made);
    }
    Ok(programs)
}

/// Finds the programs that a build created, given the files that existed `before` it.
///
/// These are the new executables nearest to the root, since deeper ones tend to be by-products
/// such as those in `target/release/deps`. If there are none, they are the new Java classes
/// that have a `main` method.
fn find_new_programs(
    builder: &Builder,
    before: &[PathBuf],
    build_command: &str,
) -> io::Result<Vec<Program>> {
    let root = &builder.workspace.root;
    let before = BTreeSet::from_iter(before);
    let mut made = builder.workspace.current_files()?;
    made.retain(|file| !before.contains(file));
    let mut executables = made.clone();
    let is_shared_library = |file: &Path| has_extension(file, &["so", "dylib"]);
    executables.retain(|file| is_executable(&root.join(file)) && !is_shared_library(file));
    let Some(depth) = executables.first().map(|file| file.iter().count()) else {
        return java::find_programs(builder.workspace, &made, build_command);
    };
    executables.retain(|file| file.iter().count() == depth);
    Ok(executables
        .iter()
        .map(|file| builder.program(file, file, build_command))
        .collect())
}
