//! Encoded messages: bits, perhaps under their table.

use super::document::Document;
use super::table::cells::is_gap;
use super::table::codes::{is_bit, read_code_table, CodeTable};
use crate::lab::error::{Position, Result};
use crate::lab::spelling::describe;
use crate::lab::text::{is_line_end, Text};
use crate::tools::coding::code::MAX_CODE_LENGTH;

/// Enough of a line to tell a row of the table from the bits, which may go on for gigabytes.
const LOOK_AHEAD: usize = 2 * MAX_CODE_LENGTH;

/// Makes `run` the next bits that stand side by side, past any white space, and returns where
/// they begin; `None` at the end.
pub fn next_run(text: &mut Text, run: &mut Vec<u8>) -> Result<Option<Position>> {
    let first = loop {
        match text.next_char()? {
            None => return Ok(None),
            Some(c) if is_bit(c) => break c,
            Some(c) if c.is_whitespace() => {}
            Some(c) => return Err(text.place().error(describe(c), "a bit, 0 or 1")),
        }
    };
    let at_hand = text.fill(1)?;
    let more = at_hand
        .iter()
        .take_while(|&&byte| is_bit(byte.into()))
        .count();
    run.clear();
    run.push(first as u8);
    run.extend_from_slice(&at_hand[..more]);
    text.pass(super::bulk::Extent::of_ascii(&run[1..], 0));
    Ok(Some(text.last))
}

/// Reads the table at the start of `text`, and leaves `text` at the bits below it.
pub fn read_leading_table(text: &mut Text) -> Result<super::Noted<CodeTable>> {
    let mut document = Document::decode(text, Vec::new())?.0;
    let (mut has_rows, mut after_blank) = (false, false);
    let has_bits = loop {
        let Some(line) = peek_line(text)? else {
            break false;
        };
        let line = line.trim();
        let begins_bits = match line.split_once(is_gap) {
            None if line.is_empty() => false,
            None => line.chars().all(is_bit) || (after_blank && has_rows),
            Some((first, rest)) => {
                let is_spaced = after_blank && line.starts_with(is_bit);
                is_spaced && !is_new_row(&document, first, rest.trim_start_matches(is_gap))
            }
        };
        if begins_bits {
            break true;
        }
        after_blank = line.is_empty();
        has_rows |= line.contains(is_gap);
        while let Some(c) = text.next_char()? {
            document.text.push(c);
            if c == '\n' {
                break;
            }
        }
    };
    let table = read_code_table(&document)?;
    let expected = "a code table, a blank line and the bits";
    match (has_rows, has_bits) {
        (false, true) => {
            text.next_char()?;
            let error = text
                .place()
                .error("bits with no table above them", expected);
            Err(error.hint("give the table with --code TABLE, or use --adaptive"))
        }
        (true, false) if !after_blank => Err(document.ends_early("no bits", expected)),
        (false, false) if !after_blank => Err(document.ends_early("nothing", expected)),
        _ => Ok(table),
    }
}

/// The start of the next line, unless the text has ended.
fn peek_line(text: &mut Text) -> Result<Option<String>> {
    text.finish_line_end()?;
    let bytes = text.fill(LOOK_AHEAD)?;
    let line = bytes
        .iter()
        .take(LOOK_AHEAD)
        .take_while(|&&byte| !is_line_end(byte));
    let line = String::from_utf8_lossy(&bytes[..line.count()]);
    Ok((!bytes.is_empty()).then(|| line.into_owned()))
}

/// Below a blank line, `0 101` may be spaced bits or the row of the symbol `0`. It is a row
/// only if the table so far has room for it.
fn is_new_row(table: &Document, symbol: &str, codeword: &str) -> bool {
    let leaves_room = |row: &str| {
        let other = row.trim().rsplit(is_gap).next().unwrap_or_default();
        let clashes =
            !other.is_empty() && (other.starts_with(codeword) || codeword.starts_with(other));
        !clashes && row.trim().split(is_gap).next() != Some(symbol)
    };
    symbol.len() == 1 && codeword.chars().all(is_bit) && table.text.lines().all(leaves_room)
}
