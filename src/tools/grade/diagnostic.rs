//! Defines [`Diagnostic`], which is what a language says about a line of a student's source: that
//! the program stopped or hung there, or that the compiler warns of it.

use std::fs;
use std::path::{Component, Path};

use crate::tools::lines::lines;
use crate::tools::phrasing::is_digit;
use crate::tools::phrasing::{capitalise, printable};
use crate::tools::print::excerpt::{display_line, message_line};
use crate::tools::print::statement::Statement;
use crate::tools::submissions::toolchains::TOOLCHAINS;
use crate::tools::submissions::traces::Trace;
use crate::tools::system::folders::files_in;
use crate::tools::system::program::Program;

/// The most characters that are shown of a message. Real ones are shorter, but may quote any data.
const MAX_MESSAGE_CHARS: usize = 400;

/// How many of the student's own calls are named for a hang. The endless loop is often in a caller.
const MAX_CALLERS: usize = 2;

/// The most words that are tried as the name of a file, so that a long line takes little time.
const MAX_NAME_WORDS: usize = 8;

/// What is wrong in a student's program, and where.
pub struct Diagnostic {
    /// The kind of error with its whole message, ready to print.
    pub message: String,
    /// The innermost line of the student's own source, if it is known.
    pub place: Option<SourceLine>,
    /// Other lines that are involved, each with a phrase such as `called from`.
    related: Vec<(&'static str, SourceLine)>,
}

/// One line of a student's source.
pub struct SourceLine {
    /// The file within the submission and the number of the line, as in `src/main.c:12`.
    name: String,
    /// The text of the line, ready to print.
    text: String,
}

impl Diagnostic {
    /// Creates a diagnostic that involves no other line.
    pub fn new(message: String, place: Option<SourceLine>) -> Self {
        Self {
            message,
            place,
            related: Vec::new(),
        }
    }

    /// Reads where an error stopped `program` from its standard `error`. Its sources must still exist.
    pub fn of_stop(program: &Program, error: &[u8]) -> Option<Self> {
        let trace = read_trace(error)?;
        let related = trace
            .related
            .iter()
            .find_map(|(phrase, frames)| Some((*phrase, own_lines(program, frames).next()?)));
        let place = own_lines(program, &trace.frames).next();
        Some(Self {
            message: display_line(trace.message.as_bytes(), MAX_MESSAGE_CHARS),
            place,
            related: Vec::from_iter(related),
        })
    }

    /// Reads where `program` was when its time ran out, from the stack that it then `printed`.
    pub fn of_hang(program: &Program, printed: &[u8]) -> Option<Self> {
        let mut trace = read_trace(printed)?;
        trace.frames.dedup();
        let mut lines = own_lines(program, &trace.frames);
        Some(Self {
            message: "the program was here when its time ran out. Look at each loop that leads to this line.".to_owned(),
            place: Some(lines.next()?),
            related: lines.take(MAX_CALLERS).map(|line| ("called from", line)).collect(),
        })
    }

    /// Words the diagnostic for a report.
    pub fn statement(&self) -> Statement {
        let Some(SourceLine { name, text }) = &self.place else {
            return Statement::new(capitalise(&self.message));
        };
        let related = self
            .related
            .iter()
            .map(|(phrase, line)| format!("{phrase} {}:  {}", line.name, line.text));
        Statement::new(format!("{name}: {}", self.message))
            .with_details([text.clone()])
            .with_details(related)
    }
}

/// Tries the reader of every language on `printed`, since a Makefile may start any of them.
fn read_trace(printed: &[u8]) -> Option<Trace> {
    let text = String::from_utf8_lossy(printed).replace('\r', "");
    TOOLCHAINS
        .iter()
        .find_map(|toolchain| (toolchain.read_trace)(&text))
}

/// Yields the lines of the student's own source that `frames` name.
fn own_lines<'a>(
    program: &'a Program,
    frames: &'a [String],
) -> impl Iterator<Item = SourceLine> + 'a {
    frames
        .iter()
        .filter_map(|frame| find_source_line(program, frame))
}

/// Finds a place such as `src/my lab.c:12` in `message` that names one of the student's files, and
/// reads that line.
pub fn find_source_line(program: &Program, message: &str) -> Option<SourceLine> {
    let root = program.source_folder()?;
    for (colon, _) in message.match_indices(':') {
        let digits = message[colon + 1..].split(|c| !is_digit(c)).next()?;
        let Ok(number @ 1..) = digits.parse::<usize>() else {
            continue;
        };
        // A file's name may contain spaces, so each word before the colon is tried as its start.
        let starts = message[..colon]
            .rmatch_indices(' ')
            .take(MAX_NAME_WORDS)
            .map(|(space, _)| space + 1);
        for start in starts.chain([0]) {
            let named = Path::new(message[start..colon].trim_start_matches("./"));
            let mut file = named.strip_prefix(root).unwrap_or(named).to_owned();
            // Java names a file without its folder.
            if message[..colon].ends_with(".java") && program.workspace_root.is_some() {
                file = files_in(root)
                    .ok()?
                    .into_iter()
                    .find(|other| other.ends_with(named))?;
            }
            let is_inside = file
                .components()
                .all(|part| matches!(part, Component::Normal(_)));
            if is_inside && root.join(&file).is_file() {
                let source = fs::read(root.join(&file)).ok()?;
                let text = message_line(lines(&source).nth(number - 1)?)
                    .trim()
                    .to_owned();
                let name = printable(&format!("{}:{number}", file.display()));
                return Some(SourceLine { name, text });
            }
        }
    }
    None
}
