//! Lines of inputs and outputs, cut to fit a report and harmless on any screen.
//!
//! An output may have millions of lines, so nothing here collects them.

use std::path::Path;

use crate::tools::spelling::{counted, printable};

const MOST_LINES: usize = 6;
const MOST_COLUMNS: usize = 72;

/// The lab's whole answer fits, with a few lines to spare.
const MOST_ROWS: usize = 16;

/// The lines of `bytes` under any line ends, less white space at their ends and at the end of all.
pub fn lines(bytes: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> + Clone {
    fn trimmed(bytes: &[u8]) -> &[u8] {
        let last = bytes.iter().rposition(|byte| !byte.is_ascii_whitespace());
        &bytes[..last.map_or(0, |last| last + 1)]
    }
    let lines = trimmed(bytes).split_inclusive(|&byte| byte == b'\n');
    lines.flat_map(|line| trimmed(line).split(|&byte| byte == b'\r').map(trimmed))
}

/// `line`, cut after `most` bytes.
pub fn shown(line: &[u8], most: usize) -> String {
    let start = String::from_utf8_lossy(&line[..line.len().min(most)]);
    printable(&start) + if line.len() > most { "..." } else { "" }
}

/// The first few of `lines`, each after `lead`.
pub fn excerpt<'a>(lead: &str, mut lines: impl Iterator<Item = &'a [u8]>) -> String {
    let mut text = String::new();
    for line in lines.by_ref().take(MOST_LINES) {
        text += &format!("{lead}{}\n", shown(line, MOST_COLUMNS));
    }
    match lines.count() {
        0 => text,
        more => text + &format!("{lead}({})\n", counted(more, "more line")),
    }
}

/// How many lines two texts begin with alike, and how many each then has before they end alike.
fn difference<'a>(
    texts: [impl DoubleEndedIterator<Item = &'a [u8]> + Clone; 2],
) -> (usize, [usize; 2]) {
    let is_same = |(a, b): &(&[u8], &[u8])| a == b;
    let [expected, got] = texts;
    let before = expected
        .clone()
        .zip(got.clone())
        .take_while(is_same)
        .count();
    let rest = [
        expected.clone().count() - before,
        got.clone().count() - before,
    ];
    let backwards = expected.rev().zip(got.rev()).take(rest[0].min(rest[1]));
    let after = backwards.take_while(is_same).count();
    (before, rest.map(|count| count - after))
}

/// The part in which an expected and a given list of lines differ.
pub fn short_diff<'a>(texts: [impl DoubleEndedIterator<Item = &'a [u8]> + Clone; 2]) -> String {
    let (before, counts) = difference(texts.clone());
    let differing = |side: usize| texts[side].clone().skip(before).take(counts[side]);
    let mut text = format!("From line {}", before + 1);
    // Long lines are shown from just before their first difference.
    let mut skipped = 0;
    if let (Some(one), Some(other)) = (differing(0).next(), differing(1).next()) {
        let same = one.iter().zip(other).take_while(|(a, b)| a == b).count();
        if same >= MOST_COLUMNS {
            skipped = same - MOST_COLUMNS / 2;
            text += &format!(", byte {}", skipped + 1);
        }
    }
    text += " (- expected, + got):\n";
    for (side, lead) in ["  -", "  +"].into_iter().enumerate() {
        let cut = |(at, line): (usize, &'a [u8])| if at == 0 { &line[skipped..] } else { line };
        text += &excerpt(lead, differing(side).enumerate().map(cut));
    }
    text
}

/// Two texts in columns under `headings`, with the rows marked in which they differ.
pub fn side_by_side(headings: [&str; 2], expected: &[u8], got: &[u8]) -> String {
    let (before, counts) = difference([lines(expected), lines(got)]);
    let longer = counts[0].max(counts[1]);
    let total = lines(expected).count() + longer - counts[0];
    let skipped = before
        .saturating_sub(2)
        .min(total.saturating_sub(MOST_ROWS));
    // The shorter side is padded, above and below, so that as many lines as can be meet again.
    let column = |text, count: usize, above: usize| -> Vec<Option<&[u8]>> {
        let (all, above) = (lines(text).map(Some), above.min(longer - count));
        let padding = |rows| std::iter::repeat(None).take(rows);
        let top = all.clone().take(before).chain(padding(above));
        let middle = all
            .clone()
            .skip(before)
            .take(count)
            .chain(padding(longer - count - above));
        let padded = top.chain(middle).chain(all.skip(before + count));
        padded.skip(skipped).take(MOST_ROWS).collect()
    };
    let shifts = (0..=counts[0].abs_diff(counts[1]).min(MOST_ROWS / 2)).rev();
    let tries = shifts.map(|above| {
        (
            column(expected, counts[0], above),
            column(got, counts[1], above),
        )
    });
    let best =
        tries.max_by_key(|(left, right)| left.iter().zip(right).filter(|(a, b)| a == b).count());
    let (left, right) = best.unwrap_or_default();
    let cell = |line: Option<&[u8]>| shown(line.unwrap_or_default(), MOST_COLUMNS / 2);
    let mut rows = vec![(headings[0].to_owned(), headings[1].to_owned(), "")];
    for (&one, &other) in left.iter().zip(&right) {
        rows.push((cell(one), cell(other), if one == other { "" } else { "<" }));
    }
    let widest = |side: fn(&(String, String, &str)) -> usize| rows.iter().map(side).max();
    let left_width = widest(|row| row.0.chars().count()).unwrap_or(0);
    let right_width = widest(|row| row.1.chars().count()).unwrap_or(0);
    let mut text = String::new();
    for (one, other, mark) in &rows {
        text += format!("  {one:left_width$}   {other:right_width$}  {mark}").trim_end();
        text.push('\n');
    }
    if left.len() < total {
        text += &format!(
            "  (rows {} to {} of {total})\n",
            skipped + 1,
            skipped + left.len()
        );
    }
    text
}

/// A `line` that a compiler or a program printed, indented, with its paths as from `home`.
pub fn message_line(line: &[u8], home: Option<&Path>) -> String {
    let line = String::from_utf8_lossy(&line[..line.len().min(1000)]).replace('\t', "  ");
    let home = home.map_or(String::new(), |home| format!("{}/", home.display()));
    format!("  {}\n", shown(line.replace(&home, "").as_bytes(), 200))
}
