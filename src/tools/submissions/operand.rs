//! A PROGRAM on the command line that must be built: a source file, a folder or an archive.

use std::path::Path;

use super::archive_format::is_archive;
use super::download::{as_named, Submission};
use super::toolchains::{is_header, BuildMethod, Toolchain};
use super::uploads::Upload;
use crate::tools::system::files::is_executable;
use crate::tools::system::folders::{entries, file_name, first_bytes, is_on_path};

/// The submission at `path`, or `None` if `path` is an executable or a command line.
pub fn submission_at(path: &Path) -> Option<Submission> {
    let name = path.to_string_lossy().into_owned();
    if path.is_dir() {
        // `huffman grade huffman` means the command, even beside a folder of that name.
        let is_command = name == file_name(path) && is_on_path(&name);
        return (!is_command).then(|| folder_submission(path, name));
    }
    if !path.is_file() || is_runnable_script(path) {
        return None;
    }
    let folder = Path::new(".").join(path).with_file_name("");
    let mut submission = Submission {
        name,
        uploads: vec![as_named(path)],
        ..Submission::default()
    };
    match Toolchain::of(path) {
        Some(toolchain) if toolchain.method == BuildMethod::Manifest => {
            return Some(folder_submission(&folder, submission.name));
        }
        Some(toolchain) => {
            submission.entry_point = Some(file_name(path).into());
            submission
                .uploads
                .extend(neighbours(path, &folder, toolchain));
        }
        None if is_archive(path).unwrap_or(false) => {}
        None => return None,
    }
    Some(submission)
}

/// The submission that is all of `folder`, with a row called `name`.
pub fn folder_submission(folder: &Path, name: String) -> Submission {
    // A path such as `.` has no name of its own, and `python3 -m` needs that of a package.
    let own_name = match folder.canonicalize().map(|whole| file_name(&whole)) {
        Ok(own_name) if !own_name.is_empty() => own_name,
        _ => "submission".to_owned(),
    };
    Submission {
        name,
        uploads: vec![Upload {
            path: folder.to_owned(),
            name: own_name.into(),
            name_without_suffix: None,
        }],
        ..Submission::default()
    }
}

/// Whether `file` is an executable with a `#!` line. Being executable is not enough, because
/// every file is executable on a Windows drive under WSL.
fn is_runnable_script(file: &Path) -> bool {
    is_executable(file) && first_bytes(file).is_ok_and(|start| start.starts_with(b"#!"))
}

/// The files in `folder` that `source` may include or import: headers, and the other sources of
/// its language.
fn neighbours(source: &Path, folder: &Path, toolchain: &Toolchain) -> Vec<Upload> {
    let mut uploads = Vec::new();
    // If the folder cannot be listed, the compiler will name any file that is missing.
    for path in entries(folder).unwrap_or_default() {
        let is_related = match Toolchain::of(&path) {
            Some(other) => other.method == toolchain.method,
            None => is_header(&path),
        };
        if is_related && path.is_file() && path.file_name() != source.file_name() {
            uploads.push(as_named(&path));
        }
    }
    uploads
}
