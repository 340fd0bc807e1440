//! Reads the list of files that a compiler used for one source, to find out which files are
//! included by others and so need not compile on their own.
//!
//! C compilers and `rustc` both write the list as a rule for `make`: `main.o: main.c tree.h`.

use std::path::{Path, PathBuf};
use std::{fs, mem};

/// The file in the workspace's root to which a compiler is told to write the list.
pub const FILE: &str = ".huffman-dependencies";

/// Reads and deletes the list that compiling `source` left in `root`. Returns the canonical paths
/// of the listed files other than `source`.
///
/// If there is no list, the result is empty. At worst, a report then shows a needless error about
/// an included file.
pub fn take_included(root: &Path, source: &Path) -> Vec<PathBuf> {
    let Ok(rule) = fs::read(root.join(FILE)) else {
        return Vec::new();
    };
    let _ = fs::remove_file(root.join(FILE));
    let source = root.join(source).canonicalize().unwrap_or_default();
    let mut included = Vec::new();
    // The rule's target ends in a colon, so it names no file and is skipped.
    for word in split_rule(&String::from_utf8_lossy(&rule)) {
        match root.join(word).canonicalize() {
            Ok(path) if path != source => included.push(path),
            _ => {}
        }
    }
    included
}

/// Splits a `rule` at white space, and undoes the escapes `\ `, `\#`, `\:` and `$$`.
fn split_rule(rule: &str) -> Vec<String> {
    let mut words = Vec::new();
    let mut word = String::new();
    let mut rest = rule.chars().peekable();
    while let Some(c) = rest.next() {
        match c {
            '\\' if rest.peek().is_some_and(|next| "\r\n".contains(*next)) => {}
            // Any other backslash separates the folders of a path on Windows.
            '\\' => word.push(rest.next_if(|next| " #:".contains(*next)).unwrap_or(c)),
            '$' => word.push(rest.next_if_eq(&'$').unwrap_or(c)),
            ' ' | '\r' | '\n' => words.push(mem::take(&mut word)),
            _ => word.push(c),
        }
    }
    words.push(word);
    words.retain(|word| !word.is_empty());
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_and_continued_lines_are_read() {
        let rule = "a.o: my\\ lab\\#1.c \\\n $$x.h\n";
        assert_eq!(split_rule(rule), ["a.o:", "my lab#1.c", "$x.h"]);
        assert_eq!(
            split_rule("a.o: lib\\a.c \\\r\n b.h\r\n"),
            ["a.o:", "lib\\a.c", "b.h"]
        );
    }
}
