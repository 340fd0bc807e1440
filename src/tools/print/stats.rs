//! The cost of a code, for people and for scripts.

use std::io::{self, Write};

use super::{counted, Output};
use crate::lab::weights::Weight;
use crate::tools::coding::convention::Radix;
use crate::tools::coding::stats::Stats;
use crate::tools::problem::notation::Notation;

/// What there is to report.
pub struct Sheet {
    /// The figures of the code.
    pub stats: Stats,
    /// Those of the best code, beside a given one.
    pub optimum: Option<Stats>,
    /// How to write weights.
    pub notation: Notation,
    /// What the lengths count.
    pub radix: Radix,
    /// How many symbols of the source make one that is coded, if they were put in blocks.
    pub block: Option<u32>,
    /// The size of the message at 8 bits a byte, if there is one.
    pub ascii_bits: Option<Weight>,
}

/// A number as JSON has it, and as people read it.
struct Value(String, String);

/// One line of the table.
struct Figure {
    key: &'static str,
    label: String,
    value: Value,
    remark: String,
}

fn figure(key: &'static str, label: &str, value: Value, remark: &str) -> Figure {
    let (label, remark) = (label.to_owned(), remark.to_owned());
    Figure {
        key,
        label,
        value,
        remark,
    }
}

fn whole(count: usize) -> Value {
    Value(count.to_string(), count.to_string())
}

fn real(value: f64) -> Value {
    Value(value.to_string(), rounded(value, 4))
}

fn share(value: f64) -> Value {
    Value(value.to_string(), rounded(100.0 * value, 2) + "%")
}

/// `value` to at most `places` decimals.
fn rounded(value: f64, places: usize) -> String {
    let text = format!("{value:.places$}");
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

impl Sheet {
    fn figures(&self, stats: &Stats, all: bool) -> Vec<Figure> {
        let (notation, noun) = (self.notation, self.radix.noun());
        let bits = |amount| Value(notation.plain(amount), notation.bits(amount));
        let weight = Value(
            notation.plain(stats.total_weight),
            notation.show(stats.total_weight),
        );
        let coded = if self.block.is_some() {
            "block"
        } else {
            "symbol"
        };
        let fixed = format!("at {} a {coded}", counted(stats.fixed_length, noun));
        let each = format!("{noun}s a {coded}");
        let mut figures = vec![
            figure("symbols", &format!("{coded}s"), whole(stats.symbols), ""),
            figure("total_weight", "total weight", weight, ""),
            figure(
                "total_bits",
                &format!("total {noun}s"),
                bits(stats.total_bits),
                "",
            ),
            figure(
                "fixed_bits",
                &format!("fixed-length {noun}s"),
                bits(stats.fixed_bits),
                &fixed,
            ),
            figure(
                "saving",
                "saving",
                share(stats.saving_on(stats.fixed_bits)),
                "",
            ),
            figure(
                "average_length",
                "average length",
                real(stats.average_length),
                &each,
            ),
            figure("entropy", "entropy", real(stats.entropy), &each),
            figure("variance", "variance", real(stats.variance), ""),
            figure("shortest", "shortest code", whole(stats.shortest), ""),
            figure("longest", "longest code", whole(stats.longest), ""),
        ];
        if let Some(block) = self.block {
            let average = real(stats.average_length / f64::from(block));
            let each = format!("{noun}s an original symbol");
            figures.insert(6, figure("average_per_symbol", "which is", average, &each));
        }
        if all {
            // Rounding must not show the entropy above the average.
            let (efficiency, excess) = (
                stats.efficiency().min(1.0),
                (stats.average_length - stats.entropy).max(0.0),
            );
            figures.extend([
                figure(
                    "efficiency",
                    "efficiency",
                    share(efficiency),
                    "entropy / average length",
                ),
                figure(
                    "redundancy",
                    "redundancy",
                    share(1.0 - efficiency),
                    "1 - efficiency",
                ),
                figure(
                    "excess_length",
                    "excess length",
                    real(excess),
                    "average length - entropy",
                ),
                figure("kraft_sum", "Kraft sum", real(stats.kraft_sum), ""),
            ]);
        }
        if let Some(ascii) = self.ascii_bits.filter(|_| all) {
            figures.push(figure(
                "ascii_bits",
                "ASCII bits",
                bits(ascii),
                "at 8 bits a byte",
            ));
            if self.radix == Radix::BINARY {
                figures.push(figure(
                    "ascii_saving",
                    "saving on ASCII",
                    share(stats.saving_on(ascii)),
                    "",
                ));
            }
        }
        figures
    }

    /// A table of the common figures, or of `all`. An optimum has a column beside them.
    pub fn print_table(&self, out: &mut Output, all: bool) -> io::Result<()> {
        let codes = [&self.stats].into_iter().chain(&self.optimum);
        let columns = Vec::from_iter(codes.map(|stats| self.figures(stats, all)));
        let widest =
            |length: fn(&Figure) -> usize| columns.iter().flatten().map(length).max().unwrap_or(0);
        let (margin, mut width) = (
            widest(|figure| figure.label.len()),
            widest(|figure| figure.value.1.len()),
        );
        if self.optimum.is_some() {
            width = width.max("optimum".len());
            writeln!(
                out,
                "{:margin$}  {:>width$}  {:>width$}",
                "", "given", "optimum"
            )?;
        }
        for (row, figure) in columns[0].iter().enumerate() {
            let mut line = format!("{:margin$}", figure.label);
            line.extend(
                columns
                    .iter()
                    .map(|column| format!("  {:>width$}", column[row].value.1)),
            );
            writeln!(out, "{}", format!("{line}  {}", figure.remark).trim_end())?;
        }
        Ok(())
    }

    /// One object of all the figures. An optimum is another within it.
    pub fn print_json(&self, out: &mut Output) -> io::Result<()> {
        let fields = |stats, indent: &str| {
            let field = |figure: Figure| format!("{indent}\"{}\": {}", figure.key, figure.value.0);
            Vec::from_iter(self.figures(stats, true).into_iter().map(field)).join(",\n")
        };
        write!(out, "{{\n{}", fields(&self.stats, "  "))?;
        if let Some(optimum) = &self.optimum {
            write!(
                out,
                ",\n  \"optimum\": {{\n{}\n  }}",
                fields(optimum, "    ")
            )?;
        }
        writeln!(out, "\n}}")
    }
}
