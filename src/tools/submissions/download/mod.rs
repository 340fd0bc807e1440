//! Groups the files of a whole class into one submission for each student.
//!
//! The input is a folder or an archive. If it was downloaded from a course site (Canvas, Blackboard
//! or Moodle, chosen with `--from`), the name of each entry says who uploaded it, and `sites.rs`
//! parses those names. Any other file or folder is a submission of its own.
//!
//! `operand.rs` handles a single submission that is named on the command line.

pub mod operand;
pub mod sites;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

use self::sites::user_in_receipt;
use self::sites::{blackboard_title, EntryName, Site, SITES};
use super::error::BuildError;
use super::toolchains::{is_header, Toolchain};
use super::unpack::archive::extract;
use super::unpack::is_junk;
use super::unpack::uploads::Upload;
use super::workspace::{BuildConfig, Workspace};
use crate::tools::submissions::unpack::zip_archive::EmptyFolders;
use crate::tools::system::folders::{entries, file_name, has_extension, remove_unsafe_entries};

/// Everything that one student handed in.
#[derive(Clone, Default)]
pub struct Submission {
    /// The name of the student's row in the results. It is unique within a class.
    pub name: String,
    /// The files and folders that were handed in, the latest first.
    pub uploads: Vec<Upload>,
    /// The file name of the main source, if the command line named a single source file.
    pub entry_point: Option<PathBuf>,
    /// What the course site's download says about the student.
    pub site_record: SiteRecord,
}

/// What a course site's download says about one student. Without `--from`, it says nothing.
#[derive(Clone, Default)]
pub struct SiteRecord {
    /// The ID that identifies the student in the site's gradebook.
    pub student_id: Option<String>,
    /// The name of the student or the Moodle group, as the download spells it. It may be empty.
    pub full_name: String,
    /// The name that the site's bulk upload needs for the student's feedback file.
    pub feedback_name: Option<String>,
    /// Whether Canvas marks the submission as late.
    pub is_late: bool,
    /// How many attempts the download holds. Only the last one is graded.
    pub attempts: usize,
}

/// The entries of a folder of submissions, or of an archive of them.
pub struct Download<'a> {
    paths: Vec<PathBuf>,
    /// The assignment's title, with which every entry of a Blackboard download begins.
    blackboard_title: String,
    /// Keeps the extracted files of an archive on disk for as long as `paths` refers to them.
    _unpacked: Workspace<'a>,
}

impl<'a> Download<'a> {
    /// Lists the entries of the folder or archive at `path`, leaving out junk such as `.DS_Store`.
    /// An archive is extracted into a temporary folder first. `gradebook_ids` are the students' IDs
    /// in the gradebook, if there is one.
    pub fn open(
        path: &Path,
        config: BuildConfig<'a>,
        gradebook_ids: Vec<String>,
    ) -> Result<Self, BuildError> {
        let mut workspace = Workspace::new(config)?;
        let mut paths;
        if path.is_file() {
            // The default limits suit one student, so allow a class 1024 times the file size and
            // 100 times the time.
            workspace.limits.file_size <<= 10;
            workspace.limits.time = workspace.limits.time.saturating_mul(100);
            extract(
                path,
                "class".as_ref(),
                &workspace,
                EmptyFolders::Keep,
                |_| false,
            )?;
            paths = list_without_junk(&workspace.root.join("class"))?;
            // Look inside a single wrapping folder, unless it is one student's folder from Moodle.
            if let [only] = &paths[..] {
                if only.is_dir()
                    && !only.is_symlink()
                    && Site::Moodle.parse_entry(&file_name(only), "").is_none()
                {
                    paths = list_without_junk(only)?;
                }
            }
            // A link that leads out of the download is not followed. Its student has handed in nothing.
            remove_unsafe_entries(&workspace.root, |_| false)?;
            for path in paths.iter().filter(|path| !path.exists()) {
                fs::create_dir(path)?;
            }
        } else {
            paths = list_without_junk(path)?;
        }
        let names = Vec::from_iter(paths.iter().map(|path| file_name(path)));
        let mut users = Vec::from_iter(paths.iter().filter_map(|path| user_in_receipt(path)));
        if users.is_empty() {
            users = gradebook_ids;
        }
        let users = users.iter().map(|user| user.to_lowercase()).collect();
        Ok(Self {
            paths,
            blackboard_title: blackboard_title(&names, &users),
            _unpacked: workspace,
        })
    }

