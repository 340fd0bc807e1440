//! Faults in how an answer is printed. Each is mended, so that the answer itself can be judged.

use super::question::Question;

/// What is said of a fault, and the text without it; unchanged if it has none.
type Blemish = (&'static str, fn(&Question, &str) -> String);

/// Every blemish, in the order of mending.
pub const BLEMISHES: [Blemish; 2] = [
    (
        "the output holds colour codes, which a terminal hides. Print plain text.",
        |_, text| without_colour(text),
    ),
    (
        "the gap between each symbol and its value is missing.",
        with_gaps,
    ),
];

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
fn with_gaps(question: &Question, text: &str) -> String {
    let problem = &question.problem;
    let labels = problem
        .symbols()
        .take(256)
        .map(|it| problem.alphabet.label(it));
    let labels: Vec<String> = labels.collect();
    let (mut mended, mut count) = (String::new(), 0);
    for line in text.split_inclusive('\n') {
        let name = line
            .trim_end()
            .trim_end_matches(|c: char| c.is_ascii_digit());
        let is_joined = name != line.trim_end() && labels.iter().any(|label| label == name);
        count += usize::from(is_joined);
        mended.extend([name, if is_joined { " " } else { "" }, &line[name.len()..]]);
    }
    if 2 * count > labels.len() {
        mended
    } else {
        text.to_owned()
    }
}
