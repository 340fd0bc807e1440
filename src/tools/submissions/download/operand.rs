//! Turns a PROGRAM argument of `huffman grade` into a submission, if the argument names something
//! that must be built first: a source file, a Makefile or `Cargo.toml`, a folder or an archive.

use std::path::Path;

use super::{upload_from_path, Submission};
use crate::tools::submissions::toolchains::{is_header, BuildMethod, Toolchain};
use crate::tools::submissions::unpack::archive_format::is_archive;
use crate::tools::submissions::unpack::uploads::Upload;
use crate::tools::system::files::is_executable;
use crate::tools::system::folders::{entries, file_name, first_bytes, is_on_path};

/// Returns the submission at `path`, or `None` if the argument should be run as it is, because it
/// is an executable or a command line.
///
/// A Makefile or `Cargo.toml` stands for its whole folder. A source file brings along the
/// neighbouring files that it may need.
pub fn submission_at(path: &Path) -> Option<Submission> {
    let name = path.to_string_lossy().into_owned();
    if path.is_dir() {
        // A bare name that is on the `PATH`, as in `huffman grade huffman`, means that command even
        // if there is a folder with the same name.
        let is_command = name == file_name(path) && is_on_path(&name);
        return (!is_command).then(|| folder_submission(path, name));
    }
    if !path.is_file() || is_runnable_script(path) {
        return None;
    }
    let folder = Path::new(".").join(path).with_file_name("");
    let mut submission = Submission {
        name,
        uploads: vec![upload_from_path(path)],
        ..Submission::default()
    };
    match Toolchain::for_file(path) {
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

/// Returns a submission that consists of the whole `folder`, and is called `name` in the results.
fn folder_submission(folder: &Path, name: String) -> Submission {
    // Find the folder's real name even for a path such as `.`, because the folder may be a Python
    // package, which is run by its name.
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

/// Checks whether `file` is an executable with a `#!` line. Being executable is not enough, because
/// every file is executable on a Windows drive under WSL.
fn is_runnable_script(file: &Path) -> bool {
    is_executable(file) && first_bytes(file).is_ok_and(|start| start.starts_with(b"#!"))
}

/// Returns the files in `folder` that `source` may include or import: headers, and the other
/// sources that are built in the same way.
fn neighbours(source: &Path, folder: &Path, toolchain: &Toolchain) -> Vec<Upload> {
    let mut uploads = Vec::new();
    // If the folder cannot be listed, the compiler will name any file that is missing.
    for path in entries(folder).unwrap_or_default() {
        let is_related = match Toolchain::for_file(&path) {
            Some(other) => other.method == toolchain.method,
            None => is_header(&path),
        };
        if is_related && path.is_file() && path.file_name() != source.file_name() {
            uploads.push(upload_from_path(&path));
        }
    }
    uploads
}
