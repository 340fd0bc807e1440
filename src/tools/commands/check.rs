//! `check`.

use std::io::Write;

use super::coding::{Coding, BUILDING, CANONICAL, CONVENTION, VARIANTS};
use super::lists::PARTS;
use super::reading::{Reading, ANY_PROBLEM};
use crate::lab::Part;
use crate::tools::check::question::Question;
use crate::tools::check::recipe::Recipe;
use crate::tools::check::verdict::Verdict;
use crate::tools::cli::command::{Command, Outcome};
use crate::tools::cli::flag::{Arguments, Flag, OneOf, Switch};
use crate::tools::console;
use crate::tools::error::Result;
use crate::tools::print::Output;

const STRICT: Flag<Switch> = Flag::new("--strict", "accept only the lab's answer", Switch);

const PART: Flag<OneOf<Part>> = Flag::new("--part", "what the answer must hold", PARTS);

/// `huffman check`
pub static CHECK: Command = Command {
    name: "check",
    summary: "Say whether someone's answer is right, and if not, why",
    details: include_str!("help/check.txt"),
    operands: &["ANSWER", "[FILE]"],
    options: &[
        ("Grading", &[&STRICT, &PART]),
        ANY_PROBLEM,
        CONVENTION,
        (VARIANTS, &[&CANONICAL]),
        BUILDING,
    ],
    run: check,
};

fn check(arguments: &Arguments, out: &mut Output) -> Result<Outcome> {
    let (reading, coding) = (
        Reading::beside_codes(arguments, arguments.path(1))?,
        Coding::from(arguments),
    );
    let answer = reading.second_document(arguments.operands[0].as_ref(), "the answer")?;
    let problem = reading.problem()?;
    let tree = coding.tree(&problem);
    let question = Question {
        code: coding.code_from(&problem, &tree)?,
        problem,
        tree,
        is_lettered: reading.input.is_lettered(),
        recipe: Recipe {
            convention: coding.convention,
            skip_unused: reading.skip_unused,
            canonical: coding.canonical,
        },
        part: arguments.get(&PART),
    };
    let (columns, strict) = (reading.second_columns(), arguments.has(&STRICT));
    let verdict = Verdict::on(&question, &answer, columns, strict)?;
    console::warn(&verdict.warnings);
    let report = verdict.report(&question);
    Outcome::of_verdict(verdict.faults.is_empty()).after(out.write_all(report.as_bytes()))
}
