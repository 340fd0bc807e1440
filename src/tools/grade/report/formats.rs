//! Writes the results of grading in machine-readable formats: CSV, TAP and Gradescope's JSON.
//!
//! Students control their file names and their programs' output. Each format escapes that text, so
//! that it cannot act as a spreadsheet formula, a TAP directive or HTML.

use std::io::{self, Write};

use super::student::to_lines;
use super::summary::summary;
use super::ClassReport;
use crate::tools::grade::diagnostic::Diagnostic;
use crate::tools::grade::explain::{symptoms, ExplainedRow};
use crate::tools::grade::judge::points::round_to;
use crate::tools::grade::run::row::GradeStatus;
use crate::tools::gradebook::csv::escape_csv_cell;
use crate::tools::phrasing::{format_count, printable};
use crate::tools::print::statement::Statement;
use crate::tools::print::{json_string, Output};

/// The number of lines for comparing the expected and the actual output of each case. The lab's
/// twelve rows fit, with a heading.
const COMPARISON_LINES: usize = 16;

/// The decimals of the total score in Gradescope's JSON, which are more than a gradebook shows.
const TOTAL_DECIMALS: i32 = 6;

/// The decimals of each case's score in Gradescope's JSON. Gradescope adds up these scores, so
/// they must be more precise than the total.
const CASE_DECIMALS: i32 = 12;

/// Writes a CSV header and one record for each row. A record ends with 1 (passed) or 0 (failed) for
/// each case. All the marks of a row that could not be graded are left empty.
pub fn write_csv(out: &mut Output, report: &ClassReport, rows: &[ExplainedRow]) -> io::Result<()> {
    let points = report.points.map_or("", |_| "points,");
    write!(
        out,
        "program,passed,total,{points}first_failure,cause,summary"
    )?;
    for case in report.cases {
        write!(out, ",{}", escape_csv_cell(&case.name))?;
    }
    writeln!(out)?;
    for explained in rows {
        let row = &explained.row;
        let mark = |mark: f64| match row.status {
            GradeStatus::NotGraded(_) => String::new(),
            _ => mark.to_string(),
        };
        let mut failed_case = "";
        let mut causes = report.student_report(explained).causes();
        if let (Some(index), true) = (row.first_failure(), row.has_mark()) {
            let case = &report.cases[index];
            failed_case = &case.name;
            causes.splice(
                ..0,
                row.result(index).stop.as_ref().map(Diagnostic::statement),
            );
            causes.extend(symptoms::describe_failure(
                case,
                row.result(index),
                row.program(index),
            ));
        }
        let cause = causes.first().map_or("", |cause| &cause.sentence);
        let mut remarks = vec![summary(row, report.cases)];
        // Leave out the notes on a full mark that needs no review, because the grader has nothing
        // to act on. With built-in cases they are kept, since they say which variant was assumed.
        let is_settled =
            matches!(row.status, GradeStatus::Graded) && row.passed() == report.cases.len();
        if !is_settled || report.mode.is_self_test() {
            for note in report.student_report(explained).notes() {
                remarks.push(note.sentence.trim_end_matches('.').to_owned());
            }
        }
        remarks.retain(|remark| !remark.is_empty());

        let mut cells = vec![
            escape_csv_cell(&row.name),
            mark(row.passed() as f64),
            report.cases.len().to_string(),
        ];
        if report.points.is_some() {
            cells.push(
                row.outcome
                    .mark
                    .map_or(String::new(), |mark| mark.to_string()),
            );
        }
        cells.extend([failed_case, cause, &remarks.join("; ")].map(escape_csv_cell));
        for index in 0..report.cases.len() {
            cells.push(mark(u8::from(row.result(index).passes()).into()));
        }
        writeln!(out, "{}", cells.join(","))?;
    }
    Ok(())
}

/// Returns the lines that say why a row fails the case at `index`, or no lines if it passes.
fn failure_lines(report: &ClassReport, explained: &ExplainedRow, index: usize) -> Vec<String> {
    let row = &explained.row;
    let case = &report.cases[index];
    let result = row.result(index);
    let mut statements = Vec::new();
    if row.candidates.is_empty() {
        return to_lines(report.student_report(explained).causes());
    } else if result.passes() {
        return Vec::new();
    } else if explained
        .explanation
        .as_ref()
        .is_some_and(|explanation| explanation.case_index == index)
    {
        statements = report.student_report(explained).causes();
    }
    statements.splice(..0, result.stop.as_ref().map(Diagnostic::statement));
    statements.push(symptoms::describe_input("The input:".to_owned(), case));
    statements.extend(symptoms::describe_failure(case, result, row.program(index)));
    [
        to_lines(statements),
        symptoms::both_trees(case, result, COMPARISON_LINES)
            .unwrap_or_else(|| symptoms::comparison(case, result, COMPARISON_LINES)),
    ]
    .concat()
}

