//! The results of a class, for machines. A name or an output stays text in each format.

use std::io::{self, Write};

use super::account::in_lines;
use super::report::Marks;
use super::row::{Row, Standing};
use super::symptoms;
use crate::tools::print::statement::Statement;
use crate::tools::print::{json_string, Output};
use crate::tools::spelling::{counted, printable};

/// How many lines expected and got may take for each case.
const COMPARISON_LINES: usize = 16;

/// A header, then a row for each program, with 1 or 0 for each case at its end. A row that could
/// not be graded has those cells empty.
pub fn csv(out: &mut Output, marks: &Marks, rows: &[Row]) -> io::Result<()> {
    let points = marks.points.map_or("", |_| "points,");
    write!(
        out,
        "program,passed,total,{points}first_failure,cause,summary"
    )?;
    for case in marks.cases {
        write!(out, ",{}", csv_text(&case.name))?;
    }
    writeln!(out)?;
    for row in rows {
        let mark = |mark: f64| match row.standing {
            Standing::NotGraded(_) => String::new(),
            _ => mark.to_string(),
        };
        let mut failed_case = "";
        let mut causes = marks.account(row).causes();
        if let (Some(place), true) = (row.first_failure(), row.has_mark()) {
            let case = &marks.cases[place];
            failed_case = &case.name;
            causes.extend(symptoms::facts(
                case,
                row.outcome(place),
                row.program(place),
                marks.rule,
            ));
        }
        let cause = causes.first().map_or("", |it| &it.sentence);
        let mut remarks = vec![marks.summary(row)];
        remarks.extend(
            marks
                .account(row)
                .notes()
                .into_iter()
                .map(|it| it.sentence.trim_end_matches('.').to_owned()),
        );
        remarks.retain(|remark| !remark.is_empty());

        let mut cells = vec![
            csv_text(&row.name),
            mark(row.passed() as f64),
            marks.cases.len().to_string(),
        ];
        if marks.points.is_some() {
            cells.push(mark(marks.worth(row.passed(), 2)));
        }
        cells.extend([failed_case, cause, &remarks.join("; ")].map(csv_text));
        for place in 0..marks.cases.len() {
            cells.push(mark(u8::from(row.outcome(place).passes()).into()));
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

/// The lines that say why `row` fails the case at `place`; none if it passes.
fn account(marks: &Marks, row: &Row, place: usize) -> Vec<String> {
    let case = &marks.cases[place];
    let outcome = row.outcome(place);
    let mut statements = Vec::new();
    if row.candidates.is_empty() {
        return in_lines(marks.account(row).causes());
    } else if outcome.passes() {
        return Vec::new();
    } else if row.explanation.as_ref().is_some_and(|it| it.place == place) {
        statements = marks.account(row).causes();
    }
    statements.push(symptoms::input("The input:".to_owned(), case));
    statements.extend(symptoms::facts(
        case,
        outcome,
        row.program(place),
        marks.rule,
    ));
    [
        in_lines(statements),
        symptoms::comparison(case, outcome, COMPARISON_LINES),
    ]
    .concat()
}

/// What is said of `row` as a whole.
fn notes(marks: &Marks, row: &Row) -> Vec<Statement> {
    let mut notes = marks.account(row).notes();
    if let Standing::ToReview(_) = row.standing {
        notes.insert(0, Statement::new(marks.summary(row)));
    }
    notes
}

/// TAP 13, which readers of version 14 take too: a test point for each run, with a YAML block
/// where there is something to say.
pub fn tap(out: &mut Output, marks: &Marks, rows: &[Row]) -> io::Result<()> {
    let (graded, ungraded): (Vec<&Row>, Vec<&Row>) = rows.iter().partition(|row| row.has_mark());
    writeln!(
        out,
        "TAP version 13\n1..{}",
        graded.len() * marks.cases.len()
    )?;
    let mut number = 0;
    for row in graded {
        let name = printable(&row.name);
        for note in notes(marks, row) {
            writeln!(out, "# {name}: {}", note.sentence)?;
        }
        for (place, case) in marks.cases.iter().enumerate() {
            number += 1;
            // Unescaped, a program named `# SKIP` would excuse itself.
            let title = format!("{name}: case {}", printable(&case.name));
            let title = title.replace('\\', "\\\\").replace('#', "\\#");
            let status = if row.outcome(place).passes() {
                "ok"
            } else {
                "not ok"
            };
            writeln!(out, "{status} {number} - {title}")?;
            if let Some(message) = symptoms::remark(case, row.outcome(place)) {
                writeln!(out, "  ---\n  message: {}", json_string(&message))?;
                let cause = account(marks, row, place);
                if !cause.is_empty() {
                    writeln!(out, "  cause: |\n    {}", cause.join("\n    "))?;
                }
                writeln!(out, "  ...")?;
            }
        }
    }
    for row in ungraded {
        writeln!(out, "Bail out! {} is not graded.", printable(&row.name))?;
    }
    Ok(())
}

/// Gradescope's `results.json` for `row`, unless it has no mark. `visibility` says when a student
/// sees the cases. Unless told `text`, Gradescope renders output as HTML.
pub fn gradescope(
    out: &mut Output,
    marks: &Marks,
    row: &Row,
    visibility: Option<&str>,
) -> io::Result<()> {
    if !row.has_mark() {
        return Ok(());
    }
    let mut output = vec![format!(
        "{} of {} passed.",
        row.passed(),
        counted(marks.cases.len(), "case")
    )];
    output.extend(in_lines(notes(marks, row)));
    if row.candidates.is_empty() {
        output.extend(in_lines(marks.account(row).causes()));
    }
    writeln!(out, "{{\n  \"score\": {},", marks.worth(row.passed(), 6))?;
    writeln!(out, "  \"output\": {},", json_string(&output.join("\n")))?;
    for key in ["output_format", "test_output_format", "test_name_format"] {
        writeln!(out, "  \"{key}\": \"text\",")?;
    }
    let visibility = visibility.map_or(String::new(), |when| {
        format!(" \"visibility\": \"{when}\",")
    });
    write!(out, " {visibility} \"tests\": ")?;
    for (place, case) in marks.cases.iter().enumerate() {
        let outcome = row.outcome(place);
        let (status, output) = match outcome.failure {
            None => (
                "passed",
                symptoms::remark(case, outcome).unwrap_or_default(),
            ),
            Some(_) => ("failed", account(marks, row, place).join("\n")),
        };
        // Gradescope adds the scores up, so they must be finer than any total that it shows.
        write!(
            out,
            "{}\n    {{\"name\": {}, \"status\": \"{status}\", \"score\": {}, \
             \"max_score\": {},{visibility} \"output\": {}}}",
            if place == 0 { '[' } else { ',' },
            json_string(&format!("Case {}", printable(&case.name))),
            marks.worth(outcome.passes().into(), 12),
            marks.worth(1, 12),
            json_string(&output)
        )?;
    }
    writeln!(out, "\n  ]\n}}")
}
