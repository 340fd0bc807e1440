//! What came of one run: whether it passes, and if not, the facts.

use std::borrow::Cow;
use std::collections::hash_map::DefaultHasher;
use std::hash::{Hash, Hasher};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::time::Duration;

use super::cases::Case;
use super::edition::document;
use super::extra::is_same_but_for_extra;
use super::program::Program;
use crate::lab::Part;
use crate::tools::check::slips::Printed;
use crate::tools::error::in_words;
use crate::tools::print::excerpt::{excerpt, lines, message_line, short_diff, side_by_side};
use crate::tools::spelling::capitalised;
use crate::tools::system::supervise::{signal_name, Ending, Run};

/// An output this much longer than the expected one is no answer, and gets only a diff.
const SPARE_ANSWER: usize = 1 << 20;

/// What passes a case, besides the expected output with any line ends and trailing white space.
#[derive(Clone, Copy)]
pub struct Rule {
    /// Not even that: only the expected bytes and exit status.
    pub is_exact: bool,
    /// That output with prompts, headings, footers and colour.
    pub ignores_extra: bool,
    /// Whatever `check` accepts.
    pub takes_any_optimal: bool,
}

/// The ways to fail a case.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    WrongOutput,
    /// An optimal answer, but not the expected one.
    OtherAnswer,
    /// The expected answer, but not printed as expected.
    OtherLayout,
    NoOutput,
    WrongWhiteSpace,
    WrongStatus,
    WrongStandardError,
    /// By this signal.
    Crashed(i32),
    TimedOut,
    Flooded,
    CannotStart,
    /// The program had timed out too often, or there was none.
    NotRun,
}

impl Kind {
    /// What a summary calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::WrongOutput => "wrong output",
            Self::OtherAnswer | Self::OtherLayout => "other output",
            Self::NoOutput => "no output",
            Self::WrongWhiteSpace => "wrong white space",
            Self::WrongStatus => "wrong exit status",
            Self::WrongStandardError => "wrong standard error",
            Self::Crashed(_) => "crashed",
            Self::TimedOut => "timed out",
            Self::Flooded => "too much output",
            Self::CannotStart => "cannot start",
            Self::NotRun => "not run",
        }
    }
}

/// Why a run fails.
#[derive(Clone)]
pub struct Failure {
    /// In what way.
    pub kind: Kind,
    /// In whole lines, the first of which can stand alone.
    pub facts: String,
    /// The option under which it would pass.
    pub passes_with: Option<&'static str>,
}

impl Failure {
    /// A failure that no option forgives.
    pub fn new(kind: Kind, facts: impl Into<String>) -> Self {
        let (facts, passes_with) = (facts.into(), None);
        Self {
            kind,
            facts,
            passes_with,
        }
    }
}

/// All that is kept of a run. It is small, however much the program printed.
#[derive(Clone, Default)]
pub struct Outcome {
    /// Why it fails, if it does.
    pub failure: Option<Failure>,
    /// Its exit status, if it exited with another than the expected one.
    pub odd_status: Option<i32>,
    /// Equal for equal outputs; none unless it exited and printed something.
    pub fingerprint: Option<u64>,
    /// Whether it printed the expected lines.
    pub is_expected: bool,
    /// Its answer, if that is another and can be replayed.
    pub printed: Option<Printed>,
    /// How long it took.
    pub time: Duration,
}

impl Outcome {
    /// The way in which it fails.
    pub fn kind(&self) -> Option<Kind> {
        self.failure.as_ref().map(|failure| failure.kind)
    }

