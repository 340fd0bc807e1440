//! Finds the cases whose expected output is wrong, by solving their inputs.
//!
//! An expected output is right if any convention gives it, or if it is optimal. If it is neither,
//! the case may still belong to an assignment that we do not know, such as one that asks for code
//! lengths. So a case is called wrong only if there is evidence that it is meant to be of a known
//! variant of the lab.

use std::collections::HashSet;

use super::variant::{CaseSpec, LabVariant, OutputFit, INFERRED_INPUTS};
use super::{Case, WrongLine};
use crate::tools::lines::lines;

/// A line of an output that ends in a digit.
struct Row {
    number: usize,
    text: String,
    /// The line without white space and colons, so that `A: 15` equals `A 15`.
    content: String,
}

/// Returns the first wrong line of each of `cases`, or `None` for a case that is right or that
/// cannot be judged.
pub fn find_wrong_lines(cases: &[Case]) -> Vec<Option<WrongLine>> {
    let mut confirmed = Vec::new();
    for case in cases.iter().filter(|case| may_be_answer(case)) {
        match case.spec() {
            Some(spec) if case.has_checker() && !confirmed.contains(&spec.variant) => {
                confirmed.push(spec.variant)
            }
            _ => {}
        }
    }
    cases
        .iter()
        .map(|case| find_wrong_line(case, &confirmed))
        .collect()
}

/// Returns whether the expected output of `case` could be a plain answer to its input. Arguments
/// may ask for anything else, such as a limit on the length of the codes.
fn may_be_answer(case: &Case) -> bool {
    case.arguments.is_empty() && case.status == 0 && case.output.iter().any(u8::is_ascii_digit)
}

/// Returns the first wrong line of `case`. A wrong output is reported only if most of its rows are
/// right, or if it has the form of one of the `confirmed` variants, which are those of the right
/// cases in the same folder.
fn find_wrong_line(case: &Case, confirmed: &[LabVariant]) -> Option<WrongLine> {
    if !may_be_answer(case) || case.has_checker() {
        return None;
    }
    let found = rows_of(&case.output);
    for kind in INFERRED_INPUTS {
        let spec = match case.infer_spec(kind) {
            Ok(spec) if spec.fit == OutputFit::WrongAnswer && is_known_format(&spec, case) => spec,
            _ => continue,
        };
        let right = nearest_right_answer(&spec, &found);
        let is_mostly_right = 2 * count_shared(&found, &right) > found.len().max(right.len());
        if is_mostly_right || confirmed.contains(&spec.variant) {
            return first_wrong_line(spec.variant, &found, &right);
        }
    }
    None
}

/// Returns whether the code that judges programs reads every row that `case` expects as one of `spec`.
fn is_known_format(spec: &CaseSpec, case: &Case) -> bool {
    spec.judge(&case.output)
        .is_some_and(|verdict| !verdict.has_foreign_rows)
}

fn rows_of(output: &[u8]) -> Vec<Row> {
    let mut rows = Vec::new();
    for (line, number) in lines(output).zip(1..) {
        if line.last().is_some_and(u8::is_ascii_digit) {
            let text = String::from_utf8_lossy(line).into_owned();
            let content = text.replace([' ', '\t', ':', '\u{feff}'], "");
            rows.push(Row {
                number,
                text,
                content,
            });
        }
    }
    rows
}

fn contents(rows: &[Row]) -> HashSet<&str> {
    rows.iter().map(|row| &*row.content).collect()
}

/// Counts the rows of `found` that are also in `right`, in any order.
fn count_shared(found: &[Row], right: &[Row]) -> usize {
    let right = contents(right);
    found
        .iter()
        .filter(|row| right.contains(&*row.content))
        .count()
}

/// Returns the rows of the right answer under the convention that shares the most with `found`.
/// The lab's own convention is kept unless another shares at least half of the rows.
fn nearest_right_answer(spec: &CaseSpec, found: &[Row]) -> Vec<Row> {
    let problem = &spec.solved.problem;
    let mut nearest = rows_of(&spec.variant.expected_output(&spec.solved));
    for options in spec.solved.code_options.with_each_convention(problem) {
        if let Ok(other) = CaseSpec::from_problem(problem, spec.variant, options) {
            let rows = rows_of(&spec.variant.expected_output(&other.solved));
            let shared = count_shared(found, &rows);
            if shared > count_shared(found, &nearest) && 2 * shared >= rows.len() {
                nearest = rows;
            }
        }
    }
    nearest
}

/// Picks the first row of `found` that is nowhere in `right`. If there is none, it picks the first
/// place at which a row is missing or out of order.
fn first_wrong_line(variant: LabVariant, found: &[Row], right: &[Row]) -> Option<WrongLine> {
    let right_contents = contents(right);
    let content = |rows: &[Row], index: usize| rows.get(index).map(|row| row.content.clone());
    let index = match found
        .iter()
        .position(|row| !right_contents.contains(&*row.content))
    {
        Some(index) => index,
        None => (0..=found.len()).find(|&index| content(found, index) != content(right, index))?,
    };
    let text = |rows: &[Row]| {
        rows.get(index)
            .map_or(String::new(), |row| row.text.clone())
    };
    Some(WrongLine {
        variant,
        number: found
            .get(index)
            .map_or(found.last()?.number + 1, |row| row.number),
        found: text(found),
        right: text(right),
    })
}
