//! Describes which variant of the lab a program was found to solve, and how sure that finding is.
//! The runs that find it out are made in `run/detect.rs`.

use super::variant::LabVariant;
use crate::lab::Part;
use crate::tools::print::listing::ListFormat;
use crate::tools::read::input::InputKind;

/// How strong the evidence is that a program solves a variant, from the weakest to the strongest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Confidence {
    /// The program prints neither frequencies nor codes.
    NoAnswer,
    /// The program prints such a list, but the list may have nothing to do with the input.
    LooksLikeAnswer,
    /// The program prints a list that is repeatable and changes with the input.
    FollowsInput,
    /// The program prints the right answer to every probe, apart from extra text such as prompts.
    Passes,
}

/// The result of detecting the variant of a program or a submission.
#[derive(Clone, Copy)]
pub struct Detection {
    /// The variant that fits best. If the program printed no answer, this is the usual variant for
    /// the kind of input.
    pub variant: LabVariant,
    /// How strong the evidence for the variant is.
    pub confidence: Confidence,
    /// Whether one program prints the frequencies and another prints the codes.
    pub has_program_per_part: bool,
    /// Whether every probe with this kind of input timed out.
    pub hangs: bool,
}

impl Detection {
    /// Returns the detection for a program that prints no answer to this kind of `input`.
    pub fn without_answer(input: InputKind, format: ListFormat) -> Self {
        let part = if input == InputKind::Letters {
            Part::Both
        } else {
            Part::Codes
        };
        Self {
            variant: LabVariant {
                input,
                part,
                format,
            },
            confidence: Confidence::NoAnswer,
            has_program_per_part: false,
            hangs: false,
        }
    }

    /// Returns whether the whole assignment is solved. If the input is letters, that takes both the
    /// frequencies and the codes.
    pub fn is_complete(&self) -> bool {
        let has_all_parts =
            self.variant.input != InputKind::Letters || self.variant.part == Part::Both;
        self.confidence == Confidence::Passes && has_all_parts
    }
}