    /// That of `program`'s `run` on `case`.
    pub fn of(run: &Run, program: &Program, case: &Case, rule: Rule) -> Self {
        let mut outcome = Self {
            time: run.time,
            ..Self::default()
        };
        outcome.failure = match exit_status(run, program) {
            Err(failure) => Some(failure),
            Ok(status) => {
                outcome.odd_status = Some(status).filter(|&status| status != case.status);
                outcome.judge_output(run, case, rule)
            }
        };
        if let Some(failure) = &mut outcome.failure {
            if let Some(status) = outcome
                .odd_status
                .filter(|_| failure.kind != Kind::WrongStatus)
            {
                failure.facts += &format!("It ended with exit status {status}.\n");
            }
            if case.error.as_ref() != Some(&run.error) {
                failure.facts += &telling_lines(&run.error, program.home.as_deref());
            }
        }
        outcome
    }

    fn judge_output(&mut self, run: &Run, case: &Case, rule: Rule) -> Option<Failure> {
        let (expected, got) = (&*unmarked(&case.output), &*unmarked(&run.output));
        self.fingerprint = lines(got).next().map(|_| {
            let mut hasher = DefaultHasher::new();
            got.hash(&mut hasher);
            hasher.finish()
        });
        self.is_expected = lines(expected).eq(lines(got));
        if self.is_expected {
            return rule.is_exact.then(|| self.judge_bytes(run, case))?;
        } else if self.fingerprint.is_none() {
            return Some(Failure::new(Kind::NoOutput, "It printed nothing.\n"));
        }
        let (setting, may_be_answer) = (
            case.setting(),
            got.len() < 4 * expected.len() + SPARE_ANSWER,
        );
        let has_two_lists = setting.is_some_and(|it| it.edition.part == Some(Part::Both));
        let has_only_extra = may_be_answer && is_same_but_for_extra(expected, got, has_two_lists);
        if has_only_extra && rule.ignores_extra {
            self.is_expected = true;
            return None;
        }
        let read = setting
            .filter(|_| may_be_answer)
            .and_then(|it| it.judge(&document(got)?));
        let (kind, facts) = match &read {
            Some(verdict) if verdict.is_optimal && rule.takes_any_optimal => (None, String::new()),
            Some(verdict) if verdict.is_optimal_but_for_colour && rule.takes_any_optimal && rule.ignores_extra => (None, String::new()),
            Some(verdict) if !verdict.faults.is_empty() => {
                let kind = if verdict.is_optimal { Kind::OtherAnswer } else { Kind::WrongOutput };
                (Some(kind), capitalised(&verdict.faults.join("Also, ")))
            }
            Some(_) if has_only_extra => (Some(Kind::OtherLayout), "The answer is right, but other text is printed around it.\n".into()),
            Some(_) => (Some(Kind::OtherLayout), "The answer is right, but it is not printed as the case expects.\n".into()),
            None if setting.is_none() && rule.takes_any_optimal => (Some(Kind::WrongOutput), "The output is not the expected one, and check knows no other answer to this case: --input may tell it what the case holds.\n".into()),
            None => (Some(Kind::WrongOutput), "The output is not the expected one.\n".into()),
        };
        let is_optimal = read.as_ref().is_some_and(|verdict| verdict.is_optimal);
        self.printed = read.and_then(|verdict| verdict.printed);
        let comparison = match setting {
            Some(_) => side_by_side(["expected", "got"], expected, got),
            None => short_diff([lines(expected), lines(got)]),
        };
        let options = [
            (has_only_extra, "--ignore-extra"),
            (is_optimal, "--any-optimal"),
        ];
        Some(Failure {
            kind: kind?,
            facts: facts + &comparison,
            passes_with: options
                .into_iter()
                .find_map(|(helps, option)| helps.then_some(option)),
        })
    }

