//! Writes the top of the report on one program: the files that do not build, and the error that a
//! checked build found. These come first because they name a line to change.

use crate::tools::grade::explain::checked_build::SourceError;
use crate::tools::grade::explain::diagnostics::SourceLine;
use crate::tools::grade::run::row::GradeRow;
use crate::tools::phrasing::{capitalise, printable};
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

/// Describes the `error` that a checked build found. `has_failed` says whether the program fails a
/// case.
pub fn describe_source_error(error: &SourceError, has_failed: bool) -> Statement {
    let diagnostic = &error.diagnostic;
    let mut meaning = diagnostic.meaning.to_owned();
    if let Some(detail) = &diagnostic.detail {
        meaning += &format!(" ({detail})");
    }
    let mut statement = match &diagnostic.place {
        Some(SourceLine { file, number, text }) => {
            Statement::new(format!("{}:{number}: {meaning}.", printable(file)))
                .with_details([text.clone()])
        }
        None => Statement::new(
            capitalise(&meaning)
                + ": the answer changes when new variables are filled with a pattern.",
        ),
    };
    if !has_failed {
        statement.details.push(
            "This costs no marks here, but the program may fail on another machine.".to_owned(),
        );
    }
    statement
}
