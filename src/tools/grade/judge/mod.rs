//! Decides whether a run of a program passes its case, and if not, in what way it fails.
//!
//! The output is first compared with the expected one line by line. If the lines differ, the logic
//! of `huffman check` tells a wrong answer from another optimal answer or another layout. Start at
//! [`judge`].

pub mod extra_text;
pub mod points;

use std::borrow::Cow;
use std::time::Duration;

use self::extra_text::{equals_ignoring_extra, extract_letter_rows};
use super::cases::Case;
use crate::lab::Part;
use crate::tools::check::format_errors::FormatError;
use crate::tools::lines::lines;
use crate::tools::read::document::Document;
use crate::tools::read::input::InputKind;
use crate::tools::system::supervise::{FinishedRun, Termination};

/// An output is only parsed as an answer if it is shorter than four times the expected output plus
/// this many bytes. This bounds the time that is spent on a program that prints without end.
const ANSWER_SIZE_MARGIN: usize = 1 << 20;

/// The extra output, in bytes, that is allowed for each byte of input, because a program may print
/// a prompt before every letter that it reads.
const MAX_PROMPT_BYTES: usize = 100;

/// The number of bytes of standard error that are kept for a report. Of standard output, this much
/// is kept beyond twice the expected size. The limit keeps a whole class's results small.
const KEPT_BYTES: usize = 16 << 10;

/// Which outputs pass a case. By default, the output must be the expected one apart from line ends
/// and trailing white space.
#[derive(Clone, Copy)]
pub struct PassRule {
    /// `--exact`: the output must match byte for byte. The exit status must match too, and so must
    /// standard error if the case specifies it.
    pub is_exact: bool,
    /// `--ignore-extra`: prompts, headings, footers, blank lines and colour are forgiven.
    pub ignores_extra: bool,
    /// `--any-optimal`: any answer that `huffman check` accepts passes.
    pub accepts_any_optimal: bool,
}

/// The ways to fail a case.
#[derive(Clone, Copy, PartialEq)]
pub enum Failure {
    /// A wrong or unreadable answer.
    WrongOutput,
    /// An optimal answer, but not the expected one.
    OtherAnswer,
    /// The expected answer, but not printed as expected.
    OtherLayout,
    /// The expected lines, with text around them that `--ignore-extra` forgives.
    ExtraText,
    /// Nothing but white space on standard output.
    NoOutput,
    /// Under `--exact`: the expected lines, but not the expected bytes.
    WrongWhiteSpace,
    /// Under `--exact`: the expected output, but another exit status.
    WrongStatus,
    /// Under `--exact`: the expected output, but another standard error.
    WrongStandardError,
    Crashed,
    TimedOut,
    /// The program was stopped for printing too much.
    TooMuchOutput,
    CannotStart,
    /// The case was skipped, because the program had timed out too often or there was no program.
    NotRun,
}

impl Failure {
    /// Returns whether the program printed the right values, and fails only because of their
    /// layout, its exit status or its standard error.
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

/// The result of one run. Long output is truncated, so that a whole class's results fit in memory.
pub struct CaseResult {
    /// How the run fails, or `None` if it passes.
    pub failure: Option<Failure>,
    /// The run. Only the start of a long output, and both ends of a long standard error, are kept.
    /// An output that equals the expected one is dropped, so use [`Self::output`] to read it.
    pub run: FinishedRun,
    /// The size of standard output in bytes, before truncation.
    pub output_size: usize,
}

impl CaseResult {
    /// The result of a case that was skipped.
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

    /// Judges `run` against `case`, and keeps only as much of its output as a report needs.
    pub fn from_run(mut run: FinishedRun, case: &Case, rule: PassRule) -> Self {
        let failure = judge(&run, case, rule).err();
        let output_size = run.output.len();
        run.output.truncate(2 * case.output.len() + KEPT_BYTES);
        if failure.is_none() && run.output == case.output {
            run.output.clear();
        }
        if run.error.len() > KEPT_BYTES {
            run.error
                .drain(KEPT_BYTES / 2..run.error.len() - KEPT_BYTES / 2);
        }
        run.output.shrink_to_fit();
        run.error.shrink_to_fit();
        Self {
            failure,
            run,
            output_size,
        }
    }

