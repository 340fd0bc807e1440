//! Tests that tell a table's data from the lines around it: titles, headers, captions and totals.
//!
//! A "pair" is a symbol's name with its value. A line such as `Figure 3` also looks like a pair, so
//! most tests compare a line with the table's other pairs. They are the methods of [`LineContext`].
//! Several may hold for one line, so `rules.rs` tries them in this order, and the first decides:
//!
//! - A line that was not read as a row is an error if it is a row with a mistake (`w two`), and is
//!   skipped if it is clearly a header. It is an error if it could be a row as it stands (`new line 7`),
//!   and is skipped if it is prose. Any other line is skipped with a notice.
//! - The first or last row is skipped if it states the number of rows, is a `Total` with no value, is a
//!   caption (`Figure 3`), or is a `Total` that equals the sum of the other values. It is an error if it
//!   equals that sum under another name. A total of something else (`Total bits: 12`) is skipped. A
//!   wrong total, and a line that is laid out unlike the rest, are errors. Any other row is data.

use super::cell::Cell;
use super::codes::spelled_character;
use super::headings::{
    has_value_heading_word, is_header, ValueKind, CAPTIONS, CHARACTER_NAMES, OTHERS, SYMBOLS,
    TOTALS,
};
use super::layout::{Pair, TableSearch};
use super::sheet::{Sheet, SheetRow};
use crate::tools::coding::code::MAX_CODE_LENGTH;
use crate::tools::coding::properties::KraftSum;
use crate::tools::read::numbers::locale::detect_comma_meaning;
use crate::tools::read::numbers::scale::ScaledWeights;
use crate::tools::read::tokens::has_digit;
use crate::tools::read::wrappers::is_horizontal_rule;

/// The most lines with a number, such as `Lab 5`, that may come above a header as its title. The
/// limit is small because such lines could also be data.
const MAX_TITLE_LINES: usize = 4;

/// How many names `is_usual_shape` looks at. A sample keeps the check cheap for a huge table.
const NAME_SAMPLE_SIZE: usize = 1000;

/// How to treat a line that is not a row of data.
#[derive(Clone, Copy, PartialEq)]
pub enum LineRole {
    /// A header or prose, which is skipped silently.
    Ignored,
    /// A title, a caption or a count, which has a number and so is skipped with a notice.
    Remark,
    /// A line that could equally be a row or a remark. This is an error.
    Ambiguous,
    /// A row that is labelled as the total and equals the sum of the weights.
    Total,
    /// A row that is labelled as the total but differs from the sum. This is an error.
    WrongTotal,
    /// A line that seems meant as data but cannot be read. This is an error.
    Malformed,
}

/// What a name looks like, from the most like a symbol to the most like a title.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
enum NameShape {
    /// `a`, `17`, `s1`
    Short,
    /// `apple`
    Word,
    /// `Paris`
    Capitalised,
}

/// Classifies the name in `cell`. Numbered names such as `s1` and `x_{10}` count as short.
fn name_shape(cell: &Cell) -> NameShape {
    let is_numbered =
        cell.text.ends_with(|c: char| c.is_numeric() || c == '}') && !cell.text.contains(' ');
    if is_numbered || !cell.is_word() {
        NameShape::Short
    } else if cell.text.starts_with(char::is_uppercase) {
        NameShape::Capitalised
    } else {
        NameShape::Word
    }
}

/// Checks whether `shape` or a more symbol-like one fits at least half of the names in `pairs`. One
/// name is not enough, unless it is the only one.
fn is_usual_shape(shape: NameShape, pairs: &[Pair]) -> bool {
    let sample = &pairs[..pairs.len().min(NAME_SAMPLE_SIZE)];
    let count = sample
        .iter()
        .filter(|(name, _)| name_shape(name) <= shape)
        .count();
    (count >= 2 && 2 * count >= sample.len()) || count == pairs.len()
}

/// What most names of a table look like.
#[derive(Clone, Copy)]
pub struct UsualName {
    shape: NameShape,
    /// Whether every name is quoted, as in JSON. Quotes then do not mark a name as a symbol.
    is_quoted: bool,
}

