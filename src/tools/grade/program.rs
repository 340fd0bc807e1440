//! A program to grade: as it is named on the command line, or as it was built.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use crate::tools::error::{Error, Result};
use crate::tools::spelling::shell_word;
use crate::tools::system::folders::is_on_path;

/// An executable with its first arguments, which can be started from any folder.
#[derive(Default)]
pub struct Program {
    /// The executable, and then the arguments.
    pub words: Vec<OsString>,
    /// The command line with which its author would start it.
    pub command_line: String,
    /// The scratch copy of the submission that it comes from.
    pub home: Option<PathBuf>,
    /// Whether its words name files of that copy from the folder that it runs in.
    pub needs_home: bool,
    /// Whether its words limit its memory. Java reserves far more than it uses.
    pub limits_itself: bool,
}

impl Program {
    /// The file that `given` names, or else the command line that it is. Its files are looked
    /// for in the folder `here`.
    pub fn new(given: &OsStr, here: &Path) -> Result<Self> {
        let text = given.to_string_lossy();
        let split = split_words(&text).filter(|_| !here.join(given).is_file());
        if split.as_ref().is_some_and(Vec::is_empty) {
            return Err(Error::refused("a PROGRAM is empty"));
        }
        // What does not begin with a command is the name of one file, even if that is not there.
        let is_command =
            |word: &OsString| here.join(word).is_file() || is_on_path(&word.to_string_lossy());
        let Some(words) = split.filter(|words| is_command(&words[0])) else {
            let lead = if text.contains('/') { "" } else { "./" };
            return Ok(Self {
                words: vec![here.join(given).into()],
                command_line: shell_word(&format!("{lead}{text}")),
                ..Self::default()
            });
        };
        let mut after_option = false;
        let words = words.into_iter().map(|word| {
            let (path, text) = (here.join(&word), word.to_string_lossy());
            // A plain word that happens to name a folder, as `codes` might, stays a word.
            let may_be_folder = after_option || text.contains(['/', '.']);
            after_option = matches!(&*text, "-cp" | "-classpath" | "--class-path");
            if path.is_file() || (may_be_folder && path.exists()) {
                path.into()
            } else {
                word
            }
        });
        Ok(Self {
            words: words.collect(),
            command_line: text.into_owned(),
            ..Self::default()
        })
    }
}

/// Splits at white space outside quotes, and evaluates nothing. None if a quote stays open.
fn split_words(line: &str) -> Option<Vec<OsString>> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<String>, None);
    let mut rest = line.chars().peekable();
    while let Some(c) = rest.next() {
        if quote.is_none() && c.is_whitespace() {
            words.extend(word.take().map(OsString::from));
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
    words.extend(word.map(OsString::from));
    quote.is_none().then_some(words)
}
