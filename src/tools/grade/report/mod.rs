//! Prints the results of grading.
//!
//! In go the graded rows, one for each program or student, with the explanations of their failures.
//! Out come the table of marks, a report on each row, the feedback files and the machine-readable
//! formats. Nothing here runs a program or changes a mark.
//!
//! Read [`ClassReport`] in this file first, and then `student`, which lays out the report on one
//! row. `advice`, `rerun`, `source_errors` and `builtin` supply parts of that report. `summary`
//! writes the one-line summary beside a mark, and `formats` writes CSV, TAP and Gradescope's JSON.
//! `class` has the warnings that only the results of a whole class can give.

mod advice;
mod builtin;
pub mod class;
pub mod formats;
mod rerun;
mod source_errors;
mod student;
pub mod summary;

use std::io::{self, Write};

use self::student::{Audience, StudentReport};
use self::summary::{summary, tally};
use super::judge::points::{Points, Scorer};
use super::run::row::GradeRow;
use crate::tools::grade::assignment::rule::Basis;
use crate::tools::grade::cases::Case;
use crate::tools::grade::explain::ExplainedRow;
use crate::tools::grade::judge::compare::PassRule;
use crate::tools::grade::mode::Mode;
use crate::tools::phrasing::printable;
use crate::tools::print::Output;

/// The cases and settings that are needed to report on a set of graded rows.
pub struct ClassReport<'a> {
    /// The cases that the rows were graded on.
    pub cases: &'a [Case],
    /// Which outputs pass a case.
    pub rule: PassRule,
    /// Whether a student is testing their own program, or a grader is marking.
    pub mode: Mode<'a>,
    /// Whether `--case` selected the cases.
    pub is_case_named: bool,
    /// What all the cases are worth, if marks are given in points.
    pub points: Option<Points>,
    /// Computes the points for each case.
    pub scorer: Scorer<'a>,
}

impl ClassReport<'_> {
    /// Returns the points that `row` earns on the cases, rounded to two decimals.
    pub fn automatic_score(&self, row: &GradeRow) -> f64 {
        self.scorer.score(row.results(), 2)
    }

    /// Formats a line such as `NAME  18/20  wrong output in 2`, which ends with the `remark`.
    fn format_mark(&self, name: &str, row: &GradeRow, remark: &str) -> String {
        let mut line = format!("{name}  ");
        if let Some(mark) = row.outcome.mark {
            let total = self.cases.len().to_string();
            line += &format!("{:1$}/{total}  ", row.passed(), total.len());
            if let Some(points) = self.points {
                line += &format!("{mark} of {} points  ", points.total());
            }
        }
        (line + remark).trim_end().to_owned()
    }

    /// Prints the table of marks, with one line for each of `rows`.
    pub fn print_marks(&self, out: &mut Output, rows: &[ExplainedRow]) -> io::Result<()> {
        let widths = rows
            .iter()
            .map(|row| printable(&row.row.name).chars().count());
        let width = widths.max().unwrap_or(0);
        for ExplainedRow { row, .. } in rows {
            let name = format!("{:width$}", printable(&row.name));
            writeln!(
                out,
                "{}",
                self.format_mark(&name, row, &summary(row, self.cases))
            )?;
        }
        Ok(())
    }

    /// Prints the detailed report on each of `rows`, under the row's name if there are several.
    pub fn print_student_reports(&self, out: &mut Output, rows: &[ExplainedRow]) -> io::Result<()> {
        for row in rows {
            let student_report = self.student_report(row).text();
            if rows.len() > 1 && !student_report.is_empty() {
                write!(out, "\n== {}", printable(&row.row.name))?;
            }
            out.write_all(student_report.as_bytes())?;
        }
        Ok(())
    }

    /// Returns the text of a feedback file, headed by `name`. If the student also gets the failing
    /// input as a file, `input_file` is its name.
    pub fn feedback(
        &self,
        explained: &ExplainedRow,
        name: &str,
        input_file: Option<&str>,
    ) -> String {
        let row = &explained.row;
        let name = printable(name);
        if row.outcome.mark.is_none() {
            return format!(
                "{name}  not graded\n\nThe grading machine was at fault, not your program.\n"
            );
        }
        let mut text = self.format_mark(&name, row, &tally(row, self.cases)) + "\n";
        text += match row.outcome.basis {
            Basis::SetOnSite | Basis::Protected => "The gradebook has its own entry for you, and that is the one that counts. This report is automatic.\n",
            Basis::Decided => "Your grader decided these points. The rest of this report is automatic.\n",
            _ => "",
        };
        if !row.outcome.comment.is_empty() {
            text += &format!(
                "Your grader's comment: {}\n",
                printable(&row.outcome.comment)
            );
        }
        let report = StudentReport {
            audience: Audience::Student { input_file },
            ..self.student_report(explained)
        };
        text + &report.text()
    }

    /// Prepares the detailed report on one row, addressed to the person who ran `huffman grade`.
    pub fn student_report<'a>(&'a self, explained: &'a ExplainedRow) -> StudentReport<'a> {
        StudentReport {
            row: &explained.row,
            explanation: explained.explanation.as_ref(),
            checked: &explained.checked,
            cases: self.cases,
            rule: self.rule,
            mode: self.mode,
            shows_case_itself: self.is_case_named,
            audience: Audience::Operator,
        }
    }
}
