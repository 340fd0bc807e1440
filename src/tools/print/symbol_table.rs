//! The table of `stats --by-symbol`: how each symbol adds to the cost of a code.

use std::io::{self, Write};

use super::{json_string, json_symbol, Output};
use crate::lab::tree::{Symbol, Weight};
use crate::tools::coding::convention::Radix;
use crate::tools::problem::Problem;

const HEADINGS: [&str; 5] = ["symbol", "weight", "code", "length", "weight x length"];

/// The data for the table: the symbols, their weights and their codewords.
pub struct SymbolTable<'a> {
    /// The symbols and their weights.
    pub problem: &'a Problem,
    /// The codeword of each symbol, in alphabet order.
    pub codewords: Vec<String>,
    /// The radix, which says whether lengths are called bits or digits.
    pub radix: Radix,
}

impl SymbolTable<'_> {
    /// Prints the headings, a row for each symbol, and the totals.
    pub fn print_table(&self, out: &mut Output) -> io::Result<()> {
        let notation = self.problem.notation;
        let mut rows = vec![HEADINGS.map(str::to_owned)];
        for (symbol, codeword) in self.problem.symbols().zip(&self.codewords) {
            rows.push([
                self.problem.alphabet.label(symbol),
                notation.format(self.problem.weight(symbol)),
                codeword.clone(),
                codeword.len().to_string(),
                notation.format_bits(self.cost(symbol)),
            ]);
        }
        let total_weight: Weight = self.problem.weights.iter().copied().sum();
        let total_cost = self.problem.symbols().map(|symbol| self.cost(symbol)).sum();
        let totals = [
            "total",
            &notation.format(total_weight),
            "",
            "",
            &notation.format_bits(total_cost),
        ];
        rows.push(totals.map(str::to_owned));

        let mut widths = [0; HEADINGS.len()];
        for row in &rows {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = cell.chars().count().max(*width);
            }
        }
        for (index, row) in rows.iter().enumerate() {
            if index > 0 {
                writeln!(out)?;
            }
            print_row(out, row, widths)?;
        }
        // Weights that add up to 1 are probabilities.
        if total_weight.0 == notation.scale {
            writeln!(out, "  = the average length")
        } else {
            writeln!(out, "  = the total {}s", self.radix.digit_noun())
        }
    }

    /// Prints the rows as a JSON array. 1/3 is not exact as a JSON number, so the weight and
    /// the product are also given as text.
    pub fn print_json(&self, out: &mut Output) -> io::Result<()> {
        let notation = self.problem.notation;
        for (symbol, codeword) in self.problem.symbols().zip(&self.codewords) {
            let (weight, cost) = (self.problem.weight(symbol), self.cost(symbol));
            write!(
                out,
                "{}\n    {{\"symbol\": {}, \"weight\": {}, \"code\": \"{codeword}\", \"length\": {}, \
                 \"bits\": {}, \"exact_weight\": {}, \"exact_bits\": {}}}",
                if symbol.index() == 0 { '[' } else { ',' },
                json_symbol(&self.problem.alphabet.name(symbol)),
                notation.format_plain(weight),
                codeword.len(),
                notation.format_plain(cost),
                json_string(&notation.format_bits(weight)),
                json_string(&notation.format_bits(cost)),
            )?;
        }
        write!(out, "\n  ]")
    }

    /// Returns the weight of `symbol` times the length of its codeword.
    fn cost(&self, symbol: Symbol) -> Weight {
        self.problem
            .weight(symbol)
            .times(self.codewords[symbol.index()].len())
    }
}

/// Prints one row, without its line end. The symbol and the code are aligned left, and the numbers
/// right. The padding is written by hand, because `format!` rejects a width above 65,535.
fn print_row(out: &mut Output, row: &[String; 5], widths: [usize; 5]) -> io::Result<()> {
    let [symbol, weight, code, length, cost] = row;
    let pad = |column: usize| " ".repeat(widths[column] - row[column].chars().count());
    write!(
        out,
        "{symbol}{}  {}{weight}  {code}{}",
        pad(0),
        pad(1),
        pad(2)
    )?;
    write!(out, "  {}{length}  {}{cost}", pad(3), pad(4))
}
