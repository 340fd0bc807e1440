//! Detects which variant of the lab (which input and output format) a program solves, by running
//! it.
//!
//! The program gets three small inputs, called probes, of each kind. The best kind is the one for
//! which it prints frequencies or codes that are repeatable and that change with the input. The
//! answers need not be right, so that a buggy program is recognised too. The handout's letters are
//! taken unless the answers show that the program has read numbers.

use std::cmp::Reverse;
use std::io;
use std::time::Duration;

use super::runner::Runner;
use super::target::GradingTarget;
use crate::lab::Part;
use crate::tools::check::simulate::PrintedAnswer;
use crate::tools::grade::cases::detection::{Confidence, Detection};
use crate::tools::grade::cases::variant::{CaseSpec, LabVariant, OutputFit};
use crate::tools::grade::cases::Case;
use crate::tools::grade::judge::compare::Comparison;
use crate::tools::print::listing::ListFormat;
use crate::tools::problem::code_options::CodeOptions;
use crate::tools::read::input::InputKind;
use crate::tools::read::source::Source;
use crate::tools::system::jobs::Jobs;
use crate::tools::system::program::Program;
use crate::tools::system::supervise::Termination;

/// For each kind of input: the output format that the course uses with it, and three probes without
/// ties. Only the `Counted` probes differ in their number of symbols, so only a program that reads
/// that number prints more rows for one probe than for another.
#[rustfmt::skip]
const PROBES: [(InputKind, ListFormat, [&str; 3]); 3] = [
    (InputKind::Letters, ListFormat::Plain, ["CDFFEDFCDEDDBCDAFFDCBCCDEEZ\n", "AAAAAAACCBBBEEEDFFFFFFFFFFFAAAAAAAAEBEZ\n",
        "FFFFFBBBBBBDDDDDDDAAAAAAAACCCCCCCCCEEEEEEEEEEZ\n"]),
    (InputKind::Weights, ListFormat::Colon, ["15\n11\n5\n1\n2\n4\n", "8\n6\n9\n7\n12\n15\n", "2\n18\n3\n6\n4\n12\n"]),
    (InputKind::Counted, ListFormat::Bare, ["4\n9\n2\n3\n7\n", "7\n15\n11\n5\n1\n2\n4\n40\n", "5\n8\n6\n9\n7\n5\n"]),
];

/// The time limit for a probe. It is short, because a program that is given the wrong kind of input
/// may wait forever.
const PROBE_TIMEOUT: Duration = Duration::from_secs(3);

/// After one time-out, the other probes of that kind get only this long. That is enough to see
/// whether a quick program hangs on every input or only on some.
const SHORT_PROBE_TIMEOUT: Duration = Duration::from_millis(300);

/// An output of more bytes than this is not parsed. A real answer to a probe has only a few rows.
const MAX_ANSWER_BYTES: usize = 1 << 16;

/// Detects the variant that the programs of `target` solve together. Only the kinds of input for
/// which `is_possible` returns true are tried, and there must be at least one.
pub fn detect_target(
    runner: &Runner,
    target: &GradingTarget,
    is_possible: impl Fn(InputKind) -> bool + Copy,
) -> io::Result<Detection> {
    let mut found = Vec::new();
    for plan in target.plans() {
        for program in &plan.programs {
            found.push(detect(runner, program, &[], is_possible)?);
        }
        // The student's Makefile or `Cargo.toml` built a full solution. The other build plans would
        // only build the same sources again.
        if plan.is_from_manifest && combine_detections(&found).is_some_and(|all| all.is_complete())
        {
            break;
        }
    }
    let first_kind = PROBES.iter().find(|(input, ..)| is_possible(*input));
    let &(input, format, _) = first_kind.unwrap_or(&PROBES[0]);
    Ok(combine_detections(&found).unwrap_or(Detection::without_answer(input, format)))
}

