//! Writes the top of the report on one program: the files that do not build, and the lines that the
//! language names. These come first because they name a line to change.

use crate::tools::grade::diagnostic::Diagnostic;
use crate::tools::grade::explain::checked_build::CheckedBuild;
use crate::tools::grade::run::row::GradeRow;

use crate::tools::print::statement::Statement;
use crate::tools::submissions::error::{BuildError, StudentError};

/// The most build errors that a report shows. More would crowd the screen.
const MAX_BUILD_ERRORS: usize = 4;

/// The lines that are kept of a shortened compiler message: the error, the source line and a caret.
const SHORT_MESSAGE_LINES: usize = 3;

/// Describes the first few build errors of `row`, each with the tool's first error. If there is no
/// program to report on, the first of them gets the tool's whole message.
pub fn describe_build_errors(row: &GradeRow) -> Vec<Statement> {
    let mut statements = Vec::new();
    for error in row.errors.iter().take(MAX_BUILD_ERRORS) {
        let mut statement = error.statement();
        if !row.candidates.is_empty() || !statements.is_empty() {
            let is_error = |line: &String| line.contains("rror") || line.contains("ndefined");
            let first = statement.details.iter().position(is_error).unwrap_or(0);
            statement.details.drain(..first);
            statement.details.truncate(SHORT_MESSAGE_LINES);
        }
        let is_manifest = matches!(error, BuildError::Student(StudentError::BuildFailed(..)));
        if is_manifest
            && row.passed() > 0
            && !row.candidates.iter().any(|other| other.is_designated)
        {
            statement.details.push("The sources were compiled without it, but your instructor may build them only with it.".to_owned());
        }
        statements.push(statement);
    }
    statements
}

/// Describes the lines of the source that the language names: first where the program stopped or
/// hung, and then a compiler's warning. `stop` is what the language said in an ordinary run, and
/// `has_failed` says whether the program fails a case.
pub fn describe_diagnostics(
    checked: &CheckedBuild,
    stop: Option<&Diagnostic>,
    has_failed: bool,
) -> Vec<Statement> {
    let error = checked.error.as_ref().map(|error| &error.diagnostic);
    let first = error.or(checked.hang.as_ref()).or(stop);
    let mut statements = Vec::from_iter(
        first
            .into_iter()
            .chain(&checked.warning)
            .map(Diagnostic::statement),
    );
    let remark = match &statements[..] {
        _ if !has_failed && stop.is_some() => {
            "The cases pass on what it printed before this error. Whatever should follow is lost."
        }
        [_, ..] if !has_failed => {
            "This costs no marks here, but the program may fail on another machine."
        }
        [_, _] => "Look at this warning first: it may be what leads to the error above.",
        _ => return statements,
    };
    if let Some(last) = statements.last_mut() {
        last.details.push(remark.to_owned());
    }
    statements
}
