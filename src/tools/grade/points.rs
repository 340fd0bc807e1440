//! Turns passed cases into points, for `--points`.

use super::cases::Case;
use super::judge::{has_right_list, CaseResult, PassRule};
use crate::lab::Part;

/// No course gives this many points, and sums below it keep their decimals in an `f64`.
const TOO_MANY_POINTS: f64 = 1e9;

/// The value of `--points`.
#[derive(Clone, Copy)]
pub enum Points {
    /// All the cases share this many points equally.
    Total(f64),
    /// The cases of each part of the lab share that part's points equally.
    PerPart { freqs: f64, codes: f64 },
}

impl Points {
    /// Reads `10`, or `freqs=8,codes=2` with the parts in either order.
    pub fn parse(text: &str) -> Option<Self> {
        let number = |text: &str| {
            let value: f64 = text.parse().ok()?;
            (0.0..TOO_MANY_POINTS).contains(&value).then_some(value)
        };
        let points = match text.split_once(',') {
            None => Self::Total(number(text)?),
            Some((first, second)) => {
                let named = |name: &str| {
                    let value = first
                        .trim()
                        .strip_prefix(name)
                        .or(second.trim().strip_prefix(name));
                    number(value?)
                };
                Self::PerPart {
                    freqs: named("freqs=")?,
                    codes: named("codes=")?,
                }
            }
        };
        (points.total() > 0.0).then_some(points)
    }

    /// What full marks are worth.
    pub fn total(self) -> f64 {
        match self {
            Self::Total(total) => total,
            Self::PerPart { freqs, codes } => rounded(freqs + codes, 9),
        }
    }
}

/// What each case is worth.
pub struct Scorer<'a> {
    cases: &'a [Case],
    rule: PassRule,
    /// What the cases are worth together. Without `--points`, each is worth 1.
    points: Points,
    /// How many of the cases ask for the frequencies, and how many for the codes.
    case_counts: [usize; 2],
}

impl<'a> Scorer<'a> {
    /// The scale for `cases`, which are passed under `rule`.
    pub fn new(cases: &'a [Case], rule: PassRule, points: Option<Points>) -> Self {
        let points = points.unwrap_or(Points::Total(cases.len() as f64));
        let mut case_counts = [0; 2];
        if let Points::PerPart { .. } = points {
            case_counts = [Part::Freqs, Part::Codes].map(|list| count_asking_for(cases, list));
        }
        Self {
            cases,
            rule,
            points,
            case_counts,
        }
    }

    /// What `case` is worth when it is passed.
    pub fn maximum(&self, case: &Case) -> f64 {
        self.worth(case, |_| true)
    }

    /// What `outcome` earns on `case`. When each part has its own points, a case that asks for
    /// both lists earns the share of a right list even if the other list is wrong.
    pub fn earned(&self, case: &Case, outcome: &CaseResult) -> f64 {
        let is_right = |list: Option<Part>| match (list, outcome.output(case)) {
            _ if outcome.passes() => true,
            (Some(list), Some(output)) if graded_part(case) == Some(Part::Both) => {
                has_right_list(output, case, list, self.rule)
            }
            _ => false,
        };
        self.worth(case, is_right)
    }

    /// What the `outcomes` of a row earn in all, to so many decimal `places`.
    pub fn score<'o>(&self, outcomes: impl Iterator<Item = &'o CaseResult>, places: i32) -> f64 {
        let mut score = 0.0;
        for (case, outcome) in self.cases.iter().zip(outcomes) {
            score += self.earned(case, outcome);
        }
        // The first rounding removes the error of the sum, which could tip an exact half.
        rounded(rounded(score, 9), places)
    }

    /// The sum of those shares of `case` whose list `is_right`. A list of `None` is the whole case.
    fn worth(&self, case: &Case, is_right: impl Fn(Option<Part>) -> bool) -> f64 {
        let (freqs, codes) = match self.points {
            Points::Total(total) if is_right(None) => return total / self.cases.len() as f64,
            Points::Total(_) => return 0.0,
            Points::PerPart { freqs, codes } => (freqs, codes),
        };
        let [freqs_cases, codes_cases] = self.case_counts;
        let mut worth = 0.0;
        for (list, points, case_count) in [
            (Part::Freqs, freqs, freqs_cases),
            (Part::Codes, codes, codes_cases),
        ] {
            if asks_for(case, list) && is_right(Some(list)) {
                worth += points / case_count as f64;
            }
        }
        worth
    }
}

/// The part of the lab that decides whether `case` is passed, if that is known.
pub fn graded_part(case: &Case) -> Option<Part> {
    case.graded_list.or(case.part())
}

/// How many of `cases` ask for `list`, alone or with the other list.
pub fn count_asking_for(cases: &[Case], list: Part) -> usize {
    cases.iter().filter(|case| asks_for(case, list)).count()
}

fn asks_for(case: &Case, list: Part) -> bool {
    graded_part(case).is_some_and(|part| part == list || part == Part::Both)
}

/// `value` to so many decimal `places`.
pub fn rounded(value: f64, places: i32) -> f64 {
    (value * 10f64.powi(places)).round() / 10f64.powi(places)
}
