//! Catches a program that has memorised the answers to the cases, by running it on a fresh input.
//!
//! The fresh input must be fair to a program that really solves the lab. So it is laid out like
//! one of the cases, has no ties, and is no larger than the cases are.

use std::io;

use super::row::GradeRow;
use super::runner::Runner;
use crate::lab::Part;
use crate::tools::grade::cases::generate::{is_free_of_ties, random_partition};
use crate::tools::grade::cases::input_layout::InputLayout;
use crate::tools::grade::cases::Case;

use crate::tools::random::Random;

/// Any fixed seed would do. It makes the fresh input the same on every run.
const SEED: u64 = 0xF2E5;

/// The maximum sum of the counts of a fresh input. This keeps the input short enough for a report.
const MAX_TOTAL: u128 = 60;

/// The maximum number of random sets of counts to try. With six letters and the smallest total that
/// can avoid ties, only about one set in a hundred is free of ties.
const MAX_DRAWS: usize = 2000;

/// The data for a fresh case: one that the student cannot have seen.
pub struct FreshCase {
    /// The index of the given case whose layout and arguments the fresh case copies.
    model: usize,
    /// How often each symbol occurs in the fresh input.
    counts: Vec<usize>,
}

/// Generates one fresh case for each part of the lab that `cases` ask for, where that is possible.
pub fn generate_fresh_cases(cases: &[Case]) -> Vec<FreshCase> {
    let mut fresh = Vec::new();
    for part in [Part::Freqs, Part::Codes, Part::Both] {
        let mut models = (0..cases.len()).filter(|&index| cases[index].part() == Some(part));
        fresh.extend(models.find_map(|model| FreshCase::modelled_on(model, cases)));
    }
    fresh
}

/// Runs the programs of `row` on the `fresh` cases, and returns the first case that fails. The row
/// must have passed all the given `cases`.
pub fn find_failed_fresh_case(
    runner: &Runner,
    row: &GradeRow,
    cases: &[Case],
    fresh: &[FreshCase],
) -> io::Result<Option<Case>> {
    for FreshCase { model, counts } in fresh {
        let Some(case) = case_with_counts(&cases[*model], counts) else {
            continue;
        };

        // Only the values matter here. The fresh case expects our output format, which may differ
        // from the one that the course requires.
        let failure = runner
            .judge(row.program(*model), &case, runner.timeout)?
            .failure;
        if failure.is_some_and(|failure| !failure.has_right_values()) {
            return Ok(Some(case));
        }
    }
    Ok(None)
}

impl FreshCase {
    /// Generates a fresh case that is modelled on `cases[model]`. Returns `None` if that case's
    /// layout cannot be copied, or if no new input without ties is found within the size of the
    /// given cases.
    fn modelled_on(model: usize, cases: &[Case]) -> Option<Self> {
        let layout = layout_of(&cases[model])?;
        let symbols = match layout.letters.len() {
            0 => weights_of(&cases[model]).len(),
            letters => letters,
        };
        // With two symbols there are only two codes, so a memorised answer could be right.
        if symbols < 3 {
            return None;
        }
        let known = Vec::from_iter(cases.iter().map(weights_of));
        let largest_total: u128 = known.iter().map(|weights| weights.iter().sum()).max()?;
        let longest_input = cases.iter().map(|case| case.input.len()).max()?;
        let mut random = Random::new(SEED);
        for _ in 0..MAX_DRAWS {
            let counts =
                random_partition(&mut random, largest_total.min(MAX_TOTAL) as usize, symbols);
            let weights = Vec::from_iter(counts.iter().map(|&count| count as u128));
            if is_free_of_ties(&counts)
                && !known.contains(&weights)
                && layout.render(&counts).len() <= longest_input
            {
                return Some(Self { model, counts });
            }
        }
        None
    }
}

/// Builds a case in the layout of `model`, but with the given `counts`. Any optimal answer passes
/// it.
fn case_with_counts(model: &Case, counts: &[usize]) -> Option<Case> {
    let spec = model.spec()?;
    let input = layout_of(model)?.render(counts);
    let mut case = Case::from_input(spec.variant, spec.solved.code_options, input).ok()?;
    case.arguments.clone_from(&model.arguments);
    case.accept_any_optimal();
    Some(case)
}

/// Returns the layout of the input of `case`, if similar inputs can be written and their answers
/// judged.
fn layout_of(case: &Case) -> Option<InputLayout> {
    if !case.has_checker() || case.named_files().count() > 0 {
        return None;
    }
    let spec = case.spec()?;
    InputLayout::infer(spec.variant.input, &case.input, &spec.solved.problem)
}

/// Returns the weights of the symbols of `case`, or an empty list if they are unknown.
fn weights_of(case: &Case) -> Vec<u128> {
    match case.spec() {
        Some(spec) => spec
            .solved
            .problem
            .weights
            .iter()
            .map(|weight| weight.0)
            .collect(),
        None => Vec::new(),
    }
}
