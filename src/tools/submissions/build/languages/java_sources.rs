//! Copies a submission's Java sources for `javac`, and repairs the copies if they do not compile.
//!
//! Two problems are repaired: an encoding other than plain UTF-8, and a file name that does not
//! match the public class, as when a course site has renamed `Main.java` to `Main-1.java`.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::PathBuf;
use std::{fs, io};

use crate::tools::read::text::decode;
use crate::tools::submissions::workspace::Workspace;

/// The longest name of a class, or of a folder once it is escaped. File systems usually allow 255
/// bytes, and a class's file also needs room for `.java`.
const MAX_NAME_BYTES: usize = 250;

/// A copy of the Java sources in folders whose names Java can handle.
pub struct SourceTree {
    /// The folder that holds the copies.
    pub root: PathBuf,
    /// Maps the path of each source in the workspace to the path of its copy, relative to `root`.
    pub copies: BTreeMap<PathBuf, PathBuf>,
}

impl SourceTree {
    /// Copies `sources` into a new folder. File names and contents stay the same, but folder names
    /// are escaped where Java could not use them.
    pub fn copy(workspace: &Workspace, sources: &[PathBuf]) -> io::Result<Self> {
        let root = workspace.create_side_folder()?;
        let mut copies = BTreeMap::new();
        for source in sources {
            let mut copy =
                PathBuf::from_iter(source.with_file_name("").iter().map(escape_folder_name));
            fs::create_dir_all(root.join(&copy))?;
            copy.extend(source.file_name());
            match fs::copy(workspace.root.join(source), root.join(&copy)) {
                // A missing source is not the machine's error: the student's own build may have
                // removed it, and `javac` will report that.
                Err(cause) if cause.kind() != io::ErrorKind::NotFound => return Err(cause),
                _ => copies.insert(source.clone(), copy),
            };
        }
        Ok(Self { root, copies })
    }

    /// Saves each copy as UTF-8 without a byte order mark, and under the name of its public class,
    /// since course sites and students rename files. Returns whether anything changed.
    pub fn repair(&mut self) -> io::Result<bool> {
        let mut has_changed = false;
        for (index, copy) in self.copies.values_mut().enumerate() {
            if !self.root.join(&copy).is_file() {
                continue;
            }
            let bytes = fs::read(self.root.join(&copy))?;
            // `javac` on Windows reads a source that is not UTF-8 with one character for each byte.
            let text = match decode(bytes.clone()) {
                (text, false) => text,
                (_, true) => bytes.iter().copied().map(char::from).collect(),
            };
            if text.as_bytes() != bytes {
                fs::write(self.root.join(&copy), &text)?;
                has_changed = true;
            }
            let Some(name) = required_file_name(&text) else {
                continue;
            };
            if !copy.ends_with(&name) {
                let mut renamed = copy.with_file_name(&name);
                // If another source has that name already, move this one into a new subfolder.
                if self.root.join(&renamed).exists() {
                    renamed = copy.with_file_name(format!("copy-{index}")).join(name);
                    fs::create_dir_all(self.root.join(renamed.with_file_name("")))?;
                }
                fs::rename(self.root.join(&copy), self.root.join(&renamed))?;
                *copy = renamed;
                has_changed = true;
            }
        }
        Ok(has_changed)
    }
}

/// Percent-encodes the colons, semicolons and non-ASCII bytes in the `name` of a folder, so that
/// `lab:9` becomes `lab%3A9`. Only the end of a very long result is kept.
fn escape_folder_name(name: &OsStr) -> String {
    let mut plain = String::new();
    for &byte in name.as_encoded_bytes() {
        if byte.is_ascii() && !b":;".contains(&byte) {
            plain.push(char::from(byte));
        } else {
            plain += &format!("%{byte:02X}");
        }
    }
    plain.split_off(plain.len().saturating_sub(MAX_NAME_BYTES))
}

/// Returns the file name that Java requires for the text `source`, such as `Main.java` for
/// `public class Main {}`. Returns `None` if there is no public top-level type.
fn required_file_name(source: &str) -> Option<String> {
    let code = top_level_code(source);
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_' || c == '$';
    let mut words = code
        .split(|c| !is_in_name(c))
        .filter(|word| !word.is_empty());
    words.find(|&word| word == "public")?;
    words.find(|word| ["class", "interface", "enum", "record"].contains(word))?;
    let name = words.next()?;
    (name.len() <= MAX_NAME_BYTES).then(|| format!("{name}.java"))
}

/// Blanks out the comments and literals of `source`, and everything inside braces or parentheses,
/// so that only top-level declarations remain.
fn top_level_code(source: &str) -> String {
    let mut code = String::new();
    let mut depth = 0_usize;
    let mut rest = source;
    while let Some(c) = rest.chars().next() {
        if let Some(after) = skip_comment_or_literal(rest) {
            code.push(' ');
            rest = after;
            continue;
        }
        match c {
            '{' | '(' => depth += 1,
            '}' | ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        code.push(if depth == 0 { c } else { ' ' });
        rest = &rest[c.len_utf8()..];
    }
    code
}

/// Returns the text after the comment, string or character literal with which `text` begins, or
/// `None` if it begins with something else.
fn skip_comment_or_literal(text: &str) -> Option<&str> {
    for (opening, closing) in [("//", "\n"), ("/*", "*/")] {
        if let Some(comment) = text.strip_prefix(opening) {
            return Some(comment.split_once(closing).map_or("", |(_, after)| after));
        }
    }
    let quote = ["\"\"\"", "\"", "'"]
        .into_iter()
        .find(|quote| text.starts_with(quote))?;
    let mut rest = text[quote.len()..].chars();
    loop {
        if let Some(after) = rest.as_str().strip_prefix(quote) {
            return Some(after);
        }
        match rest.next() {
            Some('\\') => _ = rest.next(),
            Some(_) => {}
            None => return Some(""),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_public_top_level_type_names_the_file() {
        for (source, expected) in [
            (
                "/*\npublic class Old {}\n*/ public final\nclass New {}",
                Some("New.java"),
            ),
            (
                "// public class Old\n@A(B.class) public enum E {}",
                Some("E.java"),
            ),
            (
                r#"class A { char c = '}'; String s = "\"}"; public class B {} }"#,
                None,
            ),
            (
                "class A { String s = \"\"\"\n\"}\"\"\"; } public record R() {}",
                Some("R.java"),
            ),
            ("/* public class Open", None),
        ] {
            assert_eq!(required_file_name(source).as_deref(), expected, "{source}");
        }
    }
}
