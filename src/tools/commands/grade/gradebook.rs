//! `grade --gradebook`: fills the marks into a copy of the gradebook exported from a course site.
//!
//! This file decides which cells may be changed, and tells the grader what was done. The file
//! format is handled by `tools::gradebook`.

use std::collections::BTreeMap;

use super::options::GradeOptions;
use crate::tools::console;
use crate::tools::error::{Location, Result};
use crate::tools::grade::assignment::history::{History, MarkKind};
use crate::tools::grade::explain::ExplainedRow;
use crate::tools::grade::report::ClassReport;
use crate::tools::grade::run::row::Decision;
use crate::tools::grade::run::target::GradingTarget;
use crate::tools::gradebook::matching::Owners;
use crate::tools::gradebook::{decimal, Gradebook};
use crate::tools::phrasing::{format_count, printable, quote};

/// Whom a row of `decisions.csv` is about.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    /// The graded submission with this index in the results.
    Row(usize),
    /// The student with this index in the gradebook, who is not in the download.
    Absent(usize),
}

/// The grader's decisions.
pub type Decisions = BTreeMap<Subject, Decision>;

/// What became of a cell or of a submission, in the order in which the notice lists them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Remark {
    Changed,
    SetByHand,
    Protected,
    Conflict,
    ToReview,
    NotGraded,
    Absent,
    Unknown,
}

impl Remark {
    fn heading(self) -> &'static str {
        match self {
            Self::Changed => "changed",
            Self::SetByHand => "kept, because a person set it",
            Self::Protected => "kept, because it is excused or locked",
            Self::Conflict => "left, because the name and the ID disagree",
            Self::ToReview => "left for review",
            Self::NotGraded => "not graded",
            Self::Absent => "not in this download",
            Self::Unknown => "not in the gradebook",
        }
    }
}

/// Opens the gradebook that `options` name, if any.
pub fn open(options: &GradeOptions) -> Result<Option<Gradebook>> {
    match (
        options.gradebook.as_deref(),
        options.site,
        options.column.as_deref(),
    ) {
        (Some(path), Some(site), Some(column)) => {
            Gradebook::open(path, site, column, options.out.as_deref()).map(Some)
        }
        _ => Ok(None),
    }
}

/// A gradebook, with the submissions that belong to each of its students.
pub struct MatchedGradebook {
    book: Gradebook,
    /// For each student, the indices of that student's rows of results.
    rows_of: Vec<Vec<usize>>,
    /// The students whose cells are left because a submission's name and ID disagree about them.
    disputed: Vec<usize>,
    /// The entries of the notice so far.
    remarks: BTreeMap<Remark, Vec<String>>,
}

impl MatchedGradebook {
    /// Matches `targets` to the students of `book`, and fails if none fits. Warns if the marks,
    /// which are out of `full_marks`, may not suit the column.
    pub fn new(
        book: Gradebook,
        targets: &[GradingTarget],
        full_marks: f64,
        options: &GradeOptions,
    ) -> Result<Self> {
        let mut matched = Self {
            rows_of: vec![Vec::new(); book.students().len()],
            book,
            disputed: Vec::new(),
            remarks: BTreeMap::new(),
        };
        for (row, target) in targets.iter().enumerate() {
            let name = printable(target.name());
            match matched.book.owners_of(&target.site_record()) {
                Owners::Students(none) if none.is_empty() => matched.remark(Remark::Unknown, name),
                Owners::Students(owners) => owners
                    .into_iter()
                    .for_each(|index| matched.rows_of[index].push(row)),
                Owners::Conflict { by_id, by_name } => {
                    let text = format!(
                        "{name} has the ID of {} and the name of {}",
                        matched.name(by_id),
                        matched.name(by_name)
                    );
                    matched.remark(Remark::Conflict, text);
                    matched.disputed.push(by_id);
                }
            }
        }
        let location = Location::whole(
            &options
                .gradebook
                .clone()
                .unwrap_or_default()
                .to_string_lossy(),
        );
        if matched.disputed.is_empty() && matched.rows_of.iter().all(Vec::is_empty) {
            let id = targets[0]
                .site_record()
                .student_id
                .unwrap_or(targets[0].name().to_owned());
            let found = format!("only IDs such as {}", quote(&matched.book.students()[0].id));
            let error = location.error(
                found,
                format!("a student of the download, such as {}", quote(&id)),
            );
            return Err(error.with_hint(
                "check that both files are from the same course, and that grading is not anonymous",
            ));
        }
        let mut warnings = Vec::from_iter(matched.book.import_problem().map(str::to_owned));
        if let Some(possible) = matched
            .book
            .points_possible()
            .filter(|&possible| possible != full_marks)
        {
            warnings.push(format!("the column is out of {possible}, but full marks here are {full_marks}; --points sets that"));
        }
        if options.case.is_some() {
            warnings.push(
                "because of --case, the marks in the gradebook come from that case alone"
                    .to_owned(),
            );
        }
        for warning in warnings {
            console::report(location.clone().warning(warning));
        }
        Ok(matched)
    }

