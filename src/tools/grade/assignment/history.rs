//! The record of the marks that earlier runs gave. It tells the marks that `huffman` itself put in
//! the gradebook from those that a person has set there.
//!
//! The file is CSV, with the columns `kind,student,points`. Its first line gives the version of the
//! format. A run appends a line for each mark that differs from the last of its kind.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::{name_key, read_or};
use crate::tools::error::{Location, Result};
use crate::tools::gradebook::csv::{escape_csv_cell, CsvTable};
use crate::tools::system::destination::replace_file;

/// The name of the file. It is hidden, because it is not meant to be edited.
pub const FILE_NAME: &str = ".huffman-history.csv";

/// The first line of the file.
const VERSION_LINE: &str = "version,,1\n";

/// What a recorded mark is.
#[derive(Clone, Copy)]
pub enum MarkKind {
    /// The points that a row earned on the cases.
    Automatic,
    /// The final mark of a row, automatic or decided.
    Final,
    /// A mark that was written into the gradebook. The student is given by the ID there.
    Cell,
}

impl MarkKind {
    fn name(self) -> &'static str {
        ["automatic", "final", "cell"][self as usize]
    }
}

/// The contents of the record.
pub struct History {
    path: PathBuf,
    text: Vec<u8>,
    /// The marks for each kind and student, the oldest first.
    marks: BTreeMap<(String, String), Vec<f64>>,
}

impl History {
    /// Reads the record in `folder`, or starts an empty one.
    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(FILE_NAME);
        let text = read_or(&path, VERSION_LINE)?;
        let file_name = path.display().to_string();
        let (table, quote_error) = CsvTable::parse(&text, &file_name, b',');
        let is_known_version = table
            .rows
            .first()
            .is_some_and(|row| row.cells.join(",") == VERSION_LINE.trim_end());
        if quote_error.is_some() || !is_known_version {
            return Err(Location::whole(&file_name).error(
                "a damaged file, or one from a later release",
                "version 1 of the record of marks",
            ));
        }
        let mut marks = BTreeMap::<_, Vec<f64>>::new();
        for row in &table.rows[1..] {
            let Ok(points) = row.cell(2).parse() else {
                return Err(table
                    .location_of(row)
                    .error("a damaged line", "a kind, a student and points"));
            };
            marks
                .entry((row.cell(0).to_owned(), name_key(row.cell(1))))
                .or_default()
                .push(points);
        }
        Ok(Self { path, text, marks })
    }

    /// Returns whether no run has recorded a mark yet.
    pub fn is_empty(&self) -> bool {
        self.marks.is_empty()
    }

    /// Returns the marks of this `kind` that `student` has had, the oldest first.
    pub fn marks_of(&self, kind: MarkKind, student: &str) -> &[f64] {
        self.marks
            .get(&(kind.name().to_owned(), name_key(student)))
            .map_or(&[], Vec::as_slice)
    }

    /// Records `points` for `student`, unless they are the last mark of this `kind` already. Returns
    /// that last mark. Nothing is written until [`Self::save`].
    pub fn record(&mut self, kind: MarkKind, student: &str, points: f64) -> Option<f64> {
        let marks = self
            .marks
            .entry((kind.name().to_owned(), name_key(student)))
            .or_default();
        let last = marks.last().copied();
        if last != Some(points) {
            marks.push(points);
            self.text
                .extend(format!("{},{},{points}\n", kind.name(), escape_csv_cell(student)).bytes());
        }
        last
    }

    /// Writes the record.
    pub fn save(&self) -> Result<()> {
        replace_file(&self.path, &self.text)
    }
}
