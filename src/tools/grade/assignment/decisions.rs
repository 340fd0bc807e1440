//! Reads `decisions.csv`, in which a grader types marks and comments, and adds rows to it.
//!
//! Only the columns `student`, `points` and (optionally) `comment` are read.
//! It has usually been through a spreadsheet, so its delimiter, its encoding and the order of its
//! rows may have changed. New rows are appended in the same form, and no existing byte is changed.

use std::path::{Path, PathBuf};

use super::read_or;
use crate::tools::error::{Location, Result};
use crate::tools::grade::judge::points::round_to;
use crate::tools::gradebook::csv::{escape_csv_cell, CsvRow, CsvTable};
use crate::tools::gradebook::decimal;
use crate::tools::gradebook::encoding::{self, FileEncoding};
use crate::tools::gradebook::layout::DELIMITERS;
use crate::tools::phrasing::quote;
use crate::tools::system::destination::replace_file;

/// The name of the file.
pub const FILE_NAME: &str = "decisions.csv";

/// The first line of a new file.
const HEADINGS: &str = "student,points,comment,automatic points,reason\n";

/// What a grader has decided about one student, in the folder of `--out`.
#[derive(Clone, Default)]
pub struct Decision {
    /// The mark that replaces the automatic one, if the grader has given one.
    pub points: Option<f64>,
    /// The grader's comment for the student, which may be empty.
    pub comment: String,
}

/// One row that names a student.
pub struct DecisionRow {
    /// The student, as typed.
    pub student: String,
    /// The points and the comment.
    pub decision: Decision,
    /// The file and the line, for messages.
    pub location: Location,
}

/// The contents of `decisions.csv`.
pub struct DecisionsFile {
    /// The rows below the headings, in the order of the file.
    pub rows: Vec<DecisionRow>,
    path: PathBuf,
    encoding: FileEncoding,
    text: Vec<u8>,
    delimiter: u8,
    /// The headings in lower case.
    headings: Vec<String>,
}

impl DecisionsFile {
    /// Reads the file in `folder`, or starts one that has only the headings.
    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(FILE_NAME);
        let file_name = path.display().to_string();
        let (encoding, text) = encoding::decode(read_or(&path, HEADINGS)?, &file_name)?;
        for delimiter in DELIMITERS {
            let (table, quote_error) = CsvTable::parse(&text, &file_name, delimiter);
            // Sorting in a spreadsheet can move the headings down among the other rows.
            let has_headings = |row: &&CsvRow| {
                row.position("student")
                    .and(row.position("points"))
                    .is_some()
            };
            let Some(header) = table.rows.iter().find(has_headings) else {
                continue;
            };
            quote_error.map_or(Ok(()), Err)?;
            let mut rows = Vec::new();
            for row in &table.rows {
                if row.line != header.line && !row.cell(0).starts_with("sep=") {
                    rows.push(read_row(&table, row, header)?);
                }
            }
            let headings = header
                .cells
                .iter()
                .map(|heading| heading.to_lowercase())
                .collect();
            return Ok(Self {
                rows,
                path,
                encoding,
                text,
                delimiter,
                headings,
            });
        }
        Err(Location::whole(&file_name)
            .error("no headings", "a line that reads student,points,comment"))
    }

    /// Adds a row for a `student` whose `automatic` mark needs a review for this `reason`. Nothing is
    /// written until [`Self::save`].
    pub fn add_row(&mut self, student: &str, automatic: Option<f64>, reason: &str) {
        let delimiter = char::from(self.delimiter).to_string();
        let separator = if delimiter == ";" { ',' } else { '.' };
        let cells = self.headings.iter().map(|heading| match &**heading {
            "student" => escape_csv_cell(student),
            "automatic points" => {
                automatic.map_or(String::new(), |mark| decimal::format(mark, separator))
            }
            "reason" => escape_csv_cell(reason),
            _ => String::new(),
        });
        let line_end = if self.text.contains(&b'\r') {
            "\r\n"
        } else {
            "\n"
        };
        let mut line = Vec::from_iter(cells).join(&delimiter) + line_end;
        if !self.text.ends_with(b"\n") {
            line.insert_str(0, line_end);
        }
        if std::str::from_utf8(&self.text).is_ok() {
            self.text.extend(line.bytes());
        } else {
            // The file is in an unknown code page, so write Latin-1, and `?` for other letters.
            // Such a name is still recognised, by its other letters.
            self.text
                .extend(line.chars().map(|c| u8::try_from(c).unwrap_or(b'?')));
        }
    }

    /// Writes the file, unless it already has these contents.
    pub fn save(self) -> Result<()> {
        let bytes = self.encoding.encode(self.text);
        if read_or(&self.path, "")? == bytes {
            return Ok(());
        }
        // If the file is a symbolic link, replace its target and keep the link.
        replace_file(&self.path.canonicalize().unwrap_or(self.path), &bytes)
    }
}

/// Reads one `row` of `table`, whose headings are in `header`.
fn read_row(table: &CsvTable, row: &CsvRow, header: &CsvRow) -> Result<DecisionRow> {
    let location = table.location_of(row);
    let cell = |heading| {
        header
            .position(heading)
            .map_or("", |column| row.cell(column))
    };
    let (points, comment) = (cell("points"), cell("comment"));
    // Without quotes, the end of the comment `Good, but late` would land in the columns that only
    // inform. When `grade` fills those, it writes a reason that starts with `review`.
    let (automatic, reason) = (cell("automatic points"), cell("reason"));
    let is_as_written = (automatic.is_empty() && reason.is_empty()) || reason.starts_with("review");
    let is_comment_cut = !comment.is_empty()
        && !is_as_written
        && header
            .position("comment")
            .is_some_and(|column| !table.is_quoted(row, column));
    // Without quotes, `7,5` would be read as 7 points with the comment `5`.
    let has_stray_comma = is_comment_cut
        || (!points.is_empty() && comment.parse::<u32>().is_ok())
        || row
            .cells
            .iter()
            .skip(header.cells.len())
            .any(|cell| !cell.is_empty());
    if has_stray_comma {
        return Err(location.error(
            "a cell that seems to be split at a comma",
            "double quotes around that cell",
        ));
    } else if !points.is_empty() && decimal::parse(points).is_none() {
        return Err(location.error(
            quote(points),
            "the student's total mark as a number, such as 7.5",
        ));
    }
    let decision = Decision {
        points: decimal::parse(points).map(|points| round_to(points, 2)),
        comment: comment.to_owned(),
    };
    Ok(DecisionRow {
        student: cell("student").to_owned(),
        decision,
        location,
    })
}
