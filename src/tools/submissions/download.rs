//! Whose each file is, in a folder of submissions or in a course site's download.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use super::archive::extract;
use super::error::BuildError;
use super::unpack::{is_litter, Upload};
use super::workspace::{BuildConfig, Workspace};
use crate::tools::read::numbers::number::is_digits;
use crate::tools::system::folders::{entries, file_name, has_ending};

/// All that one student handed in.
#[derive(Default)]
pub struct Submission {
    /// What the student's row is called. No other has that name.
    pub name: String,
    /// The latest first.
    pub uploads: Vec<Upload>,
    /// The name of the upload that is the program, if the command line named one source file.
    pub entry_point: Option<PathBuf>,
}

/// What a site's name for an entry says.
#[derive(Default)]
pub struct Claim {
    student: String,
    /// Of a student's attempts, only the greatest counts.
    attempt: String,
    /// It is greater for a later upload.
    upload: u64,
    /// The name that the student gave the file. It is empty for a receipt, and for a folder
    /// that only holds the student's files.
    file: String,
}

/// A course site: how it names an entry. It is also told how all the entries' names begin.
pub type Site = fn(&str, &str) -> Option<Claim>;

/// Each site's name, its entries, and how to read them.
pub const SITES: &[(&str, &str, Site)] = &[
    (
        "canvas",
        "NAME[_LATE]_USERID_FILEID_FILE; the row is NAME_USERID",
        canvas,
    ),
    (
        "blackboard",
        "TITLE_USER_attempt_DATE_FILE; the last attempt counts",
        blackboard,
    ),
    (
        "moodle",
        "NAME_ID_assignsubmission_KIND...; the row is NAME_ID",
        moodle,
    ),
];

fn canvas(entry: &str, _: &str) -> Option<Claim> {
    let words: Vec<&str> = entry.split('_').collect();
    let id = words
        .windows(4)
        .position(|it| is_digits(it[1]) && is_digits(it[2]))?
        + 1;
    let mut name = words[..id].to_vec();
    name.retain(|word| !word.eq_ignore_ascii_case("late"));
    let mut file = words[id + 2..].join("_");
    // A file that is handed in again gets `-1` before its suffix.
    let end = file.rfind('.').unwrap_or(file.len());
    if let Some(dash) = file[..end]
        .rfind('-')
        .filter(|&it| it > 0 && is_digits(&file[it + 1..end]))
    {
        file.replace_range(dash..end, "");
    }
    Some(Claim {
        student: format!("{}_{}", name.join("_"), words[id]),
        upload: words[id + 1].parse().ok()?,
        file,
        ..Claim::default()
    })
}

fn blackboard(entry: &str, common_start: &str) -> Option<Claim> {
    let (head, tail) = entry.split_once("_attempt_")?;
    let date = tail.get(.."YYYY-MM-DD-hh-mm-ss".len())?;
    // A user's name may hold a `_` too, so the title is what all the entries begin with.
    let user = match head.strip_prefix(common_start) {
        Some(user) if !common_start.is_empty() => user,
        _ => head.rsplit_once('_')?.1,
    };
    let file = tail[date.len()..].strip_prefix('_').unwrap_or_default();
    date.split('-').all(is_digits).then(|| Claim {
        student: user.to_owned(),
        attempt: date.to_owned(),
        upload: 0,
        file: file.to_owned(),
    })
}

fn moodle(entry: &str, _: &str) -> Option<Claim> {
    let (student, kind) = entry.split_once("_assignsubmission_")?;
    let (_, file) = kind.split_once('_').unwrap_or_default();
    Some(Claim {
        student: student.to_owned(),
        file: file.to_owned(),
        ..Claim::default()
    })
}

/// The entries of a folder of submissions, or of an archive of them.
pub struct Download<'a> {
    paths: Vec<PathBuf>,
    common_start: String,
    _unpacked: Workspace<'a>,
}

