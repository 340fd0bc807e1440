//! Prints the lab's two lists, the frequencies and the codes, for any alphabet and in any format.

use std::io::{self, Write};

use super::{json_symbol, Output};
use crate::lab::tree::Symbol;
use crate::tools::coding::code::Code;
use crate::tools::coding::tree::CodeTree;
use crate::tools::problem::alphabet::Alphabet;
use crate::tools::problem::Problem;

/// The format of a list. Each example shows the row of a symbol `A` whose codeword is `0`.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum ListFormat {
    /// `A 0`, as the lab asks.
    #[default]
    Plain,
    /// `A:0`
    Colon,
    /// `0`
    Bare,
    /// `[{"symbol": "A", "code": "0"}]`
    Json,
}

/// Prints each symbol with its weight, in the left-to-right order of the leaves of `tree`.
pub fn print_frequencies(
    out: &mut Output,
    problem: &Problem,
    tree: &CodeTree,
    format: ListFormat,
) -> io::Result<()> {
    let write = |symbol, line: &mut Vec<u8>| {
        let weight = match format {
            ListFormat::Json => problem.notation.format_plain(problem.weight(symbol)),
            _ => problem.notation.format(problem.weight(symbol)),
        };
        line.extend_from_slice(weight.as_bytes());
    };
    let symbols = tree.leaves().into_iter();
    print_rows(
        out,
        &problem.alphabet,
        symbols,
        write,
        format,
        ["\"weight\": ", "}"],
    )
}

/// Prints each symbol with its codeword, in alphabet order.
pub fn print_codes(
    out: &mut Output,
    alphabet: &Alphabet,
    code: &Code,
    format: ListFormat,
) -> io::Result<()> {
    let write = |symbol, line: &mut Vec<u8>| code.write_codeword(symbol, line);
    print_rows(
        out,
        alphabet,
        code.symbols(),
        write,
        format,
        ["\"code\": \"", "\"}"],
    )
}

/// Prints a row for each of `symbols`. `write_value` appends the symbol's weight or codeword to the
/// row. `open` and `close` are used only for JSON, as the text before and after that value. For
/// JSON, `symbols` must not be empty.
fn print_rows(
    out: &mut Output,
    alphabet: &Alphabet,
    symbols: impl Iterator<Item = Symbol>,
    write_value: impl Fn(Symbol, &mut Vec<u8>),
    format: ListFormat,
    [open, close]: [&str; 2],
) -> io::Result<()> {
    let mut line = Vec::new();
    for (row, symbol) in symbols.enumerate() {
        line.clear();
        match format {
            ListFormat::Plain | ListFormat::Colon => {
                line.extend_from_slice(alphabet.label(symbol).as_bytes());
                line.push(if format == ListFormat::Plain {
                    b' '
                } else {
                    b':'
                });
            }
            ListFormat::Bare => {}
            ListFormat::Json => {
                let lead = if row == 0 { '[' } else { ',' };
                write!(
                    line,
                    "{lead}\n  {{\"symbol\": {}, {open}",
                    json_symbol(&alphabet.name(symbol))
                )?;
            }
        }
        write_value(symbol, &mut line);
        match format {
            ListFormat::Json => line.extend_from_slice(close.as_bytes()),
            _ => line.push(b'\n'),
        }
        out.write_all(&line)?;
    }
    match format {
        ListFormat::Json => out.write_all(b"\n]\n"),
        _ => Ok(()),
    }
}
