//! Recognises each site's export, and finds its headings and the columns that identify a student.

use std::cmp::Reverse;

use super::csv::{CsvRow, CsvTable};
use crate::tools::error::{Error, Location, Result};
use crate::tools::phrasing::is_digit;
use crate::tools::read::numbers::number::is_digits;
use crate::tools::submissions::download::sites::{Site, SITES};

/// The delimiters that the sites and spreadsheet programs write.
pub const DELIMITERS: [u8; 3] = [b',', b';', b'\t'];

/// The heading of Blackboard's user names in common languages.
const USERNAME_HEADINGS: [&str; 7] = [
    "Username",
    "User Name",
    "Benutzername",
    "Gebruikersnaam",
    "Nom d'utilisateur",
    "Nombre de usuario",
    "Nome do usuário",
];

/// The number of columns before the marks in a Blackboard export: the last, first and user name,
/// which may be followed by the student ID, the last access and the availability.
const BLACKBOARD_STUDENT_COLUMNS: [usize; 2] = [3, 6];

/// The index of the user names in a Blackboard export whose columns have not been rearranged.
const BLACKBOARD_USERNAME_COLUMN: usize = 2;

/// Moodle cannot import a worksheet without its identifier, grade and date columns.
const MOODLE_REQUIRED_COLUMNS: usize = 3;

/// Where an export keeps its headings and the details of its students.
pub struct ExportLayout {
    /// The site that wrote the export.
    pub site: Site,
    /// The index of the row of headings. Rows above it, such as a title or `sep=;`, are ignored.
    pub header_row: usize,
    /// The column by which the site finds a student.
    pub id_column: usize,
    /// The columns that make up a student's name, in the order in which they are shown.
    pub name_columns: Vec<usize>,
}

/// Reads `text` as an export of `site`. The delimiter is the one that reveals the site's headings.
pub fn read_export(text: &[u8], file_name: &str, site: Site) -> Result<(CsvTable, ExportLayout)> {
    let mut delimiters = DELIMITERS;
    delimiters
        .sort_by_cached_key(|wanted| Reverse(text.iter().filter(|&byte| byte == wanted).count()));
    for delimiter in delimiters {
        let (table, quote_error) = CsvTable::parse(text, file_name, delimiter);
        let Some(layout) = detect_layout(&table.rows) else {
            continue;
        };
        if layout.site != site {
            let error = not_an_export(file_name, site);
            return Err(error.with_hint(format!(
                "this file looks like an export for --from {}",
                option_name(layout.site)
            )));
        }
        return match quote_error {
            Some(error) => Err(error),
            None => Ok((table, layout)),
        };
    }
    // An unclosed quote may have hidden the headings. The commonest delimiter is the likeliest.
    let (_, quote_error) = CsvTable::parse(text, file_name, delimiters[0]);
    Err(quote_error.unwrap_or_else(|| not_an_export(file_name, site)))
}

/// Returns the value of `--from` that selects `site`.
fn option_name(site: Site) -> &'static str {
    let entry = SITES.iter().find(|entry| entry.2 == site);
    entry.map_or("", |entry| entry.0)
}

/// Returns the error for a file without the headings of `site`, with a hint on how to export one.
fn not_an_export(file_name: &str, site: Site) -> Error {
    let (expected, source) = match site {
        Site::Canvas => (
            "a Canvas gradebook with the headings 'Student' and 'ID'",
            "in Canvas, open Grades and choose Export",
        ),
        Site::Blackboard => (
            "a Blackboard gradebook with the heading 'Username'",
            "in Blackboard's Grade Center, choose Work Offline and then Download",
        ),
        Site::Moodle => (
            "a Moodle grading worksheet with rows that start like 'Participant 31'",
            "among the assignment's grading actions in Moodle, choose 'Download grading worksheet'",
        ),
    };
    Location::whole(file_name)
        .error("no headings that belong to this site's export", expected)
        .with_hint(source)
}

