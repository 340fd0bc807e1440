//! Works out who is who: which students of the gradebook each graded submission belongs to, and whom
//! each row of `decisions.csv` is about.

use std::collections::BTreeMap;

use crate::tools::error::{Location, Result, WithWarnings};
use crate::tools::grade::assignment::decisions::{Decision, DecisionsFile};
use crate::tools::grade::assignment::history::{student_key, Fact, History};
use crate::tools::grade::assignment::name_key;
use crate::tools::grade::run::target::GradingTarget;
use crate::tools::gradebook::matching::Owners;
use crate::tools::gradebook::Gradebook;
use crate::tools::phrasing::{printable, quote};
use crate::tools::read::numbers::number::is_digits;

/// The grader's decisions, by the key of the student in the history.
pub type Decisions = BTreeMap<String, Decision>;

/// What a student of the gradebook has in this download.
#[derive(Clone, PartialEq)]
pub enum Work {
    Absent,
    /// The submission in this row of the results, which may be a group's.
    Row(usize),
    /// It is not known which submission counts. The text says why.
    Unclear(String),
}

/// The submissions of a download, and the students of the gradebook if there is one.
pub struct Roster {
    /// The gradebook of `--gradebook`.
    pub book: Option<Gradebook>,
    /// The work of each student of the gradebook.
    pub work: Vec<Work>,
    /// The names of the submissions that belong to nobody in the gradebook.
    pub strangers: Vec<String>,
    /// The name of each row of the results.
    names: Vec<String>,
    /// The key of each row in the history: its ID on the course site, or else its name.
    pub keys: Vec<String>,
}

impl Roster {
    /// Matches `targets` to the students of `book`, and fails if none fits.
    pub fn new(targets: &[GradingTarget], book: Option<Gradebook>) -> Result<Self> {
        let names = Vec::from_iter(targets.iter().map(|target| target.name().to_owned()));
        let ids = Vec::from_iter(targets.iter().map(|target| target.site_record().student_id));
        let (work, strangers) = match &book {
            Some(book) => match_students(targets, book)?,
            None => Default::default(),
        };
        let mut keys = Vec::new();
        for (row, id) in ids.iter().enumerate() {
            // The ID is the key only if it cannot mean anyone else. Two rows may share an ID, and a
            // Moodle group's ID may equal that of a student.
            let student = book
                .as_ref()
                .zip(id.as_ref())
                .and_then(|(book, id)| book.find(id));
            let is_unambiguous = student.map_or(true, |student| work[student] == Work::Row(row))
                && ids.iter().filter(|other| *other == id).count() == 1;
            keys.push(match id {
                Some(id) if is_unambiguous => student_key(id),
                _ => name_key(&names[row]),
            });
        }
        Ok(Self {
            book,
            work,
            strangers,
            names,
            keys,
        })
    }

    /// Finds out whom each row of `file` is about, and records in `history` whom each name stands for.
    /// The row of a student who was seen before, but is not here now, is skipped with a warning.
    pub fn read_decisions(
        &self,
        file: &DecisionsFile,
        history: &mut History,
    ) -> Result<WithWarnings<Decisions>> {
        let (mut decisions, mut warnings) = (Decisions::new(), Vec::new());
        for (name, key) in self.names.iter().zip(&self.keys) {
            history.observe(Fact::Name, name, key);
        }
        for row in &file.rows {
            let (student, location) = (quote(&row.student), row.location.clone());
            let Some(key) = self.find_key(&row.student, history) else {
                let expected =
                    "a name from the first column of marks.csv, or an ID from the gradebook";
                return Err(location.error(format!("the unknown student {student}"), expected));
            };
            history.observe(Fact::Name, &row.student, &key);
            if !self.has_key(&key) {
                warnings.push(location.warning(format!(
                    "{student} is not in this download, so the row is not used"
                )));
            } else if decisions.insert(key, row.decision.clone()).is_some() {
                return Err(location.error(
                    format!("a second row for {student}"),
                    "one row for each student",
                ));
            }
        }
        Ok((decisions, warnings))
    }

    /// Returns the key of the student whom the `typed` name or ID stands for.
    fn find_key(&self, typed: &str, history: &History) -> Option<String> {
        let only_row = |simplify: fn(&str) -> String| {
            let mut rows = self
                .names
                .iter()
                .zip(&self.keys)
                .filter(|(name, _)| simplify(name) == simplify(typed));
            let (_, key) = rows.next()?;
            rows.next().is_none().then(|| key.clone())
        };
        let by_id = |id: &str| Some(student_key(id)).filter(|key| self.has_key(key));
        let known = history.value(Fact::Name, typed);
        if let Some(key) = only_row(name_key).or(by_id(typed)) {
            return Some(key);
        } else if !known.is_empty() {
            return Some(known.to_owned());
        }
        // `Ã` and `Å` are what the first byte of an accented letter becomes if UTF-8 is misread.
        let is_garbled =
            typed.contains(['?', '\u{fffd}', 'Ã', 'Å']) && !ascii_part(typed).is_empty();
        if let Some(key) = only_row(if is_garbled { ascii_part } else { student_key }) {
            return Some(key);
        }
        // A student with no submission has no row to copy, so `NAME_ID` is taken on its ID, unless
        // the name is that of a row and so the ID is probably mistyped.
        let (name, id) = typed.rsplit_once('_').filter(|(_, id)| is_digits(id))?;
        let is_taken = self
            .names
            .iter()
            .any(|row| row.rsplit_once('_').is_some_and(|(own, _)| own == name));
        by_id(id).filter(|key| !is_taken && !self.keys.contains(key))
    }

    /// Checks whether `key` is that of a row, or of a student of the gradebook who has none.
    fn has_key(&self, key: &str) -> bool {
        let student = self.book.as_ref().and_then(|book| book.find(key));
        self.keys.iter().any(|known| known == key)
            || student.is_some_and(|student| !matches!(self.work[student], Work::Row(_)))
    }
}

/// Returns `name` without the letters that a spreadsheet may garble or turn into `?`.
fn ascii_part(name: &str) -> String {
    name_key(name).replace(|c: char| !c.is_ascii() || c == '?', "")
}

/// Returns the work of each student of `book`, and the names of the `targets` that are nobody's.
fn match_students(targets: &[GradingTarget], book: &Gradebook) -> Result<(Vec<Work>, Vec<String>)> {
    let mut work = vec![Work::Absent; book.students.len()];
    let mut strangers = Vec::new();
    for (row, target) in targets.iter().enumerate() {
        let name = printable(target.name());
        match book.owners_of(&target.site_record()) {
            Owners::Students(none) if none.is_empty() => strangers.push(name),
            Owners::Students(owners) => {
                for owner in owners {
                    work[owner] = match work[owner] {
                        Work::Absent => Work::Row(row),
                        _ => Work::Unclear(format!(
                            "{} has several submissions",
                            book.students[owner]
                        )),
                    };
                }
            }
            Owners::Conflict { by_id, by_name } => {
                work[by_id] = Work::Unclear(format!(
                    "{name} has the ID of {} and the name of {}",
                    book.students[by_id], book.students[by_name]
                ));
            }
        }
    }
    if strangers.len() == targets.len() {
        let id = targets[0]
            .site_record()
            .student_id
            .unwrap_or(targets[0].name().to_owned());
        let found = format!("only IDs such as {}", quote(&book.students[0].id));
        let expected = format!("a student of the download, such as {}", quote(&id));
        return Err(Location::whole(book.file_name())
            .error(found, expected)
            .with_hint(
                "check that both files are from the same course, and that grading is not anonymous",
            ));
    }
    Ok((work, strangers))
}
