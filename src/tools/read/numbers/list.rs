//! Reads a list of weights without symbol names, for `--input weights` and `--input counted`.
//!
//! The list may be pasted from a program or a document, so brackets, quotes, a leading label and
//! line numbers are accepted: `15 11 5`, `freq = [15, 11, 5]` and R's `[1] 15 11 5` all work.

use super::locale::detect_comma_meaning;
use super::number::{is_digits, is_number, CommaMeaning};
use super::scale::ScaledWeights;
use crate::tools::coding::weights::MAX_SYMBOLS;
use crate::tools::error::{Error, Result, Warning, WithWarnings};
use crate::tools::phrasing::quote;
use crate::tools::problem::alphabet::Alphabet;
use crate::tools::problem::Problem;
use crate::tools::read::document::Document;
use crate::tools::read::slices::span_of;
use crate::tools::read::table::headings::WEIGHTS;
use crate::tools::read::tokens::{has_digit, Punctuation, Token, TokenKind, Tokens};
use crate::tools::read::unwrap::strip_wrappers;
use crate::tools::read::wrappers::{inside_quotes, is_horizontal_rule};

/// Plain integers say little about the locale, so they are sampled only until the sample is this
/// large.
const PLAIN_SAMPLE_SIZE: usize = 100;

/// Other numbers are sampled until the sample is this large, which bounds the time spent on
/// detecting the locale.
const FULL_SAMPLE_SIZE: usize = 100_000;

/// What is expected of digits that a comma or a space may join or separate, and how to write that.
const ONE_OR_SEVERAL: &str = "clearly one number, or several";
const ONE_OR_SEVERAL_HINT: &str =
    "write 1000 or 0.35 for one number; put a comma and a space between two, with no leading zeros";

/// Reads a list of weights. The symbols are named A, B, C and so on.
pub fn read_weights(document: &Document) -> Result<WithWarnings<Problem>> {
    let document = &*strip_wrappers(document);
    let list = WeightList::read(document, /* is_counted */ false)?;
    if list.weights.count() == 0 {
        return Err(document.error_at_end("no weights", "numbers such as 15 11 5"));
    }
    list.finish()
}

/// Reads a count N followed by exactly N weights.
pub fn read_counted(document: &Document) -> Result<WithWarnings<Problem>> {
    let document = &*strip_wrappers(document);
    let list = WeightList::read(document, /* is_counted */ true)?;
    let Some((text, count)) = list.count else {
        return Err(document.error_at_end("nothing", expected_count()));
    };
    if list.weights.count() != count {
        let expected = format!(
            "{}, the number of weights that follow it",
            list.weights.count()
        );
        return Err(document
            .location_of(text)
            .error(format!("the count {count}"), expected));
    }
    list.finish()
}

/// Describes a valid count, for the "expected" part of an error.
fn expected_count() -> String {
    format!("the number of weights, from 1 to {MAX_SYMBOLS}")
}

/// The state of the parser for a list of weights.
struct WeightList<'a> {
    document: &'a Document,
    /// Whether the first number is the count of the weights.
    is_counted: bool,
    /// The text and the value of that count, once it has been read.
    count: Option<(&'a str, usize)>,
    weights: ScaledWeights,
    /// Some of the numbers as written, from which [`detect_comma_meaning`] infers how all of them are
    /// spelled.
    sample: Vec<&'a str>,
    /// Whether the list has a number such as `0,5`, which shows that its commas are decimal marks.
    has_zero_before_comma: bool,
    /// The notice that line numbers were left out, if they were.
    warning: Option<Warning>,
}

impl<'a> WeightList<'a> {
    /// Parses every line of `document`.
    fn read(document: &'a Document, is_counted: bool) -> Result<Self> {
        document.reject_binary()?;
        let weights = ScaledWeights::new(CommaMeaning::Unknown);
        let mut list = Self {
            document,
            is_counted,
            count: None,
            weights,
            sample: Vec::new(),
            has_zero_before_comma: document.text.contains(';')
                && document
                    .text
                    .split([';', ' ', '\n', '[', '('])
                    .any(|word| word.starts_with("0,")),
            warning: None,
        };
        let has_numbering = list.detect_line_numbers()?;
        let mut rest = &document.text[..];
        while !rest.is_empty() {
            // A line that holds only digits is by far the most common, and needs no tokenising.
            let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
            if digits > 0 && rest[digits..].starts_with('\n') {
                list.add_number(&rest[..digits])?;
                rest = &rest[digits + 1..];
                continue;
            }
            let (line, below) = rest.split_once('\n').unwrap_or((rest, ""));
            rest = below;
            match split_line_number(line) {
                Some((_, numbers)) if has_numbering => list.parse_line(numbers)?,
                _ if is_horizontal_rule(line) => {}
                _ => list.parse_line(line)?,
            }
        }
        Ok(list)
    }

