//! The one rule for a student's final mark: the latest act counts, and a tie is a question for the
//! grader.
//!
//! The acts are the student's submission, its automatic mark, the grader's decision, and a setting
//! of the student's cell on the course site. One act is later than another if it was first seen by
//! a later run. Nothing here reads or writes a file. Start with [`settle`].

use super::decisions::Decision;
use super::history::{Fact, History, Run};
use crate::tools::gradebook::cell::Cell;
use crate::tools::gzip::crc::checksum;

/// What this run knows about one student.
#[derive(Clone, Copy)]
pub struct Facts<'a> {
    /// The student's subject in the history. The members of a group share one.
    pub key: &'a str,
    /// What identifies the submission, or `None` if the student is not in this download.
    pub submission: Option<&'a str>,
    /// The points earned on the cases, or `None` if the student is absent or could not be graded.
    pub automatic: Option<f64>,
    /// Whether the automatic mark needs a review, or is missing.
    pub is_in_doubt: bool,
    /// The student's row in `decisions.csv`, which may be empty.
    pub decision: &'a Decision,
    /// The subject of the student's cell in the history, and the cell. It is `None` if this run has
    /// no gradebook, or none with this student.
    pub cell: Option<(&'a str, &'a Cell)>,
}

/// What the student's mark rests on, or why there is no final mark.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Basis {
    /// The grader's decision is the latest act.
    Decided,
    /// The cell is excused or locked.
    Protected,
    /// A setting on the site is the latest act.
    SetOnSite,
    /// To review: the decision is not later than the submission.
    StaleDecision,
    /// To review: the site has this value, which is not clearly later than everything else.
    StaleSetting(String),
    /// To review: the automatic mark is in doubt, or is missing.
    InDoubt,
    /// Nobody has overruled the automatic mark.
    #[default]
    Automatic,
}

/// The result of the rule for one student.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outcome {
    /// Which part of the rule applied.
    pub basis: Basis,
    /// The mark to show. For a student to review, it is the automatic one.
    pub mark: Option<f64>,
    /// The grader's comment, unless it belongs to a decision that no longer counts.
    pub comment: String,
}

impl Outcome {
    /// Returns whether the student needs no review.
    pub fn is_final(&self) -> bool {
        matches!(
            self.basis,
            Basis::Decided | Basis::Protected | Basis::SetOnSite | Basis::Automatic
        )
    }

    /// Returns the mark to write in the student's cell, or `None` if the cell stays as it is.
    pub fn mark_for_cell(&self) -> Option<f64> {
        self.mark
            .filter(|_| matches!(self.basis, Basis::Decided | Basis::Automatic))
    }
}

/// The run that first saw each act as it now is, or `None` if there is no such act. `None` compares
/// as earlier than any run. If the history was missing, it dates a decision after everything else.
#[derive(Clone, Copy)]
struct Timeline {
    submission: Option<Run>,
    automatic: Option<Run>,
    decision: Option<Run>,
    setting: Option<Run>,
}

/// Decides one student's mark, and adds what was seen and what is to be written to `history`.
pub fn settle(facts: Facts, history: &mut History) -> Outcome {
    let mut timeline = record_acts(facts, history);
    let cell_key = facts.cell.map_or(facts.key, |(key, _)| key);
    if let Some((_, cell)) = facts.cell {
        let would_write = decide(facts, timeline, &Cell::default()).mark_for_cell();
        record_setting(cell, would_write, cell_key, history);
    }
    timeline.setting = history.first_seen(Fact::Site, cell_key);
    // A run without the gradebook goes by the last setting that was seen.
    let cell = Cell {
        text: history.value(Fact::Site, cell_key).to_owned(),
        is_locked: facts.cell.is_some_and(|(_, cell)| cell.is_locked),
    };
    let outcome = decide(facts, timeline, &cell);
    if let Some((_, cell)) = facts.cell {
        record_written(cell, outcome.mark_for_cell(), cell_key, history);
    }
    outcome
}

/// Applies the rule. The text of `cell` is the value that was set on the site, if there is one.
fn decide(facts: Facts, timeline: Timeline, cell: &Cell) -> Outcome {
    let Timeline {
        submission,
        automatic,
        decision,
        setting,
    } = timeline;
    let has_persons_mark = decision.is_some() || setting.is_some();
    let (basis, mark) = if decision > submission.max(setting) {
        (Basis::Decided, facts.decision.points)
    } else if cell.is_excused() || (cell.is_locked && !has_persons_mark) {
        // A lock does not protect a person's mark from review, since it may be for older work.
        let basis = if facts.is_in_doubt {
            Basis::InDoubt
        } else {
            Basis::Protected
        };
        (basis, None)
    } else if setting > submission.max(automatic).max(decision) {
        (Basis::SetOnSite, cell.points())
    } else if setting > decision || (setting.is_some() && decision > submission) {
        // This branch and the next both send the student to review, and differ only in the reason.
        (Basis::StaleSetting(cell.text.clone()), None)
    } else if decision.is_some() {
        (Basis::StaleDecision, None)
    } else if facts.is_in_doubt {
        (Basis::InDoubt, None)
    } else {
        (Basis::Automatic, None)
    };
    let is_overruled = decision.is_some() && basis != Basis::Decided;
    Outcome {
        basis,
        mark: mark.or(facts.automatic),
        comment: if is_overruled {
            String::new()
        } else {
            facts.decision.comment.clone()
        },
    }
}

/// Records the submission, the automatic mark and the decision. A student who is missing from this
/// download keeps the submission that was last seen.
fn record_acts(facts: Facts, history: &mut History) -> Timeline {
    let key = facts.key;
    if let Some(submission) = facts.submission {
        history.observe(Fact::Submission, key, submission);
    }
    if let Some(points) = facts.automatic {
        history.observe(Fact::Automatic, key, &points.to_string());
    }
    let decision = match facts.decision.points {
        Some(points) => format!("{points} {}", checksum(facts.decision.comment.as_bytes())),
        None => String::new(),
    };
    history.observe(Fact::Decision, key, &decision);
    Timeline {
        submission: history.first_seen(Fact::Submission, key),
        automatic: history.first_seen(Fact::Automatic, key),
        decision: history.first_seen(Fact::Decision, key),
        setting: None,
    }
}

/// Records whether `cell` was set on the site. It was not if it shows a mark that a run wrote, or
/// that this run `would_write`. A setting stays one even if our mark later comes to equal it.
fn record_setting(cell: &Cell, would_write: Option<f64>, key: &str, history: &mut History) {
    let value = cell.normalised();
    let mut our_marks = written_marks(key, history).into_iter().chain(would_write);
    let is_ours = value != history.value(Fact::Site, key) && our_marks.any(|mark| cell.shows(mark));
    history.observe(Fact::Site, key, if is_ours { "" } else { &value });
}

/// Adds `new_mark` to the marks that were written in `cell`. If the cell shows one of them, those
/// before it are forgotten: the site has moved past them, so only a person could bring one back.
fn record_written(cell: &Cell, new_mark: Option<f64>, key: &str, history: &mut History) {
    let mut marks = written_marks(key, history);
    marks.extend(new_mark);
    marks.dedup();
    marks.drain(..marks.iter().position(|&mark| cell.shows(mark)).unwrap_or(0));
    history.observe(
        Fact::Written,
        key,
        &Vec::from_iter(marks.iter().map(f64::to_string)).join(" "),
    );
}

fn written_marks(key: &str, history: &History) -> Vec<f64> {
    history
        .value(Fact::Written, key)
        .split(' ')
        .flat_map(str::parse)
        .collect()
}
