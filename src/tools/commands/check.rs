//! `huffman check ANSWER [FILE]`: judges someone's answer to the problem in FILE.
//!
//! This file handles the arguments and reads the two inputs. The judging is in `tools::check`.

use std::io::Write;

use super::code_options::{
    code_options, code_options_for, CANONICAL, CONVENTION_GROUP, METHOD_GROUP, RADIX,
    VARIANTS_HEADING,
};
use super::freqs_and_codes::PARTS;
use super::input_options::{InputOrigin, InputReader, COLUMNS, PROBLEM_INPUT_GROUP, TEXT};
use crate::lab::Part;
use crate::tools::check::any_weights::{explain_if_impossible, report_example_weights};
use crate::tools::check::report::report;
use crate::tools::check::solved_problem::SolvedProblem;
use crate::tools::check::verdict::Verdict;
use crate::tools::cli::arguments::Arguments;
use crate::tools::cli::command::{Command, CommandStatus};
use crate::tools::cli::flag::{CustomValue, Flag, OneOf, Switch};
use crate::tools::coding::convention::Radix;
use crate::tools::console::{self, report_warnings};
use crate::tools::error::{Error, Result};
use crate::tools::print::Output;
use crate::tools::problem::code_options::CodeOptions;
use crate::tools::problem::Problem;
use crate::tools::read::document::Document;
use crate::tools::read::source::Source;
use crate::tools::read::table::codes::read_any_code;

/// The size in bytes of the largest ANSWER that is parsed a second time to see whether the two
/// files were swapped. That only improves an error message, so it is not worth a long wait.
const MAX_SWAP_CHECK_BYTES: usize = 1 << 20;

/// `--any-weights`: asks whether ANSWER is the Huffman code of any weights at all, with no FILE.
const ANY_WEIGHTS: Flag<Switch> = Flag::new(
    "--any-weights",
    "is ANSWER the Huffman code of any weights? (needs no FILE)",
    Switch,
);

/// `--code-text`, which here stands in for ANSWER.
const ANSWER_TEXT: Flag<CustomValue<Vec<u8>>> = Flag::new(
    "--code-text",
    "type the answer instead: \"a=0, b=10, c=11\"",
    TEXT.value,
);

const STRICT: Flag<Switch> = Flag::new("--strict", "accept only the lab's answer", Switch);

const PART: Flag<OneOf<Part>> = Flag::new("--part", "which lists the answer must contain", PARTS);

/// `huffman check`
pub static CHECK: Command = Command {
    name: "check",
    summary: "Say whether someone's answer is right, and if not, why",
    details: include_str!("help/check.txt"),
    operands: &["[ANSWER]", "[FILE]"],
    options: &[
        ("Grading", &[&STRICT, &PART, &ANY_WEIGHTS, &ANSWER_TEXT]),
        PROBLEM_INPUT_GROUP,
        CONVENTION_GROUP,
        (VARIANTS_HEADING, &[&CANONICAL, &RADIX]),
        METHOD_GROUP,
    ],
    run: check,
};

fn check(arguments: &Arguments, out: &mut Output) -> Result<CommandStatus> {
    if arguments.has(&ANY_WEIGHTS) {
        return check_any_weights(arguments, out);
    }
    let (answer, file) = match (
        arguments.get(&ANSWER_TEXT),
        arguments.operand_path(0),
        arguments.operand_path(1),
    ) {
        (Some(text), file, None) => (InputOrigin::Text("<code-text>", text), file),
        (None, answer @ Some(_), file) => (InputOrigin::File(answer), file),
        (Some(_), ..) => {
            return Err(Error::rejected(
                "give either --code-text or ANSWER, not both",
            ))
        }
        (None, ..) => {
            let error = Error::rejected("ANSWER is missing");
            return Err(error.with_hint("name the file that holds the answer, or type it after --code-text; to check codewords without any weights, add --any-weights"));
        }
    };
    let asks_for_order = matches!(arguments.get(&PART), Some(Part::Freqs | Part::Both));
    if asks_for_order && code_options(arguments).convention.radix != Radix::BINARY {
        return Err(Error::rejected(
            "with --radix only codes can be checked, so --part must be codes",
        ));
    }
    let reader = InputReader::with_code_table(arguments, file)?;
    let answer = reader.read_second_input(&answer, "the answer")?;
    let judged = reader.read_problem().and_then(|problem| {
        let options = code_options_for(arguments, &problem);
        judge(&reader, problem, options, &answer)
    });
    // An unreadable problem or an incomplete answer may mean that the files were swapped.
    if !judged
        .as_ref()
        .is_ok_and(|(_, verdict)| verdict.has_all_rows)
    {
        reject_swapped_files(&reader, &answer)?;
    }
    let (solved, verdict) = judged?;
    verdict.warnings.iter().for_each(console::report);
    print_verdict(out, verdict.is_right(), report(&solved, &verdict))
}

