//! Selects the column to fill in a gradebook that was exported from Canvas, Blackboard or Moodle,
//! and finds the highest mark that the site expects in that column.

use super::csv::{CsvRow, CsvTable};
use super::layout::ExportLayout;
use super::students::GradebookStudent;
use crate::tools::error::{Error, Result};
use crate::tools::phrasing::collapse_white_space;
use crate::tools::phrasing::is_digit;
use crate::tools::phrasing::{printable, quote};
use crate::tools::submissions::download::sites::Site;

/// The headings, besides the ID and the name, under which the sites say who a student is.
const IDENTITY_HEADINGS: [&str; 10] = [
    "Last Access",
    "Availability",
    "SIS User ID",
    "SIS Login ID",
    "Integration ID",
    "Root Account",
    "Section",
    "Student ID",
    "ID number",
    "Email address",
];

/// Canvas takes a heading that contains one of these for a total, and does not import its column.
const CANVAS_TOTALS: [&str; 8] = [
    "Current Score",
    "Current Points",
    "Current Grade",
    "Final Score",
    "Final Points",
    "Final Grade",
    "Override Score",
    "Override Grade",
];

/// Checks whether `column` is one of those that say who a student is.
pub fn identifies_students(table: &CsvTable, layout: &ExportLayout, column: usize) -> bool {
    column == layout.id_column
        || layout.name_columns.contains(&column)
        || IDENTITY_HEADINGS
            .iter()
            .any(|heading| table.rows[layout.header_row].position(heading) == Some(column))
}

/// Returns the index of the column whose heading or assignment is `name`, or else of the only one
/// whose heading starts with `name`. Fails if that column cannot hold marks.
pub fn select(table: &CsvTable, layout: &ExportLayout, name: &str) -> Result<usize> {
    let header = &table.rows[layout.header_row];
    let file_error = |problem: String| Error::rejected(format!("{}: {problem}", table.file_name));
    let error = match matching_columns(header, &collapse_white_space(name))[..] {
        [column] => match reason_not_to_fill(table, layout, column) {
            None => return Ok(column),
            Some(reason) => file_error(format!(
                "the column {} cannot be filled, because {reason}",
                quote(header.cell(column))
            )),
        },
        [] => file_error(format!("no column is named {}", quote(name))),
        ref columns => {
            let error = file_error(format!(
                "{} matches several columns: {}",
                quote(name),
                list_headings(header, columns)
            ));
            return Err(error.with_hint("give enough of the heading to match only one column"));
        }
    };
    let mut fillable = Vec::from_iter(0..header.cells.len());
    fillable.retain(|&column| reason_not_to_fill(table, layout, column).is_none());
    if header.position("Scale").is_some() {
        return Err(error);
    } else if fillable.is_empty() {
        return Err(error.with_hint("the file has no column for marks; create the assignment on the site, and export the gradebook again"));
    }
    Err(error.with_hint(format!(
        "these columns can be filled: {}",
        list_headings(header, &fillable)
    )))
}

/// Returns the columns whose headings equal `name`. If there are none, letter case and the
/// site's additions to the assignment's name are ignored, and if there are still none, a heading
/// only needs to start with `name`.
fn matching_columns(header: &CsvRow, name: &str) -> Vec<usize> {
    let lowercase_name = name.to_lowercase();
    let (mut exact, mut other_case, mut prefixed) = (Vec::new(), Vec::new(), Vec::new());
    for (column, heading) in header.cells.iter().enumerate() {
        let lowercase_heading = heading.to_lowercase();
        if heading == name {
            exact.push(column);
        } else if [&lowercase_heading, assignment_name(&lowercase_heading)]
            .contains(&&*lowercase_name)
        {
            other_case.push(column);
        } else if starts_with_name(&lowercase_heading, &lowercase_name) {
            prefixed.push(column);
        }
    }
    let mut ranked = [exact, other_case, prefixed].into_iter();
    ranked
        .find(|columns| !columns.is_empty())
        .unwrap_or_default()
}

