//! What Java needs: sources in one encoding and under their class's name, and a class to start.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::workspace::Workspace;
use crate::tools::read::document::Document;
use crate::tools::spelling::shell_word;
use crate::tools::system::folders::has_ending;
use crate::tools::system::program::Program;

/// Saves `sources` as plain UTF-8, and gives their new paths. A course's site renames what is
/// handed in, but a file must have the name of its public class.
pub fn mended(workspace: &Workspace, sources: &[PathBuf]) -> io::Result<Vec<PathBuf>> {
    let root = &workspace.root;
    let mut paths = Vec::new();
    for source in sources {
        let bytes = fs::read(root.join(source))?;
        let text = match Document::of_bytes(&bytes) {
            Ok(document) => document.text,
            Err(_) => String::from_utf8_lossy(&bytes).into_owned(),
        };
        fs::remove_file(root.join(source))?;
        let mut path = source.clone();
        if let Some(class) = public_class(&text) {
            path.set_file_name(format!("{class}.java"));
            if root.join(&path).exists() {
                let folder = workspace.free_name(&source.with_extension(""));
                fs::create_dir(root.join(&folder))?;
                path = folder.join(format!("{class}.java"));
            }
        }
        fs::write(root.join(&path), text)?;
        paths.push(path);
    }
    Ok(paths)
}

fn public_class(source: &str) -> Option<&str> {
    let mut outermost = source.lines().filter(|line| line.starts_with("public "));
    outermost.find_map(|line| {
        let words = line.split(|c: char| !c.is_alphanumeric() && c != '_');
        words
            .skip_while(|&word| word != "class")
            .skip(1)
            .find(|word| !word.is_empty())
    })
}

/// A program for each of `files` that is a class with a `main`. The `build_command` is the
/// one with which the student would compile them.
pub fn programs(
    workspace: &Workspace,
    files: &[PathBuf],
    build_command: &str,
) -> io::Result<Vec<Program>> {
    let mut programs = Vec::new();
    for file in files.iter().filter(|it| has_ending(it, &["class"])) {
        // A class file spells out its own name, and its methods' names and types, each after
        // its length.
        let bytes = fs::read(workspace.root.join(file))?;
        let text = String::from_utf8_lossy(&bytes);
        let spells =
            |name: &str| text.contains(&format!("\0{}{name}", char::from(name.len() as u8)));
        if !spells("main") || !spells("([Ljava/lang/String;)V") {
            continue;
        }
        let path = file.with_extension("").to_string_lossy().into_owned();
        // Its name holds its package, which tells where in the path the class path ends.
        let mut starts = path.match_indices('/').map(|(at, _)| at + 1);
        let start = if spells(&path) {
            0
        } else {
            starts.find(|&at| spells(&path[at..])).unwrap_or(0)
        };
        let class = path[start..].replace('/', ".");
        let mut words: Vec<OsString> = vec![
            "java".into(),
            "-cp".into(),
            workspace.root.join(&path[..start]).into(),
        ];
        words.extend(
            workspace
                .config
                .memory
                .map(|bytes| format!("-Xmx{bytes}").into()),
        );
        words.push(class.clone().into());
        let mut program = workspace.program(
            Path::new(&class),
            format!(
                "java -cp {} {}",
                workspace.students_word(path[..start].as_ref()),
                shell_word(&class)
            ),
            words,
        );
        program.limits_itself = true;
        program.build_command = Some(build_command.to_owned());
        programs.push(program);
    }
    Ok(programs)
}
