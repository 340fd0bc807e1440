//! Recognises punctuation that is a symbol of the table, as `+` and `*` are in `+ (4), * (2)`.
//!
//! The tokenizer splits a line into words and marks. A mark is punctuation, which later steps drop
//! as a bullet or a separator. Only a token of kind [`TokenKind::Word`] can name a symbol, so the
//! functions here change the kind of an operator to that wherever the operator must be a symbol.

use super::cell::{Cell, Separator};
use super::pairs::parse_pairs;
use super::sheet::SheetRow;
use crate::tools::read::tokens::{Punctuation, Token, TokenKind};

/// The operators that the tokenizer reports as marks. Others, such as `/` and `>`, are words.
const OPERATORS: [&str; 8] = ["+", "*", "-", "#", "=", ":", "|", "&"];

/// Turns each operator that is an item of a comma-separated list into a word, as in `(+, 4)` or
/// `Symbols: *, a, -`. An operator in that position cannot be a bullet or a separator.
pub fn unmark_listed_operators(tokens: &mut [Token]) {
    for index in 0..tokens.len() {
        if is_operator(&tokens[index]) && is_list_item(tokens, index) {
            tokens[index].kind = TokenKind::Word;
        }
    }
}

/// Checks whether the text of `token` is one of the [`OPERATORS`], whatever kind it has now.
pub fn is_operator(token: &Token) -> bool {
    OPERATORS.contains(&token.text)
}

/// Checks whether the token at `index` is an item of a list of symbols, like `*` in `*, a` or `-`
/// in `a, b and -`.
fn is_list_item(tokens: &[Token], index: usize) -> bool {
    let next = tokens.get(index + 1);
    // An item that is not the last is followed by `and`, or directly by a comma.
    let continues_list = |next: &Token| {
        next.text == "and" || (next.is(Punctuation::Comma) && next.space_before == 0)
    };
    if next.is_some_and(continues_list) {
        return match tokens[..index].last() {
            Some(previous) => {
                // This is the `*` of `the symbols *, a`, but not the `+` of `a+, b` or `4 +, b`.
                let is_detached_from_text = tokens[index].space_before > 0 && !is_value(previous);
                starts_item(previous) || is_detached_from_text
            }
            None => true,
        };
    }
    // Otherwise the operator can only be the last item, so an item and a separator must precede it.
    let [.., item, separator] = &tokens[..index] else {
        return false;
    };
    // No further symbol may follow. In `a, b, & c` the `&` means "and".
    let ends_list = match next {
        Some(next) if next.is_mark() => next.is(Punctuation::Close),
        // A word of several characters is the rest of the sentence and not another symbol, like
        // `occur` in `a, b and - occur 4, 2, 1 times`.
        Some(next) => as_cell(next).is_word(),
        None => true,
    };
    let follows_separator = separator.is(Punctuation::Comma) || separator.text == "and";
    // The previous item must be a symbol, not a value. In `a: 4, # rare` the `#` starts a comment.
    let item_may_be_symbol = !is_value(item) && !item.is(Punctuation::Close);
    follows_separator && item_may_be_symbol && ends_list
}

/// Wraps `token` in a cell, only to classify its text. The separator plays no part in that.
fn as_cell<'a>(token: &Token<'a>) -> Cell<'a> {
    Cell::without_markup(token.text, Separator::LineStart)
}

/// Checks whether `token` is a number, once any markup is removed.
pub fn is_value(token: &Token) -> bool {
    as_cell(token).is_number
}

/// Whether an item of a list may follow `token`, as it may follow `,`, `{` or a label's `:`.
fn starts_item(token: &Token) -> bool {
    use Punctuation::{Comma, KeyValue, Open, Semicolon};
    matches!(
        token.kind,
        TokenKind::Mark(Comma | Semicolon | Open | KeyValue)
    ) || token.text == "and"
}

/// Returns a copy of `tokens` in which each operator that may be the symbol of a pair is a word,
/// as in `+ 4, a 2` or `a (4), - (2)`, or `None` if there is no such operator. An operator that
/// is repeated on the line is left alone, since it is more likely a separator.
pub fn with_paired_operators<'a>(tokens: &[Token<'a>]) -> Option<Vec<Token<'a>>> {
    let mut changed = None;
    for operator in OPERATORS {
        let mut indices = (0..tokens.len()).filter(|&index| tokens[index].text == operator);
        if let (Some(index), None) = (indices.next(), indices.next()) {
            if may_begin_pair(tokens, index) {
                changed.get_or_insert_with(|| tokens.to_vec())[index].kind = TokenKind::Word;
            }
        }
    }
    changed
}

/// Checks whether the token at `index` is followed by a number, and stands where a new pair can
/// begin: at the start of the line or of an item, or after the number or bracket that ends the
/// previous pair. The `-` of `a - 4` does not qualify, because that number belongs to `a`.
fn may_begin_pair(tokens: &[Token], index: usize) -> bool {
    let has_value = match &tokens[index + 1..] {
        [open, value, ..] if open.is(Punctuation::Open) => is_value(value),
        [value, ..] => is_value(value),
        [] => false,
    };
    match tokens[..index].last() {
        Some(token) => {
            has_value && (starts_item(token) || token.is(Punctuation::Close) || is_value(token))
        }
        None => has_value,
    }
}

/// Checks whether `row` is a list of two or more pairs, which confirms that its operators are
/// symbols. No name may be a number, and either every value is attached to its name, as in `a (4)`,
/// or none is.
///
/// Spaces alone may separate the pairs only if the row is the whole table: among other rows,
/// `# 1 a 4` is a numbered row and `a 4 = 0.5` gives `a` two values, so neither `#` nor `=` is
/// a symbol.
pub fn is_list_of_pairs(row: SheetRow, is_only_row: bool) -> bool {
    let Some(pairs) = parse_pairs(row) else {
        return false;
    };
    let [[first_name, first_value], rest @ ..] = &pairs.cells[..] else {
        return false;
    };
    let is_alike = |[name, value]: &[&Cell; 2]| {
        // Separators are ordered by strength, so this accepts a comma or any stronger break.
        let is_separated = is_only_row || name.separator >= Separator::Comma;
        !name.is_number
            && value.is_bound_to_previous() == first_value.is_bound_to_previous()
            && is_separated
    };
    !first_name.is_number && !rest.is_empty() && rest.iter().all(is_alike)
}
