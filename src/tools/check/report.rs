//! Assembles what `huffman check` prints about one answer: whether it is right, each error, the
//! likely causes, a comparison with the expected code, and any remarks.

use std::collections::BTreeMap;

use super::cause::{describe_flags, Cause};
use super::difference_text::describe_optimal;
use super::solved_problem::SolvedProblem;
use super::verdict::Verdict;
use crate::lab::tree::Weight;
use crate::lab::Part;
use crate::tools::coding::code::Code;
use crate::tools::coding::convention::Radix;
use crate::tools::print::excerpt::side_by_side;

/// The most rows in the table that compares two codes. A small alphabet such as the lab's is shown
/// whole, and a large one does not fill the screen.
const MAX_TABLE_ROWS: usize = 16;

/// Returns the lines of the report on `verdict`. The first begins with `Right` or `Wrong`.
pub fn report(solved: &SolvedProblem, verdict: &Verdict) -> Vec<String> {
    let mut lines = Vec::new();
    for error in &verdict.errors {
        let lead = if lines.is_empty() {
            "Wrong: "
        } else {
            "Also, "
        };
        let mut error_lines = error.lines();
        error_lines[0].insert_str(0, lead);
        lines.extend(error_lines);
    }
    if verdict.is_right() {
        lines.push(match verdict.other_code {
            Some(_) => format!(
                "Right: {}. It is not the expected code, but is just as good.",
                describe_optimal(solved)
            ),
            None if solved.part == Some(Part::Freqs) => {
                "Right: the frequencies match the input.".to_owned()
            }
            None => format!(
                "Right: {}. It is exactly the expected code.",
                describe_optimal(solved)
            ),
        });
    }

    let mut causes = Vec::new();
    // Each format error is also one of the errors, but needs no further explanation.
    let has_content_errors = verdict.errors.len() > verdict.format_errors.len();
    if let (Some(answer), true) = (&verdict.printed, has_content_errors) {
        causes = Cause::find_all(solved, answer);
    }
    for statement in Cause::describe_all(&causes, solved.code_options) {
        lines.extend(statement.lines());
    }
    if let (Some(code), []) = (&verdict.other_code, &causes[..]) {
        if solved.cost(code) == solved.cost(&solved.code) {
            lines.extend(explain_other_code(solved, verdict, code));
        }
        if !verdict.is_right() {
            let [expected, given] = [&solved.code, code].map(|code| format_code(solved, code));
            let headings = ["expected", "this answer"];
            let table = side_by_side(
                headings,
                expected.as_bytes(),
                given.as_bytes(),
                MAX_TABLE_ROWS,
            );
            lines.extend(table.iter().map(|row| format!("  {row}")));
        }
    }
    for remark in &verdict.remarks {
        lines.extend(remark.lines());
    }
    lines
}

/// Formats `code` with one line for each symbol, such as `A 01`.
fn format_code(solved: &SolvedProblem, code: &Code) -> String {
    let mut text = String::new();
    for (symbol, codeword) in code.iter() {
        text += &format!("{} {codeword}\n", solved.problem.alphabet.label(symbol));
    }
    text
}

/// Explains where an optimal `code` that is not the expected one may come from: swapped bits, other
/// command-line options, or other choices while running Huffman's algorithm.
fn explain_other_code(solved: &SolvedProblem, verdict: &Verdict, code: &Code) -> Vec<String> {
    let mut lines = Vec::new();
    let is_binary = solved.radix() == Radix::BINARY;
    let is_opposite = |(symbol, expected): (_, String)| {
        let flipped = expected
            .chars()
            .map(|bit| if bit == '0' { '1' } else { '0' });
        flipped.eq(code.codeword(symbol).chars())
    };
    if is_binary && solved.code.iter().all(is_opposite) {
        lines.push("It is the expected code with 0 and 1 swapped.".to_owned());
    }
    if let Some(mut answer) = verdict.printed.clone() {
        // Only the code is being explained, so the frequencies need not match.
        answer.frequencies.clear();
        if let [Cause::Convention(code_options), ..] = Cause::find_all(solved, &answer)[..] {
            lines.push(describe_flags(code_options));
            return lines;
        }
        lines.push(
            "huffman does not print this code under any of its options, such as --ties or --zero."
                .to_owned(),
        );
    }
    if is_binary && has_sibling_property(solved, code) {
        lines.push("Huffman's algorithm can build this code's tree, by breaking ties or choosing left and right differently.".to_owned());
    } else if is_binary {
        lines.push("Huffman's algorithm cannot build this code's tree, however it breaks ties or chooses left and right.".to_owned());
    }
    lines
}

/// Checks whether Huffman's algorithm can build the tree of the binary `code`. This is Gallager's
/// sibling property: the nodes can be listed in order of weight with each next to its sibling.
fn has_sibling_property(solved: &SolvedProblem, code: &Code) -> bool {
    // The weight of the node at each depth that is still waiting for its sibling. Leaves are
    // visited from left to right, so the next node completed at that depth is the sibling.
    let mut unpaired = BTreeMap::<usize, Weight>::new();
    let mut pairs = Vec::new();
    for symbol in code.tree_order() {
        let mut weight = solved.problem.weight(symbol);
        let mut depth = code.length(symbol);
        while let Some(sibling) = unpaired.remove(&depth) {
            pairs.push((weight.min(sibling), weight.max(sibling)));
            weight = weight + sibling;
            depth -= 1;
        }
        unpaired.insert(depth, weight);
    }
    pairs.sort_unstable();
    // Every inner node has two children exactly if the pairing reached the root, at depth 0.
    let is_full = unpaired.contains_key(&0) || solved.problem.weights.len() == 1;
    is_full && pairs.windows(2).all(|two| two[0].1 <= two[1].0)
}
