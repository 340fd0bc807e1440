//! Whether a run passes its case, and if not, in what way it fails.

use std::borrow::Cow;
use std::time::Duration;

use super::cases::Case;
use super::extra_text::{is_same_but_for_extra, letter_rows};
use crate::lab::Part;
use crate::tools::check::format_faults::FormatFault;
use crate::tools::print::excerpt::lines;
use crate::tools::read::document::Document;
use crate::tools::read::input::InputKind;
use crate::tools::system::supervise::{FinishedRun, Termination};

/// An output this much longer than the expected one is no answer.
const SPARE_ANSWER: usize = 1 << 20;

/// A program may also print a prompt of this many bytes for each byte of its input.
const LONGEST_PROMPT: usize = 100;

/// How much more than the expected output is kept for a report, and how much of standard error.
const SPARE_KEPT: usize = 16 << 10;

/// What passes a case, besides the expected output with any line ends and trailing white space.
#[derive(Clone, Copy)]
pub struct PassRule {
    /// Not even that: only the expected bytes and exit status.
    pub is_exact: bool,
    /// That output with prompts, headings, footers and colour.
    pub ignores_extra: bool,
    /// Whatever `check` accepts.
    pub takes_any_optimal: bool,
}

/// The ways to fail a case.
#[derive(Clone, Copy, PartialEq)]
pub enum Failure {
    WrongOutput,
    /// An optimal answer, but not the expected one.
    OtherAnswer,
    /// The expected answer, but not printed as expected.
    OtherLayout,
    /// The expected lines, with text around them that `--ignore-extra` forgives.
    ExtraText,
    NoOutput,
    WrongWhiteSpace,
    WrongStatus,
    WrongStandardError,
    Crashed,
    TimedOut,
    Flooded,
    CannotStart,
    /// The program had timed out too often, or there was none.
    NotRun,
}

impl Failure {
    /// Whether the program printed the right values, and fails only for how it printed them or
    /// how it ended.
    pub fn has_right_values(self) -> bool {
        matches!(
            self,
            Self::OtherLayout
                | Self::ExtraText
                | Self::WrongWhiteSpace
                | Self::WrongStatus
                | Self::WrongStandardError
        )
    }
}

/// What came of one run. It is small, however much the program printed.
pub struct CaseResult {
    /// How it fails, if it does.
    pub failure: Option<Failure>,
    /// The run. Of a long standard error the two ends are kept, and of a long output the start.
    pub run: FinishedRun,
    /// How many bytes it printed in all.
    pub output_size: usize,
}

impl CaseResult {
    /// That of a case that is not run.
    pub const NOT_RUN: Self = Self {
        failure: Some(Failure::NotRun),
        run: FinishedRun {
            termination: Termination::Exited(0),
            output: Vec::new(),
            error: Vec::new(),
            time: Duration::ZERO,
        },
        output_size: 0,
    };

    /// That of a `run` on `case`.
    pub fn of(mut run: FinishedRun, case: &Case, rule: PassRule) -> Self {
        let failure = judge(&run, case, rule).err();
        let output_size = run.output.len();
        run.output.truncate(2 * case.output.len() + SPARE_KEPT);
        if failure.is_none() && run.output == case.output {
            run.output.clear();
        }
        if run.error.len() > SPARE_KEPT {
            run.error
                .drain(SPARE_KEPT / 2..run.error.len() - SPARE_KEPT / 2);
        }
        run.output.shrink_to_fit();
        run.error.shrink_to_fit();
        Self {
            failure,
            run,
            output_size,
        }
    }

    /// Whether it passes.
    pub fn passes(&self) -> bool {
        self.failure.is_none()
    }

    /// What it printed for `case`, if it ended by itself and all of that is kept.
    pub fn output<'a>(&'a self, case: &'a Case) -> Option<&'a [u8]> {
        match self.run.termination {
            Termination::Exited(_) if self.passes() && self.run.output.is_empty() => {
                Some(&case.output)
            }
            Termination::Exited(_) if self.run.output.len() == self.output_size => {
                Some(&self.run.output)
            }
            _ => None,
        }
    }
}

