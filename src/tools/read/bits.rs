//! Encoded messages: bits, perhaps under their table and above remarks.

use super::document::{Document, MAX_BYTES};
use super::extent::{is_line_end, TextExtent};
use super::table::codes::{is_bit, read_code_table, CodeTable};
use super::table::headings::MESSAGES;
use super::table::layout::ColumnSelection;
use super::text::TextReader;
use super::tokens::Tokens;
use super::wrappers::is_rule;
use crate::lab::error::Position;
use crate::tools::coding::code::MAX_CODE_LENGTH;
use crate::tools::error::{Location, Result, Warning, WithWarnings};
use crate::tools::phrasing::{describe, quote};

/// Enough of a line to tell a row of the table from the bits, which may go on for gigabytes.
const LOOK_AHEAD: usize = 2 * MAX_CODE_LENGTH;

/// The bits of a message.
pub struct EncodedBits {
    /// Where they are read from.
    pub text: TextReader,
    /// Whether rules and remarks may follow them, as they may under a table.
    is_framed: bool,
    /// The first remark that holds a number.
    pub warning: Option<Warning>,
}

impl EncodedBits {
    /// A text that is bits and nothing else.
    pub fn bare(text: TextReader) -> Self {
        Self {
            text,
            is_framed: false,
            warning: None,
        }
    }

    /// Makes `run` the next bits that stand side by side, past any white space, and returns
    /// where they begin; `None` at the end.
    pub fn next_run(&mut self, run: &mut Vec<u8>) -> Result<Option<Position>> {
        let first = loop {
            let may_be_remark = self.is_framed && self.text.next.column == 1;
            if may_be_remark && peek_line(&mut self.text, 200)?.is_some_and(|line| is_remark(&line))
            {
                self.pass_remarks()?;
                return Ok(None);
            }
            match self.text.next_char()? {
                None => return Ok(None),
                Some(c) if is_bit(c) => break c,
                Some(c) if c.is_whitespace() => {}
                Some(c) => return Err(self.text.place().error(describe(c), "a bit, 0 or 1")),
            }
        };
        let at_hand = self.text.fill(1)?;
        let more = at_hand
            .iter()
            .take_while(|&&byte| is_bit(byte.into()))
            .count();
        run.clear();
        run.push(first as u8);
        run.extend_from_slice(&at_hand[..more]);
        self.text.pass(TextExtent::of_ascii(&run[1..], 0));
        Ok(Some(self.text.last))
    }

    fn pass_remarks(&mut self) -> Result<()> {
        while let Some(line) = peek_line(&mut self.text, LOOK_AHEAD)? {
            let place = Location::at(&self.text.source.name, self.text.next);
            if is_only_bits(&line) {
                return Err(place.error("more bits below a remark", "all the bits together"));
            } else if self.warning.is_none() && line.contains(char::is_numeric) {
                self.warning = Some(
                    place.warning(format!("{} is a remark, and is not decoded", quote(&line))),
                );
            }
            self.text.skip_line()?;
        }
        Ok(())
    }

    /// Reads the table at the start of `text`, ready for decoding, and stops at the bits below.
    pub fn under_table(
        mut text: TextReader,
        requested: &ColumnSelection,
    ) -> Result<WithWarnings<(CodeTable, Self)>> {
        let mut above = HeaderLines::default();
        let has_bits = above.read_up_to_bits(&mut text)?;
        let (document, mut warnings) = Document::decode(&text, above.bytes)?;
        let expected = "a code table, a blank line and the bits";
        // An empty message is a blank line.
        let has_message = has_bits || above.ends_in_gap;
        if (has_bits && !above.has_rows)
            || (is_only_bits(&document.text) && !(above.has_rows && has_message))
        {
            let place = document.place_of(document.text.trim_start());
            let error = place.error("bits with no table above them", expected);
            return Err(error.hint("give the table with --code TABLE, or use --adaptive"));
        }
        let (mut table, more) = read_code_table(&document, requested)?;
        warnings.extend(more);
        if !has_message && table.code.symbols().next().is_none() {
            return Err(document.ends_early("nothing", expected));
        } else if !has_message {
            let error = document.ends_early("no bits", expected);
            return Err(error.hint("a table alone goes after --code, and your bits after --text"));
        }
        // In what `encode` printed, every symbol is itself.
        if !(table.is_encodes && above.ends_in_gap) {
            table.spell_out();
        }
        let mut bits = Self::bare(text);
        bits.is_framed = true;
        Ok(((table, bits), warnings))
    }
}

/// The lines that are known to stand above the bits.
#[derive(Default)]
struct HeaderLines {
    bytes: Vec<u8>,
    has_rows: bool,
    ends_in_gap: bool,
    ends_in_rule: bool,
}