    /// Checks whether every line begins with a line number, such as `1.` or R's `[1]`, and warns if
    /// so. A bare first column that counts up (`1 45`, `2 13`) may be weights or names, and is an
    /// error.
    fn detect_line_numbers(&mut self) -> Result<bool> {
        let lines = self.document.text.lines().filter(|line| has_digit(line));
        let Some(first) = lines.clone().next() else {
            return Ok(false);
        };
        let has_several = lines.clone().nth(1).is_some();
        let count_from = |start, fits: fn(&str, usize) -> bool| {
            lines
                .clone()
                .zip(start..)
                .all(|(line, number)| fits(line, number))
        };
        if (has_several || first.starts_with("[1] ")) && count_from(1, has_line_number) {
            let notice = "begins with a line number; the line numbers are not read as weights";
            self.warning = Some(self.document.warning_about(first, notice));
        } else if has_several
            && !self.is_counted
            && (count_from(0, is_numbered_pair) || count_from(1, is_numbered_pair))
        {
            let remedy = "if the first column names the symbols, use --input table; otherwise put all the weights on one line";
            return Err(self.ambiguous(
                first,
                "weights, with no column that numbers the rows",
                remedy,
            ));
        }
        Ok(self.warning.is_some())
    }

    /// Builds the error for a `part` of the list that can be read in two ways.
    fn ambiguous(&self, part: &str, expected: &str, remedy: &str) -> Error {
        let found = format!("the ambiguous {}", quote(part));
        self.document
            .location_of(part)
            .error(found, expected)
            .with_hint(remedy)
    }

    /// Parses the weights on `line`, skipping a bullet and any label before the list's first
    /// number.
    fn parse_line(&mut self, line: &'a str) -> Result<()> {
        let mut tokens = Tokens::new(line, /* commas_join */ true).peekable();
        if self.count.is_none() && self.weights.count() == 0 {
            let mut label = Vec::new();
            while let Some(token) = tokens.next_if(|token| !begins_with_number(token)) {
                label.push(token);
            }
            self.skip_label(line, &label, tokens.peek().is_some())?;
        }
        tokens.next_if(|token| token.is(Punctuation::Bullet) || token.text == "-");
        tokens.try_for_each(|token| self.parse_token(token))
    }

    /// Handles the `label` tokens that come before the first number. `has_numbers` says whether a
    /// number follows on the same line.
    ///
    /// They are skipped if they are attached to the list (`freq = [`), are a heading on a line of
    /// their own, or include a word for weights. Any other word is reported as an invalid weight.
    fn skip_label(&mut self, line: &str, label: &[Token], has_numbers: bool) -> Result<()> {
        let Some(word) = label.iter().find(|token| !token.is_mark()) else {
            return Ok(());
        };
        let last = label[label.len() - 1];
        let text = span_of(line, word.text, last.text);
        let is_attached = matches!(
            last.kind,
            TokenKind::Mark(Punctuation::KeyValue | Punctuation::Open)
        );
        let has_numeral = text.contains(char::is_numeric);
        let is_header = !has_numbers && !has_numeral && text.contains(char::is_alphabetic);
        if !is_attached && !is_header && !WEIGHTS.matches_word_in(text) {
            // Parsing the word as a weight produces the error.
            return self.weights.push(self.document, word.text);
        }
        // The 3 of `n = 3` is more likely a count than a weight, and a short label may be a symbol,
        // unless it is the usual p, f or w for weights.
        let numbers =
            Tokens::new(line, /* commas_join */ true).filter(|token| is_number(token.text));
        let is_lone = has_numbers
            && last.is(Punctuation::KeyValue)
            && numbers.count() < 2
            && !self.is_counted;
        let may_be_symbol =
            !is_attached && text.chars().count() < 3 && !matches!(text, "p" | "f" | "w");
        if (is_lone || may_be_symbol) && !WEIGHTS.matches_word_in(text) {
            return Err(self.ambiguous(
                line.trim(),
                "only weights",
                "delete whatever on that line is not a weight",
            ));
        }
        Ok(())
    }

    /// Adds the weights in `token`. Separators and the word `and` are skipped.
    fn parse_token(&mut self, token: Token<'a>) -> Result<()> {
        let text = token.text;
        match token.kind {
            TokenKind::Quoted => {
                let inside = inside_quotes(text).map_or("", |(inside, _)| inside);
                for mut word in Tokens::new(inside, /* commas_join */ true) {
                    // Nested quotes are not opened, so the input cannot cause deep recursion.
                    if word.kind == TokenKind::Quoted {
                        word.kind = TokenKind::Word;
                    }
                    self.parse_token(word)?;
                }
                Ok(())
            }
            TokenKind::Mark(Punctuation::KeyValue | Punctuation::Bullet) => {
                // These marks do not belong within a list. Parsing one as a weight reports it.
                self.weights.push(self.document, text)
            }
            TokenKind::Mark(_) => Ok(()),
            TokenKind::Word if matches!(text, "and" | "." | "$") => Ok(()),
            TokenKind::Word if text.contains(',') => self.parse_comma_list(text),
            TokenKind::Word => {
                let bare = text.trim_matches(['"', '$']);
                // The last point of `0.25.` or `1/8.` ends a sentence.
                match bare.strip_suffix('.') {
                    Some(number) if number.contains(['.', '/', '%']) => self.add_number(number),
                    _ => self.add_number(bare),
                }
            }
        }
    }

