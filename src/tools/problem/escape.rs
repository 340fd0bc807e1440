//! Symbols written so that they can be seen, and read back.

use crate::tools::phrasing::is_invisible;

/// What may stand between two cells of a table, besides white space.
pub const SEPARATORS: [char; 5] = [',', ';', ':', '=', '|'];

/// The marks that may enclose a cell of a table.
pub const QUOTES: [(char, char); 5] =
    [('"', '"'), ('\'', '\''), ('`', '`'), ('“', '”'), ('‘', '’')];

/// Characters with an escape of their own, and the letter that follows the backslash.
const NAMED: [(char, char); 4] = [('\n', 'n'), ('\r', 'r'), ('\t', 't'), ('\\', '\\')];

/// Spells `name` without white space or invisible characters: `\n`, `\r`, `\t`, `\\`,
/// `\xHH` for a byte and `\u{HHHH}` for a character beyond ASCII.
pub fn escape(name: &[u8]) -> String {
    let Ok(text) = std::str::from_utf8(name) else {
        return name.iter().map(|byte| format!("\\x{byte:02x}")).collect();
    };
    if name.iter().all(u8::is_ascii_alphanumeric) {
        return text.to_owned();
    }
    let guard_end = looks_packaged(text);

    let mut label = String::with_capacity(text.len());
    for (offset, c) in text.char_indices() {
        let guarded = guard_end && offset + c.len_utf8() == text.len();
        match NAMED.iter().find(|&&(named, _)| named == c) {
            Some(&(_, letter)) => label.extend(['\\', letter]),
            None if !guarded && !is_invisible(c) => label.push(c),
            None if c.is_ascii() => label += &format!("\\x{:02x}", u32::from(c)),
            None => label.extend(c.escape_unicode()),
        }
    }
    label
}

/// Whether a reader would take the end of `word` for the table's own punctuation.
fn looks_packaged(word: &str) -> bool {
    let looks_quoted = |&(open, close)| word.starts_with(open) && word.ends_with(close);
    word.chars().nth(1).is_some() && (word.ends_with(SEPARATORS) || QUOTES.iter().any(looks_quoted))
}

/// Whether [`escape`] could have spelled some name as `text`.
pub fn is_label(text: &str) -> bool {
    let is_plain = text.bytes().all(|byte| byte.is_ascii_alphanumeric());
    !text.is_empty() && (is_plain || (!text.contains(is_invisible) && !looks_packaged(text)))
}

/// The name that stands as `inside` before the quote `close`: with our escapes, JSON's and
/// Python's, or a spreadsheet's doubled quotes.
pub fn unquote(inside: &str, close: char) -> Vec<u8> {
    let mut units = Vec::new();
    let mut rest = inside;
    while let Some(c) = rest.chars().next() {
        let after = &rest[c.len_utf8()..];
        let code_unit = after
            .strip_prefix('u')
            .and_then(|digits| u16::from_str_radix(digits.get(..4)?, 16).ok());
        let (meaning, length) = match (c, after.chars().next(), code_unit) {
            ('\\', _, Some(unit)) if unit != 0x5C => {
                units.push(unit);
                ("", 6)
            }
            ('\\', Some('\\'), _) => (r"\\", 2),
            ('\\', Some('"' | '\'' | '/'), _) => (&after[..1], 2),
            (_, Some(next), _) if c == close && next == close => {
                (&after[..c.len_utf8()], 2 * c.len_utf8())
            }
            _ => (&rest[..c.len_utf8()], c.len_utf8()),
        };
        units.extend(meaning.encode_utf16());
        rest = &rest[length..];
    }
    let name = unescape(&String::from_utf16_lossy(&units));
    // JSON has no raw bytes, so there they are escaped twice.
    let raw = unescape(&String::from_utf8_lossy(&name));
    let is_raw = std::str::from_utf8(&raw).is_err() && escape(&raw).as_bytes() == name;
    if is_raw {
        raw
    } else {
        name
    }
}

/// Undoes [`escape`]. A backslash that begins no escape stands for itself.
pub fn unescape(label: &str) -> Vec<u8> {
    let mut name = Vec::with_capacity(label.len());
    let mut rest = label;
    while let Some((plain, after)) = rest.split_once('\\') {
        name.extend_from_slice(plain.as_bytes());
        let (bytes, length) = read_escape(after).unwrap_or((vec![b'\\'], 0));
        name.extend(bytes);
        rest = &after[length..];
    }
    name.extend_from_slice(rest.as_bytes());
    name
}

/// The meaning and the length of the escape that `text` begins with, after its backslash.
fn read_escape(text: &str) -> Option<(Vec<u8>, usize)> {
    match text.chars().next()? {
        'x' => Some((vec![hex(text.get(1..3)?)? as u8], 3)),
        'u' => {
            let braced = text.strip_prefix("u{")?;
            let digits = &braced[..braced.bytes().take(7).position(|byte| byte == b'}')?];
            let c = char::from_u32(hex(digits)?)?;
            Some((c.to_string().into_bytes(), digits.len() + 3))
        }
        // How Markdown and LaTeX put their own marks in a cell.
        mark @ ('|' | '&' | '_' | '#' | '%') => Some((vec![mark as u8], 1)),
        letter => {
            let &(c, _) = NAMED.iter().find(|&&(_, named)| named == letter)?;
            Some((vec![c as u8], 1))
        }
    }
}

fn hex(digits: &str) -> Option<u32> {
    if digits.starts_with('+') {
        return None;
    }
    u32::from_str_radix(digits, 16).ok()
}
