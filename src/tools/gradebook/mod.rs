//! Fills in one column of a gradebook that was exported from a course site.
//!
//! The export, the name of a column and the students' marks go in. A copy of the export comes out,
//! which has only the columns that identify a student and the filled one. Its other cells are the
//! same byte for byte. Start with [`Gradebook`] below.
//!
//! `encoding` and `csv` split the file into cells. `layout` finds the site's row of headings,
//! `students` the rows below it, and `column` the column to fill, whose cells `cell` reads.
//! `decimal` reads and writes numbers. `matching` finds the students whom a submission belongs to.

pub mod cell;
mod column;
pub mod csv;
pub mod decimal;
pub mod encoding;
pub mod layout;
pub mod matching;
mod students;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use self::cell::{is_one_of, Cell};
use self::csv::CsvTable;
use self::encoding::FileEncoding;
use self::layout::ExportLayout;
pub use self::students::GradebookStudent;
use crate::tools::error::{Error, ErrorCause, Location, Result};
use crate::tools::phrasing::quote;
use crate::tools::read::numbers::number::is_digits;
use crate::tools::submissions::download::sites::Site;
use crate::tools::system::destination::{Destination, Overwrite};

/// The size of the largest export that is read. 5,000 students with 200 marks each take about 6 MB.
const MAX_BYTES: u64 = 16 << 20;

/// What is added to the name of an export, before its extension, to name the copy.
pub const COPY_SUFFIX: &str = "-filled";

/// How a Moodle worksheet says, in common languages, that a grade cannot be changed.
const WORDS_FOR_NO: [&str; 6] = ["No", "Nein", "Non", "Nee", "Nej", "Não"];

/// A course site's export, and the column in it that is to be filled.
pub struct Gradebook {
    /// Where the copy is written. The copy of `grades.csv` is `grades-filled.csv`.
    pub copy_path: PathBuf,
    layout: ExportLayout,
    encoding: FileEncoding,
    table: CsvTable,
    /// The students, in the order of their rows.
    pub students: Vec<GradebookStudent>,
    /// The index of the column to fill.
    column: usize,
    /// The highest mark that the site expects in the column, if the export states it.
    pub points_possible: Option<f64>,
    decimal_separator: char,
}

impl Gradebook {
    /// Reads the export at `path`, and checks that it comes from `site` and that `column` names one
    /// column that can take marks.
    pub fn open(path: &Path, site: Site, column: &str) -> Result<Self> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
            .map_err(Error::at(path))?;
        Self::parse(path, bytes, site, column)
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
            layout,
            encoding,
            table,
            students,
            column,
        })
    }

    /// Returns the name of the export in messages.
    pub fn file_name(&self) -> &str {
        &self.table.file_name
    }

    /// Returns the heading of the column that is filled.
    pub fn heading(&self) -> &str {
        self.table.rows[self.layout.header_row].cell(self.column)
    }

    /// Returns what identifies the column even if the assignment is renamed: `71` for Canvas's
    /// `Lab 9 (71)`, and `42` for Blackboard's `Lab 9 |42`. Without a number, it is the heading.
    pub fn column_id(&self) -> &str {
        let last = self
            .heading()
            .trim_end_matches(')')
            .rsplit(['(', '|'])
            .next();
        last.filter(|id| is_digits(id)).unwrap_or(self.heading())
    }

    /// Returns the cell of the student at `index` in the column that is filled.
    pub fn cell(&self, index: usize) -> Cell {
        let row = &self.table.rows[self.students[index].row];
        // Moodle translates its headings, but this column is always the second after the grade.
        let header = &self.table.rows[self.layout.header_row];
        let lock_column = match header.position("Grade") {
            Some(_) => header.position("Grade can be changed"),
            None => Some(self.column + 2),
        };
        Cell {
            text: row.cell(self.column).to_owned(),
            is_locked: self.layout.site == Site::Moodle
                && lock_column.is_some_and(|column| is_one_of(row.cell(column), &WORDS_FOR_NO)),
        }
    }

    /// Returns why the site will reject the filled copy, if there is a reason.
    pub fn import_problem(&self) -> Option<&'static str> {
        let is_csv =
            self.table.delimiter != b'\t' && matches!(self.encoding, FileEncoding::AsciiCompatible);
        (self.layout.site == Site::Canvas && !is_csv).then_some("Canvas cannot import a file with tabs or in UTF-16; use its export as it is, or save it as 'CSV UTF-8'")
    }

    /// Writes the copy beside the export, completely or not at all. Each of `marks` is
    /// an index in [`Self::students`] and that student's mark, which is rounded to two decimals.
    pub fn write_copy(&self, marks: &[(usize, f64)]) -> Result<()> {
        let bytes = self.filled_bytes(marks)?;
        let mut copy = self.create_copy()?;
        copy.file
            .write_all(&bytes)
            .map_err(Error::at(&self.copy_path))?;
        copy.finish().map_err(with_copy_hint)
    }

    /// Returns the contents of the copy, in the encoding of the export.
    pub fn filled_bytes(&self, marks: &[(usize, f64)]) -> Result<Vec<u8>> {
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
        // Importing another assignment's old marks would undo its newer ones.
        let is_kept = |index| {
            index == self.column
                || self.layout.site == Site::Moodle
                || column::identifies_students(&self.table, &self.layout, index)
        };
        let text = self
            .table
            .rewrite(self.layout.header_row, is_kept, self.column, &values);
        Ok(self.encoding.encode(text))
    }

    /// Starts the copy beside the export. Dropping the result leaves no file behind.
    pub fn create_copy(&self) -> Result<Destination> {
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

/// Returns the path of the copy of the export at `path`.
pub fn copy_path_for(path: &Path) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(COPY_SUFFIX);
    if let Some(extension) = path.extension() {
        name.push(".");
        name.push(extension);
    }
    path.with_file_name(name)
}
