//! Extra runs that look for two problems that the cases cannot show: a program that solves another
//! variant of the lab, and a program that would hang when its input is typed at a keyboard. These
//! runs never change a mark.

use std::io;
use std::time::Duration;

use super::detect::detect;
use super::row::GradeRow;
use super::runner::Runner;
use super::select::Candidate;
use crate::tools::grade::cases::builtin::is_handout_case;
use crate::tools::grade::cases::detection::Confidence;
use crate::tools::grade::cases::variant::{LabVariant, OutputFit};
use crate::tools::grade::cases::Case;

use crate::tools::lines::lines;
use crate::tools::system::supervise::Termination;

/// The time after which a program is assumed to be waiting for more input. It is added to three
/// times the program's normal running time, so that a slow program is not mistaken for one that
/// waits.
const KEYBOARD_WAIT: Duration = Duration::from_secs(1);

/// Looks for another variant of the lab that one of the programs in `row` solves correctly. For
/// example, the cases may give letters while the program reads six numbers. Returns `None` without
/// running anything if the row passes a case.
pub fn find_other_variant(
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
        program, results, ..
    } in &row.candidates
    {
        // A program that has just timed out would do so again on the same kind of input.
        let hangs = results[0].has_timed_out();
        let is_possible = |input| !hangs || input != spec.variant.input;
        let found = detect(runner, program, &case.arguments, is_possible)?;
        let mut asked = spec.variant;
        // If the case's output is not exactly in one of our formats, the format was only a guess,
        // so a different format does not count as another variant.
        if spec.fit < OutputFit::Verbatim {
            asked.format = found.variant.format;
        }
        if found.confidence == Confidence::Passes && found.variant != asked {
            return Ok(Some(found.variant));
        }
    }
    Ok(None)
}

/// Checks whether a program in `row` answers the handout's example only after its input is closed.
/// Such a program passes the cases, but would wait forever after the `Z` at a keyboard.
pub fn waits_for_end_of_input(runner: &Runner, row: &GradeRow, cases: &[Case]) -> io::Result<bool> {
    let mut tried = Vec::new();
    for (index, (case, result)) in row.runs(cases).enumerate() {
        let is_handout = is_handout_case(&case.name);
        let chosen = row.selection.chosen[index];
        if !is_handout || !result.passes() || tried.contains(&chosen) {
            continue;
        }
        tried.push(chosen);
        let limit = KEYBOARD_WAIT + 3 * result.run.time;
        let run = runner.run_as_typed(row.program(index), case, limit)?;
        let has_answer = lines(&run.output).count() >= lines(&case.output).count();
        if matches!(run.termination, Termination::TimedOut { .. }) && !has_answer {
            return Ok(true);
        }
    }
    Ok(false)
}
