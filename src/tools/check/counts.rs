//! Judging the frequencies of an answer.

use std::collections::HashMap;

use super::matching::Matched;
use super::report::{Findings, Section};
use super::slips::WRAPPED;
use super::standard::Standard;
use crate::lab::tree::{Symbol, Weight};
use crate::tools::problem::notation::gcd;
use crate::tools::read::answer::{Entry, Owner};
use crate::tools::read::document::Document;
use crate::tools::spelling::quote;

impl Standard {
    /// The weight that `entry` states, if it is a number on the problem's scale.
    pub fn stated_weight(&self, entry: &Entry) -> Option<Weight> {
        let number = entry.number()?;
        let common = gcd(number.above, number.below);
        let (above, below) = (number.above / common, number.below / common);
        let scale = self.problem.notation.scale;
        let weight = above
            .checked_mul(scale / below)
            .filter(|_| scale % below == 0)?;
        Some(Weight(weight)).filter(|&weight| weight <= Weight::MAX)
    }

    /// How many of `entries` are their symbol's weight.
    pub fn count_right(&self, entries: &[Entry]) -> usize {
        let is_right = |entry: &&Entry| match entry.owner {
            Owner::Symbol(it) => self.stated_weight(entry) == Some(self.problem.weight(it)),
            _ => false,
        };
        entries.iter().filter(is_right).count()
    }

    /// The symbols that bare frequencies stand for: those of just these weights if there are
    /// such, or else the lab's leaves in turn.
    fn owners_of_bare(&self, entries: &[Entry]) -> Vec<Symbol> {
        if entries.iter().all(|entry| entry.owner != Owner::Unnamed) {
            return Vec::new();
        }
        let (leaves, mut by_weight) = (self.tree.leaves(), HashMap::<_, Vec<_>>::new());
        for &leaf in leaves.iter().rev() {
            let weight = self.problem.weight(leaf);
            by_weight.entry(weight.0).or_default().push(leaf);
        }
        let owners = entries
            .iter()
            .map(|entry| by_weight.get_mut(&self.stated_weight(entry)?.0)?.pop());
        owners.collect::<Option<_>>().unwrap_or(leaves)
    }

    /// The frequencies by symbol, and what is wrong with them, their order aside.
    pub fn check_counts<'a>(
        &self,
        document: &'a Document,
        entries: &'a [Entry],
    ) -> (Matched<'a>, Option<Section>) {
        let mut findings = Findings::default();
        let unnamed = self.owners_of_bare(entries).into_iter();
        let matched = Matched::new(self, document, entries, unnamed, &mut findings);
        let (mut wrapped, mut wrong) = (0, 0);
        for symbol in self.problem.symbols() {
            let (weight, notation) = (self.problem.weight(symbol), self.problem.notation);
            let subject = || format!("the frequency of {}", self.label(symbol));
            let right = || notation.show(weight);
            match matched.entry(symbol) {
                None if weight == Weight::ZERO && self.part.is_none() => {}
                None => findings.add(|| format!("{} is missing; it is {}.", subject(), right())),
                Some(entry) if self.stated_weight(entry) == Some(weight) => {}
                Some(&Entry { value, .. }) => {
                    let miscount =
                        || format!("{} is {}, not {}.", subject(), right(), quote(value));
                    findings.add_at(document, value, miscount);
                    let is_low_byte = |given: i16| given < 256 && given as u8 == weight.0 as u8;
                    wrapped +=
                        usize::from(notation.scale == 1 && value.parse().is_ok_and(is_low_byte));
                    wrong += 1;
                }
            }
        }
        let cause = matched
            .cause_of_strangers(self)
            .or((wrong > 0 && wrapped == wrong).then_some(WRAPPED));
        let fault = findings.under(cause.unwrap_or("the frequencies are not those of the input."));
        (matched, fault)
    }

    /// The weights that `counts` state, with those of any further symbols after them.
    pub fn stated_weights(&self, counts: &Matched) -> Option<Vec<Weight>> {
        let stated = |entry| self.stated_weight(entry);
        let own = |symbol| counts.entry(symbol).map_or(Some(Weight::ZERO), stated);
        let further = counts.strangers.iter().copied().map(stated);
        self.problem.symbols().map(own).chain(further).collect()
    }
}
