//! Why a prefix-free code costs more than it need.

use std::collections::BTreeMap;

use super::merges::GivenTree;
use super::report::{Findings, Section};
use super::slips::{gives, swapped};
use super::standard::Standard;
use crate::lab::tree::Symbol;
use crate::tools::coding::checks::Fill;
use crate::tools::coding::code::Code;
use crate::tools::coding::tree::CodeTree;

const ROOT_BIT: &str =
    "every code has a bit for the root. A code begins with the first edge below the root.";

impl Standard {
    /// The slip behind `code`, or else its first wrong merge and how to make it cheaper.
    pub fn explain_cost(&self, code: &Code) -> Section {
        let (given, least) = (self.cost(code), self.cost(&self.code));
        let (bits, above) = (self.bits(given), self.bits(given - least));
        let optimum = self.problem.notation.bits(least);
        let excess = format!("costs {bits}, {above} above the optimum of {optimum}.");
        let tree = GivenTree::of(&self.problem, code);
        let wrong_merge = tree.and_then(|tree| tree.replay(self.recipe.convention.zero).err());

        let mut findings = Findings::default();
        if let Some(slip) = self.slip_behind(code) {
            if let Some(merge) = wrong_merge {
                findings.add(|| format!("So {merge}."));
            }
            findings.add(|| format!("The code {excess}"));
            return Section::new(slip, findings);
        }
        let heading = match wrong_merge {
            Some(merge) => {
                findings.add(|| format!("The code is prefix-free but {excess}"));
                format!("{merge}. Each merge takes the two lightest trees.")
            }
            None => format!("the code is prefix-free but {excess}"),
        };
        let lengths = code.lengths();
        if Fill::of(&lengths) == Fill::Incomplete {
            self.find_idle_bits(code, &mut findings);
        }
        self.find_swap(&lengths, &mut findings);
        Section::new(heading, findings)
    }

    fn slip_behind(&self, code: &Code) -> Option<&'static str> {
        let order = code.tree_order();
        let (&first, &last) = order.first().zip(order.last())?;
        if first != last && code.shared_length(first, last) > 0 {
            return Some(ROOT_BIT);
        }
        // Lengths alone say much only of a chain, and of more than four symbols.
        let is_chain =
            order.len() > 4 && code.length(first).max(code.length(last)) + 1 == order.len();
        let has_shape = |tree: &CodeTree| is_chain && tree.code_lengths() == code.lengths();
        self.counting_slip(|tree| gives(tree, code))
            .or_else(|| self.merging_slip(|tree| gives(tree, code)))
            .or_else(|| self.merging_slip(has_shape))
    }

    /// A branch with one child spends a bit on a choice that is none.
    fn find_idle_bits(&self, code: &Code, findings: &mut Findings) {
        let order = code.tree_order();
        let codewords = Vec::from_iter(order.iter().map(|&symbol| code.codeword(symbol)));
        let is_start = |start: &str| {
            let first = codewords.partition_point(|codeword| codeword.as_str() < start);
            codewords.get(first).is_some_and(|it| it.starts_with(start))
        };
        let mut previous = None;
        for (&symbol, codeword) in order.iter().zip(&codewords) {
            if !self.is_used(symbol) {
                continue;
            }
            // The branches shared with the previous codeword have been looked at.
            let shared = previous
                .replace(symbol)
                .map_or(0, |it| code.shared_length(it, symbol));
            let other_side = |at: usize| codeword[..at].to_owned() + &swapped(&codeword[at..=at]);
            let is_idle = |&at: &usize| codeword.len() > 1 && !is_start(&other_side(at));
            if let Some(at) = (shared..codeword.len()).find(is_idle) {
                findings.add(|| {
                    let (label, bit) = (self.label(symbol), at + 1);
                    let (start, unused) = (&codeword[..bit], other_side(at));
                    format!(
                        "No code begins with {unused}, so bit {bit} of {label}'s {codeword} \
                         decides nothing: drop it from every code that begins with {start}."
                    )
                });
            }
        }
    }

    /// A heavier symbol never has the longer codeword.
    fn find_swap(&self, lengths: &[usize], findings: &mut Findings) {
        let mut by_length = BTreeMap::<usize, Vec<Symbol>>::new();
        for (symbol, &length) in self.problem.symbols().zip(lengths) {
            by_length.entry(length).or_default().push(symbol);
        }
        let weight = |symbol: &Symbol| self.problem.weight(*symbol);
        let mut lightest_above: Option<Symbol> = None;
        for (length, symbols) in by_length {
            let pair = lightest_above.zip(symbols.iter().copied().max_by_key(weight));
            if let Some((light, heavy)) = pair.filter(|(a, b)| weight(a) < weight(b)) {
                let shorter = lengths[light.index()];
                let saving = self.bits((weight(&heavy) - weight(&light)).times(length - shorter));
                let (heavy, light) = (self.weighed(heavy), self.weighed(light));
                return findings.add(|| {
                    format!(
                        "{heavy} has {length} bits, but the lighter {light} only {shorter}: \
                         swapping their codes saves {saving}."
                    )
                });
            }
            lightest_above = symbols.into_iter().chain(lightest_above).min_by_key(weight);
        }
    }
}