    /// Splits a `word` such as `100,200,300` at its commas, if it is the whole list. Where semicolons
    /// separate the numbers, as in `0,5;0,3`, the comma is a decimal comma.
    ///
    /// Otherwise the word is rejected as ambiguous: among other numbers, `0,35` or `1,500` may be
    /// one number. `1,000` is rejected even on its own, since nobody writes a weight as `000`.
    fn parse_comma_list(&mut self, word: &'a str) -> Result<()> {
        let text = &self.document.text;
        let (before, after) = text.split_at(self.document.offset_of(word));
        let has_semicolon =
            before.trim_end().ends_with(';') || after[word.len()..].trim_start().starts_with(';');
        let has_one_comma = word.matches(',').count() == 1;
        // `1,2;3,4` could also be a matrix with two rows, but not if a number is like `0,5`.
        if has_semicolon && has_one_comma && self.has_zero_before_comma {
            return self.add_number(word.trim_end_matches('.'));
        }
        let count = self.count.map_or("", |(count, _)| count);
        let before = before.trim_start().trim_start_matches(count);
        let is_alone = !has_digit(before) && !has_digit(&after[word.len()..]);
        if !is_alone
            || word.split(',').skip(1).any(has_leading_zero)
            || (has_one_comma && word.starts_with("0,"))
        {
            return Err(self.ambiguous(word, ONE_OR_SEVERAL, ONE_OR_SEVERAL_HINT));
        }
        word.split(',')
            .try_for_each(|number| self.add_number(number))
    }

    /// Stores `number` as the count if that is still expected, and otherwise as the next weight.
    #[inline]
    fn add_number(&mut self, number: &'a str) -> Result<()> {
        if self.is_counted && self.count.is_none() {
            let Ok(count @ 1..=MAX_SYMBOLS) = number.parse() else {
                return Err(self.document.unexpected_error(number, expected_count()));
            };
            self.count = Some((number, count));
            return Ok(());
        }
        // In `1 000`, the space was probably meant to separate thousands, unless the list begins
        // with a padded number too.
        if number.len() == 3
            && has_leading_zero(number)
            && self
                .sample
                .first()
                .is_some_and(|first| !has_leading_zero(first))
        {
            return Err(self.ambiguous(number, ONE_OR_SEVERAL, ONE_OR_SEVERAL_HINT));
        }
        let is_plain = self.weights.push_plain(number);
        let sample_size = if is_plain {
            PLAIN_SAMPLE_SIZE
        } else {
            FULL_SAMPLE_SIZE
        };
        if self.sample.len() < sample_size {
            self.sample.push(number);
        }
        if is_plain {
            Ok(())
        } else {
            self.weights.push(self.document, number)
        }
    }

    /// Checks the numbers for ambiguous spellings, and builds the problem.
    fn finish(self) -> Result<WithWarnings<Problem>> {
        detect_comma_meaning(self.document, self.sample.iter().copied())?;
        let warnings = Vec::from_iter(self.warning);
        Ok((self.weights.into_problem(Alphabet::Lettered), warnings))
    }
}

/// Checks whether `token`, without any quotes or dollar signs, begins with a number.
fn begins_with_number(token: &Token) -> bool {
    let bare = token.text.trim_matches(['"', '\'', '$']);
    is_number(bare.split(' ').next().unwrap_or_default())
}

/// Checks whether `line` has the line number `number`. After the first line any `[N]` is accepted,
/// because R labels a line with the index of its first element.
fn has_line_number(line: &str, number: usize) -> bool {
    split_line_number(line)
        .is_some_and(|(given, _)| given == number || (number > 1 && line.contains(']')))
}

/// Checks whether `line` has exactly two words, of which the first is `number`.
fn is_numbered_pair(line: &str, number: usize) -> bool {
    let words =
        Tokens::new(line, /* commas_join */ false).filter(|token| token.kind == TokenKind::Word);
    matches!(Vec::from_iter(words.take(3))[..], [first, _] if first.text.parse() == Ok(number))
}

/// Checks whether `number` has a leading zero before another digit, as `050` does.
fn has_leading_zero(number: &str) -> bool {
    number.starts_with('0') && number.get(..2).is_some_and(is_digits)
}

/// Splits a `line` that begins like `1. `, `1) ` or `[1] ` into its line number and the rest.
fn split_line_number(line: &str) -> Option<(usize, &str)> {
    let (label, rest) = line.trim().split_once([' ', '\t'])?;
    let number = label
        .trim_start_matches(['[', '('])
        .strip_suffix(['.', ')', ']'])?;
    // NumPy prints two weights as `1. 2.`, and `[1] [2]` is two weights as well.
    if rest.ends_with('.') || rest.trim_start().starts_with('[') {
        return None;
    }
    Some((number.parse().ok()?, rest))
}
