//! Splitting one line into cells: as this program prints it, at a delimiter, or at every gap.

use super::cell::{Cell, Joint};
use super::headings::names_values;
use super::style::{spans, Style};
use crate::tools::problem::escape::{is_label, SEPARATORS};
use crate::tools::read::tokens::{has_digit, spanning, Kind, Mark, Token};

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
    let joint = match gap {
        b':' => Joint::Tie,
        _ => Joint::Space,
    };
    let value = Cell::bare(value, joint);
    value
        .is_number
        .then(|| [Cell::bare(label, Joint::Edge), value])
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
    // An empty first cell is the delimiter if another follows, or else the space if it is blank.
    let [first, second, rest @ ..] = &cells[start..] else {
        return;
    };
    let unframed = line.trim_start_matches(['|', '│']);
    let begins_twice =
        matches!(delimiter, "," | ";") && line.starts_with(delimiter) && !second.is_filled();
    if !first.is_filled() && begins_twice && !rest.is_empty() {
        cells.splice(start..start + 2, [Cell::bare(&line[..1], Joint::Edge)]);
    } else if !first.is_filled() && unframed.starts_with(' ') && second.is_number {
        cells[start] = Cell::bare(&unframed[..1], Joint::Edge);
    }
}

/// Appends the cells of a `line` that has no one delimiter.
pub fn freely<'a>(line: &'a str, tokens: &[Token<'a>], style: &Style, cells: &mut Vec<Cell<'a>>) {
    let (start, mut gap_start) = (cells.len(), 0);
    let last_digit = tokens.iter().rposition(|token| has_digit(token.text));
    for (at, token) in tokens.iter().enumerate() {
        let (before, gap) = (cells[start..].last().copied(), &tokens[gap_start..at]);
        let follows_number = before.is_some_and(|cell| cell.is_number);
        let has_only_words_left = last_digit < Some(at) && at + 1 < tokens.len();
        if follows_number && matches!(token.text, "#" | "//") && has_only_words_left {
            break;
        }
        let is_among_symbols = || last_digit.is_none() && before.is_some_and(|it| it.is_single());
        if token.is_mark() && !(is_among_symbols() && is_listed_mark(tokens, at)) {
            continue;
        }
        let joint_of = |gap, token| before.map_or(Joint::Edge, |_| joint(gap, token));
        let mut cell = Cell::unpacked(token.text, joint_of(gap, token));
        // In `a:4, ,:3` a mark stands where a symbol must.
        if let [parting @ .., name, tie] = gap {
            let symbol_is_due = before.is_none() || (follows_number && name.blanks > 0);
            if tie.is(Mark::Tie) && cell.is_number && symbol_is_due {
                cells.push(Cell::bare(name.text, joint_of(parting, name)));
                cell.joint = Joint::Tie;
            }
        }
        cells.push(cell);
        gap_start = at + 1;
    }
    restore_symbol(line, tokens, style, cells, start);
    join_names(line, cells, start);
    // The `and` that ends a list of like things: `4, 3 and 2`.
    if let [.., first, second, and, last] = cells[start..] {
        let are_alike = first.is_number == last.is_number && second.is_number == last.is_number;
        let is_list = second.joint == Joint::Comma && last.joint == Joint::Space;
        if and.text == "and" && and.quote.is_none() && are_alike && is_list {
            let joint = Joint::Comma;
            cells.splice(cells.len() - 2.., [Cell { joint, ..last }]);
        }
    }
}

/// In a row of symbols, as in `A B C -`, a mark that stands apart and only once is one more.
fn is_listed_mark(tokens: &[Token], at: usize) -> bool {
    let mark = tokens[at];
    let stands_apart = mark.blanks > 0 && tokens.get(at + 1).map_or(true, |next| next.blanks > 0);
    let is_unique = || {
        tokens
            .iter()
            .filter(|other| other.text == mark.text)
            .count()
            == 1
    };
    let is_bracketed = || tokens.iter().any(|other| other.is(Mark::Open));
    (4..500).contains(&tokens.len())
        && mark.text.len() == 1
        && stands_apart
        && is_unique()
        && !is_bracketed()
}

/// What the marks of a `gap` do together, before `next`.
fn joint(gap: &[Token], next: &Token) -> Joint {
    let has = |mark| gap.iter().any(|token| token.is(mark));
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
    style: &Style,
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
    let is_indented = lead.blanks > style.indent && line.starts_with(' ');
    let leads_names = style.begins_with_name && cells[start..].iter().all(|cell| cell.is_number);
    let (name, joint) = match (lead.kind, rest) {
        (Kind::Mark(Mark::Tie), _) if is_indented => (&line[..1], Joint::Tie),
        (Kind::Mark(Mark::Open), [.., last]) if last.is(Mark::Close) => return,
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
        (_, []) if line.ends_with("  ") && !style.begins_with_name => {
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
    let [_, inner @ .., last_word, value] = &cells[start..] else {
        return;
    };
    // Only a name that is alone on its line may hold a number, or end in a single letter.
    let is_alone = inner
        .iter()
        .all(|cell| cell.joint == Joint::Space && !cell.is_number)
        && (last_word.joint, value.joint) == (Joint::Space, Joint::Tie);
    let is_name = |words: &[Cell], first: Cell, last: Cell| {
        let ends_name = |word: &Cell| word.is_number || word.text == "and";
        let is_plain = first.quote.is_none() && last.quote.is_none();
        // In `Symbol: a Count: 5`, a value is followed by the next label.
        let is_value = first.joint == Joint::Tie && (!first.is_word() || names_values(last.text));
        match is_alone {
            true => is_plain && first.is_word(),
            false => is_plain && !is_value && last.is_word() && !words.iter().any(ends_name),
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
