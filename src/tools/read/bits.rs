//! Reads an encoded message for `decode`: a stream of `0` and `1` characters.
//!
//! The input is either bits alone, or a code table followed by the bits, as `encode` prints it. In
//! the second form, the bits may be followed by remarks: lines of prose or horizontal rules, which
//! are skipped. The bits are streamed, so the end of the table has to be found one line at a time.

use super::document::{Document, MAX_BYTES};
use super::extent::{is_line_end, TextExtent};
use super::table::codes::{is_bit, read_code_table, CodeTable};
use super::table::headings::MESSAGES;
use super::table::layout::ColumnSelection;
use super::text::TextReader;
use super::tokens::Tokens;
use super::wrappers::is_horizontal_rule;
use crate::lab::error::Position;
use crate::tools::coding::code::MAX_CODE_LENGTH;
use crate::tools::error::{Location, Result, Warning, WithWarnings};
use crate::tools::phrasing::{describe_char, quote};

/// How many bytes of a line are examined to tell a table row from the bits. This leaves room for
/// the longest codeword and its symbol; a line of bits may go on for gigabytes.
const LOOK_AHEAD: usize = 2 * MAX_CODE_LENGTH;

/// How many bytes at the start of a line are examined to decide whether it is a remark.
const REMARK_LOOK_AHEAD: usize = 200;

/// Once the table is larger than this, `can_add_row` accepts a row whose symbol has several
/// characters without searching the table for a conflict.
const MAX_SEARCHED_TABLE_BYTES: usize = 1 << 16;

/// A word of this many 0s and 1s in a remark is more likely bits than a decimal number.
const LONG_RUN: usize = 5;

/// A streaming reader for the bits of an encoded message.
pub struct EncodedBits {
    /// The input, positioned at the next unread bit.
    pub text: TextReader,
    /// Whether remarks may follow the bits. They may when the input began with a table.
    allows_remarks: bool,
    /// How many bits have been read.
    count: usize,
    /// A warning about the first skipped remark that contains a digit, and so might have been data.
    pub warning: Option<Warning>,
}

impl EncodedBits {
    /// Creates a reader for an input that contains only bits and white space.
    pub fn without_table(text: TextReader) -> Self {
        Self {
            text,
            allows_remarks: false,
            count: 0,
            warning: None,
        }
    }

    /// Skips white space, fills `run` with the next consecutive `0` and `1` characters, and returns
    /// the position of the first. Returns `None` at the end of the message. A long run may be
    /// delivered over several calls.
    pub fn next_run(&mut self, run: &mut Vec<u8>) -> Result<Option<Position>> {
        let first = loop {
            let may_be_remark = self.allows_remarks && self.text.next_position.column == 1;
            if may_be_remark
                && peek_line(&mut self.text, REMARK_LOOK_AHEAD)?
                    .is_some_and(|line| is_remark(&line))
            {
                self.skip_remarks()?;
                return Ok(None);
            }
            match self.text.next_char()? {
                None => return Ok(None),
                Some(c) if is_bit(c) => break c,
                Some(c) if c.is_whitespace() => {}
                Some(c) => {
                    return Err(self
                        .text
                        .location()
                        .error(describe_char(c), "a bit, 0 or 1"))
                }
            }
        };
        let buffered = self.text.fill(1)?;
        let more = buffered
            .iter()
            .take_while(|&&byte| is_bit(byte.into()))
            .count();
        run.clear();
        run.push(first as u8);
        run.extend_from_slice(&buffered[..more]);
        self.count += run.len();
        let rest = TextExtent::of_ascii(&run[1..], /* line_ends */ 0);
        // `advance` does not change `last_position`, which is still that of the first bit.
        self.text.advance(rest);
        Ok(Some(self.text.last_position))
    }

    /// Skips the rest of the input. A further line of bits is an error, because skipping it would
    /// silently lose part of the message.
    fn skip_remarks(&mut self) -> Result<()> {
        while let Some(line) = peek_line(&mut self.text, LOOK_AHEAD)? {
            let location = Location::at(&self.text.source.name, self.text.next_position);
            if self.may_hold_bits(&line) {
                let error = location.error(
                    quote(&line),
                    "only remarks below the first line that is not bits",
                );
                return Err(error.with_hint("if these bits are part of the message, delete the other text; otherwise delete the line"));
            } else if self.warning.is_none() && line.contains(char::is_numeric) {
                self.warning = Some(location.warning(format!(
                    "{} is read as a remark, and is not decoded",
                    quote(&line)
                )));
            }
            self.text.skip_line()?;
        }
        Ok(())
    }

    /// Checks whether a `line` among the remarks ends in bits, or has a long run of them. The number
    /// of bits in the message, as in `Total bits: 101`, does not count.
    fn may_hold_bits(&self, line: &str) -> bool {
        let words = line
            .trim_end_matches(['.', ' '])
            .rsplit([' ', '\t', ':', '=']);
        words.enumerate().any(|(index, word)| {
            is_only_bits(word)
                && (index == 0 || word.len() >= LONG_RUN)
                && word != self.count.to_string()
        })
    }

