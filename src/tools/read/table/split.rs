//! Splits a text into rows of cells when it has none of the formats in `strict_forms.rs`. A line is
//! split at the table's delimiter if it contains it, and otherwise at all spaces and punctuation.
//!
//! A "mark" is a punctuation token, such as `,`, `:` or a bracket. Marks and spaces normally
//! separate cells, but they can be symbols too, as in `a:4, ,:3`. Much of this file recovers such
//! symbols.

use super::cell::{Cell, Separator};
use super::headings::has_value_heading_word;
use super::operators::{is_list_of_pairs, unmark_listed_operators, with_paired_operators};
use super::sheet::{Sheet, SheetRow};
use super::split_style::{split_tokens, SplitStyle};
use crate::tools::problem::escape::SEPARATORS;
use crate::tools::read::slices::{offset_in, span_of};
use crate::tools::read::tokens::{has_digit, Punctuation, Token, TokenKind, Tokens};
use crate::tools::read::wrappers::is_horizontal_rule;
use std::mem;

/// Splits `text` into rows of cells, in the style that most of its lines share. Commented-out rows
/// are skipped with a warning, unless every row is commented out.
pub fn split_by_guessing(text: &str) -> Sheet<'_> {
    let lines = text.lines().filter(|line| !is_horizontal_rule(line));
    let style = SplitStyle::guess(lines.clone());
    let mut sheet = Sheet::new(text);
    let mut tokens = Vec::new();
    let mut cells = Vec::new();
    sheet.is_tabbed = style.delimiter == Some("\t");
    let is_all_commented = lines
        .clone()
        .all(|line| !has_digit(line) || is_comment(line));
    for line in lines {
        if !is_all_commented && is_comment(line) {
            sheet.skipped_text = sheet.skipped_text.or(Some((
                line.trim(),
                "is a comment; all comments are ignored",
            )));
            continue;
        }
        tokens.clear();
        tokens.extend(Tokens::new(line, style.commas_join));
        let is_there = |&delimiter: &&str| tokens.iter().any(|token| token.text == delimiter);
        match style.delimiter.filter(is_there) {
            Some(delimiter) => split_at_delimiter(line, &tokens, delimiter, &mut cells),
            None => split_without_delimiter(line, &mut tokens, &style, &mut cells),
        }
        if cells.iter().any(Cell::is_filled) {
            sheet.push(line, cells.iter().copied());
        }
        cells.clear();
    }
    sheet
}

/// Checks whether `line` is a commented-out row such as `# w: 5`, and not the row of the symbol
/// `#`, such as `# 5`.
fn is_comment(line: &str) -> bool {
    let mut words = line.split_whitespace();
    let is_name = |word: &str| word.starts_with(|c: char| c.is_alphabetic() || "'\"".contains(c));
    matches!(words.next(), Some("#" | "//")) && words.next().is_some_and(is_name) && has_digit(line)
}

/// Fills `cells` by splitting `line` at `delimiter`. A cell may then contain spaces and other
/// punctuation, as in `New York|3`. A trailing `:` or `=` is dropped from each cell.
fn split_at_delimiter<'a>(
    line: &'a str,
    tokens: &[Token<'a>],
    delimiter: &str,
    cells: &mut Vec<Cell<'a>>,
) {
    for span in split_tokens(tokens, delimiter) {
        let separator = cells
            .last()
            .map_or(Separator::LineStart, |_| Separator::Comma);
        let text = match span {
            [] => &line[..0],
            [only] => only.text,
            [first, .., last] => span_of(line, first.text, last.text),
        };
        let bare = text
            .strip_suffix([':', '='])
            .map(str::trim_end)
            .filter(|bare| !bare.is_empty());
        cells.push(Cell::without_markup(bare.unwrap_or(text), separator));
    }
    // An empty first cell may hide a symbol: the comma in `,,4`, or the space in `| | 4 |`.
    let [first, second, rest @ ..] = &cells[..] else {
        return;
    };
    let unframed = line.trim_start_matches(['|', '│']);
    let begins_twice =
        matches!(delimiter, "," | ";") && line.starts_with(delimiter) && !second.is_filled();
    let is_valued = match rest.iter().find(|cell| cell.is_filled()) {
        Some(next) if delimiter == "\t" && !second.is_filled() => next.is_number,
        _ => second.is_number,
    };
    if !first.is_filled() && begins_twice && !rest.is_empty() {
        cells.splice(..2, [Cell::verbatim(&line[..1], Separator::LineStart)]);
    } else if !first.is_filled() && unframed.starts_with(' ') && is_valued {
        cells[0] = Cell::verbatim(&unframed[..1], Separator::LineStart);
    }
}

