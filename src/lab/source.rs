//! Where input comes from: a file, a pipe or a keyboard.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use super::console;
use super::error::{Error, Place, Result};

/// A terminal hands over at most this many bytes of a line, and drops the rest unseen.
const LONGEST_TYPED_LINE: usize = if cfg!(target_os = "linux") {
    4095
} else {
    1023
};

/// An open input.
pub struct Source {
    /// What messages call it.
    pub name: String,
    /// Whether a person is typing it.
    pub is_terminal: bool,
    /// Its bytes.
    pub reader: Box<dyn Read>,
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
        }
    }

    /// Tells a person at a keyboard what to type.
    pub fn prompt(&self, line: &str) {
        if self.is_terminal {
            console::show(&format!("{line}\n"));
        }
    }
}

impl Read for Source {
    /// Reads whatever is at hand, waiting only if that is nothing. From a terminal that is
    /// one line, and whoever typed it is told at once if it may have been cut.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = loop {
            match self.reader.read(buffer) {
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                outcome => break outcome?,
            }
        };
        if self.is_terminal && length > LONGEST_TYPED_LINE {
            let message = "the terminal may have cut that long line; use a file";
            console::warn([Place::whole(&self.name).warning(message)]);
        }
        Ok(length)
    }
}