    /// Reads the code table at the start of `text`, and returns it with a reader for the bits
    /// below.
    pub fn read_with_table(
        mut text: TextReader,
        requested: &ColumnSelection,
    ) -> Result<WithWarnings<(CodeTable, Self)>> {
        let mut header = HeaderLines::default();
        let has_bits = header.read_up_to_bits(&mut text)?;
        let document = Document::decode(text.source.name.clone(), header.bytes)?;
        let expected = "a code table, a blank line and the bits";
        // An empty message is encoded as a blank line.
        let has_message = has_bits || header.ends_in_blank_line;
        let bits_come_first = has_bits && !header.has_rows;
        let has_both_parts = header.has_rows && has_message;
        // Short lines of bits at the top were collected as if they were the table. They can only be
        // one, with the symbols `0` and `1`, if they form rows and a message follows them.
        let header_is_bits = is_only_bits(&document.text) && !has_both_parts;
        if bits_come_first || header_is_bits {
            let location = document.location_of(document.text.trim_start());
            let error = location.error("bits with no table above them", expected);
            return Err(error.with_hint("give the table with --code TABLE, or use --adaptive"));
        }
        let (mut table, mut warnings) = read_code_table(&document, requested)?;
        if !has_message && table.code.symbols().next().is_none() {
            return Err(document.error_at_end("nothing", expected));
        } else if !has_message {
            let error = document.error_at_end("no bits", expected);
            return Err(error.with_hint(
                "if this is only the table, its file name goes after --code, and your bits after \
                 --text",
            ));
        }
        // A hand-written table may use a name such as `space` for a character. In the output of
        // `encode`, which always has a blank line below the table, every name is literal.
        if !(table.may_be_encode_output && header.ends_in_blank_line) {
            warnings.extend(table.replace_spelled_names());
        }
        let mut bits = Self::without_table(text);
        bits.allows_remarks = true;
        Ok(((table, bits), warnings))
    }
}

/// The lines read so far that come before the bits: the table, and any title or blank lines.
#[derive(Default)]
struct HeaderLines {
    /// The raw bytes of the lines, not yet checked to be UTF-8.
    bytes: Vec<u8>,
    /// Whether any line looks like a table row: it has several tokens and a `0` or `1` somewhere,
    /// and is not a first line of counts (see [`is_count_line`]).
    has_rows: bool,
    /// Whether the last line is blank.
    ends_in_blank_line: bool,
    /// Whether the last line is a horizontal rule, such as `-----`.
    ends_in_rule: bool,
}

impl HeaderLines {
    /// Consumes the lines of `text` that come before the bits, and returns whether any bits follow.
    fn read_up_to_bits(&mut self, text: &mut TextReader) -> Result<bool> {
        while self.bytes.len() <= MAX_BYTES {
            let Some(line) = peek_line(text, LOOK_AHEAD)? else {
                break;
            };
            if self.is_start_of_bits(&line) {
                return Ok(true);
            }
            if let Some(label) = self.label_of_bits(&line) {
                for _ in label.chars() {
                    text.next_char()?;
                }
                return Ok(true);
            }
            self.consume_line(&line, text)?;
        }
        Ok(false)
    }

    /// Checks whether `line` is the first line of the bits, and not part of the table.
    fn is_start_of_bits(&self, line: &str) -> bool {
        let mut groups = line.split_whitespace();
        match (groups.next(), groups.next(), groups.next()) {
            (None, ..) => false,
            // Before any row, a line of 0s and 1s may be the number of rows (`10`), or the
            // codewords of a table that runs across the page (`0 10 11`). It is the message only if
            // it fills the whole look-ahead, which is too long for either.
            _ if !self.has_rows => line.len() == LOOK_AHEAD && is_only_bits(line),
            // A lone group of bits starts the message, unless it can be the row for the space
            // character: that symbol, another space as the separator, and then the codeword.
            (Some(codeword), None, _) if is_only_bits(codeword) => {
                self.ends_in_blank_line
                    || !line.starts_with("  ")
                    || !can_add_row(&self.bytes, " ", codeword)
            }
            // `0 101` may be the row for the symbol `0`, or two groups of bits. It is taken for
            // bits if it conflicts with the table. So is `01 101` below a blank line or a rule,
            // since `01` is a less likely symbol than a single digit.
            (Some(symbol), Some(codeword), None) if is_only_bits(line) => {
                let is_separated = self.ends_in_blank_line || self.ends_in_rule;
                (symbol.len() > 1 && is_separated) || !can_add_row(&self.bytes, symbol, codeword)
            }
            _ if is_only_bits(line) => true,
            // After a blank line, a word such as `01x10` is taken for bits with a typo, so that the
            // typo is reported.
            _ => self.ends_in_blank_line && line.starts_with(is_bit) && !has_several_tokens(line),
        }
    }

