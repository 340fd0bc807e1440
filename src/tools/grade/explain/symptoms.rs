//! Describes one failed run for a report: its input, what the program did, and the expected output
//! beside the actual one. These are only observations, and make no claim about the cause.

use std::io::ErrorKind;
use std::path::Path;

use crate::lab::Part;
use crate::tools::check::tree_report::{describe_wrong_merge, draw_both_trees};
use crate::tools::grade::cases::Case;
use crate::tools::grade::judge::compare::decode_bom;
use crate::tools::grade::judge::compare::{Comparison, PassRule};
use crate::tools::grade::judge::{CaseResult, Failure};
use crate::tools::lines::{lines, Lines};
use crate::tools::phrasing::{capitalise, format_with_commas, printable};
use crate::tools::print::excerpt::{
    display_line, excerpt, message_line, short_diff, side_by_side, MAX_COLUMNS,
};
use crate::tools::print::statement::Statement;
use crate::tools::read::input::InputKind;
use crate::tools::system::files::is_executable;
use crate::tools::system::program::Program;
use crate::tools::system::supervise::Termination;

/// How many lines are shown of an input, of an output that is not an answer, and of standard error.
/// A whole report has to fit on one screen.
const EXCERPT_LINES: usize = 3;

/// Names the result of a run in a few words, such as `timed out`. Returns `None` for a pass with
/// the expected exit status.
pub fn remark(case: &Case, result: &CaseResult) -> Option<String> {
    let Some(failure) = result.failure else {
        let status = result
            .run
            .exit_status()
            .filter(|&status| status != case.status)?;
        return Some(format!("exit status {status} after right output"));
    };
    let name = match failure {
        Failure::WrongOutput => "wrong output",
        Failure::MissingList(Part::Freqs) => "frequencies not attempted",
        Failure::MissingList(_) => "codes not attempted",
        Failure::OtherAnswer => "optimal but not the expected answer",
        Failure::OtherLayout => "right answer in another layout",
        Failure::ExtraText => "right answer with extra text",
        Failure::NoOutput => "no output",
        Failure::WrongWhiteSpace => "wrong white space",
        Failure::WrongStatus => "wrong exit status",
        Failure::WrongStandardError => "wrong standard error",
        Failure::Crashed => "crashed",
        Failure::TimedOut => "timed out",
        Failure::TooMuchOutput => "too much output",
        Failure::CannotStart => "cannot start",
        Failure::NotRun => "not run",
    };
    Some(name.to_owned())
}

/// Shows the input of `case` under a `heading`. Numbers are joined on one line, and a long input is
/// abridged.
pub fn describe_input(heading: String, case: &Case) -> Statement {
    let mut all: Vec<&[u8]> = lines(&case.input).collect();
    let joined;
    let kind = case.spec().map(|spec| spec.variant.input);
    if matches!(kind, Some(InputKind::Weights | InputKind::Counted)) {
        joined = all.join(&b' ');
        all = vec![&joined];
    }
    let mut details = Vec::from_iter(
        all.iter()
            .take(EXCERPT_LINES - 1)
            .map(|line| display_line(line, MAX_COLUMNS)),
    );
    if all.len() >= EXCERPT_LINES || all.iter().any(|line| line.len() > MAX_COLUMNS) {
        details.push(format!(
            "({} bytes in all)",
            format_with_commas(case.input.len())
        ));
    }
    if !case.arguments.is_empty() {
        details.push(format!(
            "(with the arguments {})",
            printable(&case.arguments.join(" "))
        ));
    }
    Statement::new(heading).with_details(details)
}

/// Describes how `program` fails `case`, in at least one statement. An abnormal end comes first,
/// then what is wrong with the output, and then the end of standard error, unless that is a
/// language's report, which is in `result.stop`.
pub fn describe_failure(case: &Case, result: &CaseResult, program: &Program) -> Vec<Statement> {
    let run = &result.run;
    let mut facts = Vec::new();
    match run.termination {
        _ if result.failure == Some(Failure::NotRun) => {
            return vec![Statement::new(
                "This case was not run, because the program kept timing out and passed nothing.",
            )]
        }
        Termination::NotStarted(ref cause) => {
            return vec![describe_start_failure(
                &run.termination,
                cause.kind(),
                program,
            )]
        }
        Termination::Exited(status) if status == case.status => {}
        _ => facts.push(Statement::new(format!("It {}.", run.termination))),
    }
    let forgiving = PassRule {
        ignores_extra: true,
        ..PassRule::default()
    };
    let is_misdirected = !run.error.is_empty()
        && !result.comparison.passes(case, forgiving)
        && Comparison::new(&run.error, case).passes(case, forgiving);
    if is_misdirected {
        facts.push(Statement::new("It prints the right answer, but on standard error (stderr) instead of standard output."));
        return facts;
    } else if result.failure == Some(Failure::ExtraText) {
        const ESCAPE: u8 = 0x1b;
        facts.push(Statement::new(if run.output.contains(&ESCAPE) {
            "The answer is right, but the output holds colour codes."
        } else {
            "The answer is right, but prompts, blank lines or other text are printed with it."
        }));
    } else if result.output(case).is_some() && !result.has_stopped_halfway(case) {
        facts.extend(describe_output(case, result));
    } else if lines(&run.output).next().is_some() {
        let size = format_with_commas(result.output_size);
        let mut start = excerpt(lines(&run.output), EXCERPT_LINES);
        start.truncate(EXCERPT_LINES);
        let sentence = match run.termination {
            _ if result.has_stopped_halfway(case) => {
                "It stopped before its answer was complete. Its output begins:".to_owned()
            }
            Termination::Exited(_) => {
                format!("It printed {size} bytes, far more than the expected answer. They begin:")
            }
            _ => "Its output begins:".to_owned(),
        };
        facts.push(Statement::new(sentence).with_details(start));
    } else if facts.is_empty() {
        facts.push(Statement::new("It printed nothing."));
    }
    if result.stop.is_none() && case.expected_stderr.as_ref() != Some(&run.error) {
        facts.extend(stderr_excerpt(&run.error));
    }
    facts
}

