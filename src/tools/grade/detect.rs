//! Finding a program's edition by trying each.

use super::cases::Case;
use super::edition::{document, Edition, Setting, FORMATS, PARTS};
use super::extra::is_same_but_for_extra;
use super::generate::Pattern;
use crate::lab::Part;
use crate::tools::print::excerpt::lines;
use crate::tools::print::listing::Format;
use crate::tools::random::Random;
use crate::tools::read::input::Input;
use crate::tools::system::supervise::{Ending, Run};

/// Small inputs with no ties. An N other than 6 tells the two editions with numbers apart.
#[rustfmt::skip]
const PROBES: [(Input, [&str; 3]); 3] = [
    (Input::Letters, ["CDFFEDFCDEDDBCDAFFDCBCCDEEZ\n", "AAAAAAACCBBBEEEDFFFFFFFFFFFAAAAAAAAEBEZ\n",
        "FFFFFBBBBBBDDDDDDDAAAAAAAACCCCCCCCCEEEEEEEEEEZ\n"]),
    (Input::Weights, ["15\n11\n5\n1\n2\n4\n", "8\n6\n9\n7\n10\n5\n", "2\n8\n1\n5\n4\n6\n"]),
    (Input::Counted, ["4\n9\n2\n3\n7\n", "7\n15\n11\n5\n1\n2\n4\n40\n", "5\n8\n6\n9\n7\n5\n"]),
];

/// What is said of the editions, when none of them fits.
pub const TRIED: &str = "letters up to Z, six numbers, and N with N numbers, each for \
                         frequencies, codes or both, in rows such as 'A 0', 'A:0' and '0'";

/// The edition that a program comes nearest to.
pub struct Nearest {
    /// That edition.
    pub edition: Edition,
    /// Whether the program passes some of its probes, but for prompts and the like.
    pub passes_some: bool,
    /// Whether it printed anything like an answer. If not, the edition is just the lab's own.
    pub is_near: bool,
    /// Whether it passes all those probes.
    pub passes_all: bool,
}

/// Tries each kind of input through `run`, which gives none when no more may be tried.
pub fn nearest_edition(mut run: impl FnMut(Case) -> Option<Run>) -> Option<Nearest> {
    let mut best = None;
    for (input, probes) in PROBES {
        let mut outputs = Vec::new();
        for probe in probes {
            let case = Case::solved(
                Edition::new(input, Part::Both, Format::Plain),
                "probe".into(),
                probe.into(),
            )?;
            let run = run(case)?;
            // The wrong kind of input can make it wait for ever, and once is enough.
            if matches!(run.ending, Ending::TimedOut(_) | Ending::Flooded)
                || run.output.len() > 1 << 16
            {
                break;
            }
            outputs.push(run.output);
        }
        let varies = outputs.windows(2).any(|two| two[0] != two[1]);
        for edition in PARTS
            .into_iter()
            .flat_map(|part| FORMATS.map(|it| Edition::new(input, part, it)))
        {
            let scores = probes
                .iter()
                .zip(&outputs)
                .filter_map(|(probe, got)| score(edition, probe, got));
            let (passed, near) = scores.fold((0, 0), |sum, (a, b)| (sum.0 + a, sum.1 + b));
            let rank = (passed, varies, near);
            if best.map_or(true, |(other, _)| rank > other) {
                best = Some((rank, edition));
            }
        }
        if best.is_some_and(|((passed, ..), _)| passed == probes.len()) {
            break;
        }
    }
    let ((passed, _, near), edition) = best?;
    Some(Nearest {
        edition,
        passes_some: passed > 0,
        is_near: near > 0,
        passes_all: passed == PROBES[0].1.len(),
    })
}

/// Whether `got` passes `probe` in `edition`, as 1 or 0, and points for being near.
fn score(edition: Edition, probe: &str, got: &[u8]) -> Option<(usize, usize)> {
    let (setting, expected) = Setting::solving(edition, probe.as_bytes())?;
    let passes = is_same_but_for_extra(&expected, got, edition.part == Some(Part::Both));
    let verdict = document(got).and_then(|answer| setting.judge(&answer));
    // A row's name and gap, and whether its value could be a codeword.
    let looks = |text| -> Vec<_> {
        let look = |line: &[u8]| {
            let gap = line.iter().rposition(|byte| !byte.is_ascii_digit());
            let value = &line[gap.map_or(0, |gap| gap + 1)..];
            (!value.is_empty()).then(|| {
                (
                    gap.map(|at| line[at]),
                    value.iter().all(|it| b"01".contains(it)),
                )
            })
        };
        lines(text).filter_map(look).collect()
    };
    let (wanted, given) = (looks(&expected), looks(got));
    let count = |all: &[(_, bool)], bits| all.iter().filter(|look| look.1 == bits).count();
    let is_close = |bits| count(&wanted, bits).abs_diff(count(&given, bits)) <= 2;
    let signs = [
        verdict.is_some_and(|verdict| verdict.is_right_when_mended || verdict.is_optimal),
        !given.is_empty() && is_close(true) && is_close(false),
        wanted.len() == given.len(),
        wanted.last().map(|look| look.0) == given.last().map(|look| look.0),
    ];
    Some((
        passes.into(),
        signs.into_iter().filter(|&sign| sign).count(),
    ))
}

/// The cases of `generate --thorough` for `edition`.
pub fn thorough_cases(edition: Edition) -> Vec<Case> {
    let (input, (seed, count)) = (edition.input, Pattern::OWN_SET);
    let (pattern, mut random) = (
        Pattern {
            input,
            length: None,
            is_thorough: true,
        },
        Random::new(seed),
    );
    let case = |place: usize| {
        let mut input = Vec::new();
        pattern.write(&mut input, &mut random, place).ok()?;
        Case::solved(edition, (place + 1).to_string(), input)
    };
    (0..count as usize).filter_map(case).collect()
}