impl UsualName {
    /// Determines the usual shape of the names in `pairs`. `is_from_records` says that they come from
    /// records such as `{"symbol": "a", "count": 4}`.
    pub fn of(pairs: &[Pair], is_from_records: bool) -> Self {
        let look = [NameShape::Short, NameShape::Word]
            .into_iter()
            .find(|&look| is_usual_shape(look, pairs));
        Self {
            shape: look.unwrap_or(NameShape::Capitalised),
            is_quoted: !is_from_records && pairs.iter().all(|(name, _)| name.quote.is_some()),
        }
    }

    /// Checks whether the names are mostly like `a`, `17` or `s1`, and not words.
    pub fn is_short(self) -> bool {
        self.shape == NameShape::Short
    }

    /// Checks whether `name` could be something other than a symbol. A name that is quoted when
    /// others are not, like `"Total"` beside `a`, is always a symbol.
    fn may_be_non_symbol(self, name: &Cell) -> bool {
        name.quote.is_none() || self.is_quoted
    }

    /// Checks whether `name` looks unlike the other symbols, as `Page` does among `a` and `b`, or
    /// `Table` among `Paris` and `Rome`. Character names such as `space` are never odd.
    pub fn is_odd(self, name: &Cell) -> bool {
        let is_caption =
            || name_shape(name) == NameShape::Capitalised && CAPTIONS.matches_word_in(name.text);
        let is_character = || {
            (CHARACTER_NAMES.matches_word_in(name.text) && !name.text.contains(' '))
                || spelled_character(name.text.as_bytes()).is_some()
        };
        let is_more_like_title = || name_shape(name) > self.shape || is_caption();
        self.may_be_non_symbol(name) && name.is_word() && is_more_like_title() && !is_character()
    }

    /// Checks whether `name` is odd, and nothing shows that it is a symbol all the same. `Other` is
    /// taken for a symbol, and so are up to four capitals, such as `NUL`, except for `ALL`.
    pub fn is_stray(self, name: &Cell) -> bool {
        let is_abbreviation = name.text.len() < 5
            && name.text.bytes().all(|byte| byte.is_ascii_uppercase())
            && name.text != "ALL";
        self.is_odd(name) && !is_abbreviation && !OTHERS.matches_word_in(name.text)
    }
}

/// Returns the index of the header row, or 0 if there is none. The lines above a header are its
/// title even if they look like data, as in `Table 2\nSymbol Count\na 4\nb 2`.
pub fn find_header_row(sheet: &Sheet) -> usize {
    let is_title = |row: &SheetRow| {
        // In Chinese, Japanese and Korean, a word such as 表 (table) can be a single character.
        let first = row.filled_cells()[0];
        first.is_word()
            || first.text.starts_with(|c| c >= '\u{2e80}')
            || row.cells.len() == 1
            || !row.has_number()
    };
    // The factor 2 leaves room for the header, and for title lines without a number.
    let titles = sheet
        .rows()
        .take_while(is_title)
        .take(2 * MAX_TITLE_LINES)
        .count();
    let mut candidates = 0..titles.min(sheet.row_count().saturating_sub(1));
    candidates
        .find(|&index| is_header_row(sheet, index))
        .unwrap_or(0)
}

/// Checks whether the row at `index` is a header above a row with a number.
fn is_header_row(sheet: &Sheet, index: usize) -> bool {
    let row = sheet.row(index);
    let below = sheet.row(index + 1);
    // Among words, a line such as `pear many` may be a malformed row, so a known word is required.
    let is_clear = row
        .cells
        .iter()
        .any(|cell| has_value_heading_word(cell.text))
        || !below.filled_cells()[0].is_word();
    // One title line with a number is always allowed. More must be outnumbered by the rows below.
    let above = sheet.rows_in(0..index).filter(SheetRow::has_number).count();
    let has_room = above <= MAX_TITLE_LINES.min(sheet.row_count() - index - 2).max(1);
    let is_above_numbers = !row.has_number() && below.has_number();
    is_above_numbers && is_header(&row.filled_cells()) && is_clear && has_room
}