    /// Returns the index of the student with this `id`, if no submission belongs to that student.
    pub fn find_absent(&self, id: &str) -> Option<usize> {
        self.book
            .find(id)
            .filter(|&index| self.rows_of[index].is_empty())
    }

    fn name(&self, index: usize) -> String {
        let student = &self.book.students()[index];
        printable(&format!("{} ({})", student.name, student.id))
    }

    fn remark(&mut self, remark: Remark, text: String) {
        self.remarks.entry(remark).or_default().push(text);
    }

    /// Writes the copy of the gradebook, and tells the grader what was changed and what was left.
    ///
    /// With a `history`, a mark that it does not know was set by a person and stays, unless one of
    /// the `decisions` replaces it. The row of such a student is marked as overridden.
    pub fn fill(
        mut self,
        report: &ClassReport,
        rows: &mut [ExplainedRow],
        decisions: &Decisions,
        mut history: Option<&mut History>,
    ) -> Result<()> {
        let mut marks = Vec::new();
        for index in 0..self.rows_of.len() {
            let name = self.name(index);
            let (mark, is_decided) = match self.final_mark(index, report, rows, decisions) {
                Ok(found) => found,
                Err(Remark::Conflict) => continue,
                Err(remark) => {
                    self.remark(remark, name);
                    continue;
                }
            };
            let id = &self.book.students()[index].id;
            let old = printable(self.book.current_value(index));
            let old_mark = decimal::parse(&old);
            let is_change = !self.book.is_unmarked(index) && old_mark != Some(mark);
            let is_own = |history: &&mut History| {
                old_mark.is_some_and(|old| history.marks_of(MarkKind::Cell, id).contains(&old))
            };
            let is_protected = self.book.is_protected(index);
            if !is_decided
                && (is_protected || (is_change && !history.as_ref().map_or(true, is_own)))
            {
                let remark = if is_protected {
                    Remark::Protected
                } else {
                    Remark::SetByHand
                };
                self.remark(
                    remark,
                    format!("{name} has {} and would get {mark}", quote(&old)),
                );
                // A group's report is shared, so it says nothing about one member's cell.
                let row = self.rows_of[index][0];
                rows[row].row.is_overridden =
                    is_change && self.rows_of.iter().filter(|own| own.contains(&row)).count() == 1;
                continue;
            }
            if let Some(history) = &mut history {
                history.record(MarkKind::Cell, id, mark);
            }
            if is_change {
                self.remark(Remark::Changed, format!("{name} {old} -> {mark}"));
            }
            marks.push((index, mark));
        }
        // A mark is recorded before it can be imported, so that it is never taken for a person's.
        history.map_or(Ok(()), |history| history.save())?;
        self.book.write_copy(&marks)?;

        let copy = printable(&self.book.copy_path().to_string_lossy());
        let mut notice = format!(
            "filled {} of '{}' in {copy}",
            format_count(marks.len(), "cell"),
            printable(self.book.heading())
        );
        for (remark, entries) in self.remarks {
            // Separate with semicolons, because a name such as `Doe, Jane` contains a comma.
            notice += &format!("\n  {}: {}", remark.heading(), entries.join("; "));
        }
        console::report(notice);
        Ok(())
    }

    /// Returns the mark for the student at `index` and whether the grader decided it, or else why
    /// there is none.
    fn final_mark(
        &self,
        index: usize,
        report: &ClassReport,
        rows: &[ExplainedRow],
        decisions: &Decisions,
    ) -> std::result::Result<(f64, bool), Remark> {
        if let Some(points) = decisions
            .get(&Subject::Absent(index))
            .and_then(|decision| decision.points)
        {
            return Ok((points, true));
        }
        let own_rows = Vec::from_iter(self.rows_of[index].iter().map(|&row| &rows[row].row));
        match own_rows[..] {
            _ if self.disputed.contains(&index) => Err(Remark::Conflict),
            [] => Err(Remark::Absent),
            [row] if row.is_final() => Ok((report.score(row), row.decision.points.is_some())),
            [row] if !row.has_mark() => Err(Remark::NotGraded),
            // This includes a student with several rows, since it is not known which should count.
            _ => Err(Remark::ToReview),
        }
    }
}
