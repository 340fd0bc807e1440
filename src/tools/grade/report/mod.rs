//! The results of a class, for people: the plain report, and each student's feedback.

mod advice;
mod builtin;
pub mod formats;
mod rerun;
mod student;

use std::collections::BTreeMap;
use std::io::{self, Write};

use self::student::StudentReport;
use crate::tools::grade::builtin_cases::BuiltinSuite;
use crate::tools::grade::cases::Case;
use crate::tools::grade::explain::symptoms;
use crate::tools::grade::explain::ExplainedRow;
use crate::tools::grade::judge::PassRule;
use crate::tools::grade::row::{GradeRow, GradeStatus, ReviewReason};
use crate::tools::print::Output;
use crate::tools::spelling::printable;

/// How a class's results are reported.
pub struct ClassReport<'a> {
    /// The cases.
    pub cases: &'a [Case],
    /// What passed them.
    pub rule: PassRule,
    /// How the cases were chosen, if they are the built-in ones.
    pub builtin: Option<&'a BuiltinSuite>,
    /// Whether `--case` selected the cases.
    pub is_case_named: bool,
    /// What all the cases are worth, if the marks are scaled.
    pub points: Option<f64>,
}

impl ClassReport<'_> {
    /// What so many passed cases are worth, to `places` decimals.
    pub fn worth(&self, passed: usize, places: i32) -> f64 {
        let each = self.points.map_or(1.0, |all| all / self.cases.len() as f64);
        (passed as f64 * each * 10f64.powi(places)).round() / 10f64.powi(places)
    }

    /// The standing of `row`, and then what happened apart from plain passes, and how often.
    pub fn summary(&self, row: &GradeRow) -> String {
        let mut counts = BTreeMap::<String, usize>::new();
        for (case, outcome) in self.cases.iter().zip(row.outcomes()) {
            if let Some(remark) = symptoms::remark(case, outcome) {
                *counts.entry(remark).or_default() += 1;
            }
        }
        let tally = Vec::from_iter(
            counts
                .iter()
                .map(|(what, count)| format!("{what} in {count}")),
        )
        .join(", ");
        let doubt = match &row.status {
            GradeStatus::Graded => return tally,
            GradeStatus::NotGraded(_) => return "not graded".to_owned(),
            GradeStatus::ToReview(ReviewReason::NothingRan) => "nothing could be run",
            GradeStatus::ToReview(ReviewReason::NoAnswer) => {
                "part of it does not build, and the rest prints no answer"
            }
            GradeStatus::ToReview(ReviewReason::ProgramsDisagree) => {
                "its programs get different marks"
            }
            GradeStatus::ToReview(ReviewReason::OtherVariant(_)) => {
                "it passes another edition or part"
            }
            GradeStatus::ToReview(ReviewReason::Untried) => "not all of it was tried",
        };
        format!("review: {doubt}; {tally}")
            .trim_end_matches("; ")
            .to_owned()
    }

    /// `NAME  18/20  wrong output in 2`, with the name in `width` columns.
    fn mark(&self, row: &GradeRow, width: usize) -> String {
        let mut line = format!("{:width$}  ", printable(&row.name));
        if row.has_mark() {
            let total = self.cases.len().to_string();
            line += &format!("{:1$}/{total}  ", row.passed(), total.len());
            if let Some(all) = self.points {
                line += &format!("{} of {all} points  ", self.worth(row.passed(), 2));
            }
        }
        (line + &self.summary(row)).trim_end().to_owned()
    }

    /// A line for each of `rows`.
    pub fn print_marks(&self, out: &mut Output, rows: &[ExplainedRow]) -> io::Result<()> {
        let widths = rows
            .iter()
            .map(|row| printable(&row.row.name).chars().count());
        let width = widths.max().unwrap_or(0);
        rows.iter()
            .try_for_each(|row| writeln!(out, "{}", self.mark(&row.row, width)))
    }

    /// What there is to say of each of `rows`, under its name if there are several.
    pub fn print_accounts(&self, out: &mut Output, rows: &[ExplainedRow]) -> io::Result<()> {
        for row in rows {
            let student_report = self.student_report(row).text();
            if rows.len() > 1 && !student_report.is_empty() {
                write!(out, "\n== {}", printable(&row.row.name))?;
            }
            out.write_all(student_report.as_bytes())?;
        }
        Ok(())
    }

    /// What one student is told.
    pub fn feedback(&self, row: &ExplainedRow) -> String {
        format!(
            "{}\n{}",
            self.mark(&row.row, 0),
            self.student_report(row).text()
        )
    }

    /// What there is to say of `row`, beyond its mark.
    pub fn student_report<'a>(&'a self, explained: &'a ExplainedRow) -> StudentReport<'a> {
        StudentReport {
            row: &explained.row,
            explanation: explained.explanation.as_ref(),
            cases: self.cases,
            rule: self.rule,
            builtin: self.builtin,
            shows_case_itself: self.is_case_named,
        }
    }
}