    /// Returns the label of a line such as `Bits: 01011`, unless the line could be another table
    /// row.
    fn label_of_bits<'a>(&self, line: &'a str) -> Option<&'a str> {
        let (label, bits) = line.split_at(line.find([':', '='])? + 1);
        let codeword = bits.split_whitespace().next()?;
        let is_labelled = self.has_rows && MESSAGES.matches_word_in(label) && is_only_bits(bits);
        if is_labelled && !can_add_row(&self.bytes, label, codeword) {
            Some(label)
        } else {
            None
        }
    }

    /// Moves the next line of `text` into `self.bytes` as raw bytes. `line` is the start of that
    /// line, as returned by `peek_line`.
    fn consume_line(&mut self, line: &str, text: &mut TextReader) -> Result<()> {
        self.ends_in_blank_line = line.trim().is_empty();
        self.ends_in_rule = is_horizontal_rule(line);
        let is_count = self.bytes.is_empty() && is_count_line(line);
        self.has_rows |= line.contains(is_bit) && has_several_tokens(line) && !is_count;
        loop {
            let bytes = text.fill(1)?;
            let length = first_line(bytes).len();
            if length == 0 || self.bytes.len() > MAX_BYTES {
                // Store any kind of line end as LF. If the size limit stopped the loop instead, the
                // byte does not matter, because `Document::decode` rejects the oversized text.
                self.bytes.extend(text.next_char()?.map(|_| b'\n'));
                return Ok(());
            }
            self.bytes.extend_from_slice(&bytes[..length]);
            text.consume(length);
        }
    }
}

/// Returns up to `max_bytes` of the next line without consuming it, or `None` at the end of input.
fn peek_line(text: &mut TextReader, max_bytes: usize) -> Result<Option<String>> {
    text.finish_line_end()?;
    let bytes = text.fill(max_bytes)?;
    let start = &bytes[..bytes.len().min(max_bytes)];
    if start.is_empty() {
        return Ok(None);
    }
    Ok(Some(
        String::from_utf8_lossy(first_line(start)).into_owned(),
    ))
}

fn first_line(bytes: &[u8]) -> &[u8] {
    bytes
        .split(|&byte| is_line_end(byte))
        .next()
        .unwrap_or(bytes)
}

fn has_several_tokens(line: &str) -> bool {
    Tokens::new(line, /* commas_join */ false).nth(1).is_some()
}

fn is_only_bits(text: &str) -> bool {
    text.contains(is_bit) && text.chars().all(|c| is_bit(c) || c.is_whitespace())
}

/// Checks whether `line` holds only integers, the first with several digits, as in `10 11`. At the
/// top of the input, such a line gives sizes, such as the numbers of symbols and of bits, and is
/// not a table row. `1 10` does not qualify, because it may be the row for the symbol `1`.
fn is_count_line(line: &str) -> bool {
    let mut numbers = line.split_whitespace();
    numbers.clone().all(|word| word.parse::<u64>().is_ok())
        && numbers.next().is_some_and(|first| first.len() > 1)
}

/// Checks whether `line` is a horizontal rule or prose, such as `Total: 101 bits`. Prose has at
/// least three letters, and either starts with a letter or has more letters than bits.
fn is_remark(line: &str) -> bool {
    let letters = line.matches(char::is_alphabetic).count();
    let is_mostly_letters = letters > line.matches(is_bit).count();
    let is_prose = letters > 2 && (is_mostly_letters || line.starts_with(char::is_alphabetic));
    is_horizontal_rule(line) || is_prose
}

/// Checks whether a row with this `symbol` and `codeword` could be added to the `table` read so
/// far. If not, an ambiguous line such as `0 101` must be the start of the bits.
fn can_add_row(table: &[u8], symbol: &str, codeword: &str) -> bool {
    // Each call scans the whole table. That would take quadratic time on a large table whose
    // symbols are binary numbers, where every row is ambiguous.
    if table.len() > MAX_SEARCHED_TABLE_BYTES && symbol.len() > 1 {
        return true;
    }
    !String::from_utf8_lossy(table)
        .lines()
        .any(|row| conflicts_with_row(row, symbol, codeword))
}

/// Checks whether `row` already defines `symbol`, or has a codeword that is a prefix or an
/// extension of `codeword`.
fn conflicts_with_row(row: &str, symbol: &str, codeword: &str) -> bool {
    let tokens = Tokens::new(row, /* commas_join */ false).filter(|token| !token.is_mark());
    let words = Vec::from_iter(tokens.map(|word| word.text.trim_matches(['"', '\'', '`'])));
    let overlaps = |other: &&str| other.starts_with(codeword) || codeword.starts_with(other);
    match &words[..] {
        [] => false,
        // The row's symbol is white space or punctuation, so only its codeword is left.
        [only] => overlaps(only),
        [name, values @ ..] => *name == symbol || values.iter().any(overlaps),
    }
}