/// Fills `cells` with those of a `line` that has no single delimiter. Its operators are symbols
/// if that makes the line a list of pairs, as in `+ 4, a 2`; otherwise they stay punctuation.
fn split_without_delimiter<'a>(
    line: &'a str,
    tokens: &mut [Token<'a>],
    style: &SplitStyle,
    cells: &mut Vec<Cell<'a>>,
) {
    unmark_listed_operators(tokens);
    if let Some(tokens) = with_paired_operators(tokens) {
        split_at_all_separators(line, &tokens, style, cells);
        if is_list_of_pairs(SheetRow { line, cells }, style.has_one_row) {
            return;
        }
        cells.clear();
    }
    split_at_all_separators(line, tokens, style, cells);
}

/// Fills `cells` by splitting `line` at all spaces and punctuation. The corrections at the end must
/// stay in order, because each works on the result of the previous one.
fn split_at_all_separators<'a>(
    line: &'a str,
    tokens: &[Token<'a>],
    style: &SplitStyle,
    cells: &mut Vec<Cell<'a>>,
) {
    let last_digit = tokens.iter().rposition(|token| has_digit(token.text));
    let usual_blanks = min_blanks_before_binders(tokens);
    let mut marks_start = 0;
    for (index, token) in tokens.iter().enumerate() {
        let before = cells.last();
        // Ignore a trailing comment, as in `a 4 # most common`.
        let has_only_words_left = last_digit < Some(index) && index + 1 < tokens.len();
        let begins_comment = matches!(token.text, "#" | "//") && has_only_words_left;
        if begins_comment && before.is_some_and(|cell| cell.is_number) {
            break;
        }
        let is_among_symbols = last_digit.is_none() && before.is_some_and(Cell::is_single_char);
        if !token.is_mark() || (is_among_symbols && is_listed_mark(tokens, index)) {
            let marks = &tokens[marks_start..index];
            if !add_blank_key(line, marks, &tokens[index..], usual_blanks, cells) {
                add_cell(line, marks, token, cells);
            }
            marks_start = index + 1;
        }
    }
    split_hyphenated_pairs(style, cells);
    restore_symbol(line, tokens, style, cells);
    join_names(line, cells);
    drop_last_and(cells);
}

/// Returns the fewest spaces before any `=` or `:` of a line: 0 for `{ =4, a=2}`. A line with only
/// one of them has nothing to compare it with, and also gives 0.
fn min_blanks_before_binders(tokens: &[Token]) -> usize {
    let binders = tokens
        .iter()
        .filter(|token| matches!(token.text, "=" | ":"));
    if binders.clone().count() < 2 {
        return 0;
    }
    binders.map(|binder| binder.space_before).min().unwrap_or(0)
}

