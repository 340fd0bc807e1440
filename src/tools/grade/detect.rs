//! Finding a program's edition by experiment: which kind of input gets an answer of a lab's
//! shape, that is repeatable and changes with the input. The answer need not be right.

use std::io;
use std::time::Duration;

use super::cases::Case;
use super::extra::is_same_but_for_extra;
use super::runs::Runner;
use super::variant::{CaseSpec, Fit, LabVariant};
use crate::lab::Part;
use crate::tools::check::replay::Printed;
use crate::tools::coding::recipe::Recipe;
use crate::tools::print::excerpt::lines;
use crate::tools::print::listing::Format;
use crate::tools::read::input::Input;
use crate::tools::read::source::Source;
use crate::tools::system::program::Program;
use crate::tools::system::supervise::Termination;

/// Each kind of input, the format that the course uses with it, and small inputs with no ties.
/// Only a program that reads an N prints more rows for one of them than for another.
#[rustfmt::skip]
const PROBES: [(Input, Format, [&str; 3]); 3] = [
    (Input::Letters, Format::Plain, ["CDFFEDFCDEDDBCDAFFDCBCCDEEZ\n", "AAAAAAACCBBBEEEDFFFFFFFFFFFAAAAAAAAEBEZ\n",
        "FFFFFBBBBBBDDDDDDDAAAAAAAACCCCCCCCCEEEEEEEEEEZ\n"]),
    (Input::Weights, Format::Colon, ["15\n11\n5\n1\n2\n4\n", "8\n6\n9\n7\n12\n15\n", "2\n18\n3\n6\n4\n12\n"]),
    (Input::Counted, Format::Bare, ["4\n9\n2\n3\n7\n", "7\n15\n11\n5\n1\n2\n4\n40\n", "5\n8\n6\n9\n7\n5\n"]),
];

/// A program that is given the wrong kind of input may wait for ever.
const PROBE_LIMIT: Duration = Duration::from_secs(3);

/// No answer to a probe is longer, in bytes.
const LONGEST_ANSWER: usize = 1 << 16;

/// How much a program shows of its edition, from the least to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Confidence {
    /// It prints neither of the lab's lists.
    NoShape,
    /// It prints one, but that may have nothing to do with the input.
    Shape,
    /// It prints one that is repeatable, and follows the input.
    Responds,
    /// It prints the lab's answer, but for prompts and the like.
    Passes,
}

/// The edition that a program comes nearest to.
#[derive(Clone, Copy)]
pub struct Detection {
    /// That edition. For a program with no shape, it is the usual one for the input.
    pub variant: LabVariant,
    /// How sure that is.
    pub confidence: Confidence,
}

/// Tries `program`, with these `arguments`, on each kind of input that `is_possible`: at least one.
pub fn detect(
    runner: &Runner,
    program: &Program,
    arguments: &[String],
    is_possible: impl Fn(Input) -> bool,
) -> io::Result<Detection> {
    let prober = Prober {
        runner,
        program,
        arguments,
    };
    let mut found = Vec::new();
    for (input, usual, probes) in PROBES.into_iter().filter(|it| is_possible(it.0)) {
        let detection = prober.try_kind(input, usual, probes)?;
        if detection.confidence == Confidence::Passes {
            return Ok(detection);
        }
        found.push((detection, detection.variant.format == usual));
    }
    found.sort_by_key(|&(detection, is_usual)| std::cmp::Reverse((detection.confidence, is_usual)));
    let (mut best, _) = found[0];
    if found
        .get(1)
        .is_some_and(|(second, _)| second.confidence == Confidence::Responds)
    {
        best.confidence = Confidence::Shape;
    }
    Ok(best)
}

struct Prober<'a> {
    runner: &'a Runner<'a>,
    program: &'a Program,
    arguments: &'a [String],
}

/// An output of a lab's shape.
#[derive(PartialEq)]
struct Reply {
    variant: LabVariant,
    printed: Option<Printed>,
    line_count: usize,
    passes: bool,
}

impl Prober<'_> {
    fn try_kind(&self, input: Input, format: Format, probes: [&str; 3]) -> io::Result<Detection> {
        let replies = self.replies(input, probes)?;
        let Some(first) = replies.first() else {
            let part = if input == Input::Letters {
                Part::Both
            } else {
                Part::Codes
            };
            return Ok(Detection {
                variant: LabVariant {
                    input,
                    part,
                    format,
                },
                confidence: Confidence::NoShape,
            });
        };
        let changes = replies.iter().any(|it| it.printed != first.printed);
        let grows = replies.iter().any(|it| it.line_count != first.line_count);
        let confidence = if replies.iter().filter(|it| it.passes).count() == probes.len() {
            Confidence::Passes
        } else if changes
            && grows == (input == Input::Counted)
            && replies == self.replies(input, probes)?
        {
            Confidence::Responds
        } else {
            Confidence::Shape
        };
        Ok(Detection {
            variant: first.variant,
            confidence,
        })
    }

    /// Those of the outputs for `probes` that have a lab's shape.
    fn replies(&self, input: Input, probes: [&str; 3]) -> io::Result<Vec<Reply>> {
        let mut replies = Vec::new();
        for probe in probes {
            let case = Case {
                input: probe.into(),
                arguments: self.arguments.to_vec(),
                ..Case::default()
            };
            let run = self
                .runner
                .run(self.program, &case, self.runner.time.min(PROBE_LIMIT))?;
            // To wait in vain once is enough.
            if matches!(
                run.termination,
                Termination::TimedOut { .. } | Termination::Flooded
            ) || run.output.len() > LONGEST_ANSWER
            {
                break;
            }
            replies.extend(reply(input, &case.input, &run.output));
        }
        Ok(replies)
    }
}

/// What `output` shows as an answer to `probe`, if it has a lab's shape.
fn reply(input: Input, probe: &[u8], output: &[u8]) -> Option<Reply> {
    let spec = CaseSpec::fitting(input, Source::of_bytes("", probe), output).ok()?;
    let variant = spec.variant;
    let labs = CaseSpec::posing(&spec.question.problem, variant, Recipe::default()).ok()?;
    let reply = Reply {
        variant,
        printed: labs.judge(output)?.printed,
        line_count: lines(output).count(),
        passes: is_same_but_for_extra(
            &variant.answer(&labs.question),
            output,
            variant.part == Part::Both,
        ),
    };
    (spec.fit > Fit::NoShape).then_some(reply)
}
