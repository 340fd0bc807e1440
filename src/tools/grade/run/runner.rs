//! Runs a program on a case, in a temporary folder of its own and with limits on time, memory and
//! output.

use std::fs::{self, File};
use std::io;
use std::path::{Component, Path};
use std::process::Command;
use std::time::Duration;

use crate::tools::grade::cases::Case;
use crate::tools::grade::diagnostic::Diagnostic;
use crate::tools::grade::judge::compare::PassRule;
use crate::tools::grade::judge::CaseResult;
use crate::tools::system::folders::copy_contents;
use crate::tools::system::program::Program;
use crate::tools::system::scratch::ScratchSpace;
use crate::tools::system::supervise::{
    supervise, FinishedRun, Input, Limits, DEFAULT_MEMORY, EXTRA_OUTPUT_BYTES,
};

/// The signal on which Java prints its stack. It has this number on every Unix.
const SIGQUIT: i32 = 3;

/// The signal on which a checked build, and Python with its fault handler, print their stacks.
const SIGABRT: i32 = 6;

/// The scratch space and the limits for running programs.
#[derive(Clone)]
pub struct Runner<'a> {
    /// The scratch space in which each run gets its folder.
    pub scratch: &'a ScratchSpace,
    /// The time limit for one run of a case.
    pub timeout: Duration,
    /// The limit of `--memory` on the address space of one run, in bytes.
    pub memory_limit: Option<u64>,
    /// What a run must do to pass.
    pub rule: PassRule,
    /// The value of `PYTHONHASHSEED`. Python otherwise orders a set of strings differently on every
    /// run, and the same program could get different marks. The runs that count all use 0, and a
    /// repeat uses another value, to reveal such a program.
    pub hash_seed: usize,
    /// Whether a program that reaches its time limit is made to print its stack.
    pub asks_for_stack: bool,
}

impl Runner<'_> {
    /// Runs `program` on `case` for at most `time`. The program works on copies of the case's
    /// files, so that it does not change the originals.
    pub fn run(&self, program: &Program, case: &Case, time: Duration) -> io::Result<FinishedRun> {
        self.run_with(program, case, time, None)
    }

    /// Like [`Self::run`], but also judges the run, and reads where the program stopped.
    pub fn judge(&self, program: &Program, case: &Case, time: Duration) -> io::Result<CaseResult> {
        let mut result = CaseResult::from_run(self.run(program, case, time)?, case, self.rule);
        result.stop = Diagnostic::of_stop(program, &result.run.error);
        Ok(result)
    }

    /// Like [`Self::run`], but the input is never closed, as when it is typed at a keyboard. A few
    /// presses of Enter follow it, for a program that pauses before it exits.
    pub fn run_as_typed(
        &self,
        program: &Program,
        case: &Case,
        time: Duration,
    ) -> io::Result<FinishedRun> {
        let typed = [&case.input[..], b"\n\n\n"].concat();
        self.run_with(program, case, time, Some(&typed))
    }

    /// Runs `program` on `case`. If `typed` is given, it is written to a pipe that stays open.
    /// Otherwise standard input is a file with the case's input.
    fn run_with(
        &self,
        program: &Program,
        case: &Case,
        time: Duration,
        typed: Option<&[u8]>,
    ) -> io::Result<FinishedRun> {
        #[cfg(test)]
        if let Some(run) = super::student_for_tests::run(program, &case.input) {
            return Ok(run);
        }
        let folder = self.scratch.create_folder()?;
        let (memory, data) = match self.memory_limit {
            _ if program.limits_own_memory => (None, None),
            None if program.workspace_root.is_some() => (None, Some(DEFAULT_MEMORY)),
            given => (given, None),
        };
        let is_java = program
            .words
            .iter()
            .any(|word| Path::new(word).ends_with("java"));
        let limits = Limits {
            last_signal: self
                .asks_for_stack
                .then_some(if is_java { SIGQUIT } else { SIGABRT }),
            time,
            output: output_limit(case),
            file_size: output_limit(case),
            memory,
            data,
        };
        let mut command = prepare_command(program, case, &folder.path)?;
        command.env("PYTHONHASHSEED", self.hash_seed.to_string());
        if self.asks_for_stack {
            command.env("PYTHONFAULTHANDLER", "1");
        }
        let input = match typed {
            Some(bytes) => Input::Typed(bytes),
            None => {
                fs::write(folder.join("in"), &case.input)?;
                Input::Stream(File::open(folder.join("in"))?.into())
            }
        };
        // A run has no limit to watch besides those in `limits`.
        let has_overflowed = || false;
        let mut run = supervise(
            command,
            &program.access,
            input,
            self.scratch,
            &folder.path,
            limits,
            has_overflowed,
        )?;
        if let Some(workspace_root) = &program.workspace_root {
            run.strip_path_prefix(workspace_root);
        }
        Ok(run)
    }
}

/// Returns how many bytes a program may print on `case` before it is stopped.
fn output_limit(case: &Case) -> u64 {
    2 * case.output.len() as u64 + EXTRA_OUTPUT_BYTES
}

/// Fills `folder` with the files that the run needs, and returns the command that starts it.
fn prepare_command(program: &Program, case: &Case, folder: &Path) -> io::Result<Command> {
    // Nest the working directory deeply enough that the copy of an argument such as `../FILE` still
    // lies inside `folder`.
    let parts = case.named_files().flat_map(|(_, name)| name.components());
    let depth = parts.filter(|&part| part == Component::ParentDir).count();
    let work = folder.join("work/".repeat(1 + depth));
    fs::create_dir_all(&work)?;
    if let (Some(workspace_root), true) = (&program.workspace_root, program.runs_in_workspace) {
        copy_contents(workspace_root, &work, |_, _| true)?;
    }
    for (original, name) in case.named_files() {
        let copy = work.join(name);
        fs::create_dir_all(copy.parent().unwrap_or(&work))?;
        // The case's file takes the place of any that the student has under its name.
        let _ = fs::remove_file(&copy);
        fs::copy(original, copy)?;
    }
    let mut command = program.command(&case.arguments);
    command.current_dir(work);
    Ok(command)
}
