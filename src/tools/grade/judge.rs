//! What came of one run: whether it passes, and if not, why.

use std::borrow::Cow;
use std::io::{self, ErrorKind};
use std::sync::OnceLock;
use std::time::Duration;

use super::cases::Case;
use super::edition::{document, Edition};
use super::excerpt::{excerpt, short_diff};
use crate::tools::error::in_words;
use crate::tools::system::supervise::Ending;

/// An output this much longer than the expected one is no answer, and gets only a diff.
const SPARE_ANSWER: usize = 1 << 20;

/// What passes a case.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    /// The expected output, but for line ends and trailing white space.
    SameLines,
    /// The expected bytes and exit status.
    Exact,
    /// Whatever `check` accepts.
    AnyOptimal,
}

/// What a program did.
pub struct Run {
    /// How it ended, or why it could not start.
    pub ending: io::Result<Ending>,
    /// Its standard output.
    pub output: Vec<u8>,
    /// Its standard error.
    pub error: Vec<u8>,
}

/// Why a run fails.
pub struct Failure {
    /// In a few words.
    pub kind: &'static str,
    /// In whole lines, the first of which can stand alone.
    pub cause: String,
    /// Whether [`Rule::AnyOptimal`] would pass it.
    pub is_optimal: bool,
}

/// A pass, with the exit status if that was not the expected one; or a failure.
pub type Verdict = Result<Option<i32>, Failure>;

fn failure(kind: &'static str, cause: String) -> Failure {
    Failure {
        kind,
        cause,
        is_optimal: false,
    }
}

/// Judges the runs of one case.
pub struct Judge<'a> {
    /// That case.
    pub case: &'a Case,
    rule: Rule,
    limit: Duration,
    /// Worked out when a run first differs.
    edition: OnceLock<Option<Edition>>,
}

impl<'a> Judge<'a> {
    /// A judge of runs that had `limit` to finish in.
    pub fn new(case: &'a Case, rule: Rule, limit: Duration) -> Self {
        Self {
            case,
            rule,
            limit,
            edition: OnceLock::new(),
        }
    }

    /// The verdict on `run`.
    pub fn verdict(&self, run: Run) -> Verdict {
        self.judge(&run).map_err(|mut failure| {
            let complaint = Vec::from_iter(lines(&run.error));
            if !complaint.is_empty() && self.case.error.as_ref() != Some(&run.error) {
                // A traceback has its point at the end.
                let last = &complaint[complaint.len().saturating_sub(4)..];
                failure.cause += &format!(
                    "Its standard error ends:\n{}",
                    excerpt("  ", last.iter().copied())
                );
            }
            failure
        })
    }

    fn judge(&self, run: &Run) -> Verdict {
        let (case, status) = (self.case, self.exit_status(run)?);
        let (expected, got) = (unmarked(&case.output), unmarked(&run.output));
        let odd_status = Some(status).filter(|&status| status != case.status);
        let is_same = lines(&expected).eq(lines(&got));
        if let Some(mut failure) = (!is_same).then(|| self.fault_in(&expected, &got)).flatten() {
            failure
                .cause
                .extend(odd_status.map(|status| format!("It ended with exit status {status}.\n")));
            return Err(failure);
        }
        let byte_diff = |expected: &[u8], got: &[u8]| {
            let [expected, got] = [expected, got]
                .map(|bytes| Vec::from_iter(bytes.split_inclusive(|&byte| byte == b'\n')));
            short_diff(&expected, &got)
        };
        match (odd_status, &case.error) {
            _ if self.rule != Rule::Exact => Ok(odd_status),
            _ if run.output != case.output => {
                let diff = byte_diff(&case.output, &run.output);
                Err(failure(
                    "wrong white space",
                    format!("Only line ends or white space differ.\n{diff}"),
                ))
            }
            (Some(status), _) => {
                let cause = format!(
                    "The output is right, but the exit status is {status}, not {}.\n",
                    case.status
                );
                Err(failure("wrong exit status", cause))
            }
            (_, Some(error)) if *error != run.error => {
                let diff = byte_diff(error, &run.error);
                Err(failure(
                    "wrong standard error",
                    format!("The output is right, but standard error is not.\n{diff}"),
                ))
            }
            _ => Ok(None),
        }
    }

