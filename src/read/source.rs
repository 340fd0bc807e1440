//! Where input comes from: a file, or standard input.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use crate::console;
use crate::error::{Error, Result};

/// Large enough to make system calls rare, small enough to stay in the processor's cache.
pub const BUFFER_SIZE: usize = 128 * 1024;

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

    /// Tells a person at a keyboard what to type, and how to finish.
    pub fn prompt_for(&self, what: &str) {
        if self.is_terminal {
            let end_key = if cfg!(windows) { "Ctrl-Z" } else { "Ctrl-D" };
            console::show(&format!("Type {what}, then Enter and {end_key}:\n"));
        }
    }

    /// Reads whatever is at hand, waiting only if that is nothing. Returns 0 at the end.
    pub fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
        loop {
            match self.reader.read(buffer) {
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                result => return result.map_err(|cause| Error::io(&self.name, cause)),
            }
        }
    }
}
