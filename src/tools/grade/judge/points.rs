//! Turns passed cases into points, for `--points`.
//!
//! The lab has two parts, each with its own list in the output: the frequencies and the codes.
//! Points are either shared by all the cases, or given separately for each part.

use super::CaseResult;
use crate::lab::Part;
use crate::tools::grade::cases::Case;

/// The exclusive upper limit on a value of `--points`. No course gives this many points, and sums
/// below it keep their decimals in an `f64`.
const POINTS_LIMIT: f64 = 1e9;

/// Rounding a sum to this many decimals removes its floating-point error, as in 0.1 + 0.2.
const EXACT_DECIMALS: i32 = 9;

/// The value of `--points`.
#[derive(Clone, Copy)]
pub enum Points {
    /// All the cases share this many points equally.
    Total(f64),
    /// The cases of each part of the lab share that part's points equally.
    PerPart { freqs: f64, codes: f64 },
}

impl Points {
    /// Parses `10`, or `freqs=8,codes=2` with the parts in either order. The total must be
    /// positive.
    pub fn parse(text: &str) -> Option<Self> {
        let number = |text: &str| {
            let value: f64 = text.parse().ok()?;
            (0.0..POINTS_LIMIT).contains(&value).then_some(value)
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

    /// Returns the points for passing every case.
    pub fn total(self) -> f64 {
        match self {
            Self::Total(total) => total,
            Self::PerPart { freqs, codes } => round_to(freqs + codes, EXACT_DECIMALS),
        }
    }
}

/// Computes what each case is worth, and what a result earns.
pub struct Scorer<'a> {
    cases: &'a [Case],
    /// What the cases are worth together. Without `--points`, each is worth 1.
    points: Points,
    /// How many of the cases ask for the frequencies, and how many for the codes.
    case_counts: [usize; 2],
}

impl<'a> Scorer<'a> {
    /// Creates a scorer for `cases`. `points` is the value of `--points`.
    pub fn new(cases: &'a [Case], points: Option<Points>) -> Self {
        let points = points.unwrap_or(Points::Total(cases.len() as f64));
        let mut case_counts = [0; 2];
        if let Points::PerPart { .. } = points {
            case_counts = [Part::Freqs, Part::Codes].map(|list| count_asking_for(cases, list));
        }
        Self {
            cases,
            points,
            case_counts,
        }
    }

    /// Returns the points for passing every case.
    pub fn full_marks(&self) -> f64 {
        self.points.total()
    }

    /// Returns the points for passing `case`.
    pub fn max_points(&self, case: &Case) -> f64 {
        self.sum_shares(case, |_| true)
    }

    /// Returns the points that `result` earns on `case`. When each part has its own points, a case
    /// that asks for both lists earns the share of a right list even if the other list is wrong.
    pub fn earned_points(&self, case: &Case, result: &CaseResult) -> f64 {
        self.sum_shares(case, |list| {
            result.passes() || list.is_some_and(|list| result.right_lists.contains(&list))
        })
    }

    /// Adds up the points of `results`, which has one result for each case, and rounds the sum to
    /// the given number of decimal `places`.
    pub fn score<'o>(&self, results: impl Iterator<Item = &'o CaseResult>, places: i32) -> f64 {
        let mut score = 0.0;
        for (case, result) in self.cases.iter().zip(results) {
            score += self.earned_points(case, result);
        }
        // The first rounding removes the floating-point error of the sum. Otherwise an exact half
        // such as 2.125 could come out as 2.12499..., and be rounded down.
        round_to(round_to(score, EXACT_DECIMALS), places)
    }

    /// Adds up the shares of `case` for which `is_right` returns true. With points for each part,
    /// `is_right` is asked about each list. With a single total it is passed `None`, which stands
    /// for the whole case.
    fn sum_shares(&self, case: &Case, is_right: impl Fn(Option<Part>) -> bool) -> f64 {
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

/// Returns the part of the lab that decides whether `case` is passed, if that is known.
pub fn graded_part(case: &Case) -> Option<Part> {
    case.graded_list.or(case.part())
}

/// Counts the `cases` that ask for `list`, alone or with the other list.
pub fn count_asking_for(cases: &[Case], list: Part) -> usize {
    cases.iter().filter(|case| asks_for(case, list)).count()
}

fn asks_for(case: &Case, list: Part) -> bool {
    graded_part(case).is_some_and(|part| part == list || part == Part::Both)
}

/// Rounds `value` to the given number of decimal `places`.
pub fn round_to(value: f64, places: i32) -> f64 {
    (value * 10f64.powi(places)).round() / 10f64.powi(places)
}
