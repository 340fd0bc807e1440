//! The Huffman coding lab: count the letters, build the tree, walk it, print.
//! `tree.rs` is the algorithm. `letters.rs` reads the input, and `text.rs` decodes it.

pub mod error;
pub mod letters;
pub mod text;
pub mod tree;

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::process::ExitCode;

use error::{report, tell, Error};
use letters::{count_letters, Counts, LETTERS};
use tree::{Tree, Weight};

/// Which of the lab's two lists is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// Each letter's frequency, with the tree's leaves from left to right (the lab's test case 14).
    Freqs,
    /// Each letter's code, in alphabet order (the lab's test case 15).
    Codes,
    /// The frequencies, then the codes.
    Both,
}

/// Runs the lab on this process's command line.
#[allow(dead_code)] // It is called only when this file is a program's `main.rs`.
pub fn main() -> ExitCode {
    run(std::env::args_os().skip(1))
}

/// Runs `huffman [freqs | codes] [FILE]`. The exit status is 0 for success and 2 for an error.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let arguments: Vec<OsString> = arguments.into_iter().collect();
    let (part, rest) = match &arguments[..] {
        [first, rest @ ..] if first == "freqs" => (Part::Freqs, rest),
        [first, rest @ ..] if first == "codes" => (Part::Codes, rest),
        all => (Part::Both, all),
    };
    let file = rest.first().filter(|&file| file != "-");
    let name = file.map_or("<stdin>".into(), |file| file.to_string_lossy());
    if rest.len() > 1 || name.starts_with('-') {
        tell("huffman: usage: huffman [freqs | codes] [FILE]");
        return ExitCode::from(2);
    }
    let counts = match read_counts(file, &name) {
        Ok(counts) => counts,
        Err(error) => return give_up(&name, error),
    };
    match print_answer(&counts, part, &mut io::stdout()) {
        // A broken pipe is not an error: the reader, such as `head`, has stopped reading.
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => give_up("<stdout>", cause.into()),
        _ => ExitCode::SUCCESS,
    }
}

/// Counts the letters of `file`, or of standard input if `file` is `None`.
fn read_counts(file: Option<&OsString>, name: &str) -> Result<Counts, Error> {
    let Some(path) = file else {
        return count_letters(io::stdin(), name, io::stdin().is_terminal());
    };
    let file = File::open(path)?;
    count_letters(&file, name, file.is_terminal())
}

fn give_up(name: &str, error: Error) -> ExitCode {
    report(name, error.position(), error);
    ExitCode::from(2)
}

/// Builds the Huffman tree for `counts`, and prints `part` of the answer.
pub fn print_answer(counts: &Counts, part: Part, out: &mut impl Write) -> io::Result<()> {
    let tree = Tree::build(&counts.map(|count| Weight(count.into())));
    let mut leaves = tree.leaves_with_codes();
    if part != Part::Codes {
        for (letter, _) in &leaves {
            let count = counts[letter.index()];
            writeln!(out, "{} {count}", LETTERS[letter.index()])?;
        }
    }
    if part != Part::Freqs {
        leaves.sort(); // From tree order into alphabet order.
        for (letter, code) in &leaves {
            writeln!(out, "{} {code}", LETTERS[letter.index()])?;
        }
    }
    out.flush()
}

#[cfg(test)]
mod tests;
