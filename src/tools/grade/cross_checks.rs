//! Extra runs that look for something that the cases cannot show. They never change a mark.

use std::io;
use std::time::Duration;

use super::builtin_cases::is_handout_case;
use super::cases::Case;
use super::detect::{detect, Confidence};
use super::judge::Failure;
use super::row::GradeRow;
use super::runner::Runner;
use super::select::Candidate;
use super::variant::{LabVariant, OutputFit};
use crate::tools::print::excerpt::lines;
use crate::tools::system::supervise::Termination;

/// How much longer than usual a program may take before it is taken to be waiting for input.
const KEYBOARD_WAIT: Duration = Duration::from_secs(1);

/// Another variant of the lab that a program of `row` solves, if the row passes none of `cases`.
pub fn other_variant(
    runner: &Runner,
    row: &GradeRow,
    cases: &[Case],
) -> io::Result<Option<LabVariant>> {
    let case = &cases[0];
    if row.passed() > 0 || case.named_files().count() > 0 {
        return Ok(None);
    }
    let Some(spec) = case.spec() else {
        return Ok(None);
    };
    for Candidate {
        program, outcomes, ..
    } in &row.candidates
    {
        // A program that has just timed out would do so again on the same kind of input.
        let hangs = outcomes[0].failure == Some(Failure::TimedOut);
        let is_possible = |input| !hangs || input != spec.variant.input;
        let found = detect(runner, program, &case.arguments, is_possible)?;
        let mut asked = spec.variant;
        if spec.fit < OutputFit::Verbatim {
            asked.format = found.variant.format;
        }
        if found.confidence == Confidence::Passes && found.variant != asked {
            return Ok(Some(found.variant));
        }
    }
    Ok(None)
}

/// Whether a program of `row` answers the handout's example only once its input is closed. Such
/// a program passes the cases, but would wait forever after the `Z` at a keyboard.
pub fn waits_for_end_of_input(runner: &Runner, row: &GradeRow, cases: &[Case]) -> io::Result<bool> {
    let mut tried = Vec::new();
    for (index, (case, outcome)) in cases.iter().zip(row.outcomes()).enumerate() {
        let is_handout = is_handout_case(&case.name);
        let chosen = row.selection.chosen[index];
        if !is_handout || !outcome.passes() || tried.contains(&chosen) {
            continue;
        }
        tried.push(chosen);
        let limit = KEYBOARD_WAIT + 3 * outcome.run.time;
        let run = runner.run_as_typed(row.program(index), case, limit)?;
        let has_answer = lines(&run.output).count() >= lines(&case.output).count();
        if matches!(run.termination, Termination::TimedOut { .. }) && !has_answer {
            return Ok(true);
        }
    }
    Ok(false)
}
