//! Extracts archives: an ordinary zip with our own reader, and any other with the system's `tar`.
//!
//! An archive is untrusted, so its list of members (the files in it) is validated first, and it is
//! extracted within limits on size.

use std::fs;
use std::path::Path;

use super::archive_format::TOOL_FOLDERS;
use super::archive_format::{has_extra_gzip_layer, remove_gzip_layer, ArchiveFormat};
use super::zip_archive::{extract_zip, EmptyFolders};
use crate::tools::lines::lines;
use crate::tools::submissions::error::{BuildError, EnvironmentError, StudentError};
use crate::tools::submissions::workspace::{tool_message, Workspace};
use crate::tools::system::folders::{file_name, first_bytes, is_on_path, restore_owner_access};
use crate::tools::system::scratch::ScratchFolder;
use crate::tools::system::supervise::Termination;

/// How many extra layers of gzip are removed. A browser or a mail program may add one, and the
/// limit stops a file that decompresses to itself.
const MAX_GZIP_LAYERS: usize = 3;

/// Extracts the archive at `path` into `folder`, a new folder relative to the root of `workspace`.
/// The format is detected from the contents and not from the name.
///
/// `is_too_large` says whether the files so far, with that many more bytes, exceed a limit. It is
/// polled while `tar` runs. If it returns true, the result is [`StudentError::TooLarge`].
pub fn extract(
    path: &Path,
    folder: &Path,
    workspace: &Workspace,
    empty_folders: EmptyFolders,
    is_too_large: impl Fn(u64) -> bool,
) -> Result<(), BuildError> {
    // The copy is inside the sandbox, and has a name that `tar` cannot take for an option or a host.
    let temporary = ScratchFolder {
        path: workspace.create_side_folder()?,
    };
    let archive = temporary.join("archive");
    fs::copy(path, &archive)?;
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
    let destination = workspace.root.join(folder);
    fs::create_dir(&destination)?;
    // Runs a tool with the archive's path between the words `before` and `after`, and returns its
    // output.
    let run = |before: &str, after: &[String]| {
        let mut words: Vec<&Path> = before.split(' ').map(Path::new).collect();
        words.push(&archive);
        words.extend(after.iter().map(Path::new));
        let mut run = workspace.run_in(folder, &words, || is_too_large(0))?;
        run.strip_path_prefix(&temporary.path);
        match run.termination {
            Termination::Exited(0) => Ok(run.output),
            Termination::OutputLimitExceeded => Err(BuildError::from(StudentError::TooLarge)),
            _ => Err(StudentError::Unpacking(file_name(path), tool_message(&run)).into()),
        }
    };
    if format == ArchiveFormat::Zip {
        if !extract_zip(
            &archive,
            &destination,
            workspace.limits.file_size,
            &file_name(path),
            empty_folders,
            &is_too_large,
        )? {
            // The `tar` of Windows and macOS reads a zip too.
            run(
                if is_on_path("unzip") {
                    "unzip -qq -o"
                } else {
                    "tar -xf"
                },
                &[],
            )?;
            restore_owner_access(&destination)?;
        }
        return if is_too_large(0) {
            Err(StudentError::TooLarge.into())
        } else {
            Ok(())
        };
    }
    require_tools(format, workspace)?;
    for name in lines(&run("tar -tf", &[])?).map(String::from_utf8_lossy) {
        if Path::new(&*name).has_root() || name.split(['/', '\\']).any(|part| part == "..") {
            return Err(StudentError::PathTraversal(name.into_owned()).into());
        }
    }
    let exclusions = TOOL_FOLDERS.map(|name| format!("--exclude={name}"));
    run("tar --no-same-owner --no-same-permissions -xf", &exclusions)?;
    Ok(restore_owner_access(&destination)?)
}

/// Checks that the programs that open a tar archive of this `format` are installed.
///
/// GNU tar calls another program to decompress. The `tar` of Windows and macOS is bsdtar, which
/// does that itself, with the libraries that its `--version` lists.
fn require_tools(format: ArchiveFormat, workspace: &Workspace) -> Result<(), BuildError> {
    // The program that the format needs, and the text in `tar --version` that makes it unnecessary.
    let (program, library) = match format {
        ArchiveFormat::Gzip => ("gzip", "zlib/"),
        ArchiveFormat::Bzip2 => ("bzip2", "bz2lib/"),
        ArchiveFormat::Xz => ("xz", "liblzma/"),
        _ => ("tar", "bsdtar"),
    };
    if is_on_path(program) && is_on_path("tar") {
        return Ok(());
    }
    let version = workspace.run(&["tar", "--version"])?;
    if String::from_utf8_lossy(&version.output).contains(library) {
        return Ok(());
    }
    let missing = if is_on_path(program) { "tar" } else { program };
    Err(EnvironmentError::NotInstalled(missing).into())
}
