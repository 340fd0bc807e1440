//! Picks out the warnings of C and C++ compilers that nearly always mean a bug.

use crate::tools::grade::diagnostic::{find_source_line, Diagnostic};
use crate::tools::system::program::Program;

/// The meaning of a warning about an uninitialised variable.
pub const UNSET_VARIABLE: &str = "a variable is used before it has been given a value";

/// The one warning that no right program gets, and that is therefore shown even if all cases pass.
const CERTAIN_WARNING: &str = "[-Wuninitialized]";

/// Text that identifies a warning of GCC or Clang, with its meaning.
#[rustfmt::skip]
const WARNINGS: &[(&str, &str)] = &[
    (CERTAIN_WARNING, UNSET_VARIABLE),
    ("use-of-uninitialized-value]", UNSET_VARIABLE),
    ("assignment used as truth value", "an assignment (=) is used as a condition, where a comparison (==) is usual"),
    ("assignment as a condition", "an assignment (=) is used as a condition, where a comparison (==) is usual"),
    ("[-Wreturn-local-addr]", "the address of a local variable outlives that variable"),
    ("[-Wreturn-type]", "a function can end without returning its value"),
    ("[-Wformat=]", "an argument of printf or scanf does not match its format"),
    ("[-Wunused-value]", "a value is computed and then thrown away"),
    ("[-Wmisleading-indentation]", "this does not control all the code that is indented below it"),
    ("[-Wempty-body]", "a semicolon ends this if or else at once"),
    ("[-Wtautological-compare]", "a comparison always gives the same result"),
    ("[-Winfinite-recursion]", "a function always calls itself"),
    ("[-Wsequence-point]", "a variable is changed and used in one expression, in no defined order"),
];

/// Returns the first such warning on the sources of `program`, which must be a checked build. Unless
/// the program `has_failed`, only a warning that is certain counts.
pub fn find_warning(program: &Program, has_failed: bool) -> Option<Diagnostic> {
    program.warnings.lines().find_map(|line| {
        let &(sign, meaning) = WARNINGS.iter().find(|(sign, _)| line.contains(sign))?;
        let place =
            find_source_line(program, line).filter(|_| has_failed || sign == CERTAIN_WARNING)?;
        Some(Diagnostic::new(
            format!("the compiler warns that {meaning}."),
            Some(place),
        ))
    })
}