    /// What `--exact` finds wrong with a run that printed the expected lines.
    fn judge_bytes(&self, run: &Run, case: &Case) -> Option<Failure> {
        let diff = |texts: [&[u8]; 2]| {
            short_diff(texts.map(|it| it.split_inclusive(|&byte| byte == b'\n')))
        };
        let (kind, facts) = match (self.odd_status, &case.error) {
            _ if run.output != case.output => {
                let diff = diff([&case.output, &run.output]);
                (
                    Kind::WrongWhiteSpace,
                    format!("Only line ends or white space differ.\n{diff}"),
                )
            }
            (Some(status), _) => {
                let wrong = format!("the exit status is {status}, not {}", case.status);
                (
                    Kind::WrongStatus,
                    format!("The output is right, but {wrong}.\n"),
                )
            }
            (_, Some(error)) if *error != run.error => {
                let diff = diff([error, &run.error]);
                (
                    Kind::WrongStandardError,
                    format!("The output is right, but standard error is not.\n{diff}"),
                )
            }
            _ => return None,
        };
        Some(Failure::new(kind, facts))
    }
}

fn exit_status(run: &Run, program: &Program) -> Result<i32, Failure> {
    let (kind, mut facts) = match run.ending {
        Ending::Exited(status) => return Ok(status),
        Ending::Signalled(it) => (
            Kind::Crashed(it),
            format!("It crashed with signal {}.\n", signal_name(it)),
        ),
        Ending::TimedOut(limit) => {
            let seconds = limit.as_millis() as f64 / 1000.0;
            (
                Kind::TimedOut,
                format!("It was still running after {seconds} s.\n"),
            )
        }
        Ending::Flooded => (
            Kind::Flooded,
            "It was stopped for printing too much.\n".to_owned(),
        ),
        Ending::NotStarted(ref cause) => (
            Kind::CannotStart,
            why_not_started(cause, program.words[0].as_ref()),
        ),
    };
    if lines(&run.output).next().is_some() {
        facts += &format!(
            "Its output begins:\n{}",
            excerpt("  ", lines(&run.output).take(3))
        );
    }
    Err(Failure::new(kind, facts))
}

fn why_not_started(cause: &io::Error, file: &Path) -> String {
    let ending = file.extension().unwrap_or_default();
    let is_archive = ["gz", "tgz", "tar", "zip"]
        .iter()
        .any(|it| ending.eq_ignore_ascii_case(it));
    let submissions = "give --submissions the folder that holds what was handed in";
    match cause.kind() {
        _ if file.is_dir() => format!("It is a folder, not a program: {submissions}.\n"),
        _ if is_archive && file.exists() => format!("It is an archive, not a program: {submissions}.\n"),
        ErrorKind::NotFound if file.exists() => "It cannot be started: its interpreter is not there.\n".to_owned(),
        ErrorKind::NotFound => "It cannot be started: there is no such file or command.\n".to_owned(),
        _ => format!(
            "It cannot be started: {}.\nA source file needs its command, as in 'python3 sol.py', or --submissions.\n",
            in_words(cause)
        ),
    }
}

/// The few lines of standard `error` that say most, with paths as from the program's `home`.
fn telling_lines(error: &[u8], home: Option<&Path>) -> String {
    // These reports begin with their point. Any other, such as a traceback, ends with it.
    const OPENINGS: [&str; 4] = [
        "Sanitizer:",
        "runtime error:",
        "Exception in thread",
        "panicked at",
    ];
    let opens = |line: &[u8]| {
        OPENINGS
            .iter()
            .any(|it| String::from_utf8_lossy(line).contains(it))
    };
    let filled = || lines(error).filter(|line| !line.is_empty());
    let (verb, start) = match filled().position(opens) {
        Some(start) => ("says", start),
        None => ("ends", filled().count().saturating_sub(4)),
    };
    let show = |line| message_line(line, home);
    match filled().skip(start).take(4).map(show).collect::<String>() {
        text if text.is_empty() => text,
        text => format!("Its standard error {verb}:\n{text}"),
    }
}

/// `bytes` as UTF-8, if a byte-order mark says what they are.
fn unmarked(bytes: &[u8]) -> Cow<'_, [u8]> {
    let marks: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];
    let is_marked = marks.iter().any(|mark| bytes.starts_with(mark));
    let text = is_marked.then(|| document(bytes)).flatten();
    text.map_or(bytes.into(), |document| document.text.into_bytes().into())
}