/// Adds the space and its value if `marks` end with the unquoted blank key of a printed map, as
/// in Java's `{ =4, a=2}` or `{a=2,  =4}`, and returns whether they do. The key shows only as an
/// extra blank before its `=`. `rest` is the line from the value on.
fn add_blank_key<'a>(
    line: &'a str,
    marks: &[Token<'a>],
    rest: &[Token<'a>],
    usual_blanks: usize,
    cells: &mut Vec<Cell<'a>>,
) -> bool {
    let ([.., lead, binder], [value, .., last]) = (marks, rest) else {
        return false;
    };
    if !matches!(binder.text, "=" | ":") {
        return false;
    }
    let follows_value = cells.last().is_some_and(|cell| cell.is_number);
    let has_extra_blank = match lead.kind {
        // In a row such as `{ : 4` the bracket is itself the symbol. In a map it is closed at the
        // end of the line, or another pair follows.
        TokenKind::Mark(Punctuation::Open) => {
            let is_map = last.is(Punctuation::Close)
                || rest.get(3).is_some_and(|next| next.text == binder.text);
            is_map
                && (lead.space_before == 0 || !follows_value)
                && binder.space_before > usual_blanks
        }
        // One blank after a comma belongs to the comma.
        TokenKind::Mark(Punctuation::Comma) => {
            let ends_pair = follows_value && lead.space_before == 0 && marks.len() == 2;
            ends_pair && binder.space_before > usual_blanks + 1
        }
        _ => false,
    };
    let value = Cell::without_markup(value.text, Separator::KeyValue);
    let before_binder = &line[..offset_in(line, binder.text)];
    if !has_extra_blank || !value.is_number || !before_binder.ends_with(' ') {
        return false;
    }
    let separator = match cells[..] {
        [] => Separator::LineStart,
        _ => classify_separator(&marks[..marks.len() - 1], binder),
    };
    cells.extend([
        Cell::verbatim(&before_binder[before_binder.len() - 1..], separator),
        value,
    ]);
    true
}

/// Adds the cell for `token`. If one of the `marks` between it and the previous cell is really a
/// symbol, adds a cell for that symbol first.
fn add_cell<'a>(line: &'a str, marks: &[Token<'a>], token: &Token<'a>, cells: &mut Vec<Cell<'a>>) {
    let before = cells.last().copied();
    let separator_before =
        |marks, token| before.map_or(Separator::LineStart, |_| classify_separator(marks, token));
    let mut cell = Cell::without_markup(token.text, separator_before(marks, token));
    let ends_field = |token: &Token| token.is(Punctuation::Comma) || token.is(Punctuation::Bar);
    let begins_pair =
        |name: &Token| before.map_or(true, |cell| cell.is_number && name.space_before > 0);
    let is_bracket = |token: &Token| token.is(Punctuation::Open) || token.is(Punctuation::Close);
    let binds_number = |binder: &Token| binder.is(Punctuation::KeyValue) && cell.is_number;
    let enclose_field_value = |binder: &Token, end: &Token| {
        binder.is(Punctuation::KeyValue) && ends_field(end) && cell.is_word()
    };
    match marks {
        // In `a:4, ,:3`, the second comma is where a symbol must be.
        [leading @ .., name, binder] if binds_number(binder) && begins_pair(name) => {
            cells.push(Cell::verbatim(name.text, separator_before(leading, name)));
            cell.separator = Separator::KeyValue;
        }
        // In `counts: {+=4, a=2}` a mark is the first key of a map that has a label.
        [.., open, name, binder]
            if open.is(Punctuation::Open) && !is_bracket(name) && binds_number(binder) =>
        {
            cells.push(Cell::verbatim(name.text, Separator::Open));
            cell.separator = Separator::KeyValue;
        }
        // In `1. + 4` a bullet follows the number of the row, where it can only be a symbol.
        [leading @ .., name]
            if name.is(Punctuation::Bullet)
                && cell.is_number
                && matches!(cells[..], [only] if only.is_number) =>
        {
            cells.push(Cell::verbatim(name.text, separator_before(leading, name)));
            cell.separator = Separator::Space;
        }
        // In `Sign:  , Count: 7`, the value of the field is a space.
        [binder, end] if enclose_field_value(binder, end) && end.space_before > 1 => {
            let offset = offset_in(line, end.text);
            cells.push(Cell::verbatim(
                line.get(offset - 1..offset).unwrap_or(end.text),
                Separator::KeyValue,
            ));
        }
        // In `Sign: ,, Count: 7`, the value of the field is the first comma.
        [binder, sign, end] if enclose_field_value(binder, end) && sign.space_before > 0 => {
            cells.push(Cell::verbatim(sign.text, Separator::KeyValue));
        }
        _ => {}
    }
    cells.push(cell);
}

/// Removes the `and` before the last item of a list, as in `4, 3 and 2`.
fn drop_last_and(cells: &mut Vec<Cell>) {
    if let [.., first, second, and, last] = cells[..] {
        let are_alike = first.is_number == last.is_number && second.is_number == last.is_number;
        let is_list = second.separator == Separator::Comma && last.separator == Separator::Space;
        let is_conjunction = and.text == "and" && and.quote.is_none();
        if is_conjunction && are_alike && is_list {
            cells.splice(
                cells.len() - 2..,
                [Cell {
                    separator: Separator::Comma,
                    ..last
                }],
            );
        }
    }
}

/// Checks whether the mark at `index` is one more symbol in a row of symbols, like the `-` of
/// `A B C -`. It must be set off by spaces and occur only once.
fn is_listed_mark(tokens: &[Token], index: usize) -> bool {
    let mark = tokens[index];
    let stands_apart = mark.space_before > 0
        && tokens
            .get(index + 1)
            .map_or(true, |next| next.space_before > 0);
    // In a shorter line, such as `A - B`, the mark is more likely a separator. The upper limit
    // keeps the two scans below from taking quadratic time on a very long line.
    let has_plausible_length = (4..500).contains(&tokens.len());
    let occurs_once = || {
        tokens
            .iter()
            .filter(|token| token.text == mark.text)
            .count()
            == 1
    };
    let has_bracket = || tokens.iter().any(|token| token.is(Punctuation::Open));
    has_plausible_length && mark.text.len() == 1 && stands_apart && occurs_once() && !has_bracket()
}

/// Reduces the `marks` before the token `next` to one separator. The strongest break usually wins:
/// the `), (` of `(a, 4), (b, 2)` is `Close`. The `] =` of `f[a] = 4` is `KeyValue`, though.
fn classify_separator(marks: &[Token], next: &Token) -> Separator {
    let has = |mark| marks.iter().any(|token| token.is(mark));
    match marks {
        [] if next.space_before == 1 => Separator::Space,
        _ if has(Punctuation::Close)
            && (has(Punctuation::Comma) || !has(Punctuation::KeyValue)) =>
        {
            Separator::Close
        }
        _ if has(Punctuation::Semicolon) => Separator::Semicolon,
        _ if has(Punctuation::Comma) => Separator::Comma,
        _ if has(Punctuation::Open) => Separator::Open,
        _ if has(Punctuation::KeyValue) => Separator::KeyValue,
        _ => Separator::Wide,
    }
}

/// Splits cells such as `a-45` into a symbol and its value, where one is alone on its line or
/// several make a list: `a-45, b-13`. If the table has enough other numbers to be their values,
/// as in `x-1 x-2` above `45 13`, the cells are names and stay whole.
fn split_hyphenated_pairs(style: &SplitStyle, cells: &mut Vec<Cell>) {
    // The `1.` of `1. a-45` or the `1)` of `1) a-45` only numbers the row.
    let is_numbered = matches!(&cells[..], [first, next, ..]
        if first.is_number && (first.text.ends_with('.') || next.separator == Separator::Close));
    let items = &cells[usize::from(is_numbered)..];
    if items.iter().any(|cell| cell.is_number) {
        return;
    }
    let count = items.iter().filter_map(hyphenated_pair).count();
    if items.len() > 1 && count <= style.number_count.max(1) {
        return;
    }
    for cell in mem::take(cells) {
        match hyphenated_pair(&cell) {
            Some(pair) => cells.extend(pair),
            None => cells.push(cell),
        }
    }
}

/// Splits a `cell` such as `a-45` into its one-character symbol and its value.
fn hyphenated_pair<'a>(cell: &Cell<'a>) -> Option<[Cell<'a>; 2]> {
    let (name, value) = cell.text.rsplit_once(['-', '–'])?;
    let name = Cell::verbatim(name, cell.separator);
    let value = Cell::verbatim(value, Separator::KeyValue);
    (cell.quote.is_none() && name.is_single_char() && value.is_number).then_some([name, value])
}

