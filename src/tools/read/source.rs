//! Opens an input (a file, a pipe or the keyboard) as a stream of bytes with a name for messages.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Cursor, IsTerminal, Read};
use std::mem;
use std::path::Path;
use std::rc::Rc;

use crate::lab::letters::{LONGEST_TYPED_LINE, LONG_LINE};
use crate::tools::console;
use crate::tools::error::{Error, Result};

/// The most bytes that a [`Sample`] keeps. The limit keeps memory use constant on large inputs.
pub const SAMPLE_SIZE: usize = 64 * 1024;

/// A copy of part of an input, used to guess its format when writing a hint. It is shared so that
/// it can be inspected after a reader has taken ownership of the [`Source`].
pub type Sample = Rc<RefCell<Vec<u8>>>;

/// An open input.
pub struct Source {
    /// The name of the input in messages: its path, or `<stdin>`.
    pub name: String,
    /// Whether the input is being typed at a terminal.
    pub is_terminal: bool,
    /// The underlying stream.
    pub reader: Box<dyn Read>,
    /// The first bytes that were read or, at a terminal, the most recent line.
    pub sample: Sample,
    /// Whether the reader itself notices a typed line that was cut short, and asks for it again.
    pub retypes_cut_lines: bool,
    /// Whether the end of the input was reached. This is remembered because reading a terminal
    /// again after Ctrl-D would wait for more input.
    has_ended: bool,
}

/// Returns `path`, unless it is absent or `-`, both of which mean a standard stream.
pub fn named_file(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| path.as_os_str() != "-")
}

/// Returns the name that messages use for the input at `path`.
pub fn display_name(path: Option<&Path>) -> String {
    named_file(path).map_or("<stdin>".to_owned(), |path| path.display().to_string())
}

impl Source {
    /// Opens `path`; no path, or `-`, is standard input.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let name = display_name(path);
        let Some(path) = named_file(path) else {
            return Ok(Self::new(name, io::stdin().is_terminal(), io::stdin()));
        };
        let file = File::open(path).map_err(|cause| Error::io(&name, cause))?;
        Ok(Self::new(name, file.is_terminal(), file))
    }

    /// Wraps `reader` as a source that messages call `name`.
    pub fn new(name: impl ToString, is_terminal: bool, reader: impl Read + 'static) -> Self {
        Self {
            name: name.to_string(),
            is_terminal,
            reader: Box::new(reader),
            sample: Rc::default(),

            retypes_cut_lines: false,
            has_ended: false,
        }
    }

    /// Creates a source that reads a copy of `bytes`.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Self {
        Self::new(
            name,
            /* is_terminal */ false,
            Cursor::new(bytes.to_vec()),
        )
    }

    /// Goes back to the start, provided that no more has been read than the sample holds.
    pub fn rewind(&mut self) {
        let rest = mem::replace(&mut self.reader, Box::new(io::empty()));
        self.reader = Box::new(Cursor::new(self.sample.take()).chain(rest));
        self.has_ended = false;
    }

    /// At a terminal, tells the user to type `what` and how to end the input. Otherwise does
    /// nothing.
    pub fn prompt_for(&self, what: &str) {
        let end_key = if cfg!(windows) { "Ctrl-Z" } else { "Ctrl-D" };
        if self.is_terminal {
            console::show(&format!("Type {what}, then Enter and {end_key}:\n"));
        }
    }
}

impl Read for Source {
    /// Reads the available bytes, blocking only if there are none, and updates the sample. A
    /// terminal delivers one line at a time; if the line is so long that the terminal has cut it
    /// short, that is an error, unless the reader will ask for the line again.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.has_ended || buffer.is_empty() {
            return Ok(0);
        }
        let length = loop {
            match self.reader.read(buffer) {
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                outcome => break outcome?,
            }
        };
        self.has_ended = length == 0;
        let mut sample = self.sample.borrow_mut();
        if self.is_terminal && length > 0 {
            sample.clear();
        }
        let room = SAMPLE_SIZE - sample.len();
        sample.extend_from_slice(&buffer[..length.min(room)]);
        if self.is_terminal && length as u64 > LONGEST_TYPED_LINE && !self.retypes_cut_lines {
            return Err(io::Error::other(LONG_LINE));
        }
        Ok(length)
    }
}
