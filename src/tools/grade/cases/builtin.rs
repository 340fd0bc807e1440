//! The cases that `huffman grade` uses when it is given none.
//!
//! They are made for the variant of the lab (its input and output format) that the program was
//! found to solve. They consist of generated cases without ties, small cases with equal and zero
//! weights, and, if the input is letters, the handout's example and inputs that go on after the
//! `Z`.

use super::detection::Detection;
use super::generate::InputGenerator;
use super::variant::LabVariant;
use super::Case;
use crate::lab::letters::LETTERS;
use crate::lab::Part;
use crate::tools::error::Result;
use crate::tools::problem::code_options::CodeOptions;
use crate::tools::random::Random;
use crate::tools::read::input::InputKind;

/// The letter counts of the small cases, one list for each case. A list that does not have six
/// counts is used only for the variant whose input begins with the number of symbols.
#[rustfmt::skip]
const SMALL_CASE_COUNTS: &[&[usize]] = &[
    // Equal counts that end up under one parent, under different parents, and at different depths.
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

/// A line width that puts all the letters of an input on one line.
const ONE_LINE: usize = usize::MAX;

/// The handout's example, with the D and the F that its printed input lacks.
const HANDOUT_INPUT: &str = "AAAAAAACCBBBEEEDFFFFFFFFFFFAAAAAAAAEBEZ\n";

/// The names of the handout's two cases, and the list that each asks for.
pub const HANDOUT_CASES: [(&str, Part); 2] =
    [("handout-14", Part::Freqs), ("handout-15", Part::Codes)];

/// Inputs with letters after the `Z`: on its line, on the next line, and up to a second `Z`. The
/// extra letters are the rarest ones, so that counting them changes the codes too.
pub const AFTER_Z: [&str; 3] = [
    "CDFFEDFCDEDDBCDAFFDCBCCDEEZAAAAAAAAAAA\n",
    "FDABFCFEBBFAEFBAEBFEAFBCFEZ\nDDDDDDDDDDDD\n",
    "BADEBCAEFECADAAEABBBAEADDBAZFFFFFFFFFFEEEZ\n",
];

/// Returns whether `name` is the name of one of the [`HANDOUT_CASES`].
pub fn is_handout_case(name: &str) -> bool {
    HANDOUT_CASES.iter().any(|(handout, _)| *handout == name)
}

/// The facts that decide which built-in cases a program gets.
pub struct BuiltinSuite {
    /// The variant that the program was found to solve.
    pub detection: Detection,
    /// Whether the options fixed the kind of input, through `--input` or by naming a handout case.
    pub is_input_fixed: bool,
    /// The value of `--part`, which overrides the part that was detected.
    pub asked_part: Option<Part>,
    /// The value of `--case`.
    pub asked_case: Option<String>,
}

impl BuiltinSuite {
    /// Returns the variant of the lab that the program is graded as.
    pub fn variant(&self) -> LabVariant {
        let detected = self.detection.variant;
        LabVariant {
            part: self.asked_part.unwrap_or(detected.part),
            ..detected
        }
    }

    /// Returns whether the program was detected to print the list that `part` names.
    pub fn is_attempted(&self, part: Part) -> bool {
        [part, Part::Both].contains(&self.detection.variant.part)
    }

    /// Returns whether the frequencies and the codes are graded on separate cases, because the
    /// submission has a separate program for each.
    fn is_split(&self) -> bool {
        self.detection.has_program_per_part && self.variant().part == Part::Both
    }

    /// Builds all the cases. The caller applies `--case` to select among them.
    pub fn cases(&self) -> Result<Vec<Case>> {
        let variant = self.variant();
        let mut cases = Vec::new();
        if self.is_split() {
            for (part, suffix) in [(Part::Freqs, "-freqs"), (Part::Codes, "-codes")] {
                cases.extend(numbered_cases(LabVariant { part, ..variant }, suffix)?);
            }
        } else {
            cases = numbered_cases(variant, "")?;
        }
        if variant.input == InputKind::Letters {
            for (name, part) in HANDOUT_CASES {
                let is_asked_for = [name, name.trim_start_matches("handout-")]
                    .map(Some)
                    .contains(&self.asked_case.as_deref());
                if is_asked_for || [part, Part::Both].contains(&variant.part) {
                    cases.push(self.handout_case(name, part)?);
                }
            }
        }
        Ok(cases)
    }

    /// Builds the handout's case that asks for `part`. A program that prints both lists is expected
    /// to print both here too, but only the list that `part` names decides whether it passes.
    fn handout_case(&self, name: &str, part: Part) -> Result<Case> {
        let mut variant = self.variant();
        let prints_both = variant.part == Part::Both && !self.is_split();
        if !prints_both {
            variant.part = part;
        }
        let mut case = Case::from_input(variant, CodeOptions::default(), HANDOUT_INPUT.into())?;
        case.name = name.to_owned();
        case.graded_list = prints_both.then_some(part);
        Ok(case)
    }
}

/// Builds the cases of `generate --thorough`, then the small cases, and then those with letters
/// after the `Z`. Each is named by its number and the `suffix`. Most of the small cases have ties,
/// so any optimal answer passes them.
fn numbered_cases(variant: LabVariant, suffix: &str) -> Result<Vec<Case>> {
    let generator = InputGenerator {
        input: variant.input,
        length: None,
        is_thorough: true,
    };
    // This seed and count are the defaults of `generate --thorough`, so it can recreate the cases.
    let mut random = Random::new(InputGenerator::BUILTIN_SEED);
    let case_for = |input| Case::from_input(variant, CodeOptions::default(), input);
    let mut cases = Vec::new();
    for index in 0..InputGenerator::BUILTIN_COUNT as usize {
        let mut input = Vec::new();
        generator.write(&mut input, &mut random, index)?;
        cases.push(case_for(input)?);
    }
    for counts in SMALL_CASE_COUNTS {
        if variant.input == InputKind::Counted || counts.len() == LETTERS.len() {
            let mut input = Vec::new();
            generator.write_counts(&mut input, &mut random, counts.to_vec(), ONE_LINE)?;
            let mut case = case_for(input)?;
            case.accept_any_optimal();
            cases.push(case);
        }
    }
    if variant.input == InputKind::Letters {
        for input in AFTER_Z {
            cases.push(case_for(input.into())?);
        }
    }
    for (case, number) in cases.iter_mut().zip(1..) {
        case.name = format!("{number}{suffix}");
    }
    Ok(cases)
}
