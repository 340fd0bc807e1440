//! Extracts archives with the system's `tar`, or with `unzip` for a zip file if that is installed.
//!
//! An archive is untrusted, so its list of members (the files in it) is validated first, and the
//! tool runs within limits on time and size.

use std::fs;
use std::path::Path;

use super::archive_format::{has_extra_gzip_layer, remove_gzip_layer, ArchiveFormat};
use crate::tools::lines::lines;
use crate::tools::submissions::error::{BuildError, EnvironmentError, StudentError};
use crate::tools::submissions::workspace::{tool_message, Workspace};
use crate::tools::system::files::link;
use crate::tools::system::folders::{file_name, first_bytes, is_on_path, restore_owner_access};
use crate::tools::system::supervise::{FinishedRun, Termination};

/// Folders that tools generate, and that hold none of the student's own work. They can be large, so
/// they are neither extracted nor copied.
pub const TOOL_FOLDERS: [&str; 8] = [
    ".git",
    "__MACOSX",
    "__pycache__",
    "site-packages",
    "node_modules",
    "CMakeFiles",
    "target/debug",
    "target/release",
];

/// How many extra layers of gzip are removed. A browser or a mail program may add one, and the
/// limit stops a file that decompresses to itself.
const MAX_GZIP_LAYERS: usize = 3;

/// The exit status with which `unzip` reports that no member matches its patterns.
const UNZIP_NO_MATCH: i32 = 11;

/// The `unzip` patterns that match folders, whose names end in a slash or a backslash.
const FOLDER_MEMBERS: [&str; 2] = ["*/", r"*\\"];

/// Whether the empty folders in a zip are unpacked.
#[derive(PartialEq)]
pub enum EmptyFolders {
    /// In a class's archive, an empty folder is a student who handed nothing in.
    Keep,
    /// In one student's archive, empty folders do not matter.
    Skip,
}

/// Extracts the archive at `path` into `folder`, a new folder relative to the root of `workspace`.
/// The format is detected from the contents and not from the name.
///
/// `is_too_large` is polled while the tool runs. If it returns true, the tool is killed and the
/// result is [`StudentError::TooLarge`].
pub fn extract(
    path: &Path,
    folder: &Path,
    workspace: &Workspace,
    empty_folders: EmptyFolders,
    is_too_large: impl Fn() -> bool,
) -> Result<(), BuildError> {
    // Link to the archive under a simple name, because `unzip` would read the `[1]` in `lab[1].zip`
    // as a wildcard.
    let temporary = workspace.config.scratch.create_folder()?;
    let archive = temporary.join("archive");
    link(&path.canonicalize()?, &archive)?;
    for _ in 0..MAX_GZIP_LAYERS {
        if !has_extra_gzip_layer(&archive)? {
            break;
        }
        let inner = temporary.join("inner");
        remove_gzip_layer(
            &archive,
            &inner,
            workspace.limits.file_size,
            &file_name(path),
        )?;
        fs::rename(inner, &archive)?;
    }
    // The oldest tar format has no signature.
    let format = ArchiveFormat::detect(&first_bytes(&archive)?).unwrap_or(ArchiveFormat::Tar);
    let uses_unzip = choose_tool(format, workspace)? == ArchiveTool::Unzip;
    fs::create_dir(workspace.root.join(folder))?;
    // Runs a tool with the archive's path between the words `before` and `after`, and returns the
    // tool's output.
    let run = |before: &str, after: &[String]| {
        let mut words: Vec<&Path> = before.split(' ').map(Path::new).collect();
        words.push(&archive);
        words.extend(after.iter().map(Path::new));
        let mut run = workspace.run_in(folder, &words, &is_too_large)?;
        if !run.succeeded() && run.error.is_empty() {
            // `unzip` reports a damaged archive on its standard output.
            run.error.clone_from(&run.output);
        }
        run.strip_path_prefix(&temporary.path);
        output_of(run, path, uses_unzip)
    };
    if uses_unzip {
        // `-Z` lists the members in detail, and `-Z1` lists only their names.
        if lines(&run("unzip -Z", &[])?).any(is_encrypted) {
            return Err(StudentError::Encrypted(file_name(path)).into());
        }
        let reject_absolute = false;
        reject_path_traversal(&run("unzip -Z1", &[])?, reject_absolute)?;
        let mut exclusions = vec!["-x".to_owned()];
        for name in TOOL_FOLDERS {
            exclusions.extend([format!("{name}/*"), format!("*/{name}/*")]);
        }
        // Extract the files first, which creates the folders that they need. A folder's own entry
        // may have permissions that forbid writing to it, so those entries come last, if at all.
        let folders = FOLDER_MEMBERS.map(str::to_owned);
        run("unzip -qq -o", &[&exclusions[..], &folders].concat())?;
        if empty_folders == EmptyFolders::Keep {
            match run("unzip -qq -o", &[&folders[..], &exclusions].concat()) {
                // `unzip` fails on an entry for `/` itself, but still creates the other folders.
                Ok(_) | Err(BuildError::Student(StudentError::Unpacking(..))) => {}
                Err(error) => return Err(error),
            }
            restore_owner_access(&workspace.root.join(folder))?;
        }
    } else {
        let is_zip = format == ArchiveFormat::Zip;
        // Without a passphrase, bsdtar would prompt for one if the zip is encrypted.
        let tar = if is_zip {
            "tar --passphrase none"
        } else {
            "tar"
        };
        let reject_absolute = !is_zip;
        reject_path_traversal(&run(&format!("{tar} -tf"), &[])?, reject_absolute)?;
        let exclusions = TOOL_FOLDERS.map(|name| format!("--exclude={name}"));
        run(
            &format!("{tar} --no-same-owner --no-same-permissions -xf"),
            &exclusions,
        )?;
        if empty_folders == EmptyFolders::Keep {
            restore_owner_access(&workspace.root.join(folder))?;
        }
    }
    Ok(())
}