/// Recovers the symbol of a row that starts with a number because its symbol, a space or a mark,
/// was taken for a separator.
fn restore_symbol<'a>(
    line: &'a str,
    tokens: &[Token<'a>],
    style: &SplitStyle,
    cells: &mut Vec<Cell<'a>>,
) {
    let (Some(&first), [lead, rest @ ..]) = (cells.first(), tokens) else {
        return;
    };
    let is_alone = cells.len() == 1;
    if !first.is_number {
        return;
    }
    let is_indented = lead.space_before > style.indent && line.starts_with(' ');
    let leads_names = style.begins_with_name && cells.iter().all(|cell| cell.is_number);
    let (name, separator) = match (lead.kind, rest) {
        // In ` : 7` below `a: 4`, the symbol is the space.
        (TokenKind::Mark(Punctuation::KeyValue), _) if is_indented => {
            (&line[..1], Separator::KeyValue)
        }
        // In `(4, 2)`, the brackets only enclose the row.
        (TokenKind::Mark(Punctuation::Open), [.., last]) if last.is(Punctuation::Close) => return,
        // In `, 2` below `a 4`, the symbol is the mark.
        (TokenKind::Mark(_), [next, ..]) if lead.text != "\t" && (is_alone || leads_names) => (
            lead.text,
            if SEPARATORS.iter().any(|&mark| next.text.starts_with(mark)) {
                Separator::KeyValue
            } else {
                Separator::Space
            },
        ),
        // `uniq -c` prints the symbol after its count, as in `2 ,`.
        (_, [mark]) if is_alone && mark.space_before > 0 => {
            return cells.push(Cell::verbatim(mark.text, Separator::Space))
        }
        // In the same format, two trailing spaces are a separator and the space symbol.
        (_, []) if line.ends_with("  ") && !style.begins_with_name => {
            return cells.push(Cell::verbatim(&line[line.len() - 1..], Separator::Space))
        }
        // In `  7` below `a 4`, the extra indentation is the space symbol.
        _ if is_indented && leads_names => (&line[..1], Separator::Space),
        _ => return,
    };
    cells[0].separator = separator;
    cells.insert(0, Cell::verbatim(name, Separator::LineStart));
}

