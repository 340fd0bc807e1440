//! The one place where a line is found to be a row, a title, a header or a total.

use std::iter::zip;

use super::cell::Cell;
use super::headings::{
    is_header, names_values, ValueKind, CAPTIONS, CHARACTER_NAMES, OTHERS, SYMBOLS, TOTALS,
};
use super::layout::{Pair, TableSearch};
use super::sheet::{Sheet, SheetRow};
use crate::tools::coding::code::MAX_CODE_LENGTH;
use crate::tools::coding::properties::KraftSum;
use crate::tools::read::numbers::locale::NumberLocale;
use crate::tools::read::numbers::scale::ScaledWeights;
use crate::tools::read::wrappers::is_rule;

/// How many lines with a number may stand above a header, as its title.
const TITLE_LINES: usize = 4;

/// What a line is to the table, if it is no row.
#[derive(Clone, Copy, PartialEq)]
pub enum LineRole {
    /// It is passed over.
    Remark,
    /// It is passed over with a warning.
    Doubtful,
    /// It is the sum of the rows, and says so.
    Total,
    /// It is that sum, and is passed over with a warning.
    LikelyTotal,
    /// An error: it says that it is their sum, and is not.
    WrongTotal,
    /// An error: it seems meant as a row, and cannot be read as one.
    Broken,
}

/// What a name looks like, from the most like a symbol to the most like a title.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum NameShape {
    /// `a`, `17`, `s1`, `space`
    Short,
    /// `apple`
    Word,
    /// `Paris`
    Name,
}

fn look(cell: &Cell) -> NameShape {
    let is_numbered =
        cell.text.ends_with(|c: char| c.is_numeric() || c == '}') && !cell.text.contains(' ');
    if is_numbered || !cell.is_word() {
        NameShape::Short
    } else if cell.text.starts_with(char::is_uppercase) {
        NameShape::Name
    } else {
        NameShape::Word
    }
}

/// Whether at least half the names of `pairs` look so, or still more like symbols.
fn is_usual(usual: NameShape, pairs: &[Pair]) -> bool {
    let sample = &pairs[..pairs.len().min(1000)];
    let count = sample
        .iter()
        .filter(|(name, _)| look(name) <= usual)
        .count();
    (count >= 2 && 2 * count >= sample.len()) || count == pairs.len()
}

/// What most names of a table look like.
#[derive(Clone, Copy)]
pub struct UsualName {
    look: NameShape,
    /// Whether they are all in quotes, which then set none apart.
    is_quoted: bool,
}

impl UsualName {
    /// That of `pairs`, in which each name may be labelled as a symbol.
    pub fn of(pairs: &[Pair], is_labelled: bool) -> Self {
        let look = [NameShape::Short, NameShape::Word]
            .into_iter()
            .find(|&look| is_usual(look, pairs));
        Self {
            look: look.unwrap_or(NameShape::Name),
            is_quoted: !is_labelled && pairs.iter().all(|(name, _)| name.quote.is_some()),
        }
    }

    /// Whether the names are letters, numbers or the like, and not words.
    pub fn is_short(self) -> bool {
        self.look == NameShape::Short
    }

    /// Whether `name` is not set apart by quotes as a symbol.
    fn is_plain(self, name: &Cell) -> bool {
        name.quote.is_none() || self.is_quoted
    }

    /// Whether `name` does not look like the other symbols.
    pub fn is_odd(self, name: &Cell) -> bool {
        let is_caption = || look(name) == NameShape::Name && CAPTIONS.found_in(name.text);
        let is_character = || CHARACTER_NAMES.found_in(name.text) && !name.text.contains(' ');
        self.is_plain(name)
            && name.is_word()
            && (look(name) > self.look || is_caption())
            && !is_character()
    }
}

/// The first row that a shape may take: what stands above a header is its title, even with a
/// number in it.
pub fn below_titles(sheet: &Sheet) -> usize {
    let is_title =
        |row: &SheetRow| row.filled()[0].is_word() || row.cells.len() == 1 || !row.has_number();
    let titles = sheet
        .rows()
        .take_while(is_title)
        .take(2 * TITLE_LINES)
        .count();
    let mut candidates = 0..titles.min(sheet.row_count().saturating_sub(1));
    candidates
        .find(|&index| heads_rows(sheet, index))
        .unwrap_or(0)
}

/// Whether the row at `index` is a header, with more rows below it than titles above.
fn heads_rows(sheet: &Sheet, index: usize) -> bool {
    let row = sheet.row(index);
    let below = sheet.row(index + 1);
    let is_clear =
        row.cells.iter().any(|cell| names_values(cell.text)) || !below.filled()[0].is_word();
    let above = sheet.rows_in(0..index).filter(SheetRow::has_number).count();
    let has_room = above <= TITLE_LINES.min(sheet.row_count() - index - 2).max(1);
    !row.has_number() && below.has_number() && is_header(&row.filled()) && is_clear && has_room
}

/// An end of a table.
#[derive(Clone, Copy, PartialEq)]
pub enum TableEnd {
    Top,
    Bottom,
}