/// Whether `run` passes `case`.
pub fn judge(run: &FinishedRun, case: &Case, rule: PassRule) -> Result<(), Failure> {
    let status = match run.termination {
        Termination::Exited(status) => status,
        Termination::Crashed(_) => return Err(Failure::Crashed),
        Termination::TimedOut { .. } => return Err(Failure::TimedOut),
        Termination::Flooded => return Err(Failure::Flooded),
        Termination::NotStarted(_) => return Err(Failure::CannotStart),
    };
    let expected = unmarked(&case.output);
    let got = unmarked(&run.output);
    if !lines(&expected).eq(lines(&got)) {
        let judged = judge_other_output(&expected, &got, case, rule);
        match case.graded_list {
            Some(part) if judged.is_err() && has_right_list(&got, case, part, rule) => Ok(()),
            _ => judged,
        }
    } else if !rule.is_exact {
        Ok(())
    } else if run.output != case.output {
        Err(Failure::WrongWhiteSpace)
    } else if status != case.status {
        Err(Failure::WrongStatus)
    } else if case.error.as_ref().is_some_and(|it| *it != run.error) {
        Err(Failure::WrongStandardError)
    } else {
        Ok(())
    }
}

/// Whether an output passes although its lines are not the `expected` ones.
fn judge_other_output(
    expected: &[u8],
    got: &[u8],
    case: &Case,
    rule: PassRule,
) -> Result<(), Failure> {
    let longest_answer = 4 * expected.len() + SPARE_ANSWER;
    if lines(got).next().is_none() {
        return Err(Failure::NoOutput);
    } else if got.len() >= longest_answer + LONGEST_PROMPT * case.input.len() {
        return Err(Failure::WrongOutput);
    }
    let has_only_extra = is_same_but_for_extra(expected, got, case.part() == Some(Part::Both));
    if has_only_extra && rule.ignores_extra {
        return Ok(());
    }
    let mut judged = Err(Failure::WrongOutput);
    if got.len() < longest_answer {
        judged = judge_by_verdict(got, case, rule);
    }
    let reads_letters = case
        .spec()
        .is_some_and(|spec| spec.variant.input == InputKind::Letters);
    if judged == Err(Failure::WrongOutput) && rule.ignores_extra && reads_letters {
        // A prompt before every letter is more than the reader of answers passes over.
        let rows = letter_rows(got).join("\n");
        judged = judge_by_verdict(rows.as_bytes(), case, rule).or(judged);
    }
    match judged {
        Err(_) if has_only_extra => Err(Failure::ExtraText),
        _ => judged,
    }
}

/// Whether the list that `part` names is right in `got`, whatever the other list holds. The
/// `case` expects both lists: the frequencies first, and the codes last.
pub fn has_right_list(got: &[u8], case: &Case, part: Part, rule: PassRule) -> bool {
    let Some(list) = case.only_list(part) else {
        return false;
    };
    if rule.is_exact
        || got.len() > 4 * case.output.len() + SPARE_ANSWER + LONGEST_PROMPT * case.input.len()
    {
        return false;
    }
    let rows: Vec<String> = if rule.ignores_extra {
        letter_rows(got)
    } else {
        lines(got)
            .map(|line| String::from_utf8_lossy(line).into_owned())
            .collect()
    };
    let length = lines(&list.output).count().min(rows.len());
    let own_rows = match part {
        Part::Freqs => rows[..length].join("\n"),
        _ => rows[rows.len() - length..].join("\n"),
    };
    let own_rows = own_rows.as_bytes();
    lines(own_rows).eq(lines(&list.output)) || judge_by_verdict(own_rows, &list, rule).is_ok()
}

/// Whether `got` passes as another optimal answer, according to `check`.
fn judge_by_verdict(got: &[u8], case: &Case, rule: PassRule) -> Result<(), Failure> {
    let verdict = case.verdict_on(got).ok_or(Failure::WrongOutput)?;
    let is_forgiven = rule.ignores_extra && verdict.blemishes == [FormatFault::Colour];
    let is_optimal = verdict.is_optimal() || (verdict.has_optimal_values && is_forgiven);
    if is_optimal && (rule.takes_any_optimal || case.takes_any_optimal) {
        Ok(())
    } else if verdict.is_right() {
        Err(Failure::OtherLayout)
    } else if verdict.is_optimal() {
        Err(Failure::OtherAnswer)
    } else {
        Err(Failure::WrongOutput)
    }
}

/// `bytes` as UTF-8, if a byte-order mark says what they are.
pub fn unmarked(bytes: &[u8]) -> Cow<'_, [u8]> {
    if let [0xEF, 0xBB, 0xBF, ..] | [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] = bytes {
        if let Ok(document) = Document::of_bytes(bytes) {
            return document.text.into_bytes().into();
        }
    }
    bytes.into()
}
