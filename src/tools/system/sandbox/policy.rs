//! Decides which paths a program in the sandbox may read. This file makes no system calls of its
//! own: `machine` gathers the paths, and `linux` and `macos` enforce the result.

use std::path::{Path, PathBuf};

/// Two lists of real paths (absolute, with no symbolic link), each of which stands for everything
/// below it too.
///
/// For any file, the longest listed path above it decides, and a path in both lists is hidden. So
/// `/usr/src/app` can be hidden inside `/usr`, and `~/.cargo/bin` can be readable inside `~`.
pub struct Policy {
    /// The paths that may be read and executed.
    pub readable: Vec<PathBuf>,
    /// The paths that may not.
    pub hidden: Vec<PathBuf>,
}

impl Policy {
    /// Returns whole trees that together hold what may be read, and nothing that is hidden. The
    /// kernel can only grant a tree, so a folder with something hidden inside it is replaced by its
    /// entries, level by level.
    ///
    /// `list_folder` returns the entries of a folder. It must leave out symbolic links, because
    /// granting a link would grant its target.
    pub fn readable_trees(&self, list_folder: impl Fn(&Path) -> Vec<PathBuf>) -> Vec<PathBuf> {
        let mut trees = Vec::new();
        let mut pending = self.readable.clone();
        while let Some(path) = pending.pop() {
            if self.hidden.contains(&path) {
                continue;
            } else if self.hidden.iter().any(|hidden| hidden.starts_with(&path)) {
                pending.extend(list_folder(&path));
            } else {
                trees.push(path);
            }
        }
        // Sorting puts a folder directly before its contents, which need no grant of their own.
        trees.sort();
        trees.dedup_by(|later, earlier| later.starts_with(earlier));
        trees
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FILES: [&str; 8] = [
        "/usr/bin/gcc",
        "/usr/src/linux/Makefile",
        "/usr/src/app/cases/1.out",
        "/usr/src/app/include/lab.h",
        "/home/ta/grades.csv",
        "/home/ta/.cargo/credentials.toml",
        "/home/ta/.cargo/bin/cargo",
        "/home/ta/.cargo/bin/huffman",
    ];

    /// Returns the readable trees on a machine that has only [`FILES`], separated by spaces.
    fn trees(readable: &str, hidden: &str) -> String {
        let paths = |list: &str| list.split_whitespace().map(PathBuf::from).collect();
        let policy = Policy {
            readable: paths(readable),
            hidden: paths(hidden),
        };
        let list_folder = |folder: &Path| {
            let all = FILES.iter().flat_map(|file| Path::new(file).ancestors());
            all.filter(|path| path.parent() == Some(folder))
                .map(Path::to_owned)
                .collect()
        };
        let trees = policy.readable_trees(list_folder);
        Vec::from_iter(trees.iter().map(|tree| tree.display().to_string())).join(" ")
    }

    #[test]
    fn a_hidden_path_is_kept_out_by_granting_its_siblings() {
        assert_eq!(trees("/usr /usr/bin", "/home/ta"), "/usr");
        assert_eq!(trees("/usr", "/usr/src/app"), "/usr/bin /usr/src/linux");
        assert_eq!(
            trees(
                "/home/ta/.cargo/bin",
                "/home/ta /home/ta/.cargo/bin/huffman"
            ),
            "/home/ta/.cargo/bin/cargo"
        );
    }

    #[test]
    fn the_longest_path_decides_and_a_tie_is_hidden() {
        assert_eq!(
            trees("/usr /usr/src/app/include", "/usr/src/app"),
            "/usr/bin /usr/src/app/include /usr/src/linux"
        );
        assert_eq!(trees("/home/ta", "/home/ta"), "");
        assert_eq!(trees("/usr", "/"), "/usr");
    }
}
