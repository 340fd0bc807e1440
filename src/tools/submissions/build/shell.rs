//! Validates and prepares the shell commands that the grader gives as `--build` and `--run`.
//!
//! A command that is not installed would make every student fail, so [`check_command`] looks for
//! that first. [`shell_program`] turns the `--run` command into a program that receives each test
//! case's arguments.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use super::shell_syntax::{is_assignment, ShellLine, SimpleCommand};
use crate::tools::submissions::error::EnvironmentError;
use crate::tools::submissions::workspace::{tool_message, BuildConfig, Workspace};
use crate::tools::system::folders::{find_on_path, has_extension, is_on_path};
use crate::tools::system::program::Program;
use crate::tools::system::shell::Shell;
use crate::tools::system::supervise::Termination;

/// The built-in commands of `sh` that can define new commands or change the `PATH`.
const DEFINING_BUILTINS: [&str; 4] = [".", "source", "eval", "alias"];

/// Other commands that may be built into `sh`, in which case `exec` cannot start them.
const OTHER_BUILTINS: [&str; 9] = [
    ":", "cd", "command", "exec", "exit", "export", "read", "time", "wait",
];

/// The commands that are built into Windows' `cmd`, and so are not on the `PATH`.
const CMD_BUILTINS: [&str; 22] = [
    "call", "cd", "chdir", "cls", "copy", "del", "dir", "echo", "erase", "exit", "md", "mkdir",
    "move", "popd", "pushd", "rd", "ren", "rename", "rmdir", "set", "start", "type",
];

/// The extensions of the files that `cmd` runs as commands.
const CMD_EXTENSIONS: [&str; 4] = ["exe", "com", "bat", "cmd"];

/// Checks that the commands which `line` needs exist on this machine, by asking the shell.
///
/// A relative path such as `./build.sh` belongs to the student, and is not checked. Neither is a
/// command that the line may do without, or that cannot be known before the line runs.
pub fn check_command(line: &str, config: BuildConfig) -> Result<(), EnvironmentError> {
    // The lines that have passed, so that the check is not repeated for every student.
    static CHECKED_LINES: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    let mut checked_lines = CHECKED_LINES.lock().unwrap_or_else(PoisonError::into_inner);
    if checked_lines.contains(line) {
        return Ok(());
    }
    let shell = Shell::of_this_machine();
    for name in required_commands(line) {
        // An absolute path replaces each folder of the `PATH`, and so is found too.
        let file =
            find_on_path(name.trim_matches(['"', '\''])).and_then(|file| file.canonicalize().ok());
        if let (Some(file), Some(sandbox)) = (file, config.sandbox) {
            if !sandbox.may_read(&file) {
                return Err(EnvironmentError::HiddenCommand(name.to_owned()));
            }
        }
        // Calling a command that does not exist makes the shell say so in its own words.
        let script = match shell {
            Shell::Sh => format!("command -v -- {name} >/dev/null || {name}"),
            Shell::Cmd if cmd_may_find(name) => continue,
            Shell::Cmd => name.to_owned(),
        };
        let run = Workspace::new(config)?.run(&shell.words_for(&script))?;
        match run.termination {
            Termination::Exited(0) => {}
            Termination::NotStarted(_) => return Err(EnvironmentError::NotInstalled("sh")),
            _ => {
                return Err(EnvironmentError::MissingCommand(
                    name.to_owned(),
                    tool_message(&run),
                ))
            }
        }
    }
    checked_lines.insert(line.to_owned());
    Ok(())
}

/// Checks whether `cmd` might find the command `name`. `cmd` also looks in the current folder, so a
/// name such as `a.exe` or `build.bat` may be the student's own file.
fn cmd_may_find(name: &str) -> bool {
    let is_installed = |extension: &str| is_on_path(&format!("{name}.{extension}"));
    let is_path_or_variable = name.contains(['\\', '%']);
    let may_be_students_file = has_extension(name.trim_matches('"'), &CMD_EXTENSIONS);
    let is_builtin = CMD_BUILTINS
        .iter()
        .any(|builtin| name.eq_ignore_ascii_case(builtin));
    is_path_or_variable
        || may_be_students_file
        || is_builtin
        || CMD_EXTENSIONS.into_iter().any(is_installed)
}

/// Returns the commands that must be installed for `line` to work. For `make && ./lab`, that is
/// only `make`.
fn required_commands(line: &str) -> Vec<&str> {
    let ShellLine {
        commands, outline, ..
    } = ShellLine::parse(line);
    let mut names = Vec::new();
    for command in &commands {
        // In `clang x.c || gcc x.c`, either compiler may be missing. `f()` defines a function.
        let defines_function = outline[command.span.end..].trim_start().starts_with('(');
        if outline.contains("||") || defines_function || makes_rest_unpredictable(command) {
            break;
        }
        let mut words = command.words.iter().copied();
        match words.find(|&word| !is_assignment(word) && word != "exec") {
            Some(name) if is_system_command(name) => names.push(name),
            _ => {}
        }
    }
    names
}

/// Checks whether it is impossible to tell which commands are needed from `command` onwards. They
/// may be skipped (after `if`), or be defined by the line itself (after `PATH=bin` or
/// `. ./env.sh`).
fn makes_rest_unpredictable(command: &SimpleCommand) -> bool {
    let sets_path = command.words.iter().any(|word| word.starts_with("PATH="));
    let may_define_commands = command
        .name()
        .is_some_and(|name| DEFINING_BUILTINS.contains(&name));
    command.has_keyword() || sets_path || may_define_commands
}

