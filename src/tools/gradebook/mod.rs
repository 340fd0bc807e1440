//! Fills in one column of a gradebook that was exported from a course site.
//!
//! The export, the name of a column and the students' marks go in. A copy of the export comes out,
//! which is the same byte for byte except in the filled cells. Start with [`Gradebook`] below.
//!
//! `encoding` and `csv` split the file into cells. `layout` finds the site's row of headings,
//! `students` the rows below it, and `column` the column to fill. `decimal` reads and writes
//! numbers. `matching` finds the students whom a submission belongs to.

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

use self::csv::CsvTable;
use self::encoding::FileEncoding;
use self::layout::ExportLayout;
pub use self::students::GradebookStudent;
use crate::tools::error::{Error, ErrorCause, Location, Result};
use crate::tools::phrasing::quote;
use crate::tools::submissions::download::sites::Site;
use crate::tools::system::destination::{Destination, Overwrite};

/// The size of the largest export that is read. 5,000 students with 200 marks each take about 6 MB.
const MAX_BYTES: u64 = 16 << 20;

/// What the sites put in a cell that has no mark yet.
const PLACEHOLDERS: [&str; 5] = ["", "-", "Needs Grading", "Needs Marking", "In Progress"];

/// What the sites put in the cell of a student who need not do the assignment.
const EXCUSED: [&str; 4] = ["EX", "N/A", "Excused", "Exempt"];

/// How a Moodle worksheet says, in common languages, that a grade cannot be changed.
const WORDS_FOR_NO: [&str; 6] = ["No", "Nein", "Non", "Nee", "Nej", "Não"];

/// A course site's export, and the column in it that is to be filled.
pub struct Gradebook {
    copy_path: PathBuf,
    /// Whether the copy may replace an earlier one, as it does in the folder of `--out`.
    replaces_copy: bool,
    layout: ExportLayout,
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
    ///
    /// With an `out_folder`, the copy is written there, and replaces any earlier copy.
    pub fn open(path: &Path, site: Site, column: &str, out_folder: Option<&Path>) -> Result<Self> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|cause| Error::io(path.display(), cause))?;
        let mut gradebook = Self::parse(path, bytes, site, column)?;
        if let Some(folder) = out_folder {
            gradebook.copy_path = folder.join(gradebook.copy_path.file_name().unwrap_or_default());
            gradebook.replaces_copy = true;
        } else {
            // An unfinished destination leaves no file behind.
            drop(gradebook.create_copy()?);
        }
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
            replaces_copy: false,
            layout,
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

    /// Returns what the column already holds for the student at `index`, such as an earlier mark or
    /// Canvas's `EX` for an excused student.
    pub fn current_value(&self, index: usize) -> &str {
        match self.students.get(index) {
            Some(student) => self.table.rows[student.row].cell(self.column),
            None => "",
        }
    }

    /// Returns the heading of the column that is filled.
    pub fn heading(&self) -> &str {
        self.table.rows[self.layout.header_row].cell(self.column)
    }

    /// Returns whether the cell of the student at `index` holds no mark yet.
    pub fn is_unmarked(&self, index: usize) -> bool {
        is_one_of(self.current_value(index), &PLACEHOLDERS)
    }

    /// Returns whether the student at `index` is excused, or has a row that Moodle has locked.
    pub fn is_protected(&self, index: usize) -> bool {
        // Moodle translates its headings, but this column is always the second after the grade.
        let header = &self.table.rows[self.layout.header_row];
        let lock_column = match header.position("Grade") {
            Some(_) => header.position("Grade can be changed"),
            None => Some(self.column + 2),
        };
        let says_no = |column| {
            is_one_of(
                self.table.rows[self.students[index].row].cell(column),
                &WORDS_FOR_NO,
            )
        };
        is_one_of(self.current_value(index), &EXCUSED)
            || (self.layout.site == Site::Moodle && lock_column.is_some_and(says_no))
    }

    /// Returns why the site may misread or reject the filled copy, if there is a reason.
    pub fn import_problem(&self) -> Option<&'static str> {
        let (_, display) = self.heading().rsplit_once('[').unwrap_or_default();
        let is_percentage = |index| self.current_value(index).ends_with('%');
        let is_csv =
            self.table.delimiter != b'\t' && matches!(self.encoding, FileEncoding::AsciiCompatible);
        match self.layout.site {
            Site::Canvas if !is_csv => Some("Canvas cannot import a file with tabs or in UTF-16; use its export as it is, or save it as 'CSV UTF-8'"),
            Site::Blackboard if display.contains("Percentage") || display.contains("Letter") || (0..self.students.len()).any(is_percentage) => {
                Some("the column holds percentages or letters, but is filled with points; set its display to Score, and export it again")
            }
            _ => None,
        }
    }

    /// Writes the copy completely or not at all. Each of `marks` is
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
            allow_file: self.replaces_copy,
        };
        Destination::create(&self.copy_path, None, overwrite).map_err(with_copy_hint)
    }
}

/// Checks whether `cell` is one of `words`, ignoring case and a remark such as `(7.00)` after it.
fn is_one_of(cell: &str, words: &[&str]) -> bool {
    let text = cell.split('(').next().unwrap_or(cell).trim_end();
    words.iter().any(|word| word.eq_ignore_ascii_case(text))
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
