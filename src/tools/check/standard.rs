//! What an answer is held against.

use super::recipe::Recipe;
use crate::lab::tree::{Symbol, Weight};
use crate::lab::Part;
use crate::tools::coding::code::Code;
use crate::tools::coding::tree::CodeTree;
use crate::tools::problem::Problem;
use crate::tools::spelling::counted;

/// A problem with its answer, and how closely another must follow that.
pub struct Standard {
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
    /// Whether no other will do.
    pub strict: bool,
    /// What an answer must hold; with none, codes and perhaps frequencies in any order.
    pub part: Option<Part>,
}

impl Standard {
    /// The name of `symbol`, as it is printed.
    pub fn label(&self, symbol: Symbol) -> String {
        self.problem.alphabet.label(symbol)
    }

    /// A symbol with its weight: `B (weight 4)`.
    pub fn weighed(&self, symbol: Symbol) -> String {
        let weight = self.problem.notation.show(self.problem.weight(symbol));
        format!("{} (weight {weight})", self.label(symbol))
    }

    /// `83 bits`
    pub fn bits(&self, amount: Weight) -> String {
        counted(self.problem.notation.bits(amount), "bit")
    }

    /// The symbols that occur, in alphabet order.
    pub fn used_symbols(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.problem
            .symbols()
            .filter(|&symbol| self.is_used(symbol))
    }

    /// Whether `symbol` occurs at all.
    pub fn is_used(&self, symbol: Symbol) -> bool {
        self.problem.weight(symbol) > Weight::ZERO
    }
}
