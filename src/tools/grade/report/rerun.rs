//! Shell commands for a report: one runs the program on an input again, and one shows the steps.

use std::path::Path;

use crate::tools::check::cause::options;
use crate::tools::check::solved_problem::SolvedProblem;
use crate::tools::grade::cases::{first_number, Case};
use crate::tools::grade::generate::InputGenerator;
use crate::tools::grade::variant::OutputFit;
use crate::tools::phrasing::printable;
use crate::tools::problem::code_options::CodeOptions;
use crate::tools::quoting::{path_word, shell_word, with_input};
use crate::tools::read::input::InputKind;
use crate::tools::system::files::real_path;
use crate::tools::system::program::Program;

/// The longest text with which a command writes out its input. A longer input is read from a file.
const LONGEST_INPUT: usize = 80;

/// The longest list of weights that is written out in a `huffman steps` command.
const LONGEST_WEIGHTS: usize = 70;

/// A command that builds `program` if that is needed, and runs it on `case`.
pub fn command(program: &Program, case: &Case) -> String {
    match &case.path {
        Some(path) if program.workspace_root.is_none() => command_reading(program, case, path),
        // A built program is run from the student's folder, where a relative path leads nowhere.
        Some(path) if with_input(&case.input, "").len() > LONGEST_INPUT => {
            command_reading(program, case, &real_path(path).unwrap_or(path.clone()))
        }
        _ => after_build(program, &with_input(&case.input, &call(program, case))),
    }
}

/// Like [`command`], but the input comes from `file`.
pub fn command_reading(program: &Program, case: &Case, file: &Path) -> String {
    after_build(
        program,
        &format!("{} < {}", call(program, case), path_word(file)),
    )
}

/// The command line of `program`, with the arguments of `case`.
fn call(program: &Program, case: &Case) -> String {
    let mut call = printable(&program.command_line);
    for word in &case.arguments {
        call += &format!(" {}", shell_word(word));
    }
    call
}

/// Like [`command`] for a built-in `case`, but a long input is made by `huffman generate`.
pub fn generating(program: &Program, input: InputKind, case: &Case) -> String {
    let Some(number) =
        first_number(&case.name).filter(|&number| number <= InputGenerator::OWN_COUNT)
    else {
        return command(program, case);
    };
    if case.input.len() <= LONGEST_INPUT {
        return command(program, case);
    }
    let option = match input {
        InputKind::Weights => " --input weights",
        InputKind::Counted => " --input counted",
        _ => "",
    };
    let generate = format!("huffman generate --thorough{option} --dir");
    let call = printable(&program.command_line);
    if cfg!(windows) {
        // If the folder is left from an earlier time, `generate` refuses and the same cases stay.
        let folder = format!(r"%TEMP%\huffman-{}", input.name());
        let run = after_build(program, &format!(r#"{call} < "{folder}\{number}.in""#));
        return format!(r#"{generate} "{folder}" 2>nul & {run}"#);
    }
    let run = after_build(program, &format!("{call} < $d/{number}.in"));
    format!("d=$(mktemp -d); {generate} $d; {run}")
}

fn after_build(program: &Program, run: &str) -> String {
    match &program.build_command {
        Some(build) => format!("{} && {run}", printable(build)),
        None => run.to_owned(),
    }
}

/// The `huffman steps` command that shows how the answer to `case` is built, if the convention
/// of the case is known. Symbols that are named A, B, C and so on are given by their weights.
/// Otherwise the command reads the `input_file`, if there is one.
pub fn steps(case: &Case, input_file: Option<&Path>) -> Option<String> {
    let spec = case.spec()?;
    let SolvedProblem {
        problem,
        input,
        recipe,
        ..
    } = &spec.question;
    if spec.fit < OutputFit::Exact && !case.takes_any_optimal {
        return None;
    }
    let mut words = vec!["huffman steps".to_owned()];
    words.extend(options(CodeOptions {
        canonical: false,
        ..*recipe
    }));
    let weights =
        Vec::from_iter(problem.weights.iter().map(|weight| weight.0.to_string())).join(" ");
    if input.is_lettered() && !recipe.skip_unused && weights.len() <= LONGEST_WEIGHTS {
        return Some(format!(
            "{} --input weights --text \"{weights}\"",
            words.join(" ")
        ));
    }
    let command = format!("{} --input {}", words.join(" "), input.name());
    match input_file {
        Some(path) => Some(format!("{command} {}", path_word(path))),
        None if with_input(&case.input, "").len() > LONGEST_INPUT => None,
        None => Some(with_input(&case.input, &command)),
    }
}
