//! Recognises the Markdown and LaTeX markup in tables pasted from web pages and chats.
//!
//! A wrapper is a pair of delimiters around some text, such as `**a**` or `\text{a}`, or a line
//! prefix such as `> `. `unwrap.rs` strips wrappers from a whole text; the functions here work on a
//! single cell or line.

use crate::tools::problem::escape::QUOTES;

/// Where a wrapper is recognised. Elsewhere its characters are ordinary symbols.
#[derive(Clone, Copy, PartialEq)]
pub enum WrapperScope {
    /// Around a whole row, and only if every row has it. A `-` that starts just one row is a
    /// symbol.
    EveryRow,
    /// Around any text, which may span several lines.
    Lines,
    /// Around any text within one line, or around a cell.
    Line,
    /// Around a symbol together with its value, as in `*a: 5*`, or around a cell.
    Pair,
    /// Around a single cell only.
    Cell,
}

/// The opening delimiter, closing delimiter and scope of each wrapper, in the order they are tried.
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

/// The LaTeX commands that only lay out a table and carry no data, separated by spaces.
const LATEX_LAYOUT_COMMANDS: &str =
    "hline cline toprule midrule bottomrule begin end centering quad qquad";

/// Returns the text inside the outermost wrapper of `cell`, such as `a` for `**a**`. Returns `None`
/// if the cell has no wrapper.
pub fn inside_wrapper(cell: &str) -> Option<&str> {
    for &(open, close, scope) in WRAPPERS {
        let Some(inside) = strip_delimiters(cell, open, close) else {
            continue;
        };
        let inside = match scope {
            WrapperScope::EveryRow => continue,
            // `open` may be only the start of the command's name, as `\text` is of `\textbf{a}`.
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

/// Checks whether the backticks around `inside` act as quotes, making it literal text. They are
/// only markup if `inside` is itself quoted or wrapped, as `'a'` and `**a**` are.
fn is_quotation(inside: &str) -> bool {
    let holds_quotation = inside_quotes(inside).is_some_and(|(text, _)| !text.is_empty());
    !holds_quotation && inside_wrapper(inside).is_none()
}

/// Returns `text` without the prefix `open` and the suffix `close`, if it has both.
pub fn strip_delimiters<'a>(text: &'a str, open: &str, close: &str) -> Option<&'a str> {
    text.strip_prefix(open)?.strip_suffix(close)
}

/// Returns the text inside a quoted `cell`, and the closing quote character.
pub fn inside_quotes(cell: &str) -> Option<(&str, char)> {
    QUOTES
        .iter()
        .find_map(|&(open, close)| Some((cell.strip_prefix(open)?.strip_suffix(close)?, close)))
}

/// Checks whether `word` is a LaTeX layout command, such as `\hline` or `\begin{tabular}`.
pub fn is_latex_layout_command(word: &str) -> bool {
    let command = word.trim_start_matches('\\').split('{').next();
    word.starts_with('\\')
        && LATEX_LAYOUT_COMMANDS
            .split(' ')
            .any(|frame| command == Some(frame))
}

/// Checks whether `line` is a horizontal rule, such as `-----` or `|:-|:-|`, or a Markdown code
/// fence.
pub fn is_horizontal_rule(line: &str) -> bool {
    let line = line.trim();
    let is_vertical = |c: char| "+|:│┃║".contains(c);
    let is_stroke = |c: char| ("-=`~_*".contains(c) || ('─'..='╿').contains(&c)) && !is_vertical(c);
    // A rule normally needs three strokes, but a Markdown table needs only one dash per column.
    let min_strokes = if line.contains(":-") {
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
                .all(|c| is_stroke(c) || is_vertical(c) || c.is_whitespace());
            is_drawn && line.matches(is_stroke).count() >= min_strokes
        }
    }
}
