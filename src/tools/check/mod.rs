//! For graders: judging an answer and saying why.

mod cost;
pub mod kinship;
mod matching;
pub mod report;
pub mod verdict;

use crate::lab::weights::Symbol;
use crate::tools::problem::Problem;

/// A symbol with its weight, as a report names it: `B (weight 4)`.
fn weighed(problem: &Problem, symbol: Symbol) -> String {
    let weight = problem.notation.show(problem.weight(symbol));
    format!("{} (weight {weight})", problem.alphabet.label(symbol))
}
