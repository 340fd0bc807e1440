//! Reads and writes numbers with a decimal point or a decimal comma, whichever the export uses.

use super::csv::CsvTable;
use super::layout::ExportLayout;
use crate::tools::read::numbers::number::is_digits;

/// Reads `10`, `7.5` or `7,50`. Returns `None` for anything else, including the ambiguous `1,000`.
pub fn parse(text: &str) -> Option<f64> {
    if !is_digits(text) && separator_in(text).is_none() {
        return None;
    }
    text.replace(',', ".").parse().ok()
}

/// Writes `mark` with at most two decimals, which is as many as the sites show.
pub fn format(mark: f64, separator: char) -> String {
    let rounded = format!("{mark:.2}");
    let shortest = rounded.trim_end_matches('0').trim_end_matches('.');
    shortest.replace('.', &separator.to_string())
}

/// Chooses the decimal separator for `column`. The column's `maximum` decides, or else the marks
/// already in it, or else the other columns. If the file has no decimals at all, semicolons between
/// the cells imply a decimal comma, since that is why spreadsheets use them.
pub fn detect_separator(
    table: &CsvTable,
    layout: &ExportLayout,
    column: usize,
    maximum: Option<&str>,
) -> char {
    let rows = &table.rows[layout.header_row + 1..];
    if let Some(separator) = maximum.and_then(separator_in) {
        separator
    } else if let Some(separator) = commonest_separator(rows.iter().map(|row| row.cell(column))) {
        separator
    } else if let Some(separator) =
        commonest_separator(rows.iter().flat_map(|row| &row.cells).map(String::as_str))
    {
        separator
    } else if table.delimiter == b';' {
        ','
    } else {
        '.'
    }
}

/// Returns the more common decimal separator in `cells`, or `None` if no cell has one. The point
/// wins a tie.
fn commonest_separator<'a>(cells: impl Iterator<Item = &'a str>) -> Option<char> {
    let separators = Vec::from_iter(cells.filter_map(separator_in));
    let commas = separators.iter().filter(|&&c| c == ',').count();
    if separators.is_empty() {
        None
    } else if 2 * commas > separators.len() {
        Some(',')
    } else {
        Some('.')
    }
}

/// Returns the decimal separator in a number such as `7,50`. A separator before exactly three
/// digits is not counted, because it may separate thousands.
fn separator_in(text: &str) -> Option<char> {
    let (whole, fraction) = text.split_once(['.', ','])?;
    if !is_digits(whole) || !is_digits(fraction) || fraction.len() == 3 {
        return None;
    }
    text[whole.len()..].chars().next()
}