    /// Returns the name of the site whose naming scheme matches more than half of the entries, if
    /// any.
    pub fn likely_site(&self) -> Option<&'static str> {
        // Canvas comes last, because other sites' names can fit its loose pattern by accident.
        for &(name, _, site) in SITES.iter().rev() {
            if 2 * self.count_matching(site) > self.paths.len() {
                return Some(name);
            }
        }
        None
    }

    /// Counts the entries whose names match the naming scheme of `site`.
    pub fn count_matching(&self, site: Site) -> usize {
        let fits = |path: &&PathBuf| self.parse_name(path, site).is_some();
        self.paths.iter().filter(fits).count()
    }

    fn parse_name(&self, path: &Path, site: Site) -> Option<EntryName> {
        site.parse_entry(&file_name(path), &self.blackboard_title)
    }

    /// Returns one submission for each student whose entries match the naming scheme of `site`,
    /// followed by one for each remaining entry. Without a site, every entry is a submission.
    pub fn submissions(&self, site: Option<Site>) -> io::Result<Vec<Submission>> {
        let mut students = BTreeMap::<String, Vec<(EntryName, &PathBuf)>>::new();
        let mut others = Vec::new();
        for path in &self.paths {
            match site.and_then(|site| self.parse_name(path, site)) {
                Some(entry) => students
                    .entry(entry.student.clone())
                    .or_default()
                    .push((entry, path)),
                None => others.push(path),
            }
        }
        let mut all = Vec::new();
        for entries in students.into_values() {
            all.push(combine_entries(entries)?);
        }
        // Name each remaining entry after its stem (`ann` for `ann.zip`), or in full if two entries
        // share a stem. Append `+` until the name is unique.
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
                uploads: vec![upload_from_path(path)],
                ..Submission::default()
            });
        }
        Ok(all)
    }
}

/// Lists the entries of `folder`, leaving out junk such as `.DS_Store`.
fn list_without_junk(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = entries(folder)?;
    paths.retain(|path| !is_junk(path));
    Ok(paths)
}

/// Returns an upload for `path` that keeps its file name unchanged.
pub fn upload_from_path(path: &Path) -> Upload {
    Upload {
        path: path.to_owned(),
        name: file_name(path).into(),
        name_without_suffix: None,
    }
}

/// Combines the `entries` of one student, of which there must be at least one, into a submission.
/// It has the files of the last attempt, with the latest upload first.
fn combine_entries(mut entries: Vec<(EntryName, &PathBuf)>) -> io::Result<Submission> {
    entries.sort_by_key(|(entry, _)| (entry.attempt.clone(), entry.upload_id));
    entries.reverse();
    let latest = &entries[0].0;
    let mut uploads = Vec::new();
    for (entry, path) in &entries {
        if entry.attempt != latest.attempt {
            break;
        } else if Path::new(&entry.file).file_name().is_some() {
            uploads.push(Upload {
                path: path.to_path_buf(),
                name: entry.file.clone().into(),
                name_without_suffix: entry.file_without_suffix.clone().map(PathBuf::from),
            });
        } else if path.is_dir() {
            uploads.extend(
                list_without_junk(path)?
                    .iter()
                    .map(|inner| upload_from_path(inner)),
            );
        }
    }
    Ok(Submission {
        name: latest.student.clone(),
        uploads,
        entry_point: None,
        site_record: SiteRecord {
            student_id: latest.student_id.clone(),
            full_name: latest.full_name.clone(),
            feedback_name: entries
                .iter()
                .map(|(entry, _)| entry)
                .min_by_key(|entry| feedback_rank(entry))
                .and_then(|entry| entry.feedback_name.clone()),
            is_late: entries.iter().any(|(entry, _)| entry.is_late),
            attempts: BTreeSet::from_iter(entries.iter().map(|(entry, _)| &entry.attempt)).len(),
        },
    })
}

/// Says how well an upload suits a report that is shown under its name; lower is better. A source or
/// a text opens as it is, an archive can hold the report, and anything else, such as a PDF, cannot.
fn feedback_rank(entry: &EntryName) -> u8 {
    let file = Path::new(entry.file_without_suffix.as_ref().unwrap_or(&entry.file));
    match &entry.feedback_name {
        None => 3,
        Some(name) if !name.ends_with(".txt") => 1,
        _ if Toolchain::for_file(file).is_some()
            || is_header(file)
            || has_extension(file, &["txt", "md"]) =>
        {
            0
        }
        _ => 2,
    }
}

/// Returns the name of a folder, or the name of a file without its extension. Both `ann.zip` and
/// `ann.tar.gz` give `ann`.
fn stem(path: &Path) -> String {
    if path.is_dir() {
        return file_name(path);
    }
    let mut stem = path.with_extension("");
    if has_extension(&stem, &["tar"]) {
        stem.set_extension("");
    }
    file_name(&stem)
}
