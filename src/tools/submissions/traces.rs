//! Reads what each language prints when a program stops abnormally: an exception with its stack, a
//! panic, or a sanitizer's report. `TOOLCHAINS` names the reader of each language.

/// A language's report on where a program stopped.
#[derive(Default)]
pub struct Trace {
    /// The kind of error, with its whole message.
    pub message: String,
    /// The calls that were in progress, the innermost first. Each holds a place such as `main.c:12`,
    /// which may be in a library.
    pub frames: Vec<String>,
    /// Other stacks that matter, the most telling first, each with the words that introduce its line.
    pub related: Vec<(&'static str, Vec<String>)>,
}

const BAD_INDEX: &str = "an index is outside its array";
const UNSET_POINTER: &str = "a pointer is used that was never given a value";

/// Text that identifies a kind of error in C or C++, with its meaning. The first match counts.
#[rustfmt::skip]
const C_ERRORS: &[(&str, &str)] = &[
    ("terminate called", "an exception is not caught"),
    ("this->size()", BAD_INDEX),
    ("this->empty()", "an element is taken from an empty container"),
    ("Assertion ", "an assertion fails"),
    ("out of bounds", BAD_INDEX),
    ("buffer-overflow", "memory is used beyond the end of an array or of an allocation"),
    ("buffer-underflow", BAD_INDEX),
    ("insufficient space", BAD_INDEX),
    // A checked build fills new memory on the heap with the first pattern, and on the stack with
    // the second.
    ("0xbebebebe", UNSET_POINTER),
    ("0xfefefefe", UNSET_POINTER),
    ("null pointer", "a null pointer is used as if it pointed to something"),
    ("use-after-free", "memory is used after it was freed or moved"),
    ("double-free", "memory is freed twice"),
    ("stack-use-after", "the address of a local variable outlives that variable"),
    ("stack-overflow", "the stack overflows, most likely because a recursion never ends"),
    ("without returning a value", "a function ends without returning its value"),
    ("integer overflow", "a number is too large for its type, or comes from a variable that was never set"),
    ("SEGV", "an invalid pointer or index is used"),
    ("ABRT", "the program aborts"),
    ("runtime error:", "an operation has no defined result in C or C++"),
    ("AddressSanitizer:", "memory is used in an invalid way"),
];

/// Reads a sanitizer's report, a failed assertion or an uncaught exception of C or C++.
pub fn read_c_trace(text: &str) -> Option<Trace> {
    let openings = [
        "runtime error: ",
        "ERROR: AddressSanitizer",
        "terminate called",
        "Assertion `",
        "Assertion '",
        "Assertion failed",
    ];
    let opening = openings
        .iter()
        .filter_map(|opening| text.find(opening))
        .min()?;
    let report = &text[text[..opening].rfind('\n').map_or(0, |end| end + 1)..];
    // The C++ library prints an exception's message on a line of its own.
    let heading_lines = if report.starts_with("terminate") && report.contains("what():") {
        2
    } else {
        1
    };
    let heading = join_lines(report.lines().take(heading_lines));
    let &(_, meaning) = C_ERRORS.iter().find(|(sign, _)| heading.contains(sign))?;
    let detail = ["runtime error: ", "an instance of ", "Assertion "]
        .iter()
        .find_map(|start| heading.split_once(start));
    // Blank lines separate the stacks of a report, and the first is where the error happened.
    let frames_of = |sign| {
        let stack = report.split("\n\n").find(|stack| stack.contains(sign));
        stack
            .unwrap_or_default()
            .lines()
            .map(str::to_owned)
            .collect()
    };
    Some(Trace {
        message: match detail {
            // A sanitizer's own words add something only if they give a number that is not an address.
            Some((_, detail))
                if !heading.contains("runtime error")
                    || (detail.contains(char::is_numeric) && !detail.contains("0x")) =>
            {
                format!("{meaning} ({}).", detail.trim_end_matches('.'))
            }
            _ => format!("{meaning}."),
        },
        frames: frames_of(""),
        related: vec![
            ("freed or moved at", frames_of("freed by thread")),
            ("allocated at", frames_of("allocated by thread")),
        ],
    })
}

/// Reads a Java exception, or its root cause if it has one. In a dump of all threads, it reads the
/// first stack, which is the main thread's.
pub fn read_java_trace(text: &str) -> Option<Trace> {
    let text = text.rsplit("\nCaused by: ").next()?;
    let (above, stack) = text.split_at(text.find("\n\tat ")?);
    let message = match above.rsplit_once("Exception in thread ") {
        Some((_, named)) => named.split_once("\" ")?.1,
        None => above.lines().last()?,
    };
    let mut frames = Vec::new();
    for line in stack
        .lines()
        .skip(1)
        .take_while(|line| line.starts_with('\t'))
    {
        // A frame of the library names its module, as in `java.base/java.util.Scanner.next(…)`.
        if let (Some((_, place)), false) = (line.split_once('('), line.contains('/')) {
            frames.push(place.to_owned());
        }
    }
    Some(Trace {
        message: join_lines(message.lines()),
        frames,
        ..Trace::default()
    })
}

/// Reads Python's last traceback, or the stack that its fault handler prints.
pub fn read_python_trace(text: &str) -> Option<Trace> {
    let (_, report) = text.rsplit_once("(most recent call ")?;
    let mut frames = Vec::new();
    for line in report.lines() {
        if let Some((file, number)) = line
            .strip_prefix("  File \"")
            .and_then(|frame| frame.split_once("\", line "))
        {
            frames.push(format!("{file}:{number}"));
        }
    }
    // A traceback says "most recent call last", and the fault handler "most recent call first".
    if report.starts_with("last") {
        frames.reverse();
    }
    let message = join_lines(
        report
            .lines()
            .skip(1)
            .skip_while(|line| line.starts_with(' ')),
    );
    Some(Trace {
        message,
        frames,
        ..Trace::default()
    })
}

/// Reads a Rust panic, whose first line is `thread 'main' panicked at main.rs:3:5:`.
pub fn read_rust_trace(text: &str) -> Option<Trace> {
    let (place, rest) = text.split_once(" panicked at ")?.1.split_once('\n')?;
    let message = rest.lines().take_while(|line| !line.starts_with("note: "));
    Some(Trace {
        message: format!("panic: {}", join_lines(message)),
        frames: vec![place.to_owned()],
        ..Trace::default()
    })
}

fn join_lines<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    Vec::from_iter(lines.flat_map(str::split_whitespace)).join(" ")
}
