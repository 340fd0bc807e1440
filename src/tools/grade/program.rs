//! A program to grade, as it is named on the command line.

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::process::Command;

use crate::tools::error::{Error, Result};
use crate::tools::spelling::printable;

/// An executable with its first arguments, which can be started from any folder.
pub struct Program {
    /// What reports call it.
    pub name: String,
    executable: OsString,
    arguments: Vec<OsString>,
}

impl Program {
    /// The file that `given` names, or else the command line that it is. Its files are looked
    /// for in the folder `here`.
    pub fn new(given: &OsStr, here: &Path) -> Result<Self> {
        let text = given.to_string_lossy();
        let name = printable(&text);
        let words = match here.join(given).is_file() {
            true => vec![given.to_owned()],
            // An open quote is most likely part of the name of a file that is not there.
            false => split_words(&text).unwrap_or_else(|| vec![given.to_owned()]),
        };
        let mut after_option = false;
        let mut words = words.into_iter().map(|word| {
            let (path, text) = (here.join(&word), word.to_string_lossy());
            // A plain word that happens to name a folder, as `codes` might, stays a word.
            let may_be_folder = after_option || text.contains(['/', '.']);
            after_option = matches!(&*text, "-cp" | "-classpath" | "--class-path");
            match path.is_file() || (may_be_folder && path.exists()) {
                true => path.into(),
                false => word,
            }
        });
        Ok(Self {
            executable: words.next().ok_or(Error::refused("a PROGRAM is empty"))?,
            arguments: words.collect(),
            name,
        })
    }

    /// A command that starts it.
    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.executable);
        command.args(&self.arguments);
        command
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