impl<'a> Download<'a> {
    /// Lists the folder or the archive at `path`, but for what operating systems leave there.
    pub fn open(path: &Path, config: BuildConfig<'a>) -> Result<Self, BuildError> {
        let mut workspace = Workspace::new(config)?;
        let mut paths;
        if path.is_file() {
            // The limits are for one student.
            workspace.limits.file_size <<= 10;
            workspace.limits.time = workspace.limits.time.saturating_mul(100);
            extract(path, "class".as_ref(), &workspace, || false)?;
            paths = listed(&workspace.root.join("class"))?;
            if let [only] = &paths[..] {
                if only.is_dir() && moodle(&file_name(only), "").is_none() {
                    paths = listed(only)?;
                }
            }
        } else {
            paths = listed(path)?;
        }
        let common_start = common_start(&paths);
        Ok(Self {
            paths,
            common_start,
            _unpacked: workspace,
        })
    }

    /// The name of the site that most of the entries fit, if there is one.
    pub fn likely_site(&self) -> Option<&'static str> {
        let fits_most = |site: Site| {
            let fitting = self.paths.iter().filter_map(|it| site(&file_name(it), ""));
            2 * fitting.count() > self.paths.len()
        };
        let mut sites = SITES.iter().rev();
        sites
            .find(|(.., site)| fits_most(*site))
            .map(|(name, ..)| *name)
    }

    /// A submission for each student of any `site`, and for each entry that does not fit it.
    pub fn submissions(&self, site: Option<Site>) -> io::Result<Vec<Submission>> {
        let mut students = BTreeMap::<String, Vec<(Claim, &PathBuf)>>::new();
        let mut others = Vec::new();
        for path in &self.paths {
            match site.and_then(|read| read(&file_name(path), &self.common_start)) {
                Some(claim) => students
                    .entry(claim.student.clone())
                    .or_default()
                    .push((claim, path)),
                None => others.push(path),
            }
        }
        let mut all = Vec::new();
        for (name, claims) in students {
            all.push(Submission {
                name,
                uploads: gathered(claims)?,
                ..Submission::default()
            });
        }
        let stems: Vec<String> = others.iter().map(|path| stem(path)).collect();
        for (path, stem) in others.into_iter().zip(&stems) {
            let is_shared = stems.iter().filter(|other| *other == stem).count() > 1;
            let mut name = if is_shared {
                file_name(path)
            } else {
                stem.clone()
            };
            while all.iter().any(|other| other.name == name) {
                name.push('+');
            }
            all.push(Submission {
                name,
                uploads: vec![as_named(path)],
                ..Submission::default()
            });
        }
        Ok(all)
    }
}

/// How the names of the Blackboard entries among the sorted `paths` all begin, up to a `_`.
fn common_start(paths: &[PathBuf]) -> String {
    let mut names = paths
        .iter()
        .map(|it| file_name(it))
        .filter(|it| it.contains("_attempt_"));
    let first = names.next().unwrap_or_default();
    let last = names.next_back().unwrap_or_default();
    let mut starts = first.rmatch_indices('_').map(|(at, _)| &first[..=at]);
    starts
        .find(|it| last.starts_with(it))
        .unwrap_or_default()
        .to_owned()
}

fn listed(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = entries(folder)?;
    paths.retain(|path| !is_litter(path));
    Ok(paths)
}

/// The upload at `path`, under the name that it has there.
pub fn as_named(path: &Path) -> Upload {
    Upload {
        path: path.to_owned(),
        name: file_name(path).into(),
    }
}

/// The files of one student's last attempt, the latest first.
fn gathered(mut claims: Vec<(Claim, &PathBuf)>) -> io::Result<Vec<Upload>> {
    claims.sort_by_key(|(claim, _)| (claim.attempt.clone(), claim.upload));
    let mut uploads = Vec::new();
    for (claim, path) in claims.iter().rev() {
        if claim.attempt != claims[claims.len() - 1].0.attempt {
            break;
        } else if Path::new(&claim.file).file_name().is_some() {
            uploads.push(Upload {
                path: path.to_path_buf(),
                name: claim.file.clone().into(),
            });
        } else if path.is_dir() {
            uploads.extend(listed(path)?.iter().map(|inner| as_named(inner)));
        }
    }
    Ok(uploads)
}

/// The name of `path`, less the suffixes of a file.
fn stem(path: &Path) -> String {
    if path.is_dir() {
        return file_name(path);
    }
    let mut stem = path.with_extension("");
    if has_ending(&stem, &["tar"]) {
        stem.set_extension("");
    }
    file_name(&stem)
}
