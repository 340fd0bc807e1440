//! `grade --out`: keeps the results of one assignment in a folder, so that the same command can be
//! run again at any time.
//!
//! The decisions and the history are kept from run to run (see `tools::grade::assignment`). The
//! marks, the copy of the gradebook and the feedback are made afresh from them.

use std::fs;
use std::path::{Path, PathBuf};

use super::feedback::{is_inside, unique_stems};
use super::gradebook::{Decisions, MatchedGradebook, Subject};
use crate::tools::console;
use crate::tools::error::{Error, Result, WithWarnings};
use crate::tools::grade::assignment::decisions::{find_student, DecisionsFile};
use crate::tools::grade::assignment::history::{self, History, MarkKind};
use crate::tools::grade::explain::ExplainedRow;
use crate::tools::grade::report::formats::write_csv;
use crate::tools::grade::report::summary::summary;
use crate::tools::grade::report::ClassReport;
use crate::tools::grade::run::target::GradingTarget;
use crate::tools::phrasing::{format_count, printable, quote};
use crate::tools::print::Output;
use crate::tools::read::numbers::number::is_digits;
use crate::tools::submissions::unpack::is_junk;
use crate::tools::system::destination::replace_file;
use crate::tools::system::folders::{entries, has_extension};
use crate::tools::zip::write::zip_of;

/// The folder of `--out`.
pub struct OutFolder {
    path: PathBuf,
    /// The marks that earlier runs gave.
    pub history: History,
}

impl OutFolder {
    /// Opens the folder at `path`, or creates it. A folder that is neither empty nor from an earlier
    /// run is refused, since files in it would be replaced.
    pub fn open(path: PathBuf, submissions: &Path) -> Result<Self> {
        if is_inside(&path, submissions) {
            return Err(Error::rejected(
                "--out would write among the submissions, which are never changed",
            ));
        }
        let contents = fs::create_dir_all(&path).and_then(|()| entries(&path));
        let contents = contents.map_err(|cause| Error::io(path.display(), cause))?;
        if !path.join(history::FILE_NAME).exists() && !contents.iter().all(|entry| is_junk(entry)) {
            let error = Error::rejected(format!(
                "{} holds other files, and was not made by --out",
                path.display()
            ));
            return Err(error.with_hint("name a new folder for this assignment"));
        }
        let history = History::read(&path)?;
        // This marks the folder as ours, and shows that it is writable before any grading is done.
        history.save()?;
        Ok(Self { path, history })
    }

    /// Reads `decisions.csv`, and finds out whom each row is about. A row for a student who was
    /// graded before but is no longer in the download is skipped with a warning.
    pub fn read_decisions(
        &self,
        targets: &[GradingTarget],
        gradebook: Option<&MatchedGradebook>,
    ) -> Result<WithWarnings<(DecisionsFile, Decisions)>> {
        let file = DecisionsFile::read(&self.path)?;
        let names = Vec::from_iter(targets.iter().map(GradingTarget::name));
        let (mut decisions, mut warnings) = (Decisions::new(), Vec::new());
        for row in &file.rows {
            let (student, location) = (quote(&row.student), row.location.clone());
            let was_graded = !self
                .history
                .marks_of(MarkKind::Automatic, &row.student)
                .is_empty();
            // A row is named `NAME_ID`, and the ID stays the same if the student's name changes.
            let id = row
                .student
                .rsplit('_')
                .next()
                .filter(|id| is_digits(id))
                .unwrap_or(&row.student);
            let has_id = |target: &GradingTarget| {
                was_graded && target.site_record().student_id.as_deref() == Some(id)
            };
            let index =
                find_student(&row.student, &names).or_else(|| targets.iter().position(has_id));
            let subject = match (index, gradebook.and_then(|book| book.find_absent(id))) {
                (Some(index), _) => Subject::Row(index),
                (None, Some(index)) => Subject::Absent(index),
                (None, None) if was_graded => {
                    warnings.push(location.warning(format!(
                        "{student} is not in this download, so the row is not used"
                    )));
                    continue;
                }
                (None, None) => {
                    return Err(location.error(
                        format!("the unknown student {student}"),
                        "a name from the first column of marks.csv",
                    ));
                }
            };
            if decisions.insert(subject, row.decision.clone()).is_some() {
                return Err(location.error(
                    format!("a second row for {student}"),
                    "one row for each student",
                ));
            }
        }
        Ok(((file, decisions), warnings))
    }

