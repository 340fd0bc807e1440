//! Where an optimal code comes from that is not the lab's.

use super::merges::{GivenTree, Run};
use super::recipe::Recipe;
use super::report::{Findings, Report, Section};
use super::slips::swapped;
use super::standard::Standard;
use crate::lab::tree::Symbol;
use crate::tools::coding::checks::clashes;
use crate::tools::coding::code::Code;
use crate::tools::coding::convention::Radix;

const SWAPPED: &str = "It is the lab's code with 0 and 1 swapped: the children are the other way \
                       round in every merge.";
const NO_OPTIONS: &str = "No options print it, but a run of Huffman's algorithm gives its tree";
const NO_RUN: &str = "No run of Huffman's algorithm gives it";

impl Standard {
    /// Names the options that print `code`, or the run that builds it, or why none does.
    pub fn account_for(&self, code: &Code, report: &mut Report) {
        let mut labs = self.code.iter();
        if labs.all(|(symbol, codeword)| swapped(&codeword) == code.codeword(symbol)) {
            report.remark(SWAPPED);
        }
        let replay = |tree: GivenTree| tree.replay(self.recipe.convention.zero);
        let heading = match self.recipe.find(&self.problem, code) {
            Some(recipe) => printed_by(recipe),
            None => match GivenTree::of(&self.problem, code).map(replay) {
                Some(Ok(run)) => return tell_choices(run, report),
                Some(Err(merge)) => format!("{NO_RUN}: {merge}."),
                None => format!("{NO_RUN}: some branch of its tree has only one child."),
            },
        };
        report.remark(Section::new(heading, self.differences(code)));
    }

    /// Names the options that print `code`, which lacks only the unused symbols, if any do.
    pub fn account_for_dropped(&self, code: &Code, report: &mut Report) {
        let used = self.problem.without_unused();
        let mut own = Code::blank(used.weights.len(), Radix::BINARY);
        for (place, symbol) in self.used_symbols().enumerate() {
            own.assign(Symbol::at(place), &code.codeword(symbol));
        }
        if used.weights.is_empty() || !clashes(&own).is_empty() {
            return;
        }
        let skipping = Recipe {
            skip_unused: true,
            ..self.recipe
        };
        if let Some(recipe) = skipping.find(&used, &own) {
            report.remark(printed_by(recipe));
        }
    }

    /// The first few codewords that are not the lab's, if they must be.
    fn differences(&self, code: &Code) -> Findings {
        let mut findings = Findings::default();
        let differs = |&it: &Symbol| self.strict && code.codeword(it) != self.code.codeword(it);
        for symbol in code.symbols().filter(differs).take(3) {
            let (own, labs) = (code.codeword(symbol), self.code.codeword(symbol));
            findings.add(|| format!("{} has {own}; the lab's is {labs}.", self.label(symbol)));
        }
        findings
    }
}

fn printed_by(recipe: Recipe) -> String {
    format!("It is what huffman codes prints {}.", recipe.with_options())
}

fn tell_choices(Run { turned, ties }: Run, report: &mut Report) {
    let turned = turned.under(&format!("{NO_OPTIONS}, with children the wrong way round:"));
    let ties = match turned {
        Some(_) => ties.under("That run makes these choices at the ties:"),
        None => ties.under(&format!("{NO_OPTIONS}, with these choices at the ties:")),
    };
    for section in turned.into_iter().chain(ties) {
        report.remark(section);
    }
}
