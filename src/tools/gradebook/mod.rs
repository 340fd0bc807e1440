//! Fills in one column of a gradebook that was exported from a course site.
//!
//! The export, the name of a column and the students' marks go in. A copy of the export comes out,
//! which is the same byte for byte except in the filled cells. Start with [`Gradebook`] below.
//!
//! `encoding` and `csv` split the file into cells. `layout` finds the site's row of headings,
//! `students` the rows below it, and `column` the column to fill. `decimal` reads and writes
//! numbers.

mod column;
mod csv;
mod decimal;
mod encoding;
mod layout;
mod students;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use self::csv::CsvTable;
use self::encoding::FileEncoding;
pub use self::students::GradebookStudent;
use crate::tools::error::{Error, ErrorCause, Location, Result};
use crate::tools::phrasing::quote;
use crate::tools::submissions::download::sites::Site;
use crate::tools::system::destination::{Destination, Overwrite};

/// The size of the largest export that is read. 5,000 students with 200 marks each take about 6 MB.
const MAX_BYTES: u64 = 16 << 20;

/// A course site's export, and the column in it that is to be filled.
pub struct Gradebook {
    copy_path: PathBuf,
    encoding: FileEncoding,
    table: CsvTable,
    students: Vec<GradebookStudent>,
    /// The index of the column to fill.
    column: usize,
    points_possible: Option<f64>,
    decimal_separator: char,
}

impl Gradebook {
    /// Reads the export at `path` and checks everything that can be checked before grading: that
    /// it comes from `site`, that `column` names one column, and that the copy can be created.
    pub fn open(path: &Path, site: Site, column: &str) -> Result<Self> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|cause| Error::io(path.display(), cause))?;
        let gradebook = Self::parse(path, bytes, site, column)?;
        // An unfinished destination leaves no file behind.
        drop(gradebook.create_copy()?);
        Ok(gradebook)
    }

    fn parse(path: &Path, bytes: Vec<u8>, site: Site, column_name: &str) -> Result<Self> {
        let file_name = path.display().to_string();
        if bytes.len() as u64 > MAX_BYTES {
            let found = format!("more than {} MiB", MAX_BYTES >> 20);
            return Err(Location::whole(&file_name).error(found, "the gradebook of one course"));
        }
        let (encoding, text) = encoding::decode(bytes, &file_name)?;
        let (table, layout) = layout::read_export(&text, &file_name, site)?;
        let students = students::read_students(&table, &layout)?;
        let column = column::select(&table, &layout, column_name)?;
        let maximum = column::maximum_text(&table, &layout, &students, column);
        Ok(Self {
            copy_path: copy_path_for(path),
            points_possible: maximum.and_then(decimal::parse),
            decimal_separator: decimal::detect_separator(&table, &layout, column, maximum),
            encoding,
            table,
            students,
            column,
        })
    }

    /// Returns where the copy is written. The copy of `grades.csv` is `grades-filled.csv`.
    pub fn copy_path(&self) -> &Path {
        &self.copy_path
    }

    /// Returns the highest mark that the site expects in the column, if the export states it.
    pub fn points_possible(&self) -> Option<f64> {
        self.points_possible
    }

    /// Returns the students, in the order of their rows.
    pub fn students(&self) -> &[GradebookStudent] {
        &self.students
    }

    /// Returns the index in [`Self::students`] of the student with this ID, ignoring letter case.
    ///
    /// The user name `0042` does not match a cell that a spreadsheet has shortened to `42`. That
    /// could be another student, and the site would not recognise the row either.
    pub fn find(&self, student_id: &str) -> Option<usize> {
        let wanted = student_id.to_lowercase();
        self.students
            .iter()
            .position(|student| student.id.to_lowercase() == wanted)
    }

    /// Returns what the column already holds for the student at `index`, such as an earlier mark or
    /// Canvas's `EX` for an excused student.
    pub fn current_value(&self, index: usize) -> &str {
        match self.students.get(index) {
            Some(student) => self.table.rows[student.row].cell(self.column),
            None => "",
        }
    }

    /// Writes the copy completely or not at all, and never overwrites a file. Each of `marks` is
    /// an index in [`Self::students`] and that student's mark, which is rounded to two decimals.
    pub fn write_copy(&self, marks: &[(usize, f64)]) -> Result<()> {
        let bytes = self.filled_bytes(marks)?;
        let mut copy = self.create_copy()?;
        copy.file
            .write_all(&bytes)
            .map_err(|cause| Error::io(self.copy_path.display(), cause))?;
        copy.finish().map_err(with_copy_hint)
    }

    /// Returns the contents of the copy, in the encoding of the export.
    fn filled_bytes(&self, marks: &[(usize, f64)]) -> Result<Vec<u8>> {
        let mut values = BTreeMap::new();
        for &(index, mark) in marks {
            let Some(student) = self.students.get(index) else {
                return Err(Error::rejected("a mark belongs to no row of the gradebook"));
            };
            let value = decimal::format(mark, self.decimal_separator);
            if !mark.is_finite() || values.insert(student.row, value).is_some() {
                return Err(Error::rejected(format!(
                    "the student {} does not have exactly one valid mark, so {} was not written",
                    quote(&student.id),
                    self.copy_path.display()
                )));
            }
        }
        let text = self.table.replace_cells(self.column, &values);
        Ok(self.encoding.encode(text))
    }

    fn create_copy(&self) -> Result<Destination> {
        let overwrite = Overwrite {
            allow_stream: false,
            allow_file: false,
        };
        Destination::create(&self.copy_path, None, overwrite).map_err(with_copy_hint)
    }
}

/// Replaces the hint in an error from [`Destination`], which names options that `grade` lacks.
fn with_copy_hint(error: Error) -> Error {
    match *error.cause {
        ErrorCause::Rejected(_) => {
            error.with_hint("move or delete it; a gradebook is never overwritten")
        }
        _ => error.with_hint("the filled copy is written in the same folder as the gradebook"),
    }
}

fn copy_path_for(path: &Path) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push("-filled");
    if let Some(extension) = path.extension() {
        name.push(".");
        name.push(extension);
    }
    path.with_file_name(name)
}
