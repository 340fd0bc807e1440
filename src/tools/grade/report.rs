//! The results of a class, for people and for machines.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Write};

use super::cases::Case;
use super::excerpt::excerpt;
use super::judge::{lines, Failure, Verdict};
use super::program::Program;
use crate::tools::print::{json_string, Output};
use crate::tools::spelling::counted;
use crate::tools::spelling::printable;

/// One program's verdicts, one for each of the cases.
pub struct Row<'a> {
    /// The program.
    pub program: &'a Program,
    /// The cases.
    pub cases: &'a [Case],
    /// Its verdicts.
    pub verdicts: &'a [Verdict],
}

/// A way to print the rows.
pub type Printer = fn(&mut Output, &[Row]) -> io::Result<()>;

impl Row<'_> {
    fn each(&self) -> impl Iterator<Item = (&Case, &Verdict)> {
        self.cases.iter().zip(self.verdicts)
    }

    fn passed(&self) -> usize {
        self.verdicts.iter().flatten().count()
    }

    fn first_failure(&self) -> Option<(&Case, &Failure)> {
        self.each()
            .find_map(|(case, verdict)| Some((case, verdict.as_ref().err()?)))
    }

    /// What happened, apart from plain passes, and how often.
    fn summary(&self) -> String {
        let mut counts = BTreeMap::<_, usize>::new();
        for verdict in self.verdicts {
            let what = match verdict {
                Ok(None) => continue,
                Ok(Some(status)) => remark(*status),
                Err(failure) => failure.kind.to_owned(),
            };
            *counts.entry(what).or_default() += 1;
        }
        let parts = counts
            .iter()
            .map(|(what, count)| format!("{what} in {count}"));
        Vec::from_iter(parts).join(", ")
    }
}

fn remark(status: i32) -> String {
    format!("exit status {status} after right output")
}

/// The input of `case`, and why it failed.
fn account(case: &Case, failure: &Failure) -> String {
    const READ: u64 = 64 * 1024;
    let mut input = Vec::new();
    let _ = File::open(&case.input).and_then(|file| file.take(READ).read_to_end(&mut input));
    let file = printable(&case.input.display().to_string());
    let mut text = match input.len() as u64 {
        READ => format!("The first 64 KiB of the input, {file}:\n"),
        _ => format!("The input, {file}:\n"),
    };
    text += &excerpt("  ", lines(&input));
    if !case.arguments.is_empty() {
        text += &format!("The arguments: {}\n", printable(&case.arguments.join(" ")));
    }
    text + &failure.cause
}

/// A line for each program, then each one's first failure.
pub fn plain(out: &mut Output, rows: &[Row]) -> io::Result<()> {
    let width = rows
        .iter()
        .map(|row| row.program.name.chars().count())
        .max()
        .unwrap_or(0);
    for row in rows {
        let (name, total) = (&row.program.name, row.cases.len().to_string());
        let line = format!(
            "{name:width$}  {:digits$}/{total}  {}",
            row.passed(),
            row.summary(),
            digits = total.len()
        );
        writeln!(out, "{}", line.trim_end())?;
    }
    for row in rows {
        let Some((case, failure)) = row.first_failure() else {
            continue;
        };
        writeln!(
            out,
            "\n{} fails case {}.",
            row.program.name,
            printable(&case.name)
        )?;
        for line in account(case, failure).lines() {
            writeln!(out, "  {line}")?;
        }
        if failure.is_optimal {
            writeln!(out, "  With --any-optimal it passes.")?;
        }
    }
    Ok(())
}

/// A header, then a row for each program, with 1 or 0 for each case at its end.
pub fn csv(out: &mut Output, rows: &[Row]) -> io::Result<()> {
    write!(out, "program,passed,total,first_failure,cause,summary")?;
    for case in rows.iter().take(1).flat_map(|row| row.cases) {
        write!(out, ",{}", csv_text(&case.name))?;
    }
    writeln!(out)?;
    for row in rows {
        let (case, cause) = row.first_failure().map_or(("", ""), |(case, failure)| {
            (&case.name, failure.cause.lines().next().unwrap_or_default())
        });
        let [name, case, cause, summary] =
            [&row.program.name, case, cause, &row.summary()].map(csv_text);
        write!(
            out,
            "{name},{},{},{case},{cause},{summary}",
            row.passed(),
            row.cases.len()
        )?;
        for verdict in row.verdicts {
            write!(out, ",{}", u8::from(verdict.is_ok()))?;
        }
        writeln!(out)?;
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
    match cell.contains([',', ';', '"']) {
        true => format!("\"{}\"", cell.replace('"', "\"\"")),
        false => cell,
    }
}

/// TAP 14: a test point for each run, with a YAML block where there is something to say.
pub fn tap(out: &mut Output, rows: &[Row]) -> io::Result<()> {
    let runs = Vec::from_iter(
        rows.iter()
            .flat_map(|row| row.each().map(move |run| (row, run))),
    );
    writeln!(out, "TAP version 14\n1..{}", runs.len())?;
    for (number, (row, (case, verdict))) in (1..).zip(runs) {
        let title = format!("{}: case {}", row.program.name, printable(&case.name));
        // Unescaped, a program named `# SKIP` would excuse itself.
        let title = title.replace('\\', "\\\\").replace('#', "\\#");
        let status = if verdict.is_ok() { "ok" } else { "not ok" };
        writeln!(out, "{status} {number} - {title}")?;
        let fields = match verdict {
            Ok(None) => continue,
            Ok(Some(status)) => vec![("message", remark(*status))],
            Err(failure) => vec![
                ("message", failure.kind.to_owned()),
                ("cause", account(case, failure)),
            ],
        };
        writeln!(out, "  ---")?;
        for (key, value) in fields {
            writeln!(out, "  {key}: {}", json_string(&value))?;
        }
        writeln!(out, "  ...")?;
    }
    Ok(())
}

/// Gradescope's `results.json`, with a point for each case. Unless told `text`, Gradescope
/// renders output as HTML.
pub fn gradescope(out: &mut Output, rows: &[Row]) -> io::Result<()> {
    for row in rows {
        let output = format!(
            "{} of {} passed.",
            row.passed(),
            counted(row.cases.len(), "case")
        );
        writeln!(out, "{{\n  \"score\": {},", row.passed())?;
        writeln!(out, "  \"output\": {},", json_string(&output))?;
        for key in ["output_format", "test_output_format", "test_name_format"] {
            writeln!(out, "  \"{key}\": \"text\",")?;
        }
        write!(out, "  \"tests\": ")?;
        for (index, (case, verdict)) in row.each().enumerate() {
            let (score, status, output) = match verdict {
                Ok(status) => (1, "passed", status.map(remark).unwrap_or_default()),
                Err(failure) => (0, "failed", account(case, failure)),
            };
            let name = format!("Case {}", printable(&case.name));
            let [name, output] = [name, output].map(|text| json_string(&text));
            let lead = if index == 0 { '[' } else { ',' };
            write!(
                out,
                "{lead}\n    {{\"name\": {name}, \"status\": \"{status}\", \"score\": {score}, \
                 \"max_score\": 1, \"output\": {output}}}"
            )?;
        }
        writeln!(out, "\n  ]\n}}")?;
    }
    Ok(())
}
