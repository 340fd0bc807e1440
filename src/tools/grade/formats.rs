//! The results of a class, for machines. A name or an output stays text in each format.

use std::io::{self, Write};

use super::class::{Obstacle, Row};
use super::report::{case_with_facts, indented, remark, summary, Marks};
use crate::tools::print::{json_string, Output};
use crate::tools::spelling::{counted, printable};

/// A header, then a row for each program, with 1 or 0 for each case at its end. A row that could
/// not be graded has those cells empty.
pub fn csv(marks: &Marks, out: &mut Output) -> io::Result<()> {
    let points = marks.points.map_or("", |_| "points,");
    write!(
        out,
        "program,passed,total,{points}first_failure,cause,summary"
    )?;
    for case in marks.cases {
        write!(out, ",{}", csv_text(&case.name))?;
    }
    writeln!(out)?;
    for row in marks.rows {
        let is_graded = !matches!(row.entrant.obstacle, Some(Obstacle::Graders(_)));
        let mark = |mark: f64| {
            if is_graded {
                mark.to_string()
            } else {
                String::new()
            }
        };
        let failure = row.first_failure();
        let case = failure
            .filter(|_| row.entrant.obstacle.is_none())
            .map(|(at, _)| &marks.cases[at].name);
        let cause = row
            .explanation
            .causes
            .first()
            .or(failure.map(|(_, it)| &it.facts));
        let mut remarks = vec![if is_graded {
            summary(row)
        } else {
            "not graded".to_owned()
        }];
        remarks.extend(
            row.entrant
                .notes
                .iter()
                .map(|note| first_line(Some(note)).to_owned()),
        );
        remarks.retain(|remark| !remark.is_empty());

        let mut cells = vec![
            csv_text(&row.entrant.name),
            mark(row.passed() as f64),
            marks.cases.len().to_string(),
        ];
        cells.extend(marks.points.map(|_| mark(marks.worth(row.passed(), 2))));
        cells.extend(
            [
                case.map_or("", |name| name),
                first_line(cause),
                &remarks.join("; "),
            ]
            .map(csv_text),
        );
        cells.extend(
            row.outcomes
                .iter()
                .map(|it| mark(u8::from(it.failure.is_none()).into())),
        );
        writeln!(out, "{}", cells.join(","))?;
    }
    Ok(())
}

fn first_line(text: Option<&String>) -> &str {
    text.and_then(|text| text.lines().next())
        .unwrap_or_default()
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

/// Why `row` fails the case at `place`, in whole lines; nothing if it passes.
fn account(marks: &Marks, row: &Row, place: usize) -> String {
    let Some(failure) = &row.outcomes[place].failure else {
        return String::new();
    };
    if row.entrant.obstacle.is_some() {
        return failure.facts.clone();
    }
    let is_first = row.first_failure().is_some_and(|(first, _)| first == place);
    let causes = row.explanation.causes.iter().filter(|_| is_first);
    causes.map(|cause| format!("{cause}\n")).collect::<String>()
        + &case_with_facts(&marks.cases[place], failure)
}

/// TAP 13, which readers of version 14 take too: a test point for each run, with a YAML block
/// where there is something to say.
pub fn tap(marks: &Marks, out: &mut Output) -> io::Result<()> {
    let is_graded = |row: &&Row| !matches!(row.entrant.obstacle, Some(Obstacle::Graders(_)));
    let (graded, ungraded): (Vec<&Row>, Vec<&Row>) = marks.rows.iter().partition(is_graded);
    writeln!(
        out,
        "TAP version 13\n1..{}",
        graded.len() * marks.cases.len()
    )?;
    for (row, done) in graded.into_iter().zip((0..).step_by(marks.cases.len())) {
        let name = printable(&row.entrant.name);
        for note in &row.entrant.notes {
            writeln!(out, "# {name}: {}", first_line(Some(note)))?;
        }
        for (place, (case, outcome)) in marks.cases.iter().zip(&row.outcomes).enumerate() {
            // Unescaped, a program named `# SKIP` would excuse itself.
            let title = format!("{name}: case {}", printable(&case.name));
            let title = title.replace('\\', "\\\\").replace('#', "\\#");
            let status = outcome.kind().map_or("ok", |_| "not ok");
            writeln!(out, "{status} {} - {title}", done + place + 1)?;
            if let Some(message) = remark(outcome) {
                let cause = indented(&indented(&account(marks, row, place)));
                let key = if cause.is_empty() { "" } else { "  cause: |\n" };
                writeln!(
                    out,
                    "  ---\n  message: {}\n{key}{cause}  ...",
                    json_string(&message)
                )?;
            }
        }
    }
    for row in ungraded {
        writeln!(
            out,
            "Bail out! {} is not graded.",
            printable(&row.entrant.name)
        )?;
    }
    Ok(())
}

/// Gradescope's `results.json` for the one row, unless it has no mark. Unless told `text`,
/// Gradescope renders output as HTML.
pub fn gradescope(marks: &Marks, out: &mut Output) -> io::Result<()> {
    let row = &marks.rows[0];
    let mut output = format!(
        "{} of {} passed.",
        row.passed(),
        counted(marks.cases.len(), "case")
    );
    match &row.entrant.obstacle {
        Some(Obstacle::Graders(_)) => return Ok(()),
        Some(Obstacle::Students(reason)) => {
            output += &format!("\n{}{reason}", row.entrant.notes.concat())
        }
        None => output.extend(
            row.entrant
                .notes
                .iter()
                .map(|note| format!("\n{}", note.trim_end())),
        ),
    }
    writeln!(out, "{{\n  \"score\": {},", marks.worth(row.passed(), 6))?;
    writeln!(out, "  \"output\": {},", json_string(&output))?;
    for key in ["output_format", "test_output_format", "test_name_format"] {
        writeln!(out, "  \"{key}\": \"text\",")?;
    }
    let visibility = marks
        .visibility
        .map(|when| format!(" \"visibility\": \"{when}\","));
    let visibility = visibility.unwrap_or_default();
    write!(out, " {visibility} \"tests\": ")?;
    for (place, (case, outcome)) in marks.cases.iter().zip(&row.outcomes).enumerate() {
        let (passed, status, output) = match outcome.failure {
            None => (1, "passed", remark(outcome).unwrap_or_default()),
            Some(_) => (0, "failed", account(marks, row, place)),
        };
        let [name, output] =
            [format!("Case {}", printable(&case.name)), output].map(|it| json_string(&it));
        // Gradescope adds these up, so they must be finer than any total that it shows.
        let (score, most) = (marks.worth(passed, 12), marks.worth(1, 12));
        let lead = if place == 0 { '[' } else { ',' };
        write!(
            out,
            "{lead}\n    {{\"name\": {name}, \"status\": \"{status}\", \"score\": {score}, \
             \"max_score\": {most},{visibility} \"output\": {output}}}"
        )?;
    }
    writeln!(out, "\n  ]\n}}")
}
