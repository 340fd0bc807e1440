//! Prints the output of `huffman stats`, as a table or as JSON.
//!
//! A figure is one statistic of a code, such as its total bits or its average length.

use std::io::{self, Write};

use super::symbol_table::SymbolTable;
use super::Output;
use crate::lab::tree::Weight;
use crate::tools::coding::convention::Radix;
use crate::tools::coding::stats::Stats;
use crate::tools::phrasing::format_count;
use crate::tools::problem::notation::Notation;

/// The statistics of a code, and the settings for printing them.
pub struct StatsReport {
    /// The statistics of the code being reported.
    pub stats: Stats,
    /// The statistics of the optimal code, for comparison when the user supplied the code.
    pub optimum: Option<Stats>,
    /// The notation in which weights are printed.
    pub notation: Notation,
    /// The code's radix, which decides whether lengths are called bits or digits.
    pub radix: Radix,
    /// The value of `--block`: the number of original symbols that each codeword stands for.
    pub block: Option<u64>,
    /// Whether to show the number of bits saved compared with the fixed-length code.
    pub shows_saved: bool,
    /// The size of the input at 8 bits per byte, or `None` if the input is a list of weights.
    pub ascii_bits: Option<Weight>,
}

/// One statistic, which becomes a field in JSON or a row of the table.
struct Figure {
    /// The key in JSON.
    key: &'static str,
    /// The unrounded value for JSON.
    exact: String,
    /// The row's label in the table.
    label: String,
    /// The value as the table shows it, which may be rounded or a percentage.
    shown: String,
    /// A note after the value in the table, such as its unit.
    remark: String,
}

impl Figure {
    /// Creates a figure whose label is `key` with spaces in place of underscores.
    fn new(key: &'static str, exact: impl ToString, shown: impl ToString) -> Self {
        Self {
            key,
            exact: exact.to_string(),
            label: key.replace('_', " "),
            shown: shown.to_string(),
            remark: String::new(),
        }
    }

    fn with_label(self, label: impl Into<String>) -> Self {
        let label = label.into();
        Self { label, ..self }
    }

    fn with_remark(self, remark: impl Into<String>) -> Self {
        let remark = remark.into();
        Self { remark, ..self }
    }
}

/// Creates a figure for a whole number.
fn integer_figure(key: &'static str, count: usize) -> Figure {
    Figure::new(key, count, count)
}

/// Creates a figure for a real number, which the table rounds to four decimal places.
fn real_figure(key: &'static str, value: f64) -> Figure {
    Figure::new(key, value, format_rounded(value, 4))
}

/// Creates a figure for a ratio, which the table shows as a percentage to two decimal places.
fn percent_figure(key: &'static str, value: f64) -> Figure {
    Figure::new(key, value, format_rounded(100.0 * value, 2) + "%")
}

