//! What can be said of the tree of an optimal code that is not the lab's.

use super::merges::{GivenTree, Run};
use super::question::Question;
use crate::tools::coding::code::Code;

const NO_OPTIONS: &str = "No options print it, but a run of Huffman's algorithm gives its tree";
const NO_RUN: &str = "No run of Huffman's algorithm gives it";

/// Names the options that print `code`, or the run that builds it, or why none does.
pub fn account_for(question: &Question, code: &Code) -> String {
    let mut text = String::new();
    let is_opposite = |(symbol, labs): (_, String)| {
        let own = code.codeword(symbol);
        own.len() == labs.len() && own.bytes().zip(labs.bytes()).all(|(a, b)| a != b)
    };
    if question.code.iter().all(is_opposite) {
        text += "It is the lab's code with 0 and 1 swapped.\n";
    }
    if let Some(recipe) = question.recipe.find(&question.problem, code) {
        return text
            + &format!(
                "It is what huffman codes prints {}.\n",
                recipe.with_options()
            );
    }
    let tree = GivenTree::of(&question.problem, code);
    match tree.map(|tree| tree.replay(question.recipe.convention.zero)) {
        Some(Ok(Run { turned, ties })) => {
            let turned = turned.under(&format!("{NO_OPTIONS}, with children the other way round:"));
            let heading = if turned.is_empty() {
                format!("{NO_OPTIONS}, with these choices at the ties:")
            } else {
                "That run makes these choices at the ties:".to_owned()
            };
            text + &turned + &ties.under(&heading)
        }
        Some(Err(merge)) => text + &format!("{NO_RUN}: {merge}.\n"),
        None => text + &format!("{NO_RUN}: some branch of its tree has only one child.\n"),
    }
}
