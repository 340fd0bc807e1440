//! Helpers for writing messages: describing characters, quoting input safely, and formatting counts
//! and tree names.

/// Cyrillic and Greek letters, each group with the letter of the lab's input (A to F, and Z) that
/// it looks like. They turn up in text copied from word processors and PDFs.
const LOOKALIKES: [(&str, char); 5] = [
    ("АаΑ", 'A'),
    ("ВΒ", 'B'),
    ("СсϹ", 'C'),
    ("ЕеΕ", 'E'),
    ("Ζ", 'Z'),
];

/// Returns the Latin letter that `c` resembles, such as `B` for the Cyrillic `В`.
pub fn latin_lookalike(c: char) -> Option<char> {
    let &(_, letter) = LOOKALIKES.iter().find(|(twins, _)| twins.contains(c))?;
    Some(letter)
}

/// Checks whether `c` has no visible glyph: white space, a control character, a zero-width
/// character, or a mark that changes the direction of text.
pub fn is_invisible(c: char) -> bool {
    c.is_whitespace()
        || c.is_control()
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{206f}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}')
        || matches!(c, '\u{fffe}' | '\u{ffff}')
}

/// Describes a character for a message: `'x'`, `'é' (U+00E9)`, `a space`, and so on.
pub fn describe_char(c: char) -> String {
    let code_point = u32::from(c);
    match c {
        ' ' => "a space".to_owned(),
        '\n' => "a line end".to_owned(),
        _ if is_invisible(c) => format!("the invisible character U+{code_point:04X}"),
        _ if c.is_ascii() => format!("'{c}'"),
        _ => format!("'{c}' (U+{code_point:04X})"),
    }
}

/// Escapes the characters of `text` that a terminal would hide or act on. Spaces are kept.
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

/// Puts a piece of input in single quotes for a message, escaped and truncated if it is long.
pub fn quote(text: &str) -> String {
    // Leaves room on the line for the rest of the message.
    const MAX_CHARS: usize = 48;
    match text.char_indices().nth(MAX_CHARS) {
        Some((cut, _)) => format!("'{}…'", printable(&text[..cut])),
        None => format!("'{}'", printable(text)),
    }
}

/// Formats a number with its noun, adding an `s` for the plural: `1 bit`, `2 bits`.
pub fn format_count(number: impl ToString, noun: &str) -> String {
    match number.to_string() {
        one if one == "1" => format!("1 {noun}"),
        many => format!("{many} {noun}s"),
    }
}

/// The most leaves that [`tree_name`] lists, so that the name of a large tree stays short.
pub const MAX_LEAVES_SHOWN: usize = 8;

/// Names a tree by the `labels` of its `leaf_count` leaves, from left to right: `A`, `{D C B}`, or
/// `{A B C D E F G H … 12 more}`.
pub fn tree_name(labels: impl Iterator<Item = String>, leaf_count: usize) -> String {
    let leaves = Vec::from_iter(labels.take(MAX_LEAVES_SHOWN)).join(" ");
    match leaf_count {
        1 => leaves,
        count if count <= MAX_LEAVES_SHOWN => format!("{{{leaves}}}"),
        count => format!("{{{leaves} … {} more}}", count - MAX_LEAVES_SHOWN),
    }
}

/// Returns `text` with its first character in upper case.
pub fn capitalise(text: &str) -> String {
    let mut rest = text.chars();
    rest.next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(rest)
        .collect()
}

/// Formats `number` with commas between the thousands, as in `65,536`.
pub fn format_with_commas(number: usize) -> String {
    match number {
        0..=999 => number.to_string(),
        _ => format!("{},{:03}", format_with_commas(number / 1000), number % 1000),
    }
}

/// Removes the white space around `text`, and turns each run of it inside into one space.
pub fn collapse_white_space(text: &str) -> String {
    Vec::from_iter(text.split_whitespace()).join(" ")
}

/// Checks whether `c` is one of 0 to 9. Unlike the method of `char`, it can serve as a pattern.
pub fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}