/// Finds the row of headings and the site that wrote it. Moodle is tried last, because its
/// worksheet is recognised by its shape and not by a heading.
fn detect_layout(rows: &[CsvRow]) -> Option<ExportLayout> {
    for layout_at in [canvas_layout, blackboard_layout, moodle_layout] {
        if let Some(layout) = (0..rows.len()).find_map(|index| layout_at(rows, index)) {
            return Some(layout);
        }
    }
    None
}

/// Recognises `Student,ID,…` and `LastName,FirstName,ID,…`, which Canvas never translates.
fn canvas_layout(rows: &[CsvRow], header_row: usize) -> Option<ExportLayout> {
    let header = &rows[header_row];
    let name_columns = match header.position("Student") {
        Some(column) => vec![column],
        None => vec![header.position("FirstName")?, header.position("LastName")?],
    };
    Some(ExportLayout {
        site: Site::Canvas,
        header_row,
        id_column: header.position("ID")?,
        name_columns,
    })
}

/// Recognises `Last Name,First Name,Username,…`. In a language that is not listed, the user names
/// are taken from the third column, but only if no column seems to have been added or removed.
fn blackboard_layout(rows: &[CsvRow], header_row: usize) -> Option<ExportLayout> {
    let header = &rows[header_row];
    let first_marks = header
        .cells
        .iter()
        .position(|cell| has_blackboard_column_id(cell));
    let id_column = match USERNAME_HEADINGS
        .iter()
        .find_map(|name| header.position(name))
    {
        // A Moodle worksheet can also have a `Username` column.
        Some(_) if first_marks.is_none() && moodle_layout(rows, header_row).is_some() => {
            return None
        }
        Some(column) => column,
        None if BLACKBOARD_STUDENT_COLUMNS.contains(&first_marks?) => BLACKBOARD_USERNAME_COLUMN,
        None => return None,
    };
    let name_columns = match (header.position("First Name"), header.position("Last Name")) {
        (Some(first), Some(last)) => vec![first, last],
        // The standard order is last name, first name, user name.
        _ if id_column == BLACKBOARD_USERNAME_COLUMN => vec![1, 0],
        _ => Vec::new(),
    };
    Some(ExportLayout {
        site: Site::Blackboard,
        header_row,
        id_column,
        name_columns,
    })
}

/// Checks whether `heading` ends in a column ID, as `Lab 9 [Total Pts: 10] |4242` does.
fn has_blackboard_column_id(heading: &str) -> bool {
    heading
        .rsplit_once('|')
        .is_some_and(|(_, id)| is_digits(id))
}

/// Recognises headings in any language by the row below them, which starts like `Participant 31`.
fn moodle_layout(rows: &[CsvRow], header_row: usize) -> Option<ExportLayout> {
    let header = &rows[header_row];
    let id_column = match header.position("Identifier") {
        Some(column) => column,
        None => header.cells.iter().position(|cell| !cell.is_empty())?,
    };
    split_participant(rows.get(header_row + 1)?.cell(id_column))?;
    if header.filled_count() < MOODLE_REQUIRED_COLUMNS
        || split_participant(header.cell(id_column)).is_some()
    {
        return None;
    }
    // With anonymous marking there are no names, and the status follows the identifier.
    let name_column = header.position("Full name").unwrap_or(id_column + 1);
    let has_names = !["Status", "Grade"].contains(&header.cell(name_column));
    Some(ExportLayout {
        site: Site::Moodle,
        header_row,
        id_column,
        name_columns: Vec::from_iter(has_names.then_some(name_column)),
    })
}

/// Splits a Moodle identifier such as `Teilnehmer/in31` into its label and its number.
pub fn split_participant(cell: &str) -> Option<(&str, &str)> {
    let label = cell.trim_end_matches(is_digit);
    let number = &cell[label.len()..];
    let is_word = !label.is_empty() && !label.contains(is_digit);
    (is_word && !number.is_empty()).then_some((label.trim_end(), number))
}
