//! The search for a submission's programs, plan by plan; and the samples that tell a fault of
//! this machine from one of the student's.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::{fs, io};

use super::build::Builder;
use super::download::Submission;
use super::error::{BuildError, ToolMessage, MOST_CANDIDATES};
use super::toolchains::{BuildMethod, Toolchain, TOOLCHAINS};
use super::unpack::unpack;
use super::workspace::{tool_message, BuildConfig, Workspace};
use crate::tools::system::folders::{file_name, files_in, is_on_path};
use crate::tools::system::program::Program;

/// What a search met on its way.
#[derive(Default)]
pub struct Log {
    /// What gave no program.
    pub errors: Vec<BuildError>,
    /// The toolchains that the submission has files for.
    pub toolchains: Vec<&'static Toolchain>,
}

/// What came of running the programs of one plan.
#[derive(Clone, Copy, PartialEq)]
pub enum Tried {
    /// None of them printed an answer.
    NoAnswer,
    /// One did, but some case is still failed.
    Answers,
    /// Every case is passed.
    PassesAll,
}

/// Copies and builds `submission`, and hands each plan's programs to `try_out`. The programs
/// last as long as the workshop that is returned.
pub fn search<'a>(
    submission: &Submission,
    config: BuildConfig<'a>,
    log: &mut Log,
    mut try_out: impl FnMut(Vec<Program>) -> io::Result<Tried>,
) -> Result<Workspace<'a>, BuildError> {
    let mut workspace = Workspace::new(config)?;
    unpack(&submission.uploads, &mut workspace, &mut log.errors)?;
    log.toolchains = TOOLCHAINS
        .iter()
        .filter(|it| !workspace.files_of(it).is_empty())
        .collect();
    let count = match config.run {
        // The programs are built as ever, for the sake of the line that is run.
        Some(_) => build_all(&workspace, log, |_| Ok(Tried::PassesAll))?,
        None => build_all(&workspace, log, &mut try_out)?,
    };
    let has_failed = log
        .errors
        .iter()
        .any(|it| matches!(it, BuildError::BuildFailed(..)));
    match config.run {
        Some(line) if count > 0 || !(has_failed || workspace.files.is_empty()) => {
            log.errors
                .retain(|it| !matches!(it, BuildError::MadeNothing(_)));
            try_out(vec![shell_program(line, &workspace)])?;
        }
        _ if count == 0 && log.errors.is_empty() => {
            return Err(BuildError::NoSource(
                workspace.files.first().map(|it| file_name(it)),
            ));
        }
        _ => {}
    }
    Ok(workspace)
}

/// Builds by `--build`, or else by each manifest and then each language. Says how many programs
/// went to `try_out`.
fn build_all(
    workspace: &Workspace,
    log: &mut Log,
    mut try_out: impl FnMut(Vec<Program>) -> io::Result<Tried>,
) -> Result<usize, BuildError> {
    let mut builder = Builder::new(workspace);
    let mut toolchains = log.toolchains.clone();
    if let Some(line) = workspace.config.build {
        let programs = builder.by_command(line)?;
        toolchains.retain(|it| it.method == BuildMethod::Script);
        if !programs.is_empty() || toolchains.is_empty() {
            let count = programs.len();
            try_out(programs)?;
            log.errors.append(&mut builder.errors);
            return Ok(count);
        }
        builder.errors.clear();
    }
    let mut count = 0;
    let mut has_own_build = false;
    for toolchain in toolchains {
        let mut programs = builder.by_toolchain(toolchain)?;
        // Sources that their own manifest builds may well not build without it.
        if !has_own_build {
            log.errors.append(&mut builder.errors);
        }
        if count + programs.len() > MOST_CANDIDATES {
            programs.truncate(MOST_CANDIDATES - count);
            log.errors.push(BuildError::TooMany);
        }
        count += programs.len();
        let is_own_build = toolchain.method == BuildMethod::Manifest && !programs.is_empty();
        match try_out(programs)? {
            Tried::PassesAll if is_own_build => break,
            Tried::Answers if is_own_build => has_own_build = true,
            _ => {}
        }
    }
    Ok(count)
}

/// The program that is this `line` of `--run`. If the line ends in a simple command, that gets
/// the case's arguments, and takes the shell's place so that a signal is seen as one.
fn shell_program(line: &str, workspace: &Workspace) -> Program {
    let (before, last) = line.split_at(line.rfind("&&").map_or(0, |at| at + 2));
    let is_simple = !last.contains([';', '&', '|', '(', ')', '\n', '#']) && !line.contains("$@");
    let last = last.trim().trim_start_matches("exec ");
    let script = if !is_simple {
        line.to_owned()
    } else if last.contains('=') {
        // Only `env` takes `NAME=VALUE` before a command.
        format!("{before} exec env {last} \"$@\"")
    } else {
        format!("{before} exec {last} \"$@\"")
    };
    let words = ["sh", "-c", &script, "sh"].map(OsString::from).into();
    let mut program = workspace.program(line.as_ref(), line.to_owned(), words);
    program.runs_in_workspace = true;
    program
}

/// The result of each toolchain's sample, which is tried once at most.
#[derive(Default)]
pub struct Samples(BTreeMap<&'static str, Result<(), ToolMessage>>);

impl Samples {
    /// An obstacle, unless this machine can build and run a program with `toolchain`.
    pub fn require(
        &mut self,
        toolchain: &'static Toolchain,
        config: BuildConfig,
    ) -> Result<(), BuildError> {
        if !is_on_path(toolchain.tool()) {
            return Err(BuildError::NotInstalled(toolchain.tool()));
        }
        let tried = self.0.entry(toolchain.name);
        match tried
            .or_insert_with(|| try_sample(toolchain, config).map_err(BuildError::into_tool_message))
        {
            Ok(()) => Ok(()),
            Err(tool_message) => Err(BuildError::SampleFails(
                toolchain.name,
                tool_message.clone(),
            )),
        }
    }
}

fn try_sample(toolchain: &'static Toolchain, config: BuildConfig) -> Result<(), BuildError> {
    let mut workspace = Workspace::new(config)?;
    fs::create_dir(workspace.root.join("src"))?;
    for (name, text) in toolchain.sample {
        fs::write(workspace.root.join(name), text)?;
    }
    workspace.files = files_in(&workspace.root);
    let mut builder = Builder::new(&workspace);
    let Some(program) = builder.by_toolchain(toolchain)?.pop() else {
        return Err(builder.errors.remove(0));
    };
    let run = workspace.run(&program.words)?;
    if run.output.starts_with(b"ok") {
        Ok(())
    } else {
        Err(BuildError::BuildFailed(program.name, tool_message(&run)))
    }
}