/// Describes what is wrong with the complete output of a program that exited by itself.
fn describe_output(case: &Case, result: &CaseResult) -> Vec<Statement> {
    let sentence = match (result.failure, &result.comparison.verdict) {
        (Some(Failure::NoOutput), _) => "It printed nothing.",
        (Some(Failure::WrongWhiteSpace), _) => "Only line ends or white space differ.",
        (Some(Failure::WrongStatus), _) => {
            return vec![Statement::new(format!(
                "The output is right, but the exit status should be {}.",
                case.status
            ))]
        }
        (Some(Failure::WrongStandardError), _) => "The output is right, but standard error is not.",
        (Some(Failure::OtherLayout), _) => {
            "The answer is right, but it is not printed as the case expects."
        }
        (_, Some(verdict)) if !verdict.is_right() => {
            let mut errors = verdict.errors.clone();
            if let Some(merge) = case
                .spec()
                .and_then(|spec| describe_wrong_merge(&spec.solved, verdict))
            {
                // The last error only says what the code costs, which follows from this merge.
                errors.truncate(errors.len() - usize::from(verdict.other_code.is_some()));
                errors.push(merge);
            }
            for error in &mut errors {
                error.sentence = capitalise(&error.sentence);
            }
            return errors;
        }
        _ => "The output is not the expected one.",
    };
    vec![Statement::new(sentence)]
}

/// Explains why `program` could not be started.
fn describe_start_failure(
    termination: &Termination,
    cause: ErrorKind,
    program: &Program,
) -> Statement {
    let file = Path::new(&program.words[0]);
    let sentence = match cause {
        // A script whose `#!` line names a missing interpreter also gives `NotFound`.
        ErrorKind::NotFound if file.exists() => {
            "It cannot be started: its interpreter is not there."
        }
        ErrorKind::NotFound => "It cannot be started: there is no such file or command.",
        _ if file.is_file() && !is_executable(file) => {
            let sentence = "It cannot be started: it is not executable, and its name is not that of a source file.";
            let advice = "A source's name ends in .c, .cpp, .java, .py or .rs. Another script needs its command, as in \"sh sol.sh\".";
            return Statement::new(sentence).with_details([advice.to_owned()]);
        }
        _ => return Statement::new(format!("It {termination}.")),
    };
    Statement::new(sentence)
}

/// Shows the last lines of standard `error`, or returns `None` if it is blank.
fn stderr_excerpt(error: &[u8]) -> Option<Statement> {
    let lines = lines(error).filter(|line| !line.is_empty());
    let mut last = Vec::from_iter(lines.rev().take(EXCERPT_LINES).map(message_line));
    last.reverse();
    (!last.is_empty())
        .then(|| Statement::new("Its error output (stderr) ends with:").with_details(last))
}

/// Shows the expected output and the actual one, side by side or as a diff, in about `room` lines.
/// The result is empty if there is no complete output, or if a comparison would not help.
pub fn comparison(case: &Case, result: &CaseResult, room: usize) -> Vec<String> {
    let (Some(output), false) = (result.output(case), result.has_stopped_halfway(case)) else {
        return Vec::new();
    };
    // A diff needs a few lines for its heading and notes. The two texts share the rest.
    let lines_per_text = room.saturating_sub(3).max(2) / 2;
    let byte_diff = |texts: [&[u8]; 2]| short_diff(texts.map(with_line_ends), lines_per_text);
    let expected = decode_bom(&case.output);
    let got = decode_bom(output);
    let rows = match (result.failure, &case.expected_stderr) {
        (Some(Failure::NoOutput | Failure::WrongStatus | Failure::NotRun), _) => Vec::new(),
        (Some(Failure::WrongWhiteSpace), _) => byte_diff([&case.output, output]),
        (Some(Failure::WrongStandardError), Some(error)) => byte_diff([error, &result.run.error]),
        _ if case.spec().is_none() => short_diff([lines(&expected), lines(&got)], lines_per_text),
        _ if case.accepts_any_optimal => side_by_side(
            ["one right answer", "printed"],
            &expected,
            &got,
            room.max(3) - 1,
        ),
        _ => side_by_side(["expected", "printed"], &expected, &got, room.max(3) - 1),
    };
    rows.iter().map(|row| format!("  {row}")).collect()
}

/// Draws the expected tree beside the program's, if its codes form another tree and the drawing
/// takes at most `room` lines.
pub fn both_trees(case: &Case, result: &CaseResult, room: usize) -> Option<Vec<String>> {
    let code = result.comparison.verdict.as_ref()?.other_code.as_ref()?;
    let heading = if case.accepts_any_optimal {
        "one right tree"
    } else {
        "expected tree"
    };
    let trees = draw_both_trees(&case.spec()?.solved, code, [heading, "your tree"], room)?;
    Some(trees.iter().map(|line| format!("  {line}")).collect())
}

/// Splits `text` into lines that keep their line ends, so that a diff can show CRLF against LF.
fn with_line_ends(text: &[u8]) -> impl Lines<'_> {
    text.split_inclusive(|&byte| byte == b'\n')
}
