//! A problem together with its expected tree and code, against which answers are judged.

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

/// A problem with its expected answer, which is what `huffman` prints under the same options.
pub struct SolvedProblem {
    /// The symbols and their weights.
    pub problem: Problem,
    /// The input format from which the problem was read.
    pub input: InputKind,
    /// The options, such as the rule for ties, that produced `tree` and `code`.
    pub code_options: CodeOptions,
    /// The expected tree.
    pub tree: CodeTree,
    /// The expected code.
    pub code: Code,
    /// Which lists an answer must contain. With `None`, it needs the codes, and may also have the
    /// frequencies in any order.
    pub part: Option<Part>,
}

impl SolvedProblem {
    /// Solves `problem`, leaving `part` as `None`. The problem must not be empty, and the caller
    /// must already have removed its unused symbols if `code_options` skips them.
    pub fn new(
        problem: Problem,
        input: InputKind,
        code_options: CodeOptions,
    ) -> Result<Self, CodeError> {
        let (tree, code) = code_options.solve(&problem)?;
        Ok(Self {
            problem,
            input,
            code_options,
            tree,
            code,
            part: None,
        })
    }

    /// Solves the same problem without its symbols of weight zero, which an answer to a built-in
    /// case may leave out. Returns `None` if no symbol would remain.
    pub fn without_unused(&self) -> Option<Self> {
        let problem = self.problem.without_unused();
        problem.weights.first()?;
        Self::new(problem, self.input, self.code_options).ok()
    }

    /// Returns how many different digits a codeword may use, which is 2 for a binary code.
    pub fn radix(&self) -> Radix {
        self.tree.radix
    }

    /// Checks whether `symbol` has a weight above zero.
    pub fn is_used(&self, symbol: Symbol) -> bool {
        self.problem.weight(symbol) > Weight::ZERO
    }

    /// Checks whether an answer must list the frequencies, in which case their order matters too.
    pub fn requires_frequencies(&self) -> bool {
        matches!(self.part, Some(Part::Freqs | Part::Both))
    }

    /// Returns the length of the input when encoded with `code`: the sum of weight × code length.
    pub fn cost(&self, code: &Code) -> Weight {
        cost(&self.problem.weights, &code.lengths())
    }

    /// Converts the number in `entry` to the problem's integer weights. For example, if the problem
    /// stores weights in hundredths, then `0.25`, `25%` and `1/4` all become 25.
    ///
    /// Returns `None` if the value is not a number, is too large, or does not convert exactly.
    pub fn stated_weight(&self, entry: &AnswerEntry) -> Option<Weight> {
        let number = entry.number()?;
        let common = gcd(number.numerator, number.denominator);
        let below = number.denominator / common;
        let scale = self.problem.notation.scale;
        let weight = Weight((number.numerator / common).checked_mul(scale / below)?);
        (scale % below == 0 && weight <= Weight::MAX).then_some(weight)
    }
}
