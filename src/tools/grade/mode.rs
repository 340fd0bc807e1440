//! Distinguishes the two uses of `huffman grade`: a student's test of their own program, and
//! marking with a course's cases.

use super::cases::builtin::BuiltinSuite;

/// What a run of `huffman grade` is for.
#[derive(Clone, Copy)]
pub enum Mode<'a> {
    /// A student tests their own program on these built-in cases. Nobody reviews the result.
    SelfTest(&'a BuiltinSuite),
    /// Programs are marked on the cases of `--dir`, and a doubtful mark is flagged for review.
    Marking,
}

impl Mode<'_> {
    /// Returns whether a student is testing their own program.
    pub fn is_self_test(self) -> bool {
        matches!(self, Self::SelfTest(_))
    }

    /// Returns whether the program has already timed out on every input that was used to detect
    /// its variant of the lab.
    pub fn is_known_to_hang(self) -> bool {
        matches!(self, Self::SelfTest(suite) if suite.detection.hangs)
    }
}
