//! Assembles what `huffman check` prints about one answer: whether it is right, each error, the
//! likely causes, the first wrong merge, both trees, and any remarks.

use super::cause::{describe_flags, Cause};
use super::difference_text::describe_optimal;
use super::solved_problem::SolvedProblem;
use super::tree_report::{describe_wrong_merge, draw_both_trees};
use super::verdict::Verdict;
use super::wrong_merge::first_wrong_merge;
use crate::lab::Part;
use crate::tools::coding::code::Code;
use crate::tools::coding::convention::Radix;
use crate::tools::coding::tree_of_code::tree_of_code;
use crate::tools::print::excerpt::side_by_side;
use crate::tools::print::statement::Statement;

/// The most rows in the table that compares two codes. A small alphabet such as the lab's is shown
/// whole, and a large one does not fill the screen.
const MAX_TABLE_ROWS: usize = 16;

/// The most lines that two trees may take, which is enough for twelve symbols.
const MAX_TREE_LINES: usize = 24;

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
    // A wrong order of frequencies can come from the tree, even if a known bug gives it too.
    let is_about_tree =
        verdict.other_order.is_some() || causes.first().map_or(true, |cause| cause.changes_tree());
    if let (Some(code), []) = (&verdict.other_code, &causes[..]) {
        if solved.cost(code) == solved.cost(&solved.code) {
            lines.extend(explain_other_code(solved, verdict, code));
        }
    }
    if !verdict.is_right() && is_about_tree {
        lines.extend(
            describe_wrong_merge(solved, verdict)
                .iter()
                .flat_map(Statement::lines),
        );
        if let Some(code) = &verdict.other_code {
            lines.extend(
                compare_codes(solved, code)
                    .iter()
                    .map(|row| format!("  {row}")),
            );
        }
    }
    for remark in &verdict.remarks {
        lines.extend(remark.lines());
    }
    lines
}

/// Shows the expected code beside the answer's `code`: as trees if they fit, and otherwise as rows.
fn compare_codes(solved: &SolvedProblem, code: &Code) -> Vec<String> {
    if let Some(trees) =
        draw_both_trees(solved, code, ["expected tree", "your tree"], MAX_TREE_LINES)
    {
        return trees;
    }
    let [expected, given] = [&solved.code, code].map(|code| format_code(solved, code).into_bytes());
    side_by_side(
        ["expected", "this answer"],
        &expected,
        &given,
        MAX_TABLE_ROWS,
    )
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
    if is_binary && first_wrong_merge(&tree_of_code(code, &solved.problem.weights), None).is_none()
    {
        lines.push("Huffman's algorithm can build this code's tree, by breaking ties or choosing left and right differently.".to_owned());
    } else if is_binary {
        lines.push("Huffman's algorithm cannot build this code's tree, however it breaks ties or chooses left and right.".to_owned());
    }
    lines
}