/// Prints the report's `lines`, and returns the exit status for a right or wrong answer.
fn print_verdict(out: &mut Output, is_right: bool, lines: Vec<String>) -> Result<CommandStatus> {
    CommandStatus::from_verdict(is_right).after_writing(writeln!(out, "{}", lines.join("\n")))
}

/// Solves `problem`, and judges `answer` against that solution.
fn judge(
    reader: &InputReader,
    problem: Problem,
    options: CodeOptions,
    answer: &Document,
) -> Result<(SolvedProblem, Verdict)> {
    let mut solved = SolvedProblem::new(problem, reader.input, options)?;
    solved.part = reader.arguments.get(&PART);
    let is_strict = reader.arguments.has(&STRICT);
    let verdict = Verdict::judge(&solved, answer, reader.code_table_columns(), is_strict)?;
    Ok((solved, verdict))
}

/// Returns an error if ANSWER and FILE were given in the wrong order: that is, if `answer` parses
/// as a problem and FILE is a complete answer to it. FILE must already have been read.
fn reject_swapped_files(reader: &InputReader, answer: &Document) -> Result<()> {
    let may_be_swapped = !reader.arguments.has(&TEXT)
        && !reader.arguments.has(&ANSWER_TEXT)
        && answer.text.len() <= MAX_SWAP_CHECK_BYTES;
    if !may_be_swapped || !judge_swapped(reader, answer).is_ok_and(|verdict| verdict.has_all_rows) {
        return Ok(());
    }
    let mut line = reader.arguments.line.clone();
    // If FILE was left out, it was standard input, which must be written `-` when it comes first.
    line.operands.resize(2, "-".into());
    line.operands.reverse();
    let error = Error::rejected("the two files are the wrong way round: the answer comes first");
    Err(error.with_hint(format!("try: {line}")))
}

/// Judges with the roles reversed: `answer` is the problem, and the saved start of FILE is the
/// answer.
fn judge_swapped(reader: &InputReader, answer: &Document) -> Result<Verdict> {
    let (problem, _) = reader.parse_problem(Source::from_bytes("", answer.text.as_bytes()))?;
    let file = Document::from_bytes(&reader.sample.borrow())?;
    let (_, verdict) = judge(
        reader,
        reader.prepare_problem(problem)?,
        code_options(reader.arguments),
        &file,
    )?;
    Ok(verdict)
}

/// Runs `check --any-weights`. Prints weights for which ANSWER is a Huffman code, or the reason why
/// there are none.
fn check_any_weights(arguments: &Arguments, out: &mut Output) -> Result<CommandStatus> {
    let mut names = arguments.line.options.iter().map(|option| option.name);
    let unused = names
        .find(|name| ![ANY_WEIGHTS.name, TEXT.name, ANSWER_TEXT.name, COLUMNS.name].contains(name));
    if let Some(unused) = unused.or(arguments.operand_path(1).and(Some("FILE"))) {
        return Err(Error::rejected(format!(
            "--any-weights looks only at the codewords, so {unused} cannot be used with it"
        )));
    }
    let mut reader = InputReader::with_code_table(arguments, arguments.operand_path(0))?;
    if let Some(text) = arguments.get(&ANSWER_TEXT) {
        if arguments.has(&TEXT) || arguments.operand_path(0).is_some() {
            return Err(Error::rejected("give the codewords only once"));
        }
        reader.origin = InputOrigin::Text("<code-text>", text);
    }
    let document = Document::read(reader.open_source()?, "the codewords")?;
    let (alphabet, code) = report_warnings(read_any_code(&document, reader.code_table_columns())?);
    match explain_if_impossible(&alphabet, &code) {
        Some(objection) => print_verdict(out, /* is_right */ false, objection.lines()),
        None => print_verdict(
            out,
            /* is_right */ true,
            report_example_weights(&alphabet, &code),
        ),
    }
}
