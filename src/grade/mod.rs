//! For graders: judging an answer and saying why, and making inputs with only one right answer.

mod cost;
pub mod generate;
pub mod kinship;
mod matching;
pub mod report;
pub mod verdict;

use crate::coding::weights::Symbol;
use crate::problem::Problem;

/// A symbol with its weight, as a report names it: `B (weight 4)`.
fn weighed(problem: &Problem, symbol: Symbol) -> String {
    let weight = problem.notation.show(problem.weight(symbol));
    format!("{} (weight {weight})", problem.alphabet.label(symbol))
}
