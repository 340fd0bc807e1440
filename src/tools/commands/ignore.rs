//! `--ignore CHARS`, and the messages that suggest it.

use crate::tools::cli::arguments::CommandLine;
use crate::tools::cli::flag::{CustomValue, Flag};
use crate::tools::error::{Location, Warning};
use crate::tools::problem::escape::{escape, unescape};

/// The characters that books print between the symbols of a message, besides white space.
const SEPARATORS: &str = ",;|-/";

/// With fewer symbols than this, as in `a b`, the space may well be meant as a symbol.
const FEWEST_SPACED_SYMBOLS: usize = 3;

/// Characters to leave out of a text.
pub const IGNORE: Flag<CustomValue<String>> = Flag::new(
    "--ignore",
    r"leave these characters out of a text; \n is a line end",
    CustomValue("CHARS", "one or more characters", |text| {
        let characters = String::from_utf8(unescape(text.to_str()?)).ok()?;
        (!characters.is_empty()).then_some(characters)
    }),
);

/// The command `line` with `--ignore` set to these `characters`.
pub fn with_ignored(line: &CommandLine, characters: impl IntoIterator<Item = char>) -> CommandLine {
    let mut value = String::new();
    for c in characters {
        match c {
            ' ' => value.push(c),
            _ => value += &escape(c.to_string().as_bytes()),
        }
    }
    line.clone().with(IGNORE.name, value)
}

/// The warning for a `text` such as `A B A C`, whose separators are about to be counted as symbols.
pub fn warn_of_separators(text: &str, place: Location, line: &CommandLine) -> Option<Warning> {
    let separators = separators_of(text)?;
    let mut warning =
        place.warning("the spaces or punctuation between the symbols are counted as symbols too");
    warning.hint = Some(format!(
        "to leave them out: {}",
        with_ignored(line, separators)
    ));
    Some(warning)
}

/// The separating characters of `text`, if there is a separator between every two symbols and all
/// the gaps are alike. Gaps may differ in their white space, since a long message is wrapped, and the text may
/// end with a full stop: `A, B, A,\nC.`
fn separators_of(text: &str) -> Option<Vec<char>> {
    let is_separator = |c: char| c.is_whitespace() || SEPARATORS.contains(c);
    // A final line end is never counted as a symbol, so it need not be ignored.
    let text = text.strip_suffix('\n').unwrap_or(text);
    let mut body = text.trim_matches(is_separator);
    let has_full_stop = body.matches('.').count() == 1 && body.ends_with('.');
    if has_full_stop {
        body = body[..body.len() - 1].trim_end_matches(is_separator);
    }

    // Splitting `A, B, C` at its symbols gives "", ", ", ", " and "". The inner pieces are the gaps.
    let pieces = Vec::from_iter(body.split(|c| !is_separator(c)));
    let gaps = pieces.get(1..pieces.len() - 1)?;
    let is_like_first = |gap: &&str| !gap.is_empty() && gap.trim() == gaps[0].trim();
    if gaps.len() + 1 < FEWEST_SPACED_SYMBOLS || !gaps.iter().all(is_like_first) {
        return None;
    }
    let mut separators = Vec::new();
    for c in text.chars() {
        if (is_separator(c) || (has_full_stop && c == '.')) && !separators.contains(&c) {
            separators.push(c);
        }
    }
    Some(separators)
}