/// Combines the detections of several programs, or returns `None` if there are none. The first
/// program with the highest confidence decides the input and the format. The parts of all the
/// programs that read that input are added together.
fn combine_detections(found: &[Detection]) -> Option<Detection> {
    let mut best = *found
        .iter()
        .rev()
        .max_by_key(|detection| detection.confidence)?;
    let mut parts = Vec::new();
    for other in found {
        if other.confidence > Confidence::NoAnswer && other.variant.input == best.variant.input {
            parts.push(other.variant.part);
        }
    }
    if parts.contains(&Part::Both) {
        best.variant.part = Part::Both;
    } else if parts.contains(&Part::Freqs) && parts.contains(&Part::Codes) {
        best.variant.part = Part::Both;
        best.has_program_per_part = true;
    }
    best.hangs = found.iter().all(|detection| detection.hangs);
    Some(best)
}

/// Detects the variant that `program` solves when it is run with `arguments`. Only the kinds of
/// input for which `is_possible` returns true are tried, and there must be at least one.
pub fn detect(
    runner: &Runner,
    program: &Program,
    arguments: &[String],
    is_possible: impl Fn(InputKind) -> bool,
) -> io::Result<Detection> {
    let prober = Prober {
        runner,
        program,
        arguments,
    };
    let kinds = Vec::from_iter(PROBES.into_iter().filter(|(input, ..)| is_possible(*input)));
    let try_kind = |index: usize| prober.try_kind(kinds[index]);
    let mut found = vec![try_kind(0)?];
    if found[0].1.hangs {
        // The other kinds will probably hang too, so try them in parallel to shorten the wait.
        let together = Jobs {
            count: kinds.len(),
            progress_label: None,
        };
        for result in together.run_all(kinds.len() - 1, |index| try_kind(index + 1)) {
            found.push(result?);
        }
    }
    while found.len() < kinds.len() && found[found.len() - 1].0 < Evidence::Passes {
        found.push(try_kind(found.len())?);
    }
    found.sort_by_key(|&(evidence, detection)| Reverse((evidence, detection.confidence)));
    Ok(found[0].1)
}

/// How strongly the probes of one kind suggest that the program reads that kind, weakest first.
///
/// A program that reads letters may misuse numbers as indices, and so seem to follow them. One that
/// reads numbers gets nothing out of letters. So following letters counts for more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    None,
    AskedByHandout,
    FollowsNumbers,
    FollowsLetters,
    Passes,
}

/// Runs one program on probes.
struct Prober<'a> {
    runner: &'a Runner<'a>,
    program: &'a Program,
    arguments: &'a [String],
}

/// A program's output on a probe, if that output holds frequencies or codes.
#[derive(PartialEq)]
struct ProbeAnswer {
    variant: LabVariant,
    /// The parsed answer, without any text around it.
    printed: Option<PrintedAnswer>,
    /// Whether the output is the expected one, apart from extra text such as prompts.
    passes: bool,
}

/// What a program did on one probe.
#[derive(PartialEq)]
enum Reply {
    Answer(ProbeAnswer),
    /// This output holds neither frequencies nor codes.
    Other(Vec<u8>),
    TimedOut,
}

