//! Applies the rule of `grade::assignment::rule` to a whole class. This happens once, before any
//! output, so that the table, `marks.csv`, the gradebook and the feedback cannot disagree.

use super::roster::{Decisions, Roster, Work};
use crate::tools::grade::assignment::decisions::Decision;
use crate::tools::grade::assignment::history::{student_key, Fact, History};
use crate::tools::grade::assignment::rule::{settle, Basis, Facts, Outcome};
use crate::tools::grade::explain::ExplainedRow;
use crate::tools::grade::report::ClassReport;
use crate::tools::grade::run::row::{GradeRow, GradeStatus};
use crate::tools::phrasing::printable;

/// What the rule gave, besides the outcome in each row.
pub struct Settlement {
    /// The outcome for each student of the gradebook. It is `None` for a student with neither a
    /// submission nor a decision.
    pub students: Vec<Option<Outcome>>,
    /// A line for each row whose mark differs from that of the last run, or looks wrong.
    pub notices: Vec<String>,
}

/// Sets the outcome of each of `rows`, and adds this run to `history`.
pub fn settle_class(
    rows: &mut [ExplainedRow],
    report: &ClassReport,
    roster: &Roster,
    decisions: &Decisions,
    history: &mut History,
) -> Settlement {
    let no_decision = Decision::default();
    let mut settlement = Settlement {
        students: vec![None; roster.work.len()],
        notices: Vec::new(),
    };
    let settle_student = |student: usize, facts: Facts, history: &mut History| {
        let book = roster.book.as_ref()?;
        let (key, cell) = (student_key(&book.students[student].id), book.cell(student));
        Some(settle(
            Facts {
                cell: Some((&key, &cell)),
                ..facts
            },
            history,
        ))
    };

    for (index, ExplainedRow { row, .. }) in rows.iter_mut().enumerate() {
        let key = &roster.keys[index];
        let last_automatic = history.value(Fact::Automatic, key).parse().ok();
        let submission = format!("{} {}", row.fingerprint, report.scorer.full_marks());
        let facts = Facts {
            key,
            submission: Some(&submission),
            automatic: row.has_mark().then(|| report.automatic_score(row)),
            is_in_doubt: !matches!(row.status, GradeStatus::Graded),
            decision: decisions.get(key).unwrap_or(&no_decision),
            cell: None,
        };
        let mut members = Vec::new();
        for student in
            (0..roster.work.len()).filter(|&student| roster.work[student] == Work::Row(index))
        {
            settlement.students[student] = settle_student(student, facts, history);
            members.extend(settlement.students[student].clone());
        }
        // A group's report is shared, so it says nothing about one member's cell, unless that cell
        // needs a review.
        let is_alone = members.len() == 1;
        let own = members
            .into_iter()
            .find(|member| is_alone || !member.is_final());
        row.outcome = own.unwrap_or_else(|| settle(facts, history));
        settlement
            .notices
            .extend(record_final_mark(row, report, last_automatic, history));
    }

    let students = roster.book.iter().flat_map(|book| &book.students);
    for (index, student) in students.enumerate() {
        if matches!(roster.work[index], Work::Row(_)) {
            continue;
        }
        let key = &student_key(&student.id);
        let decision = decisions.get(key).unwrap_or(&no_decision);
        let facts = Facts {
            key,
            submission: None,
            automatic: None,
            is_in_doubt: false,
            decision,
            cell: None,
        };
        // Even without a decision the cell is recorded, so that a 0 for missing work is known to be
        // older than the work when that arrives.
        settlement.students[index] =
            settle_student(index, facts, history).filter(|_| decision.points.is_some());
    }
    settlement
}

/// Records the mark of `row` if it is final, and returns what the grader should be told about it.
fn record_final_mark(
    row: &GradeRow,
    report: &ClassReport,
    last_automatic: Option<f64>,
    history: &mut History,
) -> Vec<String> {
    let mut notices = Vec::new();
    let (Some(mark), true) = (row.outcome.mark, row.outcome.is_final()) else {
        return notices;
    };
    let name = printable(&row.name);
    let last = history.value(Fact::Final, &row.name);
    if last != mark.to_string() && !history.is_first_run() {
        let last = if last.is_empty() { "no mark" } else { last };
        notices.push(format!("{name}: {last} -> {mark}"));
    }
    history.observe(Fact::Final, &row.name, &mark.to_string());
    if row.outcome.basis == Basis::Decided {
        let automatic = report.automatic_score(row);
        if let Some(last) = last_automatic.filter(|&last| last != automatic && row.has_mark()) {
            notices.push(format!("{name}: the automatic mark went from {last} to {automatic}, but your decision of {mark} stands"));
        }
        if mark > report.scorer.full_marks() {
            notices.push(format!(
                "{name}: your decision of {mark} is above full marks"
            ));
        }
    }
    notices
}
