//! Splitting one line into cells: as this program prints it, at a delimiter, or at every gap.

use super::cell::{Cell, Joint};
use crate::tools::problem::escape::{is_label, SEPARATORS};
use crate::tools::read::tokens::{spanning, Kind, Mark, Token};

/// `line` as a symbol, a `gap` and a number, if this program could have printed it so.
pub fn as_printed(line: &str, gap: u8) -> Option<[Cell<'_>; 2]> {
    let digits = line
        .bytes()
        .rev()
        .take_while(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'/' | b'%'));
    let (label, value) = line.split_at(line.len() - digits.count());
    let label = label
        .strip_suffix(char::from(gap))
        .filter(|label| is_label(label))?;
    let value = Cell::bare(
        value,
        if gap == b':' {
            Joint::Tie
        } else {
            Joint::Space
        },
    );
    value
        .is_number
        .then(|| [Cell::bare(label, Joint::Edge), value])
}

/// The tokens between one `delimiter` and the next. Bars and LaTeX's line ends at the edges of
/// the line only frame it.
pub fn spans<'t, 'a>(
    mut tokens: &'t [Token<'a>],
    delimiter: &'t str,
) -> impl Iterator<Item = &'t [Token<'a>]> {
    let parts =
        move |token: &Token| token.text == delimiter || (delimiter == "&" && token.text == r"\\");
    let is_framed =
        !matches!(delimiter, "\t" | "," | ";" | "&") && tokens.last().is_some_and(parts);
    if is_framed && parts(&tokens[0]) {
        tokens = &tokens[1..];
    }
    let end = tokens.iter().rposition(|token| !parts(token));
    tokens[..end.map_or(0, |last| last + 1)].split(parts)
}

/// Appends the cells of `line` that lie between delimiters. Such a cell may hold anything.
pub fn at_delimiter<'a>(
    line: &'a str,
    tokens: &[Token<'a>],
    delimiter: &str,
    cells: &mut Vec<Cell<'a>>,
) {
    let start = cells.len();
    for span in spans(tokens, delimiter) {
        let joint = if cells.len() == start {
            Joint::Edge
        } else {
            Joint::Comma
        };
        let text = match span {
            [] => &line[..0],
            [only] => only.text,
            [first, .., last] => spanning(line, first.text, last.text),
        };
        let bare = text
            .strip_suffix([':', '='])
            .map(str::trim_end)
            .filter(|bare| !bare.is_empty());
        cells.push(Cell::unpacked(bare.unwrap_or(text), joint));
    }
    // An empty first cell is the space if it is blank, or the delimiter if another follows.
    if let [first, second, ..] = &cells[start..] {
        let blank = line.trim_start_matches(['|', '│']);
        match line.strip_prefix(delimiter) {
            _ if !first.text.is_empty() => {}
            Some(_)
                if second.text.is_empty()
                    && matches!(delimiter, "," | ";")
                    && cells.len() > start + 2 =>
            {
                cells.remove(start);
                cells[start] = Cell::bare(&line[..1], Joint::Edge);
            }
            _ if blank.starts_with(' ') && second.is_number => {
                cells[start] = Cell::bare(&blank[..1], Joint::Edge)
            }
            _ => {}
        }
    }
}

/// What the rows around a line are like.
pub struct Neighbours {
    /// How far the least indented is.
    pub indent: usize,
    /// Whether most begin with a name.
    pub begin_with_name: bool,
}

/// Appends the cells of a `line` that has no one delimiter.
pub fn freely<'a>(
    line: &'a str,
    tokens: &[Token<'a>],
    neighbours: &Neighbours,
    cells: &mut Vec<Cell<'a>>,
) {
    let start = cells.len();
    let is_mark = |token: &Token| matches!(token.kind, Kind::Mark(_));
    let has_digit = |token: &Token| token.text.bytes().any(|byte| byte.is_ascii_digit());
    let last_digit = tokens.iter().rposition(has_digit);
    let mut gap_start = 0;
    for (at, token) in tokens.iter().enumerate() {
        let (before, gap) = (cells[start..].last().copied(), &tokens[gap_start..at]);
        let follows_number = before.is_some_and(|cell| cell.is_number);
        if follows_number
            && matches!(token.text, "#" | "//")
            && last_digit < Some(at)
            && at + 1 < tokens.len()
        {
            break;
        }
        // In a row of symbols, as in `A B C -`, a mark that stands apart and only once is one more.
        let stands_apart =
            || token.blanks > 0 && tokens.get(at + 1).map_or(true, |next| next.blanks > 0);
        let is_unique = || {
            tokens.len() < 500
                && tokens
                    .iter()
                    .filter(|other| other.text == token.text)
                    .count()
                    == 1
        };
        let is_listed = || {
            last_digit.is_none()
                && tokens.len() > 3
                && before.is_some_and(|cell| cell.is_single())
                && token.text.len() == 1
        };
        if is_mark(token)
            && !(is_listed()
                && stands_apart()
                && is_unique()
                && !tokens
                    .iter()
                    .any(|other| other.kind == Kind::Mark(Mark::Open)))
        {
            continue;
        }
        let mut cell = Cell::unpacked(
            token.text,
            before.map_or(Joint::Edge, |_| joint(gap, token)),
        );
        // In `a:4, ,:3` a mark stands where a symbol must.
        if let [parting @ .., name, Token {
            kind: Kind::Mark(Mark::Tie),
            ..
        }] = gap
        {
            if cell.is_number && (before.is_none() || (follows_number && name.blanks > 0)) {
                cells.push(Cell::bare(
                    name.text,
                    before.map_or(Joint::Edge, |_| joint(parting, name)),
                ));
                cell.joint = Joint::Tie;
            }
        }
        cells.push(cell);
        gap_start = at + 1;
    }
    restore_symbol(line, tokens, neighbours, cells, start);
    join_names(line, cells, start);
}

