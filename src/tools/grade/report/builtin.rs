//! What a report says about the built-in cases: the variant of the lab that was assumed, and how
//! the handout's cases 14 and 15 went.

use crate::lab::Part;
use crate::tools::grade::cases::builtin::{BuiltinSuite, HANDOUT_CASES};
use crate::tools::grade::cases::detection::Confidence;
use crate::tools::grade::cases::Case;
use crate::tools::grade::judge::CaseResult;
use crate::tools::grade::run::row::GradeRow;
use crate::tools::read::input::InputKind;

/// Returns the sentences about the built-in `suite` for the report on `row`, which was graded on
/// `cases`. `has_source_error` says that the report already names a line to change.
pub fn notes(
    suite: &BuiltinSuite,
    row: &GradeRow,
    cases: &[Case],
    has_source_error: bool,
) -> Vec<String> {
    let mut notes = Vec::new();
    if row.has_run() {
        notes.push(format!(
            "It was graded as a program that {}.",
            suite.variant().describe()
        ));
        if row.passed() == 0 && !has_source_error {
            notes.extend(guess_warning(suite).map(str::to_owned));
        }
    }
    if suite.variant().input != InputKind::Letters {
        return notes;
    }
    let [frequencies, codes] =
        HANDOUT_CASES.map(|(name, part)| handout_result(suite, row, cases, name, part));
    notes.push(format!(
        "Handout case 14 (frequencies): {frequencies}. Handout case 15 (codes, the bonus): {codes}."
    ));
    if row.waits_for_end_of_input {
        notes.push("At a keyboard it would wait forever after the Z, because it reads on until the input is closed. That costs no marks.".to_owned());
    }
    notes
}

/// Returns a warning that the variant of the lab is only a guess, unless the program's answers
/// follow the input or the user's options have settled it.
fn guess_warning(suite: &BuiltinSuite) -> Option<&'static str> {
    match suite.detection.confidence {
        Confidence::Passes | Confidence::FollowsInput => None,
        _ if suite.is_input_fixed && suite.asked_part.is_some() => None,
        Confidence::LooksLikeAnswer => Some("That is a guess: its output fits this version of the lab best. If not, grade it with --input and --part."),
        Confidence::NoAnswer => Some("Its output does not look like any version of the lab, so that is a guess. Set the version with --input and --part."),
    }
}

/// Describes the result of the handout's case `name`, which asks for `part`, in a word or two.
fn handout_result(
    suite: &BuiltinSuite,
    row: &GradeRow,
    cases: &[Case],
    name: &str,
    part: Part,
) -> &'static str {
    let has_stopped =
        |result: &CaseResult| result.stop.is_some() || result.run.exit_status().is_none();
    match cases.iter().position(|case| case.name == name) {
        Some(index) if row.result(index).passes() => "passed",
        _ if !suite.is_attempted(part) && row.results().all(has_stopped) => {
            "not printed before the program stopped"
        }
        _ if !suite.is_attempted(part) => "not attempted",
        Some(_) => "failed",
        None => "not run",
    }
}