/// Returns `Lab 9` for Canvas's heading `Lab 9 (71)`, and for Blackboard's `Lab 9 [Total Pts: 10] |42`.
fn assignment_name(heading: &str) -> &str {
    let addition = if heading.ends_with(')') { " (" } else { " [" };
    heading
        .rsplit_once(addition)
        .map_or(heading, |(name, _)| name)
}

/// Checks whether `heading` starts with `name` without splitting a number, so that `Lab 1` never
/// selects `Lab 10`.
fn starts_with_name(heading: &str, name: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    match heading.strip_prefix(name) {
        Some(rest) => {
            let splits_number = name.ends_with(is_digit) && rest.starts_with(is_digit);
            !name.is_empty() && !splits_number
        }
        None => false,
    }
}

/// Lists headings in full, because long ones often differ only at the end.
fn list_headings(header: &CsvRow, columns: &[usize]) -> String {
    let show = |&column: &usize| format!("'{}'", printable(header.cell(column)));
    Vec::from_iter(columns.iter().map(show)).join(", ")
}

/// Returns why marks must not be written to `column`, or `None` if they may be.
fn reason_not_to_fill(
    table: &CsvTable,
    layout: &ExportLayout,
    column: usize,
) -> Option<&'static str> {
    let header = &table.rows[layout.header_row];
    let heading = header.cell(column);
    if heading.is_empty() {
        return Some("it has no heading");
    }
    if identifies_students(table, layout, column) {
        return Some("it identifies the students");
    }
    let (_, display) = heading.rsplit_once('[').unwrap_or_default();
    let has_percentages = table.rows.iter().any(|row| row.cell(column).ends_with('%'));
    // Canvas translates `(read only)`, so only the parenthesis is recognised.
    let is_read_only = |row: &CsvRow| row.cell(column).starts_with(['(', '（']);
    match layout.site {
        Site::Canvas if canvas_points_row(table, layout).is_some_and(is_read_only) => Some("Canvas marks it as read-only"),
        Site::Canvas if CANVAS_TOTALS.iter().any(|total| heading.contains(total)) => {
            Some("Canvas takes such a name for a total, and would not import it; rename the assignment")
        }
        Site::Blackboard if display.contains("Percentage") || display.contains("Letter") || has_percentages => {
            Some("it holds percentages or letters; set its display to Score, and export it again")
        }
        Site::Moodle if header.position("Grade")? != column => {
            Some("Moodle imports marks only from 'Grade'")
        }
        Site::Moodle if header.position("Scale").is_some() => {
            Some("the assignment is graded on a scale, and Moodle would drop numbers; set its grade type to Point")
        }
        _ => None,
    }
}

/// Finds the `Points Possible` row, in which Canvas gives each column's maximum or `(read only)`.
fn canvas_points_row<'a>(table: &'a CsvTable, layout: &ExportLayout) -> Option<&'a CsvRow> {
    let mut rows = table.rows.iter().skip(layout.header_row + 1);
    rows.find(|row| {
        row.cell(layout.id_column).is_empty() && row.position("Points Possible").is_some()
    })
}

/// Returns the highest mark for `column` as the export writes it, such as `10.00`.
pub fn maximum_text<'a>(
    table: &'a CsvTable,
    layout: &ExportLayout,
    students: &[GradebookStudent],
    column: usize,
) -> Option<&'a str> {
    let header = &table.rows[layout.header_row];
    match layout.site {
        Site::Canvas => Some(canvas_points_row(table, layout)?.cell(column)),
        Site::Blackboard => {
            // The words around the number in `Lab 9 [Total Pts: 10 Score] |4242` are translated.
            let (_, bracketed) = header.cell(column).rsplit_once('[')?;
            let (inside, _) = bracketed.split_once(']')?;
            let (_, points) = inside.split_once([':', '：'])?;
            let start = points.find(is_digit)?;
            let end = points.rfind(is_digit)?;
            Some(&points[start..=end])
        }
        Site::Moodle => {
            // In every language the maximum follows the grade, and is the same for all students.
            let maximum_column = header.position("Maximum Grade").unwrap_or(column + 1);
            let mut cells = students
                .iter()
                .map(|student| table.rows[student.row].cell(maximum_column));
            let first = cells.next()?;
            cells.all(|cell| cell == first).then_some(first)
        }
    }
}
