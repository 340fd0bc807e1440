//! Reads the reports of sanitizers and the warnings of C and C++ compilers, and reduces one of them
//! to a place in the student's source and a plain sentence.

use std::fs;
use std::path::{Component, Path};

use crate::tools::lines::lines;
use crate::tools::print::excerpt::message_line;
use crate::tools::system::program::Program;

const BAD_INDEX: &str = "an index is outside its array";
const UNSET_POINTER: &str = "a pointer is used that was never given a value";
const NO_RETURN: &str = "a function ends without returning its value";
const UNSET_VARIABLE: &str = "a variable is used before it has been given a value";
const DEAD_VARIABLE: &str = "the address of a local variable outlives that variable";

/// Text that identifies a kind of sanitizer report, with its meaning. The first match counts.
#[rustfmt::skip]
const REPORTS: &[(&str, &str)] = &[
    ("out of bounds", BAD_INDEX),
    ("buffer-overflow", "memory is used beyond the end of an array or of an allocation"),
    ("buffer-underflow", BAD_INDEX),
    ("insufficient space", BAD_INDEX),
    ("->size()", BAD_INDEX),
    ("out_of_range", BAD_INDEX),
    ("->empty()", "an element is taken from an empty container"),
    // New memory on the heap is filled with the first pattern, and on the stack with the second.
    ("0xbebebebe", UNSET_POINTER),
    ("0xfefefefe", UNSET_POINTER),
    ("null pointer", "a null pointer is used as if it pointed to something"),
    ("use-after-free", "memory is used after it was freed or moved"),
    ("double-free", "memory is freed twice"),
    ("stack-use-after", DEAD_VARIABLE),
    ("stack-overflow", "the stack overflows, most likely because a recursion never ends"),
    ("without returning a value", NO_RETURN),
    ("integer overflow", "a number is too large for its type, or comes from a variable that was never set"),
    ("SEGV", "an invalid pointer or index is used"),
    ("ABRT", "the program aborts, through an uncaught exception or a failed assertion"),
    ("runtime error:", "an operation has no defined result in C or C++"),
    ("AddressSanitizer:", "memory is used in an invalid way"),
];

/// How sure it is that a warning points at a real error.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Severity {
    /// A right program can get this warning too.
    Likely,
    Certain,
}

/// The warnings that are about errors and not about style, by the option that the compiler names.
#[rustfmt::skip]
const WARNINGS: &[(&str, Severity, &str)] = &[
    ("[-Wuninitialized]", Severity::Certain, UNSET_VARIABLE),
    ("[-Wanalyzer-use-of-uninitialized-value]", Severity::Likely, UNSET_VARIABLE),
    ("[-Wreturn-local-addr]", Severity::Likely, DEAD_VARIABLE),
    ("[-Wreturn-type]", Severity::Likely, NO_RETURN),
    ("[-Wformat=]", Severity::Likely, "an argument of printf or scanf does not match its format"),
];

/// An error in a student's source.
pub struct Diagnostic {
    /// What is wrong, as a clause in lower case.
    pub meaning: &'static str,
    /// The sanitizer's own words, if they add something, such as the value of an index.
    pub detail: Option<String>,
    /// The line of the source, if it is known.
    pub place: Option<SourceLine>,
}

/// One line of a student's source.
pub struct SourceLine {
    /// The path of the file within the submission.
    pub file: String,
    /// The number of the line, counting from 1.
    pub number: usize,
    /// The text of the line, ready to print.
    pub text: String,
}

impl Diagnostic {
    /// Describes the use of an uninitialised variable, with its line if `program` has a warning
    /// about one.
    pub fn uninitialised(program: &Program) -> Self {
        match find_warning(program, Severity::Likely) {
            Some(warning) if warning.meaning == UNSET_VARIABLE => warning,
            _ => Self {
                meaning: UNSET_VARIABLE,
                detail: None,
                place: None,
            },
        }
    }
}

/// Reads the sanitizer's report in the standard `error` of `program`. A report that names no line
/// of the student's is ignored, because it may only mean that the sanitizer could not start.
pub fn find_sanitizer_report(program: &Program, error: &[u8]) -> Option<Diagnostic> {
    let error = String::from_utf8_lossy(error);
    let is_heading =
        |line: &&str| line.contains("runtime error: ") || line.contains("ERROR: AddressSanitizer");
    let mut report = error
        .lines()
        .skip_while(|line| !is_heading(line))
        .peekable();
    let heading = *report.peek()?;
    let place = report.find_map(|line| find_source_line(program, line))?;
    // The C++ library explains an abort in the text before the sanitizer's heading.
    let (before, _) = error.split_once(heading)?;
    let text = if heading.contains("ABRT") {
        before.to_owned() + heading
    } else {
        heading.to_owned()
    };
    let &(_, meaning) = REPORTS.iter().find(|(sign, _)| text.contains(sign))?;
    let detail = match heading.split_once("runtime error: ") {
        Some((_, detail)) if detail.contains(char::is_numeric) && !detail.contains("0x") => {
            Some(message_line(detail.as_bytes()))
        }
        _ => None,
    };
    Some(Diagnostic {
        meaning,
        detail,
        place: Some(place),
    })
}

/// Returns the first warning on the sources of `program` whose severity is at least `least`.
pub fn find_warning(program: &Program, least: Severity) -> Option<Diagnostic> {
    for line in program.warnings.lines() {
        let Some(&(_, severity, meaning)) =
            WARNINGS.iter().find(|(option, ..)| line.ends_with(option))
        else {
            continue;
        };
        let place = find_source_line(program, line);
        if severity >= least && place.is_some() {
            return Some(Diagnostic {
                meaning,
                detail: None,
                place,
            });
        }
    }
    None
}

/// Finds a place such as `src/my lab.c:12` in `message` that names one of the student's files, and
/// reads that line.
fn find_source_line(program: &Program, message: &str) -> Option<SourceLine> {
    let root = program.workspace_root.as_ref()?;
    for (colon, _) in message.match_indices(':') {
        let digits = message[colon + 1..]
            .split(|c: char| !c.is_ascii_digit())
            .next()?;
        let Ok(number @ 1..) = digits.parse::<usize>() else {
            continue;
        };
        // A file's name may contain spaces, so each word before the colon is tried as its start.
        let starts = message[..colon]
            .match_indices(' ')
            .map(|(space, _)| space + 1);
        for start in starts.chain([0]) {
            let file = message[start..colon].trim_start_matches("./");
            let is_inside = Path::new(file)
                .components()
                .all(|part| matches!(part, Component::Normal(_)));
            if is_inside && root.join(file).is_file() {
                let source = fs::read(root.join(file)).ok()?;
                let text = message_line(lines(&source).nth(number - 1)?)
                    .trim()
                    .to_owned();
                return Some(SourceLine {
                    file: file.to_owned(),
                    number,
                    text,
                });
            }
        }
    }
    None
}
