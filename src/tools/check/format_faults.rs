//! Faults in how an answer is printed. Each is mended, so that the answer itself can be judged.

use super::solved_problem::SolvedProblem;

/// A fault in the printing.
#[derive(Clone, Copy, PartialEq)]
pub enum FormatFault {
    /// Sequences that colour a terminal.
    Colour,
    /// `A0` for `A 0`.
    NoGap,
}

impl FormatFault {
    /// Every blemish, in the order of mending.
    pub const ALL: [Self; 2] = [Self::Colour, Self::NoGap];

    /// `text` without it; unchanged if it has none.
    pub fn mend(self, question: &SolvedProblem, text: &str) -> String {
        match self {
            Self::Colour => without_colour(text),
            Self::NoGap => with_gaps(question, text),
        }
    }

    /// What is said of it.
    pub fn sentence(self) -> &'static str {
        match self {
            Self::Colour => {
                "the output holds colour codes, which a terminal hides. Print plain text."
            }
            Self::NoGap => "the gap between each symbol and its value is missing.",
        }
    }
}

/// `text` without the ANSI sequences that set colour and style: `ESC [ … m`, and `ESC [ K`.
pub fn without_colour(text: &str) -> String {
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

/// `A0` becomes `A 0`, if most of the problem's symbols stand like that.
fn with_gaps(question: &SolvedProblem, text: &str) -> String {
    let problem = &question.problem;
    let labels = problem
        .symbols()
        .take(256)
        .map(|it| problem.alphabet.label(it));
    let labels: Vec<String> = labels.collect();
    let mut mended = String::new();
    let mut count = 0;
    for line in text.split_inclusive('\n') {
        let name = line
            .trim_end()
            .trim_end_matches(|c: char| c.is_ascii_digit());
        mended += name;
        if name != line.trim_end() && labels.iter().any(|label| label == name) {
            mended.push(' ');
            count += 1;
        }
        mended += &line[name.len()..];
    }
    if 2 * count > labels.len() {
        mended
    } else {
        text.to_owned()
    }
}