/// Checks whether `name` means the same command in every student's folder. `gcc` and `/opt/cc` do,
/// but a relative path such as `./lab` or an expansion such as `$CC` may not.
fn is_system_command(name: &str) -> bool {
    let unquoted = name.trim_start_matches(['\'', '"']);
    let is_relative_path = name.contains('/') && !unquoted.starts_with(['/', '~']);
    !is_relative_path && !name.contains(['$', '`', '*', '?', '['])
}

/// Checks whether a test case's arguments reach the program when `line` is the `--run` command.
/// They do if the line uses `"$@"`, or if it ends in a simple command, to which they are appended.
pub fn passes_arguments(line: &str) -> bool {
    let parsed = ShellLine::parse(line);
    parsed.uses_arguments || final_command(&parsed).is_some()
}

/// Returns the last command of `line`. Returns `None` if that command need not be the student's
/// program, because it is part of a pipeline (`./a | cat`), an alternative (`./a || ./b`) or a
/// compound command such as `if`.
fn final_command<'p, 'a>(line: &'p ShellLine<'a>) -> Option<&'p SimpleCommand<'a>> {
    let last = line.commands.last()?;
    let before = line.outline[..last.span.start].trim_end();
    let after = line.outline[last.span.end..].trim_matches([' ', '\t', '\n', ';']);
    let stands_alone =
        after.is_empty() && (before.ends_with("&&") || !before.ends_with(['&', '|', '(', ')']));
    let is_simple = last.name().is_some() && !last.has_keyword();
    (stands_alone && is_simple).then_some(last)
}

/// Returns the program that runs the `--run` command `line` among the files of `workspace`.
pub fn shell_program(line: &str, workspace: &Workspace) -> Program {
    let words = match Shell::of_this_machine() {
        Shell::Sh => Shell::Sh.words_for(&script_for(line)),
        Shell::Cmd => Shell::Cmd.words_for(line),
    };
    let mut program = workspace.program(line.as_ref(), line.to_owned(), words);
    program.runs_in_workspace = true;
    program
}

/// Rewrites `line` as a script for `sh`, so `cd src && ./a` becomes `cd src && exec ./a "$@"`.
///
/// `"$@"` passes on the test case's arguments. `exec` replaces the shell, so that a crash is seen
/// as a signal and not as the shell's exit status. A line with no [`final_command`] is unchanged.
fn script_for(line: &str) -> String {
    let parsed = ShellLine::parse(line);
    let Some(last) = final_command(&parsed) else {
        return line.to_owned();
    };
    let name = last.name().unwrap_or_default();
    let is_builtin = DEFINING_BUILTINS.contains(&name) || OTHER_BUILTINS.contains(&name);
    let may_be_function = line[..last.span.start].contains("()");
    let prefix = if is_builtin || may_be_function {
        ""
    } else if last.words.first() == Some(&name) {
        "exec "
    } else {
        // `exec` does not take `NAME=VALUE` before a command, but `env` does.
        "exec env "
    };
    let arguments = if parsed.uses_arguments { "" } else { " \"$@\"" };
    let (before, command) = line[..last.span.end].split_at(last.span.start);
    format!("{before}{prefix}{command}{arguments}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_commands_that_the_machine_must_have_are_required() {
        for (line, expected) in [
            ("clang-99 -o prog ./main.c", &["clang-99"][..]),
            ("export X=1; ./a.out", &["export"]),
            ("X='a b' 2>log make", &["make"]),
            ("./build.sh", &[]),
            (
                "(cd src && exec /opt/cc x.c | tee log)",
                &["cd", "/opt/cc", "tee"],
            ),
            ("clang x.c || gcc x.c", &[]),
            ("make; PATH=bin:$PATH; lab", &["make"]),
            (". ./env.sh; lab", &[]),
            ("f() { make; }; f", &[]),
            ("$CC x.c # and; more", &[]),
            ("cat <<end\nsome text\nend", &["cat"]),
        ] {
            assert_eq!(required_commands(line), expected, "{line}");
        }
    }

    #[test]
    fn arguments_are_added_to_a_final_simple_command() {
        for (line, script) in [
            ("sh sol.sh 2>&1", r#"exec sh sol.sh 2>&1 "$@""#),
            (
                "export X=1; ./a.out; # run",
                r#"export X=1; exec ./a.out "$@""#,
            ),
            (
                "cd é && X=1 ./a 'b|c'",
                r#"cd é && exec env X=1 ./a 'b|c' "$@""#,
            ),
            ("./a $(ls | wc -l)", r#"exec ./a $(ls | wc -l) "$@""#),
            ("awk '{print $1}'", r#"exec awk '{print $1}' "$@""#),
            (". ./sol.sh", r#". ./sol.sh "$@""#),
            (r#"./a "$@" | cat"#, r#"./a "$@" | cat"#),
        ] {
            assert!(passes_arguments(line), "{line}");
            assert_eq!(script_for(line), script);
        }
        for line in [
            "./a | cat",
            "./a || ./b",
            "(./a)",
            "./a &",
            "if true; then ./a; fi",
            "",
            "./a 0<<end\nx\nend",
        ] {
            assert!(!passes_arguments(line), "{line}");
            assert_eq!(script_for(line), line);
        }
    }
}