/// A line, and all that a rule may ask about it.
#[derive(Clone, Copy)]
pub struct LineContext<'a, 's> {
    /// Where it stands.
    pub search: TableSearch<'s>,
    /// What the table's names look like.
    pub usual: UsualName,
    /// Its place among the sheet's rows.
    pub index: usize,
    /// The end that it stands at or beyond; none if it is among the rows.
    pub end: Option<TableEnd>,
    /// The first and the last row that the shape took.
    pub body: (usize, usize),
    /// Whether more lines stand around the table than in it.
    pub is_crowded: bool,
    /// The pairs that it gave.
    pub pairs: &'a [Pair<'s>],
    /// Whether those are all of the line, and not only its end.
    pub is_whole: bool,
    /// The table's other pairs.
    pub others: &'a [Pair<'s>],
}

impl<'s> LineContext<'_, 's> {
    /// Its cells.
    pub fn row(&self) -> SheetRow<'s> {
        self.search.sheet.row(self.index)
    }

    /// Whether it is next to the rows, with no blank line between.
    fn touches(&self) -> bool {
        let index = self.index;
        let (first, last) = self.body;
        let sheet = self.search.sheet;
        (index + 1 == first && !sheet.is_parted(index))
            || (index == last + 1 && !sheet.is_parted(last))
    }

    fn is_header(&self) -> bool {
        let is_ruled = self
            .search
            .sheet
            .line_below(self.index)
            .is_some_and(is_rule);
        self.end == Some(TableEnd::Top)
            && !self.row().has_number()
            && (is_ruled || is_header(&self.row().filled()))
    }

    fn has_known_word(&self) -> bool {
        let lists = [SYMBOLS, CAPTIONS, TOTALS];
        self.row()
            .has_word(|text| names_values(text) || lists.iter().any(|it| it.found_in(text)))
    }

    /// `c five` next to `a 1` and `b 2`.
    pub fn is_broken_row(&self) -> bool {
        let cells = self.row().filled();
        let first = cells[0];
        let words = cells.iter().filter(|cell| cell.is_word()).count();
        let is_like_a_row = match self.usual.look {
            NameShape::Short => {
                look(first) == NameShape::Short && words < 2 + usize::from(first.is_word())
            }
            _ => cells.len() > 1 && self.row().line.contains(char::is_numeric),
        };
        let is_near = self.touches() || (first.is_single() && self.usual.is_short());
        is_like_a_row && is_near && !(first.is_number || self.is_header() || self.has_known_word())
    }

    /// It has a word in the same column as the first row. Or it stands over the only row, is
    /// about as long, and so may be a list of its symbols.
    pub fn is_like_its_neighbour(&self) -> bool {
        let row = self.row();
        let top = self.search.sheet.row(self.body.0);
        let is_as_long =
            row.filled().len() > 2 && row.filled().len().abs_diff(top.filled().len()) < 2;
        let may_be_symbols =
            self.body.0 == self.body.1 && is_as_long && !row.has_word(names_values);
        let is_shared = |(own, other): (&Cell, &Cell)| own.is_word() && own.text == other.text;
        self.touches() && (may_be_symbols || zip(row.cells, top.cells).any(is_shared))
    }

    /// It heads the rows. If it holds a digit, it names their values too.
    pub fn is_clear_header(&self) -> bool {
        let is_clear =
            !self.row().line.contains(char::is_numeric) || self.row().has_word(names_values);
        self.index + 1 == self.body.0 && self.is_header() && is_clear
    }

    /// It holds no digit, and is a sentence, or words among letters, or opens a bracket.
    pub fn is_prose(&self) -> bool {
        let row = self.row();
        let top = self.search.sheet.row(self.body.0);
        let is_sentence =
            row.filled().len() > 2 && !(self.touches() && row.cells.len() == top.cells.len());
        let is_title = self.usual.is_short() && row.filled()[0].is_word();
        let is_prose =
            self.has_known_word() || is_sentence || is_title || row.line.contains(['{', '[']);
        is_prose && !row.line.contains(char::is_numeric)
    }

    /// Its first pair, and the nearest of the others, if it is a whole line beside several.
    fn beside(&self) -> Option<(Pair<'s>, Pair<'s>)> {
        let [first, .., last] = *self.others else {
            return None;
        };
        let nearest = if self.end == Some(TableEnd::Top) {
            first
        } else {
            last
        };
        self.is_whole.then_some((self.pairs[0], nearest))
    }

    /// Whether all its names are unlike the table's.
    pub fn is_odd(&self) -> bool {
        self.beside().is_some() && self.pairs.iter().all(|(name, _)| self.usual.is_odd(name))
    }

    /// It stands on top, and one of its two cells is the number of the others.
    fn is_count(&self) -> bool {
        let counts = |cell: &Cell| cell.text.parse() == Ok(self.others.len());
        self.end == Some(TableEnd::Top) && matches!(self.pairs, [(a, b)] if counts(a) || counts(b))
    }

    /// `(3 rows)`, or `n = 3` above `a 45`.
    pub fn counts_the_rows(&self) -> bool {
        let Some(((name, value), (next_name, next_value))) = self.beside() else {
            return false;
        };
        let is_set_apart = value.is_tied() != next_value.is_tied();
        let is_no_code = || self.search.values == ValueKind::Weights || self.is_no_codeword();
        (name.is_number && value.is_word() && !next_name.is_number)
            || (self.is_count() && is_set_apart && is_no_code())
    }

    fn is_no_codeword(&self) -> bool {
        let length = |(_, code): &Pair| code.value().len().min(2 * MAX_CODE_LENGTH);
        let lengths: Vec<_> = self.pairs.iter().chain(self.others).map(length).collect();
        !self.pairs[0].1.is_bits() || KraftSum::of(&lengths) == KraftSum::Overfull
    }

    /// In a table of codes, it is unlike the rows and cannot be one more.
    pub fn has_no_room_in_the_code(&self) -> bool {
        let is_numbered = self.beside().is_some_and(|((name, _), (next_name, _))| {
            self.end == Some(TableEnd::Top)
                && name.is_number
                && (self.is_count() || !next_name.is_number)
        });
        self.search.values == ValueKind::Codes
            && (self.is_odd() || is_numbered)
            && self.is_no_codeword()
    }

    /// In a table of weights, it is unlike the rows in its name and in one more way.
    pub fn is_caption(&self) -> bool {
        let Some(((name, value), (next_name, next_value))) = self.beside() else {
            return false;
        };
        let sheet = self.search.sheet;
        let is_top = self.end == Some(TableEnd::Top);
        let is_parted = |cell| sheet.is_parted(sheet.row_of(cell));
        let signs = [
            self.pairs.len() > 1 || !value.is_number || value.is_tied() != next_value.is_tied(),
            is_parted(if is_top { name } else { next_name }) && !is_parted(self.others[0].0),
            CAPTIONS.found_in(name.text)
                || (is_top && !sheet.is_printed && SYMBOLS.found_in(name.text)),
            name.quote.is_none() && name.text.contains(' ') && self.usual.is_short(),
        ];
        let is_total = !is_top && self.says_total();
        self.search.values == ValueKind::Weights
            && self.is_odd()
            && !is_total
            && signs.contains(&true)
    }

    /// It is one pair, named as a total is. In a table of words, `total` on top is one of them.
    pub fn says_total(&self) -> bool {
        let [(name, _)] = self.pairs else {
            return false;
        };
        let is_placed =
            self.end == Some(TableEnd::Bottom) || name.text.starts_with(char::is_uppercase);
        is_placed && self.usual.is_plain(name) && name.text != "σ" && TOTALS.found_in(name.text)
    }

    /// Its name is capitalised, or unlike the others.
    pub fn stands_out(&self) -> bool {
        let (name, _) = self.pairs[0];
        name.text.starts_with(char::is_uppercase) || self.usual.is_odd(name)
    }

    /// It is named as a total is, or it is the last row and has a capitalised word in any
    /// language. Short names in capitals, such as `ESC` and `NUL`, are symbols.
    pub fn may_be_total(&self) -> bool {
        if self.says_total() {
            return true;
        }
        let [(name, _)] = self.pairs else {
            return false;
        };
        let is_last = self.end == Some(TableEnd::Bottom) && self.others.len() > 1;
        let is_short_name =
            name.text.len() < 5 && name.text.bytes().all(|it| it.is_ascii_uppercase());
        let is_word = name
            .text
            .starts_with(|c: char| c.is_alphabetic() && !c.is_lowercase())
            && !OTHERS.found_in(name.text);
        is_last && self.usual.is_odd(name) && is_word && (!is_short_name || name.text == "ALL")
    }

    /// A `Total` under the codes, or under another column than that of the weights.
    pub fn is_empty_total(&self) -> bool {
        self.says_total() && !self.pairs[0].1.is_filled()
    }

    /// `Total bits` need not be the sum of the weights.
    pub fn is_other_total(&self) -> bool {
        let name = self.pairs[0].0.text;
        self.says_total()
            && name.contains(' ')
            && !name.eq_ignore_ascii_case("grand total")
            && self.search.values == ValueKind::Weights
    }

    /// It is the last row, and clearly says that it is the sum, but is not.
    pub fn is_wrong_total(&self) -> bool {
        self.end == Some(TableEnd::Bottom)
            && self.says_total()
            && self.stands_out()
            && self.adds_up() == Some(false)
    }

    /// Whether its value is the sum of the others; none unless they are all weights.
    pub fn adds_up(&self) -> Option<bool> {
        let document = self.search.document;
        let (_, stated) = self.pairs[0];
        self.other_weights()?
            .add_up_to(document, stated.value(), self.says_total())
            .ok()
    }

    /// The weights of the other pairs, if that is what they are.
    pub fn other_weights(&self) -> Option<ScaledWeights> {
        let document = self.search.document;
        if self.search.values != ValueKind::Weights {
            return None;
        }
        let values = self
            .others
            .iter()
            .chain(self.pairs)
            .map(|(_, it)| it.value());
        let spelling = NumberLocale::of(document, values.clone()).ok()?;
        ScaledWeights::of(document, spelling.comma, values.take(self.others.len())).ok()
    }
}
