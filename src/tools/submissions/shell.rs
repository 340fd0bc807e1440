//! The grader's own command lines, `--build` and `--run`.

use std::ffi::OsString;

use super::workspace::Workspace;
use crate::tools::system::program::Program;

/// The program that is this `line` of `--run`. If the line ends in a simple command, that gets
/// the case's arguments, and takes the shell's place so that a signal is seen as one.
pub fn shell_program(line: &str, workspace: &Workspace) -> Program {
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
