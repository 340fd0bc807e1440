//! The cases that `grade` uses when it is given none.

use super::cases::Case;
use super::generate::Pattern;
use super::variant::LabVariant;
use crate::lab::letters::LETTERS;
use crate::tools::coding::recipe::Recipe;
use crate::tools::error::Result;
use crate::tools::random::Random;
use crate::tools::read::input::Input;

/// The weights of the small cases. Those that are not six are only for inputs that give an N.
#[rustfmt::skip]
const SMALL: &[&[usize]] = &[
    // Equal leaves: as siblings, as cousins, and on two levels.
    &[3, 5, 5, 9], &[7, 7], &[2, 2, 2],
    &[9, 3, 5, 20, 5, 14], &[2, 7, 9, 2, 9, 7], &[1, 1, 1, 8, 16, 8],
    // A merged tree that equals a leaf, or another merged tree.
    &[1, 2, 3, 6, 12, 24], &[7, 1, 2, 4, 3, 11], &[2, 2, 5, 2, 2, 9],
    // All equal.
    &[4, 4, 4, 4, 4, 4], &[1, 1, 1, 1, 1, 1], &[6, 6, 6, 6, 6, 6, 6],
    // A zero in each position, and several.
    &[0, 2, 12, 4, 9, 3], &[7, 0, 12, 4, 9, 2], &[7, 2, 0, 4, 10, 3],
    &[8, 2, 12, 0, 9, 3], &[7, 1, 13, 4, 0, 2], &[6, 2, 12, 5, 9, 0],
    &[0, 5, 0, 0, 3, 0], &[0, 0, 4, 1, 0, 6],
    // Near ties. A merged weight that is a little too small or too large makes a costlier code.
    &[3, 1, 12, 8, 5, 7], &[1, 3, 3, 2, 7, 2], &[5, 1, 1, 2, 4, 2],
];

/// The cases of `generate --thorough` for `variant`, and then the small ones. Those have ties, so
/// any optimal answer passes them.
pub fn builtin_cases(variant: LabVariant) -> Result<Vec<Case>> {
    let pattern = Pattern {
        input: variant.input,
        length: None,
        is_thorough: true,
    };
    let mut random = Random::new(Pattern::OWN_SEED);
    let mut cases = Vec::new();
    for index in 0..Pattern::OWN_COUNT as usize {
        let mut input = Vec::new();
        pattern.write(&mut input, &mut random, index)?;
        cases.push(Case::solved(variant, Recipe::default(), input)?);
    }
    for counts in SMALL {
        if variant.input == Input::Counted || counts.len() == LETTERS.len() {
            let mut input = Vec::new();
            pattern.write_counts(&mut input, &mut random, counts.to_vec(), usize::MAX)?;
            let mut case = Case::solved(variant, Recipe::default(), input)?;
            case.accept_any_optimal();
            cases.push(case);
        }
    }
    for (case, number) in cases.iter_mut().zip(1..) {
        case.name = format!("{number}");
    }
    Ok(cases)
}
