//! Describes a program that is to be graded, and builds the command that starts it.
//!
//! A [`Program`] comes either from a PROGRAM argument such as `./a.out` or `python3 lab.py`, which
//! this file parses, or from building a submission in a workspace (a temporary copy of its files).

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{is_separator, Path, PathBuf};
use std::process::Command;

use super::files::is_executable;
use super::folders::{find_program_file, first_bytes, is_on_path};
use super::sandbox::Access;
use super::shell::command_from_words;
use crate::tools::error::{Error, Result};
use crate::tools::quoting::quote_path;

/// An executable with its fixed arguments. Paths in them are absolute, so that the program can be
/// started from a temporary folder.
#[derive(Clone, Default)]
pub struct Program {
    /// The name of the program in reports.
    pub name: String,
    /// The command line with which the student would start the program, for use in reports.
    pub command_line: String,
    /// The command line with which the student would build the program, if the grader built it.
    pub build_command: Option<String>,
    /// A file or folder in the student's folder from which those two command lines work, so that a
    /// report can say which folder that is. It is `None` unless the grader built the program.
    pub top_entry: Option<String>,
    /// The compiler's warnings, if this is a checked build.
    pub warnings: String,
    /// The environment variables to set for the program, each with its value.
    pub environment: &'static [(&'static str, &'static str)],
    /// The executable, followed by its arguments.
    pub words: Vec<OsString>,
    /// What the program may touch.
    pub access: Access,
    /// A folder to put first on `CLASSPATH` and `PYTHONPATH`, so that `java Main` finds its class.
    pub search_folder: Option<PathBuf>,
    /// The root of the workspace in which the program was built, if the grader built it.
    pub workspace_root: Option<PathBuf>,
    /// Whether the command refers to the workspace's files by relative paths, as a `--run` command
    /// does. Those files must then be copied into the folder in which it runs.
    pub runs_in_workspace: bool,
    /// Whether this is only one of several ways to start the same code, such as a module of a
    /// Python package run on its own. If such a program crashes, the student is not to blame.
    pub is_speculative: bool,
    /// Whether the program is told its memory limit, as Java is with `-Xmx`. The kernel's limit must
    /// not be added then, because such a program reserves far more memory than it uses.
    pub limits_own_memory: bool,
}

impl Program {
    /// Parses a PROGRAM `argument`, in which relative paths start from `base_folder`.
    ///
    /// The argument is taken as a command line if its first word is a command and the whole of it
    /// does not name a file. Otherwise it is the path of an executable, which may contain spaces.
    pub fn new(argument: &OsStr, base_folder: &Path) -> Result<Self> {
        let name = argument.to_string_lossy().into_owned();
        let mut program = Self {
            command_line: name.clone(),
            name,
            ..Self::default()
        };
        let is_command = |word: &String| {
            find_program_file(&base_folder.join(word)).is_some() || is_on_path(word)
        };
        match split_words(&program.name).as_deref() {
            Some([]) => return Err(Error::rejected("a PROGRAM is empty")),
            Some(words) if is_command(&words[0]) && !base_folder.join(argument).is_file() => {
                program.words = resolve_paths(words, base_folder);
                if program.has_no_absolute_path() {
                    // A command such as `java Main` looks for its code in the current folder, which
                    // will be a different one when the program runs.
                    program.search_folder = Some(base_folder.to_owned());
                }
            }
            // Treat the whole argument as one path. If the file is missing, starting it will fail.
            _ => {
                let folder = if program.name.contains(is_separator) {
                    ""
                } else {
                    "."
                };
                program.command_line = quote_path(&Path::new(folder).join(&program.name));
                program.words = vec![base_folder.join(argument).into()];
            }
        }
        if is_script_without_shebang(program.words[0].as_ref()) {
            program.words.insert(0, "sh".into());
        }
        Ok(program)
    }

    /// Checks whether none of the words is an absolute path, as in `java Main`. Such a command may
    /// depend on the folder in which the user typed it.
    pub fn has_no_absolute_path(&self) -> bool {
        !self.words.iter().any(|word| Path::new(word).is_absolute())
    }

    /// Returns the folder that holds the program's sources: its workspace, or else the folder of the
    /// script or class that its command line names.
    pub fn source_folder(&self) -> Option<&Path> {
        let folder = self
            .workspace_root
            .as_deref()
            .or(self.search_folder.as_deref());
        let named = self
            .words
            .iter()
            .map(Path::new)
            .rfind(|word| word.is_absolute());
        folder.or(named.and_then(Path::parent))
    }

    /// Builds the command that starts the program, with `arguments` after its fixed ones.
    pub fn command(&self, arguments: &[String]) -> Command {
        let mut command = command_from_words(&self.words, arguments);
        command.envs(self.environment.iter().copied());
        if let Some(library) = &self.search_folder {
            for variable in ["CLASSPATH", "PYTHONPATH"] {
                let mut folders = vec![library.clone()];
                folders.extend(env::var_os(variable).iter().flat_map(env::split_paths));
                command.env(variable, env::join_paths(folders).unwrap_or_default());
            }
        }
        command
    }
}

/// Checks whether `file` is an executable text file without a `#!` line. The kernel cannot start
/// such a file, but a shell runs it as a shell script, so its author may never have noticed.
fn is_script_without_shebang(file: &Path) -> bool {
    let is_bare = |start: Vec<u8>| !start.starts_with(b"#!") && !start.contains(&0);
    file.is_absolute() && is_executable(file) && first_bytes(file).is_ok_and(is_bare)
}

/// Replaces each of `words` that names a file or folder in `base_folder` by its full path, so
/// `python3 lab.py` becomes `python3 /home/ann/lab.py`. A Java class path is resolved too.
fn resolve_paths(words: &[String], base_folder: &Path) -> Vec<OsString> {
    let mut resolved: Vec<OsString> = Vec::new();
    let mut is_class_path = false;
    for word in words {
        let path = base_folder.join(word);
        // An argument such as `codes` may match a folder by chance, so a folder is only resolved if
        // the word contains a slash or a dot.
        let looks_like_path = word.contains(is_separator) || word.contains('.');
        if let (true, Some(file)) = (resolved.is_empty(), find_program_file(&path)) {
            resolved.push(file.into());
        } else if path.is_file() || (looks_like_path && path.exists()) {
            resolved.push(path.into());
        } else if is_class_path {
            let folders = env::split_paths(word).map(|folder| base_folder.join(folder));
            resolved.push(env::join_paths(folders).unwrap_or(word.into()));
        } else {
            resolved.push(word.into());
        }
        is_class_path = matches!(&**word, "-cp" | "-classpath" | "--class-path");
    }
    resolved
}

/// Splits `line` at white space outside quotes, so `java -cp 'my lab' Main` has four words. Returns
/// `None` if a quote is not closed. Variables and wildcards are not expanded.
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
            // A backslash escapes only a space or a quote, so that Windows paths stay intact.
            (None, '\\') => word.push(rest.next_if(|next| " '\"".contains(*next)).unwrap_or(c)),
            _ if quote == Some(c) => quote = None,
            _ => word.push(c),
        }
    }
    words.extend(word);
    quote.is_none().then_some(words)
}
