//! `check`.

use super::coding::{Coding, BUILDING, CANONICAL, CONVENTION, VARIANTS};
use super::reading::{noted, Reading, ANY_PROBLEM};
use crate::lab::error::Result;
use crate::tools::check::kinship::{departures, Recipe};
use crate::tools::check::report::Report;
use crate::tools::check::verdict::Standard;
use crate::tools::cli::command::{Command, Outcome};
use crate::tools::cli::flag::{Arguments, Flag, Switch};
use crate::tools::print::Output;
use crate::tools::read::answer::read_answer;

const STRICT: Flag<Switch> = Flag::new("--strict", "accept only the lab's code", Switch);

/// `huffman check`
pub static CHECK: Command = Command {
    name: "check",
    summary: "Say whether someone's code is right, and if not, why",
    details: include_str!("help/check.txt"),
    operands: &["ANSWER", "[FILE]"],
    options: &[
        ("Grading", &[&STRICT]),
        ANY_PROBLEM,
        CONVENTION,
        (VARIANTS, &[&CANONICAL]),
        BUILDING,
    ],
    run: check,
};

/// A file that cannot be read is trouble; text that is no answer is wrong.
fn check(arguments: &Arguments, out: &mut Output) -> Result<Outcome> {
    let (request, coding) = (Reading::from(arguments, 1)?, Coding::from(arguments));
    let document = request.second_document(arguments.operands[0].as_ref(), "the answer")?;
    let whole = request.unpruned_problem()?;
    let problem = &request.with_some_symbol(request.pruned(whole.clone()))?;
    let tree = &coding.tree(problem);
    let standard = Standard {
        problem,
        tree,
        code: &coding.code_from(problem, tree)?,
        strict: arguments.has(&STRICT),
    };
    let asked = Recipe {
        ties: coding.convention.ties,
        skip_unused: request.skip_unused,
        canonical: coding.canonical,
    };

    let fold_case = request.input.is_lettered();
    let report = match read_answer(&document, problem.weights.len(), fold_case).map(noted) {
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
    (match report.is_right() {
        true => Outcome::Done,
        false => Outcome::WrongAnswer,
    })
    .after(report.print(out))
}
