//! Copies a student's uploads into a workspace (a temporary folder), and extracts every archive.
//!
//! Only the student's own work is kept. Junk from operating systems and tools, compiled files,
//! Python virtual environments and links that point out of the workspace are all left out.

pub mod archive;
pub mod archive_format;
pub mod fingerprint;
pub mod uploads;
pub mod zip_archive;

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use self::archive::extract;
use self::archive_format::is_archive;
use self::archive_format::TOOL_FOLDERS;
use self::uploads::{add_second_names, Upload};
use self::zip_archive::EmptyFolders;
use super::error::{BuildError, StudentError, MAX_BYTES, MAX_CANDIDATES, MAX_FILES};
use super::toolchains::{is_java_safe_path, Toolchain};
use super::workspace::Workspace;
use crate::tools::system::files::real_path;
use crate::tools::system::folders::{
    copy_contents, entries, file_name, files_in, first_bytes, has_archive_name, has_extension,
    remove, remove_unsafe_entries, walk,
};

/// How many levels of archives within archives are extracted, counting the outermost. The limit
/// stops an archive that contains itself.
const MAX_ARCHIVE_DEPTH: usize = 3;

/// The names of files and folders that operating systems create on their own, in lower case.
const JUNK_NAMES: [&str; 9] = [
    ".ds_store",
    ".localized",
    "icon\r",
    "desktop.ini",
    "thumbs.db",
    "$recycle.bin",
    "system volume information",
    ".directory",
    ".trashes",
];

/// The first bytes of compiled files: ELF, 64-bit and 32-bit Mach-O, a Java class, a static
/// library, and the precompiled headers of GCC and Clang.
const COMPILED_SIGNATURES: [&[u8]; 7] = [
    b"\x7fELF",
    b"\xcf\xfa\xed\xfe",
    b"\xce\xfa\xed\xfe",
    b"\xca\xfe\xba\xbe",
    b"!<arch>\n",
    b"gpch",
    b"CPCH",
];

/// Fills `workspace` with `uploads`, and sets its `root`, `files` and `wrapper_folders`. If an
/// archive cannot be extracted, the error is added to `errors` and the other files are still used.
pub fn unpack(
    uploads: &[Upload],
    workspace: &mut Workspace,
    errors: &mut Vec<BuildError>,
) -> Result<(), BuildError> {
    let mut size = UnpackedSize::default();
    for upload in uploads {
        let name = &upload.name;
        let mut copy = workspace.root.join(name);
        // The latest upload comes first, so an earlier one with the same name goes into a
        // subfolder.
        if copy.exists() {
            let folder = workspace
                .root
                .join(workspace.unused_path("earlier".as_ref(), ""));
            fs::create_dir(&folder)?;
            copy = folder.join(name);
        }
        let file = upload.path.metadata()?;
        if file.is_dir() {
            // The folder may hold our own scratch space, as it does when it is `/tmp`. A folder
            // from a class's archive is itself in the scratch space, and is copied whole.
            let scratch = workspace.config.scratch;
            let folder = real_path(&upload.path)?;
            let is_own_scratch = |path: &Path| scratch.contains(path) && !scratch.contains(&folder);
            copy_contents(&folder, &copy, |path, file| {
                !is_own_scratch(path) && !is_excluded(path, file) && size.add_and_check(file)
            })?;
        } else if file.is_file() && size.add_and_check(&file) {
            fs::copy(&upload.path, copy)?;
        }
    }
    if !size.is_within_limits() {
        return Err(StudentError::TooLarge.into());
    }
    sanitize(&workspace.root)?;
    for _ in 0..MAX_ARCHIVE_DEPTH {
        let archives = archives_in(&workspace.root)?;
        for archive in archives.iter().take(MAX_CANDIDATES) {
            match extract_in_place(archive, workspace) {
                // The limit covers all of a student's archives together.
                Err(error @ BuildError::Student(StudentError::TooLarge)) => return Err(error),
                result => errors.extend(result.err()),
            }
        }
        // This is needed even if there was no archive: the previous pass may have turned a name
        // such as `__MACOSX\a.c` into a junk folder.
        sanitize(&workspace.root)?;
        if archives.is_empty() {
            break;
        }
    }
    add_second_names(uploads, &workspace.root)?;
    // While the root holds nothing but one folder, make that folder the root, so that `--build` and
    // `--run` start where the student's files are.
    let top = workspace.root.clone();
    while let [only] = &entries(&workspace.root)?[..] {
        if !only.symlink_metadata()?.is_dir() {
            break;
        }
        workspace.root.clone_from(only);
    }
    let wrappers = workspace.root.strip_prefix(&top).unwrap_or(&top);
    // Remember the skipped folders for the paths in reports. The first is the student's own folder,
    // so it is omitted. If one was an archive, the new root is taken to be the student's folder.
    if !wrappers.ancestors().any(has_archive_name) {
        workspace.wrapper_folders = wrappers.iter().skip(1).collect();
    }
    workspace.files = files_in(&workspace.root)?;
    // A Makefile or `--build` runs `javac` in the root, so Java must be able to handle its name.
    let has_java = workspace
        .files
        .iter()
        .any(|file| has_extension(file, &["java"]));
    if has_java && !is_java_safe_path(&workspace.root) {
        let plain_root = workspace.create_side_folder()?.join("files");
        fs::rename(&workspace.root, &plain_root)?;
        workspace.root = plain_root;
    }
    if !archives_in(&workspace.root)?.is_empty() {
        errors.push(StudentError::TooMany.into());
    }
    Ok(())
}

