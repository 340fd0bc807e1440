//! `--ignore CHARS`, which leaves characters out of a text, and the messages that suggest it.

use crate::tools::cli::arguments::CommandLine;
use crate::tools::cli::flag::{CustomValue, Flag};
use crate::tools::error::{Error, Result};
use crate::tools::phrasing::quote;
use crate::tools::problem::escape::{escape, unescape};

/// The characters that books print between the symbols of a message, besides white space.
const SEPARATORS: &str = ",;|-/";

/// With fewer symbols than this, as in `a b`, the space may well be meant as a symbol.
const MIN_SPACED_SYMBOLS: usize = 3;

/// `--ignore`: the characters to leave out of a text. The value may use escapes such as `\n`.
pub const IGNORE: Flag<CustomValue<String>> = Flag::new(
    "--ignore",
    r"leave these characters out of a text; \n is a line end",
    CustomValue("CHARS", "one or more characters", |text| {
        let characters = String::from_utf8(unescape(text.to_str()?)).ok()?;
        (!characters.is_empty()).then_some(characters)
    }),
);

/// Returns a copy of `line` with `--ignore` set to `characters`, escaped so that they can be typed.
pub fn with_ignored(line: &CommandLine, characters: impl IntoIterator<Item = char>) -> CommandLine {
    let mut value = String::new();
    for c in characters {
        match c {
            ' ' => value.push(c),
            // Between two letters, a hyphen would look like a range.
            '-' => value.insert(0, c),
            _ => value += &escape(c.to_string().as_bytes()),
        }
    }
    line.clone().with_option(IGNORE.name, value)
}

/// Returns the distinct separator characters of `text`, if the same separator stands between every
/// two symbols. The separators may differ in white space, since a long message is wrapped, and the
/// text may end with a full stop: `A, B, A,\nC.`
pub fn find_separators(text: &str) -> Option<Vec<char>> {
    let is_separator = |c: char| c.is_whitespace() || SEPARATORS.contains(c);
    // A final line end is never counted as a symbol, so it need not be ignored.
    let text = text.strip_suffix('\n').unwrap_or(text);
    let mut body = text.trim_matches(is_separator);
    let has_full_stop = body.matches('.').count() == 1 && body.ends_with('.');
    if has_full_stop {
        body = body[..body.len() - 1].trim_end_matches(is_separator);
    }

    // Splitting `A, B, C` at its symbols gives "", ", ", ", " and "". The inner pieces are the
    // separators.
    let pieces = Vec::from_iter(body.split(|c| !is_separator(c)));
    let between = pieces.get(1..pieces.len() - 1)?;
    let is_like_first = |piece: &&str| !piece.is_empty() && piece.trim() == between[0].trim();
    if between.len() + 1 < MIN_SPACED_SYMBOLS || !between.iter().all(is_like_first) {
        return None;
    }
    // A message such as `a a a` has only one symbol without its spaces, so they are meant.
    let mut symbols = body.chars().filter(|&c| !is_separator(c));
    let first = symbols.next();
    symbols.find(|&c| Some(c) != first)?;

    let mut separators = Vec::new();
    for c in text.chars() {
        if (is_separator(c) || (has_full_stop && c == '.')) && !separators.contains(&c) {
            separators.push(c);
        }
    }
    Some(separators)
}

/// Rejects a `value` of `--ignore` that looks like a name (`space`), a range (`a-z`) or a pattern
/// (`\s`), because each of its characters would simply be left out.
pub fn reject_pattern(value: &str) -> Result<()> {
    let is_range = |three: &[u8]| {
        three[1] == b'-' && three[0].is_ascii_alphanumeric() && three[2].is_ascii_alphanumeric()
    };
    let names = [
        "space", "blank", "newline", "tab", "punct", "digit", "comma", r"\s", r"\w", r"\d",
    ];
    if names.iter().any(|name| value.to_lowercase().contains(name))
        || value.as_bytes().windows(3).any(is_range)
    {
        let error = Error::rejected(format!(
            "--ignore would leave out each character of {}; it knows no names, ranges or patterns",
            quote(value)
        ));
        return Err(error.with_hint(r#"for the space, write --ignore " "; if you do mean those characters, write them in another order"#));
    }
    Ok(())
}
