//! Making the scratch copy of a submission. Archives are opened by the system's `tar` and `unzip`.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path};

use super::languages::{has_ending, is_source};
use super::workshop::{succeeded, too_large, tool, Size, Step, Workshop};
use crate::tools::grade::class::Obstacle;
use crate::tools::print::excerpt::lines;
use crate::tools::spelling::quote;
use crate::tools::system::files::{link, open_to_owner};
use crate::tools::system::folders::{files_in, remove, walk};
use crate::tools::system::supervise::{Ending, Run};

/// A course's site may wrap the student's archive in a folder or in another.
const MOST_NESTED: usize = 3;

/// The last part of `path`.
pub fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// Whether `path` is something that a file manager or git leaves behind.
pub fn is_litter(path: &Path) -> bool {
    let name = file_name(path);
    name.starts_with("._") || ["__MACOSX", ".DS_Store", "Thumbs.db", ".git"].contains(&&*name)
}

/// Fills `workshop` with the files of `entry`, less litter, old builds and wrapping folders.
pub fn unpack(entry: &Path, workshop: &mut Workshop) -> Step<()> {
    copy(entry, &workshop.home)?;
    for depth in 0..=MOST_NESTED {
        tidy(&workshop.home)?;
        let files = files_in(&workshop.home);
        let is_archive = |file: &&_| has_ending(file, &["gz", "tgz", "tar", "zip", "bz2", "xz"]);
        let archives: Vec<_> = files
            .iter()
            .filter(|file| is_archive(&file.as_path()))
            .collect();
        match archives[..] {
            [only] if depth < MOST_NESTED && !files.iter().any(|it| is_source(it)) => {
                extract(only, workshop)?
            }
            _ => break,
        }
    }
    loop {
        let mut entries = fs::read_dir(&workshop.home)?;
        match (entries.next().transpose()?, entries.next()) {
            (Some(only), None) if only.file_type()?.is_dir() => workshop.home = only.path(),
            _ => return Ok(()),
        }
    }
}

fn copy(entry: &Path, home: &Path) -> Step<()> {
    let (mut size, mut fits) = (Size::default(), true);
    let mut copy_one = |path: &Path, file: &fs::Metadata, copy: &Path| {
        fits = fits && size.admits(file);
        match file.file_type() {
            kind if fits && kind.is_dir() => fs::create_dir(copy),
            kind if fits && kind.is_file() => fs::copy(path, copy).map(drop),
            kind if fits && kind.is_symlink() => link(&path.read_link()?, copy),
            _ => Ok(()),
        }
    };
    if entry.is_dir() {
        walk(entry, |path, file| {
            copy_one(
                path,
                file,
                &home.join(path.strip_prefix(entry).unwrap_or(path)),
            )
        })?;
    } else {
        copy_one(entry, &entry.metadata()?, &home.join(file_name(entry)))?;
    }
    fits.then_some(()).ok_or_else(too_large)
}

/// Removes what must not be used, and refuses a link that points out.
fn tidy(home: &Path) -> Step<()> {
    let mut stray = None;
    walk(home, |path, file| {
        open_to_owner(path, file)?;
        if is_litter(path) || (file.is_file() && is_compiled(path)?) {
            remove(path);
        } else if file.is_symlink() {
            let is_down = |part| matches!(part, Component::Normal(_) | Component::CurDir);
            let leads_down = path.read_link()?.components().all(is_down);
            if !leads_down && !path.canonicalize().is_ok_and(|it| it.starts_with(home)) {
                stray = Some(file_name(path));
            }
        } else if !file.is_file() && !file.is_dir() {
            remove(path);
        }
        Ok(())
    })?;
    match stray {
        Some(name) => Err(Obstacle::Students(format!(
            "It holds a link that points out of it: {}.\n",
            quote(&name)
        ))),
        None => Ok(()),
    }
}

fn first_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    File::open(path)?
        .take(8)
        .read_to_end(&mut start)
        .map(|_| start)
}

/// Whether the file is ELF, Windows, Mach-O or Java code: what a build on another machine left.
fn is_compiled(path: &Path) -> io::Result<bool> {
    let start = first_bytes(path)?;
    let marks: [&[u8]; 4] = [
        b"\x7fELF",
        b"\xcf\xfa\xed\xfe",
        b"\xce\xfa\xed\xfe",
        b"\xca\xfe\xba\xbe",
    ];
    Ok(marks.iter().any(|mark| start.starts_with(mark))
        || has_ending(path, &["exe", "o", "obj", "pyc"])
        || file_name(path) == "a.out")
}

/// Replaces the archive `file` with what it holds. Its kind is told by its bytes, not its name.
fn extract(file: &Path, workshop: &Workshop) -> Step<()> {
    // Under a plain name, since unzip reads `[1]` as a pattern; and into an empty folder.
    let (archive, target) = (
        workshop.runner.folder()?.join("archive"),
        workshop.home.join(file),
    );
    fs::rename(&target, &archive)?;
    fs::create_dir(&target)?;
    let start = first_bytes(&archive)?;
    let is_zip = start.starts_with(b"PK");
    let (list, unpack): (&[&str], &[&str]) = if is_zip {
        (&["unzip", "-Z1"], &["unzip", "-qq", "-o", "-P", ""])
    } else {
        (
            &["tar", "-tf"],
            &["tar", "--no-same-owner", "--no-same-permissions", "-xf"],
        )
    };
    tool(&list[..1])?;
    for (mark, helper) in [
        (&b"\x1f\x8b"[..], "gzip"),
        (b"BZh", "bzip2"),
        (b"\xfd7zXZ", "xz"),
    ] {
        if start.starts_with(mark) {
            tool(&[helper])?;
        }
    }
    let inside = Workshop {
        home: target,
        ..*workshop
    };
    let run = |words: &[&str]| {
        let words: Vec<&Path> = words.iter().map(Path::new).chain([&*archive]).collect();
        let run = inside.run(&words, true)?;
        // To unzip, 1 is a warning, such as that of a Windows path; or every member is locked.
        let is_warning = is_zip
            && matches!(run.ending, Ending::Exited(1))
            && (words[1] == Path::new("-Z1") || !files_in(&inside.home).is_empty());
        if matches!(run.ending, Ending::Flooded) || workshop.is_overfull() {
            Err(too_large())
        } else if succeeded(&run) || is_warning {
            Ok(run.output)
        } else {
            let run = Run {
                output: Vec::new(),
                ..run
            };
            let complaint = inside
                .complaint(&run)
                .replace(&*archive.to_string_lossy(), "it");
            Err(Obstacle::Students(format!(
                "The archive cannot be unpacked.\n{complaint}"
            )))
        }
    };
    let climbs_out = |name: &&[u8]| {
        let mut parts = name.split(|byte| b"/\\".contains(byte));
        name.starts_with(b"/") || parts.any(|part| part == b"..")
    };
    if let Some(name) = lines(&run(list)?).find(climbs_out) {
        let name = quote(&String::from_utf8_lossy(name));
        return Err(Obstacle::Students(format!(
            "The archive has a member that climbs out of it: {name}.\n"
        )));
    }
    let unpacked = run(unpack).map(drop);
    remove(&archive);
    unpacked
}
