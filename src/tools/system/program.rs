//! Someone's program: as it is named on the command line, or as it was built.

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{is_separator, Path, PathBuf};
use std::process::Command;

use super::files::is_executable;
use super::folders::{first_bytes, is_on_path, program_file};
use super::shell::command_of;
use crate::tools::error::{Error, Result};
use crate::tools::quoting::path_word;

/// An executable with its first arguments, which can be started from any folder.
#[derive(Clone, Default)]
pub struct Program {
    /// What a report calls it.
    pub name: String,
    /// The command line with which its author would start it.
    pub command_line: String,
    /// The command line with which its author would build it first, if it is compiled here.
    pub build_command: Option<String>,
    /// The executable, and then the arguments.
    pub words: Vec<OsString>,
    /// A folder in which Java and Python are to look for its classes and modules.
    pub library: Option<PathBuf>,
    /// The scratch copy of the submission that it comes from.
    pub workspace_root: Option<PathBuf>,
    /// Whether its words name files of that copy from the folder that it runs in.
    pub runs_in_workspace: bool,
    /// Whether it is only one of several ways to start the same code, such as a module of a Python
    /// package run on its own. If such a program crashes, that says nothing about the student.
    pub is_speculative: bool,
    /// Whether its words limit its memory. Java reserves far more than it uses.
    pub limits_itself: bool,
}

impl Program {
    /// The file that `given` names, or else the command line that it is. Its files are looked
    /// for in the folder `here`.
    pub fn new(given: &OsStr, here: &Path) -> Result<Self> {
        let name = given.to_string_lossy().into_owned();
        let mut program = Self {
            command_line: name.clone(),
            name,
            ..Self::default()
        };
        let is_command =
            |word: &String| program_file(&here.join(word)).is_some() || is_on_path(word);
        match split_words(&program.name).as_deref() {
            Some([]) => return Err(Error::refused("a PROGRAM is empty")),
            Some(words) if is_command(&words[0]) && !here.join(given).is_file() => {
                program.words = with_paths(words, here);
                if program.names_no_file() {
                    // As in `java Main`.
                    program.library = Some(here.to_owned());
                }
            }
            // It is the name of one file, even if that is not there.
            _ => {
                let folder = if program.name.contains(is_separator) {
                    ""
                } else {
                    "."
                };
                program.command_line = path_word(&Path::new(folder).join(&program.name));
                program.words = vec![here.join(given).into()];
            }
        }
        if is_bare_script(program.words[0].as_ref()) {
            program.words.insert(0, "sh".into());
        }
        Ok(program)
    }

    /// Whether none of its words is a path, so that it may rely on the folder it was named in.
    pub fn names_no_file(&self) -> bool {
        !self.words.iter().any(|word| Path::new(word).is_absolute())
    }

    /// The command that starts it with these further `arguments`.
    pub fn command(&self, arguments: &[String]) -> Command {
        let mut command = command_of(&self.words, arguments);
        if let Some(library) = &self.library {
            for variable in ["CLASSPATH", "PYTHONPATH"] {
                let mut folders = vec![library.clone()];
                folders.extend(env::var_os(variable).iter().flat_map(env::split_paths));
                command.env(variable, env::join_paths(folders).unwrap_or_default());
            }
        }
        command
    }
}

/// Whether `file` is an executable text with no `#!`. A shell runs such a file itself.
fn is_bare_script(file: &Path) -> bool {
    let is_bare = |start: Vec<u8>| !start.starts_with(b"#!") && !start.contains(&0);
    file.is_absolute() && is_executable(file) && first_bytes(file).is_ok_and(is_bare)
}

/// `words`, with the whole path of each that names something in the folder `here`.
fn with_paths(words: &[String], here: &Path) -> Vec<OsString> {
    let mut resolved: Vec<OsString> = Vec::new();
    let mut is_class_path = false;
    for word in words {
        let path = here.join(word);
        // A plain word that happens to name a folder, as `codes` might, stays a word.
        let looks_like_path = word.contains(is_separator) || word.contains('.');
        if let (true, Some(file)) = (resolved.is_empty(), program_file(&path)) {
            resolved.push(file.into());
        } else if path.is_file() || (looks_like_path && path.exists()) {
            resolved.push(path.into());
        } else if is_class_path {
            let folders = env::split_paths(word).map(|folder| here.join(folder));
            resolved.push(env::join_paths(folders).unwrap_or(word.into()));
        } else {
            resolved.push(word.into());
        }
        is_class_path = matches!(&**word, "-cp" | "-classpath" | "--class-path");
    }
    resolved
}

/// Splits at white space outside quotes, unless a quote stays open. Nothing is evaluated.
fn split_words(line: &str) -> Option<Vec<String>> {
    let mut words = Vec::new();
    let mut word = None;
    let mut quote = None;
    let mut rest = line.chars().peekable();
    while let Some(c) = rest.next() {
        if quote.is_none() && c.is_whitespace() {
            words.extend(word.take());
            continue;
        }
        let word = word.get_or_insert_with(String::new);
        match (quote, c) {
            (None, '\'' | '"') => quote = Some(c),
            (None, '\\') => word.push(rest.next_if(|next| " '\"".contains(*next)).unwrap_or(c)),
            _ if quote == Some(c) => quote = None,
            _ => word.push(c),
        }
    }
    words.extend(word);
    quote.is_none().then_some(words)
}
