//! `check`.

use std::io::Write;

use super::coding::{Coding, BUILDING, CANONICAL, CONVENTION, VARIANTS};
use super::lists::PARTS;
use super::reading::{noted, Reading, ANY_PROBLEM};
use crate::lab::Part;
use crate::tools::check::recipe::Recipe;
use crate::tools::check::standard::Standard;
use crate::tools::cli::command::{Command, Outcome};
use crate::tools::cli::flag::{Arguments, Flag, OneOf, Switch};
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
    let standard = Standard {
        code: coding.code_from(&problem, &tree)?,
        problem,
        tree,
        is_lettered: reading.input.is_lettered(),
        recipe: Recipe {
            convention: coding.convention,
            skip_unused: reading.skip_unused,
            canonical: coding.canonical,
        },
        strict: arguments.has(&STRICT),
        part: arguments.get(&PART),
    };
    let report = noted(standard.judge(&answer, reading.second_columns()));
    Outcome::of_verdict(report.is_right()).after(write!(out, "{report}"))
}
