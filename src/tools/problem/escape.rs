//! Escapes symbol names for printing, and parses the escapes again.
//!
//! A name is a symbol's raw bytes, and its label is the escaped form: a space has the label `\x20`.
//! A label is always one visible word, so a printed table can be read back without loss.

use crate::tools::phrasing::is_invisible;

/// The characters, besides white space, that may separate two cells of a table.
pub const SEPARATORS: [char; 5] = [',', ';', ':', '=', '|'];

/// The pairs of opening and closing quotes that may enclose a cell of a table.
pub const QUOTES: [(char, char); 5] =
    [('"', '"'), ('\'', '\''), ('`', '`'), ('“', '”'), ('‘', '’')];

/// Characters with an escape of their own, and the letter that follows the backslash.
const NAMED_ESCAPES: [(char, char); 4] = [('\n', 'n'), ('\r', 'r'), ('\t', 't'), ('\\', '\\')];

/// Returns the label for `name`, which has no white space or invisible characters. The escapes are
/// `\n`, `\r`, `\t`, `\\`, `\xHH` for a byte and `\u{HHHH}` for a non-ASCII character.
pub fn escape(name: &[u8]) -> String {
    let Ok(text) = std::str::from_utf8(name) else {
        return name.iter().map(|byte| format!("\\x{byte:02x}")).collect();
    };
    if name.iter().all(u8::is_ascii_alphanumeric) {
        return text.to_owned();
    }
    // Escape the last character of a name such as `a:`, or the table parser would strip it.
    let escape_last = ends_like_table_syntax(text);

    let mut label = String::with_capacity(text.len());
    for (offset, c) in text.char_indices() {
        let must_escape = escape_last && offset + c.len_utf8() == text.len();
        match NAMED_ESCAPES.iter().find(|&&(named, _)| named == c) {
            Some(&(_, letter)) => label.extend(['\\', letter]),
            None if !must_escape && !is_invisible(c) => label.push(c),
            None if c.is_ascii() => label += &format!("\\x{:02x}", u32::from(c)),
            None => label.extend(c.escape_unicode()),
        }
    }
    label
}

/// Checks whether the table parser would mistake the last character of `word` for punctuation, as
/// in `a:` or `'a'`. A single character is always taken as a symbol.
fn ends_like_table_syntax(word: &str) -> bool {
    let looks_quoted = |&(open, close)| word.starts_with(open) && word.ends_with(close);
    word.chars().nth(1).is_some() && (word.ends_with(SEPARATORS) || QUOTES.iter().any(looks_quoted))
}

/// Checks whether `text` has the form of a label that [`escape`] returns.
pub fn is_label(text: &str) -> bool {
    let is_plain = text.bytes().all(|byte| byte.is_ascii_alphanumeric());
    !text.is_empty()
        && (is_plain || (!text.contains(is_invisible) && !ends_like_table_syntax(text)))
}

/// Decodes the text `inside` a pair of quotes, of which `close` is the closing one, into a name.
///
/// Besides the escapes of [`escape`], it accepts `\uHHHH`, `\"`, `\'` and `\/` as in JSON or
/// Python, and a doubled quote as in CSV.
pub fn unquote(inside: &str, close: char) -> Vec<u8> {
    // The first pass decodes the foreign escapes and leaves the rest for `unescape`. It collects
    // UTF-16, because JSON writes a character such as an emoji as two `\uHHHH` surrogates.
    let mut units = Vec::new();
    let mut rest = inside;
    while let Some(c) = rest.chars().next() {
        let after = &rest[c.len_utf8()..];
        let code_unit = after
            .strip_prefix('u')
            .and_then(|digits| u16::from_str_radix(digits.get(..4)?, 16).ok());
        let (meaning, length) = match (c, after.chars().next(), code_unit) {
            // 0x5C is a backslash. Decoding it now would make `unescape` see the start of an
            // escape.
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
    // JSON cannot hold raw bytes, so `--format json` escapes them twice: 0xFF is `"\\xff"`.
    let raw = unescape(&String::from_utf8_lossy(&name));
    let is_raw = std::str::from_utf8(&raw).is_err() && escape(&raw).as_bytes() == name;
    if is_raw {
        raw
    } else {
        name
    }
}

/// Reverses [`escape`]. A backslash that does not begin a valid escape is kept as it is.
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

/// Parses the escape at the start of `text`, which is the text after a backslash. Returns the
/// decoded bytes and the number of bytes of `text` that the escape takes up.
fn read_escape(text: &str) -> Option<(Vec<u8>, usize)> {
    match text.chars().next()? {
        'x' => Some((vec![parse_hex(text.get(1..3)?)? as u8], 3)),
        'u' => {
            let braced = text.strip_prefix("u{")?;
            // A code point has at most six hex digits, so the brace is within seven bytes.
            let digits = &braced[..braced.bytes().take(7).position(|byte| byte == b'}')?];
            let c = char::from_u32(parse_hex(digits)?)?;
            Some((c.to_string().into_bytes(), digits.len() + 3))
        }
        // Markdown and LaTeX tables escape their special characters like this: `\|`, `\&`.
        mark @ ('|' | '&' | '_' | '#' | '%') => Some((vec![mark as u8], 1)),
        letter => {
            let &(c, _) = NAMED_ESCAPES.iter().find(|&&(_, named)| named == letter)?;
            Some((vec![c as u8], 1))
        }
    }
}

/// Parses hexadecimal digits. Unlike `from_str_radix`, it rejects a leading `+`.
fn parse_hex(digits: &str) -> Option<u32> {
    if digits.starts_with('+') {
        return None;
    }
    u32::from_str_radix(digits, 16).ok()
}