impl HeaderLines {
    /// Takes the lines of `text` that come before the bits, and says whether any bits follow.
    fn read_up_to_bits(&mut self, text: &mut TextReader) -> Result<bool> {
        while self.bytes.len() <= MAX_BYTES {
            let Some(line) = peek_line(text, LOOK_AHEAD)? else {
                break;
            };
            if self.ends_at(&line) {
                return Ok(true);
            }
            if let Some(label) = self.label_of_bits(&line) {
                for _ in label.chars() {
                    text.next_char()?;
                }
                return Ok(true);
            }
            self.take(&line, text)?;
        }
        Ok(false)
    }

    /// Whether the bits begin at `line`.
    fn ends_at(&self, line: &str) -> bool {
        let mut groups = line.split_whitespace();
        match (groups.next(), groups.next(), groups.next()) {
            (None, ..) => false,
            // Above the rows, this is their count or the codewords of a table set across.
            _ if !self.has_rows => line.len() == LOOK_AHEAD && is_only_bits(line),
            // An indented codeword is that of the space.
            (Some(codeword), None, _) if is_only_bits(codeword) => {
                self.ends_in_gap || !line.starts_with("  ") || !has_room(&self.bytes, " ", codeword)
            }
            (Some(symbol), Some(codeword), None) if is_only_bits(line) => {
                let is_parted = self.ends_in_gap || self.ends_in_rule;
                (symbol.len() > 1 && is_parted) || !has_room(&self.bytes, symbol, codeword)
            }
            _ if is_only_bits(line) => true,
            // Bits with a slip in them.
            _ => self.ends_in_gap && line.starts_with(is_bit) && !has_two_tokens(line),
        }
    }

    /// The `EncodedBits:` of `EncodedBits: 01011`, if `line` is that and the table has no room for it as a row.
    fn label_of_bits<'a>(&self, line: &'a str) -> Option<&'a str> {
        let (label, bits) = line.split_at(line.find([':', '='])? + 1);
        let codeword = bits.split_whitespace().next()?;
        let is_labelled = self.has_rows && MESSAGES.found_in(label) && is_only_bits(bits);
        if is_labelled && !has_room(&self.bytes, label, codeword) {
            Some(label)
        } else {
            None
        }
    }

    /// Takes the next line of `text`, which begins with `line`, whatever its encoding.
    fn take(&mut self, line: &str, text: &mut TextReader) -> Result<()> {
        self.ends_in_gap = line.trim().is_empty();
        self.ends_in_rule = is_rule(line);
        let is_count = self.bytes.is_empty() && is_count_line(line);
        self.has_rows |= line.contains(is_bit) && has_two_tokens(line) && !is_count;
        loop {
            let bytes = text.fill(1)?;
            let length = first_line(bytes).len();
            if length == 0 || self.bytes.len() > MAX_BYTES {
                self.bytes.extend(text.next_char()?.map(|_| b'\n'));
                return Ok(());
            }
            self.bytes.extend_from_slice(&bytes[..length]);
            text.consume(length);
        }
    }
}

/// The start of the next line, unless the text has ended.
fn peek_line(text: &mut TextReader, most: usize) -> Result<Option<String>> {
    text.finish_line_end()?;
    let bytes = text.fill(most)?;
    let start = &bytes[..bytes.len().min(most)];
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

fn has_two_tokens(line: &str) -> bool {
    Tokens::new(line, false).nth(1).is_some()
}

fn is_only_bits(text: &str) -> bool {
    text.contains(is_bit) && text.chars().all(|c| is_bit(c) || c.is_whitespace())
}

/// Whether `line` is only numbers, of which the first is no single bit: `10 11`.
fn is_count_line(line: &str) -> bool {
    let mut numbers = line.split_whitespace();
    numbers.clone().all(|word| word.parse::<u64>().is_ok())
        && numbers.next().is_some_and(|first| first.len() > 1)
}

/// A rule, or a line that is more words than bits.
fn is_remark(line: &str) -> bool {
    let letters = line.matches(char::is_alphabetic).count();
    is_rule(line)
        || (letters > 2
            && (letters > line.matches(is_bit).count() || line.starts_with(char::is_alphabetic)))
}

/// `0 101` may be spaced bits or the row of the symbol `0`. It is a row only if the `table` so
/// far has room for it.
fn has_room(table: &[u8], symbol: &str, codeword: &str) -> bool {
    // Each look is linear, so a table of many numbers in binary is not looked through.
    if table.len() > 1 << 16 && symbol.len() > 1 {
        return true;
    }
    !String::from_utf8_lossy(table)
        .lines()
        .any(|row| clashes(row, symbol, codeword))
}

/// Whether `row` has this `symbol` already, or a codeword that cannot stand beside this one.
fn clashes(row: &str, symbol: &str, codeword: &str) -> bool {
    let tokens = Tokens::new(row, false).filter(|token| !token.is_mark());
    let words = Vec::from_iter(tokens.map(|word| word.text.trim_matches(['"', '\'', '`'])));
    let overlaps = |other: &&str| other.starts_with(codeword) || codeword.starts_with(other);
    match &words[..] {
        [] => false,
        [only] => overlaps(only),
        [name, values @ ..] => *name == symbol || values.iter().any(overlaps),
    }
}
