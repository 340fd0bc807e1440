//! Characters, quotations and counts as messages show them.

/// Cyrillic and Greek letters that word processors and PDFs pass off as the lab's.
const TWINS: [(&str, char); 5] = [
    ("АаΑ", 'A'),
    ("ВΒ", 'B'),
    ("СсϹ", 'C'),
    ("ЕеΕ", 'E'),
    ("Ζ", 'Z'),
];

/// The lab's letter that `c` only looks like, if there is one.
pub fn latin_twin(c: char) -> Option<char> {
    let &(_, letter) = TWINS.iter().find(|(twins, _)| twins.contains(c))?;
    Some(letter)
}

/// White space, controls, and the marks that take no room or steer the direction of text.
pub fn is_invisible(c: char) -> bool {
    c.is_whitespace()
        || c.is_control()
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{206f}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}')
        || matches!(c, '\u{fffe}' | '\u{ffff}')
}

/// A character by name: `'x'`, with its code point if it is not plain ASCII.
pub fn describe(c: char) -> String {
    let code_point = u32::from(c);
    match c {
        ' ' => "a space".to_owned(),
        '\n' => "a line end".to_owned(),
        _ if is_invisible(c) => format!("the invisible character U+{code_point:04X}"),
        _ if c.is_ascii() => format!("'{c}'"),
        _ => format!("'{c}' (U+{code_point:04X})"),
    }
}

/// `text` with escapes for the characters that a terminal would hide or obey.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        match c {
            _ if c == ' ' || !is_invisible(c) => shown.push(c),
            _ if c.is_ascii() => shown += &(c as u8).escape_ascii().to_string(),
            _ => shown.extend(c.escape_unicode()),
        }
    }
    shown
}

/// A piece of input as a message quotes it: short, and safe to print on a terminal.
pub fn quote(text: &str) -> String {
    const MOST_CHARACTERS: usize = 48;
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((cut, _)) => format!("'{}…'", printable(&text[..cut])),
        None => format!("'{}'", printable(text)),
    }
}

/// `1 bit`, `2 bits`: a number and its noun.
pub fn counted(number: impl ToString, noun: &str) -> String {
    match number.to_string() {
        one if one == "1" => format!("1 {noun}"),
        many => format!("{many} {noun}s"),
    }
}

/// A tree is named by its leaves from left to right, up to this many.
pub const LEAVES_SHOWN: usize = 8;

/// `A`, `{D C B}`, or `{A B C D E F G H … 12 more}`, for a tree of `leaf_count` leaves.
pub fn tree_name(labels: impl Iterator<Item = String>, leaf_count: usize) -> String {
    let leaves = Vec::from_iter(labels.take(LEAVES_SHOWN)).join(" ");
    match leaf_count {
        1 => leaves,
        count if count <= LEAVES_SHOWN => format!("{{{leaves}}}"),
        count => format!("{{{leaves} … {} more}}", count - LEAVES_SHOWN),
    }
}

/// `text` with its first letter in upper case.
pub fn capitalised(text: &str) -> String {
    let mut rest = text.chars();
    rest.next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(rest)
        .collect()
}

/// `65,536`
pub fn with_commas(number: usize) -> String {
    match number {
        0..=999 => number.to_string(),
        _ => format!("{},{:03}", with_commas(number / 1000), number % 1000),
    }
}
