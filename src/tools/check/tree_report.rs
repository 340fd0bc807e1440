//! Shows where the tree of a wrong answer departs from the expected one: it words the first wrong
//! merge, and draws the two trees beside each other.

use super::solved_problem::SolvedProblem;
use super::verdict::Verdict;
use super::wrong_merge::{first_merge_apart, first_wrong_merge, Instead, WrongMerge};
use crate::lab::tree::Symbol;
use crate::lab::Part;
use crate::tools::coding::code::Code;
use crate::tools::coding::convention::{Radix, ZeroSide};
use crate::tools::coding::tree_of_code::tree_of_code;
use crate::tools::draw::text_tree::outlines_side_by_side;
use crate::tools::draw::Drawing;
use crate::tools::phrasing::tree_name;
use crate::tools::print::statement::Statement;

/// Describes the first wrong merge of the answer that `verdict` judged. Returns `None` if there is
/// none, or if the answer describes no binary tree.
pub fn describe_wrong_merge(solved: &SolvedProblem, verdict: &Verdict) -> Option<Statement> {
    let options = solved.code_options;
    // A canonical code has the lengths of a Huffman tree, but not its shape.
    if solved.radix() != Radix::BINARY || options.canonical {
        return None;
    } else if verdict.symbol_count < solved.problem.symbol_count() {
        return describe_wrong_merge(&solved.without_unused()?, verdict);
    }
    let weights = &solved.problem.weights;
    let left = verdict.is_strict.then_some(options.convention.zero);
    let Some(code) = &verdict.other_code else {
        let order = verdict.other_order.as_ref()?;
        // A sorted list is rejected even if it fits a tree whose sides vary from merge to merge.
        let merge = first_merge_apart(order, weights, left)
            .or_else(|| first_merge_apart(order, weights, Some(options.convention.zero)))?;
        return Some(Statement::new(describe_merge(solved, &merge)).with_details([
            "Look at how your queue finds the lightest tree, which tree goes left, and the order of the tree walk.".to_owned(),
        ]));
    };
    let tree = tree_of_code(code, weights);
    let merge = first_wrong_merge(&tree, left)?;
    let mut details = vec![where_to_look(solved, verdict, &merge)];
    if merge.instead == Instead::SidesSwapped {
        // Swapped sides cost no bits, so a wrong pair further on may be the larger fault.
        details.extend(first_wrong_merge(&tree, None).map(|later| describe_merge(solved, &later)));
    }
    Some(Statement::new(describe_merge(solved, &merge)).with_details(details))
}

/// Says what `merge` should join, and what the answer has instead.
fn describe_merge(solved: &SolvedProblem, merge: &WrongMerge) -> String {
    let problem = &solved.problem;
    let name = |leaves: &[Symbol]| {
        let labels = leaves.iter().map(|&leaf| problem.alphabet.label(leaf));
        let weight = leaves.iter().map(|&leaf| problem.weight(leaf)).sum();
        format!(
            "{}:{}",
            tree_name(labels, leaves.len()),
            problem.notation.format(weight)
        )
    };
    let (number, light, heavy) = (
        merge.number,
        name(&merge.lightest[0]),
        name(&merge.lightest[1]),
    );
    let such_as = if merge.has_choice { "such as " } else { "" };
    let should =
        format!("Merge {number} should join the two lightest trees, {such_as}{light} and {heavy}.");
    let (right_side, wrong_side) = match solved.code_options.convention.zero {
        ZeroSide::Lighter => ("lighter", "heavier"),
        ZeroSide::Heavier => ("heavier", "lighter"),
    };
    match &merge.instead {
        Instead::JoinedWith(other) => format!("{should} Your tree joins {light} with {} instead.", name(other)),
        Instead::SidesSwapped => format!(
            "Merge {number} rightly joins {light} and {heavy}, but your tree has the {wrong_side} one on the left (bit 0)."
        ),
        Instead::OnlyChild(child) => format!(
            "In your tree, {} is the only child of its parent, which wastes a bit. Every merge should join two trees.",
            name(child)
        ),
        Instead::NotAdjacent => format!("{should} Your list does not have them next to each other, {right_side} first."),
    }
}

/// Names the parts of a solution that can cause `merge`.
fn where_to_look(solved: &SolvedProblem, verdict: &Verdict, merge: &WrongMerge) -> String {
    let mut places = vec!["how your queue finds the lightest tree"];
    if let Instead::OnlyChild(_) = merge.instead {
        return "Look at where a bit is added to a code.".to_owned();
    }
    places.push(match merge.number {
        1 => "how leaves are put into it",
        _ => "how a merged tree is weighed and put back",
    });
    if merge.instead == Instead::SidesSwapped {
        places.push("which tree goes left");
    }
    // Codes alone do not show whether the symbols were counted correctly.
    if verdict.parts_present == Some(Part::Codes) && solved.input.message_kind().is_some() {
        places.push("the counting");
    }
    let last = places.pop().unwrap_or_default();
    format!("Look at {}, and {last}.", places.join(", "))
}

/// Draws the expected tree beside the tree of the answer's `code`, under the two `headings`.
/// Returns `None` if they need more than `max_lines` lines, or are not binary.
pub fn draw_both_trees(
    solved: &SolvedProblem,
    code: &Code,
    headings: [&str; 2],
    max_lines: usize,
) -> Option<Vec<String>> {
    let problem = &solved.problem;
    let symbol_count = code.symbols().count();
    if solved.radix() != Radix::BINARY || !(2..max_lines).contains(&symbol_count) {
        return None;
    } else if symbol_count < problem.symbol_count() {
        return draw_both_trees(&solved.without_unused()?, code, headings, max_lines);
    }
    let [expected, given] = [&solved.code, code].map(|code| tree_of_code(code, &problem.weights));
    let trees = [
        (headings[0], Drawing::new(problem, &expected, &solved.code)),
        (headings[1], Drawing::new(problem, &given, code)),
    ];
    outlines_side_by_side(trees, max_lines)
}
