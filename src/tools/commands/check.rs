//! `check`.

use std::io::Write;
use std::path::Path;

use super::coding::{Coding, BUILDING, CANONICAL, CONVENTION, VARIANTS};
use super::lists::PARTS;
use super::reading::{noted, Reading, ANY_PROBLEM, COLUMNS, TEXT};
use crate::lab::Part;
use crate::tools::check::any_weights::weights_for;
use crate::tools::check::question::Question;
use crate::tools::check::recipe::Recipe;
use crate::tools::check::verdict::Verdict;
use crate::tools::cli::command::{Command, Outcome};
use crate::tools::cli::flag::{Arguments, Flag, OneOf, Switch};
use crate::tools::console;
use crate::tools::error::{Error, Result};
use crate::tools::print::Output;
use crate::tools::read::document::Document;
use crate::tools::read::source::Source;
use crate::tools::read::table::codes::read_any_code;

const ANY_WEIGHTS: Flag<Switch> = Flag::new(
    "--any-weights",
    "with no problem: can ANSWER be a Huffman code at all?",
    Switch,
);

const STRICT: Flag<Switch> = Flag::new("--strict", "accept only the lab's answer", Switch);

const PART: Flag<OneOf<Part>> = Flag::new("--part", "what the answer must hold", PARTS);

/// `huffman check`
pub static CHECK: Command = Command {
    name: "check",
    summary: "Say whether someone's answer is right, and if not, why",
    details: include_str!("help/check.txt"),
    operands: &["[ANSWER]", "[FILE]"],
    options: &[
        ("Grading", &[&STRICT, &PART, &ANY_WEIGHTS]),
        ANY_PROBLEM,
        CONVENTION,
        (VARIANTS, &[&CANONICAL]),
        BUILDING,
    ],
    run: check,
};

fn check(arguments: &Arguments, out: &mut Output) -> Result<Outcome> {
    if arguments.has(&ANY_WEIGHTS) {
        return check_any_weights(arguments, out);
    }
    let path = arguments
        .path(0)
        .ok_or(Error::refused("ANSWER is missing"))?;
    let reading = Reading::beside_codes(arguments, arguments.path(1))?;
    let answer = reading.second_document(&path, "the answer")?;
    let judged = judge(arguments, &reading, &answer);
    if !judged
        .as_ref()
        .is_ok_and(|(_, verdict)| verdict.has_all_rows)
    {
        refuse_if_swapped(arguments, &reading, &answer, &path)?;
    }
    let (question, verdict) = judged?;
    console::warn(&verdict.warnings);
    let report = verdict.report(&question);
    Outcome::of_verdict(verdict.faults.is_empty()).after(out.write_all(report.as_bytes()))
}

fn judge(
    arguments: &Arguments,
    reading: &Reading,
    answer: &Document,
) -> Result<(Question, Verdict)> {
    let (problem, coding) = (reading.problem()?, Coding::from(arguments));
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
    let verdict = Verdict::on(
        &question,
        answer,
        reading.second_columns(),
        arguments.has(&STRICT),
    )?;
    Ok((question, verdict))
}

/// An error if FILE, which has been read, is a whole answer to the problem that `answer` poses.
fn refuse_if_swapped(
    arguments: &Arguments,
    reading: &Reading,
    answer: &Document,
    path: &Path,
) -> Result<()> {
    let (mut swapped, sample) = (reading.clone(), reading.sample.take());
    swapped.text = Some(answer.text.clone().into_bytes());
    let try_it = || {
        judge(
            arguments,
            &swapped,
            &Document::read(Source::of_bytes("", &sample), "")?.0,
        )
    };
    let is_small = reading.text.is_none() && answer.text.len() <= 1 << 20;
    if !is_small
        || !console::rehearse(try_it)
            .0
            .is_ok_and(|(_, it)| it.has_all_rows)
    {
        return Ok(());
    }
    let (first, second) = (
        path.as_os_str(),
        reading.file.as_ref().map(|file| file.as_os_str()),
    );
    let cure = match second {
        Some(second) => arguments.retyped(&[(first, &[second]), (second, &[first])]),
        None => arguments.retyped(&[(first, &["-".as_ref(), first])]),
    };
    let error = Error::refused("the two files are the wrong way round: the answer comes first");
    Err(error.hint(format!("try: {cure}")))
}

fn check_any_weights(arguments: &Arguments, out: &mut Output) -> Result<Outcome> {
    let mut names = arguments.options.iter().map(|&(name, _)| name);
    let idle = names.find(|name| ![ANY_WEIGHTS.name, TEXT.name, COLUMNS.name].contains(name));
    if let Some(idle) = idle.or(arguments.path(1).map(|_| "FILE")) {
        return Err(Error::refused(format!(
            "--any-weights needs no problem, and so no {idle}"
        )));
    }
    let reading = Reading::beside_codes(arguments, arguments.path(0))?;
    let document = noted(Document::read(reading.source()?, "the codewords")?);
    let (alphabet, code) = noted(read_any_code(&document, reading.second_columns())?);
    let found = weights_for(&alphabet, &code);
    let report = match &found {
        Ok(weights) => {
            format!("Right: this is a Huffman code, for instance of these weights:\n{weights}")
        }
        Err(reason) => format!("Wrong: no weights have this Huffman code: {reason}"),
    };
    Outcome::of_verdict(found.is_ok()).after(out.write_all(report.as_bytes()))
}
