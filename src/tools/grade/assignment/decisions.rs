//! Reads `decisions.csv`, in which a grader types marks and comments, and adds rows to it.
//!
//! Only the columns `student`, `points` and (optionally) `comment` are read.
//! It has usually been through a spreadsheet, so its delimiter, its encoding and the order of its
//! rows may have changed. New rows are appended in the same form, and no existing byte is changed.

use std::path::{Path, PathBuf};

use super::{name_key, read_or};
use crate::tools::error::{Location, Result};
use crate::tools::grade::judge::points::round_to;
use crate::tools::grade::run::row::Decision;
use crate::tools::gradebook::csv::{escape_csv_cell, CsvRow, CsvTable};
use crate::tools::gradebook::decimal;
use crate::tools::gradebook::encoding::{self, FileEncoding};
use crate::tools::gradebook::layout::DELIMITERS;
use crate::tools::phrasing::quote;
use crate::tools::system::destination::replace_file;

/// The first line of a new file.
const HEADINGS: &str = "student,points,comment,automatic points,reason\n";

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
        let path = folder.join("decisions.csv");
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
                    rows.push(read_row(row, header, table.location_of(row))?);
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
    pub fn add_row(&mut self, student: &str, automatic: f64, reason: &str) {
        let delimiter = char::from(self.delimiter).to_string();
        let separator = if delimiter == ";" { ',' } else { '.' };
        let cells = self.headings.iter().map(|heading| match &**heading {
            "student" => escape_csv_cell(student),
            "automatic points" => decimal::format(automatic, separator),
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
            // `find_student` still matches such a name, because it can ignore non-ASCII letters.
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

fn read_row(row: &CsvRow, header: &CsvRow, location: Location) -> Result<DecisionRow> {
    let cell = |heading| {
        header
            .position(heading)
            .map_or("", |column| row.cell(column))
    };
    let (points, comment) = (cell("points"), cell("comment"));
    // Without quotes, `7,5` would be read as 7 points with the comment `5`.
    let has_stray_comma = (!points.is_empty() && comment.parse::<u32>().is_ok())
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

/// Returns the index of the only one of `names` that the cell `student` means. If `name_key` finds
/// none, it compares only ASCII letters and digits, without case or leading zeros, because a
/// spreadsheet may garble accents and drop zeros.
pub fn find_student(student: &str, names: &[&str]) -> Option<usize> {
    let ascii_key = |name: &str| {
        let letters: String = name.matches(|c: char| c.is_ascii_alphanumeric()).collect();
        letters.trim_start_matches('0').to_lowercase()
    };
    for key in [name_key, ascii_key] {
        let wanted = key(student);
        let mut found = (0..names.len()).filter(|&index| key(names[index]) == wanted);
        if let (Some(only), None, false) = (found.next(), found.next(), wanted.is_empty()) {
            return Some(only);
        }
    }
    None
}
