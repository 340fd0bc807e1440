//! Lines of inputs and outputs, cut to fit a report and harmless on any screen.

use crate::tools::spelling::printable;

const MOST_LINES: usize = 6;
const MOST_COLUMNS: usize = 72;

/// The first few of `lines`, each after `lead`.
pub fn excerpt<'a>(lead: &str, lines: impl IntoIterator<Item = &'a [u8]>) -> String {
    let mut lines = lines.into_iter();
    let mut text = String::new();
    for line in lines.by_ref().take(MOST_LINES) {
        let start = String::from_utf8_lossy(&line[..line.len().min(MOST_COLUMNS)]);
        let cut = if line.len() > MOST_COLUMNS { "..." } else { "" };
        text += &format!("{lead}{}{cut}\n", printable(&start));
    }
    match lines.count() {
        0 => text,
        1 => text + lead + "(1 more line)\n",
        more => text + &format!("{lead}({more} more lines)\n"),
    }
}

/// The part in which two lists of lines differ.
pub fn short_diff(expected: &[&[u8]], got: &[&[u8]]) -> String {
    fn shared<T: Eq>(a: impl Iterator<Item = T>, b: impl Iterator<Item = T>) -> usize {
        a.zip(b).take_while(|(a, b)| a == b).count()
    }
    let before = shared(expected.iter(), got.iter());
    let (expected, got) = (&expected[before..], &got[before..]);
    let after = shared(expected.iter().rev(), got.iter().rev());
    let [mut expected, mut got] =
        [expected, got].map(|lines| lines[..lines.len() - after].to_vec());
    let mut place = format!("line {}", before + 1);
    // Long lines are shown from just before their first difference.
    if let (Some(one), Some(other)) = (expected.first_mut(), got.first_mut()) {
        let same = shared(one.iter(), other.iter());
        if same >= MOST_COLUMNS {
            let skipped = same - MOST_COLUMNS / 2;
            (*one, *other) = (&one[skipped..], &other[skipped..]);
            place += &format!(", byte {}", skipped + 1);
        }
    }
    format!(
        "From {place} (- expected, + got):\n{}{}",
        excerpt("  -", expected),
        excerpt("  +", got)
    )
}
