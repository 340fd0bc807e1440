//! The packaging that pages and chats put around tables and cells.

use crate::tools::problem::escape::QUOTES;

/// Where a wrapper comes off.
#[derive(Clone, Copy, PartialEq)]
pub enum WrapperScope {
    /// From whole rows, and only if every row has it: on one row it is a symbol.
    EveryRow,
    /// From any stretch of text, of several lines if need be.
    Lines,
    /// From any stretch of a line, and from a cell.
    Line,
    /// From a stretch that holds a symbol with its value, and from a cell.
    Pair,
    /// From a cell.
    Cell,
}

/// What opens each wrapper, what closes it, and its reach.
#[rustfmt::skip]
pub const WRAPPERS: &[(&str, &str, WrapperScope)] = &[
    ("> ", "", WrapperScope::EveryRow), (">> ", "", WrapperScope::EveryRow),
    ("- ", "", WrapperScope::EveryRow), ("* ", "", WrapperScope::EveryRow), ("+ ", "", WrapperScope::EveryRow), ("• ", "", WrapperScope::EveryRow),
    ("\"", "\"", WrapperScope::EveryRow), ("“", "”", WrapperScope::EveryRow), ("`", "`", WrapperScope::EveryRow),
    ("$$", "$$", WrapperScope::Lines), (r"\[", r"\]", WrapperScope::Lines),
    (r"\(", r"\)", WrapperScope::Line), ("$", "$", WrapperScope::Line), ("**", "**", WrapperScope::Line),
    ("`", "`", WrapperScope::Pair), ("*", "*", WrapperScope::Pair),
    (r"\text", "}", WrapperScope::Cell), (r"\math", "}", WrapperScope::Cell), (r"\emph", "}", WrapperScope::Cell),
    (r"\mbox", "}", WrapperScope::Cell), (r"\underline", "}", WrapperScope::Cell), (r"\bm", "}", WrapperScope::Cell),
];

/// LaTeX's commands that only frame a table.
const FRAMES: &str = "hline cline toprule midrule bottomrule begin end centering quad qquad";

/// What is inside the outermost wrapper of a `cell`, if it has one.
pub fn inside_wrapper(cell: &str) -> Option<&str> {
    for &(open, close, reach) in WRAPPERS {
        let Some(inside) = between(cell, open, close) else {
            continue;
        };
        let inside = match reach {
            WrapperScope::EveryRow => continue,
            // After the rest of the command's name, as in `\textbf{`.
            WrapperScope::Cell => inside.split_once('{').map_or("", |(_, rest)| rest),
            _ if open == "`" && is_quotation(inside) => continue,
            _ => inside,
        };
        if !inside.is_empty() {
            return Some(inside);
        }
    }
    None
}

/// A code span quotes what is `inside` it, unless there is more to take off there.
fn is_quotation(inside: &str) -> bool {
    let holds_quotation = inside_quotes(inside).is_some_and(|(text, _)| !text.is_empty());
    !holds_quotation && inside_wrapper(inside).is_none()
}

/// What `text` has between `open` at its start and `close` at its end.
pub fn between<'a>(text: &'a str, open: &str, close: &str) -> Option<&'a str> {
    text.strip_prefix(open)?.strip_suffix(close)
}

/// What is inside the quotes of a `cell`, and the mark that closes them.
pub fn inside_quotes(cell: &str) -> Option<(&str, char)> {
    QUOTES
        .iter()
        .find_map(|&(open, close)| Some((cell.strip_prefix(open)?.strip_suffix(close)?, close)))
}

/// Whether `word` is one of LaTeX's commands that only frame a table.
pub fn is_frame(word: &str) -> bool {
    let command = word.trim_start_matches('\\').split('{').next();
    word.starts_with('\\') && FRAMES.split(' ').any(|frame| command == Some(frame))
}

/// Whether `line` is a drawn rule, or the fence of a block of code.
pub fn is_rule(line: &str) -> bool {
    let line = line.trim();
    let is_upright = |c: char| "+|:│┃║".contains(c);
    let is_stroke = |c: char| ("-=`~_*".contains(c) || ('─'..='╿').contains(&c)) && !is_upright(c);
    // Markdown's rule needs only one dash to a column.
    let least = if line.contains(":-") {
        1
    } else if line.contains('|') && line.contains('-') {
        2
    } else {
        3
    };
    match line.strip_prefix("```") {
        Some(language) if language.chars().all(char::is_alphabetic) => true,
        _ => {
            let is_drawn = line
                .chars()
                .all(|c| is_stroke(c) || is_upright(c) || c.is_whitespace());
            is_drawn && line.matches(is_stroke).count() >= least
        }
    }
}