/// Returns the notes on a row as a whole, starting with the reason for a review if there is one.
fn notes(report: &ClassReport, explained: &ExplainedRow) -> Vec<Statement> {
    let row = &explained.row;
    let mut notes = report.student_report(explained).notes();
    if let GradeStatus::ToReview(_) = row.status {
        notes.insert(0, Statement::new(summary(row, report.cases)));
    }
    notes
}

/// Writes TAP (Test Anything Protocol) version 13, which readers of version 14 accept too. There is
/// a test point for each case of each row, with a YAML block for a failure or a remark.
pub fn write_tap(out: &mut Output, report: &ClassReport, rows: &[ExplainedRow]) -> io::Result<()> {
    let (graded, ungraded): (Vec<_>, Vec<_>) =
        rows.iter().partition(|explained| explained.row.has_mark());
    writeln!(
        out,
        "TAP version 13\n1..{}",
        graded.len() * report.cases.len()
    )?;
    let mut number = 0;
    for explained in graded {
        let row = &explained.row;
        let name = printable(&row.name);
        for note in notes(report, explained) {
            writeln!(out, "# {name}: {}", note.sentence)?;
        }
        for (index, case) in report.cases.iter().enumerate() {
            number += 1;
            // Escape `#`. Otherwise a program named `# SKIP` would mark its own failures as
            // skipped.
            let title = format!("{name}: case {}", printable(&case.name));
            let title = title.replace('\\', "\\\\").replace('#', "\\#");
            let status = if row.result(index).passes() {
                "ok"
            } else {
                "not ok"
            };
            writeln!(out, "{status} {number} - {title}")?;
            if let Some(message) = symptoms::remark(case, row.result(index)) {
                writeln!(out, "  ---\n  message: {}", json_string(&message))?;
                let cause = failure_lines(report, explained, index);
                if !cause.is_empty() {
                    writeln!(out, "  cause: |\n    {}", cause.join("\n    "))?;
                }
                writeln!(out, "  ...")?;
            }
        }
    }
    for ExplainedRow { row, .. } in ungraded {
        writeln!(out, "Bail out! {} is not graded.", printable(&row.name))?;
    }
    Ok(())
}

/// Writes Gradescope's `results.json` for one row, or nothing if the row has no mark. `visibility`
/// is Gradescope's setting for when a student sees the cases.
pub fn write_gradescope(
    out: &mut Output,
    report: &ClassReport,
    explained: &ExplainedRow,
    visibility: Option<&str>,
) -> io::Result<()> {
    let row = &explained.row;
    if !row.has_mark() {
        return Ok(());
    }
    let mut output = vec![format!(
        "{} of {} passed.",
        row.passed(),
        format_count(report.cases.len(), "case")
    )];
    output.extend(to_lines(notes(report, explained)));
    if row.candidates.is_empty() {
        output.extend(to_lines(report.student_report(explained).causes()));
    }
    writeln!(
        out,
        "{{\n  \"score\": {},",
        report.scorer.score(row.results(), TOTAL_DECIMALS)
    )?;
    writeln!(out, "  \"output\": {},", json_string(&output.join("\n")))?;
    // Gradescope renders output as HTML unless the format is set to `text`.
    for key in ["output_format", "test_output_format", "test_name_format"] {
        writeln!(out, "  \"{key}\": \"text\",")?;
    }
    let visibility = visibility.map_or(String::new(), |when| {
        format!(" \"visibility\": \"{when}\",")
    });
    write!(out, " {visibility} \"tests\": ")?;
    for (index, case) in report.cases.iter().enumerate() {
        let result = row.result(index);
        let (status, output) = match result.failure {
            None => ("passed", symptoms::remark(case, result).unwrap_or_default()),
            Some(_) => ("failed", failure_lines(report, explained, index).join("\n")),
        };
        write!(
            out,
            "{}\n    {{\"name\": {}, \"status\": \"{status}\", \"score\": {}, \
             \"max_score\": {},{visibility} \"output\": {}}}",
            if index == 0 { '[' } else { ',' },
            json_string(&format!("Case {}", printable(&case.name))),
            round_to(report.scorer.earned_points(case, result), CASE_DECIMALS),
            round_to(report.scorer.max_points(case), CASE_DECIMALS),
            json_string(&output)
        )?;
    }
    writeln!(out, "\n  ]\n}}")
}
