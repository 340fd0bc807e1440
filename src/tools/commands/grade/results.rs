//! Delivers the results of `grade`: prints the marks and the reports, and writes the output files.

use std::io::{self, Write};

use super::feedback::Feedback;
use super::flags::ReportFormat;
use super::gradebook::{Decisions, MatchedGradebook, Subject};
use super::options::GradeOptions;
use super::out_folder::OutFolder;
use crate::tools::cli::command::CommandStatus;
use crate::tools::console::{self, report_warnings};
use crate::tools::error::Result;
use crate::tools::grade::explain::ExplainedRow;
use crate::tools::grade::pipeline::Grader;
use crate::tools::grade::report::class::class_warnings;
use crate::tools::grade::report::formats;
use crate::tools::grade::report::ClassReport;
use crate::tools::grade::run::row::GradeStatus;
use crate::tools::grade::run::target::GradingTarget;
use crate::tools::phrasing::{format_count, printable};
use crate::tools::print::Output;

/// The files to write besides standard output. They have been checked, but not yet written.
pub struct OutputFiles {
    /// The files of `--feedback`.
    pub feedback: Option<Feedback>,
    /// The gradebook of `--gradebook`.
    pub gradebook: Option<MatchedGradebook>,
    /// The folder of `--out`.
    pub folder: Option<OutFolder>,
}

/// Grades all the `targets`, prints the marks and explanations, and writes the output files.
/// `checked_copy` is the checked build of a single target.
pub fn grade_and_report(
    out: &mut Output,
    grader: &Grader,
    (targets, checked_copy): (&[GradingTarget], Option<&GradingTarget>),
    report: &ClassReport,
    OutputFiles {
        feedback,
        gradebook,
        mut folder,
    }: OutputFiles,
    options: &GradeOptions,
) -> Result<CommandStatus> {
    let mut rows = grader.grade(targets);
    let (mut file, mut decisions) = (None, Decisions::new());
    if let Some(folder) = &folder {
        // Read the decisions again, because the grader may have saved more of them meanwhile.
        let read = report_warnings(folder.read_decisions(targets, gradebook.as_ref())?);
        (file, decisions) = (Some(read.0), read.1);
        for (index, explained) in rows.iter_mut().enumerate() {
            explained.row.decision = decisions
                .get(&Subject::Row(index))
                .cloned()
                .unwrap_or_default();
        }
    }

    // Deliver the marks before the slow search for explanations, so that Ctrl-C cannot lose them.
    let mut written = print_marks(out, report, &rows, options).and_then(|()| out.flush());
    if options.submissions.is_some() {
        for warning in class_warnings(report.cases, report.rule, &rows) {
            console::report(format!("warning: {warning}"));
        }
    }
    let mut has_trouble = report_statuses(&rows);
    if let (Some(folder), Some(file)) = (&mut folder, file) {
        folder.save_marks(report, &rows, file, &decisions)?;
    }
    if let Some(book) = gradebook {
        let history = folder.as_mut().map(|folder| &mut folder.history);
        has_trouble |= book
            .fill(report, &mut rows, &decisions, history)
            .map_err(console::report)
            .is_err();
    }

    // With `--out` the reports are in the folder, and would only bury the notices here.
    let prints_reports = options.format == ReportFormat::Plain && folder.is_none();
    // Investigating runs the programs again, so do it only for feedback files or a single report.
    if feedback.is_some() || folder.is_some() || (prints_reports && rows.len() == 1) {
        grader.investigate(targets, &mut rows, checked_copy);
    }
    if prints_reports && written.is_ok() {
        written = report
            .print_student_reports(out, &rows)
            .and_then(|()| out.flush());
    }
    let feedback_written = match (feedback, folder) {
        (Some(feedback), _) => feedback.write(report, &rows),
        (_, Some(folder)) => folder.write_feedback(report, targets, &rows),
        _ => Ok(()),
    };
    has_trouble |= feedback_written.map_err(console::report).is_err();
    let passes_all = rows
        .iter()
        .all(|explained| explained.row.passed() == report.cases.len());
    let status = if has_trouble {
        CommandStatus::Failed
    } else {
        CommandStatus::from_verdict(passes_all)
    };
    status.after_writing(written)
}

/// Prints the marks in the format that `--format` selects.
fn print_marks(
    out: &mut Output,
    report: &ClassReport,
    rows: &[ExplainedRow],
    options: &GradeOptions,
) -> io::Result<()> {
    match options.format {
        ReportFormat::Plain => report.print_marks(out, rows),
        ReportFormat::Csv => formats::write_csv(out, report, rows),
        ReportFormat::Tap => formats::write_tap(out, report, rows),
        ReportFormat::Gradescope => {
            formats::write_gradescope(out, report, &rows[0], options.visibility)
        }
    }
}

/// Reports on standard error each row that could not be graded, and then the rows that need a
/// person's review. Returns whether any row could not be graded.
fn report_statuses(rows: &[ExplainedRow]) -> bool {
    let mut has_ungraded = false;
    let mut to_review = Vec::new();
    for ExplainedRow { row, .. } in rows {
        let name = printable(&row.name);
        match &row.status {
            GradeStatus::ToReview(_) if !row.is_final() => to_review.push(name),
            GradeStatus::NotGraded(error) => {
                console::report(format!(
                    "{name} is not graded. {}",
                    error.statement().lines().join("\n")
                ));
                has_ungraded = true;
            }
            _ => {}
        }
    }
    if !to_review.is_empty() {
        console::report(format!(
            "{} to review: {}",
            format_count(to_review.len(), "row"),
            to_review.join(", ")
        ));
    }
    has_ungraded
}
