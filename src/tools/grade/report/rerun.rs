//! Builds the shell commands that a report suggests: one runs the student's program on a failing
//! input again, and one shows how the expected answer is built.

use std::path::Path;

use crate::tools::check::cause::command_line_flags;
use crate::tools::check::solved_problem::SolvedProblem;
use crate::tools::grade::cases::generate::InputGenerator;
use crate::tools::grade::cases::variant::OutputFit;
use crate::tools::grade::cases::{first_number, Case};
use crate::tools::phrasing::printable;
use crate::tools::problem::code_options::CodeOptions;
use crate::tools::quoting::{command_with_input, quote_argument, quote_path};
use crate::tools::read::input::InputKind;
use crate::tools::system::files::real_path;
use crate::tools::system::program::Program;

/// The maximum length of an input that is written out inside a command. A longer input is read from
/// a file where possible, so that the command stays easy to copy.
const MAX_INLINE_INPUT: usize = 80;

/// The maximum length in bytes of the list of weights in a `huffman steps` command. With the rest
/// of the command, it takes about one line of a report.
const MAX_INLINE_WEIGHTS: usize = 70;

/// Returns a shell command that builds `program` if necessary, and runs it on `case`.
pub fn shell_command(program: &Program, case: &Case) -> String {
    match &case.path {
        Some(path) if program.workspace_root.is_none() => {
            command_with_input_file(program, case, path)
        }
        // A built program is run from the student's folder, so the case's path must be absolute.
        Some(path) if command_with_input(&case.input, "").len() > MAX_INLINE_INPUT => {
            command_with_input_file(program, case, &real_path(path).unwrap_or(path.clone()))
        }
        _ => command_with_inline_input(program, case),
    }
}

/// Like [`shell_command`], but always writes the input out in the command.
pub fn command_with_inline_input(program: &Program, case: &Case) -> String {
    prepend_build(
        program,
        &command_with_input(&case.input, &invocation(program, case)),
    )
}

/// Like [`shell_command`], but redirects standard input from `file`.
pub fn command_with_input_file(program: &Program, case: &Case, file: &Path) -> String {
    prepend_build(
        program,
        &format!("{} < {}", invocation(program, case), quote_path(file)),
    )
}

/// Returns the command line of `program`, followed by the arguments of `case`.
fn invocation(program: &Program, case: &Case) -> String {
    let mut call = printable(&program.command_line);
    for word in &case.arguments {
        call += &format!(" {}", quote_argument(word));
    }
    call
}

/// Like [`shell_command`] for a built-in `case`, which has no file. If the input is long and came
/// from the generator, the command first recreates it with `huffman generate`.
pub fn command_with_generated_input(program: &Program, input: InputKind, case: &Case) -> String {
    let Some(number) =
        first_number(&case.name).filter(|&number| number <= InputGenerator::BUILTIN_COUNT)
    else {
        return shell_command(program, case);
    };
    if case.input.len() <= MAX_INLINE_INPUT {
        return shell_command(program, case);
    }
    let option = match input {
        InputKind::Weights => " --input weights",
        InputKind::Counted => " --input counted",
        _ => "",
    };
    let generate = format!("huffman generate --thorough{option} --dir");
    let call = printable(&program.command_line);
    if cfg!(windows) {
        // If the folder exists from an earlier run, `generate` fails without overwriting it. The
        // cases in it are the same, so the error is hidden.
        let folder = format!(r"%TEMP%\huffman-{}", input.name());
        let run = prepend_build(program, &format!(r#"{call} < "{folder}\{number}.in""#));
        return format!(r#"{generate} "{folder}" 2>nul & {run}"#);
    }
    let run = prepend_build(program, &format!("{call} < $d/{number}.in"));
    format!("d=$(mktemp -d); {generate} $d; {run}")
}

/// Prefixes the command `run` with the command that builds `program`, if there is one.
fn prepend_build(program: &Program, run: &str) -> String {
    match &program.build_command {
        Some(build) => format!("{} && {run}", printable(build)),
        None => run.to_owned(),
    }
}

/// Returns the `huffman steps` command that shows how the expected answer to `case` is built.
///
/// If the symbols are named A, B, C and so on, the command lists their weights. Otherwise it has the
/// input written out. Returns `None` if we do not know how the case breaks ties, or if the command
/// would be long.
pub fn steps_command(case: &Case) -> Option<String> {
    let spec = case.spec()?;
    let SolvedProblem {
        problem,
        input,
        code_options,
        ..
    } = &spec.solved;
    if spec.fit < OutputFit::Exact && !case.accepts_any_optimal {
        return None;
    }
    let mut words = vec!["huffman steps".to_owned()];
    words.extend(command_line_flags(CodeOptions {
        canonical: false,
        ..*code_options
    }));
    let weights =
        Vec::from_iter(problem.weights.iter().map(|weight| weight.0.to_string())).join(" ");
    if input.is_lettered() && !code_options.skip_unused && weights.len() <= MAX_INLINE_WEIGHTS {
        return Some(format!(
            "{} --input weights --text \"{weights}\"",
            words.join(" ")
        ));
    }
    let command = format!("{} --input {}", words.join(" "), input.name());
    (case.input.len() <= MAX_INLINE_INPUT).then(|| command_with_input(&case.input, &command))
}
