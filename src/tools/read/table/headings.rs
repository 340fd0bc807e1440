//! Known words. They choose among columns, and help to tell a header, a label, a title or a total
//! from a row. So a table may fit in a language that is known here, and be refused in another.

use super::cell::Cell;

/// Words in lower case, split by spaces.
#[derive(Clone, Copy)]
pub struct WordList(&'static str);

impl WordList {
    /// Whether one of the words stands in `text`, in any case and perhaps in the plural.
    pub fn found_in(self, text: &str) -> bool {
        let is_listed = |word: &str| self.0.split(' ').any(|listed| listed == word);
        let text = String::from_iter(text.chars().take(100)).to_lowercase();
        let mut words = text.split(|c: char| !c.is_alphabetic());
        words.any(|word| is_listed(word) || word.strip_suffix('s').is_some_and(is_listed))
    }
}

/// The words that head weights.
pub const WEIGHTS: WordList = WordList(
    "weight wt count freq frequency frequencies prob probability probabilities occurrence percent \
     percentage share anzahl gewicht häufigkeit wahrscheinlichkeit fréquence frecuencia",
);

/// The words that head codewords.
pub const CODES: WordList =
    WordList("code codeword codewort encoding bitstring binary código huffman");

/// The words that head symbols.
pub const SYMBOLS: WordList = WordList(
    "symbol sym letter char character alphabet word name item key token outcome buchstabe zeichen \
     lettre letra",
);

/// The words that make a column something other than what its other words say.
const QUALIFIERS: WordList = WordList("cumulative cum ascii unicode fixed length len rank");

/// The words that begin a numbered title or caption.
pub const CAPTIONS: WordList =
    WordList("table figure exercise problem example question lab homework assignment tabelle");

/// The words that label a sum.
pub const TOTALS: WordList = WordList("total sum summe gesamt σ");

/// The words for all the symbols that are not listed, which are no total.
pub const OTHERS: WordList = WordList("other rest");

/// The words that label the bits of a message.
pub const MESSAGES: WordList =
    WordList("bit bitstring bitstream encoded message output compressed");

/// What books call a character that is hard to print.
pub const CHARACTER_NAMES: WordList =
    WordList("space spc sp blank newline nl lf cr tab eof eol end comma period esc escape");

/// What a table gives for each symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ValueKind {
    /// Numbers.
    Weights,
    /// Bits.
    Codes,
}

impl ValueKind {
    /// What messages call one of them.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Weights => "weight",
            Self::Codes => "code",
        }
    }

    /// What messages say that one should be.
    pub fn example(self) -> &'static str {
        match self {
            Self::Weights => "a weight such as 15, 0.35, 35% or 1/8",
            Self::Codes => "a code of 0s and 1s",
        }
    }

    /// How surely `heading` stands over such values: 2 or 1, or below 0 if it does not.
    pub fn score(self, heading: &str) -> i8 {
        let (own, other) = match self {
            Self::Weights => (WEIGHTS, CODES),
            Self::Codes => (CODES, WEIGHTS),
        };
        let is_vague = is_weight_variable(heading) || WordList("value").found_in(heading);
        let is_variable_length = self != Self::Weights && WordList("variable").found_in(heading);
        match self {
            _ if QUALIFIERS.found_in(heading) && !is_variable_length => -1,
            _ if own.found_in(heading) => 2,
            _ if other.found_in(heading) => -1,
            Self::Weights => is_vague.into(),
            Self::Codes => -i8::from(is_vague),
        }
    }
}

/// Whether `text` holds a word that heads weights or codes.
pub fn names_values(text: &str) -> bool {
    WEIGHTS.found_in(text) || CODES.found_in(text)
}

/// Whether `text` is what formulas call a probability, frequency or weight: `p`, `p(x)`, `f_i`.
pub fn is_weight_variable(text: &str) -> bool {
    is_variable(text, ['p', 'f', 'w'])
}

/// Whether `text` is what formulas call a symbol: `x`, `s_k`.
pub fn is_symbol_variable(text: &str) -> bool {
    is_variable(text, ['x', 's'])
}

fn is_variable<const N: usize>(text: &str, letters: [char; N]) -> bool {
    let subscript = text.strip_prefix(|c: char| letters.contains(&c.to_ascii_lowercase()));
    subscript.is_some_and(|rest| ["", "i", "k"].contains(&rest) || rest.starts_with(['(', '_']))
}

/// Whether `cells`, which have no numbers, read as a header and not as a row with a broken value.
pub fn is_header(cells: &[&Cell]) -> bool {
    let [first, .., last] = cells else {
        return false;
    };
    let is_known =
        |cell: &&Cell| cell.is_word() && (names_values(cell.text) || SYMBOLS.found_in(cell.text));
    let is_formula = |cell: &&Cell| {
        is_weight_variable(cell.text) && (cell.is_word() || is_symbol_variable(first.text))
    };
    let letters = last.text.matches(char::is_alphabetic).count();
    let ends_in_word = letters > 2 || !last.text.is_ascii() || last.text.contains('%');
    let has_digit = cells
        .iter()
        .any(|cell| cell.text.contains(char::is_numeric));
    cells.iter().any(is_known)
        || cells[1..].iter().any(is_formula)
        || (first.is_word() && ends_in_word && !has_digit)
}
