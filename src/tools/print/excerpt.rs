//! Excerpts and diffs of a program's input and output, for failure reports.
//!
//! Long lines are truncated and invisible characters are escaped, so that a student's output cannot
//! flood or corrupt the terminal. An output may have millions of lines, so the functions here
//! iterate over the lines and collect only those that are shown.

use std::iter::repeat;

use crate::tools::lines::{lines, Lines};
use crate::tools::phrasing::{format_count, printable};

/// The most characters shown of one line, so that a very long line cannot swamp a report.
pub const MAX_COLUMNS: usize = 110;

/// The most characters shown of a line in a two-column table. Two such columns and the space
/// between them fit within [`MAX_COLUMNS`].
const HALF_COLUMNS: usize = 45;

/// Returns `line` with its invisible characters escaped, truncated with `...` to at most
/// `max_chars` characters.
pub fn display_line(line: &[u8], max_chars: usize) -> String {
    // A UTF-8 character has at most four bytes, so this prefix is enough to tell whether the line
    // is too long.
    let start = &line[..line.len().min(4 * max_chars + 1)];
    let text = printable(&String::from_utf8_lossy(start));
    if text.chars().count() <= max_chars {
        return text;
    }
    String::from_iter(text.chars().take(max_chars - 3)) + "..."
}

/// Returns the first `max_lines` of `lines`, ready to print. If there are more, a last line such as
/// `(3 more lines)` counts them.
pub fn excerpt<'a>(mut lines: impl Iterator<Item = &'a [u8]>, max_lines: usize) -> Vec<String> {
    let first = lines.by_ref().take(max_lines);
    let mut kept: Vec<String> = first.map(|line| display_line(line, MAX_COLUMNS)).collect();
    let more = lines.count();
    if more > 0 {
        kept.push(format!("({})", format_count(more, "more line")));
    }
    kept
}

/// Makes one line of a compiler's or a program's error message ready to print. Tabs become spaces,
/// because they are only indentation there and escaping them would add clutter.
pub fn message_line(line: &[u8]) -> String {
    let spaced = line
        .iter()
        .map(|&byte| if byte == b'\t' { b' ' } else { byte });
    // Copying 8 bytes for each column is more than can be shown, and avoids copying a huge line.
    display_line(&Vec::from_iter(spaced.take(8 * MAX_COLUMNS)), MAX_COLUMNS)
}

/// Finds the range of lines in which two texts differ. Returns the number of equal lines at the
/// start, and for each text the number of lines between that common start and the common end.
fn find_difference<'a>([expected, got]: [impl Lines<'a>; 2]) -> (usize, [usize; 2]) {
    let is_same = |(a, b): &(&[u8], &[u8])| a == b;
    let before = expected
        .clone()
        .zip(got.clone())
        .take_while(is_same)
        .count();
    let rest = [&expected, &got].map(|lines| lines.clone().count() - before);
    let backwards = expected.rev().zip(got.rev()).take(rest[0].min(rest[1]));
    let after = backwards.take_while(is_same).count();
    (before, rest.map(|count| count - after))
}

/// Returns a diff of `texts`, which are the expected and the actual output in that order. It leaves
/// out their common start and end, and shows at most `max_lines` lines of each.
pub fn short_diff<'a>(texts: [impl Lines<'a>; 2], max_lines: usize) -> Vec<String> {
    let (before, counts) = find_difference(texts.clone());
    let differing = |side: usize| texts[side].clone().skip(before).take(counts[side]);
    let mut heading = format!("From line {}", before + 1);
    // Long lines are shown from just before their first difference.
    let mut skipped = 0;
    if let (Some(one), Some(other)) = (differing(0).next(), differing(1).next()) {
        let same = one.iter().zip(other).take_while(|(a, b)| a == b).count();
        if same > 2 * HALF_COLUMNS {
            skipped = same - HALF_COLUMNS;
            heading += &format!(", byte {}", skipped + 1);
        }
    }
    let mut rows = vec![heading + " (- expected, + got):"];
    for (side, sign) in ['-', '+'].into_iter().enumerate() {
        let mut lines = differing(side);
        let first = lines.next().map(|line| &line[skipped..]);
        for line in excerpt(first.into_iter().chain(lines), max_lines) {
            rows.push(format!("{sign}{line}"));
        }
    }
    rows
}

/// Returns the lines of `text`, with `padding` empty rows (`None`) inserted after the first `above`
/// lines.
fn padded_lines(text: &[u8], above: usize, padding: usize) -> impl Iterator<Item = Option<&[u8]>> {
    let all = lines(text).map(Some);
    all.clone()
        .take(above)
        .chain(repeat(None).take(padding))
        .chain(all.skip(above))
}

/// Lays out `expected` and `got` in two columns under `headings`, and marks each row that differs
/// with `<`. At most `max_rows` rows are shown, chosen to include the first difference.
pub fn side_by_side(
    headings: [&str; 2],
    expected: &[u8],
    got: &[u8],
    max_rows: usize,
) -> Vec<String> {
    let (before, counts) = find_difference([lines(expected), lines(got)]);
    let longer = counts[0].max(counts[1]);
    let total = lines(expected).count() + longer - counts[0];
    let skipped = before.saturating_sub(1).min(total.saturating_sub(max_rows));
    // Pad the shorter text below the differing lines, so that the common last lines align.
    let left = padded_lines(expected, before + counts[0], longer - counts[0]);
    let right = padded_lines(got, before + counts[1], longer - counts[1]);

    let cell = |line: Option<&[u8]>| display_line(line.unwrap_or_default(), HALF_COLUMNS);
    let mut rows = vec![(headings.map(str::to_owned), "")];
    for (one, other) in left.zip(right).skip(skipped).take(max_rows) {
        let mark = if one == other { "" } else { "< differs" };
        rows.push(([cell(one), cell(other)], mark));
    }
    let widths = [0, 1].map(|side| {
        let lengths = rows.iter().map(|(cells, _)| cells[side].chars().count());
        lengths.max().unwrap_or(0)
    });
    let mut table = Vec::new();
    for ([one, other], mark) in &rows {
        let row = format!("{one:0$}   {other:1$}  {mark}", widths[0], widths[1]);
        table.push(row.trim_end().to_owned());
    }
    if total > max_rows {
        table[0] += &format!(
            "   (rows {} to {} of {total})",
            skipped + 1,
            skipped + max_rows
        );
    }
    table
}
