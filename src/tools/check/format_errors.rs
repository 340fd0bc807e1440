//! Repairs two common errors in how an answer is printed, so that its frequencies and codes can
//! still be judged. The verdict reports each repair as an error of its own.

use super::solved_problem::SolvedProblem;
use crate::tools::phrasing::is_digit;

/// How many symbol names are considered when looking for missing separators. Each line is compared
/// with all of them, so their number must be bounded; 256 is enough for an alphabet of bytes.
const MAX_LABELS: usize = 256;

/// An error in how an answer is printed, as opposed to an error in its values.
#[derive(Clone, Copy)]
pub enum FormatError {
    /// The text contains ANSI escape sequences that colour a terminal.
    Colour,
    /// Nothing separates each symbol from its value, as in `A0` for `A 0`.
    MissingSeparator,
}

impl FormatError {
    /// Every format error, in the order of repair. Colour comes first, because its escape sequences
    /// would hide the symbol names from the second repair.
    pub const ALL: [Self; 2] = [Self::Colour, Self::MissingSeparator];

    /// Returns `text` with this error repaired, or unchanged if it does not have the error.
    pub fn repair(self, solved: &SolvedProblem, text: &str) -> String {
        match self {
            Self::Colour => strip_colour(text),
            Self::MissingSeparator => insert_separators(solved, text),
        }
    }

    /// Returns the message for this error. It begins in lower case, to follow `Wrong:`.
    pub fn message(self) -> &'static str {
        match self {
            Self::Colour => {
                "the output contains escape sequences for colour, which a terminal hides. Print plain text."
            }
            Self::MissingSeparator => "the space between each symbol and its value is missing.",
        }
    }
}

/// Removes from `text` the ANSI sequences that set colour and style (`ESC [ … m`) or erase the rest
/// of a line (`ESC [ K`).
pub fn strip_colour(text: &str) -> String {
    let mut parts = text.split("\x1b[");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let after_numbers = part.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        match after_numbers.strip_prefix(['m', 'K']) {
            Some(rest) => plain += rest,
            None => plain.extend(["\x1b[", part]),
        }
    }
    plain
}

/// Inserts a space in each line that is a symbol directly followed by digits, so that `A0` becomes
/// `A 0`. Leaves `text` unchanged unless such lines outnumber half of the symbols, since a stray
/// line or two is probably something else.
fn insert_separators(solved: &SolvedProblem, text: &str) -> String {
    let problem = &solved.problem;
    let labels = problem
        .symbols()
        .take(MAX_LABELS)
        .map(|symbol| problem.alphabet.label(symbol));
    let labels: Vec<String> = labels.collect();
    let mut repaired = String::new();
    let mut count = 0;
    for line in text.split_inclusive('\n') {
        let name = line.trim_end().trim_end_matches(is_digit);
        repaired += name;
        if name != line.trim_end() && labels.iter().any(|label| label == name) {
            repaired.push(' ');
            count += 1;
        }
        repaired += &line[name.len()..];
    }
    if 2 * count > labels.len() {
        repaired
    } else {
        text.to_owned()
    }
}
