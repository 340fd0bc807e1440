//! Delivers the results of `grade`: prints the marks and the reports, and writes the output files.

use std::io::{self, Write};

use super::feedback::{save_feedback, Feedback};
use super::flags::ReportFormat;
use super::gradebook::{new_marks, report_cells};
use super::marks::{settle_class, Settlement};
use super::options::GradeOptions;
use super::out_folder::{OutFolder, MARKS};
use super::roster::{Decisions, Roster, Work};
use crate::tools::cli::command::CommandStatus;
use crate::tools::console::{self, report_warnings};
use crate::tools::error::Result;
use crate::tools::grade::assignment::decisions::DecisionsFile;
use crate::tools::grade::assignment::history::{student_key, History};
use crate::tools::grade::explain::ExplainedRow;
use crate::tools::grade::pipeline::Grader;
use crate::tools::grade::report::class::class_warnings;
use crate::tools::grade::report::formats;
use crate::tools::grade::report::summary::{describe_basis, summary};
use crate::tools::grade::report::ClassReport;
use crate::tools::grade::run::row::GradeStatus;
use crate::tools::grade::run::target::GradingTarget;
use crate::tools::phrasing::{format_count, printable};
use crate::tools::print::Output;
use crate::tools::system::folders::file_name;

/// The files to write besides standard output. They have been checked, but not yet written.
pub struct OutputFiles {
    /// The files of `--feedback`.
    pub feedback: Option<Feedback>,
    /// The students, with the gradebook of `--gradebook`.
    pub roster: Roster,
    /// The folder of `--out`.
    pub folder: Option<OutFolder>,
}

/// A student who needs a review, as a row of `decisions.csv`.
struct Question {
    /// The student's key in the history.
    key: String,
    /// The name of the student's row in the results, or the ID if there is no row.
    name: String,
    automatic: Option<f64>,
    reason: String,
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
        roster,
        mut folder,
    }: OutputFiles,
    options: &GradeOptions,
) -> Result<CommandStatus> {
    let mut rows = grader.grade(targets);
    // Without `--out`, the same rule applies with no decisions and an empty history.
    let (mut file, mut decisions, mut history) = (None, Decisions::new(), &mut History::default());
    if let Some(folder) = &mut folder {
        // Read the decisions again, because the grader may have saved more of them meanwhile.
        let read = file.insert(DecisionsFile::read(&folder.path)?);
        history = &mut folder.history;
        decisions = report_warnings(roster.read_decisions(read, history)?);
    }
    let settlement = settle_class(&mut rows, report, &roster, &decisions, history);
    let questions = open_questions(&rows, report, &roster, &settlement);

    // Deliver the marks before the slow search for explanations, so that Ctrl-C cannot lose them.
    let mut written = print_marks(out, report, &rows, options).and_then(|()| out.flush());
    if options.submissions.is_some() {
        for warning in class_warnings(report.cases, report.rule, &rows) {
            console::report(format!("warning: {warning}"));
        }
    }
    let mut has_trouble = report_statuses(&rows, &questions);
    if let (Some(folder), Some(mut file)) = (&mut folder, file) {
        for question in questions
            .iter()
            .filter(|question| !decisions.contains_key(&question.key))
        {
            file.add_row(&question.name, question.automatic, &question.reason);
        }
        // A mark is recorded before it can be imported, so that it is never taken for a person's.
        folder.save_history()?;
        file.save()?;
        save_marks(folder, report, &rows, &roster, &settlement)?;
    } else if let Some(book) = &roster.book {
        match book.write_copy(&new_marks(&settlement.students)) {
            Ok(()) => report_cells(book, &roster, &settlement.students, &book.copy_path, true),
            Err(error) => {
                console::report(error);
                has_trouble = true;
            }
        }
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
    let feedback_written = match (feedback, &mut folder) {
        (Some(feedback), _) => feedback.write(report, &rows),
        (_, Some(folder)) => save_feedback(folder, report, targets, &rows),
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

/// Lists the students to review: first those with a row of results, and then those who are only in
/// the gradebook. A row that could not be graded is a question only if a person's mark is at stake.
fn open_questions(
    rows: &[ExplainedRow],
    report: &ClassReport,
    roster: &Roster,
    settlement: &Settlement,
) -> Vec<Question> {
    let mut questions = Vec::new();
    for (ExplainedRow { row, .. }, key) in rows.iter().zip(&roster.keys) {
        let outcome = &row.outcome;
        if !outcome.is_final() && (row.has_mark() || describe_basis(&outcome.basis).is_some()) {
            questions.push(Question {
                key: key.clone(),
                name: row.name.clone(),
                automatic: outcome.mark,
                reason: summary(row, report.cases),
            });
        }
    }
    let students = roster.book.iter().flat_map(|book| &book.students);
    for ((student, work), outcome) in students.zip(&roster.work).zip(&settlement.students) {
        let reason = match (work, outcome) {
            (Work::Unclear(reason), None) => Some(format!("review: {reason}")),
            (Work::Absent | Work::Unclear(_), Some(outcome)) if !outcome.is_final() => {
                describe_basis(&outcome.basis)
            }
            _ => None,
        };
        if let Some(reason) = reason {
            questions.push(Question {
                key: student_key(&student.id),
                name: student.id.clone(),
                automatic: None,
                reason,
            });
        }
    }
    questions
}

/// Writes `marks.csv` and the copy of the gradebook in `folder`, and says what has changed.
fn save_marks(
    folder: &mut OutFolder,
    report: &ClassReport,
    rows: &[ExplainedRow],
    roster: &Roster,
    settlement: &Settlement,
) -> Result<()> {
    let copy_name = roster
        .book
        .as_ref()
        .map_or(String::new(), |book| file_name(&book.copy_path));
    folder.clear_stale_files(&copy_name)?;
    let mut csv = Vec::new();
    formats::write_csv(&mut Output::new(&mut csv), report, rows)?;
    let path = folder.write(MARKS, &csv)?;
    let notices = String::from_iter(
        settlement
            .notices
            .iter()
            .map(|notice| format!("\n  {notice}")),
    );
    console::report(format!(
        "wrote {}{notices}",
        printable(&path.to_string_lossy())
    ));
    if let Some(book) = &roster.book {
        let copy = folder.write(
            &copy_name,
            &book.filled_bytes(&new_marks(&settlement.students))?,
        )?;
        report_cells(
            book,
            roster,
            &settlement.students,
            &copy,
            folder.history.is_first_run(),
        );
    }
    folder.save_history()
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

/// Reports on standard error each row that could not be graded, and then the students to review.
/// Returns whether any row could not be graded.
fn report_statuses(rows: &[ExplainedRow], questions: &[Question]) -> bool {
    let mut has_ungraded = false;
    for ExplainedRow { row, .. } in rows {
        if let GradeStatus::NotGraded(error) = &row.status {
            let reason = error.statement().lines().join("\n");
            console::report(format!("{} is not graded. {reason}", printable(&row.name)));
            has_ungraded = true;
        }
    }
    if !questions.is_empty() {
        let names = Vec::from_iter(questions.iter().map(|question| printable(&question.name)));
        console::report(format!(
            "{} to review: {}",
            format_count(names.len(), "row"),
            names.join(", ")
        ));
    }
    has_ungraded
}