    /// Adds the new rows to review to `file`, records the marks, and writes `marks.csv`. Removes the
    /// feedback of the last run, and tells the grader which marks have changed since then.
    pub fn save_marks(
        &mut self,
        report: &ClassReport,
        rows: &[ExplainedRow],
        mut file: DecisionsFile,
        decisions: &Decisions,
    ) -> Result<()> {
        let is_first_run = self.history.is_empty();
        let mut notices = Vec::new();
        for (index, ExplainedRow { row, .. }) in rows.iter().enumerate() {
            let (name, automatic, mark) = (
                printable(&row.name),
                report.automatic_score(row),
                report.score(row),
            );
            // The automatic mark is recorded even if it is under review or has been overridden.
            if row.has_mark() {
                let last = self
                    .history
                    .record(MarkKind::Automatic, &row.name, automatic);
                if let (Some(last), Some(_)) =
                    (last.filter(|&last| last != automatic), row.decision.points)
                {
                    notices.push(format!("{name}: the automatic mark went from {last} to {automatic}, but your decision of {mark} stands"));
                }
                if !row.is_final() && !decisions.contains_key(&Subject::Row(index)) {
                    file.add_row(&row.name, automatic, &summary(row, report.cases));
                }
            }
            if row.is_final() {
                let last = self.history.record(MarkKind::Final, &row.name, mark);
                if last != Some(mark) && !is_first_run {
                    notices.push(format!(
                        "{name}: {} -> {mark}",
                        last.map_or("no mark".to_owned(), |last| last.to_string())
                    ));
                }
            }
            if report.points.is_some_and(|points| mark > points.total()) {
                notices.push(format!(
                    "{name}: your decision of {mark} is above full marks"
                ));
            }
        }
        file.save()?;
        let mut csv = Vec::new();
        write_csv(&mut Output::new(&mut csv), report, rows)?;
        self.remove_feedback();
        replace_file(&self.path.join("marks.csv"), &csv)?;
        self.history.save()?;
        notices.insert(
            0,
            format!(
                "wrote {}",
                printable(&self.path.join("marks.csv").to_string_lossy())
            ),
        );
        console::report(notices.join("\n  "));
        Ok(())
    }

    /// Removes the feedback of the last run, so that an interrupted run leaves none with old marks.
    fn remove_feedback(&self) {
        let mut files = entries(&self.path.join("feedback")).unwrap_or_default();
        files.retain(|file| has_extension(file, &["txt"]));
        files.push(self.path.join("feedback.zip"));
        for file in files {
            let _ = fs::remove_file(file);
        }
    }

    /// Writes a feedback file for each row whose mark is final, and a zip of them all.
    pub fn write_feedback(
        &self,
        report: &ClassReport,
        targets: &[GradingTarget],
        rows: &[ExplainedRow],
    ) -> Result<()> {
        let folder = self.path.join("feedback");
        fs::create_dir_all(&folder).map_err(|cause| Error::io(folder.display(), cause))?;
        let mut files = Vec::new();
        for (explained, stem) in rows
            .iter()
            .zip(unique_stems(targets, /* are_submissions */ true))
        {
            let row = &explained.row;
            if row.is_final() {
                let name = row
                    .site_record
                    .feedback_name
                    .clone()
                    .unwrap_or(stem + ".txt");
                let text = report.feedback(explained, &row.name, None);
                replace_file(&folder.join(&name), text.as_bytes())?;
                files.push((name, text));
            }
        }
        let zip = self.path.join("feedback.zip");
        replace_file(&zip, &zip_of(&files))?;
        let mut notice = format!(
            "wrote {} with {}",
            printable(&zip.to_string_lossy()),
            format_count(files.len(), "report")
        );
        if files.len() < rows.len() {
            notice +=
                "; for the rest, type their points into decisions.csv and run this command again";
        }
        console::report(notice);
        Ok(())
    }
}
