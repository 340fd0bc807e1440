//! The lab's two lists: frequencies and codes, a symbol to a line.

use std::io::{self, Write};

use super::Output;
use crate::coding::code::Code;
use crate::coding::tree::Tree;
use crate::coding::weights::Symbol;
use crate::problem::alphabet::Alphabet;
use crate::problem::escape::escape;
use crate::problem::Problem;

/// The shape of a list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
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

/// Each leaf and its weight, from left to right.
pub fn print_frequencies(
    out: &mut Output,
    problem: &Problem,
    tree: &Tree,
    format: Format,
) -> io::Result<()> {
    let rows = tree.leaves().map(|symbol| {
        let weight = problem.weight(symbol);
        match format {
            Format::Json => (symbol, problem.notation.plain(weight)),
            _ => (symbol, problem.notation.show(weight)),
        }
    });
    print_rows(out, &problem.alphabet, rows, format, ["\"weight\": ", ""])
}

/// Each symbol and its codeword, in alphabet order.
pub fn print_codes(
    out: &mut Output,
    alphabet: &Alphabet,
    code: &Code,
    format: Format,
) -> io::Result<()> {
    print_rows(out, alphabet, code.iter(), format, ["\"code\": \"", "\""])
}

/// In JSON, each value stands between the two parts of `json_field`.
fn print_rows(
    out: &mut Output,
    alphabet: &Alphabet,
    rows: impl Iterator<Item = (Symbol, impl AsRef<str>)>,
    format: Format,
    json_field: [&str; 2],
) -> io::Result<()> {
    let mut json_lead = '[';
    for (symbol, value) in rows {
        let value = value.as_ref();
        match format {
            Format::Plain => writeln!(out, "{} {value}", alphabet.label(symbol))?,
            Format::Colon => writeln!(out, "{}:{value}", alphabet.label(symbol))?,
            Format::Bare => {
                out.write_all(value.as_bytes())?;
                out.write_all(b"\n")?;
            }
            Format::Json => {
                let (name, [open, close]) = (json_string(&alphabet.name(symbol)), json_field);
                write!(
                    out,
                    "{json_lead}\n  {{\"symbol\": {name}, {open}{value}{close}}}"
                )?;
                json_lead = ',';
            }
        }
    }
    match format {
        Format::Json => out.write_all(b"\n]\n"),
        _ => Ok(()),
    }
}

/// The symbol itself as a JSON string. JSON has no raw bytes, so those keep their `\xHH`.
fn json_string(name: &[u8]) -> String {
    let text = String::from_utf8(name.to_vec()).unwrap_or_else(|_| escape(name));
    let mut json = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => json.extend(['\\', c]),
            _ if c.is_control() => json += &format!("\\u{:04x}", u32::from(c)),
            _ => json.push(c),
        }
    }
    json + "\""
}
