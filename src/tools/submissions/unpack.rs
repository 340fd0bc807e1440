//! The scratch copy of a submission: the student's own files, with every archive opened.

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use super::archive::{extract, EmptyFolders, TOOL_FOLDERS};
use super::archive_format::is_archive;
use super::error::{BuildError, StudentError, MOST_BYTES, MOST_CANDIDATES, MOST_FILES};
use super::java_sources::is_plain;
use super::toolchains::Toolchain;
use super::uploads::{add_second_names, Upload};
use super::workspace::Workspace;
use crate::tools::system::files::{open_to_owner, real_path};
use crate::tools::system::folders::{
    copy_contents, entries, file_name, files_in, first_bytes, has_archive_name, has_ending, remove,
    walk,
};

/// How deep archives may lie in archives, the outermost included.
const MOST_NESTED: usize = 3;

/// What operating systems leave in a folder, in lower case.
const LITTER: [&str; 9] = [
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

/// The first bytes of compiled files: ELF, Mach-O, a Java class, a library, a precompiled header.
const COMPILED: [&[u8]; 7] = [
    b"\x7fELF",
    b"\xcf\xfa\xed\xfe",
    b"\xce\xfa\xed\xfe",
    b"\xca\xfe\xba\xbe",
    b"!<arch>\n",
    b"gpch",
    b"CPCH",
];

/// Fills `workspace` with `uploads`. An archive that cannot be opened joins the `errors`.
pub fn unpack(
    uploads: &[Upload],
    workspace: &mut Workspace,
    errors: &mut Vec<BuildError>,
) -> Result<(), BuildError> {
    let mut size = UnpackedSize::default();
    for upload in uploads {
        let name = &upload.name;
        let mut copy = workspace.root.join(name);
        if copy.exists() {
            let folder = workspace.root.join(workspace.free_name("earlier".as_ref()));
            fs::create_dir(&folder)?;
            copy = folder.join(name);
        }
        let file = upload.path.metadata()?;
        if file.is_dir() {
            // The folder may hold our own scratch space, as it does when it is `/tmp`. A folder
            // from a class's archive is itself in the scratch space, and is copied whole.
            let scratch = workspace.config.scratch;
            let folder = real_path(&upload.path)?;
            let is_ours = |path: &Path| scratch.contains(path) && !scratch.contains(&folder);
            copy_contents(&folder, &copy, |path, file| {
                !is_ours(path) && !is_left_out(path, file) && size.admits(file)
            })?;
        } else if file.is_file() && size.admits(&file) {
            fs::copy(&upload.path, copy)?;
        }
    }
    if !size.fits() {
        return Err(StudentError::TooLarge.into());
    }
    tidy(&workspace.root)?;
    for _ in 0..MOST_NESTED {
        let archives = archives_in(&workspace.root)?;
        for archive in archives.iter().take(MOST_CANDIDATES) {
            errors.extend(open(archive, workspace).err());
        }
        // Even with no archive: a Windows path that has just become folders may lead to litter.
        tidy(&workspace.root)?;
        if archives.is_empty() {
            break;
        }
    }
    add_second_names(uploads, &workspace.root)?;
    // Folders that only wrap the rest are left behind, for the sake of `--build` and `--run`.
    let top = workspace.root.clone();
    while let [only] = &entries(&workspace.root)?[..] {
        if !only.symlink_metadata()?.is_dir() {
            break;
        }
        workspace.root.clone_from(only);
    }
    let wrappers = workspace.root.strip_prefix(&top).unwrap_or(&top);
    // The first is the student's folder itself. What was packed into an archive is taken as that.
    if !wrappers.ancestors().any(has_archive_name) {
        workspace.wrappers = wrappers.iter().skip(1).collect();
    }
    workspace.files = files_in(&workspace.root)?;
    // A Makefile or `--build` runs `javac` in the root, so Java must be able to handle its name.
    let has_java = workspace
        .files
        .iter()
        .any(|file| has_ending(file, &["java"]));
    if has_java && !is_plain(&workspace.root) {
        let plain_root = workspace.side_folder()?.join("files");
        fs::rename(&workspace.root, &plain_root)?;
        workspace.root = plain_root;
    }
    if !archives_in(&workspace.root)?.is_empty() {
        errors.push(StudentError::TooMany.into());
    }
    Ok(())
}

/// The archives below `root`, as paths from there.
fn archives_in(root: &Path) -> io::Result<Vec<PathBuf>> {
    let mut archives = Vec::new();
    for file in files_in(root)? {
        if is_archive(&root.join(&file))? {
            archives.push(file);
        }
    }
    Ok(archives)
}

/// Replaces the file `archive` by a folder of what it holds, or by nothing.
fn open(archive: &Path, workspace: &Workspace) -> Result<(), BuildError> {
    let side = workspace.config.scratch.folder()?;
    let moved = side.join(file_name(archive));
    fs::rename(workspace.root.join(archive), &moved)?;
    // An unpacked archive is recognised by the name of its folder.
    let folder = if has_archive_name(archive) {
        archive.to_owned()
    } else {
        workspace.free_name(&archive.with_extension("zip"))
    };
    let opened = extract(&moved, &folder, workspace, EmptyFolders::Skip, || {
        !UnpackedSize::of(&workspace.root).fits()
    });
    if opened.is_err() {
        remove(&workspace.root.join(folder));
    }
    opened
}

/// Whether `path` is something that an operating system or a tool leaves behind.
pub fn is_litter(path: &Path) -> bool {
    let name = file_name(path).to_lowercase();
    name.starts_with("._")
        || name.ends_with("zone.identifier")
        || LITTER.contains(&&*name)
        || TOOL_FOLDERS.iter().any(|folder| path.ends_with(folder))
}

/// Whether `path` is litter, a virtual environment, or what a build on another machine left.
fn is_left_out(path: &Path, file: &Metadata) -> bool {
    is_litter(path)
        || (file.is_dir() && is_environment(path))
        || (file.is_file() && is_compiled(path))
}

/// An environment that was made in the student's own folder has the sources beside it, and stays.
fn is_environment(folder: &Path) -> bool {
    let has_sources = |all: Vec<PathBuf>| all.iter().any(|it| Toolchain::of(it).is_some());
    let is_marked = folder.join("pyvenv.cfg").exists() || folder.join("conda-meta").exists();
    is_marked && !entries(folder).is_ok_and(has_sources)
}

fn is_compiled(file: &Path) -> bool {
    let start = first_bytes(file).unwrap_or_default();
    COMPILED.iter().any(|mark| start.starts_with(mark))
        || has_ending(file, &["exe", "o", "obj", "a", "gch", "class", "pyc"])
        || file.ends_with("a.out")
}

/// Removes what is left out, and links that point out. Makes folders of Windows' paths.
fn tidy(root: &Path) -> io::Result<()> {
    let mut with_backslash = Vec::new();
    walk(root, |path, file| {
        open_to_owner(path, file)?;
        let points_in = || real_path(path).is_ok_and(|it| it.starts_with(root));
        let is_plain = file.is_file() || file.is_dir() || (file.is_symlink() && points_in());
        if is_left_out(path, file) || !is_plain {
            remove(path);
            return Ok(false);
        } else if file.is_file() && file_name(path).contains('\\') {
            with_backslash.push(path.to_owned());
        }
        Ok(true)
    })?;
    for path in with_backslash {
        let mut meant = path.with_file_name("");
        meant.extend(file_name(&path).split('\\').filter(|&part| part != ".."));
        // Where that is not possible, the file keeps its name.
        let _ = meant.parent().map(fs::create_dir_all);
        let _ = fs::rename(&path, meant);
    }
    Ok(())
}

/// How many files there are, and how large.
#[derive(Default)]
struct UnpackedSize {
    files: u64,
    bytes: u64,
}

impl UnpackedSize {
    fn of(folder: &Path) -> Self {
        let mut size = Self::default();
        let _ = walk(folder, |_, file| Ok(size.admits(file)));
        size
    }

    /// Counts `file`, and says whether all so far fit.
    fn admits(&mut self, file: &Metadata) -> bool {
        self.files += 1;
        self.bytes += file.len();
        self.fits()
    }

    fn fits(&self) -> bool {
        self.files <= MOST_FILES && self.bytes <= MOST_BYTES
    }
}