    /// Returns whether the run passes its case.
    pub fn passes(&self) -> bool {
        self.failure.is_none()
    }

    /// Returns the program's complete output on `case`, or `None` if the program did not exit by
    /// itself or the output was truncated.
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

/// Returns `Ok` if `run` passes `case` under `rule`, and otherwise the way in which it fails.
pub fn judge(run: &FinishedRun, case: &Case, rule: PassRule) -> Result<(), Failure> {
    let status = match run.termination {
        Termination::Exited(status) => status,
        Termination::Crashed(_) => return Err(Failure::Crashed),
        Termination::TimedOut { .. } => return Err(Failure::TimedOut),
        Termination::OutputLimitExceeded => return Err(Failure::TooMuchOutput),
        Termination::NotStarted(_) => return Err(Failure::CannotStart),
    };
    let expected = decode_bom(&case.output);
    let got = decode_bom(&run.output);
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
    } else if case
        .expected_stderr
        .as_ref()
        .is_some_and(|expected| *expected != run.error)
    {
        Err(Failure::WrongStandardError)
    } else {
        Ok(())
    }
}

/// Judges an output whose lines differ from the `expected` ones. It can still pass if extra text is
/// forgiven, or if any optimal answer is accepted.
fn judge_other_output(
    expected: &[u8],
    got: &[u8],
    case: &Case,
    rule: PassRule,
) -> Result<(), Failure> {
    let longest_answer = 4 * expected.len() + ANSWER_SIZE_MARGIN;
    if lines(got).next().is_none() {
        return Err(Failure::NoOutput);
    } else if got.len() >= longest_answer + MAX_PROMPT_BYTES * case.input.len() {
        return Err(Failure::WrongOutput);
    }
    let has_only_extra = equals_ignoring_extra(expected, got, case.part() == Some(Part::Both));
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
        // The answer parser cannot skip a prompt before every letter, so strip the prompts and try
        // again.
        let rows = extract_letter_rows(got).join("\n");
        judged = judge_by_verdict(rows.as_bytes(), case, rule).or(judged);
    }
    match judged {
        Err(_) if has_only_extra => Err(Failure::ExtraText),
        _ => judged,
    }
}

/// Returns whether the list that `part` names is right in `got`, whatever the other list holds. The
/// `case` must expect both lists: the frequencies first, and the codes last.
pub fn has_right_list(got: &[u8], case: &Case, part: Part, rule: PassRule) -> bool {
    let Some(list) = case.for_single_list(part) else {
        return false;
    };
    let longest_output =
        4 * case.output.len() + ANSWER_SIZE_MARGIN + MAX_PROMPT_BYTES * case.input.len();
    if rule.is_exact || got.len() > longest_output {
        return false;
    }
    let rows: Vec<String> = if rule.ignores_extra {
        extract_letter_rows(got)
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

/// Judges `got` with the logic of `huffman check`. It passes only if it is optimal and the rule or
/// the case accepts any optimal answer.
fn judge_by_verdict(got: &[u8], case: &Case, rule: PassRule) -> Result<(), Failure> {
    let verdict = case.verdict_on(got).ok_or(Failure::WrongOutput)?;
    let is_forgiven = rule.ignores_extra && verdict.format_errors == [FormatError::Colour];
    let is_optimal = verdict.is_optimal() || (verdict.has_optimal_values && is_forgiven);
    if is_optimal && (rule.accepts_any_optimal || case.accepts_any_optimal) {
        Ok(())
    } else if verdict.is_right() {
        Err(Failure::OtherLayout)
    } else if verdict.is_optimal() {
        Err(Failure::OtherAnswer)
    } else {
        Err(Failure::WrongOutput)
    }
}

/// Decodes `bytes` to plain UTF-8 if they start with a UTF-8 or UTF-16 byte-order mark. Anything
/// else is returned unchanged.
pub fn decode_bom(bytes: &[u8]) -> Cow<'_, [u8]> {
    if let [0xEF, 0xBB, 0xBF, ..] | [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] = bytes {
        if let Ok(document) = Document::from_bytes(bytes) {
            return document.text.into_bytes().into();
        }
    }
    bytes.into()
}
