//! Finds the students' rows in an exported gradebook. The export is rejected if a mark could end up
//! in the wrong cell, for example because two rows have the same ID.

use std::collections::HashMap;
use std::fmt;

use super::csv::{CsvRow, CsvTable};
use super::layout::{split_participant, ExportLayout};
use crate::tools::error::{Location, Result};
use crate::tools::phrasing::is_digit;
use crate::tools::phrasing::{printable, quote};
use crate::tools::read::numbers::number::is_digits;
use crate::tools::submissions::download::sites::Site;

/// A student who has a row in the gradebook.
pub struct GradebookStudent {
    /// The ID as it appears in the site's download: a number, or a user name on Blackboard.
    pub id: String,
    /// The student's name, or the identifying cell if the export has no names.
    pub name: String,
    /// The index of the student's row in the table.
    pub row: usize,
}

impl fmt::Display for GradebookStudent {
    /// Writes the name and the ID, as in `Brown, Bob (102)`.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} ({})", printable(&self.name), printable(&self.id))
    }
}

/// Reads the students below the headings. There is at least one, and no two have the same ID.
pub fn read_students(table: &CsvTable, layout: &ExportLayout) -> Result<Vec<GradebookStudent>> {
    let header = &table.rows[layout.header_row];
    let mut students = Vec::new();
    let mut first_lines = HashMap::new();
    for (index, row) in table.rows.iter().enumerate().skip(layout.header_row + 1) {
        // The headings are repeated where two exports were pasted together.
        if row.cells == header.cells {
            continue;
        }
        let Some(id) = read_id(table, layout, row)? else {
            continue;
        };
        if let Some(line) = first_lines.insert(id.to_lowercase(), row.line) {
            let found = format!("the ID {}, which is also on line {line}", quote(&id));
            return Err(table
                .location_of(row)
                .error(found, "one row for each student"));
        }
        students.push(GradebookStudent {
            id,
            name: read_name(layout, row),
            row: index,
        });
    }
    if students.is_empty() {
        return Err(Location::whole(&table.file_name)
            .error("no students", "a row for each student below the headings"));
    }
    check_row_lengths(table, header.cells.len(), &students)?;
    Ok(students)
}

/// Returns the ID in `row`, or `None` if the row is not a student, such as `Points Possible` or
/// `Average`.
fn read_id(table: &CsvTable, layout: &ExportLayout, row: &CsvRow) -> Result<Option<String>> {
    let cell = row.cell(layout.id_column);
    let unexpected = |expected: &str| table.location_of(row).error(quote(cell), expected);
    if cell.is_empty() {
        return Ok(None);
    }
    if is_scientific_notation(cell) {
        let advice = "a spreadsheet has rounded this ID; export the gradebook again, and use that file without saving it in a spreadsheet";
        return Err(unexpected("a student's ID").with_hint(advice));
    }
    let id = without_zero_decimals(cell);
    match layout.site {
        Site::Blackboard => Ok(Some(id.to_owned())),
        Site::Canvas if is_digits(id) => Ok(Some(id.to_owned())),
        Site::Canvas => Err(unexpected("a student's number in the column 'ID'")),
        Site::Moodle => {
            let first = table.rows[layout.header_row + 1].cell(layout.id_column);
            match (split_participant(cell), split_participant(first)) {
                (Some((label, id)), Some((first_label, _)))
                    if label.eq_ignore_ascii_case(first_label) =>
                {
                    Ok(Some(id.to_owned()))
                }
                // A note such as `Saved on 3 May 2025` stands alone in its row.
                _ if row.filled_count() == 1 || !cell.contains(is_digit) => Ok(None),
                _ => Err(unexpected(&format!("an identifier like {}", quote(first)))),
            }
        }
    }
}

/// Checks whether `cell` looks like `1.23E+11`, which is how a spreadsheet saves a long number.
fn is_scientific_notation(cell: &str) -> bool {
    match cell.to_uppercase().split_once("E+") {
        Some((mantissa, exponent)) => {
            is_digits(&mantissa.replace(['.', ','], "")) && is_digits(exponent)
        }
        None => false,
    }
}

/// Turns `101.0` and `101,00` into `101`. It leaves `101.000`, which may mean 101000.
fn without_zero_decimals(cell: &str) -> &str {
    match cell.split_once(['.', ',']) {
        Some((whole, "0" | "00")) if is_digits(whole) => whole,
        _ => cell,
    }
}

/// Joins the name columns of `row`. If there is no name, returns the cell with the ID.
fn read_name(layout: &ExportLayout, row: &CsvRow) -> String {
    let parts = Vec::from_iter(layout.name_columns.iter().map(|&column| row.cell(column)));
    match parts.join(" ").trim() {
        "" => row.cell(layout.id_column).to_owned(),
        name => name.to_owned(),
    }
}

/// Rejects a row with more cells than there are headings, because an unquoted delimiter may have
/// moved its cells to the right. Extra cells are accepted if they are blank and every row has them.
fn check_row_lengths(
    table: &CsvTable,
    heading_count: usize,
    students: &[GradebookStudent],
) -> Result<()> {
    let rows = Vec::from_iter(students.iter().map(|student| &table.rows[student.row]));
    let shortest = rows.iter().map(|row| row.cells.len()).min().unwrap_or(0);
    for row in rows {
        let length = row.cells.len();
        let has_extra_text = (heading_count..length).any(|column| !row.cell(column).is_empty());
        if has_extra_text || length > heading_count.max(shortest) {
            let expected = format!("{heading_count}, as in the row of headings");
            let delimiter = quote(&char::from(table.delimiter).to_string());
            let error = table
                .location_of(row)
                .error(format!("{length} cells"), expected);
            return Err(error.with_hint(format!(
                "a cell that contains {delimiter} must be in double quotes"
            )));
        }
    }
    Ok(())
}