/// An end of a table.
#[derive(Clone, Copy, PartialEq)]
pub enum TableEnd {
    Top,
    Bottom,
}

/// A line to classify, with the facts about its table that the heuristics need.
#[derive(Clone, Copy)]
pub struct LineContext<'a, 's> {
    /// The sheet that contains the line, and what is wanted from it.
    pub search: TableSearch<'s>,
    /// What the table's names look like.
    pub usual_name: UsualName,
    /// The index of the line among the sheet's rows.
    pub index: usize,
    /// The end of the table that the line is at or beyond, or `None` if it is between rows.
    pub end: Option<TableEnd>,
    /// The indices of the first and last rows that the layout used.
    pub body: (usize, usize),
    /// Whether too many lines have already been skipped for a table of this size.
    pub has_too_many_skipped: bool,
    /// The pairs being classified. This is empty if the layout did not use the line.
    pub pairs: &'a [Pair<'s>],
    /// Whether `pairs` has all of the line's pairs, and not just the outermost one.
    pub is_whole_line: bool,
    /// The table's other pairs.
    pub other_pairs: &'a [Pair<'s>],
}

impl<'s> LineContext<'_, 's> {
    /// Returns the line with its cells.
    pub fn row(&self) -> SheetRow<'s> {
        self.search.sheet.row(self.index)
    }

    fn is_at_top(&self) -> bool {
        self.end == Some(TableEnd::Top)
    }

    /// Checks whether the line is directly above or below the table. A blank line sets it apart,
    /// unless the table's own rows have blank lines between them and the line is about as long.
    fn is_adjacent(&self) -> bool {
        let (first, last) = self.body;
        let sheet = self.search.sheet;
        let is_spaced = first < last
            && sheet.has_blank_line_below(first)
            && self.row().cells.len()
                <= sheet
                    .row(last)
                    .cells
                    .len()
                    .min(sheet.row(first).cells.len())
                    + 1;
        let touches_next = |index| is_spaced || !sheet.has_blank_line_below(index);
        (self.index + 1 == first && touches_next(self.index))
            || (self.index == last + 1 && touches_next(last))
    }

    /// Checks whether the line is above the table, has no number, and either reads as a header
    /// (`Symbol Count`) or is underlined by a rule such as `|---|---|`.
    ///
    /// Among symbols that are words, `the five` may be a damaged row, so there a header needs a
    /// known word, or a last word that is not in lower case.
    fn is_header(&self) -> bool {
        let is_ruled = self
            .search
            .sheet
            .line_below(self.index)
            .is_some_and(is_horizontal_rule);
        let cells = self.row().filled_cells();
        let is_distinct = self.usual_name.is_short()
            || self.has_known_word()
            || !cells[cells.len() - 1].text.starts_with(char::is_lowercase)
            || self.usual_name.is_odd(cells[0]);
        self.is_at_top()
            && !self.row().has_number()
            && (is_ruled || (is_distinct && is_header(&cells)))
    }

    /// Checks whether the line has a word that is typical of headers, captions or totals, such as
    /// `Frequency`, `Figure` or `Sum`.
    fn has_known_word(&self) -> bool {
        let lists = [SYMBOLS, CAPTIONS, TOTALS];
        self.row().has_word(|text| {
            has_value_heading_word(text) || lists.iter().any(|list| list.matches_word_in(text))
        })
    }

    /// Checks whether the line looks like a row with a malformed value, such as `c five` next to
    /// `a 1` and `b 2`.
    pub fn is_malformed_row(&self) -> bool {
        let cells = self.row().filled_cells();
        let first = cells[0];
        let words = cells.iter().filter(|cell| cell.is_word()).count();
        let is_like_a_row = match self.usual_name.shape {
            NameShape::Short => {
                name_shape(first) == NameShape::Short && words < 2 + usize::from(first.is_word())
            }
            _ => cells.len() > 1 && self.row().line.contains(char::is_numeric),
        };
        let is_near = self.is_adjacent() || (first.is_single_char() && self.usual_name.is_short());
        let is_title_or_header = || first.is_number || self.is_header() || self.has_known_word();
        // Records such as `{"symbol": "a", "count": 4}` all begin with the same key.
        let is_record = first.text == self.search.sheet.row(self.body.0).cells[0].text
            && self.row().line.contains('{');
        is_near
            && (is_record
                || (is_like_a_row
                    && !is_title_or_header()
                    && self.index >= find_header_row(self.search.sheet)))
    }

    /// Checks whether a line that touches the table could be one of its rows, with a damaged value
    /// (`the five`), with none (`the`), or with a name of several words (`new line 7`).
    pub fn may_be_row(&self) -> bool {
        let (row, top) = (self.row(), self.search.sheet.row(self.body.0));
        let (cells, top_cells) = (row.filled_cells(), top.filled_cells());
        let (name, value) = self.other_pairs[0];
        let (last, before) = (cells[cells.len() - 1], &cells[..cells.len() - 1]);
        let is_name_and_number =
            last.is_number && before.iter().all(|cell| !cell.is_number) && !self.has_known_word();
        // A title such as `Results` or `dtype: int64` has only words that are unlike the symbols.
        let is_usual = |cell: &&Cell| {
            !self.usual_name.is_odd(cell)
                && (has_digit(name.text) || cell.is_number || !has_digit(cell.text))
        };
        let extra_cells = usize::from(cells.iter().all(is_usual) && has_digit(row.line));
        let is_like_row = cells.len() <= top_cells.len() + extra_cells
            && cells.iter().any(|cell| !cell.is_number && is_usual(cell))
            && (has_digit(row.line) || !self.has_known_word());

        let is_count = self.is_at_top() && cells[0].text.parse() == Ok(self.other_pairs.len());
        let is_title = self.index < find_header_row(self.search.sheet)
            || row.line.trim_end().ends_with(['{', '[', '(']);
        // `Week 7` or a sentence is not a row of `a: 4`, or of a table that runs across the page.
        let is_text = (cells[0].text.starts_with(char::is_uppercase)
            && self.usual_name.is_odd(cells[0]))
            || (cells.len() > 2 && !has_digit(row.line));
        let has_same_form = self.search.sheet.are_on_one_line(name, value)
            && last.is_joined_like(top_cells[top_cells.len() - 1]);
        let is_excluded = is_count || is_title || (is_text && !has_same_form);
        self.is_adjacent() && !is_excluded && (is_name_and_number || is_like_row)
    }

    /// Checks whether the line has more numbers than the table has rows, so that what was taken for
    /// the table may be only its title or its end. Beside letters, the 3 of `Week 3` does not count.
    pub fn has_more_numbers_than_table(&self) -> bool {
        let is_value =
            |two: &&[Cell]| two[1].is_number && !(two[0].is_word() && self.usual_name.is_short());
        self.row().cells.windows(2).filter(is_value).count() > self.other_pairs.len()
    }

    /// Checks whether the line is a header just above the first row. A header with a digit must
    /// also name the values, as `Letter Count2024` does.
    pub fn is_clear_header(&self) -> bool {
        let is_clear = !self.row().line.contains(char::is_numeric)
            || self.row().has_word(has_value_heading_word);
        self.index + 1 == self.body.0 && self.is_header() && is_clear
    }

    /// Checks whether the line has no digit and is clearly not data. It may have a known word
    /// (`Frequencies`), be a sentence (`Taken from the book`), begin with a word when the symbols
    /// are letters (`Results`), or open a bracket (`data = {`).
    pub fn is_prose(&self) -> bool {
        let row = self.row();
        let top = self.search.sheet.row(self.body.0);
        let is_sentence = row.filled_cells().len() > 2
            && !(self.is_adjacent() && row.cells.len() == top.cells.len());
        let is_title = self.usual_name.is_short() && row.filled_cells()[0].is_word();
        let is_prose =
            self.has_known_word() || is_sentence || is_title || row.line.contains(['{', '[']);
        is_prose && !row.line.contains(char::is_numeric)
    }

    /// Returns the line's first pair and the nearest other pair, for comparison. Returns `None`
    /// unless the whole line is being classified and there are at least two other pairs.
    fn pair_and_neighbour(&self) -> Option<(Pair<'s>, Pair<'s>)> {
        let [first, .., last] = *self.other_pairs else {
            return None;
        };
        let nearest = if self.is_at_top() { first } else { last };
        self.is_whole_line.then_some((self.pairs[0], nearest))
    }

    /// Checks whether every name on the line looks unlike the table's names, as in `Page 3` below
    /// `a 4\nb 2`.
    pub fn is_odd(&self) -> bool {
        self.pair_and_neighbour().is_some()
            && self
                .pairs
                .iter()
                .all(|(name, _)| self.usual_name.is_odd(name))
    }

    /// Checks whether the line is one pair at the top that contains the number of other pairs, like
    /// `n = 2` above two rows.
    fn contains_row_count(&self) -> bool {
        let counts = |cell: &Cell| cell.text.parse() == Ok(self.other_pairs.len());
        self.is_at_top() && matches!(self.pairs, [(a, b)] if counts(a) || counts(b))
    }

    /// Checks whether the line states the number of rows, like `(3 rows)`, or like `n = 3` above
    /// three rows that are punctuated differently, such as `a 45`.
    pub fn states_row_count(&self) -> bool {
        let Some(((name, value), (next_name, next_value))) = self.pair_and_neighbour() else {
            return false;
        };
        let is_set_apart = value.is_bound_to_previous() != next_value.is_bound_to_previous();
        let is_no_code = || self.search.wants_weights() || self.cannot_be_codeword();
        let is_number_then_word = name.is_number && value.is_word() && !next_name.is_number;
        is_number_then_word || (self.contains_row_count() && is_set_apart && is_no_code())
    }

    /// Checks whether the line's value cannot be a codeword: it is not binary, or the codeword
    /// lengths including it violate Kraft's inequality, as `10` does beside `0` and `1`.
    fn cannot_be_codeword(&self) -> bool {
        let length = |(_, code): &Pair| code.value().len().min(2 * MAX_CODE_LENGTH);
        let lengths: Vec<_> = self
            .pairs
            .iter()
            .chain(self.other_pairs)
            .map(length)
            .collect();
        !self.pairs[0].1.is_bits() || KraftSum::classify(&lengths) == KraftSum::Overfull
    }

    /// Checks whether, in a table of codes, the line both looks unlike the rows and cannot be
    /// another codeword, like `Page 10` below `u 0\nv 1`.
    pub fn is_caption_of_code(&self) -> bool {
        let is_numbered = self
            .pair_and_neighbour()
            .is_some_and(|((name, _), (next_name, _))| {
                self.is_at_top()
                    && name.is_number
                    && (self.contains_row_count() || !next_name.is_number)
            });
        self.search.value_kind == ValueKind::Codes
            && (self.is_odd() || is_numbered)
            && self.cannot_be_codeword()
    }

    /// Checks whether, in a table of weights, the line is a caption such as `Figure 3`. An odd name
    /// is not enough, so the line must differ from the rows in a second way too.
    pub fn is_caption(&self) -> bool {
        let Some(((name, value), (_, next_value))) = self.pair_and_neighbour() else {
            return false;
        };
        let sheet = self.search.sheet;

        // `Page: 3` or `Page 3 of 5` beside `a 4`.
        let has_other_form = self.pairs.len() > 1
            || !value.is_number
            || value.is_bound_to_previous() != next_value.is_bound_to_previous();
        // `Figure 3`, or `Symbols 26` at the top of a table that this program cannot have printed.
        let has_caption_word = CAPTIONS.matches_word_in(name.text)
            || (self.is_at_top() && !sheet.is_own_format && SYMBOLS.matches_word_in(name.text));
        let has_second_sign = has_other_form || self.is_set_apart() || has_caption_word;
        let is_total = !self.is_at_top() && self.is_labelled_total();
        self.search.wants_weights() && self.is_odd() && !is_total && has_second_sign
    }

    /// Checks whether a blank line separates the line from rows that have none between them.
    fn is_set_apart(&self) -> bool {
        let sheet = self.search.sheet;
        let above = if self.is_at_top() {
            self.index
        } else {
            self.index - 1
        };
        sheet.has_blank_line_below(above)
            && !sheet.has_blank_line_below(sheet.row_index_of(self.other_pairs[0].0))
    }

    /// Checks whether the line is one word and its number, and is laid out unlike the rows, as
    /// `Seite 9` is below `| Paris | 4 |`.
    pub fn is_laid_out_differently(&self) -> bool {
        let (Some(((name, value), (_, next_value))), 1) =
            (self.pair_and_neighbour(), self.pairs.len())
        else {
            return false;
        };
        self.search.wants_weights()
            && name.is_word()
            && name.quote.is_none()
            && !self.is_labelled_total()
            && (self.is_set_apart() || !value.is_joined_like(next_value))
    }

    /// Checks whether the line is one pair with a name such as `Total` or `Sum`. A lower-case
    /// `total` at the top is an ordinary word, and `σ`, unlike `Σ`, is an ordinary symbol.
    pub fn is_labelled_total(&self) -> bool {
        let [(name, _)] = self.pairs else {
            return false;
        };
        let is_placed =
            self.end == Some(TableEnd::Bottom) || name.text.starts_with(char::is_uppercase);
        is_placed
            && self.usual_name.may_be_non_symbol(name)
            && name.text != "σ"
            && TOTALS.matches_word_in(name.text)
    }

    /// Checks whether the line's name is capitalised or unlike the others. `Total` always stands
    /// out, whereas `total` does among letters but not among other words.
    pub fn stands_out(&self) -> bool {
        let (name, _) = self.pairs[0];
        name.text.starts_with(char::is_uppercase) || self.usual_name.is_odd(name)
    }

    /// Checks whether the line is labelled as a total, or is the last row and has a blank name, or a
    /// stray one that may mean "total" in some language.
    pub fn may_be_total(&self) -> bool {
        let is_last = self.end == Some(TableEnd::Bottom) && self.other_pairs.len() > 1;
        let (name, _) = self.pairs[0];
        let is_blank = name.text.trim().is_empty() && name.quote.is_none();
        self.is_labelled_total() || (is_last && (is_blank || self.usual_name.is_stray(name)))
    }

    /// Checks whether the line is a total with nothing in the value column, like `Total,,11` under
    /// `Sign,Count,Bits`.
    pub fn is_empty_total(&self) -> bool {
        self.is_labelled_total() && !self.pairs[0].1.is_filled()
    }

    /// Checks whether the line may total something other than the weights, as `Total bits: 12`
    /// does.
    pub fn totals_something_else(&self) -> bool {
        let name = self.pairs[0].0.text;
        self.is_labelled_total()
            && name.contains(' ')
            && !name.eq_ignore_ascii_case("grand total")
            && self.search.wants_weights()
    }

    /// Checks whether the last row is clearly labelled as the total but differs from the sum, like
    /// `Total 12` below `u 7\nv 4`.
    pub fn is_wrong_total(&self) -> bool {
        self.end == Some(TableEnd::Bottom)
            && self.is_labelled_total()
            && self.stands_out()
            && self.adds_up() == Some(false)
    }

    /// Checks whether the line's value is the sum of the other weights. Shares may be off by
    /// rounding. Returns `None` unless all the values are valid weights.
    pub fn adds_up(&self) -> Option<bool> {
        let document = self.search.document;
        let (_, stated) = self.pairs[0];
        self.other_weights()?
            .add_up_to(document, stated.value())
            .ok()
    }

    /// Parses the values of the other pairs. Returns `None` unless they are valid weights.
    pub fn other_weights(&self) -> Option<ScaledWeights> {
        let document = self.search.document;
        if !self.search.wants_weights() {
            return None;
        }
        let values = self
            .other_pairs
            .iter()
            .chain(self.pairs)
            .map(|(_, cell)| cell.value());
        let comma = detect_comma_meaning(document, values.clone()).ok()?;
        ScaledWeights::parse_all(document, comma, values.take(self.other_pairs.len())).ok()
    }
}
