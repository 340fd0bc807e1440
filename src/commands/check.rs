//! `check`.

use super::request::Request;
use super::Outcome;
use crate::error::{unless_closed_pipe, Result};
use crate::grade::kinship::{departures, Recipe};
use crate::grade::report::Report;
use crate::grade::verdict::Standard;
use crate::print::Output;
use crate::read::answer::read_answer;

/// `huffman check`. A file that cannot be read is trouble; text that is no answer is wrong.
pub fn check(request: &Request, out: &mut Output) -> Result<Outcome> {
    let document = request.second_document(&request.answer, "the answer")?;
    let whole = request.unpruned_problem()?;
    let problem = &request.with_some_symbol(request.pruned(whole.clone()))?;
    let tree = &request.tree(problem);
    let standard = Standard {
        problem,
        tree,
        code: &request.code_from(problem, tree)?,
        strict: request.strict,
    };
    let asked = Recipe {
        ties: request.ties,
        skip_unused: request.skip_unused,
        canonical: request.canonical,
    };

    let fold_case = request.input.unwrap_or_default().is_lettered();
    let report = match read_answer(&document, problem.weights.len(), fold_case) {
        Err(fault) => Report::wrong(format!(
            "this cannot be read as a list of codes.\n  {fault}"
        )),
        Ok(answer) if answer.codes.is_empty() => Report::wrong(
            "there are no codes in the answer. Give a line for each symbol, such as A 01.",
        ),
        Ok(answer) => standard.judge(&answer, || {
            departures(&whole, asked, &answer.codes).unwrap_or_default()
        }),
    };
    unless_closed_pipe(report.print(out))?;
    Ok(match report.is_right() {
        true => Outcome::Done,
        false => Outcome::WrongAnswer,
    })
}