/// Lists the archives below `root`, as paths relative to `root`.
fn archives_in(root: &Path) -> io::Result<Vec<PathBuf>> {
    let mut archives = Vec::new();
    for file in files_in(root)? {
        if is_archive(&root.join(&file))? {
            archives.push(file);
        }
    }
    Ok(archives)
}

/// Replaces the file `archive` by a folder with its contents. If extraction fails, both are
/// removed.
fn extract_in_place(archive: &Path, workspace: &Workspace) -> Result<(), BuildError> {
    let temporary = workspace.config.scratch.create_folder()?;
    let moved = temporary.join(file_name(archive));
    fs::rename(workspace.root.join(archive), &moved)?;
    // Other code recognises an extracted archive by its folder's extension, so make sure of one.
    let folder = if has_archive_name(archive) {
        archive.to_owned()
    } else {
        workspace.unused_path(&archive.with_extension(""), ".zip")
    };
    let opened = extract(&moved, &folder, workspace, EmptyFolders::Skip, |more| {
        let mut size = UnpackedSize::measure(&workspace.root);
        size.bytes += more;
        !size.is_within_limits()
    });
    if opened.is_err() {
        remove(&workspace.root.join(folder));
    }
    opened
}

/// Checks whether `path` was generated by an operating system or a tool, as `.DS_Store`,
/// `._main.c`, `main.c:Zone.Identifier` and `.git` are.
pub fn is_junk(path: &Path) -> bool {
    let name = file_name(path).to_lowercase();
    name.starts_with("._")
        || name.ends_with("zone.identifier")
        || JUNK_NAMES.contains(&&*name)
        || TOOL_FOLDERS.iter().any(|folder| path.ends_with(folder))
}

/// Checks whether `path` is junk, a Python virtual environment or a compiled file.
fn is_excluded(path: &Path, metadata: &Metadata) -> bool {
    is_junk(path)
        || (metadata.is_dir() && is_virtual_environment(path))
        || (metadata.is_file() && is_compiled(path))
}

/// Checks whether `folder` is a Python or conda environment that can be left out. After
/// `python3 -m venv .` the student's own folder is an environment, so one that directly contains
/// sources is kept.
fn is_virtual_environment(folder: &Path) -> bool {
    let has_sources =
        |paths: Vec<PathBuf>| paths.iter().any(|path| Toolchain::for_file(path).is_some());
    let is_marked = folder.join("pyvenv.cfg").exists() || folder.join("conda-meta").exists();
    is_marked && !entries(folder).is_ok_and(has_sources)
}

/// Checks whether `file` is the output of a compiler, judging by its first bytes or its name.
fn is_compiled(file: &Path) -> bool {
    let start = first_bytes(file).unwrap_or_default();
    COMPILED_SIGNATURES
        .iter()
        .any(|signature| start.starts_with(signature))
        || has_extension(file, &["exe", "o", "obj", "a", "gch", "class", "pyc"])
        || file.ends_with("a.out")
}

/// Removes the excluded files below `root`, as well as special files and links that point outside
/// `root`. Also moves a file with a Windows path as its name, such as `src\main.c`, to
/// `src/main.c`.
fn sanitize(root: &Path) -> io::Result<()> {
    remove_unsafe_entries(root, |_| false)?;
    let mut with_backslash = Vec::new();
    walk(root, |path, metadata| {
        if is_excluded(path, metadata) {
            remove(path);
            return Ok(false);
        } else if metadata.is_file() && file_name(path).contains('\\') {
            with_backslash.push(path.to_owned());
        }
        Ok(true)
    })?;
    for path in with_backslash {
        let mut intended = path.with_file_name("");
        intended.extend(file_name(&path).split('\\').filter(|&part| part != ".."));
        // If the file cannot be moved, it keeps its name.
        let _ = intended.parent().map(fs::create_dir_all);
        let _ = fs::rename(&path, intended);
    }
    Ok(())
}

/// A running total of files and bytes, for enforcing the limits on the size of a submission.
#[derive(Default)]
struct UnpackedSize {
    files: u64,
    bytes: u64,
}

impl UnpackedSize {
    /// Measures the contents of `folder`. No further subfolders are entered once a limit is
    /// exceeded.
    fn measure(folder: &Path) -> Self {
        let mut size = Self::default();
        let _ = walk(folder, |_, file| Ok(size.add_and_check(file)));
        size
    }

    /// Adds a file to the total, and returns whether the total is still within the limits.
    fn add_and_check(&mut self, file: &Metadata) -> bool {
        self.files += 1;
        self.bytes += file.len();
        self.is_within_limits()
    }

    fn is_within_limits(&self) -> bool {
        self.files <= MAX_FILES && self.bytes <= MAX_BYTES
    }
}
