//! Where input comes from: a file, a pipe or a keyboard.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Cursor, IsTerminal, Read};
use std::path::Path;
use std::rc::Rc;

use crate::lab::letters::{LONGEST_TYPED_LINE, LONG_LINE};
use crate::tools::console;
use crate::tools::error::{Error, Result};

/// How much of an input is kept, for advice on what it is.
pub const SAMPLE_SIZE: usize = 64 * 1024;

/// Some of an input, which can be looked at while a reader holds the input itself.
pub type Sample = Rc<RefCell<Vec<u8>>>;

/// An open input.
pub struct Source {
    /// What messages call it.
    pub name: String,
    /// Whether a person is typing it.
    pub is_terminal: bool,
    /// Its bytes.
    pub reader: Box<dyn Read>,
    /// Its first bytes, or at a keyboard its latest line.
    pub sample: Sample,
    /// The command line without its FILE, if a `--text` in its place could be meant.
    pub line_without_file: Option<String>,
    /// A terminal can be read again after its end, so the end is remembered.
    has_ended: bool,
}

/// The file that `path` names: none if it is absent or `-`, the name of a standard stream.
pub fn named_file(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| path.as_os_str() != "-")
}

/// What messages call the input at `path`.
pub fn name_of(path: Option<&Path>) -> String {
    named_file(path).map_or("<stdin>".to_owned(), |path| path.display().to_string())
}

impl Source {
    /// Opens `path`; no path, or `-`, is standard input.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let name = name_of(path);
        let Some(path) = named_file(path) else {
            return Ok(Self::new(name, io::stdin().is_terminal(), io::stdin()));
        };
        let file = File::open(path).map_err(|cause| Error::io(&name, cause))?;
        Ok(Self::new(name, file.is_terminal(), file))
    }

    /// Gives `reader` a name.
    pub fn new(name: impl ToString, is_terminal: bool, reader: impl Read + 'static) -> Self {
        Self {
            name: name.to_string(),
            is_terminal,
            reader: Box::new(reader),
            sample: Rc::default(),
            line_without_file: None,
            has_ended: false,
        }
    }

    /// An input that is already in memory.
    pub fn of_bytes(name: &str, bytes: &[u8]) -> Self {
        Self::new(name, false, Cursor::new(bytes.to_vec()))
    }

    /// Tells a person at a keyboard to type `what`, and how to finish.
    pub fn prompt_for(&self, what: &str) {
        let end_key = if cfg!(windows) { "Ctrl-Z" } else { "Ctrl-D" };
        if self.is_terminal {
            console::show(&format!("Type {what}, then Enter and {end_key}:\n"));
        }
    }
}

impl Read for Source {
    /// Reads whatever is at hand, waiting only if that is nothing. From a terminal that is
    /// one line, and whoever typed it is told at once if it may have been cut.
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
        if self.is_terminal && length as u64 > LONGEST_TYPED_LINE {
            console::report(format!("{}: {LONG_LINE}", self.name));
        }
        Ok(length)
    }
}
