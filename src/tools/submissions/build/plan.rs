//! Lists and runs the plans for a submission. A plan is one way to get programs from its files:
//! with one toolchain (such as make or the C compiler), or with the command that the grader gave as
//! `--build` or `--run`.
//!
//! A plan runs in a workspace, which is a temporary copy of the submission. A manifest is a
//! Makefile or a `Cargo.toml`.

use std::collections::VecDeque;
use std::path::Path;

use super::builder::Builder;
use super::languages::build_with_toolchain;
use super::languages::manifest::build_with_command;
use super::shell::shell_program;
use crate::tools::submissions::error::{BuildError, StudentError};
use crate::tools::submissions::toolchains::{BuildMethod, Toolchain, TOOLCHAINS};
use crate::tools::submissions::workspace::Workspace;
use crate::tools::system::program::Program;

/// One way to get programs from a submission.
#[derive(Clone, Copy)]
pub enum Plan<'a> {
    /// Build the files that belong to this toolchain.
    Toolchain(&'static Toolchain),
    /// Run this `--build` command, and take the programs that it creates.
    BuildCommand(&'a str),
    /// Build as usual, and take this `--run` command as the only program.
    RunCommand(&'a str),
}

/// What one plan produced.
#[derive(Clone, Default)]
pub struct PlanResult {
    /// The programs. They can be run for as long as their workspace exists.
    pub programs: Vec<Program>,
    /// What went wrong. One source may fail while another gives a program.
    pub errors: Vec<BuildError>,
    /// Whether the student's own Makefile or `Cargo.toml` built the programs.
    pub is_from_manifest: bool,
    /// Whether someone said that these are the programs to grade: the grader with `--build` or
    /// `--run`, or the student with a manifest whose folder holds all the sources.
    pub is_designated: bool,
    /// The toolchains that the submission has files for. Only the result of unpacking lists them.
    pub toolchains: Vec<&'static Toolchain>,
    /// A checksum of what was handed in. Only the result of unpacking has it.
    pub fingerprint: String,
    /// The result of [`Workspace::names_forbidden_folder`]. Only the result of unpacking has it.
    pub names_forbidden_folder: bool,
}

/// Returns the toolchains that `workspace` has files for. If the command line named one source,
/// only the toolchain of that source is returned.
pub fn toolchains_for(workspace: &Workspace) -> Vec<&'static Toolchain> {
    if let Some(source) = &workspace.entry_point {
        return Toolchain::for_file(source).into_iter().collect();
    }
    let has_files = |toolchain: &&Toolchain| !workspace.files_of(toolchain).is_empty();
    TOOLCHAINS.iter().filter(has_files).collect()
}

/// Returns the plans that compile the submission: `--build` if it was given, or else one plan for
/// each toolchain.
pub fn build_plans<'a>(workspace: &Workspace<'a>) -> VecDeque<Plan<'a>> {
    match workspace.config.build {
        Some(line) => [Plan::BuildCommand(line)].into(),
        None => toolchains_for(workspace)
            .into_iter()
            .filter(|toolchain| {
                workspace.config.checks.is_empty() || toolchain.method == BuildMethod::Objects
            })
            .map(Plan::Toolchain)
            .collect(),
    }
}

/// Runs `plan` in `workspace`. Ordinary build failures are listed in the result. An `Err` is fatal,
/// and means that no further plan should be tried.
pub fn run_plan(plan: Plan, workspace: &Workspace) -> Result<PlanResult, BuildError> {
    let mut builder = Builder::new(workspace);
    let mut result = PlanResult::default();
    match plan {
        Plan::Toolchain(toolchain) => {
            result.programs = build_with_toolchain(&mut builder, toolchain)?;
            let manifests = &builder.productive_manifests;
            result.is_from_manifest = !manifests.is_empty();
            result.is_designated = result.is_from_manifest
                && manifests
                    .iter()
                    .all(|manifest| covers_all_sources(manifest, workspace));
        }
        Plan::BuildCommand(line) => {
            result.programs = build_with_command(&mut builder, line)?;
            result.is_designated = !result.programs.is_empty();
            // A script needs no building, so it is still graded when `--build` makes nothing.
            let made_nothing = matches!(builder.errors[..], [StudentError::NoProgramBuilt(_)]);
            for toolchain in toolchains_for(workspace) {
                if made_nothing && toolchain.method == BuildMethod::Script {
                    builder.errors.clear();
                    result.programs = build_with_toolchain(&mut builder, toolchain)?;
                }
            }
        }
        Plan::RunCommand(line) => return build_for_run_command(line, workspace),
    }
    result.errors = builder.errors.into_iter().map(BuildError::from).collect();
    Ok(result)
}

/// Checks whether every source file of the submission is in the folder of `manifest` or below it.
fn covers_all_sources(manifest: &Path, workspace: &Workspace) -> bool {
    let folder = manifest.with_file_name("");
    workspace
        .files
        .iter()
        .all(|file| match Toolchain::for_file(file) {
            Some(toolchain) if toolchain.method != BuildMethod::Manifest => {
                file.starts_with(&folder)
            }
            _ => true,
        })
}

/// Builds the submission, and returns the `--run` command `line` as its only program.
///
/// The command may name a compiled program such as `./a.out`, which is why the build comes first.
/// It is returned even if the build fails, since it may not need the files that failed.
fn build_for_run_command(line: &str, workspace: &Workspace) -> Result<PlanResult, BuildError> {
    let mut result = PlanResult::default();
    let mut compiled_with = None;
    for plan in build_plans(workspace) {
        let built = run_plan(plan, workspace)?;
        if compiled_with.is_none() {
            compiled_with = built
                .programs
                .into_iter()
                .find_map(|program| program.build_command);
        }
        result.errors.extend(built.errors);
        if built.is_from_manifest {
            break;
        }
    }
    result
        .errors
        .retain(|error| !matches!(error, BuildError::Student(StudentError::NoProgramBuilt(_))));
    let source_failed =
        |error: &BuildError| matches!(error, BuildError::Student(StudentError::SourceFailed(..)));
    // When the student's own source fails, `./a.out` may be the program of another file.
    result.is_designated = compiled_with.is_none() || !result.errors.iter().any(source_failed);
    let mut program = shell_program(line, workspace);
    program.build_command = workspace.config.build.map(str::to_owned).or(compiled_with);
    result.programs.push(program);
    Ok(result)
}
