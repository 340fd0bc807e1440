//! Characters as messages show them.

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