/// The program that opens an archive.
#[derive(PartialEq)]
enum ArchiveTool {
    Tar,
    Unzip,
}

/// Chooses an installed program that can open an archive of this `format`.
///
/// GNU tar cannot read a zip, and calls another program to decompress. The `tar` of Windows and
/// macOS is bsdtar, which does both itself, with the libraries that its `--version` lists.
fn choose_tool(format: ArchiveFormat, workspace: &Workspace) -> Result<ArchiveTool, BuildError> {
    // The program that the format needs, and the text in `tar --version` that makes it unnecessary.
    let (program, library) = match format {
        ArchiveFormat::Zip if is_on_path("unzip") => return Ok(ArchiveTool::Unzip),
        ArchiveFormat::Zip => ("unzip", "zlib/"),
        ArchiveFormat::Tar => ("tar", "bsdtar"),
        ArchiveFormat::Gzip => ("gzip", "zlib/"),
        ArchiveFormat::Bzip2 => ("bzip2", "bz2lib/"),
        ArchiveFormat::Xz => ("xz", "liblzma/"),
    };
    if is_on_path(program) && is_on_path("tar") {
        return Ok(ArchiveTool::Tar);
    }
    let version = workspace.run(&["tar", "--version"])?;
    if String::from_utf8_lossy(&version.output).contains(library) {
        return Ok(ArchiveTool::Tar);
    }
    let missing = if is_on_path(program) { "tar" } else { program };
    Err(EnvironmentError::NotInstalled(missing).into())
}

/// Returns the standard output of a successful `run` of `tar` or `unzip`. A failed run becomes an
/// error about the archive at `path`.
fn output_of(run: FinishedRun, path: &Path, uses_unzip: bool) -> Result<Vec<u8>, BuildError> {
    match run.termination {
        Termination::OutputLimitExceeded => Err(StudentError::TooLarge.into()),
        Termination::Exited(0) => Ok(run.output),
        // For `unzip`, status 1 is only a warning, for example about backslashes in a path.
        Termination::Exited(1 | UNZIP_NO_MATCH) if uses_unzip => Ok(run.output),
        _ => Err(StudentError::Unpacking(file_name(path), tool_message(&run)).into()),
    }
}

/// Checks whether a `line` from `unzip -Z` describes an encrypted member. The fifth field starts
/// with `t` for text or `b` for binary, and that letter is a capital if the member is encrypted:
/// `-rw-r--r-- 3.0 unx 120 TX defN 25-Mar-01 10:00 main.c`.
fn is_encrypted(line: &[u8]) -> bool {
    let line = String::from_utf8_lossy(line);
    let flags = line.split_whitespace().nth(4).unwrap_or_default();
    flags.len() == 2 && flags.starts_with(['T', 'B']) && !line.starts_with("Archive")
}

/// Rejects an archive that would write outside its folder: a member in its `listing` has a `..`
/// component, or an absolute path when `reject_absolute` is set. That is not set for a zip,
/// because some programs begin every name in a zip with `/`, and mean nothing by it.
fn reject_path_traversal(listing: &[u8], reject_absolute: bool) -> Result<(), BuildError> {
    for name in lines(listing).map(String::from_utf8_lossy) {
        let is_absolute = Path::new(&*name).has_root();
        let has_parent_component = name.split(['/', '\\']).any(|part| part == "..");
        if (reject_absolute && is_absolute) || has_parent_component {
            return Err(StudentError::PathTraversal(name.into_owned()).into());
        }
    }
    Ok(())
}
