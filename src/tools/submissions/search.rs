//! The search for a submission's programs, plan by plan; and the samples that tell a fault of
//! this machine from one of the student's.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::{fs, io};

use super::build::Builder;
use super::download::Submission;
use super::inventory::take_inventory;
use super::obstacle::{Complaint, Obstacle, Step, MOST_CANDIDATES};
use super::toolchains::{Kind, Toolchain, TOOLCHAINS};
use super::workshop::{complaint, Setup, Workshop};
use crate::tools::system::folders::{file_name, files_in, is_on_path};
use crate::tools::system::program::Program;

/// What a search met on its way.
#[derive(Default)]
pub struct Log {
    /// What gave no program.
    pub obstacles: Vec<Obstacle>,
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
    setup: Setup<'a>,
    log: &mut Log,
    mut try_out: impl FnMut(Vec<Program>) -> io::Result<Tried>,
) -> Step<Workshop<'a>> {
    let mut workshop = Workshop::new(setup)?;
    take_inventory(&submission.parts, &mut workshop, &mut log.obstacles)?;
    log.toolchains = TOOLCHAINS
        .iter()
        .filter(|it| !workshop.files_of(it).is_empty())
        .collect();
    let count = match setup.run {
        // The programs are built as ever, for the sake of the line that is run.
        Some(_) => build_all(&workshop, log, |_| Ok(Tried::PassesAll))?,
        None => build_all(&workshop, log, &mut try_out)?,
    };
    let has_failed = log
        .obstacles
        .iter()
        .any(|it| matches!(it, Obstacle::BuildFailed(..)));
    match setup.run {
        Some(line) if count > 0 || !(has_failed || workshop.files.is_empty()) => {
            log.obstacles
                .retain(|it| !matches!(it, Obstacle::MadeNothing(_)));
            try_out(vec![shell_program(line, &workshop)])?;
        }
        _ if count == 0 && log.obstacles.is_empty() => {
            return Err(Obstacle::NoSource(
                workshop.files.first().map(|it| file_name(it)),
            ));
        }
        _ => {}
    }
    Ok(workshop)
}

/// Builds by `--build`, or else by each manifest and then each language. Says how many programs
/// went to `try_out`.
fn build_all(
    workshop: &Workshop,
    log: &mut Log,
    mut try_out: impl FnMut(Vec<Program>) -> io::Result<Tried>,
) -> Step<usize> {
    let mut builder = Builder::new(workshop);
    let mut toolchains = log.toolchains.clone();
    if let Some(line) = workshop.setup.build {
        let programs = builder.by_command(line)?;
        toolchains.retain(|it| it.kind == Kind::Script);
        if !programs.is_empty() || toolchains.is_empty() {
            let count = programs.len();
            try_out(programs)?;
            log.obstacles.append(&mut builder.obstacles);
            return Ok(count);
        }
        builder.obstacles.clear();
    }
    let mut count = 0;
    let mut has_own_build = false;
    for toolchain in toolchains {
        let mut programs = builder.by_toolchain(toolchain)?;
        // Sources that their own manifest builds may well not build without it.
        if !has_own_build {
            log.obstacles.append(&mut builder.obstacles);
        }
        if count + programs.len() > MOST_CANDIDATES {
            programs.truncate(MOST_CANDIDATES - count);
            log.obstacles.push(Obstacle::TooMany);
        }
        count += programs.len();
        let is_own_build = toolchain.kind == Kind::Manifest && !programs.is_empty();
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
fn shell_program(line: &str, workshop: &Workshop) -> Program {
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
    let mut program = workshop.program(line.as_ref(), line.to_owned(), words);
    program.needs_home = true;
    program
}

/// The result of each toolchain's sample, which is tried once at most.
#[derive(Default)]
pub struct Samples(BTreeMap<&'static str, Result<(), Complaint>>);

impl Samples {
    /// An obstacle, unless this machine can build and run a program with `toolchain`.
    pub fn require(&mut self, toolchain: &'static Toolchain, setup: Setup) -> Step<()> {
        if !is_on_path(toolchain.tool()) {
            return Err(Obstacle::NotInstalled(toolchain.tool()));
        }
        let tried = self.0.entry(toolchain.name);
        match tried
            .or_insert_with(|| try_sample(toolchain, setup).map_err(Obstacle::into_complaint))
        {
            Ok(()) => Ok(()),
            Err(complaint) => Err(Obstacle::SampleFails(toolchain.name, complaint.clone())),
        }
    }
}

fn try_sample(toolchain: &'static Toolchain, setup: Setup) -> Step<()> {
    let mut workshop = Workshop::new(setup)?;
    fs::create_dir(workshop.home.join("src"))?;
    for (name, text) in toolchain.sample {
        fs::write(workshop.home.join(name), text)?;
    }
    workshop.files = files_in(&workshop.home);
    let mut builder = Builder::new(&workshop);
    let Some(program) = builder.by_toolchain(toolchain)?.pop() else {
        return Err(builder.obstacles.remove(0));
    };
    let run = workshop.run(&program.words)?;
    if run.output.starts_with(b"ok") {
        Ok(())
    } else {
        Err(Obstacle::BuildFailed(program.name, complaint(&run)))
    }
}
