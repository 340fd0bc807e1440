//! The cost of a code, for people and for scripts.

use std::io::{self, Write};

use super::Output;
use crate::coding::stats::Stats;
use crate::problem::notation::Notation;

/// One figure, in both forms.
struct Figure {
    key: &'static str,
    json: String,
    label: &'static str,
    text: String,
    remark: String,
}

fn figures(stats: &Stats, notation: Notation) -> [Figure; 10] {
    let figure = |key, json: &dyn ToString, label, text: &dyn ToString, remark: &str| Figure {
        key,
        json: json.to_string(),
        label,
        text: text.to_string(),
        remark: remark.to_owned(),
    };
    let count = |key, label, count: usize, remark| figure(key, &count, label, &count, remark);
    let real =
        |key, label, value: f64, remark| figure(key, &value, label, &rounded(value, 4), remark);
    let bits = |key, label, bits, remark| {
        figure(
            key,
            &notation.plain(bits),
            label,
            &notation.bits(bits),
            remark,
        )
    };
    let weight = stats.total_weight;
    let fixed = format!("at {} a symbol", super::counted(stats.fixed_length, "bit"));
    let percent = rounded(100.0 * stats.saving, 2) + "%";
    [
        count("symbols", "symbols", stats.symbols, ""),
        figure(
            "total_weight",
            &notation.plain(weight),
            "total weight",
            &notation.show(weight),
            "",
        ),
        bits("total_bits", "total bits", stats.total_bits, ""),
        bits("fixed_bits", "fixed-length bits", stats.fixed_bits, &fixed),
        figure("saving", &stats.saving, "saving", &percent, ""),
        real(
            "average_length",
            "average length",
            stats.average_length,
            "bits a symbol",
        ),
        real("entropy", "entropy", stats.entropy, "bits a symbol"),
        real("variance", "variance", stats.variance, ""),
        count("shortest", "shortest code", stats.shortest, ""),
        count("longest", "longest code", stats.longest, ""),
    ]
}

/// `value` to at most `places` decimals.
fn rounded(value: f64, places: usize) -> String {
    let text = format!("{value:.places$}");
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// A table of the figures; with an `optimum`, that has a column beside them.
pub fn print_stats(
    out: &mut Output,
    stats: &Stats,
    optimum: Option<&Stats>,
    notation: Notation,
) -> io::Result<()> {
    let mut columns = vec![figures(stats, notation)];
    columns.extend(optimum.map(|optimum| figures(optimum, notation)));
    let widest = columns
        .iter()
        .flatten()
        .map(|figure| figure.text.len())
        .max()
        .unwrap_or(0);
    let width = if optimum.is_some() {
        widest.max("optimum".len())
    } else {
        widest
    };
    if optimum.is_some() {
        writeln!(out, "{:17}  {:>width$}  {:>width$}", "", "given", "optimum")?;
    }
    for (row, figure) in columns[0].iter().enumerate() {
        let mut line = format!("{:17}", figure.label);
        line.extend(
            columns
                .iter()
                .map(|column| format!("  {:>width$}", column[row].text)),
        );
        writeln!(out, "{}", format!("{line}  {}", figure.remark).trim_end())?;
    }
    Ok(())
}

/// One object of the figures; an `optimum` is another within it.
pub fn print_stats_json(
    out: &mut Output,
    stats: &Stats,
    optimum: Option<&Stats>,
    notation: Notation,
) -> io::Result<()> {
    let fields = |stats, indent: &str| {
        figures(stats, notation)
            .map(|figure| format!("{indent}\"{}\": {}", figure.key, figure.json))
            .join(",\n")
    };
    write!(out, "{{\n{}", fields(stats, "  "))?;
    if let Some(optimum) = optimum {
        write!(
            out,
            ",\n  \"optimum\": {{\n{}\n  }}",
            fields(optimum, "    ")
        )?;
    }
    writeln!(out, "\n}}")
}
