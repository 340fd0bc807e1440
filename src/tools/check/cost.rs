//! Why a prefix-free code costs more than it need.

use std::collections::BTreeMap;

use super::report::Findings;
use super::standard::Standard;
use crate::lab::weights::{Symbol, Weight};
use crate::tools::coding::checks::Fill;
use crate::tools::coding::code::Code;
use crate::tools::print::counted;
use crate::tools::problem::Problem;

/// Adds changes that would each make `code` cheaper.
pub fn find_savings(standard: &Standard, code: &Code, findings: &mut Findings) {
    let lengths = code.lengths();
    if Fill::of(&lengths) == Fill::Incomplete {
        find_idle_bits(&standard.problem, code, findings);
    }
    find_swap(standard, &lengths, findings);
}

/// A branch with one child spends a bit on a choice that is none.
fn find_idle_bits(problem: &Problem, code: &Code, findings: &mut Findings) {
    let order = code.tree_order();
    let codewords = Vec::from_iter(order.iter().map(|&symbol| code.codeword(symbol)));
    let is_start = |start: &str| {
        let first = codewords.partition_point(|codeword| codeword.as_str() < start);
        codewords
            .get(first)
            .is_some_and(|codeword| codeword.starts_with(start))
    };
    let mut previous = "";
    for (&symbol, codeword) in order.iter().zip(&codewords) {
        if problem.weight(symbol) == Weight::ZERO {
            continue;
        }
        // The branches shared with the previous codeword have been looked at.
        let shared = codeword
            .bytes()
            .zip(previous.bytes())
            .take_while(|(a, b)| a == b)
            .count();
        previous = codeword;
        let other_side = |at: usize| {
            format!(
                "{}{}",
                &codeword[..at],
                if &codeword[at..=at] == "0" { '1' } else { '0' }
            )
        };
        if let Some(at) =
            (shared..codeword.len()).find(|&at| codeword.len() > 1 && !is_start(&other_side(at)))
        {
            findings.add(|| {
                let (label, start) = (problem.alphabet.label(symbol), &codeword[..=at]);
                format!("No code begins with {}, so bit {} of {label}'s {codeword} decides nothing: drop it from every code that begins with {start}.", other_side(at), at + 1)
            });
        }
    }
}

/// A heavier symbol never has the longer codeword.
fn find_swap(standard: &Standard, lengths: &[usize], findings: &mut Findings) {
    let problem = &standard.problem;
    let mut by_length = BTreeMap::<usize, Vec<Symbol>>::new();
    for symbol in problem.symbols() {
        by_length
            .entry(lengths[symbol.index()])
            .or_default()
            .push(symbol);
    }
    let weight = |symbol: &Symbol| problem.weight(*symbol);
    let mut lightest_above: Option<Symbol> = None;
    for (&length, symbols) in &by_length {
        let heaviest = symbols.iter().copied().max_by_key(weight);
        if let Some((light, heavy)) = lightest_above
            .zip(heaviest)
            .filter(|(light, heavy)| weight(light) < weight(heavy))
        {
            let shorter = lengths[light.index()];
            let saving = problem
                .notation
                .bits((weight(&heavy) - weight(&light)).times(length - shorter));
            return findings.add(|| {
                let (heavy, light) = (standard.weighed(heavy), standard.weighed(light));
                format!("{heavy} has {length} bits, but the lighter {light} only {shorter}: swapping their codes saves {}.", counted(saving, "bit"))
            });
        }
        lightest_above = symbols
            .iter()
            .copied()
            .chain(lightest_above)
            .min_by_key(weight);
    }
}