/// What the marks of a `gap` do together, before `next`.
fn joint(gap: &[Token], next: &Token) -> Joint {
    let has = |mark| gap.iter().any(|token| token.kind == Kind::Mark(mark));
    match gap {
        [] if next.blanks == 1 => Joint::Space,
        _ if has(Mark::Close) && (has(Mark::Comma) || !has(Mark::Tie)) => Joint::Close,
        _ if has(Mark::Semicolon) => Joint::Semicolon,
        _ if has(Mark::Comma) => Joint::Comma,
        _ if has(Mark::Open) => Joint::Open,
        _ if has(Mark::Tie) => Joint::Tie,
        _ => Joint::Wide,
    }
}

/// Finds the symbol of a row that seems to have none: a blank, a mark, or the `a` of `a-45`.
fn restore_symbol<'a>(
    line: &'a str,
    tokens: &[Token<'a>],
    neighbours: &Neighbours,
    cells: &mut Vec<Cell<'a>>,
    start: usize,
) {
    let (Some(&first), [lead, rest @ ..]) = (cells.get(start), tokens) else {
        return;
    };
    let is_alone = cells.len() == start + 1;
    if !first.is_number {
        let halves = first
            .text
            .rsplit_once(['-', '–'])
            .filter(|_| is_alone && first.quote.is_none());
        let halves = halves
            .map(|(name, value)| [Cell::bare(name, Joint::Edge), Cell::bare(value, Joint::Tie)]);
        if let Some(pair) = halves.filter(|[name, value]| name.is_single() && value.is_number) {
            cells.splice(start.., pair);
        }
        return;
    }
    let is_indented = lead.blanks > neighbours.indent && line.starts_with(' ');
    let leads_names =
        neighbours.begin_with_name && cells[start..].iter().all(|cell| cell.is_number);
    let (name, joint) = match (lead.kind, rest) {
        (Kind::Mark(Mark::Tie), _) if is_indented => (&line[..1], Joint::Tie),
        (Kind::Mark(Mark::Open), [.., last]) if last.kind == Kind::Mark(Mark::Close) => return,
        (Kind::Mark(_), [next, ..]) if lead.text != "\t" && (is_alone || leads_names) => (
            lead.text,
            if SEPARATORS.iter().any(|&mark| next.text.starts_with(mark)) {
                Joint::Tie
            } else {
                Joint::Space
            },
        ),
        // As `uniq -c` prints them, the symbol follows its count.
        (_, [mark]) if is_alone && mark.blanks > 0 => {
            return cells.push(Cell::bare(mark.text, Joint::Space))
        }
        (_, []) if line.ends_with("  ") && !neighbours.begin_with_name => {
            return cells.push(Cell::bare(&line[line.len() - 1..], Joint::Space))
        }
        _ if is_indented && leads_names => (&line[..1], Joint::Space),
        _ => return,
    };
    cells[start].joint = joint;
    cells.insert(start, Cell::bare(name, Joint::Edge));
}

/// Makes one cell of the words of a name that is clearly parted from its value: `New York: 3`.
fn join_names<'a>(line: &'a str, cells: &mut Vec<Cell<'a>>, start: usize) {
    let row = &cells[start..];
    if row.len() < 3 {
        return;
    }
    // Only a name that is alone on its line may hold a number, or end in a single letter.
    let is_alone = row[1..row.len() - 1]
        .iter()
        .all(|cell| cell.joint == Joint::Space)
        && row[row.len() - 1].joint == Joint::Tie
        && !row[1..row.len() - 1]
            .iter()
            .rev()
            .skip(1)
            .any(|cell| cell.is_number);
    let is_name = |words: &[Cell], first: Cell, last: Cell| {
        let ends_name = |word: &Cell| word.is_number || word.text == "and";
        let is_plain = first.quote.is_none() && last.quote.is_none();
        match is_alone {
            true => is_plain && first.is_word(),
            false => is_plain && last.is_word() && !words.iter().any(ends_name),
        }
    };
    let mut run_start = start;
    for cell in cells.split_off(start) {
        // A value ends its run of words, so each run is looked through once.
        let is_value = cell.is_number && matches!(cell.joint, Joint::Tie | Joint::Wide);
        if let ref words @ [first, .., last] = cells[run_start..] {
            if is_value && is_name(words, first, last) {
                let name = Cell::bare(spanning(line, first.text, last.text), first.joint);
                cells.splice(run_start.., [name]);
            }
        }
        if cell.joint != Joint::Space {
            run_start = cells.len();
        }
        cells.push(cell);
    }
}
