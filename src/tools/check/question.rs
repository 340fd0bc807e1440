//! What an answer is held against.

use super::recipe::Recipe;
use crate::lab::tree::{Symbol, Weight};
use crate::lab::Part;
use crate::tools::coding::code::Code;
use crate::tools::coding::tree::CodeTree;
use crate::tools::problem::notation::gcd;
use crate::tools::problem::Problem;
use crate::tools::read::answer::Entry;

/// A problem with the lab's answer to it.
pub struct Question {
    /// The symbols that need a code.
    pub problem: Problem,
    /// Whether the program named them itself, so that an answer may have them in lower case.
    pub is_lettered: bool,
    /// The choices that made the answer.
    pub recipe: Recipe,
    /// The lab's tree.
    pub tree: CodeTree,
    /// The lab's code.
    pub code: Code,
    /// What an answer must hold; with none, codes and perhaps frequencies in any order.
    pub part: Option<Part>,
}

impl Question {
    /// Whether `symbol` occurs at all.
    pub fn is_used(&self, symbol: Symbol) -> bool {
        self.problem.weight(symbol) > Weight::ZERO
    }

    /// Whether the order of the frequencies is part of the question.
    pub fn asks_for_order(&self) -> bool {
        matches!(self.part, Some(Part::Freqs | Part::Both))
    }

    /// The weight that `entry` states, if it is a number on the problem's scale.
    pub fn stated_weight(&self, entry: &Entry) -> Option<Weight> {
        let number = entry.number()?;
        let common = gcd(number.above, number.below);
        let (above, below) = (number.above / common, number.below / common);
        let scale = self.problem.notation.scale;
        let weight = above.checked_mul(scale / below).map(Weight);
        weight.filter(|&weight| scale % below == 0 && weight <= Weight::MAX)
    }
}
