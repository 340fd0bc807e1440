//! What an answer is held against.

use crate::lab::tree::{Symbol, Weight};
use crate::lab::Part;
use crate::tools::coding::code::{Code, CodeError};
use crate::tools::coding::convention::Radix;
use crate::tools::coding::properties::cost;
use crate::tools::coding::tree::CodeTree;
use crate::tools::problem::code_options::CodeOptions;
use crate::tools::problem::notation::gcd;
use crate::tools::problem::Problem;
use crate::tools::read::answer::AnswerEntry;
use crate::tools::read::input::InputKind;

/// A problem with the lab's answer to it.
pub struct SolvedProblem {
    /// The symbols that need a code.
    pub problem: Problem,
    /// The form in which they were given.
    pub input: InputKind,
    /// The choices that made the answer.
    pub recipe: CodeOptions,
    /// The lab's tree.
    pub tree: CodeTree,
    /// The lab's code.
    pub code: Code,
    /// What an answer must hold; with none, codes and perhaps frequencies in any order.
    pub part: Option<Part>,
}

impl SolvedProblem {
    /// Solves `problem`, which is already pruned and not empty. No part is asked for yet.
    pub fn new(problem: Problem, input: InputKind, recipe: CodeOptions) -> Result<Self, CodeError> {
        let (tree, code) = recipe.solve(&problem)?;
        Ok(Self {
            problem,
            input,
            recipe,
            tree,
            code,
            part: None,
        })
    }

    /// How many digits a codeword may use.
    pub fn radix(&self) -> Radix {
        self.tree.radix
    }

    /// Whether `symbol` occurs at all.
    pub fn is_used(&self, symbol: Symbol) -> bool {
        self.problem.weight(symbol) > Weight::ZERO
    }

    /// Whether the order of the frequencies is part of the question.
    pub fn asks_for_order(&self) -> bool {
        matches!(self.part, Some(Part::Freqs | Part::Both))
    }

    /// What the message takes under `code`.
    pub fn cost(&self, code: &Code) -> Weight {
        cost(&self.problem.weights, &code.lengths())
    }

    /// The weight that `entry` states, if it is a number on the problem's scale.
    pub fn stated_weight(&self, entry: &AnswerEntry) -> Option<Weight> {
        let number = entry.number()?;
        let common = gcd(number.above, number.below);
        let below = number.below / common;
        let scale = self.problem.notation.scale;
        let weight = Weight((number.above / common).checked_mul(scale / below)?);
        (scale % below == 0 && weight <= Weight::MAX).then_some(weight)
    }
}
