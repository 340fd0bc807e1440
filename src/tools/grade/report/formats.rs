//! The results of a class, for machines. A name or an output stays text in each format.

use std::io::{self, Write};

use super::student::in_lines;
use super::summary::summary;
use super::ClassReport;
use crate::tools::grade::explain::{symptoms, ExplainedRow};
use crate::tools::grade::points::rounded;
use crate::tools::grade::row::GradeStatus;
use crate::tools::phrasing::{counted, printable};
use crate::tools::print::statement::Statement;
use crate::tools::print::{json_string, Output};

/// How many lines expected and got may take for each case.
const COMPARISON_LINES: usize = 16;

/// A header, then a row for each program, with 1 or 0 for each case at its end. A row that could
/// not be graded has those cells empty.
pub fn csv(out: &mut Output, report: &ClassReport, rows: &[ExplainedRow]) -> io::Result<()> {
    let points = report.points.map_or("", |_| "points,");
    write!(
        out,
        "program,passed,total,{points}first_failure,cause,summary"
    )?;
    for case in report.cases {
        write!(out, ",{}", csv_text(&case.name))?;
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
            causes.extend(symptoms::facts(
                case,
                row.outcome(index),
                row.program(index),
            ));
        }
        let cause = causes.first().map_or("", |it| &it.sentence);
        let mut remarks = vec![summary(row, report.cases)];
        // How a sound full mark came about is nothing that a grader needs to act on.
        let is_settled =
            matches!(row.status, GradeStatus::Graded) && row.passed() == report.cases.len();
        if !is_settled || report.builtin.is_some() {
            for note in report.student_report(explained).notes() {
                remarks.push(note.sentence.trim_end_matches('.').to_owned());
            }
        }
        remarks.retain(|remark| !remark.is_empty());

        let mut cells = vec![
            csv_text(&row.name),
            mark(row.passed() as f64),
            report.cases.len().to_string(),
        ];
        if report.points.is_some() {
            cells.push(mark(report.score(row)));
        }
        cells.extend([failed_case, cause, &remarks.join("; ")].map(csv_text));
        for index in 0..report.cases.len() {
            cells.push(mark(u8::from(row.outcome(index).passes()).into()));
        }
        writeln!(out, "{}", cells.join(","))?;
    }
    Ok(())
}

/// A cell that no spreadsheet takes for a formula, whichever separator it expects.
fn csv_text(text: &str) -> String {
    let mut cell = String::new();
    let mut starts_cell = true;
    for c in printable(text).chars() {
        if starts_cell && "=+-@".contains(c) {
            cell.push('\'');
        }
        starts_cell = c == ';' || (starts_cell && " \"".contains(c));
        cell.push(c);
    }
    if cell.contains([',', ';', '"']) {
        format!("\"{}\"", cell.replace('"', "\"\""))
    } else {
        cell
    }
}

/// The lines that say why `row` fails the case at `index`; none if it passes.
fn student_report(report: &ClassReport, explained: &ExplainedRow, index: usize) -> Vec<String> {
    let row = &explained.row;
    let case = &report.cases[index];
    let outcome = row.outcome(index);
    let mut statements = Vec::new();
    if row.candidates.is_empty() {
        return in_lines(report.student_report(explained).causes());
    } else if outcome.passes() {
        return Vec::new();
    } else if explained
        .explanation
        .as_ref()
        .is_some_and(|it| it.index == index)
    {
        statements = report.student_report(explained).causes();
    }
    statements.push(symptoms::input("The input:".to_owned(), case));
    statements.extend(symptoms::facts(case, outcome, row.program(index)));
    [
        in_lines(statements),
        symptoms::comparison(case, outcome, COMPARISON_LINES),
    ]
    .concat()
}

/// What is said of `row` as a whole.
fn notes(report: &ClassReport, explained: &ExplainedRow) -> Vec<Statement> {
    let row = &explained.row;
    let mut notes = report.student_report(explained).notes();
    if let GradeStatus::ToReview(_) = row.status {
        notes.insert(0, Statement::new(summary(row, report.cases)));
    }
    notes
}

/// TAP 13, which readers of version 14 take too: a test point for each run, with a YAML block
/// where there is something to say.
pub fn tap(out: &mut Output, report: &ClassReport, rows: &[ExplainedRow]) -> io::Result<()> {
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
            // Unescaped, a program named `# SKIP` would excuse itself.
            let title = format!("{name}: case {}", printable(&case.name));
            let title = title.replace('\\', "\\\\").replace('#', "\\#");
            let status = if row.outcome(index).passes() {
                "ok"
            } else {
                "not ok"
            };
            writeln!(out, "{status} {number} - {title}")?;
            if let Some(message) = symptoms::remark(case, row.outcome(index)) {
                writeln!(out, "  ---\n  message: {}", json_string(&message))?;
                let cause = student_report(report, explained, index);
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

/// Gradescope's `results.json` for `row`, unless it has no mark. `visibility` says when a student
/// sees the cases. Unless told `text`, Gradescope renders output as HTML.
pub fn gradescope(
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
        counted(report.cases.len(), "case")
    )];
    output.extend(in_lines(notes(report, explained)));
    if row.candidates.is_empty() {
        output.extend(in_lines(report.student_report(explained).causes()));
    }
    writeln!(
        out,
        "{{\n  \"score\": {},",
        report.scale.score(row.outcomes(), 6)
    )?;
    writeln!(out, "  \"output\": {},", json_string(&output.join("\n")))?;
    for key in ["output_format", "test_output_format", "test_name_format"] {
        writeln!(out, "  \"{key}\": \"text\",")?;
    }
    let visibility = visibility.map_or(String::new(), |when| {
        format!(" \"visibility\": \"{when}\",")
    });
    write!(out, " {visibility} \"tests\": ")?;
    for (index, case) in report.cases.iter().enumerate() {
        let outcome = row.outcome(index);
        let (status, output) = match outcome.failure {
            None => (
                "passed",
                symptoms::remark(case, outcome).unwrap_or_default(),
            ),
            Some(_) => (
                "failed",
                student_report(report, explained, index).join("\n"),
            ),
        };
        // Gradescope adds the scores up, so they must be finer than any total that it shows.
        write!(
            out,
            "{}\n    {{\"name\": {}, \"status\": \"{status}\", \"score\": {}, \
             \"max_score\": {},{visibility} \"output\": {}}}",
            if index == 0 { '[' } else { ',' },
            json_string(&format!("Case {}", printable(&case.name))),
            rounded(report.scale.earned(case, outcome), 12),
            rounded(report.scale.maximum(case), 12),
            json_string(&output)
        )?;
    }
    writeln!(out, "\n  ]\n}}")
}