    fn exit_status(&self, run: &Run) -> Result<i32, Failure> {
        let seconds = self.limit.as_secs_f64();
        let (kind, cause) = match &run.ending {
            Ok(Ending::Exited(status)) => return Ok(*status),
            Ok(Ending::Signalled(signal)) => (
                "crashed",
                format!("It crashed with {}.", signal_name(*signal)),
            ),
            Ok(Ending::TimedOut) => (
                "timed out",
                format!("It was still running after {seconds} s."),
            ),
            Ok(Ending::Flooded) => (
                "too much output",
                "It was stopped for printing without end.".to_owned(),
            ),
            Err(cause) => {
                let hint = match cause.kind() {
                    ErrorKind::NotFound => "It is not there, or what its #! line names is not.",
                    _ => "A source file needs its command: 'python3 sol.py'.",
                };
                (
                    "cannot start",
                    format!("It cannot be started: {}.\n{hint}", in_words(cause)),
                )
            }
        };
        let printed = match Vec::from_iter(lines(&run.output).take(3)) {
            start if start.is_empty() => String::new(),
            start => format!("Its output begins:\n{}", excerpt("  ", start)),
        };
        Err(failure(kind, format!("{cause}\n{printed}")))
    }

    /// What is wrong with an output that is not the expected one, unless the rule lets it pass.
    fn fault_in(&self, expected: &[u8], got: &[u8]) -> Option<Failure> {
        if lines(got).next().is_none() {
            return Some(failure("no output", "It printed nothing.\n".to_owned()));
        }
        let diff = || {
            short_diff(
                &Vec::from_iter(lines(expected)),
                &Vec::from_iter(lines(got)),
            )
        };
        let edition = self.edition.get_or_init(|| Edition::of(self.case));
        let answer = (got.len() < 4 * expected.len() + SPARE_ANSWER)
            .then(|| document(got))
            .flatten();
        let Some((edition, answer)) = edition.as_ref().zip(answer) else {
            let cause = match (edition, self.rule) {
                (None, Rule::AnyOptimal) => ", and check knows no other answer to this case",
                _ => "",
            };
            return Some(failure(
                "wrong output",
                format!("The output is not the expected one{cause}.\n{}", diff()),
            ));
        };
        let is_optimal = edition.accepts(&answer);
        if is_optimal && self.rule == Rule::AnyOptimal {
            return None;
        }
        let report = edition.check(&answer);
        let (kind, cause) = match report.is_right() {
            true => (
                "other output",
                format!(
                    "The answer is right, but it is not printed as the case expects.\n{}",
                    diff()
                ),
            ),
            false if is_optimal => ("other output", report.to_string()),
            false => ("wrong output", report.to_string()),
        };
        Some(Failure {
            is_optimal,
            ..failure(kind, cause)
        })
    }
}

/// `bytes` as UTF-8, if a byte-order mark says what they are.
fn unmarked(bytes: &[u8]) -> Cow<'_, [u8]> {
    let marks: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];
    let is_marked = marks.iter().any(|mark| bytes.starts_with(mark));
    let text = is_marked.then(|| document(bytes)).flatten();
    text.map_or(bytes.into(), |document| document.text.into_bytes().into())
}

/// The lines of `bytes` under any line ends, less white space at their ends and at the end of all.
pub fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    fn trimmed(bytes: &[u8]) -> &[u8] {
        let last = bytes.iter().rposition(|byte| !byte.is_ascii_whitespace());
        &bytes[..last.map_or(0, |last| last + 1)]
    }
    let lines = trimmed(bytes).split_inclusive(|&byte| byte == b'\n');
    lines.flat_map(|line| trimmed(line).split(|&byte| byte == b'\r').map(trimmed))
}

fn signal_name(signal: i32) -> String {
    let name = match signal {
        4 => "SIGILL, an illegal instruction",
        6 => "SIGABRT, as after an uncaught exception",
        8 => "SIGFPE, as after a division by zero",
        9 => "SIGKILL, as when memory runs out",
        11 => "SIGSEGV, a segmentation fault",
        _ => return format!("signal {signal}"),
    };
    format!("signal {name}")
}