/// Formats `value` with at most `places` decimal places, without trailing zeros.
fn format_rounded(value: f64, places: usize) -> String {
    let text = format!("{value:.places$}");
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

impl StatsReport {
    /// Returns the figures for `stats` in printing order. `all` adds those of `stats --all`.
    fn figures(&self, stats: &Stats, all: bool) -> Vec<Figure> {
        let notation = self.notation;
        let noun = self.radix.digit_noun();
        let weight = stats.total_weight;
        let coded = self.block.map_or("symbol", |_| "block");
        let fixed = format!("at {} a {coded}", format_count(stats.fixed_length, noun));
        let length_unit = format!("{noun}s a {coded}");
        let mut figures = vec![
            integer_figure("symbols", stats.symbols).with_label(format!("{coded}s")),
            Figure::new(
                "total_weight",
                notation.format_plain(weight),
                notation.format(weight),
            ),
            self.bits_figure("total_bits", stats.total_bits)
                .with_label(format!("total {noun}s")),
            self.bits_figure("fixed_bits", stats.fixed_bits)
                .with_label(format!("fixed-length {noun}s"))
                .with_remark(fixed),
            percent_figure("saving", stats.saving_compared_to(stats.fixed_bits)),
            real_figure("average_length", stats.average_length).with_remark(&length_unit),
        ];
        if self.shows_saved {
            // Index 4 is just after `fixed_bits`.
            figures.insert(
                4,
                self.saved_bits(stats).with_label(format!("{noun}s saved")),
            );
        }
        if let Some(block) = self.block {
            let average = stats.average_length / block as f64;
            let figure = real_figure("average_per_symbol", average).with_label("which is");
            figures.push(figure.with_remark(format!("{noun}s an original symbol")));
        }
        figures.extend([
            real_figure("entropy", stats.entropy).with_remark(length_unit),
            real_figure("variance", stats.variance),
            integer_figure("shortest", stats.shortest).with_label("shortest code"),
            integer_figure("longest", stats.longest).with_label("longest code"),
        ]);
        if all {
            figures.extend(self.extra_figures(stats));
        }
        figures
    }

    /// Returns the figure for the bits saved compared with the fixed-length code. It is negative if
    /// the fixed-length code is shorter.
    fn saved_bits(&self, stats: &Stats) -> Figure {
        let amount = Weight(stats.fixed_bits.0.abs_diff(stats.total_bits.0));
        let mut figure = self.bits_figure("saved_bits", amount);
        if stats.total_bits > stats.fixed_bits {
            figure.exact.insert(0, '-');
            figure.shown.insert(0, '-');
        }
        figure
    }

    /// Returns the figures that only `--all` and JSON show: efficiency, redundancy, the Kraft sum
    /// and the comparison with ASCII.
    fn extra_figures(&self, stats: &Stats) -> Vec<Figure> {
        // Floating-point error can put the entropy slightly above the average length, so clamp.
        let efficiency = stats.efficiency().min(1.0);
        let excess = (stats.average_length - stats.entropy).max(0.0);
        let mut figures = vec![
            percent_figure("efficiency", efficiency).with_remark("entropy / average length"),
            percent_figure("redundancy", 1.0 - efficiency).with_remark("1 - efficiency"),
            real_figure("excess_length", excess).with_remark("average length - entropy"),
            real_figure("kraft_sum", stats.kraft_sum).with_label("Kraft sum"),
        ];
        if let Some(ascii) = self.ascii_bits {
            let size = self
                .bits_figure("ascii_bits", ascii)
                .with_label("ASCII bits");
            figures.push(size.with_remark("at 8 bits a byte"));
            if self.radix == Radix::BINARY {
                figures.push(
                    percent_figure("ascii_saving", stats.saving_compared_to(ascii))
                        .with_label("saving on ASCII"),
                );
            }
        }
        figures
    }

    /// Creates a figure for a number of bits, which is fractional if the weights are.
    fn bits_figure(&self, key: &'static str, amount: Weight) -> Figure {
        Figure::new(
            key,
            self.notation.format_plain(amount),
            self.notation.format_bits(amount),
        )
    }

    /// Prints a table of the common figures, or of every figure if `all` is set. The optimal code's
    /// figures, if any, are in a second column.
    pub fn print_table(&self, out: &mut Output, all: bool) -> io::Result<()> {
        let codes = [&self.stats].into_iter().chain(&self.optimum);
        let columns = Vec::from_iter(codes.map(|stats| self.figures(stats, all)));
        let figures = || columns.iter().flatten();
        let label_width = figures()
            .map(|figure| figure.label.len())
            .max()
            .unwrap_or(0);
        let mut width = figures()
            .map(|figure| figure.shown.len())
            .max()
            .unwrap_or(0);
        if self.optimum.is_some() {
            let given = "given";
            let optimum = "optimum";
            width = width.max(optimum.len());
            writeln!(
                out,
                "{:label_width$}  {given:>width$}  {optimum:>width$}",
                ""
            )?;
        }
        for (row, Figure { label, remark, .. }) in columns[0].iter().enumerate() {
            let cell = |column: &Vec<Figure>| format!("  {:>width$}", column[row].shown);
            let cells = String::from_iter(columns.iter().map(cell));
            let line = format!("{label:label_width$}{cells}  {remark}");
            writeln!(out, "{}", line.trim_end())?;
        }
        Ok(())
    }

    /// Prints all the figures as one JSON object. The optimal code's figures, if any, are nested
    /// under `optimum`, and the rows of `symbol_table` under `by_symbol`.
    pub fn print_json(
        &self,
        out: &mut Output,
        symbol_table: Option<&SymbolTable>,
    ) -> io::Result<()> {
        write!(out, "{{\n{}", self.json_fields(&self.stats, "  "))?;
        if let Some(optimum) = &self.optimum {
            write!(
                out,
                ",\n  \"optimum\": {{\n{}\n  }}",
                self.json_fields(optimum, "    ")
            )?;
        }
        if let Some(symbol_table) = symbol_table {
            write!(out, ",\n  \"by_symbol\": ")?;
            symbol_table.print_json(out)?;
        }
        writeln!(out, "\n}}")
    }

    /// Returns every figure as a `"key": value` line, without the enclosing braces.
    fn json_fields(&self, stats: &Stats, indent: &str) -> String {
        let field = |figure: Figure| format!("{indent}\"{}\": {}", figure.key, figure.exact);
        Vec::from_iter(self.figures(stats, true).into_iter().map(field)).join(",\n")
    }
}