/// Joins the words of a name into one cell if they are clearly separated from the value, as in
/// `New York: 3`.
fn join_names<'a>(line: &'a str, cells: &mut Vec<Cell<'a>>) {
    let [_, inner @ .., last_word, value] = &cells[..] else {
        return;
    };
    // Only a name that is alone on its line may end in a single letter, as in `Vitamin C: 3`.
    let is_alone = inner
        .iter()
        .all(|cell| cell.separator == Separator::Space && !cell.is_number)
        && (last_word.separator, value.separator) == (Separator::Space, Separator::KeyValue);
    let mut run_start = 0;
    for cell in mem::take(cells) {
        // A value ends its run of words, so each run is scanned only once.
        let is_value =
            cell.is_number && matches!(cell.separator, Separator::KeyValue | Separator::Wide);
        if let ref words @ [first, .., last] = cells[run_start..] {
            if is_value && is_name(words, is_alone) {
                let name = Cell::verbatim(span_of(line, first.text, last.text), first.separator);
                cells.splice(run_start.., [name]);
            }
        }
        if cell.separator != Separator::Space {
            run_start = cells.len();
        }
        cells.push(cell);
    }
}

/// Checks whether two or more `words` before a value form one name, as in
/// `New York: 3, Los Angeles: 2`. `is_alone` says that the line has only these words and the value.
fn is_name(words: &[Cell], is_alone: bool) -> bool {
    let first = words[0];
    let last = words[words.len() - 1];
    if first.quote.is_some() || last.quote.is_some() {
        return false;
    } else if is_alone {
        return first.is_word();
    }
    // In `Symbol: a Count: 5`, a value is followed by the next label.
    let is_value = first.separator == Separator::KeyValue
        && (!first.is_word() || has_value_heading_word(last.text));
    !is_value
        && last.is_word()
        && !words
            .iter()
            .any(|word| word.is_number || word.text == "and")
}
