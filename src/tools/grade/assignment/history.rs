//! The record of what earlier runs saw and wrote, and of which run first saw each thing as it now is.
//!
//! The file is CSV. Its first line gives the version of the format, and the others are
//! `fact,subject,value,run`. A run appends a line for each value that differs from the last one of
//! its fact and subject. An empty value means that there is no longer any.

use std::collections::BTreeMap;
use std::path::Path;

use super::{name_key, read_or};
use crate::tools::error::{Location, Result};
use crate::tools::gradebook::csv::{escape_csv_cell, CsvRow, CsvTable};
use crate::tools::read::numbers::number::is_digits;

/// The name of the file. It is hidden, because it is not meant to be edited.
pub const FILE_NAME: &str = ".huffman-history.csv";

/// The first line of the file.
const VERSION_LINE: &str = "version,,2\n";

/// What a line of the history is about. A student's subject is a [`student_key`].
#[derive(Clone, Copy, PartialEq)]
pub enum Fact {
    /// A checksum of a student's files, and the full marks.
    Submission,
    /// The points that a student earned on the cases.
    Automatic,
    /// The points and a checksum of the comment in a student's row of `decisions.csv`.
    Decision,
    /// The value of a student's cell, while it is one that was set on the course site.
    Site,
    /// The marks that runs have written in a student's cell and not forgotten, the oldest first.
    Written,
    /// The final mark of the row with this name.
    Final,
    /// The key of the student whom this name stands for.
    Name,
    /// A checksum of the file that a run wrote under this name.
    File,
    /// The `id`, the `heading` or the full `points` of the gradebook's column.
    Column,
}

impl Fact {
    /// Returns the word for the fact in the file.
    fn name(self) -> &'static str {
        [
            "submission",
            "automatic",
            "decision",
            "site",
            "written",
            "final",
            "name",
            "file",
            "column",
        ][self as usize]
    }
}

/// The number of a run, counted from 1. Runs that see nothing new are not counted.
pub type Run = u32;

/// Returns the subject under which a student with this `id` on the course site is recorded. Case is
/// ignored, and so are leading zeros, which a spreadsheet may drop.
pub fn student_key(id: &str) -> String {
    id.parse::<u128>()
        .map_or(id.to_lowercase(), |number| number.to_string())
}

/// The contents of the history. The default is that of an assignment that has never been graded.
#[derive(Default)]
pub struct History {
    /// The lines of the file below the first.
    lines: String,
    /// The latest value for each fact's name and subject, and the run that first saw it.
    latest: BTreeMap<(String, String), (String, Run)>,
    /// The greatest number of a run in the file as it was read.
    last_run: Run,
}

impl History {
    /// Reads the history in `folder`, or starts an empty one.
    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(FILE_NAME);
        Self::parse(&read_or(&path, VERSION_LINE)?, &path.display().to_string())
    }

    /// Parses the `text` of a history of either version.
    pub fn parse(text: &[u8], file_name: &str) -> Result<Self> {
        let (table, quote_error) = CsvTable::parse(text, file_name, b',');
        let version = table.rows.first().map(|row| row.cells.join(","));
        let add_row = match (version.as_deref(), quote_error) {
            (Some("version,,1"), None) => Self::add_row_of_version_1,
            (Some("version,,2"), None) => Self::add_row,
            _ => {
                let found = "a damaged file, or one from a later release";
                return Err(
                    Location::whole(file_name).error(found, "version 1 or 2 of the history")
                );
            }
        };
        let mut history = Self::default();
        for row in &table.rows[1..] {
            if add_row(&mut history, row).is_none() {
                return Err(table
                    .location_of(row)
                    .error("a damaged line", "a line that grade wrote"));
            }
        }
        Ok(history)
    }

    /// Adds a line of the file, or returns `None` if it is damaged.
    fn add_row(&mut self, row: &CsvRow) -> Option<()> {
        let run = Run::from(row.cell(3).parse::<u16>().ok()?);
        self.append(row.cell(0), row.cell(1), row.cell(2), run);
        self.last_run = self.last_run.max(run);
        Some(())
    }

    /// Converts a line of version 1, which is `automatic,NAME,POINTS`, `final,NAME,POINTS` or
    /// `cell,ID,POINTS`. That version did not record when, so the lines get the run 0.
    fn add_row_of_version_1(&mut self, row: &CsvRow) -> Option<()> {
        let (student, points) = (row.cell(1), row.cell(2));
        points.parse::<f64>().ok()?;
        // The name of a row from Canvas or Moodle ends in the student's ID.
        let id = student.rsplit('_').next().filter(|id| is_digits(id));
        let key = student_key(id.unwrap_or(student));
        match row.cell(0) {
            "automatic" => {
                self.append(Fact::Name.name(), student, &key, 0);
                self.append(Fact::Automatic.name(), &key, points, 0);
            }
            "final" => self.append(Fact::Final.name(), student, points, 0),
            _ => {
                let key = student_key(student);
                let marks = format!("{} {points}", self.value(Fact::Written, &key));
                self.append(Fact::Written.name(), &key, &marks, 0);
            }
        }
        Some(())
    }

    fn append(&mut self, fact: &str, subject: &str, value: &str, run: Run) {
        let (subject, value) = (name_key(subject), name_key(value));
        self.lines += &format!(
            "{fact},{},{},{run}\n",
            escape_csv_cell(&subject),
            escape_csv_cell(&value)
        );
        self.latest.insert((fact.to_owned(), subject), (value, run));
    }

    fn entry(&self, fact: Fact, subject: &str) -> Option<&(String, Run)> {
        let entry = self
            .latest
            .get(&(fact.name().to_owned(), name_key(subject)));
        entry.filter(|(value, _)| !value.is_empty())
    }

    /// Returns whether no earlier run has recorded anything, even in version 1.
    pub fn is_first_run(&self) -> bool {
        self.last_run == 0 && self.latest.values().all(|&(_, run)| run > 0)
    }

    /// Returns the latest value of `fact` for `subject`, or an empty string if there is none.
    pub fn value(&self, fact: Fact, subject: &str) -> &str {
        self.entry(fact, subject).map_or("", |(value, _)| value)
    }

    /// Returns the run that first saw the latest value, or `None` if there is no value. `None`
    /// compares as earlier than any run.
    pub fn first_seen(&self, fact: Fact, subject: &str) -> Option<Run> {
        self.entry(fact, subject).map(|&(_, run)| run)
    }

    /// Records that this run sees `value`, unless that is the latest value already.
    ///
    /// If the history does not say when anything happened, a decision counts as later than all else.
    pub fn observe(&mut self, fact: Fact, subject: &str, value: &str) {
        if self.value(fact, subject) != name_key(value) {
            let is_undated_decision = self.last_run == 0 && fact == Fact::Decision;
            self.append(
                fact.name(),
                subject,
                value,
                self.last_run + 1 + Run::from(is_undated_decision),
            );
        }
    }

    /// Returns the contents of the file.
    pub fn text(&self) -> String {
        format!("{VERSION_LINE}{}", self.lines)
    }
}