impl Prober<'_> {
    /// Runs the `probes` of one kind of `input`, and rates how well the program handles them.
    /// `format` is the output format to assume if the program prints no answer.
    fn try_kind(
        &self,
        (input, format, probes): (InputKind, ListFormat, [&str; 3]),
    ) -> io::Result<(Evidence, Detection)> {
        let replies = self.run_probes(input, probes)?;
        let mut answers = Vec::new();
        for reply in &replies {
            if let Reply::Answer(answer) = reply {
                answers.push(answer);
            }
        }
        let row_count =
            |answer: &ProbeAnswer| answer.printed.as_ref().map(PrintedAnswer::row_count);
        let grows = answers
            .windows(2)
            .any(|two| row_count(two[0]) != row_count(two[1]));
        let is_letters = input == InputKind::Letters;
        let changes = match is_letters {
            true => replies.iter().any(|reply| *reply != replies[0]),
            // Only the `Counted` probes differ in their number of symbols, and so in their rows.
            false => {
                answers
                    .windows(2)
                    .any(|two| two[0].printed != two[1].printed)
                    && grows == (input == InputKind::Counted)
            }
        };
        let passes = answers.iter().filter(|answer| answer.passes).count() == probes.len();
        // A second run of the probes rules out output that is simply random.
        let follows = !passes && changes && replies == self.run_probes(input, probes)?;
        let (evidence, confidence) = match (follows, is_letters) {
            _ if passes => (Evidence::Passes, Confidence::Passes),
            (true, true) => (Evidence::FollowsLetters, Confidence::FollowsInput),
            (true, false) => (Evidence::FollowsNumbers, Confidence::FollowsInput),
            (false, true) => (Evidence::AskedByHandout, Confidence::LooksLikeAnswer),
            (false, false) => (Evidence::None, Confidence::LooksLikeAnswer),
        };
        let mut detection = Detection::without_answer(input, format);
        detection.hangs = replies.iter().all(|reply| *reply == Reply::TimedOut);
        // One probe may give too few rows to show both lists.
        if let Some(fullest) = answers
            .iter()
            .min_by_key(|answer| answer.variant.part != Part::Both)
        {
            (detection.variant, detection.confidence) = (fullest.variant, confidence);
        }
        Ok((evidence, detection))
    }

    /// Runs the program on each of the `probes`, unless it prints far too much.
    fn run_probes(&self, input: InputKind, probes: [&str; 3]) -> io::Result<Vec<Reply>> {
        let mut replies = Vec::new();
        for probe in probes {
            let case = Case {
                input: probe.into(),
                arguments: self.arguments.to_vec(),
                ..Case::default()
            };
            let limit = if replies.contains(&Reply::TimedOut) {
                SHORT_PROBE_TIMEOUT
            } else {
                PROBE_TIMEOUT
            };
            let run = self
                .runner
                .run(self.program, &case, self.runner.timeout.min(limit))?;
            // An answer on the wrong stream still shows which variant the program solves.
            let output = if run.output.is_empty() && run.succeeded() {
                run.error
            } else {
                run.output
            };
            if let Termination::TimedOut { .. } = run.termination {
                replies.push(Reply::TimedOut);
            } else if matches!(run.termination, Termination::OutputLimitExceeded)
                || output.len() > MAX_ANSWER_BYTES
            {
                replies.push(Reply::Other(Vec::new()));
                break;
            } else {
                replies.push(
                    parse_probe_answer(input, &case.input, &output)
                        .map_or(Reply::Other(output), Reply::Answer),
                );
            }
        }
        Ok(replies)
    }
}

/// Parses `output` as an answer to `probe`. Returns `None` if it holds neither frequencies nor
/// codes.
fn parse_probe_answer(input: InputKind, probe: &[u8], output: &[u8]) -> Option<ProbeAnswer> {
    let spec = CaseSpec::infer(input, Source::from_bytes("", probe), output).ok()?;
    let compare_as = |part| {
        let variant = LabVariant {
            part,
            ..spec.variant
        };
        let case = Case::from_input(variant, CodeOptions::default(), probe.into()).ok()?;
        Some((variant, Comparison::new(output, &case)))
    };
    let (mut variant, mut comparison) = compare_as(Part::Both)?;
    // Broken rows may not be readable as a list, but they are still an attempt at it.
    if input != InputKind::Letters || !comparison.attempts_both_lists {
        if spec.fit == OutputFit::NoAnswer {
            return None;
        }
        (variant, comparison) = compare_as(spec.variant.part)?;
    }
    Some(ProbeAnswer {
        variant,
        printed: spec.judge(output).and_then(|verdict| verdict.printed),
        passes: comparison.whole.is_identical || comparison.whole.has_same_rows,
    })
}
